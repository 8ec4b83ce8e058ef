//! What the terminal and the report both say about a result.

use super::percent;
use crate::model::{Assessment, Instance, Number, Objective};
use crate::search::Ending;
use crate::solve::{Solution, Status};

pub const NOT_FEASIBLE: &str = "NOT FEASIBLE: the least overloaded plan found";

/// The headline figures, each with its label.
pub fn figures(instance: &Instance, solution: &Solution) -> Vec<(&'static str, String)> {
    let meaning = match solution.status {
        Status::Optimal => "no plan is better",
        Status::Feasible => "a better plan may exist",
        Status::Infeasible => "no plan meets every rule",
        Status::Unknown => "no feasible plan was found, but one may exist",
    };
    let ending = match solution.ending {
        Ending::Proved => "ended with a proof",
        Ending::TargetObjective => "reached the target objective",
        Ending::TargetGap => "reached the target gap",
        Ending::Interrupted => "interrupted",
        Ending::TimeLimit => "stopped at the time limit",
        Ending::WorkLimit => "stopped at the work limit; --time-limit searches longer",
        Ending::Finished => "the search came to its end",
    };
    let figures = [
        ("Status", Some(format!("{} ({meaning})", solution.status))),
        ("Reason", solution.infeasibility.as_ref().map(|reason| reason.message.clone())),
        ("Objective", solution.plan.as_ref().map(|plan| objective(instance, plan))),
        ("Bound", solution.bound.as_ref().map(Number::to_string)),
        ("Gap", solution.gap().map(percent)),
        ("Time", Some(format!("{:.3} s ({ending})", solution.seconds))),
    ];
    figures.into_iter().filter_map(|(label, text)| Some((label, text?))).collect()
}

/// The objective, with what it measures.
pub fn objective(instance: &Instance, plan: &Assessment) -> String {
    let what = match instance.objective {
        Objective::MinMaxLoad => "peak load".into(),
        objective => format!("total {}", objective.noun()),
    };
    let moves = if plan.has_move_costs { ", with move costs" } else { "" };
    format!("{} ({what}{moves})", plan.objective)
}

/// How much of something an agent uses.
pub struct Gauge {
    pub name: String,
    /// Such as "3.5 / 4".
    pub reading: String,
    /// The part of the bar to fill, from 0 to 1; `None` without a limit.
    pub fill: Option<f64>,
    pub is_over: bool,
}

impl Gauge {
    fn new(name: String, used: &Number, limit: Option<&Number>) -> Self {
        let is_over = limit.is_some_and(|limit| used > limit);
        let reading = match limit {
            Some(limit) if is_over => format!("{used} / {limit}, over by {}", used - limit),
            Some(limit) => format!("{used} / {limit}"),
            None => format!("{used}, no limit"),
        };
        let fill = limit.map(|limit| if is_over { 1.0 } else { used.share_of(limit) });
        Self { name, reading, fill, is_over }
    }
}

/// An agent's load against the peak, if that is the objective; its resources; its job limit.
pub fn gauges(instance: &Instance, plan: &Assessment, agent: usize) -> Vec<Gauge> {
    let mut gauges = Vec::new();
    if instance.objective == Objective::MinMaxLoad {
        let load = &plan.load[agent];
        let gauge = Gauge::new("load".into(), load, Some(&plan.objective));
        gauges.push(Gauge { reading: load.to_string(), ..gauge });
    }
    for (resource, limits) in instance.resources.iter().enumerate() {
        let name = instance.resource_names.label(resource);
        gauges.push(Gauge::new(name, &plan.used[resource][agent], limits.capacity[agent].as_ref()));
    }
    if let Some(most) = instance.max_jobs[agent] {
        let [taken, most] = [plan.jobs_of[agent].len(), most].map(|count| (count as i64).into());
        gauges.push(Gauge::new("jobs".into(), &taken, Some(&most)));
    }
    gauges
}

/// Each move as "Bracket: Lathe -> Mill".
pub fn moves(instance: &Instance, plan: &Assessment) -> Vec<String> {
    let describe = |&(job, from): &(usize, usize)| {
        let to = plan.assignment[job].map_or("left out".into(), |to| instance.agents.label(to));
        format!("{}: {} -> {to}", instance.jobs.label(job), instance.agents.label(from))
    };
    plan.moved.iter().map(describe).collect()
}
