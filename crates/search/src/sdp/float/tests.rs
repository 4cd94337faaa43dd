//! The Schur matrix, for every form of constraint, against its definition.

use kernel::sdp::problem::Shape;
use numeric::solver::Program;
use numeric::{Matrix, dot, product};

use super::program::Sparse;
use super::terms::Terms;
use crate::sdp::layout::Layout;

const ORDER: usize = 24;

fn scattered(i: usize, j: usize) -> f64 {
    ((i * 31 + j * j * 17 + i * j) % 23) as f64 - 11.5
}

/// An upper triangle.
type Form = fn(usize, usize) -> f64;

/// Each with the number of its terms.
const FORMS: [(Form, usize); 6] = [
    (|i, j| if (i, j) == (3, 9) { 2.0 } else { 0.0 }, 2),
    (|i, j| if (i, j) == (5, 5) { -3.0 } else { 0.0 }, 1),
    (|i, j| -scattered(i, 1) * scattered(j, 1), 1),
    (scattered, ORDER),
    (
        |i, j| {
            if i == 4 || j == 4 {
                scattered(i, j)
            } else {
                0.0
            }
        },
        2,
    ),
    (|i, j| if i >= 20 { scattered(i, j) } else { 0.0 }, 4),
];

fn program() -> Sparse<f64> {
    let layout = Layout::new(&[Shape::Full(ORDER)]);
    let matrices = FORMS.map(|(form, _)| {
        let entries = layout.positions().map(|(_, i, j)| form(i, j)).enumerate();
        entries.filter(|(_, value)| *value != 0.0).collect()
    });
    Sparse::new(layout, vec![0.0; FORMS.len()], Vec::new(), matrices.into())
}

#[test]
fn constraints_get_the_fewest_terms() {
    for (constraint, (_, count)) in program().constraints.iter().zip(FORMS) {
        assert_eq!(Terms::new(&constraint.parts[0]).count(), count);
    }
}

#[test]
fn the_two_sided_matrix_is_that_of_the_definition() {
    let program = program();
    let sides = [0, 7]
        .map(|shift| [Matrix::from_fn(ORDER, ORDER, |i, j| scattered(i + shift, j)).symmetrized()]);
    let mut schur = Matrix::<f64>::zeros(FORMS.len(), FORMS.len());
    super::schur::Summands::new(&program, [&sides[0], &sides[1]], &[], &[]).assemble(&mut schur);
    let dense = |index: usize| {
        let x = Vec::from_iter((0..FORMS.len()).map(|i| f64::from(i == index)));
        program.combine(&x).full.remove(0)
    };
    for (i, j) in (0..FORMS.len()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
        let half = product(sides[0][0].view(), dense(j).view());
        let expected = dot(
            dense(i).entries(),
            product(half.view(), sides[1][0].view()).entries(),
        );
        assert!(
            (schur[(i, j)] - expected).abs() <= 1e-9 * expected.abs(),
            "({i},{j})"
        );
    }
}

#[test]
fn many_small_blocks_that_share_a_few_variables_get_a_sparse_factor() {
    let shapes = [Shape::Full(3), Shape::Quadratic(3)].repeat(200);
    let layout = Layout::new(&shapes);
    let entry = |block, row| (layout.index((block, row, row)), 1.0);
    let shared = [1, 2].map(|row| (0..shapes.len()).map(|block| entry(block, row)).collect());
    let own = (0..shapes.len()).map(|block| vec![entry(block, 0)]);
    let matrices = Vec::from_iter(shared.into_iter().chain(own));
    let program = Sparse::new(layout, vec![0.0; matrices.len()], Vec::new(), matrices);
    assert!(program.pattern().is_some());
}
