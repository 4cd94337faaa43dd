//! Theorems, claims and audits, in words, JSON and HTML.
//!
//! Every bound that it states comes from one of the kernel's theorems. A fault here can misread a
//! claim or a table, compare wrongly, or print something other than what was proved.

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

pub mod audit;
mod checked;
pub mod claims;
mod json;
pub mod real;
pub mod rejection;
#[cfg(test)]
mod samples;
pub mod theorem;

pub use checked::{Checked, Refusal};
pub use json::Fields;
