//! Whether a certificate is about the problem in the user's file.

use std::borrow::Cow;
use std::sync::Arc;

use kernel::Certificate;
use kernel::algebraic::polynomial::Problem as Polynomials;
use kernel::algebraic::{Proof, Subject};
use kernel::sdp::model::{Model, Recovered};
use kernel::sdp::problem::{Entry, Problem, Shape, Side, from_one};
use kernel::sdp::radii::{Radii, terms};

use crate::input::excerpt;
use crate::meant::Reading;
use crate::polynomial::write;
use crate::problem::recognise::Stated;
use crate::sdpa::entries::entry_name;

/// The first way in which a certificate's problem differs from a file's.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Difference {
    #[error("m is {0} in the certificate and {1} in the file")]
    ConstraintCount(usize, usize),
    #[error("the blocks differ in size or kind, first at block {0}")]
    Block(usize),
    #[error("cost {0} is {1}")]
    Cost(usize, Values),
    #[error("{0} is {1}")]
    Entry(String, Values),
    #[error(
        "the objective differs in its sense, its offset, or the side of SDPA's form that it stands for; \
         a certificate made with --maximize or --offset needs the same here"
    )]
    Objective,
    #[error("the radii of its numbers differ")]
    Radii,
    #[error("the irrational parts of its numbers differ")]
    Irrational,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0} in the certificate and {1} in the file")]
pub struct Values(String, String);

/// Compares a certificate's model with the one in the user's file.
pub fn difference(model: &Model, file: &Model) -> Option<Difference> {
    let (ours, theirs) = (&model.problem, &file.problem);
    let m = [ours, theirs].map(|problem| problem.cost.len());
    if m[0] != m[1] {
        return Some(Difference::ConstraintCount(m[0], m[1]));
    }
    if let Some(block) = first_difference(&shapes(ours), &shapes(theirs)) {
        return Some(Difference::Block(from_one(block)));
    }
    if let Some(i) = first_difference(&ours.cost, &theirs.cost) {
        let values = Values(ours.cost[i].to_string(), theirs.cost[i].to_string());
        return Some(Difference::Cost(from_one(i), values));
    }
    let mut matrices = ours.matrices().zip(theirs.matrices()).enumerate();
    let entry =
        matrices.find_map(|(matrix, (ours, theirs))| entry_difference(matrix, ours, theirs));
    let has_same_radii = match (&model.radii, &file.radii) {
        (Some(ours), Some(theirs)) => same_radii(ours, theirs),
        (ours, theirs) => ours.is_none() && theirs.is_none(),
    };
    entry
        .or_else(|| (model.view != file.view).then_some(Difference::Objective))
        .or_else(|| (model.irrational != file.irrational).then_some(Difference::Irrational))
        .or_else(|| (!has_same_radii).then_some(Difference::Radii))
}

pub fn is_same_problem(first: &Subject, second: &Subject) -> bool {
    match (first, second) {
        (Subject::Sdp(first), Subject::Sdp(second)) => difference(first, second).is_none(),
        _ => first == second,
    }
}

/// The first of the file's readings that the model is, or how it differs from the first of all.
pub fn matching<'a>(model: &Model, file: &'a Reading) -> Result<Cow<'a, Model>, Difference> {
    match difference(model, &file.model) {
        None => Ok(Cow::Borrowed(&file.model)),
        // Guesses differ in their radii alone.
        Some(Difference::Radii) => {
            let is_same = |guess: &Model| difference(model, guess).is_none();
            let found = file.guessed().find(is_same);
            found.map(Cow::Owned).ok_or(Difference::Radii)
        }
        Some(other) => Err(other),
    }
}

/// Ties a certificate's model to the user's own. A stranger's names could point at the wrong
/// constraints, and a stranger could leave out a guess, so the user's file says what those are.
pub fn tie_to(certificate: &mut Certificate, file: &Stated) -> Result<(), String> {
    let model = match certificate {
        Certificate::Sdp(certificate) => &mut certificate.model,
        Certificate::Algebraic(certificate) => match &mut certificate.proof {
            Proof::Sdp(model, _) => model,
            Proof::Polynomial(problem, _) => return tie_polynomials(problem, file),
        },
        Certificate::Code(certificate) => {
            let cell = certificate.cell;
            return Err(format!(
                "it is about {cell}, not about a problem in a file; use --claim in place of --problem"
            ));
        }
    };
    let model = Arc::make_mut(model);
    let file = file
        .as_sdp()
        .ok_or("it is about an SDP, and the file is about polynomials")?;
    let file = matching(model, file).map_err(|difference| {
        let hint = match (model.is_meant(), file.model.is_meant()) {
            (true, false) => {
                "; the certificate takes its numbers as meant (--data meant, or --radius)"
            }
            (false, true) => "; the certificate takes its numbers as written (--data exact)",
            (true, true) if difference == Difference::Radii => {
                "; give the --radius that it was made with, if any"
            }
            _ => "",
        };
        format!("it is about another problem: {difference}{hint}")
    })?;
    // A certificate of version 0.2 keeps its `statement` in JSON, which goes by the absence of this.
    let is_silent = model.recovered != Recovered::default() && model.recovered.moved.is_none();
    model.names.clone_from(&file.names);
    model.recovered.clone_from(&file.recovered);
    model.recovered.moved.take_if(|_| is_silent);
    model.may_be_dual = file.may_be_dual;
    Ok(())
}

fn tie_polynomials(ours: &Polynomials, file: &Stated) -> Result<(), String> {
    let Stated::Polynomial(theirs) = file else {
        return Err("it is about polynomials, and the file holds an SDP".into());
    };
    let constraint = |problem: &Polynomials, index: usize| {
        let own = problem.constraints.get(index);
        own.map_or("absent".into(), |own| {
            format!("`{}`", excerpt(&write::constraint(problem, own)))
        })
    };
    let difference = match first_difference(&ours.constraints, &theirs.constraints) {
        _ if ours == &**theirs => return Ok(()),
        _ if ours.names != theirs.names => "the names differ, or their order".into(),
        _ if ours.parties != theirs.parties => "they differ in which letters commute".into(),
        _ if ours.radicands != theirs.radicands => "the square roots differ".into(),
        Some(index) => {
            let values = Values(constraint(ours, index), constraint(theirs, index));
            format!("constraint {} is {values}", from_one(index))
        }
        None => "the objective differs".into(),
    };
    Err(format!("it is about another problem: {difference}"))
}

/// For problems with the same centre.
fn same_radii(ours: &Radii, theirs: &Radii) -> bool {
    terms(&ours.numbers, Side::Primal).eq(terms(&theirs.numbers, Side::Primal))
        && ours.offset == theirs.offset
        && ours.equations == theirs.equations
}

/// The sizes 1 and −1 mean the same.
fn shapes(problem: &Problem) -> Vec<Shape> {
    let unify = |&shape| match shape {
        Shape::Full(1) => Shape::Diagonal(1),
        other => other,
    };
    problem.blocks.iter().map(unify).collect()
}

fn first_difference<T: PartialEq>(ours: &[T], theirs: &[T]) -> Option<usize> {
    (0..ours.len().max(theirs.len())).find(|&i| ours.get(i) != theirs.get(i))
}

fn entry_difference(matrix: usize, ours: &[Entry], theirs: &[Entry]) -> Option<Difference> {
    let i = first_difference(ours, theirs)?;
    let entries = [ours.get(i), theirs.get(i)];
    let position @ (block, row, column) =
        entries.into_iter().flatten().map(Entry::position).min()?;
    let [ours, theirs] = entries.map(|entry| match entry {
        Some(entry) if entry.position() == position => entry.value.to_string(),
        _ => "0".into(),
    });
    let name = entry_name(matrix, block, row, column);
    Some(Difference::Entry(name, Values(ours, theirs)))
}
