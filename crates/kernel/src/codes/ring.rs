//! The variables between two kinds of row, and the linear steps that make an entry of them.
//!
//! There is a variable z for each kind of column of the words (S, x, x′), and each basis has the matrix
//!
//! X(a,b) = Σ over tuples of symbols x, x′ of bₐ(x)·b_b(x′)·z[column of the stem, x, x′].
//!
//! If a polynomial in X is the entry of two functions u and u′, then its product with the leading h×h
//! minor of X is, but for the factor h!, the entry of both with a wedge on h more coordinates. And
//! Σᵢ X(a,i)·∂/∂X(j,i) is the effect of replacing one factor bⱼ of u by bₐ, summed over the factors. At the
//! end each X is replaced by its sum, and each monomial in z by the variable y with these column counts.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use malachite_base::num::basic::traits::{NegativeOne, One};

use super::basis::Basis;
use super::family::{Cell, Family};
use super::frame::bases;
use super::orbit::{Column, Columns, Orbit, byte};
use super::polynomial::{Meter, Monomial, Polynomial, Terms};
use crate::exact::limits::Limit;
use crate::exact::{Context, Integer, Total, cost};

/// Which words an entry is about.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Kind {
    pub stem: usize,
    pub is_complement: bool,
    /// t for the two rows. It is 0 for the row φ = 1, whose one basis is the function 1 on no symbols.
    pub tuples: [usize; 2],
}

impl Kind {
    pub fn columns(self, family: Family) -> &'static Columns {
        Columns::of(
            family,
            self.tuples.iter().sum::<usize>().strict_add(self.stem),
        )
    }
}

/// The X of one basis: X(a,b) is the variable `first + a·columns + b`.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Matrix {
    first: usize,
    rows: usize,
    columns: usize,
}

impl Matrix {
    fn at(self, a: usize, b: usize) -> usize {
        self.first
            .strict_add(a.strict_mul(self.columns))
            .strict_add(b)
    }

    /// The move from the letter j to a in the left row, or else in the right one.
    pub(super) fn moving(self, j: usize, a: usize, is_left: bool) -> Step {
        let (from, to, stride, count) = match is_left {
            true => (self.at(j, 0), self.at(a, 0), 1, self.columns),
            false => (self.at(0, j), self.at(0, a), self.columns, self.rows),
        };
        Step::Move([from, to, stride, count].map(byte))
    }

    /// The leading minor of this order, by expansion along its last row.
    pub(super) fn minor<const N: usize>(self, columns: &[usize]) -> Terms<N> {
        let Some(row) = columns.len().checked_sub(1) else {
            return vec![(Monomial::ONE, Integer::ONE)];
        };
        let mut terms = Terms::new();
        for (k, &column) in columns.iter().enumerate() {
            let others = [&columns[..k], &columns[k.strict_add(1)..]].concat();
            for (monomial, sign) in self.minor(&others) {
                let sign = if row % 2 == k % 2 { sign } else { -sign };
                terms.push((
                    monomial.times(&Monomial::variable(self.at(row, column))),
                    sign,
                ));
            }
        }
        terms
    }
}

/// A linear map on polynomials.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Step {
    /// By one of [`Ring::factors`].
    Multiply(usize),
    /// Σ over i below `count` of X[to + i·stride]·∂/∂X[from + i·stride], as [from, to, stride, count].
    Move([u8; 4]),
    /// Replaces every X that is one z.
    Rename,
    /// Replaces one or two other X by their sums.
    Substitute(usize),
    /// Puts the greater of two z first, by an exchange of words that also negates one X.
    Exchange([u8; 2], u8),
}

pub struct Ring<'a, const N: usize> {
    cell: Cell,
    context: &'a Context,
    pub kind: Kind,
    pub(super) matrices: BTreeMap<(Column, usize), Matrix>,
    pub(super) factors: Vec<Terms<N>>,
    /// Each X that is one z, with that z.
    renamed: Vec<(usize, usize)>,
    substitutions: Vec<Substitution<N>>,
}

struct Substitution<const N: usize> {
    /// Each X with its sum.
    sums: Vec<(usize, Terms<N>)>,
    /// The products of their powers, by exponents in base n + 1.
    products: Vec<OnceLock<Result<Terms<N>, Limit>>>,
}

impl<'a, const N: usize> Ring<'a, N> {
    pub(super) fn new(cell: Cell, kind: Kind, context: &'a Context) -> Self {
        let (columns, mut matrices) = (kind.columns(cell.family), BTreeMap::new());
        let (mut renamed, mut sums, mut first) = (Vec::new(), Vec::new(), 0);
        for column in &Columns::of(cell.family, kind.stem).list {
            let [left, right] = kind.tuples.map(|t| bases(cell.family, column, t));
            for (basis, left) in left.iter().enumerate() {
                let right: &Basis = &right[if kind.tuples[1] == 0 { 0 } else { basis }];
                let matrix = Matrix {
                    first,
                    rows: left.len(),
                    columns: right.len(),
                };
                matrices.insert((column.clone(), basis), matrix);
                for (f, g) in left.iter().flat_map(|f| right.iter().map(move |g| (f, g))) {
                    let index = |x: &[u8], y: &[u8]| columns.index(&[column, x, y].concat());
                    let mut sum = vec![0i64; columns.list.len()];
                    for ((x, a), (y, b)) in f.iter().flat_map(|x| g.iter().map(move |y| (x, y))) {
                        let z = index(x, y);
                        sum[z] = sum[z].strict_add(a.strict_mul(*b).into());
                    }
                    let sum =
                        Vec::from_iter((Monomial::<N>::Z..).zip(sum).filter(|&(_, c)| c != 0));
                    match sum[..] {
                        [(z, 1)] => renamed.push((first, z)),
                        _ => sums.push((first, sum)),
                    }
                    first = first.strict_add(1);
                }
            }
        }
        // Any order is right. Sums in the same z go together, so that their terms meet.
        sums.sort_by_key(|(_, sum)| std::cmp::Reverse(sum.first().map(|term| term.0)));
        let substitution = |pair: &[(usize, Vec<(usize, i64)>)]| {
            let terms = |sum: &[(usize, i64)]| {
                sum.iter()
                    .map(|&(z, c)| (Monomial::variable(z), c.into()))
                    .collect()
            };
            Substitution {
                sums: pair.iter().map(|(x, sum)| (*x, terms(sum))).collect(),
                products: vec![OnceLock::new(); cell.n.strict_add(1).strict_pow(2)],
            }
        };
        let substitutions = sums.chunks(2).map(substitution).collect();
        Self {
            cell,
            context,
            kind,
            matrices,
            factors: Vec::new(),
            renamed,
            substitutions,
        }
    }

    /// A meter for a task whose input has up to so many bits.
    pub fn meter(&self, bits: u64) -> Result<Meter<'a>, Limit> {
        Meter::new(self.context, N, bits, self.coefficient_bits())
    }

    /// About the most bits that the steps add.
    fn coefficient_bits(&self) -> u64 {
        let symbol = self.cell.family.symbols().next_power_of_two().ilog2();
        cost::times(
            self.cell.n.strict_mul(self.kind.tuples.iter().sum()),
            symbol.into(),
        )
    }

    /// The steps that leave no X.
    pub fn substitution(&self) -> Vec<Step> {
        use Step::{Exchange, Rename, Substitute};
        if (self.cell.family, self.kind.stem, self.kind.tuples) == (Family::Binary, 0, [2, 2]) {
            // The four substitutions give the z of 0101 and 0110; 0100 and 0111; 0001 and 0010; 0000 and 0011.
            // Exchanging the words of x keeps y. It exchanges the two z of the first and of the second, so
            // it negates the last X, which is a difference of the first two. For x′, read the first and the third.
            let exchange =
                |z: [usize; 2]| Exchange(z.map(|z| byte(z.strict_add(Monomial::<N>::Z))), 7);
            return vec![
                Substitute(1),
                exchange([4, 7]),
                Substitute(2),
                exchange([1, 2]),
                Substitute(0),
                Substitute(3),
            ];
        }
        let rename = (!self.renamed.is_empty()).then_some(Rename);
        (0..self.substitutions.len())
            .map(Substitute)
            .chain(rename)
            .collect()
    }

    /// Calls `term` on each term of the image of a monomial.
    #[inline(always)]
    pub fn apply<E: From<Limit>>(
        &self,
        step: Step,
        monomial: &Monomial<N>,
        meter: &Meter,
        mut term: impl FnMut(Monomial<N>, &Integer) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut rest = *monomial;
        let factor = match step {
            Step::Multiply(factor) => &self.factors[factor],
            Step::Substitute(which) => {
                let substitution = &self.substitutions[which];
                substitution.sums.iter().for_each(|(x, _)| rest.0[*x] = 0);
                self.product(substitution, monomial)?
            }
            Step::Rename => {
                for &(x, z) in &self.renamed {
                    rest.0[z] = rest.0[z].strict_add(std::mem::take(&mut rest.0[x]));
                }
                meter.make(1)?;
                return term(rest, &Integer::ONE);
            }
            Step::Exchange(z, x) => {
                let ([z, other], mut sign) = (z.map(usize::from), Integer::ONE);
                if rest.0[z] < rest.0[other] {
                    rest.0.swap(z, other);
                    sign = if rest.0[usize::from(x)] % 2 == 1 {
                        Integer::NEGATIVE_ONE
                    } else {
                        sign
                    };
                }
                meter.make(1)?;
                return term(rest, &sign);
            }
            Step::Move(places) => {
                let [from, to, stride, count] = places.map(usize::from);
                meter.make(count)?;
                let pairs = (from..)
                    .step_by(stride)
                    .zip((to..).step_by(stride))
                    .take(count);
                return pairs
                    .filter(|&(from, _)| monomial.0[from] > 0)
                    .try_for_each(|(from, to)| {
                        let moved = monomial
                            .over(&Monomial::variable(from))
                            .times(&Monomial::variable(to));
                        term(moved, &monomial.0[from].into())
                    });
            }
        };
        meter.make(factor.len())?;
        factor
            .iter()
            .try_for_each(|(other, coefficient)| term(rest.times(other), coefficient))
    }

    /// The product of the sums, each to the power that its X has in the monomial.
    fn product<'s>(
        &self,
        substitution: &'s Substitution<N>,
        monomial: &Monomial<N>,
    ) -> Result<&'s Terms<N>, Limit> {
        let digit = |index: usize, (x, _): &(usize, _)| {
            index
                .strict_mul(self.cell.n.strict_add(1))
                .strict_add(monomial.0[*x].into())
        };
        let compute = || {
            let Some((x, sum)) = substitution.sums.iter().find(|(x, _)| monomial.0[*x] > 0) else {
                return Ok(vec![(Monomial::ONE, Integer::ONE)]);
            };
            let lower = self.product(substitution, &monomial.over(&Monomial::variable(*x)))?;
            let (terms, bytes) = (
                lower.len().strict_mul(sum.len()),
                cost::bytes(self.coefficient_bits()),
            );
            self.context.work(cost::times(terms, bytes))?;
            self.context.keep(cost::times(terms, bytes))?;
            let mut product = Polynomial::default();
            for ((a, c), (b, d)) in lower.iter().flat_map(|x| sum.iter().map(move |y| (x, y))) {
                product
                    .entry(a.times(b))
                    .or_default()
                    .add_product(&c.clone().into(), d);
            }
            let terms = product.into_iter().filter(|(_, c)| !c.is_zero());
            Ok(terms.map(|(monomial, c)| (monomial, c.into())).collect())
        };
        let product =
            substitution.products[substitution.sums.iter().fold(0, digit)].get_or_init(compute);
        product.as_ref().map_err(|limit| *limit)
    }

    /// Adds the image of some terms to `sum`.
    pub fn add_image<'t>(
        &self,
        step: Step,
        terms: impl IntoIterator<Item = (&'t Monomial<N>, &'t Total)>,
        sum: &mut Polynomial<N>,
        meter: &Meter,
    ) -> Result<(), Limit> {
        let terms = terms.into_iter();
        sum.reserve(
            terms
                .size_hint()
                .0
                .saturating_mul(2)
                .saturating_sub(sum.len()),
        );
        for (monomial, value) in terms.filter(|(_, value)| !value.is_zero()) {
            let before = sum.len();
            self.apply(step, monomial, meter, |image, coefficient| {
                sum.entry(image)
                    .or_default()
                    .add_product(value, coefficient);
                Ok::<_, Limit>(())
            })?;
            meter.hold(sum.len().strict_sub(before))?;
        }
        Ok(())
    }

    /// Replaces a polynomial that the meter holds by its image.
    pub fn advance(
        &self,
        step: Step,
        polynomial: &mut Polynomial<N>,
        meter: &Meter,
    ) -> Result<(), Limit> {
        let old = std::mem::take(polynomial);
        self.add_image(step, &old, polynomial, meter)?;
        meter.free(old.len());
        Ok(())
    }

    /// What a monomial in z stands for: y of all its words or, for a complement, y of those after the
    /// stem minus that.
    pub fn variables(
        &self,
        monomial: &Monomial<N>,
        meter: &Meter,
    ) -> Result<impl Iterator<Item = (Orbit, Integer)> + use<N>, Limit> {
        let Kind { is_complement, .. } = self.kind;
        let variable = |columns: &Columns, counts: &[u8], sign: i8| {
            if columns.words == 0 {
                // A binary complement asks for a code of the stem's parity, which half of its images have.
                let halved = is_complement && self.cell.family == Family::Binary;
                return Ok(Some((
                    Orbit::ONE,
                    (self.cell.words() >> u8::from(halved)).into(),
                )));
            }
            meter.make(columns.list.len())?;
            let orbit = columns.admissible_orbit(self.cell, counts, self.context)?;
            Ok::<_, Limit>(orbit.map(|orbit| (orbit, sign.into())))
        };
        let columns = self.kind.columns(self.cell.family);
        let counts = &monomial.0[Monomial::<N>::Z..];
        if !is_complement {
            return Ok(variable(columns, counts, 1)?.into_iter().chain(None));
        }
        let (later, their_counts) = columns.select(&Vec::from_iter(1..columns.words), counts);
        Ok(variable(columns, counts, -1)?
            .into_iter()
            .chain(variable(later, &their_counts, 1)?))
    }
}
