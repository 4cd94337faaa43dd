//! A certificate about a code's size, from its JSON text. docs/spec/format.md specifies it.

use kernel::codes::binary::{self, Label, Row, Sign};
use kernel::codes::block::Block;
use kernel::codes::certificate::{Certificate, Claim, DualBlock, Lemma, Primal};
use kernel::codes::explicit::{Code, Cosets};
use kernel::codes::family::{Cell, Family};
use kernel::codes::frame::{Frame, Segment};
use kernel::codes::orbit::{Columns, Orbit, byte};
use kernel::exact::limits::Limit;
use kernel::exact::{Natural, Rational};
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::KINDS;
use super::products::read_extras;
use crate::input::json::{Fault, Parsed, Raw, Source};
use crate::level::parse_relaxation;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File<'a> {
    #[serde(rename = "format")]
    _format: IgnoredAny,
    #[serde(borrow)]
    problem: Raw<'a>,
    claim: Raw<'a>,
    dual: Option<Vec<Raw<'a>>>,
    splits: Option<Raw<'a>>,
    size: Option<Raw<'a>>,
    products: Option<Raw<'a>>,
    lemmas: Option<Vec<Raw<'a>>>,
    code: Option<Raw<'a>>,
    primal: Option<Raw<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LemmaFields<'a> {
    #[serde(borrow)]
    problem: Raw<'a>,
    at_most: Raw<'a>,
    dual: Vec<Raw<'a>>,
    size: Option<Raw<'a>>,
    products: Option<Raw<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ProblemFields<'a> {
    kind: String,
    #[serde(borrow)]
    n: Raw<'a>,
    d: Raw<'a>,
    w: Option<Raw<'a>>,
    q: Option<Raw<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ClaimFields<'a> {
    #[serde(borrow)]
    at_least: Option<Raw<'a>>,
    at_most: Option<Raw<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct BlockFields<'a> {
    family: String,
    w: Option<usize>,
    m: Option<usize>,
    k: Option<usize>,
    l: Option<usize>,
    sign: Option<i64>,
    t: Option<usize>,
    #[serde(borrow)]
    segments: Option<Vec<Raw<'a>>>,
    rows: Raw<'a>,
    lower: Raw<'a>,
    exponents: Option<Raw<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SegmentFields<'a> {
    #[serde(borrow)]
    column: Raw<'a>,
    basis: usize,
    shape: Vec<usize>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CodeFields<'a> {
    #[serde(borrow)]
    words: Option<Vec<Raw<'a>>>,
    generators: Option<Vec<Raw<'a>>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PrimalFields<'a> {
    #[serde(borrow)]
    level: Raw<'a>,
    values: Vec<Raw<'a>>,
}

/// The caller has judged `format` and `problem.kind`.
pub fn read(source: &Source) -> Parsed<Certificate> {
    let file: File = source.file()?;
    let cell = read_cell(source, file.problem)?;
    let claim: ClaimFields = source.object(file.claim)?;
    let blocks = |list: Vec<Raw>| source.each(&list, read_block);
    let primal = |source: &Source, raw: Raw| read_primal(source, raw, cell.reduced());
    Ok(Certificate {
        cell,
        claim: Claim {
            at_least: source.optional(claim.at_least, read_natural)?,
            at_most: source.optional(claim.at_most, read_natural)?,
        },
        dual: file.dual.map(blocks).transpose()?,
        extras: match (file.splits, file.size.or(file.products)) {
            (None, _) => read_extras(source, file.size, file.products)?,
            (Some(splits), None) => super::splits::read(source, splits, cell.reduced().n)?,
            (Some(splits), _) => {
                return Err(source.expected(splits, "no `splits` beside `size` or `products`"));
            }
        },
        lemmas: source.each(&file.lemmas.unwrap_or_default(), read_lemma)?,
        code: source.optional(file.code, |source, raw| read_code(source, raw, cell))?,
        primal: source.optional(file.primal, primal)?,
    })
}

fn read_lemma(source: &Source, raw: Raw) -> Parsed<Lemma> {
    let fields: LemmaFields = source.object(raw)?;
    Ok(Lemma {
        cell: read_cell(source, fields.problem)?,
        at_most: read_natural(source, fields.at_most)?,
        dual: source.each(&fields.dual, read_block)?,
        extras: read_extras(source, fields.size, fields.products)?,
    })
}

pub(super) fn read_natural(source: &Source, raw: Raw) -> Parsed<Natural> {
    let expected = || source.expected(raw, "a whole number, without quotes");
    if !raw.get().starts_with(|first: char| first.is_ascii_digit()) {
        return Err(expected());
    }
    Natural::try_from(source.number(raw, raw.get())?).map_err(|_| expected())
}

fn read_positive(source: &Source, raw: Raw) -> Parsed<usize> {
    match usize::try_from(&read_natural(source, raw)?) {
        Ok(0) => Err(source.expected(raw, "a number of at least 1")),
        Ok(number) => Ok(number),
        Err(_) => Err(source.error(raw, Limit::Length)),
    }
}

fn read_cell(source: &Source, raw: Raw) -> Parsed<Cell> {
    let fields: ProblemFields = source.object(raw)?;
    let n = read_positive(source, fields.n)?;
    source.at(fields.n, Limit::Length.check(n))?;
    let d = read_positive(source, fields.d)?;
    let small = |raw| Ok(usize::try_from(&read_natural(source, raw)?).unwrap_or(usize::MAX));
    let kind = KINDS.iter().position(|kind| *kind == fields.kind);
    let (family, place, range) = match (kind, fields.w, fields.q) {
        (Some(0), None, None) => return Ok(Cell::binary(n, d)),
        (Some(1), Some(w), None) => (Family::Weight(small(w)?), w, "a weight of at most n"),
        (Some(2), None, Some(q)) => (
            Family::Alphabet(small(q)?),
            q,
            "an alphabet of 3 to 36 symbols",
        ),
        (None, ..) => return Err(source.expected(raw, "a `kind` of code")),
        _ => {
            let fields = "`w` in just a `constant-weight-code`, and `q` in just a `q-ary-code`";
            return Err(source.expected(raw, fields));
        }
    };
    let cell = Cell { n, d, family };
    source.require(place, cell.exists().then_some(cell), range)
}

fn read_block(source: &Source, raw: Raw) -> Parsed<DualBlock> {
    let fields: BlockFields = source.object(raw)?;
    let is_unlabelled = [fields.w, fields.m, fields.k, fields.l] == [None; 4];
    let block = match (fields.family.as_str(), fields.t, &fields.segments) {
        ("stem" | "absent", Some(tuple), Some(segments))
            if is_unlabelled && fields.sign.is_none() =>
        {
            let frame = Frame {
                tuple,
                is_complement: fields.family == "absent",
                segments: source.each(segments, read_segment)?,
            };
            Block::General(frame, source.parse(fields.rows)?)
        }
        _ => {
            let label = source.at(raw, binary_label(&fields).map_err(Fault::Expected))?;
            let rows: Vec<Option<(usize, usize)>> = source.parse(fields.rows)?;
            let row = |row: Option<_>| row.map_or(Row::Null, |(i, j)| Row::At(i, j));
            let rows = rows.into_iter().map(row).collect();
            Block::Binary(binary::Block { label, rows })
        }
    };
    let matrix = source.matrix(fields.lower, fields.exponents)?;
    let found = matrix.lower.order();
    source.count(fields.lower, "rows in `lower`", block.order(), found)?;
    Ok(DualBlock { block, matrix })
}

/// The error says what was expected.
fn binary_label(fields: &BlockFields) -> Result<Label, &'static str> {
    let is_binary = fields.t.is_none() && fields.segments.is_none();
    let (family, l) = (fields.family.as_str(), fields.l.filter(|_| is_binary));
    match (family, fields.w, fields.m, fields.k, l, fields.sign) {
        ("empty", Some(w), None, Some(k), Some(l), None) => Ok(Label::Empty { w, k, l }),
        ("pair", None, Some(m), Some(k), Some(l), Some(sign @ (1 | -1))) => {
            let sign = if sign == 1 { Sign::Plus } else { Sign::Minus };
            Ok(Label::Pair { m, k, l, sign })
        }
        ("complement", None, None, None, Some(l), None) => Ok(Label::Complement { l }),
        ("empty", ..) => Err("the label of an `empty` block: just w, k and l"),
        ("pair", ..) => Err("the label of a `pair` block: just m, k, l and a sign of 1 or -1"),
        ("complement", ..) => Err("the label of a `complement` block: just l"),
        ("stem" | "absent", ..) => {
            Err("the label of a `stem` or `absent` block: just t and segments")
        }
        _ => Err("the family `stem`, `absent`, `empty`, `pair` or `complement`"),
    }
}

fn read_segment(source: &Source, raw: Raw) -> Parsed<Segment> {
    let fields: SegmentFields = source.object(raw)?;
    let column = symbols(&source.parse::<String>(fields.column)?, 10);
    Ok(Segment {
        column: source.require(fields.column, column, "a column of digits")?,
        basis: fields.basis,
        shape: fields.shape,
    })
}

/// The characters 0 to 9 and a to z, if all are below `base`.
pub(super) fn symbols(text: &str, base: usize) -> Option<Vec<u8>> {
    let symbol = |character: char| {
        let symbol = u8::try_from(character.to_digit(36)?).ok()?;
        (usize::from(symbol) < base && !character.is_uppercase()).then_some(symbol)
    };
    text.chars().map(symbol).collect()
}

fn read_code(source: &Source, raw: Raw, Cell { n, family, .. }: Cell) -> Parsed<Code> {
    let CodeFields { words, generators } = source.object(raw)?;
    if family != Family::Binary && generators.is_some() {
        return Err(source.expected(raw, "no `generators`, which are for plain binary codes"));
    }
    let (alphabet, of) = match family {
        Family::Alphabet(_) => (
            "a word of the first q of the characters 0 to 9 and a to z",
            "symbols in a word",
        ),
        _ => ("a word of the characters 0 and 1", "bits in a word"),
    };
    let word = |source: &Source, raw: Raw| {
        let word = symbols(&source.parse::<String>(raw)?, family.symbols());
        let word = source.require(raw, word, alphabet)?;
        source.count(raw, of, n, word.len()).map(|()| word)
    };
    let list = |words: Vec<Raw>| source.each(&words, word);
    let words = words.map_or(Ok(vec![vec![0; n]]), list)?;
    let bits = |word: &Vec<u8>| word.iter().rfold(0, |all, &bit| all << 1 | u64::from(bit));
    let packed = |words: Vec<Vec<u8>>| words.iter().map(bits).collect();
    Ok(match family {
        Family::Alphabet(_) => Code::Symbols(words),
        _ => Code::Binary(Cosets {
            words: packed(words),
            generators: packed(list(generators.unwrap_or_default())?),
        }),
    })
}

fn read_primal(source: &Source, raw: Raw, cell: Cell) -> Parsed<Primal> {
    let fields: PrimalFields = source.object(raw)?;
    let level = parse_relaxation(&source.parse::<String>(fields.level)?);
    let levels =
        "the level `delsarte`, `triple`, `empty` or `quadruple`, or stems such as `0:2,2:1`";
    Ok(Primal {
        level: source.require(fields.level, level, levels)?,
        values: source.each(&fields.values, |source, raw| read_value(source, raw, cell))?,
    })
}

/// Reads "column:count … number" or, for binary codes, "λ₀ … λ₇ number", and perhaps a binary exponent.
fn read_value(source: &Source, raw: Raw, cell: Cell) -> Parsed<(Orbit, Rational)> {
    let Cell { n, family, .. } = cell;
    let text: String = source.parse(raw)?;
    let words: Vec<&str> = text.split_ascii_whitespace().collect();
    let named = Vec::from_iter(words.iter().map_while(|word| word.split_once(':')));
    let has_eight_counts = named.is_empty() && family == Family::Binary;
    let layout = match has_eight_counts {
        true => "eight column counts, a number and perhaps an exponent",
        false => {
            "columns of the same few words with their counts, a number and perhaps an exponent"
        }
    };
    let malformed = || source.expected(raw, layout);
    let size = named.first().map_or(4, |(column, _)| column.len());
    if !(1..=family.most_words()).contains(&size) {
        return Err(malformed());
    }
    let columns = Columns::of(family, size);
    let place = |&(column, count)| {
        let column = symbols(column, family.symbols()).filter(|column| column.len() == size)?;
        Some((columns.index(&column), count))
    };
    let counts: Vec<(usize, &str)> = match has_eight_counts {
        true => words.iter().copied().take(8).enumerate().collect(),
        false => source.require(raw, named.iter().map(place).collect(), layout)?,
    };
    let (number, exponent) = match words[counts.len()..] {
        [number] => (number, Ok(0)),
        [number, exponent] => (number, exponent.parse::<i64>()),
        _ => return Err(malformed()),
    };
    let mut totals = vec![0usize; columns.list.len()];
    for (place, count) in counts {
        let count: u16 = count.parse().map_err(|_| malformed())?;
        totals[place] = totals[place].strict_add(count.into());
    }
    source.count(raw, "columns in all", n, totals.iter().sum())?;
    let exponent = source.exponent(raw, exponent.map_err(|_| malformed())?)?;
    source.work(raw, columns.costs()[1])?;
    let orbit = columns.orbit(&Vec::from_iter(totals.into_iter().map(byte)));
    Ok((orbit, source.number(raw, number)? << exponent))
}
