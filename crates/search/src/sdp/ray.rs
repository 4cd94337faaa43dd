//! Proofs of infeasibility. A ray is a feasible point of a derived problem, so it is found, repaired
//! and rounded like any other.

use kernel::exact::Rational;
use kernel::sdp::problem::{Entry, Problem, Shape, Side};
use kernel::sdp::proof::{DualBlock, PrimalPoint};
use numeric::solver::Program;
use numeric::{Real, dot};

use super::check::{Feasible, Witness};
use super::face::{Original, vanishing_rows};
use super::float::{Precision, Sparse};
use super::layout::Layout;
use super::outcome::{Method, opposite};
use super::point::Guess;
use super::progress::Reporter;
use super::side::SideSearch;
use crate::exact::{Row, complete, transpose};

/// Rounds the guess to a proof that a side is infeasible.
pub(super) fn from_guess<T: Real>(
    problem: &Problem,
    infeasible: Side,
    guess: &Guess<T>,
) -> Option<(Feasible, Method)> {
    let derived = derive(problem, infeasible);
    let program = Sparse::<T>::of(&derived);
    let scaled = match infeasible {
        Side::Primal => {
            let dual = guess.dual.as_ref()?;
            let objective = *program.pair(dual).last()?;
            Guess::new(&program, None, Some(dual.map(|entry| entry / objective)))
        }
        Side::Dual => {
            let (x, _) = guess.primal.as_ref()?;
            let cost: Vec<T> = problem.cost.iter().map(T::from_rational).collect();
            let factor = T::from_f64(-2.0) / dot(&cost, x);
            Guess::new(
                &program,
                Some(x.iter().map(|&x| x * factor).collect()),
                None,
            )
        }
    };
    find(&derived, infeasible, &mut |search| {
        search.find_near(&scaled)
    })
}

/// Solves for a proof that a side is infeasible, in precisions up to the given one.
pub(super) fn from_nothing(
    problem: &Problem,
    infeasible: Side,
    reporter: &mut Reporter,
    precision: Precision,
) -> Option<(Feasible, Method)> {
    find(&derive(problem, infeasible), infeasible, &mut |search| {
        search.find_any(reporter, precision)
    })
}

/// For equations ⟨Fᵢ,Y⟩ = cᵢ that contradict each other: an x with Σ xᵢFᵢ = 0 and cᵀx = −1.
pub(super) fn from_dual_equations(problem: &Problem) -> Option<Witness> {
    let layout = Layout::new(&problem.blocks);
    let forms: Vec<_> = problem.constraints.iter().map(|f| layout.form(f)).collect();
    let mut equations = transpose(&forms, layout.width());
    equations.retain(|equation| !equation.is_empty());
    equations.push(
        problem
            .cost
            .iter()
            .cloned()
            .chain([Rational::from(-1)])
            .enumerate()
            .collect(),
    );
    Some(Witness::Primal(PrimalPoint {
        x: complete(&equations, vec![Rational::default(); problem.cost.len()])?,
        ..PrimalPoint::default()
    }))
}

/// For equalities on x, written as pairs of inequalities, that contradict each other: their
/// multipliers, raised pair by pair until none is negative.
pub(super) fn from_primal_equations(problem: &Problem) -> Option<Witness> {
    let rows = vanishing_rows(problem);
    let equation = |matrix: &[Entry]| -> Row<Rational> {
        let place = |entry: &Entry| {
            rows.binary_search_by_key(&entry.position(), Entry::position)
                .ok()
        };
        matrix
            .iter()
            .filter_map(|entry| Some((place(entry)?, entry.value.clone())))
            .collect()
    };
    let mut equations: Vec<_> = problem.matrices().map(|matrix| equation(matrix)).collect();
    equations[0].push((rows.len(), 1.into()));
    let multipliers = complete(&equations, vec![Rational::default(); rows.len()])?;
    let lift = rows
        .iter()
        .zip(&multipliers)
        .map(|(row, value)| -value / &row.value)
        .max()?;
    let mut ray: Vec<_> = problem
        .blocks
        .iter()
        .map(|shape| vec![Rational::default(); shape.order()])
        .collect();
    for (row, multiplier) in rows.iter().zip(multipliers) {
        ray[row.block][row.row] = multiplier + &lift * &row.value;
    }
    Some(Witness::Dual(
        ray.into_iter().map(DualBlock::Diagonal).collect(),
    ))
}

fn find(
    derived: &Problem,
    infeasible: Side,
    attempt: &mut dyn FnMut(&mut SideSearch),
) -> Option<(Feasible, Method)> {
    let original = Original::new(derived);
    let mut search = SideSearch::new(&original, opposite(infeasible));
    attempt(&mut search);
    search.best
}

/// The problem whose dual points have ⟨Fᵢ,Y⟩ = 0 and ⟨F₀,Y⟩ = 1, or whose primal points have
/// Σ xᵢFᵢ PSD and cᵀx ≤ −1.
pub(crate) fn derive(problem: &Problem, infeasible: Side) -> Problem {
    let mut derived = Problem {
        blocks: problem.blocks.clone(),
        cost: vec![Rational::default(); problem.cost.len()],
        constant: Vec::new(),
        constraints: problem.constraints.clone(),
    };
    if infeasible == Side::Primal {
        derived.cost.push(1.into());
        derived.constraints.push(problem.constant.clone());
        return derived;
    }
    let entry = |value| Entry {
        block: problem.blocks.len(),
        row: 0,
        column: 0,
        value,
    };
    derived.blocks.push(Shape::Diagonal(1));
    derived.constant.push(entry(1.into()));
    for (matrix, cost) in derived.constraints.iter_mut().zip(&problem.cost) {
        matrix.extend((*cost != 0u32).then(|| entry(-cost)));
    }
    derived
}
