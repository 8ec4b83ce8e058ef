//! The sums that a plan gives its limits, and where they are out of range.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{Assessment, Finding, Instance, Limit, Measure, Number, Per};

/// A limit that one agent, one zone or the whole plan does not keep.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Breach {
    /// The limit's index in the problem.
    pub limit: usize,
    /// The agent, for a limit per agent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub agent: Option<usize>,
    /// The zone's name, for a limit per zone.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub zone: Option<String>,
    /// The sum.
    pub total: Number,
    /// How far it is above the ceiling.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub excess: Option<Number>,
    /// How far it is below the floor.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shortfall: Option<Number>,
    /// The price of a unit, for a soft limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub price: Option<Number>,
    /// What that comes to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub charge: Option<Number>,
}

/// Of hard and soft limits alike, in the order of the limits.
pub(super) fn breaches(instance: &Instance, plan: &Assessment) -> Vec<Finding<Breach>> {
    let mut found = Vec::new();
    for (index, limit) in instance.limits.iter().enumerate() {
        let sums = plan.sums(instance, limit).into_iter();
        found.extend(sums.filter_map(|(at, total)| breach(instance, plan, index, at, total)));
    }
    found
}

impl Assessment {
    /// A limit's sum by agent or zone. Those that none of its jobs reach are left out, unless 0
    /// can break the limit: many small limits then take time by their jobs, not by the agents.
    pub fn sums(&self, instance: &Instance, limit: &Limit) -> BTreeMap<usize, Number> {
        let mut sums = BTreeMap::<usize, Number>::new();
        let mut add = |agent: usize, amount: &Number| {
            if let Some(at) = limit.per.of(instance, agent) {
                *sums.entry(at).or_default() += amount;
            }
        };
        let agents = 0..instance.agents.len();
        if limit.excludes_zero() {
            agents.clone().for_each(|agent| add(agent, &Number::ZERO));
        }
        match &limit.jobs {
            Some(jobs) => {
                for &job in jobs {
                    let agents = self.assignment.agents_of(job);
                    agents.for_each(|agent| add(agent, &limit.amount(instance, agent, job)));
                }
            }
            None if limit.moved => {
                let arrivals = self.moved.iter().filter_map(|it| Some((it.to?, it.job)));
                arrivals.for_each(|(agent, job)| add(agent, &limit.amount(instance, agent, job)));
            }
            None => agents.for_each(|agent| add(agent, &self.total(limit.of, agent))),
        }
        sums
    }

    /// All that an agent has of something, set-ups included.
    pub fn total(&self, of: Measure, agent: usize) -> Number {
        match of {
            Measure::Jobs => (self.jobs_of[agent].len() as i64).into(),
            Measure::Cost => &self.spending[agent].pairs + &self.spending[agent].setups,
            Measure::Resource(resource) => self.used[resource][agent].clone(),
        }
    }
}

fn breach(
    instance: &Instance,
    plan: &Assessment,
    index: usize,
    at: usize,
    total: Number,
) -> Option<Finding<Breach>> {
    let limit = &instance.limits[index];
    let is_closed = limit.per == Per::Agent && plan.is_closed(instance, at);
    let floor = limit.min.get(at).filter(|floor| total < *floor && !is_closed);
    let ceiling = limit.max.get(at).filter(|ceiling| total > *ceiling);
    let shortfall = floor.as_ref().map(|floor| floor - &total);
    let excess = ceiling.as_ref().map(|ceiling| &total - ceiling);
    let (beyond, bound) = (excess.as_ref().or(shortfall.as_ref())?, ceiling.or(floor)?);
    let (side, range) = if excess.is_some() { ("over", "most") } else { ("under", "least") };
    let charge = limit.price.as_ref().map(|price| price * beyond);
    let cost = limit
        .price
        .iter()
        .zip(&charge)
        .map(|(price, it)| format!("; charged {it}, at {price} each"));
    let message = format!(
        "{}: {} is {beyond} {side} on {}: {total} of at {range} {bound}{}",
        limit.label(index),
        limit.per.label(instance, at),
        limit.subject(instance),
        String::from_iter(cost)
    );
    let fact = Breach {
        limit: index,
        agent: (limit.per == Per::Agent).then_some(at),
        zone: (limit.per == Per::Zone).then(|| instance.zone_names.get(at).into()),
        total,
        excess,
        shortfall,
        price: limit.price.clone(),
        charge,
    };
    Some(Finding { fact, message })
}
