//! One integer relation among numbers that are known to thousands of bits.
//!
//! The lattice is that of `lattice`, but its magnification is raised a few bits at a time. Each round is then a
//! reduction in double precision, and only its small transformation is applied to the long integers. The search
//! ends as soon as the relation shows, so its time follows the relation's length and not the numbers'.

use kernel::exact::Integer;
use malachite_base::num::arithmetic::traits::{Abs, AddMulAssign};
use malachite_base::num::logic::traits::SignificantBits;

/// The bits that a round adds, out of a double's 53.
const FEED: u64 = 24;
/// A relation is believed if it is this many bits shorter than one that holds by chance.
const SPARE_BITS: f64 = 14.0;

/// Small integers c with Σ cᵢvᵢ = 0, where each vᵢ is within 1 of its number.
pub(crate) fn relation(numbers: &[Integer]) -> Option<Vec<Integer>> {
    let (count, sizes) = (numbers.len(), numbers.iter().map(|v| v.significant_bits()));
    let (known, top) = (sizes.clone().min()? as f64, sizes.max()?);
    let row = |i: usize| {
        let unit = (0..count).map(|j| Integer::from(i == j));
        Vec::from_iter(unit.chain([numbers[i].clone()]))
    };
    let mut rows = Vec::from_iter((0..count).map(row));
    for shift in (0..top.div_ceil(FEED)).rev().map(|round| round * FEED) {
        let coefficients = rows.iter().flat_map(|row| &row[..count]);
        let height = coefficients.map(|c| c.significant_bits()).max()?;
        let rough = |row: &Vec<Integer>| {
            let unit = |j: usize| height + if j == count { shift } else { 0 };
            Vec::from_iter((0..=count).map(|j| in_units(&row[j], unit(j))))
        };
        let combined = |weights: &Vec<i128>| {
            let mut sum = vec![Integer::default(); count + 1];
            for (&weight, row) in weights.iter().zip(&rows).filter(|(w, _)| **w != 0) {
                let weight = Integer::from(weight);
                for (sum, entry) in sum.iter_mut().zip(row) {
                    sum.add_mul_assign(entry, &weight);
                }
            }
            sum
        };
        let transformation = reduction(rows.iter().map(rough).collect());
        rows = transformation.iter().map(combined).collect();
        for row in &rows {
            let (coefficients, residual) = (&row[..count], &row[count]);
            let total: Integer = coefficients.iter().map(Abs::abs).sum();
            if residual.abs() <= total {
                let unit = total.significant_bits();
                let squares = coefficients.iter().map(|c| in_units(c, unit).powi(2));
                let length = unit as f64 + squares.sum::<f64>().log2() / 2.0;
                return (count as f64 * length + SPARE_BITS <= known).then(|| coefficients.into());
            }
        }
    }
    None
}

/// value / 2^`unit`
fn in_units(value: &Integer, unit: u64) -> f64 {
    let excess = value.significant_bits().saturating_sub(60);
    let head = i64::try_from(&(value >> excess)).unwrap_or_default();
    head as f64 * (excess as f64 - unit as f64).exp2()
}

/// The unimodular matrix that reduces these rows, which are kept triangular by rotations.
fn reduction(mut rows: Vec<Vec<f64>>) -> Vec<Vec<i128>> {
    let count = rows.len();
    let rotate = |rows: &mut [Vec<f64>], i: usize, j: usize| {
        let length = rows[i][i].hypot(rows[i][j]);
        if length > 0.0 {
            let (cos, sin) = (rows[i][i] / length, rows[i][j] / length);
            for row in &mut rows[i..] {
                (row[i], row[j]) = (cos * row[i] + sin * row[j], cos * row[j] - sin * row[i]);
            }
        }
    };
    for (i, j) in (0..count).flat_map(|i| (i + 1..=count).map(move |j| (i, j))) {
        rotate(&mut rows, i, j);
    }
    let unit = |i| Vec::from_iter((0..count).map(|j| i128::from(i == j)));
    let (mut weights, mut k) = (Vec::from_iter((0..count).map(unit)), 1);
    // Rounding errors could make it cycle.
    for _ in 0..200 * count * count {
        if k >= count {
            break;
        }
        for j in (0..k).rev() {
            let multiple = (rows[k][j] / rows[j][j]).round();
            if multiple == 0.0 {
                continue;
            }
            let less = |(own, other): (&i128, &i128)| {
                own.checked_sub(other.checked_mul(multiple as i128)?)
            };
            let Some(shorter) = weights[k].iter().zip(&weights[j]).map(less).collect() else {
                return weights;
            };
            weights[k] = shorter;
            (0..=j).for_each(|l| rows[k][l] -= multiple * rows[j][l]);
        }
        if rows[k][k].hypot(rows[k][k - 1]) < 0.95 * rows[k - 1][k - 1].abs() {
            rows.swap(k - 1, k);
            weights.swap(k - 1, k);
            rotate(&mut rows, k - 1, k);
            k = (k - 1).max(1);
        } else {
            k += 1;
        }
    }
    weights
}

#[cfg(test)]
mod tests {
    use malachite_base::num::arithmetic::traits::{FloorRoot, Pow};

    use super::*;

    /// The powers of the seventh root of 3, to 2,000 bits.
    fn powers() -> Vec<Integer> {
        let power = |k| (Integer::from(3).pow(k) << 14_000_u32).floor_root(7);
        (0..7).map(power).collect()
    }

    #[test]
    fn a_long_relation_is_found_and_none_where_there_is_none() {
        assert_eq!(relation(&powers()), None);
        let planted = Vec::from_iter((1..=7).map(|k| Integer::from(1_000_003 * k + 1).pow(9)));
        let divisor = Integer::from(17).pow(55);
        let mut numbers = powers();
        let sum: Integer = planted.iter().zip(&numbers).map(|(c, v)| c * v).sum();
        numbers.push(sum / &divisor);
        let found = relation(&numbers).unwrap();
        let sizes = Vec::from_iter(found.iter().map(Abs::abs));
        assert_eq!(sizes, [planted, vec![divisor]].concat());
    }
}
