//! Real algebraic numbers, to compare bounds and figures from different fields and to print them.
//!
//! Each is a root that the kernel's test of a field accepts. Two are equal if the greatest common divisor of
//! their polynomials vanishes where their intervals meet. Otherwise narrow enough intervals part them.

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

pub use self::polynomials::narrowed;
use self::polynomials::{Span, divide, gcd, value_at};
pub use self::surds::field_of_roots;
pub use self::words::polynomial_in;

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
                return Ok(minimal::with_least_degree(root, context)?);
            }
        }
        Err(Rejection::NotIsolated)
    }

    pub fn as_fraction(&self) -> Option<&Rational> {
        match self {
            Self::Fraction(value) => Some(value),
            Self::Root(..) => None,
        }
    }

    /// An interval of width at most 2^−bits. The making of the number was charged, and cost more.
    fn within(&self, bits: i64) -> Root {
        match self {
            Self::Fraction(value) => Root {
                polynomial: Number::x() - Number::from(value.clone()),
                low: value.clone(),
                high: value.clone(),
            },
            Self::Root(root, _) => {
                narrowed(root, bits, &Context::unlimited()).expect("there is no budget")
            }
        }
    }

    /// Fractions below and above it, which agree to so many bits after the point, and after its first.
    pub fn enclosure(&self, bits: i64) -> [Rational; 2] {
        if let Self::Fraction(value) = self {
            return [value.clone(), value.clone()];
        }
        let size = self.stand_ins(&0.into())[0].clone().abs();
        let zeros = if size == 0 {
            0
        } else {
            size.floor_log_base_2_abs().min(0)
        };
        let bits = bits.strict_sub(zeros).strict_add(2);
        let Root { low, high, .. } = self.within(bits);
        [(low << bits).floor(), (high << bits).ceiling()].map(|end| Rational::from(end) >> bits)
    }

    /// Fractions that compare as these two do, and are no further apart.
    pub fn stand_ins(&self, other: &Self) -> [Rational; 2] {
        if let (Self::Fraction(a), Self::Fraction(b)) = (self, other) {
            return [a.clone(), b.clone()];
        }
        let context = &Context::unlimited();
        let common = gcd(
            &self.within(0).polynomial,
            &other.within(0).polynomial,
            context,
        );
        let common = common.expect("there is no budget");
        let decide = |bits| match (self.within(bits), other.within(bits)) {
            (a, b) if a.high < b.low => Some([a.high, b.low]),
            (a, b) if b.high < a.low => Some([a.low, b.high]),
            (a, b) => {
                let ends = [a.low.max(b.low), a.high.min(b.high)];
                let [first, last] = ends
                    .each_ref()
                    .map(|end| value_at(&common, end, context).ok());
                (first? * last? <= 0).then(|| [ends[0].clone(), ends[0].clone()])
            }
        };
        ever_finer()
            .find_map(decide)
            .expect("different numbers part")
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
