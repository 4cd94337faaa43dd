//! The decision whether a certificate proves its claim about a code's size.
//!
//! Every part that is present must be right, whether or not the claim needs it. Of several faults
//! the same one is reported on any number of threads.

use malachite_base::num::basic::traits::One;
use malachite_base::num::conversion::traits::IsInteger;

use super::certificate::{Certificate, Claim, DualBlock, Lemma, Primal};
use super::expand::expand;
use super::explicit::{Code, Lower};
use super::family::Cell;
use super::form::LinearForm;
use super::level::{Level, Relaxation};
use super::orbit::Orbit;
use super::primal::check_primal;
use super::product::Extras;
use super::region::Capacities;
use super::rejection::Rejection;
use crate::exact::limits::Limit;
use crate::exact::{Context, Integer, Natural, Rational, check_psd};

/// What a certificate has been found to prove.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Facts {
    pub cell: Cell,
    pub claim: Claim,
    pub upper: Option<Upper>,
    pub lemmas: Vec<Upper>,
    pub lower: Option<Lower>,
    pub primal: Option<Attained>,
}

/// What a dual shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Upper {
    /// No code is larger. It is c₀ / −r(single), or one less than a size that is ruled out.
    pub bound: Rational,
    pub ruled_out: Option<RuledOut>,
    pub blocks: usize,
    /// The products that are splits, and the others.
    pub splits: usize,
    pub products: usize,
    /// The number of orbits with r ≠ 0.
    pub inequalities: usize,
    /// The levels that have all the blocks and rows used, so that their optimum is at most `bound`.
    pub levels: Vec<Level>,
    /// If `bound` is an integer, the distances that no code of the reduced cell and of that size has.
    pub excluded_distances: Vec<usize>,
}

/// What a dual for one size shows: a code of `size` words would have at most `bound`, which is less.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuledOut {
    pub size: Natural,
    /// c₀ / −r(single)
    pub bound: Rational,
}

/// What a primal point shows: the optimum of `level` is at least `value`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attained {
    pub level: Relaxation,
    pub value: Rational,
    /// Whether the certificate's dual bounds the same optimum.
    pub is_enclosed: bool,
}

impl Certificate {
    pub fn check(&self, context: &Context) -> Result<Facts, Rejection> {
        let (cell, claim) = (self.cell, &self.claim);
        check_cell(cell)?;
        if *claim == Claim::default() {
            return Err(Rejection::NoClaim);
        }
        let code = self.code.as_ref();
        let lower = code
            .map(|code| check_code(cell, code, context))
            .transpose()?;
        if let Some(claimed) = claim.at_least.clone() {
            let size = lower.as_ref().ok_or(Rejection::NoCode)?.size.clone();
            if size < claimed {
                return Err(Rejection::CodeTooSmall { claimed, size });
            }
        }
        let (reduced, dual, primal) = (cell.reduced(), self.dual.as_ref(), self.primal.as_ref());
        let (extras, is_plain) = (&self.extras, self.extras == Extras::default());
        if !is_plain && dual.is_none() {
            return Err(Rejection::ExtrasWithoutDual);
        }
        // Each assumes the claims before it, which stand if all pass.
        let lemmas = context.each(&self.lemmas, |index, lemma| {
            let fault = |cause| Rejection::Lemma(index.strict_add(1), lemma.cell, Box::new(cause));
            lemma.check(&self.lemmas[..index], context).map_err(fault)
        })?;
        let (upper, value) = rayon::join(
            || dual.map(|dual| check_dual(reduced, dual, extras, &self.lemmas, context)),
            || primal.map(|primal| check_primal(reduced, primal, context)),
        );
        context.within_budget()?;
        let upper = upper.transpose()?;
        if let Some(claimed) = &claim.at_most {
            upper.as_ref().ok_or(Rejection::NoDual)?.gives(claimed)?;
        }
        let attained = |(&Primal { level, .. }, value)| Attained {
            level,
            value,
            is_enclosed: is_plain && dual.is_some_and(|dual| has_all(level, reduced, dual)),
        };
        let primal = primal.zip(value.transpose()?).map(attained);
        Ok(Facts {
            cell,
            claim: claim.clone(),
            upper,
            lemmas,
            lower,
            primal,
        })
    }
}

impl Lemma {
    fn check(&self, earlier: &[Self], context: &Context) -> Result<Upper, Rejection> {
        check_cell(self.cell)?;
        let cell = self.cell.reduced();
        let upper = check_dual(cell, &self.dual, &self.extras, earlier, context)?;
        upper.gives(&self.at_most).map(|()| upper)
    }
}

impl Upper {
    fn gives(&self, claimed: &Natural) -> Result<(), Rejection> {
        let (claimed, bound) = (claimed.clone(), self.bound.clone());
        match bound < &claimed + Natural::ONE {
            true => Ok(()),
            false => Err(Rejection::BoundTooWeak { claimed, bound }),
        }
    }
}

fn check_cell(cell: Cell) -> Result<(), Rejection> {
    cell.exists().then_some(()).ok_or(Rejection::NoProblem)?;
    Ok(Limit::Length.check(cell.n)?)
}

fn has_all(level: Relaxation, cell: Cell, dual: &[DualBlock]) -> bool {
    dual.iter().all(|part| level.implies(cell, &part.block))
}

fn check_code(cell: Cell, code: &Code, context: &Context) -> Result<Lower, Rejection> {
    if !code.lies_in(cell) {
        return Err(Rejection::ForeignWord { cell });
    }
    let lower = code.measure(context)?;
    if let Some(distance) = lower.distance.filter(|&distance| distance < cell.d) {
        return Err(Rejection::WordsTooClose {
            distance,
            d: cell.d,
        });
    }
    Ok(lower)
}

/// For a reduced cell, and lemmas that are true.
pub fn check_dual(
    cell: Cell,
    dual: &[DualBlock],
    extras: &Extras,
    lemmas: &[Lemma],
    context: &Context,
) -> Result<Upper, Rejection> {
    for (DualBlock { block, matrix }, number) in dual.iter().zip(1..) {
        let label = || block.to_string();
        if !block.exists(cell) {
            return Err(Rejection::NoSuchBlock {
                number,
                label: label(),
                cell,
            });
        }
        if let Some(row) = block.false_row(cell) {
            return Err(Rejection::NoSuchRow {
                number,
                label: label(),
                row,
            });
        }
        if !matrix.has_order(block.order())? {
            return Err(Rejection::WrongOrder {
                number,
                label: label(),
            });
        }
    }
    let known = Default::default();
    extras.check(Capacities {
        cell,
        lemmas,
        context,
        known,
    })?;
    let form = extras.add_to(expand(cell, dual, context)?, cell, context)?;
    // Y is `lower` with its rows and columns scaled alike, so it is PSD exactly when `lower` is.
    context.each(dual, |index, part| {
        check_psd(&part.matrix.lower, context).map_err(|error| Rejection::DualBlock {
            number: index.strict_add(1),
            label: part.block.to_string(),
            error,
        })
    })?;
    let (mut bound, mut ruled_out) = (bound(cell, &form)?, None);
    // The bound holds only for codes of this size. But every larger code contains one.
    if let Some(size) = extras.size.clone() {
        if bound >= size {
            return Err(Rejection::SizeNotRuledOut { size, bound });
        }
        let bound = std::mem::replace(&mut bound, Rational::from(&size) - Rational::ONE);
        ruled_out = Some(RuledOut { size, bound });
    }

    // A code that meets the bound makes every term r(ω)·y(ω) other than the single word's vanish.
    let is_met = ruled_out.is_none() && bound.is_integer();
    let distances = form.coefficients.keys().filter_map(Orbit::distance);
    let mut excluded_distances = Vec::from_iter(distances.filter(|_| is_met));
    excluded_distances.sort_unstable();
    let is_plain = *extras == Extras::default();
    let is_bounded = |&level: &Level| is_plain && has_all(level.into(), cell, dual);
    let splits = extras.products.iter().filter_map(|one| one.0.checks());
    let splits = splits.count();
    Ok(Upper {
        ruled_out,
        blocks: dual.len(),
        splits,
        products: extras.products.len().strict_sub(splits),
        inequalities: form.coefficients.len(),
        levels: Level::ALL.into_iter().filter(is_bounded).collect(),
        excluded_distances,
        bound,
    })
}

/// From 0 ≤ c₀ + Σ r(ω)·y(ω) ≤ c₀ + r(single)·|C|.
fn bound(cell: Cell, form: &LinearForm) -> Result<Rational, Rejection> {
    let in_units = |r: &Integer| Rational::from(r) * &form.unit;
    let single = form.coefficients.get(&Orbit::single(cell));
    let single = single.cloned().unwrap_or_default();
    if single >= 0u32 {
        return Err(Rejection::NoBound {
            r: in_units(&single),
        });
    }
    match form.coefficients.iter().max_by_key(|(_, r)| *r) {
        Some((orbit, r)) if *r > 0u32 => Err(Rejection::PositiveCoefficient {
            orbit: orbit.to_string(),
            r: in_units(r),
        }),
        _ => Ok(Rational::from_integers(form.constant.clone(), -single)),
    }
}
