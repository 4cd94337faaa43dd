//! Bounds on the size of codes: binary, of constant weight, and over larger alphabets (`family`).
//!
//! Every code gives a value y(ω) ≥ 0 to each orbit ω of small sets of words (`orbit`), with y(single
//! word) its size, and these values make certain matrices B(y) PSD (`frame`, `ring`, `entries`). So
//! Σ ⟨Y, B(y)⟩ ≥ 0 for PSD matrices Y. `expand` writes that sum as c₀ + Σ r(ω)·y(ω), and if no r(ω)
//! is positive, the size is at most c₀ / −r(single) (`check`). docs/soundness.md has the proofs.
//! A dual may also add the inequalities of `splits`, and then it rules out one size.
//!
//! A statement about a program's optimum also rests on `level`, `hierarchy`, `binary_levels`, `evaluate` and `primal`.
//!
//! Every coefficient is derived from the cell and the names of blocks and rows. None is taken from a file.

mod basis;
pub(crate) mod binary;
mod binary_levels;
mod block;
mod certificate;
mod check;
pub(crate) mod entries;
mod evaluate;
mod expand;
mod explicit;
mod family;
mod form;
pub(crate) mod frame;
pub(crate) mod hierarchy;
mod level;
pub(crate) mod orbit;
pub(crate) mod polynomial;
mod primal;
mod read;
mod rejection;
pub(crate) mod ring;
mod second;
mod spelling;
pub(crate) mod splits;
#[cfg(test)]
mod tests;
mod theorem;
mod write;

pub(crate) use certificate::{Certificate, KINDS};
pub(crate) use check::Proof;
#[cfg(test)]
pub(crate) use check::{Attained, Upper};
pub(crate) use family::{Cell, Family, MAX_ALPHABET};
pub use level::Level;
pub(crate) use level::Relaxation;
pub(crate) use rejection::Rejection;
#[cfg(feature = "search")]
pub(crate) use {
    binary::grid,
    check::{check_dual, expand_with_splits},
    form::LinearForm,
    level::Stems,
};
#[cfg(any(test, feature = "search"))]
pub(crate) use {
    block::Block,
    certificate::{Claim, DualBlock, Primal},
    evaluate::evaluate,
    expand::expand,
    explicit::{Code, Cosets},
    orbit::Orbit,
    primal::check_primal,
};
