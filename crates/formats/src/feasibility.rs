//! Problems that ask only whether a point exists.

use kernel::sdp::Model;
use kernel::sdp::problem::{Problem, Side};

/// Whether this side's objective is constant throughout the radii. The other side then has the point 0.
pub fn has_no_objective(model: &Model, side: Side) -> bool {
    let is_zero = |problem: &Problem| match side {
        Side::Primal => problem.cost.iter().all(|cost| *cost == 0),
        Side::Dual => problem.constant.is_empty(),
    };
    let mut parts = model.irrational.iter().map(|part| &part.numbers);
    is_zero(&model.problem)
        && parts.all(is_zero)
        && model.radii.iter().all(|radii| is_zero(&radii.numbers))
}

/// The side whose feasibility the model's author asks about, if that is all.
pub fn question(model: &Model) -> Option<Side> {
    let is_own = |side: &Side| model.view.as_ref().is_none_or(|view| view.side == *side);
    let mut sides = [Side::Primal, Side::Dual].into_iter().filter(is_own);
    sides.find(|&side| has_no_objective(model, side))
}
