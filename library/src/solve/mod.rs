//! Solves a problem in the user's terms: translate, search, then judge on the original numbers.

mod doubt;
mod monitor;
mod ranking;
mod refine;
mod round;
mod settings;
mod solution;
mod terms;

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use anyhow::Result;
use gapfit_core::Error;

pub use monitor::Sample;
pub use settings::{Listener, MAX_THREADS, Settings, gap, seconds, work};
pub use solution::{Solution, Status};

use crate::model::Instance;
use crate::search::Engine;
use crate::translate::restate;
use round::Rounds;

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
        let mut rounds = Rounds::new(instance, engine, settings, start, interrupt);
        rounds.solve(stated)?;
        let mut solution = rounds.into_solution();
        if !instance.has_current_plan() && !instance.move_cost.is_zero() {
            let warning = "the move cost needs a plan to count moves from: pass --from, or add `current_plan`";
            solution.warnings.push(warning.into());
        }
        Ok(solution)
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
