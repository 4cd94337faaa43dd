//! Checking many files at once, with the results in order and the memory bounded.
//!
//! A few threads take a file each. Only one file is being read at any time, and a large one keeps
//! the next from being read until it is done, so memory is at most that of one large file and a
//! few small ones. A small file gets its share of the budget of memory, and if that does not suffice,
//! it is checked again as a large one.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Mutex, PoisonError, mpsc};
use std::{io, thread};

use formats::input::Input;
use kernel::exact::limits::Limit;
use kernel::exact::{Budgets, Context, amount};
use report::claims::Finding;
use report::theorem::{Precision, Wording};

use super::files::File;
use crate::library::{Certificate, Error, Problem};

const MOST_WORKERS: usize = 8;
const LARGE_BYTES: usize = 16 << 20;

pub(super) struct Checker {
    pub(super) budgets: Budgets,
    pub(super) cross_check: bool,
    pub(super) precision: Precision,
    /// The problem that every certificate must be about.
    pub(super) problem: Option<Problem>,
    /// Whether a claim or an audit is about general problems, which may be large.
    pub(super) keeps_problems: bool,
}

/// A theorem, with what claims and audits need of it, if anything.
pub(super) type Outcome = Result<(Wording, Option<Finding>), Error>;

impl Checker {
    /// Calls `report` once for each file, in order, and stops if it fails.
    pub(super) fn check_all(
        &self,
        files: &[File],
        mut report: impl FnMut(&Path, Outcome) -> io::Result<()>,
    ) -> io::Result<()> {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let workers = cores.min(MOST_WORKERS).min(files.len());
        let queue = Mutex::new(files.iter().enumerate());
        let work = |results: mpsc::Sender<(usize, Outcome)>| loop {
            let mut turn = queue.lock().unwrap_or_else(PoisonError::into_inner);
            let Some((index, (path, fault))) = turn.next() else {
                return;
            };
            let text = match fault {
                Some(fault) => Err(Error::unreadable(fault)),
                None => Input::open(path)
                    .and_then(|input| input.into_sized_text(self.budgets))
                    .map_err(Error::unreadable),
            };
            let outcome = text.and_then(|(text, size)| {
                let context = || Context::new(self.budgets, size);
                if workers > 1 && text.len() <= LARGE_BYTES {
                    drop(turn);
                    let shared = context().sharing_memory(amount(workers));
                    let outcome = self.check(&text, size, &shared);
                    if !matches!(shared.within_budget(), Err(Limit::Memory(_))) {
                        return outcome;
                    }
                    turn = queue.lock().unwrap_or_else(PoisonError::into_inner);
                }
                let _held = turn;
                self.check(text, size, &context())
            });
            if results.send((index, outcome)).is_err() {
                return;
            }
        };
        thread::scope(|scope| {
            let (sender, results) = mpsc::channel();
            for _ in 0..workers {
                let sender = sender.clone();
                thread::Builder::new().spawn_scoped(scope, || work(sender))?;
            }
            drop(sender);
            let mut early = BTreeMap::new();
            for (index, (path, _)) in files.iter().enumerate() {
                let outcome = loop {
                    if let Some(outcome) = early.remove(&index) {
                        break outcome;
                    }
                    early.extend([results.recv().map_err(io::Error::other)?]);
                };
                report(path, outcome)?;
            }
            Ok(())
        })
    }

    fn check(&self, text: impl AsRef<str>, size: u64, context: &Context) -> Outcome {
        let mut certificate = Certificate::from_text(text.as_ref(), self.budgets, size, context)?;
        drop(text);
        if let Some(problem) = &self.problem {
            certificate = certificate.about(problem)?;
        }
        let proof = certificate.check_in(context, self.cross_check)?;
        let mut theorem = proof.wording(self.precision);
        let tie = self.problem.as_ref().map(|problem| {
            if problem
                .reading()
                .is_some_and(|reading| reading.model.is_meant())
                || theorem.assuming.is_some()
            {
                "the problem is the one in the file given, as meant"
            } else {
                "the problem is exactly the one in the file given"
            }
        });
        let twice = "cross-checked: a second arithmetic library agrees";
        let details = tie.into_iter().chain(self.cross_check.then_some(twice));
        theorem.details.extend(details.map(str::to_owned));
        let is_needed = self.keeps_problems || proof.cell().is_some();
        Ok((theorem, is_needed.then(|| Finding::of(&proof.checked))))
    }
}
