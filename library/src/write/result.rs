//! The results of `solve` and `check` as JSON. Fields may be added; none may change.

use std::borrow::Cow;

use serde::{Serialize, Serializer};

use super::goals::Standings;
use super::to_json;
use crate::model::{Assessment, Assignment, Breach, Finding, Instance, Number, Violation};
use crate::search::Ending;
use crate::solve::{Solution, Status};
use crate::translate::Reason;

/// What a result was made from.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Provenance {
    /// The instance's position in its file, from 1.
    pub instance: usize,
    /// The algorithm's name.
    pub algorithm: String,
    /// The seed.
    pub seed: u64,
    /// The number of threads.
    pub threads: usize,
}

#[derive(Serialize)]
struct Solved<'a> {
    version: u32,
    status: Status,
    objective: Option<&'a Number>,
    bound: &'a Option<Number>,
    gap: Option<f64>,
    #[serde(flatten)]
    standings: Standings,
    broken_limits: &'a [Finding<Breach>],
    stop: Ending,
    seconds: f64,
    search_seconds: f64,
    work: u64,
    #[serde(flatten)]
    provenance: &'a Provenance,
    workspace: usize,
    methods: Vec<&'static str>,
    assignment: Option<Indices<'a>>,
    plan: Option<Rows<'a>>,
    moved: Vec<usize>,
    infeasibility: &'a Option<Finding<Reason>>,
    least_overloaded: Option<Overloaded<'a>>,
    warnings: &'a [String],
}

/// Per job its agent's index, or a list of them where the problem states copies.
struct Indices<'a>(&'a Instance, &'a Assignment);

impl Serialize for Indices<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let &Self(instance, plan) = self;
        if instance.copies.is_empty() {
            return serializer.collect_seq(plan.places());
        }
        serializer.collect_seq((0..plan.jobs()).map(|job| Vec::from_iter(plan.agents_of(job))))
    }
}

/// A [`Row`] for each job or copy.
struct Rows<'a>(&'a Instance, &'a Assignment);

impl Serialize for Rows<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let &Self(Instance { agents, jobs, .. }, plan) = self;
        let rows = plan.rows().map(|(job, at)| (jobs.get(job), at.map(|at| agents.get(at))));
        serializer.collect_seq(rows.map(|(job, agent)| Row { job, agent }))
    }
}

#[derive(Serialize)]
struct Row<'a> {
    job: Cow<'a, str>,
    agent: Option<Cow<'a, str>>,
}

#[derive(Serialize)]
struct Overloaded<'a> {
    feasible: bool,
    assignment: Indices<'a>,
    plan: Option<Rows<'a>>,
    violations: &'a [Finding<Violation>],
}

#[derive(Serialize)]
struct Checked<'a> {
    version: u32,
    feasible: bool,
    objective: &'a Number,
    #[serde(flatten)]
    standings: Standings,
    broken_limits: &'a [Finding<Breach>],
    load: &'a [Number],
    used: &'a [Vec<Number>],
    violations: &'a [Finding<Violation>],
    warnings: &'a [String],
}

/// The result of `solve`, on one line.
pub fn result_json(
    instance: &Instance,
    solution: &Solution,
    provenance: &Provenance,
    warnings: &[String],
) -> String {
    let (plan, methods) = (solution.plan.as_ref(), solution.methods);
    let methods = [
        (methods.local_search, "local-search"),
        (methods.prices, "prices"),
        (methods.message_passing, "message-passing"),
        (methods.exact_search, "exact-search"),
    ];
    let solved = Solved {
        // A reader of version 1 expects one agent for each job.
        version: if instance.copies.is_empty() { 1 } else { 2 },
        status: solution.status,
        objective: solution.objective(),
        bound: &solution.bound,
        gap: solution.gap(),
        standings: Standings::of(instance, solution),
        broken_limits: plan.map_or(&[], |plan| &plan.breaches),
        stop: solution.ending,
        seconds: (solution.seconds * 1e6).round() / 1e6,
        search_seconds: (solution.search_seconds * 1e9).round() / 1e9,
        work: solution.work,
        provenance,
        workspace: solution.workspace,
        methods: methods.iter().filter_map(|&(is_used, name)| is_used.then_some(name)).collect(),
        assignment: plan.map(|plan| Indices(instance, &plan.assignment)),
        plan: plan.and_then(|plan| rows(instance, plan)),
        moved: plan.iter().flat_map(|plan| &plan.moved).map(|it| it.job).collect(),
        infeasibility: &solution.infeasibility,
        least_overloaded: solution.least_overloaded.as_ref().map(|plan| Overloaded {
            feasible: plan.is_feasible(),
            assignment: Indices(instance, &plan.assignment),
            plan: rows(instance, plan),
            violations: &plan.violations,
        }),
        warnings,
    };
    to_json(&solved) + "\n"
}

/// The result of `check`, on one line.
pub fn check_json(instance: &Instance, plan: &Assessment, warnings: &[String]) -> String {
    let Assessment { objective, load, used, violations, breaches: broken_limits, .. } = plan;
    let (version, feasible) = (1, plan.is_feasible());
    let standings = Standings::unbounded(instance, plan);
    to_json(&Checked {
        version,
        feasible,
        objective,
        standings,
        broken_limits,
        load,
        used,
        violations,
        warnings,
    }) + "\n"
}

fn rows<'a>(instance: &'a Instance, plan: &'a Assessment) -> Option<Rows<'a>> {
    instance.is_named().then_some(Rows(instance, &plan.assignment))
}
