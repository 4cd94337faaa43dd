//! Why no certificate about a code was found.

use std::path::{Path, PathBuf};

use kernel::codes::{Cell, MAX_ALPHABET, Relaxation};
use kernel::exact::limits::Limit;
use kernel::exact::{Natural, Rational, Round, decimal};

use super::checkpoint::CheckpointError;
use crate::memory::Shortage;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("the length and the distance must be at least 1")]
    NoProblem,
    #[error(transparent)]
    Limit(#[from] Limit),
    #[error("the weight must be at most the length")]
    NoSuchWeight,
    #[error("an alphabet has 2 to {MAX_ALPHABET} symbols")]
    NoSuchAlphabet,
    #[error("the program {level} has sets of {} words, and the limit for {cell} is {}", level.stems().words(), cell.family.most_words())]
    TooManyWords { cell: Cell, level: Relaxation },
    #[error("a cut adds one word to the program {level}, and the limit for {cell} is {}", cell.family.most_words())]
    NoCut { cell: Cell, level: Relaxation },
    #[error(
        "without --best, --rule-out is for plain binary codes, at a level on three or more words"
    )]
    NoSplits,
    #[error(
        "the size {size} is not ruled out: the bound for such a code is {}; try a larger size or a higher --level",
        decimal(bound, 4, Round::Up)
    )]
    NotRuledOut { size: Natural, bound: Rational },
    #[error(
        "the numbers in this program for {0} are too large for the solver; try a lower --level"
    )]
    OutOfRange(Cell),
    /// With what would fit, in words.
    #[error("{size}: {shortage}; {advice}")]
    TooLarge {
        size: String,
        shortage: Shortage,
        advice: String,
    },
    #[error("checkpoint {}: {}", .0.display(), .1)]
    Checkpoint(PathBuf, CheckpointError),
    #[error(
        "no strictly feasible dual point was found; try a lower --level or another --cut, or `certify export` and a solver of higher precision"
    )]
    NoDual,
    #[error(
        "the solver's answer has no dual matrix Y; have it print one, or let `certify code` solve the program"
    )]
    NoAnswer,
    #[error(
        "the solver's answer misses an inequality by {excess:.1e}. Have it print 16 digits (SDPA's default is 4), \
         export with a --margin above that figure, or let `certify code` solve the program"
    )]
    Misses { excess: f64 },
}

impl Failure {
    pub(super) fn of_checkpoint(path: &Path) -> impl FnOnce(CheckpointError) -> Self {
        |cause| Self::Checkpoint(path.into(), cause)
    }

    /// Whether the request is at fault, as opposed to the search.
    pub fn is_refusal(&self) -> bool {
        !matches!(
            self,
            Self::NoDual | Self::NotRuledOut { .. } | Self::NoAnswer | Self::Misses { .. }
        )
    }
}
