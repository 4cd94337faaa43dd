//! The field `splits`: a short spelling of products whose checks share no coordinate.

use itertools::{Itertools, join};
use kernel::codes::{Extras, Factor, Product};
use kernel::exact::{ScaledMatrix, Symmetric, cost};
use serde::Deserialize;

use super::read::read_natural;
use super::write::list;
use crate::input::json::{Parsed, Raw, Source};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SplitsFields<'a> {
    #[serde(borrow)]
    size: Raw<'a>,
    terms: Vec<Raw<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SplitFields<'a> {
    m: usize,
    checks: Vec<(usize, usize)>,
    #[serde(borrow)]
    multiplier: Raw<'a>,
}

/// The split around the zero word and the word whose ones are its first m coordinates. Each check takes so
/// many of those coordinates and so many of the others. `None` if they do not fit, or a check is empty.
pub fn split(n: usize, m: usize, checks: &[(usize, usize)]) -> Option<Product> {
    let word = |ones: &dyn Fn(usize) -> bool| Vec::from_iter((0..n).map(|i| u8::from(ones(i))));
    let (mut first, mut other, mut words) = (0usize, m, Vec::new());
    for &(f, g) in checks {
        let ranges = [first..first.checked_add(f)?, other..other.checked_add(g)?];
        (first, other) = (ranges[0].end, ranges[1].end);
        if (f, g) == (0, 0) || first > m || other > n {
            return None;
        }
        words.push(word(&|i| ranges.iter().any(|range| range.contains(&i))));
    }
    (m <= n).then(|| Product {
        stem: [0, m].iter().dedup().map(|&m| word(&|i| i < m)).collect(),
        factors: vec![Factor::Split(words)],
        rows: vec![None],
    })
}

/// For words of length n.
pub(super) fn read(source: &Source, raw: Raw, n: usize) -> Parsed<Extras> {
    let SplitsFields { size, terms } = source.object(raw)?;
    let term = |source: &Source, raw: Raw| {
        let fields: SplitFields = source.object(raw)?;
        source.work(raw, cost::times(fields.checks.len().strict_add(2), 500))?;
        let multiplier = source.quoted(fields.multiplier)?;
        // A split that does not exist is a wrong proof and no misprint, so the kernel gets a check of no length.
        let product = split(n, fields.m, &fields.checks).unwrap_or_else(|| Product {
            stem: Vec::new(),
            factors: vec![Factor::Split(vec![Vec::new()])],
            rows: vec![None],
        });
        let lower = Symmetric::from_fn(1, |_, _| multiplier.clone());
        Ok((product, ScaledMatrix::unscaled(lower)))
    };
    Ok(Extras {
        size: Some(read_natural(source, size)?),
        products: source.each(&terms, term)?,
    })
}

/// The field, if it can spell all the extras. Earlier releases read no other.
pub(super) fn field(Extras { size, products }: &Extras, n: usize) -> Option<String> {
    let ones = |word: &[u8]| word.iter().filter(|&&symbol| symbol == 1).count();
    let term = |(product, y): &(Product, ScaledMatrix)| {
        let m = ones(product.stem.last()?);
        let halves = |check: &Vec<u8>| check.split_at_checked(m).map(|(a, b)| (ones(a), ones(b)));
        let checks: Vec<_> = product
            .checks()?
            .iter()
            .map(halves)
            .collect::<Option<_>>()?;
        split(n, m, &checks).filter(|spelled| spelled == product)?;
        let checks = join(checks.iter().map(|(a, b)| format!("[{a},{b}]")), ",");
        let multiplier = y.lower.entries().next()?.2 << y.exponents.first()?.strict_mul(2);
        Some(format!(
            r#"{{"m": {m}, "checks": [{checks}], "multiplier": "{multiplier}"}}"#
        ))
    };
    let terms: Vec<_> = products.iter().map(term).collect::<Option<_>>()?;
    let (size, terms) = (size.as_ref()?, list("terms", terms.into_iter()));
    (!products.is_empty()).then(|| format!("\"splits\": {{\"size\": {size}, {terms}}}"))
}
