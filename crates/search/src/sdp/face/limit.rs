//! Reads the range of a limit matrix, as small fractions, from two iterates that approach it.
//!
//! The pivots of a Cholesky factorisation that stay give the range in echelon form. Where that is
//! irrational, a rational matrix that annihilates it annihilates its conjugates too. They span the
//! smallest rational subspace around it, which is the complement of its integer relations.

use kernel::exact::Rational;
use malachite_base::num::basic::traits::One;
use numeric::solver::{Blocks, second_order};
use numeric::{Matrix, Real};

use crate::exact::{Row, kernel, reduce_limit, relations, simple_fraction, stays};
use crate::sdp::exact_blocks::{NullVectors, cone_determinant};
use crate::sdp::layout::{Layout, Place};

/// What to do with a range that has no basis of small fractions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Closure {
    GiveUp,
    AddConjugates,
}

/// A rational basis of the range of the matrix that `early` and then `late` approach, or `None`
/// if it has no basis of small fractions.
pub(crate) fn limit_range<T: Real>(
    layout: &Layout,
    late: &Blocks<T>,
    early: &Blocks<T>,
    closure: Closure,
) -> Option<NullVectors> {
    let mut range = NullVectors::new();
    for (block, place) in layout.places.iter().enumerate() {
        match *place {
            Place::Full(index) => {
                let vectors = block_range(&late.full[index], &early.full[index], closure)?;
                range.extend(vectors.into_iter().map(|vector| (block, vector)));
            }
            Place::Cone(index) => {
                let vectors = cone_range(&late.cones[index], &early.cones[index])?;
                range.extend(vectors.into_iter().map(|vector| (block, vector)));
            }
            Place::Linear { offset } => {
                let stays = |i: &usize| stays(late.linear[offset + i], early.linear[offset + i]);
                let rows = (0..layout.order(block)).filter(stays);
                range.extend(rows.map(|i| (block, vec![(i, Rational::ONE)])));
            }
        }
    }
    Some(range)
}

/// No vector if the limit is the origin, the axis if it is interior, and else its direction.
fn cone_range<T: Real>(late: &[T], early: &[T]) -> Option<Vec<Row<Rational>>> {
    let [[low, high], [early_low, early_high]] = [late, early].map(second_order::eigenvalues);
    if !stays(high, early_high) {
        return Some(Vec::new());
    }
    let mut vector = vec![(0, Rational::ONE)];
    if low > high.times(1e3 * T::EPSILON) && stays(low, early_low) {
        return Some(vec![vector]);
    }
    let [late, early] = [late, early].map(|vector| {
        let radius = second_order::radius(vector);
        vector[1..].iter().map(move |&entry| entry / radius)
    });
    let changes = late
        .clone()
        .zip(early)
        .map(|(late, early)| (late - early).to_f64().abs());
    let doubt = changes.fold(T::EPSILON.powf(0.6), f64::max);
    for (i, entry) in (1..).zip(late) {
        let fraction = simple_fraction(entry, doubt)?;
        vector.extend((fraction != 0u32).then_some((i, fraction)));
    }
    let on_boundary = cone_determinant(vector.iter().map(|(i, value)| (*i, value))) == 0u32;
    on_boundary.then(|| vec![vector])
}

fn block_range<T: Real>(
    late: &Matrix<T>,
    early: &Matrix<T>,
    closure: Closure,
) -> Option<Vec<Row<Rational>>> {
    let largest = |sizes: &[f64]| (0..sizes.len()).max_by(|&a, &b| sizes[a].total_cmp(&sizes[b]));
    let (late, pivots, rest, change) = reduce_limit([late.clone(), early.clone()], 0.0, largest);
    let doubt = change.max(T::EPSILON.powf(0.6));
    let vector = |&pivot: &usize| {
        let mut vector = vec![(pivot, Rational::ONE)];
        for &j in &rest {
            let fraction = simple_fraction(late[(pivot, j)], doubt)?;
            if fraction != 0u32 {
                vector.push((j, fraction));
            }
        }
        Some(vector)
    };
    let fractions: Option<Vec<_>> = pivots.iter().map(vector).collect();
    if fractions.is_some() || closure == Closure::GiveUp {
        return fractions;
    }
    let real = |&pivot: &usize| {
        let mut vector = vec![T::ZERO; late.rows()];
        rest.iter().for_each(|&j| vector[j] = late[(pivot, j)]);
        vector[pivot] = T::ONE;
        vector
    };
    kernel(
        &relations(&Vec::from_iter(pivots.iter().map(real)), doubt)?,
        late.rows(),
    )
}
