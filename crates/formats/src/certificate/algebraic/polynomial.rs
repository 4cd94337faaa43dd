//! Reading a problem about polynomials, and its proof, from a certificate.

use std::collections::HashMap;

use kernel::algebraic::identity::{Factor, Identity, Multiple};
use kernel::algebraic::point::Point;
use kernel::algebraic::polynomial::{Problem, Proof, Relation, Terms, Word};
use kernel::exact::limits::Limit;
use kernel::exact::{Context, Rational, cost, sums_by_key};
use kernel::sdp::model::Sense;
use serde::Deserialize;

use super::FileFields;
use super::numbers::{gram, number, pairs, quoted_number, row};
use crate::certificate::sdp::index_from_one;
use crate::input::json::{Parsed, Raw, Source};
use crate::polynomial::{is_name, write};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ProblemFields<'a> {
    #[serde(borrow, rename = "kind")]
    _kind: Raw<'a>,
    variables: Option<Vec<String>>,
    operators: Option<Vec<Vec<String>>>,
    #[serde(default)]
    radicands: Vec<u32>,
    minimize: Option<Raw<'a>>,
    maximize: Option<Raw<'a>>,
    #[serde(default)]
    constraints: Vec<Raw<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ConstraintFields<'a> {
    #[serde(borrow)]
    nonnegative: Option<Raw<'a>>,
    zero: Option<Raw<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct IdentityFields<'a> {
    #[serde(borrow, default)]
    denominator: Vec<Raw<'a>>,
    #[serde(default)]
    squares: Vec<Raw<'a>>,
    #[serde(default)]
    multiples: Vec<Raw<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SquaresFields<'a> {
    #[serde(borrow)]
    constraint: Option<Raw<'a>>,
    basis: Raw<'a>,
    lower: Raw<'a>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct MultipleFields<'a> {
    #[serde(borrow)]
    constraint: Raw<'a>,
    #[serde(default)]
    adjoint: bool,
    left: Raw<'a>,
    right: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PointFields<'a> {
    #[serde(borrow)]
    values: Option<Raw<'a>>,
    weights: Option<Raw<'a>>,
    matrices: Option<Raw<'a>>,
}

/// The letters that a word may have, by name.
struct Letters(HashMap<String, usize>);

impl Letters {
    /// `x^2*y`, or `1`.
    fn word(&self, source: &Source, place: Raw, text: &str) -> Parsed<Word> {
        let mut word = Word::new();
        for factor in text.split('*').filter(|_| text != "1") {
            let (name, power) = factor.split_once('^').unwrap_or((factor, "1"));
            let found = self.0.get(name).zip(index_from_one(power));
            let (letter, repeats) =
                source.require(place, found, "products of powers of the problem's names")?;
            let length = word.len().saturating_add(repeats).saturating_add(1);
            source.at(place, Limit::Degree.check(length))?;
            word.resize(length, *letter);
        }
        source.keep(place, cost::times(word.capacity(), 8))?;
        Ok(word)
    }
}

pub(super) fn read(source: &Source, file: &FileFields) -> Parsed<(Problem, Proof)> {
    let (problem, mut letters) = problem(source, file.problem)?;
    letters.0.retain(|_, letter| *letter < problem.names.len());
    let proof = Proof {
        identity: source.optional(file.identity, |source, raw| identity(source, raw, &letters))?,
        point: source.optional(file.point, |source, raw| point(source, raw, &problem))?,
    };
    Ok((problem, proof))
}

fn problem(source: &Source, raw: Raw) -> Parsed<(Problem, Letters)> {
    let fields: ProblemFields = source.object(raw)?;
    let (names, parties) = match (fields.variables, fields.operators) {
        (Some(names), None) => (names, None),
        (None, Some(lists)) if lists.iter().all(|list| !list.is_empty()) => {
            let parties = (0..)
                .zip(&lists)
                .flat_map(|(party, list)| vec![party; list.len()]);
            (lists.concat(), Some(parties.collect()))
        }
        _ => return Err(source.expected(raw, "a list of `variables`, or lists of `operators`")),
    };
    let mut problem = Problem {
        names,
        parties,
        radicands: fields.radicands.into_iter().map(Into::into).collect(),
        objective: None,
        constraints: Vec::new(),
    };
    let count = problem.names.len().strict_add(problem.radicands.len());
    let letters = Letters(
        (0..count)
            .map(|a| (write::letter(&problem, a), a))
            .collect(),
    );
    let has_names = !problem.names.is_empty() && problem.names.iter().all(|name| is_name(name));
    if letters.0.len() < count || !has_names {
        return Err(source.expected(raw, "names as a problem's file has them, and none twice"));
    }
    let declared = problem.clone();
    let terms = |raw| {
        let word = |text: &str| letters.word(source, raw, text);
        let terms = pairs(source, raw, word, |text| source.number(raw, text))?;
        source.at(raw, collected(terms, &declared, source.context))
    };
    problem.objective = match (fields.minimize, fields.maximize) {
        (None, None) => None,
        (Some(raw), None) => Some((Sense::Min, terms(raw)?)),
        (None, Some(raw)) => Some((Sense::Max, terms(raw)?)),
        _ => return Err(source.expected(raw, "one objective at most")),
    };
    for raw in fields.constraints {
        let fields: ConstraintFields = source.object(raw)?;
        problem
            .constraints
            .push(match (fields.nonnegative, fields.zero) {
                (Some(raw), None) => (Relation::AtLeast, terms(raw)?),
                (None, Some(raw)) => (Relation::Equal, terms(raw)?),
                _ => return Err(source.expected(raw, "one of `nonnegative` and `zero`")),
            });
    }
    Ok((problem, letters))
}

/// Each word once, sorted as those of a problem's file are, so that equal polynomials compare equal.
fn collected(
    terms: Terms<Rational>,
    problem: &Problem,
    context: &Context,
) -> Result<Terms<Rational>, Limit> {
    let parted = |(word, value): (Word, Rational)| {
        context.work(cost::times(word.len(), 100))?;
        let (mut letters, mut roots): (Word, Word) =
            word.into_iter().partition(|&a| a < problem.names.len());
        problem.sort(&mut letters);
        roots.sort_unstable();
        Ok(((letters, roots), value))
    };
    let terms = terms.into_iter().map(parted);
    let (terms, one) = (terms.collect::<Result<Vec<_>, Limit>>()?, Rational::from(1));
    let sums = sums_by_key(terms.iter().map(|(key, value)| (key, value, &one)), context)?;
    let joined =
        |((letters, roots), sum): (&(Word, Word), _)| ([&letters[..], roots].concat(), sum);
    Ok(sums.into_iter().map(joined).collect())
}

fn identity(source: &Source, raw: Raw, letters: &Letters) -> Parsed<Identity> {
    let fields: IdentityFields = source.object(raw)?;
    let constraint = |raw: Raw| {
        source.require(
            raw,
            index_from_one(raw.get()),
            "a constraint counted from 1",
        )
    };
    let squares = |raw: Raw, plain: Factor| {
        let fields: SquaresFields = source.object(raw)?;
        let factor = match fields.constraint {
            None => plain,
            Some(raw) if plain == Factor::One => Factor::Constraint(constraint(raw)?),
            Some(raw) => return Err(source.expected(raw, "no constraint in the denominator")),
        };
        let word = |raw: Raw, text: &str| letters.word(source, raw, text);
        Ok((factor, gram(source, fields.basis, fields.lower, word)?))
    };
    let multiple = |source: &Source, raw: Raw| {
        let fields: MultipleFields = source.object(raw)?;
        let word = |text: &str| letters.word(source, raw, text);
        Ok(Multiple {
            left: pairs(source, fields.left, word, |text| number(source, raw, text))?,
            constraint: constraint(fields.constraint)?,
            is_adjoint: fields.adjoint,
            right: word(fields.right.as_deref().unwrap_or("1"))?,
        })
    };
    let mut all = source.each(&fields.squares, |_, raw| squares(raw, Factor::One))?;
    all.extend(source.each(&fields.denominator, |_, raw| {
        squares(raw, Factor::Objective)
    })?);
    Ok(Identity {
        squares: all,
        multiples: source.each(&fields.multiples, multiple)?,
    })
}

fn point(source: &Source, raw: Raw, problem: &Problem) -> Parsed<Point> {
    let fields: PointFields = source.object(raw)?;
    match (
        &problem.parties,
        fields.values,
        fields.weights,
        fields.matrices,
    ) {
        (None, Some(values), None, None) => Ok(Point {
            weights: vec![1.into()],
            values: source.list(values, |source, raw| {
                Ok(vec![vec![quoted_number(source, raw)?]])
            })?,
        }),
        (Some(_), None, Some(weights), Some(matrices)) => Ok(Point {
            weights: source.list(weights, quoted_number)?,
            values: source.list(matrices, |source, raw| source.list(raw, row))?,
        }),
        _ => Err(source.expected(
            raw,
            "`values` of variables, or `weights` and `matrices` of operators",
        )),
    }
}
