//! The commands that take any SDP.

use std::num::NonZeroU16;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use crate::problem_arguments::ReadingArguments;
use crate::{Error, Request};

#[derive(Args)]
struct CommonArguments {
    /// SDPA, CBF, SeDuMi's .mat, JuMP's .mof.json, MOSEK's .ptf or .jtask, or polynomials as text; plain or gzipped; or a folder of them
    problem: PathBuf,
    /// The certificate: gzipped if the name ends in .gz, - for standard output; for many problems or after a /, a folder
    /// [default: PROBLEM's name with .cert.json, or cert_N_D.json for an exported program]
    #[arg(long, short, value_name = "CERT")]
    output: Option<PathBuf>,
    /// Try to prove the optimum exactly, as a fraction or an algebraic number of degree up to 8
    #[arg(long)]
    sharp: bool,
    /// The relative width of the enclosure to aim for [default: 1e-6]
    #[arg(long)]
    tolerance: Option<f64>,
    /// Stop solving after so many seconds, and write the best certificate so far
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    time_limit: Option<Duration>,
    #[command(flatten)]
    identity: IdentityArguments,
    #[command(flatten)]
    reading: ReadingArguments,
    /// For an exported program, take the lower bound from this code
    #[arg(long, value_name = "FILE")]
    code: Option<PathBuf>,
    /// For an exported program, resume from this file and keep it
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Work on so many problems at once, which share the threads
    #[arg(long, value_name = "N", default_value = "1")]
    jobs: NonZeroU16,
    /// Keep an existing certificate if it is a proof about its problem
    #[arg(long)]
    skip_done: bool,
    /// Print the variables, blocks and memory, and stop
    #[arg(long)]
    dry_run: bool,
}

#[derive(Args)]
pub(super) struct SolveArguments {
    #[command(flatten)]
    common: CommonArguments,
    /// Further problems or folders
    more: Vec<PathBuf>,
}

#[derive(Args)]
pub(super) struct RoundArguments {
    #[command(flatten)]
    common: CommonArguments,
    /// The output of CSDP, DSDP, SDPA or MOSEK; SeDuMi's or SDPT3's in .mat; or SCS, Clarabel, CVXOPT, CVXPY or plain results as JSON or NPZ; for a folder of problems, the folder with answers of the same names
    solution: PathBuf,
    /// Further pairs of a problem and its solution
    more: Vec<PathBuf>,
    /// Only round and repair the answer; never solve again
    #[arg(long)]
    no_polish: bool,
}

#[derive(Args)]
pub(super) struct ConvertArguments {
    /// SDPA, CBF, SeDuMi's .mat, JuMP's .mof.json, MOSEK's .ptf or .jtask, or polynomials as text, whose relaxation is written
    pub(super) problem: PathBuf,
    /// The new file: gzipped if the name ends in .gz, - for standard output
    #[arg(long, short, value_name = "FILE")]
    pub(super) output: PathBuf,
    /// The format to write [default: by the name's ending, .dat-s or .cbf]
    #[arg(long, value_name = "FORMAT", value_parser = ["sdpa", "cbf"])]
    pub(super) to: Option<String>,
    #[command(flatten)]
    pub(super) identity: IdentityArguments,
}

#[derive(Args)]
pub(super) struct IdentityArguments {
    /// For polynomials, the highest degree of a term of the proof [default: for solve, as high as seems worthwhile; else the least]
    #[arg(long, value_name = "D")]
    pub(super) degree: Option<usize>,
    /// For polynomials, do not multiply the objective by a sum of squares
    #[arg(long)]
    pub(super) no_denominator: bool,
}

/// For a batch, with the number of requests that are to run at once.
pub(super) type Requests<'a> = Result<(Vec<Request<'a>>, Option<usize>), Error>;

impl SolveArguments {
    pub(super) fn requests<'a>(&self) -> Requests<'a> {
        let problems = [&self.common.problem].into_iter().chain(&self.more);
        self.common.complete(problems.map(Request::solve).collect())
    }
}

impl RoundArguments {
    pub(super) fn requests<'a>(&self) -> Requests<'a> {
        let (more, []) = self.more.as_chunks() else {
            let cause = "give each problem with its solution, or a folder of each";
            return Err(Error::unreadable(cause));
        };
        let first = [self.common.problem.clone(), self.solution.clone()];
        let request = |[problem, solution]: &[PathBuf; 2]| Request {
            no_polish: self.no_polish,
            ..Request::round(problem, solution)
        };
        let pairs = [&first].into_iter().chain(more);
        self.common.complete(pairs.map(request).collect())
    }
}

impl CommonArguments {
    fn complete<'a>(&self, jobs: Vec<Request<'a>>) -> Requests<'a> {
        let reader = self.reading.reader()?;
        let is_batch = jobs.len() > 1 || self.problem.is_dir();
        let requests = jobs.into_iter().map(|job| Request {
            output: Some(self.output.clone().unwrap_or_default()),
            sharp: self.sharp,
            degree: self.identity.degree,
            no_denominator: self.identity.no_denominator,
            tolerance: self.tolerance,
            time_limit: self.time_limit,
            reader: reader.clone(),
            code: self.code.clone(),
            checkpoint: self.checkpoint.clone(),
            skip_done: self.skip_done,
            dry_run: self.dry_run,
            ..job
        });
        let at_once = is_batch.then_some(self.jobs.get().into());
        Ok((requests.collect(), at_once))
    }
}

pub(super) fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok();
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("give a number of seconds above 0, such as 60")
}
