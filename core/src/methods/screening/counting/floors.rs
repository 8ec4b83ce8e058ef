//! Floors above what the jobs can give.

use super::Count;
use crate::problem::Infeasibility;

impl Count<'_, '_> {
    pub(super) fn floors_too_high(&mut self, row: usize) -> Option<Infeasibility> {
        let model = Some(self.model).filter(|model| {
            model.counters().is_some_and(|it| it.has_floors && !it.switches_add_to_rows)
                && row < model.resources()
        })?;
        let mut in_all = 0;
        for job in 0..model.jobs() {
            // An agent takes only one copy of a job.
            let is_first_copy = model.copies_of(model.bundles().lead(job)).start == job
                || model.problem().has_pins();
            let mut largest = 0;
            self.reads += model.for_distinct_pairs(job, true, |pair| {
                let demand = i64::from(model.demand_of(row, &pair));
                self.tally[pair.place] += demand * i64::from(is_first_copy);
                largest = largest.max(demand);
            });
            in_all += largest;
        }
        let resource = Some(row).filter(|&row| row < model.stated_resources());
        let mut floors = 0_i64;
        for agent in 0..model.agents() {
            // Where one agent stood for the others, the tally says nothing.
            let supply = if model.is_per_job() { in_all } else { self.tally[agent] };
            let (floor, available) =
                (self.binding_floor(row, agent), supply.min(model.capacity(row, agent)));
            if floor > available {
                return Some(Infeasibility::FloorsTooHigh {
                    resource,
                    agent: Some(agent),
                    floor,
                    available,
                });
            }
            floors = floors.saturating_add(floor);
        }
        let too_high = Infeasibility::FloorsTooHigh {
            resource,
            agent: None,
            floor: floors,
            available: in_all,
        };
        (floors > in_all).then_some(too_high)
    }
}
