//! Reasons for infeasibility that come from counting under the side rules.
//!
//! Each test reads the stated pairs about once, and rests on the screening before it: every job
//! fits some place, and no resource is short overall.

mod budgets;
mod crowds;
mod floors;

use crate::problem::Feature;
use crate::search::{Flow, Model, Search};

/// Where pairs are stated per job, a test that looks for agents reads at most this many pairs for
/// each job or member of a set, plus the second number. It then gives up.
const READS_PER_JOB: usize = 16;
const SPARE_READS: usize = 1 << 20;

/// What the tests share.
struct Count<'c, 'a> {
    model: &'c Model<'a>,

    /// A number per agent or zone, zero at the start of each test.
    tally: &'c mut [i64],
    reads: usize,
    most_reads: usize,
}

/// Runs the test that has number `next`, and moves on to the following one.
pub(crate) fn count_under_rules(search: &mut Search, next: &mut usize) -> Flow {
    let tallies = Feature::Diagnosis.or_default(search.state.tallies.as_mut());
    let (model, Some(tallies)) = (&search.model, tallies) else {
        return Flow::Done;
    };
    let tally = &mut *tallies.marks;
    tally.fill(0);
    let members = model.problem().dimensions().rules().map_or(0, |counts| counts.members);
    let most_reads = match model.is_per_job() {
        true => (model.jobs() + members).saturating_mul(READS_PER_JOB).saturating_add(SPARE_READS),
        false => usize::MAX,
    };
    let mut count = Count { model, tally, reads: model.places(), most_reads };
    let row = (*next).saturating_sub(2) / 3;
    let (reason, is_last) = match *next {
        0 => (count.too_few_agents(), false),
        1 => (count.too_crowded(), false),
        // The row past the resources stands for the limits that need none.
        _ => match (*next - 2) % 3 {
            0 => (count.floors_too_high(row), false),
            1 => (count.too_few_moves(row), false),
            _ => (count.too_few_open(row), row == model.resources()),
        },
    };
    let reads = count.reads;

    search.charge_pairs(2 * reads);
    search.record.infeasibility = reason.or(search.record.infeasibility);
    *next += 1;
    if reason.is_some() || is_last { Flow::Done } else { Flow::Continue }
}

impl Count<'_, '_> {
    fn is_compulsory(&self, job: usize) -> bool {
        self.model.pair(self.model.agents(), job).is_none()
    }

    /// A stated set's compulsory members, counting each copy.
    fn compulsory_members(&mut self, members: &[u32]) -> i64 {
        let (bundles, rules) = (self.model.bundles(), self.model.problem().rules());
        self.reads += members.len();
        let jobs = members.iter().map(|&job| job as usize);
        let compulsory = jobs.filter(|&job| self.is_compulsory(bundles.first_job(job)));
        compulsory.map(|job| rules.copies_of(job) as i64).sum()
    }

    /// An agent's floor, unless it may stay empty.
    fn binding_floor(&self, row: usize, agent: usize) -> i64 {
        if self.model.problem().rules().opening_cost_of(agent).is_some() {
            0
        } else {
            self.model.floor(row, agent)
        }
    }
}
