//! `certify show` and `--digits`.

use serde_json::{Value, json};

use super::{CERTIFY, Desk, VERIFY};

/// Minimise x with [[x, 2/3], [2/3, x]] PSD, by the feasible point 5/6.
const CERTIFICATE: &str = r#"{"format": "sdpcert/1", "claim": {"at_most": "1"}, "primal": {"x": ["5/6"]},
    "problem": {"kind": "sdp", "blocks": [2], "cost": ["1"], "entries": ["0 1 1 2 -2/3", "1 1 1 1 1", "1 1 2 2 1"]}}"#;

#[test]
fn the_points_and_squares_are_exact_in_each_form() {
    let desk = Desk::with(&[("c.json", CERTIFICATE)]);
    let show =
        |flags: &[&str]| desk.run(0, CERTIFY, &[&["show", "c.json", "--ldl"], flags].concat());
    let shown: Value = serde_json::from_str(&show(&["--json"])).unwrap();
    let block = json!({"matrix": [["5/6", "2/3"], ["2/3", "5/6"]], "L": [["1", "0"], ["4/5", "1"]], "d": ["5/6", "3/10"]});
    assert_eq!(
        (&shown["x"], &shown["slack"]),
        (&json!(["5/6"]), &json!([block]))
    );
    assert!(show(&[]).contains("x1 = 5/6"));
    assert!(show(&["--latex"]).contains(r"\frac{5}{6} & \frac{3}{10}"));
}

#[test]
fn numbers_of_a_field_are_shown_in_each_form() {
    // The least t⁴ − t, and the least x with x² ≥ 2.
    let quartic =
        "4\n1\n3\n-1 0 0 1\n0 1 1 1 -1\n1 1 1 2 1\n2 1 1 3 1\n2 1 2 2 1\n3 1 2 3 1\n4 1 3 3 1";
    let root = "1\n1\n2\n1\n0 1 1 2 -2\n1 1 1 1 2\n1 1 2 2 1";
    let desk = Desk::with(&[("quartic", quartic), ("root", root)]);
    let show = |problem, flag| {
        desk.run(0, CERTIFY, &["solve", problem, "--sharp", "-o", "c.json"]);
        desk.run(0, CERTIFY, &["show", "c.json", flag])
    };
    let shown: Value = serde_json::from_str(&show("root", "--json")).unwrap();
    assert_eq!(shown["field"]["root_of"], json!(["-2", "0", "1"]));
    assert_eq!(shown["slack"][0]["matrix"][0], json!([["0", "2"], "2"]));
    for (problem, flag, part) in [
        ("root", "--latex", r"satisfies $p^{*} = \sqrt{2}$."),
        ("root", "--latex", r"2 \sqrt{2} & 2"),
        ("root", "--ldl", "x1 = sqrt(2)"),
        (
            "quartic",
            "--latex",
            r"Let ${\alpha}$ be the root of $t^{3} - 2$ between",
        ),
        (
            "quartic",
            "--ldl",
            "    -2/3*α, -α^2, 1\n  and d is\n    3/8*α, 1/6*α^2, 0",
        ),
    ] {
        let printed = show(problem, flag);
        assert!(printed.contains(part), "{printed}");
    }
}

#[test]
fn what_is_no_proof_is_not_shown() {
    let desk = Desk::with(&[("c.json", &CERTIFICATE.replace("5/6", "1/2"))]);
    let printed = desk.run(1, CERTIFY, &["show", "c.json"]);
    assert!(
        printed.contains("not PSD") && !printed.contains("x1"),
        "{printed}"
    );
}

#[test]
fn digits_are_rounded_outward() {
    let desk = Desk::with(&[("c.json", CERTIFICATE)]);
    for (digits, bound) in [("2", "0.84\n"), ("20", "0.83333333333333333334\n")] {
        let printed = desk.run(0, VERIFY, &["c.json", "--digits", digits]);
        assert!(
            printed.contains(&format!("optimum <= {bound}")),
            "{printed}"
        );
    }
}

#[test]
fn lean_states_the_problem_and_the_claim() {
    let desk = Desk::with(&[("c.json", CERTIFICATE)]);
    let printed = desk.run(0, CERTIFY, &["show", "c.json", "--lean"]);
    for part in [
        "⟨0, 1, 1, 2, -2/3⟩",
        "theorem at_most : Sdp.AtMost problem (1) :=",
    ] {
        assert!(printed.contains(part), "{printed}");
    }
    assert!(
        !printed.contains("at_least :") && !printed.contains("warning"),
        "{printed}"
    );
}

#[test]
fn lean_names_what_it_does_not_cover_and_warns_of_hours() {
    let desk = Desk::with(&[]);
    let show = |status, file: &str| {
        let path = format!("{}/{file}", env!("CARGO_MANIFEST_DIR"));
        desk.run(status, CERTIFY, &["show", &path, "--lean"])
    };
    assert!(show(2, "examples/radii.cert.json").contains("does not cover radii"));
    let printed = show(0, "certificates/splits/cert_20_6.json.gz");
    assert!(printed.contains("warning: Lean's kernel may need"));
    assert!(printed.contains("theorem at_most : AtMost 2 20 6 2278 :="));
}

#[test]
fn lean_does_not_warn_of_a_long_code_with_a_cheap_product() {
    let text = format!(
        r#"{{"format": "sdpcert/1", "problem": {{"kind": "constant-weight-code", "n": 63, "d": 12, "w": 8}},
        "claim": {{"at_most": 693}}, "dual": [],
        "products": [{{"factors": [{{"count": [["{}", 8, 8]], "at_most": 693}}], "lower": ["1"]}}]}}"#,
        "0".repeat(63)
    );
    let printed = Desk::with(&[("c.json", &text)]).run(0, CERTIFY, &["show", "c.json", "--lean"]);
    assert!(printed.contains("AtMostOfWeight 63 12 8 693") && !printed.contains("warning"));
}
