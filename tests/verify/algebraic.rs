//! Theorems about polynomials and with algebraic numbers: their words, ties, claims and audits.

use serde_json::{Value, json};

use crate::Desk;

const DISC: &str = "variables x y\nmaximize x + y\nsubject to x^2 + y^2 <= 1\n";
/// The problem of `sdp.json`, whose optimum is √2.
const ROOT: &str = "1\n1\n2\n1\n0 1 1 2 -1\n1 1 1 1 1\n1 1 2 2 0.5\n";

fn fixture(name: &str) -> Value {
    let path = format!(
        "{}/tests/fixtures/algebraic/{name}.json",
        env!("CARGO_MANIFEST_DIR")
    );
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

/// A desk with these fixtures, each under its own name.
fn desk(names: &[&str]) -> Desk {
    let desk = Desk::new();
    for name in names {
        desk.write(&format!("{name}.json"), fixture(name));
    }
    desk
}

/// The verdict on a claim, with only this certificate.
fn verdict(certificate: &Value, claim: &str) -> String {
    let desk = Desk::new();
    desk.write("c.json", certificate);
    let run = desk.verify(&["c.json", "--json", "--claim", claim]);
    run.field("status").pop().unwrap_or(run.err)
}

#[test]
fn a_headline_states_the_problem_with_its_hypotheses() {
    for (name, headline) in [
        (
            "disc",
            "x + y <= sqrt(2) for all real x and y with x^2 + y^2 <= 1\n  optimum = sqrt(2), by an identity with 3 squares and an exact feasible point\n",
        ),
        ("infeasible", "there are no real x with x >= 1 and x <= 0\n"),
        (
            "denominator",
            "sqrt(2)*x^2 >= 0 for all real x\n  optimum >= 0, by an identity with 3 squares; no feasible point is given, so no upper bound is proved\n",
        ),
        (
            "operators",
            "B*A*C + C^2 >= 0 for all bounded self-adjoint operators A B | C (commuting across |) with A*B = 0\n",
        ),
        (
            "cubic",
            "optimum <= the root of t^3 - 2 between 1.259921049 and 1.25992105, for the infimum of x over all real x with x^3 = 2\n",
        ),
        (
            "sdp",
            "optimum = sqrt(2)\n  exact feasible points on both sides, with no gap\n",
        ),
        ("irrational", "optimum = (12 + 57*sqrt(2))/4\n"),
    ] {
        let run = desk(&[name]).verify(&[&format!("{name}.json"), "--cross-check"]);
        run.expect(0, &format!("proved: {headline}"));
    }
}

#[test]
fn json_has_fractions_outside_the_exact_ends() {
    let objects = desk(&["disc", "cubic", "infeasible"])
        .verify(&["disc.json", "cubic.json", "infeasible.json", "--json"])
        .objects();
    let [disc, cubic, infeasible] = &objects[..] else {
        panic!("{objects:?}");
    };
    assert_eq!(disc["optimum_root_of"], json!(["-2", "0", "1"]));
    assert_eq!(disc["exact_at_least"], disc["exact_at_most"]);
    let [low, high] = [&disc["at_least"], &disc["at_most"]].map(|end| end.as_str().unwrap());
    let between = disc["exact_at_most"]["between"].as_array().unwrap();
    let [first, last] = [0, 1].map(|end| between[end].as_str().unwrap());
    for claim in [
        format!("{low} < optimum < {high}"),
        format!("{first} < optimum < {last}"),
        format!("optimum < {low} + 0.000000000000000000001*sqrt(1)"),
        format!("optimum > {high} - 0.000000000000000000001*sqrt(1)"),
    ] {
        let run = desk(&["disc"]).verify(&["disc.json", "--claim", &claim]);
        assert_eq!(run.status, 0, "{claim}: {}{}", run.out, run.err);
    }
    assert_eq!(
        cubic["exact_at_most"]["root_of"],
        json!(["-2", "0", "0", "1"])
    );
    assert!(cubic.get("optimum_root_of").is_none() && cubic.get("at_least").is_none());
    assert_eq!(infeasible["infeasible"], "primal");
}

#[test]
fn a_rejection_is_in_the_problems_words() {
    let desk = Desk::new();
    for (name, place, value, reason) in [
        (
            "disc",
            "/problem/maximize",
            json!("x:1 y:1 x*y:1"),
            "the identity's coefficient of x*y is off by about 1",
        ),
        (
            "disc",
            "/field/between",
            json!(["-2", "2"]),
            "may hold several roots",
        ),
        (
            "disc",
            "/field/between",
            json!(["2", "3"]),
            "does not change sign",
        ),
        (
            "disc",
            "/point/values/0",
            json!("1"),
            "constraint 1, less a margin",
        ),
        (
            "operators",
            "/point/weights/1",
            json!("1"),
            "at the point, A is not self-adjoint",
        ),
        (
            "operators",
            "/point/matrices/2/0",
            json!("1 0"),
            "the equation A*C = C*A is off",
        ),
        (
            "sdp",
            "/claim/at_most",
            json!("1.4"),
            "the claim at_most is not shown to hold",
        ),
    ] {
        let mut certificate = fixture(name);
        *certificate.pointer_mut(place).unwrap() = value;
        desk.write("forged.json", certificate);
        desk.verify(&["forged.json"]).expect(1, reason);
    }
}

#[test]
fn a_tie_needs_the_same_polynomials() {
    let desk = desk(&["disc", "operators", "sdp", "irrational"]);
    let tie = |name: &str, text: &str| {
        desk.write("problem", text);
        desk.verify(&[&format!("{name}.json"), "--problem", "problem"])
    };
    let tied = "the problem is exactly the one in the file given";
    tie("disc", DISC).expect(0, tied);
    tie("disc", "vars x, y\r\nMax: (y + x)\r\ns.t. 1 - y*y ≥ x²").expect(0, tied);
    tie("sdp", ROOT).expect(0, tied);
    let operators = "operators A B | C\nminimize C*B*A + C^2\nsubject to A*B = 0";
    tie("operators", operators).expect(0, tied);
    for (name, text, difference) in [
        ("disc", DISC.replace("max", "min"), "the objective differs"),
        (
            "disc",
            DISC.replace("x + y", "x + 1.0000000000000000001y"),
            "the objective differs",
        ),
        (
            "disc",
            DISC.replace("<=", "="),
            "constraint 1 is `x^2 + y^2 <= 1`",
        ),
        ("disc", DISC.replace("<=", ">="), "`x^2 + y^2 >= 1`"),
        ("disc", format!("{DISC}x >= 0"), "constraint 2 is absent"),
        ("disc", DISC.replace("subject", "#"), "constraint 1 is"),
        ("disc", DISC.replace("x y", "y x"), "the names differ"),
        (
            "disc",
            DISC.replace("variables", "operators"),
            "which letters commute",
        ),
        (
            "disc",
            DISC.replace("1", "sqrt(2)"),
            "the square roots differ",
        ),
        (
            "disc",
            ROOT.into(),
            "it is about polynomials, and the file holds an SDP",
        ),
        (
            "operators",
            operators.replace(" |", ""),
            "which letters commute",
        ),
        (
            "operators",
            operators.replace("B*A", "A*B"),
            "the objective differs",
        ),
        (
            "sdp",
            DISC.into(),
            "it is about an SDP, and the file is about polynomials",
        ),
        ("sdp", ROOT.replace("0.5", "0.4"), "another problem"),
    ] {
        tie(name, &text).expect(1, difference);
    }
    let mut shifted = fixture("sdp");
    let constant = &fixture("irrational")["problem"]["irrational"][0]["constant"];
    shifted["problem"]["irrational"] =
        json!([{"constant": constant, "offset": "1", "cost": ["0"], "entries": []}]);
    shifted["constants"] = json!(["(0,2)"]);
    shifted["claim"] = json!({"at_least": "(0,3)"});
    desk.write("shifted.json", shifted);
    desk.verify(&["shifted.json"])
        .expect(0, "optimum >= 3*sqrt(2)");
    tie("shifted", ROOT).expect(1, "the irrational parts of its numbers differ");
}

#[test]
fn a_claim_is_compared_exactly() {
    for name in ["disc", "sdp"] {
        for (claim, status) in [
            ("optimum = sqrt(2)", "proved"),
            ("√8/2 = optimum", "proved"),
            ("$optimum \\le 1/(\\sqrt{2} - 1) - 1$", "proved"),
            ("optimum < sqrt(2) + sqrt(3)/10^40", "proved"),
            ("optimum > 1.4142135623730950488", "proved"),
            ("optimum < sqrt(2)", "refuted"),
            ("optimum = -sqrt(2)", "refuted"),
            ("optimum = 1.4142135623730950488", "refuted"),
            ("optimum >= sqrt(2) + 1/10^99", "refuted"),
            ("feasible", "proved"),
            ("infeasible", "refuted"),
        ] {
            assert_eq!(verdict(&fixture(name), claim), status, "{name}: {claim}");
        }
    }
    for (claim, cause) in [
        ("optimum <= \\sqrt[3]{2}", "two readings"),
        ("optimum <= 1/2sqrt(2)", "two readings"),
        ("optimum <= sqrt(-2)", "not negative"),
    ] {
        let error = verdict(&fixture("disc"), claim);
        assert!(error.contains(cause), "{claim}: {error}");
    }
}

#[test]
fn a_bound_by_an_identity_shows_no_solution_and_no_optimum() {
    for (name, claim, status) in [
        ("denominator", "optimum >= 0", "proved"),
        ("denominator", "optimum = 0", "unproved"),
        ("denominator", "feasible", "unproved"),
        ("cubic", "feasible", "proved"),
        ("cubic", "optimum >= 1", "unproved"),
        ("cubic", "optimum < sqrt(1.59)", "proved"),
        ("cubic", "dual feasible", "unproved"),
        ("infeasible", "infeasible", "proved"),
        ("infeasible", "feasible", "refuted"),
        ("infeasible", "optimum = 0", "refuted"),
    ] {
        assert_eq!(verdict(&fixture(name), claim), status, "{name}: {claim}");
    }
    let mut maximised = fixture("disc");
    maximised["claim"] = json!({"at_most": "(0,1)"});
    assert_eq!(verdict(&maximised, "feasible"), "unproved");
}

#[test]
fn only_bounds_on_one_problem_are_put_together() {
    let desk = desk(&["sdp"]);
    for end in ["at_least", "at_most"] {
        let mut half = fixture("disc");
        half["claim"] = json!({end: "(0,1)"});
        if end == "at_least" {
            half["problem"]["maximize"] = json!("y:1 x:1");
        }
        desk.write(&format!("{end}.json"), half);
    }
    let with = |other| desk.verify(&["at_least.json", other, "--claim", "optimum = sqrt(2)"]);
    assert_eq!(with("at_most.json").status, 0);
    with("sdp.json").expect(1, "the certificates are about different problems");
}

#[test]
fn an_audit_ties_each_row_to_its_file() {
    let desk = desk(&["disc", "sdp"]);
    desk.write("round.poly", DISC);
    desk.write("disc.poly", DISC.replace("max", "min"));
    desk.write("root.dat-s", ROOT);
    desk.write(
        "table.csv",
        "problem,optimum\nround,1.414\nround,1.416\ndisc,1.414\nroot,1.41421356\n",
    );
    let run = desk.verify(&["disc.json", "sdp.json", "--audit", "table.csv", "--json"]);
    assert_eq!(
        run.field("verdict"),
        ["confirmed", "refuted", "unproved", "confirmed"],
        "{}",
        run.err
    );
}
