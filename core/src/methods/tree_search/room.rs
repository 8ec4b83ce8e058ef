//! How large the programs may be.

use crate::bounds::{Program, Room, Tree};
use crate::memory::Extent;
use crate::problem::Dimensions;
use crate::search::Model;
use crate::search::counters::{CounterSize, Kind};

/// The inverse of the basis takes at most one of this many parts of a tree's memory.
const BASIS_PART: u64 = 3;
/// Cuts get this many rows for each slot of the basis, and one of so many parts of the terms.
const CUTS_PER_SLOT: u64 = 2;
const CUT_PART: f32 = 3.0;

/// What the trees add to a recommended workspace: room for all pairs of a small problem.
pub(crate) const fn recommended_bytes(dimensions: Dimensions) -> u64 {
    if dimensions.rules().is_none() {
        return 0;
    }
    let (size, counters) = (Extent::of(dimensions), CounterSize::of(dimensions));
    (176 << 10) + 8 * size.cells() + 32 * size.places + size.jobs + counters.counters
}

/// What a problem's programs are made of.
#[derive(Clone, Copy, Default)]
pub(super) struct Shape {
    /// The columns of all pairs, and of all switches.
    pub pairs: u64,
    pub switch_columns: u64,
    terms_per_column: f32,
    /// The rows that any program may have, those that each column may add, and the most of those.
    rows: u64,
    rows_per_column: f32,
    most_rows: u64,
}

impl Shape {
    pub fn of(model: &Model) -> Self {
        let (jobs, agents) = (model.jobs().max(1) as f32, model.agents() as u64);
        let pairs = (0..model.jobs()).map(|job| model.pair_count(job) as u64).sum();
        let rows = 2 * model.extent().cells();
        let mut shape =
            Self { pairs, rows, terms_per_column: model.rows() as f32, ..Self::default() };
        for (_, counter) in model.counters().iter().flat_map(|counters| counters.beyond_rows()) {
            let members = if counter.is_on_all_jobs() {
                jobs
            } else {
                counter.member_count(model) as f32 * jobs / model.problem().dimensions().jobs as f32
            };
            let share = members / jobs;
            if counter.kind == Kind::Switch {
                let twins = if counter.is_opening() { model.rows() as f32 } else { 0.0 };
                shape.terms_per_column += 2.0 * share + twins;
                shape.rows_per_column += share * if counter.is_opening() { 1.0 } else { 2.0 };
                shape.switch_columns += 2 * agents;
                shape.most_rows += (2 + members as u64) * agents;
                shape.rows += if counter.is_opening() { agents } else { 0 };
            } else if counter.dense_scopes() > 0 {
                shape.terms_per_column += share;
                shape.rows += counter.dense_scopes() as u64;
            } else {
                shape.terms_per_column += share;
                shape.rows_per_column += share;
                shape.most_rows += agents;
            }
        }
        shape
    }

    fn room(&self, columns: u64, basis: u64) -> Room {
        let rows = self.rows + ((self.rows_per_column * columns as f32) as u64).min(self.most_rows);
        let basis = basis.min(columns).min(2 * rows + 8);
        let terms = ((self.terms_per_column + 0.5) * columns as f32 * (1.0 + 1.0 / CUT_PART))
            as u64
            + self.rows;
        Room {
            columns,
            rows: rows + rows / 4 + CUTS_PER_SLOT * basis + 16,
            terms: terms + 64,
            basis,
        }
    }

    /// The largest room of at most so many columns and slots that fits; `None` if none does. Without
    /// slots it is for the prices alone, and gets no tree.
    pub fn fit(&self, bytes: u64, most_columns: u64, most_basis: u64) -> Option<Room> {
        let basis = (bytes / BASIS_PART / 8).isqrt().min(most_basis);
        let mut columns = (self.pairs + self.switch_columns + 2).min(most_columns);
        while columns > 2 {
            let room = self.room(columns, basis);
            if Program::bytes(room) + if basis > 0 { Tree::bytes(room) } else { 0 } <= bytes {
                return Some(room);
            }
            columns -= 1 + columns / 8;
        }
        None
    }
}
