use kernel::exact::{Budgets, Context, Rational};
use kernel::sdp::Model;
use kernel::sdp::model::Recovered;
use malachite_base::num::arithmetic::traits::{Abs, Pow};
use malachite_base::num::conversion::traits::RoundingFrom;
use malachite_base::rounding_modes::RoundingMode;
use proptest::prelude::*;

use super::{Data, Reading, sdpa_as_meant};
use crate::problem::recognise::{read_problem, read_with_origin};
use crate::samples::q;
use crate::tie::{Difference, matching};

/// One matrix F₁, with these numbers in its first row, and the identity as F₀.
fn reading(numbers: &[String], radius: Option<&str>) -> Reading {
    let mut text = format!("1\n1\n{}\n1\n0 1 1 1 1\n", numbers.len());
    for (number, column) in numbers.iter().zip(1..) {
        text += &format!("1 1 1 {column} {number}\n");
    }
    let problem = read_problem(&text).unwrap().problem;
    sdpa_as_meant(problem, radius.map(q).as_ref(), &Context::default()).unwrap()
}

/// With the guess, if there is one.
fn meant(numbers: &[String], radius: Option<&str>) -> Model {
    let reading = reading(numbers, radius);
    (reading.guess()).map_or(reading.model.clone(), |(guessed, _)| guessed)
}

/// A file with `;` for each line end.
fn from_lines(lines: &str, radius: Option<&str>) -> Reading {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, lines.replace(';', "\n")).unwrap();
    let input = crate::input::Input::open(file.path()).unwrap();
    read_with_origin(input, &Data::Meant(radius.map(q)), Budgets::default())
        .unwrap()
        .0
}

fn doubles(numbers: &[f64]) -> Model {
    meant(
        &Vec::from_iter(numbers.iter().map(|number| format!("{number:e}"))),
        None,
    )
}

fn values(model: &Model) -> Vec<Rational> {
    model.problem.constraints[0]
        .iter()
        .map(|entry| entry.value.clone())
        .collect()
}

fn radii(model: &Model) -> Vec<(usize, Rational)> {
    let entries = model
        .radii
        .iter()
        .flat_map(|radii| &radii.numbers.constraints[0]);
    entries
        .map(|entry| (entry.column, entry.value.clone()))
        .collect()
}

fn texts(numbers: &[&str]) -> Vec<String> {
    numbers.iter().map(|&number| number.to_owned()).collect()
}

#[test]
fn rounded_fractions_and_decimals_are_recovered() {
    let numbers = [
        "0.3333333333333333",
        "-0.30000000000000004",
        "0.4999999999999999",
        "3.142857142857143",
        "0.25",
        "1e-9",
    ];
    let model = meant(&texts(&numbers), None);
    assert_eq!(
        values(&model),
        ["1/3", "-3/10", "1/2", "22/7", "1/4", "1e-9"].map(q)
    );
    assert_eq!(
        model.recovered,
        Recovered {
            fractions: 4,
            moved: Some(q("1.5e-16")),
            ..Recovered::default()
        }
    );
    assert_eq!(model.radii, None);
}

#[test]
fn noise_is_zero() {
    let model = meant(&texts(&["1", "6.123233995736766e-17"]), None);
    assert_eq!(
        (values(&model), model.recovered.zeros, model.radii),
        (vec![q("1")], 1, None)
    );
}

#[test]
fn only_a_tiny_number_is_noise_beside_one_that_may_stand_for_infinity() {
    let zeros = |number| meant(&texts(&["1e20", number]), None).recovered.zeros;
    // These lie on either side of 2⁻²⁴.
    assert_eq!(zeros("5.656854249492381e-8"), 1);
    assert_eq!(zeros("7.071067811865476e-8"), 0);
}

#[test]
fn other_numbers_stay_and_get_a_radius() {
    let numbers = ["2", "1.4142135623730951", "0.33333333333"];
    let model = meant(&texts(&numbers), None);
    assert_eq!(values(&model), numbers.map(q));
    assert_eq!(radii(&model), [(1, q("2e-14")), (2, q("5e-12"))]);
}

#[test]
fn all_but_integers_halves_and_quarters_get_the_users_radius() {
    let model = meant(
        &texts(&["2", "0.5", "1.37", "0.3333333333333333"]),
        Some("1e-3"),
    );
    assert_eq!(
        values(&model),
        ["2", "1/2", "1.37", "0.3333333333333333"].map(q)
    );
    assert_eq!(radii(&model), [(2, q("0.002")), (3, q("0.002"))]);
    for number in [
        "0.4760508308895406",
        "0.49999999999999994",
        "0.375",
        "6e-17",
    ] {
        let reading = reading(&texts(&["1", number]), Some("0.01"));
        assert_eq!(radii(&reading.model), [(1, q("0.01"))], "{number}");
        assert_eq!(reading.guessed().count(), 0);
    }
    // A trace counts the entry twice, which makes a quarter of an eighth.
    let has_radii = |entry: &str| {
        let text = format!("VER;3;OBJSENSE;MAX;PSDVAR;1;2;OBJFCOORD;1;0 1 0 {entry};");
        from_lines(&text, Some("0.1")).model.radii.is_some()
    };
    assert_eq!(["0.375", "0.25"].map(has_radii), [true, false]);
}

#[test]
#[allow(
    clippy::float_arithmetic,
    reason = "the input is to be what doubles give"
)]
fn irrational_numbers_match_nothing() {
    let roots = Vec::from_iter((2..3000).map(|k| (f64::from(k) + 0.1).ln()));
    let model = doubles(&roots);
    assert_eq!(
        (model.recovered.clone(), radii(&model).len()),
        (Recovered::default(), roots.len())
    );
}

#[test]
fn a_models_equation_keeps_its_rows_opposite_and_two_inequalities_do_not() {
    let equations = |rows: &str, coefficients: &str| {
        let text = format!("VER;3;OBJSENSE;MIN;VAR;2 1;F 2;CON;{rows};ACOORD;{coefficients};");
        from_lines(&text, None).model.radii.unwrap().equations
    };
    let root = "1.4142135623730951";
    assert_eq!(
        equations("3 2;L= 1;L+ 2", &format!("4;0 0 {root};0 1 1;1 0 1;2 1 1")),
        [[(0, 0), (0, 1)]]
    );
    let both_ways = format!("4;0 0 {root};0 1 1;1 0 -{root};1 1 -1");
    assert!(equations("2 1;L+ 2", &both_ways).is_empty());
}

#[test]
fn without_a_guess_a_radius_covers_the_written_number() {
    let reading = reading(
        &texts(&["1", "0.3333333333333333", "6.123233995736766e-17"]),
        None,
    );
    assert_eq!(values(&reading.model), ["1", "1/3"].map(q));
    assert_eq!(radii(&reading.model), [(1, q("1e-14")), (2, q("1e-14"))]);
    assert_eq!(reading.model.recovered, Recovered::default());
    let written = values(reading.guess().unwrap().1);
    assert_eq!(written[1], q("0.3333333333333333"));
}

#[test]
fn only_what_a_person_would_type_is_guessed() {
    // √(1 − 10⁻⁷) and √(1 − 10⁻⁸), 10⁶ times the first, and an approximant of e^(−2·10⁻⁵).
    for number in [
        "0.9999999499999987",
        "0.999999995",
        "999999.9499999987",
        "0.9999800001999987",
    ] {
        let reading = reading(&texts(&[number]), None);
        assert!(reading.guess().is_none(), "{number}");
        assert_eq!(radii(&reading.model).len(), 1, "{number}");
    }
    let typed = reading(&texts(&["0.9999999", "1234.567", "4e-21"]), None);
    assert!(typed.model.radii.is_none() && typed.guess().is_none());
}

#[test]
fn an_integer_never_changes() {
    for radius in [None, Some("1e-6")] {
        let reading = reading(&texts(&["1000000000000001"]), radius);
        assert_eq!(values(&reading.model), [q("1000000000000001")]);
        assert_eq!(reading.guessed().count(), 0);
    }
}

#[test]
fn a_constraints_only_term_is_no_noise() {
    let sdpa = "1;1;-2;1;0 1 1 1 1;1 1 1 1 4.0473725435e-21;1 1 2 2 1;";
    let cbf = "VER;3;OBJSENSE;MIN;VAR;1 1;F 1;CON;2 1;L+ 2;ACOORD;2;0 0 4.0473725435e-21;1 0 1;BCOORD;1;0 -1;";
    for text in [sdpa, cbf] {
        let reading = from_lines(text, None);
        assert_eq!(values(&reading.model), ["4.0473725435e-21", "1"].map(q));
        assert_eq!(reading.guessed().count(), 0);
    }
}

#[test]
fn rows_that_are_opposite_only_by_a_guess_move_apart_without_it() {
    let root = "1.4142135623730951";
    let text =
        format!("1;1;-2;{root};0 1 1 1 0.30000000000000004;0 1 2 2 -0.3;1 1 1 1 1;1 1 2 2 -1;");
    let reading = from_lines(&text, None);
    let pairs = |model: &Model| model.radii.as_ref().unwrap().equations.len();
    assert_eq!(
        [pairs(&reading.model), pairs(&reading.guess().unwrap().0)],
        [0, 1]
    );
}

#[test]
fn a_model_matches_its_file_under_each_guess_and_under_no_other_radii() {
    let file = reading(
        &texts(&[
            "0.3333333333333333",
            "0.12345678900000001",
            "1.4142135623730951",
        ]),
        None,
    );
    let models = Vec::from_iter([file.model.clone()].into_iter().chain(file.guessed()));
    let counts = models
        .iter()
        .map(|model| (radii(model).len(), model.recovered.fractions));
    assert_eq!(Vec::from_iter(counts), [(3, 0), (2, 1), (1, 2)]);
    for model in &models {
        let silent = Model {
            recovered: Recovered::default(),
            ..model.clone()
        };
        assert_eq!(*matching(&silent, &file).unwrap(), *model);
    }
    let bare = Model {
        radii: None,
        ..file.model.clone()
    };
    assert_eq!(matching(&bare, &file), Err(Difference::Radii));
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(2000))]

    /// A theorem that states no guess covers the function's true value, whose first terms are a short
    /// decimal. The exception is a double that is itself a short number, and so is taken as written.
    #[test]
    fn no_unqualified_reading_misses_a_smooth_function_of_a_small_parameter(
        series in prop::collection::vec((-8..9i8, 1..9i8), 1..6),
        (digit, power) in (1..10u8, 2..14i64),
        scale in -3..7i64,
    ) {
        let ten = Rational::from(10);
        let parameter = Rational::from(digit) * (&ten).pow(-power);
        let term = |(&(above, below), k): (&(i8, i8), i64)| Rational::from_signeds(above, below) * (&parameter).pow(k);
        let truth = series.iter().zip(0..).map(term).sum::<Rational>() * ten.pow(scale);
        prop_assume!(truth != 0);
        let written = format!("{:e}", f64::rounding_from(&truth, RoundingMode::Nearest).0);
        let reading = reading(std::slice::from_ref(&written), None);
        for model in [reading.model.clone(), meant(std::slice::from_ref(&written), None)] {
            let centre = &values(&model)[0];
            match (radii(&model).first(), &model.recovered.moved) {
                (Some((_, radius)), _) => prop_assert!((centre - &truth).abs() <= *radius),
                (None, Some(moved)) => prop_assert!((centre - q(&written)).abs() <= *moved),
                (None, None) => prop_assert_eq!(centre, &q(&written)),
            }
        }
    }
}
