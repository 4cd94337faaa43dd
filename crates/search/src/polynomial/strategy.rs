//! Matrices for the operators from exact moments, by the construction of Gelfand, Naimark and Segal.
//!
//! Polynomials have the inner product L(f\*·g), and a letter acts by multiplication. If the words up to half the
//! degree span a space that the letters keep, this gives a point whose objective is the relaxation's optimum.

use kernel::algebraic::Number;
use kernel::algebraic::point::Point;

use super::algebra::{Algebra, Sum};
use super::relaxation::Relaxation;

const MOST_DIMENSION: usize = 32;

/// It takes that for granted, so the point may fail its check.
pub(super) fn strategy(algebra: &Algebra, relaxation: &Relaxation, x: &[Number]) -> Option<Point> {
    let field = &algebra.field;
    let inner = |f: &Sum, g: &Sum| {
        let (Ok(value) | Err(value)) =
            relaxation.expectation(algebra.product(&algebra.adjoint(f), g), x, algebra);
        value
    };
    // Orthogonal polynomials with their squared lengths, and for each the columns of the letters' matrices.
    let (mut basis, mut columns) = (
        vec![(Sum::one(), Number::from(1))],
        Vec::<Vec<Vec<Number>>>::new(),
    );
    while let Some((from, _)) = basis.get(columns.len()).cloned() {
        let mut column = |letter: usize| {
            let image = algebra.between(&[letter], &from, &[]);
            let (mut rest, mut column) = (image.clone(), Vec::new());
            for (own, length) in &basis {
                column.push(field.times(&inner(own, &image), &field.inverse(length)?));
                rest.add_multiple(&-&column[column.len() - 1], own, field);
            }
            let length =
                (2 * rest.degree() <= relaxation.shape.degree).then(|| inner(&rest, &rest));
            if let Some(length) = length.filter(|length| *length != 0) {
                basis.push((rest, length));
                column.push(1.into());
            }
            (basis.len() <= MOST_DIMENSION).then_some(column)
        };
        columns.push(
            (0..algebra.letters())
                .map(&mut column)
                .collect::<Option<_>>()?,
        );
    }
    let row = |letter: usize, i: usize| {
        columns
            .iter()
            .map(|own| own[letter].get(i).cloned().unwrap_or_default())
            .collect()
    };
    Some(Point {
        values: (0..algebra.letters())
            .map(|letter| (0..basis.len()).map(|i| row(letter, i)).collect())
            .collect(),
        weights: basis.into_iter().map(|own| own.1).collect(),
    })
}
