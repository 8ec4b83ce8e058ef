//! Takes the best of two assignments, part by part.
//!
//! A job that they place differently links its two agents. Agents that are linked form a *part*,
//! and each part can come from either assignment, whatever the others do. Among many agents a new
//! assignment is rarely better as a whole, but it nearly always has some better parts.

use crate::memory::layout;
use crate::search::Search;

/// The loss of a part that breaks a limit. No sum of costs comes near it.
const BROKEN: i64 = 1 << 60;

#[derive(Default)]
pub(super) struct Crossover<'a> {
    /// Per agent, one that is nearer to the agent that stands for its part.
    link: &'a mut [u16],
    /// Per agent that stands for a part, how much more the part costs than in the best answer.
    loss: &'a mut [i64],
}

impl<'a> Crossover<'a> {
    layout!(|size| { link: [u16; size.places], loss: [i64; size.places] });

    /// Gives each part of the working assignment that is dearer, or breaks a limit, the best answer's.
    pub fn take_better_parts(&mut self, search: &mut Search) {
        let (jobs, agents) = (search.model.jobs(), search.model.agents());
        for agent in 0..agents {
            let is_broken = search.state.is_overloaded(agent)
                || search.state.rules.as_ref().is_some_and(|rules| rules.is_short(agent));
            self.link[agent] = agent as u16;
            self.loss[agent] = if is_broken { BROKEN } else { 0 };
        }
        let mut differences = 0;
        for job in 0..jobs {
            let (new, old) = (search.state.place_of(job), search.best_place(job));
            if new != old {
                // Jobs that are left out have no bearing on each other.
                let part = self.part_of(new.min(old));
                let other = if new.max(old) < agents { self.part_of(new.max(old)) } else { part };
                let cost = |place| search.model.cost(place, job).map_or(0, i64::from);
                let joined = if other == part { 0 } else { self.loss[other] };
                self.loss[part] = (self.loss[part] + joined + cost(new) - cost(old)).min(BROKEN);
                self.link[other] = part as u16;
                differences += 1;
            }
        }
        for job in 0..jobs {
            let (new, old) = (search.state.place_of(job), search.best_place(job));
            if new != old && self.loss_at(new.min(old)) > 0 {
                search.state.put(&search.model, job, old);
            }
        }
        search.charge(4 * (jobs + agents));
        search.charge_pairs(10 * differences);
    }

    fn loss_at(&mut self, agent: usize) -> i64 {
        let part = self.part_of(agent);
        self.loss[part]
    }

    fn part_of(&mut self, mut agent: usize) -> usize {
        while usize::from(self.link[agent]) != agent {
            self.link[agent] = self.link[usize::from(self.link[agent])];
            agent = self.link[agent].into();
        }
        agent
    }
}
