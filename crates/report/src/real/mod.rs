//! Real algebraic numbers, to compare bounds and figures from different fields and to print them.
//!
//! Each is a root that the kernel's test of a field accepts. Two are equal if the greatest common divisor of
//! their polynomials vanishes where their intervals meet. Otherwise narrow enough intervals part them.

mod lattice;
mod minimal;
mod polynomials;
mod surds;
#[cfg(test)]
mod tests;
mod words;

use std::cmp::Ordering;
use std::sync::Arc;

use kernel::algebraic::{Field, Number, Rejection, Root};
use kernel::exact::limits::Limit;
use kernel::exact::{Context, Rational};
use malachite_base::num::arithmetic::traits::{Abs, Ceiling, Floor};
use malachite_base::polynomial::{Derivative, Polynomial};

pub use self::lattice::reduced;
pub use self::polynomials::narrowed;
use self::polynomials::{Span, divide, gcd, value_at};
pub use self::surds::field_of_roots;
pub use self::words::polynomial_in;

/// The bits to which a root is known from the start, after the point and after its first.
const SETTLED_BITS: i64 = 80;

#[derive(Clone, Debug)]
pub enum Real {
    Fraction(Rational),
    /// With whether its polynomial is known to be irreducible.
    Root(Arc<Root>, bool),
}

impl<T: Into<Rational>> From<T> for Real {
    fn from(value: T) -> Self {
        Self::Fraction(value.into())
    }
}

/// Bits of accuracy, without end.
fn ever_finer() -> impl Iterator<Item = i64> {
    (6..62).map(|power| 1 << power)
}

/// The root of this polynomial between two fractions, moved outward to so many bits, if it is the only one.
fn isolated(
    polynomial: &Number,
    [low, high]: [Rational; 2],
    bits: i64,
    context: &Context,
) -> Result<Option<Root>, Limit> {
    let root = Root {
        polynomial: polynomial.clone(),
        low: Rational::from((low << bits).floor()) >> bits,
        high: Rational::from((high << bits).ceiling()) >> bits,
    };
    match Field::new(&root, context) {
        Ok(_) => Ok(Some(root)),
        Err(Rejection::Limit(limit)) => Err(limit),
        Err(_) => Ok(None),
    }
}

impl Real {
    /// The value of a number of the field of `root`.
    pub fn of(number: &Number, root: &Root, context: &Context) -> Result<Self, Rejection> {
        let field = Field::new(root, context)?;
        let number = field.reduced(number.clone())?;
        if number.len() <= 1 {
            return Ok(number.coefficient(0).into());
        }
        let (mut span, mut power) = (Span::default(), Number::from(1));
        let vanishing = loop {
            if let Some(relation) = span.add_power(power.clone(), context)? {
                break relation;
            }
            power = field.dot([(&power, &number)])?;
        };
        let repeated = gcd(&vanishing, &(&vanishing).derivative(), context)?;
        let (simple, _) = divide(vanishing, &repeated, context)?;
        for bits in ever_finer() {
            let (value, doubt) =
                Field::new(&narrowed(root, bits, context)?, context)?.enclose(&number)?;
            if let Some(root) = isolated(&simple, [&value - &doubt, value + doubt], bits, context)?
            {
                return Ok(minimal::with_least_degree(root, context)?.settled(context)?);
            }
        }
        Err(Rejection::NotIsolated)
    }

    /// With an interval that is fine enough for its words, which have no budget. A root whose
    /// polynomial is not known to be minimal may turn out to be 0.
    fn settled(self, context: &Context) -> Result<Self, Limit> {
        let Self::Root(root, is_minimal) = &self else {
            return Ok(self);
        };
        let size = self.charged_stand_ins(&0.into(), context)?[0].clone().abs();
        if size == 0 {
            return Ok(0.into());
        }
        let bits = SETTLED_BITS.strict_sub(size.floor_log_base_2_abs().min(0));
        Ok(Self::Root(
            narrowed(root, bits, context)?.into(),
            *is_minimal,
        ))
    }

    pub fn as_fraction(&self) -> Option<&Rational> {
        match self {
            Self::Fraction(value) => Some(value),
            Self::Root(..) => None,
        }
    }

    fn as_root(&self) -> Root {
        match self {
            Self::Fraction(value) => Root {
                polynomial: Number::x() - Number::from(value.clone()),
                low: value.clone(),
                high: value.clone(),
            },
            Self::Root(root, _) => Root::clone(root),
        }
    }

    /// Fractions below and above it, which agree to so many bits after the point, and after its first.
    pub fn enclosure(&self, bits: i64) -> [Rational; 2] {
        let root = match self {
            Self::Fraction(value) => return [value.clone(), value.clone()],
            Self::Root(root, _) => root,
        };
        // The interval is settled, so it is well away from 0.
        let zeros = root.low.floor_log_base_2_abs().min(0);
        let bits = bits.strict_sub(zeros).strict_add(2);
        let fine = narrowed(root, bits, &Context::unlimited());
        let Root { low, high, .. } = fine.expect("there is no budget");
        [(low << bits).floor(), (high << bits).ceiling()].map(|end| Rational::from(end) >> bits)
    }

    /// Fractions that compare as these two do, and are no further apart.
    pub fn stand_ins(&self, other: &Self) -> [Rational; 2] {
        let found = self.charged_stand_ins(other, &Context::unlimited());
        found.expect("there is no budget")
    }

    pub(crate) fn charged_stand_ins(
        &self,
        other: &Self,
        context: &Context,
    ) -> Result<[Rational; 2], Limit> {
        if let (Self::Fraction(a), Self::Fraction(b)) = (self, other) {
            return Ok([a.clone(), b.clone()]);
        }
        let (mut a, mut b, mut common) = (self.as_root(), other.as_root(), None);
        for bits in ever_finer() {
            (a, b) = (narrowed(&a, bits, context)?, narrowed(&b, bits, context)?);
            if a.high < b.low {
                return Ok([a.high, b.low]);
            } else if b.high < a.low {
                return Ok([a.low, b.high]);
            }
            let common = match &common {
                Some(common) => common,
                None => &*common.insert(gcd(&a.polynomial, &b.polynomial, context)?),
            };
            let (low, high) = ((&a.low).max(&b.low), (&a.high).min(&b.high));
            if value_at(common, low, context)? * value_at(common, high, context)? <= 0 {
                return Ok([low.clone(), low.clone()]);
            }
        }
        unreachable!("different numbers part")
    }
}

impl Ord for Real {
    fn cmp(&self, other: &Self) -> Ordering {
        let [ours, theirs] = self.stand_ins(other);
        ours.cmp(&theirs)
    }
}

impl PartialOrd for Real {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Real {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Real {}
