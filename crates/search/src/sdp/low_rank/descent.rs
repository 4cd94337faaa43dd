//! The trust-region method.

use numeric::{add_multiple, interleaved_dot, vectorized};

use super::RAISING;
use super::spheres::{Point, Spheres};
use crate::sdp::progress::Reporter;

const MOST_ITERATIONS: usize = 400;
const MOST_INNER_STEPS: usize = 500;
/// Each step solves Newton's equations until this share of the gradient is left. More does not pay.
const ACCURACY: f64 = 0.5;

impl Spheres {
    /// A point whose slack needs little raising, and the width that the enclosure may have.
    pub(super) fn optimum(
        &mut self,
        tolerance: f64,
        reporter: &mut Reporter,
    ) -> Option<(Point, f64)> {
        let start = (1..=self.groups.len() * self.rank).map(|i| (1e4 * (i as f64).sin()).fract());
        let mut at = self.point_near(&Vec::from_iter(start))?;
        let count = self.count as f64;
        let (mut radius, mut next_test) = (count.sqrt() / 8.0, 3.0);
        for _ in 0..MOST_ITERATIONS {
            let value: f64 = at.multipliers.iter().sum();
            let width = tolerance * value.abs();
            let allowed = RAISING * width / count;
            let slope = (dot(&at.gradient, &at.gradient) / count).sqrt();
            if slope <= next_test * allowed {
                if self.is_definite(&at, 0.9 * allowed) {
                    return Some((at, width));
                }
                next_test = 0.5 * slope / allowed;
            }
            let error = slope * count / value.abs();
            if reporter.iterate(error) || error.is_nan() || error < 1e-3 * tolerance {
                return None;
            }
            let (mut step, gain, is_cut) = self.step(&at, radius);
            add(&mut step, 1.0, &at.v);
            let Some(next) = self.point_near(&step) else {
                radius *= 0.25;
                continue;
            };
            let noise = 1e-13 * value.abs();
            let gained = 0.5 * (next.multipliers.iter().sum::<f64>() - value);
            let ratio = (gained + noise) / (gain + noise);
            radius *= match ratio {
                0.75.. if is_cut => 2.0,
                0.25.. => 1.0,
                _ => 0.25,
            };
            if ratio > 0.1 {
                at = self.narrowed(next);
            }
        }
        None
    }

    /// Conjugate gradients on Newton's equations, cut off at the radius (Steihaug and Toint). Returns the
    /// step, what it should gain, and whether it was cut off.
    fn step(&self, at: &Point, radius: f64) -> (Vec<f64>, f64, bool) {
        let (mut step, mut residual) = (vec![0.0; at.v.len()], at.gradient.clone());
        let (mut uphill, mut image) = (residual.clone(), residual.clone());
        let mut energy = dot(&residual, &residual);
        // The inner products of the step and its direction.
        let (mut ss, mut sd, mut dd, mut gain) = (0.0, 0.0, energy, 0.0);
        let enough = ACCURACY * ACCURACY * energy;
        for _ in 0..MOST_INNER_STEPS {
            self.times_slack(&at.multipliers, &uphill, &mut image);
            self.make_tangent(at, &mut image);
            let curvature = dot(&uphill, &image);
            let to_edge = ((sd * sd + dd * (radius * radius - ss)).sqrt() - sd) / dd;
            let is_cut = curvature * to_edge <= energy;
            let length = if is_cut { to_edge } else { energy / curvature };
            add(&mut step, -length, &uphill);
            add(&mut residual, -length, &image);
            gain += length * (energy - 0.5 * length * curvature);
            let before = std::mem::replace(&mut energy, dot(&residual, &residual));
            if is_cut || energy <= enough {
                return (step, gain, is_cut);
            }
            let kept = energy / before;
            image.copy_from_slice(&residual);
            add(&mut image, kept, &uphill);
            std::mem::swap(&mut image, &mut uphill);
            ss += length * (2.0 * sd + length * dd);
            (sd, dd) = (kept * (sd + length * dd), energy + kept * kept * dd);
        }
        (step, gain, false)
    }
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    vectorized(
        #[inline(always)]
        || interleaved_dot(left, right),
    )
}

fn add(sum: &mut [f64], factor: f64, terms: &[f64]) {
    vectorized(
        #[inline(always)]
        || add_multiple(sum, factor, terms),
    );
}
