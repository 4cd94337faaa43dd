//! The points of a proof, written out in full.

use kernel::Certificate;
use kernel::algebraic::{self, Number, Root};
use kernel::exact::{Rational, Symmetric};
use kernel::sdp;
use kernel::sdp::names::{Name, Part};
use kernel::sdp::problem::{Problem, Shape, position_count};
use kernel::sdp::proof::Role;
use report::Fields;
use report::theorem::{Precision, Wording};
use search::answers::AnswerBlock;
use search::memory::{Shortage, require};
use serde_json::{Value, json};

use super::numbers::{Generator, field_to_json, reduced, to_json};
use super::polynomial::Written;
use super::squares::{Squares, ldl};
use super::statement::statement;
use crate::library::Proof;

pub(super) struct Block {
    pub(super) name: Option<Name>,
    /// A vector is one row.
    pub(super) rows: Vec<Vec<Number>>,
    is_vector: bool,
    /// The rows of L, and d.
    pub(super) squares: Option<(Vec<Vec<Number>>, Vec<Number>)>,
}

/// A proof about codes has no points to show.
#[derive(Default)]
pub(crate) struct Shown {
    pub(super) theorem: Wording,
    /// The theorem in LaTeX.
    pub(super) statement: String,
    pub(super) is_ray: bool,
    pub(super) field: Option<Root>,
    pub(super) generator: Generator,
    pub(super) x: Option<Vec<(Option<Name>, Number)>>,
    pub(super) slack: Option<Vec<Block>>,
    pub(super) dual: Option<Vec<Block>>,
    pub(super) polynomial: Option<Written>,
}

impl Shown {
    pub(crate) fn new(proof: &Proof, precision: Precision, ldl: bool) -> Result<Self, Shortage> {
        let mut shown = Self {
            theorem: proof.wording(precision),
            statement: statement(proof, precision),
            ..Self::default()
        };
        if let Certificate::Algebraic(certificate) = proof.content()
            && let kernel::algebraic::Proof::Polynomial(problem, own) = &certificate.proof
        {
            shown.theorem = proof.full_wording(precision);
            shown.polynomial = Some(Written::new(certificate, problem, own, ldl));
        }
        let Some(model) = proof.model() else {
            return Ok(shown);
        };
        // With the text, and both triangles of it.
        require(600.0 * position_count(&model.problem.blocks) as f64)?;
        shown.is_ray = proof.is_infeasibility();
        let x = match proof.content() {
            Certificate::Sdp(certificate) => shown.add_rational(certificate, ldl),
            Certificate::Algebraic(certificate) => shown.add_algebraic(certificate, ldl),
            Certificate::Code(_) => None,
        };
        let name = |part| model.names.of(part).cloned();
        shown.x = x.map(|x| (0..).map(|k| name(Part::Index(k))).zip(x).collect());
        for blocks in [&mut shown.slack, &mut shown.dual].into_iter().flatten() {
            (blocks.iter_mut().zip(0..)).for_each(|(block, k)| block.name = name(Part::Block(k)));
        }
        Ok(shown)
    }

    /// Takes the two matrices, and gives x.
    fn add_rational(
        &mut self,
        certificate: &sdp::Certificate,
        with_squares: bool,
    ) -> Option<Vec<Number>> {
        let (problem, (x, y, role)) = (&certificate.model.problem, certificate.proof.parts());
        let numbers = |values: Vec<Rational>| Vec::from_iter(values.into_iter().map(Number::from));
        let block = |values: AnswerBlock| match values {
            AnswerBlock::Diagonal(values) => Block::of_vector(numbers(values)),
            AnswerBlock::Full(matrix) => {
                let squares = with_squares.then(|| ldl(&matrix)).flatten();
                let both = |it: Squares| {
                    (
                        it.lower.into_iter().map(numbers).collect(),
                        numbers(it.weights),
                    )
                };
                Block::of_matrix(&matrix, squares.map(both))
            }
        };
        let written_out = |(y, shape): (_, &Shape)| block(AnswerBlock::of_exact(y, *shape));
        self.slack = x.map(|point| {
            slack(problem, &point.x, role)
                .into_iter()
                .map(block)
                .collect()
        });
        self.dual = y.map(|y| y.iter().zip(&problem.blocks).map(written_out).collect());
        x.map(|point| numbers(point.x.clone()))
    }

    fn add_algebraic(
        &mut self,
        certificate: &algebraic::Certificate,
        with_squares: bool,
    ) -> Option<Vec<Number>> {
        let algebraic::Proof::Sdp(model, points) = &certificate.proof else {
            return None;
        };
        let written = search::algebraic::Written::new(certificate)?;
        let vector = |values: &[Number]| {
            Vec::from_iter(values.iter().map(|own| reduced(own, &certificate.field)))
        };
        let block = |(block, shape): (&algebraic::sdp::Block, &Shape)| match block {
            algebraic::sdp::Block::Vector(values) => Block::of_vector(vector(values)),
            algebraic::sdp::Block::Gram(gram) => {
                let matrix = written.multiplied_out(gram, shape.order());
                let squares = with_squares.then(|| written.ldl(matrix.clone())).flatten();
                Block::of_matrix(&matrix, squares)
            }
        };
        let blocks = |own: &Vec<_>| own.iter().zip(&model.problem.blocks).map(block).collect();
        self.field = Some(certificate.field.clone());
        self.generator = Generator::of(&certificate.field);
        self.slack = points.x.as_ref().map(|(_, slack)| blocks(slack));
        self.dual = points.y.as_ref().map(blocks);
        points.x.as_ref().map(|(x, _)| vector(x))
    }

    pub(crate) fn fields(&self) -> Fields {
        let mut fields = Fields::of("statement", self.theorem.statement.as_str());
        fields.add("latex", self.statement.as_str());
        fields.append(&self.theorem.fields);
        let values = |x: &Vec<(_, Number)>| Value::from_iter(x.iter().map(|x| to_json(&x.1)));
        let blocks = |blocks: &Vec<Block>| Value::from_iter(blocks.iter().map(Block::to_json));
        fields.add("field", self.field.as_ref().and_then(field_to_json));
        fields.add("x", self.x.as_ref().map(values));
        fields.add("slack", self.slack.as_ref().map(blocks));
        fields.add("dual", self.dual.as_ref().map(blocks));
        self.polynomial
            .iter()
            .for_each(|own| own.add_fields(&mut fields));
        fields
    }
}

impl Block {
    fn of_vector(values: Vec<Number>) -> Self {
        Self {
            name: None,
            rows: vec![values],
            is_vector: true,
            squares: None,
        }
    }

    fn of_matrix<T: Clone + Into<Number>>(
        matrix: &Symmetric<T>,
        squares: Option<(Vec<Vec<Number>>, Vec<Number>)>,
    ) -> Self {
        let all = || 0..matrix.order();
        let row = |i| all().map(|j| matrix.get(i, j).clone().into()).collect();
        Self {
            name: None,
            rows: all().map(row).collect(),
            is_vector: false,
            squares,
        }
    }

    fn to_json(&self) -> Value {
        let row = |values: &Vec<Number>| Value::from_iter(values.iter().map(to_json));
        let mut fields = match self.is_vector {
            true => json!({"vector": row(&self.rows[0])}),
            false => json!({"matrix": Value::from_iter(self.rows.iter().map(row))}),
        };
        if let Some((lower, weights)) = &self.squares {
            fields["L"] = lower.iter().map(row).collect();
            fields["d"] = row(weights);
        }
        if let Some(name) = &self.name {
            fields["name"] = name.text.as_str().into();
        }
        fields
    }
}

/// Σ xᵢFᵢ, less F₀ unless x is a ray.
fn slack(problem: &Problem, x: &[Rational], role: Role) -> Vec<AnswerBlock> {
    let zeros = |shape: &Shape| AnswerBlock::from_fn(*shape, |_, _| Rational::default());
    let mut blocks = Vec::from_iter(problem.blocks.iter().map(zeros));
    let first = Rational::from(-i8::from(role == Role::Point));
    for (factor, matrix) in [&first].into_iter().chain(x).zip(problem.matrices()) {
        for entry in matrix {
            *blocks[entry.block].get_mut(entry.row, entry.column) += factor * &entry.value;
        }
    }
    blocks
}
