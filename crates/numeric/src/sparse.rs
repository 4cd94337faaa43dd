//! LDLᵀ factors of a sparse PSD matrix plus a few dense terms of rank one.
//!
//! The sparse part is factored in the order of approximate minimum degree, which keeps its factor
//! sparse. Each dense term σ·u·uᵀ then adds one factor in product form: with
//! p = L⁻¹u, the factor of D + σ·p·pᵀ has the entries pᵢ·βⱼ below its diagonal, so two vectors hold
//! it. Unlike the Woodbury formula, this needs no inverse of the sparse part, which may be singular.

use std::ops::Range;
use std::sync::Arc;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::amd;

use crate::cholesky::vetted;
use crate::real::Real;
use crate::vector::{add_multiple, vectorized};

/// `weight` · u·uᵀ, with the entries of u by ascending index.
#[derive(Clone, Copy)]
pub struct RankOne<'a, T> {
    pub weight: T,
    pub vector: &'a [(usize, T)],
}

/// Where the factor of the sparse part has entries. Rows and columns count in elimination order.
pub struct Pattern {
    /// The turn at which each index is eliminated.
    turns: Vec<usize>,
    /// For each column, its rows below the diagonal, ascending.
    below: Vec<Vec<usize>>,
    /// How many rows all earlier columns have.
    starts: Vec<usize>,
    /// For each row, the columns that list it, and where.
    left: Vec<Vec<(usize, usize)>>,
    /// About how many multiplications a factor takes, and how many numbers it holds.
    pub work: f64,
    pub size: f64,
}

impl Pattern {
    /// For a sum of matrices that are each full on one of the `cliques`, and of `dense` further
    /// terms. `None` if a factor would take more than `most_work`.
    pub fn new(order: usize, cliques: &[Vec<usize>], dense: usize, most_work: f64) -> Option<Self> {
        let turns = turns(order, cliques)?;
        // The first member of a clique to go passes the others on to the next, and so on.
        let mut below = vec![Vec::new(); order];
        let pass_on = |below: &mut [Vec<usize>], clique: Vec<usize>| {
            if let Some(&first) = clique.iter().min() {
                below[first].extend(clique.into_iter().filter(|&turn| turn != first));
            }
        };
        for clique in cliques {
            pass_on(&mut below, clique.iter().map(|&i| turns[i]).collect());
        }
        let mut left = vec![Vec::new(); order];
        let (mut work, mut size, mut starts) = (0.0, 0.0, vec![0]);
        for column in 0..order {
            below[column].sort_unstable();
            below[column].dedup();
            let rows = below[column].clone();
            let length = (1 + rows.len() + dense) as f64;
            (work, size) = (work + length * length, size + 4.0 * length);
            if work > most_work {
                return None;
            }
            for (place, &row) in rows.iter().enumerate() {
                left[row].push((column, place));
            }
            starts.push(starts[column] + rows.len());
            pass_on(&mut below, rows);
        }
        Some(Self {
            turns,
            below,
            starts,
            left,
            work,
            size,
        })
    }

    /// The turn of each index, and for each turn the later ones that its column of the factor has.
    pub fn elimination(&self) -> (&[usize], &[Vec<usize>]) {
        (&self.turns, &self.below)
    }

    /// Where a column's entries are stored.
    fn span(&self, column: usize) -> Range<usize> {
        self.starts[column]..self.starts[column + 1]
    }
}

/// The turn of each index in faer's ordering by approximate minimum degree.
fn turns(order: usize, cliques: &[Vec<usize>]) -> Option<Vec<usize>> {
    let mut holders = vec![Vec::new(); order];
    for clique in cliques {
        clique.iter().for_each(|&i| holders[i].push(clique));
    }
    let (mut starts, mut rows) = (vec![0], Vec::new());
    for (column, holders) in holders.into_iter().enumerate() {
        let neighbours = holders.into_iter().flatten().copied();
        let mut above = Vec::from_iter(neighbours.filter(|&row| row < column));
        above.sort_unstable();
        above.dedup();
        rows.extend(above);
        starts.push(rows.len());
    }
    let upper = SymbolicSparseColMatRef::new_checked(order, order, &starts, None, &rows);
    let mut scratch = MemBuffer::new(amd::order_scratch::<usize>(order, rows.len()));
    let (mut sequence, mut turns) = (vec![0; order], vec![0; order]);
    let (control, stack) = (amd::Control::default(), MemStack::new(&mut scratch));
    amd::order(&mut sequence, &mut turns, upper, control, stack).ok()?;
    Some(turns)
}

pub struct SparseFactor<T> {
    pattern: Arc<Pattern>,
    /// The entries of L at the pattern's rows, column after column.
    entries: Vec<T>,
    /// For each j in turn, the pairs (pⱼ, βⱼ) of all dense terms. The recurrence of one term waits for
    /// itself, so all advance together.
    products: Vec<(T, T)>,
    pivots: Vec<T>,
}

impl<T: Real> SparseFactor<T> {
    /// The sparse part is the sum of the `entries`, each of which stands for its mirror image too.
    /// The whole must be PSD but for rounding, and `floor` is as for a dense factor.
    pub fn new(
        pattern: Arc<Pattern>,
        entries: impl Iterator<Item = (usize, usize, T)>,
        dense: &[RankOne<T>],
        floor: f64,
    ) -> Self {
        let mut factor = Self::unfactored(pattern, entries);
        // What is subtracted comes last, so that every partial sum is PSD.
        let (added, subtracted): (Vec<RankOne<T>>, Vec<_>) =
            dense.iter().partition(|term| term.weight > T::ZERO);
        let mut diagonal = factor.pivots.clone();
        for term in &added {
            for &(i, value) in term.vector {
                diagonal[factor.pattern.turns[i]] += term.weight * value * value;
            }
        }
        factor.eliminate(&|j, pivot| {
            Some(vetted(pivot + diagonal[j].times(floor), diagonal[j], floor))
        });
        if !dense.is_empty() {
            factor.update(&[added, subtracted].concat(), &diagonal, floor);
        }
        factor
    }

    /// Whether a matrix without dense terms has only positive pivots.
    pub fn is_definite(
        pattern: Arc<Pattern>,
        entries: impl Iterator<Item = (usize, usize, T)>,
    ) -> bool {
        let mut matrix = Self::unfactored(pattern, entries);
        matrix
            .eliminate(&|_, pivot| (pivot > T::ZERO).then_some(pivot))
            .is_some()
    }

    fn unfactored(pattern: Arc<Pattern>, entries: impl Iterator<Item = (usize, usize, T)>) -> Self {
        let mut matrix = Self {
            entries: vec![T::ZERO; pattern.starts[pattern.turns.len()]],
            products: Vec::new(),
            pivots: vec![T::ZERO; pattern.turns.len()],
            pattern,
        };
        entries.for_each(|(i, j, value)| matrix.add(i, j, value));
        matrix
    }

    fn add(&mut self, i: usize, j: usize, value: T) {
        let [i, j] = [i, j].map(|index| self.pattern.turns[index]);
        let (row, column) = (i.max(j), i.min(j));
        if row == column {
            self.pivots[row] += value;
        } else {
            let place = self.pattern.below[column].binary_search(&row);
            let place = place.expect("every entry lies in a clique");
            self.entries[self.pattern.starts[column] + place] += value;
        }
    }

    /// Turns the sparse part into its factor, column by column, unless `vet` has no pivot to offer.
    fn eliminate(&mut self, vet: &dyn Fn(usize, T) -> Option<T>) -> Option<()> {
        let pattern @ Pattern { below, left, .. } = &*self.pattern;
        let (mut taken, mut sum) = (vec![T::ZERO; below.len()], Vec::new());
        for j in 0..below.len() {
            // A column with all the rows of the one before is added to it without looking any up.
            let is_alike = |&(k, _): &(usize, usize), &(next, _): &(usize, usize)| {
                below[k][0] == next && below[k].len() == below[next].len() + 1
            };
            for run in left[j].chunk_by(is_alike) {
                let rows = &below[run[0].0][run[0].1..];
                sum.clear();
                sum.resize(rows.len(), T::ZERO);
                vectorized(
                    #[inline(always)]
                    || {
                        for &(k, place) in run {
                            let column = &self.entries[pattern.span(k)][place..];
                            add_multiple(&mut sum, column[0] * self.pivots[k], column);
                        }
                    },
                );
                for (&row, &entry) in rows.iter().zip(&sum) {
                    taken[row] += entry;
                }
            }
            self.pivots[j] = vet(j, self.pivots[j] - taken[j])?;
            let inverse = T::ONE / self.pivots[j];
            for (&row, entry) in below[j].iter().zip(&mut self.entries[pattern.span(j)]) {
                *entry = (*entry - std::mem::replace(&mut taken[row], T::ZERO)) * inverse;
            }
        }
        Some(())
    }

    /// The rows of a column of L below its diagonal, and their entries.
    fn column(&self, j: usize) -> impl Iterator<Item = (usize, T)> {
        let entries = &self.entries[self.pattern.span(j)];
        self.pattern.below[j]
            .iter()
            .copied()
            .zip(entries.iter().copied())
    }

    /// Adds the terms in their order. Each passes through L, and then through the factors of those before it.
    fn update(&mut self, terms: &[RankOne<T>], diagonal: &[T], floor: f64) {
        let count = terms.len();
        let mut products = vec![(T::ZERO, T::ZERO); diagonal.len() * count];
        for (k, term) in terms.iter().enumerate() {
            for &(i, value) in term.vector {
                products[self.pattern.turns[i] * count + k].0 = value;
            }
        }
        let mut weights = Vec::from_iter(terms.iter().map(|term| term.weight));
        let mut sums = vec![T::ZERO; count * count];
        for (j, &size) in diagonal.iter().enumerate() {
            let (own, later) = products[j * count..].split_at_mut(count);
            for (row, entry) in self.column(j) {
                for (later, own) in later[(row - j - 1) * count..].iter_mut().zip(&*own) {
                    later.0 -= entry * own.0;
                }
            }
            let pivot = &mut self.pivots[j];
            for (k, weight) in weights.iter_mut().enumerate() {
                let p = own[k].0;
                let wanted = *pivot + *weight * p * p;
                let new = vetted(wanted, size, floor);
                let beta = *weight * p / new;
                *weight = *weight * ((new - wanted + *pivot) / new);
                (*pivot, own[k].1) = (new, beta);
                for ((entry, _), sum) in own[k + 1..].iter_mut().zip(&mut sums[k * count..]) {
                    *entry -= p * *sum;
                    *sum += beta * *entry;
                }
            }
        }
        self.products = products;
    }

    /// Solves the whole system in place.
    pub fn solve(&self, right: &mut [T]) {
        let (turns, order) = (&self.pattern.turns, self.pivots.len());
        let count = self.products.len() / order.max(1);
        let products = |j: usize| &self.products[j * count..][..count];
        let (mut vector, mut sums) = (vec![T::ZERO; order], vec![T::ZERO; count]);
        for (&entry, &turn) in right.iter().zip(turns) {
            vector[turn] = entry;
        }
        for j in 0..order {
            let mut known = vector[j];
            for (row, entry) in self.column(j) {
                vector[row] -= entry * known;
            }
            for (&(p, beta), sum) in products(j).iter().zip(&mut sums) {
                known -= p * *sum;
                *sum += beta * known;
            }
            vector[j] = known / self.pivots[j];
        }
        sums.fill(T::ZERO);
        for j in (0..order).rev() {
            let mut known = vector[j];
            for (&(p, beta), sum) in products(j).iter().zip(&mut sums).rev() {
                known -= beta * *sum;
                *sum += p * known;
            }
            for (row, entry) in self.column(j) {
                known -= entry * vector[row];
            }
            vector[j] = known;
        }
        for (entry, &turn) in right.iter_mut().zip(turns) {
            *entry = vector[turn];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_singular_sparse_part_and_dense_terms_of_both_signs_are_solved() {
        let term = |weight: f64, indices: &[usize]| {
            let entry = |&i: &usize| (i, (weight * (i * i + 1) as f64).sin());
            (weight, Vec::from_iter(indices.iter().map(entry)))
        };
        // A ring, which fills in, with one index that all share and one that none has.
        let mut cliques: Vec<Vec<usize>> = (1..7).map(|i| vec![0, i, 1 + i % 6]).collect();
        cliques.iter_mut().for_each(|clique| clique.sort_unstable());
        let sparse = cliques.iter().zip(1..).map(|(c, k)| term(k.into(), c));
        let all: Vec<usize> = (0..8).collect();
        let dense = [-1e-2, 7.5, 8.5, 9.5].map(|weight| term(weight, &all));

        let solution: Vec<f64> = (1..9).map(f64::from).collect();
        let (mut right, mut entries) = (vec![0.0; 8], Vec::new());
        let sparse: Vec<_> = sparse.collect();
        for (k, (weight, vector)) in sparse.iter().chain(&dense).enumerate() {
            for (&(i, a), &(j, b)) in vector
                .iter()
                .flat_map(|a| vector.iter().map(move |b| (a, b)))
            {
                right[i] += weight * a * b * solution[j];
                entries.extend((k < sparse.len() && i <= j).then_some((i, j, weight * a * b)));
            }
        }
        let pattern = Pattern::new(8, &cliques, dense.len(), f64::INFINITY).unwrap();
        assert!(Pattern::new(8, &cliques, dense.len(), pattern.work - 1.0).is_none());
        SparseFactor::new(
            pattern.into(),
            entries.into_iter(),
            &dense
                .each_ref()
                .map(|&(weight, ref vector)| RankOne { weight, vector }),
            2e-15,
        )
        .solve(&mut right);
        let mut pairs = right.iter().zip(&solution);
        assert!(pairs.all(|(a, b)| (a - b).abs() < 1e-8), "{right:?}");
    }

    #[test]
    fn a_tree_causes_no_fill_however_it_is_numbered() {
        let place = |node: usize| node * 389 % 1000;
        let cliques = Vec::from_iter((1..1000).map(|i| vec![place((i - 1) / 2), place(i)]));
        let pattern = Pattern::new(1000, &cliques, 0, f64::INFINITY).unwrap();
        assert_eq!(pattern.below.iter().map(Vec::len).sum::<usize>(), 999);
    }

    #[test]
    fn an_index_that_all_share_causes_no_fill() {
        let cliques: Vec<_> = (1..1000).map(|i| vec![0, i]).collect();
        let pattern = Pattern::new(1000, &cliques, 0, f64::INFINITY).unwrap();
        assert_eq!(pattern.below.iter().map(Vec::len).sum::<usize>(), 999);
    }
}
