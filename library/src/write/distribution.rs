//! Which agents a summary or a report shows, and how they are loaded when they are too many.

use crate::model::{Assessment, Instance, Objective};

/// How many of too many agents are shown.
const SAMPLE_OF_AGENTS: usize = 6;
const MOST_BINS: usize = 8;
const MOST_RESOURCES: usize = 4;

pub struct Selection {
    /// The agents to show.
    pub agents: Vec<usize>,
    /// Those without a job that were free to stay closed.
    pub closed: Vec<usize>,
    /// If some are not shown, how all are loaded.
    pub histograms: Vec<Histogram>,
    /// If some are not shown, which are.
    pub heading: Option<String>,
}

pub struct Histogram {
    pub title: String,
    pub bins: Vec<Bin>,
}

pub struct Bin {
    /// Such as "80% to 85%".
    pub range: String,
    pub agents: usize,
    /// The bin's share of the largest.
    pub fill: f64,
}

impl Selection {
    /// Selects every agent in use if there are at most `most`, and otherwise the fullest.
    pub fn new(instance: &Instance, plan: &Assessment, most: usize) -> Self {
        let may_close = |agent| instance.opening_cost.has(agent) || instance.max_open.is_some();
        let (closed, mut agents): (Vec<_>, Vec<_>) = (0..instance.agents.len())
            .partition(|&at| plan.jobs_of[at].is_empty() && may_close(at));
        if agents.len() <= most {
            return Self { agents, closed, histograms: Vec::new(), heading: None };
        }
        let goals = instance.stated_goals();
        let peak = goals.iter().map(|goal| goal.objective).find(|it| it.is_peak());
        let objective = peak.unwrap_or(instance.objective);
        let use_of = |resource: usize, agent: usize| {
            let capacity = instance.resources[resource].capacity[agent].as_ref()?;
            Some(100.0 * plan.used[resource][agent].share_of(capacity))
        };
        let load = |agent: usize| objective.is_load().then(|| plan.load[agent].to_f64());
        let jobs = |agent: usize| plan.jobs_of[agent].len() as f64;
        let values =
            |of: &dyn Fn(usize) -> Option<f64>| agents.iter().filter_map(|&at| of(at)).collect();
        let mut histograms = Vec::from_iter(Histogram::new("load", "", values(&load)));
        for resource in (0..instance.resources.len()).take(MOST_RESOURCES) {
            let what = format!("use of {}", instance.resource_names.label(resource));
            histograms.extend(Histogram::new(&what, "%", values(&|at| use_of(resource, at))));
        }
        histograms.extend(Histogram::new("number of jobs", "", values(&|at| Some(jobs(at)))));

        // The agents that decide the objective come first.
        let (which, sign) =
            if objective == Objective::MaxMinLoad { ("emptiest", 1.0) } else { ("fullest", -1.0) };
        let fullness = |agent: usize| {
            let uses = (0..instance.resources.len()).filter_map(|resource| use_of(resource, agent));
            sign * load(agent).or_else(|| uses.reduce(f64::max)).unwrap_or(0.0)
        };
        let mut ranked: Vec<_> =
            agents.iter().map(|&at| (fullness(at), sign * jobs(at), at)).collect();
        ranked.sort_by(|one, other| one.0.total_cmp(&other.0).then(one.1.total_cmp(&other.1)));
        let heading = format!("The {SAMPLE_OF_AGENTS} {which} of {} agents", agents.len());
        agents = ranked.iter().take(SAMPLE_OF_AGENTS).map(|&(.., agent)| agent).collect();
        Self { agents, closed, histograms, heading: Some(heading) }
    }
}

impl Histogram {
    /// Counts `values` in bins of a round width.
    fn new(what: &str, unit: &str, mut values: Vec<f64>) -> Option<Self> {
        // Narrower bins would show only the rounding of floats.
        const FINEST: f64 = 1e-9;
        values.retain(|value| value.is_finite());
        let low = values.iter().copied().reduce(f64::min)?;
        let high = values.iter().copied().reduce(f64::max)?;
        let are_whole = values.iter().all(|value| value.fract() == 0.0);
        let finest = (high.abs().max(low.abs()) * FINEST).max(if are_whole { 1.0 } else { FINEST });
        let width =
            round_step((high / (MOST_BINS - 1) as f64 - low / (MOST_BINS - 1) as f64).max(finest));
        let first = (low / width).floor();
        let mut counts = Vec::new();
        for value in values {
            let bin = (((value / width).floor() - first) as usize).min(MOST_BINS);
            counts.resize(counts.len().max(bin + 1), 0);
            counts[bin] += 1;
        }
        let (largest, decimals) =
            (*counts.iter().max()?, (-width.log10().floor()).max(0.0) as usize);
        let bin = |(index, &agents): (usize, &usize)| {
            let from = (first + index as f64) * width + 0.0;
            let to = from + width - if are_whole { 1.0 } else { 0.0 };
            let range = match () {
                () if low == high => format!("{}{unit}", (low * 1e6).round() / 1e6),
                () if to == from => format!("{from}{unit}"),
                () => format!("{from:.decimals$}{unit} to {to:.decimals$}{unit}"),
            };
            Bin { range, agents, fill: agents as f64 / largest as f64 }
        };
        Some(Self {
            title: format!("Agents by {what}"),
            bins: counts.iter().enumerate().map(bin).collect(),
        })
    }
}

/// The least of 1, 2 or 5 times a power of ten that is at least `least`.
pub fn round_step(least: f64) -> f64 {
    let power = 10_f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().find(|it| it * power >= least).unwrap_or(10.0) * power
}
