//! A matrix V·Z·Vᵀ, which is PSD because Z is. A singular matrix is given so with a definite Z, which
//! has room for the width of the field's interval.

use std::collections::BTreeMap;

use super::field::{Field, Number};
use super::rejection::{Checked, Place, require};
use crate::exact::Symmetric;

/// The rows and columns of the matrix have keys: indices, or the words of a polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gram<K> {
    /// The columns of V. Values with one key add up.
    pub basis: Vec<Vec<(K, Number)>>,
    pub core: Symmetric<Number>,
}

impl<K: Ord> Gram<K> {
    /// Checks that the matrix is PSD, and gives its nonzero entries, in both triangles.
    pub fn entries(&self, field: &Field, at: Place) -> Checked<BTreeMap<(&K, &K), Number>> {
        require(self.basis.len() == self.core.order(), "basis")?;
        field.check_psd(&self.core, at)?;
        let mut entries = BTreeMap::new();
        for (a, left) in self.basis.iter().enumerate() {
            let mut row = BTreeMap::new();
            for (b, right) in self.basis.iter().enumerate() {
                for (v, y) in right {
                    field.add_product(row.entry(v).or_default(), self.core.get(a, b), y)?;
                }
            }
            for (v, y) in field.nonzero(row)? {
                for (u, x) in left {
                    field.add_product(entries.entry((u, v)).or_default(), x, &y)?;
                }
            }
        }
        Ok(field.nonzero(entries)?)
    }
}
