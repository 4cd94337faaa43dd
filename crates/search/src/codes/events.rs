//! What a running search reports, in words.

use std::fmt;

use super::census::in_words;
use super::descent::Event;
use super::state::Stage;

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Started {
                variables,
                blocks,
                bytes,
                resumed_at,
            } => {
                let megabytes = (bytes / 1e6).ceil();
                write!(f, "{variables} variables, {blocks} blocks, ")?;
                write!(f, "about {megabytes:.0} MB")?;
                resumed_at.map_or(Ok(()), |at| write!(f, "; resuming after iteration {at}"))
            }
            Self::Iteration(status) => {
                let rounded_up = |bound: f64| format!("{:.4}", (bound * 1e4).ceil() / 1e4);
                let bound = status.bound.map_or("none yet".into(), rounded_up);
                let precision = match status.stage {
                    Stage::Single => "single",
                    Stage::Double => "double",
                    Stage::Extended => "extended",
                };
                let (iteration, gap) = (status.iteration, status.gap);
                let left = in_words(status.remaining);
                write!(
                    f,
                    "iteration {iteration}: gap {gap:.1e}, best bound {bound}, about {left} left, in {precision} precision"
                )
            }
            Self::Proved(line) | Self::Tried(line) => f.write_str(line),
            Self::Rounding => f.write_str("rounding"),
            Self::NotSaved(failure) => write!(f, "warning: going on without a {failure}"),
        }
    }
}
