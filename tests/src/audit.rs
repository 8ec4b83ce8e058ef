//! Holds every claim in a [`Report`] against the instance. A false claim panics.

use gapfit_core::{NO_AGENT, Options, Status, Stop};

use crate::{Instance, Report, Run};

/// A piece of work may overrun the limit by this much, plus the next figure per table entry.
const OVERRUN_BASE: u64 = 200_000;
const OVERRUN_PER_ENTRY: u64 = 200;

impl Report {
    /// Checks all that can be checked without knowing the optimum.
    pub fn audit(&self, instance: &Instance, run: &Run) {
        self.audit_answer(instance);
        self.audit_goals(instance);
        self.audit_stop(instance, run);
        self.audit_least_overloaded(instance);
        self.audit_reason(instance);
        for given in run.start.iter().chain(&run.offer) {
            if let Some(given) = instance.objective_of(given) {
                let objective = self.outcome.objective.expect("a feasible start or offer is kept");
                assert!(instance.is_as_good(objective, given), "{given} became {objective}");
            }
        }
        let planted =
            (instance.planted.len() == instance.positions().count()).then_some(&instance.planted);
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
            let found = self.outcome.objective.zip(optimum);
            assert!(found.is_some_and(|it| instance.is_as_good(it.0, it.1)), "{found:?}");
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
            // Which of the two it is depends on all the goals.
            Some(_) if outcome.status == Status::Optimal => Status::Optimal,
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
        let members: usize = instance.rules.crowds().map(|(_, _, jobs, _)| jobs.len()).sum();
        let (positions, rules) = (instance.positions().count(), &instance.rules);
        let jobs = positions * (1 + rules.limits.len() + rules.setups.len()) + members;
        let entries = (instance.agents + 1) * (jobs + 1) * (instance.resources + 1);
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
        // Later goals, and those that settle ties, go on after the first is done.
        let is_unfinished = instance.is_ranked()
            || (outcome.status != Status::Optimal && !meets_objective && !meets_gap);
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
        // A free copy may find all its agents taken by the pins of the others.
        if instance.has_pinned_copies() {
            return;
        }
        let bundles = instance.bundles();
        for (job, holder) in
            instance.pairs(assignment).filter(|&(job, at)| instance.charge(at, job).is_none())
        {
            let bundle =
                bundles.iter().find(|bundle| bundle.contains(&job)).expect("each job has one");
            let is_allowed =
                |holder| bundle.iter().all(|&job| instance.charge(holder, job).is_some());
            assert!(
                holder == NO_AGENT && !instance.holders().any(is_allowed),
                "job {job} is misplaced"
            );
        }
    }
}
