//! Stage 3: moves an approximate point into the interior of the cone and onto its equations.
//!
//! First the matrix is made definite, by raising its diagonal or by mixing in a known interior
//! point. Then the equations are restored by the least change in that matrix's own metric, which
//! leaves its small eigenvalues alone and so keeps it definite.

use super::float::{Metric, Sparse};
use super::layout::{Layout, Place};
use super::point::{Point, Start};
use crate::search::numeric::{Matrix, Real, Wide, inverse_of_factored};
use crate::search::solver::{Blocks, second_order};

/// Damped projections before a point counts as beyond repair.
const MOST_PROJECTIONS: usize = 8;

/// How much of the objective a repair may give up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    WithinTolerance,
    AnyBound,
}

impl Effort {
    /// As multiples of the enclosure's width.
    fn budgets(self) -> &'static [f64] {
        match self {
            Self::WithinTolerance => &[0.02, 0.3],
            Self::AnyBound => &[0.02, 0.3, 10.0, 1e3, 1e5],
        }
    }
}

/// Interior points near the start, at ever greater cost to the objective. `width` is that of the
/// enclosure, and `interior` is any interior point.
pub(super) fn refine<T: Real>(
    program: &Sparse<T>,
    start: &Start<T>,
    interior: Option<&Point<Wide>>,
    width: f64,
    effort: Effort,
) -> impl Iterator<Item = Point<T>> {
    let matrix = start.point.matrix(program);
    let mixed = interior.map(|point| mixtures(matrix.clone(), point.convert().matrix(program)));
    let budgets = effort.budgets().iter();
    budgets
        .take(if width.is_finite() { usize::MAX } else { 1 })
        .filter_map(move |share| raised(&program.layout, &matrix, start, share * width))
        .chain(mixed.into_iter().flatten())
        .filter_map(|definite| project(program, &start.point, definite))
}

/// The matrix with its diagonal raised by what `budget` buys at the start's prices, and by more
/// where a block needs it to become definite.
fn raised<T: Real>(
    layout: &Layout,
    matrix: &Blocks<T>,
    start: &Start<T>,
    budget: f64,
) -> Option<Blocks<T>> {
    let diagonal = layout.diagonal(matrix);
    let largest = diagonal.iter().flatten().copied().fold(0.0, f64::max);
    let largest = if largest > 0.0 { largest } else { 1.0 };
    let share = budget / matrix.order() as f64;
    let shifts = layout.by_row(|block, i| {
        let price = start
            .prices
            .as_ref()
            .map_or(1.0, |prices| prices[block][i].abs());
        (share / price).min(1e-3 * diagonal[block][i].abs() + 1e-5 * largest)
    });
    let mut raised = matrix.clone();
    for (place, shifts) in layout.places.iter().zip(&shifts) {
        match *place {
            Place::Full(index) => raised.full[index] = raised_block(&matrix.full[index], shifts)?,
            Place::Cone(index) => {
                let cone = &mut raised.cones[index];
                let [low, _] = second_order::eigenvalues(cone);
                let shortfall = if low < T::ZERO {
                    low.times(-2.0)
                } else {
                    T::ZERO
                };
                cone[0] += shortfall + T::from_f64(shifts[0]);
            }
            Place::Linear { offset } => {
                for (entry, &shift) in raised.linear[offset..].iter_mut().zip(shifts) {
                    *entry = if *entry < T::ZERO { -*entry } else { *entry } + T::from_f64(shift);
                }
            }
        }
    }
    Some(raised)
}

fn raised_block<T: Real>(block: &Matrix<T>, shifts: &[f64]) -> Option<Matrix<T>> {
    let with = |multiple: f64| {
        let mut shifted = block.clone();
        for (i, shift) in shifts.iter().enumerate() {
            shifted[(i, i)] += T::from_f64(multiple * shift);
        }
        shifted
    };
    let mut multiples = (0..40).map(|power| 0.5 * 3f64.powi(power));
    let enough = multiples.find(|&multiple| with(multiple).cholesky().is_some())?;
    Some(with(2.0 * enough))
}

/// Mixtures of `matrix` with ever more of `interior` that are safely definite.
fn mixtures<T: Real>(matrix: Blocks<T>, interior: Blocks<T>) -> impl Iterator<Item = Blocks<T>> {
    let shares = (0..=6).rev().map(|power| 0.02f64.powi(power));
    shares.filter_map(move |share| {
        let mix = |share: f64| {
            matrix
                .map(|entry| entry.times(1.0 - share))
                .plus(share, &interior)
        };
        (share == 1.0 || mix(share / 2.0).is_definite()).then(|| mix(share))
    })
}

/// A point that satisfies the equations and whose matrix is definite, near the definite `matrix`.
fn project<T: Real>(
    program: &Sparse<T>,
    point: &Point<T>,
    mut matrix: Blocks<T>,
) -> Option<Point<T>> {
    let mut point = point.clone();
    let mut short_steps = 0;
    for _ in 0..MOST_PROJECTIONS {
        point = match point {
            Point::Primal(x) => Point::Primal(nearest_primal(program, x, &matrix)?),
            Point::Dual(_) => Point::Dual(nearest_dual(program, &matrix)),
        };
        let change = point.matrix(program).plus(-1.0, &matrix);
        let stays_inside = |length: &f64| matrix.clone().plus(1.1 * length, &change).is_definite();
        let length = [1.0, 0.7, 0.4, 0.2, 0.1, 0.03]
            .into_iter()
            .find(stays_inside)?;
        if length == 1.0 {
            return Some(point);
        }
        short_steps += usize::from(length < 0.3);
        if short_steps > 2 {
            return None;
        }
        matrix.add_scaled(length, &change);
    }
    None
}

/// Each solve is repeated once on what it left over, which recovers the digits that the
/// ill-conditioned metric loses.
const SOLVES: usize = 2;

fn nearest_dual<T: Real>(program: &Sparse<T>, matrix: &Blocks<T>) -> Blocks<T> {
    let metric = Metric::new(program, matrix.clone());
    (0..SOLVES).fold(matrix.clone(), |dual, _| {
        let change = metric.least_change(program, program.residual(&dual));
        dual.plus(1.0, &change)
    })
}

fn nearest_primal<T: Real>(
    program: &Sparse<T>,
    mut x: Vec<T>,
    matrix: &Blocks<T>,
) -> Option<Vec<T>> {
    let metric = Metric::new(program, inverse(matrix)?);
    for _ in 0..SOLVES {
        let change = metric.fit(program, &matrix.clone().plus(-1.0, &program.slack(&x)));
        x.iter_mut()
            .zip(change)
            .for_each(|(value, change)| *value += change);
    }
    Some(x)
}

fn inverse<T: Real>(matrix: &Blocks<T>) -> Option<Blocks<T>> {
    let invert = |block: &Matrix<T>| Some(inverse_of_factored(&block.cholesky()?));
    Some(Blocks {
        full: matrix.full.iter().map(invert).collect::<Option<_>>()?,
        linear: matrix.linear.iter().map(|&entry| T::ONE / entry).collect(),
        cones: matrix
            .cones
            .iter()
            .map(|cone| second_order::inverse(cone))
            .collect(),
    })
}
