//! Memory that the knapsack solver and the message kernel borrow for one place at a time.

use super::LANES;
use crate::memory::{Arena, Footprint, NoRoom};
use crate::search::Model;

/// The table's length lies between these.
const FEWEST_CELLS: usize = 128;
const MOST_CELLS: usize = 1 << 18;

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
    /// With the shortest table.
    pub const FOOTPRINT: Footprint = Footprint {
        slices: 5,
        extra: 4 * (FEWEST_CELLS + 3 * LANES) as u64,
        job: 20,
        place: 8,
        ..Footprint::NONE
    };
    /// The most bytes that the table has use for.
    pub const LARGEST_TABLE: u64 = 4 * MOST_CELLS as u64;

    /// Comes last, as the table takes what is left of the workspace.
    pub fn set_up(&mut self, model: &Model, arena: &mut Arena<'a>) -> Result<(), NoRoom> {
        for column in &mut self.columns {
            *column = arena.take(model.jobs() + LANES)?;
        }
        self.wide = arena.take(model.jobs() + model.places())?;
        self.table = arena.take((arena.free() / 4).clamp(FEWEST_CELLS, MOST_CELLS))?;
        Ok(())
    }
}
