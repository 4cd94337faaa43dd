//! Arithmetic on the numbers of a certificate's field, with no budget.

use std::cmp::Ordering;

use formats::certificate::algebraic::rationals;
use kernel::algebraic::{Field, Number, Root};
use kernel::exact::{Context, Rational};
use malachite_base::num::arithmetic::traits::Abs;
use malachite_base::polynomial::{MulPowerOfX, Polynomial};
use numeric::Real;
use report::real::narrowed;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Ring {
    pub(super) root: Root,
}

/// The quotient and the remainder.
fn divide(mut rest: Number, divisor: &Number) -> (Number, Number) {
    let mut quotient = Number::default();
    while let Some(shift) = rest.len().checked_sub(divisor.len()) {
        let factor = Number::from(rest.leading_coefficient() / divisor.leading_coefficient());
        let term = factor.mul_power_of_x(shift);
        rest -= &term * divisor;
        quotient += term;
    }
    (quotient, rest)
}

impl Ring {
    pub(super) fn rationals() -> Self {
        Self { root: rationals() }
    }

    pub(super) fn degree(&self) -> usize {
        self.root.polynomial.len() as usize - 1
    }

    pub(super) fn reduced(&self, number: Number) -> Number {
        divide(number, &self.root.polynomial).1
    }

    pub(super) fn times(&self, a: &Number, b: &Number) -> Number {
        self.reduced(a * b)
    }

    /// By Euclid's algorithm. `None` for 0, or another divisor of it.
    pub(super) fn inverse(&self, number: &Number) -> Option<Number> {
        let (mut a, mut b) = (
            (self.root.polynomial.clone(), Number::default()),
            (number.clone(), Number::one()),
        );
        while b.0.len() > 1 {
            let (quotient, rest) = divide(a.0, &b.0);
            let factor = a.1 - quotient * &b.1;
            (a, b) = (b, (rest, factor));
        }
        (b.0 != 0).then(|| b.1 * Number::from(Rational::from(1) / b.0.coefficient(0)))
    }

    /// The value of a polynomial at a number.
    pub(super) fn composed(&self, polynomial: &Number, at: &Number) -> Number {
        let coefficients = polynomial.to_coefficients_asc().into_iter().rev();
        coefficients.fold(Number::default(), |value, next| {
            self.times(&value, at) + Number::from(next)
        })
    }

    /// Its value to 60 bits, or 0 if it is too small to tell from that.
    pub(super) fn near(&self, number: &Number) -> Rational {
        if number.len() <= 1 {
            return number.coefficient(0);
        }
        let context = &Context::unlimited();
        let enclosed = |bits| {
            let root = narrowed(&self.root, bits, context).ok()?;
            let (value, doubt) = Field::new(&root, context).ok()?.enclose(number).ok()?;
            ((&value).abs() > doubt << 60u8).then_some(value)
        };
        (7..14)
            .find_map(|power| enclosed(1 << power))
            .unwrap_or_default()
    }

    pub(super) fn float(&self, number: &Number) -> f64 {
        f64::from_rational(&self.near(number))
    }

    pub(super) fn sign(&self, number: &Number) -> Ordering {
        self.near(number).cmp(&Rational::default())
    }
}
