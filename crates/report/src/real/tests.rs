use formats::polynomial::read_constant;
use kernel::algebraic::{Number, Root};
use kernel::exact::{Context, Rational, Round};
use malachite_base::polynomial::Polynomial;
use proptest::prelude::*;
use serde_json::json;

use super::Real;

fn polynomial(coefficients: &[i64]) -> Number {
    Number::from_coefficients_asc(coefficients.iter().map(|&c| c.into()).collect())
}

fn constant(text: &str) -> Real {
    let context = &Context::default();
    Real::of_constant(&read_constant(text, context).unwrap(), context).unwrap()
}

/// The number in the field of the root that lies within a millionth of `near`.
fn real(number: &[i64], polynomial: Number, near: i64) -> Real {
    let [low, high] = [near - 1, near + 1].map(|end| Rational::from_signeds(end, 1_000_000));
    let root = Root {
        polynomial,
        low,
        high,
    };
    Real::of(&self::polynomial(number), &root, &Context::default()).unwrap()
}

#[test]
fn a_number_of_degree_two_is_printed_as_people_write_it() {
    for text in [
        "2*sqrt(2)",
        "-sqrt(13)",
        "(1 + sqrt(5))/2",
        "(25 - 5*sqrt(5))/2",
        "3*sqrt(3)/4",
        "-1 + sqrt(2)",
    ] {
        assert_eq!(constant(text).exactly(10), text);
    }
    assert_eq!(
        constant("(sqrt(2) + sqrt(3))^2 - 2*sqrt(6)").exactly(10),
        "5"
    );
    assert_eq!(constant("1/(1 + sqrt(2))").exactly(10), "-1 + sqrt(2)");
}

#[test]
fn a_higher_degree_gets_its_polynomial_and_an_interval() {
    assert_eq!(
        constant("sqrt(2) + sqrt(3)").exactly(4),
        "the root of t^4 - 10*t^2 + 1 between 3.146 and 3.147"
    );
    let three = constant("sqrt(2) + sqrt(3) + sqrt(5)");
    let expected = ["576", "0", "-960", "0", "352", "0", "-40", "0", "1"];
    assert_eq!(three.minimal_polynomial(), Some(json!(expected)));
    assert_eq!(three.rounded(20, Round::Down), "5.3823323474417620387");
    assert_eq!(three.rounded(20, Round::Up), "5.3823323474417620388");
    assert_eq!(
        constant("sqrt(2) + sqrt(3) + sqrt(5) + sqrt(7)").minimal_polynomial(),
        None
    );
}

#[test]
fn the_interval_holds_one_root_however_close_the_next_is() {
    let text = constant("1 + (sqrt(2) + sqrt(3))/10^15").exactly(10);
    assert!(
        text.contains("between 1.0000000000000031462")
            && text.contains("and 1.0000000000000031462"),
        "{text}"
    );
}

#[test]
fn a_reducible_or_repeated_polynomial_still_gives_the_minimal_one() {
    let (two, cubic) = (polynomial(&[-2, 0, 1]), polynomial(&[49, -49, 7, 1]));
    let product = &two * &cubic * polynomial(&[-5, 1]) * polynomial(&[-5, 1]);
    assert_eq!(
        real(&[0, 1], product.clone(), 1_414_214).exactly(10),
        "sqrt(2)"
    );
    assert_eq!(
        real(&[0, 0, 1], product.clone(), 1_414_214).exactly(10),
        "2"
    );
    let heptagon = real(&[0, 1], product, 3_317_667).minimal_polynomial();
    assert_eq!(heptagon, Some(json!(["49", "-49", "7", "1"])));
}

#[test]
fn numbers_of_different_fields_compare_exactly() {
    let from_cube = real(&[0, -9, 0, 1], polynomial(&[1, 0, -10, 0, 1]), 3_146_264);
    assert_eq!(from_cube, constant("2*sqrt(2)"));
    assert!(from_cube > constant("2*sqrt(2) - 1/10^300"));
    assert!(from_cube < constant("2*sqrt(2) + sqrt(3)/10^30"));
    assert!(from_cube > constant("-2*sqrt(2)"));
    assert!(from_cube > constant("2.8284271247") && from_cube < constant("2.8284271248"));
}

#[test]
fn a_root_near_zero_is_settled_to_its_first_digits() {
    let of = |constant: Rational| {
        let mut coefficients = vec![constant, 1.into()];
        coefficients.resize(12, 0.into());
        coefficients.push(1.into());
        let root = Root {
            polynomial: Number::from_coefficients_asc(coefficients),
            low: Rational::from(-1) >> 2u8,
            high: Rational::from(1) >> 2u8,
        };
        Real::of(&polynomial(&[0, 1]), &root, &Context::default()).unwrap()
    };
    assert_eq!(of(0.into()).as_fraction(), Some(&0.into()));
    let tiny = of(Rational::from(-3) >> 1000u32);
    assert_eq!(tiny.rounded(4, Round::Up), "2.8e-301");
    let Real::Root(root, _) = tiny else {
        panic!("it is irrational");
    };
    assert!((&root.high - &root.low) << 80u8 < root.low);
}

proptest! {
    #[test]
    fn sums_of_roots_compare_as_doubles_do(a in [-9..9i32, -9..9, -9..9], b in [-9..9i32, -9..9, -9..9]) {
        let exact = |[p, q, r]: [i32; 3]| constant(&format!("{p} + {q}*sqrt(2) + {r}*sqrt(3)"));
        let near = |[p, q, r]: [i32; 3]| p as f64 + q as f64 * 2f64.sqrt() + r as f64 * 3f64.sqrt();
        prop_assert_eq!(exact(a).cmp(&exact(b)), near(a).total_cmp(&near(b)));
        prop_assert_eq!(exact(a).cmp(&exact(a)), std::cmp::Ordering::Equal);
    }
}
