//! A symmetric matrix as certificates of both kinds hold it.

use malachite_q::Rational;

use super::limits::Limit;
use super::symmetric::Symmetric;

/// Y(p,q) = lower(p,q) · 2^(exponents[p] + exponents[q]), which is PSD exactly when `lower` is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScaledMatrix {
    pub lower: Symmetric<Rational>,
    pub exponents: Vec<i64>,
}

impl ScaledMatrix {
    /// An error if an exponent is past its limit.
    pub(crate) fn has_order(&self, order: usize) -> Result<bool, Limit> {
        for exponent in &self.exponents {
            Limit::BinaryExponent.check(exponent.unsigned_abs())?;
        }
        Ok(self.lower.order() == order && self.exponents.len() == order)
    }

    pub fn unscaled(lower: Symmetric<Rational>) -> Self {
        Self {
            exponents: vec![0; lower.order()],
            lower,
        }
    }
}
