//! Linear functions of y, with integer coefficients.

use std::collections::BTreeMap;

use malachite_base::num::logic::traits::SignificantBits;

use super::orbit::Orbit;
use crate::exact::limits::Limit;
use crate::exact::{Context, Integer, Rational, cost};

/// unit · (constant + Σ coefficients[ω]·y(ω)), with a positive unit and no zero coefficient.
#[derive(Debug)]
pub struct LinearForm {
    pub unit: Rational,
    pub constant: Integer,
    pub coefficients: BTreeMap<Orbit, Integer>,
}

/// A coefficient for each orbit, where [`Orbit::ONE`] has the constant.
pub type Coefficients<T = Integer> = rustc_hash::FxHashMap<Orbit, T>;

impl LinearForm {
    pub(super) fn new(unit: Rational, mut sums: Coefficients) -> Self {
        Self {
            unit,
            constant: sums.remove(&Orbit::ONE).unwrap_or_default(),
            coefficients: sums.into_iter().filter(|(_, r)| *r != 0u32).collect(),
        }
    }
}

/// Adds a·b to a sum that is kept.
pub(super) fn add(
    sum: &mut Rational,
    (a, b): (&Rational, impl Into<Rational>),
    context: &Context,
) -> Result<(), Limit> {
    let (b, before) = (b.into(), sum.significant_bits());
    let bits = cost::total([before, a.significant_bits(), b.significant_bits()]);
    context.work(cost::gcd(bits, bits))?;
    *sum += a * b;
    let more = sum.significant_bits().saturating_sub(before) / 8;
    context.keep(more.strict_add(if before > 1 { 0 } else { 300 }))
}
