//! Values of the letters at which the constraints hold, so that the objective there bounds the optimum.
//!
//! An operator is a real matrix M, on a space whose basis is orthogonal with the squared lengths W. So M is
//! self-adjoint if W·M is symmetric, and PSD if W·M is. The state is the first basis vector, in which M has
//! the expectation M₀₀. Lengths other than 1 need no square roots. A real variable is a matrix of order 1.

use super::field::{Field, Number};
use super::polynomial::{Embedded, Relation, Terms};
use super::rejection::{Checked, Place, Rejection, require};
use crate::exact::limits::Limit;
use crate::exact::{Symmetric, cost};

/// By rows.
pub type Matrix = Vec<Vec<Number>>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Point {
    pub weights: Vec<Number>,
    pub values: Vec<Matrix>,
}

impl Point {
    /// Checks that it is feasible, and gives the objective.
    pub(super) fn check(&self, embedded: &Embedded) -> Checked<Number> {
        let (problem, field, order) = (embedded.problem, embedded.field, self.weights.len());
        let is_square = |m: &Matrix| m.len() == order && m.iter().all(|row| row.len() == order);
        let has_order = order == 1 || (order > 1 && problem.parties.is_some());
        let has_all = self.values.len() == problem.names.len() && self.values.iter().all(is_square);
        require(has_order && has_all, "point")?;
        for (i, weight) in self.weights.iter().enumerate() {
            field.check_sign(weight.clone(), true, Place::Weight(i))?;
        }
        let check_zero = |terms: &Terms<Number>, place: Place| {
            let mut entries = self.evaluate(terms, field)?.into_iter().flatten();
            entries.try_for_each(|entry| field.check_zero(entry, place.clone()))
        };
        let parties = problem.parties.as_deref().unwrap_or_default();
        for (a, party) in parties.iter().enumerate() {
            self.form(&self.values[a], field, Place::Letter(a))?;
            field.context.work(cost::times(a, 1))?;
            for b in (0..a).filter(|&b| parties[b] != *party) {
                let commutator = vec![(vec![a, b], 1.into()), (vec![b, a], (-1).into())];
                check_zero(&commutator, Place::Commutator(b, a))?;
            }
        }
        for (index, (relation, terms)) in embedded.constraints.iter().enumerate() {
            let place = Place::Constraint(index);
            if *relation == Relation::Equal {
                check_zero(terms, place)?;
            } else {
                let form = self.form(&self.evaluate(terms, field)?, field, place.clone())?;
                field.check_psd(&form, place)?;
            }
        }
        let objective = self.evaluate(&embedded.objective, field)?;
        self.form(&objective, field, Place::Objective)?;
        Ok(objective[0][0].clone())
    }

    /// Row i of a word's matrix is the i-th unit vector, times each letter's matrix in turn.
    fn evaluate(&self, terms: &Terms<Number>, field: &Field) -> Result<Matrix, Limit> {
        let order = self.weights.len();
        (field.context).work(cost::times(order.saturating_mul(order), 50))?;
        let row = |i: usize| {
            let mut sum = vec![Number::default(); order];
            for (word, value) in terms {
                let mut row = vec![Number::default(); order];
                row[i] = 1.into();
                for &letter in word {
                    let column = |j: usize| self.values[letter].iter().map(move |row| &row[j]);
                    let next = (0..order).map(|j| field.dot(row.iter().zip(column(j))));
                    row = next.collect::<Result<_, _>>()?;
                }
                for (sum, entry) in sum.iter_mut().zip(&row) {
                    field.add_product(sum, value, entry)?;
                }
            }
            Ok(sum)
        };
        (0..order).map(row).collect()
    }

    /// W·M, which must be symmetric.
    fn form(&self, m: &Matrix, field: &Field, at: Place) -> Checked<Symmetric<Number>> {
        let entry = |i: usize, j: usize| field.dot([(&self.weights[i], &m[i][j])]);
        let mut form = Symmetric::from_fn(m.len(), |_, _| Number::default());
        for (i, j) in (0..m.len()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            *form.get_mut(i, j) = entry(i, j)?;
            if *form.get(i, j) != entry(j, i)? {
                return Err(Rejection::NotSelfAdjoint(at));
            }
        }
        Ok(form)
    }
}
