//! SDPs whose points or data lie in a field.

use super::*;

/// The least x for which [[x, 1], [1, x/2]] is PSD is √2.
pub(super) fn sample(changes: &[(&str, Value)]) -> Value {
    let certificate = json!({
        "format": "sdpcert/1",
        "claim": {"at_least": "(0,1)", "at_most": "(0,1)"},
        "field": root_two(),
        "problem": {
            "kind": "sdp",
            "blocks": [2],
            "cost": ["1"],
            "entries": ["0 1 1 2 -1", "1 1 1 1 1", "1 1 2 2 1/2"],
        },
        "dual": [{"basis": ["1:1 2:(0,-1)"], "lower": ["1/2"]}],
        "primal": {"x": ["(0,1)"], "slack": [{"basis": ["1:1 2:(0,1/2)"], "lower": ["(0,1)"]}]},
    });
    changed(certificate, changes)
}

/// That Y is in the cone of a second block, about which nothing else is asked.
fn in_cone(shape: Value, block: Value) -> Value {
    sample(&[
        ("/problem/blocks", json!([2, shape])),
        ("/dual", json!([sample(&[])["dual"][0], block])),
        ("/primal", json!(null)),
        ("/claim/at_most", json!(null)),
    ])
}

#[test]
fn both_points_prove_the_optimum() {
    accept(&sample(&[]));
    accept(&sample(&[(
        "/claim",
        json!({"at_least": "1.414", "at_most": "1.415"}),
    )]));
    for (end, claim) in [("at_least", "(1e-40,1)"), ("at_most", "(-1e-40,1)")] {
        let better = sample(&[("/claim", json!({end: claim}))]);
        assert_eq!(forged(&better), sign(Place::Claim(end), "-1e-40"));
    }
    for (part, end) in [("/dual", "at_least"), ("/primal", "at_most")] {
        assert_eq!(
            forged(&sample(&[(part, json!(null))])),
            Rejection::NoProof(end)
        );
    }
    let conjugate = sample(&[("/field/between", json!(["-1.5", "-1.4"]))]);
    assert_eq!(where_indefinite(forged(&conjugate)), Place::Slack(0));
}

#[test]
fn the_equations_must_hold_exactly() {
    let dual = sample(&[("/dual/0/lower", json!(["0.5001"]))]);
    assert_eq!(forged(&dual), off(Place::Constraint(0), "0.0002"));
    let primal = sample(&[("/primal/x", json!(["(-1/8,1)"]))]);
    assert_eq!(forged(&primal), off(Place::Slack(0), "1/8"));
    let diagonal = sample(&[("/primal/slack/0", json!({"diagonal": ["(0,1)", "(0,1/2)"]}))]);
    assert_eq!(forged(&diagonal), off(Place::Slack(0), "-1"));
    // The slack matrix has an entry where no Fᵢ has one.
    let extra = sample(&[
        ("/problem/blocks", json!([2, -1])),
        ("/dual", json!(null)),
        ("/claim/at_least", json!(null)),
        (
            "/primal/slack",
            json!([sample(&[])["primal"]["slack"][0], {"diagonal": ["1"]}]),
        ),
    ]);
    assert_eq!(forged(&extra), off(Place::Slack(1), "1"));
    accept(&sample(&[(
        "/dual/0/basis",
        json!(["2:(0,-3) 1:1 2:(0,2)"]),
    )]));
}

#[test]
fn each_cone_holds_its_boundary_and_nothing_outside() {
    let (quadratic, rotated) = (json!({"quadratic": 3}), json!({"rotated": 3}));
    for (shape, vector, excess) in [
        (json!(-3), ["0", "(0,1)", "(2,-1)"], None),
        (json!(-3), ["0", "1", "(1,-1)"], Some("-0.4145")),
        (json!(3), ["0", "1", "(0,1)"], None),
        (json!(3), ["0", "1", "-1"], Some("-1")),
        (quadratic.clone(), ["(0,1)", "-1", "1"], None),
        (quadratic.clone(), ["(0,1)", "1.1", "1"], Some("-0.21")),
        (quadratic, ["-2", "1", "1"], Some("-2")),
        (rotated.clone(), ["(0,1)", "(0,4)", "-4"], None),
        (rotated.clone(), ["(0,1)", "(0,4)", "4.1"], Some("-0.81")),
        (rotated.clone(), ["-1", "-2", "1"], Some("-1")),
        (rotated, ["0", "-2", "0"], Some("-2")),
    ] {
        let certificate = in_cone(shape, json!({"diagonal": vector}));
        match excess {
            None => accept(&certificate),
            Some(amount) => assert_eq!(forged(&certificate), sign(Place::Dual(1), amount)),
        }
    }
    let indefinite = json!({"basis": ["1:1", "2:1"], "lower": ["1", "(0,1) 1"]});
    assert_eq!(
        where_indefinite(forged(&in_cone(json!(2), indefinite))),
        Place::Dual(1)
    );
}

#[test]
fn a_block_must_fit_its_shape() {
    let gram = |row| json!({"basis": [format!("1:1 {row}:1")], "lower": ["1"]});
    accept(&in_cone(json!(3), gram(3)));
    for certificate in [
        in_cone(json!(3), gram(4)),
        in_cone(json!(-3), gram(2)),
        in_cone(json!({"quadratic": 3}), gram(2)),
        in_cone(json!(-3), json!({"diagonal": ["1", "1"]})),
        in_cone(json!(1), json!({"diagonal": ["1", "1"]})),
        sample(&[("/dual", json!([]))]),
        sample(&[("/problem/blocks", json!([2, 1]))]),
    ] {
        assert_eq!(forged(&certificate), Rejection::Malformed("blocks"));
    }
    for x in [json!([]), json!(["(0,1)", "0"])] {
        assert_eq!(
            forged(&sample(&[("/primal/x", x)])),
            Rejection::Malformed("x")
        );
    }
}

#[test]
fn the_claim_is_in_the_users_sign_and_with_the_offset() {
    for (side, sense, optimum, negates) in [
        ("primal", "min", "(3,1)", false),
        ("dual", "max", "(3,1)", false),
        ("primal", "max", "(3,-1)", true),
        ("dual", "min", "(3,-1)", true),
    ] {
        let with = |claim: Value, changes: &[_]| {
            let view = json!({"side": side, "sense": sense, "offset": "3"});
            changed(
                sample(&[("/problem/objective", view), ("/claim", claim)]),
                changes,
            )
        };
        accept(&with(json!({"at_least": optimum, "at_most": optimum}), &[]));
        let above = with(json!({"at_least": optimum.replace('3', "4")}), &[]);
        assert_eq!(forged(&above), sign(Place::Claim("at_least"), "-1"));
        let (by_y, by_x) = if negates {
            ("at_most", "at_least")
        } else {
            ("at_least", "at_most")
        };
        let only_y = [("/primal", json!(null))];
        accept(&with(json!({by_y: optimum}), &only_y));
        assert_eq!(
            forged(&with(json!({by_x: optimum}), &only_y)),
            Rejection::NoProof(by_x)
        );
    }
}

#[test]
fn a_ray_leaves_out_the_cost_or_the_constant_and_must_gain() {
    // With `constant` c, the rows are x ≥ c and −x ≥ 0.
    let primal = |constant: &str, y: [&str; 2]| {
        sample(&[
            ("/claim", json!({"infeasible": "primal"})),
            ("/problem/blocks", json!([-2])),
            (
                "/problem/entries",
                json!([format!("0 1 1 1 {constant}"), "1 1 1 1 1", "1 1 2 2 -1"]),
            ),
            ("/dual", json!([{"diagonal": y}])),
            ("/primal", json!(null)),
        ])
    };
    let gain = |amount| sign(Place::Claim("infeasible"), amount);
    accept(&primal("1", ["(0,1)", "(0,1)"]));
    assert_eq!(forged(&primal("-1", ["2", "2"])), gain("-2"));
    assert_eq!(forged(&primal("1", ["0", "0"])), gain("0"));
    assert_eq!(
        forged(&primal("1", ["2", "1"])),
        off(Place::Constraint(0), "1")
    );
    let dual = |cost: &str| {
        sample(&[
            ("/claim", json!({"infeasible": "dual"})),
            ("/problem/cost", json!([cost])),
            (
                "/primal",
                json!({"x": ["2"], "slack": [{"diagonal": ["2", "1"]}]}),
            ),
            ("/dual", json!(null)),
        ])
    };
    accept(&dual("-1"));
    assert_eq!(forged(&dual("1")), gain("-2"));
    assert_eq!(forged(&dual("0")), gain("0"));
    for (ray, side) in [(primal("1", ["1", "1"]), "dual"), (dual("-1"), "primal")] {
        let other = changed(ray, &[("/claim/infeasible", json!(side))]);
        assert_eq!(forged(&other), Rejection::NoProof("infeasible"));
    }
}

/// With s = √8, the least (1 + s)·x + 5s for which s·x ≥ 1 + 2s. That is 3 + 57s/8, at x = 2 + s/8.
fn irrational(changes: &[(&str, Value)]) -> Value {
    let part = json!({
        "constant": {"polynomial": "(-8,0,1)", "between": ["2", "3"]},
        "offset": "5",
        "cost": ["1"],
        "entries": ["0 1 1 1 2", "1 1 1 1 1"],
    });
    let certificate = sample(&[
        (
            "/claim",
            json!({"at_least": "(3,57/4)", "at_most": "(3,57/4)"}),
        ),
        ("/problem/blocks", json!([1])),
        ("/problem/entries", json!(["0 1 1 1 1"])),
        ("/problem/irrational", json!([part])),
        ("/constants", json!(["(0,2)"])),
        ("/dual", json!([{"diagonal": ["(1,1/4)"]}])),
        (
            "/primal",
            json!({"x": ["(2,1/4)"], "slack": [{"basis": [], "lower": []}]}),
        ),
    ]);
    changed(certificate, changes)
}

#[test]
fn irrational_parts_add_to_the_cost_the_matrices_and_the_offset() {
    accept(&irrational(&[]));
    // The offset is the user's, so it keeps its sign.
    accept(&irrational(&[
        (
            "/problem/objective",
            json!({"side": "primal", "sense": "max", "offset": "0"}),
        ),
        (
            "/claim",
            json!({"at_least": "(-3,23/4)", "at_most": "(-3,23/4)"}),
        ),
    ]));
    let constant = |number| forged(&irrational(&[("/constants/0", json!(number))]));
    assert_eq!(constant("2.8"), off(Place::Constant(0), "-0.16"));
    assert_eq!(constant("(0,-2)"), sign(Place::Constant(0), "-4.829"));
    let between = |ends| irrational(&[("/problem/irrational/0/constant/between", json!(ends))]);
    assert_eq!(
        forged(&between(["-3", "-2"])),
        sign(Place::Constant(0), "-4.829")
    );
    assert_eq!(forged(&between(["-3", "3"])), Rejection::NotIsolated);
    for constants in [json!([]), json!(["(0,2)", "1"])] {
        let certificate = irrational(&[("/constants", constants)]);
        assert_eq!(forged(&certificate), Rejection::Malformed("constants"));
    }
}

#[test]
fn a_constant_may_be_an_end_of_its_interval() {
    let constant = json!({"polynomial": "(-3,1)", "between": ["3", "3"]});
    let part = json!({"constant": constant, "offset": "1", "cost": ["0"], "entries": []});
    accept(&sample(&[
        ("/problem/irrational", json!([part])),
        ("/constants", json!(["3"])),
        ("/claim", json!({"at_least": "(3,1)", "at_most": "(3,1)"})),
    ]));
}

#[test]
fn only_a_field_proves_anything_of_irrational_data_and_it_takes_no_radii() {
    let rational = irrational(&[
        ("/field", json!(null)),
        ("/constants", json!(null)),
        ("/claim", json!({"at_least": "0"})),
        ("/problem/cost", json!(["0"])),
        ("/dual/0/diagonal", json!(["0"])),
        ("/primal", json!(null)),
    ]);
    let context = Context::default();
    let certificate = formats::certificate::read(&rational.to_string(), &context).unwrap();
    assert!(matches!(
        Theorem::check(&certificate, &context),
        Err(sdpcert_kernel::Rejection::Sdp(
            sdpcert_kernel::sdp::Rejection::Malformed { part: "constants" }
        ))
    ));
    let radii = json!({"offset": "1", "cost": ["0"], "entries": [], "equations": []});
    assert_eq!(
        forged(&sample(&[("/problem/radii", radii)])),
        Rejection::Malformed("problem")
    );
}

#[test]
fn a_problem_that_no_file_can_state_is_rejected() {
    use sdpcert_kernel::algebraic::Proof;
    use sdpcert_kernel::sdp::Model;
    let alterations: [fn(&mut Model); 4] = [
        |model| model.problem.constant[0].column = 1,
        |model| model.irrational[0].numbers.constant[0].column = 1,
        |model| {
            model.irrational[0]
                .numbers
                .blocks
                .push(model.problem.blocks[0])
        },
        |model| {
            model.irrational[0].numbers.cost.clear();
            model.irrational[0].numbers.constraints.clear();
        },
    ];
    for alter in alterations {
        let mut certificate = read(&irrational(&[]));
        if let Proof::Sdp(model, _) = &mut certificate.proof {
            alter(std::sync::Arc::make_mut(model));
        }
        assert_eq!(
            certificate.check(&Context::default()),
            Err(Rejection::Malformed("problem"))
        );
    }
}
