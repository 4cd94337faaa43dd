//! One request for each job. The program `certify` and the Python package only spell these.
//!
//! Nothing here is trusted: whatever a search finds leaves through `deliver`, which checks it first.

mod batch;
mod check;
mod codes;
mod convert;
mod deliver;
mod estimate;
mod options;
mod outcome;
pub(crate) mod place;
mod polynomial;
mod progress;
mod sdp;
mod short;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

pub use self::estimate::Estimate;
pub use self::outcome::Outcome;
pub(crate) use self::progress::Kind;
pub use self::progress::Progress;
pub use self::short::{Search, certify_code};
use crate::library::{Cell, Error, Problem, Reader};

/// A job, with its options. Each option is the flag of `certify` that has its name, and messages call it so.
///
/// An option that does not apply to the job is an error. Whatever proof comes out has passed the checker.
///
/// ```
/// use sdpcert::{Cell, Request};
///
/// let mut request = Request::code(Cell::new(9, 4));
/// request.rule_out = Some(21);
/// let outcome = request.run()?;
/// assert_eq!(outcome.proof().unwrap().at_most().as_deref(), Some("20"));
/// # Ok::<(), sdpcert::Error>(())
/// ```
#[derive(Clone)]
pub struct Request<'a> {
    pub(crate) job: Job<'a>,
    /// The file to write: gzipped if its name ends in `.gz`, and standard output for `-`. A path that is
    /// empty or ends in a separator is a folder, in which a certificate gets its default name.
    pub output: Option<PathBuf>,
    /// Whether `output` was made from a default name.
    pub(crate) is_default_name: bool,
    /// Whether the folder of `output` is known to take new files.
    pub(crate) is_folder_probed: bool,
    /// Keeps the certificate at `output` if it is what was asked for.
    pub skip_done: bool,
    /// Gives an [`Estimate`], and does nothing else.
    pub dry_run: bool,
    /// How the problem's file is read, and the budgets of reading and checking.
    pub reader: Reader,
    /// Tries for the optimum itself: a fraction, or for an SDP an algebraic number of degree up to 8.
    pub sharp: bool,
    /// The relative width of the enclosure to aim for, by default 10⁻⁶. Codes do not use it.
    pub tolerance: Option<f64>,
    /// The highest degree of a term in an identity of polynomials. By default it is raised as far as seems worthwhile.
    pub degree: Option<usize>,
    /// That identity does not multiply the objective by a sum of squares.
    pub no_denominator: bool,
    /// Only rounds and repairs an answer, and never solves again.
    pub no_polish: bool,
    /// After so long, the search ends with the best proof so far.
    pub time_limit: Option<Duration>,
    /// The same once this is set, from any thread.
    pub stop: Option<Arc<AtomicBool>>,
    /// Hears of each stage and each iteration.
    pub progress: Option<&'a (dyn Fn(&Progress) + Sync)>,
    /// The program for a code: a level's name, a number of words, or stems such as `0:2,2:1,3:1`.
    pub level: Option<String>,
    /// Adds the blocks on one more word than the level has, cut to so many more variables.
    pub cut: Option<u32>,
    /// Which sets of words the cut takes first: `density`, the default, or `distance`.
    pub cut_by: Option<String>,
    /// Proves that no binary code has this many words. With `best`, it is the first size to try, in any family.
    pub rule_out: Option<u64>,
    /// Chooses programs, further inequalities and lemmas, for the best bound on a code within `time_limit` or about a minute.
    pub best: bool,
    /// How many decimals of the optimum of a code's program to settle, by default 3.
    pub decimals: Option<u8>,
    /// A file with a code, one word a line, that gives the lower bound.
    pub code: Option<PathBuf>,
    /// The search for a code resumes from this file, and keeps it.
    pub checkpoint: Option<PathBuf>,
    /// The slack that an exported program asks of every inequality, by default 10⁻⁷.
    pub margin: Option<f64>,
    /// The format to convert to, `sdpa` or `cbf`. By default the name of `output` tells it.
    pub to: Option<String>,
    /// The problem that a certificate must be about, to be checked.
    pub problem: Option<Source<'a>>,
    /// Checks again, in a second arithmetic library.
    pub cross_check: bool,
    /// Shows LaTeX in place of plain text.
    pub latex: bool,
    /// Shows a Lean file that proves the claim. If it would take long, the proof has a note that says so.
    pub lean: bool,
    /// Also shows each PSD block as L·diag(d)·Lᵀ.
    pub ldl: bool,
    /// Shows so many significant digits of a bound, by default 10.
    pub digits: Option<u64>,
}

#[derive(Clone)]
pub(crate) enum Job<'a> {
    Code(Cell),
    Export(Cell),
    Solve(Source<'a>),
    Round(Source<'a>, Start<'a>),
    Convert(PathBuf),
    Check(PathBuf),
    Show(PathBuf),
}

/// A solver's answer.
#[derive(Clone)]
pub(crate) enum Start<'a> {
    File(PathBuf),
    /// Values and multipliers.
    Lists(Option<&'a [f64]>, Option<&'a [f64]>),
}

/// A problem for a [`Request`]. It is made from a reference to a path or to a [`Problem`].
#[derive(Clone, Debug)]
pub struct Source<'a>(Given<'a>);

#[derive(Clone, Debug)]
enum Given<'a> {
    File(PathBuf),
    Problem(&'a Problem),
}

impl<P: AsRef<Path> + ?Sized> From<&P> for Source<'_> {
    fn from(path: &P) -> Self {
        Self(Given::File(path.as_ref().into()))
    }
}

impl<'a> From<&'a Problem> for Source<'a> {
    fn from(problem: &'a Problem) -> Self {
        Self(Given::Problem(problem))
    }
}

impl Source<'_> {
    fn path(&self) -> Option<&Path> {
        match &self.0 {
            Given::File(path) => Some(path),
            Given::Problem(_) => None,
        }
    }
}

impl<'a> Request<'a> {
    /// Bounds the size of a code.
    pub fn code(cell: Cell) -> Self {
        Self::new(Job::Code(cell))
    }

    /// Writes the program for a code to `output`, in SDPA's sparse format.
    pub fn export(cell: Cell) -> Self {
        Self::new(Job::Export(cell))
    }

    /// Proves a problem's optimum with the embedded solver. The file of an exported program gives a
    /// proof about its code.
    pub fn solve(problem: impl Into<Source<'a>>) -> Self {
        Self::new(Job::Solve(problem.into()))
    }

    /// The same from the file that another solver wrote.
    pub fn round(problem: impl Into<Source<'a>>, answer: impl AsRef<Path>) -> Self {
        let answer = Start::File(answer.as_ref().into());
        Self::new(Job::Round(problem.into(), answer))
    }

    /// The same from approximate values of a built problem's variables, and multipliers of its
    /// constraints as [`Problem::multipliers`] defines them. If they are of no use, it solves.
    pub fn start_from(
        problem: &'a Problem,
        values: Option<&'a [f64]>,
        multipliers: Option<&'a [f64]>,
    ) -> Self {
        let answer = Start::Lists(values, multipliers);
        Self::new(Job::Round(problem.into(), answer))
    }

    /// Writes a problem's file to `output` in another format, exactly.
    pub fn convert(problem: impl AsRef<Path>) -> Self {
        Self::new(Job::Convert(problem.as_ref().into()))
    }

    /// Checks a certificate's file, as `verify` does.
    pub fn check(certificate: impl AsRef<Path>) -> Self {
        Self::new(Job::Check(certificate.as_ref().into()))
    }

    /// The same, with an outcome that displays the exact points too.
    pub fn show(certificate: impl AsRef<Path>) -> Self {
        Self::new(Job::Show(certificate.as_ref().into()))
    }

    fn new(job: Job<'a>) -> Self {
        Self {
            job,
            output: None,
            is_default_name: false,
            is_folder_probed: false,
            skip_done: false,
            dry_run: false,
            reader: Reader::default(),
            sharp: false,
            tolerance: None,
            degree: None,
            no_denominator: false,
            no_polish: false,
            time_limit: None,
            stop: None,
            progress: None,
            level: None,
            cut: None,
            cut_by: None,
            rule_out: None,
            best: false,
            decimals: None,
            code: None,
            checkpoint: None,
            margin: None,
            to: None,
            problem: None,
            cross_check: false,
            latex: false,
            lean: false,
            ldl: false,
            digits: None,
        }
    }

    /// Does the job, on as many threads as rayon's current pool has.
    pub fn run(&self) -> Result<Outcome, Error> {
        self.validate()?;
        match &self.job {
            Job::Code(cell) => self.bound_code(*cell),
            Job::Export(cell) => self.write_program(*cell),
            Job::Solve(problem) => self.prove(problem, None),
            Job::Round(problem, start) => self.prove(problem, Some(start)),
            Job::Convert(problem) => self.write_problem(problem),
            Job::Check(file) | Job::Show(file) => self.check_file(file),
        }
    }
}

impl Job<'_> {
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Code(_) => "code",
            Self::Export(_) => "export",
            Self::Solve(_) => "solve",
            Self::Round(..) => "round",
            Self::Convert(_) => "convert",
            Self::Check(_) => "check",
            Self::Show(_) => "show",
        }
    }

    /// The problem's file.
    pub(crate) fn problem(&self) -> Option<&Path> {
        match self {
            Self::Solve(problem) | Self::Round(problem, _) => problem.path(),
            Self::Convert(problem) => Some(problem),
            _ => None,
        }
    }

    fn answer(&self) -> Option<&Path> {
        match self {
            Self::Round(_, Start::File(answer)) => Some(answer),
            _ => None,
        }
    }
}
