//! What the attempts have found so far, and which of them may still help.

use std::cell::OnceCell;

use kernel::sdp::problem::Side;
use numeric::solver::Iterate;
use numeric::{Dd, Real};

use super::points::Points;
use super::table::{Attempt, On, Source, Step};
use crate::sdp::check::Feasible;
use crate::sdp::face::{Original, Reduction};
use crate::sdp::float::Precision::{self, Double, DoubleDouble};
use crate::sdp::float::{Limit, Sparse, afford};
use crate::sdp::outcome::{Method, Obstacle, Options, SIDES, index};
use crate::sdp::read::Reading;
use crate::sdp::side::SideSearch;

/// The terms of cᵀx seldom add up to this many times its size if Y has an interior.
const CANCELLATION: f64 = 10.0;

/// The search of a problem in one set of units.
pub(crate) struct State<'a> {
    pub(super) original: &'a Original<'a>,
    pub(super) reading: Option<&'a Reading<'a>>,
    pub(super) options: Options,
    /// Whether x is left to another search.
    pub(super) only_dual: bool,
    pub(crate) sides: [SideSearch<'a>; 2],
    pub(crate) ray: Option<(Feasible, Method)>,
    /// By [`Source`].
    pub(super) points: [Option<Points>; 2],
    /// The finest precision in which a run on the whole problem has ended.
    pub(super) solved: Option<Precision>,
    /// A well-centred iterate from which the next such run can go on.
    pub(super) handover: Option<Iterate<Dd>>,
    /// Whether some x has [`escaped`].
    pub(super) has_escaped: bool,
    /// For each side, whether the answer lies on the boundary, where rounding might lose it.
    pub(super) is_delicate: [bool; 2],
    /// For each side, whether its latest run on both faces fell short of the tolerance.
    pub(super) wants_digits: [bool; 2],
    /// The attempts that would only repeat themselves.
    pub(super) tried: Vec<(Step, Precision, Side)>,
    /// Whether Y's equations leave its objective no freedom.
    is_fixed: OnceCell<bool>,
    /// For each precision that was wanted, what keeps the solver from it.
    limits: [OnceCell<Option<Limit>>; 3],
}

/// Whether x has grown as it does when Y has no interior: far along a direction that costs nothing.
pub(super) fn escaped<T: Real>(program: &Sparse<T>, x: &[T]) -> bool {
    let terms = program.cost.iter().zip(x);
    let size: f64 = terms.map(|(&cost, &x)| (cost * x).to_f64().abs()).sum();
    size > CANCELLATION * program.primal_objective(x).to_f64().abs()
}

impl<'a> State<'a> {
    pub(crate) fn new(
        original: &'a Original,
        reading: Option<&'a Reading>,
        options: Options,
        only_dual: bool,
    ) -> Self {
        let has_escaped = |Reading { program, guess, .. }: &Reading| {
            guess
                .primal
                .as_ref()
                .is_some_and(|(x, _)| escaped(program, x))
        };
        let mut state = Self {
            original,
            reading,
            options,
            only_dual,
            sides: SIDES.map(|side| match side {
                Side::Primal if only_dual => SideSearch::on(side, None),
                _ => SideSearch::new(original, side),
            }),
            ray: None,
            points: [None, None],
            solved: None,
            handover: None,
            has_escaped: options.polish && reading.is_some_and(has_escaped),
            is_delicate: SIDES.map(|side| reading.is_some_and(|it| it.is_delicate(original, side))),
            wants_digits: [false; 2],
            tried: Vec::new(),
            is_fixed: OnceCell::new(),
            limits: Default::default(),
        };
        if let Some(reading) = reading.filter(|_| !options.polish) {
            let missing = state.sides.iter_mut().zip(reading.guess.sides());
            missing
                .filter(|(_, given)| !given)
                .for_each(|(side, _)| side.obstacle = Obstacle::NotGiven);
        }
        state.aim_at(options.tolerance);
        state
    }

    /// Starts over with this tolerance, but keeps the bounds and the faces.
    pub(super) fn aim_at(&mut self, tolerance: f64) {
        self.options.tolerance = tolerance;
        self.points = [
            self.reading.map(|it| Points::of_answer(it, tolerance)),
            None,
        ];
        (self.solved, self.tried) = (None, Vec::new());
    }

    /// The coarsest precision that an attempt had to do without, and why.
    pub(crate) fn limit(&self) -> Option<(Precision, Limit)> {
        let mut limits = Precision::LADDER.into_iter().zip(&self.limits);
        limits.find_map(|(precision, limit)| Some((precision, (*limit.get()?)?)))
    }

    /// The sides that the attempt is to be made for: none if it cannot help, and only one unless it
    /// takes both at once.
    pub(super) fn sides_for(&self, attempt: Attempt, is_late: bool) -> Vec<Side> {
        let Attempt {
            step, precision, ..
        } = attempt;
        let is_dear = match step {
            Step::RoundRay(source) | Step::Round(source) | Step::Settle(source) => self
                .points(source)
                .is_some_and(|points| precision > points.precision),
            Step::RoundInterior => precision > Double,
            _ => step.runs_solver(),
        };
        let is_open = |&side: &Side| {
            let is_wanted =
                side == Side::Dual || !self.only_dual || matches!(step, Step::RoundRay(_));
            is_wanted
                && !self.tried.contains(&(step, precision, side))
                && self.may_help(step, precision, side, is_late)
        };
        let mut sides = Vec::from_iter(SIDES.into_iter().filter(is_open));
        // The program on both faces is another, whose size is judged once it is known.
        let judged = if step == Step::Solve(On::BothFaces) {
            DoubleDouble
        } else {
            precision
        };
        if is_dear && !sides.is_empty() && (is_late || !self.can_afford(judged)) {
            return Vec::new();
        }
        match step {
            Step::Round(_) | Step::Settle(_) | Step::Solve(On::WholeCone) => {}
            // A run on Y's face may give x too.
            Step::Solve(On::OwnFace) => sides = Vec::from_iter(sides.pop()),
            _ => sides.truncate(1),
        }
        sides
    }

    pub(super) fn can_afford(&self, precision: Precision) -> bool {
        let limit = || afford(self.original.problem, precision).err();
        self.limits[precision as usize].get_or_init(limit).is_none()
    }

    pub(super) fn points(&self, source: Source) -> Option<&Points> {
        self.points[source as usize].as_ref()
    }

    /// Whether a side has yet to come near an optimum that a run has found accurately.
    pub(super) fn lacks(&self, side: Side) -> bool {
        (side == Side::Dual || !self.only_dual)
            && !self
                .points(Source::Iterates)
                .is_some_and(|Points { aim, .. }| {
                    aim.error <= 0.5 * self.options.tolerance
                        && self.sides[index(side)].reaches(aim)
                })
    }

    /// Whether Y is all that is wanted, and has come near the optimum of an accurate answer or run.
    pub(super) fn has_its_only_side(&self) -> bool {
        let is_reached = |points: &Points| {
            points.are_within(self.options.tolerance) && self.sides[1].reaches(&points.aim)
        };
        self.only_dual && self.points.iter().flatten().any(is_reached)
    }

    fn may_help(&self, step: Step, precision: Precision, side: Side, is_late: bool) -> bool {
        let (i, tolerance) = (index(side), self.options.tolerance);
        let (own, faces) = (&self.sides[i], &self.sides[i].faces);
        let has_bound = own.best.is_some();
        let of = |source| self.points(source).filter(|points| points.given[i]);
        let has_tried = |step| self.tried.contains(&(step, Double, side));
        let has_run = |precision| self.solved >= Some(precision);
        // A run on the whole problem stalls if Y has no interior, so an escape sends Y ahead of it.
        let goes_ahead = self.has_escaped && side == Side::Dual && precision == Double;
        match step {
            Step::TakeAsPrinted => {
                let round = Step::Round(Source::Answer);
                let is_rounded = has_tried(round) || !self.may_help(round, Double, side, is_late);
                let is_wanted = self.is_delicate[i] || is_rounded && !has_bound;
                precision == Double && of(Source::Answer).is_some() && is_wanted
            }
            Step::RoundRay(source) => self.points(source).is_some_and(|points| {
                let is_suspect = points.rays.iter().any(|(suspect, _)| *suspect == side);
                precision == points.precision && is_suspect && !has_bound
            }),
            Step::Round(source) => of(source).is_some_and(|points| {
                let is_short = points.are_within(tolerance) && !own.reaches(&points.aim);
                let Some(coarser) = precision.coarser().filter(|_| precision > points.precision)
                else {
                    return precision == points.precision && is_short;
                };
                // Repair in a precision costs about this much of the objective.
                let was_too_coarse = tolerance < coarser.epsilon().powf(0.6);
                let has_failed = is_short && points.failed[i] && coarser == points.precision;
                match source {
                    Source::Answer => has_failed || was_too_coarse,
                    Source::Iterates => {
                        coarser == Double && (has_failed || was_too_coarse && is_short)
                    }
                }
            }),
            Step::Settle(source) => of(source).is_some_and(|points| {
                // On a proper face, a run of its own does better.
                let is_wanted = !has_bound || source == Source::Answer || faces.proper().is_none();
                let is_short = !points.guesses.is_empty() && !own.reaches(&points.aim);
                let is_final = source == Source::Answer || has_run(precision) || is_late;
                precision == points.precision && is_short && is_wanted && is_final
            }),
            // A run misses that x if the equations are nearly dependent, since it is then huge.
            Step::CancelConstant => {
                let is_fixed = || {
                    Reduction::whole(self.original, side)
                        .is_some_and(|it| it.has_constant_objective())
                };
                let is_wanted =
                    side == Side::Dual && has_bound && has_run(Double) && self.lacks(side);
                precision == Double && is_wanted && *self.is_fixed.get_or_init(is_fixed)
            }
            Step::SeekRay => {
                let is_suspect = own.obstacle == Obstacle::SeemsInfeasible && !has_bound;
                is_suspect && has_run(precision.min(DoubleDouble)) && !faces.may_learn(precision)
            }
            Step::SeekInterior => {
                let for_answer = of(Source::Answer).is_some_and(|points| {
                    points.are_within(tolerance) || has_tried(Step::Settle(Source::Answer))
                });
                // A face that is hard to recognise takes many digits, though the optimum on it need not.
                let for_run = self.lacks(side) && has_run(precision.min(DoubleDouble));
                let for_both_faces = has_run(DoubleDouble) && faces.interior.is_none();
                faces.may_learn(precision)
                    && (goes_ahead
                        || for_run
                        || for_answer && !has_bound && precision == Double
                        || for_both_faces && precision <= DoubleDouble)
            }
            Step::Solve(On::WholeCone) => self.options.polish,
            Step::Solve(On::OwnFace) => {
                let serves_x =
                    side == Side::Dual && precision == Double && self.lacks(Side::Primal);
                let is_wanted = self.lacks(side) || serves_x;
                faces.proper().is_some() && is_wanted && (has_run(precision) || goes_ahead)
            }
            // Where the optimum is not attained, runs converge to a wrong one. So no aim excuses a side.
            Step::Solve(On::BothFaces) => {
                let is_next =
                    precision == DoubleDouble || precision > DoubleDouble && self.wants_digits[i];
                is_next && has_run(DoubleDouble) && faces.interior.is_some()
            }
            Step::RoundInterior => self.options.polish && !has_bound && faces.interior.is_some(),
        }
    }
}
