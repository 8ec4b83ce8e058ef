//! Runs a search on a thread of its own, while the caller's thread hears signals and the callback.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};
use gapfit::algorithm::AlgorithmName;
use gapfit::model::{Choice, Number};
use gapfit::parameters::Setting;
use gapfit::solve::{Listener, Sample, Settings, Solution, gap, seconds, work};
use gapfit::write::{self, Provenance, Saved};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::errors::to_python;
use crate::problem::Problem;

/// How soon Ctrl-C is noticed.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);
const MAX_THREADS: usize = 1024;
/// What the main thread of the command has.
const STACK_BYTES: usize = 8 << 20;

#[pyclass(frozen, module = "gapfit._native")]
pub struct Solved {
    problem: Py<Problem>,
    solution: Solution,
    provenance: Provenance,
    warnings: Vec<String>,
}

enum Event {
    /// The search waits until the sender that comes with the sample is dropped.
    Progress(Sample, SyncSender<()>),
    Ended(Box<Result<Solution>>),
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
    let (algorithm, mut settings) = settings(&flags).map_err(to_python)?;
    let parameters = parameters.iter().map(|it| it.parse::<Setting>().map_err(|it| anyhow!(it)));
    let parameters = parameters.collect::<Result<Vec<_>>>().map_err(to_python)?;
    let Problem { instance, position, .. } = problem.get();
    let (seed, threads) = (settings.seed, settings.threads);
    let provenance =
        Provenance { instance: *position, algorithm: algorithm.to_string(), seed, threads };

    let (interrupt, (events, heard)) = (&AtomicBool::new(false), mpsc::channel());
    let progress = events.clone();
    settings.on_progress = callback.is_some().then(|| {
        Listener::new(move |sample| {
            let (answer, answered) = mpsc::sync_channel(0);
            _ = progress.send(Event::Progress(sample.clone(), answer));
            _ = answered.recv();
        })
    });
    let search = move || {
        let engine = algorithm.configure(&parameters).map(|configured| configured.0);
        let solution = engine.and_then(|it| {
            gapfit::solve::solve(instance, it.as_ref(), &settings, start, interrupt)
        });
        _ = events.send(Event::Ended(solution.into()));
    };
    let (solution, raised) = py.detach(|| {
        thread::scope(|scope| {
            let worker =
                thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, search)?;
            let ended = listen(heard, || worker.is_finished(), callback.as_ref(), interrupt);
            let failure = || PyRuntimeError::new_err(gapfit::Bug("the search failed").to_string());
            worker.join().ok().and(ended).ok_or_else(failure)
        })
    })?;
    let solution = solution.map_err(to_python)?;
    let warnings = solution.warnings.clone();
    Ok((
        Solved { problem, solution, provenance, warnings },
        raised.map(|it| it.into_value(py).into_any()),
    ))
}

/// Waits for the end. `None` if the search has panicked.
fn listen(
    heard: Receiver<Event>,
    is_finished: impl Fn() -> bool,
    callback: Option<&Py<PyAny>>,
    interrupt: &AtomicBool,
) -> Option<(Result<Solution>, Option<PyErr>)> {
    let mut raised = None;
    loop {
        let was_finished = is_finished();
        let (sample, _answer) = match heard.recv_timeout(SIGNAL_INTERVAL) {
            Ok(Event::Ended(solution)) => return Some((*solution, raised)),
            Ok(Event::Progress(sample, answer)) => (Some(sample), Some(answer)),
            Err(RecvTimeoutError::Timeout) if !was_finished => (None, None),
            Err(_) => return None,
        };
        let ask = |py: Python| {
            py.check_signals()?;
            let Some((Sample { seconds, objective, bound }, callback)) = sample.zip(callback)
            else {
                return Ok(false);
            };
            let [objective, bound] =
                [objective, bound].map(|it| it.as_ref().map(Number::to_string));
            callback.call1(py, (seconds, objective, bound))?.is_truthy(py)
        };
        if !interrupt.load(Ordering::Relaxed) {
            // An interpreter that is shutting down has no use for the search.
            let should_stop = Python::try_attach(ask).unwrap_or(Ok(true));
            interrupt.store(!matches!(should_stop, Ok(false)), Ordering::Relaxed);
            raised = should_stop.err();
        }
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
            &self.warnings,
        )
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
        let page = || write::report(&title, &problem.instance, &self.solution, &self.warnings);
        py.detach(|| problem.report_file(&path, &[])?.write(page())).map_err(to_python)
    }
}
