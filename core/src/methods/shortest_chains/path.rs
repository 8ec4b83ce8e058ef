//! Dijkstra's search for one chain, over the jobs that it could eject.
//!
//! A job's *label* is what the best chain that ejects it adds to the reduced costs and the priced
//! slack. That is the chain's cost if the holes at its two ends were of no account, so chains are
//! followed in that order, and judged by their true cost once a job lands where there is room.

use bytemuck::{Pod, Zeroable};

use super::ChainSize;
use super::choices::Choices;
use crate::memory::layout;
use crate::methods::prices::Prices;
use crate::numeric::excess::overload;
use crate::numeric::heap;
use crate::search::{Flow, Pair, Search};

/// The parent of a chain's first job.
const NO_JOB: u32 = u32::MAX;
/// The label of a job that has been followed, which no other chain may then reach.
const SETTLED: f32 = f32::MIN;
/// A place's jobs are looked at if ejecting one with this reduced cost, in typical spreads of
/// cost, could still beat the best chain.
const HOPE: f32 = 0.15;
/// The most jobs that wait to be followed. No search has the work to follow more.
const LONGEST_QUEUE: u64 = 1 << 15;

/// A job where it is, and the best chain that ejects it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Node {
    cost: i32,
    /// What it adds to a label: its demands at their prices, less its reduced cost.
    step: f32,
    /// The number of the search that the next two belong to.
    search: u32,
    label: f32,
    /// The job that takes its room, and the rank of that pair.
    parent: u32,
    parent_rank: u32,
}

impl Node {
    /// The pair that takes its room; `None` for a chain's first job.
    #[inline]
    fn arrival(&self, search: &Search) -> Option<Pair> {
        let parent = Some(self.parent).filter(|&parent| parent != NO_JOB)?;
        search.model.nth_pair(parent as usize, self.parent_rank as usize)
    }
}

#[derive(Default)]
pub(super) struct Path<'a> {
    nodes: &'a mut [Node],
    /// `[job][row]`: its demands where it is.
    demands: &'a mut [i32],
    /// `[place][row]`: the room that the chain in hand frees. Between pieces it is all zeros.
    freed: &'a mut [i64],
    /// Per row, the room that an arriving job lacks.
    lack: &'a mut [i64],
    queue: &'a mut [u64],
    queued: usize,
    /// Counts the searches.
    search: u32,
    start: usize,
    /// What the start's overload is worth at the prices, which labels leave out.
    relief: f32,
    /// The value to beat, and the last job and pair of the chain that has it.
    best: f32,
    end: Option<Pair>,
}

impl<'a> Path<'a> {
    layout!(|size: ChainSize| {
        nodes: [Node; size.model.jobs],
        demands: [i32; size.model.jobs * size.model.rows],
        freed: [i64; size.model.cells()],
        lack: [i64; size.model.rows],
        queue: [u64; if size.model.jobs < LONGEST_QUEUE { size.model.jobs } else { LONGEST_QUEUE }],
    });

    /// Takes note of where a job is.
    pub fn read_job(&mut self, search: &mut Search, choices: &Choices, job: usize) {
        let model = &search.model;
        let Some(pair) = model.pair(search.state.place_of(job), job) else { return };
        let unpriced = if model.is_peak_load() { 0.0 } else { pair.cost as f32 };
        let node = &mut self.nodes[job];
        (node.cost, node.step) = (pair.cost, choices.least[job] - unpriced);
        for row in 0..model.rows() {
            self.demands[job * model.rows() + row] = model.demand_of(row, &pair);
        }
        search.charge_pairs(3);
    }

    /// Starts on a chain from this place whose value is below `limit`.
    pub fn begin(&mut self, search: &Search, prices: &Prices, place: usize, limit: f32) {
        self.search = self.search.checked_add(1).unwrap_or_else(|| {
            self.nodes.iter_mut().for_each(|node| node.search = 0);
            1
        });
        (self.start, self.queued, self.best, self.end) = (place, 0, limit, None);
        self.relief = worth(
            search,
            prices,
            place,
            search.state.slack(place).iter().map(|&slack| overload(slack)),
        );
    }

    /// Lets the chain start with this job, which is on its first place.
    pub fn add_first(&mut self, search: &mut Search, prices: &Prices, job: usize) {
        let slack = search.state.slack(self.start).iter();
        let demands = self.demands_of(job, search.model.rows());
        let hole = slack.zip(demands).map(|(&slack, &demand)| slack.max(0) + i64::from(demand));
        let label = self.nodes[job].step - worth(search, prices, self.start, hole);
        if label < self.best {
            self.reach(job, label, NO_JOB, 0);
        }
        search.charge_pairs(2);
    }

    pub fn demands_of(&self, job: usize, rows: usize) -> &[i32] {
        &self.demands[job * rows..][..rows]
    }

    pub fn has_end(&self) -> bool {
        self.end.is_some()
    }

    /// Follows the job with the least label. It is `Done` when none can beat the best chain.
    pub fn advance(&mut self, search: &mut Search, prices: &Prices, choices: &Choices) -> Flow {
        let Some(job) = heap::pop(&mut self.queue[..self.queued]).map(heap::index) else {
            return Flow::Done;
        };
        self.queued -= 1;
        search.charge(20);
        let label = core::mem::replace(&mut self.nodes[job].label, SETTLED);
        if label >= self.best {
            return Flow::Done;
        } else if label != SETTLED {
            let cost = self.free_room(search, job, 1);
            self.follow(search, prices, choices, job, (label, cost));
            self.free_room(search, job, -1);
        }
        Flow::Continue
    }

    /// Counts the moves of the chain that ejects `job` (`sign` is 1), or takes them back (-1).
    /// Returns what they add to the cost.
    fn free_room(&mut self, search: &mut Search, mut job: usize, sign: i64) -> i64 {
        let (rows, mut cost) = (search.model.rows(), 0);
        loop {
            let (own, arrival) = (self.nodes[job].cost, self.nodes[job].arrival(search));
            let place = search.state.place_of(job);
            for row in 0..rows {
                let taken = arrival.map_or(0, |pair| search.model.demand_of(row, &pair));
                self.freed[place * rows + row] +=
                    sign * (i64::from(self.demands[job * rows + row]) - i64::from(taken));
            }
            cost -= i64::from(own);
            search.charge_pairs(1);
            let Some(pair) = arrival else { return cost };
            (cost, job) = (cost + i64::from(pair.cost), pair.job);
        }
    }

    /// Tries each choice of an ejected job: it ends the chain there, or ejects others.
    fn follow(
        &mut self,
        search: &mut Search,
        prices: &Prices,
        choices: &Choices,
        job: usize,
        (label, cost): (f32, i64),
    ) {
        let (Search { model, state, .. }, mut work) = (&*search, 0);
        let (rows, from) = (model.rows(), state.place_of(job));
        for choice in choices.of(job) {
            let Some(pair) = model.nth_pair(job, choice.rank as usize) else { continue };
            work += 6 + 3 * rows;
            if pair.place == from || search.violation_by(&pair, 1) > 0 {
                continue;
            }
            let mut has_room = true;
            for (row, &slack) in state.slack(pair.place).iter().enumerate() {
                // An overload elsewhere may stay as it is.
                let slack = if pair.place == self.start { slack } else { slack.max(0) };
                self.lack[row] = i64::from(model.demand_of(row, &pair))
                    - (slack + self.freed[pair.place * rows + row]);
                has_room &= self.lack[row] <= 0;
            }
            let label = label + choice.reduced_cost;
            if has_room {
                let true_value = (cost + i64::from(pair.cost)) as f32 - self.relief;
                let value = if model.is_peak_load() { label } else { true_value };
                if value < self.best {
                    (self.best, self.end) = (value, Some(pair));
                }
                continue;
            }
            let spare = state.slack(pair.place).iter().map(|&slack| slack.max(0));
            let most_gain =
                worth(search, prices, pair.place, spare) + HOPE * model.typical_cost_spread();
            if label - most_gain >= self.best {
                continue;
            }
            let own = (0..rows).map(|row| model.demand_of(row, &pair).into());
            let base = label - worth(search, prices, pair.place, own);
            for other in state.jobs_on(pair.place) {
                work += 3;
                let node = &self.nodes[other];
                let label = base + node.step;
                let makes_room = || {
                    let mut rows = self.demands_of(other, rows).iter().zip(&*self.lack);
                    rows.all(|(&demand, &lack)| i64::from(demand) >= lack)
                };
                if label < self.best
                    && (node.search != self.search || label < node.label)
                    && makes_room()
                {
                    self.reach(other, label, job as u32, choice.rank);
                    work += 12;
                }
            }
        }
        search.charge(work);
    }

    fn reach(&mut self, job: usize, label: f32, parent: u32, parent_rank: u32) {
        if self.queued < self.queue.len() {
            let node = &mut self.nodes[job];
            *node = Node { search: self.search, label, parent, parent_rank, ..*node };
            self.queued += 1;
            heap::push(&mut self.queue[..self.queued], heap::key(label, job));
        }
    }

    /// Makes the best chain, if there is one, and the side rules' violation then stays within
    /// `most_violation`, and their charges leave it worth while. Says whether it did.
    pub fn apply(&mut self, search: &mut Search, choices: &Choices, most_violation: i64) -> bool {
        let Some(last) = self.end.take() else { return false };
        let (mut next, value) = (Some(last), search.state.cost() + search.state.charges());
        let (charges, overload) = (search.state.charges(), search.state.overload());
        while let Some(Pair { job, place, .. }) = next {
            let node = &mut self.nodes[job];
            next = node.arrival(search);
            // The rank has served, and now remembers the way back.
            node.parent_rank = search.state.place_of(job) as u32;
            search.state.put(&search.model, job, place);
        }
        let state = &search.state;
        let is_worth = state.charges() <= charges
            || state.overload() < overload
            || state.cost() + state.charges() < value;
        let is_kept =
            state.rule_violation() <= most_violation && is_worth && state.overload() <= overload;
        let mut job = last.job;
        while let Some(&Node { parent, parent_rank: origin, .. }) = self.nodes.get(job) {
            if is_kept {
                self.read_job(search, choices, job);
            } else {
                search.state.put(&search.model, job, origin as usize);
            }
            search.charge_pairs(8);
            job = parent as usize;
        }
        is_kept
    }
}

/// What an amount of each of a place's rows comes to at the prices.
#[inline(always)]
fn worth(
    search: &Search,
    prices: &Prices,
    place: usize,
    amounts: impl Iterator<Item = i64>,
) -> f32 {
    let prices = &prices.values()[place * search.model.rows()..];
    amounts.zip(prices).map(|(amount, price)| amount as f32 * price).sum()
}
