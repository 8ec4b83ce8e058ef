//! Takes the best of two assignments, part by part.
//!
//! A job that they place differently links its two agents. Agents that are linked form a *part*,
//! and each part can come from either assignment, whatever the others do. Among many agents a new
//! assignment is rarely better as a whole, but it nearly always has some better parts.

use super::{Model, Search};
use crate::memory::layout;
use crate::problem::Feature;

/// The loss of a part that breaks a limit. No sum of costs comes near it.
const BROKEN: i64 = 1 << 60;

/// It has no tables, and does nothing, until a method that suits many agents carves them.
#[derive(Default)]
pub(crate) struct Crossover<'a> {
    /// Per agent, one that is nearer to the agent that stands for its part.
    link: &'a mut [u16],
    /// Per agent that stands for a part, how much more the part costs in the new assignment.
    loss: &'a mut [i64],
}

impl<'a> Crossover<'a> {
    layout!(|size| { link: [u16; size.places], loss: [i64; size.places] });

    fn begin(&mut self, model: &Model, is_broken: impl Fn(usize) -> bool) {
        for agent in 0..model.agents() {
            self.link[agent] = agent as u16;
            self.loss[agent] = if is_broken(agent) { BROKEN } else { 0 };
        }
    }

    /// Takes note of a job's two places, which differ.
    fn join(&mut self, model: &Model, job: usize, new: usize, old: usize) {
        // Jobs that are left out have no bearing on each other.
        let part = self.part_of(new.min(old));
        let other = if new.max(old) < model.agents() { self.part_of(new.max(old)) } else { part };
        let cost = |place| model.cost(place, job).map_or(0, i64::from);
        let joined = if other == part { 0 } else { self.loss[other] };
        self.loss[part] = (self.loss[part] + joined + cost(new) - cost(old)).min(BROKEN);
        self.link[other] = part as u16;
    }

    /// Whether a job with these two places is in a part where the old assignment is better.
    fn keeps_old(&mut self, new: usize, old: usize) -> bool {
        new != old && {
            let part = self.part_of(new.min(old));
            self.loss[part] > 0
        }
    }

    fn part_of(&mut self, mut agent: usize) -> usize {
        while usize::from(self.link[agent]) != agent {
            self.link[agent] = self.link[usize::from(self.link[agent])];
            agent = self.link[agent].into();
        }
        agent
    }
}

impl Search<'_> {
    fn can_cross(&self) -> bool {
        Feature::Specialists.is_built()
            && !self.crossover.link.is_empty()
            && self.record.value().is_some()
            && self.model.objective().is_sum()
    }

    /// Gives each part of the working assignment that is dearer, or breaks a limit, the best
    /// answer's places, and then records it if it is the best.
    pub(crate) fn keep_better_parts(&mut self) {
        // A counter may reach across parts, and make the mix worse than the whole.
        if self.model.has_side_rules() && self.keep_if_best() {
            return;
        }
        if self.can_cross() {
            let Search { model, state, record, crossover, .. } = self;
            crossover.begin(model, |agent| state.is_overloaded(agent));
            let (best, mut differences) = (record.assignment(), 0);
            for job in 0..model.jobs() {
                let (new, old) = (state.place_of(job), model.place_in(best, job));
                if new != old {
                    crossover.join(model, job, new, old);
                    differences += 1;
                }
            }
            for job in 0..model.jobs() {
                if crossover.keeps_old(state.place_of(job), model.place_in(best, job)) {
                    state.put(model, job, model.place_in(best, job));
                }
            }
            self.charge(4 * (self.model.jobs() + self.model.agents()));
            self.charge_pairs(10 * differences);
        }
        self.keep_if_best();
    }

    /// Records a feasible assignment from outside that is the best so far, but for the parts that
    /// were better before. Threads that share their answers thus lose none of their gains.
    pub(crate) fn adopt(&mut self, offered: &[u16], mut value: i64) {
        // A side rule may reach across parts.
        let crosses = self.can_cross() && !self.model.has_side_rules();
        let Search { model, record, crossover, .. } = self;
        if !crosses {
            return record.adopt(value, |position, _| model.agent_for(position, |at| offered[at]));
        }
        crossover.begin(model, |_| false);
        for job in 0..model.jobs() {
            let (new, old) =
                (model.place_in(offered, job), model.place_in(record.assignment(), job));
            if new != old {
                crossover.join(model, job, new, old);
            }
        }
        for agent in 0..model.agents() {
            if crossover.part_of(agent) == agent {
                value -= crossover.loss[agent].max(0);
            }
        }
        let place = |agent: u16| usize::from(agent).min(model.agents());
        record.adopt(value, |position, old| {
            let new = offered[position];
            if crossover.keeps_old(place(new), place(old)) { old } else { new }
        });
    }
}
