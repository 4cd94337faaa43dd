//! The sum of the products' means at one point y, from the formulas of docs/spec/format.md.
//!
//! The kernel lists the terms of each product. Here its value is nested instead: a sum over one word, of
//! what its factor gives that word times the value of all that follows.

use std::collections::BTreeMap;

use itertools::{Itertools, iproduct};
use kernel::codes::{Cell, Extras, Factor, Family, Product, Region};
use kernel::exact::limits::Limit;
use kernel::exact::{Context, Integer, Rational, cost};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Pow, Zero};

use super::pairing::words;
use super::sets::Set;
use super::unscaled;
use crate::exact::{dot, number, total};

/// Coordinates that agree in all that has been written: one of them, their column, and their number.
type Group = (usize, Vec<u8>, usize);

/// A constant term, and the rest.
type Value = [BigInt; 2];

/// A constant, and multiples of counts.
type Affine<'a> = (BigInt, Vec<(BigInt, &'a Region)>);

pub(super) fn choose(all: usize, some: usize) -> BigInt {
    (0..some).fold(BigInt::one(), |ways, taken| {
        ways * all.saturating_sub(taken) / taken.strict_add(1)
    })
}

/// The constant term and the rest, or `None` if a factor needs a size and there is none.
pub(super) fn sum(
    cell: Cell,
    extras: &Extras,
    y: &(dyn Fn(&Set) -> BigInt + Sync),
    context: &Context,
) -> Result<Option<[BigRational; 2]>, Limit> {
    let mut factors = extras.products.iter().flat_map(|one| &one.0.factors);
    let size = match &extras.size {
        Some(size) => number(&size.into(), context)?.to_integer(),
        None if factors.any(|one| matches!(one, Factor::Size(_) | Factor::Split(_))) => {
            return Ok(None);
        }
        None => BigInt::zero(),
    };
    let by_stem = extras.products.iter().into_group_map_by(|one| &one.0.stem);
    let sums = context.each(&Vec::from_iter(by_stem), |_, (stem, products)| {
        let (mut terms, mut pairs) = ([Vec::new(), Vec::new()], None);
        for (product, matrix) in products {
            let walk = Walk::new(cell, product, y, context);
            let matrix = unscaled(matrix, context)?;
            if let [Factor::Split(checks)] = &product.factors[..] {
                if pairs.is_none() {
                    pairs = Some(walk.pairs(stem.len())?);
                }
                let value = walk.split(checks, &size, pairs.iter().flatten())?;
                (0..2).for_each(|k| terms[k].push((matrix.get(0, 0).clone(), value[k].clone())));
                continue;
            }
            for ((p, q), value) in walk.entries(product, &size)? {
                (0..2).for_each(|k| terms[k].push((matrix.get(p, q).clone(), value[k].clone())));
            }
        }
        let whole = |(a, b): (_, BigInt)| (a, BigRational::from(b));
        let [a, b] = terms.map(|terms| Vec::from_iter(terms.into_iter().map(whole)));
        let [a, b] = [a, b].map(|terms| dot(terms.iter().map(|(a, b)| (a, b)), context));
        Ok::<_, Limit>([a?, b?])
    })?;
    let part = |part: usize| total(sums.iter().map(|sums| &sums[part]), context);
    Ok(Some([part(0)?, part(1)?]))
}

struct Walk<'a> {
    cell: Cell,
    /// For each coordinate, the symbols of the centres.
    centres: Vec<Vec<Option<u8>>>,
    stem: Vec<Group>,
    /// The first coordinate of the stem's group that each coordinate is in.
    homes: Vec<usize>,
    y: &'a dyn Fn(&Set) -> BigInt,
    context: &'a Context,
}

impl<'a> Walk<'a> {
    fn new(
        cell: Cell,
        product: &Product,
        y: &'a dyn Fn(&Set) -> BigInt,
        context: &'a Context,
    ) -> Self {
        let mut regions = Vec::from_iter(product.rows.iter().flatten());
        for factor in &product.factors {
            match factor {
                Factor::Count(region) | Factor::Room(region, _) => regions.push(region),
                Factor::Integer(sum) => regions.extend(sum.iter().flat_map(|term| &term.1)),
                Factor::Size(_) | Factor::Split(_) => {}
            }
        }
        let centres = |i: usize| {
            regions
                .iter()
                .copied()
                .flatten()
                .map(move |part| part.centre[i])
        };
        let centres = Vec::from_iter((0..cell.n).map(|i| Vec::from_iter(centres(i))));
        let column = |i: usize| Vec::from_iter(product.stem.iter().map(|word| word[i]));
        let home =
            |i: usize| (0..i).find(|&j| (column(j), &centres[j]) == (column(i), &centres[i]));
        let homes = Vec::from_iter((0..cell.n).map(|i| home(i).unwrap_or(i)));
        let stem = homes.iter().sorted().dedup_with_count();
        Self {
            cell,
            stem: stem.map(|(count, &i)| (i, column(i), count)).collect(),
            centres,
            homes,
            y,
            context,
        }
    }

    /// y of the words.
    fn value(&self, groups: &[Group]) -> Result<Value, Limit> {
        let counts = groups
            .iter()
            .map(|group| u8::try_from(group.2).unwrap_or(0));
        let columns = groups.iter().map(|group| &group.1[..]);
        Ok(
            match Set::of(self.cell, columns, &Vec::from_iter(counts), self.context)? {
                Some(set) if set.words() == 0 => [words(self.cell, false), BigInt::zero()],
                Some(set) => [BigInt::zero(), (self.y)(&set)],
                None => Value::default(),
            },
        )
    }

    /// Every way to write one more word that is not too near another, with its number.
    fn longer(&self, groups: &[Group]) -> Result<Vec<(Vec<Group>, BigInt)>, Limit> {
        let (q, weight) = (self.cell.family.symbols(), self.weight());
        let mut found = vec![(Vec::<Group>::new(), BigInt::one())];
        let mut memory = self.context.scratch(0)?;
        for (i, column, count) in groups {
            let is_named = |symbol: &u8| {
                weight.is_some()
                    || column.contains(symbol)
                    || self.centres[*i].contains(&Some(*symbol))
            };
            let (named, others): (Vec<u8>, Vec<u8>) = (0..).take(q).partition(is_named);
            let choices = (named.iter().map(|&symbol| (symbol, 1)))
                .chain(others.first().map(|&symbol| (symbol, others.len())));
            let mut shares = Vec::from_iter(found.into_iter().map(|one| (one, *count)));
            for (position, (symbol, alike)) in choices.with_position() {
                let is_last = matches!(
                    position,
                    itertools::Position::Last | itertools::Position::Only
                );
                for ((groups, ways), left) in std::mem::take(&mut shares) {
                    let lengths = if is_last { left } else { 0 }..=left;
                    let each = cost::times(groups.len().strict_add(4), 80);
                    self.context
                        .work(cost::times(lengths.clone().count(), each))?;
                    for length in lengths {
                        let new =
                            (length > 0).then(|| (*i, [&column[..], &[symbol]].concat(), length));
                        let groups = Vec::from_iter(groups.iter().cloned().chain(new));
                        if weight.is_none_or(|w| ones(&groups) <= w) {
                            memory.add(each)?;
                            let ways =
                                &ways * choose(left, length) * BigInt::from(alike).pow(length);
                            shares.push(((groups, ways), left.strict_sub(length)));
                        }
                    }
                }
            }
            found = shares.into_iter().map(|(one, _)| one).collect();
        }
        found.retain(|(groups, _)| {
            let last = groups[0].1.len().strict_sub(1);
            let distance =
                |word: usize| count(groups, |(_, column, _)| column[word] != column[last]);
            weight.is_none_or(|w| ones(groups) == w)
                && (0..last).all(|word| !(1..self.cell.d).contains(&distance(word)))
        });
        Ok(found)
    }

    fn weight(&self) -> Option<usize> {
        match self.cell.family {
            Family::Weight(w) => Some(w),
            _ => None,
        }
    }

    /// The value of each entry of the product's matrix.
    fn entries(
        &self,
        product: &Product,
        size: &BigInt,
    ) -> Result<BTreeMap<(usize, usize), Value>, Limit> {
        let whole =
            |value: &Integer| Ok(number(&Rational::from(value), self.context)?.to_integer());
        let (everything, mut factors) = (Region::new(), Vec::<Affine>::new());
        for factor in &product.factors {
            match factor {
                Factor::Count(region) => factors.push((0.into(), vec![(1.into(), region)])),
                Factor::Room(region, c) => {
                    factors.push((whole(&c.into())?, vec![((-1).into(), region)]));
                }
                Factor::Size(sign) => {
                    let sign = BigInt::from(*sign);
                    factors.push((-&sign * size, vec![(sign, &everything)]));
                }
                Factor::Integer(sum) => {
                    let mut own = Affine::default();
                    for (multiple, region) in sum {
                        match region {
                            Some(region) => own.1.push((whole(multiple)?, region)),
                            None => own.0 += whole(multiple)?,
                        }
                    }
                    factors.extend([(&own.0 - BigInt::one(), own.1.clone()), own]);
                }
                // It stands alone, or the kernel has refused it.
                Factor::Split(_) => factors.push(Affine::default()),
            }
        }
        let mut entries = BTreeMap::new();
        self.add(
            &factors,
            &product.rows,
            &self.stem,
            &BigInt::one(),
            &mut entries,
        )?;
        Ok(entries)
    }

    fn add(
        &self,
        factors: &[Affine],
        rows: &[Option<Region>],
        groups: &[Group],
        weight: &BigInt,
        entries: &mut BTreeMap<(usize, usize), Value>,
    ) -> Result<(), Limit> {
        let Some(((constant, counts), later)) = factors.split_first() else {
            for (left, ways, ps) in self.sides(rows, groups)? {
                for (both, more, qs) in self.sides(rows, &left)? {
                    let value = self
                        .value(&both)?
                        .map(|value| value * weight * &ways * &more);
                    let each = cost::product(weight.bits(), 512).saturating_mul(4);
                    (self.context).work(cost::times(ps.len().strict_mul(qs.len()), each))?;
                    for (&p, &q, k) in iproduct!(&ps, &qs, 0..2) {
                        entries.entry((p, q)).or_default()[k] += &value[k];
                    }
                }
            }
            return Ok(());
        };
        if !constant.is_zero() {
            self.add(later, rows, groups, &(weight * constant), entries)?;
        }
        for (longer, ways) in self.longer(groups)? {
            let holders = counts.iter().filter(|(_, region)| holds(region, &longer));
            let multiple: BigInt = holders.map(|(multiple, _)| multiple).sum();
            if !multiple.is_zero() {
                self.add(later, rows, &longer, &(weight * multiple * ways), entries)?;
            }
        }
        Ok(())
    }

    /// The words as they are, for the rows `null`, and with one more, for the rows that hold it.
    #[expect(clippy::type_complexity)]
    fn sides(
        &self,
        rows: &[Option<Region>],
        groups: &[Group],
    ) -> Result<Vec<(Vec<Group>, BigInt, Vec<usize>)>, Limit> {
        let nulls = rows.iter().positions(Option::is_none).collect();
        let mut sides = vec![(groups.to_vec(), BigInt::one(), nulls)];
        if rows.iter().any(Option::is_some) {
            for (longer, ways) in self.longer(groups)? {
                let is_in =
                    |row: &Option<Region>| row.as_ref().is_some_and(|own| holds(own, &longer));
                let holders = Vec::from_iter(rows.iter().positions(is_in));
                sides.push((longer, ways, holders));
            }
        }
        sides.retain(|side| !side.2.is_empty());
        Ok(sides)
    }

    /// Σ y(stem, x, x′) over the pairs, by how often they differ in each group of the stem.
    fn pairs(&self, stem: usize) -> Result<BTreeMap<Vec<usize>, BigInt>, Limit> {
        let mut sums = BTreeMap::<_, BigInt>::new();
        if self.value(&self.stem)? == Value::default() {
            return Ok(sums);
        }
        for (first, ways) in self.longer(&self.stem)? {
            if self.value(&first)? == Value::default() {
                continue;
            }
            for (both, more) in self.longer(&first)? {
                let differing = |&(home, ..): &Group| {
                    count(&both, |(i, column, _)| {
                        *i == home && column[stem] != column[stem.strict_add(1)]
                    })
                };
                let [_, value] = self.value(&both)?;
                *sums
                    .entry(self.stem.iter().map(differing).collect())
                    .or_default() += value * &ways * more;
            }
        }
        Ok(sums)
    }

    /// K times the pairs that share a class, less all pairs and ρ·(K−ρ).
    fn split<'p>(
        &self,
        checks: &[Vec<u8>],
        size: &BigInt,
        pairs: impl Iterator<Item = (&'p Vec<usize>, &'p BigInt)>,
    ) -> Result<Value, Limit> {
        let classes = BigInt::one() << checks.len();
        self.context.work(size.bits())?;
        let remainder = size % &classes;
        let mut value = self
            .value(&self.stem)?
            .map(|y| y * (&remainder - &classes) * &remainder);
        let passing = self.passing(checks)?;
        for (ones, sum) in pairs {
            self.context.work(cost::times(self.cell.n, 100))?;
            // Each difference with these ones has an equal share of the pairs.
            let all = ones
                .iter()
                .zip(&self.stem)
                .map(|(&u, group)| choose(group.2, u));
            let passing = passing.get(ones).cloned().unwrap_or_default();
            value[1] += &classes * passing * sum / all.product::<BigInt>() - sum;
        }
        Ok(value)
    }

    /// The words that pass all checks, by their ones in each group. They are counted a coordinate at a time, with
    /// the checks that are odd so far. Coordinates are in the order of their checks, so that few checks are open.
    fn passing(&self, checks: &[Vec<u8>]) -> Result<BTreeMap<Vec<usize>, BigInt>, Limit> {
        let column = |i: usize| {
            checks
                .iter()
                .fold(0u128, |all, check| all << 1 | u128::from(check[i]))
        };
        let order = Vec::from_iter((0..self.cell.n).sorted_by_key(|&i| column(i)));
        let mut words = BTreeMap::from([((0, vec![0usize; self.stem.len()]), BigInt::one())]);
        for (done, &i) in (1..).zip(&order) {
            self.context.work(cost::times(words.len(), 600))?;
            let _both = self.context.scratch(cost::times(words.len(), 600))?;
            let open = order[done..]
                .iter()
                .fold(0, |open, &later| open | column(later));
            let (own, group) = (
                column(i),
                self.stem.partition_point(|group| group.0 < self.homes[i]),
            );
            for ((odd, mut ones), count) in words.clone() {
                ones[group] = ones[group].strict_add(1);
                *words.entry((odd ^ own, ones)).or_default() += count;
            }
            words.retain(|(odd, _), _| odd & !open == 0);
        }
        Ok(words
            .into_iter()
            .map(|((_, ones), count)| (ones, count))
            .collect())
    }
}

fn count(groups: &[Group], test: impl Fn(&Group) -> bool) -> usize {
    groups
        .iter()
        .filter(|group| test(group))
        .map(|group| group.2)
        .sum()
}

/// Of the last word.
fn ones(groups: &[Group]) -> usize {
    count(groups, |group| group.1.last() == Some(&1))
}

/// Whether the last word is in the region.
fn holds(region: &Region, groups: &[Group]) -> bool {
    region.iter().all(|part| {
        let differs =
            |(i, column, _): &Group| part.centre[*i].is_some_and(|own| column.last() != Some(&own));
        (part.least..=part.most).contains(&count(groups, differs))
    })
}
