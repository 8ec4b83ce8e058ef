//! Whether a problem's agents are alike, judged from a sample before any memory is taken.

use crate::problem::Objective;
use crate::search::counters::Counter;
use crate::search::{Model, Search};

/// The agents, and the jobs, in the sample.
const SAMPLE: usize = 24;
/// Agents are alike if their numbers differ by no more than this part. Beyond it, choosing the
/// right agent for each job matters more than filling the agents.
const TOLERANCE: f32 = 0.1;

/// What is left to decide when it does not matter which agent takes a job.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Goal {
    /// Any answer will do.
    #[default]
    Fit,
    /// The lowest peak load or utilisation.
    Peak,
    /// The best choice of optional jobs.
    Profit,
    /// The cheapest choice of agents.
    Opening,
}

/// The goal, or `None` if packing does not suit the problem.
pub(super) fn goal(search: &mut Search) -> Option<Goal> {
    search.charge_pairs(4 * SAMPLE * SAMPLE.min(search.model.agents()));
    let model = &search.model;
    let (agents, jobs) = (model.agents(), model.jobs());
    let is_known = |(_, counter): (_, &Counter)| {
        counter.is_crowd() || counter.is_about_opening() || counter.is_floor_of_row()
    };
    if agents < 2 || jobs < 2 || model.counters().is_some_and(|it| !it.beyond_rows().all(is_known))
    {
        return None;
    }
    let difference = |row| compare(model, row);
    let costs = difference(None)?;
    let mut sizes_vary = false;
    for row in 0..model.rows() {
        let demands = difference(Some(row)).filter(|row| row.apart <= TOLERANCE * row.mean)?;
        sizes_vary |= demands.mean > 0.0 && demands.mean < 0.99 * model.largest_demand(row) as f32;
    }
    let charges: i64 = (0..agents).map(|agent| search.model.opening_charge(agent)).sum();
    let goal = match model.objective() {
        Objective::MaxMinLoad => return None,
        Objective::MinMaxLoad | Objective::MinMaxUtilisation => Goal::Peak,
        _ if model.places() > agents => Goal::Profit,
        _ if charges > 0 => Goal::Opening,
        _ => Goal::Fit,
    };
    let suits = match goal {
        Goal::Peak => sizes_vary,
        Goal::Fit => sizes_vary && search.record.value().is_none(),
        Goal::Profit => sizes_vary && charges == 0 && costs.apart <= TOLERANCE * costs.mean,
        Goal::Opening => costs.apart * jobs as f32 <= TOLERANCE * TOLERANCE * charges as f32,
    };
    suits.then_some(goal)
}

/// The mean size of a number, and how far it is from the previous agent's.
struct Difference {
    mean: f32,
    apart: f32,
}

/// Compares agents by their demands on a row, up to a factor, or else by what they save on leaving
/// a job out. It is `None` if most pairs are forbidden.
fn compare(model: &Model, row: Option<usize>) -> Option<Difference> {
    let (agents, jobs) = (model.agents(), model.jobs());
    let spread = |rank: usize, count: usize| rank * count / SAMPLE.min(count);
    let number = |agent, job| {
        let pair = model.pair(agent, job)?;
        let left_out = (model.places() > agents).then(|| model.cost(agents, job)).flatten();
        let saving = left_out.unwrap_or(0) as f32 - pair.cost as f32;
        Some(row.map_or(saving, |row| model.demand_of(row, &pair) as f32))
    };
    let (mut total, mut apart, mut found, mut tried) = (0.0, 0.0, 0, 0);
    for rank in 1..SAMPLE.min(agents) {
        let (mut sums, mut factor) = ([0.0; 2], 1.0);
        // The first pass finds the factor.
        for is_first_pass in [true, false] {
            for job in (0..SAMPLE.min(jobs)).map(|rank| spread(rank, jobs)) {
                tried += 1;
                let Some(own) = number(spread(rank, agents), job) else { continue };
                let Some(other) = number(spread(rank - 1, agents), job) else { continue };
                found += 1;
                if is_first_pass {
                    sums = [sums[0] + own, sums[1] + other];
                } else {
                    total += own.abs();
                    apart += (own - factor * other).abs();
                }
            }
            factor = if row.is_some() { sums[0] / sums[1].max(1.0) } else { 1.0 };
        }
    }
    let per_pair = 2.0 / found.max(1) as f32;
    (4 * found >= tried).then_some(Difference { mean: total * per_pair, apart: apart * per_pair })
}
