//! The code program in the solver's terms, scaled by powers of two so that nothing is rounded.
//!
//! The method does not care about scale, but its start does: the identity should look like a
//! solution. In a random code of size g a set of s words has y = g·ρ^(s−1) with ρ its density, so each
//! row is scaled to make its diagonal entry about 1 there, and each variable to give its
//! coefficients about norm 1.

use std::sync::OnceLock;

use kernel::codes::{Block, Cell};
use kernel::exact::limits::Limit;
use numeric::solver::{Blocks, Program};
use numeric::{Dd, Matrix, Real};

use super::beyond::Added;
use super::census::Census;
use super::layout::{Layout, space};
use super::operator::Operator;
use crate::random::Random;

pub(super) struct ScaledProgram {
    pub(super) layout: Layout,
    /// g, a guess at the optimum.
    pub(super) guess: f64,
    /// Row p of a scaled block is 2^`row_exponents[block][p]` times the true one.
    pub(super) row_exponents: Vec<Vec<i32>>,
    /// y(ω) = 2^`variable_exponents[ω]` · x(ω)
    pub(super) variable_exponents: Vec<i32>,
    pub(super) census: OnceLock<Census>,
    single: OnceLock<Operator<f32>>,
    double: Operator<f64>,
    extended: OnceLock<Operator<Dd>>,
}

/// A precision in which the program has an operator.
pub(super) trait Precision: Real {
    fn operator(program: &ScaledProgram) -> &Operator<Self>;
}

impl Precision for f64 {
    fn operator(program: &ScaledProgram) -> &Operator<f64> {
        &program.double
    }
}

impl Precision for Dd {
    fn operator(program: &ScaledProgram) -> &Operator<Dd> {
        program.extended.get_or_init(|| {
            let operator = program.layout.extended_operator();
            let mut operator = operator.expect("it has been built in double precision");
            let rows = row_factors(&program.row_exponents);
            operator.rescale(&rows, &powers(&program.variable_exponents));
            operator
        })
    }
}

impl Precision for f32 {
    fn operator(program: &ScaledProgram) -> &Operator<f32> {
        program.single.get_or_init(|| program.double.to_single())
    }
}

pub(super) fn power_of_two(exponent: i32) -> f64 {
    2f64.powi(exponent)
}

/// y for sets of each number of words in a random code of this size.
pub(super) fn random_code(cell: Cell, size: f64) -> [f64; 8] {
    let density = size / space(cell);
    std::array::from_fn(|words| (1..words).fold(1.0, |share, _| share * density) * size)
}

fn powers(exponents: &[i32]) -> Vec<f64> {
    exponents.iter().copied().map(power_of_two).collect()
}

fn row_factors(exponents: &[Vec<i32>]) -> Vec<Vec<f64>> {
    exponents.iter().map(|block| powers(block)).collect()
}

/// The exponent of the power of two nearest to 1/√size. Read off the bits, because an exported
/// program must get the same scale on every machine.
fn inverse_root_exponent(size: f64) -> i32 {
    if !size.is_normal() {
        return 0;
    }
    let exponent = ((size.to_bits() >> 52) & 0x7ff) as i32 - 1023;
    -(exponent + 1).div_euclid(2)
}

impl ScaledProgram {
    /// For a layout with no added inequalities.
    pub(super) fn new(layout: Layout, guess: f64) -> Result<Self, Limit> {
        let (mut double, mut extended) = layout.operators()?;
        let row_exponents = row_exponents(&layout, &double, guess);
        let rows = row_factors(&row_exponents);
        double.rescale(&rows, &vec![1.0; layout.orbits.len()]);
        let variable_exponents = variable_exponents(&layout, &double);
        let ones = Vec::from_iter(layout.orders().map(|order| vec![1.0; order]));
        double.rescale(&ones, &powers(&variable_exponents));
        if let Some(extended) = &mut extended {
            extended.rescale(&rows, &powers(&variable_exponents));
        }
        Ok(Self {
            layout,
            guess,
            row_exponents,
            variable_exponents,
            census: OnceLock::new(),
            single: OnceLock::new(),
            double,
            extended: extended.map_or_else(OnceLock::new, OnceLock::from),
        })
    }

    /// Replaces the added inequalities. Each is scaled to give its coefficients about norm 1.
    pub(super) fn set_added(&mut self, added: Added) {
        let (blocks, units) = (self.layout.blocks.len(), powers(&self.variable_exponents));
        let exponent = |norm| vec![inverse_root_exponent(norm)];
        self.row_exponents.truncate(blocks);
        self.row_exponents.extend(added.norms(&units).map(exponent));
        let mut operator = added.operator(units.len());
        operator.rescale(&row_factors(&self.row_exponents[blocks..]), &units);
        self.double.replace_after(blocks, operator.untiled());
        if let Some(single) = self.single.get_mut() {
            single.replace_after(blocks, operator.untiled());
        }
        if let Some(extended) = self.extended.get_mut() {
            extended.replace_after(blocks, operator);
        }
        self.layout.added = added;
    }

    /// The code size that x(single) = 1 stands for.
    pub(super) fn unit(&self) -> f64 {
        power_of_two(self.variable_exponents[0])
    }

    /// The blocks at a point, with their constant terms.
    pub(super) fn blocks_at<T: Precision>(&self, x: &[T]) -> Blocks<T> {
        self.combine(x).plus(-1.0, &self.constant())
    }

    /// r(ω) for the full blocks of a dual point.
    pub(super) fn coefficients<T: Precision>(&self, dual: &[Matrix<T>]) -> Vec<T> {
        T::operator(self).pair(dual)
    }

    /// c₀ / −r(single), if every r(ω) is below −`margin(ω)`.
    pub(super) fn bound<T: Precision>(
        &self,
        dual: &[Matrix<T>],
        margin: impl Fn(usize) -> f64,
    ) -> Option<T> {
        let coefficients = self.coefficients(dual);
        let is_feasible = (0..)
            .zip(&coefficients)
            .all(|(i, r)| r.to_f64() < -margin(i));
        let constant = self.corners().fold(T::ZERO, |sum, (block, row, value)| {
            sum + dual[block][(row, row)] * T::from_dd(value)
        });
        is_feasible.then(|| constant.times(self.unit()) / -coefficients[0])
    }

    /// The block, row and scaled value of each constant term.
    fn corners(&self) -> impl Iterator<Item = (usize, usize, Dd)> {
        (0..).zip(&self.layout.blocks).filter_map(|(index, block)| {
            let (row, constant) = self.layout.corner(block)?;
            let scale = power_of_two(2 * self.row_exponents[index][row]);
            Some((index, row, constant.times(scale)))
        })
    }
}

fn row_exponents(layout: &Layout, operator: &Operator<f64>, guess: f64) -> Vec<Vec<i32>> {
    let sizes: Vec<usize> = layout.orbits.iter().map(|orbit| orbit.size).collect();
    let typical = random_code(layout.cell, guess);
    let diagonals = operator.diagonals(|terms| {
        let mut by_size = [0.0; 8];
        for &(variable, coefficient) in terms {
            by_size[sizes[variable]] += coefficient.abs() * typical[sizes[variable]];
        }
        let own = by_size.into_iter().find(|&part| part > 0.0);
        (own.unwrap_or(0.0), by_size.iter().sum::<f64>())
    });
    let scale_block = |(block, rows): (&Block, Vec<(f64, f64)>)| {
        // In these blocks the all-ones direction towers over the rest, so split the difference.
        let is_dominated = Layout::is_dominated(block);
        let size = |(own, all): (f64, f64)| match is_dominated {
            true => (own * all).sqrt(),
            false => own,
        };
        let mut sizes: Vec<f64> = rows.into_iter().map(size).collect();
        if let Some((row, constant)) = layout.corner(block) {
            sizes[row] = constant.high;
        }
        sizes.into_iter().map(inverse_root_exponent).collect()
    };
    layout
        .blocks
        .iter()
        .zip(diagonals)
        .map(scale_block)
        .collect()
}

/// Norms are estimated from products with matrices of random signs, as a power of two is enough.
fn variable_exponents(layout: &Layout, operator: &Operator<f64>) -> Vec<i32> {
    const PROBES: usize = 12;
    let mut random = Random(1);
    let mut sign = || if random.next() >> 63 == 0 { 1.0 } else { -1.0 };
    let mut squares = vec![0.0; layout.orbits.len()];
    for _ in 0..PROBES {
        let signs = |order| Matrix::from_fn(order, order, |_, _| sign()).symmetrized();
        let probe = Vec::from_iter(layout.orders().map(signs));
        for (square, value) in squares.iter_mut().zip(operator.pair(&probe)) {
            *square += value * value / PROBES as f64;
        }
    }
    squares.into_iter().map(inverse_root_exponent).collect()
}

/// The linear block says x ≥ 0, and the cost is −x(single).
impl<T: Precision> Program<T> for ScaledProgram {
    fn cost(&self) -> Vec<T> {
        let mut cost = vec![T::ZERO; self.layout.orbits.len()];
        cost[0] = -T::ONE;
        cost
    }

    fn constant(&self) -> Blocks<T> {
        let orders = self.layout.orders();
        let mut full = Vec::from_iter(orders.map(|order| Matrix::zeros(order, order)));
        for (block, row, value) in self.corners() {
            full[block][(row, row)] = T::from_dd(-value);
        }
        Blocks {
            full,
            linear: vec![T::ZERO; self.layout.orbits.len()],
            cones: Vec::new(),
        }
    }

    fn combine(&self, x: &[T]) -> Blocks<T> {
        Blocks {
            full: T::operator(self).combine(x),
            linear: x.to_vec(),
            cones: Vec::new(),
        }
    }

    fn pair(&self, matrix: &Blocks<T>) -> Vec<T> {
        let sums = T::operator(self).pair(&matrix.full).into_iter();
        sums.zip(&matrix.linear).map(|(a, &b)| a + b).collect()
    }

    fn assemble_schur(&self, w: &Blocks<T>, schur: &mut Matrix<T>) {
        T::operator(self).assemble_schur(&w.full, schur);
        for (i, &weight) in w.linear.iter().enumerate() {
            schur[(i, i)] += weight * weight;
        }
    }
}
