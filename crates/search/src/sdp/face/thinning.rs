//! A sparse basis for a face.
//!
//! The null vectors are in reduced echelon form, and the choice of their pivots decides how many entries the
//! face's basis V has. VᵀFV has about the square of that, and so has the work of a run on the face. One pivot
//! after another is exchanged for as long as that leaves fewer entries.

use kernel::exact::Rational;
use numeric::Real;
use rustc_hash::FxHashMap;

use crate::exact::{Accumulator, Pivot, Scalar};

/// A smaller block is quick on any basis.
const LEAST_ORDER: usize = 40;
/// How many entries may be compared in all.
const MOST_WORK: usize = 10_000_000;
/// The least size of a new pivot, relative to the largest entry of its row.
const THRESHOLD: f64 = 0.1;

pub(super) fn thin_out(pivots: &mut [Pivot<Rational>], order: usize) {
    let mut rows = Vec::from_iter(pivots.iter_mut().filter(|row| !row.rest.is_empty()));
    let (count, mut idle) = (rows.len(), 0);
    if order < LEAST_ORDER || count < 2 || count * count * order > MOST_WORK {
        return;
    }
    let dense = |row: &Pivot<Rational>| {
        let mut dense = vec![0.0; order];
        for (j, value) in &row.rest {
            dense[*j] = f64::from_rational(value);
        }
        dense
    };
    let mut floats = Vec::from_iter(rows.iter().map(|row| dense(row)));
    let mut sum = Accumulator::<Rational>::new(order);
    for own in (0..count).cycle().take(MOST_WORK / (count * order)) {
        let Some(column) = best_pivot(&floats, own) else {
            idle += 1;
            if idle == count {
                return;
            }
            continue;
        };
        idle = 0;
        sum.load(&rows[own].rest);
        let scale = std::mem::take(sum.at(column)).inverse();
        *sum.at(std::mem::replace(&mut rows[own].column, column)) = 1.into();
        let rest = Vec::from_iter(sum.take().into_iter().map(|(j, value)| (j, value * &scale)));
        rows[own].rest = rest.clone();
        for (row, floats) in rows.iter_mut().zip(&mut floats) {
            sum.load(&row.rest);
            let multiple = std::mem::take(sum.at(column));
            if multiple != 0u32 {
                sum.subtract(&multiple, &rest);
            }
            row.rest = sum.take();
            *floats = dense(row);
        }
    }
}

/// The column of one row that saves most as its pivot, if any does. Another row loses the entries that are the
/// same multiple of this one's as that in the column, and gains those that it lacks, and the old pivot.
fn best_pivot(rows: &[Vec<f64>], own: usize) -> Option<usize> {
    let row = &rows[own];
    let used = Vec::from_iter((0..row.len()).filter(|&j| row[j] != 0.0));
    let mut savings = vec![0; row.len()];
    for other in rows[..own].iter().chain(&rows[own + 1..]) {
        let ratio = |j: usize| ((other[j] / row[j]) as f32).to_bits();
        let shared = Vec::from_iter(used.iter().copied().filter(|&j| other[j] != 0.0));
        let mut counts = FxHashMap::<u32, isize>::default();
        for &j in &shared {
            *counts.entry(ratio(j)).or_default() += 1;
        }
        for &j in &shared {
            savings[j] += counts[&ratio(j)] - (1 + used.len() - shared.len()) as isize;
        }
    }
    let largest = row.iter().map(|value| value.abs()).fold(1.0, f64::max);
    let fit = |j: &usize| savings[*j] > 0 && row[*j].abs() >= THRESHOLD * largest;
    used.into_iter().filter(fit).max_by_key(|&j| savings[j])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::{Echelon, Row, independent};

    #[test]
    fn a_shared_tail_is_kept_only_once() {
        // The vectors agree in their last 40 places, so their differences have two entries.
        let tail = || (10..50).map(|j| (j, Rational::from(j)));
        let vector = |i: usize| Row::from_iter(tail().chain([(i, 50.into())]));
        let mut vectors = Vec::from_iter((0..10).map(vector));
        let mut pivots = Echelon::new(&vectors, 50).into_reduced();
        let entries = |pivots: &[Pivot<_>]| pivots.iter().map(|row| row.rest.len()).sum::<usize>();
        assert_eq!(entries(&pivots), 10 * 40);
        thin_out(&mut pivots, 50);
        assert_eq!(entries(&pivots), 40 + 9);
        let whole = |row: Pivot<_>| [row.rest, vec![(row.column, 1.into())]].concat();
        vectors.extend(pivots.into_iter().map(whole));
        assert_eq!(independent(&vectors, 50).rows.len(), 10);
    }
}
