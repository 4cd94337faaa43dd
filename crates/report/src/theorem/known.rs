//! What is proved about the optimum of a problem, of whichever kind, in numbers that can be compared.

use std::fmt;

use kernel::Statement;
use kernel::algebraic::{Claim, Rejection};
use kernel::exact::{Context, Rational, Round};
use kernel::sdp::{Conclusion, Side};

use super::{DIGITS, Precision};
use crate::Fields;
use crate::real::Real;

/// The fractions that stand for one irrational number differ by less than 10⁻²⁰.
const ENCLOSURE_BITS: i64 = 72;
/// An irrational bound is printed exactly up to this many characters.
const LONGEST_EXACT: usize = 400;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Known {
    /// From below, and from above.
    Bounds([Option<Real>; 2]),
    Infeasible(Side),
}

impl From<&Conclusion> for Known {
    fn from(conclusion: &Conclusion) -> Self {
        match conclusion {
            Conclusion::Enclosure { at_least, at_most } => {
                Self::Bounds([at_least, at_most].map(|end| end.clone().map(Real::from)))
            }
            Conclusion::Infeasible(side) => Self::Infeasible(*side),
        }
    }
}

impl Known {
    /// `None` for a statement about codes.
    pub fn of(statement: &Statement, context: &Context) -> Result<Option<Self>, Rejection> {
        Ok(match statement {
            Statement::Sdp(_, conclusion) => Some(conclusion.into()),
            Statement::Algebraic(_, _, Claim::Infeasible(side)) => Some(Self::Infeasible(*side)),
            Statement::Algebraic(_, root, Claim::Bounds([low, high])) => {
                let real = |end: &Option<_>| {
                    end.as_ref()
                        .map(|end| Real::of(end, root, context))
                        .transpose()
                };
                let lower = real(low)?;
                let upper = if low == high {
                    lower.clone()
                } else {
                    real(high)?
                };
                // The words compare the two, and have no budget.
                if let (Some(lower), Some(upper)) = (&lower, &upper) {
                    lower.charged_stand_ins(upper, context)?;
                }
                Some(Self::Bounds([lower, upper]))
            }
            _ => None,
        })
    }

    pub fn bounds(&self) -> [Option<&Real>; 2] {
        match self {
            Self::Bounds(bounds) => bounds.each_ref().map(Option::as_ref),
            Self::Infeasible(_) => [None, None],
        }
    }
}

/// Irrational bounds are moved outward.
pub fn as_fractions(bounds: [Option<&Real>; 2]) -> [Option<Rational>; 2] {
    [0, 1].map(|end| Some(bounds[end]?.enclosure(ENCLOSURE_BITS)[end].clone()))
}

pub(crate) fn add_bounds(fields: &mut Fields, bounds @ [lower, upper]: [Option<&Real>; 2]) {
    let [at_least, at_most] = as_fractions(bounds);
    fields.text("at_least", at_least);
    fields.text("at_most", at_most);
    let optimum = lower.filter(|_| lower == upper);
    fields.add(
        "optimum_root_of",
        optimum.and_then(Real::minimal_polynomial),
    );
    fields.add("exact_at_least", lower.and_then(Real::to_json));
    fields.add("exact_at_most", upper.and_then(Real::to_json));
}

impl Precision {
    /// An irrational number in words, if they are few enough.
    fn exactly(self, value: &Real) -> Option<String> {
        match self {
            _ if value.as_fraction().is_some() => None,
            Self::Digits(digits) => {
                Some(value.exactly(digits)).filter(|text| text.len() <= LONGEST_EXACT)
            }
            Self::Exact => Some(value.exactly(DIGITS)),
        }
    }

    /// A bound, exactly or else rounded outward.
    pub(crate) fn bound(self, value: &Real, round: Round) -> String {
        self.exactly(value).unwrap_or_else(|| match (value, self) {
            (Real::Fraction(value), _) => self.outward(value, round),
            (_, Self::Digits(digits)) => value.rounded(digits, round),
            (_, Self::Exact) => value.exactly(DIGITS),
        })
    }

    /// As [`Self::between`].
    pub fn between_reals(
        self,
        [lower, upper]: [Option<&Real>; 2],
        subject: impl fmt::Display,
    ) -> String {
        let [low, high] = [lower, upper].map(|end| end.and_then(Real::as_fraction));
        if (low.is_some(), high.is_some()) == (lower.is_some(), upper.is_some()) {
            return self.between(low, subject, high);
        }
        let down = lower.map(|value| self.bound(value, Round::Down));
        match (down, upper.map(|value| self.bound(value, Round::Up))) {
            (Some(a), Some(b)) if a == b => format!("{subject} = {a}"),
            (Some(a), Some(b)) => format!("{a} <= {subject} <= {b}"),
            (Some(a), None) => format!("{subject} >= {a}"),
            (None, b) => format!("{subject} <= {}", b.unwrap_or_default()),
        }
    }
}
