//! Certificates about general SDPs.

mod check;
mod cones;
mod costs;
mod cross_check;
mod malformed;
mod messages;
mod names;
mod radii;
mod shapes;
mod squares;

pub(crate) use check::{changed, q};
