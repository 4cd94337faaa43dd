//! From the digits of real numbers to a field that holds them.
//!
//! A number's minimal polynomial is the first integer relation among its powers. To write β in a known field, a
//! relation is sought between β·f′(α) and the powers of α. That factor clears the denominators which the powers
//! of α would need, so the relation is hardly longer than f and β's own polynomial.

use std::rc::Rc;

use kernel::algebraic::{Number, Root};
use kernel::exact::limits::Limit;
use kernel::exact::{Integer, Rational};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::polynomial::{Derivative, Polynomial};

use super::field::{Field, Near, height};
use crate::exact::relation;

type IsLate<'a> = &'a dyn Fn() -> bool;

fn powers(near: &Near) -> impl Iterator<Item = Integer> {
    let one = Integer::from(1) << near.bits;
    std::iter::successors(Some(one), |power| Some((power * &near.scaled) >> near.bits))
}

/// The terms are products of numbers with so many `bits`, and err as much as the largest, or as `factor`, is large.
fn relation_of(terms: &[Integer], factor: &Integer, bits: u64) -> Option<Vec<Rational>> {
    let sizes = terms.iter().chain([factor]).map(|it| it.significant_bits());
    let loss = sizes.max()?.saturating_sub(bits) + terms.len().significant_bits();
    let found = relation(&Vec::from_iter(terms.iter().map(|term| term >> loss)))?;
    Some(found.into_iter().map(Rational::from).collect())
}

/// The field that a number generates, if that has at most this degree.
pub(super) fn generated_by(near: &Near, most: usize, is_late: IsLate) -> Option<Rc<Field>> {
    if Field::rationals().express(near).is_some() {
        return Some(Field::rationals());
    }
    let mut degrees = (2..=most).take_while(|_| !is_late());
    let coefficients = degrees.find_map(|degree| {
        let powers = Vec::from_iter(powers(near).take(degree + 1));
        relation_of(&powers, &near.scaled, near.bits)
    })?;
    Field::at(&Number::from_coefficients_asc(coefficients), near)
}

/// The smallest field that holds all these roots, if the kernel allows its degree.
pub(super) fn common_field<'a>(
    mut field: Rc<Field>,
    roots: impl IntoIterator<Item = &'a Root>,
    is_late: IsLate,
) -> Option<Rc<Field>> {
    for root in roots {
        if field.locate(root).is_none() {
            let most = (field.degree() * (root.polynomial.len() as usize - 1))
                .min(Limit::FieldDegree.most());
            let lengths = height(&root.polynomial) + height(&field.root.polynomial) + 16;
            let bits = |share: u64| share * lengths * (most as u64 + 1);
            let holds = |larger: &Rc<Field>| larger.locate(root).is_some();
            field = [2, 8].into_iter().find_map(|share| {
                let near = Near::of_root(root, bits(share));
                field.adjoin(&near, most, is_late).filter(holds)
            })?;
        }
    }
    Some(field)
}

impl Field {
    pub(super) fn express(&self, near: &Near) -> Option<Number> {
        if near.scaled.significant_bits() <= 2 {
            return Some(Number::default());
        }
        let generator = self.near(&Number::x(), near.bits);
        let slope = self.near(&(&self.root.polynomial).derivative(), near.bits);
        let mut terms = Vec::from_iter(powers(&generator).take(self.degree()));
        terms.push((&near.scaled * &slope.scaled) >> near.bits);
        let mut coefficients = relation_of(&terms, &slope.scaled, near.bits)?;
        let divisor = coefficients.pop().filter(|divisor| *divisor != 0u32)?;
        let above = coefficients.into_iter().map(|c| -c / &divisor).collect();
        Some(self.reduced(Number::from_coefficients_asc(above) * self.inverse_slope()?))
    }

    /// A root as a number of this field, if it is one.
    pub(super) fn locate(&self, root: &Root) -> Option<Number> {
        if *root == self.root {
            return Some(self.reduced(Number::x()));
        }
        let terms = self.degree() as u64 + 3;
        let length = height(&self.root.polynomial) + 2 * height(&root.polynomial) + 2 * terms;
        let number = self.express(&Near::of_root(root, 2 * terms * length))?;
        (self.evaluate(&root.polynomial, &number) == 0u8).then_some(number)
    }

    /// A larger field, of at most this degree, with one more number. All but a few sums of that number and a
    /// multiple of α generate it.
    pub(super) fn adjoin(&self, near: &Near, most: usize, is_late: IsLate) -> Option<Rc<Self>> {
        for multiple in (0..4).filter(|_| 2 * self.degree() <= most) {
            let shift = self.near(&(Number::x() * Number::from(multiple)), near.bits);
            let sum = Near {
                scaled: (&near.scaled + shift.scaled) >> 1u32,
                bits: near.bits - 1,
            };
            let larger = generated_by(&sum, most, is_late)?;
            if larger.degree() > self.degree() && larger.locate(&self.root).is_some() {
                return Some(larger);
            }
        }
        None
    }
}
