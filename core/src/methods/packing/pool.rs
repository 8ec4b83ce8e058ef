//! The working packing. No agent is ever over its ceilings: the jobs that find no room wait in a
//! pool, and those of them that are optional count as left out.

use super::shape::Shape;
use crate::memory::layout;
use crate::problem::NO_AGENT;
use crate::search::Search;

#[derive(Default)]
pub(super) struct Pool<'a> {
    /// The first `len` are in the pool, the latest arrival last.
    pub jobs: &'a mut [u32],
    pub len: usize,
    /// The first `open` may take jobs.
    pub agents: &'a mut [u16],
    pub open: usize,
    /// `[agent][row]`: how far the ceiling is below the capacity.
    margin: &'a mut [i64],
    /// Per job, its agent in the packing to come back to, or [`NO_AGENT`].
    pub saved: &'a mut [u16],
}

impl<'a> Pool<'a> {
    layout!(|size| {
        jobs: [u32; size.jobs],
        agents: [u16; size.places],
        margin: [i64; size.cells()],
        saved: [u16; size.jobs],
    });

    pub fn open_all(&mut self, agents: usize) {
        self.agents.iter_mut().enumerate().for_each(|(at, agent)| *agent = at as u16);
        self.open = agents;
        self.saved.fill(NO_AGENT);
    }

    /// Takes every job off its place, and sets the ceilings for an answer of at most `aim`.
    pub fn clear(&mut self, search: &mut Search, aim: i64) {
        let Search { model, state, .. } = search;
        state.clear(model);
        for agent in 0..model.agents() {
            for (row, &capacity) in state.slack(agent).iter().enumerate() {
                let ceiling = model.ceiling(row, agent, aim).min(capacity);
                self.margin[agent * model.rows() + row] = capacity - ceiling;
            }
        }
        self.len = 0;
        search.charge(search.model.jobs() / 4 + 6 * self.margin.len());
    }

    /// What an agent can still take on a row.
    #[inline]
    pub fn room(&self, search: &Search, agent: usize, row: usize) -> i64 {
        search.state.slack(agent)[row] - self.margin[agent * search.model.rows() + row]
    }

    /// The most bulk that an exchange could add to an agent without taking anything off.
    pub fn free_bulk(&self, search: &Search, shape: &Shape, agent: usize) -> f32 {
        let on_row = |row| {
            let useful = 3 * i64::from(search.model.largest_demand(row));
            self.room(search, agent, row).min(useful) as f32 * shape.bulk_per_unit(agent, row)
        };
        (0..shape.rows).map(on_row).sum()
    }

    /// Whether a job that is on no agent could join this one.
    pub fn fits(&self, search: &Search, job: usize, agent: usize) -> bool {
        let model = &search.model;
        model.pair(agent, job).is_some_and(|pair| {
            let fits =
                |row| i64::from(model.demand_of(row, &pair)) <= self.room(search, agent, row);
            (0..model.rows()).all(fits)
        })
    }

    /// Takes a job off its agent, if it has one.
    pub fn add(&mut self, search: &mut Search, shape: &Shape, job: usize) {
        let (Search { model, state, .. }, item) = (&mut *search, &shape.items[job]);
        if item.is_optional() {
            state.put(model, job, model.agents());
        } else {
            state.remove(model, job);
        }
        if item.profit > 0 {
            self.jobs[self.len] = job as u32;
            self.len += 1;
        }
        charge_move(search, job);
    }

    /// Strikes off a job that has found an agent. The search is quick for those on offer.
    pub fn strike(&mut self, job: usize) {
        if let Some(at) = self.jobs[..self.len].iter().rposition(|&other| other as usize == job) {
            self.jobs.copy_within(at + 1..self.len, at);
            self.len -= 1;
        }
    }

    pub fn save(&mut self, search: &mut Search) {
        for (job, agent) in self.saved.iter_mut().enumerate() {
            *agent = search.model.agent_at(search.state.place_of(job));
        }
        search.charge(self.saved.len());
    }

    pub fn save_record(&mut self, search: &mut Search) {
        for (position, &agent) in search.record.assignment().iter().enumerate() {
            self.saved[search.model.bundles().job_at(position)] = agent;
        }
        search.charge(self.saved.len());
    }
}

/// Puts a job on an agent.
pub(super) fn put(search: &mut Search, job: usize, agent: usize) {
    search.state.put(&search.model, job, agent);
    charge_move(search, job);
}

fn charge_move(search: &mut Search, job: usize) {
    let sets = search.model.counters().map_or(0, |counters| counters.memberships(job).len());
    search.charge(20 + 4 * search.model.rows() + 8 * sets);
}
