//! A certificate whose numbers are polynomials in one algebraic number: its claim, and the proof of that.

use std::sync::Arc;

use super::field::{Field, Number, Root};
use super::rejection::{Checked, Place, Rejection};
use super::{polynomial, sdp};
use crate::Statement;
use crate::exact::Context;
use crate::sdp::{Model, Side};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    pub field: Root,
    /// The irrational constants of the problem, in its order, as numbers of the field.
    pub constants: Vec<Number>,
    pub claim: Claim,
    pub proof: Proof,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Claim {
    /// A lower and an upper bound on the optimum, in the user's sign.
    Bounds([Option<Number>; 2]),
    /// This side of an SDP has no feasible point. A problem about polynomials has only a primal.
    Infeasible(Side),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Proof {
    Sdp(Arc<Model>, sdp::Points),
    Polynomial(Arc<polynomial::Problem>, polynomial::Proof),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subject {
    Sdp(Arc<Model>),
    Polynomial(Arc<polynomial::Problem>),
}

impl Certificate {
    pub fn subject(&self) -> Subject {
        match &self.proof {
            Proof::Sdp(model, _) => Subject::Sdp(model.clone()),
            Proof::Polynomial(problem, _) => Subject::Polynomial(problem.clone()),
        }
    }

    pub fn check(&self, context: &Context) -> Checked<Statement> {
        let (field, claim) = (&Field::new(&self.field, context)?, self.claim.clone());
        let proved = match &self.proof {
            Proof::Sdp(model, points) => points.check(model, &self.constants, &claim, field)?,
            Proof::Polynomial(problem, proof) => {
                proof.check(problem, &self.constants, &claim, field)?
            }
        };
        if let Claim::Bounds(claimed) = &claim {
            let ends = [("at_least", 1), ("at_most", -1)];
            for ((claimed, proved), (end, sign)) in claimed.iter().zip(proved).zip(ends) {
                let Some(claimed) = claimed else { continue };
                let room = proved.ok_or(Rejection::NoProof(end))? - claimed;
                field.check_sign(room * Number::from(sign), false, Place::Claim(end))?;
            }
        }
        let root = self.field.clone();
        Ok(Statement::Algebraic(self.subject(), root, claim))
    }
}
