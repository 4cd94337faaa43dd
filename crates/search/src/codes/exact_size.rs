//! The splits that a program gets in order to rule out codes of one size.
//!
//! A level's solution is usually balanced exactly on any few coordinates, as an orthogonal array is.
//! A code whose size those classes do not divide cannot be. The splits that tell most are therefore
//! those on about as many coordinates as the solution is balanced on: by their symbols, or by their parity.

use std::collections::BTreeSet;

use formats::certificate::codes::splits::split;
use kernel::codes::form::Coefficients;
use kernel::codes::parity::{ByOnes, least_excess};
use kernel::codes::tuple::Tuple;
use kernel::codes::{Cell, Orbit, Product, Relaxation, grid};
use kernel::exact::limits::Limit;
use kernel::exact::{Integer, Rational};
use malachite_base::num::arithmetic::traits::{BinomialCoefficient, Floor};
use numeric::{Dd, Matrix, Real};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::operator::{DenseTile, Operator};
use crate::halt;

/// Each split is a block of order 1 to the solver.
pub(super) struct ExactSize {
    pub(super) size: u64,
    /// In the order of their stems. Checkpoints rely on this list.
    pub(super) splits: Vec<Product>,
}

/// The most coordinates on which so many words of length n can be balanced, by Rao's bound.
fn greatest_strength(n: usize, size: u64) -> usize {
    let choose = |all: usize, some: usize| u128::binomial_coefficient(all as u128, some as u128);
    let fewest_words = |strength: usize| {
        let ball: u128 = (0..=strength / 2).map(|i| choose(n, i)).sum();
        ball + (strength % 2) as u128 * choose(n - 1, strength / 2)
    };
    let is_possible = |&strength: &usize| fewest_words(strength) <= u128::from(size);
    (1..=n).take_while(is_possible).count()
}

fn checks(split: &Product) -> &[Vec<u8>] {
    split.checks().unwrap_or_default()
}

impl ExactSize {
    /// For a reduced binary cell, and a level on at least three words.
    pub(super) fn new(cell: Cell, level: Relaxation, size: u64) -> Self {
        let most = greatest_strength(cell.n, size) + 1;
        let farthest = if level.stems().words() > 3 { cell.n } else { 0 };
        let mut splits = Vec::new();
        for m in (0..=farthest).filter(|&m| cell.admits(m)) {
            for (a, b) in grid(m, cell.n - m).filter(|(a, b)| (1..=most).contains(&(a + b))) {
                let by_symbols = [vec![(1, 0); a], vec![(0, 1); b]].concat();
                let by_parity = (a + b > 1).then(|| vec![(a, b)]);
                let both = [by_symbols].into_iter().chain(by_parity);
                splits.extend(both.filter_map(|checks| split(cell.n, m, &checks)));
            }
        }
        splits.retain(|split| least_excess(checks(split).len(), &size.into()) != 0u32);
        Self { size, splits }
    }

    /// The excess of each split in a random code, given its y for each number of words.
    pub(super) fn typical(&self, y: [f64; 8]) -> impl Iterator<Item = f64> {
        self.splits.iter().map(move |split| {
            let classes = 2f64.powi(checks(split).len() as i32);
            (classes - 1.0) * y[1] * y[split.stem.len()]
        })
    }

    pub(super) fn operator(&self, cell: Cell, orbits: &[Orbit]) -> Result<Operator<Dd>, Limit> {
        let variables: FxHashMap<Orbit, usize> = orbits.iter().copied().zip(0..).collect();
        let numbered = Vec::from_iter(self.splits.iter().enumerate());
        let by_stem = numbered.par_chunk_by(|a, b| a.1.stem == b.1.stem);
        let tiles = by_stem.map(|splits| self.tile(cell, splits, &variables));
        Ok(Operator {
            dense: tiles.collect::<Result<_, _>>()?,
            ..Operator::empty(orbits.len(), vec![1; self.splits.len()])
        })
    }

    /// For the splits of one stem, each with the number of its block.
    fn tile(
        &self,
        cell: Cell,
        splits: &[(usize, &Product)],
        variables: &FxHashMap<Orbit, usize>,
    ) -> Result<DenseTile<Dd>, Limit> {
        let context = &halt::unlimited();
        let stem = Tuple::new(cell, &splits[0].1.stem, &[], context)?.expect("it is admissible");
        let (pairs, mut own) = (stem.pairs()?, Coefficients::default());
        stem.add_to(&mut own, &1.into())?;
        let listed = BTreeSet::from_iter(pairs.values().flatten().map(|term| variables[term.0]));
        let listed = Vec::from_iter(listed);
        let row = |orbit: &Orbit| listed.partition_point(|&other| other < variables[orbit]);
        let rows =
            |mean: Coefficients| Vec::from_iter(mean.into_iter().map(|(one, r)| (row(&one), r)));
        let (pairs, own) = (
            Vec::from_iter(pairs.into_iter().map(|(ones, mean)| (ones, rows(mean)))),
            rows(own),
        );
        let mut coefficients = Matrix::zeros(listed.len(), splits.len());
        for (column, (_, split)) in splits.iter().enumerate() {
            let (mut weights, mut sums) = (ByOnes::default(), vec![Integer::from(0); listed.len()]);
            stem.add_sums(checks(split), &1.into(), &mut weights)?;
            sums[own[0].0] -= Integer::from(least_excess(checks(split).len(), &self.size.into()));
            for (ones, mean) in &pairs {
                let excess = stem.excess(&weights, ones)?.floor();
                mean.iter()
                    .for_each(|(row, count)| sums[*row] += count * &excess);
            }
            for (row, sum) in sums.into_iter().enumerate() {
                coefficients[(row, column)] = Dd::from_rational(&Rational::from(sum));
            }
        }
        Ok(DenseTile {
            variables: listed,
            entries: splits.iter().map(|&(block, _)| (block, 0, 0)).collect(),
            coefficients,
        })
    }
}
