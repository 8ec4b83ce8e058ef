//! Too few agents or zones for the copies of a job, or for the members of a set.

use super::Count;
use crate::problem::Infeasibility;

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
            let mut agents = 0;
            self.for_hosts(self.model.bundles().first_job(job), &mut |_, _| {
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
        let (model, crowds) = (self.model, &self.rules.crowds);
        let rules = model.problem().rules();
        let reason = |index, jobs, room| {
            let crowd = rules.crowd(index);
            Some(Infeasibility::TooCrowded { rule: crowd.rule, set: crowd.set, jobs, room })
        };
        for job in 0..model.jobs() {
            let mut sets = crowds.memberships(job).iter();
            let broken = sets.find(|member| member.weight > crowds.max(member.set as usize));
            if let Some(member) = broken.filter(|_| self.is_compulsory(job)) {
                let set = member.set as usize;
                return reason(set, member.weight.into(), crowds.max(set).into());
            }
        }
        for index in 0..rules.crowd_count() {
            let (crowd, mark) = (rules.crowd(index), index as i64 + 1);
            let (jobs, mut room) = (self.compulsory_members(crowd.jobs), 0);
            for job in crowd.jobs.iter().map(|&job| model.bundles().first_job(job as usize)) {
                if room < jobs && self.is_compulsory(job) {
                    self.for_hosts(job, &mut |agent, marks| {
                        let scope = crowds.scope(index, agent).unwrap_or(0) as usize;
                        room += i64::from(crowd.max) * i64::from(marks[scope] != mark);
                        marks[scope] = mark;
                        room < jobs
                    })?;
                }
            }
            if room < jobs {
                return reason(index, jobs, room);
            }
        }
        None
    }
}
