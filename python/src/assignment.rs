//! The linear assignment problem on floats, by the core's `Matching` on 32-bit integers.
//!
//! One round rounds the costs to 30 bits of their range. Where that hides differences that matter,
//! as it does beside a huge penalty, the round's prices are taken off the costs. That leaves the same
//! best assignments in a far smaller range, for the next round.

use std::borrow::Cow;

use anyhow::{Context, Result, bail};
use gapfit::model::check_dimensions;
use gapfit_core::algorithms::Matching;
use gapfit_core::{FORBIDDEN, Objective, Options, Problem, Rules, Solver};
use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::errors::to_python;

const RANGE_BITS: i32 = 30;
/// Adding this to a float below 2^51 leaves the nearest integer in the sum's low bits.
const ROUNDER: f64 = (3_u64 << 51) as f64;
/// Up to this many entries, further rounds take only microseconds, and are always run.
const SMALL: usize = 400;
/// Two different costs within this many rounding units of each other are close.
const CLOSE: f64 = 256.0;
/// The costs of one line that show whether close ones are common.
const SAMPLE: usize = 32;
/// Each round gains at least 14 bits, and floats span 2,098.
const MOST_ROUNDS: usize = 150;
/// Keeps the scans in vector registers.
const LANES: usize = 8;

/// Each job's agent, as 64-bit integers, for a C-ordered `[agent][job]` matrix with no fewer agents
/// than jobs.
#[pyfunction]
pub fn assign<'py>(
    py: Python<'py>,
    matrix: PyBuffer<f64>,
    maximize: bool,
) -> PyResult<Bound<'py, PyByteArray>> {
    let (&[agents, jobs], Some(cells)) = (matrix.shape(), matrix.as_slice_ptr()) else {
        return Err(to_python(anyhow::anyhow!("expected a matrix in C order")));
    };
    // SAFETY: `matrix` keeps the memory alive and in place, and it is read only while this thread
    // holds the interpreter's lock. A copy would add a tenth to the time.
    #[expect(unsafe_code)]
    let cells = unsafe { cells.as_ref() };
    let sign = if maximize { -1.0 } else { 1.0 };
    let solve = || {
        check_dimensions(agents, jobs, 0)?;
        let first = Rounded::new(cells, |cell| sign * cell, jobs)?;
        let cost = |agent: usize, job: usize| sign * cells[agent * jobs + job];
        let plan = py.detach(|| first.solve())?;
        if first.is_exact || !first.hides_differences(&plan, cost) {
            return Ok(plan);
        }
        let costs = Vec::from_iter(cells.iter().map(|cell| sign * cell));
        py.detach(|| refine(&costs, first, plan))
    };
    let plan = solve().map_err(to_python)?;
    Ok(PyByteArray::new(
        py,
        &Vec::from_iter(plan.iter().flat_map(|&it| i64::from(it).to_ne_bytes())),
    ))
}

/// A matrix in which each cost is about (`base` + its count) × `unit`.
struct Rounded {
    counts: Vec<i32>,
    jobs: usize,
    base: f64,
    unit: f64,
    is_exact: bool,
}

impl Rounded {
    fn new(cells: &[f64], cost: impl Fn(&f64) -> f64, jobs: usize) -> Result<Self> {
        let (least, most) = range(cells, &cost)?;
        // A power of two, so that scaling is exact.
        let exponent = |it: f64| libm::ilogb(it.max(f64::MIN_POSITIVE)) + 1;
        let of_range = exponent(most / 2.0 - least / 2.0) + 1 - RANGE_BITS;
        let power = of_range.max(exponent(most.abs().max(least.abs())) - 50).max(f64::MIN_EXP);
        let (unit, scale) = (libm::scalbn(1.0, power), libm::scalbn(1.0, -power));
        let origin = least * scale + ROUNDER;
        let mut error = 0;
        let count = |cell: &f64| {
            let (cost, sum) = (cost(cell), cost(cell) * scale + ROUNDER);
            error |= u64::from((sum - ROUNDER) * unit != cost);
            let count = sum.to_bits().wrapping_sub(origin.to_bits()) as i32;
            if cost == f64::INFINITY { FORBIDDEN } else { count }
        };
        let mut counts = Vec::from_iter(cells.iter().map(count));
        if error == 0 {
            // Small whole costs tie often, and the search is quicker when it sees them as they are.
            let common = counts
                .iter()
                .filter(|&&it| it != FORBIDDEN)
                .fold(0, |all, it| all | it)
                .trailing_zeros()
                % 32;
            counts.iter_mut().filter(|it| **it != FORBIDDEN).for_each(|it| *it >>= common);
        }
        Ok(Self { counts, jobs, base: origin - ROUNDER, unit, is_exact: error == 0 })
    }

    fn agents(&self) -> usize {
        self.counts.len() / self.jobs
    }

    fn solve(&self) -> Result<Vec<u16>> {
        let (agents, jobs) = (self.agents(), self.jobs);
        if self.counts.iter().all(|&count| count == 0) {
            return Ok((0..jobs as u16).collect());
        }
        let (one_each, mut rules, mut options) =
            (vec![1; agents], Rules::default(), Options::default());
        (rules.max_jobs, options.work_limit) = (&one_each, Some(Options::NO_WORK_LIMIT));
        let problem =
            Problem::new(Objective::MinCost, agents, jobs, &self.counts)?.with_rules(&rules)?;
        let mut workspace = vec![0; Matching::workspace_size(problem.dimensions()).recommended];
        let mut solver = Solver::new(&problem, &Matching::default(), &options, &mut workspace)?;
        solver.solve();
        Ok(solver.assignment().context("cost matrix is infeasible")?.into())
    }

    /// Whether another round is worth its time: the costs are few or whole, or often close together.
    fn hides_differences(&self, plan: &[u16], cost: impl Fn(usize, usize) -> f64) -> bool {
        let sample = |length: usize| (0..length).step_by(length.div_ceil(SAMPLE));
        let are_close = |mut costs: Vec<f64>| {
            costs.sort_unstable_by(f64::total_cmp);
            costs.dedup();
            let close = costs.windows(2).filter(|two| two[1] - two[0] < CLOSE * self.unit).count();
            8 * close >= costs.len()
        };
        let chosen = Vec::from_iter(sample(self.jobs).map(|job| cost(plan[job].into(), job)));
        self.counts.len() <= SMALL
            || self.jobs < SAMPLE / 4
            || chosen.iter().any(|it| it.fract() == 0.0 && (*it != 0.0 || self.unit > 1.0))
            || are_close(chosen)
            || are_close(sample(self.jobs).map(|job| cost(0, job)).collect())
            || are_close(sample(self.agents()).map(|agent| cost(agent, 0)).collect())
    }

    /// The least prices of the agents at which no job prefers another, and what each job then pays.
    fn prices(&self, plan: &[u16]) -> (Vec<i64>, Vec<i64>) {
        let mut job_of = vec![None; self.agents()];
        plan.iter().enumerate().for_each(|(job, &agent)| job_of[usize::from(agent)] = Some(job));
        let own = |(job, &agent): (usize, &u16)| self.counts[usize::from(agent) * self.jobs + job];
        let mut pays = Vec::from_iter(plan.iter().enumerate().map(own).map(i64::from));
        let mut prices = vec![0; self.agents()];
        // Bellman and Ford's passes. The plan is optimal, so they come to rest.
        for _ in 0..=self.jobs {
            let mut has_risen = false;
            for (agent, counts) in self.counts.chunks(self.jobs).enumerate() {
                let Some(job) = job_of[agent] else { continue };
                let offer = |(&count, pays): (&i32, &i64)| {
                    if count == FORBIDDEN { 0 } else { pays - i64::from(count) }
                };
                let rise = counts.iter().zip(&pays).map(offer).fold(0, i64::max) - prices[agent];
                (prices[agent], pays[job]) = (prices[agent] + rise, pays[job] + rise);
                has_risen |= rise > 0;
            }
            if !has_risen {
                break;
            }
        }
        (prices, pays)
    }
}

/// The least and the greatest finite cost.
fn range(cells: &[f64], cost: impl Fn(&f64) -> f64) -> Result<(f64, f64)> {
    let (mut least, mut most, mut invalid) = ([f64::MAX; LANES], [f64::MIN; LANES], [0_u64; LANES]);
    let mut take = |lane: usize, cost: f64| {
        let finite = if cost == f64::INFINITY { f64::MIN } else { cost };
        least[lane] = if cost < least[lane] { cost } else { least[lane] };
        most[lane] = if finite > most[lane] { finite } else { most[lane] };
        invalid[lane] |= u64::from(cost.is_nan());
    };
    let (chunks, rest) = cells.as_chunks::<LANES>();
    for chunk in chunks {
        (0..LANES).for_each(|lane| take(lane, cost(&chunk[lane])));
    }
    rest.iter().for_each(|cell| take(0, cost(cell)));
    let (least, most) =
        (least.into_iter().fold(f64::MAX, f64::min), most.into_iter().fold(f64::MIN, f64::max));
    if invalid != [0; LANES] || least == f64::NEG_INFINITY {
        bail!("matrix contains invalid numeric entries");
    }
    Ok((least.min(most), most))
}

/// Runs further rounds, until the plan is optimal to the last bit of its total.
fn refine(original: &[f64], mut rounded: Rounded, mut plan: Vec<u16>) -> Result<Vec<u16>> {
    let (jobs, mut costs) = (rounded.jobs, Cow::from(original));
    let chosen = |costs: &[f64], plan: &[u16]| {
        Vec::from_iter(
            plan.iter().enumerate().map(|(job, &agent)| costs[usize::from(agent) * jobs + job]),
        )
    };
    for _ in 0..MOST_ROUNDS {
        let (prices, pays) = rounded.prices(&plan);
        let Rounded { base, unit, .. } = rounded;
        let mut reduced = Vec::with_capacity(original.len());
        for (row, price) in costs.chunks(jobs).zip(&prices) {
            let reduce = |(&cost, pays): (&f64, &i64)| match cost {
                f64::INFINITY => cost,
                // In halves, which cannot overflow.
                _ => (2.0 * (cost / 2.0 - (base + (pays - price) as f64) * (unit / 2.0)))
                    .min(f64::MAX),
            };
            reduced.extend(row.iter().zip(&pays).map(reduce));
        }
        // No plan is better than this one by more than `slack`.
        let least = reduced.iter().copied().fold(f64::INFINITY, f64::min);
        let slack: f64 = chosen(&reduced, &plan).iter().map(|cost| cost - least).sum();
        let last_bit: f64 =
            chosen(original, &plan).iter().map(|it| it.abs() * f64::EPSILON / 4.0).sum();
        if slack <= last_bit {
            break;
        }
        // So a pair that costs more than that is in no best plan, and an agent with a higher price
        // is in every one. Both can be capped. With an agent for each job, prices change nothing.
        let cap = 2.0 * slack;
        for (row, &price) in reduced.chunks_mut(jobs).zip(&prices) {
            let reward = if prices.len() > jobs { (price as f64 * unit).min(cap) } else { 0.0 };
            row.iter_mut()
                .filter(|it| it.is_finite())
                .for_each(|it| *it = it.min(least + cap) - reward);
        }
        rounded = Rounded::new(&reduced, |&cost| cost, jobs)?;
        (plan, costs) = (rounded.solve()?, reduced.into());
        if rounded.is_exact {
            break;
        }
    }
    Ok(plan)
}
