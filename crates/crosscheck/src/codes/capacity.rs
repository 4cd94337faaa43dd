//! The capacities of regions, from the recursion of docs/spec/format.md.

use std::collections::BTreeMap;

use kernel::codes::{Cell, Extras, Factor, Family, Lemma};
use kernel::exact::limits::Limit;
use kernel::exact::{Context, cost};
use num_bigint::BigInt;
use num_traits::One;

use crate::exact::number;

/// The length, and the fewest and the most differences from the centre.
type Part = (usize, usize, usize);

struct Recursion<'a> {
    cell: Cell,
    /// The lemmas' bounds, and those found so far.
    lemmas: Vec<(Part, BigInt)>,
    found: BTreeMap<Vec<Part>, BigInt>,
    context: &'a Context,
}

/// Whether each factor `at_most` allows its region no less than its capacity.
pub(super) fn have_room(
    cell: Cell,
    extras: &Extras,
    lemmas: &[Lemma],
    context: &Context,
) -> Result<bool, Limit> {
    let mut recursion = Recursion {
        cell,
        lemmas: Vec::new(),
        found: BTreeMap::new(),
        context,
    };
    for Lemma {
        cell: own, at_most, ..
    } in lemmas
    {
        if (own.d, own.family.symbols()) == (cell.d, cell.family.symbols()) {
            let part = match own.family {
                Family::Weight(w) => (own.n, w, w),
                _ => (own.n, 0, own.n),
            };
            let at_most = number(&at_most.into(), context)?.to_integer();
            recursion.lemmas.push((part, at_most));
        }
    }
    for factor in extras.products.iter().flat_map(|one| &one.0.factors) {
        if let Factor::Room(region, claimed) = factor {
            let (mut parts, mut free) = (Vec::new(), cell.n);
            for part in region {
                let length = part.centre.iter().filter(|symbol| symbol.is_some()).count();
                parts.push((length, part.least, part.most));
                free = free.strict_sub(length);
            }
            parts.push((free, 0, free));
            if recursion.capacity(&parts)? > number(&claimed.into(), context)?.to_integer() {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

impl Recursion<'_> {
    fn capacity(&mut self, parts: &[Part]) -> Result<BigInt, Limit> {
        let q = self.cell.family.symbols();
        let nearer = |&(m, a, b): &Part| match q {
            2 => (m, a, b).min((m, m.strict_sub(b), m.strict_sub(a))),
            _ => (m, a, b),
        };
        let mut parts = Vec::from_iter(parts.iter().map(nearer).filter(|part| part.2 != 0));
        parts.sort_unstable();
        (self.context).work(cost::times(parts.len().strict_add(self.lemmas.len()), 200))?;
        let widest = parts.iter().map(|&(m, _, b)| m.min(b.strict_add(b)));
        if widest.sum::<usize>() < self.cell.d {
            return Ok(BigInt::one());
        }
        if let Some(found) = self.found.get(&parts) {
            return Ok(found.clone());
        }
        let lemmas = self.lemmas.iter().filter(|(part, _)| parts == [*part]);
        let mut bounds = Vec::from_iter(lemmas.map(|(_, bound)| bound.clone()));
        for (index, &(m, a, b)) in parts.iter().enumerate() {
            let mut shortened = |a, b| {
                let own = [(m.strict_sub(1), a, b)];
                self.capacity(&[&parts[..index], &own, &parts[index..][1..]].concat())
            };
            if a > 0 {
                bounds.push(shortened(a.strict_sub(1), b.strict_sub(1))? * m * q.strict_sub(1) / a);
            }
            if b < m {
                bounds.push(shortened(a, b)? * m / m.strict_sub(b));
            } else if a == 0 {
                bounds.push(shortened(0, b.strict_sub(1))? * q);
            }
        }
        let least = bounds.into_iter().min().unwrap_or_default();
        self.context
            .keep(cost::times(parts.len().strict_add(8), 32))?;
        self.found.insert(parts, least.clone());
        Ok(least)
    }
}
