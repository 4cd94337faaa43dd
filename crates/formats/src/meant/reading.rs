//! A problem as it was read, with the guesses that its rule allows.
//!
//! Under the rule `meant` the model's radii cover every written number, so a theorem about it needs no
//! guess. A guess keeps the centre and drops some of the radii, and a theorem about it says so.

use kernel::exact::Rational;
use kernel::sdp::model::{Irrational, Model, Recovered};
use kernel::sdp::radii::Radii;

use super::rule::{Guess, Inexact, rounded_up};

#[derive(Clone, Debug)]
pub struct Reading {
    pub model: Model,
    /// Only those that differ from the one before.
    guesses: Vec<(Option<Radii>, Recovered)>,
    /// With each number exactly as written, if there is a short guess.
    written: Option<Model>,
}

impl From<Model> for Reading {
    fn from(model: Model) -> Self {
        Self {
            model,
            guesses: Vec::new(),
            written: None,
        }
    }
}

impl Reading {
    /// `radii` puts some radii, each given with its coefficient's index, in their places.
    pub(super) fn new(
        centre: Model,
        written: Model,
        inexact: &[Inexact],
        radii: impl Fn(Guess, &[(usize, Rational)]) -> Radii,
    ) -> Self {
        let guessing = |guess: Guess| {
            let (taken, kept): (Vec<_>, Vec<_>) =
                (inexact.iter()).partition(|one| one.exact_by.is_some_and(|by| by <= guess));
            let kept = Vec::from_iter(kept.iter().map(|one| (one.index, one.radius.clone())));
            let moved = Vec::from_iter(taken.into_iter().filter(|one| one.miss != 0));
            let zeros = moved.iter().filter(|one| one.is_noise).count();
            let furthest = moved.iter().map(|one| &one.miss).max().map(rounded_up);
            let recovered = Recovered {
                fractions: moved.len().strict_sub(zeros),
                zeros,
                mirrored: 0,
                moved: furthest,
            };
            let radii = (!kept.is_empty()).then(|| radii(guess, &kept));
            (radii, recovered)
        };
        let matters = |guess: &Guess| inexact.iter().any(|one| one.exact_by == Some(*guess));
        let guesses = [Guess::Short, Guess::Long].into_iter().filter(matters);
        let (guesses, radii) = (guesses.map(guessing).collect(), guessing(Guess::None).0);
        Self {
            model: Model { radii, ..centre },
            guesses,
            written: matters(&Guess::Short).then_some(written),
        }
    }

    /// Notes a guess that was made before the rule, on which every reading rests.
    pub fn assume(&mut self, guess: &Recovered) {
        let guesses = self.guesses.iter_mut().map(|(_, recovered)| recovered);
        for own in guesses.chain([&mut self.model.recovered]) {
            own.fractions = own.fractions.saturating_add(guess.fractions);
            own.zeros = own.zeros.saturating_add(guess.zeros);
            own.mirrored = own.mirrored.saturating_add(guess.mirrored);
            // Both may have moved the same number.
            own.moved = Some(rounded_up(&own.moved.iter().chain(&guess.moved).sum()));
        }
    }

    /// These are exact, and so belong to every reading.
    pub fn add_irrational(&mut self, part: Irrational) {
        let written = self.written.iter_mut();
        written.for_each(|model| model.irrational.push(part.clone()));
        self.model.irrational.push(part);
    }

    /// The model with short numbers and zeros taken for exact, and the one with all as written, if they differ.
    pub fn guess(&self) -> Option<(Model, &Model)> {
        let written = self.written.as_ref()?;
        Some((self.guessed().next()?, written))
    }

    /// The model under each guess, the least bold first.
    pub(crate) fn guessed(&self) -> impl Iterator<Item = Model> {
        self.guesses.iter().map(|(radii, recovered)| Model {
            radii: radii.clone(),
            recovered: recovered.clone(),
            ..self.model.clone()
        })
    }
}
