//! What the working assignment keeps for a problem with rules.

use super::{Model, Search, State, UNREACHABLE_USE};
use crate::memory::{Arena, Extent, Resident, layout};
use crate::problem::{Dimensions, Error, MILLION, Objective, utilisation};
use crate::rules::{Budget, BundleTables, Bundles, CrowdSize, Crowds, Opening, Row};

/// This layer's functions for rules. It calls them only through this table, which only
/// `Problem::with_rules` names.
pub(crate) struct SearchCode {
    pub(super) set_up: for<'a> fn(&mut Search<'a>, &mut Arena<'a>) -> Result<(), Error>,
    pub(super) bundle_cost: fn(&Model, usize, usize) -> Option<i64>,
    pub(super) bundle_demand: fn(&Model, usize, usize, usize) -> i64,
    pub(super) is_reserved: fn(&Search, usize, usize, u32) -> bool,
    pub(super) keeps_crowds: fn(&State, usize, usize) -> bool,
    pub(super) clashes: fn(&State, usize) -> bool,
    pub(super) clear: fn(&mut State, &Model),
    pub(super) account: fn(&mut State, &Model, usize, usize, i32),
    pub(super) value: fn(&State, &Model) -> i64,
}

pub(crate) static SEARCH_CODE: SearchCode = SearchCode {
    set_up,
    bundle_cost: |model, place, job| model.bundle_cost(place, job),
    bundle_demand: |model, resource, place, job| model.bundle_demand(resource, place, job),
    is_reserved: super::reservation::is_reserved,
    keeps_crowds,
    clashes,
    clear,
    account,
    value,
};

/// The state of each kind of rule. Only a problem with side rules has it.
#[derive(Default)]
pub(crate) struct RuleState<'a> {
    pub crowds: Crowds<'a>,
    pub opening: Opening<'a>,
    pub moves: Budget,
    pub open: Budget,
    /// Per place, 1 if it is below a floor that applies.
    is_short: &'a mut [u8],
    short_places: i64,
    /// Per row, a divisor of all its demands, or 0 while none is known.
    pub divisors: &'a mut [u32],
    /// A number per place, for the counting before the search.
    pub tally: &'a mut [i64],
    pub has_floors: bool,
    /// Zero exactly when every rule holds.
    pub(super) violation: i64,
}

impl Resident for RuleState<'_> {
    const BYTES: u64 = 288;
}

impl<'a> RuleState<'a> {
    layout!(|size| {
        opening: (Opening),
        is_short: [u8; size.places],
        divisors: [u32; size.rows],
        tally: [i64; size.places],
    });

    /// All that a search takes for the rules of a problem of this size.
    pub(super) const fn workspace(dimensions: Dimensions) -> u64 {
        if dimensions.rules().is_none() {
            return 0;
        }
        let size = Extent::of(dimensions);
        Self::BYTES
            + Self::bytes(size)
            + Crowds::bytes(CrowdSize::of(dimensions))
            + BundleTables::bytes(dimensions)
    }

    /// Whether a place is below a floor that applies.
    pub fn is_short(&self, place: usize) -> bool {
        self.is_short[place] != 0
    }

    fn check_floors(&mut self, model: &Model, place: usize, slack: &[i64]) {
        let is_below = |row: usize| model.row(row, place).shortfall(slack[row]) > 0;
        let is_short = self.opening.has_floors(place, 0) && (0..model.resources()).any(is_below);
        self.short_places += i64::from(is_short) - i64::from(self.is_short[place]);
        self.is_short[place] = is_short.into();
    }

    fn sum_up(&mut self) {
        self.violation = self.short_places
            + self.crowds.violation()
            + self.moves.violation()
            + self.open.violation();
    }
}

impl Model<'_> {
    /// The slacks that a resource's floor and capacity allow.
    pub(crate) fn row(&self, resource: usize, place: usize) -> Row {
        let most_slack =
            self.capacity(resource, place) - self.floor(resource, place).min(UNREACHABLE_USE);
        Row { least_slack: 0, most_slack }
    }
}

impl Search<'_> {
    /// Whether a placed job could shift to the place, and leave no crowd larger than it may be.
    #[inline]
    pub(crate) fn keeps_crowds(&self, job: usize, place: usize) -> bool {
        self.model.rule_code.is_none_or(|code| (code.keeps_crowds)(&self.state, job, place))
    }

    /// Whether a placed job is in a crowd that is too large.
    pub(crate) fn clashes(&self, job: usize) -> bool {
        self.model.rule_code.is_some_and(|code| (code.clashes)(&self.state, job))
    }
}

/// Refuses what a problem can state, and the search does not honour.
fn refuse_unsearched(problem: &crate::Problem) -> Result<(), Error> {
    use crate::Table::{Copies, Goals, Limits, MoveCost, Setups};
    if matches!(problem.objective(), Objective::MinMoves | Objective::MinPenalty) {
        return Err(Error::UnsupportedObjective);
    }
    let (rules, has_plans) = (problem.rules(), problem.has_pins() || problem.has_current_plan());
    let unsearched = [
        (rules.limit_count() > 0, Limits),
        (rules.setup_count() > 0, Setups),
        (!rules.goals.is_empty(), Goals),
        (!rules.move_cost.is_empty(), MoveCost),
        (has_plans && !rules.copies.is_empty(), Copies),
    ];
    unsearched
        .iter()
        .find(|it| it.0)
        .map_or(Ok(()), |it| Err(Error::UnsupportedRule { rule: it.1 }))
}

fn set_up<'a>(search: &mut Search<'a>, arena: &mut Arena<'a>) -> Result<(), Error> {
    let (problem, model) = (*search.model.problem(), &mut search.model);
    refuse_unsearched(&problem)?;
    let (bundles, jobs) = Bundles::new(&problem, arena)?;
    model.regroup(bundles, jobs);
    check_bundle_sums(model)?;
    let stated = problem.rules();
    if stated.first_side_rule().is_none() && !problem.objective().needs_rules() {
        return Ok(());
    }
    let rules = arena.place::<RuleState>()?;
    rules.carve(model.extent(), arena)?;
    rules.crowds.carve(CrowdSize::of(problem.dimensions()), arena)?;
    rules.crowds.read(&problem, &bundles);
    rules.opening.read(&problem);
    (rules.moves, rules.open) = (Budget::new(stated.max_moves), Budget::new(stated.max_open));
    rules.has_floors = !stated.min_jobs.is_empty() || !stated.min_use.is_empty();
    model.magnitudes.has_side_rules = true;
    model.magnitudes.most_rule_value = match problem.objective() {
        Objective::MinMaxUtilisation => MILLION,
        _ => (0..model.agents()).map(|agent| rules.opening.charge(agent)).sum(),
    };
    search.state.rules = Some(rules);
    Ok(())
}

/// The search takes a bundle's cost and demands for those of one job, so they must fit 32 bits.
fn check_bundle_sums(model: &Model) -> Result<(), Error> {
    let fits = |sum: i64| sum.abs() <= i32::MAX.into();
    for job in (0..model.jobs()).filter(|&job| model.bundles().members(job).nth(1).is_some()) {
        let mut all_fit = true;
        model.for_distinct_pairs(job, false, |pair| {
            let demand = |row| model.bundle_demand(row, pair.place, job);
            all_fit &= model.bundle_cost(pair.place, job).is_none_or(fits)
                && (pair.place == model.agents() || (0..model.resources()).map(demand).all(fits));
        });
        if !all_fit {
            return Err(Error::TogetherOutOfRange { job: model.bundles().lead(job) });
        }
    }
    Ok(())
}

fn keeps_crowds(state: &State, job: usize, place: usize) -> bool {
    let (Some(rules), mut keeps) = (&state.rules, true) else { return true };
    let shift = (job, state.place_of(job), place);
    rules.crowds.visit_growths(shift, None, |_, growth| keeps &= growth < 0);
    keeps
}

fn clashes(state: &State, job: usize) -> bool {
    let crowds = state.rules.as_ref().map(|rules| &rules.crowds);
    crowds.is_some_and(|crowds| crowds.broken_set(job, state.place_of(job)).is_some())
}

fn clear(state: &mut State, model: &Model) {
    let Some(rules) = state.rules.take() else { return };
    rules.crowds.clear();
    rules.opening.clear();
    (rules.moves.spent, rules.open.spent) = (0, 0);
    for agent in (0..model.agents()).take(if rules.has_floors { usize::MAX } else { 0 }) {
        rules.check_floors(model, agent, state.slack(agent));
    }
    rules.sum_up();
    state.rules = Some(rules);
}

/// Counts a job that has arrived (`sign` is 1) or left (-1), once the slacks show it.
fn account(state: &mut State, model: &Model, job: usize, place: usize, sign: i32) {
    let Some(rules) = state.rules.take() else { return };
    rules.crowds.account(job, place, sign);
    if rules.moves.is_limited() {
        rules.moves.spent += i64::from(sign) * model.moves(place, job);
    }
    let opened = rules.opening.account(place, sign);
    if place < model.agents() {
        rules.open.spent += opened;
        if rules.has_floors {
            rules.check_floors(model, place, state.slack(place));
        }
    }
    rules.sum_up();
    state.rules = Some(rules);
}

fn value(state: &State, model: &Model) -> i64 {
    let agents = 0..model.agents();
    match model.objective() {
        Objective::MaxMinLoad => agents.map(|agent| -state.load_of(agent)).max().unwrap_or(0),
        Objective::MinMaxUtilisation => {
            agents.map(|agent| state.utilisation(model, agent)).fold(0, i64::max)
        }
        _ => state.cost() + state.rules.as_ref().map_or(0, |rules| rules.opening.charges()),
    }
}

impl State<'_> {
    /// An agent's highest utilisation, in millionths.
    pub fn utilisation(&self, model: &Model, agent: usize) -> i64 {
        let of_resource = |resource| {
            let capacity = model.capacity(resource, agent);
            utilisation(capacity - self.slack(agent)[resource], capacity)
        };
        (0..model.stated_resources()).map(of_resource).fold(0, i64::max)
    }
}
