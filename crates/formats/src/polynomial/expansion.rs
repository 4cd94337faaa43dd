//! A polynomial while it is multiplied out, within the budgets.
//!
//! A coefficient is a sum of fractions times square roots of squarefree integers. Such roots are linearly
//! independent, so equal polynomials have the same terms.

use std::collections::BTreeMap;

use kernel::algebraic::polynomial::{Problem, Word};
use kernel::exact::limits::Limit;
use kernel::exact::{Context, Rational, cost};
use malachite_base::num::arithmetic::traits::Gcd;
use malachite_base::num::factorization::traits::Factor;
use malachite_base::num::logic::traits::SignificantBits;

use super::fault::Fault;

const LARGE_ROOT: Fault = Fault::Refused("the number under this square root is too long");

/// The fraction that multiplies a word and the square root of an integer, unless it is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Expansion(pub BTreeMap<(Word, u32), Rational>);

impl Expansion {
    pub(super) fn term(word: Word, value: Rational) -> Self {
        Self(BTreeMap::from_iter(
            (value != 0).then_some(((word, 1), value)),
        ))
    }

    pub(super) fn is_constant(&self) -> bool {
        self.0.keys().all(|(word, _)| word.is_empty())
    }

    pub fn as_fraction(&self) -> Option<Rational> {
        let is_plain = self.is_constant() && self.0.keys().all(|(_, root)| *root == 1);
        is_plain.then(|| self.0.values().sum())
    }

    fn add_term(
        &mut self,
        key: (Word, u32),
        value: Rational,
        context: &Context,
    ) -> Result<(), Limit> {
        let old = self.0.remove(&key).unwrap_or_default();
        let (before, bits) = (old.significant_bits(), value.significant_bits());
        context.work(cost::gcd(before, bits).saturating_add(cost::times(key.0.len(), 40)))?;
        let room = if old == 0 {
            cost::times(key.0.len(), 8).strict_add(150)
        } else {
            0
        };
        let sum = old + value;
        context.keep(room.strict_add(sum.significant_bits().saturating_sub(before) / 8))?;
        self.0.extend((sum != 0).then_some((key, sum)));
        Ok(())
    }

    pub(super) fn plus(mut self, sign: i8, other: Self, context: &Context) -> Result<Self, Limit> {
        for (key, value) in other.0 {
            self.add_term(key, value * Rational::from(sign), context)?;
        }
        Ok(self)
    }

    /// `letters` says which of them commute.
    pub(super) fn times(
        &self,
        other: &Self,
        letters: &Problem,
        context: &Context,
    ) -> Result<Self, Fault> {
        let mut product = Self::default();
        for ((u, r), a) in &self.0 {
            for ((v, s), b) in &other.0 {
                context
                    .work(cost::gcd(a.significant_bits(), b.significant_bits()).strict_add(400))?;
                let (mut word, shared) = ([&u[..], v].concat(), r.gcd(*s));
                Limit::Degree.check(word.len())?;
                letters.sort(&mut word);
                let root = r.strict_div(shared).checked_mul(s.strict_div(shared));
                let value = a * b * Rational::from(shared);
                product.add_term((word, root.ok_or(LARGE_ROOT)?), value, context)?;
            }
        }
        Ok(product)
    }

    /// A number times its image under √p ↦ −√p is free of √p, so prime by prime it becomes a fraction.
    pub(super) fn over(
        mut self,
        mut divisor: Self,
        letters: &Problem,
        context: &Context,
    ) -> Result<Self, Fault> {
        if !divisor.is_constant() {
            return Err(Fault::Refused(
                "only a number can divide, or this is no polynomial",
            ));
        }
        while let Some((prime, _)) = divisor.0.keys().flat_map(|key| key.1.factor()).next() {
            let mut conjugate = divisor.clone();
            let changing = conjugate
                .0
                .iter_mut()
                .filter(|(key, _)| key.1.is_multiple_of(prime));
            changing.for_each(|(_, value)| *value = -&*value);
            self = self.times(&conjugate, letters, context)?;
            divisor = divisor.times(&conjugate, letters, context)?;
        }
        let divisor = divisor.0.into_values().next();
        let divisor = divisor.ok_or(Fault::Refused("this divides by zero"))?;
        self.times(
            &Self::term(Word::new(), Rational::from(1) / divisor),
            letters,
            context,
        )
    }

    pub(super) fn square_root(&self, context: &Context) -> Result<Self, Fault> {
        let value = self.as_fraction().filter(|value| *value >= 0);
        let value = value.ok_or(Fault::Refused(
            "a square root is taken only of a fraction that is not negative",
        ))?;
        if value == 0 {
            return Ok(Self::default());
        }
        // √(p/q) = √(pq)/q
        let radicand = u32::try_from(&(value.numerator_ref() * value.denominator_ref()));
        context.work(100_000)?;
        let (mut root, mut outside) = (1u32, 1u32);
        for (prime, power) in radicand.map_err(|_| LARGE_ROOT)?.factor() {
            root = root.strict_mul(prime.pow((power % 2).into()));
            outside = outside.strict_mul(prime.pow((power / 2).into()));
        }
        let value = Rational::from_naturals(outside.into(), value.into_denominator());
        Ok(Self([((Word::new(), root), value)].into()))
    }
}
