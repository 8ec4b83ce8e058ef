//! What the terminal and the report both say about a result.

use crate::model::{Assessment, Instance, Move, Names, Number, Place, count, percent, printable};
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
    let objective = instance.objective;
    let is_charged = (objective.is_sum() || objective.is_load()) && !plan.moved.is_empty();
    let moves = if is_charged && !instance.move_cost.is_zero() { ", with move costs" } else { "" };
    let opening = match plan.opening_costs(instance) {
        costs if costs == Number::ZERO || !objective.is_sum() => String::new(),
        costs => format!(", with opening costs of {costs}"),
    };
    format!("{} ({}{moves}{opening})", plan.objective, objective.measure())
}

/// What follows an agent's name, such as "2 jobs, cost 17, zone North".
pub fn caption(instance: &Instance, plan: &Assessment, agent: usize) -> String {
    let (objective, jobs, load) =
        (instance.objective, plan.jobs_of[agent].len(), &plan.load[agent]);
    let has_costs = objective.is_sum() || objective.is_load();
    let opening = instance.opening_cost.get(agent).filter(|_| objective.is_sum() && jobs > 0);
    let parts = [
        Some(count(jobs, "job")),
        has_costs.then(|| format!("{} {load}", objective.noun())),
        opening.map(|cost| format!("opening cost {cost}")),
        instance.zone[agent].map(|zone| format!("zone {}", instance.zone_names.label(zone))),
    ];
    Vec::from_iter(parts.into_iter().flatten()).join(", ")
}

/// How much of something an agent uses.
pub struct Gauge {
    pub name: String,
    /// Such as "3.5 / 4".
    pub reading: String,
    /// The part of the bar to fill, from 0 to 1; `None` without a limit.
    pub fill: Option<f64>,
    /// Whether the use is above its limit or below its floor.
    pub is_broken: bool,
}

impl Gauge {
    fn new(name: String, used: &Number, floor: Option<&Number>, limit: Option<&Number>) -> Self {
        let is_over = limit.is_some_and(|limit| used > limit);
        let is_under = floor.is_some_and(|floor| used < floor);
        let reading = match limit {
            Some(limit) if is_over => format!("{used} / {limit}, over by {}", used - limit),
            Some(limit) => format!("{used} / {limit}"),
            None => format!("{used}, no limit"),
        };
        let reading = match floor {
            Some(floor) if is_under => format!("{reading}, {} under {floor}", floor - used),
            Some(floor) => format!("{reading}, at least {floor}"),
            None => reading,
        };
        let fill = limit.map(|limit| if is_over { 1.0 } else { used.share_of(limit) });
        Self { name, reading, fill, is_broken: is_over || is_under }
    }
}

/// The bars of each of `agents`: its load against the highest, if loads are the objective; its
/// resources; its limits on jobs.
pub fn gauges(instance: &Instance, plan: &Assessment, agents: &[usize]) -> Vec<Vec<Gauge>> {
    let highest = plan.load.iter().max().filter(|_| instance.objective.is_load());
    let of_agent = |&agent: &usize| {
        let load = &plan.load[agent];
        let mut gauges = Vec::from_iter(highest.map(|_| Gauge {
            reading: load.to_string(),
            ..Gauge::new("load".into(), load, None, highest)
        }));
        for (resource, limits) in instance.resources.iter().enumerate() {
            let (name, used) =
                (instance.resource_names.label(resource), &plan.used[resource][agent]);
            gauges.push(Gauge::new(
                name,
                used,
                limits.floor(agent),
                limits.capacity[agent].as_ref(),
            ));
        }
        let number = |count: usize| Number::from(count as i64);
        let fewest = Some(instance.min_jobs[agent]).filter(|&fewest| fewest > 0).map(number);
        let (taken, most) =
            (number(plan.jobs_of[agent].len()), instance.max_jobs[agent].map(number));
        if fewest.is_some() || most.is_some() {
            gauges.push(Gauge::new("jobs".into(), &taken, fewest.as_ref(), most.as_ref()));
        }
        gauges
    };
    agents.iter().map(of_agent).collect()
}

/// The first `most` of some texts, and a last one that counts the rest.
pub fn first(most: usize, texts: impl ExactSizeIterator<Item = String>) -> Vec<String> {
    let rest = texts.len().saturating_sub(most);
    texts.take(most).chain((rest > 0).then(|| format!("and {rest} more"))).collect()
}

/// The first `most` names.
pub fn names(most: usize, names: &Names, indices: &[usize]) -> Vec<String> {
    first(most, indices.iter().map(|&index| printable(&names.get(index))))
}

/// The first `most` violations.
pub fn violations(most: usize, plan: &Assessment) -> Vec<String> {
    first(most, plan.violations.iter().map(|violation| violation.message.clone()))
}

/// The first `most` moves, each as "Bracket: Lathe -> Mill".
pub fn moves(most: usize, instance: &Instance, plan: &Assessment) -> Vec<String> {
    let describe = |&Move { job, from, to }: &Move| {
        let name =
            |place: Place, none: &str| place.map_or(none.into(), |at| instance.agents.label(at));
        format!(
            "{}: {} -> {}",
            instance.jobs.label(job),
            name(from, "new copy"),
            name(to, "left out")
        )
    };
    first(most, plan.moved.iter().map(describe))
}
