//! Answering the user's question: with no guess if possible, and on feasibility with a point or a ray.
//!
//! The radii of a problem that is read as meant cover its written numbers. Where they leave a side without
//! a bound, or an exact optimum is asked for, the short numbers are taken for exact instead.

use formats::certificate::sdp::claiming;
use formats::feasibility::has_no_objective;
use formats::meant::Reading;
use kernel::exact::{Rational, Symmetric};
use kernel::sdp::problem::Shape;
use kernel::sdp::proof::{DualBlock, PrimalPoint, Proof};
use kernel::sdp::{Certificate, Model, Side};

use super::certify::{NoCertificate, certify};
use super::{Options, Progress};
use crate::answers::Answer;

type Found = Result<(Certificate, Vec<String>), NoCertificate>;

/// As [`certify`], for whichever reading of the problem serves best.
pub fn certify_reading(
    reading: &Reading,
    answer: Option<&Answer>,
    options: &Options,
    is_late: &(dyn Fn() -> bool + Sync),
    progress: &mut dyn FnMut(Progress),
) -> Found {
    let mut search = |model: &Model| settle(certify(model, answer, options, is_late, progress)?);
    let Some((guessed, written)) = reading.guess() else {
        return search(&reading.model);
    };
    let plain = (!options.sharp).then(|| search(&reading.model));
    if let Some(found) = plain
        .as_ref()
        .filter(|found| sides(found) == 2 || is_late())
    {
        return found.clone();
    }
    // A guess may restore feasibility, but must not take it away.
    let bold = match search(&guessed) {
        found if ray(&found).is_some() && ray(&search(written)) != ray(&found) => {
            Err(NoCertificate::of_guessed_ray())
        }
        found => found,
    };
    if sides(&bold) == 2 {
        return bold;
    }
    let plain = plain.unwrap_or_else(|| search(&reading.model));
    if sides(&plain) >= sides(&bold) {
        plain
    } else {
        bold
    }
}

impl NoCertificate {
    pub(crate) fn of_guessed_ray() -> Self {
        Self { is_refusal: false, reason: "one side is infeasible if the numbers are rounded to simpler ones, but no proof of that was found for the numbers as written".into() }
    }
}

/// How many bounds were found. A ray settles both.
fn sides(found: &Found) -> usize {
    match found.as_ref().map(|(certificate, _)| &certificate.proof) {
        Ok(Proof::Bounds { dual, primal }) => {
            usize::from(dual.is_some()) + usize::from(primal.is_some())
        }
        Ok(_) => 2,
        Err(_) => 0,
    }
}

/// The side that was found infeasible.
fn ray(found: &Found) -> Option<Side> {
    match found.as_ref().ok()?.0.proof {
        Proof::Bounds { .. } => None,
        Proof::PrimalInfeasible(_) => Some(Side::Primal),
        Proof::DualInfeasible(_) => Some(Side::Dual),
    }
}

/// Opposite a side with no objective, 0 is optimal if that side has a point, and no point tells anything.
fn settle((certificate, notes): (Certificate, Vec<String>)) -> Found {
    let model = &certificate.model;
    let [of_x, of_y] = [Side::Primal, Side::Dual].map(|side| has_no_objective(model, side));
    let (Proof::Bounds { dual, primal }, true) = (&certificate.proof, of_x || of_y) else {
        return Ok((certificate, notes));
    };
    let (mut dual, mut primal, mut steps) =
        (dual.clone(), primal.clone(), certificate.steps.clone());
    if of_x {
        (dual, steps.dual) = (
            Some(model.problem.blocks.iter().map(zero).collect()),
            Vec::new(),
        );
    }
    if of_y {
        let x = vec![Rational::default(); model.problem.cost.len()];
        (primal, steps.primal) = (
            Some(PrimalPoint {
                x,
                ..PrimalPoint::default()
            }),
            Vec::new(),
        );
    }
    let not_found = |reason: String| NoCertificate {
        is_refusal: false,
        reason,
    };
    if dual.is_none() || primal.is_none() {
        let first = "one side has no objective, so all hangs on whether it has a point; neither an exact point nor a ray was found";
        return Err(not_found(
            [first.to_owned()]
                .into_iter()
                .chain(notes)
                .collect::<Vec<_>>()
                .join("; "),
        ));
    }
    let proof = Proof::Bounds { dual, primal };
    match claiming((**model).clone(), proof, steps) {
        // The notes are about the bounds and their gap.
        Ok(certificate) => Ok((certificate, Vec::new())),
        Err(cause) => Err(not_found(report::rejection::of_sdp(&cause))),
    }
}

fn zero(shape: &Shape) -> DualBlock {
    match shape {
        Shape::Full(_) => DualBlock::Factored {
            basis: Vec::new(),
            core: Symmetric::from_fn(0, |_, _| Rational::default()),
        },
        vector => DualBlock::Diagonal(vec![Rational::default(); vector.order()]),
    }
}
