//! What the terminal and the report both say about a result.

use super::gauges::{Gauge, Gauges};
use super::goals::{self, Standings};
use crate::model::{
    Assessment, Instance, Move, Names, Number, Per, Place, count, percent, printable,
};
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
    ];
    let later = |plan| Standings::of(instance, solution).later_figures(instance, plan);
    let time = ("Time", format!("{:.3} s ({ending})", solution.seconds));
    let figures = figures.into_iter().filter_map(|(label, text)| Some((label, text?)));
    figures.chain(solution.plan.iter().flat_map(later)).chain([time]).collect()
}

/// The first goal's value, with what it measures.
pub fn objective(instance: &Instance, plan: &Assessment) -> String {
    goals::figure(instance, plan, &instance.stated_goals()[0])
}

/// An agent, a zone or the whole plan, with its bars.
pub struct Panel {
    pub name: String,
    /// Such as "2 jobs, cost 17, zone North".
    pub caption: String,
    pub gauges: Vec<Gauge>,
}

impl Panel {
    pub fn of_agent(instance: &Instance, plan: &Assessment, gauges: &Gauges, agent: usize) -> Self {
        let is_charged = instance.has_goal(|it| it.is_sum()) && !plan.jobs_of[agent].is_empty();
        let (opening, setups) = (instance.opening_cost.get(agent), plan.setups_of[agent].len());
        let parts = [
            Some(contents(instance, plan, &[agent])),
            (setups > 0).then(|| count(setups, "set-up")),
            opening.filter(|_| is_charged).map(|cost| format!("opening cost {cost}")),
            instance.zone[agent].map(|zone| Per::Zone.label(instance, zone)),
        ];
        let caption = Vec::from_iter(parts.into_iter().flatten()).join(", ");
        Self { name: instance.agents.label(agent), caption, gauges: gauges.agent(agent) }
    }
}

/// Such as "2 jobs, cost 17".
fn contents(instance: &Instance, plan: &Assessment, agents: &[usize]) -> String {
    let jobs = count(agents.iter().map(|&agent| plan.jobs_of[agent].len()).sum(), "job");
    let load: Number = agents.iter().map(|&agent| plan.load[agent].clone()).sum();
    match instance.has_goal(|it| it.counts_costs()) {
        true => format!("{jobs}, {} {load}", instance.cost_objective().noun()),
        false => jobs,
    }
}

/// The whole plan, if it has limits, and the first `most` zones.
pub fn totals(most: usize, instance: &Instance, plan: &Assessment, gauges: &Gauges) -> Vec<Panel> {
    let mut members = vec![Vec::new(); instance.zone_names.len()];
    for (agent, zone) in instance.zone.iter().enumerate() {
        zone.iter().for_each(|&zone| members[zone].push(agent));
    }
    let zone = |(zone, agents): (usize, &Vec<usize>)| Panel {
        name: Per::Zone.label(instance, zone),
        caption: format!("{}, {}", count(agents.len(), "agent"), contents(instance, plan, agents)),
        gauges: gauges.zone(zone, agents),
    };
    let hidden = members.len().saturating_sub(most);
    let rest = (hidden > 0).then(|| Panel {
        name: count(hidden, "more zone"),
        caption: "not shown".into(),
        gauges: Vec::new(),
    });
    let whole = Vec::from_iter(gauges.of_limits(Per::Plan, 0));
    let whole = (!whole.is_empty()).then(|| Panel {
        name: "Whole plan".into(),
        caption: contents(instance, plan, &Vec::from_iter(0..instance.agents.len())),
        gauges: whole,
    });
    whole.into_iter().chain(members.iter().enumerate().take(most).map(zone)).chain(rest).collect()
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

/// What heads the soft limits that are broken.
pub fn breach_heading(plan: &Assessment) -> String {
    format!("Soft limits broken: {}, for a penalty of {}", plan.breaches.len(), plan.penalty)
}

/// The first `most` of them.
pub fn breaches(most: usize, plan: &Assessment) -> Vec<String> {
    first(most, plan.breaches.iter().map(|breach| breach.message.clone()))
}

/// What heads the moves.
pub fn move_heading(instance: &Instance, plan: &Assessment) -> String {
    let moved = match plan.moved.len() {
        2.. if instance.has_copies() => format!("{} copies", plan.moved.len()),
        moved => count(moved, if instance.has_copies() { "copy" } else { "job" }),
    };
    let limit = instance.max_moves.map(|most| format!(", of at most {most}"));
    format!("Moved: {moved}{}", limit.unwrap_or_default())
}

/// The job, where it was, and where it is.
pub fn move_names(instance: &Instance, &Move { job, from, to }: &Move) -> [String; 3] {
    let name = |place: Place, none: &str| place.map_or(none.into(), |at| instance.agents.label(at));
    [instance.jobs.label(job), name(from, "new copy"), name(to, "left out")]
}
