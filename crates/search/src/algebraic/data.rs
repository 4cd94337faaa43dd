//! A model as this search sees it: with its numbers in a field, and with full blocks alone.
//!
//! A second-order cone becomes its arrow matrix, and a diagonal block a *piece* of order 1 for each row. Any
//! other block is one piece. Cutting a block so does not change the index of any entry.

use std::rc::Rc;

use kernel::algebraic::Number;
use kernel::exact::Rational;
use kernel::sdp::Model;
use kernel::sdp::problem::{Problem, Shape};
use malachite_base::polynomial::{MulPowerOfX, Polynomial};
use numeric::{Real, Wide};

use super::field::{FLOATING_BITS, Field, Sums, height};
use super::recognise::common_field;
use super::sieved::Sieved;
use crate::convert::arrows::without_cones;
use crate::exact::{Echelon, Row};
use crate::sdp::{Layout, NoCertificate, Sparse};

/// The numbers of a problem whose blocks are pieces.
#[derive(Clone)]
pub(super) struct Data<S> {
    pub(super) layout: Layout,
    pub(super) cost: Vec<S>,
    /// F₀ to Fₘ, by ascending indices of the layout.
    pub(super) matrices: Vec<Row<S>>,
}

impl<S> Data<S> {
    pub(super) fn map<U>(&self, number: impl Fn(&S) -> U) -> Data<U> {
        let row = |row: &Row<S>| row.iter().map(|(i, value)| (*i, number(value))).collect();
        Data {
            layout: self.layout.clone(),
            cost: self.cost.iter().map(&number).collect(),
            matrices: self.matrices.iter().map(row).collect(),
        }
    }

    /// With the other xᵢ at zero.
    pub(super) fn select(&self, variables: &[usize]) -> Self
    where
        S: Clone,
    {
        let chosen = [0].into_iter().chain(variables.iter().map(|i| i + 1));
        Self {
            layout: self.layout.clone(),
            cost: variables.iter().map(|&i| self.cost[i].clone()).collect(),
            matrices: chosen.map(|k| self.matrices[k].clone()).collect(),
        }
    }
}

impl Data<Rational> {
    pub(super) fn floating<T: Real>(&self) -> Sparse<T> {
        let mut data = self.map(T::from_rational);
        let constant = data.matrices.remove(0);
        Sparse::new(data.layout, data.cost, constant, data.matrices)
    }

    /// The `blocks` must have the same entries as the pieces.
    pub(super) fn problem(&self, blocks: &[Shape]) -> Problem {
        let layout = Layout::new(blocks);
        let mut matrices = self.matrices.iter().map(|row| layout.entries(row.clone()));
        Problem {
            blocks: blocks.into(),
            cost: self.cost.clone(),
            constant: matrices.next().unwrap_or_default(),
            constraints: matrices.collect(),
        }
    }
}

pub(super) struct Setting<'a> {
    pub(super) model: &'a Model,
    /// That of the model's constants.
    pub(super) field: Rc<Field>,
    /// The rational problem and then each irrational part, without cones.
    pub(super) parts: Vec<Problem>,
    pub(super) pieces: Layout,
    /// A largest set of the Fᵢ that is linearly independent.
    pub(super) variables: Vec<usize>,
}

impl<'a> Setting<'a> {
    pub(super) fn new(model: &'a Model, is_late: &dyn Fn() -> bool) -> Result<Self, NoCertificate> {
        let refusal = |reason: String| NoCertificate {
            is_refusal: !is_late(),
            reason,
        };
        let too_high = || {
            let most = kernel::exact::limits::Limit::FieldDegree.most();
            refusal(format!(
                "no number field of degree {most} or less was found that holds all the problem's constants"
            ))
        };
        let constants = model.irrational.iter().map(|part| &part.constant);
        let field = common_field(Field::rationals(), constants, is_late).ok_or_else(too_high)?;
        let others = model.irrational.iter().map(|part| &part.numbers);
        let parts = [&model.problem]
            .into_iter()
            .chain(others)
            .map(without_cones);
        let parts: Result<Vec<Problem>, _> = parts.collect();
        let parts = parts.map_err(|shortage| refusal(shortage.to_string()))?;
        let pieces = parts[0].blocks.iter().flat_map(|&shape| match shape {
            Shape::Diagonal(order) => vec![Shape::Full(1); order],
            full => vec![full],
        });
        let mut setting = Self {
            model,
            field,
            pieces: Layout::new(&Vec::from_iter(pieces)),
            parts,
            variables: Vec::new(),
        };
        let data = setting.data(&setting.field).ok_or_else(too_high)?;
        let rows = data.map(|number| sieved(&setting.field, number)).matrices;
        let pivots = Echelon::new(&rows[1..], setting.pieces.width()).pivots;
        setting.variables = pivots.iter().map(|pivot| pivot.source).collect();
        setting.variables.sort_unstable();
        Ok(setting)
    }

    /// In a field that holds them.
    pub(super) fn constants(&self, field: &Field) -> Option<Vec<Number>> {
        let parts = self.model.irrational.iter();
        parts.map(|part| field.locate(&part.constant)).collect()
    }

    pub(super) fn data(&self, field: &Field) -> Option<Data<Number>> {
        let (layout, count) = (Layout::new(&self.parts[0].blocks), self.parts[0].cost.len());
        let mut cost = vec![Number::default(); count];
        let mut matrices = vec![Sums::default(); count + 1];
        let factors = [1.into()].into_iter().chain(self.constants(field)?);
        for (factor, part) in factors.zip(&self.parts) {
            let times = |value: &Rational| Number::from(value.clone()) * &factor;
            for (sum, value) in cost.iter_mut().zip(&part.cost) {
                *sum += times(value);
            }
            for (sum, matrix) in matrices.iter_mut().zip(part.matrices()) {
                for (index, value) in layout.flatten(matrix, times) {
                    sum.add(index, value);
                }
            }
        }
        Some(Data {
            layout: self.pieces.clone(),
            cost,
            matrices: Vec::from_iter(matrices.into_iter().map(|sums| sums.reduced(field))),
        })
    }

    /// The data to so many bits. Each power of α is cut just once, so equations between the numbers that have
    /// rational coefficients still hold: rows that are opposite stay so.
    pub(super) fn approximate(&self, bits: u64) -> Option<Data<Rational>> {
        let data = self.data(&self.field)?;
        let entries = data.matrices.iter().flatten().map(|(_, number)| number);
        let irrational = entries.chain(&data.cost).filter(|number| number.len() > 1);
        let bits = bits + 2 * irrational.map(height).max().unwrap_or(0);
        let power = |k: usize| {
            self.field
                .fraction(&Number::one().mul_power_of_x(k as u64), bits)
        };
        let powers = Vec::from_iter((0..self.field.degree()).map(power));
        Some(data.map(|number| {
            let coefficients = number.to_coefficients_asc().into_iter();
            coefficients.zip(&powers).map(|(a, b)| a * b).sum()
        }))
    }
}

pub(super) fn sieved(field: &Field, number: &Number) -> Sieved {
    Sieved(Wide::from_rational(&field.fraction(number, FLOATING_BITS)))
}
