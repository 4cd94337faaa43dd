//! What the jobs `solve`, `round` and `convert` do with a problem about polynomials.

use kernel::Certificate;
use kernel::algebraic::polynomial::Problem;
use search::answers::Answer;
use search::polynomial::{self, Degrees, Exported};
use search::sdp::{NoCertificate, Options, Progress};

use super::Request;
use crate::library::Error;

impl Request<'_> {
    fn degrees(&self) -> Degrees {
        Degrees {
            most: self.degree,
            no_denominator: self.no_denominator,
        }
    }

    /// The SDP that `convert` writes, and that a solver's answer is to.
    pub(super) fn relaxation(&self, problem: &Problem) -> Result<Exported, Error> {
        let exported = polynomial::export(problem, self.degrees());
        exported.map_err(|failure| self.about_problem(Error::unreadable(failure.reason)))
    }

    pub(super) fn require_no_degree(&self) -> Result<(), Error> {
        if self.degree.is_some() || self.no_denominator {
            let cause = "--degree and --no-denominator are for problems about polynomials";
            return Err(self.about_problem(Error::unreadable(cause)));
        }
        Ok(())
    }

    pub(super) fn search_identity(
        &self,
        problem: &Problem,
        answer: Option<&Answer>,
        options: Options,
        is_late: &(dyn Fn() -> bool + Sync),
        progress: &mut dyn FnMut(Progress),
    ) -> Result<(Certificate, Vec<String>), NoCertificate> {
        let asked = (options, self.degrees(), self.time_limit.is_some());
        let (certificate, notes) = polynomial::certify(problem, answer, asked, is_late, progress)?;
        Ok((Certificate::Algebraic(certificate), notes))
    }
}
