//! Floors and ceilings on sums, hard or at a price.

use anyhow::{Result, bail, ensure};
use serde::Serialize;

use super::{Amounts, Instance, Number, check_not_negative, quoted, whole_count};

/// What a pair adds to a [`Limit`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Measure {
    /// 1.
    #[default]
    Jobs,
    /// Its stated cost, without any move cost.
    Cost,
    /// Its demand for this resource.
    Resource(usize),
}

/// Within what a [`Limit`] sums.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Per {
    /// Each agent.
    #[default]
    Agent,
    /// Each zone.
    Zone,
    /// The whole plan.
    Plan,
}

impl Per {
    /// How many sums there are.
    pub fn count(self, instance: &Instance) -> usize {
        match self {
            Self::Agent => instance.agents.len(),
            Self::Zone => instance.zone_names.len(),
            Self::Plan => 1,
        }
    }

    /// The sum to which an agent's jobs add.
    #[inline]
    pub fn of(self, instance: &Instance, agent: usize) -> Option<usize> {
        match self {
            Self::Agent => Some(agent),
            Self::Zone => instance.zone[agent],
            Self::Plan => Some(0),
        }
    }

    /// Whose sum that is, such as "Lathe", "zone North" or "the plan".
    pub fn label(self, instance: &Instance, at: usize) -> String {
        match self {
            Self::Agent => instance.agents.label(at),
            Self::Zone => format!("zone {}", instance.zone_names.label(at)),
            Self::Plan => "the plan".into(),
        }
    }
}

/// A floor or a ceiling on a sum over pairs.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Limit {
    /// What messages call it.
    pub name: Option<String>,
    /// What is summed.
    pub of: Measure,
    /// Within what.
    pub per: Per,
    /// The jobs that count, each once; `None` for all.
    pub jobs: Option<Vec<usize>>,
    /// Whether only moves count.
    pub moved: bool,
    /// By agent or zone. An empty agent that has an opening cost is free of it.
    pub min: Amounts,
    /// By agent or zone.
    pub max: Amounts,
    /// The charge for each unit beyond; `None` if the limit is hard.
    pub price: Option<Number>,
}

impl Limit {
    /// Such as "limit `overtime`", or by its `index` in the problem "limit 2".
    pub fn label(&self, index: usize) -> String {
        format!("limit {}", self.name.as_deref().map_or_else(|| index.to_string(), quoted))
    }

    /// What one of the limit's jobs adds to it on an agent.
    #[inline]
    pub fn amount(&self, instance: &Instance, agent: usize, job: usize) -> Number {
        match self.of {
            _ if self.moved && !instance.is_move(Some(agent), job) => Number::ZERO,
            Measure::Jobs => 1.into(),
            Measure::Cost => instance.cost(Some(agent), job).unwrap_or_default(),
            Measure::Resource(resource) => instance.demand(resource, agent, job),
        }
    }

    /// Whether it sums all that an agent has, so that set-ups count too.
    pub fn counts_everything(&self) -> bool {
        self.jobs.is_none() && !self.moved
    }

    /// Whether a sum of 0 breaks it anywhere.
    pub fn excludes_zero(&self) -> bool {
        self.min.stated().any(|min| min > Number::ZERO)
            || self.max.stated().any(|max| max.is_negative())
    }

    /// What is summed, such as "moved disk" or "jobs among Ann and Bo".
    pub fn subject(&self, instance: &Instance) -> String {
        let what = match self.of {
            Measure::Jobs => "jobs".into(),
            Measure::Cost => instance.cost_objective().noun().into(),
            Measure::Resource(resource) => instance.resource_names.label(resource),
        };
        let moved = if self.moved { "moved " } else { "" };
        match &self.jobs {
            Some(jobs) if self.name.is_none() && !jobs.is_empty() => {
                format!("{moved}{what} among {}", instance.jobs.phrase(jobs))
            }
            _ => format!("{moved}{what}"),
        }
    }

    /// Refuses a limit that is malformed, or does not suit the problem.
    pub(crate) fn check(&self, instance: &Instance) -> Result<()> {
        ensure!(self.min.has_any() || self.max.has_any(), "it needs a `min` or a `max`");
        check_not_negative("price", self.price.clone())?;
        if let Measure::Resource(resource) = self.of {
            ensure!(resource < instance.resources.len(), "there is no resource {resource}");
        }
        if self.per == Per::Zone {
            instance.check_zones("it is per zone")?;
        }
        let sums = self.per.count(instance);
        ensure!(self.min.covers(sums) && self.max.covers(sums), "it needs {sums} amounts, or one");
        for amount in self.min.stated().chain(self.max.stated()) {
            match self.of {
                Measure::Jobs => drop(whole_count("limit on jobs", Some(amount))?),
                Measure::Resource(_) => drop(check_not_negative("limit on use", Some(amount))?),
                Measure::Cost => {}
            }
        }
        self.check_order(instance)
    }

    fn check_order(&self, instance: &Instance) -> Result<()> {
        let is_same = matches!((&self.min, &self.max), (Amounts::Same(_), Amounts::Same(_)));
        for at in 0..if is_same { 1 } else { self.per.count(instance) } {
            if let Some((min, max)) = self.min.get(at).zip(self.max.get(at))
                && min > max
            {
                let whose = (!is_same).then(|| format!(" for {}", self.per.label(instance, at)));
                bail!(
                    "its `min` of {min} is above its `max` of {max}{}",
                    whose.unwrap_or_default()
                );
            }
        }
        Ok(())
    }
}
