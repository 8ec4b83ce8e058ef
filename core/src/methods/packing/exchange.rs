//! The one move: an agent takes up to three jobs on offer, and gives up to three to the pool.

use super::loading::LEEWAY;
use super::offer::{Offer, SLOTS, Subset};
use super::pool::Pool;
use super::shape::Shape;
use super::side_rules::Side;
use super::weights::Weights;
use crate::memory::layout;
use crate::search::Search;

/// An agent's jobs that may leave have the seats from 1 to this. Seat 0 stands for no job.
const SEATS: usize = 12;
/// So few may leave in threes too.
const FEW: usize = 4;
/// The seats are drawn from this many of the agent's latest arrivals.
const MOST_SEEN: usize = 1024;
/// A smaller part of a weight is rounding.
const ROUNDING: f32 = 2e-6;

/// The jobs that enter and leave, by their slots and seats.
#[derive(Clone, Copy)]
pub(super) struct Exchange {
    slots: [u8; 4],
    seats: [usize; 3],
}

#[derive(Clone, Copy, Default)]
struct Seat {
    job: u32,
    /// The most bulk that its room can hold.
    bulk: f32,
    weight: f32,
    rivals: u16,
}

/// What a visit needs to know about the search.
pub(super) struct Context<'c, 'a> {
    pub shape: &'c Shape<'a>,
    pub pool: &'c Pool<'a>,
    pub offer: &'c Offer<'a>,
    pub weights: &'c Weights<'a>,
    pub side: &'c Side<'a>,
    /// Says which jobs must stay where they are.
    pub is_held: &'c dyn Fn(usize) -> bool,
}

/// One agent, as the offer meets it.
#[derive(Default)]
pub(super) struct Visit<'a> {
    seats: [Seat; SEATS + 1],
    taken: usize,
    /// The slots whose jobs cannot enter, whichever seats are left.
    barred: u16,
    /// `[row][seat]` and `[row][slot]`: demands on this agent.
    leaving: &'a mut [[i32; SEATS + 1]],
    entering: &'a mut [[i32; SLOTS + 1]],
    room: &'a mut [i64],
}

impl<'a> Visit<'a> {
    layout!(|size| {
        leaving: [[i32; SEATS + 1]; size.rows],
        entering: [[i32; SLOTS + 1]; size.rows],
        room: [i64; size.rows],
    });

    /// The exchange that gains the most weight, if one gains any or, with `ties`, loses none.
    pub fn best_exchange(
        &mut self,
        search: &mut Search,
        context: &Context,
        agent: usize,
        ties: bool,
    ) -> Option<Exchange> {
        self.seat_jobs(search, context, agent);
        let Context { shape, offer, weights, .. } = *context;
        let subsets = offer.subsets();
        let top = subsets.last()?.top_weight;
        let free = context.pool.free_bulk(search, shape, agent);
        // Swapping a job for its like changes nothing.
        let skips_twins = shape.rows == 1
            && !shape.agents_differ
            && context.side.as_ref().is_none_or(|rules| !rules.has_crowds())
            && !weights.are_profits;
        let mut gain = ROUNDING * if ties { -top } else { top };
        let (mut best, mut has_read, mut work) = (None, false, 0);
        for a in 0..=self.taken {
            for b in 0..a.max(1) {
                for c in 0..if self.taken <= FEW { b.max(1) } else { 1 } {
                    let [first, second, third] = [a, b, c].map(|seat| &self.seats[seat]);
                    let lost = first.weight + second.weight + third.weight;
                    work += 2;
                    if top - lost <= gain {
                        continue;
                    }
                    let bulk = (free + first.bulk + second.bulk + third.bulk) * LEEWAY;
                    let fitting = subsets.partition_point(|subset| subset.bulk <= bulk);
                    work += 8;
                    for subset in subsets[..fitting].iter().rev() {
                        if subset.top_weight - lost <= gain {
                            break;
                        }
                        if !has_read {
                            self.read_demands(search, context, agent);
                            has_read = true;
                        }
                        work += 5;
                        let exchange = Exchange { slots: subset.slots, seats: [a, b, c] };
                        if subset.weight - lost > gain
                            && self.fits(&exchange)
                            && self.keeps_rivals_apart(subset, &exchange)
                            && !(skips_twins && self.swaps_twins(&exchange))
                        {
                            (gain, best) = (subset.weight - lost, Some(exchange));
                        }
                    }
                }
            }
        }
        search.charge(work);
        best
    }

    /// The jobs that enter, and those that leave.
    pub fn jobs_of(&self, offer: &Offer, exchange: Exchange) -> [heapless::Vec<u32, 3>; 2] {
        let mut jobs = [const { heapless::Vec::new() }; 2];
        for (slot, seat) in exchange.slots.into_iter().zip(exchange.seats) {
            if slot > 0 {
                _ = jobs[0].push(offer.jobs[usize::from(slot)]);
            }
            if seat > 0 {
                _ = jobs[1].push(self.seats[seat].job);
            }
        }
        jobs
    }

    /// Draws a fair sample of the agent's jobs.
    fn seat_jobs(&mut self, search: &mut Search, context: &Context, agent: usize) {
        let (&Context { shape, offer, .. }, mut seen) = (context, 0);
        self.barred = 0;
        for job in search.state.jobs_on(agent).take(MOST_SEEN) {
            let mut staying = offer.rivals[job];
            if !(context.is_held)(job) {
                seen += 1;
                let seat = if seen <= SEATS { seen } else { 1 + search.random.below(seen) };
                if let Some(seat) = self.seats.get_mut(seat) {
                    let before = core::mem::replace(&mut seat.rivals, staying);
                    (seat.job, staying) = (job as u32, if seen > SEATS { before } else { 0 });
                }
            }
            self.barred |= staying;
            search.work += 4;
        }
        self.taken = seen.min(SEATS);
        for seat in &mut self.seats[1..=self.taken] {
            let job = seat.job as usize;
            (seat.bulk, seat.weight) = (shape.items[job].bulk, context.weights.of(shape, job));
            if shape.agents_differ {
                let demand = |row| search.model.demand(row, agent, job) as f32;
                let parts =
                    (0..shape.rows).map(|row| demand(row) * shape.bulk_per_unit(agent, row));
                seat.bulk = parts.sum();
                search.charge_pairs(1);
            }
        }
        search.charge(15 + 3 * shape.rows + 3 * self.taken);
    }

    fn read_demands(&mut self, search: &mut Search, context: &Context, agent: usize) {
        let Context { shape, offer, pool, .. } = *context;
        for slot in 1..=offer.len {
            let job = offer.jobs[slot] as usize;
            let is_barred = (shape.agents_differ && search.model.cost(agent, job).is_none())
                || context.side.as_ref().is_some_and(|rules| rules.bars(search, job, agent));
            self.barred |= u16::from(is_barred) << slot;
        }
        for row in 0..shape.rows {
            let demand = |job: u32| match shape.agents_differ {
                true => search.model.demand(row, agent, job as usize),
                false => shape.sizes(job as usize)[row],
            };
            (1..=offer.len).for_each(|slot| self.entering[row][slot] = demand(offer.jobs[slot]));
            (1..=self.taken)
                .for_each(|seat| self.leaving[row][seat] = demand(self.seats[seat].job));
            self.room[row] = pool.room(search, agent, row);
        }
        search.charge(
            (offer.len + self.taken) * shape.rows * if shape.agents_differ { 5 } else { 1 },
        );
    }

    #[inline]
    fn fits(&self, &Exchange { slots, seats }: &Exchange) -> bool {
        let rows = self.room.iter().zip(&*self.entering).zip(&*self.leaving);
        rows.into_iter().all(|((&room, entering), leaving)| {
            let change = |at: usize| {
                i64::from(entering[usize::from(slots[at])]) - i64::from(leaving[seats[at]])
            };
            change(0) + change(1) + change(2) <= room
        })
    }

    fn keeps_rivals_apart(&self, subset: &Subset, exchange: &Exchange) -> bool {
        let staying = (1..=self.taken).filter(|seat| !exchange.seats.contains(seat));
        let barred = staying.fold(self.barred, |barred, seat| barred | self.seats[seat].rivals);
        subset.slots.iter().all(|slot| barred >> slot & 1 == 0)
    }

    fn swaps_twins(&self, exchange: &Exchange) -> bool {
        let enters = |size| {
            let is_twin = |&slot: &u8| slot > 0 && self.entering[0][usize::from(slot)] == size;
            exchange.slots.iter().any(is_twin)
        };
        exchange.seats.iter().any(|&seat| seat > 0 && enters(self.leaving[0][seat]))
    }
}
