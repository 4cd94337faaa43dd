//! The way to an outside solver and back: the scaled program in SDPA's sparse format.
//!
//! Solvers miss the dual inequalities by about their tolerance, so the exported cost asks for
//! r(ω) ≤ −margin. The first comment line names the program and the guess that fixes its scaling,
//! which is all that the way back needs.

use std::io::{self, Write};

use formats::level::parse_relaxation;
use itertools::join;
use kernel::codes::{Cell, Certificate, Code, Family, Relaxation};
use kernel::sdp::problem::Shape;
use numeric::solver::{Blocks, Program};
use numeric::{Dd, Matrix, Real, eigenvalues, parallel};

use super::census::Census;
use super::failure::Failure;
use super::guess::guess;
use super::rounding;
use super::scaled::ScaledProgram;
use super::task::Task;
use crate::answers::{Answer, AnswerBlock};
use crate::halt;

/// A change to the order of blocks or rows, or to the scaling of rows, needs a new number here.
fn tag(Task { cell, level }: Task) -> &'static str {
    match (cell.family, level) {
        (Family::Binary, Relaxation::Named(_)) => "sdpcert-export/1",
        _ => "sdpcert-export/2",
    }
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "the comment line that names the program is damaged, or from a later version; run `certify export` again"
)]
pub struct HeaderError;

/// An exported program.
pub struct Export {
    task: Task,
    program: ScaledProgram,
}

impl Export {
    pub fn new(task: Task) -> Result<Self, Failure> {
        Self::with_guess(task, guess(task.reduced()?)?)
    }

    pub fn with_guess(task: Task, guess: f64) -> Result<Self, Failure> {
        let program = ScaledProgram::new(task.layout_for(Census::bytes_without_schur)?, guess)?;
        Ok(Self { task, program })
    }

    /// The task and the guess that a file's leading comments name, if it is an exported one.
    pub fn header<'a>(
        mut comments: impl Iterator<Item = &'a str>,
    ) -> Result<Option<(Task, f64)>, HeaderError> {
        let Some(line) = comments.find(|line| line.contains("sdpcert-export/")) else {
            return Ok(None);
        };
        let words = line.split_whitespace();
        let field = |name: &str| words.clone().find_map(|word| word.strip_prefix(name));
        let parse = || {
            let family = match (field("w="), field("q=")) {
                (None, None) => Family::Binary,
                (Some(w), None) => Family::Weight(w.parse().ok()?),
                (None, Some(q)) => Family::Alphabet(q.parse().ok()?),
                _ => return None,
            };
            let (n, d) = (field("n=")?.parse().ok()?, field("d=")?.parse().ok()?);
            let (cell, level) = (Cell { n, d, family }, parse_relaxation(field("level=")?)?);
            let task = Task { cell, level };
            field(tag(task)).filter(|rest| rest.is_empty())?;
            let digits = field("guess=")?;
            let guess = digits.parse().ok()?;
            let is_whole = digits.bytes().all(|digit| digit.is_ascii_digit());
            (is_whole && (1.0..1e130).contains(&guess)).then_some((task, guess))
        };
        parse().map(Some).ok_or(HeaderError)
    }

    pub fn variables(&self) -> usize {
        self.program.layout.orbits.len()
    }

    pub fn shapes(&self) -> Vec<Shape> {
        let full = self.program.layout.orders().map(Shape::Full);
        full.chain([Shape::Diagonal(self.variables())]).collect()
    }

    /// The optimum of the exported program is about −1/`unit` times the bound.
    pub fn write(&self, margin: f64, out: &mut dyn Write) -> io::Result<()> {
        let (Task { cell, level }, program) = (self.task, &self.program);
        let (Cell { n, d, family }, tag) = (cell, tag(self.task));
        let family = match family {
            Family::Binary => String::new(),
            Family::Weight(w) => format!(" w={w}"),
            Family::Alphabet(q) => format!(" q={q}"),
        };
        let (guess, unit, m) = (program.guess, program.unit(), self.variables());
        let (shapes, costs) = (self.shapes(), format!(" {:e}", -margin).repeat(m - 1));
        let name = format!("n={n} d={d}{family} level={level} guess={guess:.0}");
        let remark = format!("The bound on {cell} is about -{unit:e} times the optimum.");
        writeln!(out, "* {tag} {name}\n* {remark}")?;
        writeln!(
            out,
            "{m}\n{}\n{}\n-1{costs}",
            shapes.len(),
            join(&shapes, " ")
        )?;
        out.write_all(entry_lines(0, &program.constant()).as_bytes())?;
        for first in (0..m).step_by(64) {
            halt::point();
            let lines = parallel::map(first..m.min(first + 64), |variable| {
                let mut x = vec![0.0; m];
                x[variable] = 1.0;
                entry_lines(variable + 1, &program.combine(&x))
            });
            (lines.iter()).try_for_each(|lines| out.write_all(lines.as_bytes()))?;
        }
        Ok(())
    }

    /// The certificate from an answer with the program's shapes. It has yet to pass the checker.
    pub fn round(&self, answer: &Answer, code: Option<&Code>) -> Result<Certificate, Failure> {
        let blocks = answer.dual.as_deref().ok_or(Failure::NoAnswer)?;
        let dual = parallel::map(&blocks[..blocks.len() - 1], definite);
        let dual = rounding::round_dual(&self.program, &dual, None).ok_or_else(|| {
            let coefficients = self.program.coefficients(&dual);
            let excess = coefficients.iter().map(|r| r.high).fold(0.0, f64::max);
            Failure::Misses { excess }
        })?;
        self.task.certificate(dual, None, code)
    }
}

fn entry_lines(matrix: usize, blocks: &Blocks<f64>) -> String {
    let mut lines = String::new();
    let mut add = |block: usize, i: usize, j: usize, value: f64| {
        if value != 0.0 {
            lines += &format!("{matrix} {} {} {} {value:e}\n", block + 1, i + 1, j + 1);
        }
    };
    for (index, block) in blocks.full.iter().enumerate() {
        for (i, j) in Shape::Full(block.rows()).positions() {
            add(index, i, j, block[(i, j)]);
        }
    }
    for (i, &value) in blocks.linear.iter().enumerate() {
        add(blocks.full.len(), i, i, value);
    }
    lines
}

/// The block, with its diagonal raised if printing or the solver left it outside the cone.
fn definite(block: &AnswerBlock) -> Matrix<Dd> {
    let order = match block {
        AnswerBlock::Full(lower) => lower.order(),
        AnswerBlock::Diagonal(entries) => entries.len(),
    };
    let mut matrix = Matrix::from_fn(order, order, |i, j| match block {
        AnswerBlock::Full(lower) => Dd::from_rational(lower.get(i, j)),
        AnswerBlock::Diagonal(entries) if i == j => Dd::from_rational(&entries[i]),
        AnswerBlock::Diagonal(_) => Dd::ZERO,
    });
    if matrix.cholesky().is_none()
        && let Some(values) = eigenvalues(&matrix.map(Dd::to_f64))
    {
        let shift = 1.1 * values[0].abs() + 1e-14 * values[values.len() - 1].abs();
        (0..matrix.rows()).for_each(|i| matrix[(i, i)] += Dd::from_f64(shift));
    }
    matrix
}
