//! The best point of each side, as the attempts find them, and the account of how they were found.

use std::time::Instant;

use formats::feasibility::has_no_objective;
use kernel::exact::Context;
use kernel::sdp::Side;
use malachite_base::polynomial::Polynomial;
use numeric::Real as _;
use report::real::Real;

use super::affine::Affine;
use super::assemble::Assembly;
use super::data::Setting;
use super::enclose::on_own_face;
use super::limit::{Limit, affordable_bits};
use super::point::Point;
use crate::exact::NotSharp;
use crate::sdp::{
    Options, Precision, Reporter, SIDES, Topic, bound_name, point_name, relative_width,
};

pub(super) struct Sides<'a> {
    setting: &'a Setting<'a>,
    options: Options,
    /// The primal's first.
    points: [Option<Point>; 2],
    /// How each was found, unless the rational search did that and has a note on it.
    histories: [Option<&'static str>; 2],
    /// Why a side has no optimal point, once one has been sought.
    cause: Option<NotSharp>,
    /// Whether a higher precision would show no more of the optimum.
    is_refined: bool,
    pub(super) is_irrational: bool,
}

impl<'a> Sides<'a> {
    pub(super) fn new(setting: &'a Setting, options: &Options) -> Self {
        Self {
            setting,
            options: Options {
                sharp: false,
                ..*options
            },
            points: [None, None],
            histories: [None; 2],
            cause: None,
            is_refined: false,
            is_irrational: false,
        }
    }

    /// Keeps a point if it is better than its side's. Of two that are as good, the one with no `history` stays.
    pub(super) fn offer(&mut self, index: usize, point: Point, history: Option<&'static str>) {
        if let Some(old) = &mut self.points[index] {
            let rise = point.approximate_value() - old.approximate_value();
            let is_same = f64::from_rational(&rise).abs() < 1e-140;
            old.is_optimal |= is_same && point.is_optimal;
            let is_better = (rise > 0u32) == (SIDES[index] == Side::Dual);
            if if is_same {
                history.is_some()
            } else {
                !is_better
            } {
                return;
            }
        }
        (self.points[index], self.histories[index]) = (Some(point), history);
    }

    pub(super) fn is_missing(&self, index: usize) -> bool {
        self.points[index].is_none()
    }

    fn is_optimal(&self, index: usize) -> bool {
        (self.points[index].as_ref()).is_some_and(|point| point.is_optimal)
    }

    /// Whether any point is not that of the rational search.
    pub(super) fn has_gained(&self) -> bool {
        self.histories.iter().any(Option::is_some)
    }

    /// Of the enclosure, and infinite if a bound is missing.
    fn width(&self) -> f64 {
        let Some([x, y]) = self.points[0]
            .as_ref()
            .zip(self.points[1].as_ref())
            .map(<[_; 2]>::from)
        else {
            return f64::INFINITY;
        };
        let [upper, lower] = [x, y].map(|it| self.setting.model.value(&it.approximate_value()));
        relative_width(&lower, &upper)
    }

    pub(super) fn is_narrow(&self) -> bool {
        self.width() <= self.options.tolerance
    }

    /// Whether [`Self::sharpen`] may find more in a higher precision.
    pub(super) fn may_sharpen(&self) -> bool {
        !(self.is_refined || self.is_optimal(0) && self.is_optimal(1))
    }

    /// Seeks an optimal point of each side.
    pub(super) fn sharpen(&mut self, precision: Precision, reporter: &mut Reporter) {
        let start = Instant::now();
        let outcome = self.on_optimal_faces(precision, reporter);
        self.cause = self.cause.max(outcome.err());
        let attempt = format!("seek the optimum in a number field in {precision}");
        let outcome = outcome.map_or_else(|it| it.to_string(), |()| "found on both sides".into());
        reporter.tried(attempt, start.elapsed(), outcome);
    }

    fn on_optimal_faces(
        &mut self,
        precision: Precision,
        reporter: &mut Reporter,
    ) -> Result<(), NotSharp> {
        let (setting, bits) = (self.setting, affordable_bits(&self.setting.pieces));
        let data = setting.approximate(bits + 128).ok_or(NotSharp::NoField)?;
        let data = data.select(&setting.variables);
        let limit = Limit::new((&data, bits), &setting.field, precision, reporter)?;
        (self.is_refined, self.is_irrational) = (limit.is_refined, limit.is_irrational);
        let (optimum, doubt) = &limit.value;
        for (index, side) in SIDES.into_iter().enumerate() {
            let faces = limit.faces_for(side).filter(|_| !self.is_optimal(index));
            let on_face = |face| {
                let (affine, free) = Affine::inside(setting, side, face, reporter)?;
                let mut point = affine.point(free)?;
                let miss = f64::from_rational(&(point.approximate_value() - optimum));
                point.is_optimal = miss.abs() <= *doubt;
                point.is_optimal.then_some(point)
            };
            if let Some(point) = { faces }.find_map(on_face) {
                self.is_irrational = point.value.len() > 1;
                self.offer(index, point, Some("an optimal point"));
            }
        }
        match &limit.faces {
            _ if self.is_optimal(0) && self.is_optimal(1) => Ok(()),
            [Some(_), Some(_)] => Err(NotSharp::NoPoint),
            _ => Err(NotSharp::NoField),
        }
    }

    /// Solves on their own faces the sides that have no point, and then those that may be to blame for the width.
    pub(super) fn enclose(&mut self, even_if_found: bool, reporter: &mut Reporter) {
        let mut order = [0, 1];
        order.sort_by_key(|&index| !self.is_missing(index));
        for index in order {
            let may_help = even_if_found && self.width().is_finite() && !self.is_narrow();
            let is_wanted = self.is_missing(index) || may_help && !self.is_optimal(index);
            if !is_wanted || reporter.is_late() {
                continue;
            }
            let (start, side) = (Instant::now(), SIDES[index]);
            let found = on_own_face(self.setting, side, &self.options, reporter);
            let name = point_name(self.setting.model, side);
            let attempt = format!("solve for {name} on its face over a number field");
            let outcome = if found.is_some() { "found" } else { "no point" };
            reporter.tried(attempt, start.elapsed(), outcome.into());
            if let Some(point) = found {
                self.offer(index, point, Some("a point of its side's own face"));
            }
        }
    }

    /// Replaces the rational search's note, if that found nothing sharp either.
    pub(super) fn explain_failure(&self, notes: &mut Vec<String>) {
        let Some(cause) = self.cause else { return };
        notes.retain(|note| Topic::of(note) != Some(Topic::NotSharp));
        if notes.iter().all(|it| Topic::of(it) != Some(Topic::Sharp)) {
            notes.push(format!(
                "no sharp certificate was found, because {cause}; this is the ordinary one"
            ));
        }
    }

    /// With those of the rational search's `notes` that still hold.
    pub(super) fn certificate(
        &self,
        mut notes: Vec<String>,
    ) -> Option<(kernel::Certificate, Vec<String>)> {
        let model = self.setting.model;
        let is_question = SIDES.into_iter().any(|side| has_no_objective(model, side));
        // Opposite a side with no objective, 0 is a point that tells nothing by itself.
        if self.points.iter().flatten().count() <= usize::from(is_question) {
            return None;
        }
        let assembly = Assembly::new(self.setting, self.points.clone())?;
        let digits = (8.0 - self.options.tolerance.log10()).clamp(10.0, 120.0);
        let certificate = assembly.bounds(digits as u64)?;
        if is_question {
            return Some((certificate, Vec::new()));
        }
        let names = SIDES.map(|side| bound_name(model, side));
        let mut own = Vec::new();
        for (index, name) in names.into_iter().enumerate() {
            let topic = Some(Topic::Bound(name));
            let old = notes.extract_if(.., |note| Topic::of(note) == topic).last();
            own.extend(match (&self.points[index], self.histories[index]) {
                (Some(point), Some(history)) => Some(match point.field.degree() {
                    1 => format!("{name}: {history}"),
                    degree => format!("{name}: {history}, in a number field of degree {degree}"),
                }),
                (None, _) if old.as_ref().is_none_or(|old| old.starts_with(name)) => Some(format!(
                    "no {name}: no feasible {} was found in a number field",
                    point_name(model, SIDES[index])
                )),
                _ => old,
            });
        }
        own.sort_by_key(|note| note.contains("upper bound:"));
        let (width, tolerance) = (self.width(), self.options.tolerance);
        if width.is_finite() && width > tolerance {
            own.push(format!(
                "the enclosure is {width:.1e} wide (relative), not the {tolerance:e} asked for"
            ));
        }
        notes.retain(|note| Topic::of(note).is_none());
        notes.extend(own);
        let exactly = |index: usize| {
            let bound = assembly.bound(assembly.points[index].as_ref()?);
            let value = Real::of(&bound, &assembly.field.root, &Context::unlimited());
            Some(value.ok()?.exactly(10))
        };
        match ((0..2).find(|&index| self.is_optimal(index)), self.cause) {
            (Some(index), _) if assembly.is_sharp() => {
                notes.push(format!("sharp: the optimum is exactly {}", exactly(index)?));
            }
            (Some(index), Some(cause)) => notes.push(format!(
                "sharp on one side: the {} is exactly {}, and agrees with the optimum as far as it was computed; \
                 the {} is not sharp, because {cause}",
                names[index],
                exactly(index)?,
                names[1 - index],
            )),
            _ => self.explain_failure(&mut notes),
        }
        Some((certificate, notes))
    }
}
