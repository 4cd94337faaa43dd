//! Theorems about polynomials, which state the inequality itself in the user's names.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use formats::certificate::ToJson;
use formats::certificate::algebraic::rationals;
use formats::polynomial::write;
use itertools::Itertools;
use kernel::algebraic::identity::{Factor, Identity};
use kernel::algebraic::polynomial::{Problem, Proof, Relation, Terms, Word};
use kernel::algebraic::{self, Certificate, Claim, Number};
use kernel::exact::Rational;
use kernel::sdp::model::Sense;
use malachite_base::polynomial::Polynomial;

use super::{Lean, file};

const PREAMBLE: &str = "open Lean.Grind Std\n\
    set_option maxRecDepth 1000000\n\
    set_option maxHeartbeats 0\n\
    set_option linter.unusedVariables false\n";
/// Lean's own way to find that exponents are natural takes minutes for a few hundred of them.
const EXPONENTS: &str = "-- Lean reads long polynomials faster if it is told that exponents are natural numbers.\n\
    local macro_rules | `($x ^ $n:num) => `($x ^ ($n : Nat))\n";
const FEW_EXPONENTS: usize = 20;
const ORDERED_FIELD: &str =
    "{K : Type} [Field K] [LE K] [LT K] [LawfulOrderLT K] [IsLinearOrder K] [OrderedRing K]";
/// The other names in a statement, which a variable would hide.
const TAKEN: [&str; 3] = ["K", "True", "False"];
const LEFT_OUT: &str = "the point is irrational, so its bound is left out";

pub(super) fn about(
    certificate: &Certificate,
    problem: &Problem,
    proof: &Proof,
) -> Result<Lean, &'static str> {
    if problem.parties.is_some() {
        return Err("operators");
    }
    if !problem.radicands.is_empty() {
        return Err("square roots in the problem");
    }
    let maximises = matches!(problem.objective, Some((Sense::Max, _)));
    let (by_identity, by_point) = (usize::from(maximises), usize::from(!maximises));
    let (mut claim, mut proof, mut left_out) = (certificate.claim.clone(), proof.clone(), None);
    if let Claim::Bounds(bounds) = &mut claim {
        proof.identity.take_if(|_| bounds[by_identity].is_none());
        let values = (proof.point.iter()).flat_map(|point| point.values.iter().flatten().flatten());
        if !values.chain(&bounds[by_point]).all(is_rational) {
            left_out = bounds[by_point].take().and(Some(LEFT_OUT));
        }
        proof.point.take_if(|_| bounds[by_point].is_none());
        match &bounds[by_identity] {
            None if left_out.is_some() => return Err("an irrational point"),
            Some(bound) if !is_rational(bound) => return Err("an irrational identity"),
            _ => {}
        }
    }
    if !proof.identity.iter().flat_map(numbers).all(is_rational) {
        return Err("an irrational identity");
    }

    let (spelled, renamed) = in_lean(problem);
    let names = spelled.names.join(" ");
    let zero = Terms::new();
    let given = spelled.constraints.iter().map(|own| match own {
        (Relation::AtLeast, terms) => compared(&spelled, &zero, "≤", terms),
        (Relation::Equal, terms) => compared(&spelled, terms, "=", &zero),
    });
    let for_all = |conclusion: String| {
        let steps = given.clone().chain([conclusion]).join(" →\n      ");
        format!("∀ {names} : K,\n      {steps}")
    };
    let exists = |bound: Option<String>| {
        let all = given.clone().chain(bound).join(" ∧\n      ");
        let all = if all.is_empty() { "True" } else { &all };
        format!("∃ {names} : K,\n      {all}")
    };
    let objective = problem.objective.as_ref().map(|own| &own.1);
    let theorem = |end: usize, bound: &Number| {
        let bound = vec![(Word::new(), bound.coefficient(0))];
        let mut sides = [&bound, objective.unwrap_or(&zero)];
        sides.rotate_left(end);
        let inequality = compared(&spelled, sides[0], "≤", sides[1]);
        let name = ["at_least", "at_most"][end];
        match objective {
            _ if end == by_identity => (name, for_all(inequality)),
            Some(_) => (name, exists(Some(inequality))),
            None => ("feasible", exists(None)),
        }
    };
    let mut theorems = match &claim {
        Claim::Infeasible(_) => {
            proof.point = None;
            vec![("infeasible", for_all("False".into()))]
        }
        Claim::Bounds(bounds) => [by_identity, by_point]
            .into_iter()
            .filter_map(|end| Some(theorem(end, bounds[end].as_ref()?)))
            .collect(),
    };
    for (_, statement) in &mut theorems {
        *statement = format!("{ORDERED_FIELD} :\n    {statement}");
    }

    let steps = steps(problem, &proof);
    let needed = Certificate {
        field: rationals(),
        constants: Vec::new(),
        claim,
        proof: algebraic::Proof::Polynomial(problem.clone().into(), proof),
    };
    let remarks = renamed.into_iter().chain(left_out.map(String::from));
    let remarks = remarks
        .map(|remark| format!("-- Here {remark}.\n"))
        .join("");
    let is_long = (theorems.iter()).any(|own| own.1.matches('^').count() > FEW_EXPONENTS);
    let exponents = if is_long { EXPONENTS } else { "" };
    let preamble = format!("{PREAMBLE}{exponents}{remarks}\n");
    Ok(Lean {
        text: file(&preamble, &needed.to_json(), theorems),
        left_out,
        steps,
        at_once: steps,
    })
}

fn is_rational(number: &Number) -> bool {
    number.len() <= 1
}

fn numbers(identity: &Identity) -> impl Iterator<Item = &Number> {
    let grams = identity.squares.iter().map(|(_, gram)| gram);
    let entries = (grams.clone()).flat_map(|gram| gram.core.entries().map(|entry| entry.2));
    let multiples = identity.multiples.iter().map(|own| &own.left);
    let polynomials = grams.flat_map(|gram| &gram.basis).chain(multiples);
    entries.chain(polynomials.flatten().map(|term| &term.1))
}

/// The problem with its names as Lean must have them, and a remark on each that is another name there.
fn in_lean(problem: &Problem) -> (Problem, Vec<String>) {
    let (mut spelled, mut remarks) = (problem.clone(), Vec::new());
    for name in &mut spelled.names {
        if TAKEN.contains(&name.as_str()) {
            let own = name.clone();
            while problem.names.contains(name) {
                name.push('\'');
            }
            remarks.push(format!("the variable {own} is written {name}"));
        }
        // No keyword is one such letter with an index. Between « and », which no name has, any text is a name.
        let is_letter = |c: char| {
            matches!(c, 'a'..='z' | 'A'..='Z' | 'α'..='ω' | 'Α'..='Ω') && !"λΠΣ".contains(c)
        };
        let is_index = |c: char| matches!(c, '0'..='9' | '₀'..='₉' | '_' | '\'');
        if !(name.starts_with(is_letter) && name.chars().skip(1).all(is_index)) {
            *name = format!("«{name}»");
        }
    }
    (spelled, remarks)
}

fn compared(
    problem: &Problem,
    left: &Terms<Rational>,
    sign: &str,
    right: &Terms<Rational>,
) -> String {
    let is_constant = |(word, value): &(Word, Rational)| word.is_empty() || *value == 0;
    let [first, second] = [left, right].map(|terms| polynomial(problem, terms));
    if left.iter().chain(right).all(is_constant) {
        // Lean would take these for integers.
        format!("({first} : K) {sign} {second}")
    } else {
        format!("{first} {sign} {second}")
    }
}

/// The highest degree first, except that a positive term leads if there is one.
fn polynomial(problem: &Problem, terms: &Terms<Rational>) -> String {
    let mut terms = Vec::from_iter(terms.iter().sorted_by_key(|term| Reverse(term.0.len())));
    if let Some(positive) = terms.iter().position(|term| term.1 > 0) {
        terms[..=positive].rotate_right(1);
    }
    write::sum((terms.into_iter()).map(|(word, value)| (write::word(problem, word), value)))
}

/// A Gram matrix becomes a long square for each row and a short one for each entry.
fn steps(problem: &Problem, proof: &Proof) -> f64 {
    let objective = problem.objective.as_ref().map_or(0, |own| own.1.len()) as f64;
    let constraint = |index: usize| problem.constraints[index].1.len() as f64;
    let stated = objective + (0..problem.constraints.len()).map(constraint).sum::<f64>();
    let lookups = (problem.names.len() as f64).powi(2);
    let identity = proof.identity.iter();
    let squares = identity.clone().flat_map(|own| &own.squares);
    let squares = squares.map(|(factor, gram)| {
        let terms = gram.basis.iter().flatten();
        let words = BTreeSet::from_iter(terms.clone().map(|term| &term.0)).len() as f64;
        let (order, terms) = (gram.basis.len() as f64, terms.count() as f64);
        let factor = match *factor {
            Factor::Objective => objective,
            Factor::One => 1.0,
            Factor::Constraint(index) => constraint(index),
        };
        words * words * (2.0 * order + 3.0 * factor) + 50.0 * order * terms
    });
    let multiples = identity.flat_map(|own| &own.multiples);
    let multiples = multiples.map(|own| 10.0 * own.left.len() as f64 * constraint(own.constraint));
    squares.chain(multiples).sum::<f64>() + 200.0 * stated + lookups
}
