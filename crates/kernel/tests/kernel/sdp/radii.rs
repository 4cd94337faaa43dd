//! Proofs about a family of problems: how little may be spared, and that nothing less passes.

use report::theorem::Precision;
use sdpcert_kernel::exact::{Context, Rational};
use sdpcert_kernel::sdp::proof::{PrimalPoint, Proof};
use sdpcert_kernel::sdp::rejection::Matrix;
use sdpcert_kernel::sdp::{Certificate, Conclusion, Rejection, Side};
use serde_json::{Value, json};

use super::check::{check, enclosure, q, read, sample};
use super::check::{claiming, confirms};
use super::cones::with;

/// Minimise x, with entries and radii that differ by case.
fn family(blocks: Value, entries: &[&str], radii: &[&str], x: &str) -> Value {
    json!({
        "format": "sdpcert/1",
        "problem": {
            "kind": "sdp", "blocks": blocks, "cost": ["1"], "entries": entries,
            "radii": {"offset": "0", "cost": ["0"], "entries": radii, "equations": []},
        },
        "claim": {"at_most": "100"},
        "primal": {"x": [x]},
    })
}

/// Minimise c·x with a·x ≥ b, where each of the three is within 1/10 of 1.
fn one_row(x: &str, step: &str) -> Value {
    let radii = ["0 1 1 1 0.1", "1 1 1 1 0.1"];
    let mut json = family(json!([-1]), &["0 1 1 1 1", "1 1 1 1 1"], &radii, x);
    json["problem"]["radii"]["cost"] = json!(["0.1"]);
    json["dual"] = json!([{"diagonal": ["1"]}]);
    json["steps"] = json!({"primal": [], "dual": [format!("1,1,1:{step}")]});
    json
}

fn short(side: Side, shortfall: &str) -> Result<Conclusion, Rejection> {
    Err(Rejection::ShortStep {
        side,
        equation: 1,
        shortfall: q(shortfall),
    })
}

fn negative(matrix: Matrix, value: &str) -> Result<Conclusion, Rejection> {
    Err(Rejection::Negative {
        matrix,
        block: 1,
        row: 1,
        value: q(value),
    })
}

#[test]
fn the_bounds_include_the_drift() {
    assert_eq!(
        check(&one_row("11/9", "2/9")),
        enclosure(Some("59/90"), Some("121/90"))
    );
    let mut shifted = one_row("11/9", "2/9");
    shifted["problem"]["objective"] = json!({"side": "primal", "sense": "max", "offset": "5"});
    shifted["problem"]["radii"]["offset"] = json!("1");
    assert_eq!(check(&shifted), enclosure(Some("239/90"), Some("481/90")));
}

#[test]
fn the_claim_of_the_centre_is_rejected() {
    let forged = with(one_row("11/9", "2/9"), "/claim", json!({"at_least": "1"}));
    assert_eq!(
        check(&forged),
        Err(Rejection::Claim {
            bound: "at_least",
            shortfall: q("31/90")
        })
    );
}

#[test]
fn a_point_without_its_margin_is_rejected() {
    assert_eq!(
        check(&one_row("1.22", "2/9")),
        negative(Matrix::SlackLessMargin, "-0.002")
    );
    assert_eq!(
        check(&one_row("2", "1.5")),
        negative(Matrix::DualLessMargin, "-0.5")
    );
}

#[test]
fn a_step_that_is_short_reversed_split_or_missing_is_rejected() {
    assert_eq!(check(&one_row("2", "0.22")), short(Side::Dual, "0.002"));
    assert_eq!(check(&one_row("2", "-1")), short(Side::Dual, "3.3"));
    assert_eq!(check(&one_row("2", "1 1,1,1:-1")), short(Side::Dual, "0.4"));
    assert_eq!(
        check(&with(one_row("2", "1"), "/steps/dual", json!([]))),
        short(Side::Dual, "0.2")
    );
    let twice = with(
        one_row("2", "1"),
        "/steps/dual",
        json!(["1,1,1:1", "1,1,1:1"]),
    );
    assert_eq!(
        check(&twice),
        Err(Rejection::Size {
            what: "steps",
            expected: 1,
            found: 2
        })
    );
}

#[test]
fn a_step_cannot_hide_in_a_factored_block() {
    let factored = with(
        one_row("2", "1/2"),
        "/dual/0",
        json!({"basis": ["1:1/100"], "lower": ["10000"]}),
    );
    assert_eq!(
        check(&factored),
        Err(Rejection::StepInFactored { block: 1 })
    );
}

#[test]
fn each_cone_has_its_margin() {
    let case = |blocks: Value, entries: &[&str], radii: &[&str], least: &str| {
        assert_eq!(
            check(&family(blocks.clone(), entries, radii, least)),
            enclosure(None, Some(least))
        );
        let below = (q(least) - q("1e-9")).to_string();
        match check(&family(blocks, entries, radii, &below)) {
            Err(Rejection::NotPsd { matrix, .. } | Rejection::OutsideCone { matrix, .. }) => {
                assert_eq!(matrix, Matrix::SlackLessMargin)
            }
            other => panic!("{other:?}"),
        }
    };
    case(
        json!([2]),
        &["0 1 1 2 1", "1 1 1 1 1", "1 1 2 2 1"],
        &["0 1 1 2 0.5"],
        "3/2",
    );
    case(
        json!([{"quadratic": 3}]),
        &["0 1 2 2 3", "0 1 3 3 4", "1 1 1 1 1"],
        &["0 1 2 2 1", "0 1 3 3 1"],
        "7",
    );
    case(
        json!([{"rotated": 3}]),
        &["0 1 2 2 -3", "0 1 3 3 4", "1 1 1 1 1"],
        &["0 1 3 3 1"],
        "5",
    );
}

#[test]
fn an_entry_of_y_off_the_diagonal_counts_twice() {
    let mut json = family(
        json!([2]),
        &["0 1 1 2 1", "1 1 1 1 1", "1 1 2 2 1"],
        &["0 1 1 2 0.25"],
        "2",
    );
    json["dual"] = json!([{"lower": ["1/2", "1/2 1/2"]}]);
    assert_eq!(check(&json), enclosure(Some("3/4"), Some("2")));
}

#[test]
fn only_a_true_pair_of_rows_is_an_equation() {
    let entries = ["0 1 1 1 1", "0 1 2 2 -1", "1 1 1 1 1", "1 1 2 2 -1"];
    let unpaired = family(json!([-2]), &entries, &["0 1 1 1 0.1", "0 1 2 2 0.1"], "1");
    assert_eq!(check(&unpaired), negative(Matrix::SlackLessMargin, "-0.1"));
    let mut paired = with(
        unpaired,
        "/problem/radii/equations",
        json!([[[1, 1], [1, 2]]]),
    );
    assert_eq!(check(&paired), short(Side::Primal, "0.1"));
    paired["steps"] = json!({"primal": ["1:0.1"], "dual": []});
    assert_eq!(check(&paired), enclosure(None, Some("1.1")));
    for (pointer, value) in [
        ("/problem/entries/1", json!("0 1 2 2 -2")),
        ("/problem/radii/entries/1", json!("0 1 2 2 100")),
        ("/problem/radii/equations/0/1", json!([1, 1])),
        ("/problem/radii/equations/0/1", json!([9, 9])),
    ] {
        assert_eq!(
            check(&with(paired.clone(), pointer, value)),
            Err(Rejection::NotAnEquation { equation: 1 })
        );
    }
}

#[test]
fn the_theorem_says_how_the_data_were_read() {
    let said = |json: &Value| {
        let certificate = read(&json.to_string()).unwrap();
        let theorem = in_words(certificate);
        let mut details = theorem.details.iter();
        details.find_map(|line| Some(line.strip_prefix("data as meant: ")?.to_owned()))
    };
    assert_eq!(said(&sample(&[])), None);
    assert_eq!(
        said(&one_row("11/9", "2/9")).unwrap(),
        "this holds however 3 numbers move within their radii (the largest is 0.1)"
    );

    let entries = ["0 1 1 1 1", "0 1 2 2 -1", "1 1 1 1 1", "1 1 2 2 -1"];
    let mut paired = family(json!([-2]), &entries, &["0 1 1 1 0.1", "0 1 2 2 0.1"], "1");
    paired["problem"]["radii"]["equations"] = json!([[[1, 1], [1, 2]]]);
    paired["steps"] = json!({"primal": ["1:0.1"], "dual": []});
    let words = said(&paired).unwrap();
    assert!(words.ends_with(", with 1 pair of rows kept opposite"));
}

#[test]
fn a_guess_stands_in_the_statement_itself() {
    let words = |recovered: Value| {
        let json = sample(&[("/problem/recovered", recovered)]);
        let certificate = read(&json.to_string()).unwrap();
        let words = in_words(certificate);
        let statement = words.json_fields().get("statement").cloned().unwrap();
        (words.headline(), statement.as_str().unwrap().to_owned())
    };
    let (headline, in_json) =
        words(json!({"fractions": 1, "zeros": 2, "mirrored": 1, "moved": "4e-17"}));
    assert_eq!(
        headline,
        "optimum = 351/20, if 1 number stands for a simpler one and 2 tiny numbers stand for 0 \
         and 1 entry equals its mirror image (moved by at most 4e-17)"
    );
    assert_eq!(in_json, headline);
    // Version 0.2 wrote no `moved`, and its field `statement` stays.
    let (headline, in_json) = words(json!({"fractions": 2, "zeros": 0}));
    assert_eq!(
        headline,
        "optimum = 351/20, if 2 numbers stand for simpler ones"
    );
    assert_eq!(in_json, "optimum = 351/20");
}

#[test]
fn infeasibility_must_hold_throughout() {
    let ray = |radius: &str| {
        let entries = ["0 1 1 1 1", "0 1 2 2 -0.95", "1 1 1 1 1", "1 1 2 2 -1"];
        let mut json = family(json!([-2]), &entries, &[&format!("0 1 1 1 {radius}")], "0");
        json.as_object_mut().unwrap().remove("primal");
        json["claim"] = json!({"infeasible": "primal"});
        json["dual"] = json!([{"diagonal": ["1", "1"]}]);
        check(&json)
    };
    assert_eq!(ray("0.049"), Ok(Conclusion::Infeasible(Side::Primal)));
    assert_eq!(ray("0.05"), Err(Rejection::DualRay { objective: q("0") }));
}

#[test]
fn a_negative_radius_is_unreadable() {
    for (pointer, value) in [
        ("offset", "-1"),
        ("cost/0", "-1"),
        ("entries/0", "0 1 1 1 -1"),
    ] {
        let json = with(
            one_row("2", "1"),
            &format!("/problem/radii/{pointer}"),
            json!(value),
        );
        let message = read(&json.to_string()).unwrap_err().to_string();
        assert!(message.contains("no negative radius"), "{message}");
    }
}

#[test]
fn the_cross_check_finds_the_drift_and_the_margins_itself() {
    let agrees = |json: Value, at_least: &str, at_most: &str| {
        let conclusion = enclosure(Some(at_least), Some(at_most)).unwrap();
        confirms(&claiming(&json, [None, None]), &conclusion)
    };
    assert!(agrees(one_row("2", "2/9"), "59/90", "2.2"));
    assert!(!agrees(one_row("2", "2/9"), "1", "2"));
    assert!(!agrees(one_row("1", "2/9"), "59/90", "1.1"));
    assert!(!agrees(one_row("2", "0.1"), "0.79", "2.2"));
    assert!(!agrees(one_row("2", "2"), "-1.3", "2.2"));
}

/// Minimising c·x with aⱼx ≥ bⱼ and all aⱼ > 0 gives c·max bⱼ/aⱼ, which is monotone in each number.
#[test]
fn what_passes_holds_at_every_corner_of_the_box() {
    let (centre, radius) = (["1", "3", "5", "2", "3"].map(q), q("1/20"));
    let optima = (0..32).map(|corner: u32| {
        let moved = |i: usize| {
            &centre[i]
                + if corner >> i & 1 == 1 {
                    radius.clone()
                } else {
                    -&radius
                }
        };
        moved(0) * (moved(1) / moved(3)).max(moved(2) / moved(4))
    });
    let optima: Vec<Rational> = optima.collect();
    let entries = ["0 1 1 1 3", "0 1 2 2 5", "1 1 1 1 2", "1 1 2 2 3"];
    let radii = [
        "0 1 1 1 1/20",
        "0 1 2 2 1/20",
        "1 1 1 1 1/20",
        "1 1 2 2 1/20",
    ];
    let mut passed = 0;
    for case in 0..3000 {
        let [x, y, first, second] = [case % 6, case / 6 % 5, case / 30 % 10, case / 300];
        let mut json = family(
            json!([-2]),
            &entries,
            &radii,
            &format!("{}/100", 167 + 2 * x),
        );
        json["problem"]["radii"]["cost"] = json!(["1/20"]);
        json["dual"] = json!([{"diagonal": [format!("{y}/20"), format!("{}/30", 10 - y)]}]);
        json["steps"] = json!({"primal": [], "dual": [format!("1,1,1:{}/100 1,2,2:{}/100", first - 3, second - 3)]});
        if let Ok(Conclusion::Enclosure { at_least, at_most }) =
            read(&json.to_string()).unwrap().check(&Context::default())
        {
            assert!(
                at_least.as_ref() <= optima.iter().min() && at_most.as_ref() >= optima.iter().max(),
                "{json}"
            );
            passed += 1;
        }
    }
    assert!((100..1500).contains(&passed), "{passed}");
}

#[test]
fn a_step_off_the_diagonal_counts_twice() {
    let with_step = |step: &str| {
        let entries = ["0 1 1 1 -1", "0 1 2 2 -1", "1 1 1 2 1"];
        let mut json = family(json!([2]), &entries, &[], "0");
        json["problem"]["radii"]["cost"] = json!(["0.1"]);
        json["dual"] = json!([{"lower": ["1", "1/2 1"]}]);
        json["steps"] = json!({"primal": [], "dual": [format!("1,1,2:{step}")]});
        check(&json)
    };
    assert_eq!(with_step("0.05"), enclosure(Some("-2"), Some("0")));
    assert_eq!(with_step("0.04"), short(Side::Dual, "0.02"));
}

#[test]
fn a_new_certificate_claims_what_its_points_prove() {
    let Certificate {
        model,
        proof,
        steps,
        ..
    } = read(&one_row("11/9", "2/9").to_string()).unwrap();
    let made = formats::certificate::sdp::claiming((*model).clone(), proof, steps).unwrap();
    assert_eq!(
        [made.at_least, made.at_most],
        [Some(q("59/90")), Some(q("121/90"))]
    );
}

#[test]
fn a_short_x_is_rejected_before_its_drift_is_sought() {
    let mut certificate = read(&one_row("2", "1/2").to_string()).unwrap();
    certificate.proof = Proof::DualInfeasible(PrimalPoint::default());
    assert_eq!(
        certificate.check(&Context::default()),
        Err(Rejection::Size {
            what: "values in x",
            expected: 1,
            found: 0
        })
    );
}

fn in_words(certificate: sdpcert_kernel::sdp::Certificate) -> report::theorem::Wording {
    let certificate = sdpcert_kernel::Certificate::Sdp(certificate).into();
    let checked = report::Checked::new(certificate, &Default::default());
    checked.unwrap().wording(Precision::Exact)
}
