//! The jobs `solve` and `round`.

use std::borrow::Cow;
use std::fs;

use formats::input::{self, Input};
use formats::problem::recognise::Stated;
use formats::sdpa::lines::leading_comments;
use kernel::sdp::Model;
use search::answers::{Answer, from_lists, read_answer};
use search::codes::Export;
use search::sdp::{self, Options};
use search::{algebraic, memory};

use super::outcome::Made;
use super::place::{Place, named_after};
use super::progress::no_bound;
use super::{Estimate, Given, Kind, Outcome, Request, Source, Start};
use crate::library::{Error, ErrorKind, InFile, Problem, Stopped, shown};

impl Request<'_> {
    pub(super) fn prove(&self, source: &Source, start: Option<&Start>) -> Result<Outcome, Error> {
        let path = match &source.0 {
            Given::Problem(problem) => return self.prove_problem(problem, start),
            Given::File(path) => path,
        };
        let input = Input::open(path).in_file(path)?;
        let header = Export::header(leading_comments(&input.head()));
        let Some((task, guess)) = header.in_file(path)? else {
            return self.prove_problem(&self.reader.problem_from(input).in_file(path)?, start);
        };
        self.require_no_degree()?;
        if self.reader.maximize || self.reader.offset.is_some() {
            let cause = "--maximize and --offset do not apply to a program from `certify export`";
            return Err(Error::in_file(path, cause));
        }
        self.prove_task(task, Some(guess)).map_err(|mut error| {
            self.say_whose_level(&mut error.message);
            error
        })
    }

    /// The advice about a code's program names flags that `solve` and `round` lack.
    pub(super) fn say_whose_level(&self, advice: &mut String) {
        let names_level = advice.contains(" --level") || advice.contains(" --stems");
        if names_level && self.job.problem().is_some() {
            *advice += " (the options are those of `certify code`)";
        }
    }

    fn prove_problem(&self, problem: &Problem, start: Option<&Start>) -> Result<Outcome, Error> {
        if self.code.is_some() || self.checkpoint.is_some() {
            let cause = "--code and --checkpoint need a program from `certify export`";
            return Err(self.about_problem(Error::unreadable(cause)));
        }
        let model = match &problem.stated {
            Stated::Sdp(reading) => {
                self.require_no_degree()?;
                Some(Cow::Borrowed(&reading.model))
            }
            Stated::Polynomial(_) if start.is_none() && !self.dry_run => None,
            Stated::Polynomial(own) => Some(Cow::Owned(self.relaxation(own)?.model)),
        };
        if let Some(model) = model.as_ref().filter(|_| self.dry_run) {
            return Ok(self.estimate(model, start.is_none()));
        }
        let place = self.place(named_after(self.job.problem()))?;
        // A certificate cannot say that its search was interrupted, so an empty file beside it does.
        let mark = place.as_ref().and_then(|place| place.beside("unfinished"));
        if let Some(Place { path, .. }) = place.as_ref().filter(|_| self.skip_done)
            && !mark.as_ref().is_some_and(|mark| mark.exists())
            && let Some(proof) = self.proof_in(path)
            && proof.certificate().clone().about(problem).is_ok()
        {
            return Ok(self.keep(proof, path));
        }
        let answer = start
            .zip(model)
            .map(|(start, model)| self.answer(problem, &model, start))
            .transpose()?;
        let search = |answer| self.search(&problem.stated, answer, place.as_ref());
        let (answer, are_lists) = (answer.flatten(), matches!(start, Some(Start::Lists(..))));
        let outcome = match search(answer.as_ref()) {
            Err(refusal) if are_lists && refusal.kind() == ErrorKind::Unreadable => search(None),
            outcome => outcome,
        }?;
        // Without the mark only a later --skip-done is misled.
        let _ = match mark.filter(|_| !outcome.was_kept()) {
            Some(mark) if outcome.stopped == Some(Stopped::Interrupted) => {
                fs::File::create_new(mark).map(drop)
            }
            Some(mark) if fs::metadata(&mark).is_ok_and(|mark| mark.len() == 0) => {
                fs::remove_file(mark)
            }
            _ => Ok(()),
        };
        Ok(outcome)
    }

    fn answer(
        &self,
        problem: &Problem,
        model: &Model,
        start: &Start,
    ) -> Result<Option<Answer>, Error> {
        // The answer is read into matrices of the declared sizes.
        sdp::require_room_for_answer(&model.problem)
            .map_err(|cause| self.about_problem(Error::unreadable(cause)))?;
        match start {
            Start::File(path) => {
                let bytes = input::read_bytes(path).in_file(path)?;
                let answer =
                    read_answer(bytes, &problem.as_written(model), problem.origin.as_ref());
                answer.map(Some).in_file(path)
            }
            // The origin has only the rational part, by which lists would be misread.
            Start::Lists(..) if !model.irrational.is_empty() => Ok(None),
            Start::Lists(values, multipliers) => {
                let from_file = "a problem from a file takes its answer from a file";
                let (origin, _) = problem.as_built().ok_or(Error::unreadable(from_file))?;
                let answer =
                    from_lists(*values, *multipliers, origin, model).map_err(Error::unreadable)?;
                Ok(values.or(*multipliers).map(|_| answer))
            }
        }
    }

    fn search(
        &self,
        stated: &Stated,
        answer: Option<&Answer>,
        place: Option<&Place>,
    ) -> Result<Outcome, Error> {
        let (clock, defaults) = (self.clock(), Options::default());
        let options = Options {
            tolerance: self.tolerance.unwrap_or(defaults.tolerance),
            polish: !self.no_polish,
            sharp: self.sharp,
            ..defaults
        };
        let report = &mut |progress: sdp::Progress| match progress.is_trace() {
            true => self.report(Kind::Trace, progress),
            false => self.report(Kind::STAGE, progress),
        };
        let is_late = &|| clock().is_some();
        let found = match stated {
            Stated::Sdp(reading) => algebraic::certify(reading, answer, &options, is_late, report),
            Stated::Polynomial(problem) => {
                self.search_identity(problem, answer, options, is_late, report)
            }
        };
        let stopped = clock();
        let (certificate, mut notes) = found.map_err(|failure| {
            let error = match stopped {
                Some(_) if !failure.is_refusal => no_bound(stopped),
                _ => Error::of_search(failure.is_refusal, failure.reason),
            };
            match self.job.answer() {
                Some(answer) => error.at(answer),
                None => self.about_problem(error),
            }
        })?;
        if let Some(cause) = stopped.map(Stopped::in_words) {
            notes.push(format!("{cause}; more time may give a better certificate"));
        }
        self.deliver(certificate, notes, stopped, place)
    }

    fn estimate(&self, model: &Model, to_solve: bool) -> Outcome {
        let problem = &model.problem;
        let bytes = sdp::bytes_needed(problem, to_solve);
        let estimate = Estimate {
            variables: problem.cost.len() as f64,
            blocks: Some(problem.blocks.len()),
            bytes,
            too_large: memory::require(bytes).err().map(|cause| cause.to_string()),
            heading: vec![self.job.problem().map_or("the problem".into(), shown)],
            ..Estimate::default()
        };
        self.outcome(Made::Estimate(estimate), None)
    }

    pub(super) fn about_problem(&self, error: Error) -> Error {
        match self.job.problem() {
            Some(path) => error.at(path),
            None => error,
        }
    }
}
