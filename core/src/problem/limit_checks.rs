//! Checks limits, set-ups and goals, and that no goal's value can overflow.

use super::checks::{check_length, check_starts};
use super::{
    Amount, Dimensions, Error, FORBIDDEN, Feature, Flaw, Goal, JobSets, Limit, LimitRule,
    MAX_GOALS, Objective, Problem, Scope, Table,
};

/// The largest magnitude of a floor, a ceiling or `enough`, and the most that all soft limits charge.
const MAX_VALUE: u64 = 1 << 60;
/// The most that the costs and demands of all set-ups come to, which keeps any load below 2^53.
const MAX_SETUPS: u64 = 1 << 51;

fn require(holds: bool, flaw: Flaw) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(flaw) }
}

fn check_each(
    table: Table,
    count: usize,
    check: &mut dyn FnMut(usize) -> Result<(), Flaw>,
) -> Result<(), Error> {
    (0..count)
        .try_for_each(|index| check(index).map_err(|flaw| Error::Malformed { table, index, flaw }))
}

pub(super) fn check_set_starts(table: Table, sets: JobSets) -> Result<(), Error> {
    if sets.starts.is_empty() {
        return check_length(table, sets.jobs.len(), 0);
    }
    check_starts(table, sets.starts, sets.jobs.len())
}

// The rules are attached by now, but these parts of them are not yet known to be sound.
impl Problem<'_> {
    /// What must hold before the limits and set-ups can be counted.
    pub(super) fn check_limit_forms(&self) -> Result<(), Error> {
        let rules = self.rules();
        if Feature::Limits.is_built() {
            self.check_limit_tables()?;
        }
        if Feature::Goals.is_built() {
            check_each(Table::Goals, rules.goals.len(), &mut |at| self.check_goal(at))?;
        }
        let is_peak = self.objective.has_loads() || self.objective == Objective::MinMaxUtilisation;
        let has_prices = rules.limits().each.iter().any(|limit| limit.has(Limit::PRICE));
        if is_peak && has_prices && rules.goals().is_empty() {
            Err(Error::GoalsNeeded)
        } else {
            Ok(())
        }
    }

    fn check_limit_tables(&self) -> Result<(), Error> {
        let rules = self.rules();
        let (limits, setups) = (&rules.limits, &rules.setups);
        check_set_starts(Table::Limits, limits.sets)?;
        check_set_starts(Table::Setups, setups.sets)?;
        let demands = rules.setup_count().saturating_mul(self.dimensions.resources);
        for (table, expected) in [(setups.cost, rules.setup_count()), (setups.demand, demands)] {
            if !table.is_empty() {
                check_length(Table::Setups, table.len(), expected)?;
            }
        }
        check_each(Table::Limits, limits.each.len(), &mut |at| self.check_form(&limits.each[at]))
    }

    /// The rest, which takes time in proportion to the counts.
    pub(super) fn check_limit_values(&self) -> Result<(), Error> {
        if !Feature::Limits.is_built() {
            return Ok(());
        }
        let rules = self.rules();
        let mut total = 0;
        check_each(Table::Setups, rules.setup_count(), &mut |at| self.check_setup(at, &mut total))?;
        let zones = rules.zone_count();
        check_each(Table::Limits, rules.limit_count(), &mut |at| self.check_values(at, zones))?;
        self.check_penalties(zones)
    }

    fn check_form(&self, limit: &Limit) -> Result<(), Flaw> {
        const FLOOR: u32 = Limit::MIN | Limit::MIN_LIST;
        const CEILING: u32 = Limit::MAX | Limit::MAX_LIST;
        let rules = self.rules();
        let is_flagged = |flags: u32, value: i64| match (limit.flags & flags).count_ones() {
            0 => value == 0,
            count => count == 1,
        };
        let is_coded = limit.flags < 2 * Limit::MOVED
            && is_flagged(FLOOR, limit.min)
            && is_flagged(CEILING, limit.max)
            && is_flagged(Limit::PRICE, limit.price)
            && is_flagged(Limit::SET, limit.set.into());
        let per = limit.scope().filter(|_| is_coded).ok_or(Flaw::Codes)?;
        if let Amount::Resource(resource) = limit.amount() {
            require(resource < self.dimensions.resources, Flaw::Resource)?;
        }
        require(per != Scope::Zone || rules.zone.len() == self.dimensions.agents, Flaw::NoZones)?;
        let is_set_known = (limit.set as usize) < rules.limits.sets.len();
        require(is_set_known || !limit.has(Limit::SET), Flaw::Jobs)?;
        require(limit.has(FLOOR | CEILING), Flaw::NoBound)?;
        require(limit.price >= 0, Flaw::Negative)
    }

    fn check_values(&self, index: usize, zones: usize) -> Result<(), Flaw> {
        let limits = &self.rules().limits;
        let (limit, rule) = (&limits.each[index], limits.get(index));
        self.check_jobs(rule.jobs.unwrap_or(&[]))?;
        let scopes = self.scope_count(rule.per, zones);
        for (flag, start) in [(Limit::MIN_LIST, limit.min), (Limit::MAX_LIST, limit.max)] {
            let last_start = limits.lists.len() as i64 - scopes as i64;
            require(!limit.has(flag) || (0..=last_start).contains(&start), Flaw::List)?;
        }
        let is_small = |bound: Option<i64>| bound.unwrap_or(0).unsigned_abs() <= MAX_VALUE;
        let are_small = |scope| is_small(rule.floor(scope)) && is_small(rule.ceiling(scope));
        require((0..if rule.is_uniform() { 1 } else { scopes }).all(are_small), Flaw::TooLarge)
    }

    fn check_jobs(&self, jobs: &[u32]) -> Result<(), Flaw> {
        require(jobs.iter().all(|&job| (job as usize) < self.dimensions.jobs), Flaw::Jobs)
    }

    fn check_setup(&self, index: usize, total: &mut u64) -> Result<(), Flaw> {
        let setup = self.rules().setup(index);
        self.check_jobs(setup.jobs)?;
        let holders = self.most_holders(setup.jobs);
        let demands = (0..self.dimensions.resources).map(|resource| setup.demand(resource));
        for amount in demands.chain([setup.cost]) {
            *total += holders * u64::try_from(amount).map_err(|_| Flaw::Negative)?;
            require(*total <= MAX_SETUPS, Flaw::TooLarge)?;
        }
        Ok(())
    }

    fn check_goal(&self, index: usize) -> Result<(), Flaw> {
        require(index < MAX_GOALS, Flaw::TooMany)?;
        let stated = &self.rules().goals()[index];
        let goal = stated.rule().ok_or(Flaw::Codes)?;
        let is_coded = stated.flags < 2 * Goal::RESOURCE
            && goal.enough.unwrap_or(0) == stated.enough
            && goal.resource.unwrap_or(0) == stated.resource as usize;
        require(is_coded, Flaw::Codes)?;
        require(index > 0 || goal.objective == self.objective, Flaw::NotTheObjective)?;
        let applies = |resource| {
            goal.objective == Objective::MinMaxUtilisation && resource < self.dimensions.resources
        };
        require(goal.resource.is_none_or(applies), Flaw::Resource)?;
        require(stated.enough.unsigned_abs() <= MAX_VALUE, Flaw::TooLarge)
    }

    /// Goes by amounts, so that each table is read once, however many limits there are.
    fn check_penalties(&self, zones: usize) -> Result<(), Error> {
        let rules = self.rules();
        let resources = (0..self.dimensions.resources).map(Amount::Resource);
        let mut total = 0u64;
        for of in [Amount::Jobs, Amount::Cost].into_iter().chain(resources) {
            let mut reach = None;
            check_each(Table::Limits, rules.limit_count(), &mut |index| {
                let limit = &rules.limits.each[index];
                if limit.amount() == of {
                    let reach = *reach.get_or_insert_with(|| self.reach(of));
                    let beyond = self.most_beyond(&rules.limit(index), reach, zones);
                    total = total.saturating_add(beyond.saturating_mul(limit.price as u64));
                }
                require(total <= MAX_VALUE, Flaw::TooLarge)
            })?;
        }
        Ok(())
    }

    fn reach(&self, of: Amount) -> Reach {
        let (rules, pairs) = (self.rules(), &self.pairs);
        let amounts = match of {
            Amount::Jobs => &[1][..],
            Amount::Cost => pairs.cost,
            Amount::Resource(row) => {
                &pairs.demand[row * pairs.resource_stride..][..pairs.resource_stride]
            }
        };
        let allowed = amounts.iter().map(|&amount| if amount == FORBIDDEN { 0 } else { amount });
        let (least, most) = allowed.fold((0, 0), |(least, most), it| (it.min(least), it.max(most)));
        let of_setup = |index| {
            let setup = rules.setup(index);
            self.most_holders(setup.jobs) * setup.amount(of) as u64
        };
        let setups = (0..rules.setup_count()).map(of_setup).sum();
        Reach { below: least.unsigned_abs().into(), above: most as u64, setups }
    }

    /// No plan breaks the limit by more than this, over all its scopes.
    fn most_beyond(&self, limit: &LimitRule, reach: Reach, zones: usize) -> u64 {
        let members = self.members_of(limit.jobs) as u64;
        let (mut beyond, mut has_floor, mut has_ceiling) = (0u64, false, false);
        let scopes = self.scope_count(limit.per, zones);
        let (distinct, times) = if limit.is_uniform() { (1, scopes as u64) } else { (scopes, 1) };
        for scope in 0..distinct {
            let (floor, ceiling) = (limit.floor(scope), limit.ceiling(scope));
            let at_zero = floor.unwrap_or(0).max(0) - ceiling.unwrap_or(0).min(0);
            beyond = beyond.saturating_add(times.saturating_mul(at_zero as u64));
            has_floor |= floor.is_some();
            has_ceiling |= ceiling.is_some();
        }
        let setups = if limit.counts_setups() { reach.setups } else { 0 };
        let below = if has_floor { members * reach.below } else { 0 };
        let above = if has_ceiling { members * reach.above + setups } else { 0 };
        beyond.saturating_add(below + above)
    }

    fn most_holders(&self, jobs: &[u32]) -> u64 {
        let Dimensions { agents, .. } = self.dimensions;
        self.members_of(Some(jobs)).min(agents) as u64
    }
}

/// How far an amount goes: that of a pair on either side of zero, and those of all set-ups together.
#[derive(Clone, Copy)]
struct Reach {
    below: u64,
    above: u64,
    setups: u64,
}
