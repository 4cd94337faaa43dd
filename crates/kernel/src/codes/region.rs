//! Sets of words that are named by their distances from partial words, and how many words of a code they hold.
//!
//! Up to an isometry, a region is a *shape*: for each part, and for the coordinates in none, a length and
//! a range for the number of nonzero symbols. A code has one word in a shape whose diameter is below d. Otherwise
//! some symbol is common at some coordinate, and the words that have it lie in a shorter shape. That is
//! Johnson's bound, which may end at a cell that a lemma bounds.

use malachite_base::num::basic::traits::One;
use rustc_hash::FxHashMap;

use super::certificate::Lemma;
use super::family::{Cell, Family};
use crate::exact::limits::Limit;
use crate::exact::{Context, Natural, cost};

/// The words that differ from `centre` in `least` to `most` of the coordinates at which it has a symbol.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Part {
    pub centre: Vec<Option<u8>>,
    pub least: usize,
    pub most: usize,
}

/// The words that are in all of some parts, no two of which share a coordinate.
pub type Region = Vec<Part>;

impl Part {
    fn length(&self) -> usize {
        self.centre.iter().flatten().count()
    }
}

pub(super) fn exists(region: &Region, Cell { n, family, .. }: Cell) -> bool {
    let is_part = |part: &Part| {
        let mut symbols = part.centre.iter().flatten();
        part.centre.len() == n
            && (part.least..=part.length()).contains(&part.most)
            && symbols.all(|&symbol| usize::from(symbol) < family.symbols())
    };
    let holders = |i: usize| region.iter().filter_map(|part| part.centre[i]).count();
    region.iter().all(is_part) && (0..n).all(|i| holders(i) <= 1)
}

/// For each part, its length and the ends of its range.
type Shape = Vec<[usize; 3]>;

/// Bounds on the words that a code of one cell has in a region.
pub struct Capacities<'a> {
    pub cell: Cell,
    /// They must be true.
    pub lemmas: &'a [Lemma],
    pub context: &'a Context,
    /// It starts empty.
    pub known: FxHashMap<Shape, Natural>,
}

impl Capacities<'_> {
    /// For a region that exists.
    pub fn of(&mut self, region: &Region) -> Result<Natural, Limit> {
        let parts = (region.iter()).map(|part| [part.length(), part.least, part.most]);
        let free = (self.cell.n).strict_sub(region.iter().map(Part::length).sum());
        self.of_shape(parts.chain([[free, 0, free]]).collect())
    }

    fn of_shape(&mut self, mut shape: Shape) -> Result<Natural, Limit> {
        let (d, q) = (self.cell.d, self.cell.family.symbols());
        let items = shape.len().strict_add(self.lemmas.len());
        self.context.work(cost::times(items.strict_add(4), 40))?;
        for [length, least, most] in &mut shape {
            // With two symbols, the other centre serves as well.
            if q == 2 && *least > length.strict_sub(*most) {
                (*least, *most) = (length.strict_sub(*most), length.strict_sub(*least));
            }
        }
        shape.retain(|&[.., most]| most > 0);
        shape.sort_unstable();
        let diameters = shape.iter().map(|&[m, _, most]| m.min(most.strict_mul(2)));
        if diameters.sum::<usize>() < d {
            return Ok(Natural::ONE);
        }
        if let Some(known) = self.known.get(&shape) {
            return Ok(known.clone());
        }
        let cell = match (&shape[..], q) {
            (&[[n, 0, most]], 2) if most == n => Some((n, Family::Binary)),
            (&[[n, 0, most]], _) if most == n => Some((n, Family::Alphabet(q))),
            (&[[n, w, most]], 2) if most == w => Some((n, Family::Weight(w))),
            _ => None,
        };
        let cell = cell.map(|(n, family)| Cell { n, d, family });
        let lemmas = self.lemmas.iter().filter(|lemma| Some(lemma.cell) == cell);
        let mut bounds = Vec::from_iter(lemmas.map(|lemma| lemma.at_most.clone()));
        for (index, &[length, least, most]) in shape.iter().enumerate() {
            // Of so many pairs of a coordinate and a symbol, each word has at least so many.
            let [m, a, b, others] = [length, least, most, q].map(|x| x.saturating_sub(1));
            let steps = [
                (least > 0).then(|| (length.strict_mul(others), least, [a, b])),
                (most < length).then(|| (length, length.strict_sub(most), [least, most])),
                ((least, most) == (0, length)).then_some((q, 1, [0, b])),
            ];
            for (all, own, [least, most]) in steps.into_iter().flatten() {
                let mut shorter = shape.clone();
                shorter[index] = [m, least, most];
                bounds.push(self.of_shape(shorter)? * Natural::from(all) / Natural::from(own));
            }
        }
        let least = bounds.into_iter().min().expect("every part has a step");
        self.context.keep(cost::times(shape.len(), 300))?;
        self.known.insert(shape, least.clone());
        Ok(least)
    }
}
