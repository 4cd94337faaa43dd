//! Formulas in the spelling of a problem's file, as LaTeX. A name cannot be a command, since it has no backslash.

use std::collections::BTreeSet;

use itertools::Itertools;
use kernel::algebraic::identity::Identity;

use super::Written;
use super::text::Line;

const GREEK: &str = "α alpha β beta γ gamma δ delta ε epsilon ζ zeta η eta θ theta ι iota κ kappa λ lambda μ mu ν nu ξ xi \
    π pi ρ rho σ sigma τ tau υ upsilon φ phi χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega";

/// The words of a theorem that are no part of a formula.
const ENGLISH: &str = "for all real with and bounded self-adjoint operators (commuting across there are no the root of between \
    infimum supremum over Let be";

/// Digits at its end, or all after an underscore, are a subscript.
pub(super) fn typeset(text: &str) -> String {
    let lowered = |c| {
        "₀₁₂₃₄₅₆₇₈₉"
            .chars()
            .zip('0'..)
            .find(|pair| pair.0 == c)
            .map_or(c, |pair| pair.1)
    };
    let text = String::from_iter(text.chars().map(lowered)).replace('′', "'");
    let (text, primes) = text.split_at(text.trim_end_matches('\'').len());
    let (stem, index) = text
        .split_once('_')
        .unwrap_or(text.split_at(text.trim_end_matches(|c: char| c.is_ascii_digit()).len()));
    let spelled = |part: &str| {
        let letter = |c: char| match GREEK
            .split(' ')
            .tuples()
            .find(|(own, _)| own.starts_with(c))
        {
            Some((_, command)) => format!("{{\\{command}}}"),
            None if c == '_' => "\\_".into(),
            None => c.to_string(),
        };
        part.chars().map(letter).join("")
    };
    let stem = if stem.chars().count() > 1 {
        format!("\\mathrm{{{}}}", spelled(stem))
    } else {
        spelled(stem)
    };
    if index.is_empty() {
        stem + primes
    } else {
        // A power can follow a prime only directly.
        format!("{stem}_{{{}}}{primes}", spelled(index))
    }
}

#[derive(Default)]
pub(in crate::show) struct Latex {
    /// Names that would look alike, as `x1` and `x_1` do, and so are set as they were typed.
    verbatim: BTreeSet<String>,
}

impl Latex {
    pub(in crate::show) fn of(names: &[String]) -> Self {
        let groups = names.iter().cloned().into_group_map_by(|own| typeset(own));
        let alike = groups.into_values().filter(|group| group.len() > 1);
        Self {
            verbatim: alike.flatten().collect(),
        }
    }

    fn name(&self, text: &str) -> String {
        match self.verbatim.contains(text) {
            true => format!("\\mbox{{\\texttt{{{}}}}}", text.replace('_', "\\_")),
            false => typeset(text),
        }
    }

    pub(in crate::show) fn formula(&self, mut text: &str) -> String {
        let mut latex = String::new();
        while let Some(first) = text.chars().next() {
            let run = |from: usize, is_in: fn(char) -> bool| {
                text[from..]
                    .find(|c| !is_in(c))
                    .map_or(text.len(), |end| from + end)
            };
            let digits = |from| run(from, |c| c.is_ascii_digit() || c == '.');
            let (piece, length) = match first {
                _ if text.starts_with("sqrt(") => {
                    let (root, end) = (format!("\\sqrt{{{}}}", &text[5..digits(5)]), digits(5) + 1);
                    match text.get(end..=end) {
                        // With a slash, the next factor would seem to divide too.
                        Some("/") => {
                            let below = &text[end + 1..digits(end + 1)];
                            (format!("\\frac{{{root}}}{{{below}}}"), digits(end + 1))
                        }
                        _ => (root, end),
                    }
                }
                '0'..='9' => {
                    let (mantissa, rest) = text.split_at(digits(0));
                    let after = |skipped: usize| digits(mantissa.len() + skipped);
                    match rest.chars().next() {
                        Some('/') => (
                            format!(
                                "\\frac{{{mantissa}}}{{{}}}",
                                &text[mantissa.len() + 1..after(1)]
                            ),
                            after(1),
                        ),
                        Some('e') => (
                            format!(
                                "{mantissa} \\cdot 10^{{{}}}",
                                &text[mantissa.len() + 1..after(2)]
                            ),
                            after(2),
                        ),
                        _ => (mantissa.into(), mantissa.len()),
                    }
                }
                '^' => (format!("^{{{}}}", &text[1..digits(1)]), digits(1)),
                // Two numbers with a space between them would be set as one.
                '*' if digits(1) > 1 => (" \\cdot ".into(), 1),
                '*' => (" ".into(), 1),
                '†' => ("^{*}".into(), first.len_utf8()),
                '|' => ("\\mid".into(), 1),
                ',' => (",\\allowbreak".into(), 1),
                '<' => ("\\le".into(), 2),
                '>' => ("\\ge".into(), 2),
                _ if first.is_alphabetic() => {
                    let end = run(0, |c| c.is_alphanumeric() || "_'′".contains(c));
                    (self.name(&text[..end]), end)
                }
                _ => (first.to_string(), first.len_utf8()),
            };
            latex += &piece;
            text = text.get(length..).unwrap_or_default();
        }
        latex
    }

    fn matrix(&self, own: &str, rows: &[Vec<String>]) -> String {
        let body = rows
            .iter()
            .map(|row| row.iter().map(|own| self.formula(own)).join(" & "))
            .join(" \\\\\n");
        let array = format!(
            "\\begin{{array}}{{{}}}\n{body}\n\\end{{array}}",
            "c".repeat(rows.len())
        );
        format!("{} = \\left({array}\\right)", self.name(own))
    }

    /// Words with formulas among them.
    pub(in crate::show) fn sentence(&self, words: &str) -> String {
        let runs = words
            .split(' ')
            .chunk_by(|word| ENGLISH.split(' ').contains(word));
        let mut runs =
            runs.into_iter()
                .map(|(is_english, mut run)| match (is_english, run.join(" ")) {
                    (true, text) => text,
                    // Without commas, the names of a party would look like a product.
                    (false, text) if text.contains(" | ") => {
                        let mut parties = text.split(" | ").map(|party| party.replace(' ', ", "));
                        format!("${}$", self.formula(&parties.join(" | ")))
                    }
                    (false, text) => format!("${}$", self.formula(&text)),
                });
        format!("{}.", runs.join(" "))
    }
}

impl Written {
    /// The identity alone, as one formula that a notebook can show too.
    pub(super) fn identity_in_latex(&self, identity: &Identity) -> String {
        let (latex, mut lines) = (
            Latex::of(&self.problem.names),
            Vec::from_iter(self.definition()),
        );
        self.identity(identity, &mut lines);
        let row = |line| match line {
            Line::Words(words) if words.starts_with("Let ") => {
                Some(format!("\\mbox{{{}}}", latex.sentence(&words)))
            }
            Line::Words(_) => None,
            Line::Formula(text) => Some(format!("{{}}{}", latex.formula(&text))),
            Line::Matrix(own, rows) => Some(latex.matrix(&own, &rows)),
        };
        format!(
            "\\begin{{array}}{{l}}\n{}\n\\end{{array}}",
            lines.into_iter().filter_map(row).join(" \\\\\n")
        )
    }

    /// Each formula is inline, so that a long one breaks.
    pub(in crate::show) fn to_latex(&self) -> String {
        let latex = Latex::of(&self.problem.names);
        let line = |line| match line {
            Line::Words(words) if words.starts_with("Let ") => {
                format!("\n{}", latex.sentence(&words))
            }
            Line::Words(words) => format!("\n{words}"),
            Line::Formula(text) => format!("\\\\ \\hspace*{{1em}}${{}}{}$", latex.formula(&text)),
            Line::Matrix(own, rows) => {
                format!("\\\\ \\hspace*{{1em}}${}$", latex.matrix(&own, &rows))
            }
        };
        format!(
            "\\begin{{flushleft}}{}\n\\end{{flushleft}}",
            self.lines().into_iter().map(line).join("\n")
        )
    }
}
