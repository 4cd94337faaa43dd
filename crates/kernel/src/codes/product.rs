//! Inequalities beyond the blocks: factors that are nonnegative on every code, times a PSD form in counts.
//!
//! The *count* of a region is the number of the code's words in it. A *product* is
//!
//! [stem ⊆ code] · factor · … · factor · vᵀYv,
//!
//! where each entry of v is 1 or a count. It is nonnegative on every image of the code, and so is its mean.
//! Multiplied out, it is a sum over tuples of words, each of which adds y of the stem and those words.

use std::collections::{BTreeMap, BTreeSet};

use malachite_base::num::arithmetic::traits::Reciprocal;
use malachite_base::num::basic::traits::{NegativeOne, One};
use malachite_base::num::logic::traits::SignificantBits;

use super::family::{Cell, Family};
use super::form::{Coefficients, LinearForm, add};
use super::orbit::Orbit;
use super::parity::{ByOnes, least_excess};
use super::region::{self, Capacities, Region};
use super::rejection::{ProductFault, Rejection};
use super::tuple::Tuple;
use crate::exact::limits::Limit;
use crate::exact::{Context, Integer, Natural, Rational, ScaledMatrix};
use crate::exact::{check_psd, common_multiple, cost, numerator_over};

/// What a dual has besides its blocks.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Extras {
    /// M, if the dual is only about codes of that size.
    pub size: Option<Natural>,
    /// Each with its Y.
    pub products: Vec<(Product, ScaledMatrix)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Product {
    pub stem: Vec<Vec<u8>>,
    pub factors: Vec<Factor>,
    /// `None` stands for 1, and a region for its count.
    pub rows: Vec<Option<Region>>,
}

/// Integer multiples of 1 and of counts.
pub type Sum = Vec<(Integer, Option<Region>)>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Factor {
    Count(Region),
    /// c less the count, where c is at least the region's capacity.
    Room(Region, Natural),
    /// A multiple of the code's size less M, which is 0.
    Size(i8),
    /// L·(L − 1)
    Integer(Sum),
    /// The excess of `parity` for these checks, less the least that M words can have. It stands alone.
    Split(Vec<Vec<u8>>),
}

/// The mean of the stem and the factors, times each two rows.
type Means = BTreeMap<[usize; 2], Coefficients>;

impl Product {
    pub fn checks(&self) -> Option<&[Vec<u8>]> {
        match (&self.factors[..], &self.rows[..]) {
            ([Factor::Split(checks)], [None]) => Some(checks),
            _ => None,
        }
    }

    /// Sums whose product is that of the factors, followed by the rows twice. A split has none.
    pub fn sums(&self, size: &Natural) -> Vec<Sum> {
        let (one, minus) = (Integer::ONE, Integer::NEGATIVE_ONE);
        let of_factor = |factor: &Factor| match factor.clone() {
            Factor::Count(region) => vec![vec![(one.clone(), Some(region))]],
            Factor::Room(region, c) => vec![vec![(c.into(), None), (minus.clone(), Some(region))]],
            Factor::Size(sign) => {
                let less = (-size * Integer::from(sign), None);
                vec![vec![less, (sign.into(), Some(Region::new()))]]
            }
            Factor::Integer(sum) => vec![[&sum[..], &[(minus.clone(), None)]].concat(), sum],
            Factor::Split(_) => vec![Sum::new(); 2],
        };
        let rows = Sum::from_iter(self.rows.iter().map(|row| (one.clone(), row.clone())));
        let factors = self.factors.iter().flat_map(of_factor);
        factors.chain([rows.clone(), rows]).collect()
    }

    /// What is wrong with it, other than a capacity.
    fn fault(&self, cell: Cell, has_size: bool) -> Option<ProductFault> {
        let (sums, q) = (self.sums(&Natural::ONE), cell.family.symbols());
        let nulls = if self.rows.iter().any(Option::is_some) {
            0
        } else {
            2
        };
        let words = self.stem.len().strict_add(sums.len()).strict_sub(nulls);
        let is_word = |x: &Vec<u8>| x.len() == cell.n && x.iter().all(|&x| usize::from(x) < q);
        let mut regions = sums.iter().flatten().flat_map(|(_, region)| region);
        let is_split = |checks: &[_]| checks.len() <= cell.n && checks.iter().all(is_word);
        let is_split = cell.family == Family::Binary && self.checks().is_some_and(is_split);
        if words > cell.family.most_words() {
            return Some(ProductFault::TooManyWords);
        }
        if !self.stem.iter().all(is_word) || !regions.all(|region| region::exists(region, cell)) {
            return Some(ProductFault::NoSuchWords);
        }
        self.factors.iter().find_map(|factor| match factor {
            Factor::Split(_) if !is_split => Some(ProductFault::NoSuchSplit),
            Factor::Size(_) | Factor::Split(_) if !has_size => Some(ProductFault::NoSize),
            _ => None,
        })
    }

    /// For a product that exists and is no split.
    fn means(&self, cell: Cell, size: &Natural, context: &Context) -> Result<Means, Limit> {
        let (sums, mut means) = (self.sums(size), Means::new());
        let regions = Vec::from_iter(sums.iter().flatten().flat_map(|(_, region)| region));
        if let Some(stem) = Tuple::new(cell, &self.stem, &regions, context)? {
            multiply_out(&sums, &stem, &Integer::ONE, [0; 2], &mut means)?;
        }
        Ok(means)
    }
}

/// Takes a term of each sum in every way, and for a count a word of its region. `last` has the places of the last two.
fn multiply_out(
    sums: &[Sum],
    tuple: &Tuple,
    weight: &Integer,
    last: [usize; 2],
    means: &mut Means,
) -> Result<(), Limit> {
    let Some((sum, later)) = sums.split_first() else {
        return tuple.add_to(means.entry(last).or_default(), weight);
    };
    let parts = sum.iter().flat_map(|term| &term.1).flatten().count();
    let mut take = |tuple: &Tuple, weight: &Integer, is_longer: bool| {
        let each = cost::times(tuple.runs.len(), 2);
        (tuple.context).work(cost::times(parts.strict_add(sum.len()), each))?;
        for (place, (multiple, region)) in sum.iter().enumerate() {
            if (region.as_ref()).map_or(!is_longer, |region| is_longer && tuple.ends_in(region)) {
                let bits = [weight, multiple].map(SignificantBits::significant_bits);
                tuple.context.work(cost::product(bits[0], bits[1]))?;
                multiply_out(later, tuple, &(weight * multiple), [last[1], place], means)?;
            }
        }
        Ok(())
    };
    take(tuple, weight, false)?;
    match sum.iter().any(|(_, region)| region.is_some()) {
        true => tuple.each_longer(weight, &mut |longer, weight| take(longer, weight, true)),
        false => Ok(()),
    }
}

impl Extras {
    /// Whether each product is nonnegative on the codes of a reduced cell, of the size if there is one.
    pub(super) fn check(&self, mut capacities: Capacities) -> Result<(), Rejection> {
        for ((product, y), number) in self.products.iter().zip(1..) {
            let reject = |fault| Err(Rejection::Product(number, fault));
            let fault = product.fault(capacities.cell, self.size.is_some());
            fault.map_or(Ok(()), reject)?;
            for factor in &product.factors {
                if let Factor::Room(region, c) = factor
                    && *c < capacities.of(region)?
                {
                    return reject(ProductFault::Capacity(c.clone(), capacities.of(region)?));
                }
            }
            if !y.has_order(product.rows.len())? {
                return reject(ProductFault::WrongOrder);
            }
            check_psd(&y.lower, capacities.context).or_else(|e| reject(ProductFault::Matrix(e)))?;
        }
        Ok(())
    }

    /// `form` plus the means of the products, which must have passed their check.
    pub fn add_to(
        &self,
        form: LinearForm,
        cell: Cell,
        context: &Context,
    ) -> Result<LinearForm, Limit> {
        if self.products.is_empty() {
            return Ok(form);
        }
        let stems = Vec::from_iter(BTreeSet::from_iter(
            self.products.iter().map(|one| &one.0.stem),
        ));
        context.work(cost::times(
            stems.len().saturating_mul(self.products.len()),
            10,
        ))?;
        let others = context.each(&stems, |_, stem| self.around(stem, cell, context))?;
        let mut sums = Coefficients::<Rational>::default();
        for (orbit, r) in form
            .coefficients
            .into_iter()
            .chain([(Orbit::ONE, form.constant)])
        {
            add(sums.entry(orbit).or_default(), (&form.unit, r), context)?;
        }
        for (orbit, r) in others.into_iter().flatten() {
            add(sums.entry(orbit).or_default(), (&r, 1), context)?;
        }
        let denominator = common_multiple(sums.values().map(Rational::denominator_ref), context)?;
        let bits = denominator.significant_bits();
        context.work(cost::times(sums.len(), cost::product(bits, bits)))?;
        context.keep(cost::times(sums.len(), cost::bytes(bits)))?;
        let whole = |(orbit, r)| (orbit, numerator_over(&r, &denominator));
        let sums = sums.into_iter().map(whole).collect();
        Ok(LinearForm::new(
            Rational::from(denominator).reciprocal(),
            sums,
        ))
    }

    /// The sum for the products with one stem. Its splits go through the pairs together.
    fn around(
        &self,
        stem: &[Vec<u8>],
        cell: Cell,
        context: &Context,
    ) -> Result<Coefficients<Rational>, Limit> {
        let (mut sums, mut weights) = (Coefficients::default(), ByOnes::default());
        let Some(tuple) = Tuple::new(cell, stem, &[], context)? else {
            return Ok(sums);
        };
        let mut include = |y: Rational, mean: Coefficients| {
            let term = |(orbit, r)| add(sums.entry(orbit).or_default(), (&y, r), context);
            mean.into_iter().try_for_each(term)
        };
        let size = &self.size.clone().unwrap_or_default();
        for (product, y) in self.products.iter().filter(|one| one.0.stem == stem) {
            let entry =
                |[p, q]: [usize; 2]| y.lower.get(p, q) << y.exponents[p].strict_add(y.exponents[q]);
            if let Some(checks) = product.checks() {
                let mut least = Coefficients::default();
                tuple.add_to(&mut least, &-least_excess(checks.len(), size))?;
                tuple.add_sums(checks, &entry([0; 2]), &mut weights)?;
                include(entry([0; 2]), least)?;
            } else {
                let mut means = product.means(cell, size, context)?.into_iter();
                means.try_for_each(|(rows, mean)| include(entry(rows), mean))?;
            }
        }
        if !weights.is_empty() {
            let mut pairs = tuple.pairs()?.into_iter();
            pairs.try_for_each(|(ones, mean)| include(tuple.excess(&weights, &ones)?, mean))?;
        }
        Ok(sums)
    }
}
