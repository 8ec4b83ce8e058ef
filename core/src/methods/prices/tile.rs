//! The pass for pairs that form a table. It takes many jobs at a time, so that its loops run along
//! the table's rows with vector instructions. Sums run in eight lanes on every target.

use core::ops::Range;

use bytemuck::cast_slice_mut;

use super::pass::{BARRED, DECIDED, Pass, place_if_room};
use crate::bounds::climb::Slope;
use crate::numeric::fast_math::exp2_falling;
use crate::numeric::vectors::{LANES, each_lane};
use crate::problem::FORBIDDEN;
use crate::search::{Model, Search};

/// A tile has a line per class, and these: the jobs' least priced costs, their summed weights,
/// a copy of costs or demands that the problem does not hold in one slice, and terms of a sum.
pub(super) const SPARE_LINES: usize = 4;

impl Pass<'_> {
    /// As [`Pass::add_jobs`]. `tile` has an entry per job in each of its lines.
    pub fn add_tile(&mut self, search: &mut Search, jobs: Range<usize>, tile: &mut [f32]) {
        let Search { model, state, vectors, .. } = search;
        let (width, classes) = (jobs.len(), self.classes.count(model));
        let (least, rest) = tile.split_at_mut(width);
        let (weight, rest) = rest.split_at_mut(width);
        let (copy, rest) = rest.split_at_mut(width);
        let (terms, lines) = rest.split_at_mut(width);
        let (copy, lines) = (cast_slice_mut(copy), &mut lines[..classes * width]);
        vectors.run(
            #[inline(always)]
            || {
                least.fill(BARRED);
                weight.fill(0.0);
                for (class, line) in lines.chunks_exact_mut(width).enumerate() {
                    self.price_line(model, self.classes.leader(class), jobs.start, copy, line);
                    for (least, &priced) in least.iter_mut().zip(&*line) {
                        // Adding zero keeps the compiler from a masked store, which is slow.
                        *least = if priced < *least { priced } else { *least } + 0.0;
                    }
                }
                for line in lines.chunks_exact_mut(width) {
                    weigh(line, least, self.bits_per_cost(), weight);
                }
                for (&least, weight) in least.iter().zip(&mut *weight) {
                    self.add_soft_minimum(least, *weight);
                    *weight = 1.0 / *weight;
                }
                for (class, line) in lines.chunks_exact(width).enumerate() {
                    let place = self.classes.leader(class);
                    for row in 0..if place < model.agents() { model.rows() } else { 0 } {
                        let demands = stated(model, row, place, jobs.start, copy);
                        let slope = &mut self.slopes[place * model.rows() + row];
                        add_use(slope, line, weight, demands, [least, terms]);
                    }
                }
            },
        );
        for (at, job) in jobs.enumerate().filter(|&(at, _)| self.rounds && weight[at] > DECIDED) {
            if let Some(class) = (0..classes).find(|class| lines[class * width + at] >= 1.0) {
                place_if_room(model, state, job, self.classes.leader(class));
            }
        }
        let per_line = if model.cost_slice(0).is_some() { 8 + width / 8 } else { 3 * width };
        let rounding = if self.rounds { width * (20 + classes / 2) } else { 0 };
        search.charge(classes * per_line * (1 + search.model.rows()) + 4 * width + rounding);
    }

    /// Writes the priced costs on one place of the jobs from `first` on.
    #[inline(always)]
    fn price_line(
        &self,
        model: &Model,
        place: usize,
        first: usize,
        copy: &mut [i32],
        line: &mut [f32],
    ) {
        let (resources, rows) = (model.resources(), model.rows());
        let prices = &self.prices.values[place * rows..][..rows];
        let weight = prices.get(resources).unwrap_or(&1.0) * model.cost_factor() as f32;
        for (priced, &cost) in line.iter_mut().zip(stated(model, resources, place, first, copy)) {
            *priced = if cost == FORBIDDEN { BARRED } else { weight * cost as f32 };
        }
        for (row, &price) in
            prices[..if place < model.agents() { resources } else { 0 }].iter().enumerate()
        {
            let capacity = model.capacity(row, place).min(i32::MAX.into()) as i32;
            let room = if self.classes.census.pools_capacities { i32::MAX } else { capacity };
            for (priced, &demand) in line.iter_mut().zip(stated(model, row, place, first, copy)) {
                *priced += if demand > room { BARRED } else { price * demand as f32 };
            }
        }
    }
}

/// A place's demands on a resource or, for the row after those, its costs in the caller's sign.
/// They start at job `first`, and are as many as `copy` holds.
#[inline(always)]
fn stated<'s>(
    model: &'s Model,
    row: usize,
    place: usize,
    first: usize,
    copy: &'s mut [i32],
) -> &'s [i32] {
    let is_cost = row == model.resources();
    if let Some(slice) =
        if is_cost { model.cost_slice(place) } else { model.demand_slice(row, place) }
    {
        return &slice[first..][..copy.len()];
    }
    gather(model, row, place, first, copy);
    copy
}

#[inline(never)]
fn gather(model: &Model, row: usize, place: usize, first: usize, copy: &mut [i32]) {
    for (job, entry) in (first..).zip(copy) {
        *entry = if row == model.resources() {
            model.cost(place, job).map_or(FORBIDDEN, |cost| cost * model.cost_factor())
        } else {
            model.demand(row, place, job)
        };
    }
}

/// Turns priced costs into weights, where each job's best place has 1, and adds them to `sums`.
#[inline(always)]
fn weigh(line: &mut [f32], least: &[f32], bits_per_cost: f32, sums: &mut [f32]) {
    for ((entry, &least), sum) in line.iter_mut().zip(least).zip(sums) {
        *entry = exp2_falling((least - *entry) * bits_per_cost);
        *sum += *entry;
    }
}

/// Adds the mean and variance of the use by jobs whose shares are `weights` times `per_weight`.
#[inline(always)]
fn add_use(
    slope: &mut Slope,
    weights: &[f32],
    per_weight: &[f32],
    demands: &[i32],
    [means, variances]: [&mut [f32]; 2],
) {
    let jobs = weights.iter().zip(per_weight).zip(demands);
    for (((weight, per_weight), &demand), (mean, variance)) in
        jobs.zip(means.iter_mut().zip(&mut *variances))
    {
        let used = weight * per_weight * demand as f32;
        (*mean, *variance) = (used, used * (demand as f32 - used));
    }
    slope.rise += sum(means);
    slope.variance += sum(variances);
}

#[inline(always)]
fn sum(terms: &[f32]) -> f32 {
    let ((chunks, rest), mut lanes) = (terms.as_chunks::<LANES>(), [0.0; LANES]);
    for chunk in chunks {
        lanes = each_lane!(|lane| lanes[lane] + chunk[lane]);
    }
    lanes.iter().sum::<f32>() + rest.iter().sum::<f32>()
}
