//! The minimal polynomial of a root γ of g, by Kannan, Lenstra and Lovász's use of lattice reduction.
//!
//! Let g have degree d and coprime integer coefficients. A factor has length at most B = 2ᵈ‖g‖. If a proper one
//! vanishes at γ, the lattice of the rows (eᵢ, N·γⁱ), for i < d, has a short vector. Reduction then finds a
//! polynomial v of length at most M = 2^(d+1)·d·B with |v(γ)| ≤ (d+1)·M/N. Were v(γ) not 0, the resultant would
//! keep it above 1/(d·Bᵈ·Mᵈ). So for N above M^(2d+2), g is reducible just if v shares a factor with it.

use kernel::algebraic::{Number, Root};
use kernel::exact::limits::Limit;
use kernel::exact::{Context, Integer, Rational};
use malachite_base::num::arithmetic::traits::{CanonicalPrimitivePart, Floor, Pow};
use malachite_base::polynomial::Polynomial;

use super::Real;
use super::lattice::reduced;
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
        let mut short = reduced((0..degree).map(row).collect(), context)?.swap_remove(0);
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
