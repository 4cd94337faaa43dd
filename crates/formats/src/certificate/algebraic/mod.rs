//! Certificates whose numbers may be algebraic, as text. `docs/spec/format-algebraic.md` defines them.

mod numbers;
mod polynomial;
mod sdp;
mod write;

use kernel::algebraic::{Certificate, Claim, Number, Proof, Root};
use malachite_base::polynomial::Polynomial;
use serde::Deserialize;

use self::numbers::quoted_number;
pub(super) use self::numbers::root;
pub(super) use self::write::root as root_to_json;
use super::sdp::{SIDES, word};
use crate::input::json::{Parsed, Raw, Source};

/// The value of `problem.kind`.
pub(super) const KIND: &str = "polynomial";

/// The field of a certificate that names none: α is 0, so every number is rational.
pub fn rationals() -> Root {
    Root {
        polynomial: Number::x(),
        low: 0.into(),
        high: 0.into(),
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FileFields<'a> {
    #[serde(borrow, rename = "format")]
    _format: Raw<'a>,
    problem: Raw<'a>,
    claim: Raw<'a>,
    field: Option<Raw<'a>>,
    #[serde(default)]
    constants: Vec<Raw<'a>>,
    identity: Option<Raw<'a>>,
    point: Option<Raw<'a>>,
    dual: Option<Raw<'a>>,
    primal: Option<Raw<'a>>,
}

pub(super) fn read(source: &Source, kind: &str) -> Parsed<Certificate> {
    let file: FileFields = source.file()?;
    let (proof, foreign) = if kind == KIND {
        let (problem, proof) = polynomial::read(source, &file)?;
        (
            Proof::Polynomial(problem.into(), proof),
            file.dual.or(file.primal),
        )
    } else {
        let model = super::sdp::model(source, file.problem)?;
        let points = sdp::read(source, &file)?;
        (
            Proof::Sdp(model.into(), points),
            file.identity.or(file.point),
        )
    };
    if let Some(raw) = foreign {
        return Err(source.expected(raw, "no field of another kind of certificate"));
    }
    let claim: super::sdp::ClaimFields = source.object(file.claim)?;
    let [at_least, at_most] =
        [claim.at_least, claim.at_most].map(|raw| source.optional(raw, quoted_number));
    let claim = match ([at_least?, at_most?], claim.infeasible) {
        ([None, None], Some(side)) => Claim::Infeasible(word(source, side, &SIDES)?),
        (bounds, None) if bounds != [None, None] => Claim::Bounds(bounds),
        _ => return Err(source.expected(file.claim, "a claim of bounds, or of `infeasible`")),
    };
    Ok(Certificate {
        field: source.optional(file.field, root)?.unwrap_or_else(rationals),
        constants: source.each(&file.constants, quoted_number)?,
        claim,
        proof,
    })
}
