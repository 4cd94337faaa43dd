//! The Schur matrix ⟨Fᵢ, W·Fⱼ·W⟩ of a sparse SDP, or ⟨Fᵢ, W·Fⱼ·V⟩ with other full blocks on the right.
//!
//! In a full block, each pair of constraints is computed from its denser member.
//!
//! Each row of a diagonal block adds a term of rank one. So does each row of a second-order cone,
//! and the cone itself one more. If few terms are long and the rest is sparse, the matrix is never
//! formed: a large cone then costs what its entries do, however many variables it has.

use std::sync::Arc;

use numeric::solver::{Blocks, each_block, second_order};
use numeric::{Matrix, Pattern, RankOne, Real, SparseFactor, convert};
use rayon::prelude::*;

use super::constraint::{Constraint, sparse_dot};
use super::program::Sparse;
use super::ranking::Ranking;
use crate::exact::Row;

/// Below this order a dense factor takes no time.
const LEAST_SPARSE_ORDER: usize = 200;
/// A sparse factor must take this many times fewer multiplications than the order cubed.
const SPARSE_SAVING: f64 = 300.0;
/// How many columns of a sparse matrix one thread lists at a time.
const BATCH: usize = 64;

/// What the summands have in common in every metric.
pub(super) struct Structure<T> {
    /// The vectors of the terms of rank one: a diagonal block's rows, and then for each cone the
    /// constraints that use it, and its rows. Each says whether it is too long for a sparse matrix.
    terms: Vec<(Row<T>, bool)>,
    /// For each term, its cone if its values depend on the metric.
    varying: Vec<Option<usize>>,
    /// For each constraint, its blocks and its terms, each with its place there.
    in_blocks: Vec<Vec<(usize, usize)>>,
    in_terms: Vec<Vec<(usize, usize)>>,
}

impl<T: Real> Structure<T> {
    pub(super) fn new(
        constraints: &[Constraint<T>],
        rankings: &[Ranking<T>],
        shape: &Blocks<T>,
    ) -> Self {
        let (mut vectors, mut firsts) = (vec![Row::new(); shape.linear.len()], Vec::new());
        for cone in &shape.cones {
            firsts.push(vectors.len());
            vectors.resize(vectors.len() + 1 + cone.len(), Row::new());
        }
        let mut in_terms = vec![Vec::new(); constraints.len()];
        for (index, constraint) in constraints.iter().enumerate() {
            let mut enter = |term: usize, value: T| {
                in_terms[index].push((term, vectors[term].len()));
                vectors[term].push((index, value));
            };
            for &(row, value) in &constraint.linear {
                enter(row, value);
            }
            for (cone, vector) in &constraint.cones {
                enter(firsts[*cone], T::ZERO);
                for &(row, value) in vector {
                    enter(firsts[*cone] + 1 + row, value);
                }
            }
        }
        let judged = |vector: Row<T>| {
            let is_long = vector.len().pow(2) > 4 * constraints.len();
            (vector, is_long)
        };
        let mut terms = Vec::from_iter(vectors.into_iter().map(judged));
        let mut varying = vec![None; terms.len()];
        for (cone, first) in firsts.into_iter().enumerate() {
            varying[first] = Some(cone);
            // The negative term stays with the one that outweighs it.
            terms[first + 1].1 = terms[first].1;
        }
        let mut in_blocks = vec![Vec::new(); constraints.len()];
        for (block, ranking) in rankings.iter().enumerate() {
            for (place, constraint) in ranking.constraints().enumerate() {
                in_blocks[constraint].push((block, place));
            }
        }
        Self {
            terms,
            varying,
            in_blocks,
            in_terms,
        }
    }

    /// That of a sparse factor, if one pays.
    pub(super) fn pattern(&self, rankings: &[Ranking<T>]) -> Option<Pattern> {
        let order = self.in_terms.len();
        if order < LEAST_SPARSE_ORDER {
            return None;
        }
        let (long, short): (Vec<_>, Vec<_>) = self.terms.iter().partition(|(_, is_long)| *is_long);
        let of_terms = short
            .iter()
            .map(|(vector, _)| vector.iter().map(|(i, _)| *i).collect());
        let of_block = |ranking: &Ranking<T>| ranking.constraints().collect();
        let cliques: Vec<Vec<usize>> = rankings.iter().map(of_block).chain(of_terms).collect();
        // The summands are listed before they are added, and must take less room than the matrix.
        let listed: usize = cliques.iter().map(|clique| clique.len().pow(2)).sum();
        if listed > order * order / 4 {
            return None;
        }
        let most_work = (order as f64).powi(3) / SPARSE_SAVING;
        let mut pattern = Pattern::new(order, &cliques, long.len(), most_work)?;
        pattern.size += listed as f64;
        Some(pattern)
    }
}

/// The summands of the Schur matrix in the metric W.
pub(super) struct Summands<'a, T> {
    structure: &'a Structure<T>,
    /// The full blocks of W and of V.
    sides: [&'a [Matrix<T>]; 2],
    rankings: &'a [Ranking<T>],
    /// Of the terms of rank one.
    weights: Vec<T>,
    /// For each cone, the products wᵀa with its constraints.
    along: Vec<Row<T>>,
}

impl<'a, T: Real> Summands<'a, T> {
    /// W and V have the full blocks `sides`, and share their `linear` part and their `cones`. For vectors a and
    /// b in a second-order cone, the terms sum to 2·(wᵀa)(wᵀb) − det(w)·(a₀b₀ − āᵀb̄).
    pub(super) fn new(
        program: &'a Sparse<T>,
        sides: [&'a [Matrix<T>]; 2],
        linear: &[T],
        cones: &[Vec<T>],
    ) -> Self {
        let mut weights = Vec::from_iter(linear.iter().map(|&w| w * w));
        for w in cones {
            let determinant = second_order::determinant(w);
            weights.extend([T::from_f64(2.0), -determinant]);
            weights.resize(weights.len() + w.len() - 1, determinant);
        }
        let mut along = vec![Row::new(); cones.len()];
        for (index, constraint) in program.constraints.iter().enumerate() {
            for (cone, vector) in &constraint.cones {
                along[*cone].push((index, sparse_dot(vector, &cones[*cone])));
            }
        }
        Self {
            structure: program.structure(),
            sides,
            rankings: program.rankings(),
            weights,
            along,
        }
    }

    fn term(&self, index: usize) -> RankOne<'_, T> {
        let Structure { terms, varying, .. } = self.structure;
        RankOne {
            weight: self.weights[index],
            vector: varying[index].map_or(&terms[index].0, |cone| &self.along[cone]),
        }
    }

    /// Hands out summands of column `j`, the long terms' only if asked. Of an entry and its mirror
    /// image, each summand goes to just one.
    fn column(&self, j: usize, with_long: bool, mut add: impl FnMut(usize, T)) {
        for &(block, place) in &self.structure.in_blocks[j] {
            let sides = self.sides.map(|side| &side[block]);
            self.rankings[block].pair_from(place, sides, &mut add);
        }
        for &(index, place) in &self.structure.in_terms[j] {
            if with_long || !self.structure.terms[index].1 {
                let RankOne { weight, vector } = self.term(index);
                let factor = weight * vector[place].1;
                for &(i, value) in &vector[place..] {
                    add(i, factor * value);
                }
            }
        }
    }

    /// Adds the lower triangle to `schur`.
    pub(super) fn assemble<F: Real>(&self, schur: &mut Matrix<F>) {
        let order = schur.rows();
        let columns = schur.entries_mut().par_chunks_mut(order.max(1));
        columns.enumerate().with_min_len(8).for_each(|(j, column)| {
            self.column(j, true, |i, value| column[i] += convert(value));
        });
        let is_lower = |ranking: &Ranking<T>| ranking.constraints().is_sorted();
        if !self.rankings.iter().all(is_lower) {
            fold_into_lower(schur);
        }
    }

    pub(super) fn factor(&self, pattern: Arc<Pattern>, floor: f64) -> SparseFactor<T> {
        let (terms, order) = (&self.structure.terms, self.structure.in_terms.len());
        let listed = |batch: usize| {
            let mut entries = Vec::new();
            for j in (BATCH * batch..order).take(BATCH) {
                self.column(j, false, |i, value| entries.push((i, j, value)));
            }
            entries
        };
        let entries = each_block(order.div_ceil(BATCH), listed)
            .into_iter()
            .flatten();
        let long = (0..terms.len()).filter(|&index| terms[index].1);
        let long = Vec::from_iter(long.map(|index| self.term(index)));
        SparseFactor::new(pattern, entries, &long, floor)
    }
}

/// Adds the upper triangle to the lower, in tiles that fit the cache.
fn fold_into_lower<T: Real>(matrix: &mut Matrix<T>) {
    const TILE: usize = 32;
    let order = matrix.rows();
    for first in (0..order).step_by(TILE) {
        for i in first..order {
            for j in first..i.min(first + TILE) {
                let upper = std::mem::replace(&mut matrix[(j, i)], T::ZERO);
                matrix[(i, j)] += upper;
            }
        }
    }
}
