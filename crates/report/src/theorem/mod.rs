//! A theorem in words, the same from `verify` and from `certify`.

pub mod codes;
pub mod data;
pub mod digits;
pub mod known;
pub mod polynomial;
pub mod sdp;

use std::fmt;

use formats::certificate::sdp::word_for;
use formats::input::excerpt;
use kernel::exact::{Natural, Rational, Round, significant};
use kernel::sdp::names::Name;
use malachite_base::num::arithmetic::traits::{Abs, Ceiling};
use malachite_base::num::conversion::string::options::ToSciOptions;
use malachite_base::num::conversion::traits::ToSci;

use crate::Fields;

const DIGITS: u64 = 10;
/// An exact value is printed as a fraction up to this many characters.
const LONGEST_FRACTION: usize = 60;
const LONGEST_INTEGER: usize = 160;

/// Displays as `proved: …` and indented lines of detail, with no line end after the last.
#[derive(Default)]
pub struct Wording {
    pub statement: String,
    /// The guess that the statement rests on: `if 3 numbers are read as fractions …`.
    pub assuming: Option<String>,
    pub(super) is_assumption_apart: bool,
    pub details: Vec<String>,
    /// The exact figures, for `--json`.
    pub fields: Fields,
}

impl fmt::Display for Wording {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "proved: {}", self.headline())?;
        (self.details.iter()).try_for_each(|detail| write!(f, "\n  {detail}"))
    }
}

impl Wording {
    /// The statement, with its guess.
    pub fn headline(&self) -> String {
        qualified(&self.statement, self.assuming.as_deref())
    }

    /// The field `statement`, and then the exact figures.
    pub fn json_fields(&self) -> Fields {
        let guess = self.assuming.as_deref();
        let statement = qualified(&self.statement, guess.filter(|_| !self.is_assumption_apart));
        let mut fields = Fields::of("statement", statement);
        fields.append(&self.fields);
        fields
    }
}

pub fn qualified(statement: &str, assuming: Option<&str>) -> String {
    assuming.map_or(statement.into(), |guess| format!("{statement}, {guess}"))
}

/// A name from the user's model, short and inert.
fn quoted(name: &Name) -> String {
    format!("`{}`", excerpt(&name.text).replace('`', "'"))
}

/// ``constraint `budget` ``
pub fn name_in_words(name: &Name) -> String {
    format!("{} {}", word_for(name.kind), quoted(name))
}

/// "1 block", "2 blocks".
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// How closely a bound is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precision {
    /// Rounded outward to so many significant digits.
    Digits(u64),
    Exact,
}

impl Default for Precision {
    fn default() -> Self {
        Self::Digits(DIGITS)
    }
}

impl Precision {
    /// Enough that `value`, as printed, compares with `other` as it really does.
    pub(crate) fn to_compare(value: &Rational, other: &Rational) -> Self {
        let gap = (value - other).abs();
        if gap == 0u8 {
            return Self::Exact;
        }
        // Rounding to k digits moves a value by less than 10^(1−k) of itself.
        let ratio = Natural::try_from((value.abs() / gap).ceiling()).unwrap_or_default();
        let digits = u64::try_from(ratio.to_string().len()).unwrap_or(u64::MAX);
        Self::Digits(digits.saturating_add(1).max(DIGITS))
    }

    fn outward(self, value: &Rational, round: Round) -> String {
        match self {
            _ if value.denominator_ref() == &1_u8 && value.to_string().len() <= LONGEST_INTEGER => {
                value.to_string()
            }
            Self::Digits(digits) => significant(value, digits, round),
            Self::Exact if value.length_after_point_in_small_base(10).is_some() => {
                let mut options = ToSciOptions::default();
                options.set_size_complete();
                value.to_sci_with_options(options).to_string()
            }
            Self::Exact => value.to_string(),
        }
    }

    /// `36 <= A(17,8) <= 38`, `optimum >= 17.78`, `optimum = 161/30`.
    pub fn between(
        self,
        lower: Option<&Rational>,
        subject: impl fmt::Display,
        upper: Option<&Rational>,
    ) -> String {
        let down = |value| self.outward(value, Round::Down);
        let up = |value| self.outward(value, Round::Up);
        let is_short =
            |a: &Rational| self == Self::Exact || a.to_string().len() <= LONGEST_FRACTION;
        match (lower, upper) {
            (Some(a), Some(b)) if a == b && is_short(a) => format!("{subject} = {a}"),
            (Some(a), Some(b)) => format!("{} <= {subject} <= {}", down(a), up(b)),
            (Some(a), None) => format!("{subject} >= {}", down(a)),
            (None, Some(b)) => format!("{subject} <= {}", up(b)),
            (None, None) => format!("nothing about {subject}"),
        }
    }
}
