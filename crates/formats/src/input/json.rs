//! Strict reading of a certificate's JSON, with the place of every fault and within the limits.
//!
//! A value is first taken as a slice of the text (`Raw`), and then read through the `Source`, which
//! can tell from the slice where it stands. No number passes through a machine float.

use kernel::exact::limits::Limit;
use kernel::exact::{Context, Rational, ScaledMatrix, Symmetric, cost};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::printable::{excerpt, printable};
use crate::number::{NumberError, charge_number, parse_number};

/// The value of `format`.
pub const FORMAT: &str = "sdpcert/1";

/// The memory of a value that has been read, with the lists that hold it, but without long digits.
const VALUE_BYTES: u64 = 144;
const VALUE_STEPS: u64 = 200;
/// The text is passed over once for each level of nesting.
const BYTE_STEPS: u64 = 10;

/// A value that has not been read yet.
pub type Raw<'a> = &'a RawValue;

pub type Parsed<T> = Result<T, ReadError>;

/// Lines and columns are counted from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}, column {column}: {fault}")]
pub struct ReadError {
    pub line: usize,
    pub column: usize,
    pub fault: Fault,
}

/// Text from the file is already safe to print.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("the file is empty")]
    Empty,
    #[error("the file is cut short")]
    CutShort,
    #[error("not JSON: {0}")]
    Syntax(String),
    /// A field is unknown, repeated, missing or of the wrong type.
    #[error("{0}")]
    Field(String),
    #[error("the format is `{0}`, and this program reads `{FORMAT}`")]
    Format(String),
    #[error("`{0}` is not a kind of problem that this program knows")]
    Kind(String),
    #[error("expected {0}")]
    Expected(&'static str),
    #[error("expected {expected} {of}, found {found}")]
    Count {
        of: &'static str,
        expected: usize,
        found: usize,
    },
    #[error("`{0}`: {1}")]
    Number(String, NumberError),
    /// The problem that the certificate states is malformed.
    #[error("{0}")]
    Problem(String),
    #[error(transparent)]
    Limit(#[from] Limit),
}

pub struct Source<'a> {
    text: &'a str,
    pub(crate) context: &'a Context,
}

impl<'a> Source<'a> {
    /// Refuses text that is nested too deeply or holds too many values, before memory is spent on it.
    pub fn new(text: &'a str, context: &'a Context) -> Parsed<Self> {
        let source = Self { text, context };
        if text.trim_ascii().is_empty() {
            return Err(source.error_at(0, Fault::Empty));
        }
        let (mut depth, mut values, mut quoted, mut escaped) = (0usize, 0usize, false, false);
        for (offset, byte) in text.bytes().enumerate() {
            let within = match (quoted, byte) {
                _ if std::mem::take(&mut escaped) => continue,
                (_, b'"') => {
                    quoted = !quoted;
                    continue;
                }
                // An escape may be white space, and so may part two numbers.
                (true, b' ' | b'\\') | (false, b',') => {
                    escaped = byte == b'\\';
                    values = values.strict_add(1);
                    continue;
                }
                (false, b'[' | b'{') => {
                    depth = depth.strict_add(1);
                    values = values.strict_add(1);
                    Limit::Nesting.check(depth)
                }
                (false, b']' | b'}') => {
                    depth = depth.saturating_sub(1);
                    continue;
                }
                _ => continue,
            };
            within.map_err(|limit| source.error_at(offset, limit.into()))?;
        }
        let bytes = cost::times(values, VALUE_BYTES).saturating_add(cost::times(text.len(), 1));
        let passes = cost::times(text.len(), BYTE_STEPS);
        let steps = cost::times(values, VALUE_STEPS).saturating_add(passes);
        let charged = context.keep(bytes).and_then(|()| context.work(steps));
        charged.map_err(|limit| source.error_at(0, limit.into()))?;
        Ok(source)
    }

    /// The whole text, which must be one object.
    pub fn file<T: Deserialize<'a>>(&self) -> Parsed<T> {
        self.object_in(self.text.trim_ascii_start())
    }

    /// Like `parse`, which would also take a struct's fields from an array.
    pub fn object<'b, T: Deserialize<'b>>(&self, raw: Raw<'b>) -> Parsed<T> {
        self.object_in(raw.get())
    }

    pub fn parse<'b, T: Deserialize<'b>>(&self, raw: Raw<'b>) -> Parsed<T> {
        self.parse_in(raw.get())
    }

    /// A number whose text is, or stands within, the value `place`.
    pub fn number(&self, place: Raw, text: &str) -> Parsed<Rational> {
        self.at(place, charge_number(text, self.context))?;
        let number = parse_number(text).map_err(|error| Fault::Number(excerpt(text), error));
        self.at(place, number)
    }

    /// A number in a string of its own.
    pub fn quoted(&self, raw: Raw) -> Parsed<Rational> {
        self.number(raw, &self.parse::<String>(raw)?)
    }

    pub(crate) fn optional<T>(
        &self,
        raw: Option<Raw>,
        read: impl Fn(&Self, Raw) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        raw.map(|raw| read(self, raw)).transpose()
    }

    pub fn each<T>(&self, items: &[Raw], read: impl Fn(&Self, Raw) -> Parsed<T>) -> Parsed<Vec<T>> {
        items.iter().map(|raw| read(self, raw)).collect()
    }

    pub fn list<T>(&self, raw: Raw, read: impl Fn(&Self, Raw) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.each(&self.parse::<Vec<Raw>>(raw)?, read)
    }

    /// Charges work on the value `place`.
    pub fn work(&self, place: Raw, steps: u64) -> Parsed<()> {
        self.at(place, self.context.work(steps))
    }

    /// The same for memory.
    pub fn keep(&self, place: Raw, bytes: u64) -> Parsed<()> {
        self.at(place, self.context.keep(bytes))
    }

    /// Admits a binary exponent that stands within the value `place`.
    pub fn exponent(&self, place: Raw, exponent: i64) -> Parsed<i64> {
        self.at(place, Limit::BinaryExponent.check(exponent.unsigned_abs()))?;
        self.at(place, self.context.keep(exponent.unsigned_abs() / 8))?;
        Ok(exponent)
    }

    /// The matrix of the fields `lower` and `exponents`.
    pub fn matrix(&self, lower: Raw, exponents: Option<Raw>) -> Parsed<ScaledMatrix> {
        let lines: Vec<Raw> = self.parse(lower)?;
        let rows = self.each(&lines, |_, line| {
            let text: String = self.parse(line)?;
            let words = text.split_ascii_whitespace();
            words.map(|word| self.number(line, word)).collect()
        })?;
        for ((line, row), expected) in lines.iter().zip(&rows).zip(1..) {
            let of = "entries in this row of the lower triangle";
            self.count(line, of, expected, Vec::len(row))?;
        }
        let lower = Symmetric::from_lower_rows(rows).expect("the rows have been counted");
        let Some(raw) = exponents else {
            return Ok(ScaledMatrix::unscaled(lower));
        };
        let exponents: Vec<i64> = self.parse(raw)?;
        self.count(raw, "exponents", lines.len(), exponents.len())?;
        for &exponent in &exponents {
            self.exponent(raw, exponent)?;
        }
        Ok(ScaledMatrix { lower, exponents })
    }

    /// Fails unless `place` has as many `of` something as expected.
    pub fn count(&self, place: Raw, of: &'static str, expected: usize, found: usize) -> Parsed<()> {
        let fault = Fault::Count {
            of,
            expected,
            found,
        };
        self.at(place, (expected == found).then_some(()).ok_or(fault))
    }

    /// Fails unless something was found, and says `what` was expected.
    pub fn require<T>(&self, at: Raw, found: Option<T>, what: &'static str) -> Parsed<T> {
        found.ok_or_else(|| self.expected(at, what))
    }

    pub fn expected(&self, place: Raw, what: &'static str) -> ReadError {
        self.error(place, Fault::Expected(what))
    }

    /// Gives a result's fault its place.
    pub fn at<T>(&self, place: Raw, result: Result<T, impl Into<Fault>>) -> Parsed<T> {
        result.map_err(|fault| self.error(place, fault))
    }

    pub fn error(&self, place: Raw, fault: impl Into<Fault>) -> ReadError {
        self.error_at(self.offset(place.get()), fault.into())
    }

    fn object_in<'b, T: Deserialize<'b>>(&self, part: &'b str) -> Parsed<T> {
        if !part.starts_with('{') {
            return Err(self.error_at(self.offset(part), Fault::Expected("a JSON object")));
        }
        self.parse_in(part)
    }

    fn parse_in<'b, T: Deserialize<'b>>(&self, part: &'b str) -> Parsed<T> {
        serde_json::from_str(part).map_err(|error| {
            // serde counts from the start of the part, and puts that place into its message.
            let lines = part.split_inclusive('\n').map(str::len);
            let before: usize = lines.take(error.line().saturating_sub(1)).sum();
            let within = before.strict_add(error.column().saturating_sub(1));
            let message = plain_words(&error);
            let fault = match error.classify() {
                serde_json::error::Category::Eof => Fault::CutShort,
                serde_json::error::Category::Data => Fault::Field(message),
                _ => Fault::Syntax(message),
            };
            self.error_at(self.offset(part).strict_add(within), fault)
        })
    }

    fn offset(&self, part: &str) -> usize {
        part.as_ptr().addr().strict_sub(self.text.as_ptr().addr())
    }

    fn error_at(&self, offset: usize, fault: Fault) -> ReadError {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let last_line = before.rsplit('\n').next().unwrap_or_default();
        ReadError {
            line: before.split('\n').count(),
            column: last_line.chars().count().strict_add(1),
            fault,
        }
    }
}

/// serde's message without its place, short and inert, and in JSON's terms where it has Rust's.
pub(crate) fn plain_words(error: &serde_json::Error) -> String {
    let message = error.to_string();
    let message = message
        .rsplit_once(" at line ")
        .map_or(&*message, |(cause, _)| cause);
    let short = |text: &str| printable(&text[..text.floor_char_boundary(200)]);
    let mismatch = ["invalid type: ", "invalid value: ", "invalid "]
        .iter()
        .find_map(|start| message.strip_prefix(start)?.rsplit_once(", expected "));
    let Some((found, expected)) = mismatch else {
        return short(&message.replacen("unknown variant", "unknown word", 1));
    };
    let expected = match expected.split_once(' ').unwrap_or((expected, "")) {
        ("i8" | "i16" | "i32" | "i64" | "i128" | "isize", _) => {
            "a whole number that is not too large"
        }
        ("u8" | "u16" | "u32" | "u64" | "u128" | "usize", _) => {
            "a whole number that is neither negative nor too large"
        }
        ("struct", _) | ("a", "map") => "an object",
        ("a", "sequence") | ("tuple", _) => "a list",
        ("enum" | "variant" | "field", _) => "a word",
        _ => &expected
            .replace("a tuple of size", "a list of length")
            .replace("an array", "a list"),
    };
    let expected = match found.starts_with("integer") || found.starts_with("floating") {
        true => expected,
        false => expected.split(" that is ").next().unwrap_or(expected),
    };
    let found = match found {
        "map" => "an object",
        "sequence" => "a list",
        _ => &found.replacen("floating point `", "the number `", 1),
    };
    format!("expected {expected}, found {}", short(found))
}
