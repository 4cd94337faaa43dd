//! Cuts strictly feasible points down to as few bits as keep them feasible.
//!
//! The scaled coefficients of every variable have about norm 1, so an error in any entry of Y moves
//! each r(ω) by about as much. All blocks therefore share one absolute grid, the coarsest that
//! passes, and the many blocks that are nearly zero take only a few digits. Trials run in
//! double-double, whose error is far below any grid; the checker has the last word.

use itertools::izip;
use kernel::codes::{DualBlock, Extras, Primal};
use kernel::exact::{ScaledMatrix, Symmetric};
use numeric::{Dd, Matrix, Real, parallel};

use super::scaled::{ScaledProgram, power_of_two};

/// How often a grid is refined, by two bits at a time, before double-double is used up.
const REFINEMENTS: i32 = 50;

/// The nearest multiple of 2^`exponent`.
fn snap(value: Dd, exponent: i32) -> Dd {
    let scaled = value.times(power_of_two(-exponent));
    let leading = Dd::from_f64(scaled.high.round());
    (leading + Dd::from_f64((scaled - leading).high.round())).times(power_of_two(exponent))
}

/// The block on the grid 4^exponent, for the largest exponent up to `coarsest` at which it is
/// definite or vanishes.
fn snap_block(block: &Matrix<Dd>, coarsest: i32) -> Option<(Matrix<Dd>, i32)> {
    (0..REFINEMENTS).find_map(|finer| {
        let snapped = block.map(|entry| snap(entry, 2 * (coarsest - finer)));
        // An exactly singular matrix could pass by rounding, so ask for a little room.
        let mut lowered = snapped.clone();
        (0..block.rows()).for_each(|i| lowered[(i, i)] -= snapped[(i, i)].times(1e-28));
        (is_zero(&snapped) || lowered.cholesky().is_some()).then_some((snapped, coarsest - finer))
    })
}

fn is_zero(block: &Matrix<Dd>) -> bool {
    block.entries().iter().all(|entry| entry.high == 0.0)
}

/// With a `limit`, the bound need only stay below that.
pub(super) fn round_dual(
    program: &ScaledProgram,
    dual: &[Matrix<Dd>],
    limit: Option<Dd>,
) -> Option<(Vec<DualBlock>, Extras)> {
    let bound = program.bound(dual, |_| 0.0)?;
    let coefficients = program.coefficients(dual);
    let slacks = coefficients[1..].iter().map(|r| -r.high);
    let least_slack = slacks.clone().fold(1.0, f64::min);
    // A small part of the gap, which holds a slack times its variable for every inequality.
    let allowance = Dd::from_f64(least_slack * program.unit() * (slacks.count() as f64).sqrt());
    let allowance = limit.map_or(allowance, |limit| (limit - bound).times(0.9));
    let coarsest = (least_slack.log2() / 2.0).ceil() as i32 + if limit.is_some() { 3 } else { 1 };
    let (snapped, exponents): (Vec<_>, Vec<_>) = (0..REFINEMENTS).find_map(|finer| {
        let blocks = parallel::map(dual, |block| snap_block(block, coarsest - finer));
        let (snapped, exponents): (Vec<_>, Vec<_>) = blocks.into_iter().collect::<Option<_>>()?;
        let rounded_bound = program.bound(&snapped, |_| least_slack * 1e-6)?;
        (rounded_bound <= bound + allowance).then_some((snapped, exponents))
    })?;

    let added = snapped
        .iter()
        .zip(&program.row_exponents)
        .skip(program.layout.blocks.len());
    let multipliers = added.map(|(block, rows)| block[(0, 0)].to_rational() << (2 * rows[0]));
    let extras = program.layout.added.extras(multipliers);
    let (blocks, rows) = (&program.layout.blocks, &program.row_exponents);
    let parts = izip!(blocks, rows, snapped, exponents).filter(|part| !is_zero(&part.2));
    let blocks = parallel::map(parts, |(block, rows, matrix, exponent)| {
        let entry = |i, j| matrix[(i, j)].times(power_of_two(-2 * exponent));
        let lower = Symmetric::from_fn(rows.len(), |i, j| entry(i, j).to_rational());
        let exponents = rows.iter().map(|row| i64::from(row + exponent)).collect();
        let (block, matrix) = (block.clone(), ScaledMatrix { lower, exponents });
        DualBlock { block, matrix }
    });
    Some((blocks, extras))
}

pub(super) fn round_primal(program: &ScaledProgram, x: &[Dd]) -> Option<Primal> {
    let unrounded = program.blocks_at(x);
    // Keeping a share of the unrounded blocks leaves the exact test room.
    let snapped = (24..=108).step_by(4).find_map(|bits| {
        let cut = |&value: &Dd| snap(value, value.high.log2().floor() as i32 - bits);
        let snapped: Vec<Dd> = x.iter().map(cut).collect();
        let spare = program.blocks_at(&snapped).plus(-0.25, &unrounded);
        spare.is_definite().then_some(snapped)
    })?;
    let scaled = snapped.iter().zip(&program.variable_exponents);
    let values = scaled.map(|(value, &exponent)| value.to_rational() << exponent);
    Some(Primal {
        level: program.layout.level,
        values: program.layout.orbits.iter().copied().zip(values).collect(),
    })
}
