//! However a certificate is changed, it never proves a bound on the wrong side of a code's true size.
//!
//! The changes know only JSON, so a new kind of block is covered by a file in `genuine/`. Those
//! files have tight bounds, so that any slip in the checker's favour shows.

use std::sync::LazyLock;

use malachite_q::Rational;
use sdpcert::Certificate;
use serde_json::{Value, json};

use crate::choices::Choices;
use crate::matrix::Symmetric;
use crate::parsers::check_briefly;

const MAX_LENGTH: u64 = 11;

/// Known values of A(n,d,w), as n, d, w and the size.
const CONSTANT_WEIGHT: [[u64; 4]; 8] = [
    [6, 4, 3, 4],
    [7, 2, 3, 35],
    [7, 4, 2, 3],
    [7, 4, 3, 7],
    [7, 4, 4, 7],
    [8, 4, 3, 8],
    [8, 4, 4, 14],
    [9, 4, 3, 12],
];

/// The same for A_q(n,d), with q in place of w.
const Q_ARY: [[u64; 4]; 8] = [
    [3, 2, 4, 16],
    [3, 3, 3, 3],
    [3, 3, 4, 4],
    [4, 2, 3, 27],
    [4, 3, 3, 9],
    [4, 3, 4, 16],
    [4, 3, 5, 25],
    [5, 3, 3, 18],
];

static GENUINE: LazyLock<Vec<Value>> = LazyLock::new(|| {
    let files = [
        include_str!("../genuine/delsarte-8-4.json"),
        include_str!("../genuine/triple-10-6.json"),
        include_str!("../genuine/quadruple-6-4.json"),
        include_str!("../genuine/quadruple-7-3.json"),
        include_str!("../genuine/five-words-5-4.json"),
        include_str!("../genuine/splits-9-4.json"),
        include_str!("../genuine/weight-7-4-3.json"),
        include_str!("../genuine/ternary-4-3.json"),
        include_str!("../genuine/quaternary-3-3.json"),
    ];
    let parse = |file| serde_json::from_str(file).expect("it is JSON");
    files.map(parse).into()
});

pub(crate) fn run(data: &[u8]) {
    let choices = &mut Choices(data);
    let mut certificate = choices.pick(&GENUINE).clone();
    let changes = choices.below(8);
    if changes == 0 {
        assert!(is_proved(&certificate));
    }
    for _ in 0..changes {
        change(&mut certificate, choices);
    }
    let Some(size) = true_size(&certificate["problem"]) else {
        return;
    };
    for (part, claim) in [
        ("dual", json!({"at_most": size - 1})),
        ("code", json!({"at_least": size + 1})),
    ] {
        let forged = json!({
            "format": certificate["format"],
            "problem": certificate["problem"],
            "claim": claim,
            part: certificate[part],
            "splits": if part == "dual" { &certificate["splits"] } else { &Value::Null },
        });
        assert!(!is_proved(&forged), "{forged}");
    }
}

fn is_proved(certificate: &Value) -> bool {
    let read = Certificate::read(certificate.to_string().as_bytes());
    read.and_then(check_briefly).is_ok()
}

fn true_size(problem: &Value) -> Option<u64> {
    let (n, d) = (problem["n"].as_u64()?, problem["d"].as_u64()?);
    let (known, third) = match problem["kind"].as_str()? {
        "constant-weight-code" => (CONSTANT_WEIGHT, problem["w"].as_u64()?),
        "q-ary-code" => (Q_ARY, problem["q"].as_u64()?),
        _ if (1..=MAX_LENGTH).contains(&n) && d > 0 => {
            return Some(binary_size(n as usize, d as usize));
        }
        _ => return None,
    };
    Some(known.iter().find(|row| row[..3] == [n, d, third])?[3])
}

/// A(n,d), which is known exactly for n ≤ 12.
fn binary_size(n: usize, d: usize) -> u64 {
    match d {
        _ if d > n => 1,
        _ if d % 2 == 1 => binary_size(n + 1, d + 1),
        2 => 1 << (n - 1),
        4 => [2, 2, 4, 8, 16, 20, 40, 72, 144][n - 4],
        6 => [2, 2, 2, 4, 6, 12, 24][n - 6],
        8 if n == 12 => 4,
        _ => 2,
    }
}

fn change(certificate: &mut Value, choices: &mut Choices) {
    match choices.below(8) {
        0 => change_within(&mut certificate["problem"], choices),
        1 => change_within(&mut certificate["code"], choices),
        2 | 3 => add_block(certificate, choices),
        4 | 5 if certificate["splits"].is_object() => {
            change_within(&mut certificate["splits"], choices);
        }
        _ => change_within(&mut certificate["dual"], choices),
    }
}

/// A block of any genuine certificate, perhaps changed, with a new PSD matrix.
fn add_block(certificate: &mut Value, choices: &mut Choices) {
    let donor = choices.pick(&GENUINE)["dual"].as_array();
    let mut block = choices.pick(donor.expect("it has a dual")).clone();
    for _ in 0..choices.below(4) {
        change_within(&mut block, choices);
    }
    let order = block["rows"].as_array().map_or(0, Vec::len);
    block["lower"] = Symmetric::gram(order, 1, choices).to_lower();
    block["exponents"] = vec![0; order].into();
    if let Some(blocks) = certificate["dual"].as_array_mut() {
        blocks.push(block);
    }
}

/// Walks down to some value, and changes it into another of its type.
fn change_within(value: &mut Value, choices: &mut Choices) {
    match value {
        Value::Object(fields) => {
            let chosen = choices.below(fields.len().max(1));
            if let Some(field) = fields.values_mut().nth(chosen) {
                change_within(field, choices);
            }
        }
        Value::Array(items) if !items.is_empty() => {
            let (i, j) = (choices.index(items.len()), choices.index(items.len()));
            match choices.below(8) {
                0 => items.swap(i, j),
                1 => drop(items.remove(i)),
                2 => {
                    let mut copy = items[i].clone();
                    change_within(&mut copy, choices);
                    items.insert(j, copy);
                }
                3 => items[i] = items[j].clone(),
                _ => change_within(&mut items[i], choices),
            }
        }
        Value::Number(number) => {
            *value = (number.as_i64().unwrap_or(0) + choices.below(9) as i64 - 4).into();
        }
        Value::String(text) => *text = changed_text(text, choices),
        Value::Null => *value = json!([0, 0]),
        _ => {}
    }
}

/// One number in it scaled, one digit replaced, or one family's name for another.
fn changed_text(text: &str, choices: &mut Choices) -> String {
    let mut words: Vec<String> = text.split(' ').map(String::from).collect();
    let chosen = choices.index(words.len());
    let word = &mut words[chosen];
    if !word.contains(|c: char| c.is_ascii_digit()) {
        let families = ["empty", "pair", "complement", "stem", "absent"];
        *word = choices.pick(&families).to_string();
    } else if let (true, Ok(number)) = (choices.flag(), word.parse::<Rational>()) {
        *word = (number * (Rational::from(1) + choices.nudge())).to_string();
    } else {
        let at = choices.index(word.len());
        word.replace_range(at..=at, &choices.below(4).to_string());
    }
    words.join(" ")
}
