//! Inequalities on the counts of a frame's shells: capacities, products of two factors, and integer combinations.
//!
//! A point gives these counts means and covariances. An integer whose mean has the fractional part f has a variance of at
//! least f·(1 − f), so the combinations to try are the short vectors of the covariances' lattice.

use std::iter::zip;
use std::sync::Arc;

use itertools::Itertools;
use kernel::codes::region::Capacities;
use kernel::codes::{Factor, Region};
use kernel::exact::Integer;
use kernel::exact::limits::Limit;
use numeric::{Dd, Matrix, Real};

use super::cylinders::approximate;
use super::frame::{Frame, Pair, Term, Violated, real, worst};
use super::inequality::Inequality;
use super::lattice::short_vectors;
use crate::codes::operator::to_real;

/// The most of each kind that one frame yields.
const MOST_FOUND: usize = 4;
/// The most shells in an integer combination.
const DIMENSION: usize = 16;

/// By which share a variance is too small for an integer with this mean, if that is worth an inequality.
pub(super) fn unevenness(mean: f64, variance: f64) -> Option<f64> {
    let least = mean.rem_euclid(1.0) * (1.0 - mean.rem_euclid(1.0));
    let score = 1.0 - variance / least;
    (score > 0.01 && least > 1e-5).then_some(score * least.powf(0.1))
}

/// Shells, each with a multiple.
type Combination = Vec<(usize, i64)>;

/// A linear factor: `constant`, and `sign` times the count of some shells.
#[derive(Clone)]
struct Linear {
    factor: Factor,
    constant: Dd,
    sign: f64,
    shells: Vec<usize>,
}

impl Linear {
    fn mean(&self, means: &[f64]) -> f64 {
        self.constant.high + self.sign * self.shells.iter().map(|&p| means[p]).sum::<f64>()
    }

    /// What it gives a word of each shell, if its constant is shared among so many words.
    fn weights(&self, frame: &Frame, share: Dd) -> Vec<Dd> {
        let mut weights = vec![self.constant * share; frame.shells.len()];
        (self.shells.iter()).for_each(|&p| weights[p] += Dd::from_f64(self.sign));
        weights
    }
}

/// The capacities, the products and the integers.
pub(super) fn violated(
    frame: &Frame,
    y: &[Dd],
    size: u64,
    capacities: &mut Capacities,
) -> Result<[Vec<Violated>; 3], Limit> {
    let (means, covariances) = moments(frame, y, size);
    let (rooms, mut found) = (
        rooms(frame, &means, capacities)?,
        <[Vec<Violated>; 3]>::default(),
    );
    if let Some(own) = frame.own {
        let mut counts = vec![0.0; means.len()];
        for term in &frame.singles {
            counts[term.shell] += (term.ways * y[term.variable] / y[own]).high;
        }
        for room in rooms.iter().filter(|room| room.mean(&counts) < -1e-4) {
            let weights = room.weights(frame, Dd::ZERO);
            let factors = (vec![room.factor.clone()], false);
            let own = frame.inequality(factors, room.constant, |term| weights[term.shell], None);
            let score = -room.mean(&counts) / (room.constant.high - room.mean(&counts));
            found[0].push((score, Box::new(move |_, _| own.clone())));
        }
    }

    let count = |(p, shell): (usize, &Vec<u8>)| Linear {
        factor: Factor::Count(frame.region(shell, shell)),
        constant: Dd::ZERO,
        sign: 1.0,
        shells: vec![p],
    };
    let counts = frame
        .shells
        .iter()
        .enumerate()
        .filter(|_| !rooms.is_empty());
    let (factors, mut products) = (
        [rooms.clone(), counts.map(count).collect()].concat(),
        Vec::new(),
    );
    for (index, a) in rooms.iter().enumerate() {
        for b in &factors[index + 1..] {
            let both = a.shells.iter().cartesian_product(&b.shells);
            let covariance =
                a.sign * b.sign * both.map(|(&p, &q)| covariances[(p, q)]).sum::<f64>();
            let apart = a.mean(&means) * b.mean(&means);
            if apart >= 0.0 && apart + covariance < -(0.01 * apart).max(1e-5) {
                products.push((1.0 + apart / covariance, [a, b]));
            }
        }
    }
    for (score, two) in worst(products, MOST_FOUND) {
        let [a, b] = two.map(Linear::clone);
        let recipe = move |frame: &Frame, size: u64| {
            let share = Dd::ONE / to_real(size.into());
            let factors = vec![b.factor.clone(), a.factor.clone()];
            quadratic(
                frame,
                factors,
                [&a, &b].map(|one| one.weights(frame, share)),
            )
        };
        found[1].push((score, Box::new(recipe)));
    }

    for (score, (terms, mean)) in worst(uneven(&means, &covariances), MOST_FOUND) {
        let share = mean / size as f64;
        let recipe = move |frame: &Frame, size: u64| {
            let floor = (share * size as f64).floor() as i128;
            let weights = [floor, floor + 1].map(|j| {
                let mut weights =
                    vec![to_real::<Dd>(-j) / to_real(size.into()); frame.shells.len()];
                terms
                    .iter()
                    .for_each(|&(p, a)| weights[p] += to_real(a.into()));
                weights
            });
            let term = |&(p, a): &(usize, i64)| {
                (
                    a.into(),
                    Some(frame.region(&frame.shells[p], &frame.shells[p])),
                )
            };
            let sum = terms
                .iter()
                .map(term)
                .chain([(Integer::from(-floor), None)]);
            quadratic(frame, vec![Factor::Integer(sum.collect())], weights)
        };
        found[2].push((score, Box::new(recipe)));
    }
    Ok(found)
}

fn quadratic(frame: &Frame, factors: Vec<Factor>, [a, b]: [Vec<Dd>; 2]) -> Arc<Inequality> {
    let weight = |first: &Term, pair: &Pair| a[first.shell] * b[pair.term.shell];
    frame.inequality((factors, true), Dd::ZERO, |_| Dd::ZERO, Some(&weight))
}

/// The means and covariances of the counts given the stem, with |C| / M in the place of 1.
fn moments(frame: &Frame, y: &[Dd], size: u64) -> (Vec<f64>, Matrix<f64>) {
    let order = frame.shells.len();
    let mut squares = Matrix::<Dd>::zeros(order, order);
    for Pair { term, first, .. } in &frame.pairs {
        squares[(frame.singles[*first].shell, term.shell)] += term.ways * y[term.variable];
    }
    let sum = |terms: &[Dd]| terms.iter().fold(Dd::ZERO, |sum, &term| sum + term);
    let size: Dd = to_real(size.into());
    let unit = size / sum(squares.entries());
    let means = Vec::from_iter((0..order).map(|p| sum(squares.column(p)) * unit));
    let covariance =
        |p: usize, q: usize| (squares[(p, q)] * unit * size - means[p] * means[q]).high;
    let covariances = Matrix::from_fn(order, order, covariance);
    (means.iter().map(|mean| mean.high).collect(), covariances)
}

/// A capacity less the count: for each shell, and for the runs of nearest or farthest shells that hold one word.
fn rooms(frame: &Frame, means: &[f64], capacities: &mut Capacities) -> Result<Vec<Linear>, Limit> {
    // With more parts, a capacity takes long to find.
    if frame.segments.len() > 2 {
        return Ok(Vec::new());
    }
    let marked = frame.segments.iter().position(|own| own.centre.is_some());
    let sorted = Vec::from_iter(
        frame
            .shells
            .iter()
            .sorted_by_key(|shell| marked.map(|own| shell[own])),
    );
    let runs =
        (2..sorted.len()).flat_map(|count| [&sorted[..count], &sorted[sorted.len() - count..]]);
    let mut rooms = Vec::new();
    for run in sorted.chunks(1).chain(runs) {
        let ends = |pick: fn(u8, u8) -> u8| {
            let both = |ends: Vec<u8>, shell: &&Vec<u8>| {
                zip(ends, *shell).map(|(a, &b)| pick(a, b)).collect()
            };
            run.iter().fold(run[0].clone(), both)
        };
        let (least, most): (Vec<u8>, Vec<u8>) = (ends(u8::min), ends(u8::max));
        let is_inside =
            |shell: &Vec<u8>| (0..shell.len()).all(|s| (least[s]..=most[s]).contains(&shell[s]));
        let shells = Vec::from_iter(frame.shells.iter().positions(is_inside));
        let mean: f64 = shells.iter().map(|&p| means[p]).sum();
        if run.len() > 1 && mean > 2.0 {
            continue;
        }
        let region: Region = frame.region(&least, &most);
        let capacity = capacities.of(&region)?;
        if capacity == 1u32 || (run.len() == 1 && approximate(capacity.clone()) < 3.0 * mean + 6.0)
        {
            rooms.push(Linear {
                constant: real(&capacity.clone().into()),
                factor: Factor::Room(region, capacity),
                sign: -1.0,
                shells,
            });
        }
    }
    Ok(rooms)
}

/// Integer combinations that vary too little, each with its mean.
fn uneven(means: &[f64], covariances: &Matrix<f64>) -> Vec<(f64, (Combination, f64))> {
    // The counts add up to the size, so the one that varies most is left out.
    let by_variance =
        (0..means.len()).sorted_by(|&p, &q| covariances[(p, p)].total_cmp(&covariances[(q, q)]));
    let occupied = Vec::from_iter(by_variance.filter(|&p| means[p] > 1e-3));
    let shells = &occupied[..occupied.len().saturating_sub(1).min(DIMENSION)];
    let gram = Matrix::from_fn(shells.len(), shells.len(), |i, j| {
        covariances[(shells[i], shells[j])]
    });
    let judge = |(vector, variance): (Vec<i64>, f64)| {
        let terms = Vec::from_iter(zip(shells.iter().copied(), vector).filter(|term| term.1 != 0));
        let mean = terms.iter().map(|&(p, a)| a as f64 * means[p]).sum();
        Some((unevenness(mean, variance)?, (terms, mean)))
    };
    short_vectors(&gram).into_iter().filter_map(judge).collect()
}
