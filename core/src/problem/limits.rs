//! Limits: a floor or a ceiling on a sum, hard or at a price.

use super::JobSets;

/// What a pair adds to a [`Limit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Amount {
    /// 1.
    Jobs,
    /// Its stated cost, profit or load, without any move cost.
    Cost,
    /// Its demand on this resource.
    Resource(usize),
}

/// Within what a [`Limit`] adds up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Scope {
    /// Each agent. An empty one that has an opening cost is free of the floor.
    Agent,
    /// Each zone that has an agent.
    Zone,
    /// All agents.
    Plan,
}

/// A floor, a ceiling or both on a sum. It is hard unless it has a price. A limit on all jobs
/// also counts the costs or demands of set-ups.
///
/// ```
/// use gapfit_core::{Amount, Limit, Scope};
///
/// const OVERTIME: Limit = Limit::new(Amount::Resource(0), Scope::Agent).at_most(40).priced(15);
/// ```
// C hands over arrays of these as they are, so any bits are a value, and `with_rules` checks them.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limit {
    #[doc(hidden)]
    pub of: u32,
    #[doc(hidden)]
    pub per: u32,
    #[doc(hidden)]
    pub flags: u32,
    #[doc(hidden)]
    pub set: u32,
    #[doc(hidden)]
    pub min: i64,
    #[doc(hidden)]
    pub max: i64,
    #[doc(hidden)]
    pub price: i64,
}

#[doc(hidden)]
#[allow(missing_docs)]
impl Limit {
    pub const MIN: u32 = 1;
    pub const MAX: u32 = 2;
    pub const MIN_LIST: u32 = 4;
    pub const MAX_LIST: u32 = 8;
    pub const PRICE: u32 = 16;
    pub const SET: u32 = 32;
    pub const MOVED: u32 = 64;
}

impl Limit {
    /// A limit on all jobs, which still needs a floor or a ceiling.
    pub const fn new(of: Amount, per: Scope) -> Self {
        let of = match of {
            Amount::Jobs => 0,
            Amount::Cost => 1,
            Amount::Resource(resource) => narrow(resource).saturating_add(2),
        };
        Self { of, per: per as u32, flags: 0, set: 0, min: 0, max: 0, price: 0 }
    }

    /// Gives each agent, each zone or the plan this floor.
    #[must_use]
    pub const fn at_least(self, min: i64) -> Self {
        Self { flags: (self.flags & !Self::MIN_LIST) | Self::MIN, min, ..self }
    }

    /// Gives each agent, each zone or the plan this ceiling.
    #[must_use]
    pub const fn at_most(self, max: i64) -> Self {
        Self { flags: (self.flags & !Self::MAX_LIST) | Self::MAX, max, ..self }
    }

    /// Takes the floors from the list that begins at `start` in [`Limits::lists`].
    #[must_use]
    pub const fn at_least_each(self, start: usize) -> Self {
        Self { flags: (self.flags & !Self::MIN) | Self::MIN_LIST, min: start as i64, ..self }
    }

    /// Takes the ceilings from the list that begins at `start` in [`Limits::lists`].
    #[must_use]
    pub const fn at_most_each(self, start: usize) -> Self {
        Self { flags: (self.flags & !Self::MAX) | Self::MAX_LIST, max: start as i64, ..self }
    }

    /// Makes it soft: each unit beyond it adds `price` to a cost, or takes it from a profit.
    #[must_use]
    pub const fn priced(self, price: i64) -> Self {
        Self { flags: self.flags | Self::PRICE, price, ..self }
    }

    /// Counts only the jobs of this one of [`Limits::sets`], and no set-ups.
    #[must_use]
    pub const fn on_set(self, set: usize) -> Self {
        Self { flags: self.flags | Self::SET, set: narrow(set), ..self }
    }

    /// Counts only the pairs that are moves, and no set-ups.
    #[must_use]
    pub const fn moved_only(self) -> Self {
        Self { flags: self.flags | Self::MOVED, ..self }
    }

    pub(super) fn has(&self, flags: u32) -> bool {
        self.flags & flags != 0
    }

    pub(super) fn amount(&self) -> Amount {
        match self.of {
            0 => Amount::Jobs,
            1 => Amount::Cost,
            code => Amount::Resource(code as usize - 2),
        }
    }

    pub(super) fn scope(&self) -> Option<Scope> {
        [Scope::Agent, Scope::Zone, Scope::Plan].get(self.per as usize).copied()
    }
}

/// An index that does not fit stays one that names nothing.
pub(super) const fn narrow(index: usize) -> u32 {
    if index as u64 > u32::MAX as u64 { u32::MAX } else { index as u32 }
}

/// A problem's limits, with the tables that they refer to. The default is no limit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Limits<'a> {
    /// The limits.
    pub each: &'a [Limit],
    /// The sets that [`Limit::on_set`] names. Each copy of a job counts.
    pub sets: JobSets<'a>,
    /// Lists of floors and of ceilings. Each has an entry per agent, or per zone up to the highest,
    /// or one for the plan. `i64::MIN` is no floor, and `i64::MAX` no ceiling.
    pub lists: &'a [i64],
}

/// A floor or a ceiling, as stated.
#[derive(Clone, Copy, Debug)]
enum Side<'a> {
    Same(i64),
    /// Runs on to the end of all lists.
    Each(&'a [i64]),
}

impl<'a> Side<'a> {
    fn new(limit: &Limit, (same, each): (u32, u32), value: i64, lists: &'a [i64]) -> Self {
        if limit.has(same) {
            Self::Same(value)
        } else {
            Self::Each(lists.get(value as usize..).filter(|_| limit.has(each)).unwrap_or(&[]))
        }
    }

    fn at(self, scope: usize) -> Option<i64> {
        match self {
            Self::Same(value) => Some(value),
            Self::Each(list) => list.get(scope).copied(),
        }
    }
}

/// A checked limit. Its scopes are the agents, the zones that have an agent, or 0 for the plan.
/// A floor may lie above its ceiling.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LimitRule<'a> {
    pub of: Amount,
    pub per: Scope,
    /// `None` for all jobs.
    pub jobs: Option<&'a [u32]>,
    pub moved: bool,
    pub price: Option<i64>,
    floors: Side<'a>,
    ceilings: Side<'a>,
}

impl LimitRule<'_> {
    pub fn floor(&self, scope: usize) -> Option<i64> {
        self.floors.at(scope).filter(|&floor| floor != i64::MIN)
    }

    pub fn ceiling(&self, scope: usize) -> Option<i64> {
        self.ceilings.at(scope).filter(|&ceiling| ceiling != i64::MAX)
    }

    /// The ceiling, if every scope has the same.
    pub fn uniform_ceiling(&self) -> Option<i64> {
        self.ceiling(0).filter(|_| matches!(self.ceilings, Side::Same(_)))
    }

    /// Whether all scopes have the same floor and the same ceiling.
    pub fn is_uniform(&self) -> bool {
        [self.floors, self.ceilings].iter().all(|side| !matches!(side, Side::Each([_, ..])))
    }

    pub fn has_floors(&self) -> bool {
        self.floors.at(0).is_some()
    }

    pub fn has_ceilings(&self) -> bool {
        self.ceilings.at(0).is_some()
    }

    /// Whether the set-ups that an agent pays add to the sum.
    pub fn counts_setups(&self) -> bool {
        self.jobs.is_none() && !self.moved && self.of != Amount::Jobs
    }
}

impl<'a> Limits<'a> {
    pub(super) fn get(&self, index: usize) -> LimitRule<'a> {
        let limit = &self.each[index];
        LimitRule {
            of: limit.amount(),
            per: limit.scope().unwrap_or(Scope::Plan),
            jobs: limit.has(Limit::SET).then(|| self.sets.get(limit.set as usize)),
            moved: limit.has(Limit::MOVED),
            price: limit.has(Limit::PRICE).then_some(limit.price),
            floors: Side::new(limit, (Limit::MIN, Limit::MIN_LIST), limit.min, self.lists),
            ceilings: Side::new(limit, (Limit::MAX, Limit::MAX_LIST), limit.max, self.lists),
        }
    }
}
