//! Sparse linear systems: which equations are independent, which unknowns to solve for, and
//! their exact values.

use kernel::exact::Rational;
use malachite_base::num::basic::traits::One;

use super::echelon::Echelon;
use super::lifting::solve_for;
use super::residue::{Residue, modulo_prime};
use super::rows::{Row, without_denominators};

/// A largest independent subset of some equations.
pub(crate) struct Independent {
    /// Indices of the equations, ascending.
    pub(crate) rows: Vec<usize>,
    /// An equation that contradicts those in `rows`.
    pub(crate) contradiction: Option<usize>,
}

/// Column `width` of each equation holds its right side.
///
/// Works modulo a large prime. The rows chosen are certainly independent; the others depend on
/// them unless the prime divides a determinant, in which case the checker refuses the result.
pub(crate) fn independent(equations: &[Row<Rational>], width: usize) -> Independent {
    let (mut rows, others) = peeled(equations, width);
    let echelon = echelon_modulo_prime(others.iter().map(|&row| &equations[row]), width);
    rows.extend(echelon.pivots.iter().map(|pivot| others[pivot.source]));
    rows.sort_unstable();
    Independent {
        rows,
        contradiction: echelon.contradiction.map(|row| others[row]),
    }
}

/// The equations that some [chain](super::Chain) takes, and the others. The first are in no dependency,
/// and eliminating them in another order than the chain's can fill in a whole band.
fn peeled(equations: &[Row<Rational>], width: usize) -> (Vec<usize>, Vec<usize>) {
    let columns = |row: usize| {
        let terms = equations[row].iter();
        terms.filter_map(|(column, value)| (*column < width && *value != 0u32).then_some(*column))
    };
    // For each unknown, how many equations use it and the sum of their numbers.
    let mut users = vec![(0usize, 0usize); width];
    for row in 0..equations.len() {
        columns(row).for_each(|i| users[i] = (users[i].0 + 1, users[i].1 + row));
    }
    let mut due = Vec::from_iter(users.iter().filter(|it| it.0 == 1).map(|it| it.1));
    let mut is_peeled = vec![false; equations.len()];
    while let Some(row) = due.pop() {
        if !std::mem::replace(&mut is_peeled[row], true) {
            for i in columns(row) {
                users[i] = (users[i].0 - 1, users[i].1 - row);
                due.extend((users[i].0 == 1).then_some(users[i].1));
            }
        }
    }
    (0..equations.len()).partition(|&row| is_peeled[row])
}

/// Changes as few of the `values` as will make the equations hold. Right sides are in the column
/// after the last value.
pub(crate) fn complete(
    equations: &[Row<Rational>],
    mut values: Vec<Rational>,
) -> Option<Vec<Rational>> {
    let (rows, unknowns) = square_part(equations, values.len())?;
    solve_for(&rows, &unknowns, &mut values)?;
    Some(values)
}

/// A basis of the vectors that are orthogonal to all rows.
pub(crate) fn kernel(rows: &[Row<Rational>], width: usize) -> Option<Vec<Row<Rational>>> {
    let (rows, mut unknowns) = square_part(rows, width)?;
    unknowns.sort_unstable();
    let vector = |free: usize| {
        let mut values = vec![Rational::default(); width];
        values[free] = Rational::ONE;
        solve_for(&rows, &unknowns, &mut values)?;
        let entries = values.into_iter().enumerate();
        Some(entries.filter(|(_, value)| *value != 0u32).collect())
    };
    let free = (0..width).filter(|column| unknowns.binary_search(column).is_err());
    free.map(vector).collect()
}

/// Independent equations that imply the others, and as many unknowns that they determine.
fn square_part(
    equations: &[Row<Rational>],
    width: usize,
) -> Option<(Vec<Row<Rational>>, Vec<usize>)> {
    let echelon = echelon_modulo_prime(equations.iter(), width);
    let pivots = echelon.pivots.iter();
    let pivots = pivots.map(|pivot| (equations[pivot.source].clone(), pivot.column));
    echelon.contradiction.is_none().then(|| pivots.unzip())
}

fn echelon_modulo_prime<'a>(
    equations: impl Iterator<Item = &'a Row<Rational>>,
    width: usize,
) -> Echelon<Residue> {
    let residues = |row| modulo_prime(&without_denominators(row).0);
    Echelon::new(&Vec::from_iter(equations.map(residues)), width)
}
