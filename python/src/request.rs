//! Requests, from dictionaries whose keys are the names of their options.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use pyo3::prelude::*;
use sdpcert::{Cell, Request, Source};

use crate::problem::{Problem, data};
use crate::proof::Proof;
use crate::worker::{Watch, exception, run, run_watched};

#[derive(FromPyObject)]
enum Given {
    File(PathBuf),
    Stated(Py<Problem>),
}

/// n, d, the weight and the size of the alphabet.
pub(crate) type Parameters = (usize, usize, Option<usize>, usize);

/// A dictionary with the job's name as its one key.
#[derive(FromPyObject)]
enum Job {
    #[pyo3(from_item_all)]
    Code { code: Parameters },
    #[pyo3(from_item_all)]
    Export { export: Parameters },
    #[pyo3(from_item_all)]
    Solve { solve: Given },
    #[pyo3(from_item_all)]
    Round { round: (Given, PathBuf) },
    #[pyo3(from_item_all)]
    Start { start: (Py<Problem>, List, List) },
    #[pyo3(from_item_all)]
    Convert { convert: PathBuf },
    #[pyo3(from_item_all)]
    Check { check: PathBuf },
    #[pyo3(from_item_all)]
    Show { show: PathBuf },
}

type List = Option<Vec<f64>>;

macro_rules! order {
    ($($name:ident: $type:ty,)* ; $($of_reader:ident: $its_type:ty,)*) => {
        #[derive(FromPyObject)]
        #[pyo3(from_item_all)]
        pub(crate) struct Order {
            job: Job,
            #[pyo3(default)]
            problem: Option<Given>,
            #[pyo3(default)]
            rule: Option<String>,
            #[pyo3(default)]
            time_limit: Option<f64>,
            $(#[pyo3(default)] $name: $type,)*
            $(#[pyo3(default)] $of_reader: $its_type,)*
        }

        impl Order {
            fn copy_into(&self, request: &mut Request) {
                $(request.$name.clone_from(&self.$name);)*
                $(request.reader.$of_reader.clone_from(&self.$of_reader);)*
            }
        }
    };
}

order! {
    output: Option<PathBuf>,
    skip_done: bool,
    dry_run: bool,
    sharp: bool,
    tolerance: Option<f64>,
    degree: Option<usize>,
    no_denominator: bool,
    no_polish: bool,
    level: Option<String>,
    cut: Option<u32>,
    cut_by: Option<String>,
    rule_out: Option<u64>,
    best: bool,
    decimals: Option<u8>,
    code: Option<PathBuf>,
    checkpoint: Option<PathBuf>,
    margin: Option<f64>,
    to: Option<String>,
    cross_check: bool,
    latex: bool,
    lean: bool,
    ldl: bool,
    digits: Option<u64>,
    ;
    maximize: bool,
    offset: Option<String>,
    max_work: Option<u64>,
    max_memory: Option<u64>,
}

impl Given {
    fn source(&self) -> Source<'_> {
        match self {
            Self::File(path) => path.into(),
            Self::Stated(problem) => (&*problem.get().0).into(),
        }
    }
}

impl Job {
    fn request(&self) -> Request<'_> {
        let cell = |&(n, d, weight, alphabet): &Parameters| {
            let mut cell = Cell::new(n, d);
            (cell.weight, cell.alphabet) = (weight, alphabet);
            cell
        };
        match self {
            Self::Code { code } => Request::code(cell(code)),
            Self::Export { export } => Request::export(cell(export)),
            Self::Solve { solve } => Request::solve(solve.source()),
            Self::Round { round } => Request::round(round.0.source(), &round.1),
            Self::Start { start } => {
                Request::start_from(&start.0.get().0, start.1.as_deref(), start.2.as_deref())
            }
            Self::Convert { convert } => Request::convert(convert),
            Self::Check { check } => Request::check(check),
            Self::Show { show } => Request::show(show),
        }
    }
}

impl Order {
    fn request<'a>(&'a self, watch: &Watch<'a>) -> Request<'a> {
        let mut request = self.job.request();
        self.copy_into(&mut request);
        request.problem = self.problem.as_ref().map(Given::source);
        request.reader.data = self.rule.clone().map(data).unwrap_or_default();
        // What is not above 0 becomes 0, which the library refuses.
        let limit = |seconds: f64| Duration::try_from_secs_f64(seconds.max(0.0));
        request.time_limit =
            (self.time_limit).map(|seconds| limit(seconds).unwrap_or(Duration::MAX));
        request.stop = Some(Arc::clone(&watch.stop));
        request.progress = Some(watch.progress);
        request
    }

    /// Whether an interrupted search has anywhere to put what it has found.
    fn saves(&self) -> bool {
        self.output.is_some() || self.checkpoint.is_some()
    }
}

#[pyclass(frozen, module = "sdpcert._native")]
pub(crate) struct Outcome(Arc<sdpcert::Outcome>);

#[pymethods]
impl Outcome {
    fn proof(&self) -> Option<Proof> {
        self.0.proof().map(|proof| Proof(proof.clone().into()))
    }

    fn file(&self) -> Option<PathBuf> {
        self.0.file().map(Into::into)
    }

    fn was_kept(&self) -> bool {
        self.0.was_kept()
    }

    fn was_stopped(&self) -> bool {
        self.0.was_stopped()
    }

    fn text(&self, py: Python) -> PyResult<String> {
        let outcome = self.0.clone();
        run(py, move || Ok(outcome.to_string()))
    }

    fn json(&self, py: Python) -> PyResult<String> {
        let outcome = self.0.clone();
        run(py, move || Ok(outcome.to_json()))
    }
}

#[pyfunction]
pub(crate) fn request(py: Python, order: Order, listener: Option<Py<PyAny>>) -> PyResult<Outcome> {
    run_watched(py, listener.as_ref(), order.saves(), move |watch| {
        Ok(Outcome(order.request(watch).run()?.into()))
    })
}

/// Each problem's path, with its outcome or its exception.
#[pyfunction]
pub(crate) fn request_all(
    py: Python,
    orders: Vec<Order>,
    jobs: usize,
    listener: Option<Py<PyAny>>,
) -> PyResult<Vec<(PathBuf, Py<PyAny>)>> {
    let saves = orders.iter().any(Order::saves);
    let outcomes = run_watched(py, listener.as_ref(), saves, move |watch| {
        let requests = Vec::from_iter(orders.iter().map(|order| order.request(watch)));
        let outcomes = Mutex::new(Vec::new());
        Request::run_all(&requests, jobs, |problem, outcome| {
            if let Ok(mut outcomes) = outcomes.lock() {
                outcomes.push((problem.to_owned(), outcome));
            }
        })?;
        Ok(outcomes.into_inner().unwrap_or_default())
    })?;
    let object = |outcome: Result<sdpcert::Outcome, _>| match outcome {
        Ok(outcome) => Py::new(py, Outcome(outcome.into())).map(Py::into_any),
        Err(error) => Ok(exception(py, &error).into_value(py).into_any()),
    };
    (outcomes.into_iter())
        .map(|(problem, outcome)| Ok((problem, object(outcome)?)))
        .collect()
}
