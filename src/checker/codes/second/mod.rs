//! The cross-check: a certificate about codes, evaluated again on num-bigint.
//!
//! It computes one number, Σ ⟨Y, B(y)⟩, in a way of its own (`pairing`). With the certificate's Y and a
//! random y that tests every coefficient of the first expansion, and with its y and a random Y every
//! entry of the first evaluation: a wrong linear function passes with a chance of 2⁻⁶⁴. Nothing is shared
//! but the bases and the frames that blocks are named by, and a bound holds whatever those are.

mod code;
mod pairing;
mod polynomial;
mod sets;
mod splits;

use std::collections::BTreeMap;
use std::hash::{BuildHasher, RandomState};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

pub(super) use code::confirms_code;
use pairing::pairing;
use sets::Set;

use super::block::Block;
use super::certificate::DualBlock;
use super::evaluate::Evaluated;
use super::family::Cell;
use super::form::LinearForm;
use super::orbit::Orbit;
use super::rejection::Rejection;
use super::splits::Splits;
use crate::checker::exact::limits::Limit;
use crate::checker::exact::second::{dot, matrix, number, total};
use crate::checker::exact::{Context, Rational, Symmetric, cost};

/// Under `--cross-check`, the second evaluation must agree.
pub(super) fn confirm(
    context: &Context,
    agrees: impl FnOnce() -> Result<bool, Limit>,
) -> Result<(), Rejection> {
    if context.cross_checks() && !agrees()? {
        return Err(Rejection::Disagreement);
    }
    Ok(())
}

/// Whether the dual, with its splits, expands to `form`, and that gives `bound`.
pub(super) fn confirms_bound(
    cell: Cell,
    dual: &[DualBlock],
    splits: Option<&Splits>,
    form: &LinearForm,
    bound: &Rational,
    context: &Context,
) -> Result<bool, Limit> {
    let random = RandomState::new();
    let whole = |set: &Set| BigInt::from(random.hash_one(set));
    let y = |set: &Set| BigRational::from(whole(set));
    let matrices = context.each(dual, |_, part| {
        let (lower, exponents) = (&part.matrix.lower, &part.matrix.exponents);
        matrix(
            &Symmetric::from_fn(lower.order(), |p, q| {
                lower.get(p, q) << exponents[p].strict_add(exponents[q])
            }),
            context,
        )
    })?;
    let blocks = dual.iter().map(|part| &part.block).zip(&matrices);
    let (constant, mut sum) = pairing(cell, blocks, &y, context)?;
    if let Some(splits) = splits {
        let Some(more) = splits::sum(cell, splits, &whole, context)? else {
            return Ok(false);
        };
        sum = total([&sum, &more], context)?;
    }

    let unit = number(&form.unit, context)?;
    let (mut claimed, mut single, mut has_positive) =
        (BigRational::zero(), BigRational::zero(), false);
    for (orbit, r) in &form.coefficients {
        let (set, r) = (
            Set::of_orbit(cell, orbit, context)?,
            number(&r.into(), context)?,
        );
        let Some(set) = set else { return Ok(false) };
        has_positive |= r.is_positive();
        claimed = (claimed.to_integer() + r.to_integer() * whole(&set)).into();
        single = if set.words() == 1 { r } else { single };
    }
    let (bound, slope) = (number(bound, context)?, -dot([(&single, &unit)], context)?);
    let is_bound = single.is_negative() && constant == dot([(&slope, &bound)], context)?;
    let is_sum = sum == dot([(&claimed, &unit)], context)?;
    Ok(is_sum && unit.is_positive() && is_bound && !has_positive)
}

/// Whether the blocks at the point `values` are as `evaluated` has them.
pub(super) fn confirms_blocks(
    cell: Cell,
    blocks: &[Block],
    values: &[(Orbit, Rational)],
    evaluated: &Evaluated,
    context: &Context,
) -> Result<bool, Limit> {
    let mut point = BTreeMap::new();
    for (orbit, value) in values {
        let (set, value) = (
            Set::of_orbit(cell, orbit, context)?,
            number(value, context)?,
        );
        if value.is_negative() || set.is_none_or(|set| point.insert(set, value).is_some()) {
            return Ok(false);
        }
    }
    let random = RandomState::new();
    let (mut weights, mut claimed) = (Vec::new(), Vec::new());
    for (index, block) in evaluated.blocks.iter().enumerate() {
        context.keep(cost::times(block.entries().count(), 200))?;
        // The top bit keeps what is charged the same in every run.
        let weight = |p: usize, q: usize| {
            BigInt::from(random.hash_one((index, p, q))) + (BigInt::one() << 64u8)
        };
        let (own, block) = (
            Symmetric::from_fn(block.order(), |p, q| BigRational::from(weight(p, q))),
            matrix(block, context)?,
        );
        let all = (0..block.order()).flat_map(|p| (0..block.order()).map(move |q| (p, q)));
        claimed.push(dot(
            all.map(|(p, q)| (own.get(p, q), block.get(p, q))),
            context,
        )?);
        weights.push(own);
    }
    let y = |set: &Set| point.get(set).cloned().unwrap_or_default();
    let (constant, sum) = pairing(cell, blocks.iter().zip(&weights), &y, context)?;
    let unit = number(&evaluated.unit, context)?;
    let claimed = dot([(&total(&claimed, context)?, &unit)], context)?;
    Ok(unit.is_positive() && total([&constant, &sum], context)? == claimed)
}
