//! Integer vectors on which a PSD form is small, by the reduction of Lenstra, Lenstra and Lovász in floating point.

use std::iter::zip;

use numeric::Matrix;

/// Added to the diagonal, which keeps the entries of short vectors small.
const RIDGE: f64 = 1e-7;
const MOST_STEPS: usize = 1500;

/// A reduced basis, and the sums and differences of its first few vectors, each with its value.
pub(super) fn short_vectors(gram: &Matrix<f64>) -> Vec<(Vec<i64>, f64)> {
    let order = gram.rows();
    let image = |vector: &[f64]| {
        let entry = |i: usize| dot(gram.column(i), vector) + RIDGE * vector[i];
        Vec::from_iter((0..order).map(entry))
    };
    let unit = |i| Vec::from_iter((0..order).map(|j| f64::from(i == j)));
    let mut basis = Vec::from_iter((0..order).map(unit));
    // Gram and Schmidt's coefficients and squared lengths, which are right for the vectors before k.
    let (mut mu, mut squares, mut k) = (vec![vec![0.0; order]; order], vec![0.0; order], 0);
    for _ in (0..MOST_STEPS).take_while(|_| order > 0) {
        let own = image(&basis[k]);
        for j in 0..=k {
            let shared: f64 = (0..j).map(|i| mu[j][i] * mu[k][i] * squares[i]).sum();
            let rest = dot(&basis[j], &own) - shared;
            match j < k {
                true => mu[k][j] = rest / squares[j],
                false => squares[k] = rest.max(RIDGE),
            }
        }
        for j in (0..k).rev() {
            let times = mu[k][j].round().clamp(-1e6, 1e6);
            (0..order).for_each(|i| basis[k][i] -= times * basis[j][i]);
            (0..j).for_each(|i| mu[k][i] -= times * mu[j][i]);
            mu[k][j] -= times;
        }
        if k > 0 && squares[k] < (0.9 - mu[k][k - 1].powi(2)) * squares[k - 1] {
            basis.swap(k, k - 1);
            k -= 1;
        } else if k + 1 == order {
            break;
        } else {
            k += 1;
        }
    }
    for (i, j) in (0..order.min(4)).flat_map(|i| (0..i).map(move |j| (i, j))) {
        for sign in [1.0, -1.0] {
            basis.push(
                zip(&basis[i], &basis[j])
                    .map(|(a, b)| a + sign * b)
                    .collect(),
            );
        }
    }
    basis.retain(|vector| vector.iter().all(|entry| entry.abs() < 1e6));
    let valued = |vector: Vec<f64>| {
        let value = dot(&vector, &image(&vector));
        (
            vector.into_iter().map(|entry| entry as i64).collect(),
            value,
        )
    };
    basis.into_iter().map(valued).collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    zip(a, b).map(|(a, b)| a * b).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_near_kernel_with_large_entries_is_found() {
        let rows = [[1.0, 1.0, 1.0], [0.0, 7.0, 19.0]];
        let gram = Matrix::from_fn(3, 3, |i, j| rows.iter().map(|row| row[i] * row[j]).sum());
        let (vector, value) = short_vectors(&gram).swap_remove(0);
        assert!(value < 1e-3);
        assert_eq!(
            Vec::from_iter(vector.iter().map(|x| x * vector[0].signum())),
            [12, -19, 7]
        );
    }
}
