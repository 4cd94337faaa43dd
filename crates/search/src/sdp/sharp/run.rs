//! A run of the solver in extended precision, and the optimal faces that can be read from it.

use kernel::exact::Rational;
use kernel::sdp::problem::Side;
use numeric::Real;
use numeric::solver::Iterate;

use crate::exact::{NotSharp, simple_fraction};
use crate::sdp::check::Feasible;
use crate::sdp::exact_blocks::{NullVectors, exact_slack, into_blocks, ranges};
use crate::sdp::face::{Closure, Face, Original, Reduction, limit_range};
use crate::sdp::float::{Path, Precision, Sparse, afford, cold_start, magnitude};
use crate::sdp::point::Guess;
use crate::sdp::progress::{Reporter, Stage};
use crate::sdp::side::SideSearch;

/// The error at which a run changes from double to extended precision.
const HANDOVER: f64 = 1e-5;

/// A run that ends with a larger error cannot tell the optimum from a near miss.
const LEAST_ACCURACY: f64 = 1e-13;
/// A run's objective is not believed beyond this, whatever its error.
const FINEST_OBJECTIVE: f64 = 1e-27;

/// The error at which a run ends.
fn finish<T: Real>() -> f64 {
    T::EPSILON.powf(0.75).max(1e-50)
}

/// Follows the central path as far as the precision `T` allows, at first on the `rough` program.
pub(crate) fn path_to_limit<T: Real>(
    rough: &Sparse<f64>,
    program: &Sparse<T>,
    reporter: &mut Reporter,
) -> Path<T> {
    reporter.begin(Stage::Sharpening);
    let path = Path::follow(rough, cold_start(rough), &mut |waypoint| {
        reporter.is_late() || waypoint.error <= HANDOVER
    });
    let start = if path.last().error <= HANDOVER {
        path.last().iterate.convert()
    } else {
        cold_start(program)
    };
    let mut path = Path::follow(program, start, &mut |waypoint| {
        reporter.iterate(waypoint.error) || waypoint.error <= finish::<T>()
    });
    path.centre(program);
    path
}

/// A run to the limit of the precision `T`.
pub(super) struct Run<T> {
    program: Sparse<T>,
    path: Path<T>,
    /// For a run on the whole problem, its best iterate.
    guess: Option<Guess<T>>,
}

impl<T: Real> Run<T> {
    fn new(rough: &Sparse<f64>, program: Sparse<T>, reporter: &mut Reporter) -> Self {
        let path = path_to_limit(rough, &program, reporter);
        Self {
            program,
            path,
            guess: None,
        }
    }

    pub(super) fn on_whole(original: &Original, reporter: &mut Reporter) -> Result<Self, NotSharp> {
        afford(original.problem, Precision::of::<T>()).map_err(|_| NotSharp::TooLarge)?;
        let (problem, variables) = (original.problem, &original.variables);
        let mut run = Self::new(
            &Sparse::select(problem, variables),
            Sparse::select(problem, variables),
            reporter,
        );
        let best = &run.path.by_error()[0].iterate;
        run.guess = Some(Guess::from_iterate(best, variables, problem.cost.len()));
        Ok(run)
    }

    /// From this run on the whole problem, or else from one on the side's own face.
    pub(super) fn sharpen(
        &self,
        original: &Original,
        search: &mut SideSearch,
        reporter: &mut Reporter,
    ) -> Result<Feasible, NotSharp> {
        let whole = Reduction::whole(original, search.side).ok_or(NotSharp::NoPoint)?;
        let cause = match self.on_optimal_face(&whole, self.guess.as_ref(), reporter) {
            Ok(found) => return Ok(found),
            Err(cause) => cause,
        };
        search.find_interior(Precision::Double, reporter);
        let own = search.faces.proper().ok_or(cause)?;
        let (rough, fine) = own.floating().zip(own.floating()).ok_or(cause)?;
        Self::new(&rough.program, fine.program, reporter).on_optimal_face(
            own,
            self.guess.as_ref(),
            reporter,
        )
    }

    /// An optimal point of `reduction`, whose floating program this run was on.
    fn on_optimal_face(
        &self,
        reduction: &Reduction,
        guess: Option<&Guess<T>>,
        reporter: &mut Reporter,
    ) -> Result<Feasible, NotSharp> {
        if self.path.by_error()[0].error > LEAST_ACCURACY {
            return Err(NotSharp::NoConvergence);
        }
        let mut tried: Vec<NullVectors> = Vec::new();
        let mut cause = NotSharp::Irrational;
        for (rank, (late, early)) in self.path.pairs().enumerate() {
            let (late_matrix, early_matrix) = match reduction.side {
                Side::Primal => (&late.dual, &early.dual),
                Side::Dual => (&late.slack, &early.slack),
            };
            let range = limit_range(
                &self.program.layout,
                late_matrix,
                early_matrix,
                Closure::GiveUp,
            );
            let closed = || {
                limit_range(
                    &self.program.layout,
                    late_matrix,
                    early_matrix,
                    Closure::AddConjugates,
                )
            };
            let vectors = range
                .or_else(|| self.limit_point_range(reduction, late, early))
                .or_else(|| (rank == 0).then(closed)?);
            let Some(vectors) = vectors.filter(|vectors| !tried.contains(vectors)) else {
                continue;
            };
            tried.push(vectors.clone());
            let optimal = reduction
                .narrowed(vectors)
                .filter(Reduction::has_constant_objective);
            let Some(optimal) = optimal else {
                continue;
            };
            cause = NotSharp::NoPoint;
            let Some(found) = any_point(optimal, guess, reporter) else {
                continue;
            };
            if self.is_optimum(&found.value) {
                return Ok(found);
            }
        }
        Err(cause)
    }

    /// Whether `value` is the run's optimum, as far as the run can tell.
    fn is_optimum(&self, value: &Rational) -> bool {
        let best = self.path.by_error()[0];
        // Only x is feasible to the full precision, so its objective is the better estimate.
        let optimum = self.program.primal_objective(&best.iterate.x);
        let doubt = best.complementarity.max(FINEST_OBJECTIVE);
        let size = magnitude(optimum.to_f64(), doubt).max(best.largest_term);
        f64::from_rational(&(value - optimum.to_rational())).abs()
            <= 1e3 * best.error.max(FINEST_OBJECTIVE) * size
    }

    /// The range of the other side's limit, from recognising that point entry by entry.
    fn limit_point_range(
        &self,
        reduction: &Reduction,
        late: &Iterate<T>,
        early: &Iterate<T>,
    ) -> Option<NullVectors> {
        let recognise = |late: T, early: T| {
            let change = (late - early).to_f64().abs();
            simple_fraction(
                late,
                (4.0 * change).max(late.to_f64().abs() * finish::<T>()),
            )
        };
        let layout = &self.program.layout;
        Some(ranges(
            &layout.shapes,
            &match reduction.side {
                Side::Dual => {
                    let x = late
                        .x
                        .iter()
                        .zip(&early.x)
                        .map(|(&late, &early)| recognise(late, early));
                    let x = x.collect::<Option<Vec<_>>>()?;
                    exact_slack(
                        &reduction.problem,
                        reduction.variables.iter().copied().zip(&x),
                    )
                }
                Side::Primal => {
                    let entry =
                        |at| recognise(layout.get(&late.dual, at), layout.get(&early.dual, at));
                    into_blocks(
                        layout,
                        layout.positions().map(entry).collect::<Option<_>>()?,
                    )
                }
            },
        ))
    }

    /// A point of `side` that annihilates the range of an exact point of the other side. Their
    /// objectives are then equal.
    pub(super) fn complement(
        &self,
        original: &Original,
        side: Side,
        range: NullVectors,
        reporter: &mut Reporter,
    ) -> Option<Feasible> {
        let face = Face::whole(&original.problem.blocks).narrowed(range);
        any_point(
            Reduction::new(original, side, face)?,
            self.guess.as_ref(),
            reporter,
        )
    }
}

fn any_point<T: Real>(
    reduction: Reduction,
    guess: Option<&Guess<T>>,
    reporter: &mut Reporter,
) -> Option<Feasible> {
    let mut search = SideSearch::on(reduction.side, Some(reduction));
    if let Some(guess) = guess {
        search.find_near(guess);
    }
    search.find_any(reporter, Precision::of::<T>());
    search.best.map(|(found, _)| found)
}
