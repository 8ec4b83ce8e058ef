//! Too few agents or zones for the copies of a job, or for the members of a set.

use super::Count;
use crate::problem::{Infeasibility, Table};

impl Count<'_, '_> {
    /// Calls `wants_more` with the agents that the job fits, until it says no. `None` if the test
    /// must give up.
    fn for_hosts(
        &mut self,
        job: usize,
        wants_more: &mut dyn FnMut(usize, &mut [i64]) -> bool,
    ) -> Option<()> {
        let model = self.model;
        for rank in 0..model.pair_count(job) {
            self.reads = Some(self.reads + 1).filter(|&reads| reads < self.most_reads)?;
            if let Some(pair) = model.nth_pair(job, rank)
                && pair.place < model.agents()
                && model.fits_alone(pair.place, job)
                && !wants_more(pair.place, self.tally)
            {
                break;
            }
        }
        Some(())
    }

    pub(super) fn too_few_agents(&mut self) -> Option<Infeasibility> {
        let copies = self.model.problem().rules().copies.iter().map(|&copies| usize::from(copies));
        for (job, copies) in copies.enumerate() {
            // The copies without a pin keep off the agents of the others.
            let is_pinned = |&copy: &usize| self.model.pin(copy).is_some();
            let Some(free) = self.model.copies_of(job).find(|copy| !is_pinned(copy)) else {
                continue;
            };
            let mut agents = self.model.copies_of(job).filter(is_pinned).count();
            self.for_hosts(free, &mut |_, _| {
                agents += 1;
                agents < copies
            })?;
            if agents < copies {
                return Some(Infeasibility::TooFewAgents { job, agents });
            }
        }
        None
    }

    pub(super) fn too_crowded(&mut self) -> Option<Infeasibility> {
        let (model, counters) = (self.model, self.model.counters()?);
        let rules = model.problem().rules();
        for job in (0..model.jobs()).filter(|&job| self.is_compulsory(job)) {
            for run in counters.memberships(job).chunk_by(|one, other| one.counter == other.counter)
            {
                let crowd = &counters.all()[run[0].counter as usize];
                let ((rule, set), jobs) = (counters.rule_of(crowd, model), run.len() as i64);
                if let Some(room) = crowd
                    .uniform_limit()
                    .filter(|&room| crowd.is_crowd() && jobs > room && rule != Table::Limits)
                {
                    return Some(Infeasibility::TooCrowded { rule, set, jobs, room });
                }
            }
        }
        for index in 0..rules.crowd_count() {
            let (crowd, mark) = (rules.crowd(index), index as i64 + 1);
            let (jobs, mut room) = (self.compulsory_members(crowd.jobs), 0);
            for job in crowd.jobs.iter().flat_map(|&job| model.copies_of(job as usize)) {
                if room < jobs && self.is_compulsory(job) {
                    self.for_hosts(job, &mut |agent, marks| {
                        let scope = if crowd.rule == Table::ZoneSpread {
                            rules.zone[agent].into()
                        } else {
                            agent
                        };
                        room += i64::from(crowd.max) * i64::from(marks[scope] != mark);
                        marks[scope] = mark;
                        room < jobs
                    })?;
                }
            }
            if room < jobs {
                return Some(Infeasibility::TooCrowded {
                    rule: crowd.rule,
                    set: crowd.set,
                    jobs,
                    room,
                });
            }
        }
        None
    }
}
