//! A matrix V·Z·Vᵀ, which is PSD because Z is. A singular matrix is given so with a definite Z, which
//! has room for the width of the field's interval.

use std::collections::{BTreeMap, BTreeSet};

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
        // A key may be long, so its rank stands for it.
        let keys = BTreeSet::from_iter(self.basis.iter().flatten().map(|(key, _)| key));
        let keys = Vec::from_iter(keys);
        let rank = |(key, _): &(K, Number)| keys.partition_point(|other| *other < key);
        let ranked = |v| Vec::from_iter(Vec::as_slice(v).iter().map(|x| (rank(x), &x.1)));
        let basis = Vec::from_iter(self.basis.iter().map(ranked));
        let mut entries = BTreeMap::<_, Number>::new();
        for (a, left) in basis.iter().enumerate() {
            let mut row = BTreeMap::new();
            for (b, right) in basis.iter().enumerate() {
                for &(v, y) in right {
                    field.add_product(row.entry(v).or_default(), self.core.get(a, b), y)?;
                }
            }
            for (v, y) in field.nonzero(row)? {
                for &(u, x) in left {
                    let sum = entries.entry((u, v)).or_default();
                    field.context.keep(if *sum == 0u8 { 250 } else { 0 })?;
                    field.add_product(sum, x, &y)?;
                }
            }
        }
        let entries = field.nonzero(entries)?.into_iter();
        Ok(entries.map(|((u, v), z)| ((keys[u], keys[v]), z)).collect())
    }
}
