//! Short spellings of the requests that give a proof and write nothing.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use super::{Job, Progress, Request};
use crate::library::{Cell, Certificate, Error, Level, Problem, Proof};

/// Solves the program for A(n,d) at a level, and returns a certificate that has passed the checker.
///
/// This is `certify code N D --level L` without progress or checkpoints. Large cells take hours.
///
/// ```
/// use sdpcert::{Level, certify_code};
///
/// let proof = certify_code(12, 6, Level::Triple)?.check()?;
/// assert_eq!(proof.at_most().as_deref(), Some("24"));
/// # Ok::<(), sdpcert::Error>(())
/// ```
pub fn certify_code(n: usize, d: usize, level: Level) -> Result<Certificate, Error> {
    let proof = Search::new().code(n, d, None, None, Some(&level.to_string()))?;
    Ok(proof.certificate().clone())
}

/// A short spelling of the [`Request`]s that give a proof and write nothing.
///
/// ```
/// use sdpcert::{Cone, Data, ProblemBuilder, Search};
///
/// // Minimise x with [[x, 1/3], [1/3, x]] PSD.
/// let mut builder = ProblemBuilder::minimise();
/// let x = builder.variables(Cone::Free, 1, "x").start;
/// let first = builder.constraints(Cone::Psd, 2, "matrix").start;
/// builder.add(None, Some(x), "1")?;
/// builder.add(Some(first), Some(x), "1")?;
/// builder.add(Some(first + 1), None, "0.3333333333333333")?;
/// builder.add(Some(first + 2), Some(x), "1")?;
/// let problem = builder.finish(&Data::Meant)?;
///
/// let proof = Search::new().sharp(true).solve(&problem)?;
/// assert_eq!(proof.at_least().as_deref(), Some("1/3"));
/// assert_eq!(problem.values(&proof).unwrap()[x], "1/3");
/// # Ok::<(), sdpcert::Error>(())
/// ```
#[derive(Default)]
pub struct Search<'a> {
    sharp: bool,
    tolerance: Option<f64>,
    listener: Option<Listener<'a>>,
}

type Listener<'a> = Box<dyn FnMut(&str) + Send + 'a>;

impl<'a> Search<'a> {
    /// With the defaults of `certify`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to try for the optimum itself: a fraction, or for an SDP an algebraic number of degree up to 8.
    #[must_use]
    pub fn sharp(self, sharp: bool) -> Self {
        Self { sharp, ..self }
    }

    /// The relative width of the enclosure to aim for, above 0 and at most 1. Codes do not use it.
    #[must_use]
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.tolerance = Some(tolerance);
        self
    }

    /// Is given a line for each stage and each iteration.
    #[must_use]
    pub fn on_progress(mut self, listener: impl FnMut(&str) + Send + 'a) -> Self {
        self.listener = Some(Box::new(listener));
        self
    }

    /// Runs the embedded solver, as [`Request::solve`] does.
    pub fn solve(&mut self, problem: &Problem) -> Result<Proof, Error> {
        self.run(Request::solve(problem))
    }

    /// Starts from a solver's file, as [`Request::round`] does.
    pub fn round(&mut self, problem: &Problem, answer: impl AsRef<Path>) -> Result<Proof, Error> {
        self.run(Request::round(problem, answer))
    }

    /// Starts from approximate values and multipliers, as [`Request::start_from`] does.
    pub fn start_from(
        &mut self,
        problem: &Problem,
        values: Option<&[f64]>,
        multipliers: Option<&[f64]>,
    ) -> Result<Proof, Error> {
        self.run(Request::start_from(problem, values, multipliers))
    }

    /// Bounds the size of a code, as [`Request::code`] does. `level` is what `--level` or `--stems` takes.
    pub fn code(
        &mut self,
        n: usize,
        d: usize,
        weight: Option<usize>,
        alphabet: Option<usize>,
        level: Option<&str>,
    ) -> Result<Proof, Error> {
        self.run(Request {
            level: level.map(str::to_owned),
            ..Request::code(Cell::with_options(n, d, weight, alphabet))
        })
    }

    fn run(&mut self, request: Request) -> Result<Proof, Error> {
        let listener = Mutex::new(&mut self.listener);
        let report = |progress: &Progress| {
            let mut listener = listener.lock().unwrap_or_else(PoisonError::into_inner);
            if let Some(listener) = listener.as_mut().filter(|_| !progress.is_trace()) {
                listener(&progress.to_string());
            }
        };
        let request = Request {
            sharp: self.sharp,
            tolerance: (self.tolerance).filter(|_| !matches!(request.job, Job::Code(_))),
            progress: Some(&report),
            ..request
        };
        let outcome = request.run()?;
        Ok(outcome.proof().expect("a search ends in a proof").clone())
    }
}
