//! A problem's polynomials, with coefficients in a field, and their arithmetic.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::rc::Rc;

use kernel::algebraic::Number;
use kernel::algebraic::polynomial::{Problem, Relation, Terms, Word};
use kernel::exact::Rational;
use kernel::sdp::model::Sense;

use crate::algebraic::Field;

/// A word that is sorted by party. A longer one is greater.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Monomial(pub(super) Word);

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.0.len(), &self.0).cmp(&(other.0.len(), &other.0))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A polynomial, with no zero coefficient.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Sum(pub(super) BTreeMap<Monomial, Number>);

impl Sum {
    pub(super) fn word(word: Word) -> Self {
        Self([(Monomial(word), 1.into())].into())
    }

    pub(super) fn one() -> Self {
        Self::word(Word::new())
    }

    pub(super) fn add(&mut self, monomial: Monomial, value: Number) {
        match self.0.entry(monomial) {
            _ if value == 0 => {}
            Entry::Vacant(place) => drop(place.insert(value)),
            Entry::Occupied(mut place) => {
                *place.get_mut() += value;
                if *place.get() == 0 {
                    place.remove();
                }
            }
        }
    }

    pub(super) fn add_multiple(&mut self, factor: &Number, other: &Self, field: &Field) {
        for (monomial, value) in &other.0 {
            self.add(monomial.clone(), field.times(factor, value));
        }
    }

    pub(super) fn degree(&self) -> usize {
        self.0.last_key_value().map_or(0, |(last, _)| last.0.len())
    }

    /// Ascending.
    pub(super) fn letters(&self) -> Vec<usize> {
        let mut letters = Vec::from_iter(self.0.keys().flat_map(|own| own.0.iter().copied()));
        letters.sort_unstable();
        letters.dedup();
        letters
    }

    pub(super) fn terms(self) -> Terms<Number> {
        self.0
            .into_iter()
            .map(|(own, value)| (own.0, value))
            .collect()
    }
}

#[derive(Clone)]
pub(super) struct Algebra<'a> {
    pub(super) problem: &'a Problem,
    pub(super) field: Rc<Field>,
    /// The problem's square roots.
    pub(super) roots: Vec<Number>,
    /// What is minimised: for a maximum, the negative of the objective.
    pub(super) objective: Sum,
    pub(super) constraints: Vec<(Relation, Sum)>,
}

pub(super) fn reversed(word: &[usize]) -> Word {
    word.iter().rev().copied().collect()
}

impl<'a> Algebra<'a> {
    pub(super) fn new(problem: &'a Problem, field: Rc<Field>, roots: Vec<Number>) -> Self {
        let embed = |terms: &Terms<Rational>, sign: i8| {
            let mut sum = Sum::default();
            for (word, value) in terms {
                let (mut letters, constants): (Word, Word) =
                    word.iter().partition(|&&a| a < problem.names.len());
                let times_root =
                    |value, a: usize| field.times(&value, &roots[a - problem.names.len()]);
                let value = Number::from(value * Rational::from(sign));
                problem.sort(&mut letters);
                sum.add(
                    Monomial(letters),
                    constants.into_iter().fold(value, times_root),
                );
            }
            sum
        };
        let objective = problem
            .objective
            .as_ref()
            .map(|(sense, terms)| embed(terms, if *sense == Sense::Max { -1 } else { 1 }));
        Self {
            objective: objective.unwrap_or_default(),
            constraints: problem
                .constraints
                .iter()
                .map(|(relation, terms)| (*relation, embed(terms, 1)))
                .collect(),
            problem,
            field,
            roots,
        }
    }

    /// The same in a field where this one's α is the given number.
    pub(super) fn extended(&self, field: Rc<Field>, alpha: &Number) -> Self {
        let roots = self
            .roots
            .iter()
            .map(|root| field.evaluate(root, alpha))
            .collect();
        Self::new(self.problem, field, roots)
    }

    pub(super) fn commutes(&self) -> bool {
        self.problem.parties.is_none()
    }

    pub(super) fn maximises(&self) -> bool {
        matches!(self.problem.objective, Some((Sense::Max, _)))
    }

    pub(super) fn letters(&self) -> usize {
        self.problem.names.len()
    }

    pub(super) fn party(&self, letter: usize) -> usize {
        self.problem
            .parties
            .as_ref()
            .map_or(letter, |all| all[letter])
    }

    pub(super) fn degree(&self) -> usize {
        let constraints = self.constraints.iter().map(|(_, own)| own.degree());
        constraints.fold(self.objective.degree(), usize::max)
    }

    /// Each with its index among all constraints.
    pub(super) fn with_relation(&self, wanted: Relation) -> impl Iterator<Item = (usize, &Sum)> {
        let all = self.constraints.iter().enumerate();
        all.filter(move |(_, own)| own.0 == wanted)
            .map(|(index, own)| (index, &own.1))
    }

    pub(super) fn monomial(&self, mut word: Word) -> Monomial {
        self.problem.sort(&mut word);
        Monomial(word)
    }

    /// u·middle·v
    pub(super) fn between(&self, u: &[usize], middle: &Sum, v: &[usize]) -> Sum {
        let terms = middle
            .0
            .iter()
            .map(|(own, value)| (self.monomial([u, &own.0, v].concat()), value.clone()));
        Sum(terms.collect())
    }

    pub(super) fn adjoint(&self, sum: &Sum) -> Sum {
        Sum(sum
            .0
            .iter()
            .map(|(own, value)| (self.monomial(reversed(&own.0)), value.clone()))
            .collect())
    }

    pub(super) fn product(&self, left: &Sum, right: &Sum) -> Sum {
        let mut product = Sum::default();
        for (u, value) in &left.0 {
            product.add_multiple(value, &self.between(&u.0, right, &[]), &self.field);
        }
        product
    }

    /// The sorted words in these ascending letters up to a degree, shortest first, unless there are more than `most`.
    /// A word that is not wanted is not continued.
    pub(super) fn words(
        &self,
        letters: &[usize],
        degree: usize,
        most: usize,
        is_wanted: impl Fn(&Word) -> bool,
    ) -> Option<Vec<Word>> {
        let (mut words, mut next) = (vec![Word::new()], 0);
        while let Some(word) = words.get(next).filter(|word| word.len() < degree).cloned() {
            let may_follow = |&&a: &&usize| {
                word.last()
                    .is_none_or(|&last| self.party(last) <= self.party(a))
            };
            let longer = letters
                .iter()
                .filter(may_follow)
                .map(|&a| [&word[..], &[a]].concat());
            words.extend(longer.filter(&is_wanted));
            next += 1;
            if words.len() > most {
                return None;
            }
        }
        Some(words)
    }
}
