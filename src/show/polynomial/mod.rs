//! A proof about polynomials for people: its identity, as weighted squares where those are short, and its point.

mod json;
mod latex;
mod text;

use kernel::algebraic::identity::{Factor, Identity};
use kernel::algebraic::polynomial::{Problem, Proof, Word};
use kernel::algebraic::{Certificate, Claim, Gram, Number, Root};
use kernel::exact::Symmetric;
use kernel::sdp::model::Sense;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::polynomial::Polynomial;
use search::polynomial::weighted_squares;

pub(super) use self::latex::{formula, sentence};

pub(super) struct Written {
    problem: Problem,
    field: Root,
    /// The identity's. There is none if it shows infeasibility.
    bound: Option<Number>,
    proof: Proof,
}

impl Written {
    /// With `all_squares`, no Gram matrix is left.
    pub(super) fn new(
        certificate: &Certificate,
        problem: &Problem,
        proof: &Proof,
        all_squares: bool,
    ) -> Self {
        let bound = match (&certificate.claim, &problem.objective) {
            (Claim::Infeasible(_), _) => None,
            (Claim::Bounds([_, upper]), Some((Sense::Max, _))) => upper.clone(),
            (Claim::Bounds([lower, _]), _) => lower.clone(),
        };
        // An identity that no claim needs has not been checked.
        let is_checked = bound.is_some() || matches!(certificate.claim, Claim::Infeasible(_));
        let identity = proof
            .identity
            .as_ref()
            .filter(|_| is_checked)
            .map(|identity| {
                let parts = |(factor, gram): &(Factor, Gram<Word>)| {
                    let factor = *factor;
                    diagonalised(gram, &certificate.field, all_squares)
                        .into_iter()
                        .map(move |own| (factor, own))
                };
                let mut squares = Vec::from_iter(identity.squares.iter().flat_map(parts));
                squares.sort_by_key(|own| own.0);
                Identity {
                    squares,
                    multiples: identity.multiples.clone(),
                }
            });
        Self {
            problem: problem.clone(),
            field: certificate.field.clone(),
            bound,
            proof: Proof {
                identity,
                point: proof.point.clone(),
            },
        }
    }
}

/// Matrices of order 1, or the matrix itself if it is rational and shorter.
fn diagonalised(gram: &Gram<Word>, field: &Root, always: bool) -> Vec<Gram<Word>> {
    let bits = |own: &Number| {
        own.numerator_ref().significant_bits() + own.denominator_ref().significant_bits()
    };
    let numbers = gram
        .core
        .lower_rows()
        .iter()
        .flatten()
        .chain(gram.basis.iter().flatten().map(|term| &term.1));
    let most = if always || numbers.clone().any(|own| own.len() > 1) {
        u64::MAX
    } else {
        200 + numbers.map(bits).sum::<u64>()
    };
    let single = |(weight, f): (Number, _)| Gram {
        basis: vec![f],
        core: Symmetric::from_fn(1, |_, _| weight.clone()),
    };
    weighted_squares(gram, field, most).map_or_else(
        || vec![gram.clone()],
        |squares| squares.into_iter().map(single).collect(),
    )
}
