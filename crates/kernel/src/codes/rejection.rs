//! Every way in which a certificate about a code's size can fail to be a proof.

use super::family::Cell;
use super::level::Relaxation;
use crate::exact::limits::Limit;
use crate::exact::{Natural, PsdError, Rational};

/// Blocks, products and lemmas are counted from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rejection {
    Limit(Limit),
    NoProblem,
    NoClaim,
    NoDual,
    NoCode,

    NoSuchBlock {
        number: usize,
        label: String,
        cell: Cell,
    },
    NoSuchRow {
        number: usize,
        label: String,
        row: String,
    },
    WrongOrder {
        number: usize,
        label: String,
    },
    DualBlock {
        number: usize,
        label: String,
        error: PsdError,
    },
    PositiveCoefficient {
        orbit: String,
        r: Rational,
    },
    NoBound {
        r: Rational,
    },
    BoundTooWeak {
        claimed: Natural,
        bound: Rational,
    },

    ExtrasWithoutDual,
    Product(usize, ProductFault),
    Lemma(usize, Cell, Box<Rejection>),
    SizeNotRuledOut {
        size: Natural,
        bound: Rational,
    },

    ForeignWord {
        cell: Cell,
    },
    WordsTooClose {
        distance: usize,
        d: usize,
    },
    CodeTooSmall {
        claimed: Natural,
        size: Natural,
    },

    NoSuchLevel {
        level: Relaxation,
        cell: Cell,
    },
    ForeignOrbit {
        cell: Cell,
    },
    InadmissibleOrbit {
        orbit: String,
    },
    RepeatedOrbit {
        orbit: String,
    },
    NegativeValue {
        orbit: String,
        value: Rational,
    },
    PrimalBlock {
        level: Relaxation,
        label: String,
        error: PsdError,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ProductFault {
    TooManyWords,
    /// A word of the stem or a region is malformed.
    NoSuchWords,
    NoSuchSplit,
    NoSize,
    /// What is claimed, and the capacity.
    Capacity(Natural, Natural),
    WrongOrder,
    Matrix(PsdError),
}

impl From<Limit> for Rejection {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl Rejection {
    /// Whether the check was refused, so that the certificate may yet be right.
    pub fn is_past_limit(&self) -> bool {
        match self {
            Self::DualBlock { error, .. }
            | Self::PrimalBlock { error, .. }
            | Self::Product(_, ProductFault::Matrix(error)) => matches!(error, PsdError::Limit(_)),
            Self::Lemma(.., cause) => cause.is_past_limit(),
            other => matches!(other, Self::Limit(_)),
        }
    }
}
