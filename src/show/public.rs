//! The public ways out of a proof: its exact points, LaTeX and weighted squares.

use std::borrow::Cow;

use formats::number::parse_number;
use formats::tie::matching;
use kernel::algebraic::Number;
use kernel::exact::{Context, Rational, Symmetric};
use report::Fields;
use report::theorem::Precision;
use search::algebraic::Written;
use search::answers::into_list;
use search::sdp::{Options, certify};
use serde_json::Value;

use super::points::Shown;
use super::statement::statement;
use super::{numbers, squares};
use crate::library::{Error, Problem, Proof};

/// Less than the step by which an irrational bound is moved outward to a fraction.
const NEARBY_TOLERANCE: f64 = 1e-24;

impl Problem {
    /// The exact values that a proof gives the variables of a built problem, and then its constraints.
    /// A ray gives a direction. `None` if the proof has no such point, or is about another problem.
    ///
    /// They are always fractions, and exactly feasible. If the proof has a number field, they come from one more
    /// solve, which aims at an objective within 10⁻²⁴ of the optimum. So they are `None` if that finds no rational
    /// point, or if the problem's own numbers are irrational. [`Self::algebraic_points`] gives the proof's own.
    pub fn values(&self, proof: &Proof) -> Option<Vec<String>> {
        self.list(proof, true)
    }

    /// The same for the multipliers of the variables' cones, and then of the constraints. Written as a
    /// minimisation, the objective is a constant plus the sum of each value times its multiplier.
    pub fn multipliers(&self, proof: &Proof) -> Option<Vec<String>> {
        self.list(proof, false)
    }

    /// The same two lists for a proof that has a number field, as JSON: `values` and `multipliers`, where it has
    /// them, and its `field`, all spelled as by `certify show --json`. `near` has fractions within 10⁻³⁸ of the values.
    pub fn algebraic_points(&self, proof: &Proof) -> Option<String> {
        let ((origin, side), model) = (self.as_built()?, proof.model()?);
        let kernel::Certificate::Algebraic(certificate) = proof.content() else {
            return None;
        };
        matching(&model, self.reading()?).ok()?;
        let (written, data) = (
            Written::new(certificate)?,
            (&origin.conic, &self.irrational[..]),
        );
        let [values, multipliers] = [true, false].map(|which| written.list(data, side, which));
        let spelled = |list: &Vec<Number>| Value::from_iter(list.iter().map(numbers::to_json));
        let near = |number: &Number| written.approximately(number).to_string();
        let mut fields = Fields::default();
        fields.add("field", numbers::field_to_json(&certificate.field));
        fields.add("values", values.as_ref().map(spelled));
        fields.add("multipliers", multipliers.as_ref().map(spelled));
        fields.add(
            "near",
            values.map(|list| Value::from_iter(list.iter().map(near))),
        );
        Some(fields.to_string())
    }

    fn list(&self, proof: &Proof, of_values: bool) -> Option<Vec<String>> {
        let ((origin, side), model) = (self.as_built()?, proof.model()?);
        matching(&model, self.reading()?).ok()?;
        let rational = match proof.content() {
            kernel::Certificate::Sdp(certificate) => Cow::Borrowed(certificate),
            _ if !model.irrational.is_empty() => return None,
            _ => {
                let options = Options {
                    tolerance: NEARBY_TOLERANCE,
                    ..Options::default()
                };
                let (found, _) = certify(&model, None, &options, &|| false, &mut |_| ()).ok()?;
                found.check(&Context::unlimited()).ok()?;
                Cow::Owned(found)
            }
        };
        let list = into_list(&rational.proof, &origin.conic, side, of_values)?;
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
