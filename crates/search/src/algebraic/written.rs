//! The points of a certificate that has a field, written out for people and for programs.

use std::rc::Rc;

use formats::conic::model::Conic;
use kernel::algebraic::sdp::{Block, Points};
use kernel::algebraic::{Certificate, Claim, Gram, Number};
use kernel::exact::{Rational, Symmetric};
use kernel::sdp::Side;
use kernel::sdp::proof::{DualBlock, PrimalPoint, Proof};
use malachite_base::polynomial::{MulPowerOfX, Polynomial};

use super::field::{Field, Sums};
use crate::answers::into_list;

/// The certificate must have been checked. Its polynomial need not be irreducible.
pub struct Written<'a> {
    certificate: &'a Certificate,
    points: &'a Points,
    field: Rc<Field>,
}

impl<'a> Written<'a> {
    /// `None` if it is about polynomials.
    pub fn new(certificate: &'a Certificate) -> Option<Self> {
        let kernel::algebraic::Proof::Sdp(_, points) = &certificate.proof else {
            return None;
        };
        Some(Self {
            certificate,
            points,
            field: Field::new(certificate.field.clone()),
        })
    }

    /// Within 2⁻¹²⁸.
    pub fn approximately(&self, number: &Number) -> Rational {
        self.field.near(number, 128).to_rational()
    }

    /// V·Z·Vᵀ
    pub fn multiplied_out(&self, gram: &Gram<usize>, order: usize) -> Symmetric<Number> {
        let mut matrix = Symmetric::from_fn(order, |_, _| Number::default());
        for (a, left) in gram.basis.iter().enumerate() {
            let mut row = Sums::default();
            for (b, right) in gram.basis.iter().enumerate() {
                (right.iter()).for_each(|(j, entry)| row.add(*j, gram.core.get(a, b) * entry));
            }
            for (j, right) in row.reduced(&self.field) {
                let lower = left.iter().filter(|(i, _)| j <= *i);
                lower.for_each(|(i, entry)| *matrix.get_mut(*i, j) += entry * &right);
            }
        }
        matrix.map(|sum| self.field.reduced(sum.clone()))
    }

    /// The rows of L, and d, where a PSD matrix is L·diag(d)·Lᵀ. `None` if a pivot has no inverse.
    pub fn ldl(&self, mut matrix: Symmetric<Number>) -> Option<(Vec<Vec<Number>>, Vec<Number>)> {
        let (field, order) = (&self.field, matrix.order());
        let unit = |i| Vec::from_iter((0..order).map(|j| Number::from(u8::from(i == j))));
        let mut lower = Vec::from_iter((0..order).map(unit));
        #[allow(clippy::needless_range_loop, reason = "k is a column")]
        for k in 0..order {
            let below = Vec::from_iter((k + 1..order).filter(|&i| *matrix.get(i, k) != 0u8));
            if below.is_empty() {
                continue;
            }
            let inverse = field.inverse(matrix.get(k, k))?;
            for (count, &i) in below.iter().enumerate() {
                lower[i][k] = field.reduced(matrix.get(i, k) * &inverse);
                for &j in &below[..=count] {
                    let term = field.reduced(&lower[i][k] * matrix.get(j, k));
                    *matrix.get_mut(i, j) -= term;
                }
            }
        }
        let weights = (0..order).map(|k| matrix.get(k, k).clone()).collect();
        Some((lower, weights))
    }

    /// As [`into_list`], where `parts` are the model's irrational ones. A list is linear in the point and in
    /// the data, so it is put together from the rational lists of each part and each power of α.
    pub fn list(
        &self,
        (conic, parts): (&Conic, &[Conic]),
        side: Side,
        of_values: bool,
    ) -> Option<Vec<Number>> {
        let Self { field, points, .. } = self;
        let kernel::algebraic::Proof::Sdp(model, _) = &self.certificate.proof else {
            return None;
        };
        let is_x = of_values == (side == Side::Primal);
        let x = points.x.iter().filter(|_| is_x).flat_map(|(x, _)| x);
        let x = Vec::from_iter(x.map(|number| field.reduced(number.clone())));
        let y = points.y.iter().filter(|_| !is_x).flatten();
        let y = y
            .zip(&model.problem.blocks)
            .map(|(block, shape)| match block {
                Block::Gram(gram) => Ok(self.multiplied_out(gram, shape.order())),
                Block::Vector(all) => Err(Vec::from_iter(
                    all.iter().map(|it| field.reduced(it.clone())),
                )),
            });
        let y = Vec::from_iter(y);
        (if is_x {
            points.x.is_some()
        } else {
            points.y.is_some()
        })
        .then_some(())?;
        let nothing = Conic {
            coefficients: Vec::new(),
            ..conic.clone()
        };
        let mut sums = Vec::new();
        for power in 0..field.degree() as u64 {
            let own = |number: &Number| number.coefficient(power);
            let block = |block: &Result<Symmetric<Number>, Vec<Number>>| match block {
                Ok(matrix) => DualBlock::Full(matrix.map(own)),
                Err(vector) => DualBlock::Diagonal(vector.iter().map(own).collect()),
            };
            let (x, y) = (x.iter().map(own).collect(), y.iter().map(block).collect());
            let x = PrimalPoint {
                x,
                ..PrimalPoint::default()
            };
            // The constant terms count once, and for a ray not at all.
            let proof = match (&self.certificate.claim, power, is_x) {
                (Claim::Bounds(_), 0, _) => Proof::Bounds {
                    dual: Some(y),
                    primal: Some(x),
                },
                (_, _, true) => Proof::DualInfeasible(x),
                (_, _, false) => Proof::PrimalInfeasible(y),
            };
            let constants = self.certificate.constants.iter().zip(parts);
            let terms = constants.flat_map(|(it, part)| [(it.clone(), part), (-it, &nothing)]);
            for (factor, data) in terms.chain([(1.into(), conic)]) {
                let list = into_list(&proof, data, side, of_values)?;
                let factor = field.reduced(factor.mul_power_of_x(power));
                sums.resize(list.len(), Number::default());
                for (sum, value) in sums.iter_mut().zip(list) {
                    *sum += Number::from(value) * &factor;
                }
            }
        }
        Some(sums)
    }
}
