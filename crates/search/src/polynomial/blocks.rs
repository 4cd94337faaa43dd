//! The matrices of moments of a relaxation, and two ways to make them smaller that lose nothing.
//!
//! A moment that costs nothing and stands only on diagonals, with one sign, can grow without bound, so its rows
//! can go. Without constraints, that leaves half the Newton polytope. And moments that nothing ties to the
//! objective can be 0, which cuts a matrix into blocks: the block closure of Wang, Magron and Lasserre's TSSOS.
//! It finds every symmetry of signs.

use std::cmp::Ordering;

use itertools::Itertools;
use kernel::algebraic::Number;
use kernel::algebraic::identity::Factor;
use kernel::algebraic::polynomial::Word;
use kernel::exact::Symmetric;

use crate::algebraic::Field;

/// A combination of moments, by their indices.
pub(super) type Form = Vec<(usize, Number)>;

/// Entry (i, j) is the moment of uᵢ\*·g·uⱼ, for the words u and the factor g.
pub(super) struct Block {
    pub(super) factor: Factor,
    pub(super) words: Vec<Word>,
    pub(super) entries: Symmetric<Form>,
}

impl Block {
    fn with_rows(&self, rows: &[usize]) -> Self {
        Self {
            factor: self.factor,
            words: rows.iter().map(|&i| self.words[i].clone()).collect(),
            entries: Symmetric::from_fn(rows.len(), |i, j| {
                self.entries.get(rows[i], rows[j]).clone()
            }),
        }
    }
}

/// `is_needed` tells of each moment whether the objective has it.
pub(super) fn pruned(blocks: Vec<Block>, is_needed: &[bool], field: &Field) -> Vec<Block> {
    let mut rows = Vec::from_iter(
        blocks
            .iter()
            .map(|block| Vec::from_iter(0..block.words.len())),
    );
    loop {
        // Whether each moment is kept from rising, and from falling.
        let mut is_held = Vec::from_iter(is_needed.iter().map(|&needed| [needed; 2]));
        for (block, rows) in blocks.iter().zip(&rows) {
            for (&i, &j) in rows.iter().tuple_combinations() {
                block
                    .entries
                    .get(i, j)
                    .iter()
                    .for_each(|(k, _)| is_held[*k] = [true; 2]);
            }
            for (k, value) in rows.iter().flat_map(|&i| block.entries.get(i, i)) {
                is_held[*k][usize::from(field.sign(value) == Ordering::Greater)] = true;
            }
        }
        let count = |rows: &[Vec<usize>]| rows.iter().map(Vec::len).sum::<usize>();
        let before = count(&rows);
        for (block, rows) in blocks.iter().zip(&mut rows) {
            rows.retain(|&i| {
                block
                    .entries
                    .get(i, i)
                    .iter()
                    .all(|(k, _)| is_held[*k] == [true; 2])
            });
        }
        if count(&rows) == before {
            return blocks
                .iter()
                .zip(rows)
                .map(|(block, rows)| block.with_rows(&rows))
                .collect();
        }
    }
}

/// With `once`, it stops after the first round, which may lose something and leaves smaller blocks.
pub(super) fn split(blocks: &[Block], mut is_tied: Vec<bool>, once: bool) -> Vec<Block> {
    // Rows with the same label are in one block.
    let mut labels = Vec::from_iter(
        blocks
            .iter()
            .map(|block| Vec::from_iter(0..block.words.len())),
    );
    let mut has_joined = true;
    while std::mem::take(&mut has_joined) {
        for (block, labels) in blocks.iter().zip(&labels) {
            let within = block
                .entries
                .entries()
                .filter(|(i, j, _)| labels[*i] == labels[*j]);
            within
                .flat_map(|(.., form)| form)
                .for_each(|(k, _)| is_tied[*k] = true);
        }
        for (block, labels) in blocks.iter().zip(&mut labels) {
            for (i, j, form) in block.entries.entries() {
                let (kept, other) = (labels[j], labels[i]);
                if kept != other && form.iter().any(|(k, _)| is_tied[*k]) {
                    labels
                        .iter_mut()
                        .filter(|label| **label == other)
                        .for_each(|label| *label = kept);
                    has_joined = !once;
                }
            }
        }
    }
    let parts = blocks.iter().zip(labels).flat_map(|(block, labels)| {
        let groups = (0..labels.len()).into_group_map_by(|&i| labels[i]);
        groups
            .into_values()
            .sorted()
            .map(|rows| block.with_rows(&rows))
    });
    parts.collect()
}
