//! A proof about a general SDP, in words.

use std::collections::BTreeSet;

use formats::certificate::sdp::word_for;
use formats::feasibility::question;
use formats::input::excerpt;
use itertools::Itertools;
use kernel::algebraic;
use kernel::exact::{Rational, Round, significant};
use kernel::sdp::certificate::Certificate;
use kernel::sdp::model::{Model, Sense, View};
use kernel::sdp::names::{Kind, Part};
use kernel::sdp::problem::{Problem, Side};
use kernel::sdp::proof::{Conclusion, DualBlock, Proof, SparseVector};

use super::data::{assumption, describe_data, radii_in_brief};
use super::digits::{WARNING, hangs_on_digits, takes_rounded_numbers_exactly};
use super::known::{Known, add_bounds, as_fractions};
use crate::theorem::{Precision, Wording, counted, quoted};

/// The most names that a line lists.
const NAMES_SHOWN: usize = 6;

/// What the words need to know of a proof.
pub(crate) struct Points {
    /// Whether it has an x, and whether a Y.
    given: [bool; 2],
    names_on_ray: Option<String>,
    is_fragile: bool,
}

impl Points {
    /// `conclusion` is what checking this certificate gave.
    pub(crate) fn rational(certificate: &Certificate, conclusion: &Conclusion) -> Self {
        let (x, y, _) = certificate.proof.parts();
        Self {
            given: [x.is_some(), y.is_some()],
            names_on_ray: match conclusion {
                Conclusion::Infeasible(side) => names_on_ray(certificate, *side),
                Conclusion::Enclosure { .. } => None,
            },
            is_fragile: hangs_on_digits(certificate, conclusion),
        }
    }

    pub(crate) fn algebraic(model: &Model, points: &algebraic::sdp::Points) -> Self {
        Self {
            given: [points.x.is_some(), points.y.is_some()],
            names_on_ray: None,
            is_fragile: takes_rounded_numbers_exactly(model),
        }
    }
}

pub(crate) fn wording(
    model: &Model,
    points: Points,
    known: &Known,
    precision: Precision,
) -> Wording {
    let mut theorem = Wording::default();
    match known {
        Known::Bounds(_) => {
            let bounds = known.bounds();
            theorem.statement = precision.between_reals(bounds, "optimum");
            add_bounds(&mut theorem.fields, bounds);
            let one_side = "an exact feasible point on one side";
            let both = "exact feasible points on both sides";
            theorem.details.push(match as_fractions(bounds) {
                _ if bounds[0] == bounds[1] => format!("{both}, with no gap"),
                [Some(low), Some(high)] => {
                    let gap = significant(&(high - low), 2, Round::Up);
                    format!("{both}, at most {gap} apart")
                }
                [Some(_), None] => format!("{one_side}; no upper bound is proved"),
                [None, _] => format!("{one_side}; no lower bound is proved"),
            });
            if let Some(side) = question(model) {
                answer_question(&mut theorem, model, points.given, side);
            }
        }
        Known::Infeasible(side) => {
            theorem.statement = describe_infeasible(model, *side).to_owned();
            theorem.fields.add("infeasible", side_name(*side));
            theorem.details.push("an exact ray shows it".to_owned());
            theorem.details.extend(points.names_on_ray);
        }
    }
    theorem.assuming = assumption(model);
    // Programs compare the field `statement` of certificates that do not say how far their numbers moved.
    theorem.is_assumption_apart = model.recovered.moved.is_none();
    let (details, fields) = (&mut theorem.details, &mut theorem.fields);
    details.extend(model.view.as_ref().map(|view| objective(model, view)));
    details.extend(describe_data(model));
    fields.add("assuming", assumption(model));
    if let Some((count, largest)) = radii_in_brief(model) {
        fields.add("radii", count);
        fields.add("largest_radius", largest.to_string());
    }
    fields.add("data", model.is_meant().then_some("meant"));
    if points.is_fragile {
        details.push(WARNING.to_owned());
        fields.add("warning", WARNING.trim_start_matches("warning: "));
    }
    let (m, order) = (model.problem.cost.len(), total_order(&model.problem));
    let blocks = counted(model.problem.blocks.len(), "block", "blocks");
    details.push(format!(
        "the problem has m = {m} and {blocks} of total order {order}"
    ));
    theorem
}

pub(crate) fn total_order(problem: &Problem) -> usize {
    let orders = problem.blocks.iter().map(|shape| shape.order());
    orders.fold(0, usize::saturating_add)
}

fn side_name(side: Side) -> &'static str {
    match side {
        Side::Primal => "primal",
        Side::Dual => "dual",
    }
}

/// Where the objective is constant, a bound is no answer, but a point on that side is.
fn answer_question(theorem: &mut Wording, model: &Model, given: [bool; 2], side: Side) {
    let (view, name) = (&model.view, side_name(side));
    let subject = if view.is_some() { "problem" } else { name };
    if given[usize::from(side == Side::Dual)] {
        let bounds =
            std::mem::replace(&mut theorem.statement, format!("the {subject} is feasible"));
        theorem.details = vec![format!(
            "an exact point shows it; the objective is constant, and {bounds}"
        )];
        theorem.fields.add("feasible", name);
    } else {
        theorem.statement += &format!(", which holds whether or not the {subject} is feasible");
    }
}

/// The user's constraints that contradict each other, or the variables that run away.
fn names_on_ray(certificate: &Certificate, infeasible: Side) -> Option<String> {
    let Model { view, names, .. } = &*certificate.model;
    let parts: Vec<Part> = match &certificate.proof {
        Proof::Bounds { .. } => return None,
        Proof::PrimalInfeasible(y) => y.iter().enumerate().flat_map(nonzero_parts).collect(),
        Proof::DualInfeasible(ray) => nonzero(&ray.x).map(Part::Index).collect(),
    };
    let (kind, verb) = match view {
        Some(view) if view.side != infeasible => (Kind::Variable, "changes"),
        _ => (Kind::Constraint, "combines"),
    };
    // The rows of a block share one name, whose text may be too long to compare for each.
    let names = parts.into_iter().filter_map(|part| names.of(part));
    let names = names.unique_by(|name| std::ptr::from_ref(*name));
    let mut seen = BTreeSet::new();
    let names = Vec::from_iter(names.filter(|name| name.kind == kind && seen.insert(*name)));
    let mut shown = names
        .iter()
        .copied()
        .take(NAMES_SHOWN)
        .map(quoted)
        .join(", ");
    if let Some(more @ 1..) = names.len().checked_sub(NAMES_SHOWN) {
        shown += &format!(" and {more} more");
    }
    let (noun, plural) = (word_for(kind), if names.len() == 1 { "" } else { "s" });
    (!names.is_empty()).then(|| format!("the ray {verb} the {noun}{plural} {shown}"))
}

fn nonzero(values: &[Rational]) -> impl Iterator<Item = usize> {
    values.iter().positions(|value| *value != 0)
}

/// What the infeasibility of one of SDPA's sides says about the user's problem.
pub fn describe_infeasible(model: &Model, side: Side) -> &'static str {
    match (&model.view, side) {
        (Some(view), _) if model.may_be_dual && view.side == side => {
            "SeDuMi's primal is infeasible, so a model that was dualised into it is unbounded or infeasible"
        }
        (Some(_), _) if model.may_be_dual => {
            "SeDuMi's primal is unbounded or infeasible, and a model that was dualised into it is infeasible"
        }
        (None, Side::Primal) => "the primal is infeasible",
        (None, Side::Dual) => "the dual is infeasible",
        (Some(view), _) if view.side == side => "the problem is infeasible",
        (Some(_), _) => "the problem is unbounded or infeasible (its dual is infeasible)",
    }
}

/// The rows in which a block of Y may be other than zero.
fn nonzero_parts((block, y): (usize, &DualBlock)) -> Vec<Part> {
    let used = |basis: &[SparseVector], counts: &dyn Fn(usize) -> bool| {
        let entries = (0..basis.len())
            .filter(|&a| counts(a))
            .flat_map(|a| &basis[a]);
        entries
            .filter(|(_, value)| *value != 0)
            .map(|(i, _)| *i)
            .collect()
    };
    let rows: Vec<usize> = match y {
        DualBlock::Diagonal(y) => nonzero(y).collect(),
        DualBlock::Full(y) => (0..y.order()).filter(|&i| *y.get(i, i) != 0).collect(),
        DualBlock::Factored { basis, core } => used(basis, &|a| *core.get(a, a) != 0),
        DualBlock::Squares { basis, weights } => used(basis, &|a| weights[a] != 0),
    };
    rows.into_iter().map(|row| Part::Row(block, row)).collect()
}

fn objective(model: &Model, view: &View) -> String {
    let verb = match view.sense {
        Sense::Min => "minimised",
        Sense::Max => "maximised",
    };
    if model.irrational.iter().any(|part| part.offset != 0) {
        return format!("the objective is {verb}, and includes its constant");
    } else if view.offset == 0 {
        return format!("the objective is {verb}");
    }
    let constant = excerpt(&view.offset.to_string());
    format!("the objective is {verb}, and includes its constant {constant}")
}
