//! Identities between polynomials.

use std::sync::Arc;

use sdpcert_kernel::algebraic::polynomial::{Problem, Proof};
use sdpcert_kernel::algebraic::{self, Claim};
use sdpcert_kernel::exact::limits::Limit;

use super::*;

/// On the unit disc, x + y is at most √2, which it attains.
pub(super) fn disc(changes: &[(&str, Value)]) -> Value {
    let certificate = about_polynomials(json!({
        "claim": {"at_least": "(0,1)", "at_most": "(0,1)"},
        "field": root_two(),
        "problem": {
            "variables": ["x", "y"],
            "maximize": "x:1 y:1",
            "constraints": [{"nonnegative": "1:1 x^2:-1 y^2:-1"}],
        },
        "identity": {"squares": [
            {"basis": ["x:1 1:(0,-1/2)", "y:1 1:(0,-1/2)"], "lower": ["(0,1/2)", "0 (0,1/2)"]},
            {"constraint": 1, "basis": ["1:1"], "lower": ["(0,1/2)"]},
        ]},
        "point": {"values": ["(0,1/2)", "(0,1/2)"]},
    }));
    changed(certificate, changes)
}

pub(super) fn chsh(changes: &[(&str, Value)]) -> Value {
    let text = include_str!("../../../../../examples/chsh.cert.json");
    changed(serde_json::from_str(text).unwrap(), changes)
}

/// That the objective is at least 0.
fn not_negative(problem: Value, identity: Value) -> Value {
    about_polynomials(json!({"claim": {"at_least": "0"}, "problem": problem, "identity": identity}))
}

fn square(polynomial: &str) -> Value {
    json!([{"basis": [polynomial], "lower": ["1"]}])
}

fn coefficient(word: &[usize], amount: &str) -> Rejection {
    off(Place::Coefficient(word.into()), amount)
}

/// The verdicts on a certificate that no file can state.
pub(super) fn altered(
    json: &Value,
    alter: impl Fn(&mut Problem, &mut Proof),
) -> Result<(), Rejection> {
    let mut certificate = read(json);
    let algebraic::Proof::Polynomial(problem, proof) = &mut certificate.proof else {
        panic!("it is about an SDP");
    };
    alter(Arc::make_mut(problem), proof);
    let (verdict, is_confirmed) = verdicts(&certificate);
    assert!(is_confirmed == verdict.is_ok() || verdict == Err(Limit::Degree.into()));
    verdict
}

#[test]
fn an_identity_proves_exactly_its_bound() {
    accept(&disc(&[]));
    accept(&chsh(&[]));
    for (claim, amount) in [("(-1e-30,1)", "1e-30"), ("(1,1)", "-1")] {
        let other = disc(&[("/claim", json!({"at_most": claim}))]);
        assert_eq!(forged(&other), coefficient(&[], amount));
    }
    let negated = disc(&[
        ("/problem/maximize", json!(null)),
        ("/problem/minimize", json!("x:-1 y:-1")),
        ("/claim", json!({"at_least": "(0,-1)", "at_most": "(0,-1)"})),
    ]);
    accept(&negated);
    let other_sense = [
        ("/problem/maximize", json!(null)),
        ("/problem/minimize", json!("x:1 y:1")),
    ];
    assert_eq!(forged(&disc(&other_sense)), coefficient(&[], "2.829"));
}

#[test]
fn in_the_conjugate_field_the_identity_holds_but_its_squares_are_negative() {
    let conjugate = chsh(&[("/field/between", json!(["-1.5", "-1.4"]))]);
    assert_eq!(where_indefinite(forged(&conjugate)), Place::Squares(0));
    let other = chsh(&[("/field/polynomial", json!("(-2.1,0,1)"))]);
    assert!(matches!(
        forged(&other),
        Rejection::NotZero(Place::Coefficient(_), _)
    ));
}

#[test]
fn each_bound_needs_its_own_part() {
    let without = |part| forged(&disc(&[(part, json!(null))]));
    assert_eq!(without("/identity"), Rejection::NoProof("at_most"));
    assert_eq!(without("/point"), Rejection::NoProof("at_least"));
    accept(&disc(&[
        ("/identity", json!(null)),
        ("/claim/at_most", json!(null)),
    ]));
    accept(&disc(&[
        ("/point", json!(null)),
        ("/claim/at_least", json!(null)),
    ]));
}

#[test]
fn the_cross_check_confirms_only_the_certificates_own_statement() {
    let certificate = read(&disc(&[]));
    for change in [
        ("/claim/at_most", json!("1")),
        ("/field/between", json!(["-1.5", "-1.4"])),
        ("/problem/constraints", json!([])),
    ] {
        assert!(!confirms(
            &certificate,
            &own_statement(&read(&disc(&[change])))
        ));
    }
}

#[test]
fn a_denominator_proves_motzkins_polynomial() {
    let motzkin =
        json!({"variables": ["x", "y"], "minimize": "x^4*y^2:1 x^2*y^4:1 x^2*y^2:-3 1:1"});
    let identity = json!({
        "denominator": [{"basis": ["x:1", "y:1"], "lower": ["1", "0 1"]}],
        "squares": [{
            "basis": ["x^2*y:1 y:-1", "x*y^2:1 x:-1", "x^2*y^2:1 1:-1", "x*y^3:1 x*y:-1", "x^3*y:1 x*y:-1"],
            "lower": ["1", "0 1", "0 0 1", "0 0 0 1", "0 0 0 1/2 1"],
        }],
    });
    let certificate = not_negative(motzkin, identity);
    accept(&certificate);
    let without = changed(certificate, &[("/identity/denominator", json!(null))]);
    assert_eq!(forged(&without), coefficient(&[0, 0], "1"));
}

#[test]
fn a_denominator_is_positive_and_only_for_variables() {
    let problem = json!({"variables": ["x"], "minimize": "x^2:-1"});
    let times = |s| json!([{"basis": ["1:1"], "lower": [s]}]);
    let zero = not_negative(problem.clone(), json!({"denominator": times("-1")}));
    assert_eq!(where_indefinite(forged(&zero)), Place::Squares(0));
    let negative = json!({"denominator": times("-2"), "squares": square("x:1")});
    let negative = not_negative(problem, negative);
    assert_eq!(where_indefinite(forged(&negative)), Place::Squares(1));

    let identity = json!({"denominator": times("3"), "squares": square("x:2")});
    accept(&not_negative(
        json!({"variables": ["x"], "minimize": "x^2:1"}),
        identity.clone(),
    ));
    let operators = not_negative(json!({"operators": [["x"]], "minimize": "x^2:1"}), identity);
    assert_eq!(forged(&operators), Rejection::Malformed("denominator"));
}

#[test]
fn operators_commute_only_across_parties_and_an_adjoint_is_reversed() {
    let with = |operators: Value, objective: &str| {
        let problem = json!({"operators": operators, "minimize": objective});
        not_negative(problem, json!({"squares": square("A*B:1")}))
    };
    accept(&with(json!([["A", "B"]]), "B*A^2*B:1"));
    accept(&with(json!([["A"], ["B"]]), "A^2*B^2:1"));
    accept(&with(json!([["B"], ["C", "A"]]), "A*B*A*B:1"));
    for (objective, first, amount) in [
        ("A^2*B^2:1", [0, 0, 1, 1], "-1"),
        ("A*B*A*B:1", [0, 1, 0, 1], "-1"),
        ("A*B^2*A:1", [0, 1, 1, 0], "-1"),
    ] {
        assert_eq!(
            forged(&with(json!([["A", "B"]]), objective)),
            coefficient(&first, amount)
        );
    }
    let one_party = chsh(&[("/problem/operators", json!([["A0", "A1", "B0", "B1"]]))]);
    assert_eq!(forged(&one_party), coefficient(&[0, 2], "1/2"));
}

#[test]
fn an_inequality_stands_between_its_square_and_the_adjoint() {
    let with = |objective: &str| {
        let problem = json!({"operators": [["A", "B"]], "minimize": objective, "constraints": [{"nonnegative": "A:1"}]});
        not_negative(
            problem,
            json!({"squares": [{"constraint": 1, "basis": ["B:1"], "lower": ["1"]}]}),
        )
    };
    accept(&with("B*A*B:1"));
    assert_eq!(forged(&with("A*B^2:1")), coefficient(&[0, 1, 1], "-1"));
}

#[test]
fn a_multiple_has_two_sides_and_may_be_of_the_adjoint() {
    let with = |objective: &str, multiple: Value| {
        let problem = json!({"operators": [["A", "B", "C"]], "minimize": objective, "constraints": [{"zero": "A*B:1"}]});
        not_negative(problem, json!({"multiples": [multiple]}))
    };
    let plain = json!({"constraint": 1, "left": "B*C:-2 1:3", "right": "A*C"});
    accept(&with("B*C*A*B*A*C:-2 A*B*A*C:3", plain));
    let adjoint = |is_so| json!({"constraint": 1, "left": "1:1", "adjoint": is_so});
    accept(&with("B*A:1", adjoint(true)));
    assert_eq!(
        forged(&with("B*A:1", adjoint(false))),
        coefficient(&[0, 1], "1")
    );
    assert_eq!(
        forged(&with("A*B:1", adjoint(true))),
        coefficient(&[0, 1], "-1")
    );
    let empty = with("", json!({"constraint": 1, "left": ""}));
    assert_eq!(unshown(&empty), Rejection::Malformed("multiple"));
}

#[test]
fn squares_go_with_inequalities_and_multiples_with_equations() {
    let with = |objective: &str, constraint: &str, identity: Value| {
        let problem = json!({"variables": ["x"], "minimize": objective, "constraints": [{constraint: "x:1"}]});
        forged(&not_negative(problem, identity))
    };
    let squares =
        |index| json!({"squares": [{"constraint": index, "basis": ["1:1"], "lower": ["1"]}]});
    let multiple = |index| json!({"multiples": [{"constraint": index, "left": "1:-1"}]});
    for rejection in [
        with("x:-1", "nonnegative", multiple(1)),
        with("x:-1", "zero", multiple(2)),
        with("x:1", "zero", squares(1)),
        with("x:1", "nonnegative", squares(2)),
    ] {
        assert_eq!(rejection, Rejection::Malformed("constraint"));
    }
}

#[test]
fn an_identity_for_minus_one_shows_that_there_is_no_solution() {
    let with = |changes: &[(&str, Value)]| {
        let times = |index| json!({"constraint": index, "basis": ["1:1"], "lower": ["1"]});
        let certificate = about_polynomials(json!({
            "claim": {"infeasible": "primal"},
            "problem": {
                "variables": ["x"],
                "maximize": "x:1",
                "constraints": [{"nonnegative": "x:1 1:-1"}, {"nonnegative": "x:-1"}],
            },
            "identity": {"squares": [times(1), times(2)]},
        }));
        changed(certificate, changes)
    };
    accept(&with(&[]));
    for (feasible, amount) in [("x:1", "1"), ("x:1 1:1", "2")] {
        let feasible = with(&[("/problem/constraints/0/nonnegative", json!(feasible))]);
        assert_eq!(forged(&feasible), coefficient(&[], amount));
    }
    let dual = with(&[("/claim/infeasible", json!("dual"))]);
    assert_eq!(forged(&dual), Rejection::Malformed("claim"));
    let nothing = with(&[("/identity", json!(null))]);
    assert_eq!(forged(&nothing), Rejection::NoProof("infeasible"));
}

#[test]
fn a_square_root_is_the_positive_one() {
    let with = |objective: &str, constants: Value, weight: &str| {
        about_polynomials(json!({
            "claim": {"at_least": "0"},
            "field": root_two(),
            "problem": {"variables": ["x"], "radicands": [4, 2], "minimize": objective},
            "constants": constants,
            "identity": {"squares": [{"basis": ["x:1"], "lower": [weight]}]},
        }))
    };
    let (plus, minus) = ("sqrt(2)*x^2:1", "sqrt(2)*x^2:-1");
    accept(&with(plus, json!(["2", "(0,1)"]), "(0,1)"));
    accept(&with("x*sqrt(2)^2*sqrt(4)*x:1", json!(["2", "(0,1)"]), "4"));
    let negative = with(minus, json!(["2", "(0,-1)"]), "(0,1)");
    assert_eq!(forged(&negative), sign(Place::Constant(1), "-1.4145"));
    let near = with(plus, json!(["2", "3/2"]), "3/2");
    assert_eq!(forged(&near), off(Place::Constant(1), "1/4"));
    for constants in [json!(["2"]), json!(["2", "(0,1)", "1"])] {
        assert_eq!(
            forged(&with("x^2:1", constants, "1")),
            Rejection::Malformed("constants")
        );
    }
}

#[test]
fn what_no_file_can_state_is_rejected_too() {
    let malformed = |part| Err(Rejection::Malformed(part));
    let parties = altered(&chsh(&[]), |problem, _| {
        problem.parties = Some(vec![0, 0, 1])
    });
    assert_eq!(parties, malformed("parties"));
    let in_problem = altered(&disc(&[]), |problem, _| {
        problem.constraints[0].1[0].0 = vec![2]
    });
    assert_eq!(in_problem, malformed("word"));
    let in_proof = altered(&chsh(&[]), |_, proof| {
        proof.identity.as_mut().unwrap().multiples[0].right = vec![0, 4];
    });
    assert_eq!(in_proof, malformed("word"));
    let short = altered(&chsh(&[]), |_, proof| {
        proof.identity.as_mut().unwrap().squares[0].1.basis.pop();
    });
    assert_eq!(short, malformed("basis"));
    for (degree, verdict) in [(256, Ok(())), (257, Err(Limit::Degree.into()))] {
        let long = altered(&disc(&[]), |problem, _| {
            problem.constraints[0].1.push((vec![0; degree], q("0")));
        });
        assert_eq!(long, verdict);
    }
    let mut silent = read(&disc(&[]));
    silent.claim = Claim::Bounds([None, None]);
    assert_eq!(verdicts(&silent), (Ok(()), true));
}
