//! Algebraic numbers in words and in JSON.

use formats::polynomial::write::sum;
use kernel::algebraic::{Field, Number, Root};
use kernel::exact::{Context, Integer, Natural, Rational, Round, significant};
use malachite_base::num::arithmetic::traits::{DivisibleBy, UnsignedAbs};
use malachite_base::polynomial::Polynomial;
use serde_json::{Value, json};

use super::Real;

/// `t^3 - 2`
pub fn polynomial_in(variable: &str, polynomial: &Number) -> String {
    let coefficients = polynomial.to_coefficients_asc();
    sum(coefficients
        .iter()
        .enumerate()
        .rev()
        .map(|(power, value)| match power {
            0 => ("1".into(), value),
            1 => (variable.into(), value),
            _ => (format!("{variable}^{power}"), value),
        }))
}

impl Real {
    /// A decimal on that side of it, to so many significant digits.
    pub fn rounded(&self, digits: u64, round: Round) -> String {
        let ends = self.enclosure(digits.strict_add(4).strict_mul(4).cast_signed());
        significant(&ends[usize::from(round == Round::Up)], digits, round)
    }

    /// `1/3`, `(1 + sqrt(5))/2`, or its polynomial with an interval of at least so many digits.
    pub fn exactly(&self, digits: u64) -> String {
        let root = match self {
            Self::Fraction(value) => return value.to_string(),
            Self::Root(root, true) if root.polynomial.len() == 3 => {
                return self.as_surd(&root.polynomial);
            }
            Self::Root(root, _) => root,
        };
        let interval = |digits| {
            let ends = [Round::Down, Round::Up].map(|round| self.rounded(digits, round));
            let [low, high] = ends
                .each_ref()
                .map(|end| formats::number::parse_number(end).ok());
            let polynomial = root.polynomial.clone();
            Field::new(
                &Root {
                    polynomial,
                    low: low?,
                    high: high?,
                },
                &Context::unlimited(),
            )
            .ok()?;
            Some(ends)
        };
        let mut tries = (0..8).map(|doublings| digits << doublings);
        let [low, high] = tries
            .find_map(interval)
            .unwrap_or([&root.low, &root.high].map(Rational::to_string));
        format!(
            "the root of {} between {low} and {high}",
            polynomial_in("t", &root.polynomial)
        )
    }

    /// Small square factors are taken out of the root.
    fn as_surd(&self, polynomial: &Number) -> String {
        let [c, b, a] =
            [0, 1, 2].map(|power| polynomial.numerator_ref().coefficient(power).clone());
        let mut radicand = (&b * &b - ((&a * c) << 2u8)).unsigned_abs();
        let centre = Rational::from_integers(-b, &a << 1u8);
        let side = if *self > centre.clone().into() { 1 } else { -1 };
        let mut factor = Rational::from_integers(side.into(), a << 1u8);
        for base in (2..10_000u32).map(Natural::from) {
            while (&radicand).divisible_by(&base * &base) {
                radicand /= &base * &base;
                factor *= Rational::from(&base);
            }
        }
        let pair = Number::from_coefficients_asc(vec![centre, factor]);
        let [whole, roots] =
            [0, 1].map(|k| Rational::from(Integer::clone(pair.numerator_ref().coefficient(k))));
        let above = sum([("1".into(), &whole), (format!("sqrt({radicand})"), &roots)]);
        match pair.denominator_ref() {
            below if *below == 1u8 => above,
            below if whole == 0 => format!("{above}/{below}"),
            below => format!("({above})/{below}"),
        }
    }

    fn coefficients(root: &Root) -> Value {
        root.polynomial
            .to_coefficients_asc()
            .iter()
            .map(Rational::to_string)
            .collect()
    }

    /// Coprime integers, the constant first, unless the number is a fraction or the polynomial is not known.
    pub fn minimal_polynomial(&self) -> Option<Value> {
        match self {
            Self::Root(root, true) => Some(Self::coefficients(root)),
            _ => None,
        }
    }

    /// A polynomial, and an interval in which this is its only root, unless the number is a fraction.
    pub fn to_json(&self) -> Option<Value> {
        let Self::Root(root, _) = self else {
            return None;
        };
        let between = [&root.low, &root.high].map(Rational::to_string);
        Some(json!({"root_of": Self::coefficients(root), "between": between}))
    }
}
