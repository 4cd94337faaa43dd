//! The account of a search that the user reads below the theorem, in the sign of their own file.
//! It says what was found, and names a cause only where the search has evidence of it.

use kernel::exact::{Rational, Round, significant};
use kernel::sdp::Model;
use kernel::sdp::names::Part;
use kernel::sdp::problem::Side;
use kernel::sdp::proof::Proof;
use malachite_base::num::arithmetic::traits::Abs;
use numeric::Real;
use report::theorem::digits::takes_rounded_numbers_exactly;
use report::theorem::name_in_words;

use super::float::Limit;
use super::outcome::{
    Bound, Cause, Failure, Finding, Method, Obstacle, Outcome, SIDES, relative_width,
};
use super::read::Misfit;
use crate::exact::NotSharp;

/// Solvers promise about this relative accuracy, so a figure that is off by less is not wrong.
const SOLVERS_ACCURACY: f64 = 1e-6;

/// What a note is about, for a later search that may outdate it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Topic {
    /// With its [`bound_name`].
    Bound(&'static str),
    Width,
    Sharp,
    NotSharp,
}

impl Topic {
    pub(crate) fn of(note: &str) -> Option<Self> {
        let openings = [
            ("lower bound:", Self::Bound("lower bound")),
            ("upper bound:", Self::Bound("upper bound")),
            ("the enclosure is", Self::Width),
            ("sharp certificate was found", Self::NotSharp),
            ("sharp", Self::Sharp),
            ("each bound agrees", Self::Sharp),
        ];
        let note = note.strip_prefix("no ").unwrap_or(note);
        let opens = |(words, topic): (&str, Self)| note.starts_with(words).then_some(topic);
        openings.into_iter().find_map(opens)
    }
}

pub(crate) fn bound_name(model: &Model, side: Side) -> &'static str {
    if (side == Side::Primal) == model.negates() {
        "lower bound"
    } else {
        "upper bound"
    }
}

/// A bound given in SDPA's sign, as the user has it.
pub(super) fn stated_bound(model: &Model, side: Side, value: &Rational) -> String {
    let is_upper = (side == Side::Primal) != model.negates();
    let outward = if is_upper { Round::Up } else { Round::Down };
    format!(
        "{} {}",
        bound_name(model, side),
        significant(&model.value(value), 9, outward)
    )
}

/// SDPA's letter for a side's point, unless the user has a model of their own.
pub(crate) fn point_name(model: &Model, side: Side) -> &'static str {
    match (&model.view, side) {
        (None, Side::Primal) => "x",
        (None, Side::Dual) => "Y",
        (Some(view), _) if view.side == side => "point",
        (Some(_), _) => "dual point",
    }
}

impl Obstacle {
    fn explain(self, model: &Model, side: Side) -> String {
        let point = point_name(model, side);
        match self {
            Self::NotGiven => format!("the solver's answer has no {point}"),
            Self::Inaccurate => {
                format!("no approximate {point} was accurate enough to be made exactly feasible")
            }
            Self::NoInterior => format!(
                "no feasible {point} was found inside the cone, or on a face of it with a basis of small fractions"
            ),
            Self::SeemsInfeasible => format!(
                "there seems to be no feasible {point}, or none of ordinary size, but no ray was found to prove it"
            ),
            Self::NoRoom => format!(
                "no {point} was found that stays feasible as the numbers move within their radii"
            ),
        }
    }

    /// What to try, or what kept the search from trying it.
    fn advice(self, polished: bool, cause: Option<Cause>) -> String {
        let advice = match self {
            _ if !polished => "try again without --no-polish",
            _ if matches!(cause, Some(Cause::Limit(_, Limit::Memory(_)))) => {
                return cause.map(Cause::explain).unwrap_or_default();
            }
            Self::NotGiven | Self::Inaccurate => {
                "try `certify round` on an answer of higher precision, such as SDPA-GMP's"
            }
            Self::NoInterior => "if a constraint pins it to the boundary, try loosening that",
            Self::SeemsInfeasible => {
                "try bounding its variables, after which infeasibility has a ray"
            }
            Self::NoRoom => "try exact or rational data",
        };
        advice.into()
    }
}

impl Cause {
    fn explain(self) -> String {
        match self {
            Self::Stopped => "the search was stopped".into(),
            Self::Limit(precision, Limit::Time) => {
                format!("the problem is too large to be solved in {precision}")
            }
            Self::Limit(precision, Limit::Memory(shortage)) => format!("in {precision} {shortage}"),
            Self::Gap => {
                "the two sides converge to different optima, so there seems to be a duality gap"
                    .into()
            }
            Self::Radii => "the optimum may vary that much within the radii".into(),
        }
    }
}

impl Misfit {
    fn explain(self, model: &Model) -> String {
        let [x, y] = SIDES.map(|side| point_name(model, side));
        let what = match self {
            Self::Constraint { index, .. } => match model.names.of(Part::Index(index)) {
                Some(name) => format!("its {y} misses the equation of {}", name_in_words(name)),
                None => format!("its {y} misses constraint {}", index + 1),
            },
            Self::Slack { .. } => {
                format!("its slack matrix differs from the one that its {x} gives")
            }
            Self::Outside { .. } => format!("its {x} violates the constraints"),
        };
        format!(
            "it has the right shape, but {what} by {:.1}%",
            100.0 * self.share()
        )
    }
}

impl Failure {
    pub(crate) fn explain(&self, model: &Model) -> String {
        match self {
            Self::Foreign(misfit) => format!(
                "the solution belongs to another problem: {}. \
                 If the file is the right one, the solver failed; `certify solve` needs no solution",
                misfit.explain(model)
            ),
            Self::Memory(shortage) => shortage.to_string(),
            Self::NotFound {
                cause: Some(Cause::Stopped),
                ..
            } => "no bound was found before the search was stopped".into(),
            Self::NotFound {
                obstacles,
                polished,
                cause,
            } => {
                let [x, y] = [0, 1].map(|i| obstacles[i].explain(model, SIDES[i]));
                let mut advice = obstacles.map(|it| it.advice(*polished, *cause)).to_vec();
                advice.dedup();
                format!("no bound was found: {x}; and {y}; {}", advice.join(", or "))
            }
        }
    }
}

impl Outcome {
    /// One sentence each, without a full stop.
    pub(crate) fn notes(&self, model: &Model) -> Vec<String> {
        let remarks = self.claim.iter().flat_map(|claim| claim.notes.clone());
        let sharp_with_radii = self.options.sharp && model.radii.is_some();
        remarks
            .chain(self.doubt(model))
            .chain(self.account(model))
            .chain(sharp_with_radii.then(|| "no sharp certificate was sought, because numbers with radii have no single optimum".into()))
            .collect()
    }

    /// An answer that gave the proof is no stranger, however it looked.
    fn doubt(&self, model: &Model) -> Option<String> {
        let misfit = self
            .claim
            .as_ref()?
            .misfit
            .filter(|misfit| misfit.is_gross())?;
        let was_used = match &self.finding {
            Finding::Infeasible(method) => *method < Some(Method::Solved),
            Finding::Bounds { bounds, .. } => bounds.iter().all(|bound| {
                bound
                    .as_ref()
                    .is_ok_and(|bound| bound.method < Method::Solved)
            }),
        };
        (!was_used).then(|| {
            format!(
                "the solution belongs to another problem, or the solver failed: {}",
                misfit.explain(model)
            )
        })
    }

    fn account(&self, model: &Model) -> Vec<String> {
        let mut notes = Vec::new();
        match &self.finding {
            Finding::Infeasible(method) => {
                notes.push(match method {
                    Some(method) => format!("ray: {}", self.history(*method)),
                    None => self.linear_ray(model).into(),
                });
                if let Some(claim) = &self.claim
                    && let Some(figure) = &claim.figure
                {
                    let figure = significant(&model.value(figure), 8, Round::Down);
                    let note = format!(
                        "the proof contradicts {}'s figure, {figure}: there is no optimum",
                        claim.solver
                    );
                    notes.push(with_other_rule(note, model));
                }
            }
            Finding::Bounds {
                bounds,
                sharpness,
                cause,
            } => {
                for (side, bound) in SIDES.into_iter().zip(bounds) {
                    notes.push(self.side_note(model, side, bound, *cause));
                }
                if !model.negates() {
                    notes.reverse();
                }
                notes.extend(self.width_note(model, bounds, *cause));
                notes.extend(
                    self.contradiction(model, bounds)
                        .map(|note| with_other_rule(note, model)),
                );
                notes.extend(
                    sharpness
                        .iter()
                        .map(|sharpness| sharp_note(model, bounds, sharpness)),
                );
            }
        }
        notes
    }

    /// Equations of the other side than the user's are no part of their model.
    fn linear_ray(&self, model: &Model) -> &'static str {
        let infeasible = SIDES[usize::from(matches!(self.proof, Proof::DualInfeasible(_)))];
        match &model.view {
            Some(view) if view.side != infeasible => {
                "ray: some direction improves the objective and changes no constraint"
            }
            _ if takes_rounded_numbers_exactly(model) => {
                "ray: the linear equations contradict each other, taken exactly as written (rounded numbers in redundant equations are a common cause)"
            }
            _ => "ray: the linear equations contradict each other",
        }
    }

    fn history(&self, method: Method) -> String {
        match (&self.claim, method) {
            (None, _) => "solved by the embedded solver, then rounded".into(),
            (Some(claim), Method::Rounded) => format!("rounded from {}'s answer", claim.solver),
            (Some(claim), Method::Repaired) => {
                format!("repaired from {}'s answer, then rounded", claim.solver)
            }
            (Some(_), Method::Solved) => "solved again by the embedded solver, then rounded".into(),
        }
    }

    fn side_note(
        &self,
        model: &Model,
        side: Side,
        bound: &Result<Bound, Obstacle>,
        cause: Option<Cause>,
    ) -> String {
        let name = bound_name(model, side);
        match bound {
            Ok(bound) if bound.codimension == 0 => {
                format!("{name}: {}", self.history(bound.method))
            }
            Ok(bound) => format!(
                "{name}: {} on a face of the cone with {} null vector{}",
                self.history(bound.method),
                bound.codimension,
                if bound.codimension == 1 { "" } else { "s" }
            ),
            Err(_) if cause == Some(Cause::Stopped) => {
                format!("no {name}: {}", Cause::Stopped.explain())
            }
            Err(obstacle) => format!(
                "no {name}: {}; {}",
                obstacle.explain(model, side),
                obstacle.advice(self.options.polish, cause)
            ),
        }
    }

    fn width_note(
        &self,
        model: &Model,
        bounds: &[Result<Bound, Obstacle>; 2],
        cause: Option<Cause>,
    ) -> Option<String> {
        let [Ok(upper), Ok(lower)] = bounds else {
            return None;
        };
        let (width, tolerance) = (
            relative_width(&model.value(&lower.value), &model.value(&upper.value)),
            self.options.tolerance,
        );
        let cause = match cause {
            None | Some(Cause::Limit(..)) if !self.options.polish => {
                "try again without --no-polish".into()
            }
            Some(cause) => cause.explain(),
            None => "no attempt came nearer".into(),
        };
        (width > tolerance).then(|| format!("the enclosure is {width:.1e} wide (relative), not the {tolerance:e} asked for: {cause}"))
    }

    fn contradiction(
        &self,
        model: &Model,
        bounds: &[Result<Bound, Obstacle>; 2],
    ) -> Option<String> {
        let claim = self.claim.as_ref()?;
        if claim.infeasible && bounds.iter().all(Result::is_ok) {
            let solver = &claim.solver;
            return Some(format!(
                "the proof contradicts {solver}, whose answer says that the problem is infeasible or unbounded"
            ));
        }
        let figure = claim.figure.as_ref()?;
        SIDES.into_iter().zip(bounds).find_map(|(side, bound)| {
            let value = &bound.as_ref().ok()?.value;
            let excess = if side == Side::Primal {
                figure - value
            } else {
                value - figure
            };
            let size = f64::from_rational(&value.abs()).max(1.0);
            (f64::from_rational(&excess) > SOLVERS_ACCURACY * size).then(|| {
                let above = (side == Side::Primal) != model.negates();
                format!(
                    "the proof contradicts {}'s figure: {} is {} {} the proved {}",
                    claim.solver,
                    significant(
                        &model.value(figure),
                        9,
                        if above { Round::Down } else { Round::Up }
                    ),
                    significant(&excess, 2, Round::Down),
                    if above { "above" } else { "below" },
                    bound_name(model, side),
                )
            })
        })
    }
}

/// A solver works within a tolerance, so it does not see what a rounding has done to the problem.
fn with_other_rule(note: String, model: &Model) -> String {
    if takes_rounded_numbers_exactly(model) {
        format!("{note}; if the problem's last digits are due to rounding, use --data meant")
    } else {
        note
    }
}

fn sharp_note(
    model: &Model,
    bounds: &[Result<Bound, Obstacle>; 2],
    sharpness: &[Result<(), NotSharp>; 2],
) -> String {
    let exact = |index: usize| {
        bounds[index]
            .as_ref()
            .map_or_else(|_| Rational::default(), |bound| model.value(&bound.value))
    };
    let one_sided = |index: usize, cause: &NotSharp| {
        format!(
            "sharp on one side: the {} is exactly {}, and agrees with the optimum as far as it was computed; \
             the {} is not sharp, because {cause}",
            bound_name(model, SIDES[index]),
            exact(index),
            bound_name(model, SIDES[1 - index]),
        )
    };
    match sharpness {
        [Ok(()), Ok(())] if exact(0) == exact(1) => format!("sharp: the optimum is exactly {}", exact(0)),
        [Ok(()), Ok(())] => "each bound agrees with its own side's optimum as far as that was computed, but the two differ".into(),
        [Ok(()), Err(cause)] => one_sided(0, cause),
        [Err(cause), Ok(())] => one_sided(1, cause),
        [Err(first), Err(second)] => {
            format!(
                "no sharp certificate was found, because {}; this is the ordinary one",
                first.max(second)
            )
        }
    }
}
