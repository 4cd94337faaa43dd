//! The arithmetic of the cross-check, on num-bigint and num-rational.
//!
//! It shares no arithmetic and no method with the first check, and numbers reach it as decimal text.

use std::collections::{BTreeMap, VecDeque};

use kernel::exact::limits::Limit;
use kernel::exact::{Context, Scratch, Symmetric, cost};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_q::Rational;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

/// The bits to which LDLᵀ is rounded before it is done exactly.
const PRECISIONS: [u64; 2] = [128, 1024];

pub fn number(value: &Rational, context: &Context) -> Result<BigRational, Limit> {
    let bits = value.significant_bits();
    context.work(product_steps(bits, bits).saturating_mul(4))?;
    context.keep(cost::bytes(bits).saturating_add(64))?;
    let integer = |text: String| -> BigInt { text.parse().expect("decimal digits") };
    let size = integer(value.numerator_ref().to_string());
    let numerator = if *value < 0u32 { -size } else { size };
    let denominator = integer(value.denominator_ref().to_string());
    Ok(BigRational::new_raw(numerator, denominator))
}

pub(crate) fn try_symmetric<T>(
    order: usize,
    mut entry: impl FnMut(usize, usize) -> Result<T, Limit>,
) -> Result<Symmetric<T>, Limit> {
    let rows = (0..order).map(|i| (0..=i).map(|j| entry(i, j)).collect());
    let rows = rows.collect::<Result<_, _>>()?;
    Ok(Symmetric::from_lower_rows(rows).expect("row i has i + 1 entries"))
}

pub fn matrix(
    matrix: &Symmetric<Rational>,
    context: &Context,
) -> Result<Symmetric<BigRational>, Limit> {
    try_symmetric(matrix.order(), |i, j| number(matrix.get(i, j), context))
}

/// Σ a·b. Terms with the same denominator are added first, as reducing a fraction is slow.
pub fn dot<'a>(
    terms: impl IntoIterator<Item = (&'a BigRational, &'a BigRational)>,
    context: &Context,
) -> Result<BigRational, Limit> {
    let mut memory = context.scratch(0)?;
    let mut by_denominator = BTreeMap::<BigInt, BigInt>::new();
    for (a, b) in terms {
        context.work(product_steps(bits(a), bits(b)))?;
        if !a.is_zero() && !b.is_zero() {
            let groups = by_denominator.len();
            *by_denominator.entry(a.denom() * b.denom()).or_default() += a.numer() * b.numer();
            if by_denominator.len() > groups {
                memory.add(cost::bytes(bits(a).strict_add(bits(b))).strict_mul(2))?;
            }
        }
    }
    let (mut above, mut below) = (BigInt::zero(), BigInt::one());
    for (denominator, numerator) in by_denominator {
        let shared = gcd(denominator.clone(), below.clone(), context)?;
        let theirs = numerator.bits().max(denominator.bits());
        context.work(product_steps(above.bits().max(below.bits()), theirs).saturating_mul(4))?;
        let missing = denominator / &shared;
        above = above * &missing + numerator * (&below / shared);
        below *= missing;
    }
    let shared = gcd(below.clone(), above.abs(), context)?;
    Ok(BigRational::new_raw(above / &shared, below / shared))
}

/// Unlike the operators on fractions, this is charged.
pub fn total<'a>(
    terms: impl IntoIterator<Item = &'a BigRational>,
    context: &Context,
) -> Result<BigRational, Limit> {
    let one = BigRational::one();
    dot(terms.into_iter().map(|term| (term, &one)), context)
}

/// a − b, charged too.
pub(crate) fn difference(
    a: &BigRational,
    b: &BigRational,
    context: &Context,
) -> Result<BigRational, Limit> {
    let one = BigRational::one();
    dot([(a, &one), (b, &-&one)], context)
}

pub fn is_psd(a: Symmetric<BigRational>, context: &Context) -> Result<bool, Limit> {
    is_sparse_psd(a.entries(), context)
}

/// Rows as (column, entry), without zeros.
pub type Rows<'a> = BTreeMap<usize, Vec<(usize, &'a BigRational)>>;

/// Both triangles, from the entries of one.
pub fn rows<'a>(
    entries: impl Iterator<Item = (usize, usize, &'a BigRational)>,
    memory: &mut Scratch,
) -> Result<Rows<'a>, Limit> {
    let mut rows = Rows::new();
    for (i, j, entry) in entries.filter(|(_, _, entry)| !entry.is_zero()) {
        memory.add(192)?;
        rows.entry(i).or_default().push((j, entry));
        if i != j {
            rows.entry(j).or_default().push((i, entry));
        }
    }
    Ok(rows)
}

/// LDLᵀ as in a textbook: with a positive pivot d and the column c below it, a matrix is PSD exactly
/// when the Schur complement S − ccᵀ/d is. Rows that no entries link are decided apart.
pub(crate) fn is_sparse_psd<'a>(
    entries: impl Iterator<Item = (usize, usize, &'a BigRational)>,
    context: &Context,
) -> Result<bool, Limit> {
    let mut memory = context.scratch(0)?;
    let mut rows = rows(entries, &mut memory)?;
    while let Some(first) = rows.pop_first() {
        let (mut waiting, mut linked) = (VecDeque::from([first]), Vec::new());
        while let Some((i, row)) = waiting.pop_front() {
            waiting.extend(row.iter().filter_map(|(j, _)| rows.remove_entry(j)));
            linked.push((i, row));
        }
        // Eliminating from the far end makes few new entries.
        linked.reverse();
        let places: BTreeMap<usize, usize> = linked.iter().map(|row| row.0).zip(0..).collect();
        let upper = linked.into_iter().map(|(i, row)| {
            let row = row.into_iter().map(|(j, entry)| (places[&j], entry));
            row.filter(|(j, _)| *j >= places[&i]).collect()
        });
        if !is_part_psd(&upper.collect::<Vec<_>>(), context)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Each row from the diagonal on.
type Upper<'a> = [BTreeMap<usize, &'a BigRational>];

fn is_part_psd(a: &Upper, context: &Context) -> Result<bool, Limit> {
    for precision in PRECISIONS {
        if stays_definite_rounded_down(a, precision, context)? {
            return Ok(true);
        }
    }
    let _memory = context.scratch(cost::times(a.len(), cost::times(a.len(), 4)))?;
    let zero = BigRational::zero();
    let dense = Symmetric::from_fn(a.len(), |i, j| a[j].get(&i).copied().unwrap_or(&zero));
    is_psd_exactly(&dense, context)
}

/// Cuts the matrix, and then each complement, to integers. That moves each entry by less than 1, so
/// after the order is taken off the diagonal the result is below the exact matrix by a diagonally
/// dominant one. If the pivots stay positive even so, the matrix is definite.
pub fn stays_definite_rounded_down(
    a: &Upper,
    precision: u64,
    context: &Context,
) -> Result<bool, Limit> {
    let diagonal = a.iter().enumerate().map(|(i, row)| row.get(&i));
    let Some(diagonal) = diagonal.collect::<Option<Vec<_>>>() else {
        return Ok(false);
    };
    // Row and column i are scaled by 2^(up[i] − down[i]), for a diagonal of about 2^precision.
    let up = |i: usize| precision.strict_add(diagonal[i].denom().bits()) / 2;
    let down = |i: usize| diagonal[i].numer().bits() / 2;
    let is_moderate = |entry: &BigInt| entry.bits() <= precision.strict_add(8);
    let (mut memory, entry_bytes) = (context.scratch(0)?, cost::bytes(precision).strict_mul(2));
    let mut s = vec![BTreeMap::new(); a.len()];
    for (i, row) in a.iter().enumerate() {
        memory.add(cost::times(row.len().strict_add(4), entry_bytes))?;
        for (&j, entry) in row {
            let above = entry.numer() << up(i).strict_add(up(j));
            let below = entry.denom() << down(i).strict_add(down(j));
            context.work(product_steps(above.bits(), below.bits()).saturating_mul(4))?;
            let cut = above / below - if i == j { a.len() } else { 0 };
            if !is_moderate(&cut) {
                return Ok(false);
            }
            s[i].insert(j, cut);
        }
    }
    for p in 0..s.len() {
        let mut column = std::mem::take(&mut s[p]);
        let d: BigInt = column.remove(&p).unwrap_or_default();
        if !d.is_positive() || !column.values().all(is_moderate) {
            return Ok(false);
        }
        for (done, (i, x)) in column.iter().enumerate() {
            let steps = product_steps(precision, precision).strict_mul(2);
            context.work(cost::times(column.len().strict_sub(done), steps))?;
            let row = &mut s[*i];
            let before = row.len();
            for (j, y) in column.range(i..) {
                *row.entry(*j).or_default() -= x * y / &d;
            }
            *row.entry(*i).or_default() -= column.len();
            // One row's new entries are few enough to be charged afterwards.
            memory.add(cost::times(row.len().strict_sub(before), entry_bytes))?;
        }
    }
    Ok(true)
}

/// Takes the largest diagonal entry as the pivot. A positive factor does not change whether a matrix
/// is PSD, so each complement is multiplied by d and divided by the common divisor of its entries.
pub fn is_psd_exactly(a: &Symmetric<&BigRational>, context: &Context) -> Result<bool, Limit> {
    let mut multiple = BigInt::one();
    for (_, _, entry) in a.entries() {
        multiple *= entry.denom() / gcd(entry.denom().clone(), multiple.clone(), context)?;
    }
    let mut memory = context.scratch(0)?;
    let mut s = try_symmetric(a.order(), |i, j| {
        let entry = a.get(i, j);
        context.work(product_steps(bits(entry), multiple.bits()))?;
        memory.add(cost::bytes(bits(entry).strict_add(multiple.bits())))?;
        Ok(entry.numer() * (&multiple / entry.denom()))
    })?;
    while let Some(p) = (0..s.order()).max_by_key(|&i| s.get(i, i)) {
        let d = s.get(p, p);
        if !d.is_positive() {
            // A PSD matrix with no positive diagonal entry is zero.
            return Ok(s.entries().all(|(_, _, entry)| entry.is_zero()));
        }
        let sizes = s.entries().map(|(_, _, entry)| entry.bits());
        let (longest, count) = (sizes.fold(0, u64::max), s.entries().count());
        let each = product_steps(longest, longest).saturating_mul(3);
        context.work(cost::times(count, each))?;
        let _memory = context.scratch(cost::times(count, cost::bytes(longest).strict_mul(4)))?;
        let rest: Vec<usize> = (0..s.order()).filter(|&i| i != p).collect();
        let complement = Symmetric::from_fn(rest.len(), |i, j| {
            d * s.get(rest[i], rest[j]) - s.get(rest[i], p) * s.get(rest[j], p)
        });
        let mut entries = complement.entries().map(|(_, _, entry)| entry.abs());
        let divisor = entries.try_fold(BigInt::zero(), |a, b| gcd(a, b, context))?;
        let divisor = divisor.max(BigInt::one());
        s = complement.map(|entry| entry / &divisor);
    }
    Ok(true)
}

/// Euclid's algorithm, which takes one division where `a` already divides `b`.
pub(crate) fn gcd(mut a: BigInt, mut b: BigInt, context: &Context) -> Result<BigInt, Limit> {
    while !a.is_zero() {
        // Even a short quotient takes a few passes over both numbers.
        let quotient = b.bits().saturating_sub(a.bits()).strict_add(640);
        context.work(product_steps(a.bits(), quotient))?;
        (a, b) = (b % &a, a);
    }
    Ok(b)
}

pub(crate) fn bits(value: &BigRational) -> u64 {
    value.numer().bits().strict_add(value.denom().bits())
}

/// A product or a quotient, by the school method.
pub(crate) fn product_steps(a: u64, b: u64) -> u64 {
    let [a, b] = [a, b].map(|bits| (bits / 64).strict_add(2));
    a.saturating_mul(b).saturating_add(60)
}
