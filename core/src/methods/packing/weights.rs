//! What an exchange tries to pack the most of. A job's weight starts at its bulk, rises while it
//! waits in the pool, and sinks back while it has an agent. So jobs that are hard to place come to
//! push out those that are easy.

use super::shape::{Item, Shape};
use super::suitability::Goal;
use crate::memory::layout;
use crate::search::Search;

/// How a search balances filling agents to the brim against making room for awkward jobs.
#[derive(Clone, Copy)]
pub(super) struct Pace {
    /// What a round in the pool adds to a weight, at most, in jobs of about its bulk.
    rise: f32,
    /// The part of the excess that a round on an agent takes away.
    decay: f32,
    /// The exchanges in a round before the emptied agents are refilled.
    pub exchanges: u32,
}

impl Pace {
    /// From gentle to harsh.
    pub const LEVELS: [Self; 6] = [
        Self { rise: 0.001, decay: 0.5, exchanges: 50 },
        Self { rise: 0.012, decay: 0.7, exchanges: 50 },
        Self { rise: 0.008, decay: 0.03, exchanges: 30 },
        Self { rise: 0.02, decay: 0.001, exchanges: 10 },
        Self { rise: 0.2, decay: 0.003, exchanges: 6 },
        Self { rise: 2.0, decay: 0.003, exchanges: 3 },
    ];
    /// The level to start at. On one row the last unit of room counts, and weights must hardly blur
    /// it. Among many rivals, room hardly counts at all.
    pub const FOR_ONE_ROW: usize = 1;
    pub const FOR_SEVERAL_ROWS: usize = 3;
    pub const FOR_MANY_RIVALS: usize = 5;
    /// Short rounds, since one that loses is undone.
    pub const FOR_ANNEALING: Self = Self { rise: 0.01, decay: 0.05, exchanges: 10 };
}

#[derive(Default)]
pub(super) struct Weights<'a> {
    /// Per job, the weight beyond its bulk.
    excess: &'a mut [f32],
    /// Whether profits count in full. Otherwise no job counts for more than the going rate, so that
    /// a very profitable one moves as freely as any other.
    pub are_profits: bool,
}

impl<'a> Weights<'a> {
    layout!(|size| { excess: [f32; size.jobs] });

    #[inline]
    pub fn of(&self, shape: &Shape, job: usize) -> f32 {
        /// What a compulsory job counts for among profits, in typical jobs.
        const PRIORITY: f32 = 1000.0;
        let item = &shape.items[job];
        let weight = item.bulk + self.excess[job];
        if shape.goal != Goal::Profit {
            return weight;
        }
        let profit = Self::profit(shape, item).min(PRIORITY + weight);
        if self.are_profits { profit } else { weight.min(profit) }
    }

    fn profit(shape: &Shape, item: &Item) -> f32 {
        item.profit as f32 / shape.going_rate.max(1e-9)
    }

    /// Ends a round.
    pub fn adapt(&mut self, search: &mut Search, shape: &Shape, waiting: &[u32], pace: Pace) {
        /// Keeps a decayed excess a normal number.
        const FLOOR: f32 = 1e-12;
        self.excess.iter_mut().for_each(|excess| *excess = *excess * (1.0 - pace.decay) + FLOOR);
        for &job in waiting {
            let size = 0.5 * (1.0 + shape.items[job as usize].bulk);
            self.excess[job as usize] += pace.rise * size * search.random.unit();
        }
        search.charge(self.excess.len() / 4 + 4 * waiting.len());
    }
}
