//! A real number field: its exact arithmetic, and its numbers to any accuracy.

use std::cell::{OnceCell, RefCell};
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::rc::Rc;

use formats::certificate::algebraic::rationals;
use kernel::algebraic::{Number, Root};
use kernel::exact::{Context, Integer, Rational};
use malachite_base::num::arithmetic::traits::{CanonicalPrimitivePart, Floor, Height};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::polynomial::{Derivative, MulPowerOfX, Polynomial};
use numeric::Real;
use report::real::narrowed;

use crate::exact::{Row, solve_for};

/// The accuracy of numbers that go into floating point, which is more than any precision has.
pub(super) const FLOATING_BITS: u64 = 512;
const MOST_BITS: u64 = 1 << 16;

/// A real number that is within 2^−bits of `scaled` · 2^−bits.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Near {
    pub(super) scaled: Integer,
    pub(super) bits: u64,
}

impl Near {
    pub(super) fn new(value: &Rational, bits: u64) -> Self {
        let scaled = (value << bits).floor();
        Self { scaled, bits }
    }

    pub(super) fn of_root(root: &Root, bits: u64) -> Self {
        let narrow = narrowed(root, bits as i64 + 4, &Context::unlimited());
        Self::new(&narrow.expect("there is no budget").low, bits)
    }

    pub(super) fn to_rational(&self) -> Rational {
        Rational::from(&self.scaled) >> self.bits
    }
}

/// The bits of a number's longest coefficient and of its denominator.
pub(super) fn height(number: &Number) -> u64 {
    number.numerator_ref().height_significant_bits() + number.denominator_ref().significant_bits()
}

pub(crate) struct Field {
    /// Its generator α. Where a point of polynomials has a degree above 8, its polynomial may be reducible.
    pub(crate) root: Root,
    /// The most that has been needed of α.
    finest: RefCell<Near>,
    inverse_slope: OnceCell<Option<Number>>,
}

impl Field {
    pub(crate) fn new(root: Root) -> Rc<Self> {
        Rc::new(Self {
            finest: Near::of_root(&root, 0).into(),
            root,
            inverse_slope: OnceCell::new(),
        })
    }

    pub(crate) fn rationals() -> Rc<Self> {
        Self::new(rationals())
    }

    /// That of an irreducible polynomial's root, if it has just one at `near`.
    pub(super) fn at(polynomial: &Number, near: &Near) -> Option<Rc<Self>> {
        let end = |steps: i32| Rational::from(&near.scaled + Integer::from(steps)) >> near.bits;
        let root = Root {
            polynomial: polynomial.canonical_primitive_part().into(),
            low: end(-4),
            high: end(4),
        };
        kernel::algebraic::Field::new(&root, &Context::unlimited()).ok()?;
        Some(Self::new(root))
    }

    pub(crate) fn degree(&self) -> usize {
        self.root.polynomial.len() as usize - 1
    }

    pub(crate) fn reduced(&self, mut number: Number) -> Number {
        let modulus = &self.root.polynomial;
        while let Some(excess) = number.len().checked_sub(modulus.len()) {
            let factor = number.leading_coefficient() / modulus.leading_coefficient();
            number -= Number::from(factor) * modulus.mul_power_of_x(excess);
        }
        number
    }

    pub(crate) fn times(&self, a: &Number, b: &Number) -> Number {
        self.reduced(a * b)
    }

    /// Σ a·b
    pub(super) fn dot<'a>(&self, terms: impl Iterator<Item = (&'a Number, &'a Number)>) -> Number {
        self.reduced(terms.fold(Number::default(), |sum, (a, b)| sum + a * b))
    }

    /// The polynomial's value at a number of this field.
    pub(crate) fn evaluate(&self, polynomial: &Number, at: &Number) -> Number {
        let coefficients = polynomial.to_coefficients_asc().into_iter().rev();
        coefficients.fold(Number::default(), |value, coefficient| {
            self.reduced(value * at) + Number::from(coefficient)
        })
    }

    /// `None` for 0, or another divisor of it.
    pub(crate) fn inverse(&self, number: &Number) -> Option<Number> {
        if number.len() == 1 {
            return Some((Rational::from(1) / number.coefficient(0)).into());
        }
        let mut inverse = [Number::default()];
        self.solve_for(
            &[vec![(0, number.clone()), (1, 1.into())]],
            &[0],
            &mut inverse,
        )?;
        inverse.into_iter().next()
    }

    /// 1/f′(α)
    pub(super) fn inverse_slope(&self) -> Option<&Number> {
        let invert = || self.inverse(&(&self.root.polynomial).derivative());
        self.inverse_slope.get_or_init(invert).as_ref()
    }

    /// As [`solve_for`] does over the rationals, to which it hands one equation for each power of α.
    pub(super) fn solve_for(
        &self,
        equations: &[Row<Number>],
        unknowns: &[usize],
        values: &mut [Number],
    ) -> Option<()> {
        let (degree, width) = (self.degree(), self.degree() * unknowns.len());
        let mut places = vec![None; values.len() + 1];
        for (place, &column) in unknowns.iter().enumerate() {
            places[column] = Some(place);
        }
        let mut rows = vec![Row::new(); degree * equations.len()];
        for (equation, rows) in equations.iter().zip(rows.chunks_mut(degree)) {
            let mut put = |column: usize, number: Number| {
                let coefficients = self.reduced(number).to_coefficients_asc();
                for (row, value) in rows.iter_mut().zip(coefficients) {
                    row.extend((value != 0u32).then_some((column, value)));
                }
            };
            let mut right = Number::default();
            for (column, number) in equation {
                match (places[*column], values.get(*column)) {
                    (Some(place), _) => (0..degree)
                        .for_each(|k| put(degree * place + k, number.mul_power_of_x(k as u64))),
                    (None, Some(value)) => right -= number * value,
                    (None, None) => right += number,
                }
            }
            put(width, right);
        }
        let mut solution = vec![Rational::default(); width];
        solve_for(&rows, &Vec::from_iter(0..width), &mut solution)?;
        for (&column, coefficients) in unknowns.iter().zip(solution.chunks(degree)) {
            values[column] = Number::from_coefficients_asc(coefficients.into());
        }
        Some(())
    }

    pub(super) fn near(&self, number: &Number, bits: u64) -> Near {
        let (above, mut finest) = (number.numerator_ref(), self.finest.borrow_mut());
        let size = (finest.scaled.significant_bits()).saturating_sub(finest.bits) + 2;
        let scale = bits + above.height_significant_bits() + size * above.len() + 8;
        if finest.bits < scale {
            *finest = Near::of_root(&self.root, scale + scale / 2);
        }
        let generator = &finest.scaled >> (finest.bits - scale);
        let sum = (0..above.len()).rev().fold(Integer::default(), |sum, k| {
            ((sum * &generator) >> scale) + (above.coefficient(k) << scale)
        });
        let scaled = (sum / Integer::from(number.denominator_ref())) >> (scale - bits);
        Near { scaled, bits }
    }

    /// The number itself if it is rational, and else its first bits. It is 0 if it is too small to tell from that.
    pub(crate) fn fraction(&self, number: &Number, bits: u64) -> Rational {
        if number.len() <= 1 {
            return number.coefficient(0);
        }
        let mut near = self.near(number, bits + 16);
        while near.scaled.significant_bits() < bits {
            if near.bits > MOST_BITS + 2 * bits {
                return Rational::default();
            }
            near = self.near(number, 2 * near.bits);
        }
        near.to_rational()
    }

    pub(crate) fn float(&self, number: &Number) -> f64 {
        f64::from_rational(&self.fraction(number, 60))
    }

    pub(crate) fn sign(&self, number: &Number) -> Ordering {
        self.fraction(number, 4).cmp(&Rational::default())
    }
}

/// A sparse vector whose entries are reduced only once they are complete.
#[derive(Clone, Default)]
pub(super) struct Sums(BTreeMap<usize, Number>);

impl Sums {
    pub(super) fn add(&mut self, index: usize, term: Number) {
        *self.0.entry(index).or_default() += term;
    }

    pub(super) fn reduced(self, field: &Field) -> Row<Number> {
        let all = (self.0.into_iter()).map(|(index, sum)| (index, field.reduced(sum)));
        all.filter(|(_, sum)| *sum != 0u8).collect()
    }
}
