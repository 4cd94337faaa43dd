//! The program's variables: sets of words, up to isometry.
//!
//! Write k words, equal or not, one below another. Up to a permutation of the coordinates they are
//! fixed by how often each column occurs. Where an isometry may also rename the symbols of a
//! coordinate, a column is renamed so that its symbols first appear in the order 0, 1, 2, … To name
//! the orbit of the set, drop repeated words and take the greatest counts over all orders of the rest.
//! In constant weight n/2, complementing all words is an isometry too.

use std::cmp::Ordering;
use std::iter::zip;
use std::sync::OnceLock;

use super::family::{Cell, Family, MAX_ALPHABET};
use crate::exact::limits::Limit;
use crate::exact::{Context, cost};

/// The most kinds of column, for [`Family::most_words`].
pub const MOST_COLUMNS: usize = 64;

/// The symbols of some words at one coordinate.
pub type Column = Vec<u8>;

/// The kinds of column that a number of words can have.
pub struct Columns {
    /// How many symbols there are to rename, or 0 if none are renamed.
    renamed: u8,
    pub words: usize,
    /// In lexicographic order. A list of *counts* has one for each.
    pub list: Vec<Column>,
    /// The [`key`] of each, so also ascending.
    keys: Vec<u32>,
    /// For each order of the words, where each column of the result comes from.
    orders: Vec<Vec<usize>>,
    /// Two words, and the columns in which they differ.
    pairs: Vec<(usize, usize, Vec<usize>)>,
}

impl Columns {
    /// For at most `family.most_words()` words.
    pub fn of(family: Family, words: usize) -> &'static Self {
        let renamed = match family {
            Family::Weight(_) => 0,
            _ => u8::try_from(family.symbols()).map_or(7, |symbols| symbols.min(7)),
        };
        Self::table(renamed, words)
    }

    fn table(renamed: u8, words: usize) -> &'static Self {
        static TABLES: [[OnceLock<Columns>; 8]; 8] = [const { [const { OnceLock::new() }; 8] }; 8];
        TABLES[usize::from(renamed)][words].get_or_init(|| {
            let mut list = tuples(renamed.max(2), words);
            list.retain(|column| key(column, renamed) == key(column, 0));
            let mut table = Self {
                renamed,
                words,
                keys: list.iter().map(|column| key(column, 0)).collect(),
                list,
                orders: Vec::new(),
                pairs: Vec::new(),
            };
            table.orders = permutations(words)
                .iter()
                .map(|order| table.images(order, &table))
                .collect();
            for (i, j) in (0..words).flat_map(|i| (0..i).map(move |j| (i, j))) {
                let differing =
                    (0..table.list.len()).filter(|&c| table.list[c][i] != table.list[c][j]);
                table.pairs.push((i, j, differing.collect()));
            }
            table
        })
    }

    /// The place in `list` of a column of the family's symbols.
    pub fn index(&self, column: &[u8]) -> usize {
        let place = self.keys.binary_search(&key(column, self.renamed));
        place.expect("every column is listed")
    }

    /// What each column becomes in `target` when just these words are taken, in this order.
    fn images(&self, words: &[usize], target: &Self) -> Vec<usize> {
        let image = |column: &Column| Vec::from_iter(words.iter().map(|&word| column[word]));
        self.list
            .iter()
            .map(|column| target.index(&image(column)))
            .collect()
    }

    /// The columns and counts of just these words.
    pub fn select(&self, words: &[usize], counts: &[u8]) -> (&'static Self, Vec<u8>) {
        let target = Self::table(self.renamed, words.len());
        let mut selected = vec![0u8; target.list.len()];
        for (image, &count) in self.images(words, target).into_iter().zip(counts) {
            selected[image] = selected[image].strict_add(count);
        }
        (target, selected)
    }

    /// Each word, each earlier word, and their distance.
    pub fn distances(&self, counts: &[u8]) -> impl Iterator<Item = (usize, usize, usize)> {
        let sum = |columns: &[usize]| columns.iter().map(|&c| usize::from(counts[c])).sum();
        self.pairs
            .iter()
            .map(move |(i, j, differing)| (*i, *j, sum(differing)))
    }

    /// Whether the words can lie in one code of a reduced cell. If not, their variable is 0.
    pub fn are_admissible(&self, cell: Cell, counts: &[u8]) -> bool {
        let has_weight = |w| self.weights(counts).all(|weight| weight == w);
        (self.distances(counts)).all(|(.., distance)| cell.admits(distance))
            && !matches!(cell.family, Family::Weight(w) if !has_weight(w))
    }

    fn weights(&self, counts: &[u8]) -> impl Iterator<Item = usize> {
        let ones = |word: usize, (column, &count): (&Column, &u8)| {
            usize::from(column[word] & 1).strict_mul(count.into())
        };
        (0..self.words).map(move |word| zip(&self.list, counts).map(|one| ones(word, one)).sum())
    }

    pub fn orbit(&self, counts: &[u8]) -> Orbit {
        if let Some((repeat, ..)) = self.distances(counts).find(|&(.., distance)| distance == 0) {
            let others = Vec::from_iter((0..self.words).filter(|&word| word != repeat));
            let (fewer, counts) = self.select(&others, counts);
            return fewer.orbit(&counts);
        }
        let counts = &counts[..self.list.len()];
        let length: usize = counts.iter().copied().map(usize::from).sum();
        let is_half = |weight: usize| weight.strict_mul(2) == length;
        // Complementing every column reverses the list.
        let complement = (self.renamed == 0 && self.weights(counts).all(is_half))
            .then(|| Vec::from_iter(counts.iter().rev().copied()));
        let greatest = |counts: &[u8]| {
            let compare = |a: &&Vec<usize>, b: &&Vec<usize>| {
                let mut places = zip(*a, *b).map(|(&a, &b)| counts[a].cmp(&counts[b]));
                places
                    .find(|order| order.is_ne())
                    .unwrap_or(Ordering::Equal)
            };
            let order = self.orders.iter().max_by(compare).into_iter().flatten();
            let mut ordered = [0; MOST_COLUMNS];
            zip(&mut ordered, order).for_each(|(count, &place)| *count = counts[place]);
            ordered
        };
        Orbit {
            size: self.words,
            renamed: self.renamed,
            counts: complement
                .iter()
                .fold(greatest(counts), |own, other| own.max(greatest(other))),
        }
    }

    /// About the most steps that testing counts takes, and that finding their orbit does.
    pub fn costs(&self) -> [u64; 2] {
        [self.pairs.len().strict_add(4), self.orders.len()]
            .map(|count| cost::times(count.strict_mul(self.list.len()), 2))
    }

    /// The caller has paid for the test.
    pub fn admissible_orbit(
        &self,
        cell: Cell,
        counts: &[u8],
        context: &Context,
    ) -> Result<Option<Orbit>, Limit> {
        let find = || context.work(self.costs()[1]).map(|()| self.orbit(counts));
        self.are_admissible(cell, counts).then(find).transpose()
    }
}

/// Every list of so many symbols, in lexicographic order.
pub fn tuples(symbols: u8, length: usize) -> Vec<Vec<u8>> {
    (0..length).fold(vec![vec![]], |shorter, _| {
        let longer = |tuple: Vec<u8>| (0..symbols).map(move |last| [&tuple[..], &[last]].concat());
        shorter.into_iter().flat_map(longer).collect()
    })
}

fn permutations(length: usize) -> Vec<Vec<usize>> {
    (0..length).fold(vec![vec![]], |shorter, last| {
        let longer = |order: Vec<usize>| {
            (0..=last).map(move |at| [&order[..at], &[last], &order[at..]].concat())
        };
        shorter.into_iter().flat_map(longer).collect()
    })
}

/// A column as a number in base 8, once it is renamed, unless `renamed` is 0.
fn key(column: &[u8], renamed: u8) -> u32 {
    let (mut names, mut next) = ([None; MAX_ALPHABET], 0u8..);
    let mut name = |symbol: u8| match renamed {
        0 => symbol,
        _ => *names[usize::from(symbol)].get_or_insert_with(|| next.next().unwrap_or(0)),
    };
    (column.iter()).fold(0, |key, &symbol| key << 3 | u32::from(name(symbol)))
}

/// Two sets of words of one family have equal values of this type exactly when they are isometric.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Orbit {
    /// The number of words.
    pub size: usize,
    renamed: u8,
    counts: [u8; MOST_COLUMNS],
}

impl Orbit {
    /// The empty set. In a linear function of y it stands for the constant 1.
    pub const ONE: Self = Self {
        size: 0,
        renamed: 0,
        counts: [0; MOST_COLUMNS],
    };

    /// The orbit of a word of a cell whose length is within its limit.
    pub fn single(Cell { n, family, .. }: Cell) -> Self {
        let ones = if let Family::Weight(w) = family { w } else { 0 };
        Columns::of(family, 1).orbit(&[n.strict_sub(ones), ones].map(byte))
    }

    /// Whether it is a variable of the family's programs.
    pub(super) fn is_of(&self, family: Family) -> bool {
        (1..=family.most_words()).contains(&self.size)
            && self.renamed == Columns::of(family, self.size).renamed
            && self.counts[self.counts().1.len()..]
                .iter()
                .all(|&count| count == 0)
    }

    /// The columns and counts of one set in the orbit.
    pub fn counts(&self) -> (&'static Columns, &[u8]) {
        let columns = Columns::table(self.renamed, self.size);
        (columns, &self.counts[..columns.list.len()])
    }

    /// The distance of a pair.
    pub fn distance(&self) -> Option<usize> {
        let (columns, counts) = self.counts();
        columns
            .distances(counts)
            .next()
            .filter(|_| self.size == 2)
            .map(|(.., distance)| distance)
    }
}

/// A count of coordinates.
pub fn byte(count: usize) -> u8 {
    u8::try_from(count).expect("n is within its limit")
}
