//! The one loop of the search: it makes the cheapest attempt that may still help, until the enclosure
//! is narrow enough, a ray is found, or none is left.
//!
//! `table` lists the attempts by cost, `state` says which may help, and `steps` makes them. An attempt
//! is made once, and again only after a new face or a new run has changed what it starts from.

mod points;
mod state;
mod steps;
mod table;

use std::cell::LazyCell;
use std::time::Instant;

use kernel::sdp::Model;
pub(super) use state::State;
use table::{On, Source, Step, table};

use super::face::Original;
use super::float::Work;
use super::outcome::{SIDES, index, relative_width};
use super::progress::Reporter;
use super::report::{point_name, stated_bound};
use super::side::SideSearch;
use super::units::Units;

/// Rounding an iterate with a larger error can take longer than the whole run would have.
const NEARLY_SOLVED: f64 = 1e-3;

/// The state is that of the standard form of the model's problem.
pub(super) fn run(given: &mut State, model: &Model, reporter: &mut Reporter) {
    let (problem, wanted) = (given.original.problem, given.options.tolerance);
    let table = table(
        Work::dense(problem.cost.len(), &problem.blocks),
        given.options.finest,
    );
    let units = LazyCell::new(|| Units::new(problem));
    let in_units = LazyCell::new(|| units.as_ref().map(|units| Original::new(&units.problem)));
    let mut rescaled: Option<State> = None;
    while given.ray.is_none() && !given.has_its_only_side() {
        if let [Some(upper), Some(lower)] = given.sides.each_ref().map(SideSearch::value)
            && let width = relative_width(lower, upper)
            && width <= given.options.tolerance
        {
            // The model's offset can make a narrow enclosure wide in the user's terms.
            let seen = relative_width(&model.value(lower), &model.value(upper));
            if seen <= wanted || width == 0.0 {
                return;
            }
            given.aim_at(0.5 * width * wanted / seen);
            rescaled = None;
        }
        if rescaled.as_ref().is_some_and(State::has_its_only_side) {
            return;
        }
        let is_late = reporter.is_late();
        let stopped = given.points(Source::Iterates).filter(|_| is_late);
        if given.options.has_fallback && stopped.is_some_and(|run| run.aim.error > NEARLY_SOLVED) {
            return;
        }
        let next = table.iter().find_map(|&attempt| {
            // Other units are worked out only once a run in the given ones has not been enough.
            let is_due =
                attempt.step == Step::Solve(On::WholeCone) && given.solved.is_some() && !is_late;
            if attempt.is_rescaled && is_due && rescaled.is_none() {
                rescaled = Some(State::new(
                    in_units.as_ref()?,
                    None,
                    given.options,
                    given.only_dual,
                ));
            }
            let sides = match attempt.is_rescaled {
                true => rescaled.as_ref()?.sides_for(attempt, is_late),
                false => given.sides_for(attempt, is_late),
            };
            (!sides.is_empty()).then_some((attempt, sides))
        });
        let Some((attempt, sides)) = next else {
            return;
        };

        let (start, before) = (
            Instant::now(),
            given.sides.each_ref().map(|side| side.value().cloned()),
        );
        let remark = if attempt.is_rescaled
            && let (Some(other), Some(units)) = (&mut rescaled, &*units)
        {
            let remark = other.make(attempt, &sides, reporter);
            given.take_from(other, units);
            if attempt.step == Step::SeekInterior {
                given.sides[index(sides[0])].obstacle = other.sides[index(sides[0])].obstacle;
            }
            remark
        } else {
            given.make(attempt, &sides, reporter)
        };
        let bounds =
            SIDES
                .into_iter()
                .zip(&given.sides)
                .zip(before)
                .filter_map(|((side, own), before)| {
                    let value = own
                        .value()
                        .filter(|value| Some(*value) != before.as_ref())?;
                    Some(stated_bound(model, side, value))
                });
        let ray = given.ray.as_ref().map(|_| "an exact ray".into());
        let mut outcome = Vec::from_iter(bounds.chain(ray).chain(remark)).join("; ");
        if outcome.is_empty() {
            outcome = "no better bound".into();
        }
        reporter.tried(
            attempt.describe(&sides, &|side| point_name(model, side)),
            start.elapsed(),
            outcome,
        );
    }
}

impl State<'_> {
    /// Takes over what a search in other units has found.
    fn take_from(&mut self, other: &mut State, units: &Units) {
        self.ray = other
            .ray
            .take()
            .map(|(ray, method)| (units.restore(ray), method));
        for (own, other) in self.sides.iter_mut().zip(&other.sides) {
            if let Some((found, method)) = &other.best {
                own.record(units.restore(found.clone()), *method);
            }
        }
    }
}
