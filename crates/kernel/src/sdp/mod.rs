//! General semidefinite programs, and the check of their certificates by weak duality. Start at `certificate`.

pub mod certificate;
pub mod check;
pub mod cone;
pub mod model;
pub mod names;
pub mod problem;
pub mod proof;
pub mod radii;
pub mod rejection;
pub mod spread;
pub mod values;
pub(crate) mod well_formed;

pub use certificate::{Certificate, family};
pub use check::{check_dual, check_primal};
pub use model::Model;
pub use problem::Side;
pub use proof::Conclusion;
pub use rejection::Rejection;
