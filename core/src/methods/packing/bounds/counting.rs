//! A bound on the peak load by counting. Of the `k × agents + r` largest jobs, some `r` agents
//! hold at least `r × (k + 1)`, and those weigh no less than the smallest so many.

use super::usable_agents;
use crate::methods::packing::shape::Shape;
use crate::search::{Flow, Search};

/// With more jobs on each agent, the mean load is nearly always the better bound.
const MOST_PER_AGENT: usize = 48;

#[derive(Default)]
pub(super) struct Counting {
    per_agent: usize,
}

impl Counting {
    /// Tries one `k`.
    pub fn advance(&mut self, search: &mut Search, shape: &Shape) -> Flow {
        let (k, agents) = (self.per_agent, usable_agents(&search.model));
        let beyond = shape.items.len().saturating_sub(k * agents).min(agents);
        if !search.model.is_peak_load() || beyond == 0 || k > MOST_PER_AGENT {
            return Flow::Done;
        }
        let load = |rank| i64::from(shape.sizes(shape.job_at(rank))[shape.rows - 1]);
        let mut sum = 0;
        for r in 1..=beyond {
            sum += load(k * agents + r - 1) + (k * (agents - r)..).take(k).map(load).sum::<i64>();
            search.record.raise_bound((sum + r as i64 - 1) / r as i64);
        }
        search.charge(beyond * (10 + 3 * k));
        self.per_agent += 1;
        Flow::Continue
    }
}
