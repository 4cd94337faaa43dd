//! Bounds that equal a rational optimum.
//!
//! Optimal points of the two sides annihilate each other, so the range of one side's optimal matrix
//! gives null vectors for the other. On the face that they define the objective is constant, and
//! any feasible point there is optimal: the value itself never has to be guessed. Null vectors come
//! from three sources, tried in turn: an exact optimal point of the other side; the range of the
//! other side's limit in a run of extended precision; and that limit itself, if its entries are small
//! fractions. `short` then simplifies the multipliers.

mod run;
mod short;

use std::time::Instant;

use kernel::exact::{Rational, Symmetric};
use kernel::sdp::problem::{Problem, Shape, Side};
use numeric::{Dd, Real, Wide};
use run::Run;
pub(crate) use run::path_to_limit;

use super::check::{Feasible, Witness};
use super::exact_blocks::ranges;
use super::face::Original;
use super::float::Precision;
use super::outcome::Method;
use super::progress::Reporter;
use super::side::SideSearch;
use crate::answers::AnswerBlock;
use crate::exact::NotSharp;

/// The blocks of a feasible Y whose objective is the optimum, as far as that can be computed.
pub(crate) fn optimal_dual(problem: &Problem) -> Result<Vec<Symmetric<Rational>>, NotSharp> {
    let original = Original::new(problem);
    let quiet = &mut |_| ();
    let reporter = &mut Reporter::new(&|| false, quiet);
    let side = &mut SideSearch::new(&original, Side::Dual);
    let whole = Run::<Wide>::on_whole(&original, reporter)?;
    let Witness::Dual(blocks) = whole.sharpen(&original, side, reporter)?.witness else {
        return Err(NotSharp::NoPoint);
    };
    let written_out = |(block, &shape): (_, &Shape)| {
        let block = AnswerBlock::of_exact(block, shape);
        Symmetric::from_fn(shape.order(), |i, j| block.get(i, j).clone())
    };
    Ok(blocks
        .iter()
        .zip(&problem.blocks)
        .map(written_out)
        .collect())
}

/// Replaces the sides' bounds, the primal's first, by sharp ones where it can. The user's own variables
/// are those of the side `stated`.
pub(super) fn sharpen(
    original: &Original,
    stated: Side,
    sides: &mut [SideSearch; 2],
    finest: Precision,
    reporter: &mut Reporter,
) -> [Result<(), NotSharp>; 2] {
    let mut found = [Err(NotSharp::TooLarge), Err(NotSharp::TooLarge)];
    sharpen_in::<Dd>(original, sides, &mut found, reporter);
    if found.iter().any(Result::is_err) && finest == Precision::Wide {
        sharpen_in::<Wide>(original, sides, &mut found, reporter);
    }
    let ([primal, dual], [upper, lower]) = (sides, found);
    let outcomes = [(&mut *primal, upper), (&mut *dual, lower)].map(|(side, found)| {
        let found = found?;
        let value = found.value.clone();
        side.record(found, Method::Solved);
        // A better bound from elsewhere shows that this one was not the optimum.
        let is_best = side.value() == Some(&value);
        is_best.then_some(()).ok_or(NotSharp::NoPoint)
    });
    let (own, opposite) = if stated == Side::Primal {
        (primal, dual)
    } else {
        (dual, primal)
    };
    if let (Some((point, _)), Some((multipliers, _))) = (&own.best, &mut opposite.best)
        && point.value == multipliers.value
    {
        let start = Instant::now();
        if let Some(short) = short::shorten(original, opposite.side, multipliers, point, reporter) {
            *multipliers = short;
            reporter.tried("shorten the proof".into(), start.elapsed(), "done".into());
        }
    }
    outcomes
}

fn sharpen_in<T: Real>(
    original: &Original,
    [primal, dual]: &mut [SideSearch; 2],
    [upper, lower]: &mut [Result<Feasible, NotSharp>; 2],
    reporter: &mut Reporter,
) {
    let start = Instant::now();
    let Ok(whole) = Run::<T>::on_whole(original, reporter) else {
        return;
    };
    let from_other = |side, other: &Result<Feasible, NotSharp>, reporter: &mut Reporter| {
        let matrix = short::matrix(original.problem, other.as_ref().ok()?);
        let vectors = ranges(&original.problem.blocks, &matrix);
        whole.complement(original, side, vectors, reporter)
    };
    if lower.is_err() {
        *lower = whole.sharpen(original, dual, reporter);
    }
    if upper.is_err() {
        *upper = from_other(Side::Primal, lower, reporter)
            .map_or_else(|| whole.sharpen(original, primal, reporter), Ok);
    }
    if lower.is_err()
        && let Some(found) = from_other(Side::Dual, upper, reporter)
    {
        *lower = Ok(found);
    }
    let cause = [upper, lower]
        .into_iter()
        .filter_map(|found| found.as_ref().err())
        .max();
    let outcome = cause.map_or("found on both sides".into(), NotSharp::to_string);
    let attempt = format!("seek the exact optimum in {}", Precision::of::<T>());
    reporter.tried(attempt, start.elapsed(), outcome);
}

#[cfg(test)]
mod tests {
    use formats::problem::recognise::read_problem;

    use super::*;

    #[test]
    fn the_dual_side_alone() {
        // min 2x + 3y with [[x, 1], [1, y]] PSD and y ≥ 1.
        let text = "2; 2; 2 -1; 2 3; 0 1 1 2 -1; 0 2 1 1 1; 1 1 1 1 1; 2 1 2 2 1; 2 2 1 1 1";
        let y = optimal_dual(&read_problem(&text.replace(';', "\n")).unwrap().problem).unwrap();
        let entries =
            [(0, 0, 0), (0, 1, 0), (0, 1, 1), (1, 0, 0)].map(|(k, i, j)| y[k].get(i, j).clone());
        assert_eq!(entries, [2, -2, 2, 1]);
    }
}
