//! The identity and the point as lines of text. Polynomials are spelled as a problem's file has them.

use formats::polynomial::write;
use itertools::Itertools;
use kernel::algebraic::Number;
use kernel::algebraic::identity::{Factor, Identity};
use kernel::algebraic::polynomial::{Terms, Word};
use kernel::exact::Context;
use kernel::sdp::model::Sense;
use malachite_base::polynomial::Polynomial;
use report::real::{Real, polynomial_in};

use super::latex::typeset;
use super::{SLACK_IN_A_FIELD, Written};

pub(super) enum Line {
    /// A sentence, which may have formulas in it.
    Words(String),
    Formula(String),
    Matrix(String, Vec<Vec<String>>),
}

/// In brackets, unless it is one product without a sign.
fn factor(text: String) -> String {
    if text.contains([' ', '-']) {
        format!("({text})")
    } else {
        text
    }
}

fn product(factors: impl IntoIterator<Item = String>) -> String {
    let factors = Vec::from_iter(factors.into_iter().filter(|own| own != "1"));
    if factors.is_empty() {
        "1".into()
    } else {
        factors.join("*")
    }
}

/// `+ a`, or `- a` for `-a`.
fn signed(term: &str) -> String {
    term.strip_prefix('-')
        .map_or(format!("+ {term}"), |rest| format!("- {rest}"))
}

impl Written {
    /// The first spelling, with ever more primes, that looks like no name of the problem.
    fn unused(&self, stem: &str) -> String {
        let mut name = stem.to_owned();
        while self.looks.contains(&typeset(&name)) {
            name.push('\'');
        }
        name
    }

    fn real(&self, number: &Number) -> String {
        Real::of(number, &self.field, &Context::unlimited())
            .map_or(String::new(), |own| own.exactly(10))
    }

    fn has_alpha(&self) -> bool {
        self.field.polynomial.len() > 3
    }

    fn number(&self, number: &Number) -> String {
        match number.len() > 1 && !self.has_alpha() {
            true => self.real(number),
            false => polynomial_in(&self.unused("α"), number),
        }
    }

    /// The number times the rest, with its sign in front if it is one product.
    fn term(&self, number: &Number, rest: String) -> String {
        match self.number(number) {
            text if text.contains(' ') => product([format!("({text})"), rest]),
            text => match text.strip_prefix('-') {
                Some(size) => format!("-{}", product([size.into(), rest])),
                None => product([text, rest]),
            },
        }
    }

    fn polynomial(&self, terms: &Terms<Number>, is_adjoint: bool) -> String {
        let word = |word: &Word| {
            let mut word = Word::from_iter(word.iter().copied().rev());
            if !is_adjoint {
                word.reverse();
            }
            self.problem.sort(&mut word);
            write::word(&self.problem, &word)
        };
        let terms = terms
            .iter()
            .sorted_by_key(|term| (std::cmp::Reverse(term.0.len()), &term.0));
        let mut terms = terms.map(|(own, value)| self.term(value, word(own)));
        let first = terms.next().unwrap_or("0".into());
        [first]
            .into_iter()
            .chain(terms.map(|term| signed(&term)))
            .join(" ")
    }

    fn constraint(&self, index: usize, is_adjoint: bool) -> String {
        let mut terms = self.problem.constraints[index].1.clone();
        terms
            .iter_mut()
            .filter(|_| is_adjoint)
            .for_each(|term| term.0.reverse());
        factor(write::polynomial(&self.problem, &terms))
    }

    pub(super) fn identity(&self, identity: &Identity, lines: &mut Vec<Line>) {
        let (mut denominator, mut right, mut matrices) =
            (String::from("1"), Vec::new(), Vec::new());
        for (kind, gram) in &identity.squares {
            let g = if let Factor::Constraint(index) = *kind {
                self.constraint(index, false)
            } else {
                "1".into()
            };
            let term = if let [f] = &gram.basis[..] {
                let [adjoint, f] = [true, false].map(|is_adjoint| self.polynomial(f, is_adjoint));
                let square = match adjoint == f && (g == "1" || self.problem.parties.is_none()) {
                    true if f == "1" => g,
                    true if self.problem.names.contains(&f) => product([format!("{f}^2"), g]),
                    true => product([format!("({f})^2"), g]),
                    false => product([factor(adjoint), g, factor(f)]),
                };
                self.term(gram.core.get(0, 0), square)
            } else {
                let number = matrices.len() / 2 + 1;
                let [f, z] = ["f", "Z"].map(|stem| self.unused(&format!("{stem}{number}")));
                let basis = gram
                    .basis
                    .iter()
                    .map(|own| self.polynomial(own, false))
                    .join(", ");
                matrices.push(Line::Formula(format!("{f} = ({basis})")));
                let all = || 0..gram.basis.len();
                let rows = all().map(|a| all().map(|b| self.number(gram.core.get(a, b))).collect());
                matrices.push(Line::Matrix(z.clone(), rows.collect()));
                product([format!("{f}†"), z, g, f])
            };
            match kind {
                Factor::Objective => denominator += &format!(" {}", signed(&term)),
                _ => right.push(term),
            }
        }
        for own in &identity.multiples {
            let (h, v) = (
                self.constraint(own.constraint, own.is_adjoint),
                write::word(&self.problem, &own.right),
            );
            right.push(match &own.left[..] {
                [(u, value)] => self.term(value, product([write::word(&self.problem, u), h, v])),
                _ => product([factor(self.polynomial(&own.left, false)), h, v]),
            });
        }
        let objective = self.problem.objective.as_ref();
        let p = objective.map_or("0".into(), |own| write::polynomial(&self.problem, &own.1));
        let q = match (&self.bound, objective) {
            (None, _) => "-1".into(),
            (Some(bound), Some((Sense::Max, _))) => {
                format!("{} - {}", self.number(bound), factor(p))
            }
            (Some(bound), _) if *bound == 0 => p,
            (Some(bound), _) => format!("{p} {}", signed(&self.term(&-bound, "1".into()))),
        };
        let left = if denominator == "1" {
            q
        } else {
            product([factor(denominator), factor(q)])
        };
        lines.extend([Line::Words("The identity is".into()), Line::Formula(left)]);
        lines.push(Line::Formula(format!(
            "= {}",
            right.first().map_or("0", String::as_str)
        )));
        lines.extend(right.iter().skip(1).map(|term| Line::Formula(signed(term))));
        if !matrices.is_empty() {
            lines.push(Line::Words("with these vectors and PSD matrices:".into()));
        }
        lines.append(&mut matrices);
    }

    /// Of α, where numbers are written in it.
    pub(super) fn definition(&self) -> Option<Line> {
        let words = || format!("Let {} be {}", self.unused("α"), self.real(&Number::x()));
        self.has_alpha().then(|| Line::Words(words()))
    }

    pub(super) fn lines(&self) -> Vec<Line> {
        let mut lines = Vec::from_iter(self.definition());
        if let Some(identity) = self.cut_identity(SLACK_IN_A_FIELD) {
            self.identity(&identity, &mut lines);
        }
        let Some(point) = &self.proof.point else {
            return lines;
        };
        let values = self.problem.names.iter().zip(&point.values);
        let row = |row: &Vec<Number>| Vec::from_iter(row.iter().map(|own| self.number(own)));
        if self.problem.parties.is_none() {
            lines.push(Line::Words("The feasible point is".into()));
            lines.extend(
                values.map(|(name, own)| {
                    Line::Formula(format!("{name} = {}", self.number(&own[0][0])))
                }),
            );
        } else {
            lines.push(Line::Words("The feasible point acts on an orthogonal basis, whose first vector is the state, and whose squared lengths are".into()));
            lines.push(Line::Formula(row(&point.weights).join(", ")));
            lines.extend(
                values.map(|(name, own)| Line::Matrix(name.clone(), own.iter().map(row).collect())),
            );
        }
        lines
    }

    pub(in crate::show) fn to_text(&self) -> String {
        let line = |line| match line {
            Line::Words(words) => words,
            Line::Formula(formula) => format!("  {formula}"),
            Line::Matrix(name, rows) => format!(
                "  {name} ={}",
                rows.iter()
                    .map(|row| format!("\n    {}", row.join(", ")))
                    .join("")
            ),
        };
        self.lines().into_iter().map(line).join("\n")
    }
}
