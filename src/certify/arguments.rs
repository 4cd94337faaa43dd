//! The spelling of `certify`'s commands and options.

use std::num::NonZeroU16;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};
use clap_complete::Shell;
use formats::level::parse_relaxation;
use formats::number::parse_budget;
use kernel::codes::Relaxation;

use super::sdp_arguments::{
    ConvertArguments, Requests, RoundArguments, SolveArguments, parse_seconds,
};
use crate::{Cell, Request};

const EXAMPLES: &str = "\
Examples:
  certify code 20 8                                prove A(20,8) = 256, into cert_20_8.json
  certify round theta1.dat-s theta1.sol            make a solver's answer exact
  certify solve theta1.dat-s --sharp               solve, and prove the optimum exactly
  certify export 17 8 -o a.dat-s                   hand a code program to any solver...
  csdp a.dat-s a.sol; certify round a.dat-s a.sol  ...and turn its answer into a bound

Exit status: 0 if a checked certificate was written, 1 if none was found or the run was
interrupted, 2 for bad usage or a file that is unreadable, unwritable or past a limit.";

/// Search for an exact certificate, check it, and write it.
#[derive(Parser)]
#[command(name = "certify", version, after_help = EXAMPLES, arg_required_else_help = true)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Option<Command>,
    /// Use this many cores [default: all]
    #[arg(long, global = true, value_name = "COUNT", value_parser = parse_threads)]
    pub(super) threads: Option<NonZeroU16>,
    /// Show no progress
    #[arg(long, short, global = true)]
    pub(super) quiet: bool,
    /// Print each attempt at rounding, with its time and its end
    #[arg(long, short, global = true)]
    pub(super) verbose: bool,
    /// Print one JSON object for each outcome, with exact numbers in strings
    #[arg(long, global = true)]
    pub(super) json: bool,
    /// Steps of about a nanosecond that reading or checking one file may take, as in 500G
    #[arg(long, global = true, value_name = "STEPS", value_parser = parse_budget)]
    pub(super) max_work: Option<u64>,
    /// Memory that reading or checking one file may take, as in 8G
    #[arg(long, global = true, value_name = "BYTES", value_parser = parse_budget)]
    pub(super) max_memory: Option<u64>,
    /// Print a completion script for a shell
    #[arg(long, value_name = "SHELL", exclusive = true)]
    pub(super) completions: Option<Shell>,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Prove bounds on A(N,D), the size of the largest code of length N and distance D
    Code(CodeArguments),
    /// Write a problem in SDPA's sparse format or as CBF, exactly, for any solver
    Convert(ConvertArguments),
    /// Write the scaled program for A(N,D) in SDPA's sparse format, for any solver
    Export(ExportArguments),
    /// Turn a solver's answer into an exact proof; formats are recognised by content
    Round(RoundArguments),
    /// Check a certificate, and print its theorem and its exact points as text, JSON or LaTeX, or as a proof in Lean
    Show(ShowArguments),
    /// Solve an SDP with the embedded solver, and prove the result
    Solve(SolveArguments),
}

#[derive(Args)]
pub(super) struct CellArguments {
    /// The length of the words
    n: usize,
    /// The least distance between two words
    d: usize,
    /// Only binary words with W ones: A(N,D,W)
    #[arg(long, value_name = "W", conflicts_with = "alphabet")]
    weight: Option<usize>,
    /// Words over Q symbols: A_Q(N,D)
    #[arg(long, value_name = "Q")]
    alphabet: Option<usize>,
    /// delsarte, triple, empty or quadruple, each dearer than the one before; or a number K, for the
    /// program A_K on K words [default: quadruple; with W or Q, the strongest that takes about a minute]
    #[arg(long)]
    level: Option<String>,
    /// The kinds of block s:t, with stems of s words and rows on t words, such as 0:2,2:1,3:1
    #[arg(long, value_name = "LIST", value_parser = parse_stems, conflicts_with = "level")]
    stems: Option<String>,
    /// Print the variables, blocks, memory and estimated time, and stop
    #[arg(long)]
    dry_run: bool,
}

#[derive(Args)]
pub(super) struct CodeArguments {
    #[command(flatten)]
    cell: CellArguments,
    /// The certificate: gzipped if the name ends in .gz, - for standard output; after a /, a folder [default: cert_N_D.json, cert_N_D_W.json or cert_qQ_N_D.json]
    #[arg(long, short, value_name = "CERT")]
    output: Option<PathBuf>,
    /// Take the lower bound from this code: one word a line
    #[arg(long, value_name = "FILE")]
    code: Option<PathBuf>,
    /// Try to make the bound exactly the optimum, where that is rational
    #[arg(long)]
    sharp: bool,
    /// Settle this many decimals of the program's optimum [default: 3]
    #[arg(long, value_name = "COUNT")]
    decimals: Option<u8>,
    /// Stop solving after so many seconds, and write the best certificate so far
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    time_limit: Option<Duration>,
    /// Resume from this file and keep it [default: CERT.checkpoint, removed at the end]
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Do nothing if CERT already settles this program's optimum
    #[arg(long)]
    skip_done: bool,
    /// Add the blocks on one more word than the level has, cut to at most COUNT more variables
    #[arg(long, value_name = "COUNT")]
    cut: Option<u32>,
    /// Which sets of words the cut takes first: the densest in the level's own solution, for the variables that they cost, or those whose words are nearest to each other [default: density]
    #[arg(long, value_name = "RULE", value_parser = ["density", "distance"])]
    cut_by: Option<String>,
    /// Choose programs, further inequalities and lemmas for the best bound within --time-limit [default: about a minute]; --level and --cut then fix the program
    #[arg(long)]
    best: bool,
    /// Prove that no binary code has SIZE words, which may succeed just below the level's optimum; with --best, the first size to try, in any family
    #[arg(long, value_name = "SIZE")]
    rule_out: Option<u64>,
}

#[derive(Args)]
pub(super) struct ExportArguments {
    #[command(flatten)]
    cell: CellArguments,
    /// The program: gzipped if the name ends in .gz, - for standard output
    #[arg(
        long,
        short,
        value_name = "FILE.dat-s",
        required_unless_present = "dry_run"
    )]
    output: Option<PathBuf>,
    /// The slack asked of every inequality. It must exceed the solver's error, and weakens the bound [default: 1e-7]
    #[arg(long)]
    margin: Option<f64>,
}

#[derive(Args)]
pub(super) struct ShowArguments {
    /// The certificate, or - for standard input
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    /// Print LaTeX, which needs amsmath
    #[arg(long)]
    latex: bool,
    /// Print a Lean file that proves the claim, for the package in the repository's lean/
    #[arg(long)]
    lean: bool,
    /// Also give each PSD block as L·diag(d)·Lᵀ, a sum of weighted squares
    #[arg(long)]
    ldl: bool,
    /// Print so many significant digits of a bound, rounded outward [default: 10]
    #[arg(long, value_name = "K")]
    digits: Option<u64>,
}

impl Command {
    pub(super) fn requests<'a>(&self) -> Requests<'a> {
        let request = match self {
            Self::Solve(arguments) => return arguments.requests(),
            Self::Round(arguments) => return arguments.requests(),
            Self::Code(arguments) => Request {
                output: Some(arguments.output.clone().unwrap_or_default()),
                code: arguments.code.clone(),
                sharp: arguments.sharp,
                decimals: arguments.decimals,
                time_limit: arguments.time_limit,
                checkpoint: arguments.checkpoint.clone(),
                skip_done: arguments.skip_done,
                cut: arguments.cut,
                cut_by: arguments.cut_by.clone(),
                rule_out: arguments.rule_out,
                best: arguments.best,
                ..arguments.cell.request(Request::code)
            },
            Self::Export(arguments) => Request {
                output: arguments.output.clone(),
                margin: arguments.margin,
                ..arguments.cell.request(Request::export)
            },
            Self::Convert(arguments) => Request {
                output: Some(arguments.output.clone()),
                to: arguments.to.clone(),
                degree: arguments.identity.degree,
                no_denominator: arguments.identity.no_denominator,
                ..Request::convert(&arguments.problem)
            },
            Self::Show(arguments) => Request {
                latex: arguments.latex,
                lean: arguments.lean,
                ldl: arguments.ldl,
                digits: arguments.digits,
                ..Request::show(&arguments.certificate)
            },
        };
        Ok((vec![request], None))
    }
}

impl CellArguments {
    fn request<'a>(&self, job: fn(Cell) -> Request<'a>) -> Request<'a> {
        let cell = Cell::with_options(self.n, self.d, self.weight, self.alphabet);
        Request {
            level: self.level.clone().or(self.stems.clone()),
            dry_run: self.dry_run,
            ..job(cell)
        }
    }
}

fn parse_stems(text: &str) -> Result<String, &'static str> {
    let stems = parse_relaxation(text).filter(|level| matches!(level, Relaxation::Stems(_)));
    stems.map(|_| text.to_owned()).ok_or("give a list such as 0:2,2:1,3:1, where each s:t has t of at least 1 and s + 2t of at most 7")
}

fn parse_threads(text: &str) -> Result<NonZeroU16, &'static str> {
    let count = text.parse::<NonZeroU16>().ok();
    let count = count.filter(|count| count.get() <= 1024);
    count.ok_or("give a whole number from 1 to 1024")
}
