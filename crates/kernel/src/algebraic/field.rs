//! Arithmetic with one real algebraic number α.
//!
//! A polynomial f that changes sign on an interval, where f′ has no zero, has just one root there: α. A
//! number is a polynomial in α. It is 0 if f divides it, and its sign is that of an enclosure of its values
//! on the interval. Neither needs f to be irreducible: if it is not, a true equation may fail to be shown.

use std::collections::BTreeMap;

use malachite_base::num::arithmetic::traits::{Abs, Height};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::polynomial::{Derivative, Evaluate, MulPowerOfX, Polynomial};

use super::rejection::{Checked, Place, Rejection};
use crate::exact::limits::Limit;
use crate::exact::{Context, PsdError, Rational, Symmetric, check_psd, cost};

pub type Number = malachite_q::rational_polynomial::RationalPolynomial;

/// The one root of the polynomial from `low` to `high`, ends included.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Root {
    pub polynomial: Number,
    pub low: Rational,
    pub high: Rational,
}

/// A root that has been checked.
pub struct Field<'a> {
    modulus: &'a Number,
    middle: Rational,
    radius: Rational,
    pub context: &'a Context,
}

fn bits(number: &Number) -> u64 {
    let above = number.numerator_ref().height_significant_bits();
    above.strict_add(number.denominator_ref().significant_bits())
}

impl<'a> Field<'a> {
    pub fn new(root: &'a Root, context: &'a Context) -> Checked<Self> {
        let (modulus, low, high) = (&root.polynomial, &root.low, &root.high);
        Limit::FieldDegree.check(modulus.len().saturating_sub(1))?;
        let field = Self {
            modulus,
            middle: (high + low) >> 1u8,
            radius: (high - low) >> 1u8,
            context,
        };
        let (slope, doubt) = field.enclose(&modulus.derivative())?;
        if low > high || slope.abs() <= doubt {
            return Err(Rejection::NotIsolated);
        }
        if modulus.evaluate(low) * modulus.evaluate(high) > 0 {
            return Err(Rejection::NoSignChange);
        }
        Ok(field)
    }

    /// Adds a·b, and leaves the sum unreduced.
    pub fn add_product(&self, sum: &mut Number, a: &Number, b: &Number) -> Result<(), Limit> {
        let size = |number: &Number| number.len().strict_mul(cost::bytes(bits(number)));
        let (before, new) = (size(sum), bits(a).strict_add(bits(b)));
        let products = (a.len().strict_mul(b.len())).strict_add(sum.len());
        let each = cost::product(bits(sum).max(new), new);
        let steps = [products.saturating_mul(each), cost::gcd(new, new), 200];
        self.context.work(cost::total(steps))?;
        *sum += a * b;
        self.context.keep(size(sum).saturating_sub(before))
    }

    /// The remainder on division by f.
    pub fn reduced(&self, mut number: Number) -> Result<Number, Limit> {
        while let Some(excess) = number.len().checked_sub(self.modulus.len()) {
            let factor = -number.leading_coefficient() / self.modulus.leading_coefficient();
            let multiple = self.modulus.mul_power_of_x(excess);
            self.add_product(&mut number, &factor.into(), &multiple)?;
        }
        Ok(number)
    }

    /// Σ a·b
    pub fn dot<'b>(
        &self,
        terms: impl IntoIterator<Item = (&'b Number, &'b Number)>,
    ) -> Result<Number, Limit> {
        let mut sum = Number::default();
        for (a, b) in terms {
            self.add_product(&mut sum, a, b)?;
        }
        self.reduced(sum)
    }

    /// The sums that are not zero, reduced.
    pub fn nonzero<K: Ord>(&self, sums: BTreeMap<K, Number>) -> Result<BTreeMap<K, Number>, Limit> {
        let reduced = (sums.into_iter()).map(|(key, sum)| Ok((key, self.reduced(sum)?)));
        reduced
            .filter(|sum| !matches!(sum, Ok((_, sum)) if *sum == 0u8))
            .collect()
    }

    /// The value at the middle of the interval, and how far any other on it may be from that.
    pub fn enclose(&self, number: &Number) -> Result<(Rational, Rational), Limit> {
        let step = (self.middle.significant_bits()).strict_add(self.radius.significant_bits());
        let longest = bits(number).saturating_add(step.saturating_mul(number.len()));
        (self.context).work(cost::gcd(longest, longest).saturating_mul(number.len()))?;
        let (mut value, mut doubt) = (Rational::default(), Rational::default());
        for coefficient in number.to_coefficients_asc().into_iter().rev() {
            doubt = doubt * ((&self.middle).abs() + &self.radius) + (&value).abs() * &self.radius;
            value = value * &self.middle + coefficient;
        }
        Ok((value, doubt))
    }

    pub fn check_zero(&self, number: Number, place: Place) -> Checked<()> {
        match self.reduced(number)? {
            number if number == 0u8 => Ok(()),
            number => Err(Rejection::NotZero(place, self.enclose(&number)?.0)),
        }
    }

    /// That it is at least 0, or above 0 if `strictly`.
    pub fn check_sign(&self, number: Number, strictly: bool, at: Place) -> Checked<()> {
        match self.enclose(&self.reduced(number)?)? {
            (value, doubt) if value > doubt || (value == doubt && !strictly) => Ok(()),
            (value, _) => Err(Rejection::Sign(at, value)),
        }
    }

    /// The matrix is that at the middle of the interval, plus errors within the doubts. With each row's
    /// doubts moved from the diagonal of the first to that of the second, the second is diagonally dominant.
    pub fn check_psd(&self, matrix: &Symmetric<Number>, place: Place) -> Checked<()> {
        let mut near = matrix.map(|_| Rational::default());
        for (i, j, entry) in matrix.entries() {
            let (value, doubt) = self.enclose(entry)?;
            let length = value.significant_bits();
            self.context.keep(cost::bytes(length))?;
            *near.get_mut(i, j) += value;
            // A power of two above it keeps the sums short.
            let doubt = (doubt != 0).then(|| Rational::from(2) << doubt.floor_log_base_2_abs());
            for row in [Some(i), (i != j).then_some(j)].into_iter().flatten() {
                *near.get_mut(row, row) -= doubt.clone().unwrap_or_default();
            }
        }
        check_psd(&near, self.context).map_err(|cause| match cause {
            PsdError::Limit(limit) => limit.into(),
            _ => Rejection::NotPsd(place, cause),
        })
    }

    /// That the number is this other root.
    pub fn check_root(&self, number: &Number, root: &Root, at: Place) -> Checked<()> {
        Field::new(root, self.context)?;
        let mut value = Number::default();
        for coefficient in root.polynomial.to_coefficients_asc().into_iter().rev() {
            value = self.dot([(&value, number), (&coefficient.into(), &1.into())])?;
        }
        self.check_zero(value, at.clone())?;
        self.check_sign(number - Number::from(root.low.clone()), false, at.clone())?;
        self.check_sign(Number::from(root.high.clone()) - number, false, at)
    }
}
