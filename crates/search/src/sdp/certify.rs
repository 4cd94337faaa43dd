//! From a model, and perhaps an answer, to a certificate that has yet to pass the checker.

use formats::certificate::sdp::claiming;
use kernel::sdp::proof::Proof;
use kernel::sdp::{Certificate, Model};

use super::outcome::{Failure, Options};
use super::progress::{Progress, Reporter, Stage};
use super::prove::prove;
use super::robust::prove_within_radii;
use crate::answers::Answer;

/// Why there is no certificate, in the user's terms.
#[derive(Clone, Debug)]
pub struct NoCertificate {
    /// Whether the input is at fault, as opposed to the search.
    pub is_refusal: bool,
    pub reason: String,
}

impl NoCertificate {
    fn of(failure: &Failure, model: &Model) -> Self {
        Self {
            is_refusal: failure.is_refusal(),
            reason: failure.explain(model),
        }
    }
}

/// A proof and its notes, in which Y keeps the rank of its face. Radii are not heeded.
pub(crate) fn prove_in_full(
    model: &Model,
    answer: Option<&Answer>,
    options: &Options,
    reporter: &mut Reporter,
) -> Result<(Proof, Vec<String>), NoCertificate> {
    reporter.begin(Stage::Rounding);
    let outcome = prove(model, answer, options, false, reporter);
    let outcome = outcome.map_err(|failure| NoCertificate::of(&failure, model))?;
    let notes = outcome.notes(model);
    Ok((outcome.proof, notes))
}

/// Gives the certificate with notes on how it was found. Once `is_late` holds, which it must then go on
/// doing, the search only rounds what it has.
pub fn certify(
    model: &Model,
    answer: Option<&Answer>,
    options: &Options,
    is_late: &(dyn Fn() -> bool + Sync),
    progress: &mut dyn FnMut(Progress),
) -> Result<(Certificate, Vec<String>), NoCertificate> {
    let reporter = &mut Reporter::new(is_late, progress);
    reporter.begin(Stage::Rounding);
    let outcome = match &model.radii {
        None => prove(model, answer, options, true, reporter),
        Some(radii) => prove_within_radii(model, radii, answer, options, reporter),
    };
    let outcome = outcome.map_err(|failure| NoCertificate::of(&failure, model))?;
    let notes = outcome.notes(model);
    match claiming(model.clone(), outcome.proof, outcome.steps) {
        Ok(certificate) => Ok((certificate, notes)),
        Err(cause) => Err(NoCertificate {
            is_refusal: false,
            reason: report::rejection::of_sdp(&cause),
        }),
    }
}
