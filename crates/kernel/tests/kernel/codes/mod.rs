//! Tests of the checker for codes.

mod costs;
mod cross_check;
mod definition;
mod explicit;
mod families;
mod forgeries;
mod identities;
mod levels;
mod malformed;
mod products;
mod reading;
mod splits;
mod words;

use formats::certificate;
use formats::input::json::ReadError;
use sdpcert_kernel::codes::{Certificate, Facts, Rejection};
use sdpcert_kernel::exact::{Context, Rational};

/// A(8,4) = 16, with c₀ = 16, r(single) = −1, and r = 0, −7/2, 0 at the distances 4, 6, 8.
const HAMMING: &str = include_str!("../../../../../tests/fixtures/format-1/hamming.json");

/// The example with some pieces of its text replaced.
fn edited(edits: &[(&str, &str)]) -> String {
    edit(HAMMING, edits)
}

fn edit(text: &str, edits: &[(&str, &str)]) -> String {
    edits.iter().fold(text.to_owned(), |text, (old, new)| {
        assert_eq!(text.matches(old).count(), 1, "`{old}` must occur once");
        text.replace(old, new)
    })
}

fn read(text: &str) -> Result<Certificate, ReadError> {
    certificate::from_json(text).map(|certificate| match certificate {
        sdpcert_kernel::Certificate::Code(code) => code,
        _ => panic!("not about codes"),
    })
}

/// A text that cannot be read fails the test, and does not count as a rejection.
fn check(text: &str) -> Result<Facts, Rejection> {
    checked(&read(text).unwrap())
}

fn checked(certificate: &Certificate) -> Result<Facts, Rejection> {
    let context = &Context::default();
    let facts = certificate.check(context)?;
    assert_eq!(
        crosscheck::codes::confirms(certificate, &facts, context),
        Ok(true)
    );
    Ok(facts)
}

fn q(text: &str) -> Rational {
    text.parse().unwrap()
}
