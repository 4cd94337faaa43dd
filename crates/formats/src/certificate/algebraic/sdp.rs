//! Reading the points of an SDP whose certificate has a field.

use kernel::algebraic::sdp::{Block, Points};
use serde::Deserialize;

use super::FileFields;
use super::numbers::{gram, quoted_number};
use crate::certificate::sdp::{BlockFields, index_from_one};
use crate::input::json::{Parsed, Raw, Source};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PrimalFields<'a> {
    #[serde(borrow)]
    x: Raw<'a>,
    slack: Raw<'a>,
}

pub(super) fn read(source: &Source, file: &FileFields) -> Parsed<Points> {
    let primal = |source: &Source, raw: Raw| {
        let PrimalFields { x, slack } = source.object(raw)?;
        Ok((source.list(x, quoted_number)?, source.list(slack, block)?))
    };
    Ok(Points {
        x: source.optional(file.primal, primal)?,
        y: source.optional(file.dual, |source, raw| source.list(raw, block))?,
    })
}

fn block(source: &Source, raw: Raw) -> Parsed<Block> {
    let fields: BlockFields = source.object(raw)?;
    let index =
        |raw: Raw, text: &str| source.require(raw, index_from_one(text), "indices counted from 1");
    match (fields.diagonal, fields.basis, fields.lower) {
        (Some(values), None, None) => source.list(values, quoted_number).map(Block::Vector),
        (None, Some(basis), Some(lower)) => gram(source, basis, lower, index).map(Block::Gram),
        _ => Err(source.expected(raw, "`diagonal`, or `basis` with `lower`")),
    }
}
