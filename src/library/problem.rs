//! A general problem, and what its numbers mean.

use std::borrow::Cow;
use std::path::Path;

use formats::conic::model::Conic;
use formats::input::Input;
use formats::meant::{self, Reading};
use formats::problem::recognise::{Format, Origin, Stated};
use kernel::sdp::model::View;
use kernel::sdp::{Model, Side};

use super::error::Error;
use super::reader::Reader;

/// What the numbers of a problem mean.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Data {
    /// Each is its decimal or fraction, as written.
    #[default]
    Exact,
    /// A theorem holds however long numbers were rounded, or else says which it takes for simpler ones.
    Meant,
    /// The same for measured data, each of which may be off by this share of its row's largest, such as `1e-6`.
    /// Integers, halves and quarters stay exact.
    Measured(String),
}

impl Data {
    pub(crate) fn rule(&self) -> Result<meant::Data, Error> {
        let radius = match self {
            Self::Exact => return Ok(meant::Data::Exact),
            Self::Meant => None,
            Self::Measured(radius) => Some(meant::parse_radius(radius).map_err(Error::unreadable)?),
        };
        Ok(meant::Data::Meant(radius))
    }
}

/// A linear, second-order or semidefinite program, from a file or a [`ProblemBuilder`](super::ProblemBuilder).
/// One from a file may also be about polynomials.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) stated: Stated,
    /// The model's view before the user's sense and offset were put in.
    pub(super) written_view: Option<View>,
    pub(crate) origin: Option<Origin>,
    /// Of a built problem, what each irrational part adds to the origin.
    pub(crate) irrational: Vec<Conic>,
}

impl Problem {
    /// Reads a file in any of the formats that `verify --problem` takes.
    pub fn open(path: impl AsRef<Path>, data: &Data) -> Result<Self, Error> {
        let reader = Reader {
            data: data.clone(),
            ..Reader::default()
        };
        reader.problem(path)
    }

    /// Reads the text of such a file.
    ///
    /// ```
    /// let problem = sdpcert::Problem::from_text("variables x\nminimize x^2 - y");
    /// assert!(problem.unwrap_err().to_string().contains("`y` is not declared"));
    /// ```
    pub fn from_text(text: &str) -> Result<Self, Error> {
        Reader::default()
            .problem_from(Input::from_reader(text.as_bytes()).map_err(Error::unreadable)?)
    }

    /// Unless it is about polynomials.
    pub(crate) fn reading(&self) -> Option<&Reading> {
        self.stated.as_sdp()
    }

    /// Without what only a solver's answer needs, which may be as large as the rest.
    pub(crate) fn for_ties(mut self) -> Self {
        self.origin = None;
        self
    }

    /// In its file's own sense, which is that of a solver's answer.
    pub(crate) fn as_written<'a>(&self, model: &'a Model) -> Cow<'a, Model> {
        let mut model = Cow::Borrowed(model);
        if self.reading().is_some() && model.view != self.written_view {
            model.to_mut().view.clone_from(&self.written_view);
        }
        model
    }

    /// The model that was built, with its numbers as meant, and the side of SDPA's form that it became.
    pub(crate) fn as_built(&self) -> Option<(&Origin, Side)> {
        let (origin, side) = (
            self.origin.as_ref()?,
            self.reading()?.model.view.as_ref()?.side,
        );
        matches!(origin.format, Format::Built).then_some((origin, side))
    }
}
