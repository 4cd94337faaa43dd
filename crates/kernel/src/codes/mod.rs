//! Bounds on the size of codes: binary, of constant weight, and over larger alphabets (`family`).
//!
//! Every code gives a value y(ω) ≥ 0 to each orbit ω of small sets of words (`orbit`), with y(single
//! word) its size, and these values make certain matrices B(y) PSD (`frame`, `ring`, `entries`). So
//! Σ ⟨Y, B(y)⟩ ≥ 0 for PSD matrices Y. `expand` writes that sum as c₀ + Σ r(ω)·y(ω), and if no r(ω)
//! is positive, the size is at most c₀ / −r(single) (`check`). docs/soundness.md has the proofs.
//! A dual may also add the inequalities of `product`, which rest on `region`, `tuple` and `parity`.
//! If they hold only for codes of one size, it rules out that size.
//!
//! A statement about a program's optimum also rests on `level`, `hierarchy`, `binary_levels`, `evaluate` and `primal`.
//!
//! Every coefficient is derived from the cell and the names of blocks and rows. None is taken from a file.

pub mod basis;
pub mod binary;
pub mod binary_levels;
pub mod block;
pub mod certificate;
pub mod check;
pub mod entries;
pub mod evaluate;
pub mod expand;
pub mod explicit;
pub mod family;
pub mod form;
pub mod frame;
pub mod hierarchy;
pub mod level;
pub mod orbit;
pub mod parity;
pub mod polynomial;
pub mod primal;
pub mod product;
pub mod region;
pub mod rejection;
pub mod ring;
pub mod spelling;
pub mod tuple;

pub use binary::grid;
pub use block::Block;
pub use certificate::{Certificate, Claim, DualBlock, Lemma, Primal};
pub use check::{Attained, Facts, Upper, check_dual};
pub use evaluate::evaluate;
pub use expand::expand;
pub use explicit::{Code, Cosets};
pub use family::{Cell, Family, MAX_ALPHABET};
pub use form::LinearForm;
pub use level::{Level, Relaxation, Stems};
pub use orbit::Orbit;
pub use primal::check_primal;
pub use product::{Extras, Factor, Product};
pub use region::{Part, Region};
pub use rejection::{ProductFault, Rejection};
