//! Examines one node of the tree, a job at a time, and says where a job may go next.
//!
//! A job tries its places in a fixed order, the cheapest first. Once a place is refuted for it, that
//! place is refuted for its later twins too, and so is any empty twin of an empty place.

use bytemuck::{Pod, Zeroable};

use super::totals::{Totals, is_empty};
use super::twins::Twins;
use crate::memory::layout;
use crate::methods::rule_prices::RulePrices;
use crate::search::{Pair, Search};

/// In choosing the job to branch on, each of its sets counts as this part of a typical demand.
const SET_WEIGHT: f32 = 0.5;
/// Every job counts as at least this large, so that fewer choices always come first among equals.
const LEAST_SIZE: f32 = 0.1;

/// The prices take a step between two passes over a node. One step proves more than none, and
/// further ones cost more than they prune.
const MOST_PASSES: u32 = 2;

/// Where a place stands in a job's order: its cost, and then its number.
type Rank = (i64, usize);

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Choice {
    priced: i64,
    place: u64,
}

pub(super) enum Verdict {
    /// Some jobs are still to be looked at.
    Open,
    /// No answer that extends the node would be the best so far.
    Refuted,
    /// Every job is placed.
    Complete,
    Branch {
        job: usize,
        choices: usize,
    },
}

#[derive(Default)]
pub(super) struct Node<'a> {
    pub twins: Twins<'a>,
    pub prices: Option<&'a mut RulePrices<'a>>,
    totals: Totals<'a>,
    /// The pairs that are open to the job in hand.
    open: &'a mut [Choice],
    /// The passes over the jobs that this node has had.
    passes: u32,
    job: usize,
    /// The job that is most pressing so far: how much, which, and its number of choices.
    pressing: Option<(f32, usize, usize)>,
}

impl<'a> Node<'a> {
    layout!(|size| { twins: (Twins), totals: (Totals), open: [Choice; size.places] });

    /// Starts on the working assignment.
    pub fn open(&mut self, search: &mut Search) {
        self.totals.aim_at(search, search.wanted_value());
        self.begin_pass(search, 0);
    }

    /// Starts on the working assignment after a job has come to `place`.
    pub fn follow(&mut self, search: &mut Search, place: usize) {
        self.measure_rows(search, place);
        self.begin_pass(search, 0);
    }

    /// Takes note of a change at `place`, and of any better answer.
    pub fn measure_rows(&mut self, search: &mut Search, place: usize) {
        self.totals.update(search, place);
        search.charge_pairs(8);
    }

    fn begin_pass(&mut self, search: &mut Search, passes: u32) {
        self.totals.clear(search);
        if let Some(prices) = &mut self.prices {
            prices.begin_pass(true);
        }
        (self.job, self.passes, self.pressing) = (0, passes + 1, None);
    }

    /// Looks at the next free job with its copies, or at the sums of them all.
    pub fn advance(&mut self, search: &mut Search) -> Verdict {
        let (jobs, first) = (search.model.jobs(), self.job);
        while self.job < jobs && search.state.is_placed(self.job) {
            self.count(search, self.job, search.state.place_of(self.job));
            self.job += 1;
        }
        search.charge_pairs(3 * (self.job - first));
        if self.job < jobs {
            return self.look_at_job(search);
        }
        let Some((_, job, choices)) = self.pressing else { return Verdict::Complete };
        if self.totals.break_a_limit(search) {
            return Verdict::Refuted;
        }
        let Some(prices) = &mut self.prices else { return Verdict::Branch { job, choices } };
        let margin = prices.margin(search);
        if margin < 0 {
            return Verdict::Refuted;
        }
        if self.passes >= MOST_PASSES || choices <= 1 {
            return Verdict::Branch { job, choices };
        }
        prices.close(search, margin);
        self.begin_pass(search, self.passes);
        Verdict::Open
    }

    /// Counts a pair towards the bound from prices.
    fn count(&mut self, search: &Search, job: usize, place: usize) {
        if let (Some(prices), Some(pair)) = (&mut self.prices, search.model.pair(place, job)) {
            prices.count(search, &pair, prices.priced_cost(search, &pair));
        }
    }

    fn look_at_job(&mut self, search: &mut Search) -> Verdict {
        let (model, job) = (&search.model, self.job);
        let lead = model.bundles().lead(job);
        let copies =
            model.bundles().first_job(lead) + model.problem().rules().copies_of(lead) - job;
        let (first, mut open, mut choices) = (self.first_rank(search, job), 0, 0);
        self.totals.begin_job();
        for pair in model.pairs_of(job) {
            if rank(search, &pair) >= first && self.totals.admits(search, &pair) {
                self.totals.add_choice(search, &pair);
                let priced =
                    self.prices.as_ref().map_or(0, |prices| prices.priced_cost(search, &pair));
                self.open[open] = Choice { priced, place: pair.place as u64 };
                open += 1;
                choices += usize::from(!self.has_empty_twin(search, pair.place));
            }
        }
        let sets =
            search.state.rules.as_ref().map_or(0, |rules| rules.crowds.memberships(job).len());
        search.charge(model.pair_count(job) * (8 + copies + 4 * sets + 5 * model.rows()));
        if open < copies {
            return Verdict::Refuted;
        }
        // Each copy takes another place.
        for left in (open + 1 - copies..=open).rev() {
            let cheapest = (0..left).min_by_key(|&at| self.open[at].priced).unwrap_or(0);
            self.count(search, job, self.open[cheapest].place as usize);
            self.open[cheapest] = self.open[left - 1];
        }
        let size = self.totals.end_job(search, copies) + SET_WEIGHT * sets as f32 + LEAST_SIZE;
        let pressure = if choices <= 1 { f32::MAX } else { size / choices as f32 };
        let is_first_twin =
            self.twins.job_before(job).is_none_or(|twin| search.state.is_placed(twin));
        if is_first_twin && self.pressing.is_none_or(|(most, ..)| pressure > most) {
            self.pressing = Some((pressure, job, choices));
        }
        self.job += copies;
        Verdict::Open
    }

    /// The job's next place after the one that is `refuted`.
    pub fn next_place(
        &self,
        search: &mut Search,
        job: usize,
        refuted: Option<usize>,
    ) -> Option<usize> {
        search.charge_pairs(3 * search.model.pair_count(job));
        let first = match refuted {
            Some(place) => (rank(search, &search.model.pair(place, job)?).0, place + 1),
            None => self.first_rank(search, job),
        };
        let open = search.model.pairs_of(job).filter(|pair| {
            rank(search, pair) >= first
                && !self.has_empty_twin(search, pair.place)
                && self.totals.admits(search, pair)
        });
        open.map(|pair| rank(search, &pair)).min().map(|(_, place)| place)
    }

    /// The rank of the place that the job's twin has taken, if one has.
    fn first_rank(&self, search: &Search, job: usize) -> Rank {
        /// Looking further back through free twins would only tighten the node's bounds.
        const MOST_FREE_TWINS: usize = 32;
        let earlier =
            core::iter::successors(self.twins.job_before(job), |&job| self.twins.job_before(job));
        let placed = earlier.take(MOST_FREE_TWINS).find(|&twin| search.state.is_placed(twin));
        let pair = placed.and_then(|twin| search.model.pair(search.state.place_of(twin), job));
        pair.map_or((i64::MIN, 0), |pair| rank(search, &pair))
    }

    fn has_empty_twin(&self, search: &Search, place: usize) -> bool {
        self.twins
            .place_before(place)
            .is_some_and(|twin| is_empty(search, twin) && is_empty(search, place))
    }
}

/// It does not depend on the other jobs, and is the same for twins.
fn rank(search: &Search, pair: &Pair) -> Rank {
    let charge = search.state.rules.as_ref().map_or(0, |rules| rules.opening.charge(pair.place));
    (i64::from(pair.cost) + charge, pair.place)
}
