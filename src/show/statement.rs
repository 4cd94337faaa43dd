//! A theorem in LaTeX.

use itertools::Itertools;
use kernel::Certificate;
use kernel::algebraic::Subject;
use kernel::sdp::model::Sense;
use report::theorem::data::radii_in_brief;
use report::theorem::{Precision, counted, qualified};

use super::polynomial::Latex;
use crate::library::Proof;

/// `-3/4`, `1.5e-9` or `12`.
pub(super) fn number(text: &str) -> String {
    let size = text.trim_start_matches('-');
    let sign = &text[..text.len() - size.len()];
    match (size.split_once('/'), size.split_once('e')) {
        (Some((above, below)), _) => format!("{sign}\\frac{{{above}}}{{{below}}}"),
        (_, Some((digits, power))) => format!("{sign}{digits} \\cdot 10^{{{power}}}"),
        _ => text.to_owned(),
    }
}

fn formula(statement: &str) -> String {
    let word = |word: &str| match (word, word.split_once('(')) {
        ("<=", _) => "\\le".into(),
        (">=", _) => "\\ge".into(),
        ("optimum", _) => "p^*".into(),
        (_, Some((name, rest))) if name.starts_with("A_") => format!("A_{{{}}}({rest}", &name[2..]),
        _ => number(word),
    };
    statement.split(' ').map(word).join(" ")
}

/// The theorem as sentences with inline mathematics, which a paper and a notebook both take.
pub(crate) fn statement(proof: &Proof, precision: Precision) -> String {
    if let Some(Subject::Polynomial(problem)) = proof.checked.subject() {
        return Latex::of(&problem.names).sentence(&proof.full_wording(precision).statement);
    }
    let wording = proof.wording(precision);
    let words = &wording.statement;
    let Some(model) = &proof.model() else {
        return format!("${}$.", formula(words));
    };
    let mut text = if proof.is_infeasibility() || proof.is_feasibility() {
        format!("{}{}", words[..1].to_uppercase(), &words[1..])
    } else {
        let optimum = match model.view.as_ref().map(|view| view.sense) {
            None => "optimal value",
            Some(Sense::Min) => "infimum",
            Some(Sense::Max) => "supremum",
        };
        let (bounds, remark) = words.split_at(words.find(", ").unwrap_or(words.len()));
        let bounds = match proof.content() {
            Certificate::Algebraic(_) => {
                Latex::default().sentence(&bounds.replace("optimum", "p†"))
            }
            _ => format!("${}$", formula(bounds)),
        };
        let bounds = bounds.trim_end_matches('.');
        format!("The {optimum} $p^*$ of the program satisfies {bounds}{remark}")
    };
    text = qualified(&text, wording.assuming.as_deref()) + ".";
    if let Some((count, _)) = radii_in_brief(model) {
        let which = counted(count, "coefficient", "coefficients");
        text += &format!(" This holds throughout the radii that the certificate gives to {which}.");
    }
    if proof.hangs_on_digits() {
        text += " This takes every digit of the data as exact, and seems to hang on the last ones.";
    }
    text
}
