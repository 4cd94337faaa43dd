//! Reading algebraic numbers, and the matrices that are made of them.

use itertools::Itertools;
use kernel::algebraic::{Gram, Number, Root};
use kernel::exact::limits::Limit;
use kernel::exact::{Rational, Symmetric, cost};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::polynomial::Polynomial;
use serde::Deserialize;

use crate::input::json::{Parsed, Raw, Source};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RootFields<'a> {
    #[serde(borrow)]
    polynomial: Raw<'a>,
    between: [Raw<'a>; 2],
}

pub(in crate::certificate) fn root(source: &Source, raw: Raw) -> Parsed<Root> {
    let RootFields {
        polynomial,
        between,
    } = source.object(raw)?;
    Ok(Root {
        polynomial: quoted_number(source, polynomial)?,
        low: source.quoted(between[0])?,
        high: source.quoted(between[1])?,
    })
}

/// `1/2`, or `(1/2,0,3)` for 1/2 + 3α².
pub(super) fn number(source: &Source, place: Raw, text: &str) -> Parsed<Number> {
    let Some(list) = text
        .strip_prefix('(')
        .and_then(|text| text.strip_suffix(')'))
    else {
        return Ok(source.number(place, text)?.into());
    };
    let degree = list.matches(',').count();
    source.at(place, Limit::FieldDegree.check(degree))?;
    let coefficients = list.split(',').map(|text| source.number(place, text));
    let coefficients: Vec<Rational> = coefficients.try_collect()?;
    // Over their common denominator, each coefficient may be as long as all of them.
    let sizes = || coefficients.iter().map(SignificantBits::significant_bits);
    let bits = cost::total(sizes());
    source.work(place, cost::total(sizes().map(|own| cost::gcd(bits, own))))?;
    source.keep(place, cost::times(degree, cost::bytes(bits)))?;
    Ok(Number::from_coefficients_asc(coefficients))
}

pub(super) fn quoted_number(source: &Source, raw: Raw) -> Parsed<Number> {
    number(source, raw, &source.parse::<String>(raw)?)
}

/// A string of numbers, with spaces between them.
pub(super) fn row(source: &Source, raw: Raw) -> Parsed<Vec<Number>> {
    let text: String = source.parse(raw)?;
    text.split_ascii_whitespace()
        .map(|text| number(source, raw, text))
        .collect()
}

/// A string of pairs `key:value`.
pub(super) fn pairs<K, V>(
    source: &Source,
    raw: Raw,
    key: impl Fn(&str) -> Parsed<K>,
    value: impl Fn(&str) -> Parsed<V>,
) -> Parsed<Vec<(K, V)>> {
    let pair = |pair: &str| {
        let parts = source.require(raw, pair.split_once(':'), "pairs with a colon in each")?;
        Ok((key(parts.0)?, value(parts.1)?))
    };
    source
        .parse::<String>(raw)?
        .split_ascii_whitespace()
        .map(pair)
        .collect()
}

pub(super) fn gram<K>(
    source: &Source,
    basis: Raw,
    lower: Raw,
    key: impl Fn(Raw, &str) -> Parsed<K>,
) -> Parsed<Gram<K>> {
    let vector = |source: &Source, raw: Raw| {
        pairs(
            source,
            raw,
            |text| key(raw, text),
            |text| number(source, raw, text),
        )
    };
    let basis = source.list(basis, vector)?;
    let core = Symmetric::from_lower_rows(source.list(lower, row)?).ok();
    let core = core.filter(|core| core.order() == basis.len());
    let core = source.require(
        lower,
        core,
        "a lower triangle with a row for each member of the basis",
    )?;
    Ok(Gram { basis, core })
}
