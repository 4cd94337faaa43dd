//! A solver that never forms Y, for problems such as max-cut whose constraints fix sums of its diagonal.
//!
//! With Y = V·Vᵀ, such constraints say that groups of V's rows lie on spheres. A few columns suffice for an
//! optimal V (Burer and Monteiro), and a trust-region method on the spheres finds it (Boumal, Voroninski
//! and Bandeira). Its multipliers are an x whose slack is PSD but for the error. A sparse Cholesky factor
//! tells whether raising x a little makes up for that. `balance` admits one more constraint, as in bisection.

mod balance;
mod descent;
mod spheres;

use kernel::exact::Rational;
use kernel::sdp::problem::Problem;
use kernel::sdp::proof::PrimalPoint;
use numeric::{Real, interleaved_dot};
use spheres::{Point, Spheres, groups_of};

use super::check::{Feasible, Witness};
use super::forms::{objective, with_rest};
use super::progress::{Reporter, Stage};
use crate::exact::{on_grid, weighted_sum};
use crate::memory::require;

/// The shares of the enclosure's width for raising x, and for rounding each side.
const RAISING: f64 = 0.7;
const ROUNDING: f64 = 0.05;

/// Both sides' points, if the problem is of this kind and they come within the tolerance.
pub(super) fn solve(
    problem: &Problem,
    is_narrow: &dyn Fn(&Rational, &Rational) -> bool,
    tolerance: f64,
    reporter: &mut Reporter,
) -> Option<Result<[Feasible; 2], String>> {
    let mut spheres = Spheres::new(problem).filter(|it| require(it.bytes()).is_ok())?;
    reporter.begin(Stage::Solving);
    let Some((point, width)) = spheres.optimum(tolerance, reporter) else {
        return Some(Err(format!(
            "no optimum of rank {} was found",
            spheres.rank
        )));
    };
    reporter.begin(Stage::Rounding);
    let found = spheres.rounded(problem, &point, width);
    let found = found.filter(|[upper, lower]| is_narrow(&lower.value, &upper.value));
    Some(found.ok_or_else(|| "its points are too far apart".into()))
}

/// `None` if the problem is not of this kind.
pub(super) fn bytes_needed(problem: &Problem) -> Option<f64> {
    Spheres::new(problem).map(|spheres| spheres.bytes())
}

impl Spheres {
    /// x is raised and rounded up. V is shortened, and the first row of each group takes what is missing.
    fn rounded(&self, problem: &Problem, at: &Point, width: f64) -> Option<[Feasible; 2]> {
        let each = width / self.count as f64;
        let x = at
            .multipliers
            .iter()
            .zip(groups_of(problem))
            .map(|(multiplier, (_, cost))| {
                let cost = f64::from_rational(cost);
                let grid = (ROUNDING * each / cost.abs()).log2().floor() as i32;
                on_grid((multiplier + RAISING * each) / cost, grid)
            });
        let mut x = Vec::from_iter(x);
        let slack = self.slack(at, RAISING * each);
        if let Some(balance) = &self.balance {
            x.insert(balance.constraint, balance.multiplier(&slack, 0.02 * each));
        }
        let primal = Feasible {
            value: weighted_sum(problem.cost.iter().zip(&x)),
            witness: Witness::Primal(PrimalPoint {
                x,
                ..PrimalPoint::default()
            }),
            codimension: 0,
        };

        // The multipliers price the shortening of V, and the slack's diagonal prices the rest.
        let prices = slack.iter().filter(|(i, j, _)| i == j);
        let spare = ROUNDING * width / prices.map(|entry| entry.2.abs()).sum::<f64>();
        let rows = at.v.chunks_exact(self.rank).zip(&self.lengths);
        let shortened = |(row, length): (&[f64], &f64)| {
            Vec::from_iter(row.iter().map(|x| x * length * (1.0 - spare)))
        };
        let factor = Vec::from_iter(rows.map(shortened));
        let mut diagonal = vec![Rational::default(); factor.len()];
        for (matrix, cost) in groups_of(problem) {
            let square = |row: usize| interleaved_dot(&factor[row], &factor[row]);
            let share = |row: usize| square(row) / self.lengths[row].powi(2);
            let main = matrix
                .iter()
                .max_by(|a, b| share(a.row).total_cmp(&share(b.row)))?;
            let mut left = cost.clone();
            for entry in matrix.iter().filter(|entry| entry.row != main.row) {
                let room = spare * self.lengths[entry.row].powi(2) / matrix.len() as f64;
                let wanted = square(entry.row) * (1.0 + spare) + 0.25 * room;
                diagonal[entry.row] = on_grid(wanted, (0.25 * room).log2().floor() as i32);
                left -= &diagonal[entry.row] * &entry.value;
            }
            diagonal[main.row] = left / &main.value;
        }
        let y = vec![match &self.balance {
            Some(balance) => balance.block(&factor, spare, diagonal)?,
            None => with_rest(problem, 0, &factor, 0.5 * spare, &|i, _| {
                diagonal[i].clone()
            })?,
        }];
        let dual = Feasible {
            value: objective(problem, &y)?,
            witness: Witness::Dual(y),
            codimension: 0,
        };
        Some([primal, dual])
    }
}
