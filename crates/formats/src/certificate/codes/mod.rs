//! Certificates about codes, as text.

mod products;
mod read;
pub mod splits;
mod write;

pub use read::read;

/// The values of `problem.kind`: for plain binary codes, constant weight, and larger alphabets.
pub const KINDS: [&str; 3] = ["binary-code", "constant-weight-code", "q-ary-code"];
