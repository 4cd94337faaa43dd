//! What the search is doing, for a progress line, and what it has tried, for a trace.

use std::fmt;
use std::time::Duration;

use kernel::sdp::problem::Side;
use numeric::{Real, is_extended};

/// The kind of work under way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// Making a floating point exact.
    Rounding,
    /// Solving the auxiliary SDP of a side.
    FindingInterior(Side),
    /// Solving in double precision.
    Solving,
    /// Solving in a finer one.
    SolvingExtended,
    /// Looking for the optimum itself.
    Sharpening,
}

impl Stage {
    pub(super) fn solving<T: Real>() -> Self {
        if is_extended::<T>() {
            Self::SolvingExtended
        } else {
            Self::Solving
        }
    }
}

/// A status of the search.
#[derive(Clone, Debug)]
pub enum Progress {
    /// It replaces the status before.
    Working {
        /// What is under way.
        stage: Stage,
        /// The solver's iteration within the stage, and its relative error.
        iteration: Option<(usize, f64)>,
    },
    /// A line of the trace.
    Tried {
        /// What was tried.
        attempt: String,
        /// How long it took.
        time: Duration,
        /// What it gave, or why it failed.
        outcome: String,
    },
}

impl Progress {
    /// Whether it is a line of the trace.
    pub fn is_trace(&self) -> bool {
        matches!(self, Self::Tried { .. })
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (stage, iteration) = match self {
            Self::Working { stage, iteration } => (stage, iteration),
            Self::Tried {
                attempt,
                time,
                outcome,
            } => return write!(f, "{attempt}: {outcome} ({:.3} s)", time.as_secs_f64()),
        };
        f.write_str(match stage {
            Stage::Rounding => "rounding",
            Stage::FindingInterior(Side::Primal) => "looking for an interior x",
            Stage::FindingInterior(Side::Dual) => "looking for an interior Y",
            Stage::Solving => "solving",
            Stage::SolvingExtended => "solving in extended precision",
            Stage::Sharpening => "looking for the optimal face",
        })?;
        match iteration {
            Some((count, error)) => write!(f, ": iteration {count}, error {error:.1e}"),
            None => Ok(()),
        }
    }
}

/// The search's line to its caller.
pub(crate) struct Reporter<'a> {
    listener: &'a mut dyn FnMut(Progress),
    is_late: &'a (dyn Fn() -> bool + Sync),
    stage: Stage,
    iterations: usize,
}

impl<'a> Reporter<'a> {
    pub(crate) fn new(
        is_late: &'a (dyn Fn() -> bool + Sync),
        listener: &'a mut dyn FnMut(Progress),
    ) -> Self {
        Self {
            listener,
            is_late,
            stage: Stage::Rounding,
            iterations: 0,
        }
    }

    /// From then on the search only rounds what it has.
    pub(crate) fn is_late(&self) -> bool {
        (self.is_late)()
    }

    pub(super) fn begin(&mut self, stage: Stage) {
        (self.stage, self.iterations) = (stage, 0);
        let iteration = None;
        (self.listener)(Progress::Working { stage, iteration });
    }

    /// Returns whether the run must stop.
    pub(super) fn iterate(&mut self, error: f64) -> bool {
        let (stage, iteration) = (self.stage, Some((self.iterations, error)));
        (self.listener)(Progress::Working { stage, iteration });
        self.iterations += 1;
        self.is_late()
    }

    pub(crate) fn tried(&mut self, attempt: String, time: Duration, outcome: String) {
        (self.listener)(Progress::Tried {
            attempt,
            time,
            outcome,
        });
    }
}
