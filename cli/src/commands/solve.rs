//! `gapfit solve`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use clap::Args;
use gapfit::model::{Instance, Number};
use gapfit::search::Workspace;
use gapfit::solve::{MAX_THREADS, Settings, Solution, Status, gap, seconds, solve, work};
use gapfit::write::{self, Destination, PlanFile, Provenance, Saved};

use super::algorithms::AlgorithmArgs;
use super::input::{Input, name_of};
use super::moves::Moves;
use super::watchdog::Watchdog;
use super::{Exit, print, save, signals, tell};

const EXAMPLES: &str = "\
With no limit given, a work limit that grows with the problem applies, and the same command gives
the same plan. Ctrl-C ends the search and prints the best plan so far.

Examples:
  gapfit solve week.csv --output plan.csv --report plan.html
  gapfit solve week.csv --from plan.csv --move-cost 20 --max-moves 5
  gapfit solve cluster.json --from now.csv --then min-moves --within 1%
  gapfit solve big.json --time-limit 10 --threads 4 --target-gap 0.1% --json
  gapfit solve gap12.txt --instance 3 --objective max-profit --algorithm exact";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Solve {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    moves: Moves,

    #[command(flatten, next_help_heading = "Search")]
    algorithm: AlgorithmArgs,
    /// Another seed gives another search
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Searches to run side by side, which share their best answers
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS as i64))]
    threads: u16,
    /// Each thread's memory: bytes, `minimum` or `recommended` [default: recommended and more]
    #[arg(long, value_name = "SIZE")]
    workspace: Option<Workspace>,

    /// Stop after this long, reading included
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true, help_heading = "Stopping")]
    time_limit: Option<Duration>,
    /// Stop after this much work on each thread; a unit takes 1 to 2 ns
    #[arg(long, value_name = "N", value_parser = work, help_heading = "Stopping")]
    work_limit: Option<u64>,
    /// Stop at a plan that is at least this good
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true, help_heading = "Stopping")]
    target_objective: Option<Number>,
    /// Stop once the gap to the bound is at most this, as in 0.5% or 0.005
    #[arg(long, value_name = "GAP", value_parser = gap, help_heading = "Stopping")]
    target_gap: Option<f64>,

    /// Print one JSON object per instance and line
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Write the plan to a .csv, .xlsx or .json file
    #[arg(long, short, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
    /// Write a web page with the loads and the convergence
    #[arg(long, value_name = "FILE.html", help_heading = "Output")]
    report: Option<PathBuf>,
    /// Show no live progress
    #[arg(long, help_heading = "Output")]
    no_progress: bool,
}

/// The files to write, checked before the search.
struct Files {
    plan: Option<PlanFile>,
    report: Option<Destination>,
}

impl Solve {
    pub fn run(&self) -> Result<Exit> {
        let mut start = Instant::now();
        let (engine, files, mut warnings) = (self.algorithm.choose()?, self.files()?, Vec::new());
        let interrupt = signals::defer();
        let watchdog = self.watchdog(start, &interrupt)?;
        let outputs = files.plan.iter().map(|it| &it.destination).chain(&files.report);
        let mut instances = self.input.read_sparing(&Vec::from_iter(outputs), &mut warnings)?;
        self.moves.apply(&self.input, &mut instances, &mut warnings)?;
        for (path, flag) in [(&self.output, "--output"), (&self.report, "--report")] {
            if path.is_some() {
                self.input.require_one(&instances, flag)?;
            }
        }
        files.plan.iter().try_for_each(|file| file.check_holds(&instances[0].1))?;
        let settings = self.settings(&watchdog);

        let mut exit = Exit::Success;
        for (position, instance) in &instances {
            let solution = solve(instance, engine.as_ref(), &settings, start, &interrupt)
                .with_context(|| name_of(&self.input.path))?;
            solution.warnings.iter().for_each(|warning| tell("warning", warning));
            if instances.len() > 1 && !self.json {
                let gap = if *position > 1 { "\n" } else { "" };
                print(&format!("{gap}Instance {position} of {}\n", instances.len()))?;
            }
            self.deliver(
                &files,
                *position,
                instance,
                &solution,
                &[&warnings[..], &solution.warnings].concat(),
            )?;
            exit = exit.max(match solution.status {
                Status::Optimal | Status::Feasible => Exit::Success,
                Status::Infeasible => Exit::Infeasible,
                Status::Unknown => Exit::NothingFound,
            });
            if interrupt.load(Ordering::Relaxed) {
                break;
            }
            start = Instant::now();
        }
        Ok(exit)
    }

    fn files(&self) -> Result<Files> {
        let problem = self.input.path.as_path();
        let plan = self.output.as_ref().map(|path| PlanFile::new(path, &[problem])).transpose()?;
        let mut files = Files { plan, report: None };
        if let Some(path) = &self.report {
            let others = self.moves.from.iter().chain(&self.output).map(PathBuf::as_path);
            files.report = Some(Destination::new(path, &Vec::from_iter(others.chain([problem])))?);
        }
        Ok(files)
    }

    fn watchdog(&self, start: Instant, interrupt: &Arc<AtomicBool>) -> Result<Watchdog> {
        let (is_json, provenance) = (self.json, self.provenance(self.input.first_position()));
        let give_up = move |ending| {
            let warning = "the search had not begun, as the problem was still being read or set up";
            tell("warning", warning);
            let solution = Solution::not_begun(ending, start.elapsed());
            let _ = print(&match is_json {
                true => write::result_json(
                    &Instance::default(),
                    &solution,
                    &provenance,
                    &[warning.into()],
                ),
                false => write::headline(&Instance::default(), &solution),
            });
            Exit::NothingFound as i32
        };
        let deadline = self.time_limit.and_then(|limit| start.checked_add(limit));
        Watchdog::arm(deadline, interrupt.clone(), give_up)
    }

    fn provenance(&self, instance: usize) -> Provenance {
        let algorithm = self.algorithm.algorithm.to_string();
        Provenance { instance, algorithm, seed: self.seed, threads: self.threads.into() }
    }

    fn settings(&self, watchdog: &Watchdog) -> Settings {
        Settings {
            time_limit: self.time_limit,
            work_limit: self.work_limit,
            target_objective: self.target_objective.clone(),
            target_gap: self.target_gap,
            seed: self.seed,
            threads: self.threads.into(),
            workspace: self.workspace.unwrap_or_default(),
            on_progress: Some(watchdog.listener()),
            shows_progress: !self.no_progress,
        }
    }

    /// Writes the files, and prints the result last, as that may block. One failure does not keep
    /// the others from their turn.
    fn deliver(
        &self,
        files: &Files,
        position: usize,
        instance: &Instance,
        solution: &Solution,
        warnings: &[String],
    ) -> Result<()> {
        let provenance = self.provenance(position);
        let json = || write::result_json(instance, solution, &provenance, warnings);
        let mut results = Vec::new();
        let save_plan = |file: &PlanFile| {
            signals::to_file(&file.destination, || file.save(instance, solution, json))
        };
        match files.plan.as_ref().map(save_plan) {
            Some(Ok(Saved::Untouched)) => {
                tell("warning", "there is no feasible plan, so --output wrote nothing")
            }
            saved => results.extend(saved.map(|saved| saved.map(drop))),
        }
        if let Some(file) = &files.report {
            let path = &self.input.path;
            let title = name_of(path.file_name().map_or(path, Path::new));
            results.push(save(Some(file), &write::report(&title, instance, solution, warnings)));
        }
        results.push(print(&if self.json { json() } else { write::summary(instance, solution) }));
        results.into_iter().collect()
    }
}
