//! Weak duality, for points and data in a field.

use std::collections::BTreeMap;
use std::ops::Neg;

use kernel::algebraic::Root;
use kernel::algebraic::sdp::{Block, Points};
use kernel::exact::cost;
use kernel::sdp::model::{Model, Sense};
use kernel::sdp::problem::{Shape, Side};

use super::field::Field;
use super::number::Number;
use super::{Goal, Stop, require, upper_entries};

/// By block, row and column, with row ≤ column.
type Matrix = BTreeMap<(usize, usize, usize), Number>;

struct Program<'a> {
    shapes: &'a [Shape],
    cost: Vec<Number>,
    /// F₀ to Fₘ.
    matrices: Vec<Matrix>,
    offset: Number,
    field: &'a Field<'a>,
}

pub(super) fn evaluate(
    model: &Model,
    constants: &[Number],
    points: &Points,
    goal: Goal,
    field: &Field,
) -> Result<(), Stop> {
    let program = Program::new(model, constants, field)?;
    let is_ray = matches!(goal, Goal::Infeasible(_));
    let lower = (points.y.as_ref()).map(|y| program.dual_value(y, is_ray));
    let upper = (points.x.as_ref()).map(|(x, slack)| program.primal_value(x, slack, is_ray));
    let mut values = [lower.transpose()?, upper.transpose()?];
    let claimed = match (goal, &values) {
        (Goal::Bounds(claimed), _) => claimed,
        (Goal::Infeasible(Side::Primal), [Some(value), _]) => {
            return field.require_positive(value, false);
        }
        (Goal::Infeasible(Side::Dual), [_, Some(value)]) => {
            return field.require_positive(&value.clone().neg(), false);
        }
        _ => return Err(Stop::Unproved),
    };
    let view = model.view.as_ref();
    if view.is_some_and(|view| (view.side == Side::Primal) != (view.sense == Sense::Min)) {
        values = values.map(|value| value.map(Neg::neg));
        values.reverse();
    }
    for (end, (claimed, value)) in claimed.into_iter().zip(values).enumerate() {
        if let Some(claimed) = claimed {
            let claimed = field.minus(&claimed, &program.offset)?;
            let mut pair = [claimed, value.ok_or(Stop::Unproved)?];
            pair.rotate_left(end);
            field.require_at_most(&pair[0], &pair[1])?;
        }
    }
    Ok(())
}

/// That the number lies in the root's interval, where it is the polynomial's only root.
fn require_root(number: &Number, root: &Root, field: &Field) -> Result<(), Stop> {
    let context = field.context;
    Field::new(root, context)?;
    let (mut value, mut power) = (Number::default(), Number::one());
    for coefficient in Number::new(&root.polynomial, context)?.above {
        value.add_product(&Number::whole([coefficient]), &power, context)?;
        power = field.dot([(&power, number)])?.in_lowest_terms(context)?;
    }
    field.require_zero(value)?;
    field.require_at_most(&Number::fraction(&root.low, context)?, number)?;
    field.require_at_most(number, &Number::fraction(&root.high, context)?)
}

impl<'a> Program<'a> {
    fn new(model: &'a Model, constants: &[Number], field: &'a Field) -> Result<Self, Stop> {
        let (context, m, one) = (field.context, model.problem.cost.len(), Number::one());
        require(model.radii.is_none() && constants.len() == model.irrational.len())?;
        let offset = (model.view.as_ref()).map_or(0.into(), |view| view.offset.clone());
        let mut parts = vec![(&one, &model.problem, &offset)];
        for (constant, part) in constants.iter().zip(&model.irrational) {
            require_root(constant, &part.constant, field)?;
            parts.push((constant, &part.numbers, &part.offset));
        }
        let mut program = Self {
            shapes: &model.problem.blocks,
            cost: vec![Number::default(); m],
            matrices: vec![Matrix::new(); m.strict_add(1)],
            offset: Number::default(),
            field,
        };
        for (constant, part, offset) in parts {
            let add = |sum: &mut Number, value| {
                sum.add_product(constant, &Number::fraction(value, context)?, context)
            };
            add(&mut program.offset, offset)?;
            for (sum, value) in program.cost.iter_mut().zip(&part.cost) {
                add(sum, value)?;
            }
            for (matrix, entries) in program.matrices.iter_mut().zip(part.matrices()) {
                context.keep(cost::times(entries.len(), 400))?;
                for entry in entries {
                    add(matrix.entry(entry.position()).or_default(), &entry.value)?;
                }
            }
        }
        Ok(program)
    }

    /// ⟨F₀,Y⟩, if Y is in the cones and every ⟨Fᵢ,Y⟩ is cᵢ, or 0 for a ray.
    fn dual_value(&self, y: &[Block], is_ray: bool) -> Result<Number, Stop> {
        let (field, y) = (self.field, self.in_cones(y)?);
        let product = |f: &Matrix| {
            let both = f.iter().chain(f.iter().filter(|((_, i, j), _)| i != j));
            field.dot(both.filter_map(|(at, value)| Some((value, y.get(at)?))))
        };
        let zero = Number::default();
        for (f, cost) in self.matrices[1..].iter().zip(&self.cost) {
            field.require_zero(field.minus(&product(f)?, if is_ray { &zero } else { cost })?)?;
        }
        Ok(product(&self.matrices[0])?)
    }

    /// cᵀx, if the slack matrix is in the cones and is Σ xᵢFᵢ − F₀, or Σ xᵢFᵢ for a ray.
    fn primal_value(
        &self,
        x: &[kernel::algebraic::Number],
        slack: &[Block],
        is_ray: bool,
    ) -> Result<Number, Stop> {
        let (field, x) = (self.field, self.field.numbers(x)?);
        require(x.len() == self.cost.len())?;
        let constant = (!is_ray).then(|| (Number::one(), &self.matrices[0]));
        let others = x.iter().map(|x| x.clone().neg()).zip(&self.matrices[1..]);
        let mut excess = self.in_cones(slack)?;
        for (factor, matrix) in others.chain(constant) {
            for (at, value) in matrix {
                (excess.entry(*at).or_default()).add_product(&factor, value, field.context)?;
            }
        }
        (excess.into_values()).try_for_each(|sum| field.require_zero(sum))?;
        Ok(field.dot(self.cost.iter().zip(&x))?)
    }

    /// The entries of the blocks, if each is in its cone.
    fn in_cones(&self, blocks: &[Block]) -> Result<Matrix, Stop> {
        let field = self.field;
        require(blocks.len() == self.shapes.len())?;
        let entries = field
            .context
            .each(blocks, |b, block| match (block, self.shapes[b]) {
                (Block::Gram(gram), Shape::Full(order)) => {
                    require(gram.basis.iter().flatten().all(|(i, _)| *i < order))?;
                    let entries = upper_entries(gram, field)?.into_iter();
                    Ok(Vec::from_iter(entries.map(|(i, j, x)| ((b, *i, *j), x))))
                }
                (Block::Vector(values), shape) if values.len() == shape.order() => {
                    let values = field.numbers(values)?;
                    self.require_inside(&values, shape)?;
                    Ok((0..).zip(values).map(|(i, x)| ((b, i, i), x)).collect())
                }
                _ => Err(Stop::Unproved),
            })?;
        Ok(entries.into_iter().flatten().collect())
    }

    /// A second-order cone holds the vectors for which [[p, ‖u‖], [‖u‖, q]] is PSD.
    fn require_inside(&self, v: &[Number], shape: Shape) -> Result<(), Stop> {
        let field = self.field;
        let (p, q, u) = match (shape, v) {
            (Shape::Quadratic(_), [t, u @ ..]) => (t.clone(), t, u),
            (Shape::Rotated(_), [p, q, u @ ..]) => (field.minus(p, &p.clone().neg())?, q, u),
            (Shape::Quadratic(_) | Shape::Rotated(_), _) => return Err(Stop::Unproved),
            _ => return v.iter().try_for_each(|x| field.require_positive(x, true)),
        };
        field.require_positive(&p, true)?;
        field.require_positive(q, true)?;
        field.require_at_most(&field.dot(u.iter().zip(u))?, &field.dot([(&p, q)])?)
    }
}
