//! Polynomials in one variable, within the budgets.

use std::collections::BTreeMap;

use kernel::algebraic::{Number, Root};
use kernel::exact::limits::Limit;
use kernel::exact::{Context, Rational, cost};
use malachite_base::num::arithmetic::traits::{Floor, Height};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::polynomial::{Evaluate, MakeMonic, MulPowerOfX, Polynomial};

pub(super) fn bits(polynomial: &Number) -> u64 {
    let above = polynomial.numerator_ref().height_significant_bits();
    above.strict_add(polynomial.denominator_ref().significant_bits())
}

fn add_multiple(
    sum: &mut Number,
    factor: &Rational,
    other: &Number,
    context: &Context,
) -> Result<(), Limit> {
    let size = cost::total([bits(sum), bits(other), factor.significant_bits()]);
    let products = cost::product(size, size).saturating_mul(sum.len().max(other.len()));
    context.work(products.saturating_add(cost::gcd(size, size)))?;
    *sum += Number::from(factor.clone()) * other;
    Ok(())
}

pub(super) fn value_at(
    polynomial: &Number,
    x: &Rational,
    context: &Context,
) -> Result<Rational, Limit> {
    let size =
        (x.significant_bits().saturating_mul(polynomial.len())).saturating_add(bits(polynomial));
    context.work(cost::gcd(size, size).saturating_mul(2))?;
    Ok(polynomial.evaluate(x))
}

/// The quotient and the remainder.
pub(super) fn divide(
    mut rest: Number,
    divisor: &Number,
    context: &Context,
) -> Result<(Number, Number), Limit> {
    let mut quotient = Number::default();
    while let Some(shift) = rest.len().checked_sub(divisor.len()) {
        let factor = rest.leading_coefficient() / divisor.leading_coefficient();
        add_multiple(
            &mut quotient,
            &factor,
            &Number::one().mul_power_of_x(shift),
            context,
        )?;
        add_multiple(&mut rest, &-factor, &divisor.mul_power_of_x(shift), context)?;
    }
    Ok((quotient, rest))
}

pub(super) fn gcd(a: &Number, b: &Number, context: &Context) -> Result<Number, Limit> {
    let (mut a, mut b) = (a.clone(), b.clone());
    while b != 0u8 {
        let divisor = b.make_monic();
        (b, a) = (divide(a, &divisor, context)?.1, divisor);
    }
    Ok(a)
}

/// The same root in an interval of width at most 2^−bits. Each round at least halves it, and cuts
/// close to where the secant points.
pub fn narrowed(root: &Root, bits: i64, context: &Context) -> Result<Root, Limit> {
    let (mut root, aim) = (root.clone(), Rational::from(1) >> bits);
    while &root.high - &root.low > aim {
        let Root {
            polynomial,
            low,
            high,
        } = &mut root;
        let (first, last) = (
            value_at(polynomial, low, context)?,
            value_at(polynomial, high, context)?,
        );
        let width = &*high - &*low;
        let size = width.floor_log_base_2_abs();
        let grid = (size.strict_add(size / 2))
            .max(bits.strict_neg())
            .min(size)
            .strict_sub(2);
        let near = ((&*low + width * &first / (&first - last)) >> grid).floor();
        let [below, above] =
            [-1, 2].map(|steps| (Rational::from(&near) + Rational::from(steps)) << grid);
        for cut in [below, above, (&*low + &*high) >> 1u8] {
            if *low < cut && cut < *high {
                let is_below = value_at(polynomial, &cut, context)? * &first > 0;
                *(if is_below { &mut *low } else { &mut *high }) = cut;
            }
        }
    }
    Ok(root)
}

/// The span of the first powers of a number, whose coordinates are the coefficients of polynomials.
#[derive(Default)]
pub(super) struct Span {
    /// By their lengths: coordinates, and the polynomial in the number that has them.
    basis: BTreeMap<u64, (Number, Number)>,
    powers: u64,
}

impl Span {
    /// The vector is the first of these plus the value of the second.
    pub(super) fn split(
        &self,
        mut vector: Number,
        context: &Context,
    ) -> Result<(Number, Number), Limit> {
        let mut combination = Number::default();
        while let Some((other, polynomial)) = self.basis.get(&vector.len()) {
            let factor = vector.leading_coefficient() / other.leading_coefficient();
            add_multiple(&mut combination, &factor, polynomial, context)?;
            add_multiple(&mut vector, &-factor, other, context)?;
        }
        Ok((vector, combination))
    }

    /// Takes the next power. If it depends on the others, gives a polynomial that vanishes at the number.
    pub(super) fn add_power(
        &mut self,
        vector: Number,
        context: &Context,
    ) -> Result<Option<Number>, Limit> {
        Limit::FieldDegree.check(self.powers)?;
        let (rest, combination) = self.split(vector, context)?;
        let polynomial = Number::one().mul_power_of_x(self.powers) - combination;
        if rest == 0u8 {
            return Ok(Some(polynomial));
        }
        self.powers = self.powers.strict_add(1);
        self.basis.insert(rest.len(), (rest, polynomial));
        Ok(None)
    }
}
