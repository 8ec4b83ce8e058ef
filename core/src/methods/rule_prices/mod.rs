//! A Lagrangian bound that knows every kind of rule.
//!
//! Each limit gets a price: a row's ceiling or floor, a crowd in each of its scopes, and the two
//! budgets. Every job then takes its cheapest place, every agent opens if that pays, and no
//! feasible assignment costs less than that does. Under a peak objective there are no costs: a
//! positive total shows that the limits of some value cannot be kept. Prices are fixed-point
//! numbers and sums are exact, so every pass gives a bound.

mod ascent;
mod node;
mod pass;
mod pooled;

pub(crate) use pooled::PooledBound;

use bytemuck::{Pod, Zeroable};

use crate::memory::{Arena, Extent, Resident, layout};
use crate::problem::Dimensions;
use crate::search::{Flow, Pair, Search};
use ascent::Schedule;

/// The largest cost is about this in fixed point, and no priced term passes the second number. A
/// pair's terms then add up within 64 bits.
const COST_RANGE: i64 = 1 << 40;
const TERM_RANGE: i64 = 1 << 50;
/// Past this many pairs for each that was stated, a pass is not worth its time.
const MOST_EXPANSION: u64 = 256;

/// Crowds get prices if there are no more of those than stated pairs, and this many.
const SPARE_CROWD_CELLS: u64 = 1 << 18;
/// The recommended workspace has room for this many of them per member of a crowd.
const CROWD_CELLS_PER_MEMBER: u64 = 12;

/// The price of one limit.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
struct Multiplier {
    /// In fixed point, per unit of use; negative for a floor.
    price: i64,
    /// What the jobs use when each takes its cheapest place.
    used: i64,
    /// The recent direction of the price.
    velocity: f32,
    /// The use past the limit, in typical jobs.
    gradient: f32,
}

#[derive(Clone, Copy)]
pub(crate) struct PriceSize {
    model: Extent,
    crowd_cells: u64,
}

#[derive(Default)]
pub(crate) struct RulePrices<'a> {
    /// `[place][row]`.
    cells: &'a mut [Multiplier],
    /// `[set][agent]`, or empty if crowds have no prices. Zones are fewer than agents.
    crowds: &'a mut [Multiplier],
    /// Per pair of the job in hand, its priced cost.
    priced: &'a mut [i64],
    moves: Multiplier,
    open: Multiplier,
    rows: usize,
    /// A unit of cost in fixed point.
    scale: i64,
    /// The next job of this pass, and the priced costs of those before it.
    job: usize,
    total: i128,
    schedule: Schedule,
    /// Whether the pass is about a node of a tree, whose agents with jobs must stay open.
    is_at_node: bool,
}

impl Resident for RulePrices<'_> {
    const BYTES: u64 = 240;
}

impl<'a> RulePrices<'a> {
    layout!(|size: PriceSize| {
        cells: [Multiplier; size.model.cells()],
        crowds: [Multiplier; size.crowd_cells],
        priced: [i64; size.model.places],
    });

    pub const fn recommended_bytes(dimensions: Dimensions) -> u64 {
        let members = if let Some(counts) = dimensions.rules() { counts.members as u64 } else { 0 };
        let crowd_cells = CROWD_CELLS_PER_MEMBER * members;
        Self::BYTES + Self::bytes(PriceSize { model: Extent::of(dimensions), crowd_cells })
    }

    /// The prices, if they are worth having and fit. Crowds get theirs if those fit too.
    pub fn enlist(search: &Search, arena: &mut Arena<'a>) -> Option<&'a mut Self> {
        let (model, rules) = (&search.model, search.state.rules.as_ref()?);
        let mut size = PriceSize { model: model.extent(), crowd_cells: 0 };
        let stated = model.problem().dimensions().stated_pairs();
        if size.model.pairs > MOST_EXPANSION * (stated + size.model.places)
            || Self::BYTES + Self::bytes(size) > arena.free() as u64
        {
            return None;
        }
        // Where all agents are alike, so are the prices of a crowd, and they tell nothing.
        let crowd_cells = model.problem().rules().crowd_count() as u64 * model.agents() as u64;
        let with_crowds = PriceSize { crowd_cells, ..size };
        if !model.is_per_job()
            && crowd_cells <= stated + SPARE_CROWD_CELLS
            && Self::BYTES + Self::bytes(with_crowds) <= arena.free() as u64 / 4 * 3
        {
            size = with_crowds;
        }
        let prices = arena.place::<Self>().ok()?;
        prices.carve(size, arena).ok()?;
        prices.rows = model.rows();
        prices.scale =
            COST_RANGE / i64::from(model.largest_cost()).max(rules.opening.largest_charge()).max(1);
        Some(prices)
    }

    /// Whether the search has run long enough to afford the next round.
    pub fn is_due(&self, search: &Search) -> bool {
        let pairs = search.model.extent().pairs * (4 + 2 * self.rows as u64);
        let pass = pairs + 4 * self.crowds.len() as u64 + 30 * self.cells.len() as u64;
        self.schedule.next_round().is_some_and(|round| search.work / pass.max(1) >= round.due_after)
    }

    /// Prices one job, or ends a pass. It is `Done` at the end of each round of passes.
    pub fn advance(&mut self, search: &mut Search) -> Flow {
        if self.schedule.is_between_rounds() {
            self.begin_round(&search.model);
        }
        if self.job < search.model.jobs() {
            self.price_job(search);
            return Flow::Continue;
        }
        self.raise_bound(search);
        self.climb(search);
        (self.job, self.total) = (0, 0);
        if self.schedule.is_between_rounds() { Flow::Done } else { Flow::Continue }
    }

    /// What a unit of a row is worth, in costs; negative for a floor.
    pub fn price(&self, place: usize, row: usize) -> f32 {
        self.cells[place * self.rows + row].price as f32 / self.scale as f32
    }

    /// A pair's cost plus the prices of all that it uses, in fixed point.
    #[inline]
    pub fn priced_cost(&self, search: &Search, pair: &Pair) -> i64 {
        let model = &search.model;
        let mut priced =
            if model.objective().is_sum() { self.scale * i64::from(pair.cost) } else { 0 };
        for (row, cell) in self.cells[pair.place * self.rows..][..self.rows].iter().enumerate() {
            priced += cell.price * i64::from(model.demand_of(row, pair));
        }
        if self.moves.price != 0 {
            priced += self.moves.price * model.moves(pair.place, pair.job);
        }
        for (cell, weight) in crowd_cells(search, pair, self.crowds.len()) {
            priced += self.crowds[cell].price * weight;
        }
        priced
    }
}

/// The positions, among `count` prices of crowds, that a pair uses, and how much of each.
#[inline]
fn crowd_cells(search: &Search, pair: &Pair, count: usize) -> impl Iterator<Item = (usize, i64)> {
    let (agents, place) = (search.model.agents(), pair.place);
    let crowds = search.state.rules.as_ref().filter(|_| count > 0).map(|rules| &rules.crowds);
    let memberships = crowds.map_or(&[][..], |crowds| crowds.memberships(pair.job));
    memberships.iter().filter_map(move |membership| {
        let set = membership.set as usize;
        let cell = set * agents + crowds?.scope(set, place)? as usize;
        (cell < count).then_some((cell, membership.weight.into()))
    })
}
