//! What a proof holds, for people: its theorem, its exact points, and their weighted squares.

mod latex;
mod lean;
mod numbers;
mod points;
mod polynomial;
mod public;
mod squares;
mod statement;
mod text;

pub(crate) use lean::Lean;
pub(crate) use points::Shown;
pub use public::ldl;
