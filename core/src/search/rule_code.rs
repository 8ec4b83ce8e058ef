//! This layer's functions for rules. It calls them only through a table that `Problem::with_rules`
//! names, so a program without rules links none of them.

use super::bundles::{BundleTables, Bundles};
use super::counters::{Counter, CounterSize, Counters, Tallies, compile};
use super::{Measure, Model, Pair, Search, State, Valuation};
use crate::memory::{Arena, Resident, slice_bytes};
use crate::problem::{Dimensions, Error, Feature, GoalRule, MILLION, Objective, utilisation};

/// A job and its new place.
pub(crate) type Link = (usize, usize);

type Charge = fn(&mut Tallies, &Model, (&Counters, &Counter), i64, &[f32]) -> f32;

pub(crate) struct SearchCode {
    pub(super) set_up: for<'a> fn(&mut Search<'a>, &[Measure], &mut Arena<'a>) -> Result<(), Error>,
    pub(super) restated_cost: fn(&Model, usize, usize) -> Option<i64>,
    pub(super) bundle_demand: fn(&Model, usize, usize, usize) -> i64,
    pub(super) clear: fn(&mut State, &Model),
    pub(super) count: fn(&mut State, &Model, &Pair, i64, &[f32]) -> f32,
    pub(super) value: fn(&State, &Model) -> i64,
    pub(super) charge: Charge,
    violation_by: fn(&State, &Model, &Pair, i64) -> i64,
}

pub(crate) static SEARCH_CODE: SearchCode = SearchCode {
    set_up: set_up::<true>,
    charge: |tallies, model, soft, growth, weights| tallies.charge(model, soft, growth, weights),
    ..PLAIN
};
/// Without limits, set-ups and further goals.
pub(crate) static PLAIN_SEARCH_CODE: SearchCode = PLAIN;

const PLAIN: SearchCode = SearchCode {
    set_up: set_up::<false>,
    restated_cost: |model, place, job| {
        model.restated_cost(model.valuation.filter(|_| model.is_restated())?, place, job)
    },
    bundle_demand: |model, resource, place, job| model.bundle_demand(resource, place, job),
    clear,
    count: |state, model, pair, sign, weights| state.count(model, pair, sign, weights),
    value,
    charge: |_, _, _, _, _| 0.0,

    violation_by: |state, model, pair, sign| state.violation_by(model, pair, sign),
};

/// All that a search takes for the rules of a problem of this size.
pub(super) const fn workspace(dimensions: Dimensions) -> u64 {
    if dimensions.rules().is_none() {
        return 0;
    }
    let size = CounterSize::of(dimensions);
    let capacities = dimensions.agents as u64 * dimensions.resources as u64;

    Counters::BYTES
        + Counters::bytes(size)
        + Tallies::BYTES
        + Tallies::bytes(size)
        + BundleTables::bytes(dimensions)
        + slice_bytes::<Valuation>(1)
        + slice_bytes::<i64>(capacities)
}

/// Restates the model for the last of `goals`, or without any for the problem's objective.
fn set_up<'a, const IS_EXTENDED: bool>(
    search: &mut Search<'a>,
    goals: &[Measure],
    arena: &mut Arena<'a>,
) -> Result<(), Error> {
    let (problem, model) = (*search.model.problem(), &mut search.model);
    let plain = GoalRule { objective: model.problem().objective(), ..GoalRule::default() };
    let first = [Measure::of(if IS_EXTENDED { problem.goal(0) } else { plain })];
    let has_earlier_goals = IS_EXTENDED && Feature::Goals.is_built() && !goals.is_empty();
    let goals = if has_earlier_goals { goals } else { &first };
    let valuation = &mut arena.take::<Valuation>(1)?[0];
    *valuation = goals[goals.len() - 1].valuation;
    let (bundles, jobs) = Bundles::new(&problem, arena)?;
    model.restate(goals[goals.len() - 1].objective, valuation, bundles, jobs);
    if !IS_EXTENDED {
        check_bundle_sums(model, valuation)?;
    } else if goals.len() == 1 && bundles.merges_jobs() {
        let ties = problem.tie_goals().map(|tie| Measure::of_tie(&problem, tie));
        problem
            .goals()
            .map(Measure::of)
            .chain(ties)
            .try_for_each(|goal| check_bundle_sums(model, &goal.valuation))?;
    }
    if has_earlier_goals {
        model.keep_utilisations(goals, arena)?;
    }

    let (counters, size) = compile::<IS_EXTENDED>(model, goals, problem.capacities(), arena)?;
    if counters.beyond_rows().next().is_none() && !model.objective().needs_rules() {
        return Ok(());
    }
    let tallies = arena.place::<Tallies>()?;
    tallies.carve(size, arena)?;
    (model.counters, search.state.tallies) = (Some(counters), Some(tallies));
    let setups = (0..problem.rules().setup_count()).map(|index| problem.rules().setup(index));
    model.magnitudes.typical_charge = counters.typical_charge;
    model.magnitudes.most_rule_value = match model.objective() {
        Objective::MinMaxUtilisation => MILLION,
        objective if objective.is_sum() => counters.most_charges,
        _ if !IS_EXTENDED => 0,
        _ => setups.map(|setup| i64::from(setup.cost)).sum(),
    };
    Ok(())
}

/// The search takes a bundle's cost and demands for those of one job, so they must fit 32 bits.
fn check_bundle_sums(model: &Model, valuation: &Valuation) -> Result<(), Error> {
    let fits = |sum: i64| sum.abs() <= i32::MAX.into();
    for job in (0..model.jobs()).filter(|&job| model.bundles().members(job).nth(1).is_some()) {
        let mut all_fit = true;
        model.for_distinct_pairs(job, false, |pair| {
            let demand = |row| model.bundle_demand(row, pair.place, job);
            all_fit &= model.restated_cost(valuation, pair.place, job).is_none_or(fits)
                && (pair.place == model.agents() || (0..model.resources()).map(demand).all(fits));
        });
        if !all_fit {
            return Err(Error::TogetherOutOfRange { job: model.bundles().lead(job) });
        }
    }
    Ok(())
}

fn clear(state: &mut State, model: &Model) {
    if let (Some(tallies), Some(counters)) = (&mut state.tallies, model.counters()) {
        tallies.clear(model, counters);
    }
}

impl Search<'_> {
    /// What moving placed jobs would add to the charges and the counters' weighted excess.
    pub(crate) fn weigh(&mut self, links: &[Link]) -> f32 {
        let Search { model, state, .. } = self;
        let Some(tallies) = &mut state.tallies else { return 0.0 };
        let (weights, mut change) = (core::mem::take(&mut tallies.weights), 0.0);
        for is_undoing in [false, true] {
            for &(job, to) in links {
                let from = state.place_of(job);
                for (place, sign) in
                    if is_undoing { [(to, -1), (from, 1)] } else { [(from, -1), (to, 1)] }
                {
                    if let Some(pair) = model.pair(place, job) {
                        let added = state.count(model, &pair, sign, weights);
                        change += if is_undoing { 0.0 } else { added };
                    }
                }
            }
        }
        if let Some(tallies) = &mut state.tallies {
            tallies.weights = weights;
        }
        change
    }

    /// What a pair's arrival (`sign` is 1) or departure (-1) would add to the broken limits on its agent.
    #[inline]
    pub(crate) fn violation_by(&self, pair: &Pair, sign: i64) -> i64 {
        self.model
            .rule_code
            .map_or(0, |code| (code.violation_by)(&self.state, &self.model, pair, sign))
    }
}

fn value(state: &State, model: &Model) -> i64 {
    if model.objective().is_sum() {
        state.cost() + state.charges()
    } else {
        (0..model.agents()).map(|agent| state.peak_of(model, agent)).max().unwrap_or(0)
    }
}

impl State<'_> {
    /// Under a peak objective, the value that one agent comes to.
    pub fn peak_of(&self, model: &Model, agent: usize) -> i64 {
        match model.counters().map(Counters::goal) {
            Some(goal) if !goal.objective.has_loads() => self.utilisation(model, goal, agent),
            _ => self.load_of(agent),
        }
    }

    /// An agent's highest utilisation of the resources that count for a goal, in millionths.
    pub fn utilisation(&self, model: &Model, goal: &Measure, agent: usize) -> i64 {
        let of_resource = |resource| {
            let used = model.capacity(resource, agent) - self.slack(agent)[resource];
            Some(utilisation(used, model.capacity_for(goal, resource, agent)?))
        };
        (0..model.stated_resources()).filter_map(of_resource).fold(0, i64::max)
    }
}
