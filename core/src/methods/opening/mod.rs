//! Chooses which agents to open where costs tell them apart: facility location and medians.
//!
//! Bounds see one row, the charges and `max_open`. Other rules only make them weaker, since every
//! answer is checked in full, and a node is closed only by its bound or when all its jobs are fixed.

mod ascent;
mod cover;
mod descent;
mod node;
mod proof;
mod relaxation;
mod terms;
mod tree;

use super::prices::Prices;
use super::{Method, Turn};
use crate::memory::{Arena, Extent, Resident, layout};
use crate::problem::{Dimensions, Feature};
use crate::search::counters::Counter;
use crate::search::{Flow, Model, Search};
use descent::Descent;
use proof::Proof;
use terms::Terms;
use tree::Tree;

/// Its share of the work if it sees every rule: general methods seldom add anything then.
const SHARE_ALONE: f32 = 30.0;
const SHARE_OTHERWISE: f32 = 0.5;
/// A spell of the proof lasts this part of a turn, so that descents start from many of its nodes.
const SPELLS_PER_TURN: u64 = 16;
/// A descent is promising while it is within this share of the gap of the best answer.
const PROMISE: f32 = 0.05;
/// The share of descents that open the places picked most often, not those of the best bound.
const ROUNDED_STARTS: f32 = 0.4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Activity {
    Proof,
    Descent,
}

#[derive(Default)]
pub(crate) struct Location<'a> {
    terms: Terms,
    proof: Proof<'a>,
    descent: Descent<'a>,
    activity: Option<Activity>,
    /// The work of each activity so far. They get equal parts.
    spent: [u64; 2],
    began: u64,
}

impl Resident for Location<'_> {
    const BYTES: u64 = 1024;
}

impl<'a> Location<'a> {
    layout!(|size| { proof: (Proof), descent: (Descent) });

    /// What it adds to a recommended workspace. Its tables per job fit the graph's memory.
    pub const fn recommended_bytes(dimensions: Dimensions) -> u64 {
        let Extent { jobs, places, .. } = Extent::of(dimensions);
        Self::BYTES
            + Self::bytes(Extent {
                pairs: dimensions.stated_pairs() + jobs,
                places,
                ..Extent::EMPTY
            })
    }

    pub fn enlist(search: &mut Search, arena: &mut Arena<'a>) -> Option<&'a mut dyn Method<'a>> {
        if !Feature::Specialists.is_built() {
            return None;
        }
        let (terms, size) = (Terms::read(search)?, search.model.extent());
        if (arena.free() as u64) < Self::BYTES + Self::bytes(size) {
            return None;
        }
        let location = arena.place::<Self>().ok()?;
        location.carve(size, arena).ok()?;
        location.terms = terms;
        Some(location)
    }

    /// Whether its bound sees every rule of the problem.
    fn sees_all(model: &Model) -> bool {
        let is_seen =
            |(_, counter): (_, &Counter)| counter.is_about_opening() || counter.is_floor_of_row();
        model.resources() <= 1
            && model.counters().is_some_and(|counters| counters.beyond_rows().all(is_seen))
    }

    /// Starts from the proof's relaxed answers at its present node.
    fn begin_descent(&mut self, search: &mut Search) {
        let Tree { node, ascent, .. } = &self.proof.tree;
        if ascent.weight > 0.0 && search.random.unit() < ROUNDED_STARTS {
            ascent.round_picks(node, &mut search.random, self.descent.is_open);
            search.charge(self.terms.most_open * search.model.places());
        } else {
            self.descent.is_open.copy_from_slice(ascent.best_picked);
        }
        self.descent.begin(search, &self.terms, ascent.place_of);
    }
}

impl<'a> Method<'a> for Location<'a> {
    fn share(&self, search: &Search<'a>, _: &Prices, _: usize) -> f32 {
        match (self.proof.is_stalled(), self.proof.has_prices) {
            (true, false) => 0.0,
            (false, _) if Self::sees_all(&search.model) => SHARE_ALONE,
            _ => SHARE_OTHERWISE,
        }
    }

    fn advance(&mut self, search: &mut Search<'a>, _: &Prices, _: usize) -> Turn {
        let (activity, length) = match self.activity {
            Some(Activity::Proof) => {
                self.proof.advance(search, &self.terms);
                (Activity::Proof, search.turn_length() / SPELLS_PER_TURN)
            }
            Some(Activity::Descent) => {
                let best = search.wanted_value() + 1;
                let gap = best - search.record.bound().unwrap_or(best);
                let flow =
                    self.descent.advance(search, &self.terms, best + (PROMISE * gap as f32) as i64);
                (Activity::Descent, if flow == Flow::Done { 0 } else { search.turn_length() / 2 })
            }
            None => {
                let [proof, descent] = self.spent;
                let descends =
                    self.proof.has_prices && (descent < proof || self.proof.is_stalled());
                self.began = search.work;
                self.activity = Some(if descends { Activity::Descent } else { Activity::Proof });
                if descends {
                    self.begin_descent(search);
                }
                return Turn::Continue;
            }
        };
        if search.work - self.began < length {
            return Turn::Continue;
        }
        if activity == Activity::Descent {
            // If it breaks only what this method cannot see, the others may mend it.
            search.keep_if_best();
        }
        self.spent[activity as usize] += search.work - self.began;
        self.activity = None;
        Turn::Over
    }
}
