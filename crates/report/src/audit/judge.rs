//! What a figure asserts, and which general problem a row means.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use formats::input::Input;
use formats::meant::Data;
use formats::problem::recognise::{Stated, read_stated};
use formats::tie::matching;
use itertools::Itertools;
use kernel::algebraic::Subject as About;
use kernel::exact::Budgets;

use super::files::{Folder, names_of, stem};
use super::table::{Figure, Key, Meaning, Named, Published, Table};
use crate::claims::{Assertion, Evidence, Judgement, Solved, Subject, Verdict};
use crate::theorem::data::assumption;
use crate::theorem::qualified;
use crate::theorem::sdp::total_order;

/// A problem and how it was recognised, or why there is none.
type Match<'a> = Result<(&'a Solved, String), String>;

/// The problem in a file, if a certificate is about it, and whether its numbers were read as meant.
type Tied<'a> = Option<(&'a Solved, bool, Option<String>)>;

struct Judge<'a> {
    evidence: &'a Evidence,
    /// How the problems' files are read.
    data: &'a Data,
    /// Where the table is, and perhaps the problems that it names.
    folder: &'a Path,
    entries: Option<Folder>,
    /// Whether a certificate's name will do where the problem's file is not there.
    trusts_names: bool,
    /// The problems of the certificates that go by each name.
    by_name: HashMap<String, Vec<&'a Solved>>,
    /// Each file is read once, however many rows and names lead to it.
    by_file: HashMap<PathBuf, Result<Tied<'a>, String>>,
}

/// A judgement for each figure of the table, which is in `folder`.
pub(super) fn judge_all(
    table: &Table,
    folder: &Path,
    data: &Data,
    evidence: &Evidence,
) -> Vec<Judgement> {
    let named = evidence.problems().iter().flat_map(|solved| {
        let files = solved.statements.iter();
        let names = files
            .flat_map(|(file, _)| names_of(Path::new(file)))
            .unique();
        names.map(move |name| (name, solved))
    });
    let mut judge = Judge {
        by_name: named.into_group_map(),
        evidence,
        data,
        folder,
        entries: None,
        trusts_names: !table.is_declared,
        by_file: HashMap::new(),
    };
    Vec::from_iter(table.figures.iter().map(|figure| judge.figure(figure)))
}

impl<'a> Judge<'a> {
    fn figure(&mut self, figure: &Figure) -> Judgement {
        let assertion = match &figure.published {
            Published::Infeasible(side) => Assertion::Infeasible(*side),
            Published::Number(number) => match figure.meaning {
                Meaning::Lower => Assertion::AtLeast(number.value.clone().into()),
                Meaning::Upper => Assertion::AtMost(number.value.clone().into()),
                Meaning::Optimum | Meaning::Program(_) => {
                    let (value, unit) = (&number.value, &number.unit);
                    Assertion::Within((value - unit).into(), (value + unit).into())
                }
            },
        };
        let subject = match (&figure.key, figure.meaning) {
            (Key::Code(cell), Meaning::Program(level)) => Subject::Program(level, *cell),
            (Key::Code(cell), _) => Subject::Size(*cell),
            (Key::Problem(named), _) => {
                return match self.problem(named) {
                    Ok((solved, how)) => solved.judge(&assertion).with_note(&how),
                    Err(why) => Judgement::because(Verdict::Unproved, why),
                };
            }
        };
        self.evidence.judge(subject, &assertion)
    }

    fn problem(&mut self, named: &Named) -> Match<'a> {
        let entries = self.entries.get_or_insert_with(|| Folder::new(self.folder));
        match entries.problem(&named.name) {
            Some(path) => self.by_content(&path),
            None if self.trusts_names => self.by_name(named),
            None => Err("the problem's file is not beside the table".to_owned()),
        }
    }

    fn by_content(&mut self, path: &Path) -> Match<'a> {
        let file = path.strip_prefix(self.folder).unwrap_or(path).display();
        let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let found = self.by_file.entry(real).or_insert_with(|| {
            let input = Input::open(path).map_err(|cause| cause.to_string())?;
            let read = read_stated(input, self.data, Budgets::default());
            let reading = match read.map_err(|cause| cause.to_string())?.0 {
                Stated::Sdp(reading) => reading,
                Stated::Polynomial(problem) => {
                    let about = About::Polynomial(problem);
                    let tied = self
                        .evidence
                        .problems_like(&about)
                        .find(|solved| solved.about == about);
                    return Ok(tied.map(|solved| (solved, false, None)));
                }
            };
            // The file says what was guessed, and a theorem without a guess comes first.
            let like = self
                .evidence
                .problems_like(&About::Sdp(reading.model.clone().into()));
            let tied = like.filter_map(|solved| {
                let model = matching(solved.model()?, &reading).ok()?;
                Some((solved, model.is_meant(), assumption(&model)))
            });
            Ok(tied.min_by_key(|(.., guess)| guess.is_some()))
        });
        match found {
            Ok(Some((solved, true, guess))) => {
                let tie = format!("the problem is {file}, as meant");
                let unsaid = guess.as_deref().filter(|_| solved.assuming.is_none());
                Ok((solved, qualified(&tie, unsaid)))
            }
            Ok(Some((solved, false, _))) => Ok((solved, format!("the problem is exactly {file}"))),
            Ok(None) => Err(format!("no certificate is about {file}")),
            Err(cause) => Err(format!("{file}: {cause}")),
        }
    }

    fn by_name(&self, named: &Named) -> Match<'a> {
        let found = self
            .by_name
            .get(&stem(&named.name))
            .into_iter()
            .flatten()
            .copied();
        let solved = match found.at_most_one() {
            Ok(only) => only.ok_or("no certificate has this name")?,
            Err(_) => return Err("certificates of different problems have this name".to_owned()),
        };
        if matches!(self.data, Data::Meant(Some(_))) {
            return Err("--radius needs the problem's file beside the table".to_owned());
        }
        let Some(model) = solved.model() else {
            return Ok((solved, "matched by file name only".to_owned()));
        };
        let problem = &model.problem;
        let (m, order) = (problem.cost.len(), total_order(problem));
        for (what, listed, actual) in [("m", named.m, m), ("order", named.order, order)] {
            if let Some(listed) = listed.filter(|&listed| listed != actual) {
                return Err(format!(
                    "the certificate of this name has {what} = {actual} in SDPA's form, not {listed}; put the problem's file beside the table"
                ));
            }
        }
        let rule = model.is_meant().then_some("with data as meant");
        Ok((solved, qualified("matched by file name only", rule)))
    }
}
