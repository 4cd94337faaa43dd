//! Problems about polynomials, from their text to the theorem that `verify` prints.

use std::process::Output;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Mutex};

use assert_cmd::Command;
use sdpcert::{Problem, Progress, Request};
use serde_json::Value;
use tempfile::TempDir;

const INVOLUTIONS: &str = "s.t. A0^2 = A1^2 = B0^2 = B1^2 = 1";
const ROBINSON: &str = "vars x y z min x^2 (x^2 - z^2)^2 + y^2 (y^2 - z^2)^2 - (x^2 - z^2)(y^2 - z^2)(x^2 + y^2 - z^2)";

fn run(folder: &TempDir, command: &str) -> Output {
    let (program, arguments) = command.split_once(' ').unwrap();
    let mut command = match program {
        "verify" => Command::new(env!("CARGO_BIN_EXE_verify")),
        _ => Command::new(env!("CARGO_BIN_EXE_certify")),
    };
    command
        .current_dir(folder)
        .args(arguments.split(' '))
        .output()
        .unwrap()
}

fn solve(text: &str, flags: &str) -> (TempDir, Output) {
    let folder = TempDir::new().unwrap();
    std::fs::write(folder.path().join("p"), text).unwrap();
    let output = run(&folder, &format!("certify solve p -q -o c.json{flags}"));
    (folder, output)
}

/// What `verify` says of the certificate, tied to its text and cross-checked, once the claims follow.
fn proved(text: &str, flags: &str, claims: &[&str]) -> (TempDir, Value) {
    let (folder, output) = solve(text, flags);
    assert!(output.status.success(), "{text}: {output:?}");
    let claims = String::from_iter(claims.iter().map(|claim| format!(" --claim {claim}")));
    let output = run(
        &folder,
        &format!("verify c.json --problem p --cross-check --json{claims}"),
    );
    let lines = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success(), "{text}: {lines}");
    (
        folder,
        serde_json::from_str(lines.lines().next().unwrap()).unwrap(),
    )
}

#[test]
fn rational_optima_are_proved_exactly() {
    for (text, optimum) in [
        ("vars x y min (x^2 + y - 11)^2 + (x + y^2 - 7)^2", "0"),
        (
            "vars x y min x^4 + y^4 - 4x y s.t. x^2 + y^2 <= 1, x y = 1/4",
            "-7/8",
        ),
        (
            "vars x y z max x y z s.t. x, y, z >= 0; x + y + z = 1",
            "1/27",
        ),
        (
            "vars x y max 3x + 2y s.t. x + y <= 4; x + 3y <= 6; 0 <= x <= 3; y >= 0",
            "11",
        ),
        (
            "vars a b c d f min a b + b c + c d + d f + f a s.t. a^2 = b^2 = c^2 = d^2 = f^2 = 1",
            "-3",
        ),
        ("vars x y min x^4 y^2 + x^2 y^4 - 3 x^2 y^2 + 1", "0"),
        ("vars x min 5", "5"),
        (&format!("{ROBINSON} s.t. x^2 + y^2 + z^2 = 1"), "0"),
        (
            "operators X Z max 3X + 4Z s.t. X^2 = Z^2 = 1; {X, Z} = 0",
            "5",
        ),
        (
            "operators X Y min X Y + Y X s.t. X^2 = X; Y - Y^2 + 1/2 >= 0",
            "-3/4",
        ),
        (
            "operators P Q max P Q s.t. P^2 = P; Q^2 = Q; [P, Q] = 0",
            "1",
        ),
    ] {
        proved(text, " --sharp", &[&format!("optimum={optimum}")]);
    }
}

#[test]
fn irrational_optima_and_data_are_proved_exactly() {
    let chsh = format!("operators A0 A1 | B0 B1 max A0 (B0 + B1) + A1 (B0 - B1) {INVOLUTIONS}");
    for (text, optimum) in [
        ("vars x y max x + 2y s.t. x^2 + y^2 = 3", "sqrt(15)"),
        ("vars x min x^4 - 2 sqrt(2) x^2", "-2"),
        (
            "vars x y min x^2 + y^2 - sqrt(2) x - sqrt(3) y + sqrt(6)",
            "sqrt(6)-5/4",
        ),
        ("vars x min x^2 - sqrt(3/2) x + sqrt(2)", "sqrt(2)-3/8"),
        (&chsh, "2*sqrt(2)"),
        (&chsh.replace("max", "max A0 +"), "sqrt(10)"),
    ] {
        proved(text, " --sharp", &[&format!("optimum={optimum}")]);
    }
    let (_, theorem) = proved("vars x min x^4 - x", " --sharp", &[]);
    assert_eq!(
        theorem["optimum_root_of"],
        serde_json::json!(["27", "0", "0", "256"])
    );
}

#[test]
fn other_optima_are_enclosed() {
    let names = String::from_iter((0..30).map(|i| format!(" x{i}")));
    let chain = String::from_iter(
        (1..30).map(|i| format!(" + 100 (x{i} - x{}^2)^2 + (1 - x{i})^2", i - 1)),
    );
    for (text, low, high) in [
        (
            "vars x y min 4x^2 - 2.1x^4 + x^6/3 + x y - 4y^2 + 4y^4",
            "-1.031629",
            "-1.031628",
        ),
        (
            "vars x y z w min x z + y w + x + 0.3w s.t. x^2 + y^2 = 1; z^2 + w^2 = 2",
            "-2.549203",
            "-2.549202",
        ),
        (
            "vars x y min x^4 - sqrt(2) x^2 y + y^2 - y",
            "-0.500001",
            "-0.499999",
        ),
        ("vars x y min (x y - 1)^2 + x^2", "0", "1e-4"),
        (ROBINSON, "-1e-6", "0"),
        (&format!("vars{names} min 1{chain}"), "0.999999", "1"),
    ] {
        proved(text, "", &[&format!("{low}<=optimum<={high}")]);
    }
}

#[test]
fn a_question_without_an_objective_gets_a_point_or_an_identity() {
    for (text, claim) in [
        ("vars x y s.t. x^2 + y^2 = 3; x y >= 1", "feasible"),
        ("operators X Z s.t. X^2 = Z^2 = 1; {X, Z} = 0", "feasible"),
        ("vars x y s.t. x^2 + y^2 <= 1; x + y >= 3/2", "infeasible"),
        (
            "vars x y s.t. x^2 + y^2 <= 1; x + y >= sqrt(3)",
            "infeasible",
        ),
        ("vars x y min x s.t. x + y = 1; x + y = 2", "infeasible"),
        ("vars x max x s.t. x = 1; x >= 2", "infeasible"),
        (
            "operators X | Z s.t. X^2 = Z^2 = 1; {X, Z} = 0",
            "infeasible",
        ),
    ] {
        proved(text, "", &[claim]);
    }
}

#[test]
fn an_unbounded_objective_gets_no_bound() {
    let (folder, output) = solve("vars x y min x^3 + y^2", "");
    assert!(String::from_utf8_lossy(&output.stdout).contains("seems to be unbounded"));
    let output = run(&folder, "verify c.json --claim optimum>=-1e100");
    assert!(String::from_utf8_lossy(&output.stdout).contains("claim does not follow"));
}

#[test]
fn what_no_search_could_prove_is_refused() {
    for (text, flags, cause) in [
        (
            "operators P Q max P Q s.t. P^2 = P",
            "",
            "the objective is not self-adjoint",
        ),
        (
            "operators P Q max P s.t. P^2 = P; P Q >= 0",
            "",
            "constraint 2 is not self-adjoint",
        ),
        (
            "My problem\nvariables x\nmin x^2",
            "",
            "line 1, column 1: expected `variables` or `operators`",
        ),
        ("vars x min x^4", " --degree 2", "at least 4, not 2"),
        ("vars x min x^2", " --data meant", "are exact"),
        ("vars x min x^2", " --maximize", "leave out --maximize"),
        (
            "vars x min x^2 + sqrt(2) + sqrt(3) + sqrt(5) + sqrt(7) + sqrt(11) + sqrt(13)",
            "",
            "degree of an algebraic number",
        ),
        (
            "operators A B C min A^40 + B^40 + C^40",
            "",
            "past the limit of 8000000 terms",
        ),
        (
            "1\n1\n1\n1\n1 1 1 1 1\n",
            " --degree 2",
            "are for problems about polynomials",
        ),
    ] {
        let (_, output) = solve(text, flags);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(2) && message.contains(cause),
            "{text}: {message}"
        );
    }
}

#[test]
fn the_identity_that_is_shown_holds_as_it_is_printed() {
    for (text, names) in [
        (
            "vars x y max x y - x^4 - y^4 s.t. x >= 1; x + y = 1",
            "vars x y",
        ),
        ("vars x y min x^4 y^2 + x^2 y^4 - 3 x^2 y^2", "vars x y"),
        ("vars x y max x + y s.t. x^2 + y^2 <= 1", "vars x y"),
        (
            "operators X Y min X Y X s.t. 1 - X^2 >= 0; Y >= -1",
            "operators X Y",
        ),
    ] {
        let (folder, _) = proved(text, " --sharp", &[]);
        let shown = String::from_utf8(run(&folder, "certify show c.json --ldl").stdout).unwrap();
        let lines = shown
            .lines()
            .skip_while(|line| *line != "The identity is")
            .skip(1);
        let identity = String::from_iter(lines.take_while(|line| line.starts_with(' ')));
        let (left, right) = identity.split_once('=').unwrap();
        let (_, theorem) = proved(&format!("{names} min {left} - ({right})"), "", &[]);
        assert!(
            theorem["statement"].as_str().unwrap().starts_with("0 >= 0"),
            "{identity}"
        );
    }
}

#[test]
fn latex_keeps_fractions_and_names_apart() {
    let chsh = format!("operators A0 A1 | B0 B1 max A0 (B0 + B1) + A1 (B0 - B1) {INVOLUTIONS}");
    for (text, parts) in [
        (
            &*chsh,
            [
                r"A_{0},\allowbreak A_{1} \mid B_{0}",
                r"\frac{\sqrt{2}}{8} (",
            ],
        ),
        (
            "vars θ₁ a_b_c' min θ₁^2 + a_b_c'^2",
            [r"{\theta}_{1}^{2}", r"a_{b\_c}'^{2}"],
        ),
    ] {
        let (folder, _) = proved(text, "", &[]);
        let latex = String::from_utf8(run(&folder, "certify show c.json --latex").stdout).unwrap();
        assert!(parts.iter().all(|part| latex.contains(part)), "{latex}");
    }
}

fn shown(folder: &TempDir, flags: &str) -> String {
    let output = run(folder, &format!("certify show c.json{flags}"));
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn latex_says_what_the_text_says() {
    for (text, part) in [
        ("vars x min 3x s.t. 2x >= 0", r"\frac{3}{2} \cdot 2 x"),
        ("vars x min 6x s.t. 2x >= 0", r"= 3 \cdot 2 x"),
        ("vars x min sqrt(2)/3*x^2", r"= \frac{\sqrt{2}}{3} x^{2}"),
        ("vars x1' min x1'^2", r"$x_{1}'^{2} \ge 0$"),
        (
            "vars x1 x_1 y1 min (x1 - x_1)^2 + y1^2",
            r"2 \mbox{\texttt{x1}} \mbox{\texttt{x\_1}} + \mbox{\texttt{x\_1}}^{2} + y_{1}^{2}",
        ),
    ] {
        let latex = shown(&proved(text, " --sharp", &[]).0, " --latex");
        assert!(latex.contains(part), "{latex}");
    }
    let json = shown(&proved("vars x min x^4 - x", " --sharp", &[]).0, " --json");
    assert!(
        json.contains(r"\\mbox{Let ${\\alpha}$ be the root"),
        "{json}"
    );
}

#[test]
fn a_long_irrational_matrix_is_shown_whole_under_a_name_of_its_own() {
    let text = "vars a b Z_1 min a^6 + b^6 + Z_1^6 + sqrt(2) a b Z_1 + a b + b Z_1^3 + a - Z_1";
    let (folder, _) = proved(text, "", &[]);
    let (short, long) = (shown(&folder, ""), shown(&folder, " --ldl"));
    assert!(short.contains("f1†*Z1'*f1"), "{short}");
    assert!(short.len() < long.len() && !long.contains('†'));
}

#[test]
fn only_what_was_checked_is_shown_and_its_numbers_are_reduced() {
    let folder = TempDir::new().unwrap();
    let show = |parts: &str, flags| {
        let text = format!(r#"{{"format": "sdpcert/1", {parts}}}"#);
        std::fs::write(folder.path().join("c.json"), text).unwrap();
        shown(&folder, flags)
    };
    let infeasible = r#""claim": {"infeasible": "primal"}, "point": {"values": ["7"]},
        "problem": {"kind": "polynomial", "variables": ["x"], "constraints": [{"nonnegative": "1:-1"}]},
        "identity": {"squares": [{"constraint": 1, "basis": ["1:1"], "lower": ["1"]}]}"#;
    for flags in ["", " --latex", " --json"] {
        assert!(!show(infeasible, flags).contains("point"));
    }
    let three =
        r#""field": {"polynomial": "(-3,1)", "between": ["2", "4"]}, "claim": {"at_most": "4"}"#;
    let json = |rest| serde_json::from_str::<Value>(&show(&format!("{three}, {rest}"), " --json"));
    let polynomial = r#""point": {"values": ["(1,1)"]},
        "problem": {"kind": "polynomial", "variables": ["x"], "minimize": "x:1"}"#;
    assert_eq!(json(polynomial).unwrap()["point"]["x"], "4");
    let sdp = r#""primal": {"x": ["(1,1)"], "slack": [{"diagonal": ["(1,1)"]}]},
        "problem": {"kind": "sdp", "blocks": [-1], "cost": ["1"], "entries": ["1 1 1 1 1"]}"#;
    let sdp = json(sdp).unwrap();
    assert_eq!([&sdp["x"][0], &sdp["slack"][0]["vector"][0]], ["4", "4"]);
}

#[test]
fn a_run_that_is_stopped_early_is_dropped_for_the_bound_before_it() {
    let text = "vars a b c min a b + b c + c a s.t. a^2 = b^2 = c^2 = 1";
    let problem = Problem::from_text(text).unwrap();
    let (has_bound, stop) = (AtomicBool::new(false), Arc::new(AtomicBool::new(false)));
    let afterwards = Mutex::new(Vec::new());
    let listener = |progress: &Progress| {
        let line = progress.to_string();
        if stop.load(SeqCst) && progress.is_trace() {
            afterwards.lock().unwrap().push(line.clone());
        }
        has_bound.fetch_or(line.starts_with("relax to degree 2"), SeqCst);
        stop.fetch_or(
            has_bound.load(SeqCst) && line.contains("iteration 1"),
            SeqCst,
        );
    };
    let mut request = Request::solve(&problem);
    request.stop = Some(stop.clone());
    request.progress = Some(&listener);
    let outcome = request.run().unwrap();
    assert!(
        outcome.to_string().contains("degree 2; more time"),
        "{outcome}"
    );
    let afterwards = afterwards.lock().unwrap();
    let steps = Vec::from_iter(afterwards.iter().filter_map(|line| line.split(' ').next()));
    assert_eq!(steps, ["solve", "relax"], "{afterwards:?}");
}
