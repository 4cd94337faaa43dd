//! A generator with a short polynomial, for a proof that gets printed.
//!
//! The candidates are numbers of the proof itself and their inverses, shifted and scaled. For a quadratic field
//! that gives the square root of an integer.

use std::rc::Rc;

use itertools::Itertools;
use kernel::algebraic::Number;
use kernel::exact::{Natural, Rational};
use malachite_base::num::arithmetic::traits::{
    CanonicalPrimitivePart, DivisibleBy, Floor, Pow, Reciprocal,
};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::polynomial::{MakeMonic, Polynomial};

use super::field::{Field, Near, height};
use crate::exact::{Row, kernel, transpose};

/// Of the numbers offered, so many are looked at.
const CANDIDATES: usize = 12;
/// Only primes below this are scaled away.
const PRIMES_BELOW: u32 = 1000;

/// A number, with its monic minimal polynomial.
#[derive(Clone)]
struct Candidate {
    polynomial: Number,
    value: Rational,
}

/// The same field. Of equally good generators, that from the first number is taken.
pub(super) fn simplest<'a>(
    field: &Rc<Field>,
    numbers: impl Iterator<Item = &'a Number>,
) -> Rc<Field> {
    let bits = 256 + 8 * height(&field.root.polynomial);
    let irrational = numbers.filter(|number| number.len() > 1).cloned();
    let offered = irrational.unique().take(CANDIDATES).chain([Number::x()]);
    let candidates = offered
        .filter(|_| field.degree() > 1)
        .filter_map(|number| Candidate::of(field, &number, 2 * bits))
        .flat_map(|own| [own.clone(), own.inverse()])
        .flat_map(|own| {
            let (whole, half) = (own.integral(), Rational::from(1) >> 1u32);
            let nearest = Rational::from((whole.mean() + half).floor());
            let centred = own.mapped(1.into(), -own.mean()).integral();
            [centred, whole.mapped(1.into(), -nearest), whole, own]
        });
    let best = candidates.min_by_key(Candidate::length).and_then(|best| {
        let positive = best.mapped(if best.value < 0u32 { -1 } else { 1 }.into(), 0.into());
        Field::at(&positive.polynomial, &Near::new(&positive.value, bits))
    });
    best.unwrap_or_else(|| field.clone())
}

impl Candidate {
    /// `None` if it lies in a smaller field.
    fn of(field: &Field, number: &Number, bits: u64) -> Option<Self> {
        let degree = field.degree();
        let next = |power: &Number| Some(field.reduced(power * number));
        let coordinates = |power: Number| {
            let all = power.to_coefficients_asc().into_iter().enumerate();
            Row::from_iter(all.filter(|(_, value)| *value != 0u32))
        };
        let powers = std::iter::successors(Some(1.into()), next).take(degree + 1);
        let rows = transpose(&Vec::from_iter(powers.map(coordinates)), degree);
        let relation = kernel(&rows, degree + 1)?.into_iter().exactly_one().ok()?;
        let mut coefficients = vec![Rational::default(); degree + 1];
        relation.into_iter().for_each(|(k, c)| coefficients[k] = c);
        Some(Self {
            polynomial: Number::from_coefficients_asc(coefficients).make_monic(),
            value: field.fraction(number, bits),
        })
    }

    fn length(&self) -> u64 {
        let whole = Number::from((&self.polynomial).canonical_primitive_part());
        let terms = whole.to_coefficients_asc().into_iter();
        let terms = terms.filter(|coefficient| *coefficient != 0u32);
        terms.map(|term| term.significant_bits() + 3).sum()
    }

    /// Of its conjugates.
    fn mean(&self) -> Rational {
        let degree = self.polynomial.len() - 1;
        -self.polynomial.coefficient(degree - 1) / Rational::from(degree)
    }

    fn inverse(&self) -> Self {
        let reversed = self.polynomial.to_coefficients_asc().into_iter().rev();
        Self {
            polynomial: Number::from_coefficients_asc(reversed.collect()).make_monic(),
            value: (&self.value).reciprocal(),
        }
    }

    /// factor · self + shift
    fn mapped(&self, factor: Rational, shift: Rational) -> Self {
        let old = Number::from_coefficients_asc(vec![-&shift / &factor, (&factor).reciprocal()]);
        let coefficients = self.polynomial.to_coefficients_asc().into_iter().rev();
        let polynomial =
            coefficients.fold(Number::default(), |sum, c| sum * &old + Number::from(c));
        Self {
            polynomial: polynomial.make_monic(),
            value: &self.value * factor + shift,
        }
    }

    /// Its least multiple that is an algebraic integer, as far as small primes go.
    fn integral(&self) -> Self {
        let coefficients = self.polynomial.to_coefficients_asc();
        let is_prime = |p: &u32| (2..=p.isqrt()).all(|divisor| !p.is_multiple_of(divisor));
        let power = |prime: u32| {
            let base = Natural::from(prime);
            let order = |whole: &Natural| {
                let mut powers = std::iter::successors(Some(base.clone()), |it| Some(it * &base));
                powers.position(|it| !whole.divisible_by(it)).unwrap_or(0) as i64
            };
            let lower = (0..).zip(coefficients.iter().rev()).skip(1);
            let needs = lower.filter(|(_, c)| **c != 0u32).map(|(k, c)| {
                -(order(c.numerator_ref()) - order(c.denominator_ref())).div_euclid(k)
            });
            Rational::from(prime).pow(needs.max().unwrap_or(0))
        };
        let factor = (2..PRIMES_BELOW).filter(is_prime).map(power).product();
        self.mapped(factor, 0.into())
    }
}
