//! Square roots as polynomials in their sum, which generates their field.

use std::collections::BTreeMap;

use formats::certificate::algebraic::rationals;
use formats::polynomial::Expansion;
use kernel::algebraic::{Number, Rejection, Root};
use kernel::exact::{Context, Natural, Rational};
use malachite_base::num::arithmetic::traits::{FloorSqrt, Gcd};
use malachite_base::polynomial::{MulPowerOfX, Polynomial};

use super::polynomials::Span;
use super::{Real, ever_finer, isolated};

/// A field, and the square root of each radicand in it. They must be squarefree, and different.
pub fn field_of_roots(
    radicands: &[Natural],
    context: &Context,
) -> Result<(Root, Vec<Number>), Rejection> {
    if radicands.is_empty() {
        return Ok((rationals(), Vec::new()));
    }
    // Each square root that turns up gets the next coordinate.
    let mut places = BTreeMap::new();
    let mut coordinates = |sum: &BTreeMap<Natural, Rational>| {
        let mut vector = Number::default();
        for (radicand, value) in sum {
            let next = kernel::exact::amount(places.len());
            let place = *places.entry(radicand.clone()).or_insert(next);
            vector += Number::from(value.clone()).mul_power_of_x(place);
        }
        kernel::exact::limits::Limit::FieldDegree
            .check(places.len())
            .map(|()| vector)
    };
    let single = |radicand: &Natural| BTreeMap::from([(radicand.clone(), Rational::from(1))]);
    let (mut span, mut power) = (Span::default(), single(&1u8.into()));
    let polynomial = loop {
        if let Some(relation) = span.add_power(coordinates(&power)?, context)? {
            break relation;
        }
        for ((r, value), s) in itertools::iproduct!(std::mem::take(&mut power), radicands) {
            let shared = (&r).gcd(s);
            *power.entry(r * s / (&shared * &shared)).or_default() +=
                value * Rational::from(shared);
        }
    };
    let root = |radicand| Ok(span.split(coordinates(&single(radicand))?, context)?.1);
    let roots = radicands
        .iter()
        .map(root)
        .collect::<Result<_, Rejection>>()?;
    for bits in ever_finer() {
        let below = |radicand: &Natural| Rational::from((radicand << bits << bits).floor_sqrt());
        let low: Rational = radicands.iter().map(below).sum();
        let high = &low + Rational::from(radicands.len());
        if let Some(field) = isolated(&polynomial, [low >> bits, high >> bits], bits, context)? {
            return Ok((field, roots));
        }
    }
    Err(Rejection::NotIsolated)
}

impl Real {
    /// The value of a sum of square roots, which has no letters.
    pub fn of_constant(sum: &Expansion, context: &Context) -> Result<Self, Rejection> {
        let radicands = Vec::from_iter(sum.0.keys().map(|key| Natural::from(key.1)));
        let (field, roots) = field_of_roots(&radicands, context)?;
        let terms = sum.0.values().zip(roots);
        let number = terms.fold(Number::default(), |sum, (value, root)| {
            sum + Number::from_coefficients_asc(vec![value.clone()]) * root
        });
        Self::of(&number, &field, context)
    }
}
