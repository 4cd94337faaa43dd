//! What each attempt does. It returns what the trace is to say beside any new bound.

use std::sync::Arc;

use kernel::exact::Rational;
use kernel::sdp::problem::Side;
use numeric::Real;

use super::points::Points;
use super::state::{State, escaped};
use super::table::{Attempt, On, Source, Step};
use crate::sdp::check::check;
use crate::sdp::face::Reduction;
use crate::sdp::float::{Path, Precision, Sparse, cold_start, in_precision};
use crate::sdp::outcome::{Method, index};
use crate::sdp::progress::{Reporter, Stage};
use crate::sdp::refine::Effort;
use crate::sdp::run::{Run, arrival};
use crate::sdp::side::SideSearch;
use crate::sdp::{ray, read, unattained};

/// The error of the iterate from which double-double goes on. Later ones may be spoilt.
const HANDOVER: f64 = 1e-3;
/// From this error down, the size of x is no longer that of the start.
const SETTLED: f64 = 0.1;

impl Source {
    /// What has been done to obtain its points.
    fn method(self) -> Method {
        match self {
            Self::Answer => Method::Rounded,
            Self::Iterates => Method::Solved,
        }
    }
}

impl State<'_> {
    pub(super) fn make(
        &mut self,
        attempt: Attempt,
        sides: &[Side],
        reporter: &mut Reporter,
    ) -> Option<String> {
        let Attempt {
            step, precision, ..
        } = attempt;
        self.tried
            .extend(sides.iter().map(|&side| (step, precision, side)));
        if !step.runs_solver() {
            reporter.begin(Stage::Rounding);
        }
        let (problem, side) = (self.original.problem, sides[0]);
        let own = &mut self.sides[index(side)];
        match step {
            Step::TakeAsPrinted => match self.reading?.as_printed(self.original, side) {
                Some(found) => own.record(found, Method::Rounded),
                None => return Some("it is not feasible".into()),
            },
            Step::RoundRay(source) => {
                let (_, guess) = self.points(source)?.rays.iter().find(|ray| ray.0 == side)?;
                let ray = guess.ray(problem, side);
                self.ray = ray.map(|(ray, method)| (ray, method.max(source.method())));
                return self
                    .ray
                    .is_none()
                    .then(|| "no exact ray was found near it".into());
            }
            Step::CancelConstant => {
                let whole = Reduction::of_every_variable(self.original)?;
                let found = check(&whole, self.original.without_slack()?)?;
                self.sides[0].record(found, Method::Solved);
            }
            Step::SeekRay => {
                self.ray = ray::from_nothing(problem, side, reporter, precision);
                return self.ray.is_none().then(|| "no ray was found".into());
            }
            Step::Round(source) | Step::Settle(source) => {
                return self.round(attempt, source, sides);
            }
            Step::RoundInterior => own.round_interior(precision),
            Step::SeekInterior => return Some(self.seek_interior(side, precision, reporter)),
            Step::Solve(On::WholeCone) => {
                return Some(in_precision!(precision, T => self.solve::<T>(reporter)));
            }
            Step::Solve(On::OwnFace) => {
                return in_precision!(precision, T => self.solve_on_face::<T>(side, reporter));
            }
            Step::Solve(On::BothFaces) => {
                let approach =
                    unattained::approach(own.faces.smallest()?, precision, &self.options, reporter);
                self.wants_digits[index(side)] = approach.as_ref().is_ok_and(|it| !it.has_arrived);
                return Some(match approach {
                    Ok(approach) => own.take(approach),
                    Err(cause) => cause.into(),
                });
            }
        }
        None
    }

    fn round(&mut self, attempt: Attempt, source: Source, sides: &[Side]) -> Option<String> {
        let (points, tolerance) = (
            self.points[source as usize].as_ref()?,
            self.options.tolerance,
        );
        let finer = (attempt.precision > points.precision).then(|| match self.reading {
            Some(reading) if source == Source::Answer => in_precision!(attempt.precision, T => {
                let program = Sparse::<T>::of(self.original.problem);
                Points::of_guess(&program, Arc::new(read::guess(&program, &reading.answer)), tolerance)
            }),
            _ => {
                let program = Sparse::of(self.original.problem);
                Points::of_guess(&program, Arc::new(points.guesses[0].extended(&program)), tolerance)
            }
        });
        if let Some(finer) = finer.as_ref().filter(|finer| !finer.are_within(tolerance)) {
            return Some(format!("its objectives differ by {:.1e}", finer.aim.error));
        }
        let Points { guesses, aim, .. } = finer.as_ref().unwrap_or(points);
        let fails = |own: &mut SideSearch| {
            let mut outcomes = guesses.iter().map(|guess| {
                let effort = match attempt.step {
                    Step::Settle(Source::Answer) => Effort::AnyBound,
                    Step::Settle(Source::Iterates) => own.effort(),
                    _ => Effort::WithinTolerance,
                };
                own.try_guess(&|stages| guess.round(stages), aim, effort, source.method())
            });
            !match attempt.step {
                Step::Settle(_) => outcomes.filter(|is_feasible| *is_feasible).count() > 0,
                _ => outcomes.next() == Some(true),
            }
        };
        let [primal, dual] = &mut self.sides;
        let failed: [bool; 2] = rayon::join(
            || sides.contains(&Side::Primal) && fails(primal),
            || sides.contains(&Side::Dual) && fails(dual),
        )
        .into();
        let known = &mut self.points[source as usize].as_mut()?.failed;
        *known = [known[0] || failed[0], known[1] || failed[1]];
        let which = match (failed, sides) {
            ([false, false], _) => return None,
            (_, [_]) => "it",
            ([true, true], _) => "either",
            _ => "the other",
        };
        Some(format!("no repair makes {which} feasible"))
    }

    /// What it learns makes the side's other attempts worth another try.
    fn seek_interior(
        &mut self,
        side: Side,
        precision: Precision,
        reporter: &mut Reporter,
    ) -> String {
        let own = &mut self.sides[index(side)];
        let known = |own: &SideSearch| {
            let may_mix = own.best.is_none() && own.faces.interior.is_some();
            (own.faces.smallest().map(|on| on.face.clone()), may_mix)
        };
        let before = known(own);
        let learnt = own.find_interior(precision, reporter);
        if known(own) != before {
            self.tried.retain(|&(step, _, of)| {
                let takes_a_face = matches!(
                    step,
                    Step::Round(_) | Step::Settle(_) | Step::Solve(On::OwnFace | On::BothFaces)
                );
                !(takes_a_face && of == side)
            });
        }
        own.faces.describe(learnt)
    }

    /// The first escape pauses the run, and the table resumes it if Y's face does not end the search.
    fn solve<T: Real>(&mut self, reporter: &mut Reporter) -> String {
        let (precision, tolerance) = (Precision::of::<T>(), self.options.tolerance);
        let program = Sparse::<T>::select(self.original.problem, &self.original.variables);
        let start = self
            .handover
            .take()
            .map_or_else(|| cold_start(&program), |it| it.convert());
        self.points[Source::Iterates as usize] = None;
        reporter.begin(Stage::solving::<T>());
        // Solutions that need more than double-double are huge, and no earlier run has come near them.
        let is_first = precision == Precision::Double;
        let may_pause = is_first && !self.has_escaped && self.sides[1].faces.may_learn(precision);
        let may_go_on = is_first && self.can_afford(Precision::DoubleDouble);
        let (mut has_arrived, mut is_paused) = (arrival(&program, tolerance), false);
        let path = Path::follow(&program, start, &mut |at| {
            let must_stop = reporter.iterate(at.error) || has_arrived(at.error);
            is_paused =
                may_pause && !must_stop && at.error < SETTLED && escaped(&program, &at.iterate.x);
            if self.handover.is_none() && (may_go_on && at.error < HANDOVER || is_paused) {
                self.handover = Some(at.iterate.convert());
            }
            must_stop || is_paused
        });
        self.points[Source::Iterates as usize] =
            Some(Points::of_run(self.original, &program, &path, tolerance));
        self.tried.retain(|&(step, of, _)| match step {
            Step::Solve(On::WholeCone) => !(is_paused && of == precision),
            Step::RoundRay(source) | Step::Round(source) | Step::Settle(source) => {
                source == Source::Answer
            }
            _ => true,
        });
        if is_paused {
            self.has_escaped = true;
            return format!("{path}, paused as x escapes");
        }
        self.solved = self.solved.max(Some(precision));
        path.to_string()
    }

    fn solve_on_face<T: Real>(&mut self, side: Side, reporter: &mut Reporter) -> Option<String> {
        let own = &mut self.sides[index(side)];
        let face = own.faces.proper()?;
        let Some(run) = Run::<T>::on(face, &Rational::default(), self.options.tolerance, reporter)
        else {
            return Some("its equations cannot be factored".into());
        };
        let rounded = run.round(face, own.faces.interior.as_ref(), own.effort());
        own.optimum = run.optimum();
        let outcome = own.take(rounded);
        // If Y has no interior, x may be near its optimum only where it is too large for a double.
        let serves_x = side == Side::Dual && Precision::of::<T>() == Precision::Double;
        if serves_x && self.lacks(Side::Primal) && self.sides[1].best.is_some() {
            let solve = &mut |relaxed: &Reduction, _: &mut Reporter| {
                Some(run.round(relaxed, None, Effort::AnyBound))
            };
            if let Some(found) =
                unattained::from_dual_face(self.sides[1].faces.proper()?, solve, reporter)
            {
                self.sides[0].record(found, Method::Solved);
            }
        }
        Some(outcome)
    }
}
