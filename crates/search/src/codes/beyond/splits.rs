//! The splits of a binary code: a fixed list for `--rule-out`, and a search for violated ones.
//!
//! A point gives each word v the mean β(v) of (Σ (−1)^(v·x))² over the code's words x. Some checks are violated if β adds
//! up to less than ρ·(K − ρ) over their sums. They are kept as a column of r bits for each coordinate. One Walsh
//! transform gives the best column for a coordinate, and the search changes one column after another.

use std::iter::zip;
use std::sync::Arc;

use formats::certificate::codes::splits::split;
use kernel::codes::parity::{ByOnes, krawtchouk, least_excess};
use kernel::codes::tuple::{Tuple, binomial};
use kernel::codes::{Cell, Factor, Orbit, Product, Relaxation, grid};
use kernel::exact::Context;
use kernel::exact::limits::Limit;
use numeric::{Dd, Real};
use rayon::prelude::*;

use super::frame::{Frame, Pair, Term, Variables, Violated, real, worst};
use super::inequality::{Added, Inequality};
use crate::codes::operator::to_real;
use crate::random::Random;

const MOST_CHECKS: usize = 12;
/// The most that one stem yields.
const MOST_FOUND: usize = 24;

/// The most coordinates on which so many words of length n can be balanced, by Rao's bound.
fn greatest_strength(n: usize, size: u64) -> usize {
    let choose = |all: usize, some: usize| u128::from(binomial(all, some));
    let fewest_words = |strength: usize| {
        let ball: u128 = (0..=strength / 2).map(|i| choose(n, i)).sum();
        ball + (strength % 2) as u128 * choose(n - 1, strength / 2)
    };
    let is_possible = |&strength: &usize| fewest_words(strength) <= u128::from(size);
    (1..=n).take_while(is_possible).count()
}

/// Those by symbols or by parity, on about as many coordinates as a level's solution is balanced on. Checkpoints rely on this list.
pub(crate) fn disjoint_splits(cell: Cell, level: Relaxation, size: u64) -> Vec<Product> {
    let most = greatest_strength(cell.n, size) + 1;
    let farthest = if level.stems().words() > 3 { cell.n } else { 0 };
    let mut splits = Vec::new();
    for m in (0..=farthest).filter(|&m| cell.admits(m)) {
        for (a, b) in grid(m, cell.n - m).filter(|(a, b)| (1..=most).contains(&(a + b))) {
            let by_symbols = [vec![(1, 0); a], vec![(0, 1); b]].concat();
            let by_parity = (a + b > 1).then(|| vec![(a, b)]);
            let both = [by_symbols].into_iter().chain(by_parity);
            let uneven = both.filter(|checks| least_excess(checks.len(), &size.into()) != 0u32);
            splits.extend(uneven.filter_map(|checks| split(cell.n, m, &checks)));
        }
    }
    splits
}

/// Those splits, for a program with these variables.
pub(crate) fn with_disjoint_splits(
    cell: Cell,
    level: Relaxation,
    size: u64,
    orbits: &[Orbit],
) -> Result<Added, Limit> {
    let variables: Variables = orbits.iter().copied().zip(0..).collect();
    let of_stem = |splits: &[Product]| {
        let frame = Frame::new(cell, splits[0].stem.clone(), &Vec::new(), true, &variables)?;
        let (signs, checks) = (
            Signs::new(&frame),
            splits.iter().filter_map(Product::checks),
        );
        Ok(Vec::from_iter(
            checks.map(|checks| signs.inequality(&frame, checks, size)),
        ))
    };
    let splits = disjoint_splits(cell, level, size);
    let by_stem = splits.par_chunk_by(|a, b| a.stem == b.stem).map(of_stem);
    Ok(Added {
        size: Some(size),
        inequalities: by_stem.collect::<Result<Vec<_>, Limit>>()?.concat(),
    })
}

/// For each segment, the mean of (−1)^(v·z) over the z with u ones, at [the ones of v][u].
struct Signs(Vec<Vec<Vec<Dd>>>);

impl Signs {
    fn new(frame: &Frame) -> Self {
        let table = |m: usize| {
            let mean = |k, u| to_real::<Dd>(krawtchouk(m, k, u)) / to_real(binomial(m, u).into());
            Vec::from_iter((0..=m).map(|k| Vec::from_iter((0..=m).map(|u| mean(k, u)))))
        };
        Self(frame.segments.iter().map(|own| table(own.length)).collect())
    }

    fn mean(&self, ones: &[usize], difference: &[u8]) -> Dd {
        let each = zip(&self.0, zip(ones, difference));
        each.fold(Dd::ONE, |all, (table, (&k, &u))| {
            all * table[k][usize::from(u)]
        })
    }

    fn inequality(&self, frame: &Frame, checks: &[Vec<u8>], size: u64) -> Arc<Inequality> {
        let (context, mut weights) = (&Context::unlimited(), ByOnes::default());
        let stem = Tuple::new(frame.cell, &frame.stem, &[], context)
            .ok()
            .flatten();
        let added = stem.and_then(|stem| stem.add_sums(checks, &1.into(), &mut weights).ok());
        added.expect("the stem is admissible, and there is no limit");
        let weights = Vec::from_iter(
            weights
                .iter()
                .map(|(ones, count)| (ones, Dd::from_rational(count))),
        );
        let excess = |difference: &Vec<u8>| {
            let terms = weights
                .iter()
                .map(|(ones, count)| *count * self.mean(ones, difference));
            terms.fold(Dd::ZERO, |sum, term| sum + term)
        };
        let excesses = Vec::from_iter(frame.differences.iter().map(excess));
        let least = real(&-least_excess(checks.len(), &size.into()));
        let weight = |_: &Term, pair: &Pair| excesses[pair.difference];
        let factors = (vec![Factor::Split(checks.to_vec())], false);
        frame.inequality(factors, least, |_| Dd::ZERO, Some(&weight))
    }
}

/// Checks, as the column of each coordinate.
#[derive(Clone)]
pub(super) struct Checks {
    columns: Vec<usize>,
    /// For each sum of the checks, the place of its β.
    places: Vec<usize>,
}

/// β, at the sum of the steps of a word's ones.
struct Costs {
    steps: Vec<usize>,
    values: Vec<f64>,
}

impl Costs {
    fn new(frame: &Frame, signs: &Signs, y: &[Dd], own: usize) -> Self {
        let mut sums = vec![Dd::ZERO; frame.differences.len()];
        for Pair {
            term, difference, ..
        } in &frame.pairs
        {
            sums[*difference] += term.ways * y[term.variable];
        }
        let (mut steps, mut all) = (vec![0; frame.cell.n], vec![Vec::new()]);
        for segment in &frame.segments {
            let own = (0..frame.cell.n).filter(|i| segment.coordinates >> i & 1 == 1);
            own.for_each(|i| steps[i] = all.len());
            let longer = |k: usize| {
                all.iter()
                    .map(move |ones: &Vec<usize>| [&ones[..], &[k]].concat())
            };
            all = (0..=segment.length).flat_map(longer).collect();
        }
        let value = |ones: &Vec<usize>| {
            let terms = zip(&sums, &frame.differences).map(|(&sum, z)| sum * signs.mean(ones, z));
            (terms.fold(Dd::ZERO, |sum, term| sum + term) / y[own]).high
        };
        let values = all.iter().map(value).collect();
        Self { steps, values }
    }

    fn of(&self, checks: &Checks) -> f64 {
        checks.places[1..]
            .iter()
            .map(|&place| self.values[place])
            .sum()
    }

    fn set(&self, checks: &mut Checks, i: usize, column: usize) {
        let (old, step) = (
            std::mem::replace(&mut checks.columns[i], column),
            self.steps[i],
        );
        let bit = |sum: usize, column: usize| (sum & column).count_ones() as usize % 2;
        for (sum, place) in checks
            .places
            .iter_mut()
            .enumerate()
            .filter(|_| old != column)
        {
            *place = *place + step * bit(sum, column) - step * bit(sum, old);
        }
    }

    /// Gives each coordinate its best column, until none changes.
    fn descend(&self, checks: &mut Checks, first: usize) {
        let (n, mut unchanged, mut gains) = (self.steps.len(), 0, Vec::new());
        for i in (first..first + 8 * n).map(|i| i % n) {
            let old = checks.columns[i];
            self.set(checks, i, 0);
            gains.clear();
            let gain = |&place: &usize| self.values[place + self.steps[i]] - self.values[place];
            gains.extend(checks.places.iter().map(gain));
            gains[0] = 0.0;
            walsh(&mut gains);
            let best = (0..gains.len()).fold(old, |best, column| {
                match gains[column] > gains[best] + 1e-3 {
                    true => column,
                    false => best,
                }
            });
            self.set(checks, i, best);
            unchanged = if best == old { unchanged + 1 } else { 0 };
            if unchanged == n {
                break;
            }
        }
    }
}

fn walsh(values: &mut [f64]) {
    for half in (0..values.len().ilog2()).map(|bit| 1 << bit) {
        for chunk in values.chunks_mut(2 * half) {
            let (low, high) = chunk.split_at_mut(half);
            zip(low, high).for_each(|(a, b)| (*a, *b) = (*a + *b, *a - *b));
        }
    }
}

/// For a stem of one word or two. `known` has the best checks so far of each number, and `effort` is a number of tries.
pub(super) fn violated(
    frame: &Frame,
    y: &[Dd],
    size: u64,
    (known, effort): (&mut Vec<Checks>, usize),
    random: &mut Random,
) -> Vec<Violated> {
    let signs = Arc::new(Signs::new(frame));
    let (n, costs) = (
        frame.cell.n,
        Costs::new(frame, &signs, y, frame.own.unwrap_or(0)),
    );
    let mut found = Vec::<(f64, (usize, Vec<usize>))>::new();
    for r in 1..=MOST_CHECKS.min(n - 1).min(size.ilog2() as usize + 1) {
        let least = real(&least_excess(r, &size.into()).into()).high;
        let mut own = Vec::<(f64, Checks)>::new();
        for attempt in 0..effort {
            let mut checks = Checks {
                columns: vec![0; n],
                places: vec![0; 1 << r],
            };
            // From the best so far, from the best with one check less, or from none.
            let start = match (attempt % 4, own.first()) {
                (0 | 1, Some((_, best))) => Some(best),
                (0, None) if r <= known.len() => known.get(r - 1),
                (0..=2, _) => known.get(r.wrapping_sub(2)),
                _ => None,
            };
            for (i, &column) in start
                .iter()
                .flat_map(|start| start.columns.iter().enumerate())
            {
                costs.set(&mut checks, i, column);
            }
            let changes = match (attempt, start) {
                (0, Some(_)) => 0,
                (_, Some(_)) => 1 + random.below(4),
                (_, None) => r + random.below(n),
            };
            for _ in 0..changes {
                costs.set(&mut checks, random.below(n), random.below(1 << r));
            }
            costs.descend(&mut checks, random.below(n));
            let cost = costs.of(&checks);
            if !own
                .iter()
                .any(|(other, _)| (other - cost).abs() <= 1e-9 * cost.abs())
            {
                own.insert(own.partition_point(|other| other.0 < cost), (cost, checks));
            }
        }
        let violated = own
            .iter()
            .take(3)
            .filter(|(cost, _)| least > 0.0 && *cost < 0.998 * least);
        found.extend(
            violated.map(|(cost, checks)| (1.0 - cost / least, (r, checks.columns.clone()))),
        );
        let (cost, best) = own.swap_remove(0);
        known.splice(r - 1..known.len().min(r), [best]);
        // More checks have more sums, and so far above the greatest ρ·(K − ρ) they will not come back.
        if r > 4 && cost > 8.0 * (1u64 << (2 * r)) as f64 {
            break;
        }
    }
    let recipe = |(score, (r, columns)): (f64, (usize, Vec<usize>))| -> Violated {
        let check =
            |bit: usize| Vec::from_iter(columns.iter().map(|column| (column >> bit & 1) as u8));
        let (checks, signs) = (Vec::from_iter((0..r).map(check)), signs.clone());
        (
            score,
            Box::new(move |frame, size| signs.inequality(frame, &checks, size)),
        )
    };
    worst(found, MOST_FOUND).into_iter().map(recipe).collect()
}
