//! The relaxations that are tried, in order.

use super::algebra::Algebra;
use super::cliques::cliques;

/// Without a given degree, the search goes at most so far above the least.
const MOST_RAISE: usize = 8;
const MOST_DENOMINATOR_POWER: usize = 3;
/// So few letters always make one clique.
const FEW_LETTERS: usize = 8;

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
    /// With one clique, and no denominator.
    pub(super) fn dense(algebra: &Algebra, degree: usize) -> Self {
        Self {
            degree,
            cliques: vec![(0..algebra.letters()).collect()],
            power: 0,
        }
    }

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
        let (dense, mut shapes) = (Shape::dense(algebra, degree), Vec::new());
        let room = (degree - algebra.objective.degree()) / 2;
        let may_divide =
            algebra.commutes() && !self.no_denominator && algebra.problem.objective.is_some();
        let power = if may_divide {
            room.min(MOST_DENOMINATOR_POWER)
        } else {
            0
        };
        if power == 0 || !algebra.constraints.is_empty() {
            let cliques =
                (algebra.letters() > FEW_LETTERS).then(|| cliques(algebra, algebra.letters() / 2));
            shapes.extend(cliques.flatten().map(|cliques| Shape {
                cliques,
                ..dense.clone()
            }));
            shapes.push(dense.clone());
        }
        shapes.extend((power > 0).then_some(Shape { power, ..dense }));
        shapes
    }
}
