//! Crowds as an exchange meets them. Two jobs are *rivals* if a set allows only one of them on an
//! agent: a bit mask then tells which jobs must leave for another to enter.

use crate::memory::Arena;

use crate::search::Search;

/// If more than this part of all pairs are rivals, they matter more than sizes do.
const MANY: f32 = 0.35;
/// If there is a set for more than this part of all pairs, a table is quicker than the sets.
const DENSE: f32 = 0.02;

#[derive(Default)]
pub(super) struct Rivals<'a> {
    pub has_crowds: bool,
    pub are_many: bool,
    /// Whether some set counts per zone, or allows several jobs.
    has_other_crowds: bool,
    /// `[job][job]`: a bit for each pair of rivals, or empty. A job's row is filled when it is first
    /// needed, and then has its own bit set.
    table: &'a mut [u32],
    words_per_job: usize,
}

impl<'a> Rivals<'a> {
    pub fn new(search: &mut Search, arena: &mut Arena<'a>) -> Self {
        let Some(counters) = search.model.counters() else { return Self::default() };
        let (mut pairs, mut sets, mut has_other_crowds) = (0.0, 0, false);
        for (_, crowd) in counters.beyond_rows().filter(|it| it.1.is_crowd()) {
            let mut size = 0.0;
            crowd.for_members(&search.model, |_, _| size += 1.0);
            pairs += if crowd.makes_rivals() { size * (size - 1.0) } else { 0.0 };
            has_other_crowds |= !crowd.makes_rivals();
            sets += 1;
        }
        search.work += 3 * sets as u64;
        let jobs = search.model.jobs();
        let (all_pairs, words_per_job) = (jobs as f32 * jobs as f32, jobs.div_ceil(32));
        let words = jobs.saturating_mul(words_per_job);
        let has_table = sets as f32 > DENSE * all_pairs && words <= arena.free() / 8;
        let table = arena.take(if has_table { words } else { 0 }).unwrap_or_default();
        let are_many = pairs > MANY * all_pairs;
        Self { has_crowds: sets > 0, are_many, has_other_crowds, table, words_per_job }
    }

    /// Adds `bits` to the marks of the job's rivals.
    pub fn mark(&mut self, search: &mut Search, job: usize, bits: u16, marks: &mut [u16]) {
        let Some(row) = self.row(search, job) else {
            return for_rivals(search, job, |rival| marks[rival] |= bits);
        };
        for (marks, word) in marks.chunks_mut(32).zip(row) {
            for (bit, mark) in marks.iter_mut().enumerate() {
                *mark |= if word & (1 << bit) == 0 { 0 } else { bits };
            }
        }
        search.charge(marks.len() / 2);
    }

    /// Clears all marks, given the jobs whose rivals have them.
    pub fn unmark(&self, search: &mut Search, jobs: &[u32], marks: &mut [u16]) {
        if !self.table.is_empty() {
            search.charge(marks.len() / 16);
            return marks.fill(0);
        }
        jobs.iter().for_each(|&job| for_rivals(search, job as usize, |rival| marks[rival] = 0));
    }

    /// Whether a job that is on no agent would break a set by joining this one.
    pub fn clashes(&mut self, search: &mut Search, job: usize, agent: usize) -> bool {
        let Some(row) = self.row(search, job) else { return is_crowded(search, job, agent, true) };
        let is_rival = |other: usize| row[other / 32] >> (other % 32) & 1 == 1;
        search.state.jobs_on(agent).any(is_rival) || self.bars(search, job, agent)
    }

    /// The same, but for the sets of rivals.
    pub fn bars(&self, search: &mut Search, job: usize, agent: usize) -> bool {
        self.has_other_crowds && is_crowded(search, job, agent, false)
    }

    fn row(&mut self, search: &mut Search, job: usize) -> Option<&'_ [u32]> {
        let row = self.table.get_mut(job * self.words_per_job..)?.get_mut(..self.words_per_job)?;
        if row[job / 32] >> (job % 32) & 1 == 0 {
            row[job / 32] |= 1 << (job % 32);
            for_rivals(search, job, |rival| row[rival / 32] |= 1 << (rival % 32));
        }
        Some(row)
    }
}

/// The job itself may be among those visited.
fn for_rivals(search: &mut Search, job: usize, mut visit: impl FnMut(usize)) {
    let Search { model, work, .. } = search;
    let Some(counters) = model.counters() else { return };
    for membership in counters.memberships(job) {
        let crowd = &counters.all()[membership.counter as usize];
        if crowd.makes_rivals() {
            crowd.for_members(model, |rival, _| {
                visit(rival);
                *work += 2;
            });
            *work += 4;
        }
    }
}

fn is_crowded(search: &mut Search, job: usize, agent: usize, with_rivals: bool) -> bool {
    search
        .charge(5 * search.model.counters().map_or(0, |counters| counters.memberships(job).len()));
    search
        .state
        .barrier(&search.model, job, agent, |crowd| with_rivals || !crowd.makes_rivals())
        .is_some()
}
