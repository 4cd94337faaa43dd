//! The best identity and the best point, as one certificate in one field.

use formats::certificate::algebraic::rationals;
use kernel::algebraic::identity::Identity;
use kernel::algebraic::point::Point;
use kernel::algebraic::polynomial::{Problem, Proof};
use kernel::algebraic::{self, Certificate, Claim, Number, Rejection};
use kernel::exact::{Context, Round};
use kernel::sdp::Side;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::polynomial::Polynomial;
use report::real::narrowed;

use super::algebra::Algebra;
use super::bound::{Bound, rounded};
use super::descent::{Landscape, Local};
use super::identity::map_numbers;
use super::point::{feasible, optimal};

/// A point's objective is claimed exactly if it is a fraction of so many bits, and else to so many digits.
const SHORT_BITS: u64 = 48;
const DIGITS: u64 = 20;

pub(super) struct Finished {
    pub(super) certificate: Certificate,
    /// Whether nothing is left to ask.
    pub(super) is_closed: bool,
    pub(super) is_narrow: bool,
}

/// The bounds are on what is minimised, and with neither the identity shows infeasibility.
fn assembled(
    algebra: &Algebra,
    identity: Option<Identity>,
    point: Option<Point>,
    mut bounds: [Option<Number>; 2],
) -> Certificate {
    if algebra.maximises() {
        bounds.reverse();
        bounds = bounds.map(|bound| bound.map(|value| -value));
    }
    Certificate {
        field: if algebra.field.degree() == 1 {
            rationals()
        } else {
            algebra.field.root.clone()
        },
        constants: algebra.roots.clone(),
        claim: if bounds == [None, None] {
            Claim::Infeasible(Side::Primal)
        } else {
            Claim::Bounds(bounds)
        },
        proof: algebraic::Proof::Polynomial(
            algebra.problem.clone().into(),
            Proof { identity, point },
        ),
    }
}

/// Narrows the field's interval while a sign is in doubt. Tells whether the certificate then passes.
fn passes(certificate: &mut Certificate) -> bool {
    let context = &Context::unlimited();
    for bits in (7..13).map(|power| 1 << power) {
        match certificate.check(context) {
            Err(Rejection::Sign(..) | Rejection::NotPsd(..))
                if certificate.field.polynomial.len() > 2 =>
            {
                certificate.field = narrowed(&certificate.field, bits, context)
                    .unwrap_or(certificate.field.clone());
            }
            verdict => return verdict.is_ok(),
        }
    }
    false
}

/// Whether the constraints hold at the point, and what is minimised is at most the value there.
pub(super) fn is_feasible(algebra: &Algebra, point: &Point, value: Option<&Number>) -> bool {
    value.is_some()
        && passes(&mut assembled(
            algebra,
            None,
            Some(point.clone()),
            [None, value.cloned()],
        ))
}

/// The certificate that its point makes for a problem with the same constraints and no objective.
pub(super) fn point_alone(found: Certificate, problem: &Problem) -> Option<Certificate> {
    let algebraic::Proof::Polynomial(
        _,
        Proof {
            point: point @ Some(_),
            ..
        },
    ) = found.proof
    else {
        return None;
    };
    Some(Certificate {
        claim: Claim::Bounds([None, Some(0.into())]),
        proof: algebraic::Proof::Polynomial(
            problem.clone().into(),
            Proof {
                identity: None,
                point,
            },
        ),
        ..found
    })
}

/// `slack` gives the width that is allowed about a value.
pub(super) fn finished(
    given: &Algebra,
    bound: Option<&Bound>,
    landscape: &Landscape,
    minima: &[Local],
    slack: &dyn Fn(f64) -> f64,
) -> Option<Finished> {
    let mut algebra = bound.map_or(given, |bound| &bound.algebra).clone();
    let (mut identity, mut lower) = (
        bound.map(|own| own.identity.clone()),
        bound.and_then(|own| own.value.clone()),
    );
    let mut point = bound.and_then(|own| own.point.clone());
    let mut upper = point.as_ref().and(lower.clone());
    let is_infeasible = identity.is_some() && lower.is_none();

    let attained = bound.filter(|own| own.is_exact).and_then(|own| {
        let mut near = minima
            .iter()
            .filter(|local| local.value - own.float() <= slack(own.float()));
        near.find_map(|local| {
            optimal(
                &algebra,
                landscape,
                &local.x,
                &own.identity,
                own.value.as_ref()?,
            )
        })
    });
    let any = |local: &Local| {
        feasible(
            &algebra,
            landscape,
            &local.x,
            local.value,
            0.1 * slack(local.value),
        )
    };
    if let Some(exact) = attained.or_else(|| minima.iter().filter(|_| !is_infeasible).find_map(any))
    {
        algebra = exact.algebra;
        let moved = |number: &Number| algebra.field.evaluate(number, &exact.alpha);
        identity.iter_mut().for_each(|own| map_numbers(own, moved));
        lower = lower.as_ref().map(moved);
        let is_short = exact.objective.len() <= 1
            && exact.objective.coefficient(0).significant_bits() <= SHORT_BITS;
        upper = Some(match is_short || lower.as_ref() == Some(&exact.objective) {
            true => exact.objective,
            false => rounded(&algebra, &exact.objective, DIGITS, Round::Up),
        });
        let values = exact
            .values
            .into_iter()
            .map(|value| vec![vec![value]])
            .collect();
        point = Some(Point {
            weights: vec![1.into()],
            values,
        });
    }
    if identity.is_none() && point.is_none() {
        return None;
    }
    let is_answered = is_infeasible || (algebra.problem.objective.is_none() && point.is_some());
    let [low, high] =
        [&lower, &upper].map(|end| end.as_ref().map(|value| algebra.field.float(value)));
    let (is_closed, is_narrow) = (
        is_answered || lower == upper,
        low.zip(high)
            .is_some_and(|(low, high)| high - low <= slack(low)),
    );
    let mut certificate = assembled(&algebra, identity, point, [lower, upper]);
    if algebra.field.degree() > 1 {
        // If it fails, the caller's check says why.
        passes(&mut certificate);
    }
    Some(Finished {
        certificate,
        is_closed,
        is_narrow,
    })
}
