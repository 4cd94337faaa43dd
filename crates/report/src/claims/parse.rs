//! Claims as people type them: `A(20,8) <= 256`, `a(17, 6, 7) ≤ 206`, `A_4(6,3) < 2^8`, `17.78 < optimum < 17.79`.

use formats::input::excerpt;
use formats::polynomial::{read_constant, write};
use kernel::exact::Context;
use kernel::sdp::Side;

use super::bound::Subject;
use super::number::{Domain, NumberError, read_number, replaced, translated};
use super::parameters::{ParameterError, named_cell};
use super::verdict::{Assertion, Claim};
use crate::real::Real;
use crate::rejection::of_algebraic;

/// Other spellings of the relations, and LaTeX's dress, each before any that it contains.
const SPELLINGS: [(&str, &str); 28] = [
    ("\\left", ""),
    ("\\right", ""),
    ("\\mathrm{a}", "a"),
    ("\\,", " "),
    ("\\;", " "),
    ("\\ ", " "),
    ("\\leqslant", "≤"),
    ("\\geqslant", "≥"),
    ("\\leq", "≤"),
    ("\\geq", "≥"),
    ("\\le", "≤"),
    ("\\ge", "≥"),
    ("\\lt", "<"),
    ("\\gt", ">"),
    ("<=", "≤"),
    (">=", "≥"),
    ("=<", "≤"),
    ("=>", "≥"),
    ("⩽", "≤"),
    ("⩾", "≥"),
    ("≦", "≤"),
    ("≧", "≥"),
    ("==", "="),
    ("$", ""),
    ("\\(", ""),
    ("\\)", ""),
    ("\u{200b}", ""),
    ("\u{feff}", ""),
];
const MAX_CLAIMS: usize = 100_000;
const MAX_BYTES: usize = 16 << 20;
pub(crate) const RELATIONS: [char; 5] = ['≤', '≥', '<', '>', '='];

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ClaimError {
    #[error(
        "a claim compares A(n,d), A(n,d,w), A_q(n,d) or 'optimum' with a number, as in 'A(20,8) <= 256' or 'optimum >= 17.78'; or it is 'feasible' or 'infeasible'"
    )]
    Shape,
    #[error(
        "after a semicolon some authors give the weight and others the alphabet; write A(n,d,w) or A_q(n,d)"
    )]
    Semicolon,
    #[error(
        "the dash could be a bullet or a minus sign; write * for the one, or leave out the space for the other"
    )]
    Dash,
    #[error("{0}")]
    Root(String),
    #[error(transparent)]
    Parameters(#[from] ParameterError),
    #[error(transparent)]
    Number(#[from] NumberError),
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum ClaimsFileError {
    #[error("line {line}: '{}': {cause}", excerpt(.text))]
    Line {
        line: usize,
        text: String,
        cause: ClaimError,
    },
    #[error("there is no claim in this file")]
    Empty,
    #[error("past the limit on a file of claims, {MAX_CLAIMS} claims and {} MiB", MAX_BYTES >> 20)]
    TooLarge,
}

/// One claim a line. Empty lines and Markdown's fences are passed over, and `#` starts a comment.
pub fn read_claims(text: &str) -> Result<Vec<Claim>, ClaimsFileError> {
    if text.len() > MAX_BYTES {
        return Err(ClaimsFileError::TooLarge);
    }
    let mut claims = Vec::new();
    // An editor may show these as line ends, and then a comment does not reach past them.
    let other_ends = ['\x0b', '\x0c', '\u{85}', '\u{2028}', '\u{2029}'];
    let parts = |(line, text)| str::split(text, other_ends).map(move |part| (line, part));
    for (line, text) in (1..).zip(text.lines()).flat_map(parts) {
        let text = without_bullet(without_comment(text).trim());
        if !text.is_empty() && !is_fence(text) {
            claims.extend(read_line(text).map_err(|cause| {
                let text = text.to_owned();
                ClaimsFileError::Line { line, text, cause }
            })?);
        }
        if claims.len() > MAX_CLAIMS {
            return Err(ClaimsFileError::TooLarge);
        }
    }
    claims.first().ok_or(ClaimsFileError::Empty)?;
    Ok(claims)
}

fn read_line(text: &str) -> Result<Vec<Claim>, ClaimError> {
    let rest = text.strip_prefix(['-', '–']).unwrap_or_default();
    let is_number = (rest.trim_start()).starts_with(|c: char| c.is_numeric() || c == '.');
    if is_number && rest.starts_with(char::is_whitespace) {
        return Err(ClaimError::Dash);
    }
    read_claim(text)
}

/// The # of 1.#INF is part of the number.
fn without_comment(line: &str) -> &str {
    let is_in_number = |(before, after): (&str, &str)| {
        before.ends_with('.') && after.chars().nth(1).is_some_and(char::is_alphabetic)
    };
    let mut starts = line.match_indices('#').map(|(start, _)| start);
    let comment = starts.find(|&start| !is_in_number(line.split_at(start)));
    &line[..comment.unwrap_or(line.len())]
}

/// A dash is a minus sign unless a space follows it, and before a digit it could still be one.
fn without_bullet(line: &str) -> &str {
    let after_number = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let after_dash = line.strip_prefix('-');
    let item = (line.strip_prefix(['*', '+', '•']))
        .or(after_dash.filter(|rest| rest.starts_with(char::is_whitespace)))
        .or(after_number.strip_prefix(". "))
        .map(str::trim_start);
    item.filter(|item| item.starts_with(|c: char| c.is_alphabetic() || "`$*".contains(c)))
        .unwrap_or(line)
}

/// A fence names at most a language. Anything else after it could be a claim.
fn is_fence(line: &str) -> bool {
    let mut language = line.trim_start_matches(['`', '~', ' ']).chars();
    (line.starts_with("```") || line.starts_with("~~~"))
        && language.all(|c| c.is_ascii_alphanumeric() || "-_".contains(c))
}

/// In lower case, with each relation as one of `RELATIONS`.
pub(crate) fn with_plain_relations(text: &str) -> String {
    replaced(text, &SPELLINGS)
}

/// With subscripts as ordinary digits.
pub(crate) fn with_plain_digits(text: &str) -> String {
    let plain = |c| translated(c, "₀₁₂₃₄₅₆₇₈₉", "0123456789").unwrap_or(c);
    text.chars().map(plain).collect()
}

/// A claim with two relations counts as two claims.
pub fn read_claim(text: &str) -> Result<Vec<Claim>, ClaimError> {
    let text = with_plain_relations(text);
    let is_quote = |c: char| c.is_whitespace() || "'\"`‘’“”*".contains(c);
    let text = text
        .trim_start_matches(is_quote)
        .trim_end_matches(|c| is_quote(c) || ".,;".contains(c));
    if let Some(claim) = feasibility(text) {
        return Ok(vec![claim]);
    }
    let terms: Vec<&str> = text.split(RELATIONS).map(str::trim).collect();
    let relations: Vec<char> = text.chars().filter(|c| RELATIONS.contains(c)).collect();

    let (subject, comparisons) = match (terms.as_slice(), relations.as_slice()) {
        (&[left, right], &[relation])
            if left.starts_with(char::is_alphabetic) && !has_root(left) =>
        {
            (left, vec![(relation, right)])
        }
        (&[left, right], &[relation]) => (right, vec![(mirrored(relation), left)]),
        (&[left, middle, right], &[first, second]) => {
            (middle, vec![(mirrored(first), left), (second, right)])
        }
        _ => return Err(ClaimError::Shape),
    };
    let subject = read_subject(subject)?;
    let domain = match subject {
        Subject::Optimum => Domain::Real,
        _ => Domain::Whole,
    };
    let claim = |(relation, number)| {
        let (value, plain) = read_figure(number, domain)?;
        let (assertion, symbol) = match relation {
            '≤' => (Assertion::AtMost(value), "<="),
            '≥' => (Assertion::AtLeast(value), ">="),
            '<' => (Assertion::Below(value), "<"),
            '>' => (Assertion::Above(value), ">"),
            _ => (Assertion::Within(value.clone(), value), "="),
        };
        Ok(Claim {
            subject,
            assertion,
            text: format!("{subject} {symbol} {plain}"),
        })
    };
    comparisons.into_iter().map(claim).collect()
}

/// A number, or for an optimum a sum of square roots, with the way in which it is printed back.
fn read_figure(text: &str, domain: Domain) -> Result<(Real, String), ClaimError> {
    if domain == Domain::Whole || !has_root(text) {
        let number = read_number(text, domain, None)?;
        return Ok((number.value.into(), number.plain));
    }
    let (text, context) = (
        text.replace("\\sqrt", "sqrt").replace("\\cdot", "*"),
        &Context::for_text(""),
    );
    let sum =
        read_constant(&text, context).map_err(|error| ClaimError::Root(error.fault.to_string()))?;
    let value = Real::of_constant(&sum, context)
        .map_err(|cause| ClaimError::Root(of_algebraic(&cause, None)))?;
    let factor = |root: u32| {
        if root == 1 {
            "1".into()
        } else {
            format!("sqrt({root})")
        }
    };
    let plain = match sum.0.keys().filter(|key| key.1 > 1).count() {
        0 | 1 => value.exactly(10),
        _ => write::sum(sum.0.iter().map(|(key, value)| (factor(key.1), value))),
    };
    Ok((value, plain))
}

fn has_root(text: &str) -> bool {
    text.contains("sqrt") || text.contains('√')
}

/// `feasible`, `dual infeasible`, `the problem is infeasible`.
fn feasibility(text: &str) -> Option<Claim> {
    let mut words = Vec::from_iter(text.split_whitespace());
    words.retain(|word| !["the", "problem", "is"].contains(word));
    let (side, text) = match words[..] {
        [word] | ["primal", word] => (Side::Primal, word.to_owned()),
        ["dual", word] => (Side::Dual, format!("dual {word}")),
        _ => return None,
    };
    let assertion = match *words.last()? {
        "feasible" => Assertion::Feasible(side),
        "infeasible" => Assertion::Infeasible(side),
        _ => return None,
    };
    Some(Claim {
        subject: Subject::Optimum,
        assertion,
        text,
    })
}

fn mirrored(relation: char) -> char {
    translated(relation, "≤≥<>", "≥≤><").unwrap_or(relation)
}

fn read_subject(text: &str) -> Result<Subject, ClaimError> {
    if ["optimum", "opt", "the optimum", "optimal value"].contains(&text) {
        return Ok(Subject::Optimum);
    }
    let (name, rest) = text.split_once('(').ok_or(ClaimError::Shape)?;
    let subscript = name.strip_prefix('a').ok_or(ClaimError::Shape)?.trim();
    let subscript = subscript.trim_matches(|c: char| c.is_whitespace() || "_{}".contains(c));
    // What is no number is out of every range.
    let whole = |text: &str| text.trim().parse().unwrap_or(usize::MAX);
    let q = match with_plain_digits(subscript).as_str() {
        "" => 2,
        digits if digits == "q" || digits.chars().all(char::is_numeric) => whole(digits),
        _ => return Err(ClaimError::Shape),
    };
    let inside = rest.strip_suffix(')').ok_or(ClaimError::Shape)?;
    let cell = match inside.splitn(4, [',', ';']).map(whole).collect::<Vec<_>>()[..] {
        [n, d] => named_cell(q, n, d, None)?,
        [_, _, _] if subscript.is_empty() && inside.contains(';') => {
            return Err(ClaimError::Semicolon);
        }
        [n, d, w] => named_cell(q, n, d, Some(w))?,
        _ => return Err(ClaimError::Shape),
    };
    Ok(Subject::Size(cell))
}
