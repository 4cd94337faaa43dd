//! Which root a field has, and which signs are shown in it.

use sdpcert_kernel::algebraic::{Field, Number};
use sdpcert_kernel::exact::limits::Limit;

use super::*;

/// That 0 is at most the number, at a point of a problem with no constraints.
pub(super) fn not_negative(number: &str, polynomial: &str, between: [&str; 2]) -> Value {
    about_polynomials(json!({
        "claim": {"at_most": number},
        "field": {"polynomial": polynomial, "between": between},
        "problem": {"variables": ["x"]},
        "point": {"values": ["0"]},
    }))
}

/// That the matrix is PSD, as the Gram matrix of polynomials that are 0.
pub(super) fn psd(lower: &[impl AsRef<str>], field: Value) -> Value {
    let lower = Vec::from_iter(lower.iter().map(AsRef::as_ref));
    about_polynomials(json!({
        "claim": {"at_least": "0"},
        "field": field,
        "problem": {"variables": ["x"]},
        "identity": {"squares": [{"basis": vec![""; lower.len()], "lower": lower}]},
    }))
}

#[test]
fn an_interval_must_hold_just_one_root() {
    use Rejection::{NoSignChange, NotIsolated};
    for (polynomial, between, rejection) in [
        ("(-2,0,1)", ["1.5", "1.6"], NoSignChange),
        ("(-2,0,1)", ["1.2", "1.4"], NoSignChange),
        ("(2,0,1)", ["1.4", "1.5"], NoSignChange),
        ("(-2,0,1)", ["1.4", "1.4"], NoSignChange),
        ("(-2,0,1)", ["-2", "2"], NotIsolated),
        ("(0,-1,0,1)", ["-2", "2"], NotIsolated),
        ("(0,-1,0,1)", ["-1/2", "1"], NotIsolated),
        ("(0,-1,0,1)", ["0", "3/2"], NotIsolated),
        ("(1,-2,1)", ["1/2", "3/2"], NotIsolated),
        ("(1,-2,1)", ["1", "3/2"], NotIsolated),
        ("(1,-2,1)", ["1", "1"], NotIsolated),
        ("(-2,0,1)", ["1.5", "1.4"], NotIsolated),
        ("0", ["0", "1"], NotIsolated),
        ("3", ["0", "1"], NotIsolated),
    ] {
        let certificate = not_negative("0", polynomial, between);
        assert_eq!(forged(&certificate), rejection, "{certificate}");
    }
    // The derivative is 0 at an end, or is so within its enclosure.
    assert_eq!(
        unshown(&not_negative("0", "(-2,0,1)", ["0", "2"])),
        NotIsolated
    );
    accept(&not_negative("0", "(-2,0,1)", ["1e-9", "2"]));
}

#[test]
fn the_root_may_be_rational_and_at_an_end() {
    for between in [["1", "3/2"], ["1/2", "1"], ["1", "1"], ["1/2", "3/2"]] {
        accept(&not_negative("(-1/2,1)", "(3,-4,1)", between));
        accept(&not_negative("(3,-4,1)", "(-3,4,-1)", between));
        let below = forged(&not_negative("(-3,1)", "(3,-4,1)", between));
        assert!(matches!(below, Rejection::Sign(Place::Claim("at_most"), _)));
    }
    accept(&not_negative("(-1,1)", "(3,-4,1)", ["1", "3/2"]));
    accept(&not_negative("(-1,0,9)", "(1/2,-3/2)", ["0", "1"]));
    // It is 0, but the reducible polynomial does not divide it.
    let zero = forged(&not_negative("(-1,1)", "(3,-4,1)", ["1/2", "3/2"]));
    assert_eq!(zero, sign(Place::Claim("at_most"), "0"));
}

#[test]
fn a_sign_is_that_of_the_whole_interval() {
    let at_most = |amount| sign(Place::Claim("at_most"), amount);
    let with = |number| not_negative(number, "(-2,0,1)", ["1.4", "1.5"]);
    for number in ["0", "(-2,0,1)", "(-1.4,1)", "(1.5,-1)", "(0,0,0,0,0,1)"] {
        accept(&with(number));
    }
    assert_eq!(unshown(&with("(-1.400001,1)")), at_most("0.049999"));
    assert_eq!(unshown(&with("(1.499999,-1)")), at_most("0.049999"));
    assert_eq!(forged(&with("(-1.42,1)")), at_most("0.03"));
    assert_eq!(forged(&with("-1e-99")), at_most("-1e-99"));
    let conjugate = not_negative("(0,1)", "(-2,0,1)", ["-1.5", "-1.4"]);
    assert_eq!(forged(&conjugate), at_most("-1.45"));
}

#[test]
fn a_root_very_near_an_end_is_confirmed() {
    let low = "1.414213562373095048801688724209698078569671875376948073176679737990732478462107038850387534327641572";
    accept(&not_negative(
        &format!("(-{low},1)"),
        "(-2,0,1)",
        [low, "2"],
    ));
    let above = not_negative(&format!("(-{low}8,1)"), "(-2,0,1)", [low, "2"]);
    assert!(matches!(forged(&above), Rejection::Sign(..)));
    accept(&psd(&["1e-200", "(0,1e-202) (0,1e-200)"], root_two()));
}

#[test]
fn an_enclosure_is_the_one_that_is_specified() {
    let root = read(&not_negative("0", "(-7,0,1)", ["-4", "-2"])).field;
    let context = Context::default();
    let field = Field::new(&root, &context).unwrap();
    let number = read(&not_negative("0", "(5,-7,2,3)", ["0", "0"]))
        .field
        .polynomial;
    // With m = −3 and ρ = 1, the pairs are (3, 0), (−7, 3), (14, 19) and (−37, 90).
    assert_eq!(field.enclose(&number), Ok((q("-37"), q("90"))));
    let remainder = read(&not_negative("0", "(19,14)", ["0", "0"]))
        .field
        .polynomial;
    assert_eq!(field.reduced(number), Ok(remainder));
}

#[test]
fn a_matrix_needs_room_for_its_radii_in_both_rows() {
    // The entry α has the centre 3/2 and the radius 1/4, which is raised to 1/2.
    let field = json!({"polynomial": "(-2,0,1)", "between": ["5/4", "7/4"]});
    let with = |lower: &[&str]| psd(lower, field.clone());
    accept(&with(&["2", "(0,1) 2"]));
    accept(&with(&["(-1,1)"]));
    accept(&with(&["1", "1 1", "0 0 (0,1)"]));
    accept(&with(&[]));
    for lower in [
        &["1.999", "(0,1) 2"][..],
        &["2", "(0,1) 1.999"],
        &["(-1.001,1)"],
    ] {
        assert_eq!(where_indefinite(unshown(&with(lower))), Place::Squares(0));
    }
    for lower in [
        &["1.41", "(0,1) 1.41"][..],
        &["(-1.45,1)"],
        &["1", "1 0.999"],
        &["1", "(-3/2,1) 0"],
    ] {
        assert_eq!(where_indefinite(forged(&with(lower))), Place::Squares(0));
    }
}

#[test]
fn a_field_has_a_degree_of_at_most_32() {
    let mut certificate = read(&not_negative("0", "(0,1)", ["1", "1"]));
    let power =
        |degree| (0..degree).fold(Number::from(1), |p, _| p * &certificate.field.polynomial);
    let [highest, too_high] = [32, 33].map(|degree| power(degree) - Number::from(1));
    certificate.field.polynomial = highest;
    assert_eq!(verdicts(&certificate), (Ok(()), true));
    certificate.field.polynomial = too_high;
    assert_eq!(verdicts(&certificate).0, Err(Limit::FieldDegree.into()));
    let whole = sdpcert_kernel::Certificate::Algebraic(certificate);
    assert!(
        Theorem::check(&whole, &Context::default())
            .unwrap_err()
            .is_past_limit()
    );
    assert!(!sdpcert_kernel::Rejection::Algebraic(Rejection::NotIsolated).is_past_limit());
}
