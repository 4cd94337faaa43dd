//! A problem together with the way its owner sees it.

use super::names::Names;
use super::problem::{Problem, Side};
use super::radii::Radii;
use crate::algebraic::Root;
use crate::exact::Rational;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    pub problem: Problem,
    /// Absent if the problem was written in SDPA's form, where both sides have equal standing.
    pub view: Option<View>,
    /// With these, a theorem is about every problem within them.
    pub radii: Option<Radii>,
    /// These are added to the problem. Only a certificate with a field can be about such a model.
    pub irrational: Vec<Irrational>,
    /// The rest is no part of what makes two problems the same, and no verdict depends on it.
    pub names: Names,
    pub recovered: Recovered,
    /// Whether tools write the dual of their user's model in this problem's format.
    pub may_be_dual: bool,
}

/// A part of a model's data: the constant times each of the numbers, and times the offset.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Irrational {
    pub constant: Root,
    pub numbers: Problem,
    pub offset: Rational,
}

/// How many numbers were read as other than they were written, with no radius to cover that.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Recovered {
    pub fractions: usize,
    pub zeros: usize,
    /// Mirrored entries that differ by a rounding, of which the upper one was taken.
    pub mirrored: usize,
    /// No number moved further. Certificates of version 0.2 do not say.
    pub moved: Option<Rational>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    Min,
    Max,
}

/// The user's problem is one side of SDPA's pair, with an offset and perhaps the opposite sign.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct View {
    pub side: Side,
    pub sense: Sense,
    pub offset: Rational,
}

impl View {
    /// SDPA's primal minimises and its dual maximises; the other sense needs the other sign.
    pub fn negates(&self) -> bool {
        matches!(
            (self.side, self.sense),
            (Side::Primal, Sense::Max) | (Side::Dual, Sense::Min)
        )
    }
}

impl From<Problem> for Model {
    fn from(problem: Problem) -> Self {
        Self {
            problem,
            view: None,
            radii: None,
            irrational: Vec::new(),
            names: Names::default(),
            recovered: Recovered::default(),
            may_be_dual: false,
        }
    }
}

impl Model {
    /// The user's objective, where SDPA's has the given value.
    pub fn value(&self, value: &Rational) -> Rational {
        match &self.view {
            None => value.clone(),
            Some(view) if view.negates() => &view.offset - value,
            Some(view) => &view.offset + value,
        }
    }

    /// Turns a lower and an upper bound in SDPA's form into the user's.
    pub fn bounds(
        &self,
        lower: Option<Rational>,
        upper: Option<Rational>,
    ) -> [Option<Rational>; 2] {
        let mut bounds = [lower, upper].map(|bound| bound.map(|value| self.value(&value)));
        if self.negates() {
            bounds.reverse();
        }
        bounds
    }

    /// Whether a lower bound in SDPA's form is an upper bound for the user.
    pub fn negates(&self) -> bool {
        self.view.as_ref().is_some_and(View::negates)
    }

    /// Whether reading its numbers as meant made any difference.
    pub fn is_meant(&self) -> bool {
        self.radii.is_some() || self.recovered != Recovered::default()
    }
}
