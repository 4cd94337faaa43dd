//! Problems about polynomials as people type them, which `docs/spec/polynomials.md` defines.
//!
//! `tokens` cuts the text up, `sections` finds the declaration, the objective and each constraint,
//! `expression` reads their sides, and `expansion` multiplies them out.

mod expansion;
mod expression;
mod fault;
mod read;
mod sections;
#[cfg(test)]
mod tests;
mod tokens;
pub mod write;

pub use expansion::Expansion;
pub use fault::{Fault, ReadError};
pub use read::{is_problem, read, read_constant};
pub use tokens::is_name;
