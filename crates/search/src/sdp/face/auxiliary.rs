//! Decides numerically whether one side of a problem has an interior point, and if not, finds
//! null vectors that all its feasible points share.
//!
//! With a further scalar τ ≥ 0 that multiplies the constant terms, the feasible set becomes a
//! subspace cut with the cone. For the primal it is the span of the Fᵢ ⊕ 0 and −F₀ ⊕ 1; for the
//! dual, the orthogonal complement of the Fᵢ ⊕ −cᵢ. Calling these matrices Gᵢ, the program
//!
//! ```text
//! max −θ  with  ⟨Gᵢ, Y − θI⟩ = 0,  tr Y = N,  Y PSD,  θ ≥ 0
//! ```
//!
//! and its partner have Y = X = I on their central path, and so are well posed whatever the problem
//! is. They converge to PSD matrices of the largest rank in the complement and in the span. One of
//! them is a feasible point, and the range of the other is in the kernel of every feasible point.

use kernel::exact::Rational;
use kernel::sdp::problem::{Problem, Shape, Side};
use numeric::solver::{Blocks, Iterate, Program};
use numeric::{Real, Wide, is_extended};

use super::limit::{Closure, limit_range};
use crate::exact::Row;
use crate::sdp::exact_blocks::NullVectors;
use crate::sdp::float::{Balance, Path, Precision, Sparse, afford, in_precision, nearly_psd};
use crate::sdp::layout::Layout;
use crate::sdp::outcome::opposite;
use crate::sdp::point::Point;
use crate::sdp::progress::{Reporter, Stage};

pub(crate) enum Verdict {
    Interior(Point<Wide>),
    /// No feasible point is definite, and all map these vectors to zero.
    Confined(NullVectors),
    /// The same of the rational feasible points, if there are any.
    RationalConfined(NullVectors),
    /// No feasible point is definite, but the shared kernel has no basis of small fractions.
    Irrational,
    /// There seems to be no feasible point.
    Empty,
}

struct Homogeneous<T> {
    side: Side,
    /// Its last block holds τ and θ, and its last variable is the multiple of I.
    program: Sparse<T>,
    /// What each Gᵢ was divided by.
    norms: Vec<f64>,
    /// The unit of τ.
    unit: f64,
}

pub(crate) fn solve_auxiliary<T: Real>(
    program: &Sparse<T>,
    side: Side,
    closure: Closure,
    must_stop: &mut dyn FnMut(f64) -> bool,
) -> Verdict {
    let balance = is_extended::<T>().then(|| Balance::new(program));
    let restore = |matrix: &Blocks<T>, side| match (&balance, side) {
        (None, _) => matrix.clone(),
        (Some(balance), Side::Primal) => balance.restore_slack(matrix),
        (Some(balance), Side::Dual) => balance.restore_dual(matrix),
    };
    let homogeneous = Homogeneous::new(balance.as_ref().map_or(program, |b| &b.program), side);
    let mut start = Iterate::cold(&homogeneous.program, 1.0, 1.0);
    let last = start.x.len() - 1;
    start.x[last] = T::ONE;
    let finish = T::EPSILON.powf(0.66) * start.slack.order() as f64;
    let mut interior = None;
    let mut path = Path::follow(&homogeneous.program, start, &mut |waypoint| {
        interior = homogeneous.interior(&waypoint.iterate);
        must_stop(waypoint.complementarity)
            || interior.is_some()
            || waypoint.complementarity < finish
    });
    match interior {
        Some(Point::Dual(dual)) => {
            return Verdict::Interior(Point::Dual(restore(&dual, side)).convert());
        }
        Some(point) => return Verdict::Interior(point.convert()),
        None => {}
    }

    let read = |path: &Path<T>, closure| {
        let tried = if closure == Closure::GiveUp {
            usize::MAX
        } else {
            1
        };
        path.pairs().take(tried).find_map(|(late, early)| {
            let (late, early) = (homogeneous.exposing(late), homogeneous.exposing(early));
            let tau = late.linear.len() - 2;
            if late.linear[tau] > early.linear[tau].times(0.5) {
                return Some(Verdict::Empty);
            }
            let range = limit_range(
                &program.layout,
                &restore(late, opposite(side)),
                &restore(early, opposite(side)),
                closure,
            );
            range
                .filter(|vectors| !vectors.is_empty())
                .map(if closure == Closure::GiveUp {
                    Verdict::Confined
                } else {
                    Verdict::RationalConfined
                })
        })
    };
    read(&path, Closure::GiveUp).unwrap_or_else(|| {
        path.centre(&homogeneous.program);
        let closed =
            || (is_extended::<T>() && closure != Closure::GiveUp).then(|| read(&path, closure))?;
        read(&path, Closure::GiveUp)
            .or_else(closed)
            .unwrap_or(Verdict::Irrational)
    })
}

/// An x, or the entries of a Y, that is inside the cone. The Fᵢ must be independent.
pub(crate) fn interior_point(
    problem: &Problem,
    side: Side,
    reporter: &mut Reporter,
) -> Option<Vec<Rational>> {
    let mut in_precision = |precision| {
        afford(problem, precision).ok()?;
        reporter.begin(Stage::FindingInterior(side));
        let must_stop = &mut |gap| reporter.iterate(gap);
        match in_precision!(precision, T => {
            solve_auxiliary(&Sparse::<T>::of(problem), side, Closure::GiveUp, must_stop)
        }) {
            Verdict::Interior(point) => Some(point),
            _ => None,
        }
    };
    let layout = Layout::new(&problem.blocks);
    let values = match (Precision::DoubleDouble.and_coarser()).find_map(&mut in_precision)? {
        Point::Primal(x) => x,
        Point::Dual(y) => layout.positions().map(|at| layout.get(&y, at)).collect(),
    };
    Some(values.into_iter().map(Wide::to_rational).collect())
}

impl<T: Real> Homogeneous<T> {
    fn new(program: &Sparse<T>, side: Side) -> Self {
        let mut shapes = program.layout.shapes.clone();
        shapes.push(Shape::Diagonal(2));
        let layout = Layout::new(&shapes);
        let (tau, theta) = (layout.width() - 2, layout.width() - 1);
        let or_one = |size: f64| if size > 0.0 { size } else { 1.0 };

        let mut matrices = program.matrices.clone();
        let mut norms = program.norms();
        let unit = match side {
            Side::Dual => {
                let unit = or_one(program.dual_size());
                for (matrix, &cost) in matrices.iter_mut().zip(&program.cost) {
                    matrix.push((tau, -cost / T::from_f64(unit)));
                }
                unit
            }
            Side::Primal => {
                let unit = or_one(program.constant_norm());
                let negated = program
                    .constant
                    .iter()
                    .map(|&(index, value)| (index, -value));
                matrices.push(negated.chain([(tau, T::from_f64(unit))]).collect());
                norms.push(unit);
                unit
            }
        };
        let on_diagonal = |index: usize| {
            let (block, i, j) = layout.position(index);
            i == j && layout.bounding_row(block, i) == i
        };
        for (matrix, norm) in matrices.iter_mut().zip(&mut norms) {
            *norm = or_one(*norm).log2().round().exp2();
            let mut trace = T::ZERO;
            for (index, value) in matrix.iter_mut() {
                *value = value.times(1.0 / *norm);
                trace += if on_diagonal(*index) { *value } else { T::ZERO };
            }
            matrix.push((theta, -trace));
        }
        let identity: Row<T> = (0..theta)
            .filter(|&i| on_diagonal(i))
            .map(|i| (i, T::ONE))
            .collect();
        let mut cost = vec![T::ZERO; matrices.len()];
        cost.push(T::from_f64(identity.len() as f64));
        matrices.push(identity);
        Self {
            side,
            program: Sparse::new(layout, cost, vec![(theta, -T::ONE)], matrices),
            norms,
            unit,
        }
    }

    fn exposing<'a>(&self, iterate: &'a Iterate<T>) -> &'a Blocks<T> {
        match self.side {
            Side::Primal => &iterate.dual,
            Side::Dual => &iterate.slack,
        }
    }

    /// The feasible point that the iterate gives, if it is safely definite.
    fn interior(&self, iterate: &Iterate<T>) -> Option<Point<T>> {
        let x = &iterate.x[..self.norms.len()];
        let (mut matrix, distance) = match self.side {
            Side::Primal => (self.program.combine(x), iterate.x[x.len()]),
            Side::Dual => {
                let theta = *iterate.dual.linear.last()?;
                (iterate.dual.scalar(-theta).plus(1.0, &iterate.dual), theta)
            }
        };
        matrix.linear.pop();
        let room = 2.0 * distance.to_f64().max(0.0) + 1e3 * T::EPSILON * matrix.largest_entry();
        if !nearly_psd(&matrix, -room) {
            return None;
        }
        let tau = matrix.linear.pop()?;
        let factor = T::from_f64(self.unit) / tau;
        Some(match self.side {
            Side::Dual => Point::Dual(matrix.map(|entry| entry * factor)),
            Side::Primal => {
                let unscaled = x[..x.len() - 1].iter().zip(&self.norms);
                Point::Primal(
                    unscaled
                        .map(|(&x, norm)| (x * factor).times(1.0 / norm))
                        .collect(),
                )
            }
        })
    }
}
