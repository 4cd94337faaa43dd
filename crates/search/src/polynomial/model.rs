//! A relaxation in SDPA's form.

use kernel::algebraic::Number;
use kernel::exact::{Context, Rational};
use kernel::sdp::model::{Irrational, Sense, View};
use kernel::sdp::problem::{self, Entry, Problem};
use kernel::sdp::{Model, Side};
use malachite_base::polynomial::{MulPowerOfX, Polynomial};
use report::real::Real;

use super::algebra::Algebra;
use super::relaxation::Relaxation;

impl Relaxation {
    /// With a part for each power of the field's α.
    pub(super) fn model(&self, algebra: &Algebra) -> Option<Model> {
        let full = self.blocks.partition_point(|block| block.words.len() > 1);
        let mut shapes = Vec::from_iter(
            self.blocks[..full]
                .iter()
                .map(|block| problem::Shape::Full(block.words.len())),
        );
        shapes.extend(
            (full < self.blocks.len()).then(|| problem::Shape::Diagonal(self.blocks.len() - full)),
        );
        let empty = Problem {
            blocks: shapes,
            cost: vec![Rational::default(); self.unknowns()],
            constant: Vec::new(),
            constraints: vec![Vec::new(); self.unknowns()],
        };
        let mut parts = vec![(empty, Rational::default()); algebra.field.degree()];
        let sign = Rational::from(if algebra.maximises() { -1 } else { 1 });
        for (i, value) in self.affine(&self.objective, algebra) {
            for ((part, offset), value) in parts.iter_mut().zip(value.into_coefficients_asc()) {
                match i {
                    0 => *offset = value * &sign,
                    _ => part.cost[i - 1] = value,
                }
            }
        }
        for (index, own) in self.blocks.iter().enumerate() {
            let (block, shift) = (index.min(full), index.saturating_sub(full));
            for (row, column) in (0..own.words.len())
                .flat_map(|row| (row..own.words.len()).map(move |column| (row, column)))
            {
                for (i, value) in self.affine(own.entries.get(row, column), algebra) {
                    let value = if i == 0 { -value } else { value };
                    for ((part, _), value) in parts.iter_mut().zip(value.into_coefficients_asc()) {
                        let matrix = if i == 0 {
                            &mut part.constant
                        } else {
                            &mut part.constraints[i - 1]
                        };
                        let (row, column) = (row + shift, column + shift);
                        matrix.extend((value != 0).then_some(Entry {
                            block,
                            row,
                            column,
                            value,
                        }));
                    }
                }
            }
        }
        let (problem, offset) = parts.remove(0);
        let irrational = (1..).zip(parts).map(|(power, (numbers, offset))| {
            match Real::of(
                &Number::one().mul_power_of_x(power),
                &algebra.field.root,
                &Context::unlimited(),
            ) {
                Ok(Real::Root(root, _)) => Some(Irrational {
                    constant: (*root).clone(),
                    numbers,
                    offset,
                }),
                _ => None,
            }
        });
        let sense = if algebra.maximises() {
            Sense::Max
        } else {
            Sense::Min
        };
        Some(Model {
            view: Some(View {
                side: Side::Primal,
                sense,
                offset,
            }),
            irrational: irrational.collect::<Option<_>>()?,
            ..problem.into()
        })
    }
}
