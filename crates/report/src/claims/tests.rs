use std::collections::BTreeMap;

use formats::number::parse_number;
use kernel::Statement;
use kernel::codes::{self, Attained, Cell, Level, Upper};
use kernel::exact::{Natural, Rational};
use kernel::sdp::{Conclusion, Model};
use proptest::prelude::*;

use super::bound::Enclosure;
use super::parse::{ClaimError, ClaimsFileError};
use super::*;

impl Evidence<Statement> {
    pub(super) fn assume_code(&mut self, file: String, facts: codes::Facts) {
        self.assume(file, Statement::Code(facts.into()));
    }

    pub(super) fn assume_problem(&mut self, file: String, model: Model, conclusion: Conclusion) {
        self.assume(file, Statement::Sdp(model.into(), conclusion));
    }

    fn assume(&mut self, file: String, premise: Statement) {
        let is_fragile = false;
        self.add(
            file,
            Finding {
                known: crate::theorem::known::Known::of(&premise, &Default::default()).unwrap(),
                premise,
                is_fragile,
            },
        );
    }
}

fn cell(n: u16, d: u16) -> Cell {
    Cell::binary(n.into(), d.into())
}

fn q(text: &str) -> Rational {
    parse_number(text).unwrap()
}

fn proof(n: u16, d: u16, at_least: Option<u64>, at_most: Option<u64>) -> codes::Facts {
    let claim = codes::Claim {
        at_least: at_least.map(Natural::from),
        at_most: at_most.map(Natural::from),
    };
    codes::Facts {
        cell: cell(n, d),
        claim,
        upper: None,
        lemmas: Vec::new(),
        lower: None,
        primal: None,
    }
}

fn evidence(proofs: impl IntoIterator<Item = codes::Facts>) -> Evidence<Statement> {
    let mut evidence = Evidence::default();
    proofs
        .into_iter()
        .for_each(|proof| evidence.assume_code("file".to_owned(), proof));
    evidence
}

fn ends(known: Enclosure) -> (Option<Rational>, Option<Rational>) {
    (
        known
            .lower
            .and_then(|bound| bound.value.as_fraction().cloned()),
        known
            .upper
            .and_then(|bound| bound.value.as_fraction().cloned()),
    )
}

/// Brouwer's bounds, with the same again for odd d.
fn known_bounds() -> Vec<(u16, u16, u64, u64)> {
    let rows = include_str!("../../../../tables/known-bounds.csv")
        .lines()
        .skip(1)
        .flat_map(|row| {
            let row: Vec<u64> = row.split(',').map(|cell| cell.parse().unwrap()).collect();
            [0, 1].map(|odd| (row[0] as u16 - odd, row[1] as u16 - odd, row[2], row[3]))
        });
    rows.collect()
}

/// The rules applied to a whole grid until nothing changes, with no notion of a path.
fn closure(facts: &[(u16, u16, u64, u64)]) -> BTreeMap<(u16, u16), (u64, u64)> {
    const SIDE: u16 = 31;
    let trivial = |n: u16, d: u16| match d {
        _ if d > n => (1, 1),
        1 | 2 => (1 << (n + 1 - d), 1 << (n + 1 - d)),
        _ if 2 * n < 3 * d => (2, 2),
        _ => (1, 1 << n),
    };
    let cells = (1..=SIDE).flat_map(|n| (1..=SIDE).map(move |d| (n, d)));
    let mut grid: BTreeMap<_, (u64, u64)> = cells
        .clone()
        .map(|(n, d)| ((n, d), trivial(n, d)))
        .collect();
    for &(n, d, lower, upper) in facts {
        grid.entry((n, d))
            .and_modify(|old| *old = (old.0.max(lower), old.1.min(upper)));
    }
    loop {
        let before = grid.clone();
        for (n, d) in cells.clone() {
            // A(small) ≤ factor · A(large)
            let mut inequalities = vec![
                ((n + 1, d), 2, (n, d)),
                ((n, d), 1, (n + 1, d)),
                ((n, d + 1), 1, (n, d)),
                ((n + 1, d + 1), 1, (n, d)),
            ];
            if d % 2 == 1 {
                inequalities.push(((n, d), 1, (n + 1, d + 1)));
            }
            for (small, factor, large) in inequalities {
                if let (Some(&s), Some(&l)) = (grid.get(&small), grid.get(&large)) {
                    grid.insert(small, (s.0, s.1.min(factor * l.1)));
                    grid.insert(large, (l.0.max(s.0.div_ceil(factor)), l.1));
                }
            }
        }
        if grid == before {
            return grid;
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn true_facts_never_contradict_known_values(facts in prop::sample::subsequence(known_bounds(), 0..6)) {
        let evidence = evidence(facts.iter().map(|&(n, d, lower, upper)| proof(n, d, Some(lower), Some(upper))));
        for (n, d, lower, upper) in known_bounds() {
            let (at_least, at_most) = ends(evidence.size(cell(n, d)));
            prop_assert!(at_least.unwrap() <= upper && at_most.unwrap() >= lower, "A({n},{d})");
        }
    }

    #[test]
    fn paths_give_exactly_what_the_rules_give(facts in prop::sample::subsequence(known_bounds(), 0..4)) {
        let evidence = evidence(facts.iter().map(|&(n, d, lower, upper)| proof(n, d, Some(lower), Some(upper))));
        for ((n, d), (lower, upper)) in closure(&facts).into_iter().filter(|((n, d), _)| *n < 30 && *d < 30) {
            prop_assert_eq!(ends(evidence.size(cell(n, d))), (Some(lower.into()), Some(upper.into())), "A({},{})", n, d);
        }
    }

    #[test]
    fn readers_answer_any_text(text in "[-+0-9.,eE^*/ aA_()<=>{}²×é]{0,16}") {
        if let Ok(number) = read_number(&text, Domain::Real, None) {
            prop_assert_eq!(parse_number(&number.plain).unwrap(), number.value);
        }
        for claim in read_claim(&format!("optimum <={text}")).into_iter().flatten() {
            prop_assert_eq!(read_claim(&claim.text).unwrap(), vec![claim]);
        }
    }
}

#[test]
fn every_assertion_gets_the_verdict_that_all_points_of_the_interval_give() {
    type Truth = fn(i32) -> bool;
    let five = || 5.into();
    let assertions: [(Assertion, Truth, Truth); 5] = [
        (Assertion::AtLeast(five()), |x| x >= 5, |x| x > 5),
        (Assertion::AtMost(five()), |x| x <= 5, |x| x < 5),
        (Assertion::Above(five()), |x| x > 5, |_| false),
        (Assertion::Below(five()), |x| x < 5, |_| false),
        (
            Assertion::Within(4.into(), 6.into()),
            |x| (4..=6).contains(&x),
            |_| false,
        ),
    ];
    // 1 and 9 stand for a missing end.
    for (low, high) in (1..9).flat_map(|low| (low.max(2)..=9).map(move |high| (low, high))) {
        let stated = |end: i32| (end != 1 && end != 9).then_some(end as u64);
        let mut known = evidence([proof(40, 3, stated(low), stated(high))]).size(cell(40, 3));
        known.lower.take_if(|_| low == 1);
        known.upper.take_if(|_| high == 9);
        for (assertion, holds, with_room) in &assertions {
            let expected = match (low..=high).filter(|&x| holds(x)).count() {
                0 => Verdict::Refuted,
                _ if (low..=high).all(with_room) => Verdict::Improved,
                _ if (low..=high).all(holds) => Verdict::Confirmed,
                _ => Verdict::Unproved,
            };
            assert_eq!(
                assertion.judge(Subject::Optimum, known.clone()).verdict,
                expected,
                "{assertion:?} on {low}..{high}"
            );
        }
    }
}

#[test]
fn a_chain_lists_each_step() {
    let evidence = evidence([proof(20, 8, Some(255), Some(256))]);
    let chain = |bound: Option<super::bound::Bound>| {
        bound
            .unwrap()
            .chain()
            .map(|(statement, _)| statement)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        chain(evidence.size(cell(18, 7)).lower),
        ["A(20,8) >= 255", "A(19,7) >= 255", "A(18,7) >= 128"]
    );
    assert_eq!(
        chain(evidence.size(cell(22, 10)).upper),
        ["A(20,8) <= 256", "A(21,9) <= 256", "A(22,10) <= 256"]
    );
    assert_eq!(chain(evidence.size(cell(20, 8)).upper), ["A(20,8) <= 256"]);
}

#[test]
fn a_long_chain_counts_its_repeats() {
    let known = evidence([proof(20, 8, None, Some(256))]).size(cell(60, 8));
    let chain: Vec<_> = known.upper.unwrap().chain().collect();
    assert_eq!(
        (chain.len(), chain[14].0.as_str()),
        (16, "A(34,8) <= 4194304")
    );
    assert_eq!(chain[15].0, format!("A(60,8) <= {}", 1_u64 << 48));
    assert!(chain[15].1.ends_with(", 26 times"));
}

#[test]
fn the_far_corners_of_the_grid_are_in_range() {
    let evidence = evidence([
        proof(64, 3, Some(2), Some(u64::MAX)),
        proof(1, 512, Some(1), Some(1)),
    ]);
    let corners = [1, 2, 3, 511, 512];
    for (n, d) in corners.into_iter().flat_map(|n| corners.map(|d| (n, d))) {
        let (lower, upper) = ends(evidence.size(cell(n, d)));
        assert!(lower.unwrap() <= upper.unwrap());
    }
}

#[test]
fn an_optimum_takes_each_side_only_from_the_right_level() {
    let with = |levels: &[Level], bound: &str, level, value: &str| codes::Facts {
        upper: Some(Upper {
            ruled_out: None,
            bound: q(bound),
            blocks: 1,
            splits: 0,
            products: 0,
            inequalities: 1,
            levels: levels.to_vec(),
            excluded_distances: vec![],
        }),
        primal: Some(Attained {
            is_enclosed: true,
            level: codes::Relaxation::Named(level),
            value: q(value),
        }),
        ..proof(20, 8, Some(200), None)
    };
    let enclosure = |proof, level, n, d| ends(evidence([proof]).program(level, cell(n, d)));
    let quadruple = || with(&[Level::Quadruple], "256.1", Level::Quadruple, "255.9");
    let delsarte = || with(&Level::ALL, "290.6", Level::Delsarte, "290.5");
    assert_eq!(
        enclosure(quadruple(), Level::Quadruple, 20, 8),
        (Some(q("255.9")), Some(q("256.1")))
    );
    assert_eq!(
        enclosure(quadruple(), Level::Quadruple, 19, 7),
        (Some(q("255.9")), Some(q("256.1")))
    );
    assert_eq!(
        enclosure(quadruple(), Level::Quadruple, 21, 8),
        (Some(q("200")), None)
    );
    assert_eq!(
        enclosure(quadruple(), Level::Delsarte, 20, 8),
        (Some(q("255.9")), None)
    );
    assert_eq!(
        enclosure(delsarte(), Level::Delsarte, 20, 8),
        (Some(q("290.5")), Some(q("290.6")))
    );
    assert_eq!(
        enclosure(delsarte(), Level::Quadruple, 20, 8),
        (Some(q("200")), Some(q("290.6")))
    );
}

#[test]
fn claims_read_as_people_type_them() {
    let understood = |text| {
        read_claim(text)
            .unwrap()
            .into_iter()
            .map(|claim| claim.text)
            .collect::<Vec<_>>()
    };
    let same = [
        "A(19,7)<=4096",
        "a(19, 7) ≤ 4096",
        "A_2(19,7) =< 2^12",
        "A₂(19,7) ⩽ 2¹²",
        "$A_{2}(19,7) \\leq 2^{12}$.",
        "4,096 >= A (19,7)",
        "Ａ（１９，７）＜＝４０９６",
        "'A(19;7) \\le 4 096'",
        "A2(19,7)\u{a0}<= 4·2^10",
    ];
    for text in same {
        assert_eq!(understood(text), ["A(19,7) <= 4096"], "{text}");
    }
    for text in [
        "A_4(6,3)<=176",
        "A₄(6, 3) ≤ 176",
        "$A_{4}(6,3) \\le 176$",
        "**A4(6,3) <= 176**",
        r"\mathrm{A}_4\left(6,\,3\right)\;\leq\ 176",
    ] {
        assert_eq!(understood(text), ["A_4(6,3) <= 176"], "{text}");
    }
    for text in ["a(17, 6, 7) ≤ 206", "206 >= A_2(17,6;7)"] {
        assert_eq!(understood(text), ["A(17,6,7) <= 206"], "{text}");
    }
    assert_eq!(
        understood("−17,78 < Optimum ≤ 161/30"),
        ["optimum > -17.78", "optimum <= 161/30"]
    );
    assert_eq!(
        read_claim("A(8,4) == 16").unwrap()[0].assertion,
        Assertion::Within(16.into(), 16.into())
    );
    assert_eq!(
        read_claim("1e-6 > optimum").unwrap()[0].assertion,
        Assertion::Below(q("0.000001").into())
    );
}

#[test]
fn a_bad_claim_names_its_fault() {
    let fault = |text| read_claim(text).unwrap_err();
    for text in [
        "",
        "A(20,8)",
        "A(20,8) != 3",
        "B(20,8) = 3",
        "Area(20,8) = 3",
        "1 < 2",
        "A(20) = 3",
        "A(20,8,4,2) = 3",
        "A(8,4) <> 3",
    ] {
        assert_eq!(fault(text), ClaimError::Shape, "{text}");
    }
    for (text, cause) in [
        ("A(0,1) = 1", ParameterError::Length(512)),
        ("A(4000000000,8) = 1", ParameterError::Length(512)),
        ("A(n,d) = 1", ParameterError::Length(512)),
        ("A(65,8,4) = 1", ParameterError::Length(64)),
        ("A(8,513) = 1", ParameterError::Distance),
        ("A(8,4,9) = 1", ParameterError::Weight),
        ("A(8,4,) = 1", ParameterError::Weight),
        ("A_1(8,4) = 1", ParameterError::Alphabet),
        ("A_q(8,4) = 1", ParameterError::Alphabet),
        ("A_3(8,4,4) = 1", ParameterError::WeightAndAlphabet),
    ] {
        assert_eq!(fault(text), cause.into(), "{text}");
    }
    assert_eq!(fault("A(6,3;4) <= 176"), ClaimError::Semicolon);
    assert!(matches!(
        fault("A(20,8) <="),
        ClaimError::Number(NumberError::Malformed(_))
    ));
    assert_eq!(fault("optimum < 7e999999999"), NumberError::TooLarge.into());
    assert_eq!(
        read_claims("12. A(8,4) = 16\n- **A(8,4) < 17**")
            .unwrap()
            .len(),
        2
    );
    assert_eq!(read_claims("# none\n\n"), Err(ClaimsFileError::Empty));
    assert!(matches!(
        read_claims("A(8,4)=16 # fine\n\nA(8,4)"),
        Err(ClaimsFileError::Line { line: 3, .. })
    ));
}

#[test]
fn a_minus_sign_is_never_taken_for_a_bullet_nor_a_bullet_for_one() {
    let read = |line| match read_claims(line) {
        Ok(claims) => Ok(claims[0].text.clone()),
        Err(ClaimsFileError::Line { cause, .. }) => Err(cause),
        Err(other) => panic!("{other}"),
    };
    for line in [
        "-optimum >= 5",
        "-`optimum` >= 5",
        "−optimum >= 5",
        "- -optimum >= 5",
        "* -optimum >= 5",
    ] {
        assert_eq!(read(line), Err(ClaimError::Shape), "{line}");
    }
    for line in ["- 5 <= optimum", "-\t.5 <= optimum <= 6", "– 5 < optimum"] {
        assert_eq!(read(line), Err(ClaimError::Dash), "{line}");
    }
    for line in [
        "- optimum >= 5",
        "* 5 <= optimum",
        "•optimum >= 5",
        "- `5 <= optimum`",
    ] {
        assert_eq!(read(line).unwrap(), "optimum >= 5", "{line}");
    }
    for line in ["-5 <= optimum", "-$5 \\le$ optimum", "* -5 <= optimum"] {
        assert_eq!(read(line).unwrap(), "optimum >= -5", "{line}");
    }
}

#[test]
fn a_file_of_claims_is_read_up_to_its_limits() {
    let full = "feasible\n".repeat(100_000);
    assert_eq!(read_claims(&full).unwrap().len(), 100_000);
    for text in [full + "feasible", " ".repeat(16 << 20) + "feasible"] {
        assert_eq!(read_claims(&text), Err(ClaimsFileError::TooLarge));
    }
}

#[test]
fn numbers_keep_their_last_digit() {
    use {Domain::*, Mark::*};
    let cases = [
        ("38.192", Real, None, "38.192", "0.001"),
        ("38,192", Real, Some(Comma), "38.192", "0.001"),
        ("38,192", Real, Some(Point), "38192", "1"),
        ("0,192", Real, None, "0.192", "0.001"),
        ("3.276,800", Real, None, "3276.8", "0.001"),
        ("3,276.800", Real, None, "3276.8", "0.001"),
        ("-4.25E+02", Real, None, "-425", "1"),
        ("1.5×10⁻³", Real, None, "0.0015", "0.0001"),
        ("2×10⁻³", Real, None, "0.002", "0.001"),
        ("1.5×10³", Real, None, "1500", "100"),
        ("2×10³", Real, None, "2000", "1000"),
        ("10^3", Real, None, "1000", "1"),
        ("2×10³", Whole, None, "2000", "1"),
        ("161/30", Real, None, "161/30", "0"),
        ("4,096", Whole, None, "4096", "1"),
        ("4.096", Whole, Some(Comma), "4096", "1"),
        ("1.048.576", Whole, None, "1048576", "1"),
        ("1'048'576", Whole, None, "1048576", "1"),
        ("4\u{202f}096", Whole, None, "4096", "1"),
        ("256.0", Whole, None, "256", "0.1"),
        ("5*2**16", Whole, None, "327680", "1"),
    ];
    for (text, domain, mark, value, unit) in cases {
        let number = read_number(text, domain, mark).unwrap();
        assert_eq!((number.value, number.unit), (q(value), q(unit)), "{text}");
    }
    for (text, domain) in [("4.096", Whole), ("38,192", Real)] {
        assert!(
            matches!(
                read_number(text, domain, None),
                Err(NumberError::Ambiguous(..))
            ),
            "{text}"
        );
    }
    for text in ["4,09", "4.79E+06", "-3", "1/2"] {
        assert!(
            matches!(
                read_number(text, Whole, None),
                Err(NumberError::NotWhole(_))
            ),
            "{text}"
        );
    }
    for text in [
        "256*", "25 6", "1,23,456", "1/0", "2^-1", "0x10", "--1", "e5", "256-340", "²", "2×3",
    ] {
        assert!(
            matches!(
                read_number(text, Real, None),
                Err(NumberError::Malformed(_))
            ),
            "{text}"
        );
    }
}

#[test]
fn a_mark_is_evident_where_only_one_reading_is_a_number() {
    assert_eq!(
        ["1.5", "1,5", "1.500", "15", "many"].map(evident_mark),
        [Some(Mark::Point), Some(Mark::Comma), None, None, None]
    );
}

#[test]
fn numbers_are_read_up_to_their_limits() {
    let value = |text: &str| read_number(text, Domain::Real, None).map(|number| number.value);
    assert_eq!(value(&"0".repeat(20_000)), Ok(q("0")));
    assert_eq!(value("1e-1000"), Ok(q("1e-1000")));
    for text in ["1e-1001", "2^1002", &"0".repeat(20_001)] {
        assert_eq!(value(text), Err(NumberError::TooLarge));
    }
}
