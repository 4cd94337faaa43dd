//! From the exact points of a relaxation to an identity.

use std::collections::BTreeMap;
use std::rc::Rc;

use kernel::Certificate;
use kernel::algebraic::identity::{Factor, Identity, Multiple};
use kernel::algebraic::polynomial::Word;
use kernel::algebraic::sdp::Block;
use kernel::algebraic::{Claim, Gram, Number, Proof};
use kernel::exact::{Rational, Symmetric};
use kernel::sdp::proof::{DualBlock, Role, SparseVector};
use malachite_base::num::arithmetic::traits::Pow;

use super::algebra::{Algebra, Monomial, Sum, reversed};
use super::relaxation::Relaxation;
use crate::algebraic::Field;

/// What the search of an SDP has found, of whichever kind its certificate is.
pub(super) struct Points {
    /// The field, and the α of the problem's data in it.
    pub(super) extension: Option<(Rc<Field>, Number)>,
    pub(super) x: Option<Vec<Number>>,
    /// Each block as a sum of Gram matrices.
    pub(super) y: Option<Vec<Vec<Gram<usize>>>>,
    pub(super) is_ray: bool,
}

fn single<K>(vector: Vec<(K, Number)>, weight: Number) -> Gram<K> {
    Gram {
        basis: vec![vector],
        core: Symmetric::from_fn(1, |_, _| weight.clone()),
    }
}

fn diagonal(values: impl IntoIterator<Item = Number>) -> Vec<Gram<usize>> {
    (0..)
        .zip(values)
        .map(|(i, value)| single(vec![(i, 1.into())], value))
        .collect()
}

fn grams_of(block: DualBlock) -> Vec<Gram<usize>> {
    let vector = |own: SparseVector| {
        own.into_iter()
            .map(|(i, value)| (i, value.into()))
            .collect()
    };
    let numbers = |core: Symmetric<Rational>| core.map(|value| value.clone().into());
    match block {
        DualBlock::Diagonal(values) => diagonal(values.into_iter().map(Number::from)),
        DualBlock::Full(core) => vec![Gram {
            basis: (0..core.order()).map(|i| vec![(i, 1.into())]).collect(),
            core: numbers(core),
        }],
        DualBlock::Factored { basis, core } => vec![Gram {
            basis: basis.into_iter().map(vector).collect(),
            core: numbers(core),
        }],
        DualBlock::Squares { basis, weights } => basis
            .into_iter()
            .zip(weights)
            .map(|(own, weight)| single(vector(own), weight.into()))
            .collect(),
    }
}

impl Points {
    pub(super) fn of(certificate: Certificate) -> Option<Self> {
        match certificate {
            Certificate::Sdp(certificate) => {
                let (x, y, role) = certificate.proof.parts();
                Some(Self {
                    extension: None,
                    x: x.map(|point| point.x.iter().cloned().map(Number::from).collect()),
                    y: y.map(|y| y.iter().cloned().map(grams_of).collect()),
                    is_ray: role == Role::Ray,
                })
            }
            Certificate::Algebraic(certificate) => {
                let Proof::Sdp(_, points) = certificate.proof else {
                    return None;
                };
                let grams = |block| match block {
                    Block::Vector(values) => diagonal(values),
                    Block::Gram(gram) => vec![gram],
                };
                let alpha = certificate.constants.into_iter().next().unwrap_or_default();
                Some(Self {
                    extension: Some((Field::new(certificate.field), alpha)),
                    x: points.x.map(|(x, _)| x),
                    y: points.y.map(|y| y.into_iter().map(grams).collect()),
                    is_ray: matches!(certificate.claim, Claim::Infeasible(_)),
                })
            }
            Certificate::Code(_) => None,
        }
    }
}

/// The nonzero parts of Y, in words.
fn squares(relaxation: &Relaxation, y: Vec<Vec<Gram<usize>>>) -> Vec<(Factor, Gram<Word>)> {
    let mut found = Vec::new();
    for (index, gram) in (0..)
        .zip(y)
        .flat_map(|(index, grams)| grams.into_iter().map(move |gram| (index, gram)))
    {
        let rows = Vec::from_iter((0..gram.basis.len()).filter(|&a| *gram.core.get(a, a) != 0));
        let Some((first, _)) = rows.first().and_then(|&a| gram.basis[a].first()) else {
            continue;
        };
        let shift = if relaxation.blocks[index].words.len() == 1 {
            *first
        } else {
            0
        };
        let block = &relaxation.blocks[index + shift];
        let polynomial = |&a: &usize| {
            gram.basis[a]
                .iter()
                .map(|(i, value)| (block.words[i - shift].clone(), value.clone()))
                .collect()
        };
        let basis = rows.iter().map(polynomial).collect();
        let core = Symmetric::from_fn(rows.len(), |a, b| gram.core.get(rows[a], rows[b]).clone());
        found.push((block.factor, Gram { basis, core }));
    }
    found
}

pub(super) fn sum_of(terms: &[(Word, Number)]) -> Sum {
    let mut sum = Sum::default();
    terms
        .iter()
        .for_each(|(word, value)| sum.add(Monomial(word.clone()), value.clone()));
    sum
}

/// Takes Σ Zₐᵦ·fₐ\*·g·fᵦ from `rest`.
fn subtract(rest: &mut Sum, (factor, gram): &(Factor, Gram<Word>), algebra: &Algebra) {
    let (one, basis) = (
        Sum::one(),
        Vec::from_iter(gram.basis.iter().map(|own| sum_of(own))),
    );
    let g = if let Factor::Constraint(index) = factor {
        &algebra.constraints[*index].1
    } else {
        &one
    };
    for (a, left) in basis.iter().enumerate() {
        let mut right = Sum::default();
        (0..basis.len())
            .for_each(|b| right.add_multiple(gram.core.get(a, b), &basis[b], &algebra.field));
        let right = algebra.product(g, &right);
        for (u, value) in &left.0 {
            rest.add_multiple(
                &-value,
                &algebra.between(&reversed(&u.0), &right, &[]),
                &algebra.field,
            );
        }
    }
}

/// Adds c·σ to the squares of this factor, where σ is a sum of squares of words.
fn add_squares(
    squares: &mut Vec<(Factor, Gram<Word>)>,
    factor: Factor,
    c: &Number,
    sigma: &Sum,
    field: &Field,
) {
    for (square, value) in &sigma.0 {
        let root = vec![(
            Word::from_iter(square.0.iter().copied().step_by(2)),
            Number::from(1),
        )];
        let mut own = squares.iter_mut().filter(|own| own.0 == factor);
        match own.find_map(|(_, gram)| Some((gram.basis.iter().position(|f| *f == root)?, gram))) {
            Some((a, gram)) => *gram.core.get_mut(a, a) += field.times(c, value),
            None => squares.push((factor, single(root, field.times(c, value)))),
        }
    }
}

/// The identity of a Y, and its bound on what is minimised, after `weakened` has had its say. A ray, or
/// equations that contradict each other, give one for q = −1 and no bound.
pub(super) fn identity(
    algebra: &Algebra,
    relaxation: &Relaxation,
    y: Vec<Vec<Gram<usize>>>,
    is_ray: bool,
    weakened: impl Fn(&Number) -> Number,
) -> Option<(Identity, Option<Number>)> {
    let (field, ideal, sigma) = (&algebra.field, &relaxation.ideal, &relaxation.denominator);
    let mut squares = squares(relaxation, y);
    let mut rest = if is_ray {
        Sum::default()
    } else {
        algebra.product(sigma, &algebra.objective)
    };
    squares
        .iter()
        .for_each(|own| subtract(&mut rest, own, algebra));
    // Modulo the ideal, the rest is this multiple of σ.
    let constant = |sum: &Sum| {
        ideal
            .remainder(sum.clone(), field)
            .0
            .remove(&Monomial::default())
            .unwrap_or_default()
    };
    let value = field
        .inverse(&constant(sigma))
        .map_or(1.into(), |inverse| field.times(&constant(&rest), &inverse));
    rest.add_multiple(&-&value, sigma, field);
    let bound = (!is_ray).then(|| weakened(&value));
    match &bound {
        Some(bound) if *bound == value => {}
        Some(bound) => add_squares(&mut squares, Factor::One, &(value - bound), sigma, field),
        None => {
            let scale = field.inverse(&value)?;
            rest.0
                .values_mut()
                .for_each(|value| *value = field.times(value, &scale));
            squares.iter_mut().for_each(|(_, gram)| {
                gram.core = gram.core.map(|value| field.times(value, &scale))
            });
        }
    }
    let mut s = sigma.clone();
    s.0.remove(&Monomial::default());
    add_squares(&mut squares, Factor::Objective, &1.into(), &s, field);

    let mut lefts = BTreeMap::<_, Sum>::new();
    for (source, value) in ideal.express(rest, field)? {
        let source = source.as_ref()?;
        let left = lefts
            .entry((source.constraint, source.is_adjoint, &source.right))
            .or_default();
        left.add(Monomial(source.left.clone()), value);
    }
    let multiples = lefts
        .into_iter()
        .map(|((constraint, is_adjoint, right), left)| Multiple {
            left: left.terms(),
            constraint,
            is_adjoint,
            right: right.clone(),
        });
    Some((
        Identity {
            squares,
            multiples: multiples.collect(),
        },
        bound,
    ))
}

/// A form F of degree d that is no sum of squares stays none at the origin, whatever the denominator. So only
/// F + δ ≥ 0 has an identity. But putting 10·x for x in that gives one for F + δ/10ᵈ, until δ is below `aim`.
pub(super) fn shrink_towards_origin(
    algebra: &Algebra,
    identity: &mut Identity,
    bound: &mut Number,
    aim: f64,
) {
    let (terms, degree) = (&algebra.objective.0, algebra.objective.degree());
    let is_form = algebra.constraints.is_empty()
        && degree > 0
        && terms.keys().all(|own| [0, degree].contains(&own.0.len()));
    let constant = terms.get(&Monomial::default()).cloned().unwrap_or_default();
    let power = |exponent: i64| Number::from(Rational::from(10).pow(exponent));
    while is_form && algebra.field.float(&(&constant - &*bound)) > aim {
        *bound = (&*bound - &constant) * power(-(degree as i64)) + &constant;
        for (factor, gram) in &mut identity.squares {
            gram.basis
                .iter_mut()
                .flatten()
                .for_each(|(word, value)| *value *= power(word.len() as i64));
            if *factor == Factor::One {
                gram.core = gram.core.map(|value| value * power(-(degree as i64)));
            }
        }
    }
}

/// The same identity with each of its numbers changed.
pub(super) fn map_numbers(identity: &mut Identity, change: impl Fn(&Number) -> Number) {
    let lefts = identity.multiples.iter_mut().map(|own| &mut own.left);
    let bases = identity.squares.iter_mut().flat_map(|(_, gram)| {
        gram.core = gram.core.map(&change);
        &mut gram.basis
    });
    lefts
        .chain(bases)
        .flatten()
        .for_each(|(_, value)| *value = change(value));
}
