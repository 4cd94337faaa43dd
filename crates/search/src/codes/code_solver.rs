//! A task's program, and the best certificate that the solver has found for it so far.

use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use kernel::codes::{Certificate, Code, Orbit};
use kernel::exact::Rational;

use super::beyond::with_disjoint_splits;
use super::census::Census;
use super::cut::{self, Cut, Priority};
use super::descent::{Checkpoint, Descent, Event, Goal, Stop};
use super::failure::Failure;
use super::guess::guess;
use super::scaled::{ScaledProgram, power_of_two};
use super::state::{Best, State};
use super::task::{Addition, Task};
use super::{checkpoint, rounding, trivial};
use crate::halt;

/// How many decimals of the optimum a search settles unless told otherwise.
pub const DEFAULT_DECIMALS: u8 = 3;

/// Another thread may ask for the best certificate so far while it runs.
pub struct CodeSolver {
    pub(super) task: Task,
    /// A trivial cell needs no solver.
    pub(super) program: Option<ScaledProgram>,
    pub(super) state: Mutex<State>,
}

impl CodeSolver {
    pub fn new(task: Task) -> Result<Self, Failure> {
        Self::with(task, None, None, &mut |_| ())
    }

    pub(super) fn of(task: Task, program: Option<ScaledProgram>) -> Self {
        Self {
            task,
            program,
            state: Mutex::default(),
        }
    }

    /// `checkpoint` is the file that the run will resume from. If it exists, a cut is the one that it has.
    pub(super) fn with(
        task: Task,
        addition: Option<Addition>,
        checkpoint: Option<&Path>,
        listener: &mut dyn FnMut(Event),
    ) -> Result<Self, Failure> {
        let cell = task.reduced_for(addition)?;
        if trivial::is_trivial(cell) {
            return Ok(Self::of(task, None));
        }
        let mut layout = task.layout_for(Census::bytes::<f64>)?;
        if let Some(Addition::Cut(size)) = addition {
            task.require_room(&layout, size)?;
            let stored = |path| {
                checkpoint::kept_orbits(path, &layout, size).map_err(Failure::of_checkpoint(path))
            };
            let ranked = match (checkpoint.map(stored).transpose()?.flatten(), size.priority) {
                (Some(kept), _) => kept,
                (None, Priority::Distance) => cut::by_distance(layout.largest_orbits()),
                (None, Priority::Density) => cut::by_density(Self::new(task)?.solution(listener)?),
            };
            layout = layout.with_cut(Cut::of_first(cell, &ranked, size)?)?;
        }
        let mut program = ScaledProgram::new(layout, guess(cell)?)?;
        if let Some(Addition::RuleOut(size)) = addition {
            let orbits = &program.layout.orbits;
            program.set_added(with_disjoint_splits(cell, task.level, size, orbits)?);
        }
        Ok(Self::of(task, Some(program)))
    }

    /// About the optimal y on the sets of the most words.
    fn solution(&self, listener: &mut dyn FnMut(Event)) -> Result<Vec<(Orbit, f64)>, Failure> {
        self.run(1, None, listener)?;
        let (Some(program), Some(snapshot)) = (&self.program, &self.state().snapshot) else {
            return Ok(Vec::new());
        };
        let scaled = snapshot.iterate.x.iter().zip(&program.variable_exponents);
        let y = scaled.map(|(x, &exponent)| x.high * power_of_two(exponent));
        let all = program.layout.orbits.iter().copied().zip(y);
        let words = self.task.level.stems().words();
        Ok(all.filter(|(orbit, _)| orbit.size == words).collect())
    }

    /// Solves until the optimum is settled to `decimals` places.
    pub fn run(
        &self,
        decimals: u8,
        checkpoint: Option<Checkpoint>,
        listener: &mut dyn FnMut(Event),
    ) -> Result<Stop, Failure> {
        self.descend(decimals, None, checkpoint, listener)
    }

    /// Solves until the optimum is known to be on one side of a size, or to be that size.
    pub(super) fn run_to(&self, goal: Goal) -> Result<Stop, Failure> {
        self.descend(Goal::DECIMALS, Some(goal), None, &mut |_| ())
    }

    fn descend(
        &self,
        decimals: u8,
        goal: Option<Goal>,
        checkpoint: Option<Checkpoint>,
        listener: &mut dyn FnMut(Event),
    ) -> Result<Stop, Failure> {
        let Some(program) = &self.program else {
            return Ok(Stop::Settled);
        };
        let descent = Descent {
            solver: self,
            program,
            decimals,
            goal,
            checkpoint,
            listener,
        };
        descent.run()
    }

    /// Writes a checkpoint now, but not before the run has started, nor on a thread that the process
    /// will not wait for.
    pub(super) fn save(&self, path: &Path) -> Result<(), Failure> {
        let state = self.state();
        match (&self.program, &state.snapshot) {
            (Some(program), Some(snapshot)) if !halt::is_set() => {
                checkpoint::save(path, program, snapshot, &state.best)
                    .map_err(Failure::of_checkpoint(path))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The best certificate so far, with `code` or else the best that can be constructed. It has yet
    /// to pass the checker.
    pub(super) fn certificate(&self, code: Option<&Code>) -> Result<Certificate, Failure> {
        let Some(program) = &self.program else {
            let dual = trivial::dual(self.task.reduced()?);
            return self
                .task
                .certificate((dual, Default::default()), None, code);
        };
        let Best { dual, primal } = self.state().best.clone();
        let dual = dual.and_then(|(_, dual)| rounding::round_dual(program, &dual, None));
        let dual = dual.ok_or(Failure::NoDual)?;
        // A certificate has no name for a program with an addition, so it can say nothing of that optimum.
        let primal = primal
            .filter(|_| program.layout.cut.is_none() && program.layout.added.size.is_none())
            .and_then(|(_, x)| rounding::round_primal(program, &x));
        self.task.certificate(dual, primal, code)
    }
}

/// Whether an optimum between `lower` and `upper` is known to `decimals` places, as far as a search
/// goes: a search ends only with a narrower enclosure.
pub fn is_settled(lower: &Rational, upper: &Rational, decimals: u8) -> bool {
    (upper - lower) * Rational::from(10u64.pow(decimals.into())) <= 1u32
}
