//! The narrowest interval that a set of checked certificates gives for a quantity, with the reasons.

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use formats::tie::is_same_problem;
use itertools::iproduct;
use kernel::algebraic::Subject as About;
use kernel::codes::{Cell, Family, Level};
use kernel::rules::{Link, has_two_words, trivial};
use kernel::sdp::{Model, Side};
use kernel::{End, Inference, Statement, Theorem};

use super::bound::{Bound, Enclosure, Reason, Subject};
use super::closure::{Derived, Region};
use super::premise::Premise;
use crate::Checked;
use crate::checked::subject_of;
use crate::theorem::data::assumption;
use crate::theorem::known::Known;

/// Theorems, each under the name of its certificate's file.
pub struct Evidence<P = Theorem> {
    codes: Vec<(String, Cell, P)>,
    problems: Vec<Solved>,
    /// The places in that list, by a hash of the problem's numbers.
    places: HashMap<u64, Vec<usize>>,
    /// The lower and the upper bounds in each region that has been asked about.
    derived: RefCell<HashMap<Region, [Consequences<P>; 2]>>,
}

/// What is kept of a checked certificate, whose points may be large.
pub struct Finding<P = Theorem> {
    pub(super) premise: P,
    pub(super) known: Option<Known>,
    pub(super) is_fragile: bool,
}

/// A general problem with all that is proved about it.
pub struct Solved {
    pub about: About,
    pub statements: Vec<(String, Known)>,
    /// Whether one of them seems to hang on the last digits of the problem's numbers.
    pub(super) is_fragile: bool,
    /// The guess by which one of them read those numbers.
    pub(crate) assuming: Option<String>,
}

struct Consequences<P> {
    end: End,
    /// Where the chains start.
    facts: Vec<(Reason, P)>,
    bounds: HashMap<Cell, Derived>,
}

impl<P: Premise> Consequences<P> {
    fn bound(&self, goal: Cell) -> Option<(Bound, P)> {
        let ((.., fact), last) = self.bounds.get(&goal)?;
        let before = |link: &Link| self.bounds[&link.travelled_by(self.end).0].1;
        let backwards = std::iter::successors(*last, before);
        let (reason, fact) = self.facts[*fact].clone();
        let start = (Bound::of(fact.statement(), reason)?, fact);
        let mut chain = Vec::from_iter(backwards).into_iter().rev();
        chain.try_fold(start, |(bound, premise), link| {
            let next = premise.infer(Inference::Link(link))?;
            Some((bound.then(next.statement(), Reason::Rule(link.rule))?, next))
        })
    }
}

impl<P> Default for Evidence<P> {
    fn default() -> Self {
        Self {
            codes: Vec::new(),
            problems: Vec::new(),
            places: HashMap::new(),
            derived: RefCell::default(),
        }
    }
}

fn hash_of_numbers(about: &About) -> u64 {
    let mut hasher = DefaultHasher::new();
    match about {
        About::Sdp(model) => {
            model.problem.cost.hash(&mut hasher);
            for entry in model.problem.matrices().flatten() {
                (entry.position(), &entry.value).hash(&mut hasher);
            }
        }
        About::Polynomial(problem) => {
            let objective = problem.objective.as_ref().map(|own| &own.1);
            (objective, &problem.constraints).hash(&mut hasher);
        }
    }
    hasher.finish()
}

impl Finding {
    pub fn of(checked: &Checked) -> Self {
        Self {
            premise: checked.theorem().clone(),
            known: checked.known().cloned(),
            is_fragile: checked.hangs_on_digits(),
        }
    }
}

impl<P: Premise> Evidence<P> {
    pub fn add(&mut self, file: String, finding: Finding<P>) {
        let statement = finding.premise.statement();
        if let Statement::Code(facts) = statement {
            self.codes.push((file, facts.cell, finding.premise));
            self.derived.get_mut().clear();
        } else if let (Some(about), Some(known)) = (subject_of(statement), finding.known) {
            let solved = self.problem(&about);
            solved.statements.push((file, known));
            solved.is_fragile |= finding.is_fragile;
            if let About::Sdp(model) = &about {
                solved.assuming = solved.assuming.take().or(assumption(model));
                // Only a certificate with a ray says this, and the words for that ray hang on it.
                if model.may_be_dual {
                    solved.about = about;
                }
            }
        }
    }

    fn problem(&mut self, about: &About) -> &mut Solved {
        let places = self.places.entry(hash_of_numbers(about)).or_default();
        let is_same = |place: &usize| is_same_problem(&self.problems[*place].about, about);
        let index = places.iter().copied().find(is_same).unwrap_or_else(|| {
            places.push(self.problems.len());
            self.problems.push(Solved {
                about: about.clone(),
                statements: Vec::new(),
                is_fragile: false,
                assuming: None,
            });
            self.problems.len().strict_sub(1)
        });
        &mut self.problems[index]
    }

    pub fn problems(&self) -> &[Solved] {
        &self.problems
    }

    /// Those that may have the same numbers as this problem. No other has.
    pub(crate) fn problems_like(
        &self,
        about: &About,
    ) -> impl Iterator<Item = &Solved> + use<'_, P> {
        let places = self
            .places
            .get(&hash_of_numbers(about))
            .into_iter()
            .flatten();
        places.map(|&place| &self.problems[place])
    }

    /// Encloses the size of the largest code.
    pub fn size(&self, goal: Cell) -> Enclosure {
        let [lower, upper] = self.ends(goal).map(|end| end.map(|(bound, _)| bound));
        Enclosure { lower, upper }
    }

    /// The best lower and upper bound on that size, each with its theorem.
    fn ends(&self, goal: Cell) -> [Option<(Bound, P)>; 2] {
        let ends = [End::Lower, End::Upper];
        if !has_two_words(goal) {
            return ends.map(|end| {
                let (reason, premise) = evident::<P>(goal, end)?;
                Some((Bound::of(premise.statement(), reason)?, premise))
            });
        }
        let region = self.region_of(goal);
        let mut derived = self.derived.borrow_mut();
        let derive = || ends.map(|end| self.consequences(region, end));
        let all = derived.entry(region).or_insert_with(derive);
        all.each_ref().map(|consequences| consequences.bound(goal))
    }

    /// Reaches one length past the goal and the certificates, for a parity bit. Lengths are rounded
    /// up so that a table needs few regions.
    fn region_of(&self, goal: Cell) -> Region {
        let symbols = goal.family.symbols();
        let cells = self.codes.iter().map(|(_, cell, _)| *cell).chain([goal]);
        let mut cells = cells.filter(|cell| cell.family.symbols() == symbols);
        let longest = cells.clone().map(|cell| cell.n).fold(1, usize::max);
        Region {
            symbols,
            longest: longest.next_power_of_two().strict_add(1),
            has_weights: cells.any(|cell| matches!(cell.family, Family::Weight(_))),
        }
    }

    fn consequences(&self, region: Region, end: End) -> Consequences<P> {
        let proved = self.codes.iter().filter_map(|(file, _, premise)| {
            let claim = premise.infer(Inference::Size(end))?;
            Some((Reason::Certificate(file.clone()), claim))
        });
        let facts =
            Vec::from_iter(proved.chain(region.cells().filter_map(|cell| evident(cell, end))));
        let starts = facts.iter().map(|(_, fact)| match fact.statement() {
            Statement::Size(cell, _, value) => (*cell, value.clone()),
            _ => unreachable!("each fact bounds a size"),
        });
        let bounds = region.derive(end, starts);
        Consequences { end, facts, bounds }
    }

    /// Encloses the optimum of one level's program.
    pub fn program(&self, level: Level, goal: Cell) -> Enclosure {
        let [by_code, _] = self.ends(goal);
        let lower = by_code.and_then(|(bound, premise)| {
            let next = premise.infer(Inference::CodesAreFeasible(level))?;
            bound.then(next.statement(), Reason::CodesAreFeasible)
        });
        let mut known = Enclosure { lower, upper: None };
        for ((file, _, premise), end) in iproduct!(&self.codes, [End::Lower, End::Upper]) {
            if let Some(next) = premise.infer(Inference::Program(level, goal, end))
                && let Some(bound) = Bound::of(next.statement(), Reason::Certificate(file.clone()))
            {
                known.offer(bound);
            }
        }
        known
    }
}

fn evident<P: Premise>(cell: Cell, end: End) -> Option<(Reason, P)> {
    Some((Reason::Trivial(trivial(cell)?.0), P::evident(cell, end)?))
}

impl Solved {
    pub fn model(&self) -> Option<&Model> {
        match &self.about {
            About::Sdp(model) => Some(model),
            About::Polynomial(_) => None,
        }
    }

    pub fn optimum(&self) -> Enclosure {
        let mut known = Enclosure::default();
        for (file, statement) in &self.statements {
            for (end, value) in [End::Lower, End::Upper].into_iter().zip(statement.bounds()) {
                if let Some(value) = value.cloned() {
                    let reason = Reason::Certificate(file.clone());
                    known.offer(Bound::new(end, Subject::Optimum, value, reason));
                }
            }
        }
        known
    }

    /// The sides that are proved infeasible, each with its file.
    pub fn infeasible(&self) -> impl Iterator<Item = (Side, &str)> {
        self.statements.iter().filter_map(|found| match found {
            (file, Known::Infeasible(side)) => Some((*side, file.as_str())),
            (_, Known::Bounds(_)) => None,
        })
    }
}
