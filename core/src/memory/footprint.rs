//! Hand-summed sizes, for components that have no `layout!`.

use super::arena::ALIGNMENT;

/// What a component takes from the arena, in bytes per unit of each dimension.
#[derive(Clone, Copy)]
pub(crate) struct Footprint {
    /// Its number of slices, each of which may lose bytes to alignment.
    pub slices: u64,
    pub extra: u64,
    pub job: u64,
    pub place: u64,
    pub row: u64,
    /// Per place and row.
    pub cell: u64,
    pub edge: u64,
    pub edge_row: u64,
}

impl Footprint {
    pub const NONE: Self =
        Self { slices: 0, extra: 0, job: 0, place: 0, row: 0, cell: 0, edge: 0, edge_row: 0 };

    /// The footprint of several components together.
    pub const fn sum(mut parts: &[Self]) -> Self {
        let mut sum = Self::NONE;
        while let [part, rest @ ..] = parts {
            sum.slices += part.slices;
            sum.extra += part.extra;
            sum.job += part.job;
            sum.place += part.place;
            sum.row += part.row;
            sum.cell += part.cell;
            sum.edge += part.edge;
            sum.edge_row += part.edge_row;
            parts = rest;
        }
        sum
    }

    /// The bytes for a model of this extent, without any edges.
    pub const fn without_edges(&self, jobs: u64, places: u64, rows: u64) -> u64 {
        (ALIGNMENT as u64 - 2) * self.slices
            + self.extra
            + self.job * jobs
            + self.row * rows
            + (self.place + self.cell * rows) * places
    }

    pub const fn per_edge(&self, rows: u64) -> u64 {
        self.edge + self.edge_row * rows
    }
}
