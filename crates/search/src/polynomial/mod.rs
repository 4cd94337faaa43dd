//! From a problem about polynomials to an identity that bounds its optimum, and a point that comes near it.
//!
//! `ladder` goes through ever larger `relaxation`s. Each is an SDP whose Y is the matrices of an `identity`, and
//! whose x is the moments of the best points. For real variables, `descent` goes downhill from those, and
//! `point` makes the result exact, with `system` for its equations. For operators, `strategy` reads matrices
//! from exact moments. `docs/dev/polynomials.md` has the whole story.

mod algebra;
mod blocks;
mod bound;
mod cliques;
mod descent;
mod exchange;
mod finish;
mod ideal;
mod identity;
mod ladder;
mod model;
mod point;
mod refusals;
mod relaxation;
mod shapes;
mod span;
mod squares;
mod starts;
mod strategy;
mod system;

pub use exchange::{Exported, export};
pub use ladder::certify;
pub use shapes::Degrees;
pub use squares::weighted_squares;
