//! Writing a certificate whose numbers may be algebraic. No verdict depends on this.

use itertools::Itertools;
use kernel::algebraic::identity::{Factor, Identity, Multiple};
use kernel::algebraic::point::Point;
use kernel::algebraic::polynomial::{Problem, Relation, Terms, Word};
use kernel::algebraic::sdp::Block;
use kernel::algebraic::{Certificate, Claim, Gram, Number, Proof, Root};
use kernel::exact::Rational;
use kernel::sdp::model::Sense;
use kernel::sdp::problem::from_one;
use malachite_base::polynomial::Polynomial;
use serde_json::json;

use super::{KIND, rationals};
use crate::certificate::ToJson;
use crate::certificate::layout::{array, object, quoted};
use crate::certificate::sdp::{SIDES, problem_to_json};
use crate::input::json::FORMAT;
use crate::polynomial::write;

impl ToJson for Certificate {
    fn to_json(&self) -> String {
        let (bounds, side) = match &self.claim {
            Claim::Bounds(bounds) => (bounds.each_ref().map(Option::as_ref), None),
            Claim::Infeasible(side) => ([None, None], Some(quoted(SIDES.spell(*side)))),
        };
        let [at_least, at_most] = bounds.map(|bound| bound.map(number).map(quoted));
        let (problem, first, second) = match &self.proof {
            Proof::Sdp(model, points) => {
                let primal = |(x, slack): &(Vec<_>, Vec<_>)| {
                    object(
                        1,
                        [("x", Some(numbers(x))), ("slack", Some(blocks(2, slack)))],
                    )
                };
                (
                    problem_to_json(model, side.is_some()),
                    ("dual", points.y.as_ref().map(|y| blocks(1, y))),
                    ("primal", points.x.as_ref().map(primal)),
                )
            }
            Proof::Polynomial(stated, proof) => (
                problem(stated),
                ("point", proof.point.as_ref().map(|own| point(stated, own))),
                (
                    "identity",
                    proof.identity.as_ref().map(|own| identity(stated, own)),
                ),
            ),
        };
        // Its field tells such a certificate about an SDP from a rational one.
        let has_field = self.field != rationals() || matches!(self.proof, Proof::Sdp(..));
        let claim = [
            ("at_least", at_least),
            ("at_most", at_most),
            ("infeasible", side),
        ];
        let fields = [
            ("format", Some(quoted(FORMAT))),
            ("claim", Some(object(1, claim))),
            ("field", has_field.then(|| root(&self.field))),
            ("problem", Some(problem)),
            (
                "constants",
                (!self.constants.is_empty()).then(|| numbers(&self.constants)),
            ),
            first,
            second,
        ];
        format!("{}\n", object(0, fields))
    }
}

pub(in crate::certificate) fn root(root: &Root) -> String {
    let (polynomial, low, high) = (number(&root.polynomial), &root.low, &root.high);
    format!("{{\"polynomial\": \"{polynomial}\", \"between\": [\"{low}\", \"{high}\"]}}")
}

fn number(number: &Number) -> String {
    match number.len() {
        0 | 1 => number.coefficient(0).to_string(),
        _ => format!("({})", number.to_coefficients_asc().iter().join(",")),
    }
}

fn numbers(values: &[Number]) -> String {
    format!("[{}]", values.iter().map(number).map(quoted).join(", "))
}

fn rows(depth: usize, rows: &[Vec<Number>]) -> String {
    array(
        depth,
        rows.iter()
            .map(|row| quoted(row.iter().map(number).join(" "))),
    )
}

fn pairs<K>(pairs: &[(K, Number)], key: impl Fn(&K) -> String) -> String {
    quoted(
        pairs
            .iter()
            .map(|(own, value)| format!("{}:{}", key(own), number(value)))
            .join(" "),
    )
}

fn gram<K>(
    depth: usize,
    constraint: Option<usize>,
    gram: &Gram<K>,
    key: impl Fn(&K) -> String,
) -> String {
    let inner = depth.strict_add(1);
    let basis = array(inner, gram.basis.iter().map(|vector| pairs(vector, &key)));
    let fields = [
        (
            "constraint",
            constraint.map(|index| from_one(index).to_string()),
        ),
        ("basis", Some(basis)),
        ("lower", Some(rows(inner, gram.core.lower_rows()))),
    ];
    object(depth, fields)
}

fn blocks(depth: usize, blocks: &[Block]) -> String {
    let block = |block: &Block| match block {
        Block::Vector(values) => format!("{{\"diagonal\": {}}}", numbers(values)),
        Block::Gram(own) => gram(depth.strict_add(1), None, own, |&i| from_one(i).to_string()),
    };
    array(depth, blocks.iter().map(block))
}

/// Letter by letter as it stands, so that it reads back the same.
fn word(problem: &Problem, word: &Word) -> String {
    let mut runs = word
        .chunk_by(usize::eq)
        .map(|run| write::word(problem, run));
    if word.is_empty() {
        "1".into()
    } else {
        runs.join("*")
    }
}

fn problem(problem: &Problem) -> String {
    let terms = |terms: &Terms<Rational>| {
        quoted(
            terms
                .iter()
                .map(|(own, value)| format!("{}:{value}", word(problem, own)))
                .join(" "),
        )
    };
    let objective = |wanted: Sense| {
        let objective = problem.objective.as_ref().filter(|own| own.0 == wanted);
        objective.map(|own| terms(&own.1))
    };
    let constraints = problem
        .constraints
        .iter()
        .map(|(relation, own)| match relation {
            Relation::AtLeast => format!("{{\"nonnegative\": {}}}", terms(own)),
            Relation::Equal => format!("{{\"zero\": {}}}", terms(own)),
        });
    let radicands = format!("[{}]", problem.radicands.iter().join(", "));
    let fields = [
        ("kind", Some(quoted(KIND))),
        match problem.parties {
            None => ("variables", Some(json!(problem.names).to_string())),
            Some(_) => (
                "operators",
                Some(json!(write::parties(problem)).to_string()),
            ),
        },
        (
            "radicands",
            (!problem.radicands.is_empty()).then_some(radicands),
        ),
        ("minimize", objective(Sense::Min)),
        ("maximize", objective(Sense::Max)),
        (
            "constraints",
            (!problem.constraints.is_empty()).then(|| array(2, constraints)),
        ),
    ];
    object(1, fields)
}

fn identity(problem: &Problem, identity: &Identity) -> String {
    let word = |own: &Word| word(problem, own);
    let list = |items: Vec<String>| (!items.is_empty()).then(|| array(2, items.into_iter()));
    let (mut denominator, mut squares) = (Vec::new(), Vec::new());
    for (factor, own) in &identity.squares {
        match *factor {
            Factor::Objective => denominator.push(gram(3, None, own, word)),
            Factor::One => squares.push(gram(3, None, own, word)),
            Factor::Constraint(index) => squares.push(gram(3, Some(index), own, word)),
        }
    }
    let multiple = |own: &Multiple| {
        let adjoint = if own.is_adjoint {
            ", \"adjoint\": true"
        } else {
            ""
        };
        let right =
            (!own.right.is_empty()).then(|| format!(", \"right\": \"{}\"", word(&own.right)));
        let (number, left, right) = (
            from_one(own.constraint),
            pairs(&own.left, word),
            right.unwrap_or_default(),
        );
        format!("{{\"constraint\": {number}{adjoint}, \"left\": {left}{right}}}")
    };
    let fields = [
        ("squares", list(squares)),
        ("denominator", list(denominator)),
        (
            "multiples",
            list(identity.multiples.iter().map(multiple).collect()),
        ),
    ];
    object(1, fields)
}

fn point(problem: &Problem, point: &Point) -> String {
    if problem.parties.is_none() {
        return object(
            1,
            [("values", Some(numbers(&point.values.concat().concat())))],
        );
    }
    let matrices = array(2, point.values.iter().map(|matrix| rows(3, matrix)));
    object(
        1,
        [
            ("weights", Some(numbers(&point.weights))),
            ("matrices", Some(matrices)),
        ],
    )
}
