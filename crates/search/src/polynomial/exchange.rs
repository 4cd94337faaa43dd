//! The one relaxation that another solver gets, and whose answer `certify round` takes.

use kernel::algebraic::polynomial::Problem;
use kernel::exact::{Rational, Round, significant};
use kernel::sdp::Model;
use kernel::sdp::problem::Entry;
use report::real::Real;

use super::algebra::Algebra;
use super::refusals::{prepared, refusal, too_large};
use super::relaxation::{LARGE, Relaxation};
use super::shapes::Degrees;
use crate::sdp::NoCertificate;

pub struct Exported {
    /// With each number a decimal, rounded to 40 digits if need be.
    pub model: Model,
    pub degree: usize,
}

/// The cheapest of the given degree, or else of the least.
pub(super) fn relaxation(algebra: &Algebra, degrees: Degrees) -> Result<Relaxation, NoCertificate> {
    let shape = &degrees.shapes(algebra, degrees.most.unwrap_or(degrees.all(algebra)[0]))[0];
    Relaxation::new(algebra, shape, LARGE).ok_or_else(|| too_large(shape))
}

pub fn export(problem: &Problem, degrees: Degrees) -> Result<Exported, NoCertificate> {
    let algebra = prepared(problem, degrees)?;
    let relaxation = relaxation(&algebra, degrees)?;
    let model = relaxation
        .model(&algebra)
        .filter(|_| !relaxation.is_contradictory() && relaxation.unknowns() > 0);
    let mut model = model.ok_or_else(|| {
        refusal("its equations leave nothing to a solver; use `certify solve`".into())
    })?;
    for part in std::mem::take(&mut model.irrational) {
        let [constant, _] = Real::Root(part.constant.into(), false).enclosure(160);
        let problem = &mut model.problem;
        model
            .view
            .iter_mut()
            .for_each(|view| view.offset += &constant * &part.offset);
        problem
            .cost
            .iter_mut()
            .zip(&part.numbers.cost)
            .for_each(|(sum, own)| *sum += &constant * own);
        let matrices = [&mut problem.constant]
            .into_iter()
            .chain(&mut problem.constraints);
        for (matrix, added) in matrices.zip(part.numbers.matrices()) {
            for entry in added {
                let place = matrix
                    .binary_search_by_key(&entry.position(), Entry::position)
                    .unwrap_or_else(|place| {
                        matrix.insert(
                            place,
                            Entry {
                                value: 0.into(),
                                ..*entry
                            },
                        );
                        place
                    });
                matrix[place].value += &constant * &entry.value;
            }
        }
    }
    let problem = &mut model.problem;
    let entries = problem
        .constant
        .iter_mut()
        .chain(problem.constraints.iter_mut().flatten());
    let offset = model.view.iter_mut().map(|view| &mut view.offset);
    for value in entries
        .map(|entry| &mut entry.value)
        .chain(&mut problem.cost)
        .chain(offset)
    {
        let decimal: Option<Rational> =
            formats::number::parse_number(&significant(value, 40, Round::Down)).ok();
        *value = decimal.unwrap_or_else(|| value.clone());
    }
    Ok(Exported {
        model,
        degree: relaxation.shape.degree,
    })
}
