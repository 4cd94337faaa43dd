//! The program `verify`, run as its users run it.

mod algebraic;
mod audit;
mod browser;
mod certificates;
mod claims;
mod limits;
mod messages;
mod reports;
mod scope;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::{Value, json};
use tempfile::TempDir;

/// Minimise x with [[x, 1], [1, 3]] PSD. The optimum is 1/3.
const THIRD: &str = "1\n1\n2\n1\n0 1 1 2 -1\n0 1 2 2 -3\n1 1 1 1 1\n";

/// A(8,4) = 16, with the bound exactly 16 at Delsarte's level.
fn hamming() -> Value {
    json!({
        "format": "sdpcert/1",
        "problem": {"kind": "binary-code", "n": 8, "d": 4},
        "claim": {"at_least": 16, "at_most": 16},
        "dual": [
            {"family": "empty", "w": 0, "k": 0, "l": 0, "rows": [null, [0, 0]], "lower": ["256", "-16 1"]},
            {"family": "empty", "w": 1, "k": 0, "l": 0, "rows": [[0, 0]], "lower": ["8"]},
            {"family": "empty", "w": 2, "k": 0, "l": 0, "rows": [[0, 0]], "lower": ["7"]},
        ],
        "code": {"generators": ["11111111", "11110000", "11001100", "10101010"]},
    })
}

/// 1/3 ≤ optimum ≤ x, for `THIRD`.
fn third(x: &str) -> Value {
    json!({
        "format": "sdpcert/1",
        "problem": {"kind": "sdp", "blocks": [2], "cost": ["1"], "entries": THIRD.lines().skip(4).collect::<Vec<_>>()},
        "claim": {"at_least": "1/3", "at_most": x},
        "dual": [{"lower": ["1", "-1/3 1/9"]}],
        "primal": {"x": [x]},
    })
}

/// No x has x ≥ 1 and −x ≥ 0.
fn infeasible() -> Value {
    json!({
        "format": "sdpcert/1",
        "problem": {"kind": "sdp", "blocks": [-2], "cost": ["1"], "entries": ["0 1 1 1 1", "1 1 1 1 1", "1 1 2 2 -1"]},
        "claim": {"infeasible": "primal"},
        "dual": [{"diagonal": ["1", "1"]}],
    })
}

/// A(8,4) ≤ 15, which its own dual does not prove.
fn forged() -> Value {
    let mut certificate = hamming();
    certificate["claim"] = json!({"at_most": 15});
    certificate
}

/// A working directory that holds `hamming.json`.
struct Desk(TempDir);

struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Desk {
    fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.write("hamming.json", hamming());
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl ToString) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content.to_string()).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_verify"));
        command.current_dir(self.0.path()).args(arguments);
        command
    }

    fn verify(&self, arguments: &[&str]) -> Run {
        self.command(arguments).output().unwrap().into()
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }
}

impl Run {
    fn objects(&self) -> Vec<Value> {
        self.out
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    /// One field of each object that has it.
    fn field(&self, name: &str) -> Vec<String> {
        self.objects()
            .iter()
            .filter_map(|object| Some(object[name].as_str()?.to_owned()))
            .collect()
    }

    #[track_caller]
    fn expect(&self, status: i32, text: &str) -> &Self {
        let all = format!("{}{}", self.out, self.err);
        assert!(
            self.status == status && all.contains(text),
            "exit {}:\n{all}",
            self.status
        );
        self
    }
}
