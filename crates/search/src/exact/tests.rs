use kernel::exact::Rational;
use malachite_base::num::basic::traits::Zero;
use proptest::prelude::*;

use super::*;

fn row(entries: &[(usize, i64)]) -> Row<Rational> {
    entries.iter().map(|&(j, v)| (j, v.into())).collect()
}

#[test]
fn dependent_and_empty_equations_are_dropped() {
    let equations = [
        row(&[(0, 1), (3, 2)]),
        row(&[]),
        row(&[(0, 2), (1, 1), (2, 1), (3, 7)]),
        row(&[(1, 1), (2, 1), (3, 3)]),
    ];
    let found = independent(&equations, 3);
    assert_eq!((found.rows, found.contradiction), (vec![0, 3], None));
}

#[test]
fn a_contradiction_is_named() {
    let equations = [row(&[(0, 1), (1, 2)]), row(&[(0, 2), (1, 5)])];
    assert_eq!(independent(&equations, 1).contradiction, Some(1));
}

#[test]
fn equations_outside_a_chain_keep_their_numbers() {
    let equations = [
        row(&[(0, 1), (1, 1)]),
        row(&[(1, 1), (2, 1)]),
        row(&[(2, 1), (4, 1)]),
        row(&[(2, 2), (3, 0), (4, 3)]),
    ];
    let found = independent(&equations, 4);
    assert_eq!((found.rows, found.contradiction), (vec![0, 1, 2], Some(3)));
}

#[test]
fn a_singular_system_is_not_solved() {
    let equations = [row(&[(0, 1), (1, 2)]), row(&[(0, 2), (1, 4)])];
    let mut values = vec![Rational::ZERO; 2];
    assert_eq!(solve_for(&equations, &[0, 1], &mut values), None);
}

fn fraction() -> impl Strategy<Value = Rational> {
    (any::<i64>(), 1..i64::MAX).prop_map(|(p, q)| Rational::from_signeds(p, q))
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(32))]

    #[test]
    fn lifting_solves_dense_systems_with_long_entries(
        rows in prop::collection::vec(prop::collection::vec(fraction(), 7), 4),
        mut values in prop::collection::vec(fraction(), 6),
    ) {
        let equations: Vec<Row<Rational>> =
            rows.iter().map(|row| row.iter().cloned().enumerate().collect()).collect();
        let untouched = values[0].clone();
        prop_assert!(solve_for(&equations, &[4, 1, 5, 2], &mut values).is_some());
        prop_assert_eq!(&values[0], &untouched);
        for row in &rows {
            let left: Rational = row.iter().zip(&values).map(|(a, x)| a * x).sum();
            prop_assert_eq!(&left, &row[6]);
        }
    }
}

#[test]
fn the_relations_among_powers_are_the_multiples_of_the_least_polynomial() {
    use numeric::{Real, Wide};
    let root = |value: f64| Wide::from_f64(value).sqrt();
    let number = root(2.0) + root(3.0);
    let powers = |count| {
        Vec::from_iter(
            std::iter::successors(Some(Wide::ONE), |&power| Some(power * number)).take(count),
        )
    };
    assert_eq!(relations(&[powers(4)], 1e-100), Some(Vec::new()));
    let least = row(&[(0, 1), (2, -10), (4, 1)]);
    let found = relations(&[powers(6)], 1e-100).unwrap();
    assert_eq!(found.len(), 2);
    assert_eq!(independent(&[found, vec![least]].concat(), 6).rows.len(), 2);
    assert_eq!(relations(&[powers(6)], 1e-3), None);
}
