//! What the check takes for granted about a problem, its radii and its steps.

use super::model::Model;
use super::problem::{Entry, Problem, Shape, Side};
use super::radii::{Slot, terms};
use super::rejection::Rejection;
use super::spread::Steps;

pub(crate) fn check(model: &Model, steps: &Steps) -> Result<(), Rejection> {
    let require = |holds: bool, part| holds.then_some(()).ok_or(Rejection::Malformed { part });
    let problem = &model.problem;
    require(is_problem(problem), "problem")?;
    let fits = |other: &Problem| {
        other.blocks == problem.blocks
            && other.cost.len() == problem.cost.len()
            && is_problem(other)
    };
    require(
        model.irrational.iter().all(|part| fits(&part.numbers)),
        "constants",
    )?;
    if let Some(radii) = &model.radii {
        let numbers = &radii.numbers;
        let mut all = terms(numbers, Side::Primal).map(|(.., radius)| radius);
        let has_signs = radii.offset >= 0 && all.all(|radius| *radius >= 0);
        require(fits(numbers) && has_signs, "radii")?;
    }
    let is_of_x = |(slot, _): &_| matches!(*slot, Slot::Index(k) if k < problem.cost.len());
    let is_of_y = |(slot, _): &_| matches!(*slot, Slot::At(b, i, j) if has(problem, (b, i, j)));
    require(steps.primal.iter().flatten().all(is_of_x), "steps")?;
    require(steps.dual.iter().flatten().all(is_of_y), "steps")
}

fn is_problem(problem: &Problem) -> bool {
    let is_cone = |shape: &Shape| shape.order() > 0 && *shape != Shape::Rotated(1);
    let is_matrix = |entries: &Vec<Entry>| {
        let mut positions = entries.iter().map(Entry::position);
        positions.clone().is_sorted_by(|a, b| a < b) && positions.all(|at| has(problem, at))
    };
    problem.cost.len() == problem.constraints.len()
        && problem.blocks.iter().all(is_cone)
        && problem.matrices().all(is_matrix)
}

/// Whether the position is one of those that [`Shape::positions`] lists.
fn has(problem: &Problem, (block, row, column): (usize, usize, usize)) -> bool {
    problem.blocks.get(block).is_some_and(|shape| {
        column < shape.order() && (row == column || (row < column && !shape.is_vector()))
    })
}
