//! Polynomials with integer coefficients in the variables X and z, and what working on them costs.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use crate::exact::limits::Limit;
use crate::exact::{Context, Integer, Scratch, Total, cost};

/// The exponents of the X, and then as many of the z. They add up to at most n.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Monomial<const N: usize>(pub [u8; N]);

/// Room for 16 variables of each kind, which is enough for four words, and for 64.
pub const NARROW: usize = 32;
pub const WIDE: usize = 128;

pub type Polynomial<const N: usize> = FxHashMap<Monomial<N>, Total>;

/// A polynomial that is only read.
pub type Terms<const N: usize> = Vec<(Monomial<N>, Integer)>;

impl<const N: usize> Monomial<N> {
    pub const ONE: Self = Self([0; N]);
    /// The place of the first z.
    pub const Z: usize = N / 2;

    pub(super) fn variable(place: usize) -> Self {
        // Writing one byte would stall the wide reads that follow.
        Self(std::array::from_fn(|i| u8::from(i == place)))
    }

    pub(super) fn times(mut self, other: &Self) -> Self {
        for (own, more) in self.0.iter_mut().zip(other.0) {
            *own = own.saturating_add(more);
        }
        self
    }

    /// For a multiple of `other`.
    pub(super) fn over(mut self, other: &Self) -> Self {
        for (own, less) in self.0.iter_mut().zip(other.0) {
            *own = own.saturating_sub(less);
        }
        self
    }
}

/// Charges the terms that one task makes and holds to the budgets, a batch ahead of need.
pub struct Meter<'a> {
    context: &'a Context,
    steps_each: u64,
    bytes_each: u64,
    /// How many more terms are paid for, to make and to hold.
    credit: Cell<usize>,
    room: Cell<usize>,
    scratch: RefCell<Scratch<'a>>,
}

impl<'a> Meter<'a> {
    const BATCH: usize = 256;

    /// For monomials of `width` bytes, and coefficients of up to `bits` bits times up to `factor_bits`.
    pub fn new(
        context: &'a Context,
        width: usize,
        bits: u64,
        factor_bits: u64,
    ) -> Result<Self, Limit> {
        let width = cost::times(width, 1);
        Ok(Self {
            context,
            steps_each: cost::total([cost::product(bits, factor_bits), width / 4]),
            // A hash table is up to half empty.
            bytes_each: cost::total([cost::bytes(bits.saturating_add(factor_bits)), width, width]),
            credit: Cell::new(0),
            room: Cell::new(0),
            scratch: RefCell::new(context.scratch(0)?),
        })
    }

    #[inline]
    pub(super) fn make(&self, terms: usize) -> Result<(), Limit> {
        Self::draw(&self.credit, terms, |batch| {
            self.context.work(cost::times(batch, self.steps_each))
        })
    }

    #[inline]
    pub(super) fn hold(&self, terms: usize) -> Result<(), Limit> {
        Self::draw(&self.room, terms, |batch| {
            self.scratch
                .borrow_mut()
                .add(cost::times(batch, self.bytes_each))
        })
    }

    pub(super) fn free(&self, terms: usize) {
        self.room.set(self.room.get().saturating_add(terms));
    }

    /// For terms that outlive the task.
    pub(super) fn keep(&self, terms: usize) -> Result<(), Limit> {
        self.context.keep(cost::times(terms, self.bytes_each))
    }

    fn draw(
        paid: &Cell<usize>,
        terms: usize,
        pay: impl Fn(usize) -> Result<(), Limit>,
    ) -> Result<(), Limit> {
        if paid.get() < terms {
            pay(terms.saturating_add(Self::BATCH))?;
            paid.set(paid.get().saturating_add(terms).saturating_add(Self::BATCH));
        }
        paid.set(paid.get().strict_sub(terms));
        Ok(())
    }
}
