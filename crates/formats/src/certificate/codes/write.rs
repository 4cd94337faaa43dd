//! A certificate about a code's size as JSON text, with a line for each block, product, word and primal value.
//!
//! No proof depends on this file: what is written is read and checked like any other text.

use itertools::{Itertools, join};
use kernel::codes::binary::{self, Label};
use kernel::codes::block::Block;
use kernel::codes::certificate::{Certificate, DualBlock, Lemma, Primal};
use kernel::codes::explicit::{Code, Cosets};
use kernel::codes::family::{Cell, Family};
use kernel::codes::frame::{Frame, Row, Segment};
use kernel::codes::level::Relaxation;
use kernel::codes::orbit::Orbit;
use kernel::codes::product::Extras;
use kernel::codes::spelling::spell;
use kernel::exact::{Natural, Rational, ScaledMatrix};

use super::{KINDS, products, splits};
use crate::certificate::ToJson;
use crate::input::json::FORMAT;

impl ToJson for Certificate {
    fn to_json(&self) -> String {
        let (Cell { n, family, .. }, claim) = (self.cell, &self.claim);
        let bound =
            |name, bound: &Option<Natural>| Some(format!("\"{name}\": {}", bound.as_ref()?));
        let at_least = bound("at_least", &claim.at_least);
        let bounds = at_least.into_iter().chain(bound("at_most", &claim.at_most));
        let mut fields = vec![
            format!("\"format\": \"{FORMAT}\""),
            problem_field(self.cell),
            format!("\"claim\": {{{}}}", join(bounds, ", ")),
        ];
        let dual = |dual: &Vec<_>| list("dual", dual.iter().map(block));
        fields.extend(self.code.iter().map(|code| code_field(code, n)));
        fields.extend(self.dual.iter().map(dual));
        let splits = splits::field(&self.extras, self.cell.reduced().n);
        fields.extend(splits.map_or_else(|| extras_fields(&self.extras), |field| vec![field]));
        if !self.lemmas.is_empty() {
            fields.push(list("lemmas", self.lemmas.iter().map(lemma)));
        }
        fields.extend(self.primal.iter().map(|point| primal_field(point, family)));
        format!("{{\n  {}\n}}\n", fields.join(",\n  "))
    }
}

fn problem_field(Cell { n, d, family }: Cell) -> String {
    let (kind, more) = match family {
        Family::Binary => (KINDS[0], String::new()),
        Family::Weight(w) => (KINDS[1], format!(", \"w\": {w}")),
        Family::Alphabet(q) => (KINDS[2], format!(", \"q\": {q}")),
    };
    format!("\"problem\": {{\"kind\": \"{kind}\", \"n\": {n}, \"d\": {d}{more}}}")
}

fn extras_fields(Extras { size, products }: &Extras) -> Vec<String> {
    let size = size.iter().map(|size| format!("\"size\": {size}"));
    let listed = || list("products", products.iter().map(products::product));
    size.chain((!products.is_empty()).then(listed)).collect()
}

fn lemma(lemma: &Lemma) -> String {
    let mut fields = vec![
        problem_field(lemma.cell),
        format!("\"at_most\": {}", lemma.at_most),
        list("dual", lemma.dual.iter().map(block)),
    ];
    fields.extend(extras_fields(&lemma.extras));
    format!("{{{}}}", fields.join(", ")).replace('\n', "\n  ")
}

pub(super) fn list(name: &str, items: impl Iterator<Item = String>) -> String {
    let lines = items.map(|item| format!("\n    {item}")).join(",");
    format!("\"{name}\": [{lines}\n  ]")
}

fn block(DualBlock { block, matrix }: &DualBlock) -> String {
    let row = |row: &Row| match row {
        Some(moves) => format!("[{}]", join(moves, ",")),
        None => "null".into(),
    };
    let (name, rows) = match block {
        Block::Binary(binary::Block { label, rows }) => (binary_label(*label), join(rows, ",")),
        Block::General(frame, rows) => (general_label(frame), rows.iter().map(row).join(",")),
    };
    let matrix = matrix_fields(matrix);
    format!(r#"{{"family": {name}, "rows": [{rows}], {matrix}}}"#)
}

/// There are no exponents if all are 0.
pub(super) fn matrix_fields(ScaledMatrix { lower, exponents }: &ScaledMatrix) -> String {
    let lines = Vec::from_iter(lower.lower_rows().iter().map(|row| join(row, " ")));
    match exponents.iter().all(|&exponent| exponent == 0) {
        true => format!(r#""lower": {lines:?}"#),
        false => format!(r#""exponents": {exponents:?}, "lower": {lines:?}"#),
    }
}

fn general_label(frame: &Frame) -> String {
    let segment = |segment: &Segment| {
        let (column, basis) = (spell(&segment.column), segment.basis);
        let shape = join(&segment.shape, ",");
        format!(r#"{{"column": "{column}", "basis": {basis}, "shape": [{shape}]}}"#)
    };
    let family = if frame.is_complement {
        "absent"
    } else {
        "stem"
    };
    let (t, segments) = (frame.tuple, frame.segments.iter().map(segment).join(", "));
    format!(r#""{family}", "t": {t}, "segments": [{segments}]"#)
}

fn binary_label(label: Label) -> String {
    match label {
        Label::Empty { w, k, l } => format!(r#""empty", "w": {w}, "k": {k}, "l": {l}"#),
        Label::Pair { m, k, l, sign } => {
            let sign = sign.value();
            format!(r#""pair", "m": {m}, "k": {k}, "l": {l}, "sign": {sign}"#)
        }
        Label::Complement { l } => format!(r#""complement", "l": {l}"#),
    }
}

fn code_field(code: &Code, n: usize) -> String {
    let quoted = |symbols: &Vec<u8>| format!("\"{}\"", spell(symbols));
    let bits = |word: &u64| quoted(&(0..n).map(|i| u8::from(word >> i & 1 == 1)).collect());
    let mut lists = Vec::new();
    match code {
        Code::Symbols(words) => lists.push(list("words", words.iter().map(quoted))),
        Code::Binary(Cosets { words, generators }) => {
            if !generators.is_empty() {
                lists.push(list("generators", generators.iter().map(bits)));
            }
            if *words != [0] {
                lists.push(list("words", words.iter().map(bits)));
            }
        }
    }
    format!("\"code\": {{{}}}", lists.join(", "))
}

fn primal_field(Primal { level, values }: &Primal, family: Family) -> String {
    // Readers that know only the binary levels with names need the eight counts.
    let has_eight_counts = family == Family::Binary && matches!(level, Relaxation::Named(_));
    let line = |(orbit, value): &(Orbit, Rational)| {
        let (columns, counts) = orbit.counts();
        let name = match orbit.size {
            size @ 1..=4 if has_eight_counts => {
                let four_words = [4, 3, 2, 1].map(|back| size.saturating_sub(back));
                join(columns.select(&four_words, counts).1, " ")
            }
            _ => orbit.spelling(),
        };
        let twos = |number: &Natural| number.trailing_zeros().unwrap_or(0).cast_signed();
        let exponent = twos(value.numerator_ref()).strict_sub(twos(value.denominator_ref()));
        format!("\"{name} {} {exponent}\"", value >> exponent)
    };
    let values = list("values", values.iter().map(line));
    format!("\"primal\": {{\"level\": \"{level}\", {values}}}")
}
