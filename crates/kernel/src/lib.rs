//! The code that decides whether a certificate proves anything. Start at [`Theorem`].
//!
//! It reads no file, parses no text and has no floating point. The functions of `Theorem` take plain
//! data that anyone can build, so they assume nothing about it. Whatever else is public here serves the
//! search and the cross-check: it has the preconditions that it states, and yields no theorem.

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

pub mod algebraic;
pub mod codes;
pub mod exact;
pub mod rules;
pub mod sdp;
mod statement;
mod theorem;

pub use statement::{End, Inference, Statement};
pub use theorem::{Certificate, Rejection, Theorem};
