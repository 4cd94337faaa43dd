//! The search for certificates about the size of codes.
//!
//! A `task` names a program, and `census` tells what it would cost. `layout` lists its variables and
//! blocks, `binary` or `general` builds their `operator`, and `scaled` states it for the solver. `descent`
//! runs the solver from the point that `start` chooses, and keeps the best strictly feasible point of
//! each side. There are no equations to meet, so `rounding` has only to cut digits. A `cut` adds a
//! part of the next level to a program, and `beyond` inequalities that no level has. A `job` is all of that from end
//! to end for one program, and `beyond::Best` for as many as the time allows.

mod beyond;
mod binary;
mod census;
mod checkpoint;
mod code_solver;
mod cut;
mod descent;
mod events;
mod exchange;
mod failure;
mod general;
mod guess;
mod job;
mod layout;
mod operator;
mod remaining;
mod rounding;
mod scaled;
mod sharp;
mod start;
mod state;
mod task;
#[cfg(test)]
mod tests;
mod trivial;

pub use beyond::Best;
pub use census::in_words;
pub use checkpoint::decode as decode_checkpoint;
pub use code_solver::{CodeSolver, DEFAULT_DECIMALS, is_settled};
pub use cut::{CutSize, Priority};
pub use descent::Event;
pub use exchange::Export;
pub use failure::Failure;
pub use job::Job;
pub use state::Stage;
pub use task::{Addition, Task, parse_level};
