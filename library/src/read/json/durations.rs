//! An object of names and durations, as test splitters save it.

use anyhow::{Context, Result};

use super::object::Object;
use crate::model::{Instance, Kind, Names, Objective, check_not_negative};
use crate::read::draft::{Draft, Quantity, counted_agents};

/// The problem of balancing the durations over that many agents.
pub fn read_durations(text: &str, agents: usize) -> Result<Instance> {
    let (root, mut jobs) = (Object::root(text)?, Names::new(Kind::Job));
    for (name, node) in &root.entries {
        node.at(jobs.add(name))?;
    }
    let mut draft = Draft::new(counted_agents(agents)?, jobs, Names::new(Kind::Resource))?;
    for (job, (_, node)) in root.entries.iter().enumerate() {
        let state = |duration| {
            let duration = check_not_negative("duration", duration)?.context("it is missing")?;
            draft.state(Quantity::Cost, None, job, Some(duration))
        };
        node.with_number(state)
            .context("with --agents, JSON is an object of names and durations")?;
    }
    Ok(Instance { objective: Objective::MinMaxLoad, ..draft.finish()?.0 })
}
