//! Problems, from lists.

use std::collections::BTreeMap;
use std::sync::Arc;

use pyo3::prelude::*;
use sdpcert::{Cone, Data, ProblemBuilder};

use crate::proof::Proof;
use crate::worker::{run, unreadable};

/// A cone's name, its size, and the group's name.
type Group = (String, usize, String);

/// Each term's error by its index, the radii's least share, and a guess, as `ProblemBuilder` takes them.
type Known = (
    BTreeMap<usize, String>,
    Option<String>,
    Option<([usize; 3], String)>,
);

/// A root's polynomial and interval, and the terms that it multiplies.
type Irrational = (Vec<String>, (String, String), Vec<(isize, isize, String)>);

#[pyclass(frozen, module = "sdpcert._native")]
pub(crate) struct Problem(pub(crate) Arc<sdpcert::Problem>);

/// `exact`, `meant`, or else the radius of measured data.
pub(crate) fn data(rule: String) -> Data {
    match rule.as_str() {
        "exact" => Data::Exact,
        "meant" => Data::Meant,
        _ => Data::Measured(rule),
    }
}

fn cone(name: &str) -> PyResult<Cone> {
    Ok(match name {
        "free" => Cone::Free,
        "nonnegative" => Cone::Nonnegative,
        "zero" => Cone::Zero,
        "quadratic" => Cone::Quadratic,
        "psd" => Cone::Psd,
        _ => return Err(unreadable(format!("no cone is called {name:?}"))),
    })
}

#[pymethods]
impl Problem {
    #[staticmethod]
    fn from_text(py: Python, text: String) -> PyResult<Self> {
        run(py, move || {
            Ok(Self(sdpcert::Problem::from_text(&text)?.into()))
        })
    }

    /// The terms are three lists: constraints, variables and values. The index −1 stands for none.
    #[new]
    #[pyo3(signature = (maximises, variables, constraints, terms, rule, known = None, irrational = Vec::new()))]
    #[allow(clippy::too_many_arguments, reason = "they are Python's")]
    fn new(
        py: Python,
        maximises: bool,
        variables: Vec<Group>,
        constraints: Vec<Group>,
        terms: (Vec<isize>, Vec<isize>, Vec<String>),
        rule: String,
        known: Option<Known>,
        irrational: Vec<Irrational>,
    ) -> PyResult<Self> {
        let mut builder = if maximises {
            ProblemBuilder::maximise()
        } else {
            ProblemBuilder::minimise()
        };
        for (kind, size, name) in variables {
            builder.variables(cone(&kind)?, size, &name);
        }
        for (kind, size, name) in constraints {
            builder.constraints(cone(&kind)?, size, &name);
        }
        run(py, move || {
            let (constraints, variables, values) = terms;
            let (errors, share, guess) = known.unwrap_or_default();
            let places = constraints.into_iter().zip(variables);
            for (index, ((constraint, variable), value)) in places.zip(values).enumerate() {
                let error = errors.get(&index).map(String::as_str);
                builder.add_within(
                    constraint.try_into().ok(),
                    variable.try_into().ok(),
                    &value,
                    error,
                )?;
            }
            for (polynomial, (low, high), terms) in irrational {
                let polynomial = Vec::from_iter(polynomial.iter().map(String::as_str));
                let root = builder.root(&polynomial, [&low, &high])?;
                for (constraint, variable, value) in terms {
                    let [constraint, variable] = [constraint, variable].map(|i| i.try_into().ok());
                    builder.add_times_root(constraint, variable, &value, root)?;
                }
            }
            if let Some(share) = share {
                builder.widen(&share)?;
            }
            if let Some((counts, moved)) = guess {
                builder.assume(counts, &moved)?;
            }
            Ok(Self(builder.finish(&data(rule))?.into()))
        })
    }

    fn values(&self, py: Python, proof: &Proof) -> PyResult<Option<Vec<String>>> {
        let (problem, proof) = (self.0.clone(), proof.0.clone());
        run(py, move || Ok(problem.values(&proof)))
    }

    fn algebraic_points(&self, py: Python, proof: &Proof) -> PyResult<Option<String>> {
        let (problem, proof) = (self.0.clone(), proof.0.clone());
        run(py, move || Ok(problem.algebraic_points(&proof)))
    }

    fn multipliers(&self, py: Python, proof: &Proof) -> PyResult<Option<Vec<String>>> {
        let (problem, proof) = (self.0.clone(), proof.0.clone());
        run(py, move || Ok(problem.multipliers(&proof)))
    }
}
