//! Σ ⟨Y, B(y)⟩ as a linear function of y, without building the blocks B.
//!
//! The entries of every Y become integers over one denominator. Each group of entries is summed as a
//! polynomial in X, by Horner's rule on the lists of steps, and only then are z and y put in.

use malachite_base::num::arithmetic::traits::{DivExact, Reciprocal};
use malachite_base::num::logic::traits::SignificantBits;
use rustc_hash::FxHashMap;

use super::certificate::DualBlock;
use super::entries::{Entries, Term};
use super::family::Cell;
use super::form::{Coefficients, LinearForm};
use super::orbit::Orbit;
use super::polynomial::{Meter, Monomial, NARROW, Polynomial, WIDE};
use super::ring::{Kind, Ring, Step};
use crate::exact::limits::Limit;
use crate::exact::{
    Context, Integer, Natural, Rational, Total, amount, common_multiple, cost, numerator_over,
};

/// The blocks and their rows must exist, and each matrix must have its block's order.
pub fn expand(cell: Cell, dual: &[DualBlock], context: &Context) -> Result<LinearForm, Limit> {
    let is_used = |block: usize, p, q| *dual[block].matrix.lower.get(p, q) != 0u32;
    let entries = Entries::new(cell, dual.iter().map(|part| &part.block), is_used, context)?;
    let terms = || entries.groups.values().flatten().flatten();
    let weights = Weights {
        dual,
        entries: &entries,
        denominator: common_multiple(
            terms().map(|term| value(dual, term).denominator_ref()),
            context,
        )?,
        divisor: common_multiple(terms().map(|term| entries.divisor(term)), context)?,
        least: terms().map(|term| exponent(dual, term)).min().unwrap_or(0),
    };
    let mut sums = Coefficients::default();
    for &kind in entries.groups.keys() {
        let expand = if entries.is_narrow(kind) {
            Weights::expand::<NARROW>
        } else {
            Weights::expand::<WIDE>
        };
        for (orbit, value) in expand(&weights, kind, context)?.into_iter().flatten() {
            *sums.entry(orbit).or_default() += value;
        }
    }
    let unit = Rational::from(weights.denominator * weights.divisor).reciprocal() << weights.least;
    Ok(LinearForm::new(unit, sums))
}

fn value<'a>(dual: &'a [DualBlock], term: &Term) -> &'a Rational {
    dual[term.block].matrix.lower.get(term.p, term.q)
}

/// The power of two in a term's weight. An entry below the diagonal also stands for the one above it.
fn exponent(dual: &[DualBlock], term: &Term) -> i64 {
    let exponents = &dual[term.block].matrix.exponents;
    let twice = i64::from(term.p != term.q);
    (exponents[term.p]
        .strict_add(exponents[term.q])
        .strict_add(twice))
    .strict_sub_unsigned(amount(term.halvings))
}

/// The weights of all terms, which are integers times 2^`least` / (`denominator`·`divisor`).
struct Weights<'a> {
    dual: &'a [DualBlock],
    entries: &'a Entries,
    denominator: Natural,
    divisor: Natural,
    least: i64,
}

impl Weights<'_> {
    /// The sum of each group of one kind.
    fn expand<const N: usize>(
        &self,
        kind: Kind,
        context: &Context,
    ) -> Result<Vec<Vec<(Orbit, Integer)>>, Limit> {
        let (ring, factors) = self.entries.ring::<N>(kind, context)?;
        context.each(&self.entries.groups[&kind], |_, group| {
            // The group's own power of two comes last, which keeps its numbers short.
            let own = group
                .iter()
                .map(|term| exponent(self.dual, term))
                .min()
                .unwrap_or(0);
            let shift = |term: &Term| exponent(self.dual, term).abs_diff(own);
            let bits = |term| {
                value(self.dual, term)
                    .significant_bits()
                    .strict_add(shift(term))
            };
            let common = self
                .denominator
                .significant_bits()
                .strict_add(self.divisor.significant_bits());
            let bits = group.iter().map(bits).fold(0, u64::max).strict_add(common);
            context.work(cost::times(group.len(), cost::product(bits, bits)))?;
            let meter = ring.meter(bits)?;
            meter.hold(group.len())?;
            let _lists = context.scratch(self.entries.bytes_of_steps(group))?;
            let weighted = |term: &Term| {
                let weight =
                    numerator_over(value(self.dual, term), &self.denominator) << shift(term);
                let factor = Integer::from_sign_and_abs(
                    term.sign > 0,
                    (&self.divisor).div_exact(self.entries.divisor(term)),
                );
                (
                    self.entries.steps(term, &factors),
                    Total::from(weight * factor),
                )
            };
            let mut lists = Vec::from_iter(group.iter().map(weighted));
            lists.sort_unstable_by(|a, b| a.0.cmp(&b.0));
            let mut sum = Polynomial::default();
            add_lists(&ring, &lists, 0, &mut sum, &meter)?;
            ring.substitution()
                .into_iter()
                .try_for_each(|step| ring.advance(step, &mut sum, &meter))?;

            let mut sums = FxHashMap::<Orbit, Total>::default();
            for (monomial, value) in sum.iter().filter(|(_, value)| !value.is_zero()) {
                for (orbit, factor) in ring.variables(monomial, &meter)? {
                    sums.entry(orbit).or_default().add_product(value, &factor);
                }
            }
            let shift = own.abs_diff(self.least);
            ring.meter(bits.strict_add(shift))?
                .keep(sums.len().strict_mul(2))?;
            let shifted = |(orbit, sum)| (orbit, Integer::from(sum) << shift);
            Ok(sums.into_iter().map(shifted).collect())
        })
    }
}

/// Adds the image of each weight under its steps from `depth` on, the last of which is listed first.
fn add_lists<const N: usize>(
    ring: &Ring<N>,
    lists: &[(Vec<Step>, Total)],
    depth: usize,
    sum: &mut Polynomial<N>,
    meter: &Meter,
) -> Result<(), Limit> {
    for run in lists.chunk_by(|a, b| a.0[depth] == b.0[depth]) {
        let next = depth.strict_add(1);
        // Lists that end here sort first.
        let (ended, longer) = run.split_at(run.partition_point(|(steps, _)| steps.len() == next));
        let mut inner = Polynomial::default();
        add_lists(ring, longer, next, &mut inner, meter)?;
        let constants = ended.iter().map(|(_, weight)| (&Monomial::ONE, weight));
        ring.add_image(run[0].0[depth], constants.chain(&inner), sum, meter)?;
        meter.free(inner.len());
    }
    Ok(())
}
