//! The last few steps and how the slope changed over them, from which limited-memory BFGS learns
//! how the prices depend on each other (Nocedal, Mathematics of Computation, 1980).

use core::ops::Range;

use super::Slope;
use super::metric::Metric;

/// The most steps that are kept. More than this saved no passes.
pub(crate) const MOST_STEPS: usize = 5;
/// A step counts if it shows this share of the curvature that the metric expects, and if the next
/// step would not be more than so many times as long.
const LEAST_CURVATURE: f32 = 0.01;
const LONGEST_SHARE: f32 = 1000.0;
/// The newest step scales the metric, within this range.
const STRETCHES: Range<f32> = 0.2..2.0;

/// A ring of steps. Its table has two lines per step: the step, and the slope's fall over it.
#[derive(Default)]
pub(super) struct History {
    newest: usize,
    length: usize,
}

impl History {
    /// Notes the slopes before a step. That takes the line of the oldest one.
    pub fn open(&mut self, table: &mut [f32], slopes: &[Slope]) {
        let room = table.len() / (2 * slopes.len());
        if room > 0 {
            (self.newest, self.length) = ((self.newest + 1) % room, self.length.min(room - 1));
            let (_, fall) = lines(table, self.newest, slopes.len());
            fall.iter_mut().zip(slopes).for_each(|(fall, slope)| *fall = slope.rise);
        }
    }

    /// Notes the step that was taken, and the slopes after it.
    pub fn close(&mut self, table: &mut [f32], taken: &[f32], slopes: &[Slope]) {
        if !table.is_empty() {
            let (step, fall) = lines(table, self.newest, slopes.len());
            step.copy_from_slice(taken);
            fall.iter_mut().zip(slopes).for_each(|(fall, slope)| *fall -= slope.rise);
            self.length += 1;
        }
    }

    pub fn forget(&mut self) {
        self.length = 0;
    }

    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// Turns `direction` from the slope into the step to take.
    pub fn steer(&self, table: &mut [f32], direction: &mut [f32], metric: &Metric) {
        let (cells, mut used) = (direction.len(), [(0.0, 0.0); MOST_STEPS]);
        let room = table.len() / (2 * cells);
        let mut stretch = 0.0;
        for (age, used) in used[..self.length].iter_mut().enumerate() {
            let (step, fall) = lines(table, (self.newest + room - age) % room, cells);
            let (curvature, along) = (metric.dot(step, fall), metric.dot(step, direction));
            let expected = metric.square(fall);
            // Over a stretch that is nearly straight, the fall is mostly rounding.
            if curvature > LEAST_CURVATURE * expected
                && curvature > along.abs() / LONGEST_SHARE
                && expected > 1e-12
            {
                *used = (along / curvature, curvature);
                add(direction, -used.0, fall);
                stretch = if stretch > 0.0 { stretch } else { curvature / expected };
            }
        }
        let stretch =
            if stretch > 0.0 { stretch.clamp(STRETCHES.start, STRETCHES.end) } else { 1.0 };
        metric.apply(direction, stretch);
        for (age, &(share, curvature)) in used[..self.length].iter().enumerate().rev() {
            let (step, fall) = lines(table, (self.newest + room - age) % room, cells);
            if curvature > 0.0 {
                add(direction, share - metric.dot(fall, direction) / curvature, step);
            }
        }
    }
}

fn lines(table: &mut [f32], slot: usize, cells: usize) -> (&mut [f32], &mut [f32]) {
    table[2 * slot * cells..][..2 * cells].split_at_mut(cells)
}

fn add(sum: &mut [f32], factor: f32, terms: &[f32]) {
    sum.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}
