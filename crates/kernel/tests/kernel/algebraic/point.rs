//! Values and matrices at which the constraints hold.

use super::identity::{altered, chsh, disc};
use super::*;

/// Two qubits, in a basis that starts with their most entangled state.
fn strategy(changes: &[(&str, Value)]) -> Value {
    let matrices = [
        ["0 1 0 0", "1 0 0 0", "0 0 0 -1", "0 0 -1 0"],
        ["0 0 1 0", "0 0 0 1", "1 0 0 0", "0 1 0 0"],
        ["0 p p 0", "p 0 0 m", "p 0 0 p", "0 m p 0"],
        ["0 p m 0", "p 0 0 p", "m 0 0 p", "0 p p 0"],
    ];
    let spelled = |row: &str| row.replace('p', "(0,1/2)").replace('m', "(0,-1/2)");
    let matrices = matrices.map(|rows| rows.map(spelled));
    let point = json!({"weights": ["1", "1", "1", "1"], "matrices": matrices});
    changed(
        chsh(&[("/point", point), ("/claim/at_least", json!("(0,2)"))]),
        changes,
    )
}

/// A² = 2 with rational entries, and B is diagonal. The objective is 5.
fn weighted(changes: &[(&str, Value)]) -> Value {
    let certificate = about_polynomials(json!({
        "claim": {"at_least": "5"},
        "problem": {
            "operators": [["A", "B"]],
            "maximize": "A*B*A:1 B:-1",
            "constraints": [{"zero": "A^2:1 1:-2"}, {"nonnegative": "1:1.5 A:1"}],
        },
        "point": {"weights": ["1", "2"], "matrices": [["0 2", "1 0"], ["1 0", "0 3"]]},
    }));
    changed(certificate, changes)
}

#[test]
fn a_point_proves_its_value_or_any_weaker_bound() {
    accept(&strategy(&[]));
    accept(&weighted(&[]));
    accept(&weighted(&[("/claim/at_least", json!("4"))]));
    let better = weighted(&[("/claim/at_least", json!("5.001"))]);
    assert_eq!(forged(&better), sign(Place::Claim("at_least"), "-0.001"));
    let other_side = weighted(&[("/claim", json!({"at_most": "5"}))]);
    assert_eq!(forged(&other_side), Rejection::NoProof("at_most"));
    let minimised = |at_most| {
        disc(&[
            ("/problem/maximize", json!(null)),
            ("/problem/minimize", json!("x*y:1")),
            ("/claim", json!({"at_most": at_most})),
        ])
    };
    accept(&minimised("1/2"));
    assert_eq!(
        forged(&minimised("0.49")),
        sign(Place::Claim("at_most"), "-0.01")
    );
}

#[test]
fn every_constraint_must_hold() {
    let outside = disc(&[("/point/values/1", json!("0.71"))]);
    assert_eq!(where_indefinite(forged(&outside)), Place::Constraint(0));
    for (zero, amount) in [
        ("A^2:1 1:-3", "-1"),
        ("B:1 1:-1", "2"),
        ("A*B:1 B*A:-1", "4"),
    ] {
        let equation = weighted(&[("/problem/constraints/0/zero", json!(zero))]);
        assert_eq!(forged(&equation), off(Place::Constraint(0), amount));
    }
    let inequality = |g| {
        forged(&weighted(&[(
            "/problem/constraints/1/nonnegative",
            json!(g),
        )]))
    };
    assert_eq!(
        where_indefinite(inequality("1:1.4 A:1")),
        Place::Constraint(1)
    );
    assert_eq!(
        where_indefinite(inequality("1:2 B:-1")),
        Place::Constraint(1)
    );
    assert_eq!(
        inequality("1:99 A*B:1"),
        Rejection::NotSelfAdjoint(Place::Constraint(1))
    );
}

#[test]
fn a_word_is_multiplied_in_its_order() {
    let with = |zero| {
        weighted(&[
            ("/problem/constraints", json!([{"zero": zero}])),
            ("/problem/operators", json!([["A", "B", "C"]])),
            ("/problem/maximize", json!("1:5")),
            (
                "/point/matrices",
                json!([["0 2", "1 0"], ["1 0", "0 0"], ["0 0", "0 1"]]),
            ),
        ])
    };
    accept(&with("B*A*C:1 B*A:-1"));
    assert_eq!(
        forged(&with("B*A*C:1 A*B:-1")),
        off(Place::Constraint(0), "2")
    );
}

#[test]
fn operators_and_the_objective_must_be_self_adjoint() {
    let unweighted = weighted(&[("/point/weights", json!(["1", "1"]))]);
    assert_eq!(
        forged(&unweighted),
        Rejection::NotSelfAdjoint(Place::Letter(0))
    );
    let skew = weighted(&[("/point/matrices/1/0", json!("1 1"))]);
    assert_eq!(forged(&skew), Rejection::NotSelfAdjoint(Place::Letter(1)));
    let objective = weighted(&[("/problem/maximize", json!("1:5 A*B:1"))]);
    assert_eq!(
        forged(&objective),
        Rejection::NotSelfAdjoint(Place::Objective)
    );
}

#[test]
fn weights_are_positive() {
    // With these weights A is symmetric, and has the square −1 or 0.
    for (weight, rows, zero) in [
        ("-1", ["0 -1", "1 0"], "A^2:1 1:1"),
        ("0", ["0 0", "1 0"], "A^2:1"),
    ] {
        let certificate = weighted(&[
            ("/problem/maximize", json!("1:5")),
            ("/problem/constraints", json!([{"zero": zero}])),
            ("/point/weights/1", json!(weight)),
            ("/point/matrices/0", json!(rows)),
        ]);
        assert_eq!(forged(&certificate), sign(Place::Weight(1), weight));
    }
    accept(&weighted(&[
        ("/field", root_two()),
        ("/point/weights", json!(["(0,1)", "(0,2)"])),
    ]));
    let at_end = json!({"polynomial": "(0,-3,1)", "between": ["0", "1"]});
    let zero = weighted(&[
        ("/field", at_end),
        ("/point/weights", json!(["(0,1)", "(0,2)"])),
    ]);
    assert_eq!(forged(&zero), sign(Place::Weight(0), "1/2"));
}

#[test]
fn operators_of_different_parties_must_commute() {
    let apart = weighted(&[("/problem/operators", json!([["A"], ["B"]]))]);
    assert_eq!(forged(&apart), off(Place::Commutator(0, 1), "-4"));
    let three = strategy(&[("/problem/operators", json!([["A0", "A1"], ["B0"], ["B1"]]))]);
    assert!(matches!(
        forged(&three),
        Rejection::NotZero(Place::Commutator(2, 3), _)
    ));
}

#[test]
fn a_point_has_a_square_matrix_for_each_name() {
    for certificate in [
        disc(&[("/point/values", json!(["1"]))]),
        disc(&[("/point/values", json!(["0", "0", "0"]))]),
        weighted(&[("/point", json!({"weights": [], "matrices": [[], []]}))]),
        weighted(&[("/point/weights", json!(["1"]))]),
        weighted(&[("/point/matrices/1", json!(["1 0"]))]),
        weighted(&[("/point/matrices/1", json!(["1 0", "0 3", "0 0"]))]),
        weighted(&[("/point/matrices/1/1", json!("0 3 0"))]),
    ] {
        assert_eq!(forged(&certificate), Rejection::Malformed("point"));
    }
    let variables = altered(&weighted(&[]), |problem, _| problem.parties = None);
    assert_eq!(variables, Err(Rejection::Malformed("point")));
    let scalars = json!({"weights": ["7"], "matrices": [["1"], ["1"], ["1"], ["1"]]});
    accept(&strategy(&[
        ("/point", scalars),
        ("/claim/at_least", json!("2")),
    ]));
}
