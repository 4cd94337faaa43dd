//! A certificate together with its theorem, or the reason why it has none.

use std::sync::Arc;

use kernel::algebraic::{Proof, Subject};
use kernel::exact::Context;
use kernel::sdp::names::Part;
use kernel::{Certificate, Rejection, Statement, Theorem, sdp};

use crate::rejection::{in_words, of_algebraic, of_sdp};
use crate::theorem::digits::{hangs_on_digits, takes_rounded_numbers_exactly};
use crate::theorem::known::Known;
use crate::theorem::sdp::Points;
use crate::theorem::{self, Precision, Wording, name_in_words};

#[derive(Clone, Debug)]
pub struct Checked {
    certificate: Arc<Certificate>,
    theorem: Theorem,
    /// Unless it is about codes.
    known: Option<Known>,
}

#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error("{}", in_words(.0))]
    Rejected(Rejection),
    /// With the user's name for the part that fails.
    #[error("at {}: {}", .0, of_sdp(.1))]
    RejectedAt(String, sdp::Rejection),
    /// In the words of its problem.
    #[error("{0}")]
    Algebraic(String),
    #[error(
        "the cross-check does not confirm what the first check accepted, which is a bug in this program"
    )]
    Disagreement,
}

impl Refusal {
    /// Whether the check was given up, so that the certificate may yet be right.
    pub fn is_past_limit(&self) -> bool {
        matches!(self, Self::Rejected(cause) if cause.is_past_limit())
    }
}

impl Checked {
    pub fn new(certificate: Arc<Certificate>, context: &Context) -> Result<Self, Refusal> {
        let theorem = Theorem::check(&certificate, context).map_err(|cause| {
            if let (Rejection::Sdp(cause), Certificate::Sdp(certificate)) = (&cause, &*certificate)
                && let Some(name) =
                    failing_part(cause).and_then(|at| certificate.model.names.of(at))
            {
                return Refusal::RejectedAt(name_in_words(name), cause.clone());
            }
            match (&cause, &*certificate) {
                (Rejection::Algebraic(own), Certificate::Algebraic(certificate))
                    if !cause.is_past_limit() =>
                {
                    Refusal::Algebraic(of_algebraic(own, Some(&certificate.subject())))
                }
                _ => Refusal::Rejected(cause),
            }
        })?;
        let known = Known::of(theorem.statement(), context);
        Ok(Self {
            known: known.map_err(|cause| Refusal::Rejected(Rejection::Algebraic(cause)))?,
            certificate,
            theorem,
        })
    }

    /// Fails unless a second arithmetic library agrees.
    pub fn cross_check(&self, context: &Context) -> Result<(), Refusal> {
        let verdict = crosscheck::confirms(&self.certificate, self.statement(), context);
        match context.within_budget().and(verdict) {
            Ok(true) => Ok(()),
            Ok(false) => Err(Refusal::Disagreement),
            Err(limit) => Err(Refusal::Rejected(Rejection::Limit(limit))),
        }
    }

    pub fn theorem(&self) -> &Theorem {
        &self.theorem
    }

    pub fn statement(&self) -> &Statement {
        self.theorem.statement()
    }

    pub fn known(&self) -> Option<&Known> {
        self.known.as_ref()
    }

    /// The problem that it is about, unless that is a cell of codes.
    pub fn subject(&self) -> Option<Subject> {
        subject_of(self.statement())
    }

    /// Whether the problem's numbers are taken exactly, and the theorem seems to hang on their last digits.
    pub fn hangs_on_digits(&self) -> bool {
        match (&*self.certificate, self.statement()) {
            (Certificate::Sdp(certificate), Statement::Sdp(_, conclusion)) => {
                hangs_on_digits(certificate, conclusion)
            }
            (_, Statement::Algebraic(Subject::Sdp(model), ..)) => {
                takes_rounded_numbers_exactly(model)
            }
            _ => false,
        }
    }

    pub fn wording(&self, precision: Precision) -> Wording {
        match (self.statement(), &*self.certificate, &self.known) {
            (Statement::Code(facts), ..) => theorem::codes::wording(facts, precision),
            (Statement::Sdp(model, conclusion), Certificate::Sdp(certificate), Some(known)) => {
                let points = Points::rational(certificate, conclusion);
                theorem::sdp::wording(model, points, known, precision)
            }
            (_, Certificate::Algebraic(certificate), Some(known)) => match &certificate.proof {
                Proof::Sdp(model, points) => {
                    theorem::sdp::wording(model, Points::algebraic(model, points), known, precision)
                }
                Proof::Polynomial(problem, proof) => {
                    theorem::polynomial::wording(problem, proof, known, precision)
                }
            },
            _ => unreachable!("a certificate's theorem is of its own kind"),
        }
    }
}

pub(crate) fn subject_of(statement: &Statement) -> Option<Subject> {
    match statement {
        Statement::Sdp(model, _) => Some(Subject::Sdp(model.clone())),
        Statement::Algebraic(subject, ..) => Some(subject.clone()),
        _ => None,
    }
}

fn failing_part(cause: &sdp::Rejection) -> Option<Part> {
    use sdp::Rejection::{Equality, Negative, NegativeInCone, NotInKernel, NotPsd, OutsideCone};
    let index = |number: &usize| number.saturating_sub(1);
    match cause {
        _ if cause.is_past_limit() => None,
        Equality { constraint, .. } => Some(Part::Index(index(constraint))),
        Negative { block, row, .. } | NegativeInCone { block, row, .. } => {
            Some(Part::Row(index(block), index(row)))
        }
        NotPsd { block, .. } | OutsideCone { block, .. } | NotInKernel { block, .. } => {
            Some(Part::Block(index(block)))
        }
        _ => None,
    }
}
