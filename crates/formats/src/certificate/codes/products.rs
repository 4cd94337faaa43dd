//! The fields `size` and `products`, from their text and back.

use itertools::{Itertools, join};
use kernel::codes::spelling::spell;
use kernel::codes::{Extras, Factor, MAX_ALPHABET, Part, Product, Region};
use kernel::exact::{Integer, ScaledMatrix};
use serde::Deserialize;

use super::read::{read_natural, symbols};
use super::write::matrix_fields;
use crate::input::json::{Parsed, Raw, Source};

/// In a centre, a coordinate that is not in the part.
const ABSENT: char = '.';

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ProductFields<'a> {
    #[serde(borrow)]
    stem: Option<Raw<'a>>,
    factors: Raw<'a>,
    rows: Option<Vec<Option<Raw<'a>>>>,
    lower: Raw<'a>,
    exponents: Option<Raw<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FactorFields<'a> {
    #[serde(borrow)]
    count: Option<Raw<'a>>,
    at_most: Option<Raw<'a>>,
    size: Option<i8>,
    integer: Option<Raw<'a>>,
    checks: Option<Raw<'a>>,
}

pub(super) fn read_extras(
    source: &Source,
    size: Option<Raw>,
    products: Option<Raw>,
) -> Parsed<Extras> {
    let products = source.optional(products, |_, raw| source.list(raw, read_product))?;
    Ok(Extras {
        size: source.optional(size, read_natural)?,
        products: products.unwrap_or_default(),
    })
}

fn read_product(source: &Source, raw: Raw) -> Parsed<(Product, ScaledMatrix)> {
    let fields: ProductFields = source.object(raw)?;
    let stem = source.optional(fields.stem, |_, raw| source.list(raw, read_word))?;
    let rows = fields.rows.unwrap_or(vec![None]).into_iter();
    let product = Product {
        stem: stem.unwrap_or_default(),
        factors: source.list(fields.factors, read_factor)?,
        rows: (rows.map(|row| source.optional(row, read_region))).try_collect()?,
    };
    let matrix = source.matrix(fields.lower, fields.exponents)?;
    let (expected, found) = (product.rows.len(), matrix.lower.order());
    source.count(fields.lower, "rows in `lower`", expected, found)?;
    Ok((product, matrix))
}

fn read_factor(source: &Source, raw: Raw) -> Parsed<Factor> {
    let f: FactorFields = source.object(raw)?;
    Ok(match (f.count, f.at_most, f.size, f.integer, f.checks) {
        (Some(region), None, None, None, None) => Factor::Count(read_region(source, region)?),
        (Some(region), Some(most), None, None, None) => {
            Factor::Room(read_region(source, region)?, read_natural(source, most)?)
        }
        (None, None, Some(sign @ (1 | -1)), None, None) => Factor::Size(sign),
        (None, None, None, Some(sum), None) => Factor::Integer(source.list(sum, read_term)?),
        (None, None, None, None, Some(checks)) => Factor::Split(source.list(checks, read_word)?),
        _ => {
            let factor = "a factor: `count`, perhaps with `at_most`; or just `integer`, `checks`, or a `size` of 1 or -1";
            return Err(source.expected(raw, factor));
        }
    })
}

fn read_term(source: &Source, raw: Raw) -> Parsed<(Integer, Option<Region>)> {
    let (number, region): (Raw, Option<Raw>) = source.parse(raw)?;
    let expected = || source.expected(number, "an integer, without quotes");
    if !(number.get()).starts_with(|first: char| first == '-' || first.is_ascii_digit()) {
        return Err(expected());
    }
    let multiple = Integer::try_from(source.number(number, number.get())?);
    Ok((
        multiple.map_err(|_| expected())?,
        source.optional(region, read_region)?,
    ))
}

fn read_word(source: &Source, raw: Raw) -> Parsed<Vec<u8>> {
    let word = symbols(&source.parse::<String>(raw)?, MAX_ALPHABET);
    source.require(raw, word, "a word of the characters 0 to 9 and a to z")
}

fn read_region(source: &Source, raw: Raw) -> Parsed<Region> {
    source.list(raw, |_, raw| {
        let (centre, least, most): (String, usize, usize) = source.parse(raw)?;
        let symbol = |character: char| match character {
            ABSENT => Some(None),
            _ => symbols(character.encode_utf8(&mut [0; 4]), MAX_ALPHABET)?
                .pop()
                .map(Some),
        };
        let centre = centre.chars().map(symbol).collect();
        Ok(Part {
            centre: source.require(
                raw,
                centre,
                "a centre of dots and the characters 0 to 9 and a to z",
            )?,
            least,
            most,
        })
    })
}

pub(super) fn product((product, matrix): &(Product, ScaledMatrix)) -> String {
    let mut fields = Vec::new();
    if !product.stem.is_empty() {
        fields.push(format!(r#""stem": {}"#, words(&product.stem)));
    }
    let factors = product.factors.iter().map(factor).join(", ");
    fields.push(format!(r#""factors": [{factors}]"#));
    if product.rows != [None] {
        let rows = product.rows.iter().map(|row| count(row.as_ref())).join(",");
        fields.push(format!(r#""rows": [{rows}]"#));
    }
    format!("{{{}, {}}}", fields.join(", "), matrix_fields(matrix))
}

fn factor(factor: &Factor) -> String {
    let term = |(multiple, own): &(Integer, Option<Region>)| {
        format!("[{multiple},{}]", count(own.as_ref()))
    };
    let fields = match factor {
        Factor::Count(region) => format!(r#""count": {}"#, count(Some(region))),
        Factor::Room(region, c) => format!(r#""count": {}, "at_most": {c}"#, count(Some(region))),
        Factor::Size(sign) => format!(r#""size": {sign}"#),
        Factor::Integer(sum) => format!(r#""integer": [{}]"#, sum.iter().map(term).join(",")),
        Factor::Split(checks) => format!(r#""checks": {}"#, words(checks)),
    };
    format!("{{{fields}}}")
}

fn words(words: &[Vec<u8>]) -> String {
    format!("{:?}", Vec::from_iter(words.iter().map(|word| spell(word))))
}

fn count(region: Option<&Region>) -> String {
    let symbol = |symbol: &Option<u8>| symbol.map_or(ABSENT.into(), |symbol| spell(&[symbol]));
    let part = |part: &Part| {
        let centre = String::from_iter(part.centre.iter().map(symbol));
        format!(r#"["{centre}",{},{}]"#, part.least, part.most)
    };
    region.map_or("null".into(), |parts| {
        format!("[{}]", join(parts.iter().map(part), ","))
    })
}
