//! The public ways out of a proof: its exact points, LaTeX and weighted squares.

use formats::number::parse_number;
use formats::tie::matching;
use kernel::exact::{Rational, Symmetric};
use report::theorem::Precision;
use search::answers::into_list;

use super::points::Shown;
use super::squares;
use super::statement::statement;
use crate::library::{Error, Problem, Proof};

impl Problem {
    /// The exact values that a proof gives the variables of a built problem, and then its constraints.
    /// A ray gives a direction. `None` if the proof has no such point, or is about another problem.
    pub fn values(&self, proof: &Proof) -> Option<Vec<String>> {
        self.list(proof, true)
    }

    /// The same for the multipliers of the variables' cones, and then of the constraints. Written as a
    /// minimisation, the objective is a constant plus the sum of each value times its multiplier.
    pub fn multipliers(&self, proof: &Proof) -> Option<Vec<String>> {
        self.list(proof, false)
    }

    fn list(&self, proof: &Proof, of_values: bool) -> Option<Vec<String>> {
        let (origin, side) = self.as_built()?;
        let kernel::Certificate::Sdp(certificate) = proof.content() else {
            return None;
        };
        matching(&certificate.model, self.reading()?).ok()?;
        let list = into_list(&certificate.proof, &origin.conic, side, of_values)?;
        Some(list.iter().map(Rational::to_string).collect())
    }
}

impl Proof {
    /// The theorem as a sentence or two of LaTeX, with its bounds rounded outward to so many digits.
    pub fn to_latex(&self, digits: u16) -> String {
        statement(self, Precision::Digits(digits.max(1).into()))
    }

    /// The theorem and its exact points in SDPA's form, as `certify show --json` prints them.
    pub fn to_json(&self) -> Result<String, Error> {
        let shown = Shown::new(self, Precision::default(), false);
        Ok(shown.map_err(Error::unreadable)?.fields().to_string())
    }
}

/// Writes a PSD matrix as L·diag(d)·Lᵀ, exactly. It takes the rows of the lower triangle, and gives those of
/// L with d in place of its diagonal, which is 1.
///
/// ```
/// let rows = [vec!["2".to_owned()], vec!["1".to_owned(), "1/2".to_owned()]];
/// assert_eq!(sdpcert::ldl(&rows)?, [vec!["2"], vec!["1/2", "0"]]);
/// # Ok::<(), sdpcert::Error>(())
/// ```
pub fn ldl(lower: &[Vec<String>]) -> Result<Vec<Vec<String>>, Error> {
    let row = |row: &Vec<String>| row.iter().map(|text| parse_number(text)).collect();
    let rows = lower.iter().map(row).collect::<Result<_, _>>();
    let matrix = Symmetric::from_lower_rows(rows.map_err(Error::unreadable)?)
        .map_err(|_| Error::unreadable("the rows are not a lower triangle"))?;
    let squares = squares::ldl(&matrix).ok_or(Error::rejected("the matrix is not PSD"))?;
    let row = |i: usize| {
        let entries = squares.lower[i][..i].iter().chain([&squares.weights[i]]);
        entries.map(Rational::to_string).collect()
    };
    Ok((0..matrix.order()).map(row).collect())
}
