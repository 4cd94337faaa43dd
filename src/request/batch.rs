//! Many problems in one run. One that fails does not stop the rest.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use formats::store::{self, is_standard_output};
use itertools::Itertools;

use super::place::{make_folder, named_after};
use super::{Job, Outcome, Request, Start};
use crate::library::{Error, InFile};

const PROBLEM_ENDINGS: &str = ".dat-s, .dat, .cbf, .mat, .mof.json, .ptf, .jtask, .poly";
const ANSWER_ENDINGS: &str = ".sol, .out, .result, .jsol, .npz, .json, .mat";

/// A problem, and the request for it.
type Item<'a> = (PathBuf, Result<Request<'a>, Error>);

impl<'a> Request<'a> {
    /// Runs requests to solve or round files, `jobs` at once, and reports each problem with its outcome.
    ///
    /// A problem may be a folder of them, and its answer is then a folder of files with the same names.
    /// Every `output` is a folder. Once `stop` is set, no further problem is begun or reported.
    pub fn run_all(
        requests: &[Self],
        jobs: usize,
        report: impl Fn(&Path, Result<Outcome, Error>) + Sync,
    ) -> Result<(), Error> {
        let items = requests.iter().map(Request::items).flatten_ok();
        let mut items: Vec<Item> = items.try_collect()?;
        require_own_names(&items)?;
        let folders = requests.iter().filter(|request| !request.dry_run);
        (folders.filter_map(|request| request.output.as_deref())).try_for_each(make_folder)?;
        probe_folders(&mut items);

        let jobs = jobs.min(items.len()).max(1);
        let threads = (rayon::current_num_threads() / jobs).max(1);
        let name = std::thread::current().name().map(str::to_owned);
        // A pool for each job, or one that waits would take up another's work and hold both back.
        let pool = |_| {
            let name = name.clone().unwrap_or_default();
            let pool = rayon::ThreadPoolBuilder::new().thread_name(move |_| name.clone());
            pool.num_threads(threads).build()
        };
        let pools = ((0..jobs).map(pool).collect::<Result<Vec<_>, _>>())
            .map_err(|cause| Error::unreadable(format_args!("--jobs {jobs}: {cause}")))?;
        let items = Mutex::new(items.into_iter());
        let next = || items.lock().ok()?.next();
        let job = || {
            while let Some((problem, request)) = next() {
                if !request.as_ref().is_ok_and(Request::is_interrupted) {
                    report(&problem, request.and_then(|request| request.run()));
                }
            }
        };
        std::thread::scope(|scope| {
            for pool in &pools {
                scope.spawn(|| pool.install(job));
            }
        });
        Ok(())
    }

    fn items(&self) -> Result<Vec<Item<'a>>, Error> {
        self.validate()?;
        let refuse = |cause| Err(Error::unreadable(cause));
        let (Job::Solve(_) | Job::Round(..), Some(path)) = (&self.job, self.job.problem()) else {
            return refuse("only files are solved or rounded together");
        };
        if self.output.as_deref().is_some_and(is_standard_output) {
            return refuse("for many problems, --output names a folder");
        }
        if self.checkpoint.is_some() {
            return refuse("--checkpoint is for one problem");
        }
        let item = |problem: &Path, job: Result<Job<'a>, Error>| {
            let name = named_after(Some(problem));
            let request = job.map(|job| Self {
                job,
                output: self.output.as_ref().map(|folder| folder.join(name)),
                is_default_name: true,
                ..self.clone()
            });
            (problem.to_owned(), request)
        };
        if !path.is_dir() {
            return Ok(vec![item(path, Ok(self.job.clone()))]);
        }
        let answers = self.job.answer().map(answers_in).transpose()?;
        let job = |problem: &Path| {
            let Some(answers) = &answers else {
                return Ok(Job::Solve(problem.into()));
            };
            let missing = "no answer has its name, with an ending such as .sol";
            let answer = answer_to(problem, answers).ok_or(Error::in_file(problem, missing))?;
            Ok(Job::Round(problem.into(), Start::File(answer)))
        };
        let mut problems = files_in(path)?;
        problems.retain(|path| stem(path, PROBLEM_ENDINGS).is_some());
        if problems.is_empty() {
            return Err(format_args!("no file here ends in {PROBLEM_ENDINGS}")).in_file(path);
        }
        Ok(problems.iter().map(|one| item(one, job(one))).collect())
    }
}

/// Asks once of each folder whether it takes new files. If not, each of its problems says so.
fn probe_folders(items: &mut [Item]) {
    let mut known = HashMap::new();
    let requests = items
        .iter_mut()
        .filter_map(|(_, request)| request.as_mut().ok());
    for request in requests.filter(|request| !request.dry_run) {
        if let Some(folder) = request.output.as_deref().and_then(Path::parent) {
            let probe = || store::probe(&folder.join(".sdpcert"), "", || true).is_ok();
            request.is_folder_probed = *known.entry(folder.to_owned()).or_insert_with(probe);
        }
    }
}

fn require_own_names(items: &[Item]) -> Result<(), Error> {
    let mut taken = BTreeMap::new();
    for (problem, request) in items {
        if let Ok(request) = request
            && let Some(output) = &request.output
            && let Some(other) = taken.insert(output, problem)
        {
            let (other, output) = (other.display(), output.display());
            let cause = format_args!("{other} would have the same certificate, {output}");
            return Err(Error::in_file(problem, cause));
        }
    }
    Ok(())
}

fn files_in(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let entries = fs::read_dir(folder).in_file(folder)?;
    let paths = entries.map_ok(|entry| entry.path());
    let mut files: Vec<PathBuf> = paths.try_collect().in_file(folder)?;
    files.retain(|path| !path.is_dir());
    files.sort();
    Ok(files)
}

/// The file's name before one of the endings and perhaps `.gz`, in lower case. Hidden files have none.
fn stem(path: &Path, endings: &str) -> Option<String> {
    let name = path.file_name()?.to_string_lossy().to_lowercase();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    let stem = endings.split(", ").find_map(|end| name.strip_suffix(end))?;
    (!name.starts_with('.')).then(|| stem.to_owned())
}

/// The files of a folder that may be answers, by their names, the likeliest ending first.
fn answers_in(folder: &Path) -> Result<HashMap<String, Vec<PathBuf>>, Error> {
    let files = files_in(folder)?;
    let candidates = ANSWER_ENDINGS.split(", ").cartesian_product(&files);
    let named = candidates.filter_map(|(ending, file)| Some((stem(file, ending)?, file.clone())));
    Ok(named.into_group_map())
}

fn answer_to(problem: &Path, answers: &HashMap<String, Vec<PathBuf>>) -> Option<PathBuf> {
    let candidates = answers.get(&stem(problem, PROBLEM_ENDINGS)?)?;
    candidates.iter().find(|file| *file != problem).cloned()
}
