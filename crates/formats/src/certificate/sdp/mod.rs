//! Certificates about general SDPs, as text.

mod claim;
mod read;
mod write;

use kernel::sdp::Side;
use kernel::sdp::model::Sense;
use kernel::sdp::names::Kind;

pub use self::claim::claiming;
pub use self::read::read;
pub(super) use self::read::{BlockFields, ClaimFields, index_from_one, model, word};
pub(super) use self::write::problem as problem_to_json;

/// The value of `problem.kind`.
pub(crate) const KIND: &str = "sdp";

/// The field that holds a name of this kind, which is also what messages call it.
pub fn word_for(kind: Kind) -> &'static str {
    match kind {
        Kind::Variable => "variable",
        Kind::Constraint => "constraint",
    }
}

/// How a file spells the two values of a type.
pub(super) struct Words<T> {
    values: [(&'static str, T); 2],
    expected: &'static str,
}

pub(super) const SIDES: Words<Side> = Words {
    values: [("primal", Side::Primal), ("dual", Side::Dual)],
    expected: "`primal` or `dual`",
};

const SENSES: Words<Sense> = Words {
    values: [("min", Sense::Min), ("max", Sense::Max)],
    expected: "`min` or `max`",
};

impl<T: PartialEq> Words<T> {
    pub(super) fn spell(&self, value: T) -> &'static str {
        self.values[usize::from(self.values[0].1 != value)].0
    }
}
