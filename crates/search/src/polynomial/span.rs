//! A space of polynomials in echelon form, which remembers how its members arise from those that were added.
//!
//! Given all multiples of some equations up to a degree, it is their ideal as far as a proof of that degree
//! can use it, and its remainders are normal forms. No Gröbner basis is needed, which operators may lack.

use kernel::algebraic::Number;
use rustc_hash::FxHashMap;

use super::algebra::{Monomial, Sum};
use crate::algebraic::Field;

/// The added polynomial, less multiples of earlier rows, times `scale`, is the pivot plus `rest`.
struct Row<S> {
    source: S,
    multiples: Vec<(usize, Number)>,
    scale: Number,
    rest: Sum,
}

pub(super) struct Span<S> {
    rows: Vec<Row<S>>,
    pivots: FxHashMap<Monomial, usize>,
}

impl<S> Default for Span<S> {
    fn default() -> Self {
        Self {
            rows: Vec::new(),
            pivots: FxHashMap::default(),
        }
    }
}

impl<S> Span<S> {
    fn divide(&self, mut sum: Sum, field: &Field) -> (Sum, Vec<(usize, Number)>) {
        let (mut remainder, mut multiples) = (Sum::default(), Vec::new());
        while let Some((monomial, value)) = sum.0.pop_last() {
            match self.pivots.get(&monomial) {
                Some(&row) => {
                    sum.add_multiple(&-&value, &self.rows[row].rest, field);
                    multiples.push((row, value));
                }
                None => remainder.add(monomial, value),
            }
        }
        (remainder, multiples)
    }

    /// It has no pivot, and differs from the polynomial by a member.
    pub(super) fn remainder(&self, sum: Sum, field: &Field) -> Sum {
        self.divide(sum, field).0
    }

    /// Tells whether the space has grown.
    pub(super) fn add(&mut self, sum: Sum, source: S, field: &Field) -> bool {
        let (mut rest, multiples) = self.divide(sum, field);
        let Some((pivot, Some(scale))) = rest
            .0
            .pop_last()
            .map(|(own, value)| (own, field.inverse(&value)))
        else {
            return false;
        };
        rest.0
            .values_mut()
            .for_each(|value| *value = field.times(value, &scale));
        self.pivots.insert(pivot, self.rows.len());
        self.rows.push(Row {
            source,
            multiples,
            scale,
            rest,
        });
        true
    }

    /// A member as a combination of the polynomials that were added.
    pub(super) fn express(&self, sum: Sum, field: &Field) -> Option<Vec<(&S, Number)>> {
        let (remainder, multiples) = self.divide(sum, field);
        if remainder != Sum::default() {
            return None;
        }
        let mut due = vec![Number::default(); self.rows.len()];
        multiples
            .into_iter()
            .for_each(|(row, value)| due[row] = value);
        let mut combination = Vec::new();
        for row in self.rows.iter().rev() {
            if let Some(value) = due.pop().filter(|value| *value != 0) {
                let value = field.times(&value, &row.scale);
                row.multiples
                    .iter()
                    .for_each(|(earlier, times)| due[*earlier] -= field.times(&value, times));
                combination.push((&row.source, value));
            }
        }
        Some(combination)
    }
}
