//! Where an output goes, and what it may replace there.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use formats::input::{self, Input};
use formats::problem::recognise::Format;
use formats::sdpa::lines::leading_comments;
use formats::store;
use search::codes::Export;

use super::Request;
use crate::library::{Certificate, Error, Reader};

/// The sorts of file that are written. Each replaces only its own.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sort {
    Certificate,
    Sdpa,
    Cbf,
}

impl Sort {
    fn probe(self, path: &Path) -> io::Result<()> {
        let noun = match self {
            Self::Certificate => "a certificate",
            Self::Sdpa => "a problem in SDPA's format",
            Self::Cbf => "a problem in CBF",
        };
        store::probe(path, noun, || self.is_in(path).unwrap_or(false))
    }

    fn is_in(self, path: &Path) -> Option<bool> {
        const TAG: &str = "\"sdpcert/";
        let head = Input::open(path).ok()?.head();
        if self == Self::Certificate {
            let start = String::from_iter(head.split_whitespace());
            let is_cut_short = format!("{{\"format\":{TAG}").starts_with(&start);
            let is_tagged =
                || Some(head.contains(TAG) || input::read_text(path).ok()?.contains(TAG));
            return Some(is_cut_short || start.starts_with('{') && is_tagged()?);
        }
        // An exported program may be too large to read.
        if Export::header(leading_comments(&head)) != Ok(None) {
            return Some(self == Self::Sdpa);
        }
        let problem = Reader::default().problem(path).ok()?;
        Some(match &problem.origin {
            None => self == Self::Sdpa && problem.reading().is_some(),
            Some(origin) => self == Self::Cbf && matches!(origin.format, Format::Cbf),
        })
    }
}

/// Where a certificate goes.
pub(super) struct Place {
    pub(super) path: PathBuf,
    pub(super) is_default_name: bool,
}

impl Place {
    /// A file beside this one, if it is an ordinary file.
    pub(super) fn beside(&self, ending: &str) -> Option<PathBuf> {
        (!store::is_stream(&self.path)).then(|| self.path.with_added_extension(ending))
    }

    /// The file itself, and then `cert_17_8.2.json` and so on, as far as they may take a certificate.
    pub(super) fn names(&self) -> impl Iterator<Item = PathBuf> {
        let numbered = (2..).map(|number| self.path.with_extension(format!("{number}.json")));
        let is_free = |path: &PathBuf| !path.exists() || Sort::Certificate.probe(path).is_ok();
        std::iter::once(self.path.clone()).chain(numbered.filter(is_free))
    }
}

fn is_folder(output: &Path) -> bool {
    let text = output.to_string_lossy();
    text.is_empty() || text.ends_with(std::path::is_separator)
}

pub(super) fn make_folder(folder: &Path) -> Result<(), Error> {
    fs::create_dir_all(folder)
        .map_err(|cause| Error::in_file(folder, format_args!("cannot make this folder: {cause}")))
}

/// `theta1.dat-s.gz` gives `theta1.cert.json`.
pub(super) fn named_after(problem: Option<&Path>) -> PathBuf {
    let name = problem.and_then(Path::file_name).filter(|own| *own != "-");
    let mut name = PathBuf::from(name.unwrap_or("problem".as_ref()));
    if store::is_gzipped(&name) {
        name.set_extension("");
    }
    name.with_extension("cert.json")
}

impl Request<'_> {
    /// The place of the certificate, which has this default name, if one is to be written.
    pub(super) fn place(&self, name: PathBuf) -> Result<Option<Place>, Error> {
        let Some(mut path) = self.output.clone() else {
            return Ok(None);
        };
        let is_default_name = self.is_default_name || is_folder(&path);
        if is_folder(&path) {
            make_folder(&path)?;
            path.push(name);
        }
        self.probe(&path, Sort::Certificate)?;
        Ok(Some(Place {
            path,
            is_default_name,
        }))
    }

    /// Refuses, before any work, an output that cannot be written or must not be replaced.
    pub(super) fn probe(&self, output: &Path, sort: Sort) -> Result<(), Error> {
        let inputs = [self.job.problem(), self.job.answer()].into_iter();
        let mut inputs = inputs.chain([&self.code, &self.checkpoint].map(Option::as_deref));
        let real = |path: &Path| path.canonicalize().or(std::path::absolute(path)).ok();
        if !store::is_stream(output) && inputs.any(|input| input.map(real) == Some(real(output))) {
            let cause = "this is also an input; name another file with --output";
            return Err(Error::in_file(output, cause));
        }
        // A probe deletes a file, and some file systems take longer over a new file for each one just deleted.
        let is_new = |cause: io::Error| cause.kind() == io::ErrorKind::NotFound;
        if self.is_folder_probed && output.symlink_metadata().is_err_and(is_new) {
            return Ok(());
        }
        (sort.probe(output)).map_err(|cause| unwritable(output, cause))
    }
}

impl Certificate {
    /// Writes the file, gzipped if its name ends in `.gz`. It replaces only a certificate, and a
    /// failure leaves that whole.
    pub fn save(&self, path: impl AsRef<Path>) -> io::Result<()> {
        // Here `-` is a name like any other.
        let path = Path::new(".").join(path);
        Sort::Certificate.probe(&path)?;
        store::write_by_name(&path, |out| out.write_all(self.to_json().as_bytes()))
    }
}

pub(super) fn unwritable(path: &Path, cause: io::Error) -> Error {
    let is_dash = path == Path::new("-");
    let name = if is_dash {
        "standard output".as_ref()
    } else {
        path
    };
    Error::in_file(name, format_args!("cannot write: {cause}"))
}

pub(crate) fn write(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    store::write_by_name(path, content).map_err(|cause| unwritable(path, cause))
}
