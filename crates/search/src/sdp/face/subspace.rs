//! A rational subspace with a basis in echelon form.

use kernel::exact::Rational;
use kernel::sdp::problem::Shape;
use malachite_base::num::basic::traits::One;

use super::thinning::thin_out;
use crate::exact::{Echelon, Row, independent, transpose};
use crate::sdp::exact_blocks::cone_determinant;

/// The span of the columns of a matrix V whose `kept` rows form the identity.
///
/// It holds the range of a matrix, but the vector itself of a second-order cone. The faces of that
/// cone are the whole, its boundary rays, and the origin.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Subspace {
    /// Ascending.
    pub(crate) kept: Vec<usize>,
    /// All rows of V.
    pub(crate) rows: Vec<Row<Rational>>,
    pub(super) is_second_order: bool,
}

impl Subspace {
    pub(super) fn whole(shape: Shape) -> Self {
        Self {
            kept: (0..shape.order()).collect(),
            rows: (0..shape.order())
                .map(|i| vec![(i, Rational::ONE)])
                .collect(),
            is_second_order: shape.is_second_order(),
        }
    }

    /// The part that has these null vectors too.
    pub(super) fn narrowed(&self, vectors: Vec<Row<Rational>>) -> Self {
        if self.is_second_order {
            self.narrowed_cone(vectors)
        } else {
            Self::orthogonal_to(self.rows.len(), &[self.kernel(), vectors].concat())
        }
    }

    /// A boundary vector (t, u) is orthogonal to the ray through (t, −u) alone, and an interior one
    /// to the origin alone. Members of the cone are all orthogonal to a point if their sum is.
    fn narrowed_cone(&self, vectors: Vec<Row<Rational>>) -> Self {
        let mut sum = vec![Rational::default(); self.rows.len()];
        for (i, value) in vectors.into_iter().flatten() {
            sum[i] += value;
        }
        let on_boundary = sum[0] > 0u32 && cone_determinant(sum.iter().enumerate()) == 0u32;
        let row = |(i, value): (usize, &Rational)| match i {
            0 => vec![(0, Rational::ONE)],
            _ => Row::from_iter((*value != 0u32).then(|| (0, -value / &sum[0]))),
        };
        let ray = on_boundary.then(|| sum.iter().enumerate().map(row).collect::<Vec<_>>());
        let (kept, rows) = match ray.filter(|ray| self.codimension() == 0 || *ray == self.rows) {
            Some(ray) => (vec![0], ray),
            None => (Vec::new(), vec![Row::new(); sum.len()]),
        };
        Self {
            kept,
            rows,
            is_second_order: true,
        }
    }

    fn orthogonal_to(order: usize, vectors: &[Row<Rational>]) -> Self {
        // Dropping dependent vectors modulo a prime spares most of the rational arithmetic.
        let chosen = independent(vectors, order)
            .rows
            .into_iter()
            .map(|i| vectors[i].clone());
        let mut pivots = Echelon::new(&chosen.collect::<Vec<_>>(), order).into_reduced();
        thin_out(&mut pivots, order);
        let mut rows: Vec<Option<Row<Rational>>> = vec![None; order];
        for pivot in pivots {
            rows[pivot.column] = Some(pivot.rest);
        }
        let kept: Vec<usize> = (0..order).filter(|&i| rows[i].is_none()).collect();
        let column = |index: usize| kept.partition_point(|&i| i < index);
        let row = |(index, rest): (usize, Option<Row<Rational>>)| match rest {
            None => vec![(column(index), Rational::ONE)],
            Some(rest) => rest
                .into_iter()
                .map(|(i, value)| (column(i), -value))
                .collect(),
        };
        let rows = rows.into_iter().enumerate().map(row).collect();
        Self {
            kept,
            rows,
            is_second_order: false,
        }
    }

    pub(crate) fn codimension(&self) -> usize {
        self.rows.len() - self.kept.len()
    }

    /// The columns of V.
    pub(crate) fn basis(&self) -> Vec<Row<Rational>> {
        transpose(&self.rows, self.kept.len())
    }

    /// A basis of the orthogonal complement. Each vector lists first an index that no other has.
    pub(crate) fn kernel(&self) -> Vec<Row<Rational>> {
        let dropped = (0..self.rows.len()).filter(|i| self.kept.binary_search(i).is_err());
        let vector = |index: usize| {
            let rest = self.rows[index]
                .iter()
                .map(|(k, value)| (self.kept[*k], -value));
            std::iter::once((index, Rational::ONE))
                .chain(rest)
                .collect()
        };
        dropped.map(vector).collect()
    }

    /// For each index, the vectors of [`Self::kernel`] that are not zero there, with their values.
    pub(super) fn kernel_by_index(&self) -> Vec<Row<Rational>> {
        transpose(&self.kernel(), self.rows.len())
    }
}
