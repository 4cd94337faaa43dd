//! From the text to the problem that the kernel takes.

use std::collections::{BTreeSet, HashSet};

use itertools::Itertools;
use kernel::algebraic::polynomial::{Problem, Relation};
use kernel::exact::{Context, cost};

use super::expansion::Expansion;
use super::expression::Scope;
use super::fault::{Fault, ReadError};
use super::sections::{Constraint, constraints};
use super::tokens::{Kind, LONGEST_NAME, Token, tokens};
use crate::input::excerpt;

const START: Token = Token {
    kind: Kind::Name,
    text: "",
    line: 1,
    column: 1,
    starts_line: true,
};

/// Whether it starts, after comments, with one of the format's headings. Other languages' comments count
/// too, so that the error is about them.
pub fn is_problem(text: &str) -> bool {
    let is_comment = |line: &&str| line.starts_with('%') || line.starts_with("//");
    let mut lines = text
        .lines()
        .map(str::trim_start)
        .filter(|line| !is_comment(line));
    matches!(lines.find_map(|line| tokens(line).next()), Some(Ok(first)) if first.is_heading())
}

fn all_tokens<'a>(text: &'a str, context: &Context) -> Result<Vec<Token<'a>>, ReadError> {
    let charged = |token: Token<'a>| {
        let charge = context
            .keep(128)
            .and(context.work(cost::times(token.text.len(), 500)));
        charge.map(|()| token).map_err(|limit| token.error(limit))
    };
    tokens(text).map(|token| charged(token?)).collect()
}

/// A number such as `(1 + sqrt(5))/2`.
pub fn read_constant(text: &str, context: &Context) -> Result<Expansion, ReadError> {
    let scope = Scope {
        letters: &declared(&[])?,
        by_name: Default::default(),
        context,
    };
    scope.read(&all_tokens(text, context)?, START)
}

pub fn read(text: &str, context: &Context) -> Result<Problem, ReadError> {
    let tokens = all_tokens(text, context)?;
    let sections = tokens
        .chunk_by(|_, next| !next.is_heading())
        .map(|section| match section {
            [heading, colon, body @ ..] if colon.is_one_of(":") => (*heading, body),
            _ => (section[0], &section[1..]),
        });
    let sections = Vec::from_iter(sections);
    let letters = declared(&sections)?;
    if letters.names.is_empty() {
        let first = tokens.first().unwrap_or(&START);
        return Err(first.error(Fault::Refused(
            "no names are declared; list them after `variables` or `operators`",
        )));
    }
    let scope = Scope {
        letters: &letters,
        by_name: letters.names.iter().map(String::as_str).zip(0..).collect(),
        context,
    };
    let (mut objective, mut conditions) = (None, Vec::new());
    for (heading, body) in sections {
        match heading.kind {
            Kind::Objective(_) if objective.is_some() => {
                return Err(heading.error(Fault::Refused("a problem has one objective at most")));
            }
            Kind::Objective(sense) => {
                let body = body
                    .split_last()
                    .filter(|(last, _)| last.is_one_of(",;"))
                    .map_or(body, |(_, rest)| rest);
                objective = Some((sense, scope.read(body, heading)?));
            }
            Kind::SubjectTo => {
                let found = constraints(body)?;
                if found.is_empty() {
                    return Err(heading.error(Fault::Refused(
                        "no constraint follows; is the file cut short?",
                    )));
                }
                for constraint in found {
                    conditions.extend(differences(&constraint, &scope)?);
                }
            }
            _ if heading.is_heading() => {}
            _ => return Err(heading.is_not("`variables` or `operators`")),
        }
    }
    if objective.is_none() && conditions.is_empty() {
        let last = tokens.last().unwrap_or(&START);
        return Err(last.error(Fault::Refused(
            "there is neither an objective nor a constraint",
        )));
    }

    require_words_used(&tokens)?;

    let all = objective
        .iter()
        .map(|pair| &pair.1)
        .chain(conditions.iter().map(|pair| &pair.1));
    let radicands = BTreeSet::from_iter(all.flat_map(|sum| sum.0.keys().map(|key| key.1)));
    let radicands = Vec::from_iter(radicands.into_iter().filter(|&radicand| radicand > 1));
    let terms = |sum: Expansion| {
        let terms = sum.0.into_iter().map(|((mut word, radicand), value)| {
            let root = radicands.binary_search(&radicand).ok();
            word.extend(root.map(|index| index.strict_add(letters.names.len())));
            (word, value)
        });
        terms.collect()
    };
    Ok(Problem {
        objective: objective.map(|(sense, sum)| (sense, terms(sum))),
        constraints: conditions
            .into_iter()
            .map(|(relation, sum)| (relation, terms(sum)))
            .collect(),
        radicands: radicands.into_iter().map_into().collect(),
        ..letters
    })
}

/// In `variables x y integer`, the last word is hardly meant as a third name.
fn require_words_used(tokens: &[Token]) -> Result<(), ReadError> {
    let is_word = |token: &&Token| {
        let is_plain = token.text.bytes().all(|byte| byte.is_ascii_alphabetic());
        token.kind == Kind::Name && token.text.len() > 1 && is_plain
    };
    let mut words = tokens.iter().filter(is_word);
    let counts = words.clone().counts_by(|word| word.text);
    let unused = words.find(|word| counts[word.text] == 1);
    unused.map_or(Ok(()), |word| {
        Err(word.error(Fault::Unused(excerpt(word.text))))
    })
}

/// A problem that has only its letters.
fn declared(sections: &[(Token, &[Token])]) -> Result<Problem, ReadError> {
    let (mut names, mut parties, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
    let mut kind = None;
    for (heading, body) in sections {
        if !matches!(heading.kind, Kind::Variables | Kind::Operators) {
            continue;
        }
        if kind
            .replace(heading.kind)
            .is_some_and(|before| [before, heading.kind] != [Kind::Variables; 2])
        {
            let one = "operators are declared all at once, with | between those that commute, and with no variables";
            return Err(heading.error(Fault::Refused(one)));
        }
        let mut party = 0usize;
        for token in *body {
            match token.kind {
                Kind::Name if !seen.insert(token.text) => {
                    return Err(token.error(Fault::Twice(excerpt(token.text))));
                }
                Kind::Name if token.text.len() > LONGEST_NAME => {
                    return Err(token.error(Fault::Refused("a name may have 100 bytes at most")));
                }
                Kind::Name => {
                    names.push(token.text.to_owned());
                    parties.push(party);
                }
                Kind::Sign('|')
                    if heading.kind == Kind::Operators && parties.last() == Some(&party) =>
                {
                    party = party.strict_add(1);
                }
                Kind::Sign(',') => {}
                Kind::Sign(';') if std::ptr::eq(token, &body[body.len().strict_sub(1)]) => {}
                _ => return Err(token.is_not("a name, `minimize`, `maximize` or `subject to`")),
            }
        }
    }
    Ok(Problem {
        names,
        parties: (kind == Some(Kind::Operators)).then_some(parties),
        radicands: Vec::new(),
        objective: None,
        constraints: Vec::new(),
    })
}

/// What is at least 0, or equal to 0, for each relation of a chain. Each side of `a = b = 1` is set to the last.
fn differences(
    constraint: &Constraint,
    scope: &Scope,
) -> Result<Vec<(Relation, Expansion)>, ReadError> {
    let Constraint { sides, relations } = constraint;
    let side = |index: usize| scope.read(sides[index], relations[index.saturating_sub(1)]);
    let difference = |(index, relation): (usize, &Token)| {
        let next = index.strict_add(1);
        let (kind, larger, smaller) = match relation.kind {
            _ if relation.kind != relations[0].kind && !relation.is_one_of("<>≠") => {
                Err(relation.error(Fault::Refused(
                    "the relations of a chain must be the same; write each on its own line",
                )))?
            }
            Kind::Sign('≥') => (Relation::AtLeast, index, next),
            Kind::Sign('≤') => (Relation::AtLeast, next, index),
            Kind::Sign('=') => (Relation::Equal, index, relations.len()),
            _ => Err(relation.is_not("<=, >= or =, as no constraint can be strict"))?,
        };
        let difference = side(larger)?.plus(-1, side(smaller)?, scope.context);
        Ok((kind, difference.map_err(|limit| relation.error(limit))?))
    };
    relations.iter().enumerate().map(difference).collect()
}
