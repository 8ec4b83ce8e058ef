//! What the method sees of a problem: one row, the charges, and costs in fixed point.

use crate::search::{Model, Pair, Search};

/// The dearest charge, or cheapest cost of a job, is scaled to about this many bits. That leaves
/// prices fine enough for proofs, and room for pairs that cost far more.
const TYPICAL_BITS: i32 = 20;
const FINEST_SHIFT: i32 = 12;
/// Higher scaled costs are cut to this, which only lowers bounds.
pub(super) const HIGHEST_COST: i32 = 1 << 27;

#[derive(Clone, Copy, Default)]
pub(super) struct Terms {
    /// The resource that is fullest, if there is any.
    row: Option<usize>,
    /// Costs are multiplied by two to this power.
    shift: i32,
    pub most_open: usize,
}

impl Terms {
    /// `None` unless the problem is about which agents to open, and costs tell them apart.
    pub fn read(search: &mut Search) -> Option<Self> {
        let model = &search.model;
        if !model.objective().is_sum()
            || model.is_per_job()
            || model.counters()?.opening().is_none()
        {
            return None;
        }
        let (mut costs_differ, mut typical) = (false, 1);
        for job in 0..model.jobs() {
            let (mut least, mut most) = (i32::MAX, i32::MIN);
            for (_, cost) in model.choices(job).filter(|&(place, _)| place < model.agents()) {
                (least, most) = (least.min(cost), most.max(cost));
            }
            costs_differ |= least < most;
            let cheapest = model.choices(job).map(|(_, cost)| cost).min();
            typical = typical.max(cheapest.unwrap_or(0).unsigned_abs());
        }
        for agent in 0..model.agents() {
            typical = typical.max(search.model.opening_charge(agent) as u32);
        }
        let fullness = |row: usize| {
            let room: f32 = (0..model.agents()).map(|at| model.capacity(row, at) as f32).sum();
            (model.typical_demand(row) / (1.0 + room)).to_bits()
        };
        let terms = Self {
            row: (0..model.resources()).max_by_key(|&row| fullness(row)),
            shift: (TYPICAL_BITS - typical.ilog2() as i32).min(FINEST_SHIFT),
            most_open: model.most_open(),
        };
        search.charge_pairs(model.extent().pairs as usize);
        costs_differ.then_some(terms)
    }

    /// A cost in fixed point, rounded down.
    pub fn scaled(&self, cost: i64) -> i64 {
        if self.shift >= 0 { cost.saturating_mul(1 << self.shift) } else { cost >> -self.shift }
    }

    /// The least whole cost that is not below a scaled one.
    pub fn unscaled(&self, scaled: i64) -> i64 {
        if self.shift >= 0 {
            -(-scaled >> self.shift)
        } else {
            scaled.saturating_mul(1 << -self.shift)
        }
    }

    pub fn cost(&self, pair: &Pair) -> i32 {
        self.scaled(pair.cost.into()).min(HIGHEST_COST.into()) as i32
    }

    pub fn demand(&self, model: &Model, pair: &Pair) -> i32 {
        self.row.map_or(0, |row| model.demand_of(row, pair))
    }

    pub fn capacity(&self, model: &Model, place: usize) -> i64 {
        self.row.map_or(0, |row| model.capacity(row, place))
    }

    /// The most room that a place may leave unused if it is open; `i64::MAX` without a floor.
    pub fn most_unused(&self, model: &Model, place: usize) -> i64 {
        // Set-ups may help to reach a floor.
        let is_sure = model.counters().is_some_and(|counters| !counters.switches_add_to_rows);
        let floor = self.row.filter(|_| is_sure).map_or(0, |row| model.floor(row, place));
        if floor > 0 { self.capacity(model, place) - floor } else { i64::MAX }
    }

    /// The room that the working assignment leaves on a place.
    pub fn slack(&self, search: &Search, place: usize) -> i64 {
        self.row.map_or(0, |row| search.state.slack(place)[row])
    }

    /// Whether a place is open in every answer, or loses nothing by counting as open.
    pub fn is_always_open(&self, search: &Search, place: usize) -> bool {
        let model = &search.model;
        let may_close = model.problem().rules().opening_cost_of(place).is_some();
        place == model.agents()
            || if self.most_unused(model, place) < i64::MAX {
                !may_close
            } else {
                search.model.opening_charge(place) == 0 && self.most_open == model.agents()
            }
    }
}
