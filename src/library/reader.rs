//! Opening files with options.

use std::path::Path;

use formats::input::{Input, excerpt};
use formats::number::parse_number;
use formats::objective::Objective;
use formats::problem::recognise::{Stated, read_stated};
use kernel::exact::{Budgets, Context};

use super::certificate::Certificate;
use super::error::Error;
use super::problem::{Data, Problem};

/// Opens certificates and problems. Each option is the flag of `verify` that has its name.
///
/// ```
/// let mut reader = sdpcert::Reader::default();
/// reader.max_work = Some(1000);
/// let outcome = reader.certificate("certificates/cert_20_8.json");
/// assert_eq!(outcome.unwrap_err().kind(), sdpcert::ErrorKind::Unreadable);
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reader {
    /// What a problem's numbers mean.
    pub data: Data,
    /// The model maximises, and its file minimises the negative of its objective.
    pub maximize: bool,
    /// The constant term of the model's objective, which its file leaves out: a decimal or a fraction.
    pub offset: Option<String>,
    /// The steps, of about a nanosecond, that one file may take. By default they follow its size.
    pub max_work: Option<u64>,
    /// The same for bytes of memory.
    pub max_memory: Option<u64>,
}

impl Reader {
    /// Reads a certificate within the budgets, which then hold for each check of it too.
    pub fn certificate(&self, path: impl AsRef<Path>) -> Result<Certificate, Error> {
        self.certificate_from(Input::open(path.as_ref()).map_err(Error::unreadable)?)
    }

    pub(super) fn certificate_from(&self, input: Input) -> Result<Certificate, Error> {
        let budgets = self.budgets();
        let (text, size) = input.into_sized_text(budgets).map_err(Error::unreadable)?;
        Certificate::from_text(&text, budgets, size, &Context::new(budgets, size))
    }

    /// Reads a problem in any of the formats that `verify --problem` takes.
    pub fn problem(&self, path: impl AsRef<Path>) -> Result<Problem, Error> {
        self.problem_from(Input::open(path.as_ref()).map_err(Error::unreadable)?)
    }

    pub(crate) fn problem_from(&self, input: Input) -> Result<Problem, Error> {
        let offset = self.offset.as_deref().map(|text| {
            let bad =
                |cause| Error::unreadable(format_args!("--offset '{}': {cause}", excerpt(text)));
            parse_number(text).map_err(bad)
        });
        let objective = Objective {
            maximize: self.maximize,
            offset: offset.transpose()?,
        };
        let (mut stated, origin) =
            read_stated(input, &self.data.rule()?, self.budgets()).map_err(Error::unreadable)?;
        let written_view = stated
            .as_sdp()
            .and_then(|reading| reading.model.view.clone());
        match &mut stated {
            Stated::Sdp(reading) => {
                (objective.restore(&mut reading.model)).map_err(Error::unreadable)?
            }
            Stated::Polynomial(_) if objective == Objective::default() => {}
            Stated::Polynomial(_) => {
                let cause =
                    "its file states the whole objective; leave out --maximize and --offset";
                return Err(Error::unreadable(cause));
            }
        }
        Ok(Problem {
            written_view,
            stated,
            origin,
            irrational: Vec::new(),
        })
    }

    pub(crate) fn budgets(&self) -> Budgets {
        Budgets {
            max_work: self.max_work,
            max_memory: self.max_memory,
        }
    }
}
