//! Exact facts about the limit of a run, read from two iterates that approach it.
//!
//! No threshold can tell a small number from a vanishing one. But between two iterates far apart on
//! the path, an entry or a pivot either stays or falls by orders of magnitude, whatever the scaling.
//! The difference between the two iterates bounds the error of what stays.

use kernel::exact::Rational;
use malachite_base::num::basic::traits::Zero;
use malachite_q::rational::conversion::traits::Convergents;
use numeric::{Matrix, Real};

/// A pivot stays if it keeps this share of its earlier size.
const STAYS: f64 = 0.25;
/// A fraction p/q is believed only if it is nearer than `COINCIDENCE` / q^`EXPONENT`. Every number
/// has convergents within 1/q², and with that exponent one of the many would pass by chance.
const COINCIDENCE: f64 = 2e-3;
const EXPONENT: f64 = 2.3;

/// Why a side has no sharp bound, from the earliest failure to the latest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
pub(crate) enum NotSharp {
    #[error("the problem is too large to solve in extended precision")]
    TooLarge,
    #[error("the solver did not converge far enough to show the optimal face")]
    NoConvergence,
    #[error("the optimal face has no basis of small fractions, as when the optimum is irrational")]
    Irrational,
    #[error(
        "no basis of the optimal face was found in a number field of degree up to 8, as when the optimum has a higher degree"
    )]
    NoField,
    #[error("no feasible point was found on the optimal face, as when the optimum is not attained")]
    NoPoint,
}

/// Whether a nonnegative quantity has a positive limit.
pub(crate) fn stays<T: Real>(late: T, early: T) -> bool {
    late > T::ZERO && late > early.times(STAYS)
}

/// One Gauss–Jordan step on the given columns.
pub(crate) fn eliminate<T: Real>(matrix: &mut Matrix<T>, pivot: usize, columns: &[usize]) {
    let source = matrix.column(pivot).to_vec();
    for &j in columns {
        let multiple = matrix[(pivot, j)] / source[pivot];
        for (entry, &other) in matrix.column_mut(j).iter_mut().zip(&source) {
            *entry -= multiple * other;
        }
        matrix[(pivot, j)] = multiple;
    }
}

/// Eliminates the pivots that stay and are above `floor`, each the one that `choose` takes by their sizes.
/// Gives the late matrix, whose rows at the pivots then hold the limit's range in echelon form, those pivots,
/// the other indices, and the largest change of that form between the two iterates.
pub(crate) fn reduce_limit<T: Real>(
    [mut late, mut early]: [Matrix<T>; 2],
    floor: f64,
    choose: impl Fn(&[f64]) -> Option<usize>,
) -> (Matrix<T>, Vec<usize>, Vec<usize>, f64) {
    let noise = |i: usize| late[(i, i)].times(1e3 * T::EPSILON) + T::from_f64(floor);
    let noise = Vec::from_iter((0..late.rows()).map(noise));
    let (mut pivots, mut rest) = (Vec::new(), Vec::from_iter(0..late.rows()));
    loop {
        let is_pivot = |&i: &usize| late[(i, i)] > noise[i] && stays(late[(i, i)], early[(i, i)]);
        let staying = Vec::from_iter(rest.iter().copied().filter(is_pivot));
        let sizes = Vec::from_iter(staying.iter().map(|&i| late[(i, i)].to_f64()));
        let Some(pivot) = choose(&sizes).map(|place| staying[place]) else {
            break;
        };
        rest.retain(|&i| i != pivot);
        eliminate(&mut late, pivot, &rest);
        eliminate(&mut early, pivot, &rest);
        pivots.push(pivot);
    }
    let changes = itertools::iproduct!(&pivots, &rest)
        .map(|(&i, &j)| (late[(i, j)] - early[(i, j)]).to_f64().abs());
    let change = changes.fold(0.0, f64::max);
    (late, pivots, rest, change)
}

/// The first convergent of `value` that is within `doubt` of it and too near to be chance.
pub(crate) fn simple_fraction<T: Real>(value: T, doubt: f64) -> Option<Rational> {
    if !value.to_f64().is_finite() {
        return None;
    }
    if value.to_f64().abs() <= doubt.min(COINCIDENCE) {
        return Some(Rational::ZERO);
    }
    let resolution = T::EPSILON * value.to_f64().abs();
    let exact = value.to_rational();
    for fraction in (&exact).convergents() {
        let denominator = f64::from_rational(&fraction.denominator_ref().into());
        let chance = COINCIDENCE / denominator.powf(EXPONENT);
        if resolution > chance {
            break;
        }
        if f64::from_rational(&(&exact - &fraction)).abs() <= doubt.min(chance) {
            return Some(fraction);
        }
    }
    None
}
