//! Why a text is not a problem about polynomials.

use kernel::exact::limits::Limit;

use crate::number::NumberError;

/// Lines and columns are counted from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}, column {column}: {fault}")]
pub struct ReadError {
    pub line: usize,
    pub column: usize,
    pub fault: Fault,
}

/// Text from the file is already safe to print.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("`{0}` has no meaning here")]
    Character(String),
    #[error("expected {0}, found {1}")]
    Expected(&'static str, String),
    #[error("`{0}` is not declared; list it after `variables` or `operators`{1}")]
    Undeclared(String, &'static str),
    #[error("`{0}` is declared twice")]
    Twice(String),
    #[error("`{0}` is declared as a name, and never used; a condition goes after `subject to`")]
    Unused(String),
    #[error("this has two readings: {0}")]
    Ambiguous(&'static str),
    #[error("{0}")]
    Refused(&'static str),
    #[error("`{0}`: {1}")]
    Number(String, NumberError),
    #[error("multiplied out, this is {0}")]
    Limit(#[from] Limit),
}
