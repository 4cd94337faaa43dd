//! The way in for any SDP, whose certificate may need algebraic numbers.
//!
//! A point is rounded as over the rationals, on a face where its side has an interior. What is new is that the
//! face, and so the equations on it, may be irrational.
//!
//! 1. `limit` reads a face from a run of the solver, and `newton` gives it as many digits as are needed;
//! 2. `recognise` finds the field of its basis in echelon form;
//! 3. `affine` rounds a point of the face, and solves its equations in that field;
//! 4. `assemble` puts both sides into one field, for which `generator` finds a short polynomial.
//!
//! On the optimal faces this gives the optimum, as in Cohn, de Laat and Leijenhorst, *Optimality of spherical codes
//! via exact semidefinite programming bounds*. `enclose` gives bounds and rays, and `sides` keeps the best.

mod affine;
mod assemble;
mod data;
mod enclose;
mod face;
mod field;
mod generator;
mod limit;
mod newton;
mod point;
mod recognise;
mod sides;
mod sieved;
mod written;

use data::Setting;
use enclose::Nearby;
pub(crate) use field::Field;
use formats::meant::Reading;
use kernel::Certificate;
use kernel::algebraic::Claim;
use kernel::sdp::{Model, Side};
use point::Point;
use sides::Sides;
pub use written::Written;

use crate::answers::Answer;
use crate::sdp::{
    NoCertificate, Options, Precision, Progress, Reporter, SIDES, afford, certify_reading,
};

type Found<C = Certificate> = Result<(C, Vec<String>), NoCertificate>;
type Rational = Found<kernel::sdp::Certificate>;
type Listener<'a> = &'a mut dyn FnMut(Progress);
type IsLate<'a> = &'a (dyn Fn() -> bool + Sync);

/// Gives the certificate with notes on how it was found. It has a field only if it needs one.
pub fn certify(
    reading: &Reading,
    answer: Option<&Answer>,
    options: &Options,
    is_late: IsLate,
    progress: &mut dyn FnMut(Progress),
) -> Found {
    let rational = |options: &Options, progress: Listener| {
        certify_reading(reading, answer, options, is_late, progress)
    };
    let is_rational = reading.model.irrational.is_empty();
    if is_rational && !options.sharp {
        return as_it_is(rational(options, progress));
    }
    let guess = reading.guess();
    let model = guess.as_ref().map_or(&reading.model, |guess| &guess.0);
    match (is_rational, &model.radii) {
        (true, None) => sharply(model, &rational, options, is_late, progress),
        (true, Some(_)) => as_it_is(rational(options, progress)),
        (false, None) => {
            let reporter = &mut Reporter::new(is_late, progress);
            let found = in_field(model, answer, options, reporter);
            // A guess may restore feasibility, but must not take it away.
            let mut as_written = |written| ray(&in_field(written, None, options, reporter));
            match (ray(&found), &guess) {
                (Some(side), Some((_, written))) if as_written(written) != Some(side) => {
                    Err(NoCertificate::of_guessed_ray())
                }
                _ => found,
            }
        }
        (false, Some(_)) => Err(NoCertificate {
            is_refusal: true,
            reason: "a problem with irrational constants cannot also have numbers that are known only within a radius; give each number exactly".into(),
        }),
    }
}

fn as_it_is(found: Rational) -> Found {
    found.map(|(certificate, notes)| (Certificate::Sdp(certificate), notes))
}

/// The side that was found infeasible.
fn ray(found: &Found) -> Option<Side> {
    match &found.as_ref().ok()?.0 {
        Certificate::Algebraic(kernel::algebraic::Certificate {
            claim: Claim::Infeasible(side),
            ..
        }) => Some(*side),
        _ => None,
    }
}

/// Whether there is a ray, or the bounds meet.
fn is_settled(found: &Rational) -> bool {
    match found {
        Ok((certificate, _)) => certificate.at_least == certificate.at_most,
        Err(failure) => failure.is_refusal,
    }
}

/// For rational data. A number field is tried before 384 bits, which cost far more.
fn sharply(
    model: &Model,
    rational: &dyn Fn(&Options, Listener) -> Rational,
    options: &Options,
    is_late: IsLate,
    progress: Listener,
) -> Found {
    let may_widen =
        options.finest == Precision::Wide && afford(&model.problem, Precision::Wide).is_ok();
    let first = Options {
        finest: match may_widen {
            true => Precision::DoubleDouble,
            false => options.finest,
        },
        ..*options
    };
    let mut found = rational(&first, progress);
    if is_settled(&found) || is_late() {
        return as_it_is(found);
    }
    let setting = afford(&model.problem, Precision::DoubleDouble).ok();
    let Some(setting) = setting.and_then(|()| Setting::new(model, is_late).ok()) else {
        return as_it_is(found);
    };
    let mut sides = Sides::new(&setting, options);
    let offer = |sides: &mut Sides, found: &Rational| {
        let about_model = found.iter().filter(|(it, _)| *it.model == *model);
        let points = about_model.flat_map(|(it, _)| Point::of_rational(it).into_iter().enumerate());
        for (index, point) in points {
            point
                .into_iter()
                .for_each(|it| sides.offer(index, it, None));
        }
    };
    offer(&mut sides, &found);
    sides.sharpen(
        Precision::DoubleDouble,
        &mut Reporter::new(is_late, progress),
    );
    if may_widen && !(sides.is_irrational && sides.is_narrow()) && !is_late() {
        let sharp = !sides.is_irrational;
        let wide = rational(&Options { sharp, ..*options }, progress);
        if is_settled(&wide) {
            return as_it_is(wide);
        } else if !is_late() || found.is_err() {
            offer(&mut sides, &wide);
            found = wide;
        }
    }
    let reporter = &mut Reporter::new(is_late, progress);
    if may_widen && sides.may_sharpen() && !is_late() {
        sides.sharpen(Precision::Wide, reporter);
    }
    sides.enclose(false, reporter);
    let notes = found.as_ref().map_or(Vec::new(), |found| found.1.clone());
    let better = sides.has_gained().then(|| sides.certificate(notes));
    better.flatten().map(Ok).unwrap_or_else(|| {
        let notes = found.iter_mut().filter(|_| !is_late());
        notes.for_each(|(_, notes)| sides.explain_failure(notes));
        as_it_is(found)
    })
}

/// For data in a field.
fn in_field(
    model: &Model,
    answer: Option<&Answer>,
    options: &Options,
    reporter: &mut Reporter,
) -> Found {
    let not_found = || NoCertificate {
        is_refusal: false,
        reason:
            "no bound was found: neither a feasible point nor a ray was found in a number field"
                .into(),
    };
    let setting = Setting::new(model, &|| reporter.is_late())?;
    let ordinary = Options {
        sharp: false,
        ..*options
    };
    let nearby = Nearby::new(&setting, answer, &ordinary, reporter).ok_or_else(not_found)?;
    if let Err(refusal) = &nearby.found
        && refusal.is_refusal
    {
        return Err(refusal.clone());
    }
    let ray = |side, reporter: &mut Reporter| {
        let notes = vec!["ray: found in the field of the problem's constants".into()];
        Some((enclose::ray(&setting, side, reporter)?, notes))
    };
    if let Some(found) = nearby.infeasible().and_then(|side| ray(side, reporter)) {
        return Ok(found);
    }
    let mut sides = Sides::new(&setting, options);
    for (index, side) in SIDES.into_iter().enumerate() {
        let point = nearby.point(&setting, side);
        point
            .into_iter()
            .for_each(|it| sides.offer(index, it, None));
    }
    for precision in [Precision::DoubleDouble, Precision::Wide] {
        if options.sharp && sides.may_sharpen() && !reporter.is_late() {
            sides.sharpen(precision, reporter);
        }
    }
    if options.polish || answer.is_none() {
        sides.enclose(true, reporter);
        let missing = (0..2).filter(|&index| sides.is_missing(index));
        let untried = missing.filter(|&index| nearby.infeasible() != Some(SIDES[index]));
        if let Some(found) = { untried }.find_map(|index| ray(SIDES[index], reporter)) {
            return Ok(found);
        }
    }
    let notes = match (nearby.infeasible(), nearby.found) {
        (None, Ok((_, notes))) => notes,
        _ => Vec::new(),
    };
    sides.certificate(notes).ok_or_else(not_found)
}
