//! The words and signs of a problem, each in one spelling and with its place.

use kernel::sdp::model::Sense;

use super::fault::{Fault, ReadError};
use crate::input::excerpt;

/// In bytes. A name is printed once for each term that has it.
pub(super) const LONGEST_NAME: usize = 100;
const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Number,
    /// An exponent in raised digits.
    Raised,
    /// An operation, a bracket, a separator, or one of the relations `≤`, `≥`, `=`, `<`, `>` and `≠`.
    Sign(char),
    Root,
    Variables,
    Operators,
    Objective(Sense),
    SubjectTo,
}

/// Longer spellings come before any that they start with. A space stands for any white space.
#[rustfmt::skip]
const SPELLINGS: [(&[&str], Kind); 18] = [
    (&["variables", "variable", "vars"], Kind::Variables),
    (&["operators", "operator"], Kind::Operators),
    (&["minimize", "minimise", "min"], Kind::Objective(Sense::Min)),
    (&["maximize", "maximise", "max"], Kind::Objective(Sense::Max)),
    (&["subject to", "such that", "s.t.", "s. t.", "s.t"], Kind::SubjectTo),
    (&["sqrt", "√"], Kind::Root),
    (&["**", "^"], Kind::Sign('^')),
    (&["*", "·", "⋅", "×", "∗"], Kind::Sign('*')),
    (&["-", "−", "–"], Kind::Sign('-')),
    (&["<=", "=<", "≤", "⩽", "≦", "⪯", "≼"], Kind::Sign('≤')),
    (&[">=", "=>", "≥", "⩾", "≧", "⪰", "≽"], Kind::Sign('≥')),
    (&["==", "="], Kind::Sign('=')),
    (&["!=", "~=", "<>", "≠"], Kind::Sign('≠')),
    (&["<"], Kind::Sign('<')),
    (&[">"], Kind::Sign('>')),
    (&["+"], Kind::Sign('+')),
    (&["/"], Kind::Sign('/')),
    (&["|", "∣"], Kind::Sign('|')),
];

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) line: usize,
    pub(super) column: usize,
    pub(super) starts_line: bool,
}

impl Token<'_> {
    pub(super) fn error(&self, fault: impl Into<Fault>) -> ReadError {
        ReadError {
            line: self.line,
            column: self.column,
            fault: fault.into(),
        }
    }

    pub(super) fn is_not(&self, expected: &'static str) -> ReadError {
        let found = format!("`{}`", excerpt(self.text));
        self.error(Fault::Expected(expected, found))
    }

    pub(super) fn is_one_of(&self, signs: &str) -> bool {
        matches!(self.kind, Kind::Sign(sign) if signs.contains(sign))
    }

    pub(super) fn is_relation(&self) -> bool {
        self.is_one_of("≤≥=<>≠")
    }

    /// Whether the next one follows with no space.
    pub(super) fn touches(&self, next: &Token) -> bool {
        let end = self.column.strict_add(self.text.chars().count());
        (self.line, end) == (next.line, next.column)
    }

    /// Whether it starts a factor that needs no `*` before it.
    pub(super) fn starts_factor(&self) -> bool {
        matches!(self.kind, Kind::Name | Kind::Root) || self.is_one_of("([{")
    }

    pub(super) fn ambiguous(&self, readings: &'static str) -> ReadError {
        self.error(Fault::Ambiguous(readings))
    }

    pub(super) fn is_heading(&self) -> bool {
        use Kind::{Objective, Operators, SubjectTo, Variables};
        matches!(self.kind, Variables | Operators | Objective(_) | SubjectTo)
    }

    /// The text, with raised digits as ordinary ones.
    pub(super) fn digits(&self) -> String {
        let lowered = |c| Some(RAISED.chars().zip('0'..).find(|pair| pair.0 == c)?.1);
        self.text.chars().map(|c| lowered(c).unwrap_or(c)).collect()
    }
}

/// Raised signs are left out, since they may be exponents or adjoints. So are the scripts that are written
/// from the right, in which a terminal would show a formula backwards.
fn is_in_name(character: char) -> bool {
    let is_from_left = matches!(character, '\0'..='\u{ffff}' | '\u{1d400}'..='\u{1d7ff}');
    let is_plain = is_from_left && (character.is_lowercase() || character.is_uppercase());
    let is_raised = matches!(character, 'ª' | 'º' | 'ʰ'..='˿' | 'ᴬ'..='ᶿ' | '⁰'..='ⁿ');
    (is_plain && !is_raised) || matches!(character, '0'..='9' | '₀'..='₉' | '_' | '\'' | '′')
}

fn starts_name(character: char) -> bool {
    is_in_name(character) && character.is_alphabetic()
}

/// Whether the text, alone, reads as the name of a variable.
pub fn is_name(text: &str) -> bool {
    text.len() <= LONGEST_NAME && next(text) == Some((Kind::Name, text.len()))
}

/// The length of the start of `text` that is this spelling, in either case.
fn spelled(text: &str, spelling: &str) -> Option<usize> {
    let mut rest = text;
    for (index, word) in spelling.split(' ').enumerate() {
        rest = if index > 0 { rest.trim_start() } else { rest };
        let (start, later) = rest.split_at_checked(word.len())?;
        rest = start.eq_ignore_ascii_case(word).then_some(later)?;
    }
    let goes_on = spelling.ends_with(is_in_name) && rest.starts_with(is_in_name);
    (!goes_on).then(|| text.len().strict_sub(rest.len()))
}

fn next(text: &str) -> Option<(Kind, usize)> {
    let run = |text: &str, is_in: fn(char) -> bool| text.find(|c| !is_in(c)).unwrap_or(text.len());
    let spelling = |(all, kind): &(&[&str], Kind)| {
        Some((*kind, all.iter().find_map(|one| spelled(text, one))?))
    };
    let first = text.chars().next()?;
    SPELLINGS.iter().find_map(spelling).or_else(|| match first {
        '0'..='9' | '.' => {
            let (mantissa, rest) = text.split_at(run(text, |c| c.is_ascii_digit() || c == '.'));
            let exponent = rest.strip_prefix(['e', 'E']);
            let exponent = exponent.map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
            let exponent = exponent.filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
            let rest = exponent.map_or(rest, |rest| &rest[run(rest, |c| c.is_ascii_digit())..]);
            (mantissa != ".").then(|| (Kind::Number, text.len().strict_sub(rest.len())))
        }
        '(' | ')' | '[' | ']' | '{' | '}' | ',' | ';' | ':' => Some((Kind::Sign(first), 1)),
        _ if RAISED.contains(first) => Some((Kind::Raised, run(text, |c| RAISED.contains(c)))),
        _ if starts_name(first) => Some((Kind::Name, run(text, is_in_name))),
        _ => None,
    })
}

/// An editor may show any of these as the end of a line, and so of a comment.
const LINE_ENDS: [char; 5] = ['\x0b', '\x0c', '\u{85}', '\u{2028}', '\u{2029}'];

/// Without comments. A line that ends in a backslash goes on in the next.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = Result<Token<'_>, ReadError>> {
    let parts = |(line, text)| str::split(text, LINE_ENDS).map(move |part| (line, part));
    let mut is_joined = false;
    (1..)
        .zip(text.lines())
        .flat_map(parts)
        .flat_map(move |(line, part)| {
            let code = part.split('#').next().unwrap_or_default().trim_end();
            let mut starts_line = !std::mem::replace(&mut is_joined, code.ends_with('\\'));
            let (mut rest, mut column) = (code.strip_suffix('\\').unwrap_or(code), 1usize);
            std::iter::from_fn(move || {
                let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}');
                let (blank, start) = rest.split_at(rest.find(|c| !is_blank(c))?);
                column = column.strict_add(blank.chars().count());
                let found = next(start);
                let (kind, length) = found.unwrap_or((Kind::Name, start.ceil_char_boundary(1)));
                let token = Token {
                    kind,
                    text: &start[..length],
                    line,
                    column,
                    starts_line: std::mem::take(&mut starts_line),
                };
                (rest, column) = (
                    &start[length..],
                    column.strict_add(token.text.chars().count()),
                );
                Some(match found {
                    _ if start.starts_with('%') || start.starts_with("//") => {
                        Err(token.error(Fault::Refused("a comment starts with #")))
                    }
                    Some(_) => Ok(token),
                    None => Err(token.error(Fault::Character(excerpt(token.text)))),
                })
            })
        })
}
