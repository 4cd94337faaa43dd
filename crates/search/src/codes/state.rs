//! Where a run stands, and the best that it has found.

use std::time::Duration;

use numeric::solver::Iterate;
use numeric::{Dd, Matrix};

/// The precision of the Schur matrix. The numbers are those of the checkpoint file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Single = 0,
    Double = 1,
    Extended = 2,
}

/// What a run shares with other threads.
#[derive(Default)]
pub(super) struct State {
    pub(super) best: Best,
    /// After the latest iteration.
    pub(super) snapshot: Option<Snapshot>,
    /// After each iteration with its gap, if they are to be kept.
    pub(super) trail: Option<Vec<(f64, Snapshot)>>,
}

/// The best strictly feasible point of each side, with its value as a code size.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Best {
    pub(super) dual: Option<(Dd, Vec<Matrix<Dd>>)>,
    pub(super) primal: Option<(Dd, Vec<Dd>)>,
}

impl Best {
    /// The upper and the lower bound on the optimum.
    pub(super) fn values(&self) -> (Option<Dd>, Option<Dd>) {
        let upper = self.dual.as_ref().map(|best| best.0);
        (upper, self.primal.as_ref().map(|best| best.0))
    }
}

/// Where a run stands.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Snapshot {
    pub(super) iterate: Iterate<Dd>,
    pub(super) iteration: usize,
    pub(super) stage: Stage,
    pub(super) elapsed: Duration,
}
