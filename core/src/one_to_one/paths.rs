//! Adds the rows one by one, each by the shortest path that ends at a free column or leaves a row
//! out. The rows so far then always have their best matching.
//!
//! A search is Dijkstra's. It keeps no predecessors, which spares the hot loop a store: one walk
//! back over its steps finds them again.

use core::hint::black_box;

use bytemuck::Zeroable;

use super::columns::{Columns, FREE, NOWHERE, arrival};
use super::cost::Cost;
use super::error::MatchError;
use crate::numeric::vectors::LANES;

/// In a longer row, vector instructions make a search's first step quicker than the short cut.
const SHORT_ROW: usize = 48;

/// A table whose rows are its shorter side.
pub(super) struct Rows<'a, T, F> {
    pub entries: &'a [T],
    pub cost_of: F,
    pub count: usize,
    pub row_stride: usize,
    pub column_stride: usize,
}

impl<T: Copy, C, F: Fn(T) -> C> Rows<'_, T, F> {
    #[inline(always)]
    fn cost(&self, row: usize, column: usize) -> C {
        (self.cost_of)(self.entries[row * self.row_stride + column * self.column_stride])
    }

    /// Gives the row's next cost at each call.
    #[inline(always)]
    fn costs(&self, row: usize) -> impl FnMut() -> C {
        let (entries, stride, mut at) = (self.entries, self.column_stride, row * self.row_stride);
        #[inline(always)]
        move || {
            let entry = entries[at];
            at += stride;
            (self.cost_of)(entry)
        }
    }
}

/// A taken column that the search has passed through, on to its owner. Meanwhile the column is
/// barred, and this has its distance, its price, and the path's length once its owner gives it up.
type Step<S> = [S; 3];

pub(super) struct Paths<'a, 't, T, C: Cost, F> {
    pub rows: Rows<'t, T, F>,
    /// What leaving a row out costs.
    pub exit_cost: C::Sum,
    pub columns: Columns<'a, C>,
    pub steps: &'a mut [Step<C::Sum>],
    /// Per step, the column.
    pub passed: &'a mut [u32],
}

/// How a search ended.
struct Path<S> {
    length: S,
    /// How many steps the search took.
    steps: usize,
    /// A free column, or the one whose owner is left out. `NOWHERE` leaves the new row out.
    end: usize,
}

impl<T: Copy, C: Cost, F: Fn(T) -> C> Paths<'_, '_, T, C, F> {
    #[inline(always)]
    pub fn match_rows(&mut self) -> Result<(), MatchError> {
        // Hidden from the compiler, which would link `memset`: it is large, and slow on a few words.
        let (zero, free) = black_box((C::Sum::zeroed(), FREE));
        for (price, owner) in self.columns.price.iter_mut().zip(&mut *self.columns.owner) {
            (*price, *owner) = (zero, free);
        }
        let is_short = self.columns.owner.len() <= SHORT_ROW;
        if !is_short && self.rows.count == self.columns.owner.len() && self.exit_cost == C::BARRED {
            self.level_columns();
        }
        for row in 0..self.rows.count {
            if is_short && let Some(column) = self.short_cut(row) {
                self.columns.owner[column] = row as u32;
            } else {
                let path = self.search(row)?;
                self.shift_along(row, &path);
            }
        }
        Ok(())
    }

    /// Where no column stays free, prices may start anywhere. These make each column's least cost 0,
    /// which halves the steps of the searches on random costs.
    #[inline(always)]
    fn level_columns(&mut self) {
        self.columns.distance.fill(C::UNREACHED);
        for row in 0..self.rows.count {
            self.scan(row, C::Sum::zeroed(), C::UNREACHED);
        }
        for (price, &least) in self.columns.price.iter_mut().zip(&*self.columns.distance) {
            if C::BOTTOMLESS < least && least < C::UNREACHED {
                *price = *price - least;
            }
        }
    }

    /// In a tracker's table most rows need no search.
    #[inline(always)]
    fn short_cut(&self, row: usize) -> Option<usize> {
        let (column, cost) = self.columns.free_favourite(self.rows.costs(row))?;
        (C::BOTTOMLESS < cost.widen() && cost.widen() < self.exit_cost).then_some(column)
    }

    #[inline(always)]
    fn search(&mut self, new_row: usize) -> Result<Path<C::Sum>, MatchError> {
        self.columns.distance.fill(C::UNREACHED);
        let mut best = Path { length: C::UNREACHED, steps: 0, end: NOWHERE };
        let (mut row, mut start, mut entrance) = (new_row, C::Sum::zeroed(), NOWHERE);
        loop {
            if start + self.exit_cost < best.length {
                (best.length, best.end) = (start + self.exit_cost, entrance);
            }
            let Some(column) = self.scan(row, start, best.length) else { break };
            let Columns { price, distance, owner } = &mut self.columns;
            let (length, toll) = (distance[column], price[column]);
            if owner[column] == FREE || length == C::BOTTOMLESS {
                (best.length, best.end) = (length, column);
                break;
            }
            (distance[column], price[column]) = (C::UNREACHED, C::BARRED);
            (row, entrance) = (owner[column] as usize, column);
            start = length - (self.rows.cost(row, column).widen() + toll);
            (self.steps[best.steps], self.passed[best.steps]) =
                ([length, toll, start], column as u32);
            best.steps += 1;
        }
        match best.length {
            length if length >= C::UNREACHED => Err(MatchError::NoFullMatching),
            length if length == C::BOTTOMLESS => Err(MatchError::MinusInfinity),
            _ => Ok(best),
        }
    }

    #[inline(always)]
    fn scan(&mut self, row: usize, start: C::Sum, limit: C::Sum) -> Option<usize> {
        let Rows { entries, cost_of, row_stride, column_stride, .. } = &self.rows;
        let length = self.columns.owner.len();
        if cfg!(not(target_os = "none")) && *column_stride == 1 && length >= LANES {
            let row = &entries[row * row_stride..][..length];
            return self.columns.scan_in_lanes(start, limit, row, cost_of);
        }
        self.columns.scan(start, limit, self.rows.costs(row))
    }

    /// Walks back over the steps. Each row on the path takes the column after it, and each column
    /// that was passed gets dearer by as much as it was nearer than the path's end.
    #[inline(always)]
    fn shift_along(&mut self, new_row: usize, path: &Path<C::Sum>) {
        let Columns { price, owner, .. } = &mut self.columns;
        let mut vacancy = path.end;
        // The vacancy's distance and price during the search. No path arrives at one that is barred.
        let mut wanted = price.get(vacancy).map(|&price| (path.length, price));
        for step in (0..path.steps).rev() {
            let (column, [reached, toll, start]) = (self.passed[step] as usize, self.steps[step]);
            price[column] = toll + (path.length - reached);
            let Some((length, next_toll)) = wanted else { continue };
            let row = owner[column];
            if column == vacancy
                || arrival(start, self.rows.cost(row as usize, vacancy), next_toll) == length
            {
                (owner[vacancy], vacancy, wanted) = (row, column, Some((reached, toll)));
            }
        }
        if let Some(owner) = owner.get_mut(vacancy) {
            *owner = new_row as u32;
        }
    }
}
