//! Memory that the knapsack solver and the message kernel borrow for one place at a time.

use super::LANES;
use crate::memory::{Arena, layout};

/// The table's length lies between these: room for a few vector rows, and a mebibyte, past which
/// it would leave the processor's cache.
const FEWEST_CELLS: u64 = 128;
const MOST_CELLS: u64 = 1 << 18;

/// It is carved last, as the table takes what is left of the workspace.
#[derive(Default)]
pub(crate) struct Scratch<'a> {
    /// Rows of a dynamic program, or of a convolution.
    pub table: &'a mut [i32],
    /// Three columns with an entry per edge of a place, and spare lanes.
    pub columns: [&'a mut [i32]; 3],
    /// An entry per job, then one per place.
    pub wide: &'a mut [i64],
}

impl<'a> Scratch<'a> {
    layout!(|size| {
        columns[0]: [i32; size.jobs + LANES as u64],
        columns[1]: [i32; size.jobs + LANES as u64],
        columns[2]: [i32; size.jobs + LANES as u64],
        wide: [i64; size.jobs + size.places],
        table: [i32; FEWEST_CELLS, up to MOST_CELLS],
    });

    /// The most bytes that the table has use for.
    pub const LARGEST_TABLE: u64 = 4 * MOST_CELLS;

    /// The table, for a task that comes before any graph.
    pub fn lend(&mut self) -> Arena<'_> {
        Arena::new(bytemuck::cast_slice_mut(self.table))
    }
}
