//! Message passing: sum-product belief propagation with one knapsack factor per capacity.
//!
//! Jobs tell agents how likely they are to come, and agents answer how well each would fill them.
//! Reinforcement feeds beliefs back on themselves, ever more strongly, until they freeze into an
//! assignment. All logarithms are in bits.

mod factor;
mod fast_math;
pub(crate) mod kernel;

pub(crate) use fast_math::{exp2, log2};

use core::f32::consts::LOG2_E;

use bytemuck::cast_slice_mut;

use crate::graph::{Graph, Scratch};
use crate::model::Error;
use crate::search::{Model, Search};
use crate::workspace::{Arena, Footprint};
use factor::Factor;
use fast_math::within;

/// Random noise on each edge's weight, which breaks ties and makes rounds differ.
const NOISE: f32 = 0.3;
/// The part of a new message that replaces the old one.
const FRESHNESS: f32 = 0.5;
const STRONGEST_MESSAGE: f32 = 20.0;
/// A round ends when reinforcement is this strong, frozen or not.
const LAST_REINFORCEMENT: f32 = 1.2;
/// An agent's rows are alike, so each one's message counts for less: rows to the minus this.
const ROW_OVERLAP: f32 = 0.4;
const URN: f32 = 15.0;
const RAMP: f32 = 1.0;
const INTEGRATE: f32 = 0.0;
const MOST_R: f32 = 2.0;
const FROZEN_SHARE: f32 = 0.995;

/// What shapes one round.
#[derive(Clone, Copy, Default)]
pub(crate) struct Round {
    /// In units of cost.
    pub temperature: f32,
    /// How much reinforcement grows per sweep. Slower is better.
    pub pace: f32,
}

#[derive(Default)]
pub(crate) struct Messages<'a> {
    /// Per edge: its reduced cost, noise, messages and reinforcement together.
    log_belief: &'a mut [f32],
    /// Per edge: its reinforcement.
    boost: &'a mut [f32],
    /// `[row][edge]`.
    message: &'a mut [f32],
    /// Per job: its edges' summed beliefs.
    job_total: &'a mut [f32],
    /// `[place][row]`.
    tilt: &'a mut [f32],
    round: Round,
    reinforcement: f32,
    /// The next place to visit, as an index into the graph's places.
    turn: usize,
}

impl<'a> Messages<'a> {
    pub const FOOTPRINT: Footprint =
        Footprint { slices: 5, job: 4, cell: 4, edge: 8, edge_row: 4, ..Footprint::NONE };

    pub fn set_up(
        &mut self,
        model: &Model,
        edges: usize,
        arena: &mut Arena<'a>,
    ) -> Result<(), Error> {
        self.log_belief = arena.take(edges)?;
        self.boost = arena.take(edges)?;
        self.message = arena.take(edges * model.rows())?;
        self.job_total = arena.take(model.jobs())?;
        self.tilt = arena.take(model.places() * model.rows())?;
        Ok(())
    }

    pub fn begin(&mut self, search: &mut Search, graph: &Graph, round: Round) {
        let edges = graph.edges();
        let per_cost = LOG2_E / (round.temperature * graph.scale() as f32);
        for edge in 0..edges {
            let noise = search.random.between(-NOISE, NOISE);
            self.log_belief[edge] =
                within(noise - per_cost * graph.reduced_cost(edge) as f32, -30.0, 30.0);
        }
        self.boost[..edges].fill(0.0);
        self.message[..edges * graph.rows()].fill(0.0);
        self.tilt.fill(0.0);
        (self.round, self.reinforcement, self.turn) = (round, 0.0, graph.places().len());
        search.charge_pairs(edges);
    }

    /// Visits one place, or ends a sweep. When the round is over, it makes the likeliest
    /// assignment the working one and returns false.
    pub fn advance(&mut self, search: &mut Search, graph: &Graph, scratch: &mut Scratch) -> bool {
        if let Some(&place) = graph.places().get(self.turn) {
            self.turn += 1;
            let work = search.vectors.run(
                #[inline(always)]
                || self.visit(graph, scratch, place.into()),
            );
            search.charge(work);
            return true;
        }
        self.turn = 0;
        self.reinforcement += self.round.pace;
        let least_share = self.reinforce(graph);
        //T if crate::verbose() > 2 { graph.apply(search, |job| self.likeliest(graph, job)); let n=self.tilt.len() as f32; let mean=self.tilt.iter().sum::<f32>()/n; std::eprintln!("    r={:.3} value={} over={} tilt mean {:.4} max {:.4} min {:.4} undecided {}", self.reinforcement, search.state.value(&search.model), search.state.overload(), mean, self.tilt.iter().fold(-9f32,|a,&b|a.max(b)), self.tilt.iter().fold(9f32,|a,&b|a.min(b)), self.job_total.iter().filter(|&&t|t>1.02).count()); }
        search.charge(5 * graph.edges() + 6 * graph.jobs().len());
        if self.reinforcement < LAST_REINFORCEMENT
            && (least_share < FROZEN_SHARE || self.reinforcement < 0.1)
        {
            return true;
        }
        graph.apply(search, |job| self.likeliest(graph, job));
        //T if crate::verbose() > 1 { std::eprintln!("  bp T={:.3} pace={:.4} r={:.2} edges={} value={} over={}", self.round.temperature, self.round.pace, self.reinforcement, graph.edges(), search.state.value(&search.model), search.state.overload()); }
        false
    }

    #[inline(always)]
    fn likeliest(&self, graph: &Graph, job: usize) -> usize {
        let mut best = (f32::NEG_INFINITY, 0);
        for &edge in graph.edges_of(job) {
            let belief = self.log_belief[edge as usize];
            best = if belief > best.0 { (belief, edge as usize) } else { best };
        }
        best.1
    }

    /// Renews each edge's reinforcement, and scales each job's best belief to 1. Returns the
    /// smallest share that any job's best edge had of its beliefs.
    fn reinforce(&mut self, graph: &Graph) -> f32 {
        let mut largest_total = 1.0_f32;
        for &job in graph.jobs() {
            let edges = graph.edges_of(job as usize);
            let best = self.log_belief[self.likeliest(graph, job as usize)];
            let mut new_best = f32::NEG_INFINITY;
            for &edge in edges {
                let (belief, boost) =
                    (&mut self.log_belief[edge as usize], &mut self.boost[edge as usize]);
                let new_boost = self.reinforcement.min(MOST_R) * within(*belief - best, -60.0, 0.0);
                *belief += new_boost - *boost
                    + URN
                        * self.round.pace
                        * (exp2(*belief - best) - 1.0)
                        * RAMP.max(self.reinforcement)
                    + INTEGRATE * self.round.pace * within(*belief - best, -10.0, 0.0);
                *boost = new_boost;
                new_best = if *belief > new_best { *belief } else { new_best };
            }
            let mut total = 0.0;
            for &edge in edges {
                self.log_belief[edge as usize] -= new_best;
                total += exp2(self.log_belief[edge as usize]);
            }
            self.job_total[job as usize] = total;
            largest_total = largest_total.max(total);
        }
        1.0 / largest_total
    }

    /// Renews the messages of one place's capacities. Returns the work done.
    #[inline(always)]
    fn visit(&mut self, graph: &Graph, scratch: &mut Scratch, place: usize) -> usize {
        let (span, rows) = (graph.edges_at(place), graph.rows());
        let [rivals, values, spare] = scratch
            .columns
            .each_mut()
            .map(|column| cast_slice_mut::<_, f32>(&mut column[..span.len()]));
        let (jobs, log_beliefs) = (graph.jobs_at(place), &mut self.log_belief[span.clone()]);
        for (rivals, &job) in rivals.iter_mut().zip(jobs) {
            *rivals = self.job_total[job as usize];
        }
        for (rivals, &log_belief) in rivals.iter_mut().zip(&*log_beliefs) {
            *rivals = within(*rivals - exp2(log_belief), 1e-7 * *rivals, 1e30);
        }
        let per_cost = LOG2_E / (self.round.temperature * graph.scale() as f32);
        let trust = exp2(-ROW_OVERLAP * log2(rows as f32));
        let mut work = 30 + 4 * span.len();
        for row in 0..rows {
            let cell = place * rows + row;
            let messages = &mut self.message[row * graph.edges()..][span.clone()];
            for (value, ((&log_belief, &message), &rivals)) in
                values.iter_mut().zip(log_beliefs.iter().zip(&*messages).zip(&*rivals))
            {
                *value = log_belief - message - log2(rivals);
            }
            let mut factor = Factor {
                demands: &graph.demands_from(row, span.start)[..span.len()],
                capacity: graph.capacities()[cell],
                slope: per_cost * graph.prices()[cell] as f32,
                tilt: &mut self.tilt[cell],
            };
            work += factor.advise(values, spare, cast_slice_mut(scratch.table));
            for ((log_belief, message), &value) in
                log_beliefs.iter_mut().zip(messages).zip(&*values)
            {
                let change = FRESHNESS
                    * (trust * within(value, -STRONGEST_MESSAGE, STRONGEST_MESSAGE) - *message);
                *message += change;
                *log_belief += change;
            }
        }
        for (rivals, &log_belief) in rivals.iter_mut().zip(&*log_beliefs) {
            *rivals += exp2(log_belief);
        }
        for (&total, &job) in rivals.iter().zip(jobs) {
            self.job_total[job as usize] = total;
        }
        work
    }
}
