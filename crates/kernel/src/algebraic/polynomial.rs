//! A problem about polynomials, in real variables or in operators.
//!
//! Operators are bounded and self-adjoint, on any Hilbert space other than 0, and those of different
//! parties commute. An inequality says that its polynomial is self-adjoint and PSD, and the objective is
//! the expectation in any state. The optimum is the infimum or the supremum. An `identity` bounds it on
//! one side, and a `point` on the other.

use super::certificate::Claim;
use super::field::{Field, Number};
use super::identity::Identity;
use super::point::Point;
use super::rejection::{Checked, Place, Rejection, require};
use crate::exact::limits::Limit;
use crate::exact::{Natural, Rational};
use crate::sdp::Side;
use crate::sdp::model::Sense;

/// A product of letters, each an index into the problem's names.
pub type Word = Vec<usize>;
/// Coefficients of one word add up.
pub type Terms<T> = Vec<(Word, T)>;

/// How a constraint's polynomial compares with 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    AtLeast,
    Equal,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub names: Vec<String>,
    /// The party of each operator. Real variables have none.
    pub parties: Option<Vec<usize>>,
    /// In this problem's own polynomials, the letters after the names are the square roots of these.
    pub radicands: Vec<Natural>,
    /// Without one, the question is whether the constraints have a solution, and 0 is minimised.
    pub objective: Option<(Sense, Terms<Rational>)>,
    pub constraints: Vec<(Relation, Terms<Rational>)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Proof {
    pub identity: Option<Identity>,
    pub point: Option<Point>,
}

/// A problem with its coefficients in the field.
pub(super) struct Embedded<'a> {
    pub(super) problem: &'a Problem,
    pub(super) field: &'a Field<'a>,
    pub(super) objective: Terms<Number>,
    pub(super) constraints: Vec<(Relation, Terms<Number>)>,
}

impl Problem {
    /// Sorts a word by party, which only exchanges letters that commute. A variable is its own party.
    pub fn sort(&self, word: &mut Word) {
        let party = |letter| self.parties.as_ref().map_or(letter, |all| all[letter]);
        word.sort_by_key(|&letter| party(letter));
    }
}

/// The terms with the square roots multiplied into their coefficients.
fn embed(
    terms: &Terms<Rational>,
    names: usize,
    roots: &[Number],
    field: &Field,
) -> Checked<Terms<Number>> {
    let term = |(word, value): &(Word, Rational)| {
        Limit::Degree.check(word.len())?;
        let mut value = Number::from(value.clone());
        for index in word.iter().filter_map(|letter| letter.checked_sub(names)) {
            require(index < roots.len(), "word")?;
            value = field.dot([(&value, &roots[index])])?;
        }
        Ok((word.iter().copied().filter(|&a| a < names).collect(), value))
    };
    terms.iter().map(term).collect()
}

impl Proof {
    /// Proves a claim of infeasibility, or else gives the lower and the upper bound that it proves.
    pub(super) fn check(
        &self,
        problem: &Problem,
        roots: &[Number],
        claim: &Claim,
        field: &Field,
    ) -> Checked<[Option<Number>; 2]> {
        let (names, parties) = (problem.names.len(), problem.parties.as_ref());
        require(parties.is_none_or(|all| all.len() == names), "parties")?;
        require(roots.len() == problem.radicands.len(), "constants")?;
        for (k, (root, radicand)) in roots.iter().zip(&problem.radicands).enumerate() {
            let square = field.dot([(root, root)])?;
            field.check_zero(square - Number::from(radicand), Place::Constant(k))?;
            field.check_sign(root.clone(), false, Place::Constant(k))?;
        }
        let nothing = (Sense::Min, Vec::new());
        let (sense, objective) = problem.objective.as_ref().unwrap_or(&nothing);
        let constraints = (problem.constraints.iter())
            .map(|(relation, terms)| Ok((*relation, embed(terms, names, roots, field)?)));
        let embedded = &Embedded {
            problem,
            field,
            objective: embed(objective, names, roots, field)?,
            constraints: constraints.collect::<Checked<_>>()?,
        };
        let (identity, point) = (self.identity.as_ref(), self.point.as_ref());
        let Claim::Bounds(claimed) = claim else {
            require(*claim == Claim::Infeasible(Side::Primal), "claim")?;
            let identity = identity.ok_or(Rejection::NoProof("infeasible"))?;
            identity.check(embedded, &vec![(Word::new(), Number::from(-1))])?;
            return Ok([None, None]);
        };
        let by_identity = usize::from(*sense == Sense::Max);
        let value = point.map(|point| point.check(embedded)).transpose()?;
        let mut proved = [value.clone(), value];
        proved[by_identity] = identity.and(claimed[by_identity].clone());
        if let (Some(identity), Some(bound)) = (identity, &proved[by_identity]) {
            let terms = (embedded.objective.iter().cloned()).chain([(Word::new(), -bound)]);
            let sign = Number::from([1, -1][by_identity]);
            let signed = terms.map(|(word, value)| (word, value * &sign));
            identity.check(embedded, &signed.collect())?;
        }
        Ok(proved)
    }
}
