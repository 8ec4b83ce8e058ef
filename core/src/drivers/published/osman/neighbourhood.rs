//! The λ-generation mechanism of section 3: every interchange between every two places, in a
//! fixed circular order.

use crate::drivers::parameters::choices;
use crate::memory::layout;
use crate::moves::{Interchange, Move, Subset};
use crate::search::{Model, Search};

/// How many moves a driver looks at in one piece.
pub(super) const MOVES_PER_PIECE: usize = 32;

choices! {
    /// Which of the admissible moves is made.
    pub enum Selection {
        /// The first that improves (FA). The search goes on from there.
        First = "first",
        /// The best of the whole neighbourhood (BA).
        Best = "best",
    }
}

/// What the next position in the neighbourhood holds.
pub(super) enum Neighbour {
    /// A feasible move, and what it adds to the cost.
    Feasible(Interchange, i64),
    /// An infeasible move, or the step to the next two places.
    Skipped,
    /// Every move has been seen since the lap began. A new lap begins.
    LapEnded,
}

/// A subset of a list, as two positions that count from 1, with 0 for none. The first is larger.
#[derive(Clone, Copy, Default)]
struct Positions(usize, usize);

impl Positions {
    /// Steps through the subsets of at most `lambda` entries. False once it is back at the empty one.
    #[inline]
    fn step(&mut self, length: usize, lambda: u32) -> bool {
        let has_pair = lambda > 1 && self.1 + 1 < self.0;
        *self = if has_pair { Self(self.0, self.1 + 1) } else { Self(self.0 + 1, 0) };
        if self.0 > length {
            *self = Self::default();
        }
        self.0 > 0
    }

    #[inline]
    fn subset(self, jobs: &[u32]) -> Subset {
        let job = |position: usize| jobs.get(position.wrapping_sub(1)).copied();
        Subset::new(job(self.0), job(self.1))
    }
}

#[derive(Default)]
pub(super) struct Neighbourhood<'a> {
    lambda: u32,
    places: [usize; 2],
    /// The jobs of the first place, then those of the second.
    jobs: &'a mut [u32],
    counts: [usize; 2],
    positions: [Positions; 2],
    /// How often the search must still reach the end of two places' moves to finish the lap.
    pairs_left: u64,
}

impl<'a> Neighbourhood<'a> {
    layout!(|size| { jobs: [u32; size.jobs] });

    /// Goes to the first move of a feasible working assignment, and begins a lap.
    pub fn rewind(&mut self, search: &mut Search, lambda: u32) {
        (self.lambda, self.places, self.positions) = (lambda, [0, 1], Default::default());
        self.pairs_left = pairs(&search.model);
        self.list_jobs(search);
    }

    /// Makes a move, and keeps the position. The lap goes on.
    pub fn apply(&mut self, search: &mut Search, interchange: &Interchange) {
        interchange.apply(search);
        search.charge_pairs(8);
        self.list_jobs(search);
    }

    /// Begins a lap here. The moves of the present two places that lie ahead are seen twice.
    pub fn begin_lap(&mut self, model: &Model) {
        self.pairs_left = pairs(model) + 1;
    }

    #[inline]
    pub fn next(&mut self, search: &mut Search) -> Neighbour {
        if self.pairs_left == 0 {
            self.pairs_left = pairs(&search.model);
            return Neighbour::LapEnded;
        }
        let ([outer, inner], [first, second]) = (&mut self.positions, self.counts);
        if !inner.step(second, self.lambda) && !outer.step(first, self.lambda) {
            self.next_pair(search);
            return Neighbour::Skipped;
        }
        let leaving =
            [outer.subset(&self.jobs[..first]), inner.subset(&self.jobs[first..][..second])];
        let interchange = Interchange { places: self.places, leaving };
        search.charge_pairs(4);
        match interchange.evaluate(search) {
            Some(change) if change.overload == 0 && leaving != [Subset::default(); 2] => {
                Neighbour::Feasible(interchange, change.cost)
            }
            _ => Neighbour::Skipped,
        }
    }

    fn next_pair(&mut self, search: &mut Search) {
        self.places = match self.places {
            [first, second] if second + 1 < search.model.places() => [first, second + 1],
            [first, _] if first + 2 < search.model.places() => [first + 1, first + 2],
            _ => [0, 1],
        };
        self.pairs_left -= 1;
        self.list_jobs(search);
    }

    fn list_jobs(&mut self, search: &mut Search) {
        let mut slots = self.jobs.iter_mut();
        for (count, &place) in self.counts.iter_mut().zip(&self.places) {
            *count = 0;
            if place < search.model.places() {
                for (job, slot) in search.state.jobs_on(place).zip(&mut slots) {
                    *slot = job as u32;
                    *count += 1;
                }
            }
        }
        search.charge(10 + 2 * (self.counts[0] + self.counts[1]));
    }
}

fn pairs(model: &Model) -> u64 {
    model.places() as u64 * model.places().saturating_sub(1) as u64 / 2
}

/// Applies a [`Selection`] to the admissible moves of a lap.
#[derive(Default)]
pub(super) struct Selector {
    best: Option<(Interchange, i64)>,
}

impl Selector {
    /// Notes a move, and says whether to make it without looking further.
    #[inline]
    pub fn offer(&mut self, selection: Selection, interchange: Interchange, change: i64) -> bool {
        if self.best.is_none_or(|(_, least)| change < least) {
            self.best = Some((interchange, change));
        }
        selection == Selection::First && change < 0
    }

    /// The best move since the last call, and what it adds to the cost.
    pub fn take(&mut self) -> Option<(Interchange, i64)> {
        self.best.take()
    }
}
