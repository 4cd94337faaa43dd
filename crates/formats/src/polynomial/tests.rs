use kernel::algebraic::polynomial::Problem;
use kernel::exact::Context;
use kernel::sdp::model::Sense;
use proptest::prelude::*;

use super::{is_problem, read, write};

fn problem(text: &str) -> Problem {
    assert!(is_problem(text), "{text}");
    read(text, &Context::for_text(text)).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn objective(text: &str) -> String {
    let problem = problem(&format!("variables x y z\nminimize {text}"));
    write::polynomial(&problem, &problem.objective.clone().unwrap().1)
}

fn constraints(text: &str) -> String {
    let problem = problem(&format!("variables x y z\nsubject to\n{text}"));
    let all = problem
        .constraints
        .iter()
        .map(|own| write::constraint(&problem, own));
    all.collect::<Vec<_>>().join("; ")
}

fn error(text: &str) -> String {
    read(text, &Context::for_text(text))
        .unwrap_err()
        .to_string()
}

#[test]
fn polynomials_are_read_as_people_mean_them() {
    for (typed, meant) in [
        ("x**4 + y^4\n  - 4x*y", "x^4 + y^4 - 4*x*y"),
        ("x⁴ − 4·x y", "x^4 - 4*x*y"),
        ("-x^2", "-x^2"),
        ("(-x)^2 - -y", "x^2 + y"),
        ("x - y - z", "x - y - z"),
        ("x - (y - z)", "x - y + z"),
        ("x^6/3 + 1/2*y + 2.1z", "1/3*x^6 + 1/2*y + 21/10*z"),
        ("x/2/3", "1/6*x"),
        ("2(x + 1)[x - 1]", "2*x^2 - 2"),
        ("x^{2}y^(1 + 1)", "x^2*y^2"),
        ("y*x - x*y", "0"),
        ("2^3 x + 1e-3 + .5", "8*x + 501/1000"),
        ("x +\n y *\n z", "y*z + x"),
        ("2 \\\n x;", "2*x"),
        ("x/sqrt(2) + √8*y", "1/2*sqrt(2)*x + 2*sqrt(2)*y"),
        (
            "(sqrt(2)x)^2 + sqrt(2)sqrt(6) + sqrt(0.25)",
            "2*x^2 + 1/2 + 2*sqrt(3)",
        ),
        ("x/(sqrt(3) - sqrt(2))", "sqrt(2)*x + sqrt(3)*x"),
    ] {
        assert_eq!(objective(typed), meant, "{typed}");
    }
}

#[test]
fn constraints_are_parted_as_people_mean_them() {
    for (typed, meant) in [
        ("x^2 + y^2 ≤ 1\nx*y == 1/4", "x^2 + y^2 <= 1; x*y = 1/4"),
        ("x >= 0, y >= 0; z =< 2;", "x >= 0; y >= 0; z <= 2"),
        ("x, y, z >= 0", "x >= 0; y >= 0; z >= 0"),
        ("0 <= x + y, 0 <= z", "x + y >= 0; z >= 0"),
        ("0 <= x <= 1, y <= 1", "x >= 0; x <= 1; y <= 1"),
        ("0 <= 2x*(y z) <= 1", "2*x*y*z >= 0; 2*x*y*z <= 1"),
        ("- x => 1\ny => 2.", "x <= -1; y >= 2"),
        ("(0.5)x <= (2) + 2(y)", "1/2*x - 2*y <= 2"),
        ("-1 <= x <= 1", "x >= -1; x <= 1"),
        ("x^2 = y^2 = 1", "x^2 = 1; y^2 = 1"),
        ("x + y <= 1\n-x + y <= 2", "x + y <= 1; x - y >= -2"),
        ("x + y\n - z <= 1", "x + y - z <= 1"),
        ("x <= 1\n  - z\ny >= 0", "x + z <= 1; y >= 0"),
        ("x + y\n  <= 1\n(x*\n y) >= \n 2", "x + y <= 1; x*y >= 2"),
        ("x >= 0 # or y >= 0\u{2028}z >= 0", "x >= 0; z >= 0"),
    ] {
        assert_eq!(constraints(typed), meant, "{typed}");
    }
}

#[test]
fn headings_have_their_usual_spellings_and_any_order() {
    let clean = problem("variables x y\nmaximize x*y\nsubject to\n  x + y = 1\n");
    assert_eq!(clean.objective.as_ref().unwrap().0, Sense::Max);
    for typed in [
        "# a test\n\nVariables: x, y\nMAXIMISE: x y\ns.t. x + y = 1",
        "max x*y such that x + y = 1\nvars x\nvariable y",
        "variables x\n\ty;\nmaximize x*y,\nSubject  To:\n x + y = 1;",
    ] {
        assert_eq!(problem(typed), clean, "{typed}");
    }
    assert!(!is_problem("minimal = 3\n2\n") && !is_problem("3 = variables\n"));
}

#[test]
fn operators_commute_only_across_a_bar() {
    let read =
        problem("operators A0 A1 | B' α₁\nmaximize B'*A1*A0 + [A0, A1] + {A0, α₁} + [A0, B']");
    assert_eq!(read.parties, Some(vec![0, 0, 1, 1]));
    let objective = write::polynomial(&read, &read.objective.clone().unwrap().1);
    assert_eq!(objective, "A1*A0*B' + A0*A1 + 2*A0*α₁ - A1*A0");
}

#[test]
fn what_has_two_readings_is_refused() {
    for (rest, cause) in [
        (
            "min x^2^3",
            "line 2, column 8: this has two readings: x^2^3",
        ),
        ("min x²^3", "two readings: x^2^3"),
        ("min 1/2x", "column 8: this has two readings: 1/2x"),
        ("min x/2 (y + 1)", "two readings: 1/2x"),
        ("min √2x", "two readings: √2x"),
        ("min 2e-1", "its `e` may start an exponent"),
        ("s.t. 0 <= x, y <= 1", "for one name or for both"),
        ("s.t. x <= 1,5*y >= 0", "decimal mark"),
        (
            "s.t.\n0 <= x\n+ y <= 1",
            "line 4, column 1: this has two readings: the line may go on",
        ),
        ("s.t.\n0 <= x\n    - y <= 1", "the line may go on"),
        ("s.t.\nx <= 1\n- y\n- e >= 1", "the line may go on"),
        ("s.t. 0 <= x + y, x - y <= 1", "for one name or for both"),
        (
            "min x[1]^2 + x[2]^2",
            "column 6: this has two readings: the bracket may be a factor, or an index",
        ),
        ("min x(e)", "or an index"),
        ("min sqrt[3]{8}", "or an index"),
        ("s.t. x + y <= 1  (2)", "or an index or a label"),
        ("s.t.\n(2) x + y <= 1", "the number may be a label"),
        ("s.t.\n[1] -x <= 1", "the number may be a label"),
        ("s.t.\n2. x + y <= 1", "the number may be a label"),
        ("s.t.\n- x <= 1\n- y <= 1", "bullets or minus signs"),
        (
            "s.t. x <= 1 y <= 2",
            "column 13: this has two readings: the space may be a product",
        ),
        ("s.t. x = y^2 (x + y) = 0", "the space may be a product"),
        ("s.t. x >= 0 => y >= 0", "or an implication"),
    ] {
        let found = error(&format!("variables x y e\n{rest}"));
        assert!(found.contains(cause), "{rest}: {found}");
    }
}

#[test]
fn what_has_another_meaning_for_operators_is_refused() {
    for (rest, cause) in [
        ("s.t. A = {-1, 1}", "may be a set"),
        ("s.t. A = [0, B]", "may be a set"),
        ("max A[1, 2]", "may be a set"),
        ("s.t. A*B* - 1 >= 0", "a product or an adjoint"),
        ("max (A*B)* (A*B)", "a product or an adjoint"),
    ] {
        let found = error(&format!("operators A B\n{rest}"));
        assert!(found.contains(cause), "{rest}: {found}");
    }
    let plain = problem("operators A B\nmax (A*B) * (A + B)*(-B) + A[A, B]");
    let objective = write::polynomial(&plain, &plain.objective.clone().unwrap().1);
    assert_eq!(objective, "-A*B*A*B - A*B^3 + A^2*B - A*B*A");
}

#[test]
fn bad_input_gets_its_place_and_cause() {
    for (rest, cause) in [
        ("min x + z", "line 2, column 9: `z` is not declared"),
        ("min xy", "put * between the factors"),
        (
            "min x\ny",
            "line 3, column 1: expected an operation between these lines",
        ),
        ("min 1 000 x", "expected an operation, or the end"),
        ("min 0,5 x", "found `,`"),
        ("min 1.2.3", "`1.2.3`: not an integer"),
        ("min x +", "found nothing beside `+`"),
        ("min", "found nothing beside `min`"),
        ("min (x + y]", "expected `)`, found `]`"),
        ("min x^-1", "an exponent is a whole number"),
        ("min x^(1/2)", "an exponent is a whole number"),
        ("min x^y", "an exponent is a whole number"),
        ("min 1/x", "only a number can divide"),
        ("min x/(sqrt(4) - 2)", "divides by zero"),
        ("min sqrt(x)", "only of a fraction"),
        ("min sqrt(-1)", "only of a fraction"),
        ("min sqrt(1 + sqrt(2))", "only of a fraction"),
        ("min sqrt(12345678901)", "too long"),
        ("min x // or y", "line 2, column 7: a comment starts with #"),
        ("min x$", "`$` has no meaning"),
        ("min xⁿ", "`ⁿ` has no meaning"),
        ("min |x|", "found `|`"),
        ("min x\nx >= 0", "expected an operation between these lines"),
        ("min x >= 0", "`subject to` before any constraint"),
        ("min x\nmax y", "one objective at most"),
        ("min x\nsubject to\n", "no constraint follows"),
        ("s.t. x > 0", "no constraint can be strict"),
        ("s.t. x != 0", "no constraint can be strict"),
        ("s.t. 0 <= x >= y", "a chain must be the same"),
        ("s.t. x + y\nx >= 0", "line 2, column 6: a constraint needs"),
        ("s.t. x <= 1,5", "decimal mark"),
        ("s.t. x, y + 1 >= 0", "a constraint needs"),
        ("", "neither an objective nor a constraint"),
        ("x\nmin x", "`x` is declared twice"),
        (
            "integer\nmin x",
            "line 2, column 1: `integer` is declared as a name, and never used",
        ),
        ("in Z\nmin x", "`in` is declared as a name"),
        ("\u{1e900}\nmin x", "has no meaning"),
        (&format!("{}\nmin x", "z".repeat(101)), "100 bytes at most"),
        ("| z\nmin x", "found `|`"),
        ("operators A\nmin x", "with no variables"),
        (
            "min (x + y + 1)^100000",
            "the limit on the degree of a polynomial, 256",
        ),
        ("min ((9^9999)^9999)^9999", "the limit on"),
    ] {
        let found = error(&format!("variables x y\n{rest}"));
        assert!(found.contains(cause), "{rest}: {found}");
    }
    let foreign = "% MATLAB's\n\nvariables x\nmin x";
    assert!(is_problem(foreign) && error(foreign).contains("a comment starts with #"));
    assert!(error("minimize x").contains("no names are declared"));
    assert!(error("operators A | | B\nmin A").contains("found `|`"));
    assert!(error(&format!("vars x min {}x", "(".repeat(99))).contains("nesting depth"));
}

#[test]
fn a_large_expansion_ends_at_the_budget() {
    let text = "operators A B C\nminimize (A + B + C)^200";
    let budgets = kernel::exact::Budgets {
        max_work: Some(1 << 24),
        max_memory: None,
    };
    let error = read(text, &Context::new(budgets, 0))
        .unwrap_err()
        .to_string();
    assert!(
        error.contains("line 2, column 21: multiplied out, this is past the limit on work"),
        "{error}"
    );
}

#[test]
fn a_side_is_charged_each_time_that_it_is_read() {
    let text = format!(
        "vars x s.t. {} >= {}0",
        ["x"; 300].join(", "),
        "+".repeat(300)
    );
    let context = Context::for_text(&text);
    assert_eq!(read(&text, &context).unwrap().constraints.len(), 300);
    assert!(context.spent().0 > 300 * 300 * 50);
}

proptest! {
    #[test]
    fn what_is_written_reads_back(terms in prop::collection::vec((-9..9i32, 1..4u32, 1..7u32, 0..3u32, 0..3u32), 1..6)) {
        let term = |(a, b, r, i, j): &(i32, u32, u32, u32, u32)| format!("{a}/{b}*sqrt({r})*x^{i}*y^{j}");
        let sum = terms.iter().map(term).collect::<Vec<_>>().join(" + ");
        let once = objective(&sum);
        prop_assert_eq!(objective(&once), once);
        let once = constraints(&format!("{sum} <= z"));
        prop_assert_eq!(constraints(&once), once);
    }
}
