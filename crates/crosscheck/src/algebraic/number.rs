//! A polynomial with rational coefficients, as integers over one denominator.
//!
//! Reducing a fraction is slow, so a sum only widens its denominator.

use std::ops::Neg;

use itertools::Itertools;
use kernel::exact::limits::Limit;
use kernel::exact::{Context, Rational, cost};
use malachite_base::polynomial::Polynomial;
use num_bigint::{BigInt, Sign};
use num_traits::{One, Signed, Zero};

use crate::exact::{self as second, gcd, product_steps};

#[derive(Clone)]
pub(super) struct Number {
    /// The constant first. The last is not 0.
    pub(super) above: Vec<BigInt>,
    /// It is positive.
    pub(super) below: BigInt,
}

impl Default for Number {
    fn default() -> Self {
        Self::whole([])
    }
}

impl Neg for Number {
    type Output = Self;

    fn neg(self) -> Self {
        let above = self.above.into_iter().map(Neg::neg).collect();
        Self { above, ..self }
    }
}

impl Number {
    pub(super) fn whole(coefficients: impl IntoIterator<Item = BigInt>) -> Self {
        let (above, below) = (coefficients.into_iter().collect(), BigInt::one());
        let mut number = Self { above, below };
        number.trim();
        number
    }

    pub(super) fn one() -> Self {
        Self::whole([BigInt::one()])
    }

    pub(super) fn fraction(value: &Rational, context: &Context) -> Result<Self, Limit> {
        let (above, below) = second::number(value, context)?.into_raw();
        let above = Self::whole([above]).above;
        Ok(Self { above, below })
    }

    pub(super) fn new(given: &kernel::algebraic::Number, context: &Context) -> Result<Self, Limit> {
        let integer = |value: Rational| Ok(second::number(&value, context)?.into_raw().0);
        let above = (0..given.len()).map(|k| integer(given.numerator_ref().coefficient(k).into()));
        Ok(Self {
            above: above.collect::<Result<_, Limit>>()?,
            below: integer(given.denominator_ref().into())?,
        })
    }

    fn trim(&mut self) {
        while self.above.pop_if(|last| last.is_zero()).is_some() {}
    }

    pub(super) fn is_zero(&self) -> bool {
        self.above.is_empty()
    }

    /// Of the longest of its integers.
    pub(super) fn bits(&self) -> u64 {
        (self.above.iter().map(BigInt::bits)).fold(self.below.bits(), u64::max)
    }

    fn bytes(&self) -> u64 {
        cost::times(self.above.len().strict_add(1), self.bits() / 8)
            .saturating_add(cost::times(self.above.len(), 64))
    }

    /// Charges a product of each of its integers with one of so many bits.
    fn charge(&self, bits: u64, context: &Context) -> Result<(), Limit> {
        let each = product_steps(self.bits(), bits);
        context.work(cost::times(self.above.len().strict_add(1), each))
    }

    /// Multiplies above and below by a positive integer.
    fn widen(&mut self, factor: &BigInt, context: &Context) -> Result<(), Limit> {
        if !factor.is_one() {
            self.charge(factor.bits(), context)?;
            context.keep(cost::times(
                self.above.len().strict_add(1),
                factor.bits() / 8,
            ))?;
            self.above.iter_mut().for_each(|above| *above *= factor);
            self.below *= factor;
        }
        Ok(())
    }

    pub(super) fn add_product(
        &mut self,
        a: &Self,
        b: &Self,
        context: &Context,
    ) -> Result<(), Limit> {
        if a.is_zero() || b.is_zero() {
            return context.work(20);
        }
        a.charge(b.bits(), context)?;
        let (below, mut scale) = (&a.below * &b.below, BigInt::one());
        if self.is_zero() {
            self.below = below;
        } else if self.below != below {
            let shared = gcd(below.clone(), self.below.clone(), context)?;
            context.work(product_steps(self.below.bits(), below.bits()).saturating_mul(2))?;
            scale = &self.below / &shared;
            self.widen(&(below / shared), context)?;
        }
        let before = self.bytes();
        let length = a.above.len().strict_add(b.above.len()).strict_sub(1);
        (self.above).resize(length.max(self.above.len()), BigInt::zero());
        for (i, x) in a.above.iter().enumerate() {
            context.work(product_steps(x.bits(), scale.bits()))?;
            let x = x * &scale;
            b.charge(x.bits(), context)?;
            (self.above[i..].iter_mut().zip(&b.above)).for_each(|(sum, y)| *sum += &x * y);
        }
        self.trim();
        context.keep(self.bytes().saturating_sub(before))
    }

    /// By pseudo-division. The divisor's last coefficient is positive.
    pub(super) fn remainder(mut self, divisor: &Self, context: &Context) -> Result<Self, Limit> {
        let (lead, rest) = divisor.above.split_last().expect("the divisor is not 0");
        while let Some(shift) = self.above.len().checked_sub(divisor.above.len()) {
            let top = self.above.pop().expect("it is as long as the divisor");
            self.widen(lead, context)?;
            divisor.charge(top.bits(), context)?;
            (self.above[shift..].iter_mut().zip(rest)).for_each(|(own, f)| *own -= &top * f);
            self.trim();
        }
        Ok(self)
    }

    /// The integers above, divided by what they have in common with `start`, and that divisor.
    fn cancelled(&self, start: BigInt, context: &Context) -> Result<(Vec<BigInt>, BigInt), Limit> {
        let shared = (self.above.iter()).try_fold(start, |all, x| gcd(all, x.abs(), context))?;
        self.charge(shared.bits(), context)?;
        Ok((self.above.iter().map(|x| x / &shared).collect(), shared))
    }

    pub(super) fn in_lowest_terms(&self, context: &Context) -> Result<Self, Limit> {
        let (above, shared) = self.cancelled(self.below.clone(), context)?;
        let below = &self.below / shared;
        Ok(Self { above, below })
    }

    /// Its positive multiple with coprime integers.
    pub(super) fn primitive(&self, context: &Context) -> Result<Self, Limit> {
        Ok(Self::whole(self.cancelled(BigInt::zero(), context)?.0))
    }

    /// It or its negative, whichever ends in a positive coefficient.
    pub(super) fn as_divisor(&self) -> Self {
        match self.above.last().is_some_and(Signed::is_negative) {
            true => self.clone().neg(),
            false => self.clone(),
        }
    }

    /// Up to a positive factor.
    pub(super) fn derivative(&self) -> Self {
        let terms = self.above.iter().enumerate().skip(1);
        Self::whole(terms.map(|(power, x)| x * power).collect_vec())
    }

    /// Of its value at p/q, where q is positive.
    pub(super) fn sign_at(&self, p: &BigInt, q: &BigInt, context: &Context) -> Result<Sign, Limit> {
        let (mut value, mut power) = (BigInt::zero(), BigInt::one());
        for x in self.above.iter().rev() {
            let factors = cost::total([p.bits(), q.bits(), x.bits()]);
            context.work(product_steps(value.bits().max(power.bits()), factors).strict_mul(2))?;
            value = value * p + x * &power;
            power *= q;
        }
        Ok(value.sign())
    }
}
