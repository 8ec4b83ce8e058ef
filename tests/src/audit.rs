//! Holds every claim in a [`Report`] against the instance. A false claim panics.

use gapfit_core::{Infeasibility, NO_AGENT, Options, Status, Stop};

use crate::{Instance, Report, Run};

/// A piece of work may overrun the limit by this much, plus the next figure per table entry.
const OVERRUN_BASE: u64 = 200_000;
const OVERRUN_PER_ENTRY: u64 = 200;

impl Report {
    /// Checks all that can be checked without knowing the optimum.
    pub fn audit(&self, instance: &Instance, run: &Run) {
        self.audit_answer(instance);
        self.audit_stop(instance, run);
        self.audit_least_overloaded(instance);
        self.audit_reason(instance);
        for given in run.start.iter().chain(&run.offer) {
            if let Some(given) = instance.objective_of(given) {
                let objective = self.outcome.objective.expect("a feasible start or offer is kept");
                assert!(instance.sign() * (objective - given) <= 0, "{given} became {objective}");
            }
        }
        let planted = (instance.planted.len() == instance.jobs).then_some(&instance.planted);
        if let Some(objective) = planted.and_then(|planted| instance.objective_of(planted)) {
            self.audit_against_feasible(instance, objective);
        }
    }

    /// Checks the bound and any proof against the objective of some feasible assignment.
    pub fn audit_against_feasible(&self, instance: &Instance, objective: i64) {
        assert_ne!(self.outcome.status, Status::Infeasible, "{objective} is feasible");
        if let Some(bound) = self.outcome.bound {
            assert!(
                instance.sign() * bound <= instance.sign() * objective,
                "the bound {bound} passes {objective}"
            );
        }
    }

    /// Checks each report's bound and proof against the others' answers.
    pub fn audit_against_each_other(reports: &[Self], instance: &Instance) {
        for objective in reports.iter().filter_map(|report| report.outcome.objective) {
            reports.iter().for_each(|report| report.audit_against_feasible(instance, objective));
        }
    }

    /// Checks the bound and any proof against the oracle's verdict.
    pub fn audit_against_optimum(&self, instance: &Instance, optimum: Option<i64>) {
        match optimum {
            Some(optimum) => self.audit_against_feasible(instance, optimum),
            None => assert_eq!(self.outcome.objective, None, "the oracle found nothing feasible"),
        }
        if self.outcome.status == Status::Optimal {
            assert_eq!(self.outcome.objective, optimum);
        }
    }

    fn audit_answer(&self, instance: &Instance) {
        let outcome = &self.outcome;
        let objective = self
            .assignment
            .as_ref()
            .map(|assignment| instance.objective_of(assignment).expect("the answer is feasible"));
        assert_eq!(outcome.objective, objective);
        let status = match objective {
            Some(_) if outcome.bound == objective => Status::Optimal,
            Some(_) => Status::Feasible,
            None if self.infeasibility.is_some() => Status::Infeasible,
            None => Status::Unknown,
        };
        assert_eq!(outcome.status, status);
        assert_eq!(self.infeasibility.is_some(), status == Status::Infeasible);
        if let Some(objective) = objective {
            self.audit_against_feasible(instance, objective);
        }
    }

    fn audit_stop(&self, instance: &Instance, run: &Run) {
        let (outcome, options) = (&self.outcome, &run.options);
        let limit =
            options.work_limit.unwrap_or(Options::default_work_limit(instance.dimensions()));
        let entries = (instance.agents + 1) * (instance.jobs + 1) * (instance.resources + 1);
        let overrun = self.work_done.saturating_sub(limit);
        assert!(outcome.work <= limit);
        assert!(
            overrun <= OVERRUN_BASE + OVERRUN_PER_ENTRY * entries as u64,
            "overran by {overrun}"
        );

        let meets_objective =
            outcome.objective.zip(options.target_objective).is_some_and(|(objective, target)| {
                if instance.sign() < 0 { objective >= target } else { objective <= target }
            });
        let meets_gap =
            outcome.objective.zip(outcome.bound).zip(options.target_gap_ppm).is_some_and(
                |((objective, bound), ppm)| {
                    i128::from(objective - bound).abs() * 1_000_000
                        <= i128::from(objective.abs().max(1)) * i128::from(ppm)
                },
            );
        let is_unfinished = outcome.status != Status::Optimal && !meets_objective && !meets_gap;
        let is_true = match outcome.stop {
            Some(Stop::Proved) => matches!(outcome.status, Status::Optimal | Status::Infeasible),
            Some(Stop::TargetObjective) => meets_objective,
            Some(Stop::TargetGap) => meets_gap,
            Some(Stop::WorkLimit) => is_unfinished && outcome.work == limit,
            Some(Stop::Finished) => is_unfinished,
            _ => false,
        };
        assert!(is_true, "a false reason to stop: {outcome:?}");
    }

    fn audit_least_overloaded(&self, instance: &Instance) {
        let Some(assignment) = &self.least_overloaded else {
            let is_due = self.infeasibility.is_some() && self.outcome.stop == Some(Stop::Proved);
            assert!(!is_due, "an infeasible problem ends with a least overloaded assignment");
            return;
        };
        assert_eq!(self.assignment, None);
        assert_eq!(
            instance.objective_of(assignment),
            None,
            "a feasible assignment was passed over"
        );
        for (job, &holder) in assignment.iter().enumerate() {
            let is_allowed = |holder| instance.charge(holder, job).is_some();
            let has_nowhere_to_go = holder == NO_AGENT && !instance.holders().any(is_allowed);
            assert!(is_allowed(holder) || has_nowhere_to_go, "job {job} is misplaced");
        }
    }

    fn audit_reason(&self, instance: &Instance) {
        let is_compulsory = |job| instance.charge(NO_AGENT, job).is_none();
        let hosts = |job| (0..instance.agents).filter(move |&agent| instance.fits(agent, job));
        match self.infeasibility {
            Some(Infeasibility::Shortage { resource, demand, capacity }) => {
                let least_demand = |&job: &usize| {
                    assert!(is_compulsory(job), "job {job} could be left out");
                    assert!(hosts(job).all(|agent| self.short_agents.contains(&agent)));
                    hosts(job).map(|agent| instance.demand(resource, agent, job)).min().unwrap_or(0)
                };
                let capacities =
                    self.short_agents.iter().map(|&agent| instance.capacity(resource, agent));
                assert_eq!(demand, self.short_jobs.iter().map(least_demand).sum());
                assert_eq!(capacity, capacities.sum());
                assert!(demand > capacity);
                return;
            }
            Some(Infeasibility::JobFitsNoAgent { job }) => {
                assert!(is_compulsory(job) && hosts(job).next().is_none(), "job {job} fits");
            }
            // Only the oracle can check an exhausted search.
            Some(Infeasibility::SearchExhausted) | None => {}
            Some(other) => panic!("no audit is written for {other:?}"),
        }
        assert!(self.short_agents.is_empty() && self.short_jobs.is_empty());
    }
}
