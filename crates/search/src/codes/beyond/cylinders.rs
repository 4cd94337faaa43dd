//! Inequalities on *cylinders*, the words with given symbols on some coordinates: their count is at most their
//! capacity, and is an integer.
//!
//! A cylinder *marks* so many coordinates of each slot. Whether it holds a word or a pair depends only on their agreement,
//! so a point's y is summed by agreement once, and each further mark costs one pass over those sums.

use kernel::codes::region::Capacities;
use kernel::codes::{Factor, Family, Part, Region};
use kernel::exact::limits::Limit;
use kernel::exact::{Integer, Natural};
use numeric::{Dd, Real};
use rustc_hash::FxHashMap;

use super::frame::{Frame, Pair, Term, Violated, real, worst};
use super::shells::unevenness;
use crate::codes::operator::to_real;

/// About the most cylinders that are tried around one stem, over the number of its words.
const MOST_TRIED: f64 = 24_000.0;
/// The most of each kind that one stem yields.
const MOST_FOUND: usize = 6;

/// For an agreement, the means of N, N·|C| and N² that its words and pairs bring.
type Means = Vec<(usize, [f64; 3])>;

struct Walk<'a, 'b> {
    frame: &'a Frame,
    capacities: &'a mut Capacities<'b>,
    /// By the numbers of zeros and of other symbols.
    known: FxHashMap<[usize; 2], f64>,
    size: f64,
    marks: Vec<u8>,
    crowded: Vec<(f64, Vec<u8>)>,
    /// With the count's mean, as a share of the size.
    uneven: Vec<(f64, (Vec<u8>, f64))>,
}

/// Those whose count is too large, and those whose count varies too little.
pub(super) fn violated(
    frame: &Frame,
    y: &[Dd],
    size: u64,
    capacities: &mut Capacities,
) -> Result<[Vec<Violated>; 2], Limit> {
    let (mut means, mut square) = (vec![[Dd::ZERO; 3]; frame.agreements.len()], Dd::ZERO);
    for term in &frame.singles {
        means[term.agreement][0] += term.ways * y[term.variable];
    }
    for Pair { term, first, .. } in &frame.pairs {
        let value = term.ways * y[term.variable];
        means[frame.singles[*first].agreement][1] += value;
        means[term.agreement][2] += value;
        square += value;
    }
    // Given the stem, and as a share of |C|² / M².
    let size = size as f64;
    let linear = frame.own.map_or(0.0, |own| 1.0 / y[own].high);
    let quadratic = if frame.pairs.is_empty() {
        0.0
    } else {
        size / square.high
    };
    let units = [linear, quadratic, quadratic * size];
    let scaled = |means: [Dd; 3]| [0, 1, 2].map(|k| means[k].times(units[k]).high);
    let means = Means::from_iter(means.into_iter().map(scaled).enumerate());

    let most = MOST_TRIED / frame.stem.len().max(1).pow(2) as f64;
    let counts = (1..=frame.cell.n).scan(1.0, |count, depth| {
        *count *= (frame.slots.len() + depth) as f64 / depth as f64;
        Some(*count)
    });
    let depth = counts.take_while(|&count| count <= most).count();
    let mut walk = Walk {
        frame,
        capacities,
        known: FxHashMap::default(),
        size,
        marks: vec![0; frame.slots.len()],
        crowded: Vec::new(),
        uneven: Vec::new(),
    };
    walk.deepen(&means, 0, depth.max(2))?;

    let mut found = [Vec::<Violated>::new(), Vec::new()];
    for (score, marks) in worst(walk.crowded, MOST_FOUND) {
        let region = region(frame, &marks, true);
        let capacity = walk.capacities.of(&region)?;
        let factor = Factor::Room(region, capacity.clone());
        let (chances, capacity) = (chances(frame, &marks), real(&capacity.into()));
        let weight = |term: &Term| -chances[term.agreement];
        let own = frame.inequality((vec![factor], false), capacity, weight, None);
        found[0].push((score, Box::new(move |_, _| own.clone())));
    }
    for (score, (marks, share)) in worst(walk.uneven, MOST_FOUND) {
        let recipe = move |frame: &Frame, size: u64| {
            let (floor, chances) = ((share * size as f64) as i128, chances(frame, &marks));
            let count = (1.into(), Some(region(frame, &marks, false)));
            let factor = Factor::Integer(vec![count, (Integer::from(-floor), None)]);
            let [low, high] = [floor, floor + 1].map(|j| to_real::<Dd>(j) / to_real(size.into()));
            let weight = |first: &Term, pair: &Pair| {
                chances[pair.term.agreement] - chances[first.agreement] * (low + high) + low * high
            };
            frame.inequality((vec![factor], true), Dd::ZERO, |_| Dd::ZERO, Some(&weight))
        };
        found[1].push((score, Box::new(recipe)));
    }
    Ok(found)
}

/// How many coordinates of a slot's segment are not marked.
fn unmarked(frame: &Frame, marks: &[u8], slot: usize) -> usize {
    let segment = frame.slots[slot].segment;
    let own = (frame.slots.iter().zip(marks)).filter(|(slot, _)| slot.segment == segment);
    frame.segments[segment].length - own.map(|(_, &count)| usize::from(count)).sum::<usize>()
}

impl Walk<'_, '_> {
    /// Tries the cylinders with up to `depth` more marks, in the slots from `first` on.
    fn deepen(&mut self, means: &Means, first: usize, depth: usize) -> Result<(), Limit> {
        let frame = self.frame;
        for slot in (first..frame.slots.len()).filter(|_| depth > 0) {
            let (marked, left) = (self.marks[slot], unmarked(frame, &self.marks, slot));
            let unit = 1.0 / (left * frame.slots[slot].alike) as f64;
            let (mut inside, mut sums) = (Means::new(), [0.0; 3]);
            for (agreement, own) in means.iter().filter(|_| left > 0) {
                let room = frame.agreements[*agreement][slot].saturating_sub(marked);
                if room > 0 {
                    let own = own.map(|mean| mean * f64::from(room) * unit);
                    (0..3).for_each(|k| sums[k] += own[k]);
                    inside.push((*agreement, own));
                }
            }
            // No inequality on a count of at most 1 is violated, and neither is one on a smaller cylinder.
            if sums[0].max(sums[1]) > 1.0 + 1e-6 {
                self.marks[slot] += 1;
                self.judge(sums)?;
                self.deepen(&inside, slot, depth - 1)?;
                self.marks[slot] -= 1;
            }
        }
        Ok(())
    }

    fn judge(&mut self, [count, mean, square]: [f64; 3]) -> Result<(), Limit> {
        let mut key = [0; 2];
        for (slot, &count) in self.frame.slots.iter().zip(&self.marks) {
            key[usize::from(slot.symbol > 0)] += usize::from(count);
        }
        if !self.known.contains_key(&key) {
            let capacity = self.capacities.of(&region(self.frame, &self.marks, true))?;
            self.known.insert(key, approximate(capacity));
        }
        let score = 1.0 - self.known[&key] / count;
        if score * count > 1e-4 {
            self.crowded.push((score, self.marks.clone()));
        }
        if let Some(score) = unevenness(mean, square - mean * mean) {
            self.uneven
                .push((score, (self.marks.clone(), mean / self.size)));
        }
        Ok(())
    }
}

pub(super) fn approximate(count: Natural) -> f64 {
    real(&count.into()).high
}

/// For each agreement, the share of its words or pairs that the cylinder holds.
fn chances(frame: &Frame, marks: &[u8]) -> Vec<Dd> {
    let (mut chances, mut made) = (vec![Dd::ONE; frame.agreements.len()], vec![0; marks.len()]);
    for slot in 0..marks.len() {
        for marked in 0..marks[slot] {
            let all = unmarked(frame, &made, slot) * frame.slots[slot].alike;
            let unit = Dd::ONE / Dd::from_f64(all as f64);
            for (chance, agreement) in chances.iter_mut().zip(&frame.agreements) {
                *chance =
                    *chance * unit * Dd::from_f64(agreement[slot].saturating_sub(marked).into());
            }
            made[slot] += 1;
        }
    }
    chances
}

/// A capacity needs the weight that the other coordinates then have.
fn region(frame: &Frame, marks: &[u8], states_weight: bool) -> Region {
    let mut centre = vec![None; frame.cell.n];
    for (slot, &count) in frame.slots.iter().zip(marks) {
        let coordinates = frame.segments[slot.segment].coordinates;
        let own = centre.iter_mut().enumerate();
        let free = own.filter(|(i, symbol)| coordinates >> i & 1 == 1 && symbol.is_none());
        free.take(count.into())
            .for_each(|(_, symbol)| *symbol = Some(slot.symbol));
    }
    let part = |centre, distance| Part {
        centre,
        least: distance,
        most: distance,
    };
    let others = match frame.cell.family {
        Family::Weight(w) if states_weight => {
            let ones = centre.iter().filter(|&&symbol| symbol == Some(1)).count();
            Some(part(
                centre.iter().map(|symbol| symbol.xor(Some(0))).collect(),
                w - ones,
            ))
        }
        _ => None,
    };
    [part(centre, 0)].into_iter().chain(others).collect()
}
