//! Proofs whose numbers are real algebraic: about polynomials, and about SDPs. Start at `certificate`.

pub mod certificate;
pub mod field;
pub mod gram;
pub mod identity;
pub mod point;
pub mod polynomial;
pub mod rejection;
pub mod sdp;

pub use certificate::{Certificate, Claim, Proof, Subject};
pub use field::{Field, Number, Root};
pub use gram::Gram;
pub use rejection::{Place, Rejection};
