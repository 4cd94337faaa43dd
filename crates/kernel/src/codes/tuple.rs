//! Every way to write more words below a stem, with the number of tuples that each way stands for.
//!
//! The stem and the centres of some regions cut the coordinates into *segments*, on which they are all
//! constant. Permuting a segment keeps both y and the regions, so a tuple is known by how often each column
//! occurs in each segment. Outside constant weight, so does exchanging symbols that a column has not yet
//! named, so one of those stands for all.

use std::array::from_fn;
use std::collections::BTreeMap;
use std::sync::LazyLock;

use malachite_base::num::arithmetic::traits::{BinomialCoefficient, Pow};
use malachite_base::num::logic::traits::SignificantBits;

use super::family::{Cell, Family};
use super::form::Coefficients;
use super::orbit::{Columns, MOST_COLUMNS, Orbit, byte};
use super::region::{Part, Region};
use crate::exact::limits::Limit;
use crate::exact::{Context, Integer, amount, cost};

/// Coordinates of one segment that have the same column.
#[derive(Clone, Copy, Default)]
pub struct Run {
    /// A bit for each coordinate of the whole segment.
    pub segment: u128,
    pub length: usize,
    pub column: [u8; 7],
    /// A bit for each symbol that is told from the others.
    named: u64,
}

pub struct Tuple<'a> {
    cell: Cell,
    pub(super) context: &'a Context,
    pub(super) words: usize,
    pub runs: Vec<Run>,
}

/// Takes a tuple, and how many it stands for.
pub type Visit<'v> = dyn FnMut(&Tuple, &Integer) -> Result<(), Limit> + 'v;

/// C(all, some), for at most 65 coordinates.
pub fn binomial(all: usize, some: usize) -> u64 {
    static TABLE: LazyLock<[[u64; 66]; 66]> = LazyLock::new(|| {
        from_fn(|all| from_fn(|some| u64::binomial_coefficient(amount(all), amount(some))))
    });
    TABLE[all][some]
}

impl<'a> Tuple<'a> {
    /// A stem, unless no code has it. Its words and the regions must exist.
    pub fn new(
        cell: Cell,
        stem: &[Vec<u8>],
        regions: &[&Region],
        context: &'a Context,
    ) -> Result<Option<Self>, Limit> {
        let parts = Vec::from_iter(regions.iter().copied().flatten());
        context.work(cost::times(parts.len().strict_add(20), 1000))?;
        let mut runs = BTreeMap::<_, Run>::new();
        for i in 0..cell.n {
            let mut run = Run::default();
            (run.column.iter_mut().zip(stem)).for_each(|(symbol, word)| *symbol = word[i]);
            let centres = parts.iter().map(|part| part.centre[i]);
            let symbols = Vec::from_iter(stem.iter().map(|word| Some(word[i])).chain(centres));
            let named = symbols.iter().flatten().fold(0, |all, x| all | 1 << x);
            let has_weight = matches!(cell.family, Family::Weight(_));
            run.named = if has_weight { 0b11 } else { named };
            let run = runs.entry(symbols).or_insert(run);
            (run.segment, run.length) = (run.segment | 1 << i, run.length.strict_add(1));
        }
        let tuple = Self {
            cell,
            context,
            words: stem.len(),
            runs: runs.into_values().collect(),
        };
        Ok(tuple.is_admissible().then_some(tuple))
    }

    pub fn counts(&self) -> (&'static Columns, [u8; MOST_COLUMNS]) {
        let (columns, mut counts) = (Columns::of(self.cell.family, self.words), [0u8; _]);
        for run in &self.runs {
            let count = &mut counts[columns.index(&run.column[..self.words])];
            *count = count.strict_add(byte(run.length));
        }
        (columns, counts)
    }

    fn is_admissible(&self) -> bool {
        let (columns, counts) = self.counts();
        columns.are_admissible(self.cell, &counts)
    }

    /// Adds a multiple of its y, which for no words is the number of all words.
    pub fn add_to(&self, sums: &mut Coefficients, multiple: &Integer) -> Result<(), Limit> {
        let (columns, counts) = self.counts();
        let sum = sums.entry(match self.words {
            0 => Orbit::ONE,
            _ => columns.orbit(&counts),
        });
        let (sum, bits) = (sum.or_default(), multiple.significant_bits());
        (self.context).work(cost::total([columns.costs()[1], bits / 64, 200]))?;
        let more = bits.saturating_sub(sum.significant_bits()) / 8;
        (self.context).keep(more.strict_add(if *sum == 0 { 200 } else { 0 }))?;
        match self.words {
            0 => *sum += multiple * Integer::from(self.cell.words()),
            _ => *sum += multiple,
        }
        Ok(())
    }

    /// Whether the last word is in one of the regions that cut the segments.
    pub fn ends_in(&self, region: &Region) -> bool {
        region.iter().all(|part: &Part| {
            let differs = |run: &&Run| {
                let centre = part.centre[run.segment.trailing_zeros() as usize];
                centre.is_some_and(|symbol| symbol != run.column[self.words.strict_sub(1)])
            };
            let distance: usize = self.runs.iter().filter(differs).map(|run| run.length).sum();
            (part.least..=part.most).contains(&distance)
        })
    }

    /// Visits the admissible tuples with one more word, which may repeat an earlier one. Each of them stands for
    /// its share of `ways`. The family must allow so many words.
    pub fn each_longer(&self, ways: &Integer, visit: &mut Visit) -> Result<(), Limit> {
        let mut longer = Self {
            words: self.words.strict_add(1),
            runs: Vec::new(),
            ..*self
        };
        let spare = match self.cell.family {
            Family::Weight(w) => [self.cell.n.strict_sub(w), w],
            _ => [self.cell.n; 2],
        };
        longer.fill(&self.runs, (0, 0), spare, ways, visit)
    }

    /// Writes the last word on `runs`. So many coordinates of the first are `done`, with symbols below `first`.
    /// It may have only the `spare` numbers of further zeros and other symbols.
    fn fill(
        &mut self,
        runs: &[Run],
        (done, first): (usize, u8),
        spare: [usize; 2],
        ways: &Integer,
        visit: &mut Visit,
    ) -> Result<(), Limit> {
        let Some(run) = runs.first() else {
            let test = Columns::of(self.cell.family, self.words).costs()[0];
            let each = cost::product(ways.significant_bits(), 512);
            (self.context).work(test.saturating_add(cost::times(self.runs.len(), each)))?;
            let visited = self.is_admissible().then(|| visit(self, ways));
            return visited.unwrap_or(Ok(()));
        };
        let q = byte(self.cell.family.symbols());
        let left = run.length.strict_sub(done);
        // The named symbols, and the least of the others.
        let choices = (run.named | run.named.strict_add(1)) & !(u64::MAX << q);
        for symbol in (first..q).filter(|symbol| choices >> symbol & 1 == 1) {
            let (kind, mut new) = (usize::from(symbol > 0), *run);
            (new.column[self.words.strict_sub(1)], new.named) = (symbol, run.named | 1 << symbol);
            let fewest = if choices >> symbol == 1 { left } else { 1 };
            for length in fewest..=left.min(spare[kind]) {
                let mut ways = ways * Integer::from(binomial(left, length));
                if new.named != run.named {
                    let alike = u32::from(q).strict_sub(run.named.count_ones());
                    ways *= Integer::from(alike).pow(amount(length));
                }
                let (mut spare, next) = (spare, (done.strict_add(length), symbol.strict_add(1)));
                spare[kind] = spare[kind].strict_sub(length);
                self.runs.push(Run { length, ..new });
                match length == left {
                    true => self.fill(&runs[1..], (0, 0), spare, &ways, visit)?,
                    false => self.fill(runs, next, spare, &ways, visit)?,
                }
                self.runs.pop();
            }
        }
        Ok(())
    }
}
