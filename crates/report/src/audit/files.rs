//! The files that go by a problem's name. Case never matters, so that a row cannot miss its problem
//! and still find a certificate.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use itertools::iproduct;

/// The endings of problems' files, in order of preference.
const FORMATS: [&str; 9] = [
    ".dat-s",
    ".dat",
    ".cbf",
    ".mat",
    ".mof.json",
    ".ptf",
    ".jtask",
    ".sdpa",
    ".poly",
];
/// A problem that is packed in a way that cannot be read is still the row's problem.
const PACKINGS: [&str; 6] = ["", ".gz", ".xz", ".bz2", ".zst", ".zip"];

/// The entries of a table's folder, by their names in lower case and without an ending.
pub(super) struct Folder(HashMap<String, Vec<PathBuf>>);

impl Folder {
    pub(super) fn new(path: &Path) -> Self {
        let mut entries: HashMap<_, Vec<_>> = HashMap::new();
        for entry in path.join(".").read_dir().into_iter().flatten().flatten() {
            let name = entry.file_name();
            let paths = entries.entry(stem(&name.to_string_lossy())).or_default();
            paths.push(path.join(name));
        }
        Self(entries)
    }

    /// `NAME` with an ending, or `NAME/problem` with one. The row's own spelling and ending come first.
    pub(super) fn problem(&self, written: &str) -> Option<PathBuf> {
        let (entries, lowercase) = (self.0.get(&stem(written))?, written.to_lowercase());
        let files = entries.iter().filter_map(|path| {
            let name = path.file_name()?.to_string_lossy();
            let (rank, file) = match path.is_dir() {
                true => (usize::MAX, Self::new(path).problem_file()?),
                false => ranked(path)?,
            };
            let differs = [
                !name.starts_with(written),
                !name.to_lowercase().starts_with(&lowercase),
            ];
            Some((differs, rank, file))
        });
        let (.., file) = files.min()?;
        (!written.starts_with('.')).then_some(file)
    }

    fn problem_file(&self) -> Option<PathBuf> {
        let files = self.0.get("problem")?.iter();
        Some(files.filter_map(|path| ranked(path)).min()?.1)
    }
}

/// A problem's file, after the rank of its ending.
fn ranked(path: &Path) -> Option<(usize, PathBuf)> {
    Some((ending(&lowercase_name(path)?)?.0, path.to_owned()))
}

fn lowercase_name(path: &Path) -> Option<String> {
    Some(path.file_name()?.to_string_lossy().to_lowercase())
}

/// The rank of a problem's ending, and the name without it.
fn ending(lowercase: &str) -> Option<(usize, &str)> {
    let mut endings = iproduct!(FORMATS, PACKINGS).enumerate();
    endings.find_map(|(rank, (format, packing))| {
        Some((rank, lowercase.strip_suffix(packing)?.strip_suffix(format)?))
    })
}

pub(super) fn stem(name: &str) -> String {
    let name = name.to_lowercase();
    ending(&name).map_or(&*name, |(_, stem)| stem).to_owned()
}

/// Each NAME for which the file is `NAME.json`, `NAME.csdp.json.gz`, `cert_NAME.json`, `NAME-cert.json` or
/// `NAME/cert.json`.
pub(super) fn names_of(certificate: &Path) -> Vec<String> {
    let (file, mut names) = (lowercase_name(certificate).unwrap_or_default(), Vec::new());
    // After a dot there must come a letter: "a.1.json" is about "a.1", not about "a".
    let cuts = file.match_indices('.').map(|(dot, _)| file.split_at(dot));
    for (stem, _) in cuts.filter(|(_, rest)| rest[1..].starts_with(char::is_alphabetic)) {
        let after = ["cert_", "cert-"].map(|word| stem.strip_prefix(word));
        let before = ["_cert", "-cert"].map(|word| stem.strip_suffix(word));
        names.extend(
            after
                .into_iter()
                .chain(before)
                .flatten()
                .chain([stem])
                .map(str::to_owned),
        );
        if ["cert", "certificate", "problem"].contains(&stem) {
            names.extend(certificate.parent().and_then(lowercase_name));
        }
    }
    names
}
