//! A proof with algebraic numbers, evaluated again from `docs/spec/format-algebraic.md`.
//!
//! It shares no code with the first check. Sturm's theorem counts the field's roots, and signs are decided
//! at the root itself, on an interval that is narrowed as far as each needs.

mod field;
mod number;
mod polynomial;
mod sdp;

use std::collections::BTreeMap;

use itertools::Itertools;
use kernel::algebraic::{Certificate, Claim, Gram, Proof};
use kernel::exact::limits::Limit;
use kernel::exact::{Context, cost};
use kernel::sdp::Side;

use self::field::Field;
use self::number::Number;
use crate::exact::try_symmetric;

/// Why a claim is not confirmed.
enum Stop {
    Unproved,
    Limit(Limit),
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

fn require(holds: bool) -> Result<(), Stop> {
    holds.then_some(()).ok_or(Stop::Unproved)
}

/// What is to be shown.
enum Goal {
    /// From below, and from above.
    Bounds([Option<Number>; 2]),
    Infeasible(Side),
}

/// Whether the proof is right, and proves the certificate's claim.
pub fn confirms(certificate: &Certificate, context: &Context) -> Result<bool, Limit> {
    match evaluate(certificate, context) {
        Ok(()) => Ok(true),
        Err(Stop::Unproved) => Ok(false),
        Err(Stop::Limit(limit)) => Err(limit),
    }
}

fn evaluate(certificate: &Certificate, context: &Context) -> Result<(), Stop> {
    let field = &Field::new(&certificate.field, context)?;
    let constants = field.numbers(&certificate.constants)?;
    let goal = match &certificate.claim {
        Claim::Infeasible(side) => Goal::Infeasible(*side),
        Claim::Bounds([low, high]) => {
            let [low, high] = [low, high].map(|end| end.as_ref().map(|end| field.number(end)));
            Goal::Bounds([low.transpose()?, high.transpose()?])
        }
    };
    match &certificate.proof {
        Proof::Sdp(model, points) => sdp::evaluate(model, &constants, points, goal, field),
        Proof::Polynomial(problem, proof) => {
            polynomial::evaluate(problem, &constants, proof, goal, field)
        }
    }
}

/// The entries (u, v) of V·Z·Vᵀ with u ≤ v that may be other than 0, if Z is PSD.
fn upper_entries<'a, K: Ord>(
    gram: &'a Gram<K>,
    field: &Field,
) -> Result<Vec<(&'a K, &'a K, Number)>, Stop> {
    let (context, order) = (field.context, gram.core.order());
    require(gram.basis.len() == order)?;
    let core = try_symmetric(order, |a, b| field.number(gram.core.get(a, b)))?;
    field.require_psd(&core)?;
    let mut rows = BTreeMap::<&K, Vec<(usize, Number)>>::new();
    for (a, column) in gram.basis.iter().enumerate() {
        for (key, value) in column {
            rows.entry(key).or_default().push((a, field.number(value)?));
        }
    }
    // The columns of V, as far as its rows have been gone through.
    let (mut columns, mut entries) = (vec![Vec::new(); order], Vec::new());
    let keys = rows.keys().copied().collect_vec();
    for (v, row) in rows.values().enumerate() {
        row.iter().for_each(|(a, x)| columns[*a].push((v, x)));
        let mut sums = BTreeMap::<usize, Number>::new();
        for (a, column) in columns.iter().enumerate() {
            let y = field.dot(row.iter().map(|(b, x)| (core.get(a, *b), x)))?;
            for (u, x) in column.iter().take_while(|_| !y.is_zero()) {
                sums.entry(*u).or_default().add_product(x, &y, context)?;
            }
        }
        context.keep(cost::times(sums.len(), 160))?;
        for (u, sum) in sums {
            entries.push((keys[u], keys[v], field.reduced(sum)?));
        }
    }
    Ok(entries)
}
