//! Small problems of each kind, taken through the search and then through the checker.

mod answers;
mod cones;
mod degenerate;
mod infeasible;
mod large;
mod models;
mod planted_cones;
mod polynomials;
mod sharp;

use super::outcome::{Bound, Finding, Obstacle, Outcome};
use super::{Options, prove};
use crate::checker::exact::{Context, Rational, parse_number};
use crate::checker::sdp::problem::Problem;
use crate::checker::sdp::{Certificate, Model, Statement};

fn number(text: &str) -> Rational {
    parse_number(text).unwrap()
}

fn solved(problem: &Problem, options: &Options) -> Outcome {
    prove(&problem.clone().into(), None, options, &mut |_| {}).unwrap()
}

/// What the checker makes of the outcome.
fn checked(problem: &Problem, outcome: &Outcome) -> Statement {
    let certificate = Certificate::new(problem.clone().into(), outcome.proof.clone()).unwrap();
    certificate.check(&Context::cross_checking()).unwrap()
}

fn enclosure(problem: &Problem, outcome: &Outcome) -> (Rational, Rational) {
    match checked(problem, outcome) {
        Statement::Enclosure {
            at_least: Some(lower),
            at_most: Some(upper),
        } => (lower, upper),
        other => panic!("{other:?}: {}", notes(problem, outcome)),
    }
}

#[track_caller]
fn assert_encloses(problem: &Problem, outcome: &Outcome, optimum: &Rational) {
    let (lower, upper) = enclosure(problem, outcome);
    assert!(lower <= *optimum && *optimum <= upper);
    let width = super::outcome::relative_width(&lower, &upper);
    assert!(width <= outcome.options.tolerance, "width {width:e}");
}

fn notes(problem: &Problem, outcome: &Outcome) -> String {
    outcome.notes(&Model::from(problem.clone())).join("\n")
}

/// The primal side first.
fn sides(outcome: &Outcome) -> &[Result<Bound, Obstacle>; 2] {
    match &outcome.finding {
        Finding::Bounds { bounds, .. } => bounds,
        Finding::Infeasible(_) => panic!("infeasible"),
    }
}
