//! Climbs towards the best prices for a program's rows, at one temperature.
//!
//! Each group spreads over its columns by a soft minimum, as jobs do for the prices of capacities.
//! Only the rows that have a price, or that the spread nearly breaks, take part in the climb.

use core::f32::consts::LOG2_E;

use super::book::Book;
use super::climb::{Ascent, MOST_STEPS, Slope, Tables, Totals};
use super::program::{Program, Room};
use crate::memory::{Arena, NoRoom};
use crate::numeric::fast_math::{exp2_falling, log2};
use crate::search::{Flow, Search};

/// A row takes part if the spread comes within this share of its largest amount of breaking it.
const NEAR: f32 = 0.1;
const LINK_BROKEN: f32 = 0.02;
/// Climbing starts again, up to so many times, if it has broken another row by the second share.
const MOST_CLIMBS: u32 = 3;
const BROKEN: f32 = 0.1;
/// A climb ends when a step gains less than this many temperatures per group.
const LEAST_GAIN: f32 = 0.002;
/// The tables, which lie in borrowed memory.
struct Loan<'l> {
    /// Per column: its priced cost, and then its share.
    shares: &'l mut [f32],
    /// Per row: its price, and the most that this climb may make of it.
    prices: &'l mut [f32],
    highest: &'l mut [f32],
    /// The rows that take part, and what the climb keeps for each.
    active: &'l mut [u32],
    active_prices: &'l mut [f32],
    slopes: &'l mut [Slope],
    step: &'l mut [f32],
    history: &'l mut [f32],
}

impl<'l> Loan<'l> {
    fn take(program: &Program, arena: &mut Arena<'l>) -> Result<Self, NoRoom> {
        let rows = program.rows().len();
        Ok(Self {
            shares: arena.reuse(program.columns())?,
            prices: arena.reuse(rows)?,
            highest: arena.reuse(rows)?,
            active: arena.reuse(rows)?,
            active_prices: arena.reuse(rows)?,
            slopes: arena.reuse(rows)?,
            step: arena.reuse(rows)?,
            history: arena.reuse(2 * MOST_STEPS * rows)?,
        })
    }
}

#[derive(Default)]
pub(crate) struct Smoothing {
    ascent: Ascent,
    /// The most that the climb may add to a column by one price. A program that lacks some columns
    /// may have no answer, and its prices no end.
    trust: f32,
    /// Whether that has held a price back.
    pub is_held_back: bool,
    active: usize,
    climbs: u32,
    /// The work at which climbing ends.
    deadline: u64,
    is_climbing: bool,
    /// What the jobs pay on their cheapest columns at the last prices.
    pub paid: f32,
}

impl Smoothing {
    /// What it borrows.
    pub const fn loan_bytes(room: Room) -> u64 {
        64 + 4 * room.columns + (28 + 8 * MOST_STEPS as u64) * room.rows
    }

    pub fn begin(&mut self, temperature: f32, trust: f32, deadline: u64) {
        self.deadline = deadline;
        (self.ascent.temperature, self.trust, self.climbs, self.is_climbing) =
            (temperature, trust, 0, false);
    }

    /// Makes one pass. It starts from the book's prices, and in the end replaces them. `loan` is the
    /// same memory at each call.
    pub fn advance(
        &mut self,
        search: &mut Search,
        program: &Program,
        book: &mut Book,
        mut loan: Arena,
    ) -> Flow {
        let Ok(mut loan) = Loan::take(program, &mut loan) else { return Flow::Done };
        if self.climbs == 0 {
            for ((price, highest), row) in
                loan.prices.iter_mut().zip(&mut *loan.highest).zip(program.rows())
            {
                *price = book.price_of(&search.model, row.key);
                *highest =
                    (*price + self.trust / row.largest as f32).min(row.price as f32).min(1e20);
            }
            search.charge(16 * program.rows().len());
        }
        let vectors = search.vectors;
        let totals = vectors.run(
            #[cfg_attr(not(target_os = "none"), inline(always))]
            || self.spread_groups(search, program, &mut loan),
        );
        if self.is_climbing {
            self.climb(search, program, &mut loan, totals);
        } else if self.choose_rows(search, program, &mut loan) {
            (self.climbs, self.is_climbing) = (self.climbs + 1, true);
            self.ascent.begin(self.ascent.temperature);
            self.climb(search, program, &mut loan, totals);
        } else {
            let mut prices = loan.prices.iter().zip(&*loan.highest).zip(program.rows());
            self.is_held_back = prices
                .any(|((price, highest), row)| price >= highest && *highest < row.price as f32);
            book.fill(search, program, loan.prices);

            return Flow::Done;
        }
        Flow::Continue
    }

    /// Lists the rows that take part. Returns whether a climb on them is worth while.
    fn choose_rows(&mut self, search: &mut Search, program: &Program, loan: &mut Loan) -> bool {
        let mut is_worth = self.climbs == 0;
        self.active = 0;
        for (index, row) in program.rows().iter().enumerate() {
            let terms = program.by_row.of(index);
            let used: f32 = terms.map(|(column, amount)| loan.shares[column] * amount as f32).sum();
            let excess = (used - row.limit as f32) / row.largest as f32;
            // Links are many, and most hold once the switches have their first prices.
            let least = match row.key.is_plain() || row.key.is_twin() {
                true => -NEAR.min(0.5 * used.abs() / row.largest as f32),
                false if self.climbs == 0 => f32::MAX,
                false => LINK_BROKEN,
            };
            if loan.prices[index] > 0.0 || excess > least {
                (loan.active[self.active], loan.active_prices[self.active]) =
                    (index as u32, loan.prices[index]);
                self.active += 1;
                is_worth |= loan.prices[index] == 0.0 && excess > BROKEN;
            }
            search.charge(6 + program.by_row.len(index));
        }
        is_worth && self.climbs < MOST_CLIMBS && search.work < self.deadline
    }

    /// Works out each column's share. Returns the groups' priced costs, less the limits' worth.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn spread_groups(&mut self, search: &mut Search, program: &Program, loan: &mut Loan) -> Totals {
        let (shares, mut totals, mut work) = (&mut *loan.shares, Totals::default(), 0);
        shares.iter_mut().zip(&*program.cost).for_each(|(priced, &cost)| *priced = cost as f32);
        for (index, (&price, row)) in
            loan.prices.iter().zip(program.rows()).enumerate().filter(|it| *it.1.0 > 0.0)
        {
            program
                .by_row
                .of(index)
                .for_each(|(column, amount)| shares[column] += price * amount as f32);
            totals.add(-price * row.limit as f32);
            work += 6 + program.by_row.len(index);
        }
        let refunds = totals.plain;
        for group in 0..program.choices() {
            let warmth = if program.is_job(group) { 1.0 } else { switch_warmth(program, group) };
            soft_minimum(
                &mut shares[program.columns_of(group)],
                program.need(group),
                warmth * self.ascent.temperature,
                &mut totals,
            );
            if program.is_job(group) {
                self.paid = totals.plain.less(refunds);
            }
        }
        if let Some(level) = program.level_column() {
            // Half a square keeps the scale of the prices, and does not change their best proportions.
            let (priced, range) = (shares[level], -program.cost[level] as f32);
            totals.add(-0.5 * priced * (priced / range));
            shares[level] = -priced / range;
        }

        search.charge(work + 5 * program.columns() + 15 * program.groups() + program.rows().len());
        totals
    }

    fn climb(&mut self, search: &mut Search, program: &Program, loan: &mut Loan, totals: Totals) {
        if self.active == 0 {
            self.is_climbing = false;
            return;
        }
        let Loan { shares, prices, highest, active, .. } = loan;
        let (active, level) = (&active[..self.active], program.level_column());
        for (slope, &index) in loan.slopes.iter_mut().zip(active) {
            let (mut used, mut variance) = (0.0, 0.0);
            // A group's columns in one row stand in for each other.
            let (mut group, mut of_group) = (usize::MAX, 0.0);
            for (column, amount) in program.by_row.of(index as usize) {
                let (amount, part) = (amount as f32, shares[column] * amount as f32);
                let is_same = core::mem::replace(&mut group, program.group_of(column))
                    == program.group_of(column);
                of_group = if is_same && program.need(group) == 1 { of_group } else { 0.0 };
                variance += match Some(column) == level {
                    true => {
                        amount * (amount / -program.cost[column] as f32) * self.ascent.temperature
                    }
                    false => part * (amount - part - 2.0 * of_group),
                };
                (used, of_group) = (used + part, of_group + part);
            }
            *slope = Slope { rise: used - program.rows()[index as usize].limit as f32, variance };
            search.charge(60 + 2 * program.by_row.len(index as usize));
        }
        let tables = Tables {
            prices: &mut loan.active_prices[..self.active],
            slopes: &mut loan.slopes[..self.active],
            step: &mut loan.step[..self.active],
            history: &mut loan.history[..2 * MOST_STEPS * self.active],
            scale_of: &|at| {
                (program.rows()[active[at] as usize].largest as f32, highest[active[at] as usize])
            },
            block: 1,
        };
        let enough = LEAST_GAIN * (program.groups() as f32 / self.active.max(1) as f32).min(10.0);
        let enough = if search.work < self.deadline { enough } else { 1e9 };
        self.is_climbing = self.ascent.advance(tables, totals, enough) == Flow::Continue;
        active
            .iter()
            .zip(&*loan.active_prices)
            .for_each(|(&index, &price)| prices[index as usize] = price);
    }
}

/// A switch weighs the prices of many jobs, so its choice is smoothed more than a job's.
fn switch_warmth(program: &Program, group: usize) -> f32 {
    libm::sqrtf(program.by_column.len(program.columns_of(group).start + 1).max(1) as f32)
}

/// Turns a group's priced costs into shares that add up to `need`, none of them above 1.
#[cfg_attr(not(target_os = "none"), inline(always))]
fn soft_minimum(values: &mut [f32], mut need: usize, temperature: f32, totals: &mut Totals) {
    /// Marks a column that is taken whole.
    const WHOLE: f32 = f32::MAX;
    let bits_per_cost = LOG2_E / temperature;
    while need > 0 {
        let least =
            values.iter().fold(WHOLE, |least, &value| if value < least { value } else { least });
        let weight =
            |value: f32| exp2_falling((least - value.min(1e30)).max(-1e20) * bits_per_cost);
        if need == 1 && values.iter().all(|&value| value != WHOLE) {
            values.iter_mut().for_each(|value| *value = weight(*value));
            let total: f32 = values.iter().sum();
            values.iter_mut().for_each(|value| *value *= 1.0 / total);
            totals.plain.add(least);
            return totals.smooth.add(least - log2(total) / bits_per_cost);
        }
        let total: f32 = values.iter().map(|&value| weight(value)).sum();
        if total >= need as f32 {
            let per_weight = need as f32 / total;
            totals.plain.add(need as f32 * least);
            totals.smooth.add(need as f32 * (least + log2(per_weight) / bits_per_cost));
            return values.iter_mut().for_each(|value| {
                *value = if *value == WHOLE { 1.0 } else { per_weight * weight(*value) }
            });
        }
        values.iter_mut().filter(|value| **value == least).take(1).for_each(|value| *value = WHOLE);
        totals.add(least);
        need -= 1;
    }
}
