//! A certificate, and what it proves.

use std::fmt;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use formats::certificate::{self, ToJson};
use formats::input::Input;
use formats::tie::tie_to;
use kernel::Statement;
use kernel::algebraic::Subject;
use kernel::exact::{Budgets, Context, Rational};
use kernel::sdp::{Model, Side};
use report::theorem::data::assumption;
use report::theorem::known::{Known, as_fractions};
use report::theorem::{Precision, Wording};
use report::{Checked, Refusal};

use super::cell::Cell;
use super::error::Error;
use super::problem::Problem;
use super::reader::Reader;

/// A certificate that has been read. Nothing in it is believed before [`Certificate::check`].
#[derive(Clone, Debug)]
pub struct Certificate {
    pub(crate) content: Arc<kernel::Certificate>,
    /// The size of its file, from which the default budgets follow.
    pub(crate) size: u64,
    pub(crate) budgets: Budgets,
}

impl Certificate {
    /// Reads a certificate of any kind, plain or gzipped.
    ///
    /// ```
    /// use sdpcert::{Certificate, ErrorKind};
    ///
    /// let error = Certificate::read(r#"{"format": "sdpcert/1", "pro"#.as_bytes()).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::Unreadable);
    /// assert_eq!(error.to_string(), "line 1, column 28: the file is cut short");
    /// ```
    pub fn read(reader: impl Read) -> Result<Self, Error> {
        let input = Input::from_reader(reader).map_err(Error::unreadable)?;
        Reader::default().certificate_from(input)
    }

    /// Reads a certificate from a file, or from standard input if the path is `-`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Reader::default().certificate(path)
    }

    /// The `context` is made of the `budgets` and the `size`, or is a share of that.
    pub(crate) fn from_text(
        text: &str,
        budgets: Budgets,
        size: u64,
        context: &Context,
    ) -> Result<Self, Error> {
        let content = certificate::read(text, context).map_err(Error::unreadable)?;
        Ok(Self {
            content: content.into(),
            size,
            budgets,
        })
    }

    /// Sets the budgets of each later check, as `--max-work` and `--max-memory` do: steps of about a
    /// nanosecond, and bytes. By default they follow the size of the file.
    ///
    /// ```
    /// let certificate = sdpcert::Certificate::open("certificates/cert_20_8.json")?;
    /// let error = certificate.with_budgets(1000, 1 << 30).check().unwrap_err();
    /// assert_eq!(error.kind(), sdpcert::ErrorKind::Unreadable);
    /// # Ok::<(), sdpcert::Error>(())
    /// ```
    #[must_use]
    pub fn with_budgets(mut self, steps: u64, bytes: u64) -> Self {
        (self.budgets.max_work, self.budgets.max_memory) = (Some(steps), Some(bytes));
        self
    }

    /// Fails unless the certificate is about exactly this problem, as `verify --problem` does.
    pub fn about(mut self, problem: &Problem) -> Result<Self, Error> {
        let tied = tie_to(Arc::make_mut(&mut self.content), &problem.stated);
        tied.map_err(Error::rejected)?;
        Ok(self)
    }

    /// Checks the certificate in exact arithmetic, on rayon's current pool of threads.
    pub fn check(&self) -> Result<Proof, Error> {
        self.check_in(&Context::new(self.budgets, self.size), false)
    }

    /// The same, with everything evaluated again in a second arithmetic library. It is much slower.
    pub fn cross_check(&self) -> Result<Proof, Error> {
        self.check_in(&Context::new(self.budgets, self.size), true)
    }

    pub(crate) fn check_in(&self, context: &Context, twice: bool) -> Result<Proof, Error> {
        let checked = Checked::new(self.content.clone(), context).map_err(refused)?;
        if twice {
            checked.cross_check(context).map_err(refused)?;
        }
        Ok(Proof {
            checked,
            certificate: self.clone(),
            notes: Vec::new(),
        })
    }

    /// The certificate as the text of a file.
    pub fn to_json(&self) -> String {
        self.content.to_json()
    }
}

fn refused(cause: Refusal) -> Error {
    match cause.is_past_limit() {
        true => Error::unreadable(cause),
        false => Error::rejected(cause),
    }
}

/// What a certificate proves. It displays as `verify` prints it.
///
/// A certificate chooses its own problem, so look at what the proof is about before using a bound.
#[derive(Clone, Debug)]
pub struct Proof {
    certificate: Certificate,
    pub(crate) checked: Checked,
    pub(crate) notes: Vec<String>,
}

impl Proof {
    /// The codes whose size is bounded, and `None` for a general SDP.
    pub fn cell(&self) -> Option<Cell> {
        match self.checked.statement() {
            Statement::Code(facts) => Some(Cell::of(facts.cell)),
            _ => None,
        }
    }

    /// The pair (n, d) if the proof is about A(n,d), and `None` if it is about other codes or a general SDP.
    pub fn code_parameters(&self) -> Option<(usize, usize)> {
        let Cell { n, d, .. } = self.cell()?;
        (self.cell() == Some(Cell::new(n, d))).then_some((n, d))
    }

    /// The lower bound on A(n,d) or on the optimum, exactly: an integer or a fraction `p/q`. An irrational
    /// bound is moved outward to a fraction, by less than 10⁻²⁰.
    pub fn at_least(&self) -> Option<String> {
        self.bounds()[0].as_ref().map(Rational::to_string)
    }

    /// The upper bound, in the same form.
    pub fn at_most(&self) -> Option<String> {
        self.bounds()[1].as_ref().map(Rational::to_string)
    }

    pub(crate) fn bounds(&self) -> [Option<Rational>; 2] {
        match self.checked.statement() {
            Statement::Code(facts) => [&facts.claim.at_least, &facts.claim.at_most]
                .map(|end| end.as_ref().map(Rational::from)),
            _ => as_fractions(self.checked.known().map_or([None; 2], Known::bounds)),
        }
    }

    /// Whether the proof is that a problem, or one side of an SDP, has no feasible point. It then has no bounds.
    pub fn is_infeasibility(&self) -> bool {
        matches!(self.checked.known(), Some(Known::Infeasible(_)))
    }

    /// Whether that side is the problem as its author wrote it, or SDPA's primal. Otherwise it is the
    /// dual, and the problem is unbounded or infeasible.
    pub fn is_primal_infeasibility(&self) -> bool {
        let own = self
            .model()
            .and_then(|model| Some(model.view.as_ref()?.side));
        self.checked.known() == Some(&Known::Infeasible(own.unwrap_or(Side::Primal)))
    }

    /// The SDP that it is about.
    pub(crate) fn model(&self) -> Option<Arc<Model>> {
        match self.checked.subject()? {
            Subject::Sdp(model) => Some(model),
            Subject::Polynomial(_) => None,
        }
    }

    /// Whether the problem has no objective, and the proof has a point of it.
    pub fn is_feasibility(&self) -> bool {
        let fields = self.wording(Precision::default()).fields;
        fields.get("feasible").is_some()
    }

    /// The guess about the problem's numbers that the theorem rests on, as a clause that starts with "if".
    pub fn assuming(&self) -> Option<String> {
        assumption(&*self.model()?)
    }

    /// Whether the problem's numbers are taken exactly, and the theorem seems to hang on their last digits.
    pub fn hangs_on_digits(&self) -> bool {
        self.checked.hangs_on_digits()
    }

    /// The theorem as one object with the fields of `verify --json`, among them an irrational bound itself.
    pub fn theorem_to_json(&self) -> String {
        self.wording(Precision::default()).json_fields().to_string()
    }

    /// The certificate that was checked.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// How a search found the proof, and why it found no better. The words may change.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(crate) fn content(&self) -> &kernel::Certificate {
        &self.certificate.content
    }

    pub(crate) fn wording(&self, precision: Precision) -> Wording {
        self.checked.wording(precision)
    }

    /// The same with every polynomial written out.
    pub(crate) fn full_wording(&self, precision: Precision) -> Wording {
        if let (kernel::Certificate::Algebraic(own), Some(known)) =
            (self.content(), self.checked.known())
            && let kernel::algebraic::Proof::Polynomial(problem, proof) = &own.proof
        {
            return report::theorem::polynomial::full_wording(problem, proof, known, precision);
        }
        self.wording(precision)
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.wording(Precision::default()).fmt(f)
    }
}
