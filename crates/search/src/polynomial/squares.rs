//! A Gram matrix as weighted squares, for people to read.

use std::cmp::Reverse;

use kernel::algebraic::polynomial::{Terms, Word};
use kernel::algebraic::{Gram, Number, Root};
use kernel::exact::Natural;
use malachite_base::num::arithmetic::traits::Lcm;
use malachite_base::num::logic::traits::SignificantBits;

use super::algebra::Sum;
use super::identity::sum_of;
use crate::algebraic::Field;

fn bits(number: &Number) -> u64 {
    number.numerator_ref().significant_bits() + number.denominator_ref().significant_bits()
}

/// Pairs of a weight w and a polynomial f, whose terms w·f\*·f add up to those of a PSD Gram matrix. Each
/// step completes the square that is shortest to write. `None` once they take more than `most` bits.
pub fn weighted_squares(
    gram: &Gram<Word>,
    root: &Root,
    most: u64,
) -> Option<Vec<(Number, Terms<Number>)>> {
    let field = &Field::new(root.clone());
    let (basis, mut core) = (
        Vec::from_iter(gram.basis.iter().map(|own| sum_of(own))),
        gram.core.clone(),
    );
    let (mut left, mut squares, mut spent) = (Vec::from_iter(0..basis.len()), Vec::new(), 0);
    loop {
        left.retain(|&a| *core.get(a, a) != 0);
        let length = |&a: &usize| left.iter().map(|&b| bits(core.get(a, b))).sum::<u64>();
        let Some(pivot) = left.iter().copied().min_by_key(length) else {
            return Some(squares);
        };
        let weight = core.get(pivot, pivot).clone();
        let inverse = field.inverse(&weight)?;
        let column = Vec::from_iter(left.iter().map(|&b| (b, core.get(pivot, b).clone())));
        let mut f = Sum::default();
        for (index, (b, entry)) in column.iter().enumerate().filter(|(_, own)| own.1 != 0) {
            let ratio = field.times(entry, &inverse);
            f.add_multiple(&ratio, &basis[*b], field);
            column[..=index]
                .iter()
                .for_each(|(c, other)| *core.get_mut(*b, *c) -= field.times(&ratio, other));
        }
        spent += bits(&weight) + f.0.values().map(bits).sum::<u64>();
        if spent > most {
            return None;
        }
        // Whole coefficients, and a first one that is positive, read best.
        let common = f.0.values().fold(Natural::from(1u8), |common, value| {
            common.lcm(value.denominator_ref())
        });
        let is_negative =
            f.0.iter()
                .min_by_key(|(own, _)| (Reverse(own.0.len()), &own.0))
                .map(|term| term.1)
                .is_some_and(|first| field.sign(first).is_lt());
        let scale = if is_negative {
            -Number::from(common)
        } else {
            Number::from(common)
        };
        let weight = field.times(&weight, &field.inverse(&(&scale * &scale))?);
        let terms = f
            .terms()
            .into_iter()
            .rev()
            .map(|(word, value)| (word, value * &scale));
        squares.push((weight, terms.collect()));
    }
}
