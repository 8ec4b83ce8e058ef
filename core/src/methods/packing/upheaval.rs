//! How a round begins: which agents are emptied into the pool and set aside.

use super::pool::Pool;
use super::shape::Shape;
use crate::search::Search;

/// More agents set aside make a richer pool, but one that seldom fits back.
const MOST_SET_ASIDE: usize = 2;
/// Each is the roomiest of up to this many.
const CONTENDERS: usize = 12;
/// An agent gives up this many jobs at most, or the second number if it may be replaced.
const EMPTIED_JOBS: usize = 4;
const EMPTIED_TO_REPLACE: usize = 24;
/// One round in this many opens a further agent.
const FURTHER_AGENT_ODDS: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Upheaval {
    /// The same agents stay open.
    Jobs,
    /// Closed agents may take the place of the emptied ones.
    Agents,
}

impl Upheaval {
    /// Returns how many agents, at the end of the open ones, it has set aside.
    pub fn set_aside(self, search: &mut Search, shape: &Shape, pool: &mut Pool) -> usize {
        let trades_agents = self == Self::Agents;
        if trades_agents {
            close_idle_agents(search, pool);
        }
        let most = pool.open.saturating_sub(usize::from(!trades_agents));
        let count = (1 + search.random.below(MOST_SET_ASIDE)).min(most);
        for end in (pool.open - count..pool.open).rev() {
            let position = roomy_position(search, shape, pool, end + 1);
            pool.agents.swap(position, end);
            let agent = pool.agents[end].into();
            let jobs = if trades_agents { EMPTIED_TO_REPLACE } else { EMPTIED_JOBS };
            let is_empty = empty(search, shape, pool, agent, jobs);
            if trades_agents && is_empty && search.random.below(2) == 0 {
                swap_with_closed(search, pool, end);
            }
        }
        let may_open = trades_agents && pool.open < search.model.agents();
        if may_open && search.random.below(FURTHER_AGENT_ODDS) == 0 {
            swap_with_closed(search, pool, pool.open);
            pool.open += 1;
            return count + 1;
        }
        count
    }
}

/// One of the first `count` agents, more likely one with room.
fn roomy_position(search: &mut Search, shape: &Shape, pool: &Pool, count: usize) -> usize {
    let mut roomiest = (-1.0, 0);
    for _ in 0..=search.random.below(CONTENDERS) {
        let position = search.random.below(count);
        let free = pool.free_bulk(search, shape, pool.agents[position].into());
        roomiest = if free > roomiest.0 { (free, position) } else { roomiest };
        search.charge(8 + 3 * shape.rows);
    }
    roomiest.1
}

/// Moves up to `most` of an agent's jobs to the pool, and says whether that was all of them.
fn empty(search: &mut Search, shape: &Shape, pool: &mut Pool, agent: usize, most: usize) -> bool {
    let mut left = search.state.jobs_on(agent).count();
    for _ in 0..most.min(left) {
        let job = search.state.jobs_on(agent).nth(search.random.below(left));
        search.charge(10 + 3 * left);
        if let Some(job) = job.filter(|&job| shape.items[job].pin == 0) {
            pool.add(search, shape, job);
            left -= 1;
        }
    }
    left == 0
}

fn close_idle_agents(search: &mut Search, pool: &mut Pool) {
    pool.open = 0;
    for position in 0..search.model.agents() {
        if search.state.jobs_on(pool.agents[position].into()).next().is_some() {
            pool.agents.swap(pool.open, position);
            pool.open += 1;
        }
    }
    search.charge(2 * search.model.agents());
}

fn swap_with_closed(search: &mut Search, pool: &mut Pool, position: usize) {
    let closed = search.model.agents() - pool.open;
    if closed > 0 {
        pool.agents.swap(position, pool.open + search.random.below(closed));
    }
}
