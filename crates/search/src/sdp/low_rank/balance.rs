//! One further constraint aᵀ·Y·a = 0, as in the bisection of a graph: the rows of V must balance, aᵀ·V = 0.
//!
//! Y then has no interior, and the constraint's x no finite best value. The descent stays on the balanced
//! points, the slack is tested on the complement of a, and that x is taken large enough for the rest.

use kernel::exact::Rational;
use kernel::sdp::problem::Problem;
use kernel::sdp::proof::DualBlock;
use numeric::{Matrix, Real, add_multiple, interleaved_dot, product, solve_factored};

use crate::exact::{Row, on_grid};
use crate::sdp::face::forced_by_constraints;

pub(super) struct Balance {
    pub(super) constraint: usize,
    /// a, which is the first row of the constraint's matrix a·aᵀ/a₀.
    stated: Vec<Rational>,
    /// The same for the rows on unit spheres, scaled to the length 1, and its length before that.
    unit: Vec<f64>,
    length: f64,
}

impl Balance {
    /// From the only constraint with c = 0, if it has rank one and uses every row.
    pub(super) fn new(problem: &Problem, constraint: usize, lengths: &[f64]) -> Option<Self> {
        let [(_, vector)] = <[_; 1]>::try_from(forced_by_constraints(problem)).ok()?;
        let stated = Vec::from_iter(vector.into_iter().map(|(_, value)| value));
        let scaled = |(a, length): (&Rational, &f64)| f64::from_rational(a) * length;
        let scaled = Vec::from_iter(stated.iter().zip(lengths).map(scaled));
        let length = interleaved_dot(&scaled, &scaled).sqrt();
        (stated.len() == lengths.len() && length.is_normal()).then(|| Self {
            constraint,
            stated,
            unit: scaled.into_iter().map(|a| a / length).collect(),
            length,
        })
    }

    /// The factor of the matrix that takes l to the imbalance of the part of a·lᵀ that is tangent to the
    /// spheres at V. It is singular if all rows are parallel.
    pub(super) fn factor(&self, v: &[f64], groups: &[usize], count: usize) -> Option<Matrix<f64>> {
        let rank = v.len() / groups.len();
        let mut sums = Matrix::zeros(rank, count);
        for ((row, &group), &a) in v.chunks_exact(rank).zip(groups).zip(&self.unit) {
            add_multiple(sums.column_mut(group), a, row);
        }
        let squares = product(sums.view(), sums.transposed());
        Matrix::from_fn(rank, rank, |i, j| f64::from(i == j) - squares[(i, j)]).cholesky()
    }

    /// Takes from a matrix the a·lᵀ whose tangent part has the same imbalance, and returns the size of that.
    pub(super) fn remove(&self, factor: &Matrix<f64>, matrix: &mut [f64]) -> f64 {
        let rank = factor.rows();
        let mut l = vec![0.0; rank];
        for (row, &a) in matrix.chunks_exact(rank).zip(&self.unit) {
            add_multiple(&mut l, a, row);
        }
        let imbalance = interleaved_dot(&l, &l).sqrt();
        solve_factored(factor, &mut l);
        for (row, &a) in matrix.chunks_exact_mut(rank).zip(&self.unit) {
            add_multiple(row, -a, &l);
        }
        imbalance
    }

    /// S·a, for a slack S given by its lower triangle.
    fn image(&self, slack: &[(usize, usize, f64)]) -> Vec<f64> {
        let mut image = vec![0.0; self.unit.len()];
        for &(i, j, value) in slack {
            image[i] += value * self.unit[j];
            image[j] += if i == j { 0.0 } else { value * self.unit[i] };
        }
        image
    }

    /// Whether the slack is definite on the complement of a. Its entries along a are replaced.
    pub(super) fn is_definite(&self, slack: &[(usize, usize, f64)]) -> bool {
        let (a, b) = (&self.unit, self.image(slack));
        let along = interleaved_dot(a, &b) + interleaved_dot(&b, &b).sqrt();
        let entry = |i: usize, j: usize| a[i] * (along * a[j] - b[j]) - b[i] * a[j];
        let mut matrix = Matrix::from_fn(a.len(), a.len(), entry);
        for &(i, j, value) in slack {
            matrix[(i, j)] += value;
        }
        matrix.cholesky().is_some()
    }

    /// An x that makes the whole slack PSD, if it has the `room` to spare on the complement of a.
    ///
    /// For z in that complement, 2t·zᵀS·a ≥ −room·|z|² − t²·|S·a|²/room.
    pub(super) fn multiplier(&self, slack: &[(usize, usize, f64)], room: f64) -> Rational {
        let image = self.image(slack);
        let size = interleaved_dot(&image, &image).sqrt();
        let enough = (size * size / room + size + room) / (self.length * self.length);
        &self.stated[0] << enough.log2().ceil().clamp(-1e3, 1e3) as i64
    }

    /// The balanced Y with this diagonal near V·Vᵀ, whose squares must leave the share `spare` of it.
    ///
    /// Each column passes its rounding error on from row to row. What the diagonal then lacks is made up by
    /// vectors with two entries, along short cycles of odd length, since those can share out any near amounts.
    pub(super) fn block(
        &self,
        factor: &[Vec<f64>],
        spare: f64,
        diagonal: Vec<Rational>,
    ) -> Option<DualBlock> {
        let a = &self.stated;
        let size = |i: usize| f64::from_rational(&diagonal[i]).sqrt();
        let weight = |i: &usize| size(*i) * f64::from_rational(&a[*i]).abs();
        let mut rows = Vec::from_iter(0..a.len());
        rows.sort_by(|i, j| weight(i).total_cmp(&weight(j)));
        let spacing = spare / (8.0 * (factor[0].len() as f64).sqrt());
        let grids = Vec::from_iter((0..a.len()).map(|i| (size(i) * spacing).log2() as i32));

        let (mut basis, mut rest) = (Vec::new(), diagonal);
        let column = |k: usize| Vec::from_iter(factor.iter().map(|row| row[k]));
        for wanted in (0..factor[0].len()).map(column) {
            let (mut column, mut error, mut sum) = (Row::new(), 0.0, Rational::default());
            for (turn, &i) in (1..).zip(&rows) {
                let own = f64::from_rational(&a[i]);
                let value = match turn == rows.len() {
                    true => -&sum / &a[i],
                    false => on_grid(wanted[i] - error / own, grids[i]),
                };
                error += own * (f64::from_rational(&value) - wanted[i]);
                sum += &a[i] * &value;
                rest[i] -= &value * &value;
                column.extend((value != 0u32).then_some((i, value)));
            }
            column.sort_unstable_by_key(|(i, _)| *i);
            basis.extend((!column.is_empty()).then_some(column));
        }

        let mut weights = vec![Rational::from(1); basis.len()];
        let (fives, threes) = rows.split_at(5 * (2 * rows.len() % 3));
        for cycle in fives.chunks(5).chain(threes.chunks(3)) {
            let lack = |turn: usize| {
                let i = cycle[turn % cycle.len()];
                &rest[i] * &a[i] * &a[i]
            };
            let signed = |turn| {
                if turn % 2 == 0 {
                    lack(turn)
                } else {
                    -lack(turn)
                }
            };
            // That of the edge which closes the cycle.
            let mut share = (0..cycle.len()).map(signed).sum::<Rational>() >> 1u32;
            for (turn, &i) in cycle.iter().enumerate() {
                let j = cycle[(turn + 1) % cycle.len()];
                share = lack(turn) - share;
                let (i, j) = (i.min(j), i.max(j));
                basis.push(vec![(i, a[j].clone()), (j, -&a[i])]);
                weights.push(&share / (&a[i] * &a[i] * &a[j] * &a[j]));
            }
        }
        let is_psd = weights.iter().all(|weight| *weight >= 0u32);
        is_psd.then_some(DualBlock::Squares { basis, weights })
    }
}
