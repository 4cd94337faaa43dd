//! The solver's loop on a code program: when to change precision, what to keep, and when to stop.
//!
//! The factor of the Schur matrix is only a preconditioner, and conjugate gradients make up for its
//! error until the matrix grows too ill-conditioned. So most iterations assemble and factor it in
//! single precision, the last few in double, and only a hard program ends in double-double.
//! The start of a very large program is too ill-conditioned as well, so single precision gets a
//! second try once the run has left it.

use std::fmt;
use std::path::Path;
use std::sync::MutexGuard;
use std::time::{Duration, Instant};

use numeric::solver::{Breakdown, Iterate, Settings, Solver};
use numeric::{Dd, Real, convert};

use super::census::Census;
use super::checkpoint;
use super::code_solver::CodeSolver;
use super::failure::Failure;
use super::remaining::{relative_cost, work_left};
use super::scaled::{Precision, ScaledProgram};
use super::start;
use super::state::{Snapshot, Stage, State};
use crate::halt;
use crate::memory::{self, Shortage};

/// With fewer variables the Schur matrix is too cheap for single precision to pay.
const FEWEST_FOR_SINGLE: usize = 1000;
/// The share of the first gap at which a run has left its start behind.
const PAST_THE_START: f64 = 1.0 / 16.0;
const MOST_ITERATIONS: usize = 150;
/// A run shorter than this is not worth a checkpoint, and a longer one loses no more than this.
const CHECKPOINT_INTERVAL: Duration = Duration::from_secs(20);
/// A point counts as strictly feasible if it keeps this share of the solver's own slack.
const MARGIN: f64 = 1.0 / 16.0;
/// After a step with this error, the next one in the same precision would be wasted.
const ERROR_TO_EXTEND: f64 = 0.5;

/// What a run reports as it goes.
#[derive(Debug)]
pub enum Event {
    Started {
        variables: usize,
        blocks: usize,
        bytes: f64,
        resumed_at: Option<usize>,
    },
    Iteration(Status),
    /// The run was late, and its best points are being made exact.
    Rounding,
    /// The run goes on without a checkpoint.
    NotSaved(Failure),
    /// The search for the best bound has a better one, or a lemma.
    Proved(String),
    /// It has tried to rule out a size.
    Tried(String),
}

/// A size, of which a run need only learn whether the optimum is below it.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub(super) size: f64,
    /// A primal point that comes this near ends the run.
    pub(super) tolerance: f64,
}

impl Goal {
    /// An optimum that agrees with the size to so many decimals is taken to reach it.
    pub(super) const DECIMALS: u8 = 3;

    /// Whether a bound is below the size, with room to round.
    pub(super) fn is_passed(self, bound: f64) -> bool {
        bound < self.size - 1e-5
    }
}

#[derive(Debug)]
pub struct Status {
    pub iteration: usize,
    pub stage: Stage,
    pub(crate) gap: f64,
    pub bound: Option<f64>,
    pub elapsed: Duration,
    /// An estimate.
    pub remaining: Duration,
}

/// Why a run ended. Whatever the reason, its best points stand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    Settled,
    OutOfIterations,
    Breakdown(Breakdown),
    NoMemoryToExtend(Shortage),
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Settled => write!(f, "the optimum is settled"),
            Self::OutOfIterations => write!(f, "{MOST_ITERATIONS} iterations were not enough"),
            Self::Breakdown(cause) => write!(f, "{cause}"),
            Self::NoMemoryToExtend(shortage) => write!(f, "in extended precision {shortage}"),
        }
    }
}

/// Why a stage ended.
enum Exit {
    Stop(Stop),
    RetrySingle,
}

/// The file that a run resumes from, if it exists, and keeps up to date.
#[derive(Clone, Copy)]
pub struct Checkpoint<'a> {
    pub path: &'a Path,
    /// It outlives the run, so it is written however short the run is.
    pub is_kept: bool,
}

pub(super) struct Descent<'a> {
    pub(super) solver: &'a CodeSolver,
    pub(super) program: &'a ScaledProgram,
    pub(super) decimals: u8,
    pub(super) goal: Option<Goal>,
    pub(super) checkpoint: Option<Checkpoint<'a>>,
    pub(super) listener: &'a mut dyn FnMut(Event),
}

impl Descent<'_> {
    pub(super) fn run(mut self) -> Result<Stop, Failure> {
        let load =
            |path| checkpoint::load(path, self.program).map_err(Failure::of_checkpoint(path));
        let saved = self.checkpoint.map_or(Ok(None), |file| load(file.path))?;
        let layout = &self.program.layout;
        let census = *self
            .program
            .census
            .get_or_init(|| Census::of_layout(layout));
        (self.listener)(Event::Started {
            variables: layout.orbits.len(),
            blocks: layout.blocks.len(),
            bytes: census.bytes::<f64>(),
            resumed_at: saved.as_ref().map(|saved| saved.0.iteration),
        });
        let mut snapshot = match saved {
            Some((snapshot, best)) => {
                self.state().best = best;
                snapshot
            }
            None => self.state().snapshot.clone().unwrap_or_else(|| Snapshot {
                iterate: start::iterate(self.program),
                iteration: 0,
                stage: match self.single_pays() {
                    true => Stage::Single,
                    false => Stage::Double,
                },
                elapsed: Duration::ZERO,
            }),
        };
        self.state().snapshot = Some(snapshot.clone());
        let stop = loop {
            let exit = match snapshot.stage {
                Stage::Single => self.descend::<f64, f32>(&mut snapshot),
                Stage::Double => self.descend::<f64, f64>(&mut snapshot),
                Stage::Extended => match memory::require(census.bytes::<Dd>()) {
                    Err(shortage) if !self.is_settled() => break Stop::NoMemoryToExtend(shortage),
                    _ => self.descend::<Dd, Dd>(&mut snapshot),
                },
            };
            snapshot.stage = match (exit, snapshot.stage) {
                (Exit::RetrySingle, _) => Stage::Single,
                (Exit::Stop(Stop::Breakdown(_)), Stage::Single) => Stage::Double,
                (Exit::Stop(Stop::Breakdown(_)), Stage::Double) => Stage::Extended,
                (Exit::Stop(stop), _) => break stop,
            };
        };
        let is_kept = self.checkpoint.is_some_and(|file| file.is_kept);
        if is_kept || snapshot.elapsed >= CHECKPOINT_INTERVAL {
            self.save();
        }
        Ok(stop)
    }

    fn descend<T: Precision, F: Precision>(&mut self, snapshot: &mut Snapshot) -> Exit {
        let mut iterate: Iterate<T> = snapshot.iterate.convert();
        let mut solver = None;
        let mut last_saved = Instant::now();
        let mut gap = self.gap(&iterate);
        let retry_gap = PAST_THE_START * start::gap(self.program, iterate.slack.order());
        while !self.is_settled() {
            if snapshot.iteration >= MOST_ITERATIONS {
                return Exit::Stop(Stop::OutOfIterations);
            }
            halt::point();
            let started = Instant::now();
            let solver = solver
                .get_or_insert_with(|| Solver::<T, F>::new(self.program, Settings::default()));
            solver.settings = self.settings(snapshot.stage, gap);
            let step = match solver.step(&mut iterate) {
                Ok(step) => step,
                Err(breakdown) => return Exit::Stop(Stop::Breakdown(breakdown)),
            };
            self.keep_if_better(&iterate);
            let previous_gap = std::mem::replace(&mut gap, self.gap(&iterate));
            snapshot.iterate = iterate.convert();
            snapshot.iteration += 1;
            snapshot.elapsed += started.elapsed();
            self.state().snapshot = Some(snapshot.clone());
            if let Some(trail) = &mut self.state().trail {
                trail.push((gap, snapshot.clone()));
            }
            self.report(snapshot, gap, started.elapsed());
            if last_saved.elapsed() >= CHECKPOINT_INTERVAL {
                self.save();
                last_saved = Instant::now();
            }
            // With a gap this small and nothing settled, a side has no strictly feasible point.
            let is_spent = gap.max(previous_gap) < 1e-3 * self.last_place();
            let is_worn = match snapshot.stage {
                // A failed iteration costs as much as a good one saves, so leave in good time.
                Stage::Single => {
                    step.error > ERROR_TO_EXTEND || step.refinements > self.affordable_refinements()
                }
                Stage::Double => step.error > ERROR_TO_EXTEND,
                Stage::Extended => false,
            };
            if !self.is_settled() && (is_spent || is_worn) {
                return Exit::Stop(Stop::Breakdown(Breakdown::Inaccurate));
            }
            let has_left_the_start = (gap..previous_gap).contains(&retry_gap);
            if has_left_the_start && snapshot.stage == Stage::Double && self.single_pays() {
                return Exit::RetrySingle;
            }
        }
        Exit::Stop(Stop::Settled)
    }

    fn single_pays(&self) -> bool {
        self.program.layout.orbits.len() >= FEWEST_FOR_SINGLE
    }

    /// About as many conjugate-gradient steps as cost half of a Schur matrix in double precision.
    fn affordable_refinements(&self) -> usize {
        (self.program.layout.orbits.len() / 150).max(25)
    }

    /// Correctors cost a few passes over the blocks, so their number grows with the Schur matrix.
    fn settings(&self, stage: Stage, gap: f64) -> Settings {
        let variables = self.program.layout.orbits.len();
        let correctors = (variables / 600).clamp(3, 10);
        // The rounding in a large factor needs more to stay definite, at the price of refinements.
        let floor = match stage {
            Stage::Single => 32.0 * (variables as f64 / 1e4).powi(2).max(1.0),
            Stage::Double | Stage::Extended => 16.0,
        };
        // Until a side is feasible, its residual must shrink faster than its slack does.
        let least_centering = match self.state().best.values() {
            (Some(_), Some(_)) => 0.02,
            // The gap is small enough, so nothing is left to do but that.
            (None, _) if gap < 0.1 * self.last_place() => 0.7,
            _ => 0.1,
        };
        Settings {
            correctors,
            refinements: self.affordable_refinements(),
            refine_throughout: true,
            floor,
            largest_error: 10.0,
            lagging_residuals: false,
            mend_dual: false,
            least_centering,
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.solver.state()
    }

    fn last_place(&self) -> f64 {
        10f64.powi(-i32::from(self.decimals))
    }

    fn gap<T: Real>(&self, iterate: &Iterate<T>) -> f64 {
        iterate.slack.dot(&iterate.dual).to_f64() * self.program.unit()
    }

    /// Whether both ends round up to the same decimals. An optimum that is itself such a decimal
    /// never gets there, so a much narrower enclosure also ends the run.
    fn is_settled(&self) -> bool {
        let (upper, lower) = self.state().best.values();
        if let Some(goal) = self.goal
            && (upper.is_some_and(|upper| goal.is_passed(upper.high))
                || lower.is_some_and(|lower| lower.high >= goal.size - goal.tolerance))
        {
            return true;
        }
        let (Some(upper), Some(lower)) = (upper, lower) else {
            return false;
        };
        let width = (upper - lower).high / self.last_place();
        let place = |value: Dd, shift: f64| (value.high / self.last_place() + shift * width).ceil();
        width < 0.1 || width < 0.5 && place(lower, -0.05) == place(upper, 0.05)
    }

    fn keep_if_better<T: Precision>(&self, iterate: &Iterate<T>) {
        let (program, dual) = (self.program, &iterate.dual);
        let (upper, lower) = self.state().best.values();
        let bound = program.bound(&dual.full, |i| MARGIN * dual.linear[i].to_f64());
        if let Some(bound) = bound.map(T::to_dd)
            && upper.is_none_or(|best| bound < best)
        {
            let blocks = dual.full.iter().map(|block| block.map(convert));
            self.state().best.dual = Some((bound, blocks.collect()));
        }
        let value = iterate.x[0].times(program.unit()).to_dd();
        let spare = || program.blocks_at(&iterate.x).plus(-MARGIN, &iterate.slack);
        if lower.is_none_or(|best| value > best) && spare().is_definite() {
            let x = iterate.x.iter().map(|&x| convert(x));
            self.state().best.primal = Some((value, x.collect()));
        }
    }

    fn report(&mut self, snapshot: &Snapshot, gap: f64, pace: Duration) {
        let pace = pace.div_f64(relative_cost(snapshot.stage));
        let work = work_left(gap, self.last_place(), self.program.guess, snapshot.stage);
        let bound = self.state().best.values().0.map(Dd::to_f64);
        let remaining = pace.mul_f64(if self.is_settled() { 0.0 } else { work });
        (self.listener)(Event::Iteration(Status {
            iteration: snapshot.iteration,
            stage: snapshot.stage,
            gap,
            bound,
            elapsed: snapshot.elapsed,
            remaining,
        }));
    }

    fn save(&mut self) {
        if let Some(Err(failure)) = self.checkpoint.map(|file| self.solver.save(file.path)) {
            self.checkpoint = None;
            (self.listener)(Event::NotSaved(failure));
        }
    }
}
