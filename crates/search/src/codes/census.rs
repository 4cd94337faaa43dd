//! How much memory and time a program needs, found before anything of its size is built.
//!
//! The constants are fitted to runs on two cores with AVX2.

use std::collections::BTreeMap;
use std::time::Duration;

use kernel::codes::entries::Entries;
use kernel::codes::orbit::Columns;
use kernel::codes::{Block, Cell, Family, Level, Relaxation, hierarchy};
use kernel::exact::{Budgets, Context};

use super::binary::{count_quadruples, quadruples};
use super::general::stem;
use super::layout::Layout;
use crate::halt;
use crate::random::Random;

/// With more variables than this a program is only sampled.
const MOST_COUNTED: f64 = 1.5e5;

/// The size of a program.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Census {
    pub(super) variables: f64,
    /// `None` if the program was too large to list, so that `variables` is an estimate.
    pub(super) blocks: Option<usize>,
    /// The entries of all blocks.
    entries: f64,
    /// The coefficients that are stored one by one.
    coefficients: f64,
    /// The operations that assemble one Schur matrix.
    assembly: f64,
}

impl Census {
    pub(super) fn of(cell: Cell, level: Relaxation) -> Self {
        Self::up_to(cell, level, MOST_COUNTED)
    }

    /// Only an estimate if there seem to be more than `most` variables.
    pub(super) fn up_to(cell: Cell, level: Relaxation, most: f64) -> Self {
        if let (Family::Binary, Relaxation::Named(level)) = (cell.family, level) {
            let larger = (level > Level::Triple).then(|| count_quadruples(cell));
            let smaller = quadruples(cell, level.min(Level::Triple)).len();
            let blocks = Vec::from_iter(level.binary_blocks(cell).into_iter().map(Block::Binary));
            return Self::of_binary(smaller + larger.unwrap_or(0), &blocks);
        }
        let estimate = |variables| Self {
            variables,
            ..Self::default()
        };
        let variables = sample_orbits(cell, level.stems().words());
        if variables > most {
            return estimate(variables);
        }
        // A program that takes this long to list takes far longer to solve.
        let budgets = Budgets {
            max_work: Some(1 << 35),
            max_memory: Some(1 << 32),
        };
        let context = &halt::budget(budgets, 0);
        let count = || {
            let orbits = hierarchy::orbits(cell, level.stems().words(), context).ok()?;
            let sizes = Vec::from_iter(orbits.iter().map(|orbits| orbits.len()));
            Self::of_general(cell, &sizes, &level.blocks(cell, context).ok()?, context)
        };
        count().unwrap_or(estimate(most))
    }

    /// The same for a program that is already listed.
    pub(super) fn of_layout(layout: &Layout) -> Self {
        if layout.binary.is_some() {
            return Self::of_binary(layout.orbits.len(), &layout.blocks);
        }
        let mut sizes = [0; 8];
        (layout.orbits.iter()).for_each(|orbit| sizes[orbit.size] += 1);
        Self::of_general(layout.cell, &sizes, &layout.blocks, &halt::unlimited())
            .unwrap_or_default()
    }

    fn of_binary(variables: usize, blocks: &[Block]) -> Self {
        let variables = variables as f64;
        Self {
            variables,
            blocks: Some(blocks.len()),
            entries: blocks.iter().map(|block| block.order().pow(2) as f64).sum(),
            coefficients: 0.0,
            assembly: variables.powi(3) / 3.0,
        }
    }

    /// A group of entries has about as many variables as entries, but no more than there are.
    fn of_general(
        cell: Cell,
        sizes: &[usize],
        blocks: &[Block],
        context: &Context,
    ) -> Option<Self> {
        let mut census = Self::of_binary(sizes[1..].iter().sum(), blocks);
        census.assembly = 0.0;
        let mut stems = BTreeMap::<_, (f64, f64)>::new();
        let entries = Entries::new(cell, blocks.iter(), |_, _, _| true, context).ok()?;
        for (kind, groups) in entries.groups {
            for group in groups {
                let Block::General(frame, _) = &blocks[group[0].block] else {
                    continue;
                };
                let most = sizes[kind.stem + kind.tuples[0] + kind.tuples[1]];
                let own = group.len().min(most) as f64;
                let (moments, coefficients) = stems.entry((stem(frame), frame.tuple)).or_default();
                *moments += own;
                *coefficients += own * group.len() as f64;
            }
        }
        for ((_, tuple), (moments, coefficients)) in stems {
            census.coefficients += coefficients;
            // Each pair of moments in a family is also added to the matrix on its own, which is slow.
            census.assembly += if tuple == 1 {
                (2.0 * coefficients + 60.0 * moments) * moments
            } else {
                coefficients * census.variables
            };
        }
        Some(census)
    }

    /// With a cut of so many variables, whose assembly takes a few times as long as their factor.
    pub(super) fn with_cut(self, variables: usize) -> Self {
        let more = variables as f64;
        Self {
            variables: self.variables + more,
            entries: self.entries + more * more / 100.0,
            assembly: self.assembly + (1.3 * more + 1500.0) * more * more,
            ..self
        }
    }

    /// With so many splits, each of which is stored with all variables.
    pub(super) fn with_splits(self, splits: usize) -> Self {
        let coefficients = splits as f64 * self.variables;
        Self {
            entries: self.entries + coefficients / 40.0,
            assembly: self.assembly + coefficients * self.variables,
            ..self
        }
    }

    /// The operator in each precision and the copies of the iterate.
    pub(super) fn bytes_without_schur(self) -> f64 {
        let is_factored = f64::from(self.coefficients == 0.0);
        let binary_operator = is_factored * 4.0 * self.variables * self.variables;
        4.5e7 + 1200.0 * self.entries + 32.0 * self.coefficients + binary_operator
    }

    /// All that a run needs in the precision `T`.
    pub(super) fn bytes<T>(self) -> f64 {
        self.bytes_without_schur() + self.variables * self.variables * size_of::<T>() as f64
    }

    /// A whole run on two cores.
    pub(super) fn seconds(self) -> f64 {
        // The binary levels that have names store no coefficients, and take more iterations.
        let iterations = if self.coefficients == 0.0 { 30.0 } else { 17.0 };
        let schur_and_factor = self.assembly + self.variables.powi(3) / 3.0;
        iterations * (schur_and_factor / 1e11 + 4e-8 * self.coefficients + 2.5e-6 * self.entries)
    }

    pub(super) fn variables_in_words(self) -> String {
        match self.blocks {
            Some(_) => format!("{}", self.variables),
            None => format!("about {:.1e}", self.variables),
        }
    }
}

pub fn in_words(duration: Duration) -> String {
    match duration.as_secs() {
        seconds @ ..120 => format!("{seconds} s"),
        seconds @ ..7200 => format!("{} min", seconds / 60),
        seconds @ ..360_000 => format!("{:.1} h", seconds as f64 / 3600.0),
        seconds => format!("{} days", seconds / 86_400),
    }
}

/// About the number of admissible orbits of up to so many words, from random ways to add a word to
/// random tuples. A set of k words is k! tuples, unless it has symmetries.
fn sample_orbits(cell: Cell, words: usize) -> f64 {
    const TRIALS: usize = 20_000;
    let mut source = Random(1);
    let mut random = || (source.next() >> 11) as f64 / (1u64 << 53) as f64;
    // Each with the sum of the weights up to its own.
    let mut tuples = vec![(vec![cell.n as u8], 1.0)];
    let has_complement = cell.family == Family::Weight(cell.n / 2) && cell.n.is_multiple_of(2);
    let (mut sets, mut total) = (if has_complement { 0.5 } else { 1.0 }, 0.0);
    for size in 1..=words {
        let [shorter, longer] = [size - 1, size].map(|words| Columns::of(cell.family, words));
        let kinds = Vec::from_iter(shorter.list.iter().map(|column| {
            let all = longer.list.iter();
            all.filter(|long| long.starts_with(column)).count()
        }));
        let (mut found, mut weights) = (Vec::new(), 0.0);
        for _ in 0..TRIALS {
            let Some((_, all)) = tuples.last() else {
                return total;
            };
            let drawn = random() * all;
            let (tuple, _) = &tuples[tuples.partition_point(|tuple| tuple.1 < drawn)];
            let (mut counts, mut ways) = (Vec::new(), 1.0);
            for (&count, &kinds) in tuple.iter().zip(&kinds) {
                let mut left = count;
                for _ in 1..kinds {
                    let share = (random() * f64::from(left + 1)) as u8;
                    ways *= f64::from(left + 1);
                    left -= share;
                    counts.push(share);
                }
                counts.push(left);
            }
            if longer.are_admissible(cell, &counts)
                && longer.distances(&counts).all(|(.., distance)| distance > 0)
            {
                weights += ways;
                found.push((counts, weights));
            }
        }
        sets *= weights / (TRIALS * size) as f64;
        total += sets;
        tuples = found;
    }
    total
}
