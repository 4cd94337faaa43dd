//! Local minima in floating point: L-BFGS on an augmented Lagrangian, which stays sparse at any size.

use std::collections::{BTreeMap, VecDeque};

use kernel::algebraic::polynomial::{Relation, Word};
use numeric::dot;

use super::algebra::{Algebra, Sum};
use crate::algebraic::Field;

/// A point this far out is taken to be on its way to infinity.
const FAR: f64 = 1e9;
const MEMORY: usize = 8;
const MOST_STEPS: usize = 400;
const MOST_ROUNDS: usize = 14;
const MOST_SWEEPS: usize = 200;
/// What a feasible point may violate a constraint by, whose largest coefficient is 1.
const FEASIBLE: f64 = 1e-8;

/// A polynomial divided by its largest coefficient, which is `scale`.
pub(super) struct Floating {
    terms: Vec<(f64, Word)>,
    scale: f64,
}

impl Floating {
    pub(super) fn new(sum: &Sum, field: &Field) -> Self {
        let mut terms = Vec::from_iter(
            sum.0
                .iter()
                .map(|(own, value)| (field.float(value), own.0.clone())),
        );
        let scale = terms
            .iter()
            .fold(f64::MIN_POSITIVE, |most, term| most.max(term.0.abs()));
        terms.iter_mut().for_each(|term| term.0 /= scale);
        Self { terms, scale }
    }

    pub(super) fn at(&self, x: &[f64]) -> f64 {
        self.terms
            .iter()
            .map(|(value, word)| word.iter().fold(*value, |product, &a| product * x[a]))
            .sum()
    }

    fn slopes(&self, x: &[f64], mut add: impl FnMut(usize, f64)) {
        for (value, word) in &self.terms {
            for (skipped, &a) in word.iter().enumerate() {
                let others = word[..skipped].iter().chain(&word[skipped + 1..]);
                add(a, others.fold(*value, |product, &b| product * x[b]));
            }
        }
    }

    pub(super) fn gradient(&self, x: &[f64]) -> BTreeMap<usize, f64> {
        let mut gradient = BTreeMap::new();
        self.slopes(x, |a, slope| *gradient.entry(a).or_default() += slope);
        gradient
    }
}

pub(super) struct Landscape {
    objective: Floating,
    pub(super) constraints: Vec<(Relation, Floating)>,
}

#[derive(Clone, Debug)]
pub(super) struct Local {
    pub(super) x: Vec<f64>,
    pub(super) value: f64,
}

impl Local {
    pub(super) fn is_far(&self) -> bool {
        is_far(&self.x)
    }
}

fn is_far(x: &[f64]) -> bool {
    x.iter().any(|own| own.abs() > FAR)
}

impl Landscape {
    pub(super) fn new(algebra: &Algebra) -> Self {
        let constraints = algebra
            .constraints
            .iter()
            .map(|(relation, own)| (*relation, Floating::new(own, &algebra.field)));
        Self {
            objective: Floating::new(&algebra.objective, &algebra.field),
            constraints: constraints.collect(),
        }
    }

    /// The work of evaluating it once.
    pub(super) fn size(&self) -> usize {
        self.constraints
            .iter()
            .map(|own| own.1.terms.len())
            .sum::<usize>()
            + self.objective.terms.len()
    }

    /// What each constraint lacks, where an inequality must have this margin.
    fn lack(&self, index: usize, x: &[f64], margin: f64) -> f64 {
        match &self.constraints[index] {
            (Relation::Equal, h) => -h.at(x),
            (Relation::AtLeast, g) => (margin - g.at(x)).max(0.0),
        }
    }

    fn violation(&self, x: &[f64]) -> f64 {
        (0..self.constraints.len())
            .map(|index| self.lack(index, x, 0.0).abs())
            .fold(0.0, f64::max)
    }

    /// Steps onto one constraint after another, as Kaczmarz does for linear ones.
    pub(super) fn project(&self, x: &mut [f64], margin: f64) {
        for _ in 0..MOST_SWEEPS {
            let mut worst = 0f64;
            for (index, (_, own)) in self.constraints.iter().enumerate() {
                let lack = self.lack(index, x, margin);
                let gradient = if lack == 0.0 {
                    BTreeMap::new()
                } else {
                    own.gradient(x)
                };
                let step = lack / gradient.values().map(|slope| slope * slope).sum::<f64>();
                gradient
                    .into_iter()
                    .filter(|_| step.is_finite())
                    .for_each(|(a, slope)| x[a] += step * slope);
                worst = worst.max(lack.abs());
            }
            if worst <= 1e-15f64.max(0.01 * margin) {
                return;
            }
        }
    }

    /// A feasible point that no near one beats, or one far out where the objective keeps falling.
    pub(super) fn descend(&self, mut x: Vec<f64>) -> Option<Local> {
        let (mut multipliers, mut penalty) = (vec![0.0; self.constraints.len()], 10.0);
        let mut before = f64::INFINITY;
        for _ in 0..MOST_ROUNDS {
            let pull = |index: usize, x: &[f64]| match &self.constraints[index] {
                (Relation::Equal, h) => multipliers[index] - penalty * h.at(x),
                (Relation::AtLeast, g) => f64::max(0.0, multipliers[index] - penalty * g.at(x)),
            };
            let next = minimise(x.clone(), |x, gradient| {
                self.objective.slopes(x, |a, slope| gradient[a] += slope);
                let mut value = self.objective.at(x);
                for (index, (_, own)) in self.constraints.iter().enumerate() {
                    let pull = pull(index, x);
                    own.slopes(x, |a, slope| gradient[a] -= pull * slope);
                    value += pull * pull / (2.0 * penalty);
                }
                value
            });
            let violation = self.violation(&next);
            if violation <= 0.1 * FEASIBLE
                && (is_far(&next) || self.constraints.is_empty() || before <= FEASIBLE)
            {
                x = next;
                break;
            } else if !is_far(&next) {
                multipliers = (0..multipliers.len())
                    .map(|index| pull(index, &next))
                    .collect();
                x = next;
            }
            if violation > 0.1 * std::mem::replace(&mut before, violation) || violation > 1.0 {
                penalty *= 10.0;
            }
        }
        self.project(&mut x, 0.0);
        let value = self.objective.at(&x) * self.objective.scale;
        (value.is_finite() && self.violation(&x) <= FEASIBLE).then_some(Local { x, value })
    }
}

/// `function` gives the value, and adds the gradient to zeros.
fn minimise(mut x: Vec<f64>, function: impl Fn(&[f64], &mut [f64]) -> f64) -> Vec<f64> {
    let evaluate = |x: &[f64]| {
        let mut gradient = vec![0.0; x.len()];
        (function(x, &mut gradient), gradient)
    };
    let plus = |a: &[f64], factor: f64, b: &[f64]| {
        Vec::from_iter(a.iter().zip(b).map(|(a, b)| a + factor * b))
    };
    let (mut value, mut gradient) = evaluate(&x);
    // Recent steps, each with its change of the gradient and the product of the two.
    let mut history = VecDeque::<(Vec<f64>, Vec<f64>, f64)>::new();
    for _ in 0..MOST_STEPS {
        let (mut direction, mut shares) = (gradient.clone(), Vec::new());
        for (step, change, product) in history.iter().rev() {
            shares.push(dot(step, &direction) / product);
            direction = plus(&direction, -shares[shares.len() - 1], change);
        }
        let first = || 0.1 * (1.0 + dot(&x, &x).sqrt()) / dot(&gradient, &gradient).sqrt();
        let scale = history
            .back()
            .map_or_else(first, |(_, change, product)| product / dot(change, change));
        direction.iter_mut().for_each(|own| *own *= scale);
        for ((step, change, product), share) in history.iter().zip(shares.into_iter().rev()) {
            direction = plus(&direction, share - dot(change, &direction) / product, step);
        }
        let slope = dot(&direction, &gradient);
        let tried = (0..40)
            .map(|halvings| 0.5f64.powi(halvings))
            .find_map(|length| {
                let next = plus(&x, -length, &direction);
                let (lower, gradient) = evaluate(&next);
                (lower < value - 1e-4 * length * slope).then_some((next, lower, gradient))
            });
        let Some((next, lower, next_gradient)) = tried else {
            break;
        };
        let (step, change) = (plus(&next, -1.0, &x), plus(&next_gradient, -1.0, &gradient));
        match dot(&step, &change) {
            product if product > 0.0 => history.push_back((step, change, product)),
            _ => history.clear(),
        }
        history.drain(..history.len().saturating_sub(MEMORY));
        (x, value, gradient) = (next, lower, next_gradient);
        if is_far(&x) {
            break;
        }
    }
    x
}
