//! Runs the solver to its limit, and makes both sides exact.

use kernel::codes::{Certificate, DualBlock, check_dual};
use kernel::exact::{Context, Rational};
use numeric::solver::Iterate;
use numeric::{Dd, Real};

use super::primal::{Approach, Face};
use super::{dual, linear};
use crate::codes::code_solver::CodeSolver;
use crate::codes::descent::{Event, Stop};
use crate::codes::failure::Failure;
use crate::codes::scaled::ScaledProgram;
use crate::exact::NotSharp;

/// By how much the gap must fall between two iterates to show what vanishes.
const CONTRAST: f64 = 30.0;
/// The relative gap at which double-double has no more to give.
const FINEST_GAP: f64 = 1e-22;

impl CodeSolver {
    /// Gives this search's `certificate` a sharp dual, and if possible a sharp primal point. Returns the
    /// bound, or why there is no sharp one.
    pub(crate) fn sharpen(
        &self,
        certificate: &mut Certificate,
        listener: &mut dyn FnMut(Event),
    ) -> Result<Result<Rational, NotSharp>, Failure> {
        let cell = self.task.reduced()?;
        let bound = |dual: &[DualBlock]| {
            let upper = check_dual(cell, dual, &Default::default(), &[], &Context::default());
            upper.ok().map(|upper| upper.bound)
        };
        let Some(program) = &self.program else {
            // The dual of a trivial cell is sharp as it is.
            let bound = certificate.dual.as_deref().and_then(bound);
            return Ok(bound.ok_or(NotSharp::NoPoint));
        };
        let face = match self.approach(program, listener)? {
            Some(approach) => Face::read(program, &approach).map(|face| (face, approach.late)),
            None => Err(NotSharp::NoConvergence),
        };
        let best = self.state().best.values().0.map(Dd::to_rational);
        let if_optimal = |dual: Vec<DualBlock>| {
            let bound = bound(&dual).filter(|bound| Some(bound) <= best.as_ref())?;
            Some((dual, bound))
        };
        let found = linear::delsarte(cell).and_then(if_optimal).or_else(|| {
            let (face, iterate) = face.as_ref().ok()?;
            if_optimal(dual::complement(program, face, iterate)?)
        });
        let Some((dual, bound)) = found else {
            return Ok(Err(face.map_or_else(|cause| cause, |(face, _)| face.doubt)));
        };
        let point = face.ok().map(|(face, _)| face.point);
        let sharp = point.filter(|point| point.values[0].1 == bound);
        let (primal, code) = (sharp.or(certificate.primal.take()), &certificate.code);
        *certificate = self
            .task
            .certificate((dual, Default::default()), primal, code.as_ref())?;
        Ok(Ok(bound))
    }

    /// Goes on, one decimal at a time, until the solver can do no more.
    fn approach(
        &self,
        program: &ScaledProgram,
        listener: &mut dyn FnMut(Event),
    ) -> Result<Option<Approach>, Failure> {
        let gap = |iterate: &Iterate<Dd>| iterate.slack.dot(&iterate.dual).to_f64();
        let mut iterates: Vec<Iterate<Dd>> = Vec::new();
        for decimals in 0..=-(FINEST_GAP * program.guess).log10() as u8 {
            let stop = self.run(decimals, None, &mut |event| {
                if let Event::Iteration(_) = event {
                    listener(event);
                }
            })?;
            iterates.extend(self.state().snapshot.clone().map(|last| last.iterate));
            iterates.dedup();
            if stop != Stop::Settled {
                break;
            }
        }
        Ok(iterates.pop().and_then(|late| {
            let is_early = |early: &Iterate<Dd>| gap(early) >= CONTRAST * gap(&late);
            let early = iterates.into_iter().rfind(is_early)?;
            Some(Approach { early, late })
        }))
    }
}
