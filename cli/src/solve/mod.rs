//! Solves a problem in the user's terms: translate, search, then judge on the original numbers.

mod monitor;

use std::fmt;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use gapfit_core::{Methods, Options};
use serde::{Serialize, Serializer};

pub use monitor::Sample;

use crate::Bug;
use crate::model::{Assessment, Finding, Instance, Number};
use crate::search::{Ending, Engine, Found, Run, Workspace};
use crate::translate::{Reason, Repair, Translation};
use monitor::Monitor;

/// How to search, and when to stop.
#[derive(Clone, Debug)]
pub struct Settings {
    /// Counts from the start that [`solve`] is given.
    pub time_limit: Option<Duration>,
    /// For each thread. With neither limit, the core's default applies.
    pub work_limit: Option<u64>,
    /// Stop at an answer at least as good as this.
    pub target_objective: Option<Number>,
    /// Stop once the gap is at most this fraction.
    pub target_gap: Option<f64>,
    /// Another seed gives another search.
    pub seed: u64,
    /// The number of searches.
    pub threads: usize,
    /// The memory of each.
    pub workspace: Workspace,
    /// The plan to start from.
    pub repair: Option<Repair>,
    /// Whether to draw progress on standard error, if that is a terminal.
    pub shows_progress: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            time_limit: None,
            work_limit: None,
            target_objective: None,
            target_gap: None,
            seed: 0,
            threads: 1,
            workspace: Workspace::default(),
            repair: None,
            shows_progress: false,
        }
    }
}

/// What is known about a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// There is a plan, and none is better.
    Optimal,
    /// There is a plan.
    Feasible,
    /// No plan is feasible.
    Infeasible,
    /// Nothing was found, and nothing proved.
    Unknown,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["optimal", "feasible", "infeasible", "unknown"][*self as usize])
    }
}

impl Serialize for Status {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// The result of a search. Every figure is exact for the original numbers.
#[derive(Clone, Debug)]
pub struct Solution {
    /// What is known.
    pub status: Status,
    /// Why the search ended.
    pub ending: Ending,
    /// The best feasible plan.
    pub plan: Option<Assessment>,
    /// Without one, the least overloaded plan, which is not feasible.
    pub least_overloaded: Option<Assessment>,
    /// No feasible plan has a better objective.
    pub bound: Option<Number>,
    /// Why no plan is feasible.
    pub infeasibility: Option<Finding<Reason>>,
    /// The time taken, reading included.
    pub seconds: f64,
    /// The work of the thread that did most.
    pub work: u64,
    /// The bytes of each thread's workspace.
    pub workspace: usize,
    /// The methods in use.
    pub methods: Methods,
    /// How the objective and the bound moved.
    pub history: Vec<Sample>,
    /// What had to be rounded.
    pub warnings: Vec<String>,
}

impl Solution {
    /// The objective of the best feasible plan.
    pub fn objective(&self) -> Option<&Number> {
        self.plan.as_ref().map(|plan| &plan.objective)
    }

    /// The distance from the objective to the bound, as a fraction of the objective.
    pub fn gap(&self) -> Option<f64> {
        Some(gap(self.objective()?, self.bound.as_ref()?))
    }
}

fn gap(objective: &Number, bound: &Number) -> f64 {
    (objective - bound).share_of(objective)
}

/// Solves `instance`. Time counts from `start`, and setting `interrupt` ends the search early.
pub fn solve(
    instance: &Instance,
    engine: &dyn Engine,
    settings: &Settings,
    start: Instant,
    interrupt: &AtomicBool,
) -> Result<Solution> {
    let translation = Translation::new(instance, settings.repair.as_ref())?;
    let problem = translation.problem()?;
    let current = settings.repair.as_ref().map(|repair| translation.to_core(&repair.current));
    let monitor = Monitor::new(instance, &translation, settings);
    let run = Run {
        problem,
        engine,
        options: core_options(instance, &translation, settings),
        start: current.as_deref(),
        threads: settings.threads,
        workspace: settings.workspace.bytes(engine.workspace_size(problem.dimensions())),
        deadline: settings.time_limit.and_then(|limit| start.checked_add(limit)),
        interrupt,
        watcher: &monitor,
    };
    let found = run.finish()?;
    let (plan, least_overloaded) = best_plans(instance, &found, &monitor, settings)?;
    let infeasibility = found.proof.as_ref().and_then(|proof| translation.explain(proof));
    let bound = translation.bound(found.bound).filter(|_| infeasibility.is_none());
    let status = match &plan {
        Some(plan) if bound.as_ref() == Some(&plan.objective) => Status::Optimal,
        Some(_) => Status::Feasible,
        None if infeasibility.is_some() => Status::Infeasible,
        None => Status::Unknown,
    };
    let ending = match (status, found.ending) {
        (Status::Optimal | Status::Infeasible, _) => Ending::Proved,
        // The proof was for rounded numbers.
        (_, Ending::Proved) => Ending::Finished,
        (_, ending) => ending,
    };
    Ok(Solution {
        status,
        ending,
        plan,
        least_overloaded,
        bound,
        infeasibility,
        seconds: start.elapsed().as_secs_f64(),
        work: found.work,
        workspace: run.workspace,
        methods: found.methods,
        history: monitor.history(),
        warnings: translation.warnings.clone(),
    })
}

/// The core stops at a target sooner than the monitor can, where its numbers allow it to judge.
fn core_options(instance: &Instance, translation: &Translation, settings: &Settings) -> Options {
    let scale = &translation.scale;
    let gaps_agree = scale.is_exact && scale.offset == Number::ZERO && !translation.is_tightened;
    let mut options = Options::default();
    options.seed = settings.seed;
    options.work_limit =
        settings.work_limit.or(settings.time_limit.map(|_| Options::NO_WORK_LIMIT));
    options.target_objective =
        settings.target_objective.as_ref().and_then(|it| scale.target(it, instance.objective));
    options.target_gap_ppm =
        settings.target_gap.filter(|&gap| gaps_agree && gap < 1.0).map(|gap| (gap * 1e6) as u32);
    options
}

/// The best feasible plan or, failing that, the least overloaded.
fn best_plans(
    instance: &Instance,
    found: &Found,
    monitor: &Monitor,
    settings: &Settings,
) -> Result<(Option<Assessment>, Option<Assessment>)> {
    let best = found.assignment.as_ref().map(|assignment| monitor.assess(assignment));
    ensure!(
        best.as_ref().is_none_or(Assessment::is_feasible),
        Bug("the solver's plan fails the exact check")
    );
    // Rounding can hide from the core that one of these is feasible, or better.
    let current = settings.repair.as_ref().map(|it| Assessment::new(instance, it.current.clone()));
    let overloaded = found.least_overloaded.iter().map(|assignment| monitor.assess(assignment));
    let candidates =
        current.filter(Assessment::is_feasible).into_iter().chain(best).chain(overloaded);
    let (feasible, others): (Vec<_>, Vec<_>) = candidates.partition(Assessment::is_feasible);
    let plan =
        feasible.into_iter().min_by_key(|plan| instance.objective.minimised(&plan.objective));
    let least = others.into_iter().min_by(|one, other| one.strain().total_cmp(&other.strain()));
    let least = least.filter(|_| plan.is_none());
    Ok((plan, least))
}
