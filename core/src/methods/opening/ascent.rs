//! Raises the bound of one node by deflected subgradient steps on the jobs' prices.

use super::node::{NOWHERE, Node};
use super::relaxation::{NO_PRICE, Relaxation};
use super::terms::HIGHEST_COST;
use crate::memory::layout;
use crate::search::{Flow, Random};

/// A step counts as progress if it gains this share of what it aimed for.
const LEAST_GAIN: f32 = 0.01;
/// The share of the last direction that stays in the next, which damps zigzags.
const DEFLECTION: f32 = 0.5;
/// Smaller parts of a direction are dropped, before they become subnormal.
const NEGLIGIBLE: f32 = 1e-3;
/// In rounding, a place's share is multiplied by up to this, so that close calls go either way.
const ROUNDING_NOISE: f32 = 1.5;

/// How long an ascent goes on.
#[derive(Clone, Copy, Default)]
pub(super) struct Effort {
    /// The steps without a better bound after which the step length is halved.
    pub patience: u32,
    pub halvings: u32,
}

#[derive(Default)]
pub(super) struct Ascent<'a> {
    pub relaxation: Relaxation<'a>,
    /// Per job: the price of the best bound, the one in hand, and the direction of the last step.
    pub best_price: &'a mut [f32],
    price: &'a mut [f32],
    direction: &'a mut [f32],
    /// Per job, as [`Relaxation::tally`] leaves them.
    pub place_of: &'a mut [u16],
    takers: &'a mut [i16],
    free_jobs: &'a mut [u32],
    free_count: usize,
    /// Per place, the summed weight of the relaxed answers that picked it; and that of all.
    pub picks: &'a mut [f32],
    pub weight: f32,
    pub bound: i64,
    /// The places that gave the best bound.
    pub best_picked: &'a mut [u8],
    /// Whether the last relaxed answer puts every job on exactly one place.
    pub is_assignment: bool,
    effort: Effort,
    length: f32,
    steps: u32,
    stalled: u32,
}

impl<'a> Ascent<'a> {
    layout!(|size| {
        relaxation: (Relaxation),
        best_price: [f32; size.jobs],
        price: [f32; size.jobs],
        direction: [f32; size.jobs],
        place_of: [u16; size.jobs],
        takers: [i16; size.jobs],
        free_jobs: [u32; size.jobs],
        picks: [f32; size.places],
        best_picked: [u8; size.places],
    });

    /// Starts from `best_price`.
    pub fn begin(&mut self, node: &mut Node, effort: Effort, work: &mut u64) {
        self.free_count = 0;
        self.relaxation.price.fill(NO_PRICE);
        for job in (0..node.fixed.len()).filter(|&job| node.fixed[job] == NOWHERE) {
            self.free_jobs[self.free_count] = job as u32;
            self.free_count += 1;
        }
        for place in 0..self.picks.len() {
            node.edges_of(place).iter_mut().for_each(|edge| edge.usage = 0.0);
            *work += 3 + node.edges_of(place).len() as u64 / 2;
        }
        self.picks.fill(0.0);
        self.direction.fill(0.0);
        self.price.copy_from_slice(self.best_price);
        (self.effort, self.length, self.bound) = (effort, 1.0, i64::MIN);
        (self.weight, self.steps, self.stalled) = (0.0, 0, 0);
        *work += 2 * self.price.len() as u64;
    }

    /// Marks the places that were picked most often: as many as usual, and enough for all jobs.
    pub fn round_picks(&self, node: &Node, random: &mut Random, is_open: &mut [u8]) {
        let (mut count, mut need) = (self.picks.iter().sum::<f32>(), self.relaxation.demand);
        is_open.fill(0);
        for _ in 0..self.relaxation.most_open + is_open.len() - self.relaxation.agents {
            let mut best = (0.0, None);
            for (place, &picks) in self.picks.iter().enumerate() {
                let score = picks * random.between(1.0, ROUNDING_NOISE);
                best =
                    if is_open[place] == 0 && score > best.0 { (score, Some(place)) } else { best };
            }
            let Some(place) = best.1.filter(|_| need > 0 || count > 0.5 * self.weight) else {
                break;
            };
            is_open[place] = 1;
            (count, need) = (count - self.weight, (need - node.room[place]).max(0));
        }
    }

    /// Solves the relaxation at the best prices again.
    pub fn return_to_best(&mut self, node: &mut Node, work: &mut u64) {
        self.price.copy_from_slice(self.best_price);
        self.solve(node, work);
    }

    fn solve(&mut self, node: &mut Node, work: &mut u64) -> i64 {
        let free_jobs = &self.free_jobs[..self.free_count];
        for job in free_jobs.iter().map(|&job| job as usize) {
            self.relaxation.price[job] = self.price[job] as i32;
        }
        *work += (40 + 8 * free_jobs.len() + self.price.len() / 4) as u64;
        self.relaxation.solve(node, free_jobs, work)
    }

    /// Takes a step towards a bound above `limit`. It is `Done` if it is there, or gives up.
    pub fn step(&mut self, node: &mut Node, limit: i64, overshoot: f32, work: &mut u64) -> Flow {
        let bound = self.solve(node, work);
        let (gain, gap) = (bound.saturating_sub(self.bound) as f32, (limit - bound) as f32);
        if bound > self.bound {
            if bound <= limit {
                self.best_picked.copy_from_slice(self.relaxation.is_picked);
            }
            self.bound = bound;
            self.best_price.copy_from_slice(self.price);
        }
        self.is_assignment = false;
        if bound > limit {
            return Flow::Done;
        }
        // Later answers come from better prices, so they count for more.
        self.steps += 1;
        let weight = (self.steps as f32) * (self.steps as f32);
        self.weight += weight;
        self.relaxation.tally(node, self.place_of, self.takers, weight);
        for (picks, &is_picked) in self.picks.iter_mut().zip(&*self.relaxation.is_picked) {
            *picks += weight * f32::from(is_picked);
        }
        self.stalled = if gain > LEAST_GAIN * self.length * gap { 0 } else { self.stalled + 1 };
        if self.stalled >= self.effort.patience {
            (self.stalled, self.length) = (0, 0.5 * self.length);
            self.effort.halvings -= 1;
        }
        self.move_prices(gap + overshoot);
        if self.is_assignment || self.effort.halvings == 0 { Flow::Done } else { Flow::Continue }
    }

    /// Polyak's step for a bound that is `gap` short of its aim.
    fn move_prices(&mut self, gap: f32) {
        let free_jobs = self.free_jobs[..self.free_count].iter().map(|&job| job as usize);
        let (mut norm, mut errors, memory) = (0.0, 0.0, DEFLECTION);
        for job in free_jobs.clone() {
            let missing = f32::from(1 - self.takers[job]);
            let kept = memory * self.direction[job];
            self.direction[job] = missing + if kept.abs() > NEGLIGIBLE { kept } else { 0.0 };
            norm += self.direction[job] * self.direction[job];
            errors += missing * missing;
        }
        self.is_assignment = errors == 0.0;
        let (step, highest) =
            (self.length * gap / norm.max(errors).max(1.0), 2.0 * HIGHEST_COST as f32);
        for job in free_jobs {
            self.price[job] =
                (self.price[job] + step * self.direction[job]).clamp(-highest, highest);
        }
    }
}
