//! A feasible point of one side, in the form that a certificate gives it.

use std::rc::Rc;

use kernel::algebraic::sdp::Block;
use kernel::algebraic::{Gram, Number};
use kernel::exact::{Rational, Symmetric};
use kernel::sdp::problem::{Shape, Side};
use kernel::sdp::proof::{DualBlock, Proof};
use malachite_base::polynomial::Polynomial;

use super::field::{FLOATING_BITS, Field};
use crate::answers::AnswerBlock;
use crate::convert::arrows::positions;
use crate::exact::Row;
use crate::sdp::exact_slack;

#[derive(Clone)]
pub(super) struct Point {
    pub(super) field: Rc<Field>,
    /// Empty for a Y.
    pub(super) x: Vec<Number>,
    /// Y, or the slack matrix.
    pub(super) blocks: Vec<Block>,
    /// Its objective, in SDPA's sign.
    pub(super) value: Number,
    /// Whether that agrees with the optimum as far as it was computed.
    pub(super) is_optimal: bool,
}

fn mapped<A, B>(basis: &[Row<A>], entry: impl Fn(&A) -> B) -> Vec<Row<B>> {
    let vector = |vector: &Row<A>| vector.iter().map(|(i, it)| (*i, entry(it))).collect();
    basis.iter().map(vector).collect()
}

impl Point {
    /// From a Gram matrix for each piece of the given blocks.
    pub(super) fn of_pieces(
        field: &Rc<Field>,
        (side, shapes): (Side, &[Shape]),
        x: Vec<Number>,
        mut pieces: impl Iterator<Item = Gram<usize>>,
        value: Number,
    ) -> Self {
        let mut next = || pieces.next().expect("each piece has a matrix");
        let block = |&shape: &Shape| match shape {
            Shape::Full(_) => Block::Gram(next()),
            Shape::Diagonal(order) => {
                Block::Vector((0..order).map(|_| entry(field, &next(), 0, 0)).collect())
            }
            cone => {
                let arrow = next();
                let coordinate = |index: usize| {
                    let mut places = positions(cone, index).into_iter();
                    let term = |(i, j, factor): (usize, usize, Rational)| match side {
                        Side::Primal => (Rational::from(1) / factor, i, j),
                        Side::Dual => (factor << u8::from(i != j), i, j),
                    };
                    let count = if side == Side::Dual { usize::MAX } else { 1 };
                    let terms = places.by_ref().take(count).map(term);
                    terms.fold(Number::default(), |sum, (factor, i, j)| {
                        sum + Number::from(factor) * entry(field, &arrow, i, j)
                    })
                };
                Block::Vector((0..cone.order()).map(coordinate).collect())
            }
        };
        Self {
            field: field.clone(),
            x,
            blocks: shapes.iter().map(block).collect(),
            value,
            is_optimal: false,
        }
    }

    /// The points of a rational certificate, the primal's first.
    pub(super) fn of_rational(certificate: &kernel::sdp::Certificate) -> [Option<Self>; 2] {
        let (model, (x, y, _)) = (&certificate.model, certificate.proof.parts());
        let (problem, zero) = (&model.problem, model.value(&0.into()));
        let number = |value: &Rational| Number::from(value.clone());
        let block = |(block, &shape): (&DualBlock, &Shape)| match (block, shape) {
            (DualBlock::Factored { basis, core }, Shape::Full(_)) => Block::Gram(Gram {
                basis: mapped(basis, number),
                core: core.map(number),
            }),
            _ => match AnswerBlock::of_exact(block, shape) {
                AnswerBlock::Diagonal(values) => Block::Vector(values.iter().map(number).collect()),
                matrix => Block::Gram(Gram {
                    basis: (0..shape.order()).map(|i| vec![(i, 1.into())]).collect(),
                    core: Symmetric::from_fn(shape.order(), |i, j| number(matrix.get(i, j))),
                }),
            },
        };
        let point = |x: &[Rational], blocks: &[DualBlock], bound: &Option<Rational>| {
            let value = number(&(bound.as_ref()? - &zero));
            Some(Self {
                field: Field::rationals(),
                x: x.iter().map(number).collect(),
                blocks: blocks.iter().zip(&problem.blocks).map(block).collect(),
                value: if model.negates() { -value } else { value },
                is_optimal: false,
            })
        };
        let mut bounds = [&certificate.at_most, &certificate.at_least];
        if model.negates() {
            bounds.reverse();
        }
        let slack = |x: &[Rational]| exact_slack(problem, x.iter().enumerate());
        [
            x.and_then(|own| point(&own.x, &slack(&own.x), bounds[0])),
            y.and_then(|y| point(&[], y, bounds[1])),
        ]
    }

    pub(super) fn approximate_value(&self) -> Rational {
        self.field.fraction(&self.value, FLOATING_BITS)
    }

    /// Those of the bases first.
    pub(super) fn numbers(&self) -> impl Iterator<Item = &Number> {
        let bases = self.blocks.iter().flat_map(|block| match block {
            Block::Gram(gram) => &gram.basis[..],
            Block::Vector(_) => &[],
        });
        let entries = bases.flatten().map(|(_, entry)| entry);
        [&self.value].into_iter().chain(entries).chain(&self.x)
    }

    /// The same point, in a field that holds its own.
    pub(super) fn moved(&self, field: &Rc<Field>) -> Option<Self> {
        let generator = field.locate(&self.field.root)?;
        let number = |number: &Number| match number.len() {
            0 | 1 => number.clone(),
            _ => field.evaluate(number, &generator),
        };
        let block = |block: &Block| match block {
            Block::Vector(values) => Block::Vector(values.iter().map(number).collect()),
            Block::Gram(gram) => Block::Gram(Gram {
                basis: mapped(&gram.basis, number),
                core: gram.core.map(number),
            }),
        };
        Some(Self {
            field: field.clone(),
            x: self.x.iter().map(number).collect(),
            blocks: self.blocks.iter().map(block).collect(),
            value: number(&self.value),
            is_optimal: self.is_optimal,
        })
    }
}

/// Of V·Z·Vᵀ.
fn entry(field: &Field, gram: &Gram<usize>, i: usize, j: usize) -> Number {
    let row = |i: usize| {
        gram.basis
            .iter()
            .enumerate()
            .filter_map(move |(a, vector)| {
                let place = vector.binary_search_by_key(&i, |(row, _)| *row).ok()?;
                Some((a, &vector[place].1))
            })
    };
    let terms = row(i).flat_map(|(a, left)| row(j).map(move |(b, right)| (a, b, left * right)));
    let sum = terms.fold(Number::default(), |sum, (a, b, weight)| {
        sum + weight * gram.core.get(a, b)
    });
    field.reduced(sum)
}

/// The proof of a rational certificate, from points whose field is that of the rationals.
pub(super) fn rational_proof([x, y]: &[Option<Point>; 2]) -> Proof {
    let fraction = |number: &Number| number.coefficient(0);
    let block = |block: &Block| match block {
        Block::Vector(values) => DualBlock::Diagonal(values.iter().map(fraction).collect()),
        Block::Gram(gram) => DualBlock::Factored {
            basis: mapped(&gram.basis, fraction),
            core: gram.core.map(fraction),
        },
    };
    Proof::Bounds {
        dual: y.as_ref().map(|y| y.blocks.iter().map(block).collect()),
        primal: x.as_ref().map(|point| kernel::sdp::proof::PrimalPoint {
            x: point.x.iter().map(fraction).collect(),
            ..Default::default()
        }),
    }
}
