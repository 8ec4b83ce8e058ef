//! The move of a family: all the jobs that keep one switch on at one agent.
//!
//! A set-up is saved, or an agent closed, only when the last of them leaves, so no move of one job
//! shows the gain.

use super::walk::Walk;
use crate::search::counters::{Kind, Step};
use crate::search::{Model, Search};

/// The other trials get this many times the work of these.
const OTHER_WORK: u64 = 3;

/// It catches up on no more than this much work, which other methods may have had.
const LONGEST_WAIT: u64 = 10_000;
/// The jobs of a place that are searched for a family, which bounds a piece of work.
const MOST_READ: usize = 1024;

type StepAt<'s> = &'s dyn Fn(&Model, &Walk, usize) -> Option<Step>;

impl Walk<'_> {
    /// Tries to shift a family, or to swap two, if it is time to. `jobs` is room for their members.
    pub fn try_family(&mut self, search: &mut Search, jobs: &mut [u32]) {
        while search.work >= self.next_family
            && search.model.counters().is_some_and(|it| it.has_switches)
        {
            let began = search.work;
            self.try_one_family(search, jobs);
            search.charge_counters();
            self.next_family = self.next_family.max(began.saturating_sub(LONGEST_WAIT))
                + (1 + OTHER_WORK) * (100 + search.work - began);
        }
    }

    fn try_one_family(&mut self, search: &mut Search, jobs: &mut [u32]) -> Option<()> {
        let job = search.random.below(search.model.jobs());
        let leaving = self.gather(search, job, jobs)?;
        let Step { from, to } = self.step_to(self.draw_pair(search, job)?)?;
        let other = self.job_on(search, to.place).filter(|_| search.random.below(2) == 0);
        let returning = other.and_then(|other| self.gather(search, other, &mut jobs[leaving..]));
        let count = leaving + returning.unwrap_or(0);
        let threshold = self.draw_threshold(search);
        let step_at = |model: &Model, walk: &Walk, index: usize| {
            let place = if index < leaving { to.place } else { from.place };
            walk.step_to(model.pair(place, jobs[index] as usize)?)
        };
        (self.weigh_in_full(search, count, &step_at) <= threshold).then_some(())?;
        for index in 0..count {
            if let Some(step) = step_at(&search.model, self, index) {
                self.shift(search, step.to);
            }
        }
        self.review(search);
        Some(())
    }

    /// Lists the jobs on the job's place that share one of its switches. Returns their number.
    fn gather(&self, search: &mut Search, job: usize, jobs: &mut [u32]) -> Option<usize> {
        let Search { model, state, random, work, .. } = search;
        let counters = model.counters()?;
        let memberships = counters.memberships(job);
        let drawn = random.below(memberships.len() + usize::from(counters.opening().is_some()));
        let switch = memberships.get(drawn).map(|membership| membership.counter);
        let kind =
            switch.map_or(counters.opening(), |switch| counters.all().get(switch as usize))?.kind;
        let mut count = 0;
        for other in state.jobs_on(self.held(job).place).take(if kind == Kind::Switch {
            MOST_READ
        } else {
            0
        }) {
            *work += 4;
            if switch.is_none_or(|switch| {
                counters.memberships(other).iter().any(|it| it.counter == switch)
            }) {
                jobs[count] = other as u32;
                count += 1;
            }
        }
        (count > 0).then_some(count)
    }

    /// The whole change that some steps bring, with all that switches do to the rows.
    pub(super) fn weigh_in_full(
        &mut self,
        search: &mut Search,
        count: usize,
        step_at: StepAt,
    ) -> f32 {
        let mut change = 0.0;
        for is_undoing in [false, true] {
            for index in 0..count {
                let Some(step @ Step { from, to }) = step_at(&search.model, self, index) else {
                    continue;
                };
                let (left, entered) = if is_undoing { (to, from) } else { (from, to) };
                let added = self.penalties.count_in_full(search, &left, -1)
                    + self.penalties.count_in_full(search, &entered, 1);
                change += if is_undoing { 0.0 } else { added + self.cost_change(search, &step) };
            }
        }
        change
    }
}
