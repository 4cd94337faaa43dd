//! The field `splits`, and what a certificate about one size may conclude.

use crosscheck::codes as second;
use formats::certificate::ToJson;
use formats::certificate::codes::splits::split;
use report::theorem::Precision;
use report::theorem::codes::wording;
use sdpcert_kernel::codes::Rejection::{self, *};
use sdpcert_kernel::codes::{Extras, ProductFault, expand};
use sdpcert_kernel::exact::limits::Limit;
use sdpcert_kernel::exact::{Budgets, Context, Rational};

use super::families::FANO;
use super::{check, edit, q, read};

/// A(8,6) = 2, with c₀ = 1 and r(single) = −1 for codes of 3 words.
const EXAMPLE: &str = include_str!("../../../../../tests/fixtures/format-1/splits.json");

fn rejection(old: &str, new: &str) -> Rejection {
    check(&edit(EXAMPLE, &[(old, new)])).expect_err(new)
}

fn no_such_split(number: usize) -> Rejection {
    Product(number, ProductFault::NoSuchSplit)
}

#[test]
fn splits_are_written_as_they_were_read() {
    let certificate = read(EXAMPLE).unwrap();
    let text = certificate.to_json();
    assert!(text.contains(r#"{"m": 6, "checks": [[1,0]], "multiplier": "28"}"#));
    assert_eq!(read(&text).unwrap(), certificate);
}

#[test]
fn the_longest_words_overflow_nothing() {
    let checks = format!("{:?}", [[[1, 0]; 64].as_slice(), &[[0, 1]]].concat());
    let text = format!(
        r#"{{"format": "sdpcert/1", "problem": {{"kind": "binary-code", "n": 64, "d": 63}},
        "claim": {{"at_most": 2}}, "dual": [],
        "splits": {{"size": 3, "terms": [{{"m": 64, "checks": {checks}, "multiplier": "1"}}]}}}}"#
    );
    let certificate = read(&text).unwrap();
    let (cell, context) = (certificate.cell.reduced(), &Context::default());
    let form = (certificate.extras).add_to(expand(cell, &[], context).unwrap(), cell, context);
    // Around two words, the four ordered pairs of them have the excess 2K − 4, and 3 words need 3·(K − 3).
    let pair = form.unwrap().coefficients.into_values();
    assert_eq!(Vec::from_iter(pair), [5 - (1i128 << 65)]);
}

#[test]
fn only_the_size_is_ruled_out() {
    let proof = check(EXAMPLE).unwrap();
    let theorem = wording(&proof, Precision::default());
    assert_eq!(theorem.statement, "A(8,6) = 2");
    let upper = proof.upper.unwrap();
    assert_eq!((upper.bound, upper.inequalities), (q("2"), 1));
    assert_eq!((upper.levels, upper.excluded_distances), (vec![], vec![]));
    let ruled_out = upper.ruled_out.unwrap();
    assert_eq!(
        (ruled_out.size, ruled_out.bound, upper.splits),
        (3u8.into(), q("1"), 2)
    );
    // The bound for codes of 3 words is 1, but a code of 2 exists.
    assert_eq!(
        rejection(r#""at_least": 2, "at_most": 2"#, r#""at_most": 1"#),
        BoundTooWeak {
            claimed: 1u8.into(),
            bound: q("2")
        }
    );
}

#[test]
fn splits_enclose_no_optimum() {
    let primal = r#""primal": {"level": "quadruple", "values": []}, "code""#;
    let proof = check(&edit(EXAMPLE, &[(r#""code""#, primal)])).unwrap();
    assert!(!proof.primal.unwrap().is_enclosed);
}

#[test]
fn a_size_that_a_code_has_is_not_ruled_out() {
    assert_eq!(
        rejection(r#""size": 3"#, r#""size": 2"#),
        PositiveCoefficient {
            orbit: "a pair at distance 6".into(),
            r: q("28")
        }
    );
    for size in [0u8, 2, 3] {
        let terms = r#"{"m": 6, "checks": [[1, 0]], "multiplier": "28"},
    {"m": 8, "checks": [[1, 0]], "multiplier": "1"}"#;
        let block = r#"["1", "-1 1"]}"#;
        let delsarte = r#"["9", "-3 1"]},
            {"family": "empty", "w": 1, "k": 0, "l": 0, "rows": [[0, 0]], "lower": ["2"]}"#;
        let own = format!(r#""size": {size}"#);
        let text = edit(
            EXAMPLE,
            &[(terms, ""), (block, delsarte), (r#""size": 3"#, &own)],
        );
        let (size, bound) = (size.into(), q("3"));
        assert_eq!(check(&text), Err(SizeNotRuledOut { size, bound }));
    }
}

#[test]
fn a_split_must_exist_and_count_positively() {
    for checks in [
        "[[0, 0]]",
        "[[0, 1]]",
        "[[5, 0], [4, 0]]",
        "[[18446744073709551615, 0], [2, 0]]",
    ] {
        assert_eq!(
            rejection(
                r#"8, "checks": [[1, 0]]"#,
                &format!(r#"8, "checks": {checks}"#)
            ),
            no_such_split(2)
        );
    }
    assert_eq!(rejection(r#""m": 6"#, r#""m": 9"#), no_such_split(1));
    assert!(matches!(
        rejection(r#""28""#, r#""-1e-9""#),
        Product(1, ProductFault::Matrix(_))
    ));
}

#[test]
fn splits_need_a_dual_and_a_plain_binary_code() {
    let mut certificate = read(EXAMPLE).unwrap();
    let splits =
        r#""splits": {"size": 8, "terms": [{"m": 0, "checks": [], "multiplier": "1"}]}, "dual""#;
    let fano = edit(FANO, &[(r#""dual""#, splits)]);
    assert_eq!(check(&fano), Err(no_such_split(1)));
    let context = &Context::default();
    (certificate.dual, certificate.claim.at_most) = (None, None);
    assert_eq!(certificate.check(context), Err(ExtrasWithoutDual));
}

#[test]
fn odd_distances_use_the_longer_cell() {
    let edits = [
        (r#""n": 8, "d": 6"#, r#""n": 7, "d": 5"#),
        ("11111100", "1111100"),
    ];
    assert_eq!(
        check(&edit(EXAMPLE, &edits)).unwrap().upper.unwrap().bound,
        2
    );
}

#[test]
fn the_cross_check_catches_a_wrong_split() {
    let (certificate, context) = (read(EXAMPLE).unwrap(), &Context::default());
    let (cell, dual) = (certificate.cell, certificate.dual.unwrap());
    let form = expand(cell, &dual, context).unwrap();
    let form = certificate.extras.add_to(form, cell, context).unwrap();
    let confirms = |edit: fn(&mut Extras)| {
        let mut extras = certificate.extras.clone();
        edit(&mut extras);
        second::confirms_bound(cell, &dual, &extras, &form, &q("1"), context).unwrap()
    };
    assert!(confirms(|_| ()));
    assert!(!confirms(|extras| extras.size = Some(4u8.into())));
    assert!(!confirms(|extras| extras.size = None));
    assert!(!confirms(
        |extras| extras.products[0].0 = split(8, 6, &[(0, 1)]).unwrap()
    ));
    assert!(!confirms(|extras| extras.products[1].1.exponents[0] = 1));
}

#[test]
fn a_stem_that_no_code_has_costs_nothing() {
    let odd = r#"{"m": 31, "checks": [[1, 1]], "multiplier": "1"}, {"m": 64"#;
    let edits = [
        (r#""n": 8, "d": 6"#, r#""n": 64, "d": 64"#),
        (r#"{"m": 6, "checks": [[1, 0]], "multiplier": "28"},"#, ""),
        (r#"{"m": 8"#, odd),
        ("11111100", &"1".repeat(64)),
    ];
    assert_eq!(
        check(&edit(EXAMPLE, &edits)).unwrap().upper.unwrap().bound,
        2
    );
}

#[test]
fn long_words_with_many_stems_are_past_the_budget() {
    let terms = (0..=64).map(|m| format!(r#"{{"m": {m}, "checks": [], "multiplier": "1"}}"#));
    let text = format!(
        r#"{{"format": "sdpcert/1", "problem": {{"kind": "binary-code", "n": 64, "d": 2}},
        "claim": {{"at_most": 1}}, "dual": [], "splits": {{"size": 2, "terms": [{}]}}}}"#,
        Vec::from_iter(terms).join(",")
    );
    let budgets = Budgets {
        max_work: Some(1 << 28),
        ..Budgets::default()
    };
    let refusal = read(&text).unwrap().check(&Context::new(budgets, 0));
    assert_eq!(refusal, Err(Rejection::Limit(Limit::Work(1 << 28))));
}

#[test]
fn a_multiplier_may_be_zero_and_the_whole_dual_of_any_size() {
    let expected = check(EXAMPLE)
        .unwrap()
        .upper
        .unwrap()
        .ruled_out
        .unwrap()
        .bound;
    let mut certificate = read(EXAMPLE).unwrap();
    let (factor, products) = (
        Rational::from(10u64.pow(19) + 1),
        &mut certificate.extras.products,
    );
    products.push(products[0].clone());
    *products[2].1.lower.get_mut(0, 0) = q("0");
    for (_, matrix) in products {
        *matrix.lower.get_mut(0, 0) *= &factor;
    }
    for block in certificate.dual.iter_mut().flatten() {
        block.matrix.lower = block.matrix.lower.map(|entry| entry * &factor);
    }
    let upper = super::checked(&certificate).unwrap().upper.unwrap();
    assert_eq!(upper.ruled_out.unwrap().bound, expected);
}
