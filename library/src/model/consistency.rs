//! Which rules a problem has, and the combinations that are refused.

use anyhow::{Context, Result, bail, ensure};
use gapfit_core::MAX_JOBS;

use super::{Amounts, Instance, Objective, Scope, check_not_negative, count};

impl Instance {
    /// The keys of the rules that version 1 of the formats lacks, and that this problem has.
    pub fn newer_rules(&self) -> Vec<&'static str> {
        present([
            ("min_jobs", self.min_jobs.iter().any(|&fewest| fewest > 0)),
            ("min_use", self.resources.iter().any(|resource| !resource.min_use.is_empty())),
            ("opening_cost", self.opening_cost.has_any()),
            ("max_open", self.max_open.is_some()),
            ("zone", self.zone_names.are_given()),
            ("spread", !self.spread.is_empty()),
            ("copies", !self.copies.is_empty()),
            ("limits", !self.limits.is_empty()),
            ("setups", !self.setups.is_empty()),
            ("current_plan", !self.current_plan.is_empty()),
            ("move_cost", !self.move_cost.is_zero()),
            ("max_moves", self.max_moves.is_some()),
        ])
    }

    /// What the problem has that only version 3 of the formats holds.
    pub fn version_3_parts(&self) -> Vec<&'static str> {
        let is_per_job = matches!(self.move_cost, Amounts::Each(_));
        present([
            ("limits", !self.limits.is_empty()),
            ("set-ups", !self.setups.is_empty()),
            ("goals", !self.goals.is_empty() || self.objective.version() == 3),
            ("a move cost per job", is_per_job && !self.move_cost.is_zero()),
            ("pins with copies", self.has_copies() && !self.pinned.is_empty()),
            ("a current plan with copies", self.has_copies() && !self.current_plan.is_empty()),
        ])
    }

    /// The first version of the formats that has the goals and every rule.
    pub fn version(&self) -> u32 {
        match () {
            () if !self.version_3_parts().is_empty() => 3,
            () if !self.newer_rules().is_empty() => 2,
            () => self.objective.version(),
        }
    }

    /// Whether version 1 of the formats has the objective and every rule.
    pub fn has_version_1_rules_only(&self) -> bool {
        self.version() == 1
    }

    /// Whether some job goes to more than one agent.
    pub fn has_copies(&self) -> bool {
        self.copies.iter().any(|&copies| copies > 1)
    }

    /// Whether some limit has a price.
    pub fn has_soft_limits(&self) -> bool {
        self.limits.iter().any(|limit| limit.price.is_some())
    }

    /// Checks what depends on several parts of the problem, any of which a flag may have replaced.
    pub fn check(&self) -> Result<()> {
        for (index, limit) in self.limits.iter().enumerate() {
            limit.check(self).with_context(|| limit.label(index))?;
        }
        for (index, setup) in self.setups.iter().enumerate() {
            setup.check(self).with_context(|| setup.label(index))?;
        }
        self.check_goals()?;
        self.check_copies()?;
        for cost in self.opening_cost.iter() {
            check_not_negative("opening cost", cost)?;
        }
        ensure!(self.move_cost.covers(self.jobs.len()), "the move costs are not one per job");
        for cost in self.move_cost.stated() {
            check_not_negative("move cost", Some(cost))?;
        }
        if self.spread.iter().any(|rule| rule.per == Scope::Zone) {
            self.check_zones("jobs are spread over zones")?;
        }
        Ok(())
    }

    /// Refuses an agent without a zone, for a `reason` that needs them all.
    pub(crate) fn check_zones(&self, reason: &str) -> Result<()> {
        match self.zone.iter().position(Option::is_none) {
            Some(agent) => bail!("{reason}, but {} has no zone", self.agents.label(agent)),
            None => Ok(()),
        }
    }

    /// Whether there is a plan to count moves from.
    pub fn has_current_plan(&self) -> bool {
        !self.current_plan.is_empty() || self.jobs.is_empty()
    }

    /// Refuses a limit or a goal on moves when there is no plan to count them from.
    pub fn check_moves(&self) -> Result<()> {
        let counter = match self.limits.iter().position(|limit| limit.moved) {
            _ if self.has_current_plan() => return Ok(()),
            Some(index) => format!("{} counts moves, and", self.limits[index].label(index)),
            None if self.max_moves.is_some() => "a limit on moves".into(),
            None if self.has_goal(|it| it == Objective::MinMoves) => "the goal min-moves".into(),
            None => return Ok(()),
        };
        bail!("{counter} needs a plan to count them from: pass --from, or add `current_plan`")
    }

    fn check_copies(&self) -> Result<()> {
        for job in (0..self.jobs.len()).take_while(|_| !self.pinned.is_empty()) {
            let (pins, copies) = (self.pinned.of(job).len(), self.copies_of(job));
            let (name, needed) = (|| self.jobs.label(job), || count(copies, "agent"));
            ensure!(pins <= copies, "{} is pinned {pins} times, but needs {}", name(), needed());
        }
        if !self.has_copies() {
            let twice = (0..self.jobs.len()).find(|&job| self.current_plan.of(job).len() > 1);
            return match twice {
                Some(job) => bail!("{} is in the current plan twice", self.jobs.label(job)),
                None => Ok(()),
            };
        }
        for (is_present, what) in [
            (!self.together.is_empty(), "jobs kept together"),
            (self.has_optional_jobs(), "optional jobs"),
        ] {
            ensure!(
                !is_present,
                "`copies` cannot be combined with {what}: write the copies as jobs, and keep \
                 them `apart`"
            );
        }
        let total: u64 = self.copies.iter().map(|&copies| u64::from(copies)).sum();
        ensure!(
            total <= MAX_JOBS as u64,
            "the jobs have {total} copies in all, and the limit is {MAX_JOBS}"
        );
        Ok(())
    }
}

fn present<const N: usize>(parts: [(&'static str, bool); N]) -> Vec<&'static str> {
    parts.into_iter().filter_map(|(name, is_present)| is_present.then_some(name)).collect()
}
