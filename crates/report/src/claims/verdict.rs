//! Judging an assertion about a quantity by the interval in which that quantity is proved to lie.
//!
//! A verdict other than `Unproved` holds wherever in the interval the quantity is. So a lack of
//! proof never refutes anything, and more certificates can settle a verdict but never reverse it.

use kernel::algebraic::Subject as About;
use kernel::sdp::Side;
use kernel::sdp::model::Sense;

use super::bound::{Bound, Enclosure, Subject};
use super::evidence::{Evidence, Solved};
use super::premise::Premise;
use crate::real::Real;
use crate::theorem::Precision;
use crate::theorem::digits::WARNING;
use crate::theorem::sdp::describe_infeasible;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Assertion {
    AtLeast(Real),
    AtMost(Real),
    Above(Real),
    Below(Real),
    /// Between these two, ends included.
    Within(Real, Real),
    /// Of a general problem, where the primal is the model as its author wrote it.
    Infeasible(Side),
    Feasible(Side),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    pub subject: Subject,
    pub assertion: Assertion,
    /// The claim as it was understood.
    pub text: String,
}

/// In order of how much attention each needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Verdict {
    /// Just this is proved.
    Confirmed,
    /// Something stronger is proved.
    Improved,
    Unproved,
    /// The opposite is proved.
    Refuted,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Judgement {
    pub verdict: Verdict,
    pub subject: Subject,
    /// The ends that decide the verdict, or all that is known if it is `Unproved`.
    pub grounds: Enclosure,
    /// What the interval does not tell, such as why there is none.
    pub note: Option<String>,
    /// The guess that the verdict rests on.
    pub assuming: Option<String>,
}

impl Verdict {
    pub fn follows(self) -> bool {
        matches!(self, Self::Confirmed | Self::Improved)
    }
}

impl Assertion {
    pub fn judge(&self, subject: Subject, known: Enclosure) -> Judgement {
        let (lower, upper) = (known.lower.as_ref(), known.upper.as_ref());
        let at_least = |v: &Real| lower.is_some_and(|bound| bound.value >= *v);
        let above = |v: &Real| lower.is_some_and(|bound| bound.value > *v);
        let at_most = |v: &Real| upper.is_some_and(|bound| bound.value <= *v);
        let below = |v: &Real| upper.is_some_and(|bound| bound.value < *v);
        let (verdict, lower, upper): (_, Option<&Bound>, Option<&Bound>) = match self {
            Self::AtLeast(v) | Self::Within(v, _) if below(v) => (Verdict::Refuted, None, upper),
            Self::AtMost(v) | Self::Within(_, v) if above(v) => (Verdict::Refuted, lower, None),
            Self::Above(v) if at_most(v) => (Verdict::Refuted, None, upper),
            Self::Below(v) if at_least(v) => (Verdict::Refuted, lower, None),
            Self::AtLeast(v) if above(v) => (Verdict::Improved, lower, None),
            Self::AtMost(v) if below(v) => (Verdict::Improved, None, upper),
            Self::AtLeast(v) if at_least(v) => (Verdict::Confirmed, lower, None),
            Self::AtMost(v) if at_most(v) => (Verdict::Confirmed, None, upper),
            Self::Above(v) if above(v) => (Verdict::Confirmed, lower, None),
            Self::Below(v) if below(v) => (Verdict::Confirmed, None, upper),
            Self::Within(a, b) if at_least(a) && at_most(b) => (Verdict::Confirmed, lower, upper),
            _ => (Verdict::Unproved, lower, upper),
        };
        let figures = match self {
            Self::AtLeast(v) | Self::AtMost(v) | Self::Above(v) | Self::Below(v) => vec![v],
            Self::Within(a, b) => vec![a, b],
            Self::Infeasible(_) | Self::Feasible(_) => Vec::new(),
        };
        // Rounding outward keeps an undecided claim undecided, but could hide why one is decided.
        let legible = |bound: &Bound| {
            let to_compare = |figure: &&Real| {
                let [value, figure] = bound.value.stand_ins(figure);
                Precision::to_compare(&value, &figure)
            };
            let decided = figures.iter().filter(|_| verdict != Verdict::Unproved);
            Bound {
                precision: decided.map(to_compare).max().unwrap_or_default(),
                ..bound.clone()
            }
        };
        let (lower, upper) = (lower.map(legible), upper.map(legible));
        Judgement::new(verdict, subject, Enclosure { lower, upper })
    }
}

impl Judgement {
    fn new(verdict: Verdict, subject: Subject, grounds: Enclosure) -> Self {
        Self {
            verdict,
            subject,
            grounds,
            note: None,
            assuming: None,
        }
    }

    /// A verdict about a general problem that no interval decides.
    pub(crate) fn because(verdict: Verdict, note: String) -> Self {
        Self::new(verdict, Subject::Optimum, Enclosure::default()).with_note(&note)
    }

    /// After any note that it has.
    pub(crate) fn with_note(mut self, note: &str) -> Self {
        let earlier = self.note.map_or(String::new(), |earlier| earlier + "; ");
        self.note = Some(earlier + note);
        self
    }
}

impl Solved {
    /// A verdict that may be due to a rounding says so.
    pub fn judge(&self, assertion: &Assertion) -> Judgement {
        let mut judgement = self.decide(assertion);
        judgement.assuming.clone_from(&self.assuming);
        if self.is_fragile && judgement.verdict != Verdict::Unproved {
            return judgement.with_note(WARNING);
        }
        judgement
    }

    /// A ray leaves its own side infeasible or unbounded, so neither side has a finite optimum. That
    /// refutes a value, and proves no bound.
    fn decide(&self, assertion: &Assertion) -> Judgement {
        match (self.infeasible().next(), assertion) {
            (_, Assertion::Infeasible(side)) => self.judge_infeasible(*side),
            (_, Assertion::Feasible(side)) => {
                let mut judgement = self.judge_infeasible(*side);
                judgement.verdict = match judgement.verdict {
                    Verdict::Confirmed | Verdict::Improved => Verdict::Refuted,
                    Verdict::Refuted => Verdict::Confirmed,
                    Verdict::Unproved => Verdict::Unproved,
                };
                judgement
            }
            (None, _) => assertion.judge(Subject::Optimum, self.optimum()),
            (Some(proved), Assertion::Within(..)) => {
                self.by_infeasibility(Verdict::Refuted, proved)
            }
            (Some(proved), _) => self.by_infeasibility(Verdict::Unproved, proved),
        }
    }

    /// The primal is the model as its author wrote it, on whichever side of SDPA's form it is stored.
    /// Both sides can be infeasible at once, so only a feasible point refutes this.
    pub(super) fn judge_infeasible(&self, written: Side) -> Judgement {
        let (view, negates) = match &self.about {
            About::Sdp(model) => (model.view.as_ref(), model.negates()),
            About::Polynomial(_) if written == Side::Dual => {
                let note = "a problem about polynomials has no dual".into();
                return Judgement::because(Verdict::Unproved, note);
            }
            About::Polynomial(problem) => {
                (None, matches!(problem.objective, Some((Sense::Max, _))))
            }
        };
        let side = match (view.map(|view| view.side), written) {
            (Some(Side::Dual), Side::Primal) => Side::Dual,
            (Some(Side::Dual), Side::Dual) => Side::Primal,
            _ => written,
        };
        if let Some(proved) = self.infeasible().find(|(proved, _)| *proved == side) {
            return self.by_infeasibility(Verdict::Confirmed, proved);
        }
        let grounds = self.optimum();
        if let (Some(other), None) = (self.infeasible().next(), grounds.bounds().next()) {
            return self.by_infeasibility(Verdict::Unproved, other);
        }
        // A primal point bounds SDPA's objective from above, and a dual point from below.
        let bounds_below = (side == Side::Primal) == negates;
        let verdict = match (bounds_below, &grounds.lower, &grounds.upper) {
            (true, Some(_), _) | (false, _, Some(_)) => Verdict::Refuted,
            _ => Verdict::Unproved,
        };
        let judgement = Judgement::new(verdict, Subject::Optimum, grounds);
        if self.model().is_some_and(|model| model.may_be_dual) {
            return judgement
                .with_note("the primal is SeDuMi's, which may be the dual of its author's model");
        }
        judgement
    }

    fn by_infeasibility(&self, verdict: Verdict, (side, file): (Side, &str)) -> Judgement {
        let words = self.model().map_or("the problem is infeasible", |model| {
            describe_infeasible(model, side)
        });
        Judgement::because(verdict, format!("{words}, by {file}"))
    }
}

impl<P: Premise> Evidence<P> {
    /// The word "optimum" means something only if the general certificates share one problem.
    pub fn judge(&self, subject: Subject, assertion: &Assertion) -> Judgement {
        let unproved = |note: &str| Judgement::because(Verdict::Unproved, note.to_owned());
        match (subject, self.problems()) {
            (Subject::Size(cell), _) => assertion.judge(subject, self.size(cell)),
            (Subject::Program(level, cell), _) => {
                assertion.judge(subject, self.program(level, cell))
            }
            (Subject::Optimum, [only]) => only.judge(assertion),
            (Subject::Optimum, []) => unproved("no valid certificate of a general SDP was given"),
            (Subject::Optimum, _) => {
                unproved("the certificates are about different problems; give those of one")
            }
        }
    }
}
