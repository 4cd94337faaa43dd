//! From bytes to certificates and problems, and back.
//!
//! A fault here cannot make the kernel accept a wrong proof, but it can make the proof one about
//! another problem than the file's.

#![cfg_attr(
    not(test),
    deny(
        clippy::arithmetic_side_effects,
        clippy::cast_possible_truncation,
        clippy::cast_possible_wrap,
        clippy::cast_precision_loss,
        clippy::cast_sign_loss,
        clippy::float_arithmetic
    )
)]

pub mod certificate;
pub mod conic;
pub mod feasibility;
pub mod input;
pub mod level;
pub mod meant;
pub mod number;
#[cfg(test)]
mod number_tests;
pub mod objective;
pub mod polynomial;
pub mod problem;
#[cfg(test)]
mod samples;
pub mod sdpa;
pub mod store;
pub mod tie;
