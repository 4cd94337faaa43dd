//! The sense and the constant of an objective, where exporting the model has lost them.
//!
//! They are part of the problem: a certificate that has them matches a file only if the same
//! options are given with it, since an offset could otherwise move a bound anywhere.

use kernel::exact::Rational;
use kernel::sdp::model::{Model, Sense, View};
use kernel::sdp::problem::Side;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Objective {
    /// The model maximises, and the file minimises the negative of its objective.
    pub maximize: bool,
    /// The model's objective has this constant term, which the file leaves out.
    pub offset: Option<Rational>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the file already maximises its objective; leave out --maximize")]
pub struct AlreadyMaximised;

impl Objective {
    /// Makes the objective the offset plus the file's, or less it for a maximum.
    pub fn restore(&self, model: &mut Model) -> Result<(), AlreadyMaximised> {
        let offset = self.offset.clone().unwrap_or_default();
        if !self.maximize && offset == 0 {
            return Ok(());
        }
        let view = model.view.get_or_insert_with(|| View {
            side: Side::Primal,
            sense: Sense::Min,
            offset: Rational::default(),
        });
        match (self.maximize, view.sense) {
            (true, Sense::Max) => return Err(AlreadyMaximised),
            (true, Sense::Min) => {
                (view.sense, view.offset) = (Sense::Max, offset - &view.offset);
                (model.irrational.iter_mut()).for_each(|part| part.offset = -&part.offset);
            }
            (false, _) => view.offset += offset,
        }
        Ok(())
    }
}
