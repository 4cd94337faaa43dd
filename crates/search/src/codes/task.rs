//! Which program to solve: whether it exists and fits, and which to take if none is named.

use formats::level::{parse_named_level, parse_relaxation};
use kernel::codes::{
    Cell, Certificate, Claim, Code, DualBlock, Extras, Family, Level, Orbit, Primal, Relaxation,
    Stems, expand,
};
use kernel::exact::limits::Limit;
use kernel::exact::{Context, Natural, Rational};
use malachite_base::num::arithmetic::traits::Floor;

use super::beyond::disjoint_splits;
use super::census::Census;
use super::cut::CutSize;
use super::failure::Failure;
use super::layout::Layout;
use super::trivial;
use crate::constructions::best_code;
use crate::memory;

/// The most seconds, on two cores, of a level that is taken by default outside the binary family.
const DEFAULT_SECONDS: f64 = 75.0;
const SMALLER_CUT: &str = "a smaller --cut would fit";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Task {
    pub cell: Cell,
    pub level: Relaxation,
}

/// What a user may add to a level.
#[derive(Clone, Copy, Debug)]
pub enum Addition {
    Cut(CutSize),
    /// The splits that hold for codes of this size.
    RuleOut(u64),
}

/// What a task would cost.
#[derive(Default)]
pub struct Forecast {
    pub variables: f64,
    /// `None` if the program is too large to list.
    pub blocks: Option<usize>,
    pub splits: Option<usize>,
    pub bytes: f64,
    pub processor_seconds: f64,
    /// Why it does not fit in memory, and what would.
    pub too_large: Option<String>,
}

/// The programs that are offered, the strongest first.
fn programs() -> impl Iterator<Item = Relaxation> {
    let stems = |kinds: &[_]| Stems::new(kinds).map(Relaxation::Stems);
    let named = |level: Level| Some(level.into());
    [
        stems(&[(0, 2), (1, 2), (3, 1)]),
        stems(&[(0, 2), (2, 1), (3, 1)]),
        named(Level::Quadruple),
        stems(&[(2, 1)]),
        named(Level::Triple),
        named(Level::Delsarte),
    ]
    .into_iter()
    .flatten()
}

/// A_k has the blocks s:t with s + 2t = k, and 0:⌊k/2⌋.
pub fn parse_level(text: &str) -> Result<Relaxation, String> {
    match text.parse::<usize>() {
        Ok(2) => Ok(Level::Delsarte.into()),
        Ok(4) => Ok(Level::Quadruple.into()),
        Ok(k @ 3..=7) => {
            let kinds = Vec::from_iter((1..=k / 2).map(|t| (k - 2 * t, t)).chain([(0, k / 2)]));
            let stems = Stems::new(&kinds).expect("these kinds exist");
            Ok(Relaxation::Stems(stems))
        }
        _ => parse_relaxation(text).ok_or_else(|| {
            let names = parse_named_level(text).err().unwrap_or_default();
            format!("{names}, and the numbers 2 to 7")
        }),
    }
}

impl Task {
    /// `quadruple` for binary codes. For others, the strongest program on at most four words that is quick.
    pub fn with_default_level(cell: Cell) -> Self {
        let is_quick = |&level: &Relaxation| {
            let is_quick = |cell| {
                let census = Census::up_to(cell, level, 8e3);
                census.blocks.is_some() && census.seconds() <= DEFAULT_SECONDS
            };
            let reduced = Self { cell, level }.reduced();
            cell.family == Family::Binary
                || reduced.is_ok_and(|cell| trivial::is_trivial(cell) || is_quick(cell))
        };
        let mut levels = programs().filter(|level| level.stems().words() <= 4);
        let level = levels.find(is_quick).unwrap_or(Level::Delsarte.into());
        Self { cell, level }
    }

    /// The cell whose program is solved, if there is such a program.
    pub fn reduced(self) -> Result<Cell, Failure> {
        let Self { cell, level } = self;
        match cell.family {
            _ if cell.n == 0 || cell.d == 0 => return Err(Failure::NoProblem),
            Family::Weight(_) if !cell.exists() => return Err(Failure::NoSuchWeight),
            _ if !cell.exists() => return Err(Failure::NoSuchAlphabet),
            _ => Limit::Length.check(cell.n)?,
        }
        let words = level.stems().words();
        if words > cell.family.most_words() {
            return Err(Failure::TooManyWords { cell, level });
        }
        // Coefficients count tuples of words, and must stay within the exponents of doubles.
        let bits = (cell.n * words) as f64 * (cell.family.symbols() as f64).log2();
        if bits > 900.0 && !trivial::is_trivial(cell.reduced()) {
            return Err(Failure::OutOfRange(cell));
        }
        Ok(cell.reduced())
    }

    /// The same, if the program can also take the addition.
    pub(super) fn reduced_for(self, addition: Option<Addition>) -> Result<Cell, Failure> {
        let (Self { cell, level }, reduced) = (self, self.reduced()?);
        let words = level.stems().words();
        match (addition, Stems::new(&[(words - 1, 1)])) {
            (Some(Addition::Cut(_)), Some(larger)) if words < cell.family.most_words() => {
                let level = Relaxation::Stems(larger);
                Self { cell, level }.reduced()
            }
            (Some(Addition::Cut(_)), _) => Err(Failure::NoCut { cell, level }),
            (Some(Addition::RuleOut(_)), _) if cell.family != Family::Binary || words < 3 => {
                Err(Failure::NoSplits)
            }
            _ => Ok(reduced),
        }
    }

    pub fn forecast(self, addition: Option<Addition>) -> Result<Forecast, Failure> {
        let cell = self.reduced_for(addition)?;
        if trivial::is_trivial(cell) {
            return Ok(Forecast {
                blocks: Some(0),
                ..Forecast::default()
            });
        }
        let whole = Census::of(cell, self.level);
        let (census, splits) = match addition {
            None => (whole, None),
            Some(Addition::Cut(cut)) => (whole.with_cut(cut.variables), None),
            Some(Addition::RuleOut(size)) => {
                let splits = disjoint_splits(cell, self.level, size).len();
                (whole.with_splits(splits), Some(splits))
            }
        };
        let too_large = memory::require(census.bytes::<f64>()).map_err(|shortage| {
            let advice = match memory::require(whole.bytes::<f64>()) {
                Ok(()) if matches!(addition, Some(Addition::Cut(_))) => SMALLER_CUT.into(),
                _ => self.advice(Census::bytes::<f64>),
            };
            format!("{shortage}; {advice}")
        });
        Ok(Forecast {
            variables: census.variables,
            blocks: census.blocks,
            splits,
            bytes: census.bytes::<f64>(),
            processor_seconds: 2.0 * census.seconds(),
            too_large: too_large.err(),
        })
    }

    /// Lists the variables, unless the program needs more `bytes` than the machine has free.
    pub(super) fn layout_for(self, bytes: fn(Census) -> f64) -> Result<Layout, Failure> {
        let (Self { cell, level }, census) = (self, Census::of(self.reduced()?, self.level));
        let count = census.variables_in_words();
        memory::require(bytes(census)).map_err(|shortage| Failure::TooLarge {
            size: format!("{cell} at level {level} has {count} variables"),
            shortage,
            advice: self.advice(bytes),
        })?;
        Ok(Layout::new(cell.reduced(), level)?)
    }

    /// Refuses a cut that does not fit beside the program.
    pub(super) fn require_room(self, layout: &Layout, cut: CutSize) -> Result<(), Failure> {
        let census = Census::of_layout(layout).with_cut(cut.variables);
        let (Self { cell, level }, count) = (self, census.variables);
        memory::require(census.bytes::<f64>()).map_err(|shortage| Failure::TooLarge {
            size: format!("{cell} at level {level} with this cut has up to {count} variables"),
            shortage,
            advice: SMALLER_CUT.into(),
        })
    }

    /// The strongest program with no more words that fits.
    fn advice(self, bytes: fn(Census) -> f64) -> String {
        let is_smaller = |level: &Relaxation| {
            level.stems() != self.level.stems()
                && level.stems().words() <= self.level.stems().words()
        };
        let fits = |&level: &Relaxation| {
            memory::require(bytes(Census::of(self.cell.reduced(), level))).is_ok()
        };
        match programs().filter(is_smaller).find(fits) {
            Some(Relaxation::Named(level)) => format!(
                "--level {level} (the stems {}) would fit",
                Relaxation::Stems(Relaxation::from(level).stems())
            ),
            Some(stems) => format!("--stems {stems} would fit"),
            None => "no lower level would fit".into(),
        }
    }

    /// The certificate with these parts, claiming all that they show.
    pub(super) fn certificate(
        self,
        (dual, extras): (Vec<DualBlock>, Extras),
        primal: Option<Primal>,
        code: Option<&Code>,
    ) -> Result<Certificate, Failure> {
        let (cell, context) = (self.reduced()?, &Context::unlimited());
        let form = extras.add_to(expand(cell, &dual, context)?, cell, context)?;
        let single = form.coefficients.get(&Orbit::single(cell));
        let single = single.filter(|r| **r < 0).ok_or(Failure::NoDual)?;
        let bound = Rational::from_integers(form.constant, -single);
        let at_most = match &extras.size {
            None => Natural::try_from(bound.floor()).map_err(|_| Failure::NoDual)?,
            Some(size) if bound < *size => size - Natural::from(1u8),
            Some(size) => {
                let size = size.clone();
                return Err(Failure::NotRuledOut { size, bound });
            }
        };
        let code = code.cloned().unwrap_or_else(|| best_code(self.cell));
        Ok(Certificate {
            cell: self.cell,
            claim: Claim {
                at_least: Some(code.measure(context)?.size),
                at_most: Some(at_most),
            },
            dual: Some(dual),
            extras,
            lemmas: Vec::new(),
            code: Some(code),
            primal,
        })
    }
}
