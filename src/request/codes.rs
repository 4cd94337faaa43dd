//! The jobs `code` and `export`, and the way back from an exported program.

use std::path::{Path, PathBuf};
use std::time::Duration;

use formats::{input, store};
use kernel::codes::{Cell, Code, Family};
use kernel::exact::{Context, Natural};
use kernel::{Certificate, Statement};
use search::answers::read_answer_by_shape;
use search::codes::{
    Addition, Best, CutSize, DEFAULT_DECIMALS, Event, Export, Failure, Job, Priority, Task,
    is_settled, parse_level,
};
use search::constructions::read_code;

use super::outcome::Made;
use super::place::{self, Place, Sort, named_after};
use super::progress::no_bound;
use super::{Estimate, Kind, Outcome, Request};
use crate::library::{self, Error, InFile, Proof, Stopped, shown};

const DEFAULT_MARGIN: f64 = 1e-7;
/// What the search for the best bound plans for, if it has no time limit.
const DEFAULT_TIME: Duration = Duration::from_secs(60);

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        Self::of_search(failure.is_refusal(), failure)
    }
}

impl Request<'_> {
    pub(super) fn bound_code(&self, cell: library::Cell) -> Result<Outcome, Error> {
        match self.best {
            true => self.prove_best(cell),
            false => self.prove_task(self.task(cell)?, None),
        }
    }

    fn prove_best(&self, cell: library::Cell) -> Result<Outcome, Error> {
        let level = self.level.as_ref().map(|_| self.task(cell)).transpose()?;
        let (cell, level) = (cell.in_kernel()?, level.map(|task| task.level));
        let cut = self.cut_size()?;
        let mut best = Best {
            cell,
            program: level.map(|level| (level, cut)),
            size: self.rule_out,
            code: None,
            time: self.time_limit.unwrap_or(DEFAULT_TIME),
        };
        best.reduced()?;
        let place = self.place(default_name(cell))?;
        best.code = (self.code.as_deref().map(|path| users_code(path, cell))).transpose()?;
        let clock = self.clock();
        let found = best.run(&mut |event| self.report_event(event), &|| clock().is_some())?;
        let mut found = found.ok_or_else(|| no_bound(clock()))?;
        let stopped = clock().filter(|_| found.stop.is_none());
        let note = |stopped: Stopped| {
            format!(
                "{}: this is the best certificate so far",
                stopped.in_words()
            )
        };
        found.notes.extend(stopped.map(note));
        let certificate = Certificate::Code(found.certificate);
        self.deliver(certificate, found.notes, stopped, place.as_ref())
    }

    pub(super) fn write_program(&self, cell: library::Cell) -> Result<Outcome, Error> {
        let task = self.task(cell)?;
        if self.dry_run {
            return self.forecast(task);
        }
        let output = self.required_output()?.to_owned();
        self.probe(&output, Sort::Sdpa)?;
        let (path, margin) = (output.clone(), self.margin.unwrap_or(DEFAULT_MARGIN));
        let (variables, blocks) = self.unless_stopped(move || {
            let export = Export::new(task)?;
            place::write(&path, |out| export.write(margin, out))?;
            Ok((export.variables(), export.shapes().len()))
        })?;
        let name = shown(&output);
        let mut line = format!("wrote {name}: {variables} variables, {blocks} blocks");
        if task.cell.family != Family::Binary {
            line += &format!(", at level {}", task.level);
        }
        let mut outcome = at_level(self.outcome(Made::Problem(vec![line]), Some(&output)), task);
        outcome.fields.add("variables", variables);
        outcome.fields.add("blocks", blocks);
        Ok(outcome)
    }

    /// `guess` is the one that scaled an exported program.
    pub(super) fn prove_task(&self, task: Task, guess: Option<f64>) -> Result<Outcome, Error> {
        if self.dry_run {
            return self.forecast(task);
        }
        task.reduced()?;
        let is_in_folder = self.output.iter().any(|path| path != Path::new(""));
        let place = self.place(match self.job.problem() {
            Some(problem) if is_in_folder => named_after(Some(problem)),
            _ => default_name(task.cell),
        })?;
        if let Some(path) = &self.checkpoint {
            // Its reader refuses a file of another sort.
            store::probe(path, "", || true).map_err(|cause| place::unwritable(path, cause))?;
        }
        let code = self.code.as_deref().map(|path| users_code(path, task.cell));
        let beside = || place.as_ref()?.beside("checkpoint");
        let job = Job {
            task,
            addition: self.addition()?,
            code: code.transpose()?,
            decimals: self.decimals.unwrap_or(DEFAULT_DECIMALS),
            sharp: self.sharp,
            checkpoint: self.checkpoint.clone().or_else(beside),
            keeps_checkpoint: self.checkpoint.is_some(),
        };
        if let Some(Place { path, .. }) = place.as_ref().filter(|_| self.skip_done)
            && let Some(proof) = self.proof_in(path).filter(|proof| settles(proof, &job))
        {
            return Ok(at_level(self.keep(proof, path), task));
        }
        let (mut notes, mut stop) = (Vec::new(), None);
        let rounded = match self.job.answer().zip(guess) {
            Some((answer, guess)) => self.round_job(&job, answer, guess, &mut notes)?,
            None => None,
        };
        let clock = self.clock();
        let (certificate, stopped) = match rounded {
            Some(certificate) => (certificate, None),
            None => {
                let found =
                    job.run(&mut |event| self.report_event(event), &|| clock().is_some())?;
                let found = found.ok_or_else(|| no_bound(clock()))?;
                notes.extend(found.notes);
                stop = found.stop;
                (found.certificate, clock().filter(|_| stop.is_none()))
            }
        };
        notes.extend(stopped.map(|stopped| {
            let cause = stopped.in_words();
            let advice = job.checkpoint.as_ref().map(|_| "; run it again to go on");
            let advice = advice.unwrap_or_default();
            format!("{cause}: this is the best certificate so far{advice}")
        }));
        let outcome = self.deliver(
            Certificate::Code(certificate),
            notes,
            stopped,
            place.as_ref(),
        )?;
        job.tidy(stop);
        Ok(at_level(outcome, task))
    }

    /// `None` if the program is to be solved again.
    fn round_job(
        &self,
        job: &Job,
        solution: &Path,
        guess: f64,
        notes: &mut Vec<String>,
    ) -> Result<Option<kernel::codes::Certificate>, Error> {
        let task = job.task;
        let export = self.unless_stopped(move || Ok(Export::with_guess(task, guess)?))?;
        let bytes = input::read_bytes(solution).in_file(solution)?;
        let answer = read_answer_by_shape(bytes, &export.shapes(), export.variables());
        let answer = answer.in_file(solution)?;
        let (solver, polish) = (&answer.solver, !self.no_polish);
        let reason = match export.round(&answer, job.code.as_ref()) {
            Ok(_) if self.sharp && polish => "a sharp certificate needs more digits".to_owned(),
            Ok(certificate) => {
                notes.push(format!("rounded from {solver}'s answer"));
                return Ok(Some(certificate));
            }
            Err(Failure::Misses { excess }) if polish => {
                format!("{solver}'s answer misses an inequality by {excess:.1e}")
            }
            Err(failure) => return Err(failure.into()),
        };
        self.report(Kind::Warning, format_args!("{reason}; solving again"));
        notes.push(format!("solved again, because {reason}"));
        Ok(None)
    }

    fn forecast(&self, task: Task) -> Result<Outcome, Error> {
        let addition = self.addition()?;
        let mut forecast = self.unless_stopped(move || Ok(task.forecast(addition)?))?;
        if let Some(advice) = &mut forecast.too_large {
            self.say_whose_level(advice);
        }
        let mut heading = vec![format!("{} at level {}", task.cell, task.level)];
        heading.extend(self.cut.map(|variables| {
            format!("cut: counted as {variables} variables, which it may not reach, and no blocks")
        }));
        heading.extend(forecast.splits.map(|splits| format!("splits: {splits}")));
        let threads = rayon::current_num_threads();
        let estimate = Estimate {
            variables: forecast.variables,
            blocks: forecast.blocks,
            bytes: forecast.bytes,
            seconds: Some(forecast.processor_seconds / threads as f64),
            too_large: forecast.too_large,
            threads,
            heading,
        };
        let mut outcome = at_level(self.outcome(Made::Estimate(estimate), None), task);
        outcome.fields.add("splits", forecast.splits);
        Ok(outcome)
    }

    fn task(&self, cell: library::Cell) -> Result<Task, Error> {
        let level = self.level.as_deref().map(parse_level).transpose();
        let (cell, level) = (cell.in_kernel()?, level.map_err(Error::unreadable)?);
        Ok(match level {
            Some(level) => Task { cell, level },
            None => Task::with_default_level(cell),
        })
    }

    fn addition(&self) -> Result<Option<Addition>, Error> {
        let cut = self.cut_size()?.map(Addition::Cut);
        Ok(cut.or(self.rule_out.map(Addition::RuleOut)))
    }

    fn cut_size(&self) -> Result<Option<CutSize>, Error> {
        let priority = match self.cut_by.as_deref() {
            None | Some("density") => Priority::Density,
            Some("distance") => Priority::Distance,
            Some(_) => return Err(Error::unreadable("--cut-by takes density or distance")),
        };
        Ok(self.cut.map(|variables| CutSize {
            variables: variables as usize,
            priority,
        }))
    }

    fn report_event(&self, event: Event) {
        let kind = match &event {
            Event::Started { .. } => Kind::Notice,
            Event::Proved(_) => Kind::Status {
                done: 0.0,
                has_bound: true,
            },
            Event::Tried(_) => Kind::Trace,
            Event::NotSaved(_) => Kind::Warning,
            Event::Rounding => Kind::STAGE,
            Event::Iteration(status) => Kind::Status {
                done: (status.elapsed).div_duration_f64(status.elapsed + status.remaining),
                has_bound: status.bound.is_some(),
            },
        };
        self.report(kind, event);
    }
}

fn at_level(mut outcome: Outcome, task: Task) -> Outcome {
    outcome.fields.add("level", task.level.to_string());
    outcome
}

/// Whether a proof is all that the job would give.
fn settles(proof: &Proof, job: &Job) -> bool {
    let Statement::Code(facts) = proof.checked.statement() else {
        return false;
    };
    let (Some(upper), Some(primal)) = (&facts.upper, &facts.primal) else {
        return false;
    };
    let is_sharp = upper.bound == primal.value || Natural::try_from(&upper.bound).is_ok();
    (is_sharp || !job.sharp)
        && (facts.cell, primal.level) == (job.task.cell, job.task.level)
        && primal.is_enclosed
        && is_settled(&primal.value, &upper.bound, job.decimals)
}

fn default_name(Cell { n, d, family }: Cell) -> PathBuf {
    PathBuf::from(match family {
        Family::Binary => format!("cert_{n}_{d}.json"),
        Family::Weight(w) => format!("cert_{n}_{d}_{w}.json"),
        Family::Alphabet(q) => format!("cert_q{q}_{n}_{d}.json"),
    })
}

/// Reads a code and checks its distance now, not after hours of solving.
fn users_code(path: &Path, cell: Cell) -> Result<Code, Error> {
    let (code, d) = (read_code(path, cell).in_file(path)?, cell.d);
    let measured = code.measure(&Context::default()).in_file(path)?;
    if let Some(distance) = measured.distance.filter(|&distance| distance < d) {
        let cause = format_args!("the code's minimum distance is {distance}, below {d}");
        return Err(Error::in_file(path, cause));
    }
    Ok(code)
}
