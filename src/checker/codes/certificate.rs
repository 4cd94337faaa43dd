//! What a file says about a code's size. Nothing in it is believed before it is checked.

use super::block::Block;
use super::explicit::Code;
use super::family::Cell;
use super::level::Relaxation;
use super::orbit::Orbit;
use super::splits::Splits;
use crate::checker::exact::{Natural, Rational, ScaledMatrix};

/// The values of `problem.kind`: for plain binary codes, constant weight, and larger alphabets.
pub(crate) const KINDS: [&str; 3] = ["binary-code", "constant-weight-code", "q-ary-code"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Certificate {
    pub(crate) cell: Cell,
    pub(crate) claim: Claim,
    /// About the reduced cell, as `splits` and `primal` are.
    pub(crate) dual: Option<Vec<DualBlock>>,
    pub(crate) splits: Option<Splits>,
    pub(crate) code: Option<Code>,
    pub(crate) primal: Option<Primal>,
}

/// Bounds on the cell.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Claim {
    pub(crate) at_least: Option<Natural>,
    pub(crate) at_most: Option<Natural>,
}

/// A block, and the matrix Y that multiplies it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct DualBlock {
    pub(crate) block: Block,
    pub(crate) matrix: ScaledMatrix,
}

/// A point y of one program. An orbit that is not listed has the value 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Primal {
    pub(crate) level: Relaxation,
    pub(crate) values: Vec<(Orbit, Rational)>,
}
