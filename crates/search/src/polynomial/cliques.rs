//! Overlapping sets of letters, of which one holds all the letters of each term and of each constraint.
//!
//! They are the largest cliques of a chordal graph, from eliminating a letter of least degree each time.
//! Squares within them are enough for many sparse problems (Waki, Kim, Kojima and Muramatsu).

use std::collections::BTreeSet;

use itertools::Itertools;

use super::algebra::Algebra;

/// Each is ascending. `None` if one would have more than `most` letters.
pub(super) fn cliques(algebra: &Algebra, most: usize) -> Option<Vec<Vec<usize>>> {
    let mut neighbours = vec![BTreeSet::new(); algebra.letters()];
    let terms = algebra
        .objective
        .0
        .keys()
        .map(|own| own.0.iter().copied().unique().collect());
    for letters in terms.chain(algebra.constraints.iter().map(|(_, own)| own.letters())) {
        join(
            &mut neighbours,
            Some(&letters).filter(|letters| letters.len() <= most)?,
        );
    }
    let mut waiting = BTreeSet::from_iter(neighbours.iter().map(BTreeSet::len).zip(0..));
    let mut found: Vec<Vec<usize>> = Vec::new();
    let mut found_with = vec![Vec::new(); algebra.letters()];
    while let Some((_, letter)) = waiting.pop_first() {
        let others = Vec::from_iter(std::mem::take(&mut neighbours[letter]));
        if others.len() >= most {
            return None;
        }
        for &other in &others {
            waiting.remove(&(neighbours[other].len(), other));
            neighbours[other].remove(&letter);
        }
        join(&mut neighbours, &others);
        waiting.extend(others.iter().map(|&other| (neighbours[other].len(), other)));
        let holds_it = |&earlier: &usize| {
            others
                .iter()
                .all(|a| found[earlier].binary_search(a).is_ok())
        };
        if !found_with[letter].iter().any(holds_it) {
            others
                .iter()
                .for_each(|&other| found_with[other].push(found.len()));
            found.push(others.into_iter().chain([letter]).sorted().collect());
        }
    }
    Some(found)
}

fn join(neighbours: &mut [BTreeSet<usize>], letters: &Vec<usize>) {
    for &a in letters {
        neighbours[a].extend(letters.iter().filter(|&&b| b != a));
    }
}
