//! A stem, with every way to add one word and two, listed once so that any inequality around it is a quick sum.
//!
//! The stem and a marked region cut the coordinates into segments. A word is known by its *shell*, its
//! distance on each segment from a centre. A word or a pair also has an *agreement*: for each *slot*, which is a
//! segment with a symbol, on how many coordinates all of them have that symbol.

use std::sync::Arc;

use indexmap::IndexSet;
use kernel::codes::tuple::{Run, Tuple};
use kernel::codes::{Cell, Factor, Family, Orbit, Part, Region};
use kernel::exact::limits::Limit;
use kernel::exact::{Integer, Rational};
use numeric::{Dd, Real};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::inequality::{Inequality, product};
use crate::codes::operator::to_real;
use crate::halt;

/// Lists of counts, numbered as they come.
pub(super) type Kinds = IndexSet<Vec<u8>, FxBuildHasher>;

/// The place of each of a level's orbits among the variables.
pub(super) type Variables = FxHashMap<Orbit, usize>;

pub(super) struct Segment {
    /// A bit for each.
    pub(super) coordinates: u128,
    pub(super) length: usize,
    pub(super) column: Vec<u8>,
    /// `None` if shells do not look at it.
    pub(super) centre: Option<u8>,
}

pub(super) struct Slot {
    pub(super) segment: usize,
    pub(super) symbol: u8,
    /// A symbol that the stem lacks stands for all such.
    pub(super) alike: usize,
}

/// Some tuples with one orbit. The shell is that of their last word.
pub(super) struct Term {
    pub(super) shell: usize,
    pub(super) agreement: usize,
    pub(super) variable: usize,
    pub(super) ways: Dd,
}

pub(super) struct Pair {
    pub(super) term: Term,
    /// Its first word, in [`Frame::singles`].
    pub(super) first: usize,
    /// How often the two differ in each segment.
    pub(super) difference: usize,
}

pub(super) struct Frame {
    pub(super) cell: Cell,
    pub(super) stem: Vec<Vec<u8>>,
    /// The variable of the stem, unless it is empty.
    pub(super) own: Option<usize>,
    pub(super) segments: Vec<Segment>,
    pub(super) slots: Vec<Slot>,
    pub(super) singles: Vec<Term>,
    /// There are none if the level has no room for them.
    pub(super) pairs: Vec<Pair>,
    pub(super) shells: Kinds,
    pub(super) agreements: Kinds,
    pub(super) differences: Kinds,
    variables: usize,
}

/// Takes a pair's first word, and the pair.
type PairWeight<'a> = dyn Fn(&Term, &Pair) -> Dd + 'a;

/// An inequality that can be stated for any size.
pub(super) type Recipe = Box<dyn Fn(&Frame, u64) -> Arc<Inequality> + Send + Sync>;

/// One that a point violates, with a score of at most 1 that ranks those of one kind.
pub(super) type Violated = (f64, Recipe);

/// The words of one set in the orbit.
pub(super) fn words_of(orbit: &Orbit) -> Vec<Vec<u8>> {
    let (columns, counts) = orbit.counts();
    let word = |index: usize| {
        let runs = columns.list.iter().zip(counts);
        Vec::from_iter(runs.flat_map(|(column, &count)| vec![column[index]; count.into()]))
    };
    (0..orbit.size).map(word).collect()
}

pub(super) fn real(value: &Integer) -> Dd {
    i128::try_from(value)
        .ok()
        .filter(|value| value.unsigned_abs() >> 120 == 0)
        .map_or_else(|| Dd::from_rational(&Rational::from(value)), to_real)
}

/// The most violated, up to so many.
pub(super) fn worst<T>(mut found: Vec<(f64, T)>, most: usize) -> Vec<(f64, T)> {
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    found.truncate(most);
    found
}

fn number(kinds: &mut Kinds, kind: &[u8]) -> usize {
    let known = kinds.get_index_of(kind);
    known.unwrap_or_else(|| kinds.insert_full(kind.to_vec()).0)
}

impl Frame {
    /// For an admissible stem. Shells are around its first word, or without one around the centres of `marks`.
    pub(super) fn new(
        cell: Cell,
        stem: Vec<Vec<u8>>,
        marks: &Region,
        has_pairs: bool,
        variables: &Variables,
    ) -> Result<Self, Limit> {
        let context = &halt::unlimited();
        let tuple = Tuple::new(cell, &stem, &[marks], context)?.expect("the stem is admissible");
        let variable = |tuple: &Tuple| {
            let (columns, counts) = tuple.counts();
            variables.get(&columns.orbit(&counts)).copied()
        };
        let segment = |run: &Run| {
            let first = run.segment.trailing_zeros() as usize;
            let marked = || marks.iter().find_map(|part| part.centre[first]);
            Segment {
                coordinates: run.segment,
                length: run.length,
                column: run.column[..stem.len()].to_vec(),
                centre: stem.first().map(|word| word[first]).or_else(marked),
            }
        };
        let segments = Vec::from_iter(tuple.runs.iter().map(segment));
        let mut frame = Self {
            cell,
            own: variable(&tuple),
            slots: slots(cell, &segments),
            segments,
            stem,
            singles: Vec::new(),
            pairs: Vec::new(),
            shells: Kinds::default(),
            agreements: Kinds::default(),
            differences: Kinds::default(),
            variables: variables.len(),
        };
        tuple.each_longer(&1.into(), &mut |one, ways| {
            let own = variable(one).expect("the level has so many words");
            let (first, single) = (frame.singles.len(), frame.term(one, 0, own, ways).0);
            frame.singles.push(single);
            if !has_pairs {
                return Ok(());
            }
            one.each_longer(ways, &mut |two, ways| {
                let own = variable(two).expect("the level has so many words");
                let (term, difference) = frame.term(two, 1, own, ways);
                frame.pairs.push(Pair {
                    term,
                    first,
                    difference,
                });
                Ok(())
            })
        })?;
        Ok(frame)
    }

    /// With the difference between the first word after the stem and the one at `last`.
    fn term(
        &mut self,
        tuple: &Tuple,
        last: usize,
        variable: usize,
        ways: &Integer,
    ) -> (Term, usize) {
        let (mut shell, mut difference) = ([0; 65], [0; 65]);
        let mut agreement = vec![0; self.slots.len()];
        let by_segment = tuple.runs.chunk_by(|a, b| a.segment == b.segment);
        for (index, (runs, segment)) in by_segment.zip(&self.segments).enumerate() {
            for run in runs {
                let added = &run.column[self.stem.len()..];
                let (symbol, length) = (added[last], run.length as u8);
                shell[index] += length * u8::from(segment.centre.is_some_and(|own| own != symbol));
                let is_own = |slot: &Slot| (slot.segment, slot.symbol) == (index, symbol);
                if added[0] != symbol {
                    difference[index] += length;
                } else if let Some(slot) = self.slots.iter().position(is_own) {
                    agreement[slot] += length;
                }
            }
        }
        let segments = ..self.segments.len();
        let term = Term {
            shell: number(&mut self.shells, &shell[segments]),
            agreement: number(&mut self.agreements, &agreement),
            variable,
            ways: real(ways),
        };
        (term, number(&mut self.differences, &difference[segments]))
    }

    /// The words whose distance on each segment lies between those of two shells.
    pub(super) fn region(&self, least: &[u8], most: &[u8]) -> Region {
        let part = |(index, segment): (usize, &Segment)| {
            let own = |i| segment.centre.filter(|_| segment.coordinates >> i & 1 == 1);
            segment.centre.map(|_| Part {
                centre: (0..self.cell.n).map(own).collect(),
                least: least[index].into(),
                most: most[index].into(),
            })
        };
        self.segments.iter().enumerate().filter_map(part).collect()
    }

    /// The inequality that gives these weights to the stem, to each further word and to each pair.
    pub(super) fn inequality(
        &self,
        (factors, is_homogenised): (Vec<Factor>, bool),
        constant: Dd,
        single: impl Fn(&Term) -> Dd,
        pair: Option<&PairWeight>,
    ) -> Arc<Inequality> {
        let mut coefficients = vec![Dd::ZERO; self.variables];
        self.own
            .iter()
            .for_each(|&own| coefficients[own] = constant);
        for term in &self.singles {
            coefficients[term.variable] += term.ways * single(term);
        }
        for (weight, own) in pair
            .iter()
            .flat_map(|weight| self.pairs.iter().map(move |own| (weight, own)))
        {
            coefficients[own.term.variable] +=
                own.term.ways * weight(&self.singles[own.first], own);
        }
        Arc::new(Inequality {
            product: product(&self.stem, factors),
            is_homogenised,
            coefficients,
        })
    }

    /// The stem times M − |C|.
    pub(super) fn cap(&self, size: u64) -> Arc<Inequality> {
        let (factors, size) = (vec![Factor::Size(-1)], to_real(size.into()));
        self.inequality((factors, false), size, |_| -Dd::ONE, None)
    }
}

fn slots(cell: Cell, segments: &[Segment]) -> Vec<Slot> {
    let (q, mut slots) = (cell.family.symbols(), Vec::new());
    for (segment, Segment { column, .. }) in segments.iter().enumerate() {
        let is_named =
            |symbol: &u8| matches!(cell.family, Family::Weight(_)) || column.contains(symbol);
        let (named, others): (Vec<u8>, Vec<u8>) = (0..q as u8).partition(is_named);
        let symbols = named.into_iter().map(|symbol| (symbol, 1));
        for (symbol, alike) in symbols.chain(others.first().map(|&one| (one, others.len()))) {
            slots.push(Slot {
                segment,
                symbol,
                alike,
            });
        }
    }
    slots
}
