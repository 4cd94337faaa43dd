//! A proof about codes, in words.

use itertools::join;
use kernel::codes::check::{Facts, RuledOut, Upper};
use kernel::codes::explicit::Lower;
use kernel::codes::family::{Cell, Family};
use kernel::exact::{Integer, Natural, Rational, Round, decimal, significant};
use malachite_base::num::arithmetic::traits::{Ceiling, Floor, Pow};
use malachite_base::num::basic::traits::One;

use crate::Fields;
use crate::theorem::{Precision, Wording, counted};

pub fn wording(facts: &Facts, precision: Precision) -> Wording {
    let (mut details, mut fields) = (Vec::new(), Fields::default());
    let (claim, upper) = (&facts.claim, facts.upper.as_ref());
    let [at_least, at_most] =
        [&claim.at_least, &claim.at_most].map(|end| end.as_ref().map(Rational::from));
    let statement = Precision::default().between(at_least.as_ref(), facts.cell, at_most.as_ref());
    fields.text("at_least", at_least.as_ref());
    fields.text("at_most", at_most.as_ref());
    fields.text("bound", upper.map(|upper| &upper.bound));

    if let (Some(at_most), Some(upper)) = (at_most, upper) {
        let reason = in_words(upper, facts.lemmas.len(), precision);
        details.push(format!("at most {at_most}: {reason}"));
    }
    let ruled_out = upper.and_then(|upper| upper.ruled_out.as_ref());
    fields.text("ruled_out", ruled_out.map(|ruled| &ruled.size));
    fields.text("ruled_out_bound", ruled_out.map(|ruled| &ruled.bound));
    if let (Some(at_least), Some(Lower { size, distance })) = (at_least, &facts.lower) {
        let code = match distance {
            Some(d) if *size == at_least => format!("an explicit code of minimum distance {d}"),
            Some(d) => format!("an explicit code of {size} words and minimum distance {d}"),
            None if *size == 0u32 => "an empty code".to_owned(),
            None => "an explicit code of one word".to_owned(),
        };
        details.push(format!("at least {at_least}: {code}"));
    }
    if let Some(upper) = upper.filter(|upper| !upper.excluded_distances.is_empty()) {
        let (Cell { n, d, family }, size) = (facts.cell.reduced(), &upper.bound);
        let code = match family {
            Family::Binary => format!("an even ({n}, {size}, {d}) code"),
            _ => format!("a code of {size} words"),
        };
        let list = join(&upper.excluded_distances, ", ");
        details.push(format!("distances that cannot occur in {code}: {list}"));
        fields.add("excluded_distances", upper.excluded_distances.clone());
    }
    if let Some(primal) = &facts.primal {
        let (level, value) = (primal.level, Some(&primal.value));
        let upper = upper.filter(|_| primal.is_enclosed);
        let enclosure = precision.between(value, "optimum", upper.map(|upper| &upper.bound));
        details.push(format!("the program at level {level}: {enclosure}"));
        fields.add("primal_level", level.to_string());
        fields.text("primal_value", value);
    }
    Wording {
        statement,
        details,
        fields,
        ..Wording::default()
    }
}

fn in_words(upper: &Upper, lemmas: usize, precision: Precision) -> String {
    let spell = |bound: &Rational| match precision {
        _ if Natural::try_from(bound).is_ok() => format!("exactly {}", bound_in_decimals(bound)),
        Precision::Digits(digits) if precision != Precision::default() => {
            significant(bound, digits, Round::Up)
        }
        _ => bound_in_decimals(bound),
    };
    let mut parts = vec![counted(upper.blocks, "PSD block", "PSD blocks")];
    let others = [
        (upper.splits, "split", "splits"),
        (upper.products, "product", "products"),
        (lemmas, "lemma", "lemmas"),
    ];
    let others = others.into_iter().filter(|&(count, ..)| count > 0);
    parts.extend(others.map(|(count, one, many)| counted(count, one, many)));
    let (parts, last) = (
        parts.join(", "),
        counted(upper.inequalities, "inequality", "inequalities"),
    );
    let (subject, bound) = match &upper.ruled_out {
        Some(RuledOut { size, bound }) => (format!(" for a code of {size} words"), bound),
        None => (String::new(), &upper.bound),
    };
    format!(
        "the bound{subject} is {}, from {parts} and {last}",
        spell(bound)
    )
}

/// Rounded up, to six places or to as many more as keep it below the next whole number.
pub fn bound_in_decimals(bound: &Rational) -> String {
    let room = Rational::from(bound.floor() + Integer::ONE) - bound;
    let places =
        (6..=40).find(|&places| &room * Rational::from(Natural::from(10u8).pow(places)) > 1u32);
    match places {
        Some(places) => decimal(bound, places, Round::Up),
        None => format!("just under {}", bound.ceiling()),
    }
}
