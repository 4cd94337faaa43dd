//! Everything that looks for a certificate.
//!
//! Nothing here can make a false statement true, because only the kernel makes theorems.

pub mod algebraic;
pub mod answers;
pub mod codes;
pub mod constructions;
pub mod convert;
mod exact;
pub mod halt;
#[cfg(test)]
#[allow(dead_code, reason = "answers need only some of it")]
#[path = "../../formats/src/problem/tests/mat_writer.rs"]
mod mat_writer;
pub mod memory;
pub mod polynomial;
mod random;
#[cfg(test)]
mod samples;
pub mod sdp;
