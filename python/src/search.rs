//! Runs a search on the caller's thread, which hears signals and the callback as it goes.

use std::collections::HashMap;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};
use gapfit::algorithm::AlgorithmName;
use gapfit::model::{Choice, Number};
use gapfit::parameters::Setting;
use gapfit::solve::{Listener, Sample, Settings, Solution, gap, seconds, work};
use gapfit::write::{self, Provenance, Saved};
use pyo3::prelude::*;

use crate::errors::to_python;
use crate::problem::Problem;

/// How soon Ctrl-C is noticed. Each look waits for the GIL, so more would slow the search.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(100);
const MAX_THREADS: usize = 1024;

#[pyclass(frozen, module = "gapfit._native")]
pub struct Solved {
    problem: Py<Problem>,
    solution: Solution,
    provenance: Provenance,
}

/// `flags` are the command's, as text. Also returns what a signal handler or the callback raised.
#[pyfunction]
pub fn solve(
    py: Python,
    problem: Py<Problem>,
    flags: HashMap<String, String>,
    parameters: Vec<String>,
    callback: Option<Py<PyAny>>,
) -> PyResult<(Solved, Option<Py<PyAny>>)> {
    let start = Instant::now();
    problem.get().check_moves()?;
    let (algorithm, mut settings) = settings(&flags).map_err(to_python)?;
    let parameters = parameters.iter().map(|it| it.parse::<Setting>().map_err(|it| anyhow!(it)));
    let parameters = parameters.collect::<Result<Vec<_>>>().map_err(to_python)?;
    let Problem { instance, position, .. } = problem.get();
    let (seed, threads) = (settings.seed, settings.threads);
    let provenance =
        Provenance { instance: *position, algorithm: algorithm.to_string(), seed, threads };

    let caller = Arc::new(Caller {
        thread: thread::current().id(),
        callback,
        asked_at: start.into(),
        interrupt: AtomicBool::new(false),
        raised: OnceLock::new(),
    });
    let listener = Arc::clone(&caller);
    settings.on_progress = Some(Listener::new(move |sample| listener.hear(sample)));
    let search = || {
        let engine = algorithm.configure(&parameters)?.0;
        gapfit::solve::solve(instance, engine.as_ref(), &settings, start, &caller.interrupt)
    };
    let solution = py.detach(|| panic::catch_unwind(AssertUnwindSafe(search)));
    let solution = solution.unwrap_or_else(|_| Err(anyhow!(gapfit::Bug("the search failed"))));
    let raised = caller.raised.get().map(|it| it.clone_ref(py).into_value(py).into_any());
    Ok((Solved { solution: solution.map_err(to_python)?, problem, provenance }, raised))
}

/// The thread that called `solve`, which also runs the first search.
struct Caller {
    thread: ThreadId,
    callback: Option<Py<PyAny>>,
    asked_at: Mutex<Instant>,
    interrupt: AtomicBool,
    raised: OnceLock<PyErr>,
}

impl Caller {
    /// Lets Python's signal handlers and the callback run, either of which may end the search.
    fn hear(&self, sample: &Sample) {
        if thread::current().id() != self.thread || self.interrupt.load(Ordering::Relaxed) {
            return;
        }
        let mut asked_at = self.asked_at.lock().unwrap_or_else(PoisonError::into_inner);
        if self.callback.is_none() && asked_at.elapsed() < SIGNAL_INTERVAL {
            return;
        }
        let ask = |py: Python| {
            py.check_signals()?;
            let Some(callback) = &self.callback else { return Ok(false) };
            let [objective, bound] =
                [&sample.objective, &sample.bound].map(|it| it.as_ref().map(Number::to_string));
            callback.call1(py, (sample.seconds, objective, bound))?.is_truthy(py)
        };
        // An interpreter that is shutting down has no use for the search.
        let should_stop = Python::try_attach(ask).unwrap_or(Ok(true)).unwrap_or_else(|error| {
            _ = self.raised.set(error);
            true
        });
        self.interrupt.store(should_stop, Ordering::Relaxed);
        *asked_at = Instant::now();
    }
}

fn settings(flags: &HashMap<String, String>) -> Result<(AlgorithmName, Settings)> {
    fn flag<T>(
        flags: &HashMap<String, String>,
        name: &'static str,
        parse: impl Fn(&str) -> Result<T>,
    ) -> Result<Option<T>> {
        flags.get(name).map(|text| parse(text).context(name)).transpose()
    }
    let threads = |text: &str| {
        let threads = text.parse().ok().filter(|it| (1..=MAX_THREADS).contains(it));
        threads.with_context(|| format!("expected a whole number from 1 to {MAX_THREADS}"))
    };
    let seed =
        |text: &str| text.parse().ok().context("expected a whole number from 0 to 2**64 - 1");
    let settings = Settings {
        time_limit: flag(flags, "time_limit", seconds)?,
        work_limit: flag(flags, "work_limit", work)?,
        target_objective: flag(flags, "target_objective", str::parse)?,
        target_gap: flag(flags, "target_gap", gap)?,
        seed: flag(flags, "seed", seed)?.unwrap_or(0),
        threads: flag(flags, "threads", threads)?.unwrap_or(1),
        workspace: flag(flags, "workspace", str::parse)?.unwrap_or_default(),
        ..Settings::default()
    };
    Ok((flags.get("algorithm").map_or(Ok(AlgorithmName::Auto), |it| Choice::named(it))?, settings))
}

#[pymethods]
impl Solved {
    fn json(&self) -> String {
        write::result_json(
            &self.problem.get().instance,
            &self.solution,
            &self.provenance,
            &self.solution.warnings,
        )
    }

    /// The plan's loads and use as the JSON of a check, if there is a plan.
    fn check_json(&self) -> Option<String> {
        let plan = self.solution.plan.as_ref()?;
        Some(write::check_json(&self.problem.get().instance, plan, &[]))
    }

    fn summary(&self) -> String {
        write::summary(&self.problem.get().instance, &self.solution)
    }

    fn html(&self) -> String {
        write::notebook_html(&self.problem.get().instance, &self.solution)
    }

    /// Returns whether anything was written.
    fn save_plan(&self, py: Python, path: PathBuf) -> PyResult<bool> {
        let problem = self.problem.get();
        let save =
            || problem.plan_file(&path)?.save(&problem.instance, &self.solution, || self.json());
        Ok(py.detach(save).map_err(to_python)? == Saved::Written)
    }

    fn save_report(&self, py: Python, path: PathBuf) -> PyResult<()> {
        let problem = self.problem.get();
        let title = path.file_stem().unwrap_or_default().to_string_lossy();
        let page =
            || write::report(&title, &problem.instance, &self.solution, &self.solution.warnings);
        py.detach(|| problem.report_file(&path, &[])?.write(page())).map_err(to_python)
    }
}
