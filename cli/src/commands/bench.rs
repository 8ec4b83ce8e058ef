//! `gapfit bench`.

use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use clap::Args;
use gapfit::algorithm::AlgorithmName;
use gapfit::model::{Instance, Number, Objective};
use gapfit::parameters::Setting;
use gapfit::read::{FORMAT_VERSION, Reader};
use gapfit::search::Engine;
use gapfit::solve::{Settings, solve};
use gapfit::solve::{seconds, work};
use gapfit::write::to_json;
use serde::Serialize;

use super::choices::choice;
use super::{Exit, print, tell};
use crate::bench::{BestKnown, HEADER, Summary, Trial};

const EXAMPLES: &str = "\
The table is CSV with the columns `file` and `best_known`, and optionally `instance` (from 1) and
`objective`. Files are matched by name, and those that it lacks are skipped. Without a table, gaps
are to the best value that any of the algorithms finds.

Examples:
  gapfit bench orlib --best-known optima.csv --algorithm mth,descent,tabu
  gapfit bench d05100 d10100 --algorithm auto,chained-shift,bees --time-limit 10";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Bench {
    /// Folders of problem files, or the files themselves
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// The table of best known values
    #[arg(long, value_name = "FILE.csv")]
    best_known: Option<PathBuf>,
    /// What to optimise [default: what each file says, or min-cost]
    #[arg(long, value_parser = choice::<Objective>())]
    objective: Option<Objective>,
    /// The search methods; may be repeated, or joined by commas
    #[arg(
        long = "algorithm",
        value_parser = choice::<AlgorithmName>(),
        value_name = "NAME",
        value_delimiter = ',',
        default_value = "auto"
    )]
    algorithms: Vec<AlgorithmName>,
    /// Set a parameter of every one of them; may be repeated
    #[arg(long = "param", value_name = "NAME=VALUE")]
    settings: Vec<Setting>,
    /// Another seed gives other searches
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Stop each search after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// Stop each search after this much work
    #[arg(long, value_name = "N", value_parser = work)]
    work_limit: Option<u64>,
    /// Stop each search once it reaches the best known value
    #[arg(long, requires = "best_known")]
    stop_at_best_known: bool,
    /// Print one JSON object per line: each run, then each algorithm's summary
    #[arg(long)]
    json: bool,
}

/// An instance to solve.
struct Case {
    file: PathBuf,
    position: usize,
    instance: Instance,
    best_known: Option<Number>,
}

impl Bench {
    pub fn run(&self) -> Result<Exit> {
        let mut engines: Vec<(String, Box<dyn Engine>)> = Vec::new();
        for (position, name) in self.algorithms.iter().enumerate() {
            ensure!(!self.algorithms[..position].contains(name), "--algorithm names {name} twice");
            engines.push((name.to_string(), name.configure(&self.settings)?.0));
        }
        let cases = self.cases()?;
        if !self.json {
            print(&format!("{HEADER}\n"))?;
        }
        let mut trials = Vec::new();
        for case in &cases {
            for trial in self.compare(case, &engines)? {
                self.report("run", &trial)?;
                trials.push(trial);
            }
        }
        for (name, _) in &engines {
            self.report("summary", &Summary::new(name, &trials))?;
        }
        Ok(Exit::Success)
    }

    /// Reads everything first, so that a bad file does not end a long benchmark halfway.
    fn cases(&self) -> Result<Vec<Case>> {
        let read_table = |path: &PathBuf| {
            let table = fs::read(path).map_err(Into::into).and_then(|it| BestKnown::parse(&it));
            table.with_context(|| path.display().to_string())
        };
        let table = self.best_known.as_ref().map(read_table).transpose()?;
        let mut cases = Vec::new();
        for path in &self.paths {
            for file in files_at(path).with_context(|| path.display().to_string())? {
                if table.as_ref().is_none_or(|table| table.mentions(&file)) {
                    let read = self.cases_in(&file, table.as_ref());
                    cases.extend(read.with_context(|| file.display().to_string())?);
                } else if Some(&file) != self.best_known.as_ref() {
                    tell("warning", &format!("{}: skipped, as the table lacks it", file.display()));
                }
            }
        }
        ensure!(!cases.is_empty(), "there is no instance to solve");
        Ok(cases)
    }

    fn cases_in(&self, file: &Path, table: Option<&BestKnown>) -> Result<Vec<Case>> {
        let (mut reader, mut cases) =
            (Reader { objective: self.objective, ..Reader::default() }, Vec::new());
        for (position, instance) in (1..).zip(reader.problems_at(file)?) {
            let objective = instance.objective;
            instance.check()?;
            let best_known = table.and_then(|table| table.get(file, position, objective)).cloned();
            if table.is_some() && best_known.is_none() {
                let gap =
                    format!("skipped instance {position}: the table has no {objective} value");
                reader.warnings.push(gap);
            } else {
                cases.push(Case { file: file.into(), position, instance, best_known });
            }
        }
        for warning in reader.warnings {
            tell("warning", &format!("{}: {warning}", file.display()));
        }
        Ok(cases)
    }

    /// Runs each algorithm on one instance.
    fn compare(&self, case: &Case, engines: &[(String, Box<dyn Engine>)]) -> Result<Vec<Trial>> {
        let settings = Settings {
            time_limit: self.time_limit,
            work_limit: self.work_limit,
            target_objective: case.best_known.clone().filter(|_| self.stop_at_best_known),
            seed: self.seed,
            ..Settings::default()
        };
        let (never, mut trials) = (AtomicBool::new(false), Vec::new());
        for (name, engine) in engines {
            let solution =
                solve(&case.instance, engine.as_ref(), &settings, Instant::now(), &never)
                    .with_context(|| format!("{name} on {}", case.file.display()))?;
            trials.push(Trial {
                file: case.file.file_name().unwrap_or_default().to_string_lossy().into(),
                instance: case.position,
                algorithm: name.clone(),
                status: solution.status,
                objective: solution.objective().cloned(),
                best_known: None,
                gap: None,
                seconds: solution.seconds,
                work: solution.work,
            });
        }
        let objective = case.instance.objective;
        let found = trials.iter().filter_map(|trial| trial.objective.clone());
        let best = case.best_known.clone().or(found.min_by_key(|value| objective.minimised(value)));
        trials.iter_mut().for_each(|trial| trial.compare(best.as_ref(), objective));
        Ok(trials)
    }

    fn report(&self, kind: &str, figures: &(impl Display + Serialize)) -> Result<()> {
        #[derive(Serialize)]
        struct Line<'a, T> {
            version: u32,
            kind: &'a str,
            #[serde(flatten)]
            figures: &'a T,
        }
        let line = Line { version: FORMAT_VERSION, kind, figures };
        print(&(if self.json { to_json(&line) } else { figures.to_string() } + "\n"))
    }
}

/// The file itself, or a folder's visible files, with `gap2` before `gap10`.
fn files_at(path: &Path) -> Result<Vec<PathBuf>> {
    if !fs::metadata(path)?.is_dir() {
        return Ok(vec![path.into()]);
    }
    let mut files = Vec::new();
    for entry in fs::read_dir(path)? {
        let entry = entry?;
        if entry.path().is_file() && !entry.file_name().as_encoded_bytes().starts_with(b".") {
            files.push(entry.path());
        }
    }
    files.sort_by_key(|file| (file.as_os_str().len(), file.clone()));
    Ok(files)
}
