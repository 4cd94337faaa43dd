//! Bounds, chains and verdicts in words. Every decimal is rounded outward, so that it is true.

use std::fmt;

use formats::input::printable;
use itertools::Itertools;
use kernel::End;
use kernel::codes::{Cell, Family, Level};
use kernel::rules::{Rule, Trivial};

use super::bound::{Bound, Enclosure, Reason, Step, Subject};
use super::verdict::{Judgement, Verdict};
use crate::Fields;
use crate::real::Real;
use crate::theorem::known::add_bounds;
use crate::theorem::qualified;

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (level, Cell { n, d, family }) = match *self {
            Self::Size(cell) => return cell.fmt(f),
            Self::Optimum => return f.write_str("optimum"),
            Self::Program(Level::Delsarte, cell) => ("A2".to_owned(), cell),
            Self::Program(Level::Quadruple, cell) => ("A4".to_owned(), cell),
            Self::Program(level, cell) => (level.to_string(), cell),
        };
        match family {
            Family::Binary => write!(f, "{level}({n},{d})"),
            Family::Weight(w) => write!(f, "{level}({n},{d},{w})"),
            Family::Alphabet(q) => write!(f, "{level}({n},{d}; q={q})"),
        }
    }
}

impl Verdict {
    pub const ALL: [Self; 4] = [
        Self::Confirmed,
        Self::Improved,
        Self::Refuted,
        Self::Unproved,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Confirmed => "confirmed",
            Self::Improved => "improved",
            Self::Refuted => "refuted",
            Self::Unproved => "unproved",
        }
    }
}

fn trivial_in_words(trivial: Trivial, family: Family) -> &'static str {
    match (trivial, family) {
        (Trivial::OneWord, Family::Weight(_)) => "no two words are at distance d > 2 min(w, n-w)",
        (Trivial::OneWord, _) => "no two words are at distance d > n",
        (Trivial::TwoWords, _) => "just two words fit when d <= n < 3d/2",
        (Trivial::AllWords, Family::Binary) => "A(n,1) = 2^n",
        (Trivial::AllWords, Family::Weight(_)) => "A(n,d,w) = C(n,w) for d <= 2",
        (Trivial::AllWords, Family::Alphabet(_)) => "A_q(n,1) = q^n",
        (Trivial::CheckSymbol, Family::Binary) => "A(n,2) = 2^(n-1)",
        (Trivial::CheckSymbol, _) => "A_q(n,2) = q^(n-1)",
        (Trivial::Repetition, _) => "A_q(n,n) = q",
        (Trivial::Disjoint, _) => "A(n,2w,w) is n/w, rounded down",
    }
}

fn rule_in_words(rule: Rule, family: Family) -> (&'static str, &'static str) {
    match (rule, family) {
        (Rule::Length, Family::Binary) => ("monotone in n", "A(n,d) <= A(n+1,d)"),
        (Rule::Length, Family::Weight(_)) => ("monotone in n", "A(n,d,w) <= A(n+1,d,w)"),
        (Rule::Length, Family::Alphabet(_)) => ("monotone in n", "A_q(n,d) <= A_q(n+1,d)"),
        (Rule::Distance, Family::Binary) => ("monotone in d", "A(n,d+1) <= A(n,d)"),
        (Rule::Distance, Family::Weight(_)) => ("monotone in d", "A(n,d+1,w) <= A(n,d,w)"),
        (Rule::Distance, Family::Alphabet(_)) => ("monotone in d", "A_q(n,d+1) <= A_q(n,d)"),
        (Rule::Parity, _) => ("parity", "A(n,d) = A(n+1,d+1) for odd d"),
        (Rule::Shortening, Family::Alphabet(_)) => ("shortening", "A_q(n+1,d) <= q A_q(n,d)"),
        (Rule::Shortening, _) => ("doubling", "A(n+1,d) <= 2 A(n,d)"),
        (Rule::Puncturing, Family::Binary) => ("puncturing", "A(n+1,d+1) <= A(n,d)"),
        (Rule::Puncturing, _) => ("puncturing", "A_q(n+1,d+1) <= A_q(n,d)"),
        (Rule::Complement, _) => ("complement", "A(n,d,w) = A(n,d,n-w)"),
        (Rule::EvenDistances, _) => ("odd d", "A(n,d,w) = A(n,d+1,w) for odd d"),
        (Rule::AppendedOne, _) => ("monotone in n and w", "A(n,d,w) <= A(n+1,d,w+1)"),
        (Rule::JohnsonOnes, _) => ("Johnson", "A(n,d,w) <= n/w A(n-1,d,w-1)"),
        (Rule::JohnsonZeros, _) => ("Johnson", "A(n,d,w) <= n/(n-w) A(n-1,d,w)"),
        (Rule::PuncturedWeight, _) => ("puncturing", "A(n+1,d+2,w+1) <= A(n,d,w)"),
        (Rule::OneWeight, _) => ("one weight", "A(n,d,w) <= A(n,d)"),
        (Rule::Translates, _) => (
            "translates",
            "A(n,d) <= 2^(n-1) A(n,d,w) / C(n,w) for even d",
        ),
    }
}

impl Step {
    /// For each reason a word or two, the whole reason, and how often it is applied.
    fn wordings(&self) -> impl Iterator<Item = (String, String, usize)> {
        let family = match self.subject {
            Subject::Size(cell) | Subject::Program(_, cell) => cell.family,
            Subject::Optimum => Family::Binary,
        };
        self.reasons.iter().map(move |(reason, times)| {
            let (name, why) = match reason {
                Reason::Certificate(file) => {
                    return (printable(file), format!("by {}", printable(file)), *times);
                }
                Reason::Trivial(trivial) => ("trivial", trivial_in_words(*trivial, family)),
                Reason::Rule(rule) => rule_in_words(*rule, family),
                Reason::CodesAreFeasible => (
                    "codes are feasible",
                    "every code is feasible for the program",
                ),
            };
            (name.to_owned(), format!("as {why}"), *times)
        })
    }
}

impl Bound {
    fn statement(&self, step: &Step) -> String {
        let (value, subject) = (Some(&step.value), step.subject);
        match self.end {
            End::Lower => self.precision.between_reals([value, None], subject),
            End::Upper => self.precision.between_reals([None, value], subject),
        }
    }

    /// Each statement of the chain, with its reason.
    pub fn chain(&self) -> impl Iterator<Item = (String, String)> {
        self.steps.iter().map(|step| {
            let mut reasons = step.wordings().map(|(_, why, times)| match times {
                1 => why,
                _ => format!("{why}, {times} times"),
            });
            (self.statement(step), reasons.join("; "))
        })
    }

    /// The certificate that the chain starts from, unless it starts from a trivial cell.
    pub fn file(&self) -> Option<&str> {
        match &self.steps.first()?.reasons.first()?.0 {
            Reason::Certificate(file) => Some(file),
            _ => None,
        }
    }

    /// The chain on one line: `cert_20_8.json (A(20,8) <= 256), doubling x4`.
    fn outline(&self) -> String {
        let wordings: Vec<_> = self.steps.iter().flat_map(Step::wordings).collect();
        let runs = wordings.chunk_by(|a, b| a.0 == b.0).enumerate();
        let part = |(index, run): (usize, &[(String, String, usize)])| {
            let name = &run[0].0;
            match run.iter().map(|(.., times)| times).sum() {
                _ if index == 0 && self.steps.len() > 1 => {
                    format!("{name} ({})", self.statement(&self.steps[0]))
                }
                1_usize => name.clone(),
                times => format!("{name} x{times}"),
            }
        };
        runs.map(part).join(", ")
    }
}

impl Enclosure {
    pub fn bounds(&self) -> impl Iterator<Item = &Bound> {
        self.lower.iter().chain(&self.upper)
    }
}
impl Judgement {
    /// The lower and the upper bound among its grounds.
    fn ends(&self) -> [Option<&Real>; 2] {
        [&self.grounds.lower, &self.grounds.upper].map(|end| Some(&end.as_ref()?.value))
    }

    /// The steps of both chains, each as a statement and its reason.
    pub fn steps(&self) -> impl Iterator<Item = String> {
        let steps = self.grounds.bounds().flat_map(Bound::chain);
        steps.map(|(statement, reason)| format!("{statement}, {reason}"))
    }

    /// What is proved about the subject, if anything.
    pub fn proved(&self) -> Option<String> {
        let precision = self.grounds.bounds().map(|bound| bound.precision).max()?;
        let bounds = precision.between_reals(self.ends(), self.subject);
        Some(qualified(&bounds, self.assuming.as_deref()))
    }

    /// The chains and the note on one line.
    pub(crate) fn outline(&self) -> String {
        let mut parts: Vec<String> = self.grounds.bounds().map(Bound::outline).collect();
        parts.dedup();
        parts.extend(self.note.as_deref().map(printable));
        // Otherwise it stands with the bounds.
        parts.extend(self.assuming.clone().filter(|_| self.proved().is_none()));
        parts.join("; ")
    }

    /// The fields that a claim and an audited figure share under `--json`.
    pub fn json_fields(&self) -> Fields {
        let mut fields = Fields::default();
        fields.text("proved", self.proved());
        add_bounds(&mut fields, self.ends());
        let files = self.grounds.bounds().filter_map(Bound::file).dedup();
        fields.add("certificates", Vec::from_iter(files));
        fields.add("chain", Vec::from_iter(self.steps()));
        fields.text("note", self.note.as_ref());
        fields.text("assuming", self.assuming.as_ref());
        fields
    }
}
