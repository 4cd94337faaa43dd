//! The limits on input: the two [budgets](super::budget), and a few fixed ones, well above real use.
//!
//! Input past one is neither proved nor rejected: it is refused, and the refusal names the limit.
//! docs/spec/limits.md lists them, and says what input within them can cost.

use std::fmt;

/// The longest binary word, which is one machine word.
pub const MAX_LENGTH: usize = 64;

/// A limit. As an error, it is the one that the input went past.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Limit {
    /// With the budget, in steps.
    Work(u64),
    /// With the budget, in bytes.
    Memory(u64),
    Nesting,
    Digits,
    DecimalExponent,
    BinaryExponent,
    ExponentSum,
    Constraints,
    Blocks,
    Positions,
    Length,
    Degree,
    FieldDegree,
}

impl Limit {
    const fn stated(self) -> (&'static str, usize) {
        match self {
            Self::Work(_) => ("work", usize::MAX),
            Self::Memory(_) => ("memory", usize::MAX),
            Self::Nesting => ("nesting depth", 32),
            Self::Digits => ("digits in a number", 100_000),
            Self::DecimalExponent => ("a decimal exponent", 10_000),
            Self::BinaryExponent => ("a binary exponent", 1 << 15),
            Self::ExponentSum => ("the sum of a file's decimal exponents", 1 << 29),
            Self::Constraints => ("constraints or variables of an SDP", 1_000_000),
            Self::Blocks => ("blocks of an SDP", 1_000_000),
            Self::Positions => ("block sizes, in entries of the triangles", 1 << 25),
            Self::Length => ("the length n", MAX_LENGTH),
            Self::Degree => ("the degree of a polynomial", 256),
            Self::FieldDegree => ("the degree of an algebraic number", 32),
        }
    }

    pub const fn name(self) -> &'static str {
        self.stated().0
    }

    /// The largest amount that is allowed.
    pub const fn most(self) -> usize {
        self.stated().1
    }

    pub fn check(self, amount: impl TryInto<usize>) -> Result<(), Self> {
        match amount.try_into() {
            Ok(amount) if amount <= self.most() => Ok(()),
            _ => Err(self),
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "past the limit on {}, ", self.name())?;
        match *self {
            Self::Work(steps) => write!(f, "{} steps; --max-work raises it", short(steps)),
            Self::Memory(bytes) => {
                write!(f, "{} bytes; --max-memory raises it", short(bytes))
            }
            _ => write!(f, "{}", self.most()),
        }
    }
}

/// The letters after an amount, and the powers of two that they stand for.
pub const UNITS: [(char, u32); 4] = [('T', 40), ('G', 30), ('M', 20), ('K', 10)];

/// An amount as the flags take it, rounded down: `8G`, `1536M`.
fn short(amount: u64) -> String {
    let unit = UNITS.into_iter().find(|&(_, shift)| amount >> shift >= 8);
    unit.map_or(amount.to_string(), |(unit, shift)| {
        format!("{}{unit}", amount >> shift)
    })
}
