//! A certificate that the kernel has accepted, evaluated again on num-bigint and by other methods.
//!
//! It can only take a theorem away. A statement is plain data, so the tests hand it false ones.

#![cfg_attr(
    not(test),
    deny(
        clippy::arithmetic_side_effects,
        clippy::cast_possible_truncation,
        clippy::cast_possible_wrap,
        clippy::cast_precision_loss,
        clippy::cast_sign_loss,
        clippy::float_arithmetic
    )
)]

pub mod algebraic;
pub mod codes;
pub mod exact;
pub mod sdp;

use kernel::exact::Context;
use kernel::exact::limits::Limit;
use kernel::{Certificate, Statement};

/// Whether the certificate, which must have passed the kernel, proves this statement.
pub fn confirms(
    certificate: &Certificate,
    statement: &Statement,
    context: &Context,
) -> Result<bool, Limit> {
    match (certificate, statement) {
        (Certificate::Code(certificate), Statement::Code(facts)) => {
            codes::confirms(certificate, facts, context)
        }
        (Certificate::Sdp(certificate), Statement::Sdp(model, conclusion)) => {
            Ok(*model == certificate.model && sdp::confirms(certificate, conclusion, context)?)
        }
        (Certificate::Algebraic(certificate), Statement::Algebraic(subject, root, claim)) => {
            let is_its_own = (subject, root, claim)
                == (
                    &certificate.subject(),
                    &certificate.field,
                    &certificate.claim,
                );
            Ok(is_its_own && algebraic::confirms(certificate, context)?)
        }
        _ => Ok(false),
    }
}
