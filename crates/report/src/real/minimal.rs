//! The minimal polynomial of a root γ of g, by Kannan, Lenstra and Lovász's use of lattice reduction.
//!
//! Let g have degree d and coprime integer coefficients. A factor has length at most B = 2ᵈ‖g‖. If a proper one
//! vanishes at γ, the lattice of the rows (eᵢ, N·γⁱ), for i < d, has a short vector. Reduction then finds a
//! polynomial v of length at most M = 2^(d+1)·d·B with |v(γ)| ≤ (d+1)·M/N. Were v(γ) not 0, the resultant would
//! keep it above 1/(d·Bᵈ·Mᵈ). So for N above M^(2d+2), g is reducible just if v shares a factor with it.

use kernel::algebraic::{Number, Root};
use kernel::exact::limits::Limit;
use kernel::exact::{Context, Integer, Rational, cost};
use malachite_base::num::arithmetic::traits::{
    CanonicalPrimitivePart, DivExact, DivRound, Floor, Pow,
};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::polynomial::Polynomial;
use malachite_base::rounding_modes::RoundingMode;

use super::Real;
use super::polynomials::{bits, divide, gcd, narrowed, value_at};

/// Past these, reduction takes long, and a polynomial is not known to be minimal.
const MOST_DEGREE: u64 = 8;
const MOST_BITS: u64 = 256;

/// The polynomial has no repeated root.
pub(super) fn with_least_degree(mut root: Root, context: &Context) -> Result<Real, Limit> {
    loop {
        root.polynomial = (&root.polynomial).canonical_primitive_part().into();
        let (g, degree) = (&root.polynomial, root.polynomial.len().strict_sub(1));
        if degree == 1 {
            return Ok((-g.coefficient(0) / g.coefficient(1)).into());
        } else if degree > MOST_DEGREE || bits(g) > MOST_BITS {
            return Ok(Real::Root(root.into(), false));
        }
        let length = bits(g).strict_add(degree.strict_mul(2)).strict_add(8);
        let scale = length
            .strict_mul(degree.strict_add(1))
            .strict_mul(2)
            .cast_signed();
        // The powers of γ are below 2^(d·length).
        let near = narrowed(&root, scale.strict_mul(2), context)?.low;
        let row = |i: u64| {
            let last = ((&near).pow(i) << scale).floor();
            (0..degree)
                .map(|j| Integer::from(i == j))
                .chain([last])
                .collect()
        };
        let mut short = shortest((0..degree).map(row).collect(), context)?;
        short.pop();
        let short = Number::from_coefficients_asc(short.into_iter().map(Rational::from).collect());
        let factor = gcd(g, &short, context)?;
        if factor.len() == 1 {
            return Ok(Real::Root(root.into(), true));
        }
        let ends = value_at(&factor, &root.low, context)? * value_at(&factor, &root.high, context)?;
        root.polynomial = if ends <= 0 {
            factor
        } else {
            divide(g.clone(), &factor, context)?.0
        };
    }
}

/// The first row of an LLL-reduced basis, in integers throughout, as de Weger does it: `d` holds the Gram
/// determinants, and `lambda` the Gram–Schmidt coefficients times them.
fn shortest(mut rows: Vec<Vec<Integer>>, context: &Context) -> Result<Vec<Integer>, Limit> {
    let n = rows.len();
    let (mut d, mut lambda) = (
        vec![Integer::from(1); n.strict_add(1)],
        vec![vec![Integer::default(); n]; n],
    );
    for (k, j) in (0..n).flat_map(|k| (0..=k).map(move |j| (k, j))) {
        let product = rows[k].iter().zip(&rows[j]).map(|(a, b)| a * b).sum();
        let step = |u: Integer, i: usize| {
            (&d[i.strict_add(1)] * u - &lambda[k][i] * &lambda[j][i]).div_exact(&d[i])
        };
        let value = (0..j).fold(product, step);
        *(if j < k {
            &mut lambda[k][j]
        } else {
            &mut d[k.strict_add(1)]
        }) = value;
    }
    let mut k = 1usize;
    while k < n {
        let (back, next) = (k.strict_sub(1), k.strict_add(1));
        let size = d[n].significant_bits();
        context.work(cost::times(n.strict_mul(6), cost::product(size, size)))?;
        let (earlier, own) = rows.split_at_mut(k);
        let (before, mine) = lambda.split_at_mut(k);
        for j in (0..k).rev() {
            let (q, _) = (&mine[0][j]).div_round(&d[j.strict_add(1)], RoundingMode::Nearest);
            own[0]
                .iter_mut()
                .zip(&earlier[j])
                .for_each(|(a, b)| *a -= &q * b);
            mine[0][..j]
                .iter_mut()
                .zip(&before[j])
                .for_each(|(a, b)| *a -= &q * b);
            mine[0][j] -= q * &d[j.strict_add(1)];
        }
        let mu = mine[0][back].clone();
        let swapped = (&d[back] * &d[next] + &mu * &mu).div_exact(&d[k]);
        if &swapped << 2u8 >= &d[k] * Integer::from(3) {
            k = next;
            continue;
        }
        before[back][..back].swap_with_slice(&mut mine[0][..back]);
        rows.swap(back, k);
        for later in &mut lambda[next..] {
            let old = later[k].clone();
            later[k] = (&d[next] * &later[back] - &mu * &old).div_exact(&d[k]);
            later[back] = (&swapped * old + &mu * &later[k]).div_exact(&d[next]);
        }
        d[k] = swapped;
        k = back.max(1);
    }
    Ok(rows.swap_remove(0))
}
