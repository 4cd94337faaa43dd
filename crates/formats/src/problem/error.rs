//! Why a file is not a problem that can be certified.

use kernel::exact::limits::Limit;

use super::matlab::MatError;
use crate::conic::refusal::Refusal;
use crate::input::{InputError, json};
use crate::sdpa::fault::ReadError;

#[derive(Debug, thiserror::Error)]
pub enum ProblemError {
    #[error(
        "{0}, so the matrix is not symmetric as written; declare it `Symmetric`, or use --data meant to take its upper triangle"
    )]
    NearlySymmetric(String),
    #[error(
        "the quadratic form in {0} may not be convex within --radius; state it as a sum of squares"
    )]
    MeasuredForm(String),
    #[error(transparent)]
    Input(#[from] InputError),
    #[error(transparent)]
    Line(#[from] ReadError),
    #[error(transparent)]
    Json(#[from] json::ReadError),
    #[error(transparent)]
    Polynomial(#[from] crate::polynomial::ReadError),
    #[error("this is a problem about polynomials, and not an SDP")]
    NoSdp,
    #[error(
        "the numbers of a problem about polynomials are exact; leave out --data and --radius, and write fractions or sqrt(2)"
    )]
    ExactOnly,
    #[error(transparent)]
    Mat(#[from] MatError),
    #[error(transparent)]
    Model(#[from] Refusal),
    #[error(
        "the MAT-file has no `{0}`, so it is truncated or not a problem in SeDuMi's form, \
         which has the matrices `A` or `At`, `b` and `c`, and the struct `K`"
    )]
    NotSedumi(&'static str),
    #[error(
        "the MAT-file has no `{0}`, so it is truncated or not a problem in SDPT3's form, \
         which has the cell arrays `blk`, `At` and `C`, and the vector `b`"
    )]
    NotSdpt3(&'static str),
    #[error("this is {0}, and not a problem that is read: {1}")]
    OtherFile(&'static str, &'static str),
}

impl From<Limit> for ProblemError {
    fn from(limit: Limit) -> Self {
        Self::Model(limit.into())
    }
}
