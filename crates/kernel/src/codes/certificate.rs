//! What a file says about a code's size. Nothing in it is believed before it is checked.

use super::block::Block;
use super::explicit::Code;
use super::family::Cell;
use super::level::Relaxation;
use super::orbit::Orbit;
use super::product::Extras;
use crate::exact::{Natural, Rational, ScaledMatrix};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    pub cell: Cell,
    pub claim: Claim,
    /// About the reduced cell, as `extras` and `primal` are.
    pub dual: Option<Vec<DualBlock>>,
    pub extras: Extras,
    /// Each may rest on those before it, and `extras` on all.
    pub lemmas: Vec<Lemma>,
    pub code: Option<Code>,
    pub primal: Option<Primal>,
}

/// An upper bound on some cell, with its proof.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lemma {
    pub cell: Cell,
    pub at_most: Natural,
    pub dual: Vec<DualBlock>,
    pub extras: Extras,
}

/// Bounds on the cell.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Claim {
    pub at_least: Option<Natural>,
    pub at_most: Option<Natural>,
}

/// A block, and the matrix Y that multiplies it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DualBlock {
    pub block: Block,
    pub matrix: ScaledMatrix,
}

/// A point y of one program. An orbit that is not listed has the value 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Primal {
    pub level: Relaxation,
    pub values: Vec<(Orbit, Rational)>,
}
