//! A polynomial q is at least 0 wherever the constraints hold, by an identity that is multiplied out:
//!
//! (1 + s)·q = Σ Zₐᵦ·fₐ\*·g·fᵦ + Σ u·h·v.
//!
//! Each Z is PSD, and each g is 1 or an inequality's polynomial, so the first sum is PSD. Each h is an
//! equation's polynomial or its adjoint, so the second is 0. The adjoint \* reverses every word. For real
//! variables, s is a sum of squares, so the factor is positive. For operators it is 0. With q = −1, the
//! identity shows that the constraints never hold.

use std::collections::BTreeMap;

use super::field::Number;
use super::gram::Gram;
use super::polynomial::{Embedded, Relation, Terms, Word};
use super::rejection::{Checked, Place, Rejection, require};
use crate::exact::cost;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Identity {
    pub squares: Vec<(Factor, Gram<Word>)>,
    pub multiples: Vec<Multiple>,
}

/// What a sum of squares multiplies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Factor {
    /// It is a part of s.
    Objective,
    One,
    Constraint(usize),
}

/// u·h·v
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Multiple {
    pub left: Terms<Number>,
    pub constraint: usize,
    pub is_adjoint: bool,
    pub right: Word,
}

impl Identity {
    pub(super) fn check(&self, problem: &Embedded, q: &Terms<Number>) -> Checked<()> {
        let (field, empty, one) = (problem.field, &Word::new(), Number::from(1));
        let minus_q = Vec::from_iter(q.iter().map(|(word, value)| (word.clone(), -value)));
        let unit = vec![(Word::new(), one.clone())];
        let constraint = |index: usize, wanted| match problem.constraints.get(index) {
            Some((relation, terms)) if *relation == wanted => Ok(terms),
            _ => Err(Rejection::Malformed("constraint")),
        };
        let matrices = field.context.each(&self.squares, |index, (_, gram)| {
            gram.entries(field, Place::Squares(index))
        })?;

        // The right side less the left.
        let mut rest = BTreeMap::<_, Number>::new();
        let mut add = |scale: &Number, u: &Word, middle: &Terms<Number>, v: &Word| {
            for (word, value) in middle {
                let mut word = [&u[..], word, v].concat();
                field.context.work(cost::times(word.len(), 100))?;
                let letters = problem.problem.names.len();
                require(word.iter().all(|&letter| letter < letters), "word")?;
                problem.problem.sort(&mut word);
                let bytes = cost::times(word.len(), 8).saturating_add(150);
                let sum = rest.entry(word).or_default();
                field.context.keep(if *sum == 0u8 { bytes } else { 0 })?;
                field.add_product(sum, scale, value)?;
            }
            Checked::Ok(())
        };
        add(&one, empty, &minus_q, empty)?;
        for ((factor, _), entries) in self.squares.iter().zip(matrices) {
            let g = match *factor {
                Factor::Objective if problem.problem.parties.is_none() => &minus_q,
                Factor::Objective => return Err(Rejection::Malformed("denominator")),
                Factor::One => &unit,
                Factor::Constraint(index) => constraint(index, Relation::AtLeast)?,
            };
            for ((u, v), entry) in entries {
                add(&entry, &u.iter().rev().copied().collect(), g, v)?;
            }
        }
        for multiple in &self.multiples {
            let mut h = constraint(multiple.constraint, Relation::Equal)?.clone();
            if multiple.is_adjoint {
                h.iter_mut().for_each(|(word, _)| word.reverse());
            }
            require(!multiple.left.is_empty(), "multiple")?;
            for (u, scale) in &multiple.left {
                add(scale, u, &h, &multiple.right)?;
            }
        }
        (rest.into_iter())
            .try_for_each(|(word, sum)| field.check_zero(sum, Place::Coefficient(word)))
    }
}
