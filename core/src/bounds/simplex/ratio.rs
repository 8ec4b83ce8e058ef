//! The ratio test: how far the prices can move, and what enters the basis there.
//!
//! It takes long steps. Where a job without basic columns comes to prefer another place, it simply
//! moves there, and the step goes on for as long as the bound still rises.

use super::{Domain, NONE, Simplex};
use crate::bounds::program::{HARD, Program};
use crate::numeric::heap;
use crate::search::Search;

/// A column that drifts less than this would make a poor pivot.
const LEAST_DRIFT: f64 = 1e-8;
/// Added to each reduced cost, so that of several at 0 the fastest drifting one comes first.
const TIE_BREAK: f64 = 1e-10;

#[derive(Clone, Copy)]
pub(super) enum Entering {
    Column(usize),
    /// That of the tight row in this slot.
    Slack(usize),
}

impl Simplex<'_> {
    /// The step and what enters, if anything stops the prices. The bound first rises at `slope`.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn ratio_test(
        &mut self,
        search: &mut Search,
        program: &Program,
        domains: &[Domain],
        mut slope: f64,
    ) -> Option<(f64, Entering)> {
        let (mut stop, mut count) = (self.first_price_limit(program), 0);
        for group in 0..program.groups() {
            if let Some((step, column)) = self.next_crossing(domains, group)
                && stop.is_none_or(|stop| step < stop.0)
            {
                if self.basics[group] > 0 {
                    stop = Some((step, Entering::Column(column)));
                } else {
                    self.heap[count] = heap::key(step as f32, column);
                    count += 1;
                }
            }
        }
        search.charge(
            3 * self.live_start[program.groups()] as usize + 3 * program.groups() + 4 * count,
        );
        heap::build(&mut self.heap[..count]);
        let (mut reached, mut exchanges) = (0.0, 0);
        while let Some(column) = heap::pop(&mut self.heap[..count]).map(heap::index) {
            count -= 1;
            let group = program.group_of(column);
            let key = self.key[group] as usize;
            let drift = self.drift[column] - self.drift[key];
            let step = ((self.priced[key] - self.priced[column]) / drift).max(reached);
            if stop.is_some_and(|stop| stop.0 <= step) {
                break;
            }
            let (own, keys) = (self.held[column], self.held[key]);
            let fall = drift.abs() * f64::from((own - keys).abs());
            exchanges += 1;
            if fall >= slope * (1.0 - 1e-9) || exchanges > self.heap.len() {
                stop = Some((step, Entering::Column(column)));
                break;
            }
            self.objective += slope * (step - reached);
            (reached, slope) = (step, slope - fall);
            self.hold(program, column, keys);
            self.hold(program, key, own);
            self.key[group] = column as u32;
            if let Some((step, column)) = self.next_crossing(domains, group) {
                count += 1;
                heap::push(&mut self.heap[..count], heap::key(step as f32, column));
            }
            search.charge(40 + 3 * program.columns_of(group).len());
        }
        self.objective += slope * (stop?.0 - reached);
        stop
    }

    /// Where the first tight row's price comes to 0, or to its soft price.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn first_price_limit(&self, program: &Program) -> Option<(f64, Entering)> {
        let mut stop: Option<(f64, Entering)> = None;
        for (slot, row) in
            self.tight[..self.inverse.size].iter().map(|&row| row as usize).enumerate()
        {
            let (stated, speed) = (&program.rows()[row], self.ray[row]);
            if (speed * stated.largest as f64).abs() > LEAST_DRIFT
                && (speed < 0.0 || stated.price != HARD)
            {
                let way = if speed < 0.0 {
                    self.prices[row]
                } else {
                    stated.price as f64 - self.prices[row]
                };
                let step = (way.max(0.0) + TIE_BREAK / stated.largest as f64) / speed.abs();
                if stop.is_none_or(|stop| step < stop.0) {
                    stop = Some((step, Entering::Slack(slot)));
                }
            }
        }
        stop
    }

    /// The first of a group's free columns whose priced cost crosses that of its key, and where.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    fn next_crossing(&self, domains: &[Domain], group: usize) -> Option<(f64, usize)> {
        let live = &self.live[self.live_start[group] as usize..self.live_start[group + 1] as usize];
        let key = self.key[group] as usize;
        let (key_priced, key_drift) = (self.priced[key], self.drift[key]);
        // The step is `gap / closing`. Products spare the division.
        let (mut least_gap, mut its_closing, mut first) = (1.0, 0.0, None);
        for column in live.iter().map(|&column| column as usize) {
            let side = f64::from(1 - 2 * self.held[column]);
            let closing = side * (key_drift - self.drift[column]);
            if closing > LEAST_DRIFT {
                let gap = (side * (self.priced[column] - key_priced)).max(0.0) + TIE_BREAK;
                if gap * its_closing < least_gap * closing
                    && domains[column] == Domain::Free
                    && self.slot_of_column[column] == NONE
                {
                    (least_gap, its_closing, first) = (gap, closing, Some(column));
                }
            }
        }
        first.map(|column| (least_gap / its_closing, column))
    }
}
