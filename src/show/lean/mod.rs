//! A proof as a Lean file, for the package in `lean/`.
//!
//! The file states each claim, and hands the certificate's text to the tactic `certificate`. A fault
//! here can state another theorem than was meant, but Lean proves only what the file states.

mod polynomial;

use std::collections::BTreeMap;
use std::fmt::Write;
use std::sync::Arc;

use formats::certificate::ToJson;
use kernel::codes::{self, Family};
use kernel::exact::Context;
use kernel::sdp::model::Sense;
use kernel::sdp::problem::{Side, position_count};
use kernel::sdp::{self, proof::Proof};
use kernel::{Certificate, algebraic};

/// What Lean's kernel spends on one step along a list, as measured on the cases in the manual.
const SECONDS_A_STEP: f64 = 1e-4;
const GIGABYTES_A_STEP: f64 = 6e-6;
/// The work of our checker on a product that costs Lean the time of one step, and the memory of one.
const WORK_A_STEP: f64 = 20.0;
const WORK_A_KEPT_STEP: f64 = 6.0;

pub(crate) struct Lean {
    pub(crate) text: String,
    /// Why a part of the claim has no theorem.
    left_out: Option<&'static str>,
    steps: f64,
    /// The most steps that cannot be parted into theorems. The kernel keeps all of a theorem in memory.
    at_once: f64,
}

impl Lean {
    /// Fails with the name of what Lean's checker does not cover.
    pub(crate) fn new(certificate: &Certificate) -> Result<Self, &'static str> {
        match certificate {
            Certificate::Code(certificate) => Ok(about_codes(certificate)),
            Certificate::Sdp(certificate) => about_sdp(certificate),
            Certificate::Algebraic(certificate) => match &certificate.proof {
                algebraic::Proof::Polynomial(problem, proof) => {
                    polynomial::about(certificate, problem, proof)
                }
                algebraic::Proof::Sdp(..) => Err("an SDP with a number field"),
            },
        }
    }

    pub(crate) fn warnings(&self) -> impl Iterator<Item = String> {
        self.left_out
            .map(String::from)
            .into_iter()
            .chain(self.cost())
    }

    fn cost(&self) -> Option<String> {
        let hours = self.steps * SECONDS_A_STEP / 3600.0;
        let gigabytes = self.at_once * GIGABYTES_A_STEP;
        let need = match (hours > 1.0, gigabytes > 16.0) {
            (false, false) => return None,
            (true, false) => format!("{hours:.0} h"),
            (_, true) => format!("{hours:.1} h and {gigabytes:.0} GB"),
        };
        Some(format!(
            "Lean's kernel may need {need}; `lake exe check` needs far less"
        ))
    }
}

/// Each theorem is a name and what follows it. The JSON has no `#`, so it fits in a raw string.
fn file(preamble: &str, json: &str, theorems: Vec<(&str, String)>) -> String {
    let mut text = format!("import Sdpcert\n{preamble}def text : String := r#\"{json}\"#\n");
    for (name, rest) in theorems {
        let _ = write!(text, "\ntheorem {name} {rest} := by certificate text\n");
        let _ = write!(text, "#print axioms {name}");
    }
    text
}

/// A file whose statements use the package's definitions, and these.
fn in_our_terms(definitions: &str, json: &str, claims: &[(&str, Option<String>)]) -> String {
    let theorems = claims
        .iter()
        .filter_map(|(name, statement)| Some((*name, format!(": {}", statement.as_ref()?))));
    file(
        &format!("open Sdpcert\n\n{definitions}"),
        json,
        theorems.collect(),
    )
}

fn about_codes(certificate: &codes::Certificate) -> Lean {
    let (codes::Cell { n, d, family }, claim) = (certificate.cell, &certificate.claim);
    let cell = match family {
        Family::Weight(w) => format!("OfWeight {n} {d} {w}"),
        _ => format!(" {} {n} {d}", family.symbols()),
    };
    let claims = [
        ("at_most", "AtMost", &claim.at_most),
        ("at_least", "AtLeast", &claim.at_least),
    ]
    .map(|(name, word, size)| {
        (
            name,
            size.as_ref().map(|size| format!("{word}{cell} {size}")),
        )
    });
    let needed = codes::Certificate {
        primal: None,
        ..certificate.clone()
    };

    let own = (certificate.dual.iter()).map(|dual| (certificate.cell, dual, &certificate.extras));
    let lemmas = certificate.lemmas.iter();
    let duals = own.chain(lemmas.map(|lemma| (lemma.cell, &lemma.dual, &lemma.extras)));
    let words = claim.at_least.as_ref().map(ToString::to_string);
    let words: f64 = words.map_or(0.0, |size| size.parse().unwrap_or(f64::MAX));
    let (mut steps, mut at_once) = (words * words * n as f64 / 8.0, 0f64);
    for (cell, dual, extras) in duals {
        let cell = cell.reduced();
        let of_block = |part: &codes::DualBlock| {
            let frame = part.block.formula(cell.n).frame;
            let words = (frame.stem() + 2 * frame.tuple) as f64;
            (part.block.order() as f64).powi(2) * (200.0 + (cell.n as f64).powf(words - 2.0))
        };
        steps += dual.iter().map(of_block).sum::<f64>();
        for work in work_of_products(cell, extras) {
            steps += work / WORK_A_STEP;
            at_once = at_once.max(work / WORK_A_KEPT_STEP);
        }
    }
    Lean {
        left_out: None,
        text: in_our_terms("", &needed.to_json(), &claims),
        steps,
        at_once,
    }
}

/// What our checker spends on each theorem about products: one product, or all the splits with one stem.
/// Lean lists the same tuples of words.
fn work_of_products(cell: codes::Cell, extras: &codes::Extras) -> impl Iterator<Item = f64> {
    let mut theorems = BTreeMap::<_, Vec<_>>::new();
    for (index, one) in extras.products.iter().enumerate() {
        let alone = one.0.checks().is_none().then_some(index);
        let products = theorems.entry((&one.0.stem, alone)).or_default();
        products.push(one.clone());
    }
    theorems.into_values().map(move |products| {
        let (size, context) = (extras.size.clone(), &Context::unlimited());
        let own = codes::Extras { size, products };
        let mean = codes::expand(cell, &[], context).and_then(|no| own.add_to(no, cell, context));
        mean.map_or(f64::MAX, |_| context.spent().0 as f64)
    })
}

fn about_sdp(certificate: &sdp::Certificate) -> Result<Lean, &'static str> {
    let (model, problem) = (&certificate.model, &certificate.model.problem);
    if model.radii.is_some() {
        return Err("radii");
    }
    if problem.blocks.iter().any(|shape| shape.is_second_order()) {
        return Err("second-order cones");
    }
    let side = |side| match side {
        Side::Primal => ".primal",
        Side::Dual => ".dual",
    };
    let cost = Vec::from_iter(problem.cost.iter().map(ToString::to_string));
    let entries = problem.matrices().enumerate().flat_map(|(k, entries)| {
        entries.iter().map(move |entry| {
            let [block, row, column] = [entry.block, entry.row, entry.column].map(|i| i + 1);
            format!("\n    ⟨{k}, {block}, {row}, {column}, {}⟩", entry.value)
        })
    });
    let entries = Vec::from_iter(entries);
    let mut definition = format!(
        "set_option maxRecDepth 1000000 in\nset_option maxHeartbeats 0 in\n\
         noncomputable def problem : Sdp.Problem where\n  cost := [{}]\n  entries := [{}]\n",
        cost.join(", "),
        entries.join(",")
    );
    if let Some(view) = &model.view {
        let sense = if view.sense == Sense::Min {
            "min"
        } else {
            "max"
        };
        let (side, offset) = (side(view.side), &view.offset);
        let _ = writeln!(
            definition,
            "  side := {side}\n  sense := .{sense}\n  offset := {offset}"
        );
    }
    let infeasible = match certificate.proof {
        Proof::Bounds { .. } => None,
        Proof::PrimalInfeasible(_) => Some(side(Side::Primal)),
        Proof::DualInfeasible(_) => Some(side(Side::Dual)),
    };
    let (most, least) = (certificate.at_most.as_ref(), certificate.at_least.as_ref());
    let claims = [
        ("at_most", most.map(|x| format!("Sdp.AtMost problem ({x})"))),
        (
            "at_least",
            least.map(|x| format!("Sdp.AtLeast problem ({x})")),
        ),
        (
            "infeasible",
            infeasible.map(|side| format!("Sdp.Infeasible problem {side}")),
        ),
    ];
    let mut nameless = certificate.clone();
    Arc::make_mut(&mut nameless.model).names = sdp::names::Names::default();

    let full = problem.blocks.iter().filter(|shape| !shape.is_vector());
    let cubes: f64 = full.map(|shape| (shape.order() as f64).powi(3)).sum();
    let positions = entries.len() as f64 + position_count(&problem.blocks) as f64;
    let steps = 3.0 * cubes + 200.0 * positions;
    Ok(Lean {
        left_out: None,
        text: in_our_terms(&(definition + "\n"), &nameless.to_json(), &claims),
        steps,
        at_once: steps,
    })
}
