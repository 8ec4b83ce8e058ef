//! Which rules a problem has, and the combinations that are refused.

use anyhow::{Result, bail, ensure};
use gapfit_core::MAX_JOBS;

use super::{Instance, Number, Objective, Pairs, Scope, check_not_negative};

impl Instance {
    /// The keys of the rules that version 1 of the formats lacks, and that this problem has.
    pub fn newer_rules(&self) -> Vec<&'static str> {
        let rules = [
            ("min_jobs", self.min_jobs.iter().any(|&fewest| fewest > 0)),
            ("min_use", self.resources.iter().any(|resource| !resource.min_use.is_empty())),
            ("opening_cost", self.opening_cost.has_any()),
            ("max_open", self.max_open.is_some()),
            ("zone", self.zone_names.are_given()),
            ("spread", !self.spread.is_empty()),
            ("copies", !self.copies.is_empty()),
            ("current_plan", !self.current_plan.is_empty()),
            ("move_cost", self.move_cost != Number::ZERO),
            ("max_moves", self.max_moves.is_some()),
        ];
        rules.into_iter().filter_map(|(key, is_present)| is_present.then_some(key)).collect()
    }

    /// Whether version 1 of the formats has the objective and every rule.
    pub fn has_version_1_rules_only(&self) -> bool {
        self.objective.is_in_version_1() && self.newer_rules().is_empty()
    }

    /// Whether some job goes to more than one agent.
    pub fn has_copies(&self) -> bool {
        self.copies.iter().any(|&copies| copies > 1)
    }

    /// Checks what depends on several parts of the problem, any of which a flag may have replaced.
    pub fn check(&self) -> Result<()> {
        self.check_objective()?;
        self.check_copies()?;
        for cost in self.opening_cost.iter() {
            check_not_negative("opening cost", cost)?;
        }
        check_not_negative("move cost", Some(self.move_cost.clone()))?;
        let needs_zones = self.spread.iter().any(|rule| rule.per == Scope::Zone);
        if let Some(agent) = self.zone.iter().position(|zone| needs_zones && zone.is_none()) {
            bail!("jobs are spread over zones, but {} has no zone", self.agents.label(agent));
        }
        Ok(())
    }

    /// Refuses a cap on moves when there is no plan to count them from.
    pub fn check_moves(&self) -> Result<()> {
        ensure!(
            self.max_moves.is_none() || self.current_plan.len() == self.jobs.len(),
            "a limit on moves needs a plan to count them from: pass --from, or add `current_plan`"
        );
        Ok(())
    }

    fn check_objective(&self) -> Result<()> {
        let objective = self.objective;
        if objective.is_sum() {
            return Ok(());
        }
        let optional = (0..self.jobs.len()).find(|&job| self.unassigned_cost.has(job));
        if let Some(job) = optional.filter(|_| !objective.is_maximised()) {
            bail!(
                "{} has an unassigned cost, but {objective} allows no optional jobs: it would \
                 leave them all out",
                self.jobs.label(job)
            );
        }
        if objective == Objective::MinMaxUtilisation {
            let mut capacities = self.resources.iter().flat_map(|it| &it.capacity).flatten();
            ensure!(
                capacities.any(|capacity| *capacity != Number::ZERO),
                "{objective} measures the use of capacities, but no agent has one: add them, or \
                 balance the costs with min-max-load"
            );
        } else if let Some(index) = self.cost.first_negative() {
            let agent = match &self.pairs {
                Pairs::Dense => Some(index / self.jobs.len()),
                Pairs::PerJob => None,
                Pairs::Listed(list) => Some(list.agents()[index].into()),
            };
            let on = agent.map(|at| format!(" on {}", self.agents.label(at))).unwrap_or_default();
            let job = self.jobs.label(self.job_at(index));
            bail!("the load of {job}{on} is negative, which {objective} does not allow");
        }
        Ok(())
    }

    fn check_copies(&self) -> Result<()> {
        if !self.has_copies() {
            return Ok(());
        }
        for (is_present, what) in [
            (self.pinned.iter().any(Option::is_some), "pins"),
            (!self.together.is_empty(), "jobs kept together"),
            (self.has_optional_jobs(), "optional jobs"),
            (!self.current_plan.is_empty(), "a current plan"),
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
