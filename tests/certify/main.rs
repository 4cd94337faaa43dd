//! `certify code` and `certify export`, run as their users run them and judged by `verify`.
#![cfg(feature = "search")]

mod best;
mod cuts;
mod exchange;
mod families;
#[cfg(unix)]
mod faults;
#[cfg(unix)]
mod long_runs;
mod lost_work;
mod options;
mod polynomials;
mod requests;
mod rule_out;
mod sharp;
mod values;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use num_rational::BigRational;
use num_traits::ToPrimitive;
use serde_json::Value;
use tempfile::TempDir;

const CERTIFY: &str = env!("CARGO_BIN_EXE_certify");
const VERIFY: &str = env!("CARGO_BIN_EXE_verify");

/// An empty working directory.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    fn command(&self, program: &str, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path());
        command
    }

    /// All that `certify` printed, given that it ends with `status`.
    #[track_caller]
    fn certify(&self, status: i32, arguments: &str) -> String {
        printed(status, self.command(CERTIFY, arguments).output().unwrap())
    }

    /// What `verify --json` says of a certificate that must hold.
    #[track_caller]
    fn report(&self, name: &str) -> Value {
        let output = self
            .command(VERIFY, &format!("--json {name}"))
            .output()
            .unwrap();
        serde_json::from_str(&printed(0, output)).unwrap()
    }
}

#[track_caller]
fn printed(status: i32, output: Output) -> String {
    let text = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
    assert_eq!(output.status.code(), Some(status), "{text}");
    text
}

#[track_caller]
fn assert_says(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in {text:?}");
}

#[track_caller]
fn number(report: &Value, field: &str) -> f64 {
    let exact: BigRational = report[field].as_str().unwrap().parse().unwrap();
    exact.to_f64().unwrap()
}

/// The report on a fresh certificate for "N D OPTIONS…".
#[track_caller]
fn solved(arguments: &str) -> Value {
    let desk = Desk::new();
    desk.certify(0, &format!("code {arguments} --quiet -o out.json"));
    desk.report("out.json")
}

/// The rows of a file in `tables/`, without its header.
fn table(name: &str) -> Vec<Vec<u64>> {
    let text = fs::read_to_string(format!("{}/tables/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let cells = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
    text.lines().skip(1).map(cells).collect()
}
