//! The relaxations that are tried, in order.

use super::algebra::Algebra;
use super::cliques::cliques;

/// Without a given degree, the search goes at most so far above the least.
const MOST_RAISE: usize = 8;
const MOST_DENOMINATOR_POWER: usize = 3;

/// What the user allows of an identity.
#[derive(Clone, Copy, Debug, Default)]
pub struct Degrees {
    /// That of each term.
    pub most: Option<usize>,
    pub no_denominator: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Shape {
    pub(super) degree: usize,
    pub(super) cliques: Vec<Vec<usize>>,
    /// The denominator is this power of 1 + Σ x².
    pub(super) power: usize,
}

impl Shape {
    pub(super) fn in_words(&self) -> String {
        match (self.power, self.cliques.len()) {
            (0, 1) => format!("degree {}", self.degree),
            (0, count) => format!("degree {} on {count} cliques", self.degree),
            _ => format!("degree {} with a denominator", self.degree),
        }
    }
}

impl Degrees {
    /// Ascending, and not empty.
    pub(super) fn all(self, algebra: &Algebra) -> Vec<usize> {
        let least = algebra.degree().next_multiple_of(2).max(2);
        let most = self.most.unwrap_or(least + MOST_RAISE);
        Vec::from_iter((least..most).step_by(2).chain([most]))
    }

    /// The cheapest first. With no constraints, a higher degree helps only by way of a denominator.
    pub(super) fn shapes(self, algebra: &Algebra, degree: usize) -> Vec<Shape> {
        let whole = vec![Vec::from_iter(0..algebra.letters())];
        let mut forms = Vec::new();
        let room = (degree - algebra.objective.degree()) / 2;
        let may_divide = algebra.commutes() && !self.no_denominator && algebra.problem.objective.is_some();
        let power = if may_divide { room } else { 0 };
        if power == 0 || !algebra.constraints.is_empty() {
            forms.extend(cliques(algebra, algebra.letters() / 2).map(|cliques| (cliques, 0)));
            forms.push((whole.clone(), 0));
        }
        forms.extend((power > 0).then(|| (whole, power.min(MOST_DENOMINATOR_POWER))));
        forms.into_iter().map(|(cliques, power)| Shape { degree, cliques, power }).collect()
    }
}
