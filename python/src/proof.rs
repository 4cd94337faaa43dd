//! Proofs, and what follows from them.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use sdpcert::{Certificate, Evidence};

use crate::problem::data;
use crate::request::Parameters;
use crate::worker::run;

#[pyclass(frozen, module = "sdpcert._native")]
pub(crate) struct Proof(pub(crate) Arc<sdpcert::Proof>);

#[pymethods]
impl Proof {
    /// Checks the text of a certificate that is the user's own, so without budgets.
    #[new]
    fn new(py: Python, text: String) -> PyResult<Self> {
        run(py, move || {
            let certificate = Certificate::read(text.as_bytes())?;
            let proof = certificate.with_budgets(u64::MAX, u64::MAX).check()?;
            Ok(Self(proof.into()))
        })
    }

    fn cell(&self) -> Option<Parameters> {
        let cell = self.0.cell()?;
        Some((cell.n, cell.d, cell.weight, cell.alphabet))
    }

    fn at_least(&self) -> Option<String> {
        self.0.at_least()
    }

    fn at_most(&self) -> Option<String> {
        self.0.at_most()
    }

    fn is_infeasibility(&self) -> bool {
        self.0.is_infeasibility()
    }

    fn is_primal_infeasibility(&self) -> bool {
        self.0.is_primal_infeasibility()
    }

    fn is_feasibility(&self) -> bool {
        self.0.is_feasibility()
    }

    fn assuming(&self) -> Option<String> {
        self.0.assuming()
    }

    fn notes(&self) -> Vec<String> {
        self.0.notes().to_vec()
    }

    fn hangs_on_digits(&self, py: Python) -> PyResult<bool> {
        self.read(py, |proof| Ok(proof.hangs_on_digits()))
    }

    fn text(&self, py: Python) -> PyResult<String> {
        self.read(py, |proof| Ok(proof.to_string()))
    }

    fn latex(&self, py: Python, digits: u16) -> PyResult<String> {
        self.read(py, move |proof| Ok(proof.to_latex(digits)))
    }

    fn theorem(&self, py: Python) -> PyResult<String> {
        self.read(py, |proof| Ok(proof.theorem_to_json()))
    }

    fn points(&self, py: Python) -> PyResult<String> {
        self.read(py, sdpcert::Proof::to_json)
    }

    fn certificate(&self, py: Python) -> PyResult<String> {
        self.read(py, |proof| Ok(proof.certificate().to_json()))
    }

    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        Ok(self.read(py, |proof| Ok(proof.certificate().save(path)))??)
    }

    fn require(&self, py: Python, name: String, claim: String) -> PyResult<()> {
        self.read(py, move |proof| {
            let mut evidence = Evidence::default();
            evidence.add(&name, proof);
            evidence.require(&claim)
        })
    }
}

impl Proof {
    fn read<T: Send + 'static>(
        &self,
        py: Python,
        job: impl FnOnce(&sdpcert::Proof) -> Result<T, sdpcert::Error> + Send + 'static,
    ) -> PyResult<T> {
        let proof = self.0.clone();
        run(py, move || job(&proof))
    }
}

/// The report as text, Markdown and JSON, whether it passes, and whether it does so strictly.
#[pyfunction]
pub(crate) fn audit(
    py: Python,
    table: PathBuf,
    proofs: Vec<(String, Py<Proof>)>,
    rule: String,
    columns: Option<String>,
) -> PyResult<(String, String, String, bool, bool)> {
    let proofs = Vec::from_iter(
        proofs
            .into_iter()
            .map(|(name, proof)| (name, proof.get().0.clone())),
    );
    run(py, move || {
        let mut evidence = Evidence::default();
        proofs
            .iter()
            .for_each(|(name, proof)| evidence.add(name, proof));
        let audit = match columns {
            Some(columns) => evidence.audit_with_columns(table, &columns, &data(rule))?,
            None => evidence.audit(table, &data(rule))?,
        };
        Ok((
            audit.to_string(),
            audit.to_markdown(),
            audit.to_json(),
            audit.passes(false),
            audit.passes(true),
        ))
    })
}

#[pyfunction]
pub(crate) fn ldl(py: Python, lower: Vec<Vec<String>>) -> PyResult<Vec<Vec<String>>> {
    run(py, move || sdpcert::ldl(&lower))
}
