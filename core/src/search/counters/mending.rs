//! Suggests a move towards keeping a broken limit.

use super::{Amount, Counter, Per};
use crate::search::{Pair, Search};

/// How many jobs or pairs are drawn in search of one that bears on the limit.
const DRAWS: usize = 24;

#[derive(Clone, Copy)]
pub(crate) enum Mend {
    /// Move this job elsewhere.
    Evict(usize),
    /// Move any of this agent's jobs elsewhere.
    Unload(usize),
    /// Move a job to this pair.
    Take(Pair),
    /// Take all jobs off some agent.
    Close,
}

impl<'a> Search<'a> {
    /// The broken limit of this rank: its counter with its number, and its scope.
    pub(crate) fn broken_limit(&self, rank: usize) -> Option<(&'a Counter, usize, usize)> {
        let (counters, tallies) = (self.model.counters()?, self.state.tallies.as_ref()?);
        let slot = *tallies.broken.members().get(rank)? as usize;
        let index = counters.all.partition_point(|it| it.slots().end <= slot);
        Some((&counters.all[index], index, tallies.scope_of(&counters.all[index], slot)))
    }

    /// A move for that limit, if one is found.
    pub(crate) fn suggest_mend(&mut self, rank: usize) -> Option<Mend> {
        let (counter, _, scope) = self.broken_limit(rank)?;
        self.charge(30);
        let may_close = counter.waived_floor(&self.model, scope).is_some();
        if counter.amount == Amount::Nothing {
            Some(Mend::Close)
        } else if counter.is_floor() && !(may_close && self.random.below(2) == 0) {
            self.draw_arrival(counter, scope).map(Mend::Take)
        } else if may_close || (counter.is_on_all_jobs && counter.per == Per::Agent) {
            Some(Mend::Unload(scope))
        } else {
            self.draw_departure(counter, scope).map(Mend::Evict)
        }
    }

    fn draw_arrival(&mut self, counter: &Counter, scope: usize) -> Option<Pair> {
        let Search { model, state, random, work, .. } = self;
        let counters = model.counters()?;
        (0..DRAWS).find_map(|_| {
            *work += 12;
            let (job, _) = counter.member(model, |count| random.below(count))?;
            let pair = match counter.per {
                Per::Agent => model.pair(scope, job)?,
                _ => model.nth_pair(job, random.below(model.pair_count(job)))?,
            };
            let is_inside = |place| counters.scope(model, counter, place) == Some(scope);
            let is_new = counter.amount != Amount::Jobs
                || counter.only_moves
                || !is_inside(state.place_of(job));
            (is_new && is_inside(pair.place)).then_some(pair)
        })
    }

    fn draw_departure(&mut self, counter: &Counter, scope: usize) -> Option<usize> {
        let Search { model, state, random, work, .. } = self;
        let counters = model.counters()?;
        // One of a set's members in this many is in the scope.
        let draws = if counter.is_on_all_jobs { DRAWS } else { DRAWS.max(counter.slots as usize) };
        (0..draws).find_map(|_| {
            *work += 12;
            let (job, member) = counter.member(model, |count| random.below(count))?;
            let place = state.place_of(job);
            let is_inside = counters.scope(model, counter, place) == Some(scope);
            (is_inside && counters.member_amount(model, counter, place, member) != 0).then_some(job)
        })
    }
}
