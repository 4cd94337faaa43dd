//! Linear systems with the Schur matrix ⟨Fᵢ, P·Fⱼ·Y⟩.
//!
//! Its factor is the preconditioner of conjugate gradients on the operator itself. So a large matrix
//! can be factored in single precision while it is well conditioned, and one that rounding has made
//! indefinite can have its diagonal raised.

use numeric::solver::{Blocks, Factor, Iterate};
use numeric::{Matrix, Real, add_multiple, interleaved_dot};

use super::products::SlackChange;
use crate::sdp::float::program::Sparse;
use crate::sdp::float::schur::Summands;

/// By how many units of rounding the diagonal is raised: the least that leaves it definite.
const FLOORS: [f64; 4] = [2.0, 3e1, 1e3, 1e5];
/// Single precision is not worth trying if it saves less than this many conjugate-gradient steps.
const LEAST_SAVING: usize = 6;
/// The most steps on one system, with a factor in full precision.
const MOST_STEPS: usize = 10;

pub(super) struct Schur {
    full: Factor<f64>,
    floors: &'static [f64],
    /// While it serves, with the number of conjugate-gradient steps that take the time it saves.
    single: Option<(Factor<f32>, usize)>,
    /// Those taken with the present factor.
    steps: usize,
}

/// The matrix at one iterate.
pub(super) struct System<'a> {
    pub(super) program: &'a Sparse<f64>,
    pub(super) iterate: &'a Iterate<f64>,
    /// P = S⁻¹
    pub(super) inverse: &'a Blocks<f64>,
    /// R
    pub(super) residual: &'a Blocks<f64>,
    pub(super) complementarity: f64,
}

impl System<'_> {
    /// The share of the duality gap by which this excess in Y's equations can move it.
    pub(super) fn error(&self, excess: &[f64], x_change: &[f64]) -> f64 {
        let size = |value: &f64| value.abs();
        let terms = excess.iter().zip(self.iterate.x.iter().zip(x_change));
        let shifts = terms.map(|(excess, (x, change))| size(excess) * size(x).max(size(change)));
        shifts.sum::<f64>() / self.complementarity
    }
}

impl Schur {
    pub(super) fn new(program: &Sparse<f64>, iterate: &Iterate<f64>) -> Self {
        let order = iterate.x.len() as f64;
        let cubes = iterate.dual.full.iter().map(|y| (y.rows() as f64).powi(3));
        let entries = program.matrices.iter().map(Vec::len).sum::<usize>() as f64;
        let step = 16.0 * order * order + 2.0 * cubes.sum::<f64>() + 200.0 * entries;
        let saving = (order.powi(3) / 6.0 / step) as usize;
        let is_worth = saving >= LEAST_SAVING && program.pattern().is_none();
        Self {
            full: Factor::empty(),
            floors: &FLOORS,
            single: is_worth.then(|| (Factor::empty(), saving)),
            steps: 0,
        }
    }

    pub(super) fn is_single(&self) -> bool {
        self.single.is_some()
    }

    pub(super) fn give_up_single(&mut self) {
        self.single = None;
    }

    pub(super) fn factor(&mut self, system: &System) {
        let Iterate { x, slack, dual } = system.iterate;
        let ratios = dual.linear.iter().zip(&slack.linear);
        let ratios = Vec::from_iter(ratios.map(|(&y, &s)| (y / s).sqrt()));
        let sides = [system.inverse.full.as_slice(), &dual.full];
        let summands = Summands::new(system.program, sides, &ratios, &[]);

        // The matrix only gets worse.
        let steps = std::mem::take(&mut self.steps);
        self.single.take_if(|(single, saving)| {
            let write = |schur: &mut Matrix<f32>| summands.assemble(schur);
            2 * steps > *saving
                || single.assemble(x.len(), 16.0 * <f32 as Real>::EPSILON, write) > 0
        });
        if self.single.is_some() {
            return;
        }
        if let Some(pattern) = system.program.pattern() {
            return self
                .full
                .set(summands.factor(pattern.clone(), 16.0 * <f64 as Real>::EPSILON));
        }
        let write = |schur: &mut Matrix<f64>| summands.assemble(schur);
        while self
            .full
            .assemble(x.len(), self.floors[0] * <f64 as Real>::EPSILON, write)
            > 0
            && self.floors.len() > 1
        {
            self.floors = &self.floors[1..];
        }
    }

    /// As far as the factor alone gives the solution, unless that is in single precision.
    pub(super) fn solve(&mut self, system: &System, right: Vec<f64>, accuracy: f64) -> Vec<f64> {
        match self.single {
            Some(_) => self.solve_iteratively(system, right, accuracy),
            None => self.precondition(&right),
        }
    }

    /// The best solution found on the way to one with so small a [`System::error`].
    pub(super) fn solve_iteratively(
        &mut self,
        system: &System,
        mut residual: Vec<f64>,
        accuracy: f64,
    ) -> Vec<f64> {
        let most = self
            .single
            .as_ref()
            .map_or(MOST_STEPS, |(_, saving)| *saving);
        let mut solution = vec![0.0; residual.len()];
        let mut best = (f64::INFINITY, solution.clone());
        let mut earlier: Vec<(Vec<f64>, Vec<f64>, f64)> = Vec::new();
        while earlier.len() < most && best.0 > accuracy {
            self.steps += 1;
            let mut search = self.precondition(&residual);
            for (direction, image, energy) in &earlier {
                let share = interleaved_dot(&search, image) / *energy;
                add_multiple(&mut search, -share, direction);
            }
            let half =
                SlackChange::new(system.program, search.clone(), None).after(&system.iterate.dual);
            let image = system.program.pair_product(&half, system.inverse);
            let energy = interleaved_dot(&search, &image);
            let length = interleaved_dot(&search, &residual) / energy;
            add_multiple(&mut solution, length, &search);
            add_multiple(&mut residual, -length, &image);
            earlier.push((search, image, energy));
            let error = system.error(&residual, &solution);
            if error < best.0 {
                best = (error, solution.clone());
            }
        }
        best.1
    }

    fn precondition(&self, right: &[f64]) -> Vec<f64> {
        match &self.single {
            Some((single, _)) => single.solution(right),
            None => self.full.solution(right),
        }
    }
}
