//! Checks rules against the problem that they are attached to.

use super::checks::{check_length, check_range, check_signs};
use super::limit_checks::check_set_starts;
use super::{
    Dimensions, Error, FORBIDDEN, Feature, JobSets, Limit, MAX_ENTRIES, NO_AGENT, Objective,
    Problem, RuleCounts, Scope, Table,
};

/// Just past the limit is as good as any larger count, and fits every target.
fn add(sum: usize, more: usize) -> usize {
    (sum + more).min(MAX_ENTRIES + 1)
}

impl Problem<'_> {
    /// Checks the rules that have just been attached, and adds their size to the dimensions.
    /// Unless `IS_EXTENDED`, limits, set-ups and goals are refused, and their checks are not linked.
    pub(super) fn admit_rules<const IS_EXTENDED: bool>(&mut self) -> Result<(), Error> {
        self.check_rule_tables()?;
        self.check_copies()?;
        if IS_EXTENDED {
            self.check_limit_forms()?;
        } else if let Some(rule) = self.rules().first_extended_rule() {
            return Err(Error::UnsupportedRule { rule });
        }
        self.dimensions = self.dimensions.with_rules(self.rule_counts::<IS_EXTENDED>());
        self.dimensions.check()?;
        if IS_EXTENDED {
            self.check_limit_values()?;
        }
        if IS_EXTENDED
            && self.goals().any(|goal| goal.objective.has_loads())
            && !self.objective.has_loads()
        {
            check_signs(Table::Cost, self.pairs.cost, |&load| (load < 0) & (load != FORBIDDEN))?;
        }
        for (table, plan) in [(Table::Pins, self.pins), (Table::CurrentPlan, self.current_plan)] {
            if !plan.is_empty() {
                check_length(table, plan.len(), self.dimensions.positions())?;
            }
        }
        if IS_EXTENDED { self.check_move_costs() } else { Ok(()) }
    }

    fn check_rule_tables(&self) -> Result<(), Error> {
        let rules = self.rules();
        let Dimensions { agents, jobs, resources, .. } = self.dimensions;
        for (table, found, expected) in [
            (Table::MinJobs, rules.min_jobs.len(), agents),
            (Table::MaxJobs, rules.max_jobs.len(), agents),
            (Table::MinUse, rules.min_use.len(), resources * agents),
            (Table::OpeningCost, rules.opening_cost.len(), agents),
            (Table::Zone, rules.zone.len(), agents),
            (Table::Copies, rules.copies().len(), jobs),
            (Table::MoveCost, rules.move_cost().len(), jobs),
        ] {
            if found > 0 || (table == Table::Zone && rules.zone_spread.sets.len() > 0) {
                check_length(table, found, expected)?;
            }
        }
        check_signs(Table::MinUse, rules.min_use, |&floor| floor < 0)?;
        check_signs(Table::OpeningCost, rules.opening_cost, |&cost| cost < 0 && cost != FORBIDDEN)?;
        check_signs(Table::MoveCost, rules.move_cost(), |&cost| cost < 0)?;
        check_range(Table::Zone, rules.zone, |&zone| usize::from(zone) >= agents)?;
        check_range(Table::Copies, rules.copies(), |&copies| copies == 0)?;
        check_sets(Table::Apart, rules.apart, jobs)?;
        check_sets(Table::Together, rules.together(), jobs)?;
        for (table, spread) in
            [(Table::AgentSpread, &rules.agent_spread), (Table::ZoneSpread, &rules.zone_spread)]
        {
            check_sets(table, spread.sets, jobs)?;
            check_length(table, spread.max.len(), spread.sets.len())?;
        }
        Ok(())
    }

    fn check_copies(&self) -> Result<(), Error> {
        let rules = self.rules();
        let conflicts = [
            (rules.together().len() > 0, Table::Together),
            (self.has_optional_jobs(), Table::UnassignedCost),
        ];
        match conflicts.into_iter().find(|&(is_stated, _)| is_stated && !rules.copies().is_empty())
        {
            Some((_, with)) => Err(Error::CopiesConflict { with }),
            None => Ok(()),
        }
    }

    /// Checks the pins and the current plan, when one of them is set after the rules.
    pub(crate) fn check_plans_under_rules<const IS_EXTENDED: bool>(&self) -> Result<(), Error> {
        let mut rest = self.pins;
        for job in (0..self.dimensions.jobs).take_while(|_| self.has_pins()) {
            let pins;
            (pins, rest) = rest.split_at(self.rules().copies_of(job));
            for (at, &agent) in pins.iter().enumerate().filter(|&(_, &agent)| agent != NO_AGENT) {
                self.check_pin(agent, job)?;
                if pins[..at].contains(&agent) {
                    return Err(Error::RepeatedPin { job });
                }
            }
        }
        if IS_EXTENDED { self.check_move_costs() } else { Ok(()) }
    }

    /// Rules that speak of moves need a current plan, which may have been set after them.
    pub(crate) fn check_moves_have_a_plan<const IS_EXTENDED: bool>(&self) -> Result<(), Error> {
        let rules = self.rules();
        // Costs that the objective leaves out count only in a further goal.
        if !Feature::Goals.is_built() && !self.objective().is_sum() {
            Feature::Goals.admit(self.uncounted() != Default::default())?;
        }
        if self.has_current_plan() || self.dimensions.jobs == 0 {
            return Ok(());
        }
        let of_moves = [
            (rules.max_moves.is_some(), Table::MaxMoves),
            (IS_EXTENDED && !rules.move_cost().is_empty(), Table::MoveCost),
            (
                IS_EXTENDED && rules.limits().each.iter().any(|limit| limit.has(Limit::MOVED)),
                Table::Limits,
            ),
            (self.objective == Objective::MinMoves, Table::Goals),
            (
                IS_EXTENDED && self.goals().any(|goal| goal.objective == Objective::MinMoves),
                Table::Goals,
            ),
        ];
        let first = of_moves.into_iter().find(|&(is_stated, _)| is_stated);
        first.map_or(Ok(()), |(_, rule)| Err(Error::NoCurrentPlan { rule }))
    }

    /// With goals, a move cost may be added under one and taken away under another.
    fn check_move_costs(&self) -> Result<(), Error> {
        let rules = self.rules();
        let is_only_the_plans = rules.move_cost().is_empty() && rules.goals().is_empty();
        if !self.has_current_plan() || is_only_the_plans {
            return Ok(());
        }
        let of_job = |job| rules.move_cost().get(job).copied().unwrap_or(0);
        for job in 0..self.dimensions.jobs {
            let room = i64::from(i32::MAX) - i64::from(self.move_cost) - i64::from(of_job(job));
            let fits = |cost: i32| cost == FORBIDDEN || i64::from(cost).abs() <= room;
            let mut costs = (0..self.stated_ranks(job)).map(|rank| self.pairs.nth(job, rank).cost);
            if !(room >= 0 && costs.all(fits) && fits(self.stated_cost(NO_AGENT, job))) {
                return Err(Error::MoveCostOutOfRange);
            }
        }
        Ok(())
    }

    /// How many different costs are stated for a job.
    fn stated_ranks(&self, job: usize) -> usize {
        match self.pairs.cost_stride {
            _ if self.pairs.is_listed() => self.pairs.span(job).len(),
            0 => self.dimensions.agents.min(1),
            _ => self.dimensions.agents,
        }
    }

    /// The positions of these jobs, or of all.
    pub(super) fn members_of(&self, jobs: Option<&[u32]>) -> usize {
        let rules = self.rules();
        match jobs {
            None => self.dimensions.positions(),
            Some(jobs) if rules.copies().is_empty() => add(0, jobs.len()),
            Some(jobs) => jobs.iter().map(|&job| rules.copies_of(job as usize)).fold(0, add),
        }
    }

    fn rule_counts<const IS_EXTENDED: bool>(&self) -> RuleCounts {
        let rules = self.rules();
        let copies = rules.copies().iter().map(|&copies| usize::from(copies)).fold(0, add);
        let sets =
            [rules.apart, rules.agent_spread.sets, rules.zone_spread.sets, rules.setups.sets];
        let mut members = sets.iter().map(|sets| self.members_of(Some(sets.jobs))).fold(0, add);
        let (mut sets, mut cells) = (rules.crowd_count() + rules.setup_count(), 0);
        let limits = if IS_EXTENDED { rules.limit_count() } else { 0 };
        for limit in (0..limits).map(|index| rules.limit(index)) {
            let scopes = if limit.per == Scope::Plan { 1 } else { self.dimensions.agents };
            let is_sparse = limit.jobs.is_some() && limit.uniform_ceiling() >= Some(0);
            let sides = [(limit.has_floors(), false), (limit.has_ceilings(), is_sparse)];
            for (_, is_sparse) in sides.into_iter().filter(|&(is_stated, _)| is_stated) {
                (sets, cells) = (add(sets, 1), add(cells, if is_sparse { 0 } else { scopes }));
                if members <= MAX_ENTRIES {
                    members = add(members, self.members_of(Some(limit.jobs.unwrap_or(&[]))));
                }
            }
        }
        RuleCounts::new(sets, members, copies).with_cells(cells).with_goals(rules.goals().len())
    }
}

fn check_sets(table: Table, sets: JobSets, jobs: usize) -> Result<(), Error> {
    check_set_starts(table, sets)?;
    check_range(table, sets.jobs, |&job| job as usize >= jobs)
}
