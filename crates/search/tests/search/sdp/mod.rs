//! Small problems of each kind, taken through the search and then through the checker.

mod algebraic;
mod answers;
mod cones;
mod degenerate;
mod forms;
mod infeasible;
mod large;
mod models;
mod planted_cones;
mod polynomials;
mod sharp;
mod trace;

use formats::number::parse_number;
use kernel::exact::{Context, Rational};
use kernel::sdp::problem::Problem;
use kernel::sdp::{Certificate, Conclusion, Model};
use malachite_base::num::arithmetic::traits::Abs;
use sdpcert_search::answers::Answer;
use sdpcert_search::sdp::{NoCertificate, Options, Progress, certify};

struct Outcome {
    certificate: Certificate,
    notes: String,
    /// Each attempt, with what it gave.
    trace: Vec<String>,
    tolerance: f64,
}

fn number(text: &str) -> Rational {
    parse_number(text).unwrap()
}

fn prove(
    model: &Model,
    answer: Option<&Answer>,
    options: &Options,
) -> Result<Outcome, NoCertificate> {
    let mut trace = Vec::new();
    let found = certify(model, answer, options, &|| false, &mut |status| {
        if let Progress::Tried {
            attempt, outcome, ..
        } = status
        {
            trace.push(format!("{attempt}: {outcome}"));
        }
    });
    let (certificate, notes) = found?;
    Ok(Outcome {
        certificate,
        notes: notes.join("\n"),
        trace,
        tolerance: options.tolerance,
    })
}

fn solved(problem: &Problem, options: &Options) -> Outcome {
    prove(&problem.clone().into(), None, options).unwrap()
}

/// What the checker makes of the outcome.
fn checked(problem: &Problem, Outcome { certificate, .. }: &Outcome) -> Conclusion {
    assert!(certificate.model.problem == *problem);
    let context = &Context::default();
    let conclusion = certificate.check(context).unwrap();
    assert_eq!(
        crosscheck::sdp::confirms(certificate, &conclusion, context),
        Ok(true)
    );
    conclusion
}

fn enclosure(problem: &Problem, outcome: &Outcome) -> (Rational, Rational) {
    match checked(problem, outcome) {
        Conclusion::Enclosure {
            at_least: Some(lower),
            at_most: Some(upper),
        } => (lower, upper),
        other => panic!("{other:?}: {}\n{:#?}", outcome.notes, outcome.trace),
    }
}

#[track_caller]
fn assert_encloses(problem: &Problem, outcome: &Outcome, optimum: &Rational) {
    let (lower, upper) = enclosure(problem, outcome);
    assert!(lower <= *optimum && *optimum <= upper);
    let size = if &lower * &upper <= 0 {
        1.into()
    } else {
        (&lower).abs().min((&upper).abs())
    };
    assert!(
        (upper - lower) / size <= outcome.tolerance,
        "{:#?}",
        outcome.trace
    );
}

#[track_caller]
fn assert_trace(Outcome { trace, .. }: &Outcome, starts: &[&str]) {
    let agree = trace
        .iter()
        .zip(starts)
        .all(|(line, start)| line.starts_with(start));
    assert!(agree && trace.len() == starts.len(), "{trace:#?}");
}

/// The words of the notes on how each bound was found, the primal side's first.
fn histories(outcome: &Outcome) -> [Vec<&str>; 2] {
    ["upper bound: ", "lower bound: "].map(|name| {
        let history = outcome
            .notes
            .lines()
            .find_map(|line| line.strip_prefix(name));
        history.unwrap().split(' ').collect()
    })
}

fn methods(outcome: &Outcome) -> [&str; 2] {
    histories(outcome).map(|words| words[0])
}

/// The numbers of null vectors.
fn codimensions(outcome: &Outcome) -> [usize; 2] {
    histories(outcome).map(|words| match words[..] {
        [.., count, "null", _] => count.parse().unwrap(),
        _ => 0,
    })
}
