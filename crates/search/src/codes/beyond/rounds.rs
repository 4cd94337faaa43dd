//! Whether one program, with all the inequalities that can be found for it, rules out a size.
//!
//! The solver runs only until one side passes the size. If the dual does, that is the proof. If the primal does, its point lies
//! deep inside the feasible set, so the inequalities that it violates are ones that matter, and if there is none the size
//! stands. Each round starts again from an early iterate of the plain program, which satisfies most of them.

use std::sync::Arc;

use kernel::codes::region::Capacities;
use kernel::codes::{Cell, DualBlock, Extras, Factor, Family, Lemma, Part, Region};
use kernel::exact::Context;
use kernel::exact::limits::Limit;
use numeric::{Dd, Matrix, Real};

use super::frame::{Frame, Recipe, Variables, Violated, words_of, worst};
use super::inequality::{Added, Inequality};
use super::splits::Checks;
use super::{cylinders, shells, splits};
use crate::codes::code_solver::CodeSolver;
use crate::codes::descent::Goal;
use crate::codes::failure::Failure;
use crate::codes::operator::to_real;
use crate::codes::rounding::round_dual;
use crate::codes::scaled::{ScaledProgram, power_of_two};
use crate::codes::state::{Snapshot, State};
use crate::random::Random;

const MOST_ROUNDS: usize = 40;
/// The most inequalities of one kind that a round adds.
const MOST_NEW: usize = 60;
/// With more inequalities than this, the slackest are dropped.
const MOST_KEPT: usize = 400;
/// The tries at splits of each number of checks: at first, and before a size is left to stand.
const EFFORTS: [usize; 2] = [8, 60];
/// A round starts where the gap was this many times the way from the plain optimum to the size.
const HEAD_START: f64 = 20.0;

/// The blocks and the products of a proof.
pub(super) type Dual = (Vec<DualBlock>, Extras);

/// An inequality that has been violated.
struct Row {
    frame: usize,
    recipe: Recipe,
    inequality: Arc<Inequality>,
    /// By how much it was.
    depth: f64,
    /// Its slack at the end of the last round, in units of that.
    slack: f64,
}

pub(super) struct Rounds {
    solver: CodeSolver,
    /// The plain program's optimum is at most this.
    pub(super) optimum: Dd,
    /// Its iterates, each with its gap.
    trail: Vec<(f64, Snapshot)>,
    /// Those with a marked region come last.
    frames: Vec<Frame>,
    unmarked: usize,
    checks: Vec<Vec<Checks>>,
    rows: Vec<Row>,
    /// Without the blocks 0:2 or complements, a stem could see another size than the code has.
    needs_caps: bool,
    random: Random,
    pub(super) iterations: usize,
}

impl Rounds {
    /// Solves the plain program, which is not a trivial one.
    pub(super) fn new(solver: CodeSolver) -> Result<Self, Failure> {
        solver.state().trail = Some(Vec::new());
        solver.run(0, None, &mut |_| ())?;
        let optimum = solver.state().best.values().0.ok_or(Failure::NoDual)?;
        let trail = solver.state().trail.take().unwrap_or_default();
        let stems = solver.task.level.stems();
        Ok(Self {
            needs_caps: stems.words() > 3 && stems.kinds().all(|(_, t)| t == 1),
            iterations: trail.len(),
            solver,
            optimum,
            trail,
            frames: Vec::new(),
            unmarked: 0,
            checks: Vec::new(),
            rows: Vec::new(),
            random: Random(1),
        })
    }

    fn program(&self) -> &ScaledProgram {
        self.solver.program.as_ref().expect("it is not trivial")
    }

    pub(super) fn variables(&self) -> usize {
        self.program().layout.orbits.len()
    }

    pub(super) fn inequalities(&self) -> usize {
        self.rows.len()
    }

    /// The latest iterate's y.
    fn point(&self) -> Vec<Dd> {
        let state = self.solver.state();
        self.unscaled(state.snapshot.as_ref().expect("it has run"))
    }

    fn unscaled(&self, snapshot: &Snapshot) -> Vec<Dd> {
        let scaled = snapshot
            .iterate
            .x
            .iter()
            .zip(&self.program().variable_exponents);
        scaled
            .map(|(x, &exponent)| x.times(power_of_two(exponent)))
            .collect()
    }

    /// About how many words the plain solution has at this distance from a word, over how many there are.
    pub(super) fn density(&self, distance: usize) -> f64 {
        let (orbits, y) = (&self.program().layout.orbits, self.point());
        let pair = orbits
            .iter()
            .position(|one| one.distance() == Some(distance));
        pair.map_or(0.0, |pair| (y[pair] / y[0]).high)
    }

    /// The best dual of the last run, rounded as far as it stays below `limit`.
    pub(super) fn dual(&self, limit: Dd) -> Option<Dual> {
        let (_, dual) = self.solver.state().best.dual.clone()?;
        round_dual(self.program(), &dual, Some(limit))
    }

    fn list_frames(&mut self) -> Result<(), Limit> {
        let layout = &self.program().layout;
        let (cell, words) = (layout.cell, layout.level.stems().words());
        let orbits = layout.orbits.iter().take_while(|orbit| orbit.size <= words);
        let variables: Variables = orbits.clone().copied().zip(0..).collect();
        let stems = orbits.filter(|orbit| orbit.size < words).map(words_of);
        let mut all = Vec::from_iter(stems.chain([vec![]]).map(|stem| (stem, Region::new())));
        let unmarked = all.len();
        all.extend(marks(cell).map(|marks| (vec![], marks)));
        let frames = numeric::parallel::map(all, |(stem, marks)| {
            let has_pairs = stem.len() + 2 <= words;
            Frame::new(cell, stem, &marks, has_pairs, &variables)
        });
        self.frames = frames.into_iter().collect::<Result<_, _>>()?;
        (self.unmarked, self.checks) = (unmarked, vec![Vec::new(); unmarked]);
        Ok(())
    }

    /// Whether the last dual now rules out this size.
    pub(super) fn rule_out(
        &mut self,
        size: u64,
        capacities: &mut Capacities,
    ) -> Result<bool, Failure> {
        if self.frames.is_empty() {
            self.list_frames()?;
        }
        self.restate(size);
        for _ in 0..MOST_ROUNDS {
            let depths = Vec::from_iter(self.rows.iter().map(|row| row.depth));
            self.start(self.added(size), &depths);
            let mut has_new = false;
            // With caps the primal never passes the size, so it must come near.
            for &tolerance in if self.needs_caps {
                &[0.2, 1e-3][..]
            } else {
                &[0.0]
            } {
                if self.run(size, tolerance)? {
                    return Ok(true);
                }
                has_new = self.separate(size, EFFORTS[0], capacities)?
                    || self.separate(size, EFFORTS[1], capacities)?;
                if has_new {
                    break;
                }
            }
            if !has_new {
                break;
            }
        }
        Ok(false)
    }

    /// A proof for a size that has been ruled out, from few of the inequalities.
    pub(super) fn thinned(&mut self, size: u64, used: &Added) -> Result<Option<Dual>, Failure> {
        let caps = used.inequalities.partition_point(|one| is_cap(one));
        for count in [6, 20, 60]
            .into_iter()
            .filter(|count| caps + 2 * count <= used.inequalities.len())
        {
            let inequalities = used.inequalities[..caps + count].to_vec();
            self.start(
                Added {
                    inequalities,
                    ..*used
                },
                &[],
            );
            if self.run(size, if self.needs_caps { 1e-3 } else { 0.0 })? {
                return Ok(self.dual(to_real(size.into())));
            }
        }
        Ok(None)
    }

    /// The inequalities of the last run: the caps, and then the others from the tightest on.
    pub(super) fn used(&mut self, size: u64) -> Added {
        self.rows.sort_by(|a, b| a.slack.total_cmp(&b.slack));
        self.added(size)
    }

    fn added(&self, size: u64) -> Added {
        let stems = self
            .frames
            .iter()
            .filter(|frame| self.needs_caps && frame.own.is_some());
        let others = self.rows.iter().map(|row| row.inequality.clone());
        Added {
            size: Some(size),
            inequalities: stems.map(|frame| frame.cap(size)).chain(others).collect(),
        }
    }

    /// Keeps the tighter inequalities, for another size.
    fn restate(&mut self, size: u64) {
        self.rows.sort_by(|a, b| a.slack.total_cmp(&b.slack));
        self.rows.truncate(MOST_KEPT / 2);
        for row in &mut self.rows {
            row.inequality = (row.recipe)(&self.frames[row.frame], size);
        }
    }

    /// Gives the program these inequalities, and an iterate. The slack of each of the last starts at its depth or more.
    fn start(&mut self, added: Added, depths: &[f64]) {
        let way = (self.optimum.high - added.size.unwrap_or(0) as f64).max(0.0) + 1.0;
        let early = self
            .trail
            .partition_point(|(gap, _)| *gap >= HEAD_START * way);
        let (gap, mut snapshot) = self.trail[early.saturating_sub(1)].clone();
        let y = self.unscaled(&snapshot);
        let mu = gap / self.program().unit() / snapshot.iterate.slack.order() as f64;
        let program = self.solver.program.as_mut().expect("it is not trivial");
        program.set_added(added);
        let rows = program.layout.added.inequalities.iter();
        let first_depth = rows.len() - depths.len();
        let exponents = &program.row_exponents[program.layout.blocks.len()..];
        for (index, (row, exponent)) in rows.zip(exponents).enumerate() {
            let least = match index.checked_sub(first_depth) {
                Some(index) => depths[index],
                None => row.magnitude(&y) * 1e-3 * (gap / self.optimum.high).min(1.0),
            };
            let slack = row.value(&y).abs().max(least) * power_of_two(2 * exponent[0]);
            let iterate = &mut snapshot.iterate;
            iterate
                .slack
                .full
                .push(Matrix::scalar(1, Dd::from_f64(slack)));
            iterate
                .dual
                .full
                .push(Matrix::scalar(1, Dd::from_f64(mu / slack)));
        }
        snapshot.iteration = 0;
        *self.solver.state() = State {
            snapshot: Some(snapshot),
            ..State::default()
        };
    }

    fn run(&mut self, size: u64, tolerance: f64) -> Result<bool, Failure> {
        let goal = Goal {
            size: size as f64,
            tolerance,
        };
        let done = |solver: &CodeSolver| {
            solver
                .state()
                .snapshot
                .as_ref()
                .map_or(0, |at| at.iteration)
        };
        let before = done(&self.solver);
        self.solver.run_to(goal)?;
        self.iterations += done(&self.solver) - before;
        let y = self.point();
        for row in &mut self.rows {
            row.slack = row.inequality.value(&y) / row.depth;
        }
        let bound = self.solver.state().best.values().0;
        Ok(bound.is_some_and(|bound| goal.is_passed(bound.high)))
    }

    /// Adds inequalities that the latest point violates, and says whether there are any. Only splits gain by more effort.
    fn separate(
        &mut self,
        size: u64,
        effort: usize,
        capacities: &mut Capacities,
    ) -> Result<bool, Limit> {
        let (y, before) = (self.point(), self.rows.len());
        let mut kinds: [Vec<(f64, (usize, Recipe))>; 6] = Default::default();
        for (index, frame) in self.frames.iter().enumerate() {
            let mut found: [Vec<Violated>; 6] = Default::default();
            let is_first = effort == EFFORTS[0];
            if is_first && index < self.unmarked {
                [found[0], found[1]] = cylinders::violated(frame, &y, size, capacities)?;
            }
            if is_first && !frame.pairs.is_empty() {
                [found[2], found[3], found[4]] = shells::violated(frame, &y, size, capacities)?;
            }
            let is_split =
                frame.cell.family == Family::Binary && (1..=2).contains(&frame.stem.len());
            if is_split && !frame.pairs.is_empty() {
                let search = (&mut self.checks[index], effort);
                found[5] = splits::violated(frame, &y, size, search, &mut self.random);
            }
            for (all, own) in kinds.iter_mut().zip(found) {
                all.extend(
                    own.into_iter()
                        .map(|(score, recipe)| (score, (index, recipe))),
                );
            }
        }
        for (_, (frame, recipe)) in kinds.into_iter().flat_map(|found| worst(found, MOST_NEW)) {
            let inequality = recipe(&self.frames[frame], size);
            let depth = -inequality.value(&y);
            let is_known = |row: &Row| row.inequality.product == inequality.product;
            if depth > 0.0 && !self.rows.iter().any(is_known) {
                self.rows.push(Row {
                    frame,
                    recipe,
                    inequality,
                    depth,
                    slack: -1.0,
                });
            }
        }
        let has_new = self.rows.len() > before;
        self.rows.sort_by(|a, b| a.slack.total_cmp(&b.slack));
        self.rows.truncate(MOST_KEPT + self.rows.len() - before);
        Ok(has_new)
    }
}

fn is_cap(inequality: &Inequality) -> bool {
    inequality.product.factors == [Factor::Size(-1)]
}

/// For each number of coordinates, a region that marks them.
fn marks(cell: Cell) -> impl Iterator<Item = Region> {
    let part = move |symbol: u8, coordinates: std::ops::Range<usize>| Part {
        centre: (0..cell.n)
            .map(|i| coordinates.contains(&i).then_some(symbol))
            .collect(),
        least: 0,
        most: 0,
    };
    let has_weight = matches!(cell.family, Family::Weight(_));
    let most = if has_weight { cell.n / 2 } else { cell.n };
    (1..=most).map(move |count| {
        let others = has_weight.then(|| part(0, count..cell.n));
        [part(1, 0..count)].into_iter().chain(others).collect()
    })
}

/// The capacities that these lemmas give.
pub(super) fn capacities<'a>(
    cell: Cell,
    lemmas: &'a [Lemma],
    context: &'a Context,
) -> Capacities<'a> {
    let known = Default::default();
    Capacities {
        cell,
        lemmas,
        context,
        known,
    }
}
