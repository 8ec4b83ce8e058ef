//! The randomised construction of Özbakır, Baykasoğlu and Tapkan (2010), Table 4.

use super::{capacity_share, place_anywhere};
use crate::search::Search;

/// Places `job`, unless it has a place, on an agent that is not yet overloaded. An agent's chance
/// is proportional to its capacity over the job's demand.
pub(crate) fn place_by_grasp(search: &mut Search, job: usize) {
    let Search { model, state, random, .. } = search;
    if state.is_placed(job) {
        return;
    }
    let (mut total, mut drawn) = (0.0, None);
    for (agent, _) in model.choices(job).filter(|&(place, _)| place < model.agents()) {
        if state.slack(agent).iter().all(|&slack| slack >= 0) {
            // Replacing the draw with this probability ends in a proportional draw, in one pass.
            let chance = 1.0 / capacity_share(model, agent, job).max(1e-9);
            total += chance;
            if random.unit() * total < chance {
                drawn = Some(agent);
            }
        }
    }
    match drawn {
        Some(agent) => state.put(model, job, agent),
        None => place_anywhere(search, job),
    }
    search.charge_pairs(2 + 2 * search.model.pair_count(job));
}
