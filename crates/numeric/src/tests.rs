use malachite_q::Rational;

use crate::matrix::multiply_add;
use crate::*;

/// Entries with all 106 bits in use.
fn sample<T: Real>(rows: usize, columns: usize) -> Matrix<T> {
    Matrix::from_fn(rows, columns, |i, j| {
        T::from_f64(((i * 37 + j * j * 11 + i * j) % 101) as f64 - 50.0) / T::from_f64(53.0)
    })
}

#[test]
fn double_double_product_matches_exact_arithmetic() {
    let (left, right) = (sample::<Dd>(11, 200), sample::<Dd>(7, 200));
    let result = product(left.view(), right.transposed());
    for (i, j) in (0..11).flat_map(|i| (0..7).map(move |j| (i, j))) {
        let terms = (0..200).map(|k| left[(i, k)].to_rational() * right[(j, k)].to_rational());
        let error = terms.sum::<Rational>() - result[(i, j)].to_rational();
        assert!(f64::from_rational(&error).abs() < 1e-27, "entry ({i},{j})");
    }
}

#[test]
fn double_double_roots_and_quotients_have_thirty_digits() {
    let third = Dd::ONE / Dd::from_f64(3.0);
    assert!(
        (third - Dd::from_rational(&Rational::from_unsigneds(1u8, 3)))
            .high
            .abs()
            < 1e-31
    );
    assert!((third.sqrt() * third.sqrt() - third).high.abs() < 1e-31);
}

fn solve_error<T: Real>(order: usize) -> f64 {
    let factor = sample::<T>(order, order);
    let mut matrix = Matrix::scalar(order, T::ONE);
    multiply_add(matrix.view_mut(), 1.0, factor.view(), factor.transposed());
    let solution = sample::<T>(order, 1);
    let mut found = product(matrix.view(), solution.view());
    solve_factored(&matrix.cholesky().unwrap(), found.entries_mut());
    let errors = found.entries().iter().zip(solution.entries());
    errors
        .map(|(&a, &b)| (a - b).to_f64().abs())
        .fold(0.0, f64::max)
}

#[test]
fn cholesky_solves_to_working_precision() {
    for order in [1, 9, 25, 131, 1100] {
        assert!(solve_error::<f64>(order) < 1e-9, "order {order}");
    }
    for order in [1, 9, 25, 231] {
        assert!(solve_error::<Dd>(order) < 1e-24, "order {order}");
    }
}

#[test]
fn indefinite_matrix_has_no_factor_but_a_floor_repairs_it() {
    let mut matrix = Matrix::from_fn(2, 2, |i, j| if i == j { 1.0 } else { 2.0 });
    assert_eq!(matrix.cholesky(), None);
    let values = eigenvalues(&matrix).unwrap();
    assert!((values[0] + 1.0).abs() < 1e-14 && (values[1] - 3.0).abs() < 1e-14);
    assert_eq!(factor_with_floor(&mut matrix, 1e-15), 1);
}

#[test]
fn the_inverse_from_a_factor_undoes_the_matrix() {
    for order in [1, 7, 17, 131, 450] {
        let factor = sample::<f64>(order, order);
        let mut matrix = Matrix::scalar(order, 1.0);
        multiply_add(matrix.view_mut(), 1.0, factor.view(), factor.transposed());
        let inverse = inverse_of_factored(&matrix.cholesky().unwrap());
        let mut error = Matrix::scalar(order, -1.0);
        multiply_add(error.view_mut(), 1.0, inverse.view(), matrix.view());
        assert!(
            error.entries().iter().all(|entry| entry.abs() < 1e-9),
            "order {order}"
        );
    }
}

#[test]
fn a_factor_stored_by_rows_gives_the_same_product_in_pieces() {
    let (left, right) = (sample::<f64>(200, 300), sample::<f64>(1030, 300));
    let by_columns = Matrix::from_fn(300, 1030, |i, j| right[(j, i)]);
    let mut difference = product(left.view(), by_columns.view());
    f64::multiply_add(difference.view_mut(), -1.0, left.view(), right.transposed());
    assert!(difference.entries().iter().all(|entry| entry.abs() < 1e-11));
}

#[test]
fn lanczos_finds_the_least_eigenvalue() {
    for order in [1, 2, 5, 120] {
        let matrix = sample::<f64>(order, order).symmetrized();
        let apply =
            |vector: &[f64]| Vec::from_iter((0..order).map(|j| dot(matrix.column(j), vector)));
        let (found, least) = (
            least_eigenvalue(order, 1e-4, apply),
            eigenvalues(&matrix).unwrap()[0],
        );
        assert!(
            (found - least).abs() < 1e-2 * least.abs(),
            "{found} for {least}"
        );
    }
}

#[test]
fn short_fractions_subtract_as_long_ones_do() {
    let numerators = [0, 1, -3, 1 << 31, i64::MAX, i64::MIN];
    let denominators = [1u64, 2, 3, 1 << 31, 1 << 63];
    let over = |p| denominators.map(|q| Rational::from(p) / Rational::from(q));
    let values = numerators.map(over).concat();
    for (a, b) in values
        .iter()
        .flat_map(|a| values.iter().map(move |b| (a, b)))
    {
        for sum in &values {
            let mut difference = sum.clone();
            difference.subtract_product(a, b);
            assert_eq!(difference, sum - a * b);
        }
    }
}
