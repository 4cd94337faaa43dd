//! The whole search: relaxations of rising degree, until the two bounds meet or no more is worth trying.

use std::time::Instant;

use kernel::algebraic::Certificate;
use kernel::algebraic::polynomial::Problem;
use kernel::sdp::model::Sense;

use super::algebra::Algebra;
use super::bound::{Bound, Solver};
use super::descent::{Landscape, Local};
use super::exchange;
use super::finish::{Finished, finished, point_alone};
use super::refusals::{prepared, too_large};
use super::relaxation::{LARGE, MODEST, Relaxation};
use super::shapes::Degrees;
use super::starts::Starts;
use crate::answers::Answer;
use crate::random::Random;
use crate::sdp::{NoCertificate, Options, Progress};

/// A relaxation with so few moments is cheap to solve exactly, which gives a shorter proof.
const FEW_MOMENTS: usize = 64;
/// Descents from each relaxation's moments, fewer where they would evaluate more terms than this in one step of each.
const STARTS: usize = 24;
const TERMS_OF_STARTS: usize = 20_000;
const KEPT_MINIMA: usize = 4;
const MORE_TIME: &str = "more time may give more";

struct Ladder<'a, 'b> {
    algebra: Algebra<'a>,
    solver: Solver<'b>,
    landscape: Landscape,
    /// The best first.
    minima: Vec<Local>,
    random: Random,
    best: Option<Bound<'a>>,
    /// Whether the exact optimum of its relaxation has been sought.
    is_sharpened: bool,
}

/// Gives the certificate with notes. An `answer` is to the relaxation that [`export`](super::export) gives, and no other is
/// then tried. `is_patient` says that `is_late` will end the search in good time.
pub fn certify(
    problem: &Problem,
    answer: Option<&Answer>,
    (options, degrees, is_patient): (Options, Degrees, bool),
    is_late: &(dyn Fn() -> bool + Sync),
    progress: &mut dyn FnMut(Progress),
) -> Result<(Certificate, Vec<String>), NoCertificate> {
    let algebra = prepared(problem, degrees)?;
    let mut ladder = Ladder {
        landscape: Landscape::new(&algebra),
        solver: Solver {
            options,
            is_late,
            progress,
        },
        algebra,
        minima: Vec::new(),
        random: Random(1),
        best: None,
        is_sharpened: false,
    };
    ladder.descend(&Starts::around_zero(problem.names.len()));
    let remark = match answer {
        Some(answer) => {
            let relaxation = exchange::relaxation(&ladder.algebra, degrees)?;
            ladder.step(relaxation, Some(answer))?;
            "raise --degree, here and in `certify convert`".into()
        }
        None => ladder.climb(degrees, is_patient)?,
    };
    ladder.sharpen(answer);
    let Some(Finished {
        certificate,
        is_closed,
        is_narrow,
    }) = ladder.finish()
    else {
        // Operators are read from the moments of an optimum, so a question without an objective borrows one.
        let weighted = (0..problem.names.len()).map(|a| (vec![a], (a + 1).into()));
        let aimed = Problem {
            objective: Some((Sense::Min, weighted.collect())),
            ..problem.clone()
        };
        let is_due = problem.objective.is_none() && problem.parties.is_some() && answer.is_none();
        let found = is_due
            .then(|| {
                certify(
                    &aimed,
                    None,
                    (options, degrees, is_patient),
                    is_late,
                    progress,
                )
                .ok()
            })
            .flatten();
        return found
            .and_then(|(own, _)| point_alone(own, problem))
            .map(|own| (own, Vec::new()))
            .ok_or_else(|| NoCertificate {
                is_refusal: false,
                reason: format!("neither an identity nor a feasible point was found; {remark}"),
            });
    };
    let side = if ladder.algebra.maximises() {
        "upper"
    } else {
        "lower"
    };
    let note = match &ladder.best {
        _ if is_closed || is_narrow && !options.sharp => None,
        None if ladder.is_unbounded() => Some("the objective seems to be unbounded".into()),
        None => Some(format!("no {side} bound was found; {remark}")),
        Some(_) if is_narrow => Some(
            "the optimum was not found exactly: it may not be attained, or have a degree above 8"
                .into(),
        ),
        Some(best) => Some(format!(
            "the identity has {}; {remark}",
            best.relaxation.shape.in_words()
        )),
    };
    Ok((certificate, note.into_iter().collect()))
}

impl<'a> Ladder<'a, '_> {
    fn descend(&mut self, starts: &Starts) {
        let count = (TERMS_OF_STARTS / self.landscape.size().max(1)).clamp(3, STARTS);
        for number in (0..count).filter(|_| self.algebra.commutes()) {
            if number > 0 && ((self.solver.is_late)() || self.meets()) {
                return;
            }
            self.minima.extend(
                self.landscape
                    .descend(starts.draw(number, &mut self.random)),
            );
            self.minima.sort_by(|a, b| a.value.total_cmp(&b.value));
            self.minima.truncate(KEPT_MINIMA);
        }
    }

    fn is_unbounded(&self) -> bool {
        self.best.is_none()
            && self
                .minima
                .first()
                .is_some_and(|best| best.is_far() && best.value < -1e6)
    }

    /// Whether the floating minimum leaves nothing to gain.
    fn meets(&self) -> bool {
        match (&self.best, self.minima.first()) {
            (Some(Bound { value: None, .. }), _) => true,
            (_, Some(_)) if self.algebra.problem.objective.is_none() => true,
            (Some(best), Some(minimum)) => {
                minimum.value - best.float() <= 0.7 * self.solver.slack(best.float())
            }
            _ => false,
        }
    }

    /// Tells whether the bound has improved.
    fn step(
        &mut self,
        relaxation: Relaxation,
        answer: Option<&Answer>,
    ) -> Result<bool, NoCertificate> {
        let (start, shape) = (Instant::now(), relaxation.shape.in_words());
        let attempt = format!("relax to {shape}, with {} moments", relaxation.unknowns());
        self.solver.options.has_fallback = self.best.is_some();
        let found = self
            .solver
            .solve(&self.algebra, relaxation.into(), answer, false);
        let outcome = match &found {
            Ok(Some(bound)) => bound.in_words(),
            Ok(None) => "no identity".into(),
            Err(failure) => failure.reason.clone(),
        };
        (self.solver.progress)(Progress::Tried {
            attempt,
            time: start.elapsed(),
            outcome,
        });
        let bound = match found {
            Err(failure) if answer.is_some() => return Err(failure),
            Ok(Some(bound))
                if bound.value.is_none() || self.algebra.problem.objective.is_some() =>
            {
                bound
            }
            _ => return Ok(false),
        };
        let starts = bound.x.as_ref().filter(|_| self.algebra.commutes());
        let starts = starts.map(|x| Starts::new(&bound.algebra, &bound.relaxation, x));
        let is_better = self
            .best
            .as_ref()
            .is_none_or(|old| bound.float() > old.float() + 0.2 * self.solver.slack(old.float()));
        if is_better {
            (self.best, self.is_sharpened) = (Some(bound), false);
        } else if !self.algebra.commutes()
            && self
                .best
                .as_ref()
                .is_some_and(|old| bound.float() > old.float() - self.solver.slack(old.float()))
        {
            // The bound stays, so it may be the optimum, and these moments may tell of a point.
            self.sharpen(answer);
            let exact = self
                .exactly(&bound, answer)
                .filter(|exact| exact.point.is_some());
            self.best = exact
                .map(|exact| exact.with_shorter(self.best.take()))
                .or(self.best.take());
        }
        starts.iter().for_each(|starts| self.descend(starts));
        Ok(is_better)
    }

    /// The exact optimum of the same relaxation, if that is asked for or cheap.
    fn exactly(&mut self, bound: &Bound<'a>, answer: Option<&Answer>) -> Option<Bound<'a>> {
        let is_cheap = bound.relaxation.unknowns() <= FEW_MOMENTS && self.solver.options.polish;
        let is_wanted = (self.solver.options.sharp || is_cheap)
            && bound.value.is_some()
            && !(self.solver.is_late)();
        let exact = is_wanted.then(|| {
            self.solver
                .solve(&bound.algebra, bound.relaxation.clone(), answer, true)
        })?;
        exact
            .ok()?
            .filter(|exact| exact.is_exact && exact.float() >= bound.float())
    }

    fn sharpen(&mut self, answer: Option<&Answer>) {
        if !std::mem::replace(&mut self.is_sharpened, true)
            && let Some(best) = self.best.take()
        {
            self.best = Some(self.exactly(&best, answer).unwrap_or(best));
        }
    }

    fn is_done(&mut self) -> bool {
        if self.solver.options.sharp && self.meets() {
            self.sharpen(None);
            // A relaxation that is solved exactly and is not attained may fall short by very little.
            return self.best.as_ref().is_none_or(|best| !best.is_exact)
                || self.finish().is_some_and(|own| own.is_closed);
        }
        self.meets()
            || self.is_unbounded()
            || self.best.as_ref().is_some_and(|best| best.point.is_some())
    }

    /// Gives what a user could do to get further.
    fn climb(&mut self, degrees: Degrees, is_patient: bool) -> Result<String, NoCertificate> {
        let (mut has_tried, mut idle) = (false, 0);
        for degree in degrees.all(&self.algebra) {
            let (mut was_tried, mut has_improved) = (false, false);
            for shape in degrees.shapes(&self.algebra, degree) {
                if self.is_done() || (self.solver.is_late)() {
                    return Ok(MORE_TIME.into());
                }
                let is_asked = !has_tried || is_patient || (degrees.most.is_some() && !was_tried);
                let room = if is_asked { LARGE } else { MODEST };
                match Relaxation::new(&self.algebra, &shape, room)
                    .filter(|own| !has_tried || own.size() <= room.size)
                {
                    Some(relaxation) => has_improved |= self.step(relaxation, None)?,
                    None if !has_tried => return Err(too_large(&shape)),
                    None => continue,
                }
                (has_tried, was_tried) = (true, true);
            }
            if (self.solver.is_late)() {
                return Ok(MORE_TIME.into());
            }
            idle = if has_improved || self.best.is_none() {
                0
            } else {
                idle + 1
            };
            match (was_tried, is_patient || degrees.most.is_some()) {
                (false, true) => return Ok(format!("degree {degree} is too large")),
                (false, false) => {
                    return Ok(format!(
                        "--degree {degree} or a --time-limit lets the search go further"
                    ));
                }
                (true, false) if idle == 2 => {
                    return Ok(format!("none up to degree {degree} was better"));
                }
                _ => {}
            }
        }
        Ok(
            "a higher --degree may give more, and so may a constraint that bounds the variables"
                .into(),
        )
    }

    fn finish(&self) -> Option<Finished> {
        finished(
            &self.algebra,
            self.best.as_ref(),
            &self.landscape,
            &self.minima,
            &|value| self.solver.slack(value),
        )
    }
}
