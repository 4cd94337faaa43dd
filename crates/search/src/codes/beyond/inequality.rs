//! Products as the solver has them, each a block of order 1, and as a certificate has them.
//!
//! The solver's point stands for a mixture of codes of any sizes, and a product of two factors with constant
//! terms is large on codes of the wrong size. So the solver gets it *homogenised*: each constant c becomes
//! c·|C|/M. For codes of M words that changes nothing, and the certificate has the difference as multiples of |C| − M.

use std::sync::Arc;

use kernel::codes::{Extras, Factor, Product};
use kernel::exact::{Integer, Rational, ScaledMatrix, Symmetric};
use numeric::{Dd, Matrix, Real, dot};
use rustc_hash::FxHashMap;

use crate::codes::operator::{DenseTile, Operator};

pub(crate) struct Inequality {
    pub(super) product: Product,
    pub(super) is_homogenised: bool,
    /// For the first variables. It has no constant term.
    pub(super) coefficients: Vec<Dd>,
}

/// What a program has after its blocks.
#[derive(Clone, Default)]
pub(crate) struct Added {
    /// M
    pub(crate) size: Option<u64>,
    pub(crate) inequalities: Vec<Arc<Inequality>>,
}

pub(super) fn product(stem: &[Vec<u8>], factors: Vec<Factor>) -> Product {
    Product {
        stem: stem.to_vec(),
        factors,
        rows: vec![None],
    }
}

pub(super) fn multiplier(value: Rational) -> ScaledMatrix {
    ScaledMatrix::unscaled(Symmetric::from_fn(1, |_, _| value.clone()))
}

impl Inequality {
    pub(super) fn value(&self, y: &[Dd]) -> f64 {
        dot(&self.coefficients, &y[..self.coefficients.len()]).high
    }

    /// The sum of the sizes of its terms.
    pub(super) fn magnitude(&self, y: &[Dd]) -> f64 {
        let terms = self.coefficients.iter().zip(y);
        terms.map(|(c, y)| (c.high * y.high).abs()).sum()
    }

    /// What homogenising adds, as multiples of |C| − M times a factor or none.
    fn corrections(&self, size: u64) -> Vec<(Rational, Option<Factor>)> {
        if !self.is_homogenised {
            return Vec::new();
        }
        let sums = self.product.sums(&size.into());
        let [first, second] = [0, 1].map(|which| {
            let constants = sums[which].iter().filter(|term| term.1.is_none());
            Rational::from(constants.map(|term| &term.0).sum::<Integer>()) / Rational::from(size)
        });
        let mut terms = vec![(&first * &second, Some(Factor::Size(1)))];
        for (share, sum) in [(first, &sums[1]), (second, &sums[0])] {
            let term = |(multiple, region): &(Integer, Option<_>)| {
                let factor = region.clone().map(Factor::Count);
                (&share * Rational::from(multiple), factor)
            };
            terms.extend(sum.iter().map(term));
        }
        terms
    }
}

impl Added {
    pub(crate) fn operator(&self, variables: usize) -> Operator<Dd> {
        let rows = &self.inequalities;
        let mut operator = Operator::empty(variables, vec![1; rows.len()]);
        operator.dense.extend(rows.first().map(|first| {
            let is_used = |&i: &usize| rows.iter().any(|row| row.coefficients[i] != Dd::ZERO);
            let used = Vec::from_iter((0..first.coefficients.len()).filter(is_used));
            let entry = |i: usize, j: usize| rows[j].coefficients[used[i]];
            DenseTile {
                entries: (0..rows.len()).map(|block| (block, 0, 0)).collect(),
                coefficients: Matrix::from_fn(used.len(), rows.len(), entry),
                variables: used,
            }
        }));
        operator
    }

    /// The length of each one's coefficients, if the variables are in these units.
    pub(crate) fn norms<'a>(&'a self, units: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        self.inequalities.iter().map(move |row| {
            let terms = row.coefficients.iter().zip(units);
            terms.fold(0.0, |norm: f64, (c, unit)| norm.hypot(c.high * unit))
        })
    }

    /// The products with these multipliers. There is a size only if one of them needs it.
    pub(crate) fn extras(&self, multipliers: impl Iterator<Item = Rational>) -> Extras {
        let (mut products, mut corrections) = (Vec::new(), Vec::<(Product, Rational)>::new());
        let mut places = FxHashMap::default();
        let used = self.inequalities.iter().zip(multipliers);
        for (inequality, y) in used.filter(|(_, y)| *y != 0u32) {
            for (share, factor) in inequality.corrections(self.size.unwrap_or(1)) {
                let own = product(&inequality.product.stem, Vec::from_iter(factor));
                let place = *places.entry(own.clone()).or_insert(corrections.len());
                corrections.extend((place == corrections.len()).then(|| (own, 0.into())));
                corrections[place].1 += share * &y;
            }
            products.push((inequality.product.clone(), multiplier(y)));
        }
        for (mut product, y) in corrections.into_iter().filter(|(_, y)| *y != 0u32) {
            let sign = if y < 0u32 { -1 } else { 1 };
            product.factors.push(Factor::Size(sign));
            products.push((product, multiplier(y * Rational::from(sign))));
        }
        let mut factors = products.iter().flat_map(|(product, _)| &product.factors);
        let is_sized = factors.any(|factor| matches!(factor, Factor::Size(_) | Factor::Split(_)));
        Extras {
            size: self.size.filter(|_| is_sized).map(Into::into),
            products,
        }
    }
}
