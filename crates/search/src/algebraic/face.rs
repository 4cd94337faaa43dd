//! A face of the cone, as a subspace over a number field for each piece.

use std::collections::HashMap;
use std::rc::Rc;

use kernel::algebraic::Number;
use kernel::sdp::Side;
use numeric::{Matrix, Real, Wide};

use super::data::Setting;
use super::field::{FLOATING_BITS, Field, Near, Sums};
use super::sieved::NOISE;
use crate::exact::{Row, reduce_limit, transpose};
use crate::sdp::{Layout, vanishing_rows};

/// The bits that are believed of a range which is computed from numbers of 384 bits.
pub(super) const RELIABLE_BITS: u64 = 280;
/// The greatest degree of a field for a face. It may have twice that of the optimum.
pub(super) const MOST_DEGREE: usize = 16;

/// The span of the columns of a matrix V in echelon form: its rows at the ascending `pivots` are the identity.
#[derive(Clone)]
pub(super) struct Span<S> {
    pub(super) pivots: Vec<usize>,
    /// All rows of V. A span of [`Near`] numbers leaves those of the pivots empty.
    pub(super) rows: Vec<Row<S>>,
}

impl<S> Span<S> {
    pub(super) fn rest(&self) -> Vec<usize> {
        let is_other = |i: &usize| self.pivots.binary_search(i).is_err();
        (0..self.rows.len()).filter(is_other).collect()
    }

    pub(super) fn map<U>(&self, mut entry: impl FnMut(&S) -> U) -> Span<U> {
        let mut row = |row: &Row<S>| Row::from_iter(row.iter().map(|(a, it)| (*a, entry(it))));
        Span {
            pivots: self.pivots.clone(),
            rows: self.rows.iter().map(&mut row).collect(),
        }
    }
}

impl<T: Real> Span<T> {
    /// The range of the limit of a side's matrix, and how much it has changed between the two iterates. Of
    /// pivots that are large enough, x has the first and Y the last, so that a sum of squares reads (t − α)².
    pub(super) fn of_limit(matrices: [Matrix<T>; 2], floor: f64, side: Side) -> (Self, f64) {
        let choose = |sizes: &[f64]| {
            let least = 0.01 * sizes.iter().copied().fold(0.0, f64::max);
            match side {
                Side::Primal => sizes.iter().position(|size| *size >= least),
                Side::Dual => sizes.iter().rposition(|size| *size >= least),
            }
        };
        let (late, mut pivots, rest, change) = reduce_limit(matrices, floor, choose);
        pivots.sort_unstable();
        let mut rows = vec![Row::new(); late.rows()];
        for j in rest {
            rows[j] = pivots.iter().map(|&i| late[(i, j)]).enumerate().collect();
        }
        (Self { pivots, rows }, change)
    }
}

impl Span<Number> {
    fn with_identity(mut self) -> Self {
        (self.rows.iter_mut()).for_each(|row| row.retain(|(_, entry)| *entry != 0u8));
        for (column, &pivot) in self.pivots.iter().enumerate() {
            self.rows[pivot] = vec![(column, 1.into())];
        }
        self
    }

    /// The columns of V.
    pub(super) fn basis(&self) -> Vec<Row<Number>> {
        transpose(&self.rows, self.pivots.len())
    }

    pub(super) fn complement(&self) -> Self {
        let (pivots, mut rows) = (self.rest(), vec![Row::new(); self.rows.len()]);
        for (column, &j) in pivots.iter().enumerate() {
            for (a, entry) in &self.rows[j] {
                rows[self.pivots[*a]].push((column, -entry));
            }
        }
        Self { pivots, rows }.with_identity()
    }
}

/// One piece of a matrix whose entries are given by their positions.
pub(super) fn piece<T: Real>(
    layout: &Layout,
    piece: usize,
    entry: impl Fn((usize, usize, usize)) -> T,
) -> Matrix<T> {
    let order = layout.order(piece);
    Matrix::from_fn(order, order, |i, j| entry((piece, i.min(j), i.max(j))))
}

#[derive(Clone)]
pub(super) struct Face {
    pub(super) field: Rc<Field>,
    pub(super) spans: Vec<Span<Number>>,
}

impl Face {
    pub(super) fn origin(pieces: &Layout, field: &Rc<Field>) -> Self {
        let span = |piece| Span {
            pivots: Vec::new(),
            rows: vec![Row::new(); pieces.order(piece)],
        };
        Self {
            field: field.clone(),
            spans: (0..pieces.shapes.len()).map(span).collect(),
        }
    }

    /// The whole cone, less the rows of the slack matrix that equations keep at 0. A run without an objective
    /// would stall on those.
    pub(super) fn evident(setting: &Setting, side: Side) -> Option<Self> {
        let mut nulls = Self::origin(&setting.pieces, &setting.field);
        if side == Side::Primal {
            let problem = setting
                .approximate(FLOATING_BITS)?
                .problem(&setting.pieces.shapes);
            for entry in vanishing_rows(&problem) {
                nulls.spans[entry.block].pivots.push(entry.row);
            }
        }
        Some(nulls.complement())
    }

    /// In `field`, or in a larger one of at most this degree.
    pub(super) fn recognise(
        spans: &[Span<Near>],
        field: &Rc<Field>,
        most: usize,
        is_late: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let mut field = field.clone();
        let entries = || spans.iter().flat_map(|span| &span.rows).flatten();
        // Symmetries repeat the entries, but for their last bits.
        let key = |near: &Near| &near.scaled >> (near.bits / 8);
        'field: loop {
            let mut known = HashMap::new();
            for (_, near) in entries() {
                if is_late() {
                    return None;
                } else if known.contains_key(&key(near)) {
                    continue;
                }
                let Some(number) = field.express(near) else {
                    field = field.adjoin(near, most, is_late)?;
                    continue 'field;
                };
                known.insert(key(near), number);
            }
            let exact = |span: &Span<Near>| span.map(|near| known[&key(near)].clone());
            let spans = spans.iter().map(exact).map(Span::with_identity).collect();
            return Some(Self { field, spans });
        }
    }

    /// The smallest face that holds a PSD matrix, whose entries are right to 384 bits.
    pub(super) fn of_point(
        (pieces, entries): (&Layout, &[Wide]),
        side: Side,
        field: &Rc<Field>,
        is_late: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let sizes = entries.iter().map(|entry| entry.to_f64().abs());
        let floor = NOISE * sizes.fold(0.0, f64::max);
        let span = |index: usize| {
            let matrix = piece(pieces, index, |at| entries[pieces.index(at)]);
            let (order, mut lowered) = (matrix.rows(), matrix.map(Real::to_f64));
            (0..order).for_each(|i| lowered[(i, i)] -= floor + 1e-12 * lowered[(i, i)]);
            let span = match lowered.cholesky() {
                Some(_) => Span {
                    pivots: (0..order).collect(),
                    rows: vec![Row::new(); order],
                },
                None => Span::of_limit([matrix.clone(), matrix], floor, side).0,
            };
            span.map(|entry| Near::new(&entry.to_rational(), RELIABLE_BITS))
        };
        let spans = Vec::from_iter((0..pieces.shapes.len()).map(span));
        Self::recognise(&spans, field, MOST_DEGREE, is_late)
    }

    pub(super) fn rank(&self) -> usize {
        self.spans.iter().map(|span| span.pivots.len()).sum()
    }

    pub(super) fn complement(&self) -> Self {
        Self {
            field: self.field.clone(),
            spans: self.spans.iter().map(Span::complement).collect(),
        }
    }

    /// The face that `inner` is of this one. That has a span for each piece which is not 0 here, and a field
    /// which holds this one's.
    pub(super) fn narrowed(&self, inner: &Self) -> Option<Self> {
        let (field, mut parts) = (inner.field.clone(), inner.spans.iter());
        let generator = field.locate(&self.field.root)?;
        let span = |outer: &Span<Number>| {
            let outer = outer.map(|entry| field.evaluate(entry, &generator));
            if outer.pivots.is_empty() {
                return Some(outer);
            }
            let inner = parts.next()?;
            let row = |row: &Row<Number>| {
                let mut sums = Sums::default();
                for (a, weight) in row {
                    (inner.rows[*a].iter()).for_each(|(b, entry)| sums.add(*b, weight * entry));
                }
                sums.reduced(&field)
            };
            Some(Span {
                pivots: inner.pivots.iter().map(|&a| outer.pivots[a]).collect(),
                rows: outer.rows.iter().map(row).collect(),
            })
        };
        let spans = self.spans.iter().map(span).collect::<Option<_>>()?;
        Some(Self { field, spans })
    }
}
