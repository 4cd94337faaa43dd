//! Optima and data in number fields.

use std::sync::atomic::{AtomicUsize, Ordering};

use kernel::Statement;
use kernel::algebraic::{Claim, Number, Root};
use kernel::sdp::Side;
use kernel::sdp::model::Irrational;
use malachite_base::polynomial::Polynomial;
use report::real::Real;
use report::theorem::known::Known;
use sdpcert_search::algebraic;

use super::models::*;
use super::*;

struct Proved {
    known: Known,
    /// The field's polynomial, unless the certificate is rational.
    field: Option<Number>,
    notes: String,
}

fn polynomial(coefficients: &[i64]) -> Number {
    Number::from_coefficients_asc(coefficients.iter().map(|&c| c.into()).collect())
}

fn root(coefficients: &[i64], low: &str, high: &str) -> Root {
    Root {
        polynomial: polynomial(coefficients),
        low: number(low),
        high: number(high),
    }
}

fn real(number: &[i64], field: &Root) -> Real {
    Real::of(&polynomial(number), field, &Context::default()).unwrap()
}

fn proved(model: impl Into<Model>, sharp: bool) -> Proved {
    let options = Options {
        sharp,
        ..Options::default()
    };
    let reading = model.into().into();
    let found = algebraic::certify(&reading, None, &options, &|| false, &mut |_| ());
    let ((certificate, notes), context) = (found.unwrap(), &Context::unlimited());
    let (statement, field) = match &certificate {
        kernel::Certificate::Algebraic(own) => (
            own.check(context).unwrap(),
            Some(own.field.polynomial.clone()),
        ),
        kernel::Certificate::Sdp(own) => (
            Statement::Sdp(own.model.clone(), own.check(context).unwrap()),
            None,
        ),
        kernel::Certificate::Code(_) => panic!("a certificate about a code"),
    };
    Proved {
        known: Known::of(&statement, context).unwrap().unwrap(),
        field,
        notes: notes.join("\n"),
    }
}

impl Proved {
    #[track_caller]
    fn optimum(&self) -> &Real {
        let [lower, upper] = self.known.bounds();
        assert!(lower == upper, "{}", self.notes);
        assert!(self.notes.contains("sharp: the optimum is exactly"));
        lower.unwrap()
    }

    #[track_caller]
    fn assert_encloses(&self, optimum: &Real) {
        let [lower, upper] = self.known.bounds().map(|end| end.expect(&self.notes));
        assert!(lower <= optimum && optimum <= upper);
        let width = &upper.enclosure(64)[1] - &lower.enclosure(64)[0];
        assert!(width < number("2e-5"), "{}", self.notes);
    }
}

/// The moments of one variable, for the least value of the polynomial with these coefficients from t¹ on.
fn moments(coefficients: &[i64]) -> Problem {
    let order = coefficients.len() / 2 + 1;
    let entry = |(i, j): (usize, usize)| {
        format!(
            "{} 1 {} {} {}",
            i + j,
            i + 1,
            j + 1,
            if i + j == 0 { -1 } else { 1 }
        )
    };
    let entries = (0..order)
        .flat_map(|j| (0..=j).map(move |i| (i, j)))
        .map(entry);
    let (cost, entries) = (
        itertools::join(coefficients, " "),
        itertools::join(entries, ";"),
    );
    sdpa(&format!(
        "{}; 1; {order}; {cost}; {entries}",
        coefficients.len()
    ))
}

#[test]
fn planted_minima_of_odd_degrees() {
    // tᵈ⁺¹ − 2(d + 1)t is least at the d-th root of 2, where it is −2dt.
    for (degree, low, high) in [(3, "1.25", "1.26"), (5, "1.14", "1.15"), (7, "1.1", "1.11")] {
        let (mut cost, mut field) = (vec![0; degree + 1], vec![0; degree + 1]);
        (cost[0], cost[degree]) = (-2 * (degree as i64 + 1), 1);
        (field[0], field[degree]) = (-2, 1);
        let found = proved(moments(&cost), true);
        let wanted = real(&[0, -2 * degree as i64], &root(&field, low, high));
        assert_eq!(
            (found.optimum(), &found.field),
            (&wanted, &Some(polynomial(&field)))
        );
    }
}

#[test]
fn the_largest_eigenvalues_of_paths_up_to_degree_8() {
    let paths: [(usize, &[i64], &str, &str); 4] = [
        (3, &[-2, 0, 1], "1.41", "1.42"),
        (7, &[2, 0, -4, 0, 1], "1.84", "1.85"),
        (12, &[-1, -3, 6, 4, -5, -1, 1], "1.941", "1.942"),
        (15, &[2, 0, -16, 0, 20, 0, -8, 0, 1], "1.961", "1.962"),
    ];
    for (order, field, low, high) in paths {
        let diagonal = (1..=order).map(|i| format!("1 1 {i} {i} 1"));
        let edges = (1..order).map(|i| format!("0 1 {i} {} 1", i + 1));
        let entries = itertools::join(edges.chain(diagonal), ";");
        let found = proved(sdpa(&format!("1; 1; {order}; 1; {entries}")), true);
        assert_eq!(*found.optimum(), real(&[0, 1], &root(field, low, high)));
    }
}

#[test]
fn sides_without_an_interior_or_with_dependent_constraints() {
    let (problem, field) = (cycle(5), root(&[-5, 0, 1], "2", "3"));
    for (form, sign) in [
        (split_variables(&problem), 1),
        (with_hidden_face(&problem), 1),
        (dual_as_primal(&problem), -1),
    ] {
        assert_eq!(*proved(form, true).optimum(), real(&[0, sign], &field));
    }
}

#[test]
fn a_rational_optimum_keeps_a_rational_certificate() {
    for (problem, optimum) in [(cycle(6), 3), (moments(&[0, -4, 0, 1]), -4)] {
        let found = proved(problem, true);
        assert_eq!((found.optimum(), &found.field), (&optimum.into(), &None));
    }
}

#[test]
fn past_degree_8_there_is_an_enclosure_and_a_note() {
    let found = proved(moments(&[-20, 0, 0, 0, 0, 0, 0, 0, 0, 1]), true);
    let field = root(&[-2, 0, 0, 0, 0, 0, 0, 0, 0, 1], "1.08", "1.081");
    found.assert_encloses(&real(&[0, -18], &field));
    let note = "no sharp certificate was found, because no basis of the optimal face was found in a number field of degree up to 8";
    assert!(found.field.is_none() && found.notes.ends_with("ordinary one"));
    assert_eq!(found.notes.matches("sharp").count(), 1);
    assert!(found.notes.contains(note), "{}", found.notes);
}

/// Two blocks, with these numbers, that leave only √2 for the variable with this number.
fn pinned(variable: usize, first: usize) -> String {
    let second = first + 1;
    format!(
        "0 {first} 1 1 -1; {variable} {first} 1 2 1; 0 {first} 2 2 -2; \
         {variable} {second} 1 1 2; 0 {second} 1 2 -2; {variable} {second} 2 2 1"
    )
}

#[test]
fn without_a_rational_point_and_past_degree_8_there_are_still_both_bounds() {
    let mut problem = moments(&[-20, 0, 0, 0, 0, 0, 0, 0, 0, 1]);
    let pin = sdpa(&format!("1; 3; 6 2 2; 0; {}", pinned(1, 2)));
    problem.blocks = pin.blocks;
    problem.cost.push(0.into());
    problem.constant.extend(pin.constant);
    problem.constraints.extend(pin.constraints);
    let found = proved(problem, true);
    let field = root(&[-2, 0, 0, 0, 0, 0, 0, 0, 0, 1], "1.08", "1.081");
    found.assert_encloses(&real(&[0, -18], &field));
    assert_eq!(found.field, Some(polynomial(&[-2, 0, 1])));
}

fn with_root_of_two(rational: &str, part: &str) -> Model {
    Model {
        irrational: vec![Irrational {
            constant: root(&[-2, 0, 1], "1", "2"),
            numbers: sdpa(part),
            offset: 0.into(),
        }],
        ..sdpa(rational).into()
    }
}

#[test]
fn irrational_data_with_an_optimum_in_a_larger_field() {
    // The least x with x ≥ (√2)².
    let model = with_root_of_two(
        "1; 1; 2; 1; 1 1 1 1 1; 0 1 2 2 -1",
        "1; 1; 2; 0; 0 1 1 2 -1",
    );
    assert_eq!(*proved(model, true).optimum(), 2.into());
    // The largest eigenvalue of [[0, 1], [1, 2√2]] is √2 + √3.
    let model = with_root_of_two(
        "1; 1; 2; 1; 0 1 1 2 1; 1 1 1 1 1; 1 1 2 2 1",
        "1; 1; 2; 0; 0 1 2 2 2",
    );
    let wanted = real(&[0, 1], &root(&[1, 0, -10, 0, 1], "3.14", "3.15"));
    assert_eq!(*proved(model.clone(), true).optimum(), wanted);
    proved(model, false).assert_encloses(&wanted);
}

#[test]
fn rays_for_irrational_data() {
    // x ≥ √2 and x ≤ 1.4; and the least x with −√2·x ≥ 0.
    let empty = [
        "1; 1; -2; 1; 0 1 2 2 -1.4; 1 1 1 1 1; 1 1 2 2 -1",
        "1; 1; -2; 0; 0 1 1 1 1",
    ];
    let unbounded = ["1; 1; -1; 1; 0 1 1 1 -1", "1; 1; -1; 0; 1 1 1 1 -1"];
    for ([rational, part], side) in [(empty, Side::Primal), (unbounded, Side::Dual)] {
        let found = proved(with_root_of_two(rational, part), false);
        assert_eq!(found.known, Known::Infeasible(side));
    }
}

#[test]
fn a_search_that_is_stopped_at_any_time_gives_nothing_false() {
    let (reading, context) = (Model::from(cycle(5)).into(), &Context::unlimited());
    let options = Options {
        sharp: true,
        ..Options::default()
    };
    let mut kinds = [0; 2];
    for allowed in (40..).step_by(25).take(30) {
        let asked = AtomicUsize::new(0);
        let is_late = || asked.fetch_add(1, Ordering::Relaxed) >= allowed;
        match algebraic::certify(&reading, None, &options, &is_late, &mut |_| ())
            .unwrap()
            .0
        {
            kernel::Certificate::Sdp(own) => kinds[0] += u32::from(own.check(context).is_ok()),
            kernel::Certificate::Algebraic(own) => {
                assert!(matches!(own.claim, Claim::Bounds([Some(_), Some(_)])));
                kinds[1] += u32::from(own.check(context).is_ok());
            }
            kernel::Certificate::Code(_) => {}
        }
    }
    assert!(
        kinds[0] > 0 && kinds[1] > 0 && kinds[0] + kinds[1] == 30,
        "{kinds:?}"
    );
}
