//! The jobs `check` and `show`.

use std::path::Path;

use report::theorem::Precision;
use search::halt;

use super::outcome::Made;
use super::{Given, Job, Outcome, Request};
use crate::library::{Error, InFile};
use crate::show::{Lean, Shown};

impl Request<'_> {
    pub(super) fn check_file(&self, path: &Path) -> Result<Outcome, Error> {
        let read;
        let problem = match self.problem.as_ref().map(|problem| &problem.0) {
            None => None,
            Some(Given::Problem(problem)) => Some(*problem),
            Some(Given::File(file)) => {
                read = self.reader.problem(file).in_file(file)?;
                Some(&read)
            }
        };
        let check = || {
            let mut certificate = self.reader.certificate(path)?;
            if let Some(problem) = problem {
                certificate = certificate.about(problem)?;
            }
            let twice = self.cross_check;
            self.unless_stopped(move || {
                let context = halt::budget(certificate.budgets, certificate.size);
                certificate.check_in(&context, twice)
            })
        };
        let mut proof = check().map_err(|cause| cause.at(path))?;
        let made = if self.lean {
            let uncovered = |what| format!("the checker in Lean does not cover {what}");
            let lean = Lean::new(proof.content())
                .map_err(uncovered)
                .in_file(path)?;
            proof.notes.extend(lean.warnings());
            Made::Lean(proof, lean.text)
        } else if let Job::Show(_) = self.job {
            let precision = self.digits.map_or(Precision::default(), Precision::Digits);
            let shown = Shown::new(&proof, precision, self.ldl).in_file(path)?;
            Made::Shown(proof, shown, self.latex)
        } else {
            Made::Proof(proof)
        };
        Ok(self.outcome(made, None))
    }
}
