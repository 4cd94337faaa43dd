//! The best bound that a time allows: which programs to solve, which lemmas to prove, and which sizes to try.
//!
//! A cell starts at its capacity, which is Johnson's bound. Each program, from cheap to dear, is first tried on the
//! shorter cells that the cell's capacities rest on, and then on the cell. A size that is ruled out doubles the step to the
//! next. One that stands need not end the search, since a smaller size may be shared out less evenly.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use kernel::codes::tuple::binomial;
use kernel::codes::{
    Cell, Certificate, Claim, Code, Extras, Factor, Family, Lemma, Level, Part, Relaxation, Stems,
};
use kernel::exact::limits::Limit;
use kernel::exact::{Context, Natural};
use kernel::rules;
use malachite_base::num::arithmetic::traits::Floor;
use numeric::{Dd, Real};

use super::cylinders::approximate;
use super::frame::real;
use super::inequality::{multiplier, product};
use super::rounds::{Dual, Rounds, capacities};
use crate::codes::census::Census;
use crate::codes::code_solver::CodeSolver;
use crate::codes::cut::{CutSize, Priority};
use crate::codes::descent::{Event, Stop};
use crate::codes::failure::Failure;
use crate::codes::job::Found;
use crate::codes::task::{Addition, Task};
use crate::codes::trivial::{self, is_trivial};
use crate::constructions::best_code;
use crate::halt;

/// A program with its rounds takes about so many times as long as alone.
const ROUNDS: f64 = 5.0;
/// Above this, one word is lost in the solver's error.
const LARGEST_SIZE: u64 = 1 << 40;
/// A program with fewer variables is cheap enough to go on after so many sizes that stand, or for a lemma after one.
const PATIENCE: (usize, usize) = (400, 4);

#[derive(Clone)]
pub struct Best {
    pub cell: Cell,
    /// The one program to use, if the search is not to choose.
    pub program: Option<(Relaxation, Option<CutSize>)>,
    /// The first size to try, if it is below what the program alone gives.
    pub size: Option<u64>,
    /// The user's code, for the lower bound.
    pub code: Option<Code>,
    /// What the choice of programs is made to fit.
    pub time: Duration,
}

type Program = (Relaxation, Option<CutSize>);

/// What is proved so far, which another thread may take at any time.
#[derive(Clone, Default)]
struct Proved {
    lemmas: Vec<Lemma>,
    /// About the cell itself, with the words for its origin.
    bound: Option<(Lemma, String)>,
    code: Option<Code>,
}

struct Search<'a> {
    best: &'a Best,
    /// The reduced cell.
    cell: Cell,
    /// The size of a known code of that cell.
    lower: Natural,
    proved: &'a Mutex<Proved>,
    /// The cells that the present program has had.
    done: BTreeSet<Cell>,
    listener: &'a mut dyn FnMut(Event),
}

impl Best {
    /// The cell whose programs are solved, if the one that is asked for exists.
    pub fn reduced(&self) -> Result<Cell, Failure> {
        let (cell, (level, cut)) = (
            self.cell,
            self.program.unwrap_or((Level::Delsarte.into(), None)),
        );
        Task { cell, level }.reduced_for(cut.map(Addition::Cut))
    }

    /// Once it is late, this gives the best certificate so far, if there is one.
    pub fn run(
        &self,
        listener: &mut dyn FnMut(Event),
        is_late: &dyn Fn() -> bool,
    ) -> Result<Option<Found>, Failure> {
        let cell = self.reduced()?;
        let proved = Arc::new(Mutex::<Proved>::default());
        let (best, shared) = (self.clone(), Arc::clone(&proved));
        let work = move |listener: &mut dyn FnMut(Event)| {
            let mut search = Search {
                best: &best,
                cell,
                lower: Natural::default(),
                proved: &shared,
                done: BTreeSet::new(),
                listener,
            };
            search.climb()
        };
        let is_whole = halt::supervise(work, listener, is_late)
            .transpose()?
            .is_some();
        let Proved {
            lemmas,
            bound,
            code,
        } = proved
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone();
        let Some((bound, origin)) = bound else {
            return Ok(None);
        };
        let size = |code: &Code| code.measure(&Context::unlimited()).map(|lower| lower.size);
        let certificate = Certificate {
            cell: self.cell,
            lemmas: needed(lemmas, &bound)?,
            claim: Claim {
                at_least: code.as_ref().map(size).transpose()?,
                at_most: Some(bound.at_most),
            },
            dual: Some(bound.dual),
            extras: bound.extras,
            code,
            primal: None,
        };
        Ok(Some(Found {
            certificate,
            notes: vec![format!("the bound is from {origin}")],
            stop: is_whole.then_some(Stop::Settled),
        }))
    }
}

/// The levels, from cheap to dear.
fn levels(cell: Cell) -> Vec<Relaxation> {
    let stems = |kinds: &[_]| Relaxation::Stems(Stems::new(kinds).expect("these kinds exist"));
    let (triple, quadruple) = (Level::Triple.into(), Level::Quadruple.into());
    let five = stems(&[(0, 2), (2, 1), (3, 1)]);
    match cell.family {
        Family::Binary => vec![triple, quadruple, five],
        _ => vec![triple, stems(&[(2, 1)]), quadruple, five],
    }
}

/// Those that the bound rests on.
fn needed(mut lemmas: Vec<Lemma>, bound: &Lemma) -> Result<Vec<Lemma>, Limit> {
    let context = &Context::unlimited();
    let holds = |lemma: &Lemma, earlier: &[Lemma]| {
        let mut capacities = capacities(lemma.cell, earlier, context);
        for factor in lemma.extras.products.iter().flat_map(|one| &one.0.factors) {
            if let Factor::Room(region, most) = factor
                && capacities.of(region)? > *most
            {
                return Ok(false);
            }
        }
        Ok::<_, Limit>(true)
    };
    for index in (0..lemmas.len()).rev() {
        let lemma = lemmas.remove(index);
        let mut is_spare = holds(bound, &lemmas)?;
        for later in index..lemmas.len() {
            is_spare = is_spare && holds(&lemmas[later], &lemmas[..later])?;
        }
        if !is_spare {
            lemmas.insert(index, lemma);
        }
    }
    Ok(lemmas)
}

/// The cell's capacity, as a bound with its proof.
fn johnson(cell: Cell, lemmas: &[Lemma]) -> Result<Lemma, Limit> {
    let words = match cell.family {
        Family::Weight(w) => vec![Part {
            centre: vec![Some(0); cell.n],
            least: w,
            most: w,
        }],
        _ => Vec::new(),
    };
    let at_most = capacities(cell, lemmas, &halt::unlimited()).of(&words)?;
    let room = product(&[], vec![Factor::Room(words, at_most.clone())]);
    let products = vec![(room, multiplier(1.into()))];
    Ok(Lemma {
        cell,
        at_most,
        dual: Vec::new(),
        extras: Extras {
            size: None,
            products,
        },
    })
}

impl Search<'_> {
    fn proved(&self) -> MutexGuard<'_, Proved> {
        self.proved.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A parity bit may take the reduced cell past the limit on the length, so a task names the cell as it was asked.
    fn task(&self, cell: Cell, level: Relaxation) -> Task {
        let cell = if cell == self.cell {
            self.best.cell
        } else {
            cell
        };
        Task { cell, level }
    }

    fn climb(&mut self) -> Result<(), Failure> {
        let (start, cell) = (Instant::now(), self.cell);
        self.known(cell)?;
        let code = (self.best.code.clone()).unwrap_or_else(|| best_code(self.best.cell));
        self.lower = code.measure(&halt::unlimited())?.size;
        self.proved().code = Some(code);
        if is_trivial(cell) {
            let dual = (trivial::dual(cell), Extras::default());
            let all = cell.words() >> u8::from(cell.family == Family::Binary);
            if cell.d <= 2 && cell.d <= cell.n {
                self.keep(cell, all, dual, "counting");
            }
            return Ok(());
        }
        if let Some(program) = self.best.program {
            return self.improve(cell, program);
        }
        let threads = rayon::current_num_threads() as f64;
        let left = || self.best.time.saturating_sub(start.elapsed()).as_secs_f64() * threads;
        let fits =
            |census: Census| census.blocks.is_some() && 2.0 * census.seconds() * ROUNDS < left();
        let asked = self.best.cell;
        let exists = |level, cut: Option<CutSize>| {
            Task { cell: asked, level }
                .reduced_for(cut.map(Addition::Cut))
                .is_ok()
        };
        self.attempt((Level::Delsarte.into(), None))?;
        let mut last = None;
        for level in levels(cell)
            .into_iter()
            .filter(|&level| exists(level, None))
        {
            let census = Census::up_to(cell, level, 2000.0 * left().cbrt());
            if !fits(census) {
                break;
            }
            self.attempt((level, None))?;
            last = Some((level, census));
        }
        // What time is left goes to ever larger parts of the next level.
        for variables in (0..).map(|step| 1000 << step).take(6) {
            for priority in [Priority::Density, Priority::Distance] {
                let cut = Some(CutSize {
                    variables,
                    priority,
                });
                let is_worth = |(level, census): &(_, Census)| {
                    exists(*level, cut) && fits(census.with_cut(variables))
                };
                if let Some((level, _)) = last.filter(is_worth) {
                    self.attempt((level, cut))?;
                }
            }
        }
        Ok(())
    }

    /// A program that fails or does not fit is passed over.
    fn attempt(&mut self, program: Program) -> Result<(), Failure> {
        self.done.clear();
        match self.improve(self.cell, program) {
            Err(Failure::NoDual | Failure::TooLarge { .. }) => Ok(()),
            outcome => outcome,
        }
    }

    /// The best bound so far.
    fn known(&mut self, cell: Cell) -> Result<Natural, Limit> {
        let lemmas = self.proved().lemmas.clone();
        let Lemma {
            at_most,
            dual,
            extras,
            ..
        } = johnson(cell, &lemmas)?;
        if cell != self.cell {
            return Ok(at_most);
        }
        self.keep(cell, at_most.clone(), (dual, extras), "Johnson's bound");
        Ok((self.proved().bound.as_ref()).map_or(at_most, |(own, _)| own.at_most.clone()))
    }

    /// Keeps a lemma, or a better bound on the cell. The same bound from the same program is a shorter proof.
    fn keep(&mut self, cell: Cell, at_most: Natural, (dual, extras): Dual, origin: &str) {
        let line = format!("{cell} <= {at_most}, from {origin}");
        let lemma = Lemma {
            cell,
            at_most,
            dual,
            extras,
        };
        let mut proved = self.proved();
        if cell != self.cell {
            proved.lemmas.push(lemma);
        } else if (proved.bound.as_ref()).is_none_or(|(old, own)| {
            lemma.at_most < old.at_most
                || (lemma.at_most == old.at_most && own == origin && !lemma.dual.is_empty())
        }) {
            proved.bound = Some((lemma, origin.into()));
        } else {
            return;
        }
        drop(proved);
        (self.listener)(Event::Proved(line));
    }

    fn improve(&mut self, cell: Cell, program @ (level, cut): Program) -> Result<(), Failure> {
        let is_top = cell == self.cell;
        let is_plain = is_trivial(cell) || (!is_top && rules::trivial(cell).is_some());
        if is_plain || !self.done.insert(cell) || (is_top && self.known(cell)? <= self.lower) {
            return Ok(());
        }
        let (task, cut) = (self.task(cell, level), cut.filter(|_| is_top));
        let mut rounds = Rounds::new(CodeSolver::with(
            task,
            cut.map(Addition::Cut),
            None,
            &mut |_| (),
        )?)?;
        let origin = match cut {
            None => format!("the level {level}"),
            Some(CutSize {
                variables,
                priority,
            }) => {
                let rule = format!("{priority:?}").to_lowercase();
                format!("the level {level} with a cut of {variables} by {rule}")
            }
        };
        let plain =
            Natural::try_from(rounds.optimum.to_rational().floor()).map_err(|_| Failure::NoDual)?;
        if plain < self.known(cell)?
            && let Some(dual) = rounds.dual(real(&plain.clone().into()) + Dd::ONE)
        {
            self.keep(cell, plain, dual, &origin);
        }
        for shorter in self.lemma_cells(cell, &rounds, level)? {
            match self.improve(shorter, program) {
                Err(Failure::NoDual) => {}
                outcome => outcome?,
            }
        }
        match u64::try_from(&self.known(cell)?) {
            Ok(bound @ 2..LARGEST_SIZE) => self.descend(cell, bound, &mut rounds, &origin),
            _ => Ok(()),
        }
    }

    /// The cells whose bounds may cut off the solution.
    fn lemma_cells(
        &self,
        cell: Cell,
        rounds: &Rounds,
        level: Relaxation,
    ) -> Result<Vec<Cell>, Failure> {
        let Cell { n, d, family } = cell;
        let Family::Weight(w) = family else {
            // The cheapest level tells whether the shorter cell comes near.
            let shorter = Cell { n: n - 1, ..cell };
            if is_trivial(shorter) || shorter.n < d {
                return Ok(Vec::new());
            }
            let level = if level.stems().words() > 2 {
                Level::Triple.into()
            } else {
                level
            };
            let [own, other] =
                [cell, shorter].map(|cell| Rounds::new(CodeSolver::new(self.task(cell, level))?));
            let (own, other) = match (own, other) {
                (Err(Failure::NoDual), _) | (_, Err(Failure::NoDual)) => return Ok(Vec::new()),
                (own, other) => (own?, other?),
            };
            let is_near = other.optimum.high * (family.symbols() as f64) < 1.003 * own.optimum.high;
            return Ok(Vec::from_iter(is_near.then_some(shorter)));
        };
        let w = w.min(n - w);
        let weight = |n: usize, w: usize| Cell {
            n,
            d,
            family: Family::Weight(w.min(n - w)),
        };
        // The words that share a coordinate, and those that are disjoint from a word.
        let (disjoint, lemmas) = (weight(n - w, w), self.proved().lemmas.clone());
        let count = rounds.density(2 * w) * binomial(n - w, w) as f64;
        let is_near = count > 0.7 * approximate(johnson(disjoint, &lemmas)?.at_most);
        Ok([weight(n - 1, w - 1)]
            .into_iter()
            .chain(is_near.then_some(disjoint))
            .collect())
    }

    /// Rules out sizes from `bound` down.
    fn descend(
        &mut self,
        cell: Cell,
        mut bound: u64,
        rounds: &mut Rounds,
        origin: &str,
    ) -> Result<(), Failure> {
        let (lemmas, context) = (self.proved().lemmas.clone(), &halt::unlimited());
        let (capacities, is_top) = (&mut capacities(cell, &lemmas, context), cell == self.cell);
        let lower = u64::try_from(&self.lower)
            .ok()
            .filter(|_| is_top)
            .unwrap_or(1);
        let highest = self.best.size.filter(|_| is_top).unwrap_or(u64::MAX);
        let patience = match rounds.variables() < PATIENCE.0 {
            true if is_top => PATIENCE.1,
            is_cheap => is_cheap.into(),
        };
        let (mut size, mut step, mut last) = (bound.min(highest), 1, None);
        let mut standing = BTreeSet::new();
        while size > lower {
            let before = rounds.iterations;
            let outcome = rounds.rule_out(size, capacities)?;
            let verdict = if outcome { "is ruled out" } else { "stands" };
            let (count, iterations) = (rounds.inequalities(), rounds.iterations - before);
            let line = format!(
                "{cell} at {origin}: {size} {verdict}, after {iterations} iterations with {count} inequalities"
            );
            (self.listener)(Event::Tried(line));
            if let Some(dual) = outcome
                .then(|| rounds.dual(Dd::from_f64(size as f64)))
                .flatten()
            {
                (bound, last) = (size - 1, Some((size, rounds.used(size))));
                self.proved().lemmas.truncate(lemmas.len());
                self.keep(cell, bound.into(), dual, origin);
                size = size.saturating_sub(step).max(lower + 1).min(bound);
                step *= 2;
            } else {
                standing.insert(size);
                (size, step) = ((size + bound.min(highest)).div_ceil(2), 1);
                // Once all sizes up to the bound stand, those just below are left.
                while standing.contains(&size) && size < bound.min(highest) {
                    size += 1;
                }
            }
            let first = size;
            while standing.contains(&size) {
                size -= 1;
            }
            if (first - size) as usize > patience {
                break;
            }
        }
        if let Some((size, used)) = last
            && let Some(dual) = rounds.thinned(size, &used)?
        {
            self.proved().lemmas.truncate(lemmas.len());
            self.keep(cell, bound.into(), dual, origin);
        }
        Ok(())
    }
}
