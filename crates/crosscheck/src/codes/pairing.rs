//! Σ ⟨Y, B(y)⟩, from the formula of docs/spec/format.md.

use std::collections::BTreeMap;

use itertools::{iproduct, izip};
use kernel::codes::block::Block;
use kernel::codes::family::{Cell, Family};
use kernel::codes::frame::{Frame, Row, Segment, bases, split_row};
use kernel::exact::limits::Limit;
use kernel::exact::{Context, Symmetric, cost};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Pow, Zero};

use super::polynomial::{Algebra, Operation, Polynomial};
use super::products::choose;
use super::sets::Set;
use crate::exact::{bits, dot, total};

/// An entry of a frame, with its weight.
type Entry<'a> = (&'a Frame, [&'a Row; 2], BigRational);

/// The constant term, and the rest.
pub(super) fn pairing<'a>(
    cell: Cell,
    blocks: impl Iterator<Item = (&'a Block, &'a Symmetric<BigRational>)>,
    y: &(dyn Fn(&Set) -> BigRational + Sync),
    context: &Context,
) -> Result<(BigRational, BigRational), Limit> {
    let blocks = Vec::from_iter(blocks.map(|(block, matrix)| (block.formula(cell.n), matrix)));
    let mut batches = BTreeMap::<_, Vec<Entry>>::new();
    for (formula, matrix) in &blocks {
        // Each row is a signed sum of the frame's, with the kinds of column in its tuples.
        let frame = &formula.frame;
        let sum = |p: usize| {
            let mirror = formula.mirrors.iter().map(|(sign, rows)| (*sign, &rows[p]));
            let terms = [(1, &formula.rows[p])].into_iter().chain(mirror);
            Vec::from_iter(terms.map(|(sign, row)| (sign, row, columns(cell, frame, row))))
        };
        let rows = Vec::from_iter((0..matrix.order()).map(sum));
        let halvings = formula.halvings.strict_add(formula.mirrors.iter().len());
        for (p, q, value) in matrix.entries().filter(|(.., value)| !value.is_zero()) {
            for (mut a, mut b) in iproduct!(&rows[p], &rows[q]) {
                context.keep(cost::bytes(bits(value)).strict_add(200))?;
                let numerator =
                    (value.numer() * BigInt::from(a.0.strict_mul(b.0))) << u8::from(p != q);
                let weight = BigRational::new_raw(numerator, value.denom() << halvings);
                if (a.1.is_some(), &a.2) < (b.1.is_some(), &b.2) {
                    (a, b) = (b, a);
                }
                let kinds = (frame.is_complement, frame.stem(), a.2.clone(), b.2.clone());
                let batch = batches.entry(kinds).or_default();
                batch.push((frame, [a.1, b.1], weight));
            }
        }
    }
    let batches = Vec::from_iter(batches.into_values());
    let sums = context.each(&batches, |_, batch| sum_batch(cell, batch, y, context))?;
    let part = |part: usize| total(sums.iter().map(|sums| &sums[part]), context);
    Ok((part(0)?, part(1)?))
}

/// A column with each symbol replaced, unless weights count, by the first word that has it.
fn kind(cell: Cell, column: &[u8]) -> Vec<u8> {
    let first = |symbol: &u8| (0..).zip(column).find(|(_, other)| *other == symbol);
    match cell.family {
        Family::Weight(_) => column.to_vec(),
        _ => Vec::from_iter(column.iter().filter_map(first).map(|(word, _)| word)),
    }
}

/// How often each kind of column occurs in the tuples (S, x) of a row.
fn columns(cell: Cell, frame: &Frame, row: &Row) -> BTreeMap<Vec<u8>, usize> {
    let (letters, mut counts) = (frame.letters(cell.family), BTreeMap::<_, usize>::new());
    let Some(row) = row else { return counts };
    for (segment, moves) in frame.segments.iter().zip(split_row(&letters, row)) {
        let basis = &bases(cell.family, &segment.column, frame.tuple)[segment.basis];
        let content = segment.content(basis.len(), moves).unwrap_or_default();
        for (function, count) in basis.iter().zip(content).filter(|(_, count)| *count > 0) {
            let column = kind(cell, &[&segment.column[..], &function[0].0].concat());
            let total = counts.entry(column).or_default();
            *total = total.strict_add(count);
        }
    }
    counts
}

/// For entries with the same stem's size and the same kinds of tuple.
fn sum_batch(
    cell: Cell,
    batch: &[Entry],
    y: &dyn Fn(&Set) -> BigRational,
    context: &Context,
) -> Result<[BigRational; 2], Limit> {
    let (first, rows, _) = &batch[0];
    let tuples = rows.map(|row| if row.is_some() { first.tuple } else { 0 });
    let (mut matrices, mut sums, mut z) = (BTreeMap::new(), Vec::new(), Vec::new());
    for Segment { column, basis, .. } in batch.iter().flat_map(|(frame, ..)| &frame.segments) {
        matrices.entry((column, *basis)).or_insert_with(|| {
            let [left, right] = tuples
                .map(|t| bases(cell.family, column, t)[if t == 0 { 0 } else { *basis }].clone());
            let matrix = [sums.len(), left.len(), right.len()];
            for (f, g) in iproduct!(&left, &right) {
                let mut sum = BTreeMap::<usize, BigInt>::new();
                for ((x, a), (x2, b)) in iproduct!(f, g) {
                    let column = kind(cell, &[&column[..], x, x2].concat());
                    let place = z.iter().position(|old| *old == column).unwrap_or(z.len());
                    z.extend((place == z.len()).then_some(column));
                    *sum.entry(place).or_default() += BigInt::from(a.strict_mul(*b));
                }
                sums.push(sum);
            }
            matrix
        });
    }
    let power = if first.tuple == 1 { 2 } else { 4 };
    context.work(cost::times(cell.family.symbols().strict_pow(power), 2000))?;

    let (mut lists, mut denominator) = (Vec::new(), BigInt::one());
    for (frame, rows, weight) in batch {
        let letters = frame.letters(cell.family);
        let (mut list, mut divisor) = (Vec::new(), weight.denom().clone());
        let [left, right] = rows.map(|row| split_row(&letters, row.as_deref().unwrap_or_default()));
        for (segment, left, right) in izip!(&frame.segments, left, right) {
            let (matrix, shape) = (matrices[&(&segment.column, segment.basis)], &segment.shape);
            list.extend(Operation::left_moves(matrix, left));
            list.push(Operation::Factor(matrix, shape.clone(), right.to_vec()));
            let factorials = left.iter().chain(right).flat_map(|&count| 1..=count);
            divisor *= factorials.map(BigInt::from).product::<BigInt>();
        }
        context.work(cost::product(denominator.bits(), divisor.bits()).saturating_mul(20))?;
        if !(&denominator % &divisor).is_zero() {
            context.work(cost::gcd(denominator.bits(), divisor.bits()).saturating_mul(20))?;
            denominator *= BigRational::new(denominator.clone(), divisor.clone()).denom();
        }
        lists.push((list, weight.numer(), divisor));
    }
    let mut algebra = Algebra::new(sums.len().max(z.len()), sums, context)?;
    algebra.hold(lists.len(), denominator.bits())?;
    let whole = |(list, numerator, divisor): (_, &BigInt, BigInt)| {
        (list, numerator * (&denominator / divisor))
    };
    let in_x: Polynomial = algebra.sum(lists.into_iter().map(whole).collect())?;
    let substitution = |(exponents, value): (Vec<u8>, BigInt)| {
        let powers = (0..).zip(exponents).filter(|&(_, power)| power > 0);
        let list = powers.map(|(x, power)| Operation::Power(x, power));
        (list.collect(), value)
    };
    let in_z = algebra.sum(in_x.into_iter().map(substitution).collect())?;

    let (mut constant, mut terms) = (BigInt::zero(), Vec::new());
    for (exponents, value) in in_z {
        let parts = match first.is_complement {
            true => vec![(0, -&value), (1, value)],
            false => vec![(0, value)],
        };
        for (skipped, value) in parts {
            let columns = z.iter().map(|column| &column[skipped..]);
            match Set::of(cell, columns, &exponents, context)? {
                Some(set) if set.words() == 0 => {
                    constant += value * words(cell, first.is_complement)
                }
                Some(set) => terms.push((BigRational::from(value), y(&set))),
                None => {}
            }
        }
    }
    let rest = dot(terms.iter().map(|(a, b)| (a, b)), context)?;
    Ok([
        BigRational::new_raw(constant, denominator.clone()),
        BigRational::new_raw(rest.numer().clone(), rest.denom() * denominator),
    ])
}

/// How many words there are; for a binary complement, of one parity.
pub(super) fn words(Cell { n, family, .. }: Cell, is_complement: bool) -> BigInt {
    match family {
        Family::Binary => BigInt::one() << n.strict_sub(is_complement.into()),
        Family::Weight(w) => choose(n, w),
        Family::Alphabet(q) => BigInt::from(q).pow(n),
    }
}
