//! Weak duality, as in [`crate::sdp::check`], for points and data in the field.
//!
//! The slack matrix is given as Y is, in a form that shows it to be in its cones, and is compared entry by
//! entry with Σ xᵢFᵢ − F₀.

use std::collections::BTreeMap;

use super::certificate::Claim;
use super::field::{Field, Number};
use super::gram::Gram;
use super::rejection::{Checked, Place, Rejection, require};
use crate::sdp::problem::Shape;
use crate::sdp::spread::Steps;
use crate::sdp::{Model, Side, well_formed};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Block {
    /// A cone's vector, or the diagonal of a diagonal matrix.
    Vector(Vec<Number>),
    Gram(Gram<usize>),
}

/// Feasible points, or the ray that a claim of infeasibility needs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Points {
    /// With its slack matrix.
    pub x: Option<(Vec<Number>, Vec<Block>)>,
    pub y: Option<Vec<Block>>,
}

/// By block, row and column, with row ≤ column.
type Entries = BTreeMap<(usize, usize, usize), Number>;

impl Points {
    /// Proves a claim of infeasibility, or else gives the lower and the upper bound that it proves.
    pub(super) fn check(
        &self,
        model: &Model,
        constants: &[Number],
        claim: &Claim,
        field: &Field,
    ) -> Checked<[Option<Number>; 2]> {
        let is_well_formed = well_formed::check(model, &Steps::default()).is_ok();
        require(is_well_formed && model.radii.is_none(), "problem")?;
        require(constants.len() == model.irrational.len(), "constants")?;
        let (shapes, m) = (&model.problem.blocks, model.problem.cost.len());
        let mut offset = Number::from(model.value(&0.into()));
        let mut parts = vec![(Number::from(1), &model.problem)];
        for (k, (constant, part)) in constants.iter().zip(&model.irrational).enumerate() {
            field.check_root(constant, &part.constant, Place::Constant(k))?;
            field.add_product(&mut offset, constant, &part.offset.clone().into())?;
            parts.push((constant.clone(), &part.numbers));
        }
        let (mut cost, mut terms) = (vec![Number::default(); m], Vec::new());
        for (constant, part) in &parts {
            for (sum, value) in cost.iter_mut().zip(&part.cost) {
                field.add_product(sum, constant, &value.clone().into())?;
            }
            for (k, matrix) in part.matrices().enumerate() {
                for entry in matrix {
                    let value = field.dot([(constant, &entry.value.clone().into())])?;
                    terms.push((k, entry.position(), value));
                }
            }
        }
        // A ray is a point of the problem with c = 0, or with F₀ = 0.
        let is_point = Number::from(u8::from(matches!(claim, Claim::Bounds(_))));
        let lower = self.y.as_ref().map(|y| {
            let y = entries(y, shapes, field, Place::Dual)?;
            let mut sums = vec![Number::default()];
            sums.extend(cost.iter().map(|c| -c * &is_point));
            for (k, at @ (_, row, column), value) in &terms {
                let value = value << u8::from(row != column);
                field.add_product(&mut sums[*k], &value, y.get(at).unwrap_or(&0.into()))?;
            }
            for (index, excess) in sums.drain(1..).enumerate() {
                field.check_zero(excess, Place::Constraint(index))?;
            }
            Checked::Ok(sums.remove(0))
        });
        let upper = self.x.as_ref().map(|(x, slack)| {
            require(x.len() == m, "x")?;
            let mut rest = entries(slack, shapes, field, Place::Slack)?;
            let factors =
                Vec::from_iter([is_point.clone()].into_iter().chain(x.iter().map(|x| -x)));
            for (k, at, value) in &terms {
                field.add_product(rest.entry(*at).or_default(), value, &factors[*k])?;
            }
            for ((block, ..), excess) in rest {
                field.check_zero(excess, Place::Slack(block))?;
            }
            Checked::Ok(field.dot(cost.iter().zip(x))?)
        });
        let mut bounds = [lower.transpose()?, upper.transpose()?];
        if let Claim::Infeasible(side) = claim {
            let gain = match side {
                Side::Primal => bounds[0].take(),
                Side::Dual => bounds[1].take().map(|value| -value),
            };
            let gain = gain.ok_or(Rejection::NoProof("infeasible"))?;
            field.check_sign(gain, true, Place::Claim("infeasible"))?;
            return Ok([None, None]);
        }
        if model.negates() {
            bounds.reverse();
            bounds = bounds.map(|bound| bound.map(|value| -value));
        }
        Ok(bounds.map(|bound| bound.map(|value| value + &offset)))
    }
}

/// Checks that each block is in its cone.
fn entries(
    blocks: &[Block],
    shapes: &[Shape],
    field: &Field,
    place: fn(usize) -> Place,
) -> Checked<Entries> {
    require(blocks.len() == shapes.len(), "blocks")?;
    let mut all = Entries::new();
    for (index, (block, shape)) in blocks.iter().zip(shapes).enumerate() {
        match (block, shape) {
            (Block::Gram(gram), Shape::Full(order)) => {
                let mut rows = gram.basis.iter().flatten();
                require(rows.all(|(i, _)| i < order), "blocks")?;
                let entries = gram.entries(field, place(index))?.into_iter();
                let upper = entries.filter(|((i, j), _)| i <= j);
                all.extend(upper.map(|((i, j), value)| ((index, *i, *j), value)));
            }
            (Block::Vector(values), _) if values.len() == shape.order() => {
                check_vector(values, *shape, field, place(index))?;
                let rows = values.iter().cloned().enumerate();
                all.extend(rows.map(|(i, value)| ((index, i, i), value)));
            }
            _ => return Err(Rejection::Malformed("blocks")),
        }
    }
    Ok(all)
}

/// As in [`crate::sdp::cone`].
fn check_vector(v: &[Number], shape: Shape, field: &Field, at: Place) -> Checked<()> {
    let (heads, room) = match shape {
        Shape::Full(_) | Shape::Diagonal(_) => (v.len(), Number::default()),
        Shape::Quadratic(_) => (1, field.dot([(&v[0], &v[0])])?),
        Shape::Rotated(_) => (2, field.dot([(&v[0], &v[1])])? << 1u8),
    };
    let (heads, tail) = v.split_at(heads);
    for head in heads {
        field.check_sign(head.clone(), false, at.clone())?;
    }
    field.check_sign(room - field.dot(tail.iter().zip(tail))?, false, at)
}
