//! The exact solution of polynomial equations that lies next to a floating one.
//!
//! Modulo their multiples up to some degree, only finitely many words are independent. So the powers of
//! t = α + Σ cᵢxᵢ become dependent, which gives the polynomial of t, and each unknown is a polynomial in t.

use std::rc::Rc;

use itertools::Itertools;
use kernel::algebraic::polynomial::Word;
use kernel::algebraic::{Number, Root};
use kernel::exact::{Context, Rational};
use malachite_base::num::arithmetic::traits::{Abs, Floor};
use malachite_base::polynomial::{Derivative, Evaluate, MulPowerOfX, Polynomial};
use numeric::Real as _;
use report::real::Real;

use super::algebra::{Algebra, Monomial, Sum};
use super::span::Span;
use crate::algebraic::Field;

const MOST_WORDS: usize = 1500;
const MOST_RAISE: usize = 6;
const MOST_FIELD_DEGREE: u64 = 16;
/// The bits to which t is found.
const BITS: u64 = 192;

/// Values in a field, of which the given field's α is a number.
pub(super) struct Solution {
    pub(super) field: Rc<Field>,
    pub(super) alpha: Number,
    pub(super) values: Vec<(usize, Number)>,
}

/// The equations must leave no variable of theirs free.
pub(super) fn solve(algebra: &Algebra, equations: &[Sum], near: &[f64]) -> Option<Solution> {
    let unknowns = Vec::from_iter(equations.iter().flat_map(Sum::letters).sorted().dedup());
    let least = equations.iter().map(Sum::degree).max().unwrap_or(0);
    for degree in least..=least + MOST_RAISE {
        let words = algebra.words(&unknowns, degree, MOST_WORDS, |_| true)?;
        let mut ideal = Span::default();
        for (word, h) in words
            .iter()
            .cartesian_product(equations)
            .filter(|(word, h)| word.len() + h.degree() <= degree)
        {
            ideal.add(algebra.between(word, h, &[]), (), &algebra.field);
        }
        let normal = |sum: Sum| ideal.remainder(sum, &algebra.field);
        if normal(Sum::one()) != Sum::one() {
            return None;
        }
        let forms = Vec::from_iter(unknowns.iter().map(|&a| (a, normal(Sum::word(vec![a])))));
        if forms.iter().all(|(_, form)| form.degree() == 0) {
            let values = forms
                .into_iter()
                .map(|(a, form)| (a, form.0.into_values().next().unwrap_or_default()));
            return Some(Solution {
                field: algebra.field.clone(),
                alpha: Number::x(),
                values: values.collect(),
            });
        }
        let times = |power: &Sum, t: &Sum| {
            (power.degree() < degree).then(|| normal(algebra.product(power, t)))
        };
        if let Some(found) = by_one_number(algebra, &forms, times, near) {
            return Some(found);
        }
    }
    None
}

/// The coordinates over the rationals, with a letter of its own for α.
fn flattened(sum: &Sum) -> Sum {
    let mut flat = Sum::default();
    for (own, value) in &sum.0 {
        for (power, value) in value.to_coefficients_asc().into_iter().enumerate() {
            flat.add(
                Monomial([own.0.clone(), vec![usize::MAX; power]].concat()),
                value.into(),
            );
        }
    }
    flat
}

fn by_one_number(
    algebra: &Algebra,
    forms: &[(usize, Sum)],
    times: impl Fn(&Sum, &Sum) -> Option<Sum>,
    near: &[f64],
) -> Option<Solution> {
    let (rationals, alpha) = (&Field::rationals(), algebra.field.reduced(Number::x()));
    let (mut constant, mut guess) = (Sum::default(), algebra.field.float(&alpha));
    constant.add(Monomial(Word::new()), alpha);
    let mut t = constant.clone();
    for ((a, form), weight) in forms
        .iter()
        .filter(|own| own.1.degree() > 0)
        .zip((1..).map(|k: u32| k * k - k + 1))
    {
        t.add_multiple(&weight.into(), form, &algebra.field);
        guess += f64::from(weight) * near[*a];
    }
    let (mut powers, mut power, mut count) = (Span::default(), Sum::one(), 0);
    while powers.add(flattened(&power), count, rationals) {
        (power, count) = (
            times(&power, &t).filter(|_| count < MOST_FIELD_DEGREE)?,
            count + 1,
        );
    }
    let in_t = |sum: &Sum| {
        let terms = powers.express(flattened(sum), rationals)?.into_iter();
        Some(terms.fold(Number::default(), |sum, (power, value)| {
            sum + value.mul_power_of_x(*power)
        }))
    };
    let (field, t) = field_of(Number::one().mul_power_of_x(count) - in_t(&power)?, guess)?;
    let value = |sum: &Sum| Some(field.evaluate(&in_t(sum)?, &t));
    let values = forms
        .iter()
        .map(|(a, form)| Some((*a, value(form)?)))
        .collect::<Option<_>>()?;
    Some(Solution {
        alpha: value(&constant)?,
        values,
        field,
    })
}

/// The smallest field that is known to hold the root near the guess, by Newton's method, and that root in it.
fn field_of(polynomial: Number, guess: f64) -> Option<(Rc<Field>, Number)> {
    let (slope, mut t) = ((&polynomial).derivative(), guess.to_rational());
    for _ in 0..12 {
        let step =
            (&polynomial).evaluate(&t) / Some((&slope).evaluate(&t)).filter(|slope| *slope != 0)?;
        t = Rational::from(((t - step) << BITS).floor()) >> BITS;
    }
    if (&t - guess.to_rational()).abs() > 1e-3 * (1.0 + guess.abs()) {
        return None;
    }
    let doubt = Rational::from(1) >> (BITS / 2);
    let root = Root {
        polynomial,
        low: &t - &doubt,
        high: t + doubt,
    };
    Some(
        match Real::of(&Number::x(), &root, &Context::unlimited()).ok()? {
            Real::Fraction(value) => (Field::rationals(), value.into()),
            Real::Root(root, _) => (Field::new((*root).clone()), Number::x()),
        },
    )
}
