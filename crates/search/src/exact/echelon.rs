//! Sparse Gaussian elimination, the same for residues, rationals and floating numbers.
//!
//! Rows are taken shortest first. Among the entries of a row that are not much smaller than its
//! largest, the pivot is the one whose column the fewest later rows use, as given or once they have
//! filled in. Most SDP constraints have an entry of their own, and then nothing fills in and exact
//! solutions keep small denominators.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub(crate) use numeric::Scalar;

use super::rows::Row;

/// The least size of a pivot, relative to the largest entry of its row.
const PIVOT_THRESHOLD: f64 = 0.1;

/// One row of an echelon form, scaled so that its pivot is 1.
pub(crate) struct Pivot<S> {
    /// Which of the given rows this was.
    pub(crate) source: usize,
    pub(crate) column: usize,
    /// The entries other than the pivot. None is in the column of an earlier pivot.
    pub(crate) rest: Row<S>,
    /// The multiples of earlier pivot rows that were subtracted, and the scale applied after that.
    multiples: Row<S>,
    scale: S,
}

pub(crate) struct Echelon<S> {
    pub(crate) pivots: Vec<Pivot<S>>,
    /// A row of which only the right side was left.
    pub(crate) contradiction: Option<usize>,
    /// For each column, the index of its pivot.
    pivot_of: Vec<Option<usize>>,
    width: usize,
}

impl<S: Scalar> Echelon<S> {
    /// Column `width` may hold a right side: it is carried along, and is never a pivot.
    pub(crate) fn new(rows: &[Row<S>], width: usize) -> Self {
        Self::until(rows, width, &|| false).expect("it is never late")
    }

    pub(crate) fn until(rows: &[Row<S>], width: usize, is_late: &dyn Fn() -> bool) -> Option<Self> {
        let mut uses = vec![0usize; width + 1];
        for (column, _) in rows.iter().flatten() {
            uses[*column] += 1;
        }
        let mut fills = vec![0usize; width + 1];
        let mut order: Vec<usize> = (0..rows.len()).collect();
        order.sort_by_key(|&source| rows[source].len());

        let mut echelon = Self {
            pivots: Vec::new(),
            contradiction: None,
            pivot_of: vec![None; width + 1],
            width,
        };
        let mut work = Accumulator::new(width + 1);
        for source in order {
            if is_late() {
                return None;
            }
            for (column, _) in &rows[source] {
                uses[*column] -= 1;
            }
            let (mut rest, multiples) = echelon.eliminate(&rows[source], &mut work);
            let reach = |column: usize| uses[column].max(fills[column]);
            let Some(place) = choose_pivot(&rest, width, reach) else {
                if !rest.is_empty() {
                    echelon.contradiction.get_or_insert(source);
                }
                continue;
            };
            let (column, value) = rest.swap_remove(place);
            let scale = value.inverse();
            let later_rows = reach(column);
            for (column, value) in &mut rest {
                *value = value.product(&scale);
                fills[*column] = fills[*column].max(later_rows);
            }
            echelon.pivot_of[column] = Some(echelon.pivots.len());
            echelon.pivots.push(Pivot {
                source,
                column,
                rest,
                multiples,
                scale,
            });
        }
        Some(echelon)
    }

    /// The reduced echelon form: no row has an entry in the column of another's pivot.
    pub(crate) fn into_reduced(mut self) -> Vec<Pivot<S>> {
        let mut work = Accumulator::new(self.width + 1);
        for index in (0..self.pivots.len()).rev() {
            self.pivots[index].rest = self.eliminate(&self.pivots[index].rest, &mut work).0;
        }
        self.pivots
    }

    /// The row cleared of the pivots' columns, and the multiples of the pivot rows that did it.
    fn eliminate(&self, row: &Row<S>, work: &mut Accumulator<S>) -> (Row<S>, Row<S>) {
        work.load(row);
        let (mut due, mut seen) = (BinaryHeap::new(), 0);
        let mut multiples = Row::new();
        loop {
            let fresh = work.columns[seen..].iter();
            due.extend(fresh.filter_map(|&column| self.pivot_of[column].map(Reverse)));
            seen = work.columns.len();
            let Some(Reverse(index)) = due.pop() else {
                return (work.take(), multiples);
            };
            let pivot = &self.pivots[index];
            let multiple = std::mem::replace(work.at(pivot.column), S::nothing());
            if !multiple.vanishes() {
                work.subtract(&multiple, &pivot.rest);
                multiples.push((index, multiple));
            }
        }
    }

    /// The solution that is zero outside the pivots' columns.
    pub(crate) fn solve(&self, right: &[S]) -> Vec<S> {
        let mut forward: Vec<S> = Vec::with_capacity(self.pivots.len());
        for pivot in &self.pivots {
            let mut value = right[pivot.source].clone();
            for (earlier, multiple) in &pivot.multiples {
                value.subtract_product(multiple, &forward[*earlier]);
            }
            forward.push(value.product(&pivot.scale));
        }
        let mut solution = vec![S::nothing(); self.width + 1];
        for (pivot, mut value) in self.pivots.iter().zip(forward).rev() {
            for (column, entry) in &pivot.rest {
                value.subtract_product(entry, &solution[*column]);
            }
            solution[pivot.column] = value;
        }
        solution.truncate(self.width);
        solution
    }
}

fn choose_pivot<S: Scalar>(
    row: &Row<S>,
    width: usize,
    uses: impl Fn(usize) -> usize,
) -> Option<usize> {
    let places = (0..row.len()).filter(|&place| row[place].0 < width);
    let mut sizes = Vec::from_iter(places.map(|place| (place, row[place].1.size())));
    let largest = sizes.iter().map(|(_, size)| *size).fold(0.0, f64::max);
    sizes.retain(|(_, size)| *size >= PIVOT_THRESHOLD * largest);
    let best = sizes.into_iter().min_by(|a, b| {
        let by_uses = uses(row[a.0].0).cmp(&uses(row[b.0].0));
        by_uses.then(b.1.total_cmp(&a.1))
    });
    best.map(|(place, _)| place)
}

/// A dense row that remembers which columns were written, for sums of sparse rows.
pub(crate) struct Accumulator<S> {
    values: Vec<S>,
    written: Vec<bool>,
    columns: Vec<usize>,
}

impl<S: Scalar> Accumulator<S> {
    pub(crate) fn new(width: usize) -> Self {
        Self {
            values: vec![S::nothing(); width],
            written: vec![false; width],
            columns: Vec::new(),
        }
    }

    pub(crate) fn at(&mut self, column: usize) -> &mut S {
        if !std::mem::replace(&mut self.written[column], true) {
            self.columns.push(column);
        }
        &mut self.values[column]
    }

    pub(crate) fn subtract(&mut self, multiple: &S, row: &Row<S>) {
        for (column, value) in row {
            self.at(*column).subtract_product(multiple, value);
        }
    }

    pub(crate) fn load(&mut self, row: &Row<S>) {
        for (column, value) in row {
            *self.at(*column) = value.clone();
        }
    }

    /// The nonzero entries by ascending column, leaving the accumulator zero.
    pub(crate) fn take(&mut self) -> Row<S> {
        self.columns.sort_unstable();
        let mut row = Row::with_capacity(self.columns.len());
        for column in self.columns.drain(..) {
            self.written[column] = false;
            let value = std::mem::replace(&mut self.values[column], S::nothing());
            if !value.vanishes() {
                row.push((column, value));
            }
        }
        row
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pivot_in_a_shared_column_starts_no_chain() {
        let rows: Vec<Row<f64>> = (1..=100).map(|own| vec![(0, 1e3), (own, 1.0)]).collect();
        let pivots = Echelon::new(&rows, 101).pivots;
        assert_eq!(pivots.len(), 100);
        assert!(pivots.iter().all(|pivot| pivot.multiples.len() <= 1));
    }
}
