//! The rules against published tables.

use std::collections::HashMap;

use kernel::Statement;
use kernel::codes::{self, Cell};

use super::{Evidence, Verdict, named_cell, read_claim};

fn knowing(
    facts: impl IntoIterator<Item = (Cell, Option<u64>, Option<u64>)>,
) -> Evidence<Statement> {
    let mut evidence = Evidence::default();
    for (cell, lower, upper) in facts {
        let claim = codes::Claim {
            at_least: lower.map(Into::into),
            at_most: upper.map(Into::into),
        };
        let proof = codes::Facts {
            cell,
            claim,
            upper: None,
            lemmas: Vec::new(),
            lower: None,
            primal: None,
        };
        evidence.assume_code("file".to_owned(), proof);
    }
    evidence
}

#[test]
fn all_published_bounds_together_lead_to_no_contradiction() {
    let mut facts = Vec::new();
    for table in [
        include_str!("../../../../tables/known-bounds.csv"),
        include_str!("../../../../tables/constant-weight.csv"),
        include_str!("../../../../tables/q-ary.csv"),
    ] {
        let header: Vec<&str> = table.lines().next().unwrap().split(',').collect();
        for row in table.lines().skip(1) {
            let row: HashMap<&str, &str> = header.iter().copied().zip(row.split(',')).collect();
            let get = |name| row.get(name)?.parse::<u64>().ok();
            let [q, n, d, w] =
                ["q", "n", "d", "w"].map(|name| get(name).map(|value| value as usize));
            let cell = named_cell(q.unwrap_or(2), n.unwrap(), d.unwrap(), w).unwrap();
            facts.push((cell, get("lower"), get("upper")));
        }
    }
    assert!(facts.len() > 900);
    let evidence = knowing(facts.clone());
    for (cell, ..) in facts {
        let known = evidence.size(cell);
        assert!(
            known.lower.as_ref().unwrap().value <= known.upper.as_ref().unwrap().value,
            "{known:?}"
        );
    }
}

#[test]
fn the_classical_inferences_give_just_their_figures() {
    let cell = |q, n, d, w| named_cell(q, n, d, w).unwrap();
    let evidence = knowing([
        (cell(2, 17, 6, Some(7)), Some(166), Some(206)),
        (cell(2, 24, 8, None), Some(4096), Some(4096)),
        (cell(2, 24, 10, Some(12)), Some(123), Some(171)),
        (cell(2, 12, 4, None), Some(144), None),
        (cell(4, 6, 3, None), Some(164), Some(176)),
    ]);
    for text in [
        "166 <= A(17,6,10) <= 206",
        "166 <= A(17,5,7) <= 206",
        "166 <= A(18,6,8) <= 463",
        "166 <= A(18,6,7) <= 337",
        "A(16,6,6) >= 69",
        "A(16,6,7) >= 98",
        "A(17,6) >= 166",
        "A(16,5) >= 166",
        "1321 <= A(24,8,12) <= 4096",
        "A(24,8,8) <= 759",
        "A(22,6) >= 4096",
        "A(24,10) <= 530",
        "A(12,4,6) >= 65",
        "164 <= A_4(7,3) <= 704",
        "A_4(7,4) <= 176",
        "A_4(5,3) >= 41",
        "A_3(6,3) <= 81",
        "A(7,6,3) = 2",
        "A(7,7,3) = 1",
        "A_5(4,4) = 5",
    ] {
        for claim in read_claim(text).unwrap() {
            let judgement = evidence.judge(claim.subject, &claim.assertion);
            assert_eq!(
                judgement.verdict,
                Verdict::Confirmed,
                "{}: {:?}",
                claim.text,
                judgement.proved()
            );
        }
    }
}

impl super::premise::Premise for Statement {
    fn statement(&self) -> &Statement {
        self
    }

    fn evident(cell: Cell, end: kernel::End) -> Option<Self> {
        Self::evident(cell, end)
    }

    fn infer(&self, inference: kernel::Inference) -> Option<Self> {
        self.infer(inference)
    }
}
