//! What a theorem can say, and how one statement follows from another.
//!
//! Finding a useful chain of inferences is a search, and is left to the caller.

use std::sync::Arc;

use malachite_base::num::arithmetic::traits::{Ceiling, Floor};

use crate::algebraic::{Claim, Root, Subject};
use crate::codes::{Cell, Facts, Level};
use crate::exact::{Integer, Rational};
use crate::rules::{LONGEST, Link, links_from, trivial};
use crate::sdp::{Conclusion, Model};

/// Which way a bound goes. Both include equality.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Lower,
    Upper,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement {
    /// All that a certificate shows about a cell.
    Code(Arc<Facts>),
    /// What a certificate shows about this problem, or about every problem within its radii.
    Sdp(Arc<Model>, Conclusion),
    /// The claim, whose numbers are polynomials in the root, is true of the subject.
    Algebraic(Subject, Root, Claim),
    /// A bound on the size of the cell's largest code.
    Size(Cell, End, Integer),
    /// A bound on the optimum of the level's program for the cell.
    Program(Level, Cell, End, Rational),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inference {
    /// From a certificate's facts to one end of its claim.
    Size(End),
    /// From a certificate's facts to a bound on a program of the same reduced cell.
    Program(Level, Cell, End),
    /// From a bound on the size at one end of a link to one at its other end.
    Link(Link),
    /// From a lower bound on a size: a code is a feasible point of every program, and its size the objective.
    CodesAreFeasible(Level),
}

impl Statement {
    pub fn evident(cell: Cell, end: End) -> Option<Self> {
        trivial(cell).map(|(_, value)| Self::Size(cell, end, value.into()))
    }

    /// A statement that is true if this one is, unless the inference does not apply.
    pub fn infer(&self, inference: Inference) -> Option<Self> {
        match (self, inference) {
            (Self::Code(facts), Inference::Size(end)) => {
                let value = match end {
                    End::Lower => facts.claim.at_least.as_ref(),
                    End::Upper => facts.claim.at_most.as_ref(),
                };
                Some(Self::Size(facts.cell, end, value?.into()))
            }
            (Self::Code(facts), Inference::Program(level, cell, end)) => {
                let is_same =
                    cell.n <= LONGEST && cell.exists() && cell.reduced() == facts.cell.reduced();
                let value = program_bound(facts, level, end).filter(|_| is_same)?;
                Some(Self::Program(level, cell, end, value.clone()))
            }
            (Self::Size(cell, end, value), Inference::Link(link)) => {
                let (start, next) = link.travelled_by(*end);
                let applies = start == *cell && links_from(link.from).any(|known| known == link);
                applies.then(|| Self::Size(next, *end, link.carry(*end, value)))
            }
            (Self::Size(cell, End::Lower, value), Inference::CodesAreFeasible(level)) => {
                Some(Self::Program(level, *cell, End::Lower, value.into()))
            }
            _ => None,
        }
    }
}

/// A dual bounds a level's optimum only if the level has all its blocks, and a primal point only if its
/// own program has all of the level's.
fn program_bound(facts: &Facts, level: Level, end: End) -> Option<&Rational> {
    match (end, &facts.primal, &facts.upper) {
        (End::Lower, Some(primal), _) if primal.level.includes(level.into()) => Some(&primal.value),
        (End::Upper, _, Some(dual)) if dual.levels.contains(&level) => Some(&dual.bound),
        _ => None,
    }
}

impl Link {
    /// The cell that a bound leaves, and the one that it reaches.
    pub fn travelled_by(self, end: End) -> (Cell, Cell) {
        match end {
            End::Upper => (self.from, self.to),
            End::Lower => (self.to, self.from),
        }
    }

    /// What the bound then is. Sizes are integers.
    pub fn carry(self, end: End, value: &Integer) -> Integer {
        match end {
            End::Upper => (Rational::from(value) * self.factor()).floor(),
            End::Lower => (Rational::from(value) / self.factor()).ceiling(),
        }
    }
}
