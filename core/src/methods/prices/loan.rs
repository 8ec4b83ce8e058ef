//! How a climb spends the memory that it borrows. With less, it takes more and slower passes.

use core::ops::Range;

use super::list::Batch;
use super::pass::Pass;
use super::tile::SPARE_LINES;
use crate::bounds::climb::MOST_STEPS;
use crate::memory::{Arena, Extent};
use crate::numeric::vectors::LANES;
use crate::problem::Feature;
use crate::search::Search;

/// The jobs in a tile. A narrow one has most of the speed, and a wider one would leave the cache.
const NARROW_TILE: u64 = 32;
const WIDEST_TILE: usize = 128;
/// The jobs in a piece of work without a tile.
const JOBS_PER_PIECE: usize = 16;

/// What pricing likes to borrow: room to rank the jobs, for the history, and for a narrow tile.
pub(crate) const fn loan_bytes(size: Extent) -> u64 {
    let tile = 4 * NARROW_TILE * (size.places + SPARE_LINES as u64);
    8 * size.jobs + 8 * MOST_STEPS as u64 * size.cells() + tile
}

/// The table for the history of `cells` prices, in at most half of the loan.
pub(super) fn take_history<'l>(loan: &mut Arena<'l>, cells: usize) -> &'l mut [f32] {
    let steps = (loan.free() / 2 / (8 * cells)).min(MOST_STEPS);
    loan.reuse(2 * steps * cells).unwrap_or_default()
}

impl Pass<'_> {
    /// Adds the first few of `jobs`, in a tile if the loan holds one. Returns where they end.
    pub fn add_some(&mut self, search: &mut Search, jobs: Range<usize>, mut loan: Arena) -> usize {
        if search.model.is_listed()
            && let Some(batch) = Batch::borrow(search, &mut loan)
        {
            return self.add_list(search, jobs, batch);
        }
        let lines = self.classes.count(&search.model) + SPARE_LINES;
        let width = (loan.free() / 4 / lines / LANES * LANES).min(WIDEST_TILE);
        let is_tiled =
            Feature::Speed.is_built() && width > 0 && !jobs.is_empty() && !search.model.is_listed();
        let end = jobs.end.min(jobs.start + if is_tiled { width } else { JOBS_PER_PIECE });
        match loan.reuse(lines * width) {
            Ok(tile) if is_tiled => self.add_tile(search, jobs.start..end, tile),
            _ => self.add_jobs(search, jobs.start..end),
        }
        end
    }
}
