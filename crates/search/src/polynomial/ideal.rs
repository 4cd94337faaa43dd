//! The multiples of the equations that an identity of a given shape may use.

use itertools::Itertools;
use kernel::algebraic::polynomial::{Relation, Word};

use super::algebra::Algebra;
use super::shapes::Shape;
use super::span::Span;

/// u·h·v for an equation h, or its adjoint.
#[derive(Clone, Debug)]
pub(super) struct Source {
    pub(super) left: Word,
    pub(super) constraint: usize,
    pub(super) is_adjoint: bool,
    pub(super) right: Word,
}

/// The multiples of the equations. Its members without a source are differences w − w\*.
pub(super) type Ideal = Span<Option<Source>>;

pub(super) fn holds(clique: &[usize], letters: &[usize]) -> bool {
    letters
        .iter()
        .all(|letter| clique.binary_search(letter).is_ok())
}

/// `None` if there are more than `most` multiples.
pub(super) fn ideal(algebra: &Algebra, shape: &Shape, most: usize) -> Option<Ideal> {
    let mut multiples = Vec::new();
    for (constraint, h) in algebra.with_relation(Relation::Equal) {
        let (letters, adjoint, room) = (h.letters(), algebra.adjoint(h), shape.degree - h.degree());
        for clique in shape
            .cliques
            .iter()
            .filter(|clique| holds(clique, &letters))
        {
            // Any other letter on the right can move to the left.
            let stays_right = |&a: &usize| {
                !algebra.commutes()
                    && letters
                        .iter()
                        .any(|&b| algebra.party(a) == algebra.party(b))
            };
            let lefts = algebra.words(clique, room, most, |_| true)?;
            let rights = algebra.words(
                &Vec::from_iter(clique.iter().copied().filter(stays_right)),
                room,
                most,
                |_| true,
            )?;
            for (left, is_adjoint) in lefts.iter().cartesian_product([false, true]) {
                let fitting = rights
                    .iter()
                    .take_while(|right| left.len() + right.len() <= room);
                multiples.extend(
                    fitting
                        .filter(|_| !is_adjoint || adjoint != *h)
                        .map(|right| {
                            let row =
                                algebra.between(left, if is_adjoint { &adjoint } else { h }, right);
                            (
                                row,
                                Source {
                                    left: left.clone(),
                                    constraint,
                                    is_adjoint,
                                    right: right.clone(),
                                },
                            )
                        }),
                );
                if multiples.len() > most {
                    return None;
                }
            }
        }
    }
    multiples.sort_by_key(|(row, _)| row.degree());
    let mut ideal = Ideal::default();
    for (row, source) in multiples {
        ideal.add(row, Some(source), &algebra.field);
    }
    Some(ideal)
}
