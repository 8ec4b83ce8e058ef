//! How full each agent and zone is, as bars, and how full it was in the current plan.

use std::collections::BTreeMap;

use crate::model::{Assessment, Instance, Limit, Measure, Number, Objective, Per};

/// The most limits that get bars, of each of agents, zones and the plan.
const MOST_LIMITS: usize = 8;

/// How much of something an agent or a zone has.
#[derive(Default)]
pub struct Gauge {
    pub name: String,
    /// Such as "3.5 / 4".
    pub reading: String,
    /// The part of the bar to fill, from 0 to 1; `None` without a limit.
    pub fill: Option<f64>,
    /// The share in use of a ceiling, such as "88%".
    pub share: Option<String>,
    /// The part of the bar that the current plan filled.
    pub fill_before: Option<f64>,
    /// Such as "was 3", if the current plan had another amount.
    pub change: Option<String>,
    /// Whether the amount is above its ceiling or below its floor.
    pub is_broken: bool,
    /// The same in the current plan.
    pub was_broken: bool,
    /// "peak" or "least", if this amount is a goal's value.
    pub mark: Option<&'static str>,
}

/// An amount now, and in the current plan.
struct Amount {
    now: Number,
    before: Option<Number>,
}

impl Gauge {
    fn new(name: String, amount: Amount, floor: Option<&Number>, limit: Option<&Number>) -> Self {
        let used = &amount.now;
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
        let fill = |used: &Number| {
            limit.map(|limit| {
                if used > limit {
                    1.0
                } else if used.is_negative() {
                    0.0
                } else {
                    used.share_of(limit)
                }
            })
        };
        let share = limit.filter(|&limit| *limit > Number::ZERO && !used.is_negative());
        Self {
            name,
            reading,
            fill: fill(used),
            share: share.map(|limit| format!("{:.1}%", 100.0 * used.share_of(limit))),
            fill_before: amount.before.as_ref().and_then(fill),
            change: amount.before.as_ref().filter(|&it| it != used).map(|it| format!("was {it}")),
            is_broken: is_over || is_under,
            was_broken: amount.before.as_ref().is_some_and(|it| {
                limit.is_some_and(|most| it > most) || floor.is_some_and(|least| it < least)
            }),
            mark: None,
        }
    }
}

/// A limit that gets bars, with its sums now and in the current plan.
struct Shown<'a> {
    limit: &'a Limit,
    now: BTreeMap<usize, Number>,
    before: Option<BTreeMap<usize, Number>>,
}

/// The bars of a plan.
pub struct Gauges<'a> {
    instance: &'a Instance,
    plan: &'a Assessment,
    /// The current plan.
    pub before: Option<Assessment>,
    limits: Vec<Shown<'a>>,
    /// What fills a load's bar, if loads are a goal.
    highest_load: Option<Number>,
    /// The values of the goals that are loads, and the peak share of each resource in a goal.
    load_marks: Vec<(Number, &'static str)>,
    peak_shares: Vec<Option<Number>>,
}

impl<'a> Gauges<'a> {
    pub fn new(instance: &'a Instance, plan: &'a Assessment) -> Self {
        let current = &instance.current_plan;
        let before =
            (!current.is_empty()).then(|| Assessment::new(instance, current.to_assignment()));
        // Limits on a few jobs come in hundreds, and get bars only if they have names.
        let of = |per| {
            let is_shown =
                move |it: &&Limit| it.per == per && (it.jobs.is_none() || it.name.is_some());
            instance.limits.iter().filter(is_shown).take(MOST_LIMITS)
        };
        let shown = |limit: &'a Limit| {
            let before =
                before.as_ref().filter(|_| !limit.moved).map(|it| it.sums(instance, limit));
            Shown { limit, now: plan.sums(instance, limit), before }
        };
        let limits =
            [Per::Agent, Per::Zone, Per::Plan].into_iter().flat_map(of).map(shown).collect();
        let loads = plan.load.iter().chain(before.iter().flat_map(|before| &before.load));
        let highest_load = loads.max().filter(|_| instance.has_goal(Objective::is_load)).cloned();
        let (mut load_marks, mut peak_shares) = (Vec::new(), vec![None; instance.resources.len()]);
        for goal in instance.stated_goals().iter().filter(|goal| goal.objective.is_peak()) {
            let value = plan.value(instance, goal);
            match goal.objective {
                Objective::MinMaxLoad => load_marks.push((value, "peak")),
                Objective::MaxMinLoad => load_marks.push((value, "least")),
                _ => goal.resources(instance).for_each(|at| peak_shares[at] = Some(value.clone())),
            }
        }
        Self { instance, plan, before, limits, highest_load, load_marks, peak_shares }
    }

    fn amount(&self, of: impl Fn(&Assessment) -> Number) -> Amount {
        Amount { now: of(self.plan), before: self.before.as_ref().map(of) }
    }

    /// An agent's load against the highest, if loads are a goal; its resources; its limits.
    pub fn agent(&self, agent: usize) -> Vec<Gauge> {
        let (instance, load) = (self.instance, &self.plan.load[agent]);
        let mut gauges = Vec::from_iter(self.highest_load.as_ref().map(|highest| Gauge {
            reading: load.to_string(),
            share: None,
            mark: self.load_marks.iter().find(|it| it.0 == *load).map(|it| it.1),
            ..Gauge::new(
                "load".into(),
                self.amount(|it| it.load[agent].clone()),
                None,
                Some(highest),
            )
        }));
        for (resource, limits) in instance.resources.iter().enumerate() {
            let name = instance.resource_names.label(resource);
            let amount = self.amount(|plan| plan.total(Measure::Resource(resource), agent));
            let is_peak = self.peak_shares[resource].is_some()
                && self.peak_shares[resource] == self.plan.utilisation(instance, resource, agent);
            let gauge =
                Gauge::new(name, amount, limits.floor(agent), limits.capacity[agent].as_ref());
            gauges.push(Gauge { mark: is_peak.then_some("peak"), ..gauge });
        }
        let number = |count: usize| Number::from(count as i64);
        let fewest = Some(instance.min_jobs[agent]).filter(|&fewest| fewest > 0).map(number);
        let most = instance.max_jobs[agent].map(number);
        if fewest.is_some() || most.is_some() {
            let taken = self.amount(|plan| plan.total(Measure::Jobs, agent));
            gauges.push(Gauge::new("jobs".into(), taken, fewest.as_ref(), most.as_ref()));
        }
        gauges.extend(self.of_limits(Per::Agent, agent));
        gauges
    }

    /// The use that a zone's `agents` make of their capacities together, and the zone's limits.
    pub fn zone(&self, zone: usize, agents: &[usize]) -> Vec<Gauge> {
        let resource = |(at, resource): (usize, &crate::model::Resource)| {
            let capacity: Number =
                agents.iter().map(|&it| resource.capacity[it].clone()).sum::<Option<_>>()?;
            let used = self.amount(|plan| agents.iter().map(|&it| plan.used[at][it].clone()).sum());
            Some(Gauge::new(self.instance.resource_names.label(at), used, None, Some(&capacity)))
        };
        let resources = self.instance.resources.iter().enumerate().filter_map(resource);
        resources.chain(self.of_limits(Per::Zone, zone)).collect()
    }

    /// The limits on one agent, one zone or the plan.
    pub fn of_limits(&self, per: Per, at: usize) -> impl Iterator<Item = Gauge> {
        let gauge = move |Shown { limit, now, before }: &Shown| {
            let (floor, ceiling) = (limit.min.get(at), limit.max.get(at));
            floor.as_ref().or(ceiling.as_ref())?;
            let sum = |sums: &BTreeMap<usize, Number>| sums.get(&at).cloned().unwrap_or_default();
            let amount = Amount { now: sum(now), before: before.as_ref().map(sum) };
            let name = match &limit.name {
                Some(name) => crate::model::printable(name),
                None => format!("limit on {}", limit.subject(self.instance)),
            };
            Some(Gauge::new(name, amount, floor.as_ref(), ceiling.as_ref()))
        };
        self.limits.iter().filter(move |it| it.limit.per == per).filter_map(gauge)
    }
}
