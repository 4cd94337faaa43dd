//! A proof about polynomials for people: its identity, as weighted squares where those are short, and its point.

mod json;
mod latex;
mod text;

use std::collections::BTreeSet;
use std::iter::repeat;

use kernel::algebraic::identity::{Factor, Identity};
use kernel::algebraic::polynomial::{Problem, Proof, Word};
use kernel::algebraic::{Certificate, Claim, Gram, Number, Root};
use kernel::exact::Symmetric;
use kernel::sdp::model::Sense;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::polynomial::Polynomial;
use search::polynomial::weighted_squares;

pub(super) use self::latex::Latex;

/// The bits by which squares may be longer than their Gram matrix, and still be shown for it.
const SLACK: u64 = 200;
/// An irrational pivot lengthens even a small proof, which reads far better as squares.
const SLACK_IN_A_FIELD: u64 = 10_000;

pub(super) struct Written {
    problem: Problem,
    /// Its names in LaTeX.
    looks: BTreeSet<String>,
    field: Root,
    /// The identity's. There is none if it shows infeasibility.
    bound: Option<Number>,
    /// Only the parts that have been checked.
    proof: Proof,
    all_squares: bool,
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
        // The checker passes over an identity that no claim needs, and a point beside a claim that there is none.
        let is_infeasible = matches!(certificate.claim, Claim::Infeasible(_));
        let identity = proof.identity.as_ref();
        Self {
            problem: problem.clone(),
            looks: problem
                .names
                .iter()
                .map(|own| latex::typeset(own))
                .collect(),
            field: certificate.field.clone(),
            proof: Proof {
                identity: identity
                    .filter(|_| bound.is_some() || is_infeasible)
                    .cloned(),
                point: proof.point.clone().filter(|_| !is_infeasible),
            },
            bound,
            all_squares,
        }
    }

    /// With its short Gram matrices cut into squares, and its irrational ones unless they grow by more than `slack` bits.
    fn cut_identity(&self, slack: u64) -> Option<Identity> {
        let identity = self.proof.identity.as_ref()?;
        let slacks = match self.all_squares {
            true => [u64::MAX; 2],
            false => [SLACK, slack],
        };
        let parts = |(factor, gram): &(Factor, Gram<Word>)| {
            repeat(*factor).zip(diagonalised(gram, &self.field, slacks))
        };
        let mut squares = Vec::from_iter(identity.squares.iter().flat_map(parts));
        squares.sort_by_key(|own| own.0);
        Some(Identity {
            squares,
            multiples: identity.multiples.clone(),
        })
    }
}

/// Matrices of order 1, or the matrix itself if that is shorter by the slack for a rational or an irrational one.
fn diagonalised(gram: &Gram<Word>, field: &Root, slacks: [u64; 2]) -> Vec<Gram<Word>> {
    let bits = |own: &Number| {
        own.numerator_ref().significant_bits() + own.denominator_ref().significant_bits()
    };
    let numbers = gram
        .core
        .lower_rows()
        .iter()
        .flatten()
        .chain(gram.basis.iter().flatten().map(|term| &term.1));
    let slack = slacks[usize::from(numbers.clone().any(|own| own.len() > 1))];
    let most = slack.saturating_add(numbers.map(bits).sum());
    let single = |(weight, f): (Number, _)| Gram {
        basis: vec![f],
        core: Symmetric::from_fn(1, |_, _| weight.clone()),
    };
    weighted_squares(gram, field, most).map_or_else(
        || vec![gram.clone()],
        |squares| squares.into_iter().map(single).collect(),
    )
}
