//! The problem in terms of V, and the products that its derivatives need.

use std::sync::Arc;

use faer::MatRef;
use kernel::exact::Rational;
use kernel::sdp::problem::{Entry, Problem, Shape};
use numeric::{
    Matrix, Pattern, Real, SparseFactor, add_multiple, eigen, interleaved_dot, product, vectorized,
};

use super::balance::Balance;
use crate::exact::Row;

/// A smaller block is as quickly solved in full.
const LEAST_ORDER: usize = 90;
/// A column of V has faded away once its square is this share of the largest.
const FADED: f64 = 1e-3;
/// The most steps of Newton's method that bring V into balance, and the imbalance after which one more is enough.
const BALANCING_STEPS: usize = 20;
const BALANCED: f64 = 1e-9;
/// The doubles in the widest vector instruction.
const LANES: usize = 8;

/// Maximise ⟨C, V·Vᵀ⟩ where the rows of each group have squares that add up to 1.
pub(super) struct Spheres {
    /// C, with both triangles. A row of the stated V is its `lengths` times the one here.
    objective: Vec<Row<f64>>,
    pub(super) lengths: Vec<f64>,
    /// For each row, its constraint, counted without the balance.
    pub(super) groups: Vec<usize>,
    pub(super) count: usize,
    pub(super) balance: Option<Balance>,
    pattern: Arc<Pattern>,
    /// The rank, a multiple of [`LANES`]. A matrix like V is stored by rows.
    pub(super) rank: usize,
}

pub(super) struct Point {
    pub(super) v: Vec<f64>,
    /// Their sum is the objective.
    pub(super) multipliers: Vec<f64>,
    /// The tangent part of S·V, where the slack S is the multipliers less C.
    pub(super) gradient: Vec<f64>,
    /// See [`Balance::factor`].
    factor: Option<Matrix<f64>>,
}

/// The constraints that may be spheres, with their right sides.
pub(super) fn groups_of(problem: &Problem) -> impl Iterator<Item = (&Vec<Entry>, &Rational)> {
    let constraints = problem.constraints.iter().zip(&problem.cost);
    constraints.filter(|(_, cost)| **cost != 0u32)
}

impl Spheres {
    /// With the exact test of the slack, which holds a number for each entry of the factor.
    pub(super) fn bytes(&self) -> f64 {
        let order = self.groups.len() as f64;
        let dense = f64::from(self.balance.is_some()) * order * order;
        400.0 * (order * self.rank as f64 + dense) + 100.0 * self.pattern.size
    }

    pub(super) fn new(problem: &Problem) -> Option<Self> {
        let [Shape::Full(order @ LEAST_ORDER..)] = problem.blocks[..] else {
            return None;
        };
        let mut rows = vec![None; order];
        for (group, (matrix, cost)) in groups_of(problem).enumerate() {
            matrix.first()?;
            for entry in matrix {
                let square = f64::from_rational(&(cost / &entry.value));
                let is_new = rows[entry.row].replace((group, square.sqrt())).is_none();
                (is_new && entry.row == entry.column && square.is_normal() && square > 0.0)
                    .then_some(())?;
            }
        }
        let (groups, lengths): (_, Vec<f64>) = rows.into_iter().collect::<Option<_>>()?;
        let count = groups_of(problem).count();
        let balance = match problem.cost.iter().position(|cost| *cost == 0u32) {
            None => None,
            Some(_) if problem.cost.len() > count + 1 => return None,
            Some(constraint) => Some(Balance::new(problem, constraint, &lengths)?),
        };
        let (mut objective, mut edges) = (vec![Row::new(); order], Vec::new());
        for entry in &problem.constant {
            let (i, j) = (entry.row, entry.column);
            let value = f64::from_rational(&entry.value) * lengths[i] * lengths[j];
            objective[i].push((j, value));
            if i != j {
                objective[j].push((i, value));
                edges.push(vec![i, j]);
            }
        }
        let pattern = Pattern::new(order, &edges, 0, f64::INFINITY)?;
        // A matrix on the pattern can be completed with a rank no higher than its largest clique's order.
        let clique = 1 + pattern.elimination().1.iter().map(Vec::len).max()?;
        let clique = if balance.is_some() { order } else { clique };
        Some(Self {
            balance,
            pattern: pattern.into(),
            objective,
            lengths,
            groups,
            count,
            rank: clique
                .min((0.5 * (count as f64).sqrt()) as usize + 4)
                .next_multiple_of(LANES),
        })
    }

    /// The point in fewer columns, if they are more than its rank needs.
    pub(super) fn narrowed(&mut self, at: Point) -> Point {
        let v = MatRef::from_column_major_slice(&at.v, self.rank, self.groups.len());
        let Some((squares, axes)) = eigen(&product(v, v.transpose())) else {
            return at;
        };
        let least = FADED * squares[self.rank - 1];
        let rank =
            (1 + squares.iter().filter(|square| **square > least).count()).next_multiple_of(LANES);
        if rank >= self.rank {
            return at;
        }
        let narrow = product(axes.transposed().subrows(self.rank - rank, rank), v);
        let before = std::mem::replace(&mut self.rank, rank);
        self.point_near(narrow.entries()).unwrap_or_else(|| {
            self.rank = before;
            at
        })
    }

    /// For each group, the inner product of its rows of the two matrices.
    fn by_group(&self, left: &[f64], right: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; self.count];
        let rows = left
            .chunks_exact(self.rank)
            .zip(right.chunks_exact(self.rank));
        vectorized(
            #[inline(always)]
            || {
                for ((left, right), &group) in rows.zip(&self.groups) {
                    sums[group] += interleaved_dot(left, right);
                }
            },
        );
        sums
    }

    /// `sum` gains each group's rows of `matrix`, times `sign` and the group's factor.
    fn add_by_group(&self, sum: &mut [f64], sign: f64, factors: &[f64], matrix: &[f64]) {
        let rows = sum
            .chunks_exact_mut(self.rank)
            .zip(matrix.chunks_exact(self.rank));
        vectorized(
            #[inline(always)]
            || {
                for ((sum, row), &group) in rows.zip(&self.groups) {
                    let (sum, row) = (sum.as_chunks_mut::<LANES>().0, row.as_chunks::<LANES>().0);
                    for (sum, &row) in sum.iter_mut().zip(row) {
                        add_multiple(sum, sign * factors[group], &row);
                    }
                }
            },
        );
    }

    /// S·matrix, for the slack with these multipliers.
    pub(super) fn times_slack(&self, multipliers: &[f64], matrix: &[f64], product: &mut [f64]) {
        let (matrix, width) = (matrix.as_chunks::<LANES>().0, self.rank / LANES);
        let sums = product.as_chunks_mut::<LANES>().0.chunks_exact_mut(width);
        vectorized(
            #[inline(always)]
            || {
                for (i, (sums, row)) in sums.zip(&self.objective).enumerate() {
                    for (k, sum) in sums.iter_mut().enumerate() {
                        let own = multipliers[self.groups[i]];
                        let mut lanes = matrix[i * width + k].map(|x| own * x);
                        for &(j, value) in row {
                            add_multiple(&mut lanes, -value, &matrix[j * width + k]);
                        }
                        *sum = lanes;
                    }
                }
            },
        );
    }

    /// Leaves the part of a matrix that is tangent at a point, and returns each group's multiple of V in the rest.
    pub(super) fn make_tangent(&self, at: &Point, matrix: &mut [f64]) -> Vec<f64> {
        let mut along = self.by_group(matrix, &at.v);
        self.add_by_group(matrix, -1.0, &along, &at.v);
        if let Some((balance, factor)) = self.balance.as_ref().zip(at.factor.as_ref()) {
            balance.remove(factor, matrix);
            let more = self.by_group(matrix, &at.v);
            self.add_by_group(matrix, -1.0, &more, &at.v);
            add_multiple(&mut along, 1.0, &more);
        }
        along
    }

    fn on_spheres(&self, matrix: &[f64]) -> Vec<f64> {
        let scales = self.by_group(matrix, matrix).into_iter();
        let scales = Vec::from_iter(scales.map(|square| square.sqrt().recip()));
        let mut v = vec![0.0; matrix.len()];
        self.add_by_group(&mut v, 1.0, &scales, matrix);
        v
    }

    /// `None` if no balanced one is near.
    pub(super) fn point_near(&self, matrix: &[f64]) -> Option<Point> {
        let (mut v, mut factor) = (self.on_spheres(matrix), None);
        if let Some(balance) = &self.balance {
            for step in 0.. {
                (step < BALANCING_STEPS).then_some(())?;
                let factor = factor.insert(balance.factor(&v, &self.groups, self.count)?);
                let imbalance = balance.remove(factor, &mut v);
                v = self.on_spheres(&v);
                if imbalance < BALANCED {
                    break;
                }
            }
        }
        let mut gradient = v.clone();
        self.times_slack(&vec![0.0; self.count], &v, &mut gradient);
        let at = Point {
            v,
            multipliers: Vec::new(),
            gradient: Vec::new(),
            factor,
        };
        let along = self.make_tangent(&at, &mut gradient);
        Some(Point {
            multipliers: along.into_iter().map(|x| -x).collect(),
            gradient,
            ..at
        })
    }

    /// The lower triangle of the slack, with each multiplier raised by the `shift`.
    pub(super) fn slack(&self, at: &Point, shift: f64) -> Vec<(usize, usize, f64)> {
        let rows = self.objective.iter().zip(&self.groups).enumerate();
        let entries = rows.flat_map(|(i, (row, &group))| {
            let lower = row.iter().filter(move |(j, _)| *j <= i);
            let lower = lower.map(move |&(j, value)| (i, j, -value));
            lower.chain([(i, i, at.multipliers[group] + shift)])
        });
        entries.collect()
    }

    pub(super) fn is_definite(&self, at: &Point, shift: f64) -> bool {
        let slack = self.slack(at, shift);
        match &self.balance {
            Some(balance) => balance.is_definite(&slack),
            None => SparseFactor::is_definite(self.pattern.clone(), slack.into_iter()),
        }
    }
}
