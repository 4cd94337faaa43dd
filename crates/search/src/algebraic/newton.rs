//! Any number of digits of a strictly complementary optimum, for the price of one factorisation.
//!
//! Let Y = V·Z·Vᵀ, where V is the identity above a matrix B. A solution of X·V = 0 and of Y's equations is an
//! optimal pair. If the ranks of X and Y add up to the order, these equations fix B even where x and Z are not
//! unique, and Newton's method converges to it. Their linearisation is the limit of the interior-point method's
//! as μ falls, so that method's Schur matrix at a small μ serves for every step, with the metric
//! W = Y/√μ + √μ·X₂₂⁻¹. Residuals are taken in long fixed-point numbers, and a step gains a third of the digits
//! of the floating type.

use kernel::exact::{Integer, Rational};
use malachite_base::num::arithmetic::traits::{AddMulAssign, Floor};
use malachite_base::num::logic::traits::SignificantBits;
use numeric::solver::{Blocks, Factor, Iterate, Program, Settings};
use numeric::{Matrix, Real, inverse_of_factored, product};

use super::data::Data;
use super::face::{Span, piece};
use super::field::Near;
use crate::exact::Row;
use crate::sdp::Sparse;

/// The bits that are carried beyond those asked for. The residual must vanish in half of them.
const GUARD_BITS: u64 = 96;
/// A step that gains fewer bits than this, on average, shows that the ranks are wrong.
const LEAST_GAIN: i64 = 6;
/// The fixed point's place at the start.
const FIRST_SCALE: u64 = 128 + GUARD_BITS;

type Rows = Vec<Vec<Integer>>;

struct Piece<T> {
    pivots: Vec<usize>,
    rest: Vec<usize>,
    b: Rows,
    z: Rows,
    /// B and Z⁻¹ as they were at the start.
    rough: [Matrix<T>; 2],
}

pub(super) struct Newton<'a, T> {
    data: &'a Data<Rational>,
    program: &'a Sparse<T>,
    metric: Blocks<T>,
    factor: Factor<T>,
    /// The bits after the point, in x and in the pieces.
    scale: u64,
    x: Vec<Integer>,
    pieces: Vec<Piece<T>>,
}

fn part<T: Real>(matrix: &Matrix<T>, rows: &[usize], columns: &[usize]) -> Matrix<T> {
    Matrix::from_fn(rows.len(), columns.len(), |i, j| {
        matrix[(rows[i], columns[j])]
    })
}

fn fixed<T: Real>(value: T, scale: u64) -> Integer {
    (value.to_rational() << scale).floor()
}

/// Adds `change` · 2^`scale`.
fn add<T: Real>(rows: &mut Rows, change: &Matrix<T>, scale: u64) {
    for (i, row) in rows.iter_mut().enumerate() {
        (row.iter_mut().enumerate()).for_each(|(j, entry)| *entry += fixed(change[(i, j)], scale));
    }
}

fn dot<'a>(terms: impl Iterator<Item = (&'a Integer, &'a Integer)>, scale: u64) -> Integer {
    let mut sum = Integer::default();
    terms.for_each(|(a, b)| sum.add_mul_assign(a, b));
    sum >> scale
}

/// left · rightᵀ
fn times(left: &Rows, right: &Rows, scale: u64) -> Rows {
    let row = |a: &Vec<Integer>| Vec::from_iter(right.iter().map(|b| dot(a.iter().zip(b), scale)));
    left.iter().map(row).collect()
}

impl<'a, T: Real> Newton<'a, T> {
    /// From a late iterate, and the range of its Y.
    pub(super) fn new(
        (data, program): (&'a Data<Rational>, &'a Sparse<T>),
        iterate: &Iterate<T>,
        range: &[Span<T>],
    ) -> Option<Self> {
        let layout = &program.layout;
        let largest = |matrix: &Matrix<T>| {
            let sizes = matrix.entries().iter().map(|entry| entry.to_f64().abs());
            sizes.fold(0.0, f64::max)
        };
        let (mut pieces, mut terms, mut sizes) = (Vec::new(), Vec::new(), [0.0_f64; 4]);
        for (index, span) in range.iter().enumerate() {
            let (pivots, rest) = (span.pivots.clone(), span.rest());
            let [y, x] = [&iterate.dual, &iterate.slack]
                .map(|matrix| piece(layout, index, |at| layout.get(matrix, at)));
            let (z, x) = (part(&y, &pivots, &pivots), part(&x, &rest, &rest));
            let invert = |matrix: &Matrix<T>| match matrix.rows() {
                0 => Some(matrix.clone()),
                _ => Some(inverse_of_factored(&matrix.cholesky()?).symmetrized()),
            };
            let (z_inverse, x_inverse) = (invert(&z)?, invert(&x)?);
            for (size, matrix) in sizes.iter_mut().zip([&z, &x, &z_inverse, &x_inverse]) {
                *size = size.max(largest(matrix));
            }
            let b = Matrix::from_fn(rest.len(), pivots.len(), |i, a| span.rows[rest[i]][a].1);
            let v = Matrix::from_fn(y.rows(), pivots.len(), |i, a| match span.rows[i].get(a) {
                Some(&(_, entry)) => entry,
                None => T::from_f64((i == pivots[a]).into()),
            });
            let units = Matrix::from_fn(y.rows(), rest.len(), |i, j| {
                T::from_f64((i == rest[j]).into())
            });
            terms.push([z.congruence(v.view()), x_inverse.congruence(units.view())]);
            let [long_b, long_z] = [&b, &z].map(|matrix| {
                let mut rows = vec![vec![Integer::default(); matrix.columns()]; matrix.rows()];
                add(&mut rows, matrix, FIRST_SCALE);
                rows
            });
            pieces.push(Piece {
                pivots,
                rest,
                b: long_b,
                z: long_z,
                rough: [b, z_inverse],
            });
        }
        // This μ balances the error that it causes against that of rounding.
        let [z, x, z_inverse, x_inverse] = sizes.map(|size| if size > 0.0 { size } else { 1.0 });
        let root = (T::EPSILON * (z * x).powi(2) / (z_inverse * x_inverse)).powf(1.0 / 6.0);
        let metric = layout.build(|(index, i, j)| {
            let [y, inverse] = &terms[index];
            y[(i, j)] / T::from_f64(root) + inverse[(i, j)].times(root)
        });
        let mut factor = Factor::empty();
        factor.renew(program, &metric, Settings::default().floor);
        Some(Self {
            data,
            program,
            metric,
            factor,
            scale: FIRST_SCALE,
            x: iterate.x.iter().map(|&x| fixed(x, FIRST_SCALE)).collect(),
            pieces,
        })
    }

    /// The optimum and the range of Y, to at least 128 bits and to more than before.
    pub(super) fn refine(
        &mut self,
        bits: u64,
        is_late: &dyn Fn() -> bool,
    ) -> Option<(Near, Vec<Span<Near>>)> {
        let (scale, rise) = (bits + GUARD_BITS, bits + GUARD_BITS - self.scale);
        let pieces = self.pieces.iter_mut();
        let entries = pieces.flat_map(|piece| piece.b.iter_mut().chain(&mut piece.z).flatten());
        entries.chain(&mut self.x).for_each(|entry| *entry <<= rise);
        self.scale = scale;
        let data = self.data.map(|number| (number << scale).floor());
        let mut allowed = None;
        loop {
            let residuals = self.residuals(&data);
            let sizes = residuals.iter().flatten().map(|it| it.significant_bits());
            let size = sizes.max()?;
            if size <= GUARD_BITS / 2 {
                break;
            }
            let allowed = allowed.get_or_insert(size as i64 + 4 * LEAST_GAIN);
            *allowed -= LEAST_GAIN;
            if size as i64 > *allowed || is_late() {
                return None;
            }
            self.step(&residuals, size);
        }
        let near = |value: &Integer| Near {
            scaled: value >> GUARD_BITS,
            bits,
        };
        let span = |piece: &Piece<T>| {
            let mut rows = vec![Row::new(); piece.pivots.len() + piece.rest.len()];
            for (&j, row) in piece.rest.iter().zip(&piece.b) {
                rows[j] = row.iter().map(near).enumerate().collect();
            }
            let pivots = piece.pivots.clone();
            Span { pivots, rows }
        };
        let value = dot(data.cost.iter().zip(&self.x), scale);
        Some((near(&value), self.pieces.iter().map(span).collect()))
    }

    /// How far the slack is from the matrix with its X₂₂ that annihilates V, and cᵢ − ⟨Fᵢ,Y⟩.
    fn residuals(&self, data: &Data<Integer>) -> [Vec<Integer>; 2] {
        let (layout, scale) = (&data.layout, self.scale);
        let mut slack = vec![Integer::default(); layout.width()];
        let factors = [Integer::from(-1) << scale];
        for (matrix, factor) in data.matrices.iter().zip(factors.iter().chain(&self.x)) {
            (matrix.iter()).for_each(|(index, entry)| slack[*index].add_mul_assign(entry, factor));
        }
        slack.iter_mut().for_each(|entry| *entry >>= scale);
        // An entry off the diagonal gets both of its values, as in a product with Y.
        let mut dual = vec![Integer::default(); layout.width()];
        for (index, piece) in self.pieces.iter().enumerate() {
            let (pivots, rest, b) = (&piece.pivots, &piece.rest, &piece.b);
            let at = |i: usize, j: usize| layout.index((index, i.min(j), i.max(j)));
            let each = |rows: &[usize], columns: &[usize], of: &Rows, visit: &mut Visit| {
                for (&i, row) in rows.iter().zip(of) {
                    (columns.iter().zip(row)).for_each(|(&j, entry)| visit(i, j, entry));
                }
            };
            let bz = times(b, &piece.z, scale);
            let mut put = |i, j, entry: &Integer| dual[at(i, j)] += entry;
            each(pivots, pivots, &piece.z, &mut put);
            each(rest, pivots, &bz, &mut put);
            each(rest, pivots, &bz, &mut put);
            each(rest, rest, &times(&bz, b, scale), &mut put);

            let row = |&i: &usize| Vec::from_iter(rest.iter().map(|&j| slack[at(i, j)].clone()));
            let corner = Rows::from_iter(rest.iter().map(row));
            let column = |a: usize| Vec::from_iter(b.iter().map(|row| row[a].clone()));
            let transposed = Rows::from_iter((0..pivots.len()).map(column));
            let edge = times(&transposed, &corner, scale);
            let head = times(&edge, &transposed, scale);
            each(pivots, rest, &edge, &mut |i, j, it| slack[at(i, j)] += it);
            for (rows, matrix) in [(rest, &corner), (pivots, &head)] {
                each(rows, rows, matrix, &mut |i, j, entry| {
                    if i <= j {
                        slack[at(i, j)] -= entry;
                    }
                });
            }
        }
        let missing = |(cost, matrix): (&Integer, &Row<Integer>)| {
            cost - dot(matrix.iter().map(|(i, entry)| (entry, &dual[*i])), scale)
        };
        let missing = data.cost.iter().zip(&data.matrices[1..]).map(missing);
        [slack, missing.collect()]
    }

    /// The residuals are below 2^`size`.
    fn step(&mut self, [slack, missing]: &[Vec<Integer>; 2], size: u64) {
        let (program, layout) = (self.program, &self.program.layout);
        let dropped = size.saturating_sub((16.0 - T::EPSILON.log2()) as u64);
        let rough = |value: &Integer| {
            T::from_rational(&(Rational::from(value >> dropped) >> (size - dropped)))
        };
        let slack = layout.build(|at| rough(&slack[layout.index(at)]));
        let mut fall = program.pair(&slack.sandwich(&self.metric));
        (fall.iter_mut().zip(missing)).for_each(|(sum, term)| *sum += rough(term));
        self.factor.solve(&mut fall);
        (self.x.iter_mut().zip(&fall)).for_each(|(x, &fall)| *x -= fixed(fall, size));
        let change = (program.combine(&fall).plus(-1.0, &slack)).sandwich(&self.metric);
        for (index, own) in self.pieces.iter_mut().enumerate() {
            let change = piece(layout, index, |at| layout.get(&change, at));
            let [b, z_inverse] = &own.rough;
            let of_z = part(&change, &own.pivots, &own.pivots);
            let mut edge = part(&change, &own.rest, &own.pivots);
            let due = product(b.view(), of_z.view());
            (edge.entries_mut().iter_mut().zip(due.entries())).for_each(|(it, &due)| *it -= due);
            add(&mut own.z, &of_z, size);
            add(&mut own.b, &product(edge.view(), z_inverse.view()), size);
        }
    }
}

type Visit<'a> = dyn FnMut(usize, usize, &Integer) + 'a;
