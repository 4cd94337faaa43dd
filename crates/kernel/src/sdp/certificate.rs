//! A certificate about an SDP: the problem, what is claimed of it, and the points that prove it.

use std::sync::Arc;

use super::check::{check_dual, check_primal};
use super::model::Model;
use super::problem::Side;
use super::proof::{Conclusion, Proof, Role};
use super::rejection::Rejection;
use super::spread::{Family, Steps};
use super::well_formed;
use crate::exact::{Context, Rational};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    pub model: Arc<Model>,
    /// The claimed bounds, in the user's sign. A ray has none: its kind is its claim.
    pub at_least: Option<Rational>,
    pub at_most: Option<Rational>,
    pub proof: Proof,
    /// They count only if the model has radii.
    pub steps: Steps,
}

impl Certificate {
    /// What the points prove, which is at least as strong as the claim.
    pub fn check(&self, context: &Context) -> Result<Conclusion, Rejection> {
        well_formed::check(&self.model, &self.steps)?;
        if !self.model.irrational.is_empty() {
            return Err(Rejection::Malformed { part: "constants" });
        }
        let (x, y, role) = self.proof.parts();
        let (problem, family) = (&self.model.problem, family(&self.model, role, context));
        if let Some(radii) = family.radii {
            radii.check_equations(problem, context)?;
        }
        let (lower, upper) = rayon::join(
            || {
                y.map(|y| {
                    let spread = family.spread_of_y(y, &self.steps.dual)?;
                    check_dual(problem, y, role, &spread, context)
                })
            },
            || {
                x.map(|point| {
                    let spread = family.spread_of_x(&point.x, &self.steps.primal)?;
                    check_primal(problem, point, role, &spread, context)
                })
            },
        );
        match (role, lower.transpose()?, upper.transpose()?) {
            (_, None, None) => Err(Rejection::Empty),
            (Role::Ray, Some(_), _) => Ok(Conclusion::Infeasible(Side::Primal)),
            (Role::Ray, None, _) => Ok(Conclusion::Infeasible(Side::Dual)),
            (Role::Point, lower, upper) => {
                let [at_least, at_most] = self.model.bounds(lower, upper);
                meets(
                    "at_least",
                    self.at_least.as_ref(),
                    at_least.as_ref(),
                    |claimed, proved| claimed - proved,
                )?;
                meets(
                    "at_most",
                    self.at_most.as_ref(),
                    at_most.as_ref(),
                    |claimed, proved| proved - claimed,
                )?;
                Ok(Conclusion::Enclosure { at_least, at_most })
            }
        }
    }
}

pub fn family<'a>(model: &'a Model, role: Role, context: &'a Context) -> Family<'a> {
    Family {
        problem: &model.problem,
        radii: model.radii.as_ref(),
        role,
        context,
    }
}

fn meets(
    bound: &'static str,
    claimed: Option<&Rational>,
    proved: Option<&Rational>,
    shortfall: fn(&Rational, &Rational) -> Rational,
) -> Result<(), Rejection> {
    let Some(claimed) = claimed else {
        return Ok(());
    };
    let shortfall = shortfall(claimed, proved.ok_or(Rejection::NoPoint { bound })?);
    if shortfall > 0 {
        return Err(Rejection::Claim { bound, shortfall });
    }
    Ok(())
}
