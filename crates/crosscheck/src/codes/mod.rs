//! The cross-check: a certificate about codes, evaluated again on num-bigint.
//!
//! It computes one number, Σ ⟨Y, B(y)⟩, in a way of its own (`pairing`). With the certificate's Y and a
//! random y that tests every coefficient of the first expansion, and with its y and a random Y every
//! entry of the first evaluation: a wrong linear function passes with a chance of 2⁻⁶⁴. Nothing is shared
//! but the bases and the frames that blocks are named by, and a bound holds whatever those are.

mod capacity;
mod code;
mod pairing;
mod polynomial;
mod products;
mod sets;

use std::collections::BTreeMap;
use std::hash::{BuildHasher, RandomState};

pub use code::confirms_code;
use itertools::iproduct;
use kernel::codes::evaluate::Evaluated;
use kernel::codes::explicit::Lower;
use kernel::codes::{
    Block, Cell, Certificate, DualBlock, Extras, Facts, Lemma, LinearForm, Orbit, Primal, Upper,
    evaluate, expand,
};
use kernel::exact::limits::Limit;
use kernel::exact::{Budgets, Context, Natural, Rational, ScaledMatrix, Symmetric, cost};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use pairing::pairing;
use sets::Set;

use crate::exact::{dot, is_psd, matrix, number, total};

/// Whether each part of the certificate shows what the facts say of it, and they give its claim.
pub fn confirms(
    certificate: &Certificate,
    facts: &Facts,
    context: &Context,
) -> Result<bool, Limit> {
    let (cell, claim) = (certificate.cell, &certificate.claim);
    let whole = |value: &Natural| number(&value.into(), context);
    let mut agrees = (cell, claim) == (facts.cell, &facts.claim);
    agrees &= match (&certificate.code, &facts.lower) {
        (Some(code), Some(Lower { size, .. })) => {
            let least = claim.at_least.as_ref().map(whole).transpose()?;
            least <= Some(whole(size)?) && confirms_code(cell, code, size, context)?
        }
        (_, lower) => lower.is_none() && claim.at_least.is_none(),
    };
    let gives = |upper: &Upper, most: Option<&Natural>| {
        let bound = number(&upper.bound, context)?.to_integer();
        Ok((most.map(whole).transpose()?).is_none_or(|most| bound <= most.to_integer()))
    };
    let lemmas = &certificate.lemmas;
    agrees &= lemmas.len() == facts.lemmas.len();
    for (index, (lemma, upper)) in lemmas.iter().zip(&facts.lemmas).enumerate() {
        let (cell, earlier) = (lemma.cell.reduced(), &lemmas[..index]);
        agrees &= gives(upper, Some(&lemma.at_most))?
            && confirms_dual(cell, &lemma.dual, &lemma.extras, earlier, upper, context)?;
    }
    agrees &= match (&certificate.dual, &facts.upper) {
        (Some(dual), Some(upper)) => {
            gives(upper, claim.at_most.as_ref())?
                && confirms_dual(
                    cell.reduced(),
                    dual,
                    &certificate.extras,
                    lemmas,
                    upper,
                    context,
                )?
        }
        (_, upper) => upper.is_none() && claim.at_most.is_none(),
    };
    agrees &= match (&certificate.primal, &facts.primal) {
        (Some(primal), Some(attained)) => {
            primal.level == attained.level
                && confirms_primal(cell.reduced(), primal, &attained.value, context)?
        }
        (_, attained) => attained.is_none(),
    };
    Ok(agrees)
}

fn confirms_dual(
    cell: Cell,
    dual: &[DualBlock],
    extras: &Extras,
    lemmas: &[Lemma],
    upper: &Upper,
    context: &Context,
) -> Result<bool, Limit> {
    let bound = match (&extras.size, &upper.ruled_out) {
        (None, None) => &upper.bound,
        (Some(size), Some(ruled_out)) => {
            let size = number(&size.into(), context)?.to_integer();
            if number(&ruled_out.bound, context)?.to_integer() >= size
                || number(&upper.bound, context)? != (size - BigInt::one()).into()
            {
                return Ok(false);
            }
            &ruled_out.bound
        }
        _ => return Ok(false),
    };
    let paid = &paid_for(context);
    let form = extras.add_to(expand(cell, dual, paid)?, cell, paid)?;
    let others = extras.products.iter().map(|(_, matrix)| &matrix.lower);
    let matrices = dual.iter().map(|part| &part.matrix.lower).chain(others);
    Ok(are_psd(matrices, context)?
        && capacity::have_room(cell, extras, lemmas, context)?
        && confirms_bound(cell, dual, extras, &form, bound, context)?)
}

/// Y itself.
fn unscaled(y: &ScaledMatrix, context: &Context) -> Result<Symmetric<BigRational>, Limit> {
    let entry = |p: usize, q: usize| y.lower.get(p, q) << y.exponents[p].strict_add(y.exponents[q]);
    matrix(&Symmetric::from_fn(y.lower.order(), entry), context)
}

fn confirms_primal(
    cell: Cell,
    Primal { level, values }: &Primal,
    objective: &Rational,
    context: &Context,
) -> Result<bool, Limit> {
    let paid = &paid_for(context);
    let blocks = level.blocks(cell, paid)?;
    let evaluated = evaluate(cell, &blocks, values, paid)?;
    let single = values.iter().find(|(orbit, _)| orbit.size == 1);
    let is_attained = single.map_or(*objective == 0, |(_, value)| value == objective);
    Ok(is_attained
        && are_psd(evaluated.blocks.iter(), context)?
        && confirms_blocks(cell, &blocks, values, &evaluated, context)?)
}

/// For work that the kernel has charged already. Large tasks still take turns within the memory.
fn paid_for(context: &Context) -> Context {
    let budgets = Budgets {
        max_work: Some(u64::MAX),
        max_memory: Some(context.allowed().1),
    };
    Context::new(budgets, 0)
}

fn are_psd<'a>(
    matrices: impl Iterator<Item = &'a Symmetric<Rational>>,
    context: &Context,
) -> Result<bool, Limit> {
    let matrices = Vec::from_iter(matrices);
    let verdicts = context.each(&matrices, |_, one| is_psd(matrix(one, context)?, context))?;
    Ok(!verdicts.contains(&false))
}

/// Whether the dual, with its products, expands to `form`, and that gives `bound`.
pub fn confirms_bound(
    cell: Cell,
    dual: &[DualBlock],
    extras: &Extras,
    form: &LinearForm,
    bound: &Rational,
    context: &Context,
) -> Result<bool, Limit> {
    let (mut single, mut has_positive) = (BigRational::zero(), false);
    for (orbit, r) in &form.coefficients {
        let r = number(&r.into(), context)?;
        has_positive |= r.is_positive();
        single = if orbit.size == 1 { r } else { single };
    }
    let (constant, bound) = (
        number(&(&form.constant).into(), context)?,
        number(bound, context)?,
    );
    let is_bound = single.is_negative() && constant == -dot([(&single, &bound)], context)?;
    Ok(is_bound && !has_positive && confirms_form(cell, dual, extras, form, context)?)
}

/// Whether the dual, with its products, expands to `form`.
pub fn confirms_form(
    cell: Cell,
    dual: &[DualBlock],
    extras: &Extras,
    form: &LinearForm,
    context: &Context,
) -> Result<bool, Limit> {
    let random = RandomState::new();
    let whole = |set: &Set| BigInt::from(random.hash_one(set));
    let y = |set: &Set| BigRational::from(whole(set));
    let matrices = context.each(dual, |_, part| unscaled(&part.matrix, context))?;
    let blocks = dual.iter().map(|part| &part.block).zip(&matrices);
    let (constant, sum) = pairing(cell, blocks, &y, context)?;
    let Some(more) = products::sum(cell, extras, &whole, context)? else {
        return Ok(false);
    };
    let constant = total([&constant, &more[0]], context)?;
    let sum = total([&sum, &more[1]], context)?;

    let unit = number(&form.unit, context)?;
    let mut claimed = BigInt::zero();
    for (orbit, r) in &form.coefficients {
        let set = Set::of_orbit(cell, orbit, context)?;
        let Some(set) = set.filter(|set| set.words() == orbit.size) else {
            return Ok(false);
        };
        claimed += number(&r.into(), context)?.to_integer() * whole(&set);
    }
    let own = number(&(&form.constant).into(), context)?;
    Ok(unit.is_positive()
        && sum == dot([(&claimed.into(), &unit)], context)?
        && constant == dot([(&own, &unit)], context)?)
}

/// Whether the blocks at the point `values` are as `evaluated` has them.
pub fn confirms_blocks(
    cell: Cell,
    blocks: &[Block],
    values: &[(Orbit, Rational)],
    evaluated: &Evaluated,
    context: &Context,
) -> Result<bool, Limit> {
    let mut point = BTreeMap::new();
    for (orbit, value) in values {
        let set = Set::of_orbit(cell, orbit, context)?;
        let value = number(value, context)?;
        if value.is_negative() || set.is_none_or(|set| point.insert(set, value).is_some()) {
            return Ok(false);
        }
    }
    let random = RandomState::new();
    let (mut weights, mut claimed) = (Vec::new(), Vec::new());
    for (index, block) in evaluated.blocks.iter().enumerate() {
        context.keep(cost::times(block.entries().count(), 200))?;
        // The top bit keeps what is charged the same in every run.
        let weight = |p, q| BigInt::from(u128::from(random.hash_one((index, p, q))) | 1 << 64);
        let own = Symmetric::from_fn(block.order(), |p, q| BigRational::from(weight(p, q)));
        let block = matrix(block, context)?;
        let all = iproduct!(0..block.order(), 0..block.order());
        let terms = all.map(|(p, q)| (own.get(p, q), block.get(p, q)));
        claimed.push(dot(terms, context)?);
        weights.push(own);
    }
    let y = |set: &Set| point.get(set).cloned().unwrap_or_default();
    let (constant, sum) = pairing(cell, blocks.iter().zip(&weights), &y, context)?;
    let unit = number(&evaluated.unit, context)?;
    let claimed = dot([(&total(&claimed, context)?, &unit)], context)?;
    Ok(unit.is_positive() && total([&constant, &sum], context)? == claimed)
}
