//! How the default algorithm spends its workspace.

use super::turns::Turns;
use crate::drivers::with_rules;
use crate::memory::{Extent, Resident, formula};
use crate::methods::graph::Scratch;
use crate::methods::paths::Paths;
use crate::methods::prices::{Prices, Pricing};
use crate::methods::tabu::PlainTabu;
use crate::problem::Dimensions;
use crate::search::{Model, Search};

/// Of the bytes that edges and the knapsack table compete for, the table gets one in this many.
const TABLE_PART: u64 = 5;
/// A problem with up to this many pairs gets an edge for each, so that its proof cannot stall.
const FEW_PAIRS: u64 = 144;
/// Without proofs, more edges per job than this gain little.
const COMPACT_EDGES: u64 = 4;

pub(super) const fn minimum(dimensions: Dimensions) -> u64 {
    let size = Extent::of(dimensions);
    Search::bytes(dimensions)
        + with_rules::least_bytes(dimensions)
        + PlainTabu::bytes(size)
        + Prices::bytes(size)
        + Pricing::bytes(size)
}

/// The bytes for an edge with its share of the knapsack table: so many, and so many more per row.
const PER_PAIR: u64 = with_table(per_edge::<true>(0));
const PER_PAIR_ROW: u64 = with_table(per_edge::<true>(1) - per_edge::<true>(0));

const fn with_table(bytes: u64) -> u64 {
    (bytes * TABLE_PART).div_ceil(TABLE_PART - 1)
}

formula! {
    /// Room for about three edges per job at ten agents, and up to seven with more agents.
    SPARE_ROOM, spare_room(jobs, places, rows) using [FEW_PAIRS, PER_PAIR_ROW, PER_PAIR] = max(
        jobs * (136 + 24 * rows + min(places, 48) * (7 + 2 * rows)),
        min(jobs * places, FEW_PAIRS) * (PER_PAIR + PER_PAIR_ROW * rows)
    )
}

pub(super) const fn recommended(dimensions: Dimensions) -> u64 {
    minimum(dimensions)
        + with_rules::further_bytes(dimensions)
        + without_edges::<true>(Extent::of(dimensions))
        + spare_room(dimensions)
        + Paths::copy_bytes(dimensions)
}

pub(super) const fn recommended_for_compact(dimensions: Dimensions) -> u64 {
    let size = Extent::of(dimensions);
    let per_edge = with_table(per_edge::<false>(0))
        + size.rows * with_table(per_edge::<false>(1) - per_edge::<false>(0));
    minimum(dimensions) + without_edges::<false>(size) + COMPACT_EDGES * size.jobs * per_edge
}

const fn without_edges<const EXACT: bool>(size: Extent) -> u64 {
    Turns::<EXACT>::BYTES + Turns::<EXACT>::bytes(size)
}

/// How many edges to make room for in `free` bytes; `None` if that would be too few to be of use.
pub(super) fn edges<const EXACT: bool>(model: &Model, free: usize) -> Option<u64> {
    let size @ Extent { jobs, places, rows, pairs, .. } = model.extent();
    let spare =
        (free as u64).checked_sub(without_edges::<EXACT>(size)).filter(|_| !model.is_vast())?;
    let per_edge = per_edge::<EXACT>(rows);
    let fewest = jobs * places.min(2);
    // Copies of a job share its stated pairs.
    let most = if model.bundles().is_identity() { pairs.max(fewest) } else { jobs * places };
    let table = (spare / TABLE_PART).min(Scratch::LARGEST_TABLE);
    let edges = ((spare - table) / per_edge).clamp(fewest, most).min(1 << 29);
    (edges * per_edge <= spare).then_some(edges)
}

const fn per_edge<const EXACT: bool>(rows: u64) -> u64 {
    let size = Extent { rows, ..Extent::EMPTY };
    Turns::<EXACT>::bytes(size.with_edges(1)) - Turns::<EXACT>::bytes(size)
}
