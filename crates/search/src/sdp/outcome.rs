//! What a search is asked for, what it found and how, or why it found nothing.

use kernel::exact::Rational;
use kernel::sdp::problem::Side;
use kernel::sdp::proof::Proof;
use kernel::sdp::spread::Steps;
use malachite_base::num::arithmetic::traits::Abs;
use numeric::Real;

use super::float::{Limit, Precision};
use super::read::{Claim, Misfit};
use crate::exact::NotSharp;
use crate::memory::Shortage;

/// What the caller asks of a search.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    /// The relative width of the enclosure at which the search stops.
    pub tolerance: f64,
    /// Whether the search may solve the problem again.
    pub polish: bool,
    /// Whether to look for the optimum itself.
    pub sharp: bool,
    /// The finest precision that may be used.
    pub finest: Precision,
    /// Whether the caller has a bound already, so that a run which is stopped far from its end is not worth rounding.
    pub has_fallback: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            tolerance: 1e-6,
            polish: true,
            sharp: false,
            finest: Precision::Wide,
            has_fallback: false,
        }
    }
}

/// In the order of every array that has an item for each side.
pub(crate) const SIDES: [Side; 2] = [Side::Primal, Side::Dual];

pub(super) fn index(side: Side) -> usize {
    usize::from(side == Side::Dual)
}

pub(crate) fn opposite(side: Side) -> Side {
    SIDES[1 - index(side)]
}

/// How much had to be done to obtain a point, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Method {
    Rounded,
    Repaired,
    Solved,
}

/// Why a side has no exactly feasible point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    NotGiven,
    Inaccurate,
    NoInterior,
    SeemsInfeasible,
    /// No point was found that has enough to spare for the radii.
    NoRoom,
}

/// What is known to have kept the search from a narrow enclosure, if it has none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cause {
    Stopped,
    Limit(Precision, Limit),
    /// The runs on the two sides' faces converged to different optima.
    Gap,
    /// The enclosure of the central problem is narrow.
    Radii,
}

#[derive(Clone, Debug)]
pub(super) struct Bound {
    /// In SDPA's sign.
    pub(super) value: Rational,
    pub(super) method: Method,
    /// The number of null vectors of the face that the point was rounded on.
    pub(super) codimension: usize,
}

/// The width of an enclosure relative to its ends, in either order, or absolute if it holds zero.
pub(crate) fn relative_width(first: &Rational, second: &Rational) -> f64 {
    let holds_zero = first * second <= 0u32;
    let size = if holds_zero {
        1.into()
    } else {
        first.abs().min(second.abs())
    };
    f64::from_rational(&((second - first).abs() / size))
}

#[derive(Debug)]
pub(super) enum Finding {
    /// Both arrays hold the primal side first.
    Bounds {
        bounds: [Result<Bound, Obstacle>; 2],
        sharpness: Option<[Result<(), NotSharp>; 2]>,
        cause: Option<Cause>,
    },
    /// No method means that the linear equations contradict each other.
    Infeasible(Option<Method>),
}

/// A proof that has yet to pass the checker, and its history for the report.
#[derive(Debug)]
pub(crate) struct Outcome {
    pub(crate) proof: Proof,
    pub(super) steps: Steps,
    pub(super) finding: Finding,
    /// Absent if there was no outside solver.
    pub(super) claim: Option<Claim>,
    pub(super) options: Options,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Failure {
    Foreign(Misfit),
    Memory(Shortage),
    NotFound {
        obstacles: [Obstacle; 2],
        polished: bool,
        cause: Option<Cause>,
    },
}

impl Failure {
    /// Whether the input is at fault (exit status 2), as opposed to the search (exit status 1).
    pub(crate) fn is_refusal(&self) -> bool {
        !matches!(self, Self::NotFound { .. })
    }
}
