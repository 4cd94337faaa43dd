//! The only ways to a theorem: checking a certificate, an evident value, and an inference from a theorem.
//!
//! A [`Theorem`] is a [`Statement`] in a private field. So the compiler ensures that every theorem
//! comes from one of the three functions below, and that none changes afterwards.

use crate::codes::{self, Cell};
use crate::exact::Context;
use crate::exact::limits::Limit;
use crate::statement::{End, Inference, Statement};
use crate::{algebraic, sdp};

/// Nothing in it is believed before [`Theorem::check`].
#[derive(Clone, Debug)]
pub enum Certificate {
    Code(codes::Certificate),
    Sdp(sdp::Certificate),
    Algebraic(algebraic::Certificate),
}

#[derive(Debug)]
pub enum Rejection {
    Code(codes::Rejection),
    Sdp(sdp::Rejection),
    Algebraic(algebraic::Rejection),
    Limit(Limit),
}

impl Rejection {
    /// Whether the check was refused, so that the certificate may yet be right.
    pub fn is_past_limit(&self) -> bool {
        match self {
            Self::Code(rejection) => rejection.is_past_limit(),
            Self::Sdp(rejection) => rejection.is_past_limit(),
            Self::Algebraic(rejection) => matches!(rejection, algebraic::Rejection::Limit(_)),
            Self::Limit(_) => true,
        }
    }
}

/// A statement that is proved. Anyone can read it:
///
/// ```
/// use sdpcert_kernel::{Statement, Theorem};
/// fn read(theorem: Theorem) -> Statement {
///     theorem.statement().clone()
/// }
/// ```
///
/// But no other code can make one, or change one:
///
/// ```compile_fail,E0451
/// use sdpcert_kernel::{Statement, Theorem};
/// fn forge(statement: Statement) -> Theorem {
///     Theorem { statement }
/// }
/// ```
///
/// ```compile_fail,E0616
/// use sdpcert_kernel::{Statement, Theorem};
/// fn alter(theorem: &mut Theorem, statement: Statement) {
///     theorem.statement = statement;
/// }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Theorem {
    statement: Statement,
}

impl Theorem {
    pub fn check(certificate: &Certificate, context: &Context) -> Result<Self, Rejection> {
        let verdict = match certificate {
            Certificate::Code(certificate) => (certificate.check(context))
                .map(|facts| Statement::Code(facts.into()))
                .map_err(Rejection::Code),
            Certificate::Sdp(certificate) => (certificate.check(context))
                .map(|conclusion| Statement::Sdp(certificate.model.clone(), conclusion))
                .map_err(Rejection::Sdp),
            Certificate::Algebraic(certificate) => {
                certificate.check(context).map_err(Rejection::Algebraic)
            }
        };
        // Which fault is found before a budget runs out depends on the threads, so the budget comes first.
        context.within_budget().map_err(Rejection::Limit)?;
        verdict.map(|statement| Self { statement })
    }

    /// A bound on a cell whose value needs no certificate.
    pub fn evident(cell: Cell, end: End) -> Option<Self> {
        Statement::evident(cell, end).map(|statement| Self { statement })
    }

    /// What follows by this inference, if it applies.
    pub fn infer(&self, inference: Inference) -> Option<Self> {
        let statement = self.statement.infer(inference);
        statement.map(|statement| Self { statement })
    }

    pub fn statement(&self) -> &Statement {
        &self.statement
    }
}
