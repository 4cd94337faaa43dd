//! One side on a face: linear equations over the face's field, and a core that must be definite.
//!
//! Y is V·Z·Vᵀ, and the unknowns are the entries of its core Z. The slack matrix must annihilate the face's
//! complement, its core is its part at the pivots, and the unknowns are x. Either way, elimination in floating
//! point divides the unknowns into free and determined ones. The free ones get rational values, and one exact
//! solve gives the others.

use std::collections::BTreeMap;

use kernel::algebraic::{Gram, Number};
use kernel::exact::{Rational, Symmetric};
use kernel::sdp::problem::{Shape, Side};
use malachite_base::num::arithmetic::traits::Floor;
use numeric::{Real, Scalar, Wide};

use super::data::{Data, Setting, sieved};
use super::face::{Face, RELIABLE_BITS, Span};
use super::field::Sums;
use super::limit::Limit;
use super::point::Point;
use super::sieved::{NOISE, Sieved};
use crate::exact::{Accumulator, Echelon, Pivot, Row};
use crate::sdp::{Layout, Precision, Reporter, interior_point, margin};

/// The share of the tolerance that a coarser grid may cost.
const GRID_SHARE: f64 = 1e-3;

pub(super) struct Affine<'a> {
    setting: &'a Setting<'a>,
    side: Side,
    face: Face,
    /// The model's data on the cores. Y's matrices are forms, in which an entry off the diagonal is doubled.
    exact: Data<Number>,
    rough: Data<Sieved>,
    /// Independent ones, with their right sides in the column after the unknowns, and their reduced form.
    equations: Vec<Row<Number>>,
    pivots: Vec<Pivot<Sieved>>,
    free: Vec<usize>,
}

impl<'a> Affine<'a> {
    /// `None` if the equations have no solution on the face.
    pub(super) fn new(
        setting: &'a Setting,
        side: Side,
        face: Face,
        is_late: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let (field, mut data) = (&face.field, setting.data(&face.field)?);
        if side == Side::Primal {
            data = data.select(&setting.variables);
        }
        let core = |span: &Span<Number>| Shape::Full(span.pivots.len());
        let cores = Layout::new(&Vec::from_iter(face.spans.iter().map(core)));
        let restrict =
            |matrix| (!is_late()).then(|| restricted(matrix, &data, &cores, &face, side));
        let matrices: Vec<_> = data.matrices.iter().map(restrict).collect::<Option<_>>()?;
        let (width, mut equations) = match side {
            Side::Primal => (data.cost.len(), annihilation(&data, &face)),
            Side::Dual => {
                let equation = |(form, cost): (&Row<Number>, &Number)| {
                    let right = (*cost != 0u8).then(|| (cores.width(), cost.clone()));
                    form.iter().cloned().chain(right).collect()
                };
                let equations = matrices[1..].iter().zip(&data.cost).map(equation);
                (cores.width(), equations.collect())
            }
        };
        let rough = |row: &Row<Number>| {
            Row::from_iter(row.iter().map(|(i, number)| (*i, sieved(field, number))))
        };
        let rows = Vec::from_iter(equations.iter().map(rough));
        let echelon = Echelon::until(&rows, width, is_late)?;
        if echelon.contradiction.is_some() {
            return None;
        }
        let (pivots, mut is_free) = (echelon.into_reduced(), vec![true; width]);
        (pivots.iter()).for_each(|pivot| is_free[pivot.column] = false);
        let chosen = |pivot: &Pivot<Sieved>| std::mem::take(&mut equations[pivot.source]);
        let exact = Data {
            layout: cores,
            cost: data.cost,
            matrices,
        };
        Some(Self {
            setting,
            side,
            rough: exact.map(|number| sieved(field, number)),
            exact,
            equations: pivots.iter().map(chosen).collect(),
            pivots,
            free: (0..width).filter(|&i| is_free[i]).collect(),
            face,
        })
    }

    /// The side on the smallest face within this one that holds its points, and free values for one inside.
    pub(super) fn inside(
        setting: &'a Setting,
        side: Side,
        mut face: Face,
        reporter: &mut Reporter,
    ) -> Option<(Self, Vec<Rational>)> {
        loop {
            let own = Self::new(setting, side, face, &|| reporter.is_late())?;
            if let Some(free) = own.interior(reporter) {
                return Some((own, free));
            }
            face = own.face.narrowed(&own.smaller_face(reporter)?)?;
        }
    }

    fn interior(&self, reporter: &mut Reporter) -> Option<Vec<Rational>> {
        if self.free.is_empty() {
            return self.is_inside(&[]).then(Vec::new);
        }
        let data = self.reduced();
        let point = interior_point(&data.problem(&data.layout.shapes), self.side, reporter)?;
        self.on_coarsest_grid(&self.free_of_reduced(point), |_| true)
    }

    fn smaller_face(&self, reporter: &mut Reporter) -> Option<Face> {
        let (mut data, field) = (self.reduced(), &self.face.field);
        let is_smaller = |face: &Face| face.rank() < self.face.rank();
        if self.free.is_empty() {
            let point = (&data.layout, &self.core(&[])[..]);
            let face = Face::of_point(point, self.side, field, &|| reporter.is_late());
            return face.filter(is_smaller);
        }
        match self.side {
            Side::Primal => data.cost.fill(Rational::default()),
            Side::Dual => data.matrices[0].clear(),
        }
        let precisions = [Precision::DoubleDouble, Precision::Wide];
        precisions.into_iter().find_map(|precision| {
            let limit = Limit::new((&data, RELIABLE_BITS), field, precision, reporter).ok()?;
            limit.faces_for(self.side).find(is_smaller)
        })
    }

    /// A problem of 384 bits whose same side is this one, but for a constant in the objective. Its x is the
    /// free unknowns, its Y the core, and it has no empty pieces.
    pub(super) fn reduced(&self) -> Data<Rational> {
        let (cores, rough) = (&self.rough.layout, &self.rough);
        let mut data = match self.side {
            Side::Primal => self.substituted(),
            Side::Dual => {
                let sources = Vec::from_iter(self.pivots.iter().map(|pivot| pivot.source));
                let mut data = rough.select(&sources);
                for (index, entry) in data.matrices.iter_mut().flatten() {
                    let (_, i, j) = cores.position(*index);
                    entry.0 = entry.0.times(if i == j { 1.0 } else { 0.5 });
                }
                data
            }
        };
        let used = cores.shapes.iter().filter(|shape| shape.order() > 0);
        data.layout = Layout::new(&Vec::from_iter(used.copied()));
        data.map(|entry| entry.0.to_rational())
    }

    /// The slack's core and the cost, in terms of the free xᵢ.
    fn substituted(&self) -> Data<Sieved> {
        let (data, count) = (&self.rough, self.rough.cost.len());
        let mut terms = vec![Row::new(); count + 1];
        for pivot in &self.pivots {
            (pivot.rest.iter()).for_each(|&(i, weight)| terms[i].push((pivot.column, weight)));
        }
        let mut sum = Accumulator::new(data.layout.width());
        let matrix = |i: usize| {
            sum.load(&data.matrices[(i + 1) % (count + 1)]);
            (terms[i].iter()).for_each(|(j, weight)| sum.subtract(weight, &data.matrices[j + 1]));
            sum.take()
        };
        let cost = |&i: &usize| {
            let mut cost = data.cost[i];
            (terms[i].iter()).for_each(|(j, weight)| cost.subtract_product(weight, &data.cost[*j]));
            cost
        };
        let constant_first = [count].into_iter().chain(self.free.iter().copied());
        Data {
            layout: data.layout.clone(),
            cost: self.free.iter().map(cost).collect(),
            matrices: constant_first.map(matrix).collect(),
        }
    }

    /// From the x of [`Self::reduced`], or the entries of its Y.
    pub(super) fn free_of_reduced(&self, point: Vec<Rational>) -> Vec<Rational> {
        match self.side {
            Side::Primal => point,
            Side::Dual => self.free.iter().map(|&i| point[i].clone()).collect(),
        }
    }

    /// From the model's x, or the entries of its Y.
    pub(super) fn free_of_whole(&self, point: &[Rational]) -> Vec<Rational> {
        let place = |&i: &usize| match self.side {
            Side::Primal => self.setting.variables[i],
            Side::Dual => {
                let (piece, a, b) = self.exact.layout.position(i);
                let pivots = &self.face.spans[piece].pivots;
                self.setting.pieces.index((piece, pivots[a], pivots[b]))
            }
        };
        self.free.iter().map(|i| point[place(i)].clone()).collect()
    }

    /// All unknowns, where the free ones have these values.
    fn unknowns(&self, free: &[Rational]) -> Vec<Sieved> {
        let minus_one = Sieved(-Wide::ONE);
        let mut values = vec![minus_one; self.free.len() + self.pivots.len() + 1];
        for (&i, value) in self.free.iter().zip(free) {
            values[i] = Sieved(Wide::from_rational(value));
        }
        for pivot in &self.pivots {
            let mut value = Sieved::nothing();
            (pivot.rest.iter()).for_each(|(i, weight)| value.subtract_product(weight, &values[*i]));
            values[pivot.column] = value;
        }
        values.pop();
        values
    }

    fn objective(&self, free: &[Rational]) -> Wide {
        let values = self.unknowns(free);
        let weights = match self.side {
            Side::Primal => Row::from_iter(self.rough.cost.iter().copied().enumerate()),
            Side::Dual => self.rough.matrices[0].clone(),
        };
        (weights.iter()).fold(Wide::ZERO, |sum, (i, weight)| sum + weight.0 * values[*i].0)
    }

    /// The entries of the core.
    fn core(&self, free: &[Rational]) -> Vec<Wide> {
        let mut values = self.unknowns(free);
        if self.side == Side::Primal {
            let factors = [Sieved(-Wide::ONE)].into_iter().chain(values);
            values = vec![Sieved::nothing(); self.rough.layout.width()];
            for (matrix, factor) in self.rough.matrices.iter().zip(factors) {
                let negated = Sieved(-factor.0);
                (matrix.iter()).for_each(|(i, it)| values[*i].subtract_product(it, &negated));
            }
        }
        values.into_iter().map(|value| value.0).collect()
    }

    fn is_inside(&self, free: &[Rational]) -> bool {
        let (cores, core) = (&self.rough.layout, self.core(free));
        margin(&cores.build(|at| core[cores.index(at)])).is_some_and(|margin| margin > NOISE)
    }

    fn on_coarsest_grid(
        &self,
        free: &[Rational],
        is_near: impl Fn(&[Rational]) -> bool,
    ) -> Option<Vec<Rational>> {
        let fine = (4..32).chain((32..200).step_by(16));
        let fine = fine.map(|power: u32| Rational::from(1) << power);
        let half = Rational::from(1) >> 1u32;
        let on_grid = |scale: Rational| {
            let nearest = |it: &Rational| Rational::from((it * &scale + &half).floor()) / &scale;
            Vec::from_iter(free.iter().map(nearest))
        };
        let scales = [1, 2, 3, 4, 6, 8, 12].map(Rational::from).into_iter();
        let mut rounded = scales.chain(fine).map(on_grid);
        rounded.find(|values| is_near(values) && self.is_inside(values))
    }

    /// A point with short free values near these, whose objective differs by little of the tolerance.
    pub(super) fn point_near(&self, free: Vec<Rational>, tolerance: f64) -> Option<Point> {
        let objective = self.objective(&free);
        let user = self.setting.model.value(&objective.to_rational());
        let allowed = GRID_SHARE * tolerance * objective.size().min(user.size());
        let is_near = |values: &[Rational]| (self.objective(values) - objective).size() <= allowed;
        self.point(self.on_coarsest_grid(&free, is_near).unwrap_or(free))
    }

    /// The point with these free values, if its core is definite.
    pub(super) fn point(&self, free: Vec<Rational>) -> Option<Point> {
        let (field, data, cores) = (&self.face.field, &self.exact, &self.exact.layout);
        self.is_inside(&free).then_some(())?;
        let mut values = vec![Number::default(); self.free.len() + self.pivots.len()];
        (self.free.iter().zip(free)).for_each(|(&i, value)| values[i] = value.into());
        let determined = Vec::from_iter(self.pivots.iter().map(|pivot| pivot.column));
        field.solve_for(&self.equations, &determined, &mut values)?;
        let mut x = Vec::new();
        let value = match self.side {
            Side::Dual => field.dot(data.matrices[0].iter().map(|(i, it)| (it, &values[*i]))),
            Side::Primal => {
                x.resize(self.setting.model.problem.cost.len(), Number::default());
                let mut core = vec![Number::default(); cores.width()];
                (data.matrices[0].iter()).for_each(|(i, entry)| core[*i] -= entry);
                for (k, value) in values.iter().enumerate() {
                    x[self.setting.variables[k]] = value.clone();
                    (data.matrices[k + 1].iter()).for_each(|(i, entry)| core[*i] += entry * value);
                }
                let value = field.dot(data.cost.iter().zip(&values));
                values = core.into_iter().map(|sum| field.reduced(sum)).collect();
                value
            }
        };
        let gram = |(piece, span): (usize, &Span<Number>)| Gram {
            basis: span.basis(),
            core: Symmetric::from_fn(span.pivots.len(), |a, b| {
                values[cores.index((piece, a.min(b), a.max(b)))].clone()
            }),
        };
        let grams = self.face.spans.iter().enumerate().map(gram);
        let shapes = &self.setting.model.problem.blocks;
        Some(Point::of_pieces(
            field,
            (self.side, shapes),
            x,
            grams,
            value,
        ))
    }
}

/// For x, a matrix's part at the pivots. For Y, the form ⟨matrix, V·Z·Vᵀ⟩ in Z.
fn restricted(
    matrix: &Row<Number>,
    data: &Data<Number>,
    cores: &Layout,
    face: &Face,
    side: Side,
) -> Row<Number> {
    let mut sums = Sums::default();
    for (index, value) in matrix {
        let (piece, i, j) = data.layout.position(*index);
        let span = &face.spans[piece];
        let at = |a: usize, b: usize| cores.index((piece, a.min(b), a.max(b)));
        if side == Side::Dual {
            for (a, left) in &span.rows[i] {
                let left = (value * left) << u8::from(i != j);
                (span.rows[j].iter()).for_each(|(b, right)| sums.add(at(*a, *b), &left * right));
            }
        } else if let [Ok(a), Ok(b)] = [i, j].map(|row| span.pivots.binary_search(&row)) {
            sums.add(at(a, b), value.clone());
        }
    }
    sums.reduced(&face.field)
}

/// The equations on x that keep the slack matrix on the face.
fn annihilation(data: &Data<Number>, face: &Face) -> Vec<Row<Number>> {
    let (nulls, count) = (face.complement().spans, data.cost.len());
    let mut equations = BTreeMap::<_, Sums>::new();
    for (k, matrix) in data.matrices.iter().enumerate() {
        for (index, value) in matrix {
            let (piece, i, j) = data.layout.position(*index);
            for (i, j) in [(i, j), (j, i)].into_iter().take(1 + usize::from(i != j)) {
                for (vector, weight) in &nulls[piece].rows[j] {
                    let equation = equations.entry((piece, *vector, i)).or_default();
                    equation.add(k.checked_sub(1).unwrap_or(count), value * weight);
                }
            }
        }
    }
    let reduced = equations
        .into_values()
        .map(|sums| sums.reduced(&face.field));
    reduced.collect()
}
