//! Checks rules against the problem that they are attached to.

use super::checks::{check_length, check_range, check_signs, check_starts};
use super::{
    Dimensions, Error, FORBIDDEN, JobSets, MAX_ENTRIES, Problem, RuleCounts, Rules, Table,
};

impl Rules<'_> {
    pub(super) fn check(&self, problem: &Problem) -> Result<RuleCounts, Error> {
        let Dimensions { agents, jobs, resources, .. } = problem.dimensions();
        for (table, found, expected) in [
            (Table::MinJobs, self.min_jobs.len(), agents),
            (Table::MaxJobs, self.max_jobs.len(), agents),
            (Table::MinUse, self.min_use.len(), resources * agents),
            (Table::OpeningCost, self.opening_cost.len(), agents),
            (Table::Zone, self.zone.len(), agents),
            (Table::Copies, self.copies.len(), jobs),
        ] {
            if found > 0 || (table == Table::Zone && self.zone_spread.sets.len() > 0) {
                check_length(table, found, expected)?;
            }
        }
        check_signs(Table::MinUse, self.min_use, |&floor| floor < 0)?;
        check_signs(Table::OpeningCost, self.opening_cost, |&cost| cost < 0 && cost != FORBIDDEN)?;
        check_range(Table::Zone, self.zone, |&zone| usize::from(zone) >= agents)?;
        check_range(Table::Copies, self.copies, |&copies| copies == 0)?;
        check_sets(Table::Apart, self.apart, jobs)?;
        check_sets(Table::Together, self.together, jobs)?;
        for (table, spread) in
            [(Table::AgentSpread, &self.agent_spread), (Table::ZoneSpread, &self.zone_spread)]
        {
            check_sets(table, spread.sets, jobs)?;
            check_length(table, spread.max.len(), spread.sets.len())?;
        }
        if self.max_moves.is_some() && !problem.has_current_plan() && jobs > 0 {
            return Err(Error::NoCurrentPlan { rule: Table::MaxMoves });
        }
        self.check_copies(problem)?;
        Ok(self.counts())
    }

    fn check_copies(&self, problem: &Problem) -> Result<(), Error> {
        let conflicts = [
            (problem.has_pins(), Table::Pins),
            (self.together.len() > 0, Table::Together),
            (problem.has_optional_jobs(), Table::UnassignedCost),
            (problem.has_current_plan(), Table::CurrentPlan),
        ];
        match conflicts.into_iter().find(|&(is_stated, _)| is_stated && !self.copies.is_empty()) {
            Some((_, with)) => Err(Error::CopiesConflict { with }),
            None => Ok(()),
        }
    }

    fn counts(&self) -> RuleCounts {
        // Just past the limit is as good as any larger count, and fits every target.
        let add = |sum: usize, copies: usize| (sum + copies).min(MAX_ENTRIES + 1);
        let members = [self.apart, self.agent_spread.sets, self.zone_spread.sets]
            .into_iter()
            .flat_map(|sets| sets.jobs)
            .map(|&job| self.copies_of(job as usize));
        let copies = self.copies.iter().map(|&copies| usize::from(copies));
        RuleCounts::new(self.crowd_count(), members.fold(0, add), copies.fold(0, add))
    }
}

fn check_sets(table: Table, sets: JobSets, jobs: usize) -> Result<(), Error> {
    if sets.starts.is_empty() {
        return check_length(table, sets.jobs.len(), 0);
    }
    check_starts(table, sets.starts, sets.jobs.len())?;
    check_range(table, sets.jobs, |&job| job as usize >= jobs)
}
