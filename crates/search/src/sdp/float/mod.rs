//! A general SDP in floating point, and the embedded solver run on it.

mod balance;
mod cone;
mod constraint;
mod hkm;
mod metric;
mod pairs;
mod path;
mod precision;
mod program;
mod ranking;
mod schur;
mod terms;
#[cfg(test)]
mod tests;
mod work;

pub(super) use balance::Balance;
pub(crate) use cone::{is_psd, margin, nearly_psd};
pub(super) use metric::Metric;
pub(super) use path::{Path, Stop, Waypoint, cold_start, magnitude};
pub use precision::Precision;
pub(super) use precision::in_precision;
pub(crate) use program::Sparse;
pub use work::require_room_for_answer;
pub(crate) use work::{
    Limit, OVERHEAD, Work, afford, bytes_needed, bytes_to_read, can_factor, is_hasty,
};
