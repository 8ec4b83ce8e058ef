//! The search, in rounds. A round empties an agent or two into the pool and sets them aside, lets
//! the other agents trade with the pool, and then refills all. Each trade that gains fills an agent
//! further, so free room gathers on the agents that were set aside, until it holds another job.

use super::exchange::{Context, Exchange, Visit};
use super::offer::Offer;
use super::pool::{Pool, put};
use super::shape::Shape;
use super::side_rules::Side;
use super::suitability::Goal;
use super::upheaval::Upheaval;
use super::weights::{Pace, Weights};
use crate::memory::layout;
use crate::search::{Flow, Search};

/// A job that has moved is held for up to this many exchanges, so that ties do not go in circles.
const LONGEST_HOLD: usize = 4;
/// With more agents than this, an offer is given up before all have seen it.
const MOST_VISITS: usize = 1024;

#[derive(Default)]
pub(super) struct Rounds<'a> {
    offer: Offer<'a>,
    visit: Visit<'a>,
    weights: Weights<'a>,
    /// Per job, the exchange from which it may move again.
    held_until: &'a mut [u32],
    exchanges: u32,
    /// How many of the open agents, at their end, are set aside, and until which exchange.
    set_aside: usize,
    refill_at: u32,
    /// The position of the agent that saw the offer last, and how many have turned it down.
    position: usize,
    refusals: usize,
}

impl<'a> Rounds<'a> {
    layout!(|size| {
        offer: (Offer),
        visit: (Visit),
        weights: (Weights),
        held_until: [u32; size.jobs],
    });

    /// Takes up a packing that has just been built, at the end of a round.
    pub fn begin_refill(&mut self, shape: &Shape) {
        (self.set_aside, self.refusals) = (0, 0);
        self.weights.are_profits = shape.goal == Goal::Profit;
    }

    pub fn begin_round(
        &mut self,
        search: &mut Search,
        shape: &Shape,
        pool: &mut Pool,
        pace: Pace,
        upheaval: Upheaval,
    ) {
        self.weights.adapt(search, shape, &pool.jobs[..pool.len], pace);
        self.weights.are_profits = false;
        self.set_aside = upheaval.set_aside(search, shape, pool);
        (self.refusals, self.refill_at) = (0, self.exchanges.wrapping_add(pace.exchanges));
        self.position = search.random.below(pool.open);
    }

    /// Shows the offer to one agent. It is `Done` at the end of the round.
    pub fn advance(
        &mut self,
        search: &mut Search,
        shape: &Shape<'a>,
        pool: &mut Pool<'a>,
        side: &mut Side<'a>,
    ) -> Flow {
        let (active, is_trading) = (pool.open - self.set_aside, self.set_aside > 0);
        let is_stuck = self.refusals >= active.min(MOST_VISITS) || pool.len == 0;
        if is_trading && (is_stuck || self.exchanges == self.refill_at) {
            self.begin_refill(shape);
            self.position = active.wrapping_sub(1);
            return Flow::Continue;
        } else if is_stuck {
            return Flow::Done;
        }
        if self.refusals == 0 {
            self.offer.renew(search, shape, pool, &self.weights, side);
        }
        self.position =
            Some(self.position.wrapping_add(1)).filter(|&next| next < active).unwrap_or(0);
        let agent = pool.agents[self.position].into();
        let is_held = |job: usize| {
            let is_recent = self.held_until[job].wrapping_sub(self.exchanges) as usize;
            shape.items[job].pin > 0 || (is_trading && (1..=LONGEST_HOLD).contains(&is_recent))
        };
        let (offer, weights) = (&self.offer, &self.weights);
        let context = Context { shape, pool, offer, weights, side, is_held: &is_held };
        self.refusals += 1;
        if let Some(exchange) = self.visit.best_exchange(search, &context, agent, is_trading) {
            self.apply(search, shape, pool, side, (agent, exchange));
        }
        Flow::Continue
    }

    /// The visit does not see every crowd, so an exchange may still have to be taken back.
    fn apply(
        &mut self,
        search: &mut Search,
        shape: &Shape,
        pool: &mut Pool,
        side: &Side,
        (agent, exchange): (usize, Exchange),
    ) {
        let [entering, leaving] = self.visit.jobs_of(&self.offer, exchange);
        let mut trade = |search: &mut Search, entering: &[u32], leaving: &[u32]| {
            leaving.iter().for_each(|&job| pool.add(search, shape, job as usize));
            for &job in entering {
                pool.strike(job as usize);
                put(search, job as usize, agent);
            }
            search.state.tallies.as_ref().map_or(0, |tallies| tallies.crowding)
        };
        let before = trade(search, &[], &[]);
        if trade(search, &entering, &leaving) > before && side.is_some() {
            trade(search, &leaving, &entering);
            return;
        }
        (self.exchanges, self.refusals) = (self.exchanges.wrapping_add(1), 0);
        for &job in &entering {
            let hold = 1 + search.random.below(LONGEST_HOLD) as u32;
            self.held_until[job as usize] = self.exchanges.wrapping_add(hold);
        }
    }
}
