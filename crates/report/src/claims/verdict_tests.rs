//! Which certificate decides, and verdicts on general problems.

use formats::problem::recognise::read_problem;
use kernel::Statement;
use kernel::codes;
use kernel::sdp::model::{Sense, View};
use kernel::sdp::{Conclusion, Model, Side};

use super::{Assertion, Evidence, Subject, Verdict};
use crate::samples::{SAMPLE, q};

#[test]
fn of_equal_bounds_the_first_with_the_shortest_chain_is_kept() {
    let mut evidence = Evidence::default();
    for (file, n, d) in [("far", 19, 7), ("near", 20, 8), ("later", 20, 8)] {
        let claim = codes::Claim {
            at_least: None,
            at_most: Some(256u16.into()),
        };
        evidence.assume_code(
            file.to_owned(),
            codes::Facts {
                cell: codes::Cell::binary(n, d),
                claim,
                upper: None,
                lemmas: Vec::new(),
                lower: None,
                primal: None,
            },
        );
    }
    assert_eq!(
        evidence
            .size(codes::Cell::binary(20, 8))
            .upper
            .unwrap()
            .file(),
        Some("near")
    );
}

fn knowing(model: &Model, statements: &[Conclusion]) -> Evidence<Statement> {
    let mut evidence = Evidence::default();
    for statement in statements {
        evidence.assume_problem("file".to_owned(), model.clone(), statement.clone());
    }
    evidence
}

fn enclosure(at_least: Option<&str>, at_most: Option<&str>) -> Conclusion {
    Conclusion::Enclosure {
        at_least: at_least.map(q),
        at_most: at_most.map(q),
    }
}

#[test]
fn two_certificates_about_one_problem_enclose_its_optimum() {
    let sides = [enclosure(Some("17"), None), enclosure(None, Some("18"))];
    let evidence = knowing(&read_problem(SAMPLE).unwrap(), &sides);
    let follows = |low, high| {
        evidence
            .judge(
                Subject::Optimum,
                &Assertion::Within(q(low).into(), q(high).into()),
            )
            .verdict
            .follows()
    };
    assert!(follows("17", "18") && !follows("17.1", "18") && !follows("19", "20"));
}

#[test]
fn infeasibility_is_confirmed_by_its_ray_and_refuted_by_its_point() {
    use Verdict::{Confirmed, Refuted, Unproved};
    let plain = read_problem(SAMPLE).unwrap();
    let negated =
        read_problem("VER\n3\nOBJSENSE\nMAX\nVAR\n1 1\nL+ 1\nOBJACOORD\n1\n0 -1\n").unwrap();
    assert!(negated.negates());
    let (below, above) = (enclosure(Some("-1"), None), enclosure(None, Some("18")));
    let no_primal = Conclusion::Infeasible(Side::Primal);
    let table = [
        (&plain, vec![no_primal.clone()], [Confirmed, Unproved]),
        (&plain, vec![no_primal, below.clone()], [Confirmed, Refuted]),
        (&plain, vec![below.clone()], [Unproved, Refuted]),
        (&plain, vec![above], [Refuted, Unproved]),
        (&negated, vec![below], [Refuted, Unproved]),
    ];
    for (model, statements, expected) in table {
        let evidence = knowing(model, &statements);
        let verdict = |side| evidence.problems()[0].judge_infeasible(side).verdict;
        assert_eq!(
            [Side::Primal, Side::Dual].map(verdict),
            expected,
            "{statements:?}"
        );
    }
}

#[test]
fn a_ray_keeps_its_warning_of_a_dualised_model_after_another_certificate() {
    let mut model = read_problem(SAMPLE).unwrap();
    model.view = Some(View {
        side: Side::Dual,
        sense: Sense::Min,
        offset: q("0"),
    });
    let mut evidence = knowing(&model, &[enclosure(Some("0"), None)]);
    model.may_be_dual = true;
    evidence.assume_problem("ray".to_owned(), model, Conclusion::Infeasible(Side::Dual));
    let judgement = evidence.judge(Subject::Optimum, &Assertion::Infeasible(Side::Primal));
    let note = judgement.note.unwrap();
    assert!(note.starts_with("SeDuMi's primal is infeasible"), "{note}");
}
