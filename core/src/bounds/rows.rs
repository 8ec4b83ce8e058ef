//! The counters as the rows of a linear program.
//!
//! Each counter has a row per scope. A switch is a variable, and has a **link** for each of its jobs:
//! the job is on the agent only if the switch is on. Some counters have a **twin** row that says
//! more: a capacity is there only if its agent is open, and an earlier goal caps a soft limit.

use bytemuck::{Pod, Zeroable};

use crate::problem::Objective;
use crate::search::counters::{Counter, Kind};
use crate::search::{Model, Pair, Search};

/// A capacity beyond this would only spoil the arithmetic of its twin.
const LARGEST_TWIN: i64 = 1 << 40;

/// A scope, a counter, and a tag: 0, one more than a link's job, or that of a twin.
#[derive(Clone, Copy, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct RowKey(u64);

impl RowKey {
    pub const MOST_COUNTERS: usize = 1 << 27;
    const TWIN: u64 = (1 << 21) - 1;
    /// That of a cut, or of another row that no longer stands for a counter.
    pub const FIXED: Self = Self(u64::MAX);

    pub fn new(counter: usize, scope: usize) -> Self {
        Self(scope as u64 | (counter as u64) << 16)
    }

    fn tagged(self, tag: u64) -> Self {
        Self(self.0 | tag << 43)
    }

    pub fn twin(self) -> Self {
        self.tagged(Self::TWIN)
    }

    pub fn scope(self) -> usize {
        self.0 as u16 as usize
    }

    pub fn counter(self) -> usize {
        (self.0 >> 16) as usize % Self::MOST_COUNTERS
    }

    pub fn is_plain(self) -> bool {
        self.0 >> 43 == 0
    }

    pub fn is_twin(self) -> bool {
        self.0 >> 43 == Self::TWIN
    }

    /// Whether it is one of the model's rows on an agent.
    pub fn is_cell(self, model: &Model) -> bool {
        self.is_plain() && self.counter() < model.rows()
    }

    /// Whether its limit depends on the aim.
    pub fn tightens(self, model: &Model) -> bool {
        self.is_cell(model) && model.tightens(self.counter())
    }

    pub fn hash(self) -> u32 {
        (self.0.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32
    }
}

/// Visits what a pair adds to the rows of the counters beyond the model's rows, and to twins.
/// `is_wanted` picks the counters, and of a switch the scopes.
#[cfg_attr(not(target_os = "none"), inline(always))]
pub(super) fn for_each_further_row(
    model: &Model,
    pair: &Pair,
    is_wanted: impl Fn(usize, &Counter, usize) -> bool,
    mut visit: impl FnMut(RowKey, i64),
) {
    let Some(counters) = model.counters() else { return };
    let mut linked = usize::MAX;
    counters.for_each_term(model, pair, |counter, term| {
        let key = RowKey::new(term.counter, term.scope);
        if !is_wanted(term.counter, counter, term.scope) {
            return;
        }
        if counter.kind != Kind::Switch {
            visit(key, term.amount);
            if counter.kind == Kind::Soft && counters.allowed_excess(model, counter).is_some() {
                visit(key.twin(), term.amount);
            }
        } else if core::mem::replace(&mut linked, term.counter) != term.counter {
            // The copies of a job share a link, as an agent has only one of them.
            let job = model.copies_of(model.bundles().lead(pair.job)).start;
            visit(key.tagged(job as u64 + 1), 1);
            for row in (0..model.rows()).filter(|_| counter.is_opening()) {
                if has_twin(model, row, pair.place) {
                    let twin = RowKey::new(row, pair.place).twin();
                    visit(twin, model.demand_of(row, pair).into());
                }
            }
        }
    });
}

fn has_twin(model: &Model, row: usize, agent: usize) -> bool {
    match row < model.resources() {
        true => model.capacity(row, agent) < LARGEST_TWIN,
        false => model.objective() == Objective::MinMaxLoad,
    }
}

/// What the jobs that are still to be placed may add to a row, in an answer of at most `aim`.
pub(super) fn room(search: &Search, key: RowKey, aim: i64) -> i64 {
    let Search { model, state, .. } = search;
    let (index, scope) = (key.counter(), key.scope());
    if key.is_cell(model) {
        let used = state.capacity(model, index, scope) - state.slack(scope)[index];
        return search.ceiling(index, scope, aim) - used;
    }
    let (Some(counters), Some(tallies)) = (model.counters(), &state.tallies) else { return 0 };
    match &counters.all()[index] {
        counter if key.is_plain() => tallies.room(counters, counter, scope),
        counter if counter.kind == Kind::Soft => {
            tallies.slack(counter, scope) + counters.allowed_excess(model, counter).unwrap_or(0)
        }
        _ => 0,
    }
}
