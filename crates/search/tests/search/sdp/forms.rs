//! Problems that are solved in another form than the stated one, with optima known in closed form.

use kernel::sdp::Side;
use kernel::sdp::problem::{Entry, Shape};
use kernel::sdp::proof::DualBlock;
use malachite_base::num::arithmetic::traits::IsPowerOf2;
use sdpcert_search::answers::AnswerBlock;

use super::answers::rounded;
use super::models::{dual_as_primal, matrix};
use super::*;

fn entries(terms: impl IntoIterator<Item = (usize, usize, i64)>) -> Vec<Entry> {
    matrix(
        terms
            .into_iter()
            .map(|(i, j, value)| ((0, i, j), value.into())),
    )
}

#[track_caller]
fn assert_tried(Outcome { trace, .. }: &Outcome, start: &str) {
    assert!(
        trace.iter().any(|line| line.starts_with(start)),
        "{trace:#?}"
    );
}

fn squares(outcome: &Outcome) -> usize {
    match outcome.certificate.proof.parts().1.unwrap() {
        [DualBlock::Squares { basis, .. }] => {
            basis.iter().filter(|vector| vector.len() > 2).count()
        }
        _ => panic!("Y is no sum of squares: {:#?}", outcome.trace),
    }
}

/// The largest Σ i·j·Y(i,j) over matrices whose rows add up to 1 and whose columns add up to `total`.
fn assignment(size: usize, total: i64) -> Problem {
    let at = |i: usize, j: usize, value| (i * size + j, i * size + j, value);
    let rows = (0..size).map(|i| entries((0..size).map(|j| at(i, j, 1))));
    let columns = (0..size).map(|j| entries((0..size).map(|i| at(i, j, 1))));
    let places = (1..size).flat_map(|i| (1..size).map(move |j| (i, j)));
    Problem {
        blocks: vec![Shape::Diagonal(size * size)],
        cost: [1, total]
            .into_iter()
            .flat_map(|sum| vec![sum.into(); size])
            .collect(),
        constant: entries(places.map(|(i, j)| at(i, j, (i * j) as i64))),
        constraints: rows.chain(columns).collect(),
    }
}

/// Σ i² for i below 30.
const BEST_ASSIGNMENT: i32 = 8555;

#[test]
fn the_side_with_few_constraints_is_solved_whichever_is_stated() {
    let problem = dual_as_primal(&assignment(30, 1));
    for sharp in [false, true] {
        let outcome = solved(
            &problem,
            &Options {
                sharp,
                ..Options::default()
            },
        );
        assert_encloses(&problem, &outcome, &(-BEST_ASSIGNMENT).into());
        assert_tried(&outcome, "exchange the sides: m = 60");
        let (lower, upper) = enclosure(&problem, &outcome);
        assert_eq!(lower == upper, sharp);
    }
}

#[test]
fn an_answer_is_rounded_on_the_other_side_too() {
    let problem = dual_as_primal(&assignment(30, 1));
    let proof = solved(&problem, &Options::default()).certificate.proof;
    let (x, y, _) = proof.parts();
    let y = y.unwrap().iter().zip(&problem.blocks);
    let answer = Answer {
        solver: "Mock".into(),
        x: Some(x.unwrap().x.iter().map(|x| x + number("1e-12")).collect()),
        dual: Some(
            y.map(|(y, shape)| AnswerBlock::of_exact(y, *shape))
                .collect(),
        ),
        ..Answer::default()
    };
    let outcome = rounded(&problem, &answer, false).unwrap();
    assert_encloses(&problem, &outcome, &(-BEST_ASSIGNMENT).into());
    assert_tried(&outcome, "exchange the sides");
}

#[test]
fn a_ray_comes_back_from_the_other_side() {
    let contradictory = dual_as_primal(&assignment(30, 2));
    let mut unbounded = assignment(30, 1);
    unbounded
        .constraints
        .iter_mut()
        .for_each(|row| row.retain(|entry| entry.row != 31));
    for (problem, side) in [
        (contradictory, Side::Primal),
        (dual_as_primal(&unbounded), Side::Dual),
    ] {
        let outcome = solved(&problem, &Options::default());
        assert_eq!(checked(&problem, &outcome), Conclusion::Infeasible(side));
        assert_tried(&outcome, "exchange the sides");
    }
}

/// The least Σ |xₜ₊₁ − xₜ| with xₜ = t at every third step, in which both sides have many equations.
#[test]
fn each_form_gives_one_side_if_both_have_many_equations() {
    let (steps, mut rows) = (1500, Vec::new());
    for t in 0..steps {
        let (x, size) = (t, steps + 1 + t);
        rows.extend([1, -1].map(|sign| (vec![(size, 1), (x + 1, sign), (x, -sign)], 0)));
    }
    for t in (0..=steps).step_by(3) {
        rows.extend([1, -1].map(|sign| (vec![(t, 3 * sign)], 3 * sign * t as i64)));
    }
    let mut constraints = vec![Vec::new(); 2 * steps + 1];
    for (row, (terms, _)) in rows.iter().enumerate() {
        terms
            .iter()
            .for_each(|&(k, value)| constraints[k].push((row, row, value)));
    }
    let problem = Problem {
        blocks: vec![Shape::Diagonal(rows.len())],
        cost: (0..=2 * steps)
            .map(|k| u8::from(k > steps).into())
            .collect(),
        constant: entries(
            rows.iter()
                .enumerate()
                .map(|(row, (_, value))| (row, row, *value)),
        ),
        constraints: constraints.into_iter().map(entries).collect(),
    };
    let outcome = solved(&problem, &Options::default());
    assert_encloses(&problem, &outcome, &steps.into());
    assert!(outcome.trace[0].starts_with("solve in double precision"));
    assert_tried(&outcome, "exchange the sides");
}

/// Twice the cut of a ladder, which takes all its edges, with the diagonal of Y fixed to 1.
fn ladder(rungs: usize) -> (Problem, Rational) {
    let rails = (2..2 * rungs).map(|i| (i - 2, i, -1));
    let edges = rails.chain((0..rungs).map(|i| (2 * i, 2 * i + 1, -1)));
    let problem = Problem {
        blocks: vec![Shape::Full(2 * rungs)],
        cost: vec![1.into(); 2 * rungs],
        constant: entries(edges),
        constraints: (0..2 * rungs).map(|i| entries([(i, i, 1)])).collect(),
    };
    (problem, (2 * (3 * rungs - 2)).into())
}

#[test]
fn a_fixed_diagonal_needs_only_a_few_columns() {
    let (mut problem, optimum) = ladder(100);
    for has_slacks in [false, true] {
        let outcome = solved(&problem, &Options::default());
        assert_encloses(&problem, &outcome, &optimum);
        assert_trace(&outcome, &["solve for a Y of low rank: upper bound"]);
        assert!(squares(&outcome) <= 8, "{has_slacks}");
        // Now 2·Y(i,i) + 3·Y(j,j) = 2 for a new row j.
        problem.blocks = vec![Shape::Full(400)];
        problem.cost = vec![2.into(); 200];
        problem.constraints = (0..200)
            .map(|i| entries([(i, i, 2), (200 + i, 200 + i, 3)]))
            .collect();
    }
}

#[test]
fn a_bisection_needs_only_a_few_columns() {
    // Balanced unit vectors on a ring are nearest to their neighbours if they go once round a circle.
    // Changing the sign of every seventh changes nothing.
    for (order, factor) in [(120, 1), (121, -3), (122, 2)] {
        let sign = |i: usize| if i.is_multiple_of(7) { -1i64 } else { 1 };
        let entry = |(i, j): (usize, usize), factor: i64| (i, j, factor * sign(i) * sign(j));
        let ring = (1..order).map(|i| (i - 1, i)).chain([(0, order - 1)]);
        let triangle = (0..order).flat_map(|j| (0..=j).map(move |i| (i, j)));
        let mut problem = Problem {
            blocks: vec![Shape::Full(order)],
            cost: vec![1.into(); order],
            constant: entries(ring.map(|at| entry(at, 1))),
            constraints: (0..order).map(|i| entries([(i, i, 1)])).collect(),
        };
        problem.cost.insert(5, 0.into());
        let balance = entries(triangle.map(|at| entry(at, factor)));
        problem.constraints.insert(5, balance);
        let outcome = solved(&problem, &Options::default());
        let optimum = 2.0 * order as f64 * (std::f64::consts::TAU / order as f64).cos();
        assert_encloses(&problem, &outcome, &optimum.try_into().unwrap());
        assert_trace(&outcome, &["solve for a Y of low rank: upper bound"]);
        assert!(squares(&outcome) <= 8);
    }
}

#[test]
fn nearly_dependent_equations_may_fix_the_objective() {
    // Y₂ − Y₃ is both the objective Y₀ − Y₁ and 1 + 10⁻¹⁸ times it.
    let diagonal = |values: &[i64]| entries((0..).zip(values).map(|(i, &value)| (i, i, value)));
    let large = 10i64.pow(18);
    let problem = Problem {
        blocks: vec![Shape::Diagonal(4)],
        cost: [0, 0, 1].map(Rational::from).into(),
        constant: diagonal(&[1, -1]),
        constraints: vec![
            diagonal(&[large, -large, -large, large]),
            diagonal(&[large + 1, -large - 1, -large, large]),
            diagonal(&[1, 1, 1, 1]),
        ],
    };
    let outcome = solved(&problem, &Options::default());
    assert_eq!(enclosure(&problem, &outcome), (0.into(), 0.into()));
    assert_tried(&outcome, "read the objective off the equations");
}

#[test]
fn a_sparse_block_is_solved_on_its_cliques() {
    // Each rung's entry is fixed to 0, which leaves the two rails.
    let (mut problem, _) = ladder(300);
    problem
        .constraints
        .extend((0..300).map(|i| entries([(2 * i, 2 * i + 1, 1)])));
    problem.cost.resize(900, 0.into());
    let outcome = solved(&problem, &Options::default());
    assert_encloses(&problem, &outcome, &(4 * 299).into());
    assert_tried(&outcome, "cut the sparse blocks");
    assert!(squares(&outcome) <= 16);

    // No entry of a PSD matrix exceeds its diagonal.
    problem.cost[700] = 3.into();
    let outcome = solved(&problem, &Options::default());
    assert_eq!(
        checked(&problem, &outcome),
        Conclusion::Infeasible(Side::Dual)
    );
    assert_tried(&outcome, "cut the sparse blocks");
}

#[test]
fn a_dense_y_of_low_rank_is_shortened() {
    // The largest sum of all entries, with the trace fixed and two entries equal.
    let order = 200;
    let triangle = (0..order).flat_map(|j| (0..=j).map(move |i| (i, j, 1)));
    let problem = Problem {
        blocks: vec![Shape::Full(order)],
        cost: vec![1.into(), 0.into()],
        constant: entries(triangle),
        constraints: vec![
            entries((0..order).map(|i| (i, i, 1))),
            entries([(0, 0, 1), (1, 1, -1)]),
        ],
    };
    let outcome = solved(&problem, &Options::default());
    assert_encloses(&problem, &outcome, &order.into());
    assert!(squares(&outcome) <= 25);
}

#[test]
fn equations_that_magnify_errors_along_a_chain_keep_short_solutions() {
    // Y(t−1) − 4·Y(t) + Y(t+1) = −2 holds for all ones, and only the two ends are free to leave that.
    let count = 400;
    let problem = Problem {
        blocks: vec![Shape::Diagonal(count + 2)],
        cost: vec![(-2).into(); count],
        constant: entries((0..count + 2).map(|t| (t, t, -1))),
        constraints: (0..count)
            .map(|t| entries([(t, t, 1), (t + 1, t + 1, -4), (t + 2, t + 2, 1)]))
            .collect(),
    };
    // With both ends at 0, the entries add up to 402 − (1 + √3).
    let outcome = solved(&problem, &Options::default());
    let (lower, upper) = enclosure(&problem, &outcome);
    assert!(
        number("-399.2684") < lower && upper < number("-399.2675"),
        "{:#?}",
        outcome.trace
    );
    let [DualBlock::Diagonal(y)] = outcome.certificate.proof.parts().1.unwrap() else {
        panic!("Y is not diagonal");
    };
    assert!(
        y.iter()
            .all(|entry| entry.denominator_ref().is_power_of_2())
    );
}
