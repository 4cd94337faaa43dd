//! What no search is begun on.

use kernel::algebraic::polynomial::{Problem, Relation};
use kernel::exact::Context;
use report::real::field_of_roots;
use report::rejection::of_algebraic;

use super::algebra::{Algebra, Sum};
use super::ideal::ideal;
use super::relaxation::{LARGE, MODEST};
use super::shapes::{Degrees, Shape};
use crate::algebraic::Field;
use crate::sdp::NoCertificate;

pub(super) fn refusal(reason: String) -> NoCertificate {
    NoCertificate {
        is_refusal: true,
        reason,
    }
}

pub(super) fn too_large(shape: &Shape) -> NoCertificate {
    refusal(format!(
        "the relaxation of {} is past the limit of {} terms",
        shape.in_words(),
        LARGE.terms
    ))
}

/// Refuses what no search can prove.
pub(super) fn prepared(problem: &Problem, degrees: Degrees) -> Result<Algebra<'_>, NoCertificate> {
    let found = field_of_roots(&problem.radicands, &Context::default());
    let (root, roots) = found.map_err(|cause| {
        refusal(format!(
            "its square roots together are {}",
            of_algebraic(&cause, None)
        ))
    })?;
    let algebra = Algebra::new(problem, Field::new(root), roots);
    if let Some(most) = degrees.most.filter(|&most| most < algebra.degree()) {
        let least = algebra.degree();
        return Err(refusal(format!(
            "--degree is that of the whole identity, so it must be at least {least}, not {most}"
        )));
    }
    let inequalities = algebra
        .with_relation(Relation::AtLeast)
        .map(|(index, g)| (format!("constraint {}", index + 1), g));
    for (name, own) in inequalities.chain([("the objective".into(), &algebra.objective)]) {
        let mut difference = algebra.adjoint(own);
        difference.add_multiple(&(-1).into(), own, &algebra.field);
        let vanishes = |degree| {
            let shape = Shape::dense(&algebra, degree);
            ideal(&algebra, &shape, MODEST.terms).is_some_and(|ideal| {
                ideal.remainder(difference.clone(), &algebra.field) == Sum::default()
            })
        };
        if difference != Sum::default()
            && ![0, 2]
                .into_iter()
                .any(|more| vanishes(algebra.degree() + more))
        {
            return Err(refusal(format!(
                "{name} is not self-adjoint, as written or by the equations; for a product P*Q, write (P*Q + Q*P)/2, or put P and Q on different sides of a |"
            )));
        }
    }
    Ok(algebra)
}
