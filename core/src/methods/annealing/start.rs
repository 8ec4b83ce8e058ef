//! A first assignment that minds every rule: the largest job first, each where it adds least.

use super::penalties::Penalties;
use crate::memory::layout;
use crate::numeric::fast_math::log2;

use crate::problem::Feature;
use crate::search::counters::Kind;
use crate::search::{Flow, Pair, Search, State, UNREACHABLE_USE};

/// Jobs are sorted into this many classes of size, eight to a doubling, which takes one pass.
const CLASSES: usize = 128;
const CLASSES_PER_DOUBLING: f32 = 8.0;
/// Where pairs are stated per job, this many trials in all are shared among the jobs. The best of
/// a few random agents already balances well, so each job gets between the other two numbers.
const ALL_TRIALS: usize = 1 << 18;
const FEWEST_TRIALS: usize = 8;
const MOST_TRIALS: usize = 256;
/// Small jobs can even out the agents later, but hardly an agent's resources. So a job that would
/// add to the one that is fullest already counts this many times more.
const SKEW: f32 = 8.0;
/// A job that is this much lighter on some agent is worth one job's more load there.
const THRIFT: f32 = 4.0;
/// Breaking a limit outweighs all else. The unit is a typical spread of costs.
const VIOLATION: f32 = 1e4;

#[derive(Default)]
pub(super) struct Start<'a> {
    /// Free for other uses once all jobs are placed.
    pub order: &'a mut [u32],
    class_starts: &'a mut [u32],
    /// Counts through the jobs three times: to count the classes, to sort, and to place.
    step: usize,
}

impl<'a> Start<'a> {
    layout!(|size| { order: [u32; size.jobs], class_starts: [u32; CLASSES as u64 + 1] });

    /// Sorts or places one job. Those that have a place keep it.
    pub fn advance<const HAS_SETUPS: bool>(
        &mut self,
        search: &mut Search,
        penalties: &mut Penalties,
    ) -> Flow {
        if self.step == 0 {
            penalties.begin(&search.model);
        }
        let jobs = search.model.jobs();
        let (pass, index) = (self.step / jobs.max(1), self.step % jobs.max(1));
        self.step += 1;
        match pass {
            0 => self.class_starts[size_class(search, index) + 1] += 1,
            1 => {
                for class in (1..=CLASSES).take(if index == 0 { CLASSES } else { 0 }) {
                    self.class_starts[class] += self.class_starts[class - 1];
                }
                let next = &mut self.class_starts[size_class(search, index)];
                self.order[*next as usize] = index as u32;
                *next += 1;
            }
            2 => place::<HAS_SETUPS>(search, self.order[index] as usize, penalties),
            _ => return Flow::Done,
        }
        Flow::Continue
    }
}

/// Zero for the largest jobs. Those that may not move come before them.
fn size_class(search: &mut Search, job: usize) -> usize {
    search.charge_pairs(2);
    let model = &search.model;
    let Some(pair) = home(search, job).is_none().then(|| model.pairs_of(job).next()).flatten()
    else {
        return 0;
    };
    let size = |row| model.demand_of(row, &pair).unsigned_abs() as f32 / model.typical_demand(row);
    let size = (0..model.rows()).map(size).sum::<f32>() + 1e-6;
    ((CLASSES / 2) as f32 - CLASSES_PER_DOUBLING * log2(size)).clamp(1.0, (CLASSES - 1) as f32)
        as usize
}

/// The job's pin or, unless costs decide where it goes, its current agent.
fn home(search: &Search, job: usize) -> Option<Pair> {
    let model = &search.model;
    let stays = model.counters().is_some_and(|counters| {
        counters.limits_moves || !model.objective().is_sum() || counters.goal().valuation.pairs == 0
    });
    model.pair(model.pin(job).or(model.home(job).filter(|_| stays))?, job)
}

fn place<const HAS_SETUPS: bool>(search: &mut Search, job: usize, penalties: &mut Penalties) {
    if search.state.is_placed(job) {
        return;
    }
    let count = search.model.pair_count(job);
    let mut best = (f32::MAX, home(search, job));
    let trials = match best.1 {
        Some(_) => 0,
        None if search.model.is_per_job() => {
            (ALL_TRIALS / search.model.jobs()).clamp(FEWEST_TRIALS, MOST_TRIALS)
        }
        None => count,
    };
    for trial in 0..trials.min(count) {
        // The first trial is the last place, which may be to leave the job out.
        let rank = if trials >= count {
            trial
        } else if trial == 0 && search.model.places() > search.model.agents() {
            count - 1
        } else {
            search.random.below(count)
        };
        let kin = (HAS_SETUPS && trials < count && trial % 2 == 1)
            .then(|| beside_kin(search, job))
            .flatten();
        let Some(pair) = kin.or_else(|| search.model.nth_pair(job, rank)) else { continue };
        let mut score = score_rows(search, &pair);
        if score < best.0 || search.state.rule_violation() > 0 {
            score += score_counters::<HAS_SETUPS>(search, &pair, penalties);
            best = if score < best.0 { (score, Some(pair)) } else { best };
        }
    }
    if let Some(pair) = best.1.or_else(|| search.model.pairs_of(job).next()) {
        search.state.put(&search.model, job, pair.place);
    }
    search.charge_pairs(6 + 2 * trials.min(count));
}

/// The place of a job that shares a set-up with this one, which a few random agents would miss.
fn beside_kin(search: &mut Search, job: usize) -> Option<Pair> {
    let Search { model, state, random, .. } = search;
    let counters = model.counters().filter(|it| Feature::Limits.is_built() && it.has_switches)?;
    let memberships = counters.memberships(job);
    let drawn = memberships.get(random.below(memberships.len().max(1)))?;
    let switch = counters.all().get(drawn.counter as usize).filter(|it| it.kind == Kind::Switch)?;
    let (kin, _) = switch.member(model, |count| random.below(count))?;
    state.is_placed(kin).then(|| model.pair(state.place_of(kin), job))?
}

/// The cost, and the growth of the squared loads, which keeps them even.
fn score_rows(search: &Search, pair: &Pair) -> f32 {
    let Search { model, state, .. } = search;
    let is_sum = model.objective().is_sum();
    let mut score = if is_sum { pair.cost as f32 / model.typical_cost_spread() } else { 0.0 };
    if pair.place == model.agents() {
        return if is_sum { score } else { VIOLATION / 2.0 };
    }
    let (mut count, mut sizes, mut fills, mut products) = (1e-9, 0.0, 0.0, 0.0);
    for (row, &slack) in state.slack(pair.place).iter().enumerate() {
        let (demand, typical) = (model.demand_of(row, pair), model.typical_demand(row));
        let capacity = state.capacity(model, row, pair.place);
        let (used, size) = ((capacity - slack) as f32, demand as f32 / typical);
        if row == model.resources() {
            score += load_score(used.abs() / typical, size);
            continue;
        }
        if i64::from(demand) > slack.max(0) {
            score += VIOLATION * (1.0 + (i64::from(demand) - slack) as f32 / typical);
        }
        if (1..UNREACHABLE_USE).contains(&capacity) {
            let fill = (used + 0.5 * demand as f32) / capacity as f32;
            score += size * fill;
            if model.tightens(row) {
                (count, sizes, fills, products) =
                    (count + 1.0, sizes + size, fills + fill, products + size * fill);
            }
        }
    }
    // The covariance, over the resources, of what the job needs and what the agent has used.
    score + SKEW * (products - sizes * fills / count)
}

/// Both are in typical jobs. Equal agents differ only in the first; unequal ones, in the second too.
fn load_score(load: f32, added: f32) -> f32 {
    load + THRIFT * added
}

/// It is negative only where the pair helps to reach a floor.
fn score_counters<const HAS_SETUPS: bool>(
    search: &mut Search,
    pair: &Pair,
    penalties: &mut Penalties,
) -> f32 {
    let Search { model, state, .. } = search;
    // A floor is no reason to keep an agent closed.
    let has_floors = model.counters().is_some_and(|counters| counters.has_floors);
    let crowding =
        |state: &State| state.tallies.as_ref().filter(|_| has_floors).map(|it| it.crowding);
    let violation =
        |state: &State| crowding(state).unwrap_or(state.rule_violation()) + state.overload();
    let before = violation(state);
    let (change, set_up) = match HAS_SETUPS {
        true => penalties.count_with_setups(model, state, pair),
        false => (state.count(model, pair, 1, penalties.weights), 0.0),
    };
    let broken = (violation(state) - before).max(0);
    state.count(model, pair, -1, &[]);
    change / model.typical_cost_spread() + THRIFT * set_up + VIOLATION * broken.min(4) as f32
}
