//! Why a proof with algebraic numbers is not accepted. Indices count from 0.

use super::polynomial::Word;
use crate::exact::limits::Limit;
use crate::exact::{PsdError, Rational};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Place {
    /// `at_least`, `at_most`, or the objective of a ray.
    Claim(&'static str),
    Constant(usize),
    Constraint(usize),
    Dual(usize),
    Slack(usize),
    Squares(usize),
    Coefficient(Word),
    Weight(usize),
    Letter(usize),
    Commutator(usize, usize),
    Objective,
}

/// An amount is the value at the middle of the field's interval.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rejection {
    Malformed(&'static str),
    NoSignChange,
    NotIsolated,
    NotZero(Place, Rational),
    Sign(Place, Rational),
    NotPsd(Place, PsdError),
    NotSelfAdjoint(Place),
    NoProof(&'static str),
    Limit(Limit),
}

pub type Checked<T> = Result<T, Rejection>;

impl From<Limit> for Rejection {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

pub(super) fn require(holds: bool, part: &'static str) -> Checked<()> {
    holds.then_some(()).ok_or(Rejection::Malformed(part))
}
