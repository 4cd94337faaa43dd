//! Integer vectors that are orthogonal to given real ones, by lattice reduction.
//!
//! Append to each integer vector its products with the real vectors, greatly magnified. A relation then
//! stays short while all else grows, so a reduced basis starts with the relations. The magnification
//! leaves some known digits unused, and only a true relation agrees with those too.

use kernel::exact::{Context, Integer, Rational};
use malachite_base::num::arithmetic::traits::Floor;
use numeric::Real;
use report::real::reduced;

use super::rows::Row;

/// The bits that are kept back to test a relation.
const SPARE_BITS: f64 = 14.0;
/// The time grows with the bits of all the vectors, and so many for each coordinate find entries of as many.
const BITS_PER_COORDINATE: usize = 48;
const LARGEST_ORDER: usize = 48;

/// A basis of the rational vectors orthogonal to all `vectors`, whose entries are known within `doubt`.
/// `None` if they are too long or too little is known.
pub(crate) fn relations<T: Real>(vectors: &[Vec<T>], doubt: f64) -> Option<Vec<Row<Rational>>> {
    let order = vectors.first()?.len();
    let known = -doubt.log2() - SPARE_BITS;
    if order > LARGEST_ORDER || known.is_nan() || known < SPARE_BITS {
        return None;
    }
    let bits = (known as usize).min(BITS_PER_COORDINATE * order / vectors.len()) as u64;
    let row = |i: usize| {
        let magnified = |vector: &Vec<T>| (vector[i].to_rational() << bits).floor();
        let unit = (0..order).map(|j| Integer::from(i == j));
        unit.chain(vectors.iter().map(magnified)).collect()
    };
    let is_relation = |row: &Row<Rational>| {
        let entries = row.iter().map(|(_, entry)| f64::from_rational(entry));
        let length = entries.fold(0.0, |sum, entry| entry.hypot(sum));
        vectors.iter().all(|vector| {
            let terms = row.iter().map(|(i, x)| vector[*i] * T::from_rational(x));
            terms.fold(T::ZERO, |sum, term| sum + term).to_f64().abs() <= 2.0 * doubt * length
        })
    };
    let sparse = |row: Vec<Integer>| {
        let entries = row.into_iter().take(order).map(Rational::from).enumerate();
        Row::from_iter(entries.filter(|(_, entry)| *entry != 0))
    };
    let basis = reduced((0..order).map(row).collect(), &Context::unlimited()).ok()?;
    Some(basis.into_iter().map(sparse).filter(is_relation).collect())
}
