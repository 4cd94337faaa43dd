//! The one way out for a certificate: to text, back through the reader and the checker, to its file.

use std::path::Path;
use std::sync::Arc;

use formats::certificate::ToJson;
use formats::input::printable;
use formats::store;
use formats::tie::is_same_problem;
use kernel::Statement;
use kernel::exact::{Context, Rational};
use kernel::sdp::Model;
use search::memory::generous_size;

use super::outcome::Made;
use super::place::{self, Place};
use super::{Kind, Outcome, Request};
use crate::library::{Certificate, Error, ErrorKind, Proof, Stopped, shown};

impl Request<'_> {
    /// Checks the very text that it then writes.
    pub(super) fn deliver(
        &self,
        mut found: kernel::Certificate,
        mut notes: Vec<String>,
        stopped: Option<Stopped>,
        place: Option<&Place>,
    ) -> Result<Outcome, Error> {
        self.report(Kind::STAGE, "checking");
        let text = found.to_json();
        // The text leaves out names that are only places in the problem's file.
        let names = model_in(&mut found).map(|model| model.names.clone());
        drop(found);
        let (budgets, size) = (self.reader.budgets(), generous_size(&text));
        let context = Context::new(budgets, size);
        let mut proof = Certificate::from_text(&text, budgets, size, &context)
            .and_then(|mut certificate| {
                let content = Arc::make_mut(&mut certificate.content);
                if let (Some(model), Some(names)) = (model_in(content), names) {
                    Arc::make_mut(model).names = names;
                }
                certificate.check_in(&context, false)
            })
            .map_err(|cause| {
                let refusal = "the checker refused what the search found, so nothing was written";
                let is_past_limit = cause.kind() == ErrorKind::Unreadable;
                Error::of_search(is_past_limit, format_args!("{refusal}: {cause}"))
            })?;
        let flags = flags_for(&Context::for_text(&text), context.spent());
        notes.extend(flags.map(|flags| format!("to check it, verify needs {flags}")));

        let is_interrupted = stopped == Some(Stopped::Interrupted);
        let mut file = None;
        if let Some(place) = place {
            for path in place.names() {
                let is_guarded = place.is_default_name || is_interrupted;
                let old = is_guarded.then(|| self.proof_in(&path)).flatten();
                let Some(mut old) = old.filter(|old| proves_more(old, &proof)) else {
                    file = Some(path);
                    break;
                };
                let note = format!("{} already holds a better bound, and stays", shown(&path));
                if is_interrupted && !proves_more(&proof, &old) {
                    old.notes = vec![format!("interrupted; {note}")];
                    let kept = self.keep(old, &path);
                    return Ok(Outcome { stopped, ..kept });
                }
                notes.push(note);
            }
        }
        if let Some(file) = &file {
            place::write(file, |out| out.write_all(text.as_bytes()))?;
        }
        proof.notes = notes.iter().map(|note| printable(note)).collect();
        let outcome = self.outcome(Made::Proof(proof), file.as_deref());
        Ok(Outcome { stopped, ..outcome })
    }

    pub(super) fn keep(&self, proof: Proof, file: &Path) -> Outcome {
        Outcome {
            is_kept: true,
            ..self.outcome(Made::Proof(proof), Some(file))
        }
    }

    /// What a file at the place of the output proves already. It is the user's own, so only their
    /// budgets apply.
    pub(super) fn proof_in(&self, path: &Path) -> Option<Proof> {
        let mut reader = self.reader.clone();
        reader.max_work.get_or_insert(u64::MAX);
        reader.max_memory.get_or_insert(u64::MAX);
        (!store::is_stream(path)).then(|| reader.certificate(path).ok()?.check().ok())?
    }
}

fn model_in(certificate: &mut kernel::Certificate) -> Option<&mut Arc<Model>> {
    match certificate {
        kernel::Certificate::Sdp(certificate) => Some(&mut certificate.model),
        kernel::Certificate::Algebraic(certificate) => match &mut certificate.proof {
            kernel::algebraic::Proof::Sdp(model, _) => Some(model),
            kernel::algebraic::Proof::Polynomial(..) => None,
        },
        kernel::Certificate::Code(_) => None,
    }
}

/// Whether two proofs are about the same thing, and the first is the stronger on some side.
fn proves_more(first: &Proof, second: &Proof) -> bool {
    let is_same = match (first.checked.subject(), second.checked.subject()) {
        (Some(first), Some(second)) => is_same_problem(&first, &second),
        (Some(_), _) | (_, Some(_)) => false,
        _ => first.cell() == second.cell(),
    };
    let ([low, high], [other_low, other_high]) = (strength(first), strength(second));
    let settles = first.is_infeasibility() && !second.is_infeasibility();
    is_same && (low > other_low || high > other_high || settles)
}

/// The lower bound, and the negative of the upper. For a code, that is the bound before it is rounded down.
fn strength(proof: &Proof) -> [Option<Rational>; 2] {
    let [low, mut high] = proof.bounds();
    if let Statement::Code(facts) = proof.checked.statement() {
        high = facts.upper.as_ref().map(|upper| upper.bound.clone());
    }
    [low, high.map(|high| -high)]
}

/// The flags that raise these budgets to so many steps and bytes, if any are needed.
fn flags_for(context: &Context, (steps, bytes): (u64, u64)) -> Option<String> {
    let (max_work, max_memory) = context.allowed();
    let needs = [("work", steps, max_work), ("memory", bytes, max_memory)];
    let flags = needs.into_iter().filter(|(_, need, most)| need > most);
    let flags = flags.map(|(name, need, _)| format!("--max-{name} {}G", need.div_ceil(1 << 30)));
    flags.reduce(|first, second| format!("{first} {second}"))
}

#[cfg(test)]
mod tests {
    use kernel::exact::Budgets;

    use super::*;

    #[test]
    fn flags_are_named_only_for_the_budgets_that_fall_short() {
        let (max_work, max_memory) = (Some(10), Some(20));
        let context = Context::new(
            Budgets {
                max_work,
                max_memory,
            },
            0,
        );
        let flags = |spent| flags_for(&context, spent);
        assert_eq!(flags((10, 20)), None);
        assert_eq!(flags((10, 21)).unwrap(), "--max-memory 1G");
        assert_eq!(
            flags(((5 << 30) + 1, 2 << 30)).unwrap(),
            "--max-work 6G --max-memory 2G"
        );
    }
}
