use formats::certificate::ToJson;
use formats::input::json::{Fault, ReadError, Source};
use formats::number::parse_number;
use formats::problem::recognise::read_problem;
use formats::tie::Difference;
use report::theorem::sdp::describe_infeasible;
use sdpcert_kernel::exact::{Context, PsdError, Rational};
use sdpcert_kernel::sdp::rejection::Matrix;
use sdpcert_kernel::sdp::*;
use serde_json::{Value, json};

/// The optimum is 17.55, at x = (3, 1/2) and Y = diag(0, 1/10) ⊕ vvᵀ with v = (1, 2, −1).
pub(crate) const SAMPLE: &str = include_str!("../../../../../tests/fixtures/sample.dat-s");

pub(crate) fn q(text: &str) -> Rational {
    parse_number(text).unwrap()
}

pub(super) fn sample(changes: &[(&str, Value)]) -> Value {
    let certificate = json!({
        "format": "sdpcert/1",
        "problem": {
            "kind": "sdp",
            "blocks": [-2, 3],
            "cost": ["6", "-0.9"],
            "entries": SAMPLE.lines().skip(4).collect::<Vec<_>>(),
        },
        "claim": {"at_least": "17.55", "at_most": "351/20"},
        "dual": [{"diagonal": ["0", "0.1"]}, {"lower": ["1", "2 4", "-1 -2 1"]}],
        "primal": {"x": ["3", "1/2"]},
    });
    changed(certificate, changes)
}

/// With fields replaced (or, by null, removed) at JSON pointers.
pub(crate) fn changed(mut certificate: Value, changes: &[(&str, Value)]) -> Value {
    for (pointer, value) in changes {
        let (parent, name) = pointer.rsplit_once('/').unwrap();
        match certificate.pointer_mut(parent).unwrap() {
            Value::Object(fields) if value.is_null() => drop(fields.remove(name).unwrap()),
            Value::Object(fields) => drop(fields.insert(name.into(), value.clone())),
            list => list[name.parse::<usize>().unwrap()] = value.clone(),
        }
    }
    certificate
}

pub(super) fn read(text: &str) -> Result<Certificate, ReadError> {
    formats::certificate::sdp::read(&Source::new(text, &Context::default())?)
}

/// Also holds every certificate of these tests against its own written form.
pub(super) fn check(json: &Value) -> Result<Conclusion, Rejection> {
    let certificate = read(&json.to_string()).unwrap();
    let written = certificate.to_json();
    assert_eq!(read(&written).unwrap(), certificate);
    let conclusion = certificate.check(&Context::default())?;
    assert!(confirms(&certificate, &conclusion));
    Ok(conclusion)
}

pub(super) fn confirms(certificate: &Certificate, conclusion: &Conclusion) -> bool {
    crosscheck::sdp::confirms(certificate, conclusion, &Context::default()).unwrap()
}

/// The certificate with another claim.
pub(super) fn claiming(json: &Value, [low, high]: [Option<&str>; 2]) -> Certificate {
    Certificate {
        at_least: low.map(q),
        at_most: high.map(q),
        ..read(&json.to_string()).unwrap()
    }
}

/// What `verify` prints for it: the theorem, or why there is none.
pub(super) fn printed(json: &Value) -> Result<String, String> {
    let certificate = sdpcert_kernel::Certificate::Sdp(read(&json.to_string()).unwrap());
    let checked = report::Checked::new(certificate.into(), &Context::default());
    let checked = checked.map_err(|cause| cause.to_string())?;
    Ok(checked.wording(Default::default()).to_string())
}

pub(super) fn enclosure(
    at_least: Option<&str>,
    at_most: Option<&str>,
) -> Result<Conclusion, Rejection> {
    Ok(Conclusion::Enclosure {
        at_least: at_least.map(q),
        at_most: at_most.map(q),
    })
}

fn kernel(block: usize, vectors: &[&str]) -> (&'static str, Value) {
    (
        "/primal/kernels",
        json!([{"block": block, "vectors": vectors}]),
    )
}

#[test]
fn every_form_of_the_points_proves_the_optimum() {
    let forms = [
        vec![],
        vec![("/claim", json!({"at_least": "17"}))],
        vec![("/dual/0", json!({"lower": ["0", "0 0.1"]}))],
        vec![(
            "/dual/1",
            json!({"basis": ["1:1 2:2 3:-1"], "lower": ["1"]}),
        )],
        vec![(
            "/dual/1",
            json!({"basis": ["3:-1 1:1", "2:3 2:1"], "lower": ["1", "1/2 1/4"]}),
        )],
        vec![
            ("/dual/0", json!({"basis": ["2:1"], "lower": ["0.1"]})),
            (
                "/dual/1",
                json!({"basis": ["1:1 2:2 3:-1"], "lower": ["1"]}),
            ),
        ],
        vec![kernel(2, &["2:2 1:1 3:-1"])],
    ];
    for changes in forms {
        assert_eq!(
            check(&sample(&changes)),
            enclosure(Some("17.55"), Some("17.55")),
            "{changes:?}"
        );
    }
}

#[test]
fn the_documented_examples_prove_their_claims() {
    let page = include_str!("../../../../../docs/spec/format-sdp.md");
    let examples = page
        .split("```")
        .filter_map(|part| part.strip_prefix("json"));
    let verdicts = examples.map(|example| check(&serde_json::from_str(example).unwrap()));
    assert_eq!(
        verdicts.collect::<Vec<_>>(),
        ["2", "7"].map(|optimum| enclosure(Some(optimum), Some(optimum)))
    );
}

#[test]
fn one_point_proves_one_bound() {
    let lower = sample(&[("/primal", Value::Null), ("/claim/at_most", Value::Null)]);
    assert_eq!(check(&lower), enclosure(Some("17.55"), None));
    let upper = sample(&[
        ("/dual", Value::Null),
        ("/claim", json!({"at_most": "24"})),
        ("/primal/x/0", json!("4")),
    ]);
    assert_eq!(check(&upper), enclosure(None, Some("23.55")));
}

#[test]
fn a_diagonal_may_stand_for_a_full_block() {
    let y = json!([{"diagonal": ["0", "0.9"]}, {"diagonal": ["1", "2", "3"]}]);
    let changes = [
        ("/problem/cost/1", json!("0.9")),
        ("/dual", y),
        ("/claim", json!({"at_least": "0"})),
    ];
    assert_eq!(
        check(&sample(&changes)),
        enclosure(Some("0.45"), Some("18.45"))
    );
}

#[test]
fn near_misses_are_rejected() {
    use Rejection::*;
    let tiny = || q("1e-40");
    let above = |text| json!((q(text) + tiny()).to_string());
    let below = |text| json!((q(text) - tiny()).to_string());
    let factored =
        |basis: &[&str], lower: &[&str]| ("/dual/1", json!({"basis": basis, "lower": lower}));
    let cases = [
        (
            ("/claim/at_least", above("17.55")),
            Claim {
                bound: "at_least",
                shortfall: tiny(),
            },
        ),
        (
            ("/claim/at_most", below("17.55")),
            Claim {
                bound: "at_most",
                shortfall: tiny(),
            },
        ),
        (("/dual", Value::Null), NoPoint { bound: "at_least" }),
        (("/primal", Value::Null), NoPoint { bound: "at_most" }),
        (
            ("/dual/0/diagonal/1", below("0.1")),
            Equality {
                constraint: 2,
                excess: -tiny(),
            },
        ),
        (
            ("/problem/cost/0", below("6")),
            Equality {
                constraint: 1,
                excess: tiny(),
            },
        ),
        (
            ("/primal/x/1", below("0.5")),
            Negative {
                matrix: Matrix::Slack,
                block: 1,
                row: 2,
                value: -tiny(),
            },
        ),
        (
            ("/primal/x", json!(["3"])),
            Size {
                what: "values in x",
                expected: 2,
                found: 1,
            },
        ),
        (
            ("/primal/x", json!(["3", "1/2", "0"])),
            Size {
                what: "values in x",
                expected: 2,
                found: 3,
            },
        ),
        (
            ("/dual", json!([{"diagonal": ["0", "0.1"]}])),
            Size {
                what: "blocks in Y",
                expected: 2,
                found: 1,
            },
        ),
        (
            ("/dual/0/diagonal", json!(["0", "0.1", "0"])),
            BlockOrder { block: 1, order: 2 },
        ),
        (
            ("/dual/1/lower", json!(["1", "2 4"])),
            BlockOrder { block: 2, order: 3 },
        ),
        (
            factored(&["1:1 2:2 4:-1"], &["1"]),
            BlockOrder { block: 2, order: 3 },
        ),
        (
            factored(&["1:1 2:2 3:-1", "1:1"], &["1"]),
            BlockOrder { block: 2, order: 3 },
        ),
        (
            factored(&[], &[]),
            Equality {
                constraint: 1,
                excess: q("-6"),
            },
        ),
        (kernel(1, &["2:1"]), KernelBlock { block: 1 }),
        (kernel(3, &[]), KernelBlock { block: 3 }),
        (
            kernel(2, &["1:1 2:2"]),
            NotInKernel {
                block: 2,
                vector: 1,
            },
        ),
        (
            kernel(2, &[""]),
            KernelPivot {
                block: 2,
                vector: 1,
            },
        ),
        (
            kernel(2, &["1:0"]),
            KernelPivot {
                block: 2,
                vector: 1,
            },
        ),
        (
            kernel(2, &["1:1 1:-1"]),
            KernelPivot {
                block: 2,
                vector: 1,
            },
        ),
        (
            kernel(2, &["1:1 4:0"]),
            KernelPivot {
                block: 2,
                vector: 1,
            },
        ),
        (
            kernel(2, &["1:1 2:2 3:-1", "2:2 1:1 3:-1"]),
            KernelPivot {
                block: 2,
                vector: 2,
            },
        ),
    ];
    for (change, rejection) in cases {
        assert_eq!(
            check(&sample(std::slice::from_ref(&change))),
            Err(rejection),
            "{change:?}"
        );
    }
    assert_eq!(
        check(&sample(&[("/dual", Value::Null), ("/primal", Value::Null)])),
        Err(Empty)
    );
}

#[test]
fn matrices_just_outside_the_cone_are_rejected() {
    let tiny = q("1e-40");
    let cases = [
        (
            vec![("/dual/1/lower/1", json!(format!("{} 4", q("2") + &tiny)))],
            Matrix::Dual,
        ),
        (
            vec![(
                "/dual/1",
                json!({"basis": ["1:1 2:2 3:-1", ""], "lower": ["1", "0 -1"]}),
            )],
            Matrix::Dual,
        ),
        (
            vec![("/primal/x/0", json!((q("3") - &tiny).to_string()))],
            Matrix::Slack,
        ),
        // The slack is −uuᵀ/2 with u = (1, 0, 1), whose true kernel must not hide that.
        (
            vec![
                ("/problem/entries/2", json!("0 2 1 1 3.5")),
                ("/problem/entries/3", json!("0 2 1 3 0.75")),
                ("/problem/entries/4", json!("0 2 2 2 3")),
                ("/problem/entries/5", json!("0 2 2 3 0")),
                ("/problem/entries/6", json!("0 2 3 3 3.5")),
                kernel(2, &["2:1", "1:1 3:-1"]),
            ],
            Matrix::Slack,
        ),
    ];
    for (changes, which) in cases {
        let rejection = check(&sample(&changes)).unwrap_err();
        assert!(
            matches!(rejection, Rejection::NotPsd { matrix, block: 2, cause: PsdError::Indefinite { .. } } if matrix == which),
            "{changes:?}: {rejection:?}"
        );
        assert!(!rejection.is_past_limit());
    }
}

/// One variable x with the given cost, and the two inequalities a·x ≥ b.
fn ray(
    cost: &str,
    [(a1, b1), (a2, b2)]: [(i8, i8); 2],
    side: &str,
    ray: Value,
) -> Result<Conclusion, Rejection> {
    let entries = [
        format!("1 1 1 1 {a1}"),
        format!("0 1 1 1 {b1}"),
        format!("1 1 2 2 {a2}"),
        format!("0 1 2 2 {b2}"),
    ];
    let problem = json!({"kind": "sdp", "blocks": [-2], "cost": [cost], "entries": entries});
    let (field, ray) = if side == "primal" {
        ("dual", json!([{"diagonal": ray}]))
    } else {
        ("primal", json!({"x": ray}))
    };
    check(
        &json!({"format": "sdpcert/1", "problem": problem, "claim": {"infeasible": side}, field: ray}),
    )
}

#[test]
fn only_a_true_ray_proves_infeasibility() {
    use Rejection::*;
    let ones = || json!(["1", "1"]);
    assert_eq!(
        ray("5", [(1, 1), (-1, 0)], "primal", ones()),
        Ok(Conclusion::Infeasible(Side::Primal))
    );
    assert_eq!(
        ray("5", [(1, 1), (-1, -1)], "primal", ones()),
        Err(DualRay { objective: q("0") })
    );
    assert_eq!(
        ray("2", [(1, 1), (1, 0)], "primal", ones()),
        Err(Equality {
            constraint: 1,
            excess: q("2")
        })
    );
    let negative = Negative {
        matrix: Matrix::Dual,
        block: 1,
        row: 2,
        value: q("-1"),
    };
    assert_eq!(
        ray("0", [(1, 1), (1, 0)], "primal", json!(["1", "-1"])),
        Err(negative)
    );

    let one = || json!(["1"]);
    assert_eq!(
        ray("-1", [(1, 7), (0, -1)], "dual", one()),
        Ok(Conclusion::Infeasible(Side::Dual))
    );
    assert_eq!(
        ray("0", [(1, 0), (0, 0)], "dual", one()),
        Err(PrimalRay { objective: q("0") })
    );
    let negative = Negative {
        matrix: Matrix::Slack,
        block: 1,
        row: 2,
        value: q("-1"),
    };
    assert_eq!(ray("-1", [(1, 0), (-1, -5)], "dual", one()), Err(negative));
}

#[test]
fn bounds_are_in_the_users_sign() {
    let cases = [
        ("primal", "min", "117.55", "123.55"),
        ("dual", "max", "117.55", "123.55"),
        ("primal", "max", "76.45", "82.45"),
        ("dual", "min", "76.45", "82.45"),
    ];
    for (side, sense, at_least, at_most) in cases {
        let json = sample(&[
            (
                "/problem/objective",
                json!({"side": side, "sense": sense, "offset": "100"}),
            ),
            ("/primal/x/0", json!("4")),
            ("/claim", json!({"at_least": at_least, "at_most": at_most})),
        ]);
        assert_eq!(check(&json), enclosure(Some(at_least), Some(at_most)));
        let certificate = read(&json.to_string()).unwrap();
        let (model, proof) = (certificate.model.clone(), certificate.proof.clone());
        let own_side = if side == "primal" {
            Side::Primal
        } else {
            Side::Dual
        };
        let other_side = if own_side == Side::Primal {
            Side::Dual
        } else {
            Side::Primal
        };
        assert_eq!(
            describe_infeasible(&model, own_side),
            "the problem is infeasible"
        );
        assert!(describe_infeasible(&model, other_side).contains("unbounded or infeasible"));
        assert_eq!(
            formats::certificate::sdp::claiming((*model).clone(), proof, Default::default()),
            Ok(certificate)
        );
    }
}

#[test]
fn a_certificate_is_read_strictly() {
    let fault = |change: (&str, Value)| read(&sample(&[change]).to_string()).unwrap_err().fault;
    for pointer in [
        "/note",
        "/problem/note",
        "/claim/note",
        "/dual/1/exponents",
        "/primal/note",
    ] {
        assert!(
            matches!(fault((pointer, json!([]))), Fault::Field(_)),
            "{pointer}"
        );
    }
    let twice = sample(&[]).to_string().replace(r#""x":"#, r#""x":[],"x":"#);
    assert!(matches!(read(&twice).unwrap_err().fault, Fault::Field(_)));
    assert!(matches!(fault(("/primal/x/0", json!(3))), Fault::Field(_)));
    let objective = json!({"side": {"dual": null}, "sense": "min", "offset": "0"});
    assert!(matches!(
        fault(("/problem/objective", objective)),
        Fault::Field(_)
    ));
    let unexpected = [
        ("/claim", json!({})),
        ("/claim/infeasible", json!("primal")),
        ("/claim", json!({"infeasible": "dual"})),
        ("/dual/0/lower", json!(["1"])),
        ("/dual/1", json!({"basis": ["0:1"], "lower": ["1"]})),
        ("/dual/1", json!({"basis": ["+1:1"], "lower": ["1"]})),
        ("/problem/entries/0", json!("0 1 1 1.0 1")),
        ("/problem/entries/0", json!("0 1 1 1")),
        ("/problem/entries/0", json!("2 2 3 1 0.5")),
        kernel(0, &[]),
        (
            "/primal/kernels",
            json!([{"block": 2, "vectors": []}, {"block": 2, "vectors": []}]),
        ),
    ];
    for change in unexpected {
        assert!(
            matches!(fault(change.clone()), Fault::Expected(_)),
            "{change:?}"
        );
    }
    let outside = formats::sdpa::fault::Fault::OutOfRange {
        what: "matrix",
        written: 3,
        first: 0,
        count: 3,
    };
    assert_eq!(
        fault(("/problem/entries/0", json!("3 1 1 1 1"))),
        outside.into()
    );
    assert_eq!(
        fault(("/problem/blocks/0", json!(0))),
        formats::sdpa::fault::Fault::EmptyBlock.into()
    );
}

#[test]
fn any_difference_from_the_users_file_is_named() {
    let model = read(&sample(&[]).to_string()).unwrap().model;
    let difference = |from, to| {
        formats::tie::difference(&model, &read_problem(&SAMPLE.replace(from, to)).unwrap())
    };
    assert_eq!(difference("1 3 0.5", "3 1 5e-1\n2 2 1 1 0"), None);
    assert_eq!(
        difference("2\n2\n-2 3\n6", "3\n2\n-2 3\n0 6"),
        Some(Difference::ConstraintCount(2, 3))
    );
    assert_eq!(difference("-2 3", "2 3"), Some(Difference::Block(1)));
    assert_eq!(
        difference("2\n-2 3", "3\n-2 3 1"),
        Some(Difference::Block(3))
    );
    let cases = [
        (
            "-0.9",
            "-0.8",
            "cost 2 is -9/10 in the certificate and -4/5 in the file",
        ),
        (
            "-0.75",
            "1",
            "matrix 0, block 2, position (1,3) is -3/4 in the certificate and 1 in the file",
        ),
        (
            "1 2 2 2 1\n",
            "",
            "matrix 1, block 2, position (2,2) is 1 in the certificate and 0 in the file",
        ),
        (
            "1 3 0.5",
            "1 3 0.5\n2 2 3 3 7",
            "matrix 2, block 2, position (3,3) is 0 in the certificate and 7 in the file",
        ),
    ];
    for (from, to, message) in cases {
        assert_eq!(difference(from, to).unwrap().to_string(), message);
    }
    let objective = json!({"side": "primal", "sense": "max", "offset": "0"});
    let negated = read(&sample(&[("/problem/objective", objective)]).to_string())
        .unwrap()
        .model;
    assert_eq!(
        formats::tie::difference(&negated, &model),
        Some(Difference::Objective)
    );
    let [plus, minus] =
        ["1 ", "-1"].map(|size| read_problem(&format!("1\n1\n{size}\n1\n1 1 1 1 1")).unwrap());
    assert_eq!(formats::tie::difference(&plus, &minus), None);
}
