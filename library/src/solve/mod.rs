//! Solves a problem in the user's terms: translate, search, then judge on the original numbers.

mod monitor;
mod settings;
mod solution;

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use anyhow::{Result, ensure};
use gapfit_core::{Error, Options};

pub use monitor::Sample;
pub use settings::{Listener, Settings, gap, seconds, work};
pub use solution::{Solution, Status};

use crate::model::{Assessment, Instance, Number};
use crate::search::{Ending, Engine, Found, Run};
use crate::translate::{Translation, explain, restate};
use monitor::Monitor;

/// Solves `instance`. Time counts from `start`, and setting `interrupt` ends the search early.
pub fn solve(
    instance: &Instance,
    engine: &dyn Engine,
    settings: &Settings,
    start: Instant,
    interrupt: &AtomicBool,
) -> Result<Solution> {
    instance.check_moves()?;
    let attempt = |stated: &Instance| {
        search(instance, &Translation::new(stated)?, engine, settings, start, interrupt)
    };
    let is_unsupported =
        |error: &anyhow::Error| matches!(error.downcast_ref(), Some(Error::UnsupportedRule { .. }));
    match attempt(instance) {
        // The published algorithms know resources, but not jobs that are kept apart.
        Err(error) if is_unsupported(&error) && !instance.apart.is_empty() => {
            attempt(&restate::apart_as_resources(instance.clone())?)
        }
        result => result,
    }
}

fn search(
    instance: &Instance,
    translation: &Translation,
    engine: &dyn Engine,
    settings: &Settings,
    start: Instant,
    interrupt: &AtomicBool,
) -> Result<Solution> {
    let rules = translation.rules();
    let problem = translation.problem(rules.as_ref())?;
    let monitor = Monitor::new(instance, translation, settings);
    let run = Run {
        problem,
        engine,
        options: core_options(instance, translation, settings),
        start: Some(&translation.current_plan[..]).filter(|plan| !plan.is_empty()),
        entries: translation.entries(),
        threads: settings.threads,
        workspace: settings.workspace.bytes(engine.workspace_size(problem.dimensions())),
        deadline: settings.time_limit.and_then(|limit| start.checked_add(limit)),
        interrupt,
        watcher: &monitor,
    };
    let found = run.finish()?;
    let (plan, least_overloaded) = best_plans(instance, &found, &monitor)?;
    let infeasibility =
        found.proof.as_ref().and_then(|proof| explain(instance, translation, proof));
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
        later_bounds: Vec::new(),
        infeasibility,
        seconds: start.elapsed().as_secs_f64(),
        search_seconds: found.time.as_secs_f64(),
        work: found.work,
        workspace: run.workspace,
        methods: found.methods,
        history: monitor.history(),
        warnings: translation.warnings.clone(),
    })
}

/// The core stops at a target sooner than the monitor can, where its numbers allow it to judge.
fn core_options(instance: &Instance, translation: &Translation, settings: &Settings) -> Options {
    let scale = &translation.costs.scale;
    let gaps_agree = scale.is_exact && scale.offset == Number::ZERO && !translation.is_tightened();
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
) -> Result<(Option<Assessment>, Option<Assessment>)> {
    let best = found.assignment.as_ref().map(|assignment| monitor.assess(assignment));
    ensure!(
        best.as_ref().is_none_or(Assessment::is_feasible),
        crate::Bug("the solver's plan fails the exact check")
    );
    // Rounding can hide from the core that one of these is feasible, or better.
    let current = (!instance.current_plan.is_empty())
        .then(|| Assessment::new(instance, instance.current_plan.to_assignment()));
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
