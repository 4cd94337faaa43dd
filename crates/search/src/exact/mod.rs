//! The way from floating numbers to exact ones, shared by every kind of search: binary grids, small
//! fractions, and sparse linear systems over the rationals.

mod chain;
mod echelon;
mod grid;
mod lattice;
mod lifting;
mod limit;
mod relation;
mod residue;
mod rows;
mod systems;
#[cfg(test)]
mod tests;

pub(crate) use chain::Chain;
pub(crate) use echelon::{Accumulator, Echelon, Pivot, Scalar};
pub(crate) use grid::on_grid;
pub(crate) use lattice::relations;
pub(crate) use lifting::solve_for;
pub(crate) use limit::{NotSharp, eliminate, reduce_limit, simple_fraction, stays};
pub(crate) use relation::relation;
pub(crate) use rows::{Row, multiplied_out, transpose, weighted_sum, without_denominators};
pub(crate) use systems::{complete, independent, kernel};
