//! Lifted covers, after Letchford and Souli (Operations Research Letters, 2019).
//!
//! If jobs of 4, 4 and 3 pass a capacity of 10, at most two of them are taken. The linear program
//! does not know that, and a new row tells it. A job of 8 counts twice in that row, as it shuts out
//! two of the others. A column with a negative amount counts when it is not taken.

use super::{HARD, Program, Row};
use crate::bounds::rows::RowKey;
use crate::numeric::heap;

/// A cut is worth its row if the relaxed answer passes it by this much.
const LEAST_EXCESS: f64 = 0.05;
/// With larger amounts, the products below could overflow.
const LARGEST_AMOUNT: i64 = 1 << 36;

/// The relaxed answer, with room to work.
pub(in crate::bounds) struct Separation<'s> {
    pub values: &'s [f64],
    /// A column's value, if it is fixed.
    pub fixed: &'s dyn Fn(usize) -> Option<bool>,
    /// Both have an entry per column.
    pub order: &'s mut [u64],
    pub sizes: &'s mut [i64],
}

impl Separation<'_> {
    /// How much of a term's magnitude the relaxed answer uses.
    fn share(&self, column: usize, amount: i64) -> f64 {
        if amount > 0 { self.values[column] } else { 1.0 - self.values[column] }
    }
}

impl Program<'_> {
    /// Tries to cut the relaxed answer off by a cover of one row. [`Program::index_cuts`] must
    /// follow the last. Returns the work done.
    pub(in crate::bounds) fn cut(&mut self, row: usize, separation: &mut Separation) -> usize {
        let (Row { price, largest, .. }, span) = (self.rows[row], self.by_row.span(row));
        let has_room = self.row_count < self.rows.len()
            && self.terms + span.len() <= self.by_row.indices.len();
        if price != HARD || !(2..LARGEST_AMOUNT).contains(&largest) || span.len() < 3 || !has_room {
            return 2;
        }
        let Some((count, room)) = self.find_cover(row, separation) else { return 4 * span.len() };
        // The cover's sizes, cut off at one height, add up to the room. Sums count in `capped`ths.
        let Separation { order, sizes, .. } = separation;
        let cover = &mut order[..count];
        crate::numeric::sort::sort_by_key(cover, |at| -self.by_row.amounts[at as usize].abs());
        let size = |rank: usize| self.by_row.amounts[cover[rank] as usize].abs();
        let (mut capped, mut height) = (count, room);
        while capped > 1 && size(capped - 1) * (capped as i64) < height {
            (capped, height) = (capped - 1, height - size(capped - 1));
        }
        let mut sum = 0;
        for (rank, entry) in sizes[..count].iter_mut().enumerate() {
            sum += if rank < capped { height } else { size(rank) * capped as i64 };
            *entry = sum;
        }
        self.lift(row, separation, count, (height, capped as i64));
        30 * span.len()
    }

    /// Lists the terms of a minimal cover that the relaxed answer nearly takes. Returns their number,
    /// and the room that the fixed columns leave.
    fn find_cover(&self, row: usize, separation: &mut Separation) -> Option<(usize, i64)> {
        let (mut room, mut count, mut is_fractional) = (self.rows[row].limit, 0, false);
        for (at, (column, amount)) in self.by_row.span(row).zip(self.by_row.of(row)) {
            match (separation.fixed)(column) {
                Some(is_taken) => room -= amount * i64::from(is_taken),
                None => {
                    room -= amount.min(0);
                    let share = separation.share(column, amount);
                    is_fractional |= (0.01..0.99).contains(&share);
                    if share > 1e-6 {
                        separation.order[count] =
                            heap::key(((1.0 - 1e-7 - share) / amount.abs() as f64) as f32, at);
                        count += 1;
                    }
                }
            }
        }
        let order = &mut separation.order[..if is_fractional && room > 0 { count } else { 0 }];
        crate::numeric::sort::sort_by_key(order, |key| key);
        order.iter_mut().for_each(|key| *key = heap::index(*key) as u64);
        let (size, mut total) = (|at: u64| self.by_row.amounts[at as usize].abs(), 0);
        let mut count = 1 + order.iter().position(|&at| {
            total += size(at);
            total > room
        })?;
        for rank in (0..count).rev() {
            if total - size(order[rank]) > room {
                total -= size(order[rank]);
                count -= 1;
                order.swap(rank, count);
            }
        }
        Some((count, room))
    }

    /// Gives every term of the row its count, and keeps the new row if it cuts.
    fn lift(
        &mut self,
        row: usize,
        separation: &mut Separation,
        count: usize,
        (height, parts): (i64, i64),
    ) {
        crate::numeric::sort::sort_by_key(&mut separation.order[..count], |at| at);
        let (lines, mut end) = (&mut self.by_row, self.terms);
        let (mut limit, mut used, mut largest) = (count as i64 - 1, 0.0, 1);
        let mut cover = separation.order[..count].iter().peekable();
        for at in lines.span(row) {
            let (column, amount) = (lines.indices[at] as usize, lines.amounts[at]);
            let size = amount.abs().saturating_mul(parts);
            let counts = match cover.next_if(|&&next| next == at as u64) {
                Some(_) if size <= height => 1,
                _ => separation.sizes[..count].partition_point(|&sum| sum < size) as i64,
            };
            if counts > 0 && (separation.fixed)(column).is_none() {
                (lines.indices[end], lines.amounts[end]) =
                    (column as u32, counts * amount.signum());
                used += counts as f64 * separation.share(column, amount);
                limit -= if amount < 0 { counts } else { 0 };
                (end, largest) = (end + 1, largest.max(counts));
            }
        }
        if used > (count - 1) as f64 + LEAST_EXCESS {
            self.rows[self.row_count] = Row { key: RowKey::FIXED, limit, price: HARD, largest };
            (self.row_count, self.terms) = (self.row_count + 1, end);
            lines.starts[self.row_count] = end as u32;
        }
    }

    /// Returns the work done.
    pub(in crate::bounds) fn index_cuts(&mut self) -> usize {
        self.by_column.transpose(&self.by_row, self.row_count, self.columns)
    }
}
