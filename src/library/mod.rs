//! The public interface: opaque wrappers, so that the types inside are free to change.

mod builder;
mod cell;
mod certificate;
mod error;
mod evidence;
mod level;
mod problem;
mod reader;
mod roots;

pub use builder::{Cone, ProblemBuilder};
pub use cell::Cell;
pub use certificate::{Certificate, Proof};
pub use error::{Error, ErrorKind};
pub(crate) use error::{InFile, Stopped, shown};
pub use evidence::{Audit, Evidence};
pub use level::Level;
pub use problem::{Data, Problem};
pub use reader::Reader;
