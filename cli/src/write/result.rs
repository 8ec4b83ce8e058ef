//! The results of `solve` and `check` as JSON. Fields may be added; none may change.

use std::borrow::Cow;

use serde::Serialize;

use super::to_json;
use crate::model::{Assessment, Finding, Instance, Number, Place, Violation};
use crate::read::FORMAT_VERSION;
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
    stop: Ending,
    seconds: f64,
    work: u64,
    #[serde(flatten)]
    provenance: &'a Provenance,
    workspace: usize,
    methods: Vec<&'static str>,
    assignment: Option<&'a [Place]>,
    plan: Option<Vec<Row<'a>>>,
    moved: Vec<usize>,
    infeasibility: &'a Option<Finding<Reason>>,
    least_overloaded: Option<Overloaded<'a>>,
    warnings: &'a [String],
}

#[derive(Serialize)]
struct Row<'a> {
    job: Cow<'a, str>,
    agent: Option<Cow<'a, str>>,
}

#[derive(Serialize)]
struct Overloaded<'a> {
    feasible: bool,
    assignment: &'a [Place],
    plan: Option<Vec<Row<'a>>>,
    violations: &'a [Finding<Violation>],
}

#[derive(Serialize)]
struct Checked<'a> {
    version: u32,
    feasible: bool,
    objective: &'a Number,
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
        version: FORMAT_VERSION,
        status: solution.status,
        objective: solution.objective(),
        bound: &solution.bound,
        gap: solution.gap(),
        stop: solution.ending,
        seconds: (solution.seconds * 1e6).round() / 1e6,
        work: solution.work,
        provenance,
        workspace: solution.workspace,
        methods: methods.iter().filter_map(|&(is_used, name)| is_used.then_some(name)).collect(),
        assignment: plan.map(|plan| &plan.assignment[..]),
        plan: plan.and_then(|plan| rows(instance, plan)),
        moved: plan.iter().flat_map(|plan| &plan.moved).map(|&(job, _)| job).collect(),
        infeasibility: &solution.infeasibility,
        least_overloaded: solution.least_overloaded.as_ref().map(|plan| Overloaded {
            feasible: plan.is_feasible(),
            assignment: &plan.assignment,
            plan: rows(instance, plan),
            violations: &plan.violations,
        }),
        warnings,
    };
    to_json(&solved) + "\n"
}

/// The result of `check`, on one line.
pub fn check_json(plan: &Assessment, warnings: &[String]) -> String {
    let Assessment { objective, load, used, violations, .. } = plan;
    let (version, feasible) = (FORMAT_VERSION, plan.is_feasible());
    to_json(&Checked { version, feasible, objective, load, used, violations, warnings }) + "\n"
}

fn rows<'a>(instance: &'a Instance, plan: &Assessment) -> Option<Vec<Row<'a>>> {
    let row =
        |(job, place): (_, &Place)| Row { job, agent: place.map(|at| instance.agents.get(at)) };
    instance.is_named().then(|| instance.jobs.iter().zip(&plan.assignment).map(row).collect())
}
