//! What elimination needs of a number, be it exact or rounded.

use malachite_base::num::arithmetic::traits::Reciprocal;
use malachite_base::num::basic::traits::Zero;
use malachite_q::Rational;

use crate::Real;

pub trait Scalar: Clone {
    fn nothing() -> Self;
    fn vanishes(&self) -> bool;
    /// How good a pivot this is.
    fn size(&self) -> f64;
    fn inverse(&self) -> Self;
    fn product(&self, other: &Self) -> Self;
    fn subtract_product(&mut self, a: &Self, b: &Self);
}

impl Scalar for Rational {
    fn nothing() -> Self {
        Self::ZERO
    }

    fn vanishes(&self) -> bool {
        *self == 0u32
    }

    fn size(&self) -> f64 {
        f64::from_rational(self).abs()
    }

    fn inverse(&self) -> Self {
        self.reciprocal()
    }

    fn product(&self, other: &Self) -> Self {
        self * other
    }

    fn subtract_product(&mut self, a: &Self, b: &Self) {
        // Even on short binary fractions, which are most of the data, a fraction's arithmetic looks for divisors.
        let quickly = || {
            let [(sum, p), (a, q), (b, r)] = [binary(self)?, binary(a)?, binary(b)?];
            let bits = p.max(q + r);
            let scaled = |value: i64, by: u32| value.checked_mul(2i64.checked_pow(by)?);
            let product = scaled(a.checked_mul(b)?, bits - q - r)?;
            Some(Self::from(scaled(sum, bits - p)?.checked_sub(product)?) >> bits)
        };
        match quickly() {
            Some(difference) => *self = difference,
            None => *self -= a * b,
        }
    }
}

/// The numerator, and the exponent of a denominator that is a power of two, if both fit a word.
fn binary(value: &Rational) -> Option<(i64, u32)> {
    let below = u64::try_from(value.denominator_ref()).ok()?;
    let above = i64::try_from(value.numerator_ref()).ok()?;
    let signed = if *value < 0u32 { -above } else { above };
    below.is_power_of_two().then(|| (signed, below.ilog2()))
}

impl<T: Real> Scalar for T {
    fn nothing() -> Self {
        T::ZERO
    }

    fn vanishes(&self) -> bool {
        self.to_f64() == 0.0
    }

    fn size(&self) -> f64 {
        self.to_f64().abs()
    }

    fn inverse(&self) -> Self {
        T::ONE / *self
    }

    fn product(&self, other: &Self) -> Self {
        *self * *other
    }

    /// What is left after near-total cancellation is noise, and must not become a pivot.
    fn subtract_product(&mut self, a: &Self, b: &Self) {
        let difference = *self - *a * *b;
        let noise = difference.size() < 256.0 * T::EPSILON * self.size();
        *self = if noise { T::ZERO } else { difference };
    }
}
