//! From a floating local minimum to exact feasible points.
//!
//! As many variables as there are independent equations are solved for, and the others are rounded: to simple
//! fractions, in case the minimum is one, or to decimals, with a margin in the inequalities. For the exact
//! minimum, the equations are those that make each term of a sharp identity 0.

use std::collections::{BTreeMap, BTreeSet};

use kernel::algebraic::Number;
use kernel::algebraic::identity::{Factor, Identity};
use kernel::algebraic::polynomial::{Relation, Word};
use kernel::exact::Rational;
use malachite_base::num::arithmetic::traits::{Floor, Pow};
use malachite_base::polynomial::Polynomial;
use malachite_q::rational::arithmetic::traits::SimplestRationalInInterval;
use numeric::Real;

use super::algebra::{Algebra, Monomial, Sum};
use super::descent::{Floating, Landscape};
use super::identity::sum_of;
use super::squares::weighted_squares;
use super::system::solve;

/// How far a simple fraction may be from a coordinate, and its largest denominator. A flat minimum is found only roughly.
const FRACTIONS: [(f64, u32); 3] = [(2e-2, 4), (1e-4, 40), (1e-7, 1000)];
/// Margins in the inequalities, each with the decimal places that keep it.
const MARGINS: [(f64, i64); 2] = [(1e-11, 13), (1e-8, 10)];
/// The places of a coordinate that only has to be near a smooth minimum.
const FEW_PLACES: i64 = 5;
const LEAST_PIVOT: f64 = 1e-5;
const ACTIVE: f64 = 1e-6;

/// A feasible point in a field that extends the given one.
#[derive(Clone)]
pub(super) struct Exact<'a> {
    pub(super) algebra: Algebra<'a>,
    /// The given field's α.
    pub(super) alpha: Number,
    pub(super) values: Vec<Number>,
    pub(super) objective: Number,
}

fn decimal(value: f64, places: i64) -> Rational {
    let scale = Rational::from(10).pow(places);
    Rational::from((value.to_rational() * &scale + (Rational::from(1) >> 1u8)).floor()) / scale
}

fn fraction(value: f64, (doubt, most): (f64, u32)) -> Option<Rational> {
    let [low, high] = [value - doubt, value + doubt].map(Real::to_rational);
    Some(Rational::simplest_rational_in_closed_interval(&low, &high))
        .filter(|own| *own.denominator_ref() <= most)
}

fn substituted(sum: &Sum, values: &[Option<Number>], algebra: &Algebra) -> Sum {
    let mut rest = Sum::default();
    for (own, value) in &sum.0 {
        let known = own.0.iter().filter_map(|&a| values[a].as_ref());
        let word = Word::from_iter(own.0.iter().copied().filter(|&a| values[a].is_none()));
        rest.add(
            Monomial(word),
            known.fold(value.clone(), |product, own| {
                algebra.field.times(&product, own)
            }),
        );
    }
    rest
}

/// The pivots of the equations' Jacobian. Variables that are never squared come first, as they tend to need no field.
fn dependent(algebra: &Algebra, equations: &[Sum], x: &[f64]) -> BTreeSet<usize> {
    let words = equations.iter().flat_map(|h| h.0.keys());
    let squared = BTreeSet::from_iter(
        words
            .flat_map(|own| own.0.windows(2))
            .filter(|two| two[0] == two[1])
            .map(|two| two[0]),
    );
    let mut pivots: Vec<(usize, BTreeMap<usize, f64>)> = Vec::new();
    for h in equations {
        let mut row = Floating::new(h, &algebra.field).gradient(x);
        for (pivot, earlier) in &pivots {
            if let Some(factor) = row.get(pivot).map(|own| own / earlier[pivot]) {
                earlier
                    .iter()
                    .for_each(|(a, slope)| *row.entry(*a).or_default() -= factor * slope);
                row.remove(pivot);
            }
        }
        let merit = |(a, slope): &(&usize, &f64)| {
            slope.abs() * if squared.contains(a) { 1.0 } else { 100.0 }
        };
        let best = row
            .iter()
            .filter(|own| own.1.abs() > LEAST_PIVOT)
            .max_by(|a, b| merit(a).total_cmp(&merit(b)));
        pivots.extend(best.map(|own| *own.0).map(|pivot| (pivot, row)));
    }
    pivots.into_iter().map(|own| own.0).collect()
}

/// The value of an equation's only variable, if that is at hand.
fn evident(h: &Sum, x: &[f64], algebra: &Algebra) -> Option<(usize, Number)> {
    let [a] = h.letters()[..] else {
        return None;
    };
    let coefficient = |power: usize| {
        h.0.get(&Monomial(vec![a; power]))
            .cloned()
            .unwrap_or_default()
    };
    if h.degree() == 1 {
        return Some((
            a,
            -algebra
                .field
                .times(&coefficient(0), &algebra.field.inverse(&coefficient(1))?),
        ));
    }
    let guess = Number::from(fraction(x[a], FRACTIONS[1])?);
    let value = (0..=h.degree())
        .rev()
        .fold(Number::default(), |value, power| {
            value * &guess + coefficient(power)
        });
    (value == 0).then_some((a, guess))
}

fn completed<'a>(
    algebra: &Algebra<'a>,
    equations: &[Sum],
    x: &[f64],
    rounded: impl Fn(f64) -> Rational,
) -> Option<Exact<'a>> {
    let (dependent, mut open) = (dependent(algebra, equations, x), equations.to_vec());
    let free = |a: usize| (!dependent.contains(&a)).then(|| Number::from(rounded(x[a])));
    let (mut values, mut before) = (Vec::from_iter((0..x.len()).map(free)), usize::MAX);
    while open.len() < std::mem::replace(&mut before, open.len()) {
        open.retain_mut(|h| {
            *h = substituted(h, &values, algebra);
            let found = evident(h, x, algebra).map(|(a, value)| values[a] = Some(value));
            found.is_none() && !h.0.is_empty()
        });
    }
    let solution = solve(algebra, &open, x)?;
    let algebra = algebra.extended(solution.field, &solution.alpha);
    values
        .iter_mut()
        .flatten()
        .for_each(|value| *value = algebra.field.evaluate(value, &solution.alpha));
    solution
        .values
        .into_iter()
        .for_each(|(a, value)| values[a] = Some(value));
    let values = Vec::from_iter(
        values
            .into_iter()
            .zip(x)
            .map(|(value, own)| value.or_else(|| Some(rounded(*own).into()))),
    );
    let at = |sum: &Sum| {
        substituted(sum, &values, &algebra)
            .0
            .into_values()
            .next()
            .unwrap_or_default()
    };
    let holds = |(relation, own): &(Relation, Sum)| match at(own) {
        value if value == 0 => true,
        value => *relation == Relation::AtLeast && algebra.field.sign(&value).is_gt(),
    };
    algebra.constraints.iter().all(holds).then_some(())?;
    let objective = at(&algebra.objective);
    Some(Exact {
        alpha: solution.alpha,
        values: values.into_iter().flatten().collect(),
        objective,
        algebra,
    })
}

fn equations(algebra: &Algebra) -> Vec<Sum> {
    algebra
        .with_relation(Relation::Equal)
        .map(|(_, h)| h.clone())
        .collect()
}

fn simple<'a, 'b>(
    algebra: &'b Algebra<'a>,
    equations: &'b [Sum],
    x: &'b [f64],
) -> impl Iterator<Item = Exact<'a>> {
    let rounded = |how| move |own| fraction(own, how).unwrap_or_else(|| decimal(own, FEW_PLACES));
    FRACTIONS
        .into_iter()
        .filter_map(move |how| completed(algebra, equations, x, rounded(how)))
}

/// The first point, simplest first, whose objective is within `slack` of the floating one's, or else the best.
pub(super) fn feasible<'a>(
    algebra: &Algebra<'a>,
    landscape: &Landscape,
    x: &[f64],
    value: f64,
    slack: f64,
) -> Option<Exact<'a>> {
    let equations = &equations(algebra);
    let inside = MARGINS.into_iter().filter_map(|(margin, places)| {
        let mut x = x.to_vec();
        landscape.project(&mut x, margin);
        completed(algebra, equations, &x, |own| decimal(own, places))
    });
    let mut best: Option<(f64, Exact)> = None;
    for point in simple(algebra, equations, x).chain(inside) {
        let own = point.algebra.field.float(&point.objective);
        if own <= value + slack {
            return Some(point);
        }
        best = best.filter(|best| best.0 <= own).or(Some((own, point)));
    }
    Some(best?.1)
}

/// A point near x at which the objective is the identity's bound.
pub(super) fn optimal<'a>(
    algebra: &Algebra<'a>,
    landscape: &Landscape,
    x: &[f64],
    identity: &Identity,
    bound: &Number,
) -> Option<Exact<'a>> {
    let attains =
        |point: &Exact| point.objective == point.algebra.field.evaluate(bound, &point.alpha);
    let mut equations = equations(algebra);
    if bound.len() <= 1
        && let Some(point) = simple(algebra, &equations, x).find(attains)
    {
        return Some(point);
    }
    let is_active = |index: usize| landscape.constraints[index].1.at(x) < ACTIVE;
    let active = algebra
        .with_relation(Relation::AtLeast)
        .filter(|own| is_active(own.0));
    equations.extend(active.map(|own| own.1.clone()));
    for (factor, gram) in &identity.squares {
        if *factor == Factor::One
            || matches!(factor, Factor::Constraint(index) if !is_active(*index))
        {
            let squares = weighted_squares(gram, &algebra.field.root, u64::MAX)?;
            equations.extend(squares.iter().map(|(_, f)| sum_of(f)));
        }
    }
    // Symmetry multiplies the solutions, and so the degree. What this one seems to satisfy tells it from the others.
    let guess = |a: usize| {
        let (power, value) = [1, 2]
            .into_iter()
            .find_map(|power| Some((power, fraction(x[a].powi(power), FRACTIONS[1])?)))?;
        let mut h = Sum::word(vec![a; power as usize]);
        h.add(Monomial::default(), (-value).into());
        Some(h)
    };
    let guessed = Vec::from_iter(
        (0..x.len())
            .filter_map(guess)
            .chain(equations.iter().cloned()),
    );
    [guessed, equations]
        .iter()
        .find_map(|equations| simple(algebra, equations, x).find(attains))
}
