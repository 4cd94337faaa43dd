//! Random certificates, judged by machine integers.

use proptest::collection::vec;
use proptest::prelude::*;

use super::field::{not_negative, psd};
use super::*;

/// a + b·√2
#[derive(Clone, Copy, Debug)]
struct Surd(i64, i64);

impl Surd {
    fn times(self, Self(c, d): Self) -> Self {
        Self(self.0 * c + 2 * self.1 * d, self.0 * d + self.1 * c)
    }

    fn minus(self, Self(c, d): Self) -> Self {
        Self(self.0 - c, self.1 - d)
    }

    /// As x·|x| is increasing, the sum has the sign of a·|a| + 2·b·|b|.
    fn signum(self) -> i64 {
        (self.0 * self.0.abs() + 2 * self.1 * self.1.abs()).signum()
    }

    fn text(self) -> String {
        format!("({},{})", self.0, self.1)
    }
}

fn surd() -> impl Strategy<Value = Surd> {
    (-3..4i64, -3..4i64).prop_map(|(a, b)| Surd(a, b))
}

type Terms = Vec<(Vec<usize>, Surd)>;

fn terms() -> impl Strategy<Value = Terms> {
    vec((vec(0..3usize, 0..3), surd()), 1..3)
}

fn spelled(word: &[usize]) -> String {
    let letters = Vec::from_iter(word.iter().map(|&a| ["A", "B", "C"][a]));
    if word.is_empty() {
        "1".into()
    } else {
        letters.join("*")
    }
}

fn in_proof(terms: &Terms) -> String {
    terms
        .iter()
        .map(|(word, x)| format!("{}:{} ", spelled(word), x.text()))
        .collect()
}

fn in_problem(terms: &Terms) -> String {
    let term = |(word, Surd(a, b)): &(Vec<usize>, Surd)| {
        let word = spelled(word);
        format!(
            "{word}:{a} {}:{b} ",
            format!("sqrt(2)*{word}").replace("*1", "")
        )
    };
    terms.iter().map(term).collect()
}

fn product(factors: &[&Terms]) -> Terms {
    factors
        .iter()
        .fold(vec![(vec![], Surd(1, 0))], |all, factor| {
            let pairs = all
                .iter()
                .flat_map(|own| factor.iter().map(move |next| (own, next)));
            pairs
                .map(|((u, x), (v, y))| ([&u[..], v].concat(), x.times(*y)))
                .collect()
        })
}

fn adjoint(terms: &Terms) -> Terms {
    terms
        .iter()
        .map(|(word, x)| (word.iter().rev().copied().collect(), *x))
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(96))]

    #[test]
    fn an_identity_holds_just_until_a_term_is_added(
        (basis, g, h, left) in (vec(terms(), 2), terms(), terms(), terms()),
        (right, is_adjoint) in (vec(0..3usize, 0..3), any::<bool>()),
        (coupling, extra) in (surd(), vec(0..3usize, 0..4)),
        letters in 0..3usize,
    ) {
        let z = [[Surd(9, 1), coupling], [coupling, Surd(12, -1)]];
        let multiplied = if is_adjoint { adjoint(&h) } else { h.clone() };
        let mut objective = product(&[&left, &multiplied, &vec![(right.clone(), Surd(1, 0))]]);
        for (a, b) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            objective.extend(product(&[&adjoint(&basis[a]), &vec![(vec![], z[a][b])], &g, &basis[b]]));
        }
        let (kind, names) = [
            ("variables", json!(["A", "B", "C"])),
            ("operators", json!([["A", "B", "C"]])),
            ("operators", json!([["C", "A"], ["B"]])),
        ][letters].clone();
        if letters != 1 {
            objective.iter_mut().for_each(|(word, _)| word.sort_by_key(|&a| a != 1));
        }
        let with = |objective: &Terms| about_polynomials(json!({
            "claim": {"at_least": "0"},
            "field": root_two(),
            "constants": ["(0,1)"],
            "problem": {
                kind: names,
                "radicands": [2],
                "minimize": in_problem(objective),
                "constraints": [{"zero": in_problem(&h)}, {"nonnegative": in_problem(&g)}],
            },
            "identity": {
                "squares": [{
                    "constraint": 2,
                    "basis": [in_proof(&basis[0]), in_proof(&basis[1])],
                    "lower": [z[0][0].text(), format!("{} {}", coupling.text(), z[1][1].text())],
                }],
                "multiples": [{"constraint": 1, "left": in_proof(&left), "right": spelled(&right), "adjoint": is_adjoint}],
            },
        }));
        accept(&with(&objective));
        objective.push((extra, Surd(0, 1)));
        let rejection = forged(&with(&objective));
        prop_assert!(matches!(rejection, Rejection::NotZero(Place::Coefficient(_), amount) if amount == q("-1.4145")));
    }

    #[test]
    fn a_matrix_is_accepted_if_definite_and_only_if_psd((a, b, c) in (surd(), surd(), surd()), is_narrow: bool) {
        let between = if is_narrow { ["1.41421356237", "1.41421356238"] } else { ["1.41", "1.6"] };
        let field = json!({"polynomial": "(-2,0,1)", "between": between});
        let (a, c) = (a.minus(Surd(-4, 0)), c.minus(Surd(-4, 0)));
        let least = [a, c, a.times(c).minus(b.times(b))].map(Surd::signum).into_iter().min();
        prop_assume!(least != Some(0));
        let (verdict, is_confirmed) = verdicts(&read(&psd(&[a.text(), format!("{} {}", b.text(), c.text())], field)));
        prop_assert!(is_confirmed || verdict.is_err());
        prop_assert_eq!(is_confirmed, least == Some(1));
        prop_assert!(!is_narrow || is_confirmed == verdict.is_ok());
    }

    #[test]
    fn a_field_is_accepted_only_with_one_root(roots in vec(-4..5i64, 1..5), low in -20..20i64, width in 0..9i64, scale in -3..4i64) {
        // The polynomial has the roots 4r, and the factor t² + 1.
        let f = roots.iter().fold(vec![scale, 0, scale], |f, r| {
            (0..=f.len()).map(|k| k.checked_sub(1).map_or(0, |k| f[k]) - 4 * r * f.get(k).unwrap_or(&0)).collect()
        });
        let f = format!("({})", Vec::from_iter(f.iter().map(i64::to_string)).join(","));
        let within = Vec::from_iter(roots.iter().filter(|&r| (low..=low + width).contains(&(4 * r))));
        let (verdict, is_confirmed) = verdicts(&read(&not_negative("0", &f, [&low.to_string(), &(low + width).to_string()])));
        let is_simple = scale != 0 && within.len() == 1;
        prop_assert!(is_simple || verdict.is_err());
        // Sturm's count takes a repeated root for one.
        let is_one = scale != 0 && !within.is_empty() && within.iter().all(|r| *r == within[0]);
        prop_assert!((is_simple <= is_confirmed) && (is_confirmed <= is_one));
    }
}
