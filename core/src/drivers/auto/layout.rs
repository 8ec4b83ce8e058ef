//! How the default algorithm spends its workspace.

use super::turns::Turns;
use crate::drivers::with_rules;
use crate::memory::{Extent, Resident, formula};
use crate::methods::graph::Scratch;
use crate::methods::prices::{Prices, Pricing};
use crate::methods::shortest_chains::FEW_AGENTS;
use crate::methods::tabu::PlainTabu;
use crate::problem::Dimensions;
use crate::search::{Model, Search};

/// Of the bytes that edges and the knapsack table compete for, the table gets one in this many.
const TABLE_PART: u64 = 5;
/// A problem with up to this many pairs gets an edge for each, so that its proof cannot stall.
const FEW_PAIRS: u64 = 140;
/// A list gets an edge for each pair up to this many. Past that, where no proof is in reach, it gets
/// two a job and one for every few pairs, which keeps its memory near the size of the list.
const SHORT_LIST: u64 = 1 << 17;
const PAIRS_PER_EDGE: u64 = 3;
/// Other methods leave the graph room for this many edges per job.
const EDGES_PER_JOB: u64 = 7;
/// The bytes of a table's copy that always fit the memory of the turns, which paths leave idle.
const SMALL_COPY: u64 = 3072;

pub(super) const fn minimum(dimensions: Dimensions) -> u64 {
    let size = Extent::of(dimensions);
    Search::bytes(dimensions)
        + with_rules::least_bytes(dimensions)
        + PlainTabu::bytes(size)
        + Prices::bytes(size)
        + <Pricing>::bytes(size)
}

/// The bytes for an edge with its share of the knapsack table: so many, and so many more per row.
const PER_PAIR: u64 = with_table(per_edge(0));
const PER_PAIR_ROW: u64 = with_table(per_edge(1) - per_edge(0));

const fn with_table(bytes: u64) -> u64 {
    (bytes * TABLE_PART).div_ceil(TABLE_PART - 1)
}

formula! {
    /// Room for about three edges per job at ten agents, and up to seven with more agents. Paths
    /// want a copy of a dense table, which the room of the edges holds while it is small. Many
    /// agents get room for the shortest chains. Under rules, the prices want a few pairs of each job.
    SPARE_ROOM, spare_room(jobs, places, rows, dense_pairs, ruled_jobs) using [SMALL_COPY, FEW_AGENTS, FEW_PAIRS, PER_PAIR_ROW, PER_PAIR] =
    max(
        jobs * (130 + 24 * rows + min(places, 48) * (7 + 2 * rows)),
        min(jobs * places, max(FEW_PAIRS, 2 * jobs)) * (PER_PAIR + PER_PAIR_ROW * rows)
    ) + jobs * min(4 * (max(places, FEW_AGENTS + 1) - FEW_AGENTS - 1), 160) + max(4 * dense_pairs, SMALL_COPY) - SMALL_COPY
    + 768 * min(ruled_jobs, 4096)
}

pub(super) const fn recommended(dimensions: Dimensions) -> u64 {
    minimum(dimensions)
        + with_rules::further_bytes(dimensions)
        + turns_bytes(Extent::of(dimensions))
        + spare_room(dimensions)
}

const fn turns_bytes(size: Extent) -> u64 {
    Turns::BYTES + Turns::bytes(size) + Turns::exact_bytes(size)
}

/// What other methods should leave to the graph.
pub(super) fn graph_bytes(model: &Model) -> u64 {
    let size = model.extent();
    let edges = size.pairs.min(EDGES_PER_JOB * size.jobs);
    if model.suits_graph() { with_table(turns_bytes(size.with_edges(edges))) } else { 0 }
}

/// How many edges to make room for in `free` bytes; `None` if that would be too few to be of use.
pub(super) fn edges(model: &Model, free: usize) -> Option<u64> {
    let size @ Extent { jobs, places, rows, pairs, .. } = model.extent();
    let spare = (free as u64).checked_sub(turns_bytes(size)).filter(|_| model.suits_graph())?;
    let per_edge = per_edge(rows);
    let fewest = jobs * places.min(2);
    let most = if model.is_listed() {
        pairs.min(SHORT_LIST.max(fewest + pairs / PAIRS_PER_EDGE))
    } else {
        pairs
    };
    let table = (spare / TABLE_PART).min(Scratch::LARGEST_TABLE);
    let edges = ((spare - table) / per_edge).min(most).max(fewest).min(1 << 29);
    (edges * per_edge <= spare).then_some(edges)
}

const fn per_edge(rows: u64) -> u64 {
    let size = Extent { rows, ..Extent::EMPTY };
    turns_bytes(size.with_edges(1)) - turns_bytes(size)
}
