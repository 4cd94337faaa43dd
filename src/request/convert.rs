//! The job `convert`.

use std::borrow::Cow;
use std::path::Path;

use formats::problem::recognise::Stated;
use formats::store;
use search::convert::write;
use search::polynomial::Exported;

use super::outcome::Made;
use super::place::{self, Sort};
use super::{Outcome, Request};
use crate::library::{Error, InFile, shown};

impl Request<'_> {
    pub(super) fn write_problem(&self, path: &Path) -> Result<Outcome, Error> {
        let output = self.required_output()?;
        let name = output.to_string_lossy().to_ascii_lowercase();
        let ending = name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.');
        let (sort, format) = match self.to.as_deref().or(ending.map(|parts| parts.1)) {
            Some("dat-s" | "sdpa") => (Sort::Sdpa, "sdpa"),
            Some("cbf") => (Sort::Cbf, "cbf"),
            _ => {
                let cause = "end the name in .dat-s or .cbf, or add --to sdpa or --to cbf";
                return Err(Error::in_file(output, cause));
            }
        };
        self.probe(output, sort)?;
        let problem = self.reader.problem(path).in_file(path)?;
        let (model, flags) = match &problem.stated {
            Stated::Sdp(reading) => {
                self.require_no_degree()?;
                (Cow::Borrowed(&reading.model), String::new())
            }
            Stated::Polynomial(own) => {
                let Exported { model, degree } = self.relaxation(own)?;
                let plain = if self.no_denominator {
                    " --no-denominator"
                } else {
                    ""
                };
                (Cow::Owned(model), format!(" --degree {degree}{plain}"))
            }
        };
        let model = &*model;
        if model.is_meant() {
            let cause = "its numbers include a rounded √2, so it cannot be written exactly";
            return Err(Error::in_file(path, cause));
        }
        let (text, objective) = match sort {
            Sort::Sdpa => (write::sdpa(model), write::sdpa_objective(model)),
            _ => (write::cbf(model, problem.origin.as_ref()), None),
        };
        let text = text.in_file(path)?;
        place::write(output, |out| out.write_all(text.as_bytes()))?;

        let mut lines = Vec::new();
        lines.extend(
            (!store::is_standard_output(output)).then(|| format!("wrote {}", shown(output))),
        );
        lines.extend(objective.clone());
        let word = as_shell_word(path);
        lines.push(format!(
            "solve it, and then run: certify round {word} ANSWER{flags}"
        ));
        let mut outcome = self.outcome(Made::Problem(lines), Some(output));
        outcome.fields.add("format", format);
        outcome.fields.add("notes", Vec::from_iter(objective));
        Ok(outcome)
    }

    pub(super) fn required_output(&self) -> Result<&Path, Error> {
        (self.output.as_deref()).ok_or_else(|| Error::unreadable("name a file with --output"))
    }
}

fn as_shell_word(path: &Path) -> String {
    let mut name = shown(path);
    if name.starts_with('-') && name != "-" {
        name.insert_str(0, "./");
    }
    shlex::try_quote(&name).map_or(name.clone(), Into::into)
}
