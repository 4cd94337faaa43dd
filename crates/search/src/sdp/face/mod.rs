//! Stage 2: finds a face of the cone on which a side has an interior, and restricts the side to it.
//!
//! A face is given by rational vectors that all matrices on it map to zero. They come from the data
//! (`evident`), from an auxiliary SDP (`auxiliary`, `limit`) or from the equations (`implied`), and
//! `known` tries these in turn. A wrong face can cost a proof but cannot fake one.

mod auxiliary;
mod evident;
mod implied;
mod known;
mod limit;
mod reduction;
mod restriction;
mod subspace;
mod thinning;

pub(crate) use auxiliary::interior_point;
pub(crate) use evident::{forced_by_constraints, vanishing_rows};
pub(super) use known::Faces;
pub(super) use limit::{Closure, limit_range};
pub(super) use reduction::{Floating, Original, Reduction};
pub(super) use restriction::Face;
