//! Inequalities beyond a level, and the search for the best bound that they give.
//!
//! A `frame` lists the ways to add one or two words to a stem. `cylinders`, `shells` and `splits` each find
//! there the inequalities of their kind that a point violates. `rounds` adds those to a program, as `inequality` states
//! them, until a size is ruled out or stands. `best` chooses the programs, the lemmas and the sizes.

mod best;
mod cylinders;
mod frame;
mod inequality;
mod lattice;
mod rounds;
mod shells;
mod splits;

pub use best::Best;
pub(super) use inequality::Added;
pub(super) use splits::{disjoint_splits, with_disjoint_splits};
