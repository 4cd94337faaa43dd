//! The factor of a split: how unevenly some parity checks share out a binary code.
//!
//! The r checks put the words in K = 2ʳ classes. Over the K sums v of the checks, Σ (−1)^(v·z) is K if
//! the difference z passes them all, and otherwise 0. So K times the ordered pairs that share a class is the sum,
//! over v and over all pairs, of that sign. Permuting a segment of the stem keeps y, so the sum needs only how
//! many ones v and z have in each segment, and Krawtchouk's polynomials.

use std::iter::zip;

use malachite_base::num::arithmetic::traits::{DivExact, ModPowerOf2, PowerOf2};
use malachite_base::num::basic::traits::One;
use rustc_hash::FxHashMap;

use super::form::{Coefficients, add};
use super::tuple::{Run, Tuple, binomial};
use crate::exact::limits::Limit;
use crate::exact::{Integer, Natural, Rational, Sum, amount, cost};

/// Something for the words with so many ones in each segment.
pub type ByOnes<T> = FxHashMap<Vec<usize>, T>;

/// ρ·(K−ρ), where ρ is the remainder of the size on division by K.
pub fn least_excess(checks: usize, size: &Natural) -> Natural {
    let remainder = size.mod_power_of_2(amount(checks));
    (Natural::power_of_2(amount(checks)) - &remainder) * remainder
}

/// These are for a binary stem that was made with no regions.
impl Tuple<'_> {
    /// Adds `multiplier` for each of the K − 1 sums of one or more checks.
    pub fn add_sums(
        &self,
        checks: &[Vec<u8>],
        multiplier: &Rational,
        weights: &mut ByOnes<Rational>,
    ) -> Result<(), Limit> {
        let mask = |bits: &Vec<u8>| bits.iter().rfold(0, |all, &x| all << 1 | u128::from(x));
        let (checks, context) = (Vec::from_iter(checks.iter().map(mask)), self.context);
        let none = vec![0usize; self.runs.len()];
        // A sum keeps the coordinates that a later check has. Of the others, its ones are counted.
        let mut sums = FxHashMap::from_iter([((0, none.clone()), Integer::ONE)]);
        for (check, later) in zip(&checks, 1..) {
            context.work(cost::times(sums.len(), 500))?;
            let _both = context.scratch(cost::times(sums.len(), 1000))?;
            let open = checks[later..].iter().fold(0, |open, check| open | check);
            for ((word, ones), count) in std::mem::take(&mut sums) {
                for word in [word, word ^ check] {
                    let more = |run: &Run| (word & !open & run.segment).count_ones() as usize;
                    let ones = zip(&ones, &self.runs).map(|(ones, run)| ones.strict_add(more(run)));
                    *sums.entry((word & open, ones.collect())).or_default() += &count;
                }
            }
        }
        let mut terms = sums.into_iter().chain([((0, none), -Integer::ONE)]);
        terms.try_for_each(|((_, v), k)| {
            add(weights.entry(v).or_default(), (multiplier, k), context)
        })
    }

    /// Σ weight(v)·(−1)^(v·z), over all v and over the z with so many ones.
    pub(super) fn excess(
        &self,
        weights: &ByOnes<Rational>,
        ones: &[usize],
    ) -> Result<Rational, Limit> {
        let mut sum = Sum::new(self.context);
        for (own, weight) in weights {
            self.context.work(600)?;
            let segments = zip(&self.runs, zip(own, ones));
            let signs = segments.map(|(run, (&k, &u))| krawtchouk(run.length, k, u));
            sum.add(1, weight, &signs.product::<i128>().into())?;
        }
        sum.value()
    }

    /// Σ y(stem, x, x + z) over all words x, for one difference z with so many ones.
    pub(super) fn pairs(&self) -> Result<ByOnes<Coefficients>, Limit> {
        let (mut pairs, x) = (ByOnes::<Coefficients>::default(), self.words);
        let visit = &mut |tuple: &Tuple, ways: &Integer| {
            let (mut ones, mut differences) = (Vec::new(), Integer::ONE);
            for runs in tuple.runs.chunk_by(|a, b| a.segment == b.segment) {
                let differing = runs
                    .iter()
                    .filter(|run| run.column[x] != run.column[x..][1]);
                let own = differing.map(|run| run.length).sum();
                differences *= Integer::from(binomial(runs[0].segment.count_ones() as usize, own));
                ones.push(own);
            }
            tuple.add_to(pairs.entry(ones).or_default(), &ways.div_exact(differences))
        };
        self.each_longer(&Integer::ONE, &mut |one, ways| one.each_longer(ways, visit))?;
        Ok(pairs)
    }
}

/// Σ (−1)^(v·z) over the z of this length with u ones, where v has k.
pub fn krawtchouk(length: usize, k: usize, u: usize) -> i128 {
    let others = |j| binomial(length.strict_sub(k), u.strict_sub(j));
    let ways = |j| i128::from(binomial(k, j)).strict_mul(others(j).into());
    let signed = |j| ways(j).strict_mul(if j % 2 == 0 { 1 } else { -1 });
    (0..=k.min(u)).map(signed).sum()
}
