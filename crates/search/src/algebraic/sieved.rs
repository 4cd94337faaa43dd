//! Floating numbers that stand in for those of a field during an elimination.
//!
//! They have 115 digits, so a difference in which 70 cancel is taken for 0. That tells which equations are
//! independent, and which unknowns to solve for, at a small part of the cost of exact arithmetic.

use numeric::{Real, Scalar, Wide};

pub(super) const NOISE: f64 = 1e-70;

#[derive(Clone, Copy)]
pub(super) struct Sieved(pub(super) Wide);

impl Scalar for Sieved {
    fn nothing() -> Self {
        Self(Wide::ZERO)
    }

    fn vanishes(&self) -> bool {
        self.0 == Wide::ZERO
    }

    fn size(&self) -> f64 {
        self.0.size()
    }

    fn inverse(&self) -> Self {
        Self(self.0.inverse())
    }

    fn product(&self, other: &Self) -> Self {
        Self(self.0 * other.0)
    }

    fn subtract_product(&mut self, a: &Self, b: &Self) {
        let difference = self.0 - a.0 * b.0;
        let is_noise = difference.size() < NOISE * self.size();
        self.0 = if is_noise { Wide::ZERO } else { difference };
    }
}
