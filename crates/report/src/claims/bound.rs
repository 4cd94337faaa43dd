//! A proved bound, with the chain of reasons behind it.

use kernel::codes::{Cell, Level};
use kernel::rules::{Rule, Trivial};
use kernel::{End, Statement};

use crate::real::Real;
use crate::theorem::Precision;

/// The most steps that a chain shows. The last of them sums up all the rest.
const LONGEST_CHAIN: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// The size of the largest code.
    Size(Cell),
    /// The optimum of a program that bounds that size.
    Program(Level, Cell),
    /// The optimum of a general problem.
    Optimum,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Reason {
    /// The file that proves it.
    Certificate(String),
    Trivial(Trivial),
    Rule(Rule),
    /// A code is a feasible point of every program, with its size as the objective.
    CodesAreFeasible,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Step {
    pub(super) subject: Subject,
    pub(super) value: Real,
    /// Each with how often it is applied.
    pub(super) reasons: Vec<(Reason, usize)>,
}

/// One end of an interval. Each step is a bound in the same direction that follows from the last.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bound {
    pub value: Real,
    pub(super) end: End,
    pub(super) steps: Vec<Step>,
    /// Enough to show on which side of a claimed figure it lies.
    pub(super) precision: Precision,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Enclosure {
    pub lower: Option<Bound>,
    pub upper: Option<Bound>,
}

impl Bound {
    pub(super) fn new(end: End, subject: Subject, value: Real, reason: Reason) -> Self {
        let reasons = vec![(reason, 1)];
        Self {
            steps: vec![Step {
                subject,
                value: value.clone(),
                reasons,
            }],
            value,
            end,
            precision: Precision::default(),
        }
    }

    /// The bound that a statement is, if it is one.
    pub(super) fn of(statement: &Statement, reason: Reason) -> Option<Self> {
        let (end, subject, value) = parts(statement)?;
        Some(Self::new(end, subject, value, reason))
    }

    pub(super) fn then(mut self, statement: &Statement, reason: Reason) -> Option<Self> {
        let (_, subject, value) = parts(statement)?;
        let is_full = self.steps.len() >= LONGEST_CHAIN;
        let last = self.steps.pop_if(|_| is_full);
        let mut reasons = last.map_or_else(Vec::new, |last| last.reasons);
        match reasons.iter_mut().find(|(earlier, _)| *earlier == reason) {
            Some((_, times)) => *times = times.strict_add(1),
            None => reasons.push((reason, 1)),
        }
        self.value.clone_from(&value);
        self.steps.push(Step {
            subject,
            value,
            reasons,
        });
        Some(self)
    }
}

fn parts(statement: &Statement) -> Option<(End, Subject, Real)> {
    match statement {
        Statement::Size(cell, end, value) => Some((*end, Subject::Size(*cell), value.into())),
        Statement::Program(level, cell, end, value) => {
            Some((*end, Subject::Program(*level, *cell), value.clone().into()))
        }
        Statement::Code(_) | Statement::Sdp(..) | Statement::Algebraic(..) => None,
    }
}

impl Enclosure {
    /// Keeps the stronger bound, and of two equal ones the shorter chain.
    pub(super) fn offer(&mut self, new: Bound) {
        let (kept, stronger) = match new.end {
            End::Lower => (&mut self.lower, std::cmp::Ordering::Greater),
            End::Upper => (&mut self.upper, std::cmp::Ordering::Less),
        };
        let is_better = |old: &Bound| {
            new.value.cmp(&old.value) == stronger
                || new.value == old.value && new.steps.len() < old.steps.len()
        };
        if kept.as_ref().is_none_or(is_better) {
            *kept = Some(new);
        }
    }
}
