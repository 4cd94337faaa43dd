//! The data of an SDP as sparse floating matrices.

use std::sync::{Arc, OnceLock};

use kernel::sdp::problem::Problem;
use numeric::solver::{Blocks, Program};
use numeric::{Matrix, Pattern, Real, SparseFactor, dot};

use super::constraint::{Constraint, sparse_dot};
use super::ranking::Ranking;
use super::schur::{Structure, Summands};
use crate::exact::Row;
use crate::sdp::layout::{Layout, Place};

pub(crate) struct Sparse<T> {
    pub(crate) layout: Layout,
    pub(crate) cost: Vec<T>,
    /// F₀ and the Fᵢ, by the layout's indices.
    pub(crate) constant: Row<T>,
    pub(crate) matrices: Vec<Row<T>>,
    /// Added to both objectives, where variables have been eliminated.
    pub(crate) offset: T,
    pub(super) constraints: Vec<Constraint<T>>,
    pub(super) objective: Constraint<T>,
    pattern: OnceLock<Option<Arc<Pattern>>>,
    rankings: OnceLock<Vec<Ranking<T>>>,
    structure: OnceLock<Structure<T>>,
}

impl<T: Real> Sparse<T> {
    /// Each matrix must list its entries block by block.
    pub(crate) fn new(
        layout: Layout,
        cost: Vec<T>,
        constant: Row<T>,
        matrices: Vec<Row<T>>,
    ) -> Self {
        let constraints = matrices
            .iter()
            .map(|m| Constraint::new(&layout, m))
            .collect();
        Self {
            objective: Constraint::new(&layout, &constant),
            layout,
            cost,
            constant,
            matrices,
            offset: T::ZERO,
            constraints,
            pattern: OnceLock::new(),
            rankings: OnceLock::new(),
            structure: OnceLock::new(),
        }
    }

    /// The problem with only the given constraints.
    pub(crate) fn select(problem: &Problem, constraints: &[usize]) -> Self {
        let layout = Layout::new(&problem.blocks);
        let flat = |entries| layout.flatten(entries, T::from_rational);
        let cost = constraints
            .iter()
            .map(|&i| T::from_rational(&problem.cost[i]));
        let matrices = constraints
            .iter()
            .map(|&i| flat(&problem.constraints[i]))
            .collect();
        let constant = flat(&problem.constant);
        Self::new(layout, cost.collect(), constant, matrices)
    }

    pub(crate) fn of(problem: &Problem) -> Self {
        Self::select(problem, &(0..problem.cost.len()).collect::<Vec<_>>())
    }

    /// That of the Schur matrix's factor, unless it is dense.
    pub(crate) fn pattern(&self) -> Option<&Arc<Pattern>> {
        let find = || self.structure().pattern(self.rankings()).map(Arc::new);
        self.pattern.get_or_init(find).as_ref()
    }

    pub(super) fn structure(&self) -> &Structure<T> {
        let find = || Structure::new(&self.constraints, self.rankings(), &self.layout.zeros());
        self.structure.get_or_init(find)
    }

    fn summands<'a>(&'a self, w: &'a Blocks<T>) -> Summands<'a, T> {
        Summands::new(self, [&w.full; 2], &w.linear, &w.cones)
    }

    /// One for each full block.
    pub(super) fn rankings(&self) -> &[Ranking<T>] {
        self.rankings.get_or_init(|| {
            let blocks = self.layout.places.iter().zip(&self.layout.shapes);
            let full = blocks.filter(|(place, _)| matches!(place, Place::Full(_)));
            let orders = Vec::from_iter(full.map(|(_, shape)| shape.order()));
            Ranking::of_blocks(&self.constraints, &orders)
        })
    }

    /// ⟨Fᵢ, left·rightᵀ⟩ for each i, without second-order cones.
    pub(super) fn pair_product(&self, left: &Blocks<T>, right: &Blocks<T>) -> Vec<T> {
        let linear = left.linear.iter().zip(&right.linear);
        let linear = Vec::from_iter(linear.map(|(&a, &b)| a * b));
        let constraints = self.constraints.iter();
        let mut sums = Vec::from_iter(constraints.map(|c| sparse_dot(&c.linear, &linear)));
        for (ranking, (left, right)) in self
            .rankings()
            .iter()
            .zip(left.full.iter().zip(&right.full))
        {
            ranking.pair(0, left, right, |i, value| sums[i] += value);
        }
        sums
    }

    /// Σ xᵢFᵢ − F₀
    pub(crate) fn slack(&self, x: &[T]) -> Blocks<T> {
        let mut slack = self.combine(x);
        self.objective.add_to(&mut slack, -T::ONE);
        slack
    }

    /// cᵢ − ⟨Fᵢ,Y⟩
    pub(crate) fn residual(&self, dual: &Blocks<T>) -> Vec<T> {
        let pairs = self.cost.iter().zip(self.pair(dual));
        pairs.map(|(&cost, value)| cost - value).collect()
    }

    pub(crate) fn primal_objective(&self, x: &[T]) -> T {
        dot(&self.cost, x) + self.offset
    }

    pub(crate) fn dual_objective(&self, dual: &Blocks<T>) -> T {
        self.objective.pair(dual) + self.offset
    }

    /// The Euclidean length of each Fᵢ's upper triangle.
    pub(crate) fn norms(&self) -> Vec<f64> {
        self.matrices.iter().map(|matrix| norm(matrix)).collect()
    }

    pub(crate) fn constant_norm(&self) -> f64 {
        norm(&self.constant)
    }

    /// The largest term in any entry of Σ xᵢFᵢ − F₀.
    pub(crate) fn largest_term(&self, x: &[T]) -> f64 {
        let scaled = self
            .matrices
            .iter()
            .zip(x.iter().copied())
            .chain([(&self.constant, T::ONE)]);
        let terms = scaled.flat_map(|(matrix, x)| matrix.iter().map(move |&(_, value)| value * x));
        terms.map(|term| term.to_f64().abs()).fold(0.0, f64::max)
    }

    /// The largest |cᵢ|/‖Fᵢ‖, which no feasible Y can be much smaller than.
    pub(crate) fn dual_size(&self) -> f64 {
        let ratios = self
            .cost
            .iter()
            .zip(self.norms())
            .filter(|(_, norm)| *norm > 0.0);
        ratios
            .map(|(cost, norm)| cost.to_f64().abs() / norm)
            .fold(0.0, f64::max)
    }
}

fn norm<T: Real>(matrix: &[(usize, T)]) -> f64 {
    matrix
        .iter()
        .fold(0.0, |norm, (_, value)| value.to_f64().hypot(norm))
}

impl<T: Real> Program<T> for Sparse<T> {
    fn cost(&self) -> Vec<T> {
        self.cost.clone()
    }

    fn constant(&self) -> Blocks<T> {
        self.slack(&[]).map(|entry| -entry)
    }

    fn combine(&self, x: &[T]) -> Blocks<T> {
        let mut sum = self.layout.zeros();
        for (constraint, &factor) in self.constraints.iter().zip(x) {
            constraint.add_to(&mut sum, factor);
        }
        sum
    }

    fn pair(&self, matrix: &Blocks<T>) -> Vec<T> {
        self.constraints.iter().map(|c| c.pair(matrix)).collect()
    }

    fn assemble_schur(&self, w: &Blocks<T>, schur: &mut Matrix<T>) {
        self.summands(w).assemble(schur);
    }

    fn sparse_factor(&self, w: &Blocks<T>, floor: f64) -> Option<SparseFactor<T>> {
        let pattern = self.pattern()?.clone();
        Some(self.summands(w).factor(pattern, floor))
    }
}
