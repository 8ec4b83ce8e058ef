//! What the crate promises: a problem, its options, and its answer.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use gapfit_core::algorithms::Auto;

use crate::algorithm::AlgorithmName;
use crate::model::{Instance, count};
use crate::read::Reader;
use crate::solve::{MAX_THREADS, Settings, Solution, Status, solve};
use crate::write::{self, Provenance};

/// A problem with its names and exact decimals.
#[derive(Clone, Debug)]
pub struct Problem {
    instance: Arc<Instance>,
    warnings: Vec<String>,
}

/// How to search, and when to stop. Start from the default, and set fields.
///
/// With neither limit, a work limit that grows with the problem applies, and the same problem and
/// options give the same plan.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Stop after this long.
    pub time_limit: Option<Duration>,
    /// Stop after this much work on each thread.
    pub work_limit: Option<u64>,
    /// Another seed gives another search.
    pub seed: u64,
    /// The number of searches side by side, up to 1,024. 0 counts as 1.
    pub threads: usize,
    /// Set it from another thread to end the search with the best plan so far.
    pub stop: Arc<AtomicBool>,
}

/// What a search found. It displays as the command's summary.
#[derive(Clone, Debug)]
pub struct Answer {
    instance: Arc<Instance>,
    solution: Solution,
    provenance: Provenance,
    warnings: Vec<String>,
}

impl Problem {
    /// Reads a file in any format that the command reads, or a folder of CSV files.
    ///
    /// # Errors
    /// If it cannot be read, or does not hold one valid problem. `{:#}` shows the place and cause.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::with_reader(|reader| reader.problems_at(path))
            .with_context(|| path.display().to_string())
    }

    /// As [`Problem::read`], from a file's content, which also tells its format.
    pub fn parse(content: impl AsRef<[u8]>) -> Result<Self> {
        Self::with_reader(|reader| reader.problems(content.as_ref(), None))
    }

    fn with_reader(read: impl FnOnce(&mut Reader) -> Result<Vec<Instance>>) -> Result<Self> {
        let mut reader = Reader::default();
        let mut instances = read(&mut reader)?;
        ensure!(
            instances.len() == 1,
            "the file has {}, not one",
            count(instances.len(), "instance")
        );
        let instance = instances.remove(0);
        instance.check()?;
        Ok(Self { instance: instance.into(), warnings: reader.warnings })
    }

    /// Searches with the default algorithm.
    ///
    /// # Errors
    /// If the problem counts moves but has no current plan, or memory or threads run out.
    pub fn solve(&self, options: &Options) -> Result<Answer> {
        let &Options { time_limit, work_limit, seed, threads, ref stop } = options;
        ensure!(
            threads <= MAX_THREADS,
            "a search has at most {MAX_THREADS} threads, not {threads}"
        );
        let (threads, algorithm) = (threads.max(1), AlgorithmName::Auto.to_string());
        let settings = Settings { time_limit, work_limit, seed, threads, ..Settings::default() };
        let solution = solve(&self.instance, &Auto::default(), &settings, Instant::now(), stop)?;
        Ok(Answer {
            instance: self.instance.clone(),
            warnings: [&self.warnings[..], &solution.warnings].concat(),
            provenance: Provenance { instance: 1, algorithm, seed, threads },
            solution,
        })
    }
}

impl Answer {
    /// What is known about the problem.
    pub fn status(&self) -> Status {
        self.solution.status
    }

    /// The plan's objective, as the nearest float. [`Answer::to_json`] has every digit.
    pub fn objective(&self) -> Option<f64> {
        self.solution.objective().map(|objective| objective.to_f64())
    }

    /// Each job, once for each copy, with its agent unless it is left out. Empty without a plan.
    /// Where a problem has no names, the indices are its names.
    pub fn plan(&self) -> impl Iterator<Item = (String, Option<String>)> {
        let Instance { agents, jobs, .. } = &*self.instance;
        let rows = self.solution.plan.iter().flat_map(|plan| plan.assignment.rows());
        rows.map(|(job, place)| (jobs.get(job).into(), place.map(|at| agents.get(at).into())))
    }

    /// What reading assumed, and what the search had to round.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// All of it, as `gapfit solve --json` prints it.
    pub fn to_json(&self) -> String {
        write::result_json(&self.instance, &self.solution, &self.provenance, &self.warnings)
    }
}

impl std::fmt::Display for Answer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&write::summary(&self.instance, &self.solution))
    }
}
