//! The points of a proof, written out in full.

use kernel::Certificate;
use kernel::exact::Rational;
use kernel::sdp::Model;
use kernel::sdp::names::{Name, Part};
use kernel::sdp::problem::{Problem, Shape, position_count};
use kernel::sdp::proof::Role;
use report::Fields;
use report::theorem::{Precision, Wording};
use search::answers::AnswerBlock;
use search::memory::{Shortage, require};
use serde_json::{Value, json};

use super::polynomial::Written;
use super::squares::{Squares, ldl};
use super::statement::statement;
use crate::library::Proof;

pub(super) struct Block {
    pub(super) name: Option<Name>,
    /// A vector is one row.
    pub(super) rows: Vec<Vec<Rational>>,
    is_vector: bool,
    pub(super) squares: Option<Squares>,
}

/// A proof about codes has no points to show.
#[derive(Default)]
pub(crate) struct Shown {
    pub(super) theorem: Wording,
    /// The theorem in LaTeX.
    pub(super) statement: String,
    pub(super) is_ray: bool,
    pub(super) x: Option<Vec<(Option<Name>, Rational)>>,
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
        let Certificate::Sdp(certificate) = proof.content() else {
            return Ok(shown);
        };
        let (model, (x, y, role)) = (&certificate.model, certificate.proof.parts());
        // With the text, and both triangles of it.
        require(600.0 * position_count(&model.problem.blocks) as f64)?;
        let block = |(index, values)| block(model, index, values, ldl);
        let blocks = |values: Vec<AnswerBlock>| values.into_iter().enumerate().map(block).collect();
        let written_out = |(y, shape): (_, &Shape)| AnswerBlock::of_exact(y, *shape);
        let names = (0..).map(|k| model.names.of(Part::Index(k)).cloned());
        shown.is_ray = role == Role::Ray;
        shown.x = x.map(|point| names.zip(point.x.clone()).collect());
        shown.slack = x.map(|point| blocks(slack(&model.problem, &point.x, role)));
        let y = y.map(|y| y.iter().zip(&model.problem.blocks).map(written_out));
        shown.dual = y.map(|y| blocks(y.collect()));
        Ok(shown)
    }

    pub(crate) fn fields(&self) -> Fields {
        let mut fields = Fields::of("statement", self.theorem.statement.as_str());
        fields.add("latex", self.statement.as_str());
        fields.append(&self.theorem.fields);
        let values = |x: &Vec<(_, Rational)>| Value::from_iter(x.iter().map(|x| x.1.to_string()));
        let blocks = |blocks: &Vec<Block>| Value::from_iter(blocks.iter().map(Block::to_json));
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
    fn to_json(&self) -> Value {
        let row = |values: &Vec<Rational>| Value::from_iter(values.iter().map(Rational::to_string));
        let mut fields = match self.is_vector {
            true => json!({"vector": row(&self.rows[0])}),
            false => json!({"matrix": Value::from_iter(self.rows.iter().map(row))}),
        };
        if let Some(squares) = &self.squares {
            fields["L"] = squares.lower.iter().map(row).collect();
            fields["d"] = row(&squares.weights);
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

fn block(model: &Model, index: usize, values: AnswerBlock, with_squares: bool) -> Block {
    let is_vector = matches!(values, AnswerBlock::Diagonal(_));
    let (rows, squares) = match values {
        AnswerBlock::Diagonal(values) => (vec![values], None),
        AnswerBlock::Full(matrix) => {
            let all = || 0..matrix.order();
            let row = |i| all().map(|j| matrix.get(i, j).clone()).collect();
            let squares = with_squares.then(|| ldl(&matrix)).flatten();
            (all().map(row).collect(), squares)
        }
    };
    Block {
        name: model.names.of(Part::Block(index)).cloned(),
        rows,
        is_vector,
        squares,
    }
}
