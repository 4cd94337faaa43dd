//! An identity between polynomials, and a point at which their constraints hold.

use std::collections::BTreeMap;
use std::ops::Neg;

use itertools::Itertools;
use kernel::algebraic::identity::{Factor, Identity};
use kernel::algebraic::point::Point;
use kernel::algebraic::polynomial::{Problem, Proof, Relation, Terms};
use kernel::exact::limits::Limit;
use kernel::exact::{Rational, Symmetric, cost};
use kernel::sdp::Side;
use kernel::sdp::model::Sense;

use super::field::Field;
use super::number::Number;
use super::{Goal, Stop, require, upper_entries};
use crate::exact::try_symmetric;

/// By rows.
type Matrix = Vec<Vec<Number>>;

struct Program<'a> {
    /// Of each letter. A real variable is a party of its own.
    parties: Vec<usize>,
    has_operators: bool,
    constraints: Vec<(Relation, Terms<Number>)>,
    field: &'a Field<'a>,
}

pub(super) fn evaluate(
    problem: &Problem,
    roots: &[Number],
    proof: &Proof,
    goal: Goal,
    field: &Field,
) -> Result<(), Stop> {
    let (context, count) = (field.context, problem.names.len());
    require(roots.len() == problem.radicands.len())?;
    for (root, radicand) in roots.iter().zip(&problem.radicands) {
        let radicand = Number::fraction(&radicand.into(), context)?;
        field.require_zero(field.minus(&field.dot([(root, root)])?, &radicand)?)?;
        field.require_positive(root, true)?;
    }
    let term = |(word, value): &(Vec<usize>, Rational)| {
        context.keep(cost::times(word.len(), 16))?;
        let (letters, factors): (Vec<usize>, Vec<usize>) = word.iter().partition(|&&a| a < count);
        let mut value = Number::fraction(value, context)?;
        for factor in factors {
            let root = roots.get(factor.strict_sub(count)).ok_or(Stop::Unproved)?;
            value = field.dot([(&value, root)])?.in_lowest_terms(context)?;
        }
        Ok::<_, Stop>((letters, value))
    };
    let constraints = (problem.constraints.iter())
        .map(|(relation, terms)| Ok((*relation, terms.iter().map(term).try_collect()?)));
    let program = Program {
        parties: (problem.parties.clone()).unwrap_or_else(|| (0..count).collect()),
        has_operators: problem.parties.is_some(),
        constraints: constraints.collect::<Result<_, Stop>>()?,
        field,
    };
    require(program.parties.len() == count)?;
    let identity = proof.identity.as_ref().ok_or(Stop::Unproved);
    let mut bounds = match goal {
        Goal::Bounds(bounds) => bounds,
        Goal::Infeasible(Side::Dual) => return Err(Stop::Unproved),
        Goal::Infeasible(Side::Primal) => {
            return program.shows(identity?, &vec![(Vec::new(), Number::one().neg())]);
        }
    };
    let objective = problem.objective.iter().flat_map(|(_, terms)| terms);
    let mut objective: Terms<Number> = objective.map(term).try_collect()?;
    // The supremum of p is minus the infimum of −p.
    if matches!(problem.objective, Some((Sense::Max, _))) {
        objective = objective.into_iter().map(|(w, x)| (w, x.neg())).collect();
        bounds = bounds.map(|bound| bound.map(Neg::neg));
        bounds.reverse();
    }
    let [lower, upper] = bounds;
    if let Some(upper) = upper {
        let point = proof.point.as_ref().ok_or(Stop::Unproved)?;
        field.require_at_most(&program.value_at(point, &objective)?, &upper)?;
    }
    lower.map_or(Ok(()), |lower| {
        objective.push((Vec::new(), lower.neg()));
        program.shows(identity?, &objective)
    })
}

impl Program<'_> {
    fn constraint(&self, index: usize, wanted: Relation) -> Result<&Terms<Number>, Stop> {
        let found = self.constraints.get(index).filter(|own| own.0 == wanted);
        found.map(|own| &own.1).ok_or(Stop::Unproved)
    }

    /// Each letter in turn moves left past those of earlier parties, with which it commutes.
    fn normal_form(&self, letters: impl Iterator<Item = usize>) -> Result<Vec<usize>, Stop> {
        let mut word = Vec::new();
        for letter in letters {
            let party = *self.parties.get(letter).ok_or(Stop::Unproved)?;
            let place = word.partition_point(|&other| self.parties[other] >= party);
            word.insert(place, letter);
        }
        let each = cost::times(word.len() / 16, 1).strict_add(60);
        self.field.context.work(cost::times(word.len(), each))?;
        Ok(word)
    }

    /// That q is PSD wherever the constraints hold.
    fn shows(&self, identity: &Identity, q: &Terms<Number>) -> Result<(), Stop> {
        let (field, context) = (self.field, self.field.context);
        let one = vec![(Vec::new(), Number::one())];
        let minus_q = Vec::from_iter(q.iter().map(|(w, x)| (w.clone(), x.clone().neg())));
        let mut excess = BTreeMap::<Vec<usize>, Number>::new();
        // Adds scale·u·w·v for each term of the middle, with the chosen ones of u and w reversed.
        let mut add = |scale: &Number, (u, turns_u), (middle, turns_w), v: &[usize]| {
            for (w, value) in middle as &Terms<Number> {
                let letters = turned(u, turns_u).chain(turned(w, turns_w));
                let word = self.normal_form(letters.chain(turned(v, false)))?;
                let (bytes, before) = (cost::times(word.capacity(), 8), excess.len());
                (excess.entry(word).or_default()).add_product(scale, value, context)?;
                if excess.len() > before {
                    context.keep(bytes.saturating_add(200))?;
                }
            }
            Ok::<_, Stop>(())
        };
        add(&one[0].1, (&[], false), (&minus_q, false), &[])?;
        let matrices = context.each(&identity.squares, |_, own| upper_entries(&own.1, field))?;
        for ((factor, _), entries) in identity.squares.iter().zip(matrices) {
            let g = match *factor {
                Factor::One => &one,
                Factor::Objective => require(!self.has_operators).map(|()| &minus_q)?,
                Factor::Constraint(index) => self.constraint(index, Relation::AtLeast)?,
            };
            for (u, v, entry) in entries {
                add(&entry, (u, true), (g, false), v)?;
                if u != v {
                    add(&entry, (v, true), (g, false), u)?;
                }
            }
        }
        for multiple in &identity.multiples {
            let h = self.constraint(multiple.constraint, Relation::Equal)?;
            for (u, scale) in &multiple.left {
                let scale = field.number(scale)?;
                add(
                    &scale,
                    (u, false),
                    (h, multiple.is_adjoint),
                    &multiple.right,
                )?;
            }
        }
        (excess.into_values()).try_for_each(|sum| field.require_zero(sum))
    }

    /// The objective's expectation, if the point is feasible.
    fn value_at(&self, point: &Point, objective: &Terms<Number>) -> Result<Number, Stop> {
        let (field, order) = (self.field, point.weights.len());
        require(order == 1 || (order > 1 && self.has_operators))?;
        require(point.values.len() == self.parties.len())?;
        let mut space = Space {
            weights: field.numbers(&point.weights)?,
            letters: Vec::new(),
            field,
        };
        for weight in &space.weights {
            field.require_positive(weight, false)?;
        }
        for rows in &point.values {
            require(rows.len() == order && rows.iter().all(|row| row.len() == order))?;
            let matrix: Matrix = rows.iter().map(|row| field.numbers(row)).try_collect()?;
            space.form(&matrix)?;
            space.letters.push(matrix);
        }
        let require_zero = |terms: &Terms<Number>| {
            require(space.matrix(terms)?.iter().flatten().all(Number::is_zero))
        };
        // Matrices of order 1 commute.
        for (a, b) in (0..self.parties.len())
            .tuple_combinations()
            .take_while(|_| order > 1)
        {
            field.context.work(2)?;
            if self.parties[a] != self.parties[b] {
                let (plus, minus) = (Number::one(), Number::one().neg());
                require_zero(&vec![(vec![a, b], plus), (vec![b, a], minus)])?;
            }
        }
        for (relation, terms) in &self.constraints {
            match relation {
                Relation::Equal => require_zero(terms)?,
                Relation::AtLeast => field.require_psd(&space.form(&space.matrix(terms)?)?)?,
            }
        }
        let mut objective = space.matrix(objective)?;
        space.form(&objective)?;
        Ok(objective[0].swap_remove(0))
    }
}

fn turned(word: &[usize], is_turned: bool) -> impl Iterator<Item = usize> {
    let last = word.len().saturating_sub(1);
    (0..word.len()).map(move |i| word[if is_turned { last.strict_sub(i) } else { i }])
}

/// The matrix of each letter, and the squared lengths of the basis.
struct Space<'a> {
    weights: Vec<Number>,
    letters: Vec<Matrix>,
    field: &'a Field<'a>,
}

impl Space<'_> {
    /// Column j is the image of the j-th unit vector, on which a word acts from its last letter to its first.
    fn matrix(&self, terms: &Terms<Number>) -> Result<Matrix, Limit> {
        let (field, context, order) = (self.field, self.field.context, self.weights.len());
        let each = cost::times(order, cost::times(order, 100));
        context.work(cost::times(terms.len().strict_add(1), each))?;
        let mut sum = vec![vec![Number::default(); order]; order];
        for ((word, value), j) in terms.iter().cartesian_product(0..order) {
            let mut image = vec![Number::default(); order];
            image[j] = Number::one();
            for &letter in word.iter().rev() {
                let entry =
                    |row: &Vec<_>| field.dot(row.iter().zip(&image))?.in_lowest_terms(context);
                image = self.letters[letter].iter().map(entry).try_collect()?;
            }
            for (row, entry) in sum.iter_mut().zip(&image) {
                row[j].add_product(value, entry, context)?;
            }
        }
        let reduced = |row: Vec<_>| row.into_iter().map(|x| field.reduced(x)).collect();
        sum.into_iter().map(reduced).collect()
    }

    /// The inner products ⟨eᵢ, M·eⱼ⟩, if M is self-adjoint.
    fn form(&self, m: &Matrix) -> Result<Symmetric<Number>, Stop> {
        let field = self.field;
        let entry = |i: usize, j: usize| field.dot([(&self.weights[i], &m[i][j])]);
        let form = try_symmetric(m.len(), entry)?;
        for (i, j, lower) in form.entries() {
            field.require_zero(field.minus(lower, &entry(j, i)?)?)?;
        }
        Ok(form)
    }
}
