//! What was read, for a person to compare with what they meant.

use super::{goals, view};
use crate::model::{Amounts, Instance, Limit, Number, Per, Setup, count, list};
use crate::read::Reading;

/// A sheet with more parts than this shows its first and last.
const MOST_READINGS: usize = 200;

/// The most limits, or set-ups, that are spelt out.
const MOST_LISTED: usize = 20;

/// The jobs, agents, resources, objective and rules in one line.
pub fn overview(instance: &Instance) -> String {
    let resources = match instance.resource_names.are_given() {
        true => format!(
            " ({})",
            list((0..instance.resources.len()).map(|at| instance.resource_names.label(at)))
        ),
        false => String::new(),
    };
    let older = [
        ("unassigned cost", instance.has_optional_jobs()),
        ("pinned", !instance.pinned.is_empty()),
        ("max jobs", instance.max_jobs.iter().any(Option::is_some)),
        ("together", !instance.together.is_empty()),
        ("apart", !instance.apart.is_empty()),
    ];
    let older = older.into_iter().filter_map(|(rule, is_present)| is_present.then_some(rule));
    let rules = Vec::from_iter(older.chain(instance.newer_rules())).join(", ").replace('_', " ");
    format!(
        "{}, {}, {}{resources}; {}; {}",
        count(instance.jobs.len(), "job"),
        count(instance.agents.len(), "agent"),
        count(instance.resources.len(), "resource"),
        Vec::from_iter(instance.stated_goals().iter().map(|it| goals::statement(instance, it)))
            .join(", then "),
        if rules.is_empty() { "no rules".into() } else { format!("rules: {rules}") }
    )
}

/// The role of each sheet, row and column.
pub fn readings(readings: &[Reading]) -> String {
    let mut text = String::new();
    for sheet in readings.chunk_by(|one, next| one.sheet == next.sheet) {
        if !sheet[0].sheet.is_empty() {
            text += &format!("{}\n", crate::model::printable(&sheet[0].sheet));
        }
        let width = sheet.iter().map(|it| it.part.len()).max().unwrap_or(0);
        let hidden = MOST_READINGS / 2..sheet.len().saturating_sub(MOST_READINGS / 2);
        for (at, Reading { part, role, .. }) in sheet.iter().enumerate() {
            if !hidden.contains(&at) {
                text += &format!(
                    "  {}\n",
                    format!("{part:<width$}  {}", crate::model::printable(role)).trim_start()
                );
            } else if at == hidden.start {
                text += &format!("  ... {} more\n", hidden.len());
            }
        }
        text.push('\n');
    }
    text
}

/// The overview, the allowed pairs, and each resource's total demand and capacity, and the limits and
/// set-ups.
pub fn totals(instance: &Instance) -> String {
    let jobs = 0..instance.jobs.len();
    let allowed = |job| {
        instance.candidates(job).filter(move |&agent| instance.cost(Some(agent), job).is_some())
    };
    let allowed_count = |job| match instance.pairs {
        crate::model::Pairs::PerJob => usize::from(instance.cost.has(job)) * instance.agents.len(),
        _ => allowed(job).count(),
    };
    let (pairs, all) =
        (jobs.clone().map(allowed_count).sum::<usize>(), instance.agents.len() * jobs.len());
    let mut text = format!(
        "{:<11}{}\n{:<11}{pairs} of {all} allowed\n",
        "Problem",
        overview(instance),
        "Pairs"
    );
    for (at, resource) in instance.resources.iter().enumerate() {
        let (mut least, mut most) = (Number::ZERO, Number::ZERO);
        for job in jobs.clone() {
            let agents = if resource.is_per_job { 1 } else { usize::MAX };
            let demands = Vec::from_iter(
                allowed(job).take(agents).map(|agent| instance.demand(at, agent, job)),
            );
            let demands =
                if resource.is_per_job { vec![instance.demand(at, 0, job)] } else { demands };
            for _ in 0..instance.copies_of(job) {
                demands.iter().min().into_iter().for_each(|it| least += it);
                demands.iter().max().into_iter().for_each(|it| most += it);
            }
        }
        let demand = if least == most { least.to_string() } else { format!("{least} to {most}") };
        let capacity = resource.capacity.iter().cloned().sum::<Option<Number>>();
        let capacity = capacity.map_or("no limit".into(), |total| total.to_string());
        text += &format!(
            "{:<10} demand {demand}, capacity {capacity}\n",
            instance.resource_names.label(at)
        );
    }
    let limits = instance.limits.iter().enumerate().map(|(at, it)| limit(instance, at, it));
    let setups = instance.setups.iter().enumerate().map(|(at, it)| setup(instance, at, it));
    let ties = instance
        .tie_breakers()
        .into_iter()
        .map(|goal| format!("{:<11}{}", "Tie-break", goals::tie_breaker(&goal)));
    let lines =
        ties.chain(view::first(MOST_LISTED, limits)).chain(view::first(MOST_LISTED, setups));
    text + &String::from_iter(lines.map(|line| line + "\n"))
}

/// Such as "limit `overtime`: hours per agent, at most 38, or 25 for each unit beyond".
fn limit(instance: &Instance, index: usize, limit: &Limit) -> String {
    let side = |word: &str, side: &Amounts| {
        let (least, most) = (side.stated().min()?, side.stated().max()?);
        Some(if least == most {
            format!(", at {word} {most}")
        } else {
            format!(", at {word} {least} to {most}")
        })
    };
    let per = match limit.per {
        Per::Agent => "per agent",
        Per::Zone => "per zone",
        Per::Plan => "in the whole plan",
    };
    let price = limit.price.as_ref().map(|price| format!(", or {price} for each unit beyond"));
    let terms = [side("least", &limit.min), side("most", &limit.max), price].into_iter().flatten();
    format!("{}: {} {per}{}", limit.label(index), limit.subject(instance), String::from_iter(terms))
}

/// Such as "set-up `database`: cost 60, memory 2, for login and search".
fn setup(instance: &Instance, index: usize, setup: &Setup) -> String {
    let demands = setup.demand.iter().enumerate().filter(|(_, it)| **it != Number::ZERO);
    let demands = demands.map(|(at, it)| format!(", {} {it}", instance.resource_names.label(at)));
    let (label, jobs) = (setup.label(index), instance.jobs.phrase(&setup.jobs));
    format!("{label}: cost {}{}, for {jobs}", setup.cost, String::from_iter(demands))
}
