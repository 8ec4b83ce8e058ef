//! Searches the whole problem in passes, each for answers below a higher cutoff.
//!
//! A pass that ends raises the bound to its cutoff. Early passes are small, and meet the most
//! promising sets of open places, where one deep search would stay in the first set that it met.

use super::ascent::Effort;
use super::terms::{HIGHEST_COST, Terms};
use super::tree::{Event, Tree};
use crate::memory::layout;
use crate::problem::Infeasibility;
use crate::search::Search;

const ROOT_EFFORT: Effort = Effort { patience: 10, halvings: 11 };
const PASS_EFFORT: Effort = Effort { patience: 6, halvings: 6 };
/// Steps aim at the best answer, so the root is priced anew when the gap has shrunk to this share.
const NEWS: f32 = 0.5;
/// After this much work per pair, the root's rough prices already pick good places to open.
const WORK_FOR_ROUGH_PRICES: u64 = 30;
/// The first cutoff is above the bound by the lesser of these shares of the gap and of the bound.
const FIRST_RISE: (f32, f32) = (0.1, 1e-3);
/// Each pass should take about as much work as all before it: within this range of multiples.
const PASS_GROWTH: (f32, f32) = (0.7, 3.0);

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Start,
    Root,
    Pass,
    /// The tree outgrew its memory.
    Stalled,
}

#[derive(Default)]
pub(super) struct Proof<'a> {
    pub tree: Tree<'a>,
    /// Per job, its price at the root.
    root_price: &'a mut [f32],
    root_bound: i64,
    /// The gap when the root's last ascent began.
    root_gap: f32,
    /// Whether the relaxed answers are good enough to start other searches from.
    pub has_prices: bool,
    stage: Stage,
    cutoff: i64,
    /// What the last pass added to the cutoff, and the work when it began.
    rise: f32,
    began: u64,
    /// All the work of the proof.
    work: u64,
}

impl<'a> Proof<'a> {
    layout!(|size| { tree: (Tree), root_price: [f32; size.jobs] });

    pub fn is_stalled(&self) -> bool {
        self.stage == Stage::Stalled
    }

    pub fn advance(&mut self, search: &mut Search, terms: &Terms) {
        let (before, best) = (search.work, search.wanted_value() + 1);
        match self.stage {
            Stage::Start => self.start(search, terms),
            Stage::Root => self.ascend_root(search, terms, best),
            Stage::Pass if ((best - self.root_bound) as f32) < NEWS * self.root_gap => {
                self.begin_root(search, terms);
            }
            Stage::Pass => match self.tree.advance(search, terms, self.cutoff.min(best)) {
                Event::Exhausted => self.end_pass(search, terms),
                Event::TooDeep => self.stage = Stage::Stalled,
                Event::Ascending | Event::Branched => {}
            },
            Stage::Stalled => {}
        }
        self.work += search.work - before;
    }

    /// Each job's first price is its least cost with its share of a full place's charge.
    fn start(&mut self, search: &mut Search, terms: &Terms) {
        let node = &mut self.tree.node;
        if node.build(search, terms).is_none() {
            self.stage = Stage::Stalled;
            return;
        }
        self.root_price.fill(HIGHEST_COST as f32);
        for place in 0..node.status.len() {
            let rate = node.charge[place] as f32 / node.room[place].max(1) as f32;
            for edge in node.edges_of(place) {
                let price = &mut self.root_price[edge.job as usize];
                *price = price.min(edge.cost as f32 + rate * edge.demand as f32);
            }
        }
        self.root_bound = search.record.bound().unwrap_or(0);
        self.begin_root(search, terms);
    }

    fn begin_root(&mut self, search: &mut Search, terms: &Terms) {
        self.root_gap = (search.wanted_value() + 1 - self.root_bound) as f32;
        self.restart(search, terms, Stage::Root, ROOT_EFFORT);
    }

    fn ascend_root(&mut self, search: &mut Search, terms: &Terms, best: i64) {
        let event = self.tree.advance(search, terms, best);
        if event == Event::Ascending {
            self.root_bound = self.root_bound.max(terms.unscaled(self.tree.ascent.bound));
            search.record.raise_bound(self.root_bound);
            self.root_price.copy_from_slice(self.tree.ascent.best_price);
            self.has_prices |= self.work > WORK_FOR_ROUGH_PRICES * search.model.extent().pairs;
            return;
        }
        self.has_prices = true;
        if event == Event::Exhausted {
            self.cutoff = best;
            return self.end_pass(search, terms);
        }
        self.cutoff = search.record.bound().unwrap_or(self.root_bound);
        let gap = (search.wanted_value() - self.cutoff) as f32;
        self.rise = (FIRST_RISE.0 * gap).min(FIRST_RISE.1 * self.cutoff.abs() as f32);
        self.begin_pass(search, terms);
    }

    fn end_pass(&mut self, search: &mut Search, terms: &Terms) {
        if search.record.value().is_none() && self.cutoff > search.wanted_value() {
            search.record.infeasibility = Some(Infeasibility::SearchExhausted);
        }
        search.record.raise_bound(self.cutoff);
        let growth = (self.work - self.began) as f32 / self.began.max(1) as f32;
        if growth < PASS_GROWTH.0 {
            self.rise *= 2.0;
        } else if growth > PASS_GROWTH.1 {
            self.rise /= 2.0;
        }
        self.begin_pass(search, terms);
    }

    fn begin_pass(&mut self, search: &mut Search, terms: &Terms) {
        self.rise = self.rise.max(1.0);
        self.cutoff += self.rise as i64;
        // A pass that nearly ends the proof had better end it.
        if self.cutoff + self.rise as i64 > search.wanted_value() {
            self.cutoff = search.wanted_value() + 1;
        }
        self.restart(search, terms, Stage::Pass, PASS_EFFORT);
    }

    fn restart(&mut self, search: &mut Search, terms: &Terms, stage: Stage, effort: Effort) {
        while self.tree.node.backtrack().is_some() {}
        self.tree.ascent.best_price.copy_from_slice(self.root_price);
        self.tree.begin(search, terms, effort);
        (self.stage, self.began) = (stage, self.work);
    }
}
