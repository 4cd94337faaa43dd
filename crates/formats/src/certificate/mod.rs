//! The certificate file: its header, and the way from there to the reader of its kind.

pub mod algebraic;
pub mod codes;
mod layout;
pub mod sdp;

use kernel::Certificate;
use kernel::exact::Context;
use serde::Deserialize;

use crate::input::excerpt;
use crate::input::json::{FORMAT, Fault, Raw, ReadError, Source};

/// The fields that say how to read the others.
#[derive(Deserialize)]
struct Header<'a> {
    #[serde(borrow)]
    format: Raw<'a>,
    problem: Raw<'a>,
    field: Option<Raw<'a>>,
}

#[derive(Deserialize)]
struct ProblemHeader<'a> {
    #[serde(borrow)]
    kind: Raw<'a>,
}

/// Reads within the default budgets.
pub fn from_json(text: &str) -> Result<Certificate, ReadError> {
    read(text, &Context::for_text(text))
}

pub fn read(text: &str, context: &Context) -> Result<Certificate, ReadError> {
    let source = Source::new(text, context)?;
    let header: Header = source.file()?;
    let format: String = source.parse(header.format)?;
    if format != FORMAT {
        return Err(source.error(header.format, Fault::Format(excerpt(&format))));
    }
    let ProblemHeader { kind } = source.object(header.problem)?;
    match source.parse::<String>(kind)?.as_str() {
        kind if codes::KINDS.contains(&kind) => codes::read(&source).map(Certificate::Code),
        sdp::KIND if header.field.is_none() => sdp::read(&source).map(Certificate::Sdp),
        kind @ (sdp::KIND | algebraic::KIND) => {
            algebraic::read(&source, kind).map(Certificate::Algebraic)
        }
        other => Err(source.error(kind, Fault::Kind(excerpt(other)))),
    }
}

/// A certificate as the text of its file.
pub trait ToJson {
    fn to_json(&self) -> String;
}

impl ToJson for Certificate {
    fn to_json(&self) -> String {
        match self {
            Self::Code(certificate) => certificate.to_json(),
            Self::Sdp(certificate) => certificate.to_json(),
            Self::Algebraic(certificate) => certificate.to_json(),
        }
    }
}
