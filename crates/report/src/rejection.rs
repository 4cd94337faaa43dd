//! Why the kernel has not accepted a certificate, in words.

mod algebraic;

use kernel::Rejection;
use kernel::codes::{ProductFault, Rejection as Code};
use kernel::exact::{Rational, Round, decimal, significant};
use kernel::sdp::problem::Shape;
use kernel::sdp::rejection::Matrix;
use kernel::sdp::{Rejection as Sdp, Side};

pub use self::algebraic::of_algebraic;
use crate::theorem::codes::bound_in_decimals;

pub(crate) fn in_words(rejection: &Rejection) -> String {
    match rejection {
        Rejection::Code(cause) => of_code(cause),
        Rejection::Sdp(cause) => of_sdp(cause),
        Rejection::Algebraic(cause) => of_algebraic(cause, None),
        Rejection::Limit(limit) => limit.to_string(),
    }
}

pub fn of_code(rejection: &Code) -> String {
    match rejection {
        Code::Limit(limit) => limit.to_string(),
        Code::NoProblem => "the numbers of the problem name no kind of code".into(),
        Code::NoClaim => "the claim has neither at_least nor at_most".into(),
        Code::NoDual => "at_most is claimed, but there is no dual".into(),
        Code::NoCode => "at_least is claimed, but there is no code".into(),
        Code::NoSuchBlock {
            number,
            label,
            cell,
        } => format!("block {number} ({label}) does not exist for {cell}"),
        Code::NoSuchRow { number, label, row } => {
            format!("block {number} ({label}) has no row {row}")
        }
        Code::WrongOrder { number, label } => {
            format!("block {number} ({label}) has a matrix whose order is not its number of rows")
        }
        Code::DualBlock {
            number,
            label,
            error,
        } => format!("block {number} ({label}) {error}"),
        Code::PositiveCoefficient { orbit, r } => format!(
            "the inequality for {orbit} fails: its coefficient r is about {}, and must be at most 0",
            significant(r, 3, Round::Down)
        ),
        Code::NoBound { r } => format!(
            "the inequality for a single word fails: its coefficient r is about {}, and must be negative",
            significant(r, 3, Round::Down)
        ),
        Code::BoundTooWeak { claimed, bound } => format!(
            "at most {claimed} is claimed, but the bound is {}, which gives at most {}",
            bound_in_decimals(bound),
            decimal(bound, 0, Round::Down)
        ),
        Code::ExtrasWithoutDual => "there are splits, products or a size, but no dual".into(),
        Code::Product(number, fault) => of_product(*number, fault),
        Code::Lemma(number, cell, cause) => {
            format!("lemma {number}, about {cell}: {}", of_code(cause))
        }
        Code::SizeNotRuledOut { size, bound } => format!(
            "the dual does not rule out the size {size}: the bound for such a code is {}",
            bound_in_decimals(bound)
        ),
        Code::ForeignWord { cell } => format!("the code is not made of words that {cell} is about"),
        Code::WordsTooClose { distance, d } => {
            format!("the code has minimum distance {distance}, and needs {d}")
        }
        Code::CodeTooSmall { claimed, size } => {
            format!("at least {claimed} is claimed, but the code has only {size} distinct words")
        }
        Code::NoSuchLevel { level, cell } => {
            format!("the program {level} has too many words for {cell}")
        }
        Code::ForeignOrbit { cell } => {
            format!("the primal point lists a set of words that is none of {cell}")
        }
        Code::InadmissibleOrbit { orbit } => {
            format!("the primal point lists {orbit}, which the program does not admit")
        }
        Code::RepeatedOrbit { orbit } => format!("the primal point lists {orbit} twice"),
        Code::NegativeValue { orbit, value } => format!(
            "the primal point is negative at {orbit}: about {}",
            significant(value, 3, Round::Up)
        ),
        Code::PrimalBlock {
            level,
            label,
            error,
        } => format!("at the primal point, block ({label}) of level {level} {error}"),
    }
}

fn of_product(number: usize, fault: &ProductFault) -> String {
    let cause = match fault {
        ProductFault::TooManyWords => "speaks of more words than a variable may have".into(),
        ProductFault::NoSuchWords => {
            "has a word, a centre or a range that does not fit the cell, or parts that overlap"
                .into()
        }
        ProductFault::NoSuchSplit => {
            return format!(
                "split {number} does not exist: splits are for plain binary codes, have no other \
                 factor or row, and need checks that fit the length"
            );
        }
        ProductFault::NoSize => "holds only for codes of one size, and none is given".into(),
        ProductFault::Capacity(claimed, capacity) => format!(
            "takes a region to hold at most {claimed} of the code's words, but its capacity is {capacity}"
        ),
        ProductFault::WrongOrder => "has a matrix whose order is not its number of rows".into(),
        ProductFault::Matrix(error) => format!("has a multiplier that {error}"),
    };
    format!("product {number} {cause}")
}

pub fn of_sdp(rejection: &Sdp) -> String {
    match rejection {
        Sdp::Malformed { part } => format!("a part is malformed: the {part}"),
        Sdp::Size {
            what,
            expected,
            found,
        } => format!("there are {found} {what}, but the problem needs {expected}"),
        Sdp::BlockOrder { block, order } => {
            format!("block {block} of the dual matrix Y is not a matrix of order {order}")
        }
        Sdp::Equality { constraint, excess } => format!(
            "the dual matrix Y misses the equality of constraint {constraint} by {}",
            amount(excess)
        ),
        Sdp::NotPsd {
            matrix,
            block,
            cause,
        } => format!("block {block} of {} {cause}", name_of(*matrix)),
        Sdp::Negative {
            matrix,
            block,
            row,
            value,
        } => format!(
            "block {block} of {} is not PSD: diagonal entry {row} is {}",
            name_of(*matrix),
            amount(value)
        ),
        Sdp::NotAVector { block } => format!(
            "block {block} of the dual matrix Y must be given as `diagonal`, as it is a second-order cone"
        ),
        Sdp::NegativeInCone {
            matrix,
            block,
            row,
            value,
        } => format!(
            "block {block} of {} is outside its cone: entry {row} is {}",
            name_of(*matrix),
            amount(value)
        ),
        Sdp::OutsideCone {
            matrix,
            block,
            shape,
            excess,
        } => format!(
            "block {block} of {} is outside its cone: the squares of the later entries exceed {} by {}",
            name_of(*matrix),
            if let Shape::Rotated(_) = shape {
                "twice the product of the first two"
            } else {
                "that of the first"
            },
            amount(excess)
        ),
        Sdp::DualRay { objective } => format!(
            "the ray Y proves nothing: its objective is {}, which is not positive",
            amount(objective)
        ),
        Sdp::PrimalRay { objective } => format!(
            "the ray x proves nothing: its objective is {}, which is not negative",
            amount(objective)
        ),
        Sdp::KernelBlock { block } => {
            format!("a kernel is given for block {block}, which is not a full block of the problem")
        }
        Sdp::KernelPivot { block, vector } => format!(
            "kernel vector {vector} of block {block} is zero at its first index, or lists an earlier pivot or an index outside the block"
        ),
        Sdp::NotInKernel { block, vector } => format!(
            "block {block} of the primal point's slack matrix does not map kernel vector {vector} to zero"
        ),
        Sdp::NotAnEquation { equation } => format!(
            "pair {equation} of the radii's `equations` is not two linear rows that are each other's negative and have the same radii"
        ),
        Sdp::ShortStep {
            side,
            equation,
            shortfall,
        } => format!(
            "equation {equation} on {} may be missed within the radii: its step falls short by {}",
            if *side == Side::Primal { "x" } else { "Y" },
            amount(shortfall)
        ),
        Sdp::StepInFactored { block } => format!(
            "a step changes block {block} of the dual matrix Y, so that block must be given without `basis`"
        ),
        Sdp::NoPoint { bound } => format!("the claim `{bound}` has no point to prove it"),
        Sdp::Claim { bound, shortfall } => format!(
            "the point's objective falls short of the claim `{bound}` by {}",
            amount(shortfall)
        ),
        Sdp::Empty => "the certificate holds no point".into(),
        Sdp::Limit(limit) => limit.to_string(),
    }
}

fn name_of(matrix: Matrix) -> &'static str {
    match matrix {
        Matrix::Dual => "the dual matrix Y",
        Matrix::Slack => "the primal point's slack matrix",
        Matrix::DualLessMargin => "the dual matrix Y, less its margin for the radii,",
        Matrix::SlackLessMargin => {
            "the primal point's slack matrix, less its margin for the radii,"
        }
    }
}

/// Rounded towards zero, so that a fault is at least as large as is said.
fn amount(value: &Rational) -> String {
    significant(value, 3, if *value < 0 { Round::Up } else { Round::Down })
}
