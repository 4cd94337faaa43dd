//! The attempts as values, and their costs.

use kernel::sdp::problem::Side;

use crate::sdp::float::{Precision, Work};

/// Where a floating point comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    Answer,
    /// The latest run on the whole problem.
    Iterates,
}

/// What the solver runs on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum On {
    WholeCone,
    OwnFace,
    /// For an optimum that a side does not attain, or not in a bounded set.
    BothFaces,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    /// Tests the answer with all its printed digits.
    TakeAsPrinted,
    /// Rounds a point to a proof that the side is infeasible.
    RoundRay(Source),
    /// Rounds a point, and repairs it within the tolerance.
    Round(Source),
    /// The same, but gives up as much of the objective as it takes.
    Settle(Source),
    /// Writes F₀ as a combination of the Fᵢ, which gives an optimal x.
    CancelConstant,
    /// Solves for a proof that the side is infeasible.
    SeekRay,
    /// Solves for an interior point, on ever smaller faces.
    SeekInterior,
    Solve(On),
    /// Rounds that interior point, whatever its objective.
    RoundInterior,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Attempt {
    pub(super) step: Step,
    pub(super) precision: Precision,
    /// Whether it is in the units that bring the problem's numbers near 1.
    pub(super) is_rescaled: bool,
}

/// Each step with its time, in iterations of the solver. Those that can only give a weak bound wait
/// for all others, since a side that has a bound is no longer mixed with an interior point.
const STEPS: [(Step, f64); 14] = [
    (Step::TakeAsPrinted, 0.0),
    (Step::RoundRay(Source::Answer), 2.0),
    (Step::RoundRay(Source::Iterates), 2.0),
    (Step::Round(Source::Iterates), 2.0),
    (Step::Round(Source::Answer), 3.0),
    (Step::CancelConstant, 5.0),
    (Step::SeekRay, 20.0),
    (Step::SeekInterior, 20.0),
    (Step::Solve(On::OwnFace), 25.0),
    (Step::Settle(Source::Iterates), 30.0),
    (Step::Solve(On::BothFaces), 30.0),
    (Step::Solve(On::WholeCone), 30.0),
    (Step::Settle(Source::Answer), f64::INFINITY),
    (Step::RoundInterior, f64::INFINITY),
];

/// All attempts, the cheapest first. Of two that cost the same, the rescaled one is likelier to succeed.
pub(super) fn table(work: Work, finest: Precision) -> Vec<Attempt> {
    let mut rows = Vec::new();
    for (step, iterations) in STEPS {
        for precision in finest.and_coarser() {
            let attempt = |is_rescaled| Attempt {
                step,
                precision,
                is_rescaled,
            };
            rows.extend(
                [true, false].map(|units| (attempt(units), iterations * work.time(precision))),
            );
        }
    }
    rows.sort_by(|a, b| a.1.total_cmp(&b.1));
    rows.into_iter().map(|(attempt, _)| attempt).collect()
}

impl Step {
    pub(super) fn runs_solver(self) -> bool {
        matches!(self, Self::SeekRay | Self::SeekInterior | Self::Solve(_))
    }
}

impl Attempt {
    /// `name` is what the user calls a side's point.
    pub(super) fn describe(self, sides: &[Side], name: &dyn Fn(Side) -> &'static str) -> String {
        let points = Vec::from_iter(sides.iter().copied().map(name)).join(" and ");
        let from = |source| match source {
            Source::Answer => "the answer's",
            Source::Iterates => "the run's",
        };
        let step = match self.step {
            Step::TakeAsPrinted => return format!("test the answer's {points} as printed"),
            Step::CancelConstant => return "read the objective off the equations".into(),
            Step::RoundRay(Source::Answer) => "round the answer to a ray".into(),
            Step::RoundRay(Source::Iterates) => "round the run's last iterate to a ray".into(),
            Step::Round(source) => format!("round {} {points}", from(source)),
            Step::Settle(source) => format!("repair {} {points} at any cost", from(source)),
            Step::SeekRay => format!("seek a proof that no {points} is feasible"),
            Step::SeekInterior => format!("seek an interior {points}"),
            Step::Solve(On::WholeCone) => "solve".into(),
            Step::Solve(On::OwnFace) => format!("solve on the face of the {points}"),
            Step::Solve(On::BothFaces) => format!("solve for the {points} on both faces"),
            Step::RoundInterior => format!("round the interior {points}"),
        };
        let units = if self.is_rescaled { ", rescaled" } else { "" };
        format!("{step} in {}{units}", self.precision)
    }
}
