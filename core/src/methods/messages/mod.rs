//! Message passing: sum-product belief propagation with one knapsack factor per capacity.
//!
//! Jobs tell agents how likely they are to come, and agents answer how well each would fill them.
//! Reinforcement feeds beliefs back on themselves, ever more strongly, until they freeze into an
//! assignment. All logarithms are in bits.

mod convolution;
mod factor;
pub(crate) mod kernel;

use core::f32::consts::LOG2_E;

use bytemuck::cast_slice_mut;

use crate::memory::layout;
use crate::methods::graph::{Graph, LANES, Scratch};
use crate::numeric::fast_math::{exp2, log2, within};
use crate::search::{Flow, Search};
use factor::Factor;

/// The part of a new message that replaces the old one. Undamped messages oscillate.
const DAMPING: f32 = 0.5;
/// In bits. No one capacity may outvote all else for good.
const STRONGEST_MESSAGE: f32 = 20.0;
/// A round ends when every job's best edge has this share of its beliefs, but not before
/// reinforcement has reached the first strength, nor after the second.
const FROZEN_SHARE: f32 = 0.995;
const LEAST_REINFORCEMENT: f32 = 0.1;
const LAST_REINFORCEMENT: f32 = 1.2;

/// What shapes one round.
#[derive(Clone, Copy, Default)]
pub(crate) struct Round {
    /// In units of cost.
    pub temperature: f32,
    /// How much reinforcement grows per sweep. Slower is better.
    pub reinforcement_step: f32,
    /// Random noise on each edge's weight, in bits. It breaks ties and makes rounds differ.
    pub noise: f32,
    /// A bonus for the working assignment's edges, in bits, which keeps the round near it.
    pub incumbent_bias: f32,
    /// How fast beliefs pile up for good, beside the reinforcement, which forgets. Where a job has
    /// many edges that tie, only this tells them apart in time.
    pub accumulation: f32,
    /// The weight of each row's message. Rows that are alike would count the same advice twice.
    pub message_weight: f32,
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
    layout!(|size| {
        log_belief: [f32; size.edges],
        boost: [f32; size.edges],
        message: [f32; size.rows * size.edges],
        job_total: [f32; size.jobs],
        tilt: [f32; size.cells()],
    });

    pub fn begin(&mut self, search: &mut Search, graph: &Graph, round: Round) {
        let edges = graph.edges();
        let per_cost = LOG2_E / (round.temperature * graph.scale() as f32);
        for edge in 0..edges {
            let is_held = search.state.place_of(graph.job(edge)) == graph.place(edge);
            let noise = search.random.between(-round.noise, round.noise)
                + if is_held { round.incumbent_bias } else { 0.0 };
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
    /// assignment the working one and is `Done`.
    pub fn advance(&mut self, search: &mut Search, graph: &Graph, scratch: &mut Scratch) -> Flow {
        if let Some(&place) = graph.places().get(self.turn) {
            self.turn += 1;
            let work = search.vectors.run(
                #[inline(always)]
                || self.visit(graph, scratch, place.into()),
            );
            search.charge(work);
            return Flow::Continue;
        }
        self.turn = 0;
        self.reinforcement += self.round.reinforcement_step;
        let least_share = search.vectors.run(
            #[inline(always)]
            || self.reinforce(graph),
        );
        search.charge(3 * graph.edges() + self.job_total.len());
        if self.reinforcement < LAST_REINFORCEMENT
            && (least_share < FROZEN_SHARE || self.reinforcement < LEAST_REINFORCEMENT)
        {
            return Flow::Continue;
        }
        graph.apply(search, |job| self.likeliest(graph, job));
        Flow::Done
    }

    fn likeliest(&self, graph: &Graph, job: usize) -> usize {
        let mut best = (f32::NEG_INFINITY, 0);
        for &edge in graph.edges_of(job) {
            let belief = self.log_belief[edge as usize];
            best = if belief > best.0 { (belief, edge as usize) } else { best };
        }
        best.1
    }

    /// Renews each edge's reinforcement, and brings each job's best belief back to about 1. Returns
    /// the smallest share that any job's best edge has of its beliefs.
    #[inline(always)]
    fn reinforce(&mut self, graph: &Graph) -> f32 {
        let (edges, jobs) = (graph.edges(), graph.edge_jobs());
        let (log_beliefs, boosts) = (&mut self.log_belief[..edges], &mut self.boost[..edges]);
        self.job_total.fill(f32::MIN);
        for (&log_belief, &job) in log_beliefs.iter().zip(jobs) {
            let best = &mut self.job_total[job as usize];
            *best = if log_belief > *best { log_belief } else { *best };
        }
        for (log_belief, &job) in log_beliefs.iter_mut().zip(jobs) {
            *log_belief -= self.job_total[job as usize];
        }
        let (strength, accumulation) =
            (self.reinforcement, self.round.accumulation * self.round.reinforcement_step);
        for (log_belief, boost) in log_beliefs.iter_mut().zip(boosts) {
            let new_boost = strength * within(*log_belief, -60.0, 0.0);
            *log_belief += new_boost - *boost + accumulation * (exp2(*log_belief) - 1.0);
            *boost = new_boost;
        }
        self.job_total.fill(0.0);
        for (log_beliefs, jobs) in log_beliefs.chunks(2 * LANES).zip(jobs.chunks(2 * LANES)) {
            let mut beliefs = [0.0; 2 * LANES];
            beliefs.iter_mut().zip(log_beliefs).for_each(|(belief, &log)| *belief = exp2(log));
            beliefs
                .iter()
                .zip(jobs)
                .for_each(|(belief, &job)| self.job_total[job as usize] += belief);
        }
        1.0 / self
            .job_total
            .iter()
            .fold(1.0, |most, &total| if total > most { total } else { most })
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
                let change = DAMPING
                    * (self.round.message_weight
                        * within(value, -STRONGEST_MESSAGE, STRONGEST_MESSAGE)
                        - *message);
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
