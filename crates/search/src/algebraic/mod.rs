//! The way in for any SDP, whose certificate may need algebraic numbers.

use formats::meant::Reading;
use kernel::Certificate;

use crate::answers::Answer;
use crate::sdp::{NoCertificate, Options, Progress, certify_reading};

/// Gives the certificate with notes on how it was found.
pub fn certify(
    reading: &Reading,
    answer: Option<&Answer>,
    options: &Options,
    is_late: &(dyn Fn() -> bool + Sync),
    progress: &mut dyn FnMut(Progress),
) -> Result<(Certificate, Vec<String>), NoCertificate> {
    let (certificate, notes) = certify_reading(reading, answer, options, is_late, progress)?;
    Ok((Certificate::Sdp(certificate), notes))
}
