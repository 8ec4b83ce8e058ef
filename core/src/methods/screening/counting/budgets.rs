//! Too few moves, or too few open agents.

use super::Count;
use crate::methods::screening::shortage::least_demand;
use crate::numeric::sort::sort_by_key;
use crate::problem::Infeasibility;

impl Count<'_, '_> {
    /// The moves of the jobs that cannot stay, and of those that must make room in one row.
    pub(super) fn too_few_moves(&mut self, row: usize) -> Option<Infeasibility> {
        let (model, most) = (self.model, self.model.problem().rules().max_moves?);
        let (mut needed, mut largest) = (0, 1);
        for job in 0..model.jobs() {
            let mut least = i64::MAX;
            self.reads += model.for_distinct_pairs(job, true, |pair| {
                least = least.min(model.moves(pair.place, job));
            });
            needed += least;
            // A copy may stay on the agent of another.
            let is_single = model.copies_of(model.bundles().lead(job)).len() == 1;
            if let Some(home) =
                model.home(job).filter(|_| least == 0 && is_single && row < model.resources())
            {
                let demand = i64::from(model.demand(row, home, job));
                self.tally[home] += demand;
                largest = largest.max(demand);
            }
        }
        for agent in (0..model.agents()).filter(|_| row < model.resources()) {
            let excess = self.tally[agent] - model.capacity(row, agent);
            needed += if excess > 0 { (excess - 1) / largest + 1 } else { 0 };
        }
        (needed > most.into()).then_some(Infeasibility::TooFewMoves { needed: needed as usize })
    }

    pub(super) fn too_few_open(&mut self, row: usize) -> Option<Infeasibility> {
        let model = Some(self.model).filter(|model| model.most_open() < model.agents())?;
        let needed =
            if row < model.resources() { self.agents_for_row(row) } else { self.agents_for_jobs() };
        (needed > model.most_open()).then_some(Infeasibility::TooFewOpen { needed })
    }

    /// The agents that have a floor, or as many of the largest as hold all demands.
    fn agents_for_row(&mut self, row: usize) -> usize {
        let (model, agents) = (self.model, self.model.agents());
        let mut unmet = 0;
        for job in 0..model.jobs() {
            let (least, read) = least_demand(model, row, job);
            unmet += i64::from(least);
            self.reads += read;
        }
        let with_floors = (0..agents).filter(|&agent| self.binding_floor(row, agent) > 0).count();
        let capacities = &mut self.tally[..agents];
        capacities
            .iter_mut()
            .enumerate()
            .for_each(|(agent, entry)| *entry = model.capacity(row, agent));
        sort_by_key(capacities, |capacity| capacity);
        self.reads += 8 * agents;
        let mut needed = 0;
        while unmet > 0 && needed < agents {
            needed += 1;
            unmet -= capacities[agents - needed];
        }
        needed.max(with_floors)
    }

    /// The agents that the copies of one job take, or the members of one set.
    fn agents_for_jobs(&mut self) -> usize {
        let (model, rules) = (self.model, self.model.problem().rules());
        let compulsory = (0..model.jobs()).filter(|&job| self.is_compulsory(job));
        let mut needed =
            compulsory.map(|job| rules.copies_of(model.bundles().lead(job))).max().unwrap_or(0);
        for crowd in (0..rules.crowd_count()).map(|index| rules.crowd(index)) {
            let members = self.compulsory_members(crowd.jobs) as usize;
            needed = needed.max(members.div_ceil(crowd.max.max(1) as usize));
        }
        needed
    }
}
