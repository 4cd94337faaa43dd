//! Where a descent starts: at random points that have the first and second moments of a relaxation.

use itertools::Itertools;
use kernel::algebraic::Number;

use super::algebra::{Algebra, Sum};
use super::relaxation::Relaxation;
use crate::random::Random;

pub(super) struct Starts {
    means: Vec<f64>,
    deviations: Vec<f64>,
    /// Each variable in the order of drawing, with the earlier one that it follows most closely, and their correlation.
    order: Vec<(usize, usize, f64)>,
}

impl Starts {
    /// For when nothing is known.
    pub(super) fn around_zero(count: usize) -> Self {
        Self {
            means: vec![0.0; count],
            deviations: vec![1.0; count],
            order: (0..count).map(|a| (a, a, 0.0)).collect(),
        }
    }

    pub(super) fn new(algebra: &Algebra, relaxation: &Relaxation, x: &[Number]) -> Self {
        let moment = |word| {
            Some(
                algebra
                    .field
                    .float(&relaxation.expectation(Sum::word(word), x, algebra).ok()?),
            )
        };
        let mass = moment(Vec::new()).filter(|mass| *mass > 0.0).unwrap_or(1.0);
        let mut starts = Self::around_zero(algebra.letters());
        for a in 0..algebra.letters() {
            let mean = moment(vec![a]).map(|own| own / mass);
            let variance = moment(vec![a, a]).map(|own| own / mass - mean.unwrap_or(0.0).powi(2));
            (starts.means[a], starts.deviations[a]) =
                (mean.unwrap_or(0.0), variance.unwrap_or(1.0).max(0.0).sqrt());
        }
        let mut links = vec![Vec::new(); algebra.letters()];
        for (&a, &b) in relaxation
            .shape
            .cliques
            .iter()
            .flat_map(|clique| clique.iter().tuple_combinations())
        {
            let covariance =
                moment(vec![a, b]).map(|own| own / mass - starts.means[a] * starts.means[b]);
            let correlation =
                covariance.unwrap_or(0.0) / (starts.deviations[a] * starts.deviations[b]);
            let correlation = if correlation.is_finite() {
                correlation.clamp(-1.0, 1.0)
            } else {
                0.0
            };
            links[a].push((b, correlation));
            links[b].push((a, correlation));
        }
        // Prim's algorithm, for the spanning tree of the strongest correlations.
        let mut waiting = std::mem::take(&mut starts.order);
        while let Some(best) = waiting
            .iter()
            .position_max_by(|a, b| a.2.abs().total_cmp(&b.2.abs()))
        {
            let drawn = waiting.remove(best);
            for &(b, correlation) in &links[drawn.0] {
                if let Ok(place) = waiting.binary_search_by_key(&b, |own| own.0)
                    && correlation.abs() > waiting[place].2.abs()
                {
                    waiting[place] = (b, drawn.0, correlation);
                }
            }
            starts.order.push(drawn);
        }
        starts
    }

    /// The first is the mean. The others are ever less tied to the moments.
    pub(super) fn draw(&self, number: usize, random: &mut Random) -> Vec<f64> {
        let mut uniform = || (random.next() >> 11) as f64 / 2f64.powi(53);
        let mut standard = vec![0.0; self.means.len()];
        for &(a, earlier, correlation) in self.order.iter().filter(|_| number > 0) {
            // Two points are told apart by a sign, which is the same whatever the draw.
            let fresh = if number < 3 {
                (uniform() - 0.5).signum()
            } else {
                4.0 * uniform() - 2.0
            };
            standard[a] =
                correlation * standard[earlier] + (1.0 - correlation * correlation).sqrt() * fresh;
        }
        let noise = if number % 4 == 3 {
            number as f64 / 4.0
        } else {
            1e-6
        };
        let own =
            |a: usize| self.means[a] + self.deviations[a] * standard[a] + noise * (uniform() - 0.5);
        (0..standard.len()).map(own).collect()
    }
}
