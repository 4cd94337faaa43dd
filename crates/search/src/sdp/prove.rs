//! A whole search, from the problem and perhaps an answer to the outcome.

use std::borrow::Cow;
use std::time::Instant;

use kernel::exact::Rational;
use kernel::sdp::Model;
use kernel::sdp::model::View;
use kernel::sdp::problem::{Problem, Side};
use kernel::sdp::proof::Role;
use kernel::sdp::spread::Steps;

use super::attempts::{self, State};
use super::check::{Feasible, Witness, proof};
use super::face::Original;
use super::float::{self, Limit, Precision};
use super::forms::{Cliques, Plan, Transposed, objective, shorten};
use super::outcome::{
    Bound, Cause, Failure, Finding, Method, Obstacle, Options, Outcome, SIDES, relative_width,
};
use super::progress::Reporter;
use super::read::{Reading, Standard};
use super::report::stated_bound;
use super::{low_rank, ray, sharp};
use crate::answers::Answer;
use crate::exact::NotSharp;
use crate::memory::{Shortage, require};

/// What the search of one form has found.
#[allow(clippy::large_enum_variant, reason = "few are held at once")]
enum Found {
    /// No method means that the linear equations contradict each other.
    Ray(Witness, Option<Method>),
    Points(Points),
}

/// The arrays hold the primal side first.
struct Points {
    sides: [Result<(Feasible, Method), Obstacle>; 2],
    sharpness: Option<[Result<(), NotSharp>; 2]>,
    cause: Option<Cause>,
}

/// What is the same for all forms.
struct Search<'a, 'b> {
    options: Options,
    reporter: &'a mut Reporter<'b>,
}

/// Proves what it can from a solver's answer, whose parts must have the problem's shape, or without
/// one from the embedded solver alone. Radii are not heeded, and a Y that must fit them is not `compact`.
pub(super) fn prove(
    model: &Model,
    answer: Option<&Answer>,
    options: &Options,
    compact: bool,
    reporter: &mut Reporter,
) -> Result<Outcome, Failure> {
    let standard = Standard::new(&model.problem);
    let problem = &*standard.problem;
    let options = Options {
        polish: options.polish || answer.is_none(),
        ..*options
    };
    if answer.is_some() {
        require(float::bytes_to_read(problem)).map_err(Failure::Memory)?;
    }
    let reading = answer.map(|answer| Reading::new(problem, standard.answer(answer)));
    let reading = reading.transpose().map_err(Failure::Foreign)?;
    let mut search = Search { options, reporter };
    let found = match compact && !options.sharp {
        true => search.compactly(problem, model, reading.as_ref()),
        false => search.by_plan(problem, model, reading.as_ref()),
    };
    let (proof, finding) = match found.map_err(Failure::Memory)? {
        Found::Ray(ray, method) => (proof([ray], Role::Ray), Finding::Infeasible(method)),
        Found::Points(Points {
            sides: [Err(primal), Err(dual)],
            cause,
            ..
        }) => {
            return Err(match cause {
                Some(Cause::Limit(Precision::Double, Limit::Memory(shortage))) => {
                    Failure::Memory(shortage)
                }
                _ => Failure::NotFound {
                    obstacles: [primal, dual],
                    polished: options.polish,
                    cause,
                },
            });
        }
        Found::Points(points) => {
            let bound = |(found, method): &(Feasible, Method)| Bound {
                value: found.value.clone(),
                method: *method,
                codimension: found.codimension,
            };
            let finding = Finding::Bounds {
                bounds: points
                    .sides
                    .each_ref()
                    .map(|side| side.as_ref().map(bound).map_err(|it| *it)),
                sharpness: points.sharpness,
                cause: points.cause,
            };
            let witnesses = points.sides.into_iter().flatten();
            (
                proof(witnesses.map(|(found, _)| found.witness), Role::Point),
                finding,
            )
        }
    };
    Ok(Outcome {
        proof: standard.restore(proof).map_err(Failure::Memory)?,
        steps: Steps::default(),
        finding,
        claim: reading.map(|reading| reading.claim(problem)),
        options,
    })
}

/// The memory to round an answer in double precision, or also to find one.
pub fn bytes_needed(problem: &Problem, to_solve: bool) -> f64 {
    let standard = Standard::new(problem);
    if let Some(bytes) = to_solve
        .then(|| low_rank::bytes_needed(&standard.problem))
        .flatten()
    {
        return bytes;
    }
    let cliques = to_solve.then(|| Cliques::new(&standard.problem)).flatten();
    let problem = cliques
        .as_ref()
        .map_or(&*standard.problem, |it| &it.problem);
    let bytes = |problem| float::bytes_needed(problem, to_solve);
    match &Plan::new(problem, false) {
        Plan::Stated => bytes(problem),
        Plan::Transposed(other) => bytes(&other.problem),
        Plan::Both(other) => bytes(problem).max(bytes(&other.problem)),
    }
}

impl Search<'_, '_> {
    /// Tries first the methods that never form a large block, and shortens what the others give.
    fn compactly(
        &mut self,
        problem: &Problem,
        model: &Model,
        reading: Option<&Reading>,
    ) -> Result<Found, Shortage> {
        let tolerance = self.options.tolerance;
        let width = |lower: &Rational, upper: &Rational| {
            relative_width(&model.value(lower), &model.value(upper))
        };
        if reading.is_none() {
            let start = Instant::now();
            let is_narrow = |lower: &Rational, upper: &Rational| width(lower, upper) <= tolerance;
            if let Some(found) = low_rank::solve(problem, &is_narrow, tolerance, self.reporter) {
                let outcome = found.as_ref().map_or_else(String::clone, |found| {
                    [0, 1]
                        .map(|i| stated_bound(model, SIDES[i], &found[i].value))
                        .join("; ")
                });
                let attempt = "solve for a Y of low rank".into();
                self.reporter.tried(attempt, start.elapsed(), outcome);
                if let Ok(found) = found {
                    return Ok(Found::Points(Points {
                        sides: found.map(|found| Ok((found, Method::Solved))),
                        sharpness: None,
                        cause: None,
                    }));
                }
            }
            if let Some(cliques) = Cliques::new(problem) {
                let is_last = || require(float::bytes_to_read(problem)).is_err();
                match self.by_cliques(problem, &cliques, model)? {
                    Some(Found::Points(points))
                        if points.sides.iter().any(Result::is_err)
                            && !(self.reporter.is_late() || is_last()) => {}
                    Some(found) => return Ok(found),
                    None => {}
                }
            }
        }
        let mut found = self.by_plan(problem, model, reading)?;
        if let Found::Points(Points {
            sides: [Ok((upper, _)), Ok((lower, _))],
            ..
        }) = &mut found
            && let Witness::Dual(y) = &mut lower.witness
        {
            let allowed = width(&lower.value, &upper.value).max(tolerance);
            let value = shorten(problem, y, &|value| width(value, &upper.value) <= allowed);
            lower.value = value.unwrap_or_else(|| lower.value.clone());
        }
        Ok(found)
    }

    /// `None` if a ray was found that has no way back.
    fn by_cliques(
        &mut self,
        problem: &Problem,
        cliques: &Cliques,
        model: &Model,
    ) -> Result<Option<Found>, Shortage> {
        let blocks = cliques.problem.blocks.len();
        self.announce(
            format!("cut the sparse blocks into {blocks} cliques"),
            &cliques.problem,
        );
        Ok(match self.by_plan(&cliques.problem, model, None)? {
            Found::Ray(ray, method) => cliques.restore(ray).map(|ray| Found::Ray(ray, method)),
            Found::Points(points) => {
                let restore = |(mut found, method): (Feasible, Method)| {
                    found.witness = cliques.restore(found.witness)?;
                    if let Witness::Dual(y) = &found.witness {
                        found.value = objective(problem, y)?;
                    }
                    Some((found, method))
                };
                let sides = points
                    .sides
                    .map(|side| restore(side?).ok_or(Obstacle::NoInterior));
                Some(Found::Points(Points { sides, ..points }))
            }
        })
    }

    fn announce(&mut self, step: String, problem: &Problem) {
        let outcome = format!("m = {}", problem.cost.len());
        self.reporter.tried(step, Default::default(), outcome);
    }

    fn by_plan(
        &mut self,
        problem: &Problem,
        model: &Model,
        reading: Option<&Reading>,
    ) -> Result<Found, Shortage> {
        let stated = (problem, model, reading);
        match Plan::new(problem, self.options.sharp) {
            Plan::Stated => self.in_form(problem, model, reading, false),
            Plan::Transposed(other) => self.transposed(&other, stated, false),
            Plan::Both(other) => {
                // Each side is aimed at an optimum of its own run.
                self.options.tolerance /= 2.0;
                let first = match self.in_form(problem, model, reading, true)? {
                    Found::Points(first) if first.sides[0].is_err() => first,
                    complete => return Ok(complete),
                };
                Ok(match self.transposed(&other, stated, true)? {
                    Found::Points(Points { sides, cause, .. }) if sides[1].is_err() => {
                        let ([primal, _], [_, dual]) = (sides, first.sides);
                        Found::Points(Points {
                            sides: [primal, dual],
                            sharpness: None,
                            cause: cause.or(first.cause),
                        })
                    }
                    complete => complete,
                })
            }
        }
    }

    fn transposed(
        &mut self,
        other: &Transposed,
        (problem, model, reading): (&Problem, &Model, Option<&Reading>),
        only_dual: bool,
    ) -> Result<Found, Shortage> {
        self.announce("exchange the sides".into(), &other.problem);
        let answer = reading.map(|reading| other.answer(problem, &reading.answer));
        let reading = answer.map(|answer| Reading::unjudged(&other.problem, Cow::Owned(answer)));
        let model = seen_as(other.view(model));
        Ok(
            match self.in_form(&other.problem, &model, reading.as_ref(), only_dual)? {
                Found::Ray(ray, method) => Found::Ray(other.restore(ray, Role::Ray), method),
                Found::Points(mut points) => {
                    points.sides = points.sides.map(|side| {
                        let (mut found, method) = side?;
                        found.witness = other.restore(found.witness, Role::Point);
                        found.value = other.value(&found.value);
                        Ok((found, method))
                    });
                    points.sides.reverse();
                    points.sharpness.iter_mut().for_each(|both| both.reverse());
                    Found::Points(points)
                }
            },
        )
    }

    /// Of the `model`, only the view counts.
    fn in_form(
        &mut self,
        problem: &Problem,
        model: &Model,
        reading: Option<&Reading>,
        only_dual: bool,
    ) -> Result<Found, Shortage> {
        let (options, reporter) = (self.options, &mut *self.reporter);
        require(float::bytes_needed(problem, reading.is_none()))?;
        let original = Original::new(problem);
        if !original.consistent
            && let Some(ray) = ray::from_dual_equations(problem)
        {
            return Ok(Found::Ray(ray, None));
        }
        let mut state = State::new(&original, reading, options, only_dual);
        if !only_dual
            && state.sides[0].faces.smallest().is_none()
            && let Some(ray) = ray::from_primal_equations(problem)
        {
            return Ok(Found::Ray(ray, None));
        }
        attempts::run(&mut state, model, reporter);
        if let Some((ray, method)) = state.ray {
            return Ok(Found::Ray(ray.witness, Some(method)));
        }
        let limit = state.limit();
        // The floating points are dropped here.
        let mut sides = { state }.sides;
        let stated = model.view.as_ref().map_or(Side::Primal, |view| view.side);
        let sharpness = (options.sharp && !reporter.is_late())
            .then(|| sharp::sharpen(&original, stated, &mut sides, options.finest, reporter))
            .filter(|found| found.iter().all(Result::is_ok) || !reporter.is_late());
        let cause = match sides.each_ref().map(|side| side.optimum.as_ref()) {
            _ if reporter.is_late() => Some(Cause::Stopped),
            [Some(upper), Some(lower)]
                if upper > lower && relative_width(lower, upper) > options.tolerance =>
            {
                Some(Cause::Gap)
            }
            _ => limit.map(|(precision, limit)| Cause::Limit(precision, limit)),
        };
        Ok(Found::Points(Points {
            sides: sides.map(|side| side.best.ok_or(side.obstacle)),
            sharpness,
            cause,
        }))
    }
}

fn seen_as(view: View) -> Model {
    let nothing = Problem {
        blocks: Vec::new(),
        cost: Vec::new(),
        constant: Vec::new(),
        constraints: Vec::new(),
    };
    Model {
        view: Some(view),
        ..nothing.into()
    }
}
