//! Polynomials in the spelling that `read` takes.

use std::cmp::Reverse;

use itertools::Itertools;
use kernel::algebraic::polynomial::{Problem, Relation, Terms, Word};
use kernel::exact::Rational;
use malachite_base::num::arithmetic::traits::Abs;

/// A name, or a square root.
pub fn letter(problem: &Problem, letter: usize) -> String {
    match letter.checked_sub(problem.names.len()) {
        None => problem.names[letter].clone(),
        Some(index) => format!("sqrt({})", problem.radicands[index]),
    }
}

/// `sqrt(2)*x^2*y`, and `1` for no letters.
pub fn word(problem: &Problem, word: &[usize]) -> String {
    let roots_first = word.iter().sorted_by_key(|&&a| a < problem.names.len());
    let mut powers = roots_first
        .dedup_with_count()
        .map(|(power, &a)| match power {
            1 => letter(problem, a),
            _ => format!("{}^{power}", letter(problem, a)),
        });
    if word.is_empty() {
        "1".into()
    } else {
        powers.join("*")
    }
}

/// The sum of each value times its factor, of which `1` is left out.
pub fn sum<'a>(terms: impl IntoIterator<Item = (String, &'a Rational)>) -> String {
    let mut text = String::new();
    for (factor, value) in terms.into_iter().filter(|term| *term.1 != 0) {
        text += match (text.is_empty(), *value < 0) {
            (true, true) => "-",
            (true, false) => "",
            (false, true) => " - ",
            (false, false) => " + ",
        };
        text += &match value.abs() {
            size if factor == "1" => size.to_string(),
            size if size == 1 => factor,
            size => format!("{size}*{factor}"),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}

/// The highest degree first.
pub fn polynomial(problem: &Problem, terms: &Terms<Rational>) -> String {
    let degree = |word: &Word| word.iter().filter(|&&a| a < problem.names.len()).count();
    let terms = terms.iter().sorted_by_key(|(own, _)| Reverse(degree(own)));
    sum(terms.map(|(own, value)| (word(problem, own), value)))
}

/// With the constant on the right, and the sign that makes the first term positive: `x^2 + y^2 <= 1`.
pub fn constraint(problem: &Problem, (relation, terms): &(Relation, Terms<Rational>)) -> String {
    let is_constant = |word: &Word| word.iter().all(|&a| a >= problem.names.len());
    let (mut right, mut left): (Terms<_>, Terms<_>) =
        terms.iter().cloned().partition(|term| is_constant(&term.0));
    let is_turned = polynomial(problem, &left).starts_with('-');
    for (_, value) in if is_turned { &mut left } else { &mut right } {
        *value = -&*value;
    }
    let sign = match (relation, is_turned) {
        (Relation::Equal, _) => "=",
        (Relation::AtLeast, false) => ">=",
        (Relation::AtLeast, true) => "<=",
    };
    format!(
        "{} {sign} {}",
        polynomial(problem, &left),
        polynomial(problem, &right)
    )
}

/// The names of each party. Real variables make one list.
pub fn parties(problem: &Problem) -> Vec<Vec<&str>> {
    let party = |a: usize| problem.parties.as_ref().map(|all| all[a]);
    let letters = (0..problem.names.len())
        .sorted_by_key(|&a| party(a))
        .chunk_by(|&a| party(a));
    let names = letters
        .into_iter()
        .map(|(_, letters)| letters.map(|a| problem.names[a].as_str()).collect());
    names.collect()
}
