//! Writing a certificate of kind `sdp`. No verdict depends on this.

use itertools::{Itertools, join};
use kernel::exact::Rational;
use kernel::sdp::certificate::Certificate;
use kernel::sdp::model::{Irrational, Model, Recovered, View};
use kernel::sdp::names::{Name, Part};
use kernel::sdp::problem::{Entry, Problem, Shape, Side, from_one};
use kernel::sdp::proof::{DualBlock, PrimalPoint, Proof, SparseVector};
use kernel::sdp::radii::{Radii, Slot};
use kernel::sdp::spread::{Step, Steps};
use serde_json::json;

use super::{KIND, SENSES, SIDES};
use crate::certificate::ToJson;
use crate::certificate::algebraic::root_to_json;
use crate::certificate::layout::{array, object, quoted};
use crate::input::json::FORMAT;

impl ToJson for Certificate {
    /// The claim comes first, where a reader of a long file finds it.
    fn to_json(&self) -> String {
        let (infeasible, dual, primal) = match &self.proof {
            Proof::Bounds { dual, primal } => (None, dual.as_ref(), primal.as_ref()),
            Proof::PrimalInfeasible(y) => (Some(Side::Primal), Some(y), None),
            Proof::DualInfeasible(x) => (Some(Side::Dual), None, Some(x)),
        };
        let infeasible = infeasible.map(|side| SIDES.spell(side));
        let claim = [
            ("at_least", self.at_least.as_ref().map(quoted)),
            ("at_most", self.at_most.as_ref().map(quoted)),
            ("infeasible", infeasible.map(quoted)),
        ];
        let has_steps = self.steps != Steps::default();
        let fields = [
            ("format", Some(quoted(FORMAT))),
            ("claim", Some(object(1, claim))),
            ("problem", Some(problem(&self.model, infeasible.is_some()))),
            ("dual", dual.map(|y| array(1, y.iter().map(dual_block)))),
            ("primal", primal.map(primal_point)),
            ("steps", has_steps.then(|| steps(&self.steps))),
        ];
        format!("{}\n", object(0, fields))
    }
}

pub(in crate::certificate) fn problem(model: &Model, is_ray: bool) -> String {
    let (problem, names) = (&model.problem, &model.names);
    let is_named = !names.invented && !names.parts.is_empty();
    let names = is_named.then(|| array(2, names.parts.iter().map(name)));
    let irrational = model.irrational.iter().map(irrational);
    let sizes = problem.blocks.iter().map(size).join(", ");
    // It changes only the words for a ray, and an older `verify` refuses it.
    let may_be_dual = model.may_be_dual && is_ray;
    let fields = [
        ("kind", Some(quoted(KIND))),
        ("objective", model.view.as_ref().map(objective)),
        ("blocks", Some(format!("[{sizes}]"))),
        ("cost", Some(numbers(&problem.cost))),
        ("entries", Some(entries(2, problem))),
        (
            "irrational",
            (irrational.len() > 0).then(|| array(2, irrational)),
        ),
        ("radii", model.radii.as_ref().map(family)),
        ("recovered", guesses(&model.recovered)),
        ("may_be_dual", may_be_dual.then(|| "true".into())),
        ("names", names),
    ];
    object(1, fields)
}

fn objective(view: &View) -> String {
    let (side, sense) = (SIDES.spell(view.side), SENSES.spell(view.sense));
    json!({"side": side, "sense": sense, "offset": view.offset.to_string()}).to_string()
}

fn guesses(recovered: &Recovered) -> Option<String> {
    let mut fields = json!({"fractions": recovered.fractions, "zeros": recovered.zeros});
    if recovered.mirrored > 0 {
        fields["mirrored"] = recovered.mirrored.into();
    }
    if let Some(moved) = &recovered.moved {
        fields["moved"] = moved.to_string().into();
    }
    (*recovered != Recovered::default()).then(|| fields.to_string())
}

fn entries(depth: usize, problem: &Problem) -> String {
    let line = |matrix: usize, entry: &Entry| {
        let [block, row, column] = [entry.block, entry.row, entry.column].map(from_one);
        format!("\"{matrix} {block} {row} {column} {}\"", entry.value)
    };
    let matrices = problem.matrices().enumerate();
    let lines = matrices.flat_map(|(k, matrix)| matrix.iter().map(move |entry| line(k, entry)));
    array(depth, lines)
}

fn irrational(part: &Irrational) -> String {
    let fields = [
        ("constant", root_to_json(&part.constant)),
        ("offset", quoted(&part.offset)),
        ("cost", numbers(&part.numbers.cost)),
        ("entries", entries(4, &part.numbers)),
    ];
    object(3, fields.map(|(name, value)| (name, Some(value))))
}

fn family(radii: &Radii) -> String {
    let pairs = radii.equations.iter();
    let pairs = pairs.map(|pair| pair.map(|(block, row)| [block, row].map(from_one)));
    let fields = [
        ("offset", quoted(&radii.offset)),
        ("cost", numbers(&radii.numbers.cost)),
        ("entries", entries(3, &radii.numbers)),
        ("equations", json!(Vec::from_iter(pairs)).to_string()),
    ];
    object(2, fields.map(|(name, value)| (name, Some(value))))
}

fn steps(Steps { primal, dual }: &Steps) -> String {
    let change = |(unknown, value): &(Slot, Rational)| match *unknown {
        Slot::Fixed => String::new(),
        Slot::Index(k) => format!("{}:{value}", from_one(k)),
        Slot::At(block, row, column) => {
            let [block, row, column] = [block, row, column].map(from_one);
            format!("{block},{row},{column}:{value}")
        }
    };
    let step = |step: &Step| quoted(step.iter().map(change).join(" "));
    let list = |steps: &[Step]| Some(array(2, steps.iter().map(step)));
    object(1, [("primal", list(primal)), ("dual", list(dual))])
}

fn size(shape: &Shape) -> String {
    match shape {
        Shape::Full(_) | Shape::Diagonal(_) => shape.to_string(),
        Shape::Quadratic(order) => format!("{{\"quadratic\": {order}}}"),
        Shape::Rotated(order) => format!("{{\"rotated\": {order}}}"),
    }
}

fn name((part, name): (&Part, &Name)) -> String {
    let place = match *part {
        Part::Index(k) => format!("\"index\": {}", from_one(k)),
        Part::Block(block) => format!("\"block\": {}", from_one(block)),
        Part::Row(block, row) => {
            format!("\"block\": {}, \"row\": {}", from_one(block), from_one(row))
        }
    };
    let (kind, text) = (super::word_for(name.kind), json!(name.text));
    format!("{{\"{kind}\": {text}, {place}}}")
}

fn dual_block(block: &DualBlock) -> String {
    let diagonal = |values| ("diagonal", Some(numbers(values)));
    let lower = |rows: &[Vec<Rational>]| {
        let rows = rows.iter().map(|row| quoted(join(row, " ")));
        ("lower", Some(array(3, rows)))
    };
    let (basis, core) = match block {
        DualBlock::Diagonal(values) => (None, diagonal(values)),
        DualBlock::Full(matrix) => (None, lower(matrix.lower_rows())),
        DualBlock::Squares { basis, weights } => (Some(basis), diagonal(weights)),
        DualBlock::Factored { basis, core } => (Some(basis), lower(core.lower_rows())),
    };
    object(2, [("basis", basis.map(|basis| vectors(3, basis))), core])
}

fn primal_point(point: &PrimalPoint) -> String {
    let kernels = point.kernels.iter().map(|(&block, kernel)| {
        let (block, kernel) = (from_one(block).to_string(), vectors(4, kernel));
        object(3, [("block", Some(block)), ("vectors", Some(kernel))])
    });
    let kernels = (!point.kernels.is_empty()).then(|| array(2, kernels));
    object(1, [("x", Some(numbers(&point.x))), ("kernels", kernels)])
}

fn vectors(depth: usize, vectors: &[SparseVector]) -> String {
    let pair = |(index, value): &(usize, Rational)| format!("{}:{value}", from_one(*index));
    let line = |vector: &SparseVector| quoted(vector.iter().map(pair).join(" "));
    array(depth, vectors.iter().map(line))
}

fn numbers(values: &[Rational]) -> String {
    format!("[{}]", values.iter().map(quoted).join(","))
}
