//! The SDP whose Y is the matrices of an identity of a given shape, after Lasserre, and Navascués, Pironio and Acín.
//!
//! Its x is the *moments*: the values L(w) of a linear functional that is 0 on the multiples of the equations,
//! has L(w) = L(w\*) and L(σ) = 1, and is nonnegative on the squares. It minimises L(σ·p).

use itertools::Itertools;
use kernel::algebraic::Number;
use kernel::algebraic::identity::Factor;
use kernel::algebraic::polynomial::{Relation, Word};
use kernel::exact::Symmetric;
use rustc_hash::FxHashMap;

use super::algebra::{Algebra, Monomial, Sum, reversed};
use super::blocks::{Block, Form, pruned, split};
use super::ideal::{Ideal, holds, ideal};
use super::shapes::Shape;
use super::span::Span;

pub(super) struct Relaxation {
    pub(super) shape: Shape,
    pub(super) ideal: Ideal,
    /// σ
    pub(super) denominator: Sum,
    /// Those of order 1 come last, and make one diagonal block of the SDP.
    pub(super) blocks: Vec<Block>,
    moments: FxHashMap<Monomial, usize>,
    pub(super) objective: Form,
    /// L(1) by L(σ) = 1, in which moment 0 stands for the number 1.
    mass: Form,
    /// The moment that each xᵢ is.
    unknowns: Vec<usize>,
}

/// What is tried unasked: some seconds' work.
pub(super) const MODEST: Room = Room {
    terms: 400_000,
    size: 4e6,
};
/// What is tried for the first relaxation, or within a given degree or time.
pub(super) const LARGE: Room = Room {
    terms: 8_000_000,
    size: 4e8,
};

/// How many terms a relaxation may have before it is made smaller, and the [`Relaxation::size`] that is wanted.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub(super) terms: usize,
    pub(super) size: f64,
}

/// A block's factor, its words, which are independent modulo the ideal, and its entries as polynomials.
type Products = (Factor, Vec<Word>, Symmetric<Sum>);

fn products(
    algebra: &Algebra,
    shape: &Shape,
    ideal: &Ideal,
    objective: &Sum,
    most: usize,
) -> Option<Vec<Products>> {
    let one = &Sum::one();
    let mut factors = Vec::from_iter(
        shape
            .cliques
            .iter()
            .map(|clique| (Factor::One, one, clique)),
    );
    for (index, g) in algebra.with_relation(Relation::AtLeast) {
        let letters = g.letters();
        let clique = shape
            .cliques
            .iter()
            .find(|clique| holds(clique, &letters))?;
        factors.push((Factor::Constraint(index), g, clique));
    }
    // With no constraints, a square has no letter more often than the objective has.
    let mut highest = vec![
        if algebra.constraints.is_empty() {
            0
        } else {
            shape.degree
        };
        algebra.letters()
    ];
    for (a, count) in objective.0.keys().flat_map(|own| own.0.iter().counts()) {
        highest[*a] = highest[*a].max(count);
    }
    let is_wanted = |word: &Word| {
        word.iter()
            .counts()
            .into_iter()
            .all(|(a, count)| 2 * count <= highest[*a])
    };
    let mut terms = 0;
    let block = |(factor, g, clique): (Factor, &Sum, &Vec<usize>)| {
        let mut words = algebra.words(clique, (shape.degree - g.degree()) / 2, most, is_wanted)?;
        let mut kept = Span::default();
        words.retain(|word| {
            kept.add(
                ideal.remainder(Sum::word(word.clone()), &algebra.field),
                (),
                &algebra.field,
            )
        });
        terms += words.len().pow(2) * g.0.len() / 2;
        let entry = |i: usize, j: usize| algebra.between(&reversed(&words[i]), g, &words[j]);
        let entries = (terms <= most).then(|| Symmetric::from_fn(words.len(), entry))?;
        Some((factor, words, entries))
    };
    factors.into_iter().map(block).collect()
}

impl Relaxation {
    /// `None` if it has too many terms, or no functional has L(σ) = 1 though 1 is not in the ideal.
    pub(super) fn new(algebra: &Algebra, shape: &Shape, room: Room) -> Option<Self> {
        let field = &algebra.field;
        let mut sphere = Sum::one();
        (0..algebra.letters()).for_each(|a| sphere.add(Monomial(vec![a, a]), 1.into()));
        let size =
            (sphere.0.len() as f64).powi(shape.power as i32) * algebra.objective.0.len() as f64;
        if size > room.terms as f64 {
            return None;
        }
        let denominator =
            (0..shape.power).fold(Sum::one(), |power, _| algebra.product(&power, &sphere));
        let objective = algebra.product(&denominator, &algebra.objective);
        let mut ideal = ideal(algebra, shape, room.terms)?;
        let products = products(algebra, shape, &ideal, &objective, room.terms)?;
        if !algebra.commutes() {
            let entries = products
                .iter()
                .flat_map(|block| block.2.entries().map(|(.., sum)| sum));
            for word in entries
                .chain([&objective])
                .flat_map(|sum| sum.0.keys())
                .unique()
            {
                let mut difference = Sum::word(word.0.clone());
                difference.add(algebra.monomial(reversed(&word.0)), (-1).into());
                ideal.add(difference, None, field);
            }
        }

        let mut moments = FxHashMap::from_iter([(Monomial::default(), 0)]);
        let mut form = |sum: &Sum| -> Form {
            let mut index = |own| {
                let next = moments.len();
                *moments.entry(own).or_insert(next)
            };
            let terms = ideal.remainder(sum.clone(), field).0.into_iter();
            terms.map(|(own, value)| (index(own), value)).collect()
        };
        let (objective, mut mass) = (form(&objective), form(&denominator));
        let blocks = products.into_iter().map(|(factor, words, entries)| Block {
            factor,
            words,
            entries: entries.map(&mut form),
        });
        let blocks = Vec::from_iter(blocks);
        let mut is_needed = vec![false; moments.len()];
        objective
            .iter()
            .chain(&mass)
            .for_each(|(k, _)| is_needed[*k] = true);
        if let Some((first, own)) = mass.first().cloned() {
            let inverse = field.inverse(&own).filter(|_| first == 0)?;
            mass.iter_mut()
                .for_each(|(_, value)| *value = -field.times(value, &inverse));
            mass[0].1 = inverse;
        }
        let whole = pruned(blocks, &is_needed, field);
        let mut relaxation = Self {
            shape: shape.clone(),
            ideal,
            denominator,
            blocks: Vec::new(),
            moments,
            objective,
            mass,
            unknowns: Vec::new(),
        };
        for once in [false, true] {
            relaxation.take(split(&whole, is_needed.clone(), once));
            if relaxation.size() <= room.size {
                break;
            }
        }
        Some(relaxation)
    }

    fn take(&mut self, mut blocks: Vec<Block>) {
        blocks.sort_by_key(|block| block.words.len() == 1);
        let forms = blocks
            .iter()
            .flat_map(|block| block.entries.entries().map(|(.., form)| form));
        let used = forms
            .chain([&self.objective, &self.mass])
            .flatten()
            .map(|(k, _)| *k);
        self.unknowns = used.filter(|&k| k != 0).sorted_unstable().dedup().collect();
        self.blocks = blocks;
    }

    /// Whether the equations alone contradict each other.
    pub(super) fn is_contradictory(&self) -> bool {
        self.mass.is_empty()
    }

    pub(super) fn unknowns(&self) -> usize {
        self.unknowns.len()
    }

    /// About the entries of the solver's Schur matrix.
    pub(super) fn size(&self) -> f64 {
        let moments = |block: &Block| {
            block
                .entries
                .entries()
                .flat_map(|(.., form)| form)
                .map(|(k, _)| k)
                .unique()
                .count()
        };
        let by_blocks: f64 = self
            .blocks
            .iter()
            .map(|block| (moments(block) as f64).powi(2))
            .sum();
        by_blocks.min((self.unknowns() as f64).powi(2))
    }

    /// The coefficient of 1 and of each xᵢ, by their numbers from 0 and from 1.
    pub(super) fn affine(&self, form: &Form, algebra: &Algebra) -> Vec<(usize, Number)> {
        let mut sum = std::collections::BTreeMap::<usize, Number>::new();
        let mut add = |k: usize, value| {
            *sum.entry(self.unknowns.binary_search(&k).map_or(0, |i| i + 1))
                .or_default() += value
        };
        for (k, value) in form {
            match k {
                0 => self
                    .mass
                    .iter()
                    .for_each(|(k, own)| add(*k, algebra.field.times(value, own))),
                _ => add(*k, value.clone()),
            }
        }
        sum.into_iter().collect()
    }

    /// L of a polynomial, for this x. `Err` has the value if the moments that the SDP lacks are 0.
    pub(super) fn expectation(
        &self,
        sum: Sum,
        x: &[Number],
        algebra: &Algebra,
    ) -> Result<Number, Number> {
        let terms = self.ideal.remainder(sum, &algebra.field).0;
        let known = terms.iter().filter_map(|(own, value)| {
            let k = *self.moments.get(own)?;
            (k == 0 || self.unknowns.binary_search(&k).is_ok()).then(|| (k, value.clone()))
        });
        let form = Form::from_iter(known);
        let value =
            self.affine(&form, algebra)
                .into_iter()
                .fold(Number::default(), |sum, (i, value)| match i {
                    0 => sum + value,
                    _ => sum + algebra.field.times(&value, &x[i - 1]),
                });
        if form.len() == terms.len() {
            Ok(value)
        } else {
            Err(value)
        }
    }
}
