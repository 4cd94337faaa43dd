//! Problems about polynomials, and certificates with algebraic numbers.

use std::sync::Arc;

use formats::certificate::{self, ToJson};
use formats::polynomial::{self, write};
use kernel::algebraic::polynomial::{Problem, Relation};
use kernel::algebraic::{Certificate, Claim, Proof};
use kernel::exact::{Budgets, Context};
use kernel::sdp::Side;
use kernel::sdp::model::Sense;
use report::theorem::Precision;
use report::{Checked, Refusal};

use crate::parsers::{assert_printable, shown};

/// So small that work or memory that is not charged shows as a finding.
fn brief() -> Context {
    let (max_work, max_memory) = (Some(1 << 24), Some(1 << 26));
    Context::new(
        Budgets {
            max_work,
            max_memory,
        },
        0,
    )
}

/// A problem that is read is the same after it has been through a certificate, and through a theorem's words.
pub fn problem(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    let Some(problem) = shown(polynomial::read(&text, &brief())).map(Arc::new) else {
        return;
    };
    let stored = Certificate {
        field: certificate::algebraic::rationals(),
        constants: Vec::new(),
        claim: Claim::Infeasible(Side::Primal),
        proof: Proof::Polynomial(problem.clone(), Default::default()),
    };
    match certificate::read(&stored.to_json(), &Context::default()) {
        Ok(kernel::Certificate::Algebraic(again)) => assert_eq!(again, stored),
        other => assert!(other.unwrap_err().to_string().contains("past the limit")),
    }
    match polynomial::read(&in_words(&problem), &Context::default()) {
        Ok(again) => assert_eq!(up_to_signs(again), up_to_signs(Problem::clone(&problem))),
        // A name may have cancelled, and a number may have grown.
        Err(error) => assert!(
            ["never used", "the limit", "too long"]
                .iter()
                .any(|cause| error.to_string().contains(cause)),
            "{error}"
        ),
    }
}

fn in_words(problem: &Problem) -> String {
    let heading = if problem.parties.is_some() {
        "operators"
    } else {
        "variables"
    };
    let parties = Vec::from_iter(write::parties(problem).iter().map(|party| party.join(" ")));
    let mut text = format!("{heading} {}", parties.join(" | "));
    if let Some((sense, terms)) = &problem.objective {
        let heading = if *sense == Sense::Min { "min" } else { "max" };
        text += &format!("\n{heading} {}", write::polynomial(problem, terms));
    }
    for constraint in &problem.constraints {
        text += &format!("\nsubject to {}", write::constraint(problem, constraint));
    }
    text
}

/// An equation is written with either sign.
fn up_to_signs(mut problem: Problem) -> Problem {
    for (relation, terms) in &mut problem.constraints {
        if *relation == Relation::Equal && terms.first().is_some_and(|term| term.1 < 0) {
            terms.iter_mut().for_each(|term| term.1 = -&term.1);
        }
    }
    problem
}

/// What the kernel accepts, the cross-check confirms. Its bounds are in order, and it can be put into words.
pub fn certificate(data: &[u8]) {
    let (text, context) = (String::from_utf8_lossy(data), &brief());
    let Some(read @ kernel::Certificate::Algebraic(_)) = shown(certificate::read(&text, context))
    else {
        return;
    };
    let Some(checked) = shown(Checked::new(read.into(), context)) else {
        return;
    };
    assert!(!matches!(
        checked.cross_check(&brief()),
        Err(Refusal::Disagreement)
    ));
    if let Some([Some(lower), Some(upper)]) = checked.known().map(|known| known.bounds()) {
        assert!(lower <= upper);
    }
    let words = checked.wording(Precision::default()).to_string();
    words.lines().for_each(assert_printable);
}
