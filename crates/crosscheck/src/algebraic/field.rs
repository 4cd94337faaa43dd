//! The number α, and the signs of polynomials in it.
//!
//! The first check decides a sign on the whole of α's interval. If α is an end of that, it is rational, and
//! so is every number. Otherwise each irrational number that passed is positive at α, and each matrix that
//! passed has room on the diagonal of its irrational rows. So bounds that are close enough show it too.

use std::ops::Neg;

use itertools::Itertools;
use kernel::algebraic::Root;
use kernel::exact::limits::Limit;
use kernel::exact::{Context, Symmetric, cost};
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::number::Number;
use super::{Stop, require};
use crate::exact::{self as second, difference, is_psd, product_steps, try_symmetric};

/// From `low`/`below` to `high`/`below`.
#[derive(Clone)]
struct Interval {
    low: BigInt,
    high: BigInt,
    below: BigInt,
}

/// Integers below and above 2^`bits` times each power of α.
struct Powers {
    bits: u64,
    bounds: Vec<[BigInt; 2]>,
}

pub(super) struct Field<'a> {
    modulus: Number,
    interval: Interval,
    /// Far finer than the interval, so that they nearly always suffice.
    powers: Powers,
    pub(super) context: &'a Context,
}

/// Sturm's theorem. A repeated root at an end is refused.
fn has_one_root(f: &Number, within: &Interval, context: &Context) -> Result<bool, Limit> {
    let mut chain = vec![f.clone(), f.derivative()];
    while let [.., before, last] = &chain[..]
        && !last.is_zero()
    {
        let remainder = before.clone().remainder(&last.as_divisor(), context)?;
        chain.push(remainder.neg().primitive(context)?);
    }
    let signs = |end| {
        let signs = chain.iter().map(|g| g.sign_at(end, &within.below, context));
        signs.collect::<Result<Vec<_>, _>>()
    };
    let (low, high) = (signs(&within.low)?, signs(&within.high)?);
    let runs = |signs: &[Sign]| signs.iter().filter(|s| **s != Sign::NoSign).dedup().count();
    let missing = usize::from(low[0] != Sign::NoSign);
    Ok(runs(&high) > 0 && runs(&low) == runs(&high).strict_add(missing))
}

impl<'a> Field<'a> {
    pub(super) fn new(root: &Root, context: &'a Context) -> Result<Self, Stop> {
        let f = Number::new(&root.polynomial, context)?;
        let mut modulus = f.primitive(context)?.as_divisor();
        let (p, q) = second::number(&root.low, context)?.into_raw();
        let (r, s) = second::number(&root.high, context)?.into_raw();
        let interval = Interval {
            low: &p * &s,
            high: &r * &q,
            below: &q * &s,
        };
        require(interval.low <= interval.high && has_one_root(&modulus, &interval, context)?)?;
        match [f.sign_at(&p, &q, context)?, f.sign_at(&r, &s, context)?] {
            [Sign::NoSign, _] => modulus = Number::whole([-p, q]),
            [_, Sign::NoSign] => modulus = Number::whole([-r, s]),
            [first, last] => require(first != last)?,
        }
        let width = (&interval.high - &interval.low).bits();
        let bits = interval.below.bits().saturating_sub(width).strict_add(96);
        Ok(Self {
            powers: Powers::new(&modulus, interval.clone(), bits, context)?,
            modulus,
            interval,
            context,
        })
    }

    pub(super) fn reduced(&self, number: Number) -> Result<Number, Limit> {
        number.remainder(&self.modulus, self.context)
    }

    pub(super) fn number(&self, given: &kernel::algebraic::Number) -> Result<Number, Limit> {
        self.reduced(Number::new(given, self.context)?)
    }

    pub(super) fn numbers(&self, all: &[kernel::algebraic::Number]) -> Result<Vec<Number>, Limit> {
        all.iter().map(|given| self.number(given)).collect()
    }

    /// Σ a·b
    pub(super) fn dot<'b>(
        &self,
        terms: impl IntoIterator<Item = (&'b Number, &'b Number)>,
    ) -> Result<Number, Limit> {
        let mut sum = Number::default();
        for (a, b) in terms {
            sum.add_product(a, b, self.context)?;
        }
        self.reduced(sum)
    }

    pub(super) fn minus(&self, a: &Number, b: &Number) -> Result<Number, Limit> {
        self.dot([(a, &Number::one()), (b, &Number::one().neg())])
    }

    pub(super) fn require_zero(&self, number: Number) -> Result<(), Stop> {
        require(self.reduced(number)?.is_zero())
    }

    /// That a reduced number is above 0, or is 0 if `or_zero`.
    pub(super) fn require_positive(&self, number: &Number, or_zero: bool) -> Result<(), Stop> {
        match &number.above[..] {
            [] => require(or_zero),
            [constant] => require(constant.is_positive()),
            _ => self.refine(number.bits(), |powers| {
                let [low, high] = powers.bounds_of(number, self.context)?;
                require(high.is_positive()).map(|()| low.is_positive())
            }),
        }
    }

    pub(super) fn require_at_most(&self, a: &Number, b: &Number) -> Result<(), Stop> {
        self.require_positive(&self.minus(b, a)?, true)
    }

    /// Each irrational entry is moved down by at most a known amount. Once these amounts are taken off the
    /// diagonal of their rows, the exact matrix is above the result by a diagonally dominant one. With
    /// them added, it is below.
    pub(super) fn require_psd(&self, matrix: &Symmetric<Number>) -> Result<(), Stop> {
        let (context, order) = (self.context, matrix.order());
        let irrational = matrix.entries().filter(|(.., x)| x.above.len() > 1);
        let longest = irrational.map(|(.., x)| x.bits()).max();
        self.refine(longest.unwrap_or(0), |powers| {
            let extra = longest.unwrap_or(0);
            let unit = BigInt::one() << powers.bits.strict_add(extra);
            let mut margins = vec![BigInt::zero(); order];
            let near = try_symmetric(order, |i, j| {
                let entry = matrix.get(i, j);
                if entry.above.len() <= 1 {
                    let above = entry.above.first().cloned().unwrap_or_default();
                    return Ok(BigRational::new_raw(above, entry.below.clone()));
                }
                let [low, high] = powers.bounds_of(entry, context)?.map(|end| end << extra);
                let size = low.bits().max(high.bits()).max(unit.bits());
                context.work(product_steps(size, entry.below.bits()).saturating_mul(2))?;
                context.keep(cost::bytes(size).strict_mul(2))?;
                let [low, high] = outward(low, high, &entry.below);
                for row in [i, j].into_iter().dedup() {
                    margins[row] += &high - &low;
                }
                Ok(BigRational::new_raw(low, unit.clone()))
            })?;
            let is_psd_less = |sign: i8| {
                let mut moved = near.clone();
                for (i, margin) in margins.iter().enumerate().filter(|m| !m.1.is_zero()) {
                    let margin = BigRational::new_raw(margin * sign, unit.clone());
                    *moved.get_mut(i, i) = difference(near.get(i, i), &margin, context)?;
                }
                is_psd(moved, context)
            };
            let is_shown = is_psd_less(1)?;
            require(is_shown || (longest.is_some() && is_psd_less(-1)?)).map(|()| is_shown)
        })
    }

    /// Tries ever closer bounds until they show what is asked of numbers with so many bits. The room that the
    /// first check leaves is a fraction made of those and of the field's, so it is not much longer.
    fn refine(&self, bits: u64, shows: impl Fn(&Powers) -> Result<bool, Stop>) -> Result<(), Stop> {
        let Interval { low, high, below } = &self.interval;
        let ends = cost::total([low.bits(), high.bits(), below.bits(), 2]);
        let field = cost::times(Limit::FieldDegree.most(), ends);
        let most = cost::total([bits, self.modulus.bits(), field]).saturating_mul(4);
        let mut finer = None;
        loop {
            let powers: &Powers = finer.as_ref().unwrap_or(&self.powers);
            if shows(powers)? {
                return Ok(());
            }
            require(powers.bits < most)?;
            let (interval, bits) = (self.interval.clone(), powers.bits.strict_mul(2));
            finer = Some(Powers::new(&self.modulus, interval, bits, self.context)?);
        }
    }
}

/// Integers below low/divisor and above high/divisor.
fn outward(low: BigInt, high: BigInt, divisor: &BigInt) -> [BigInt; 2] {
    [
        low / divisor - BigInt::one(),
        high / divisor + BigInt::one(),
    ]
}

impl Powers {
    /// By bisection. A modulus of degree 1 leaves no power of α in any number.
    fn new(f: &Number, mut at: Interval, bits: u64, context: &Context) -> Result<Self, Limit> {
        let (degree, mut bounds) = (f.above.len().strict_sub(1), Vec::new());
        if degree == 1 {
            return Ok(Self { bits, bounds });
        }
        let first = f.sign_at(&at.low, &at.below, context)?;
        while (&at.high - &at.low) << bits > at.below {
            let (middle, below) = (&at.low + &at.high, at.below << 1u8);
            let (low, high) = match f.sign_at(&middle, &below, context)? == first {
                true => (middle, at.high << 1u8),
                false => (at.low << 1u8, middle),
            };
            at = Interval { low, high, below };
        }
        let alpha = outward(at.low << bits, at.high << bits, &at.below);
        let mut power = [0, 1].map(|_| BigInt::one() << bits);
        for _ in 0..degree {
            let size = power[0].bits().max(power[1].bits());
            context.work(product_steps(size, alpha[0].bits().max(bits)).saturating_mul(4))?;
            let products = power.iter().cartesian_product(&alpha).map(|(x, y)| x * y);
            let (low, high) = products.minmax().into_option().expect("four products");
            let next = [low >> bits, (high >> bits) + BigInt::one()];
            bounds.push(std::mem::replace(&mut power, next));
        }
        Ok(Self { bits, bounds })
    }

    /// Of a reduced number, times its denominator and 2^`bits`.
    fn bounds_of(&self, number: &Number, context: &Context) -> Result<[BigInt; 2], Limit> {
        let (mut low, mut high) = (BigInt::zero(), BigInt::zero());
        for (x, [below, above]) in number.above.iter().zip(&self.bounds) {
            context.work(product_steps(x.bits(), below.bits().max(above.bits())).strict_mul(2))?;
            low += x * if x.is_negative() { above } else { below };
            high += x * if x.is_negative() { below } else { above };
        }
        Ok([low, high])
    }
}
