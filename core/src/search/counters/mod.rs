//! Counters: the one form that every rule takes.
//!
//! A **counter** sums an amount over some pairs, within each **scope**: an agent, a zone or the whole
//! plan. The sum has a limit, and a floor is a limit on the negated sum. Three jobs kept apart are
//! "1 for each of these jobs, per agent, at most 1".
//!
//! A **switch** is a counter without a limit. While it is not zero on an agent it costs a charge, and
//! adds to other counters as a pair does. Opening an agent and a set-up are switches.
//!
//! The first counters stand for the model's rows, whose sums the state keeps in a dense table. Those
//! on all jobs follow, and then those on some jobs.

mod compile;
mod estimate;
mod mending;
mod tallies;
mod terms;
mod twins;

use core::ops::Range;

use bytemuck::{CheckedBitPattern, NoUninit, Pod, Zeroable};

pub(super) use compile::compile;
pub(crate) use estimate::{Estimate, Step};
pub(crate) use mending::Mend;
pub(crate) use tallies::{Surcharges, Tallies};
pub(crate) use terms::Term;

use super::{Measure, Model};
use crate::memory::{Extent, Resident, layout};
use crate::problem::{Dimensions, Feature, MAX_GOALS, Table};

/// The limit of a scope that has none. No sum comes near it, and nothing overflows beside it.
pub(crate) const UNLIMITED: i64 = 1 << 61;
/// The goals that a search may rank: the stated ones, and two that settle ties.
pub(crate) const MOST_GOALS: usize = MAX_GOALS + 2;

/// The rule that a counter comes from. Only this folder tells them apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, NoUninit, CheckedBitPattern)]
#[repr(u8)]
enum Origin {
    #[default]
    Row,
    Floor,
    MaxMoves,
    MaxOpen,
    Opening,
    Goal,
    Limit,
    Setup,
    Crowd,
    Copies,
}

/// What a pair adds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, NoUninit, CheckedBitPattern)]
#[repr(u8)]
enum Amount {
    #[default]
    Jobs,
    Demand,
    StatedCost,
    /// What it adds to an earlier goal.
    Value,
    /// Only switches add to it.
    Nothing,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, NoUninit, CheckedBitPattern)]
#[repr(u8)]
pub(crate) enum Per {
    #[default]
    Agent,
    Zone,
    Plan,
}

/// What passing the limit means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, NoUninit, CheckedBitPattern)]
#[repr(u8)]
pub(crate) enum Kind {
    #[default]
    Hard,
    Soft,
    Switch,
}

#[derive(Clone, Copy, Debug, Default, NoUninit, CheckedBitPattern)]
#[repr(C)]
pub(crate) struct Counter {
    /// The limit of every scope, unless the counter is dense.
    limit: i64,
    /// One over a typical pair's amount.
    per_unit: f32,
    /// Roughly what a set-up costs, or a unit beyond a soft limit.
    price: f32,
    /// That of a counter on demands.
    resource: u16,
    /// Whether each member counts 1 on any agent, per agent or zone, and no agent is free of the limit.
    is_simple: bool,
    padding: u8,
    /// Its position in the rule that it comes from.
    source: u32,
    /// Its part of the sums. A dense counter has a slot for each scope, and any other for each member.
    first_slot: u32,
    slots: u32,
    is_dense: bool,
    origin: Origin,
    amount: Amount,
    pub per: Per,
    pub kind: Kind,
    /// -1 for a floor.
    sign: i8,
    only_moves: bool,
    is_on_all_jobs: bool,
}

impl Counter {
    pub fn is_floor(&self) -> bool {
        self.sign < 0
    }

    #[inline(always)]
    fn is_soft(&self) -> bool {
        Feature::Limits.is_built() && self.kind == Kind::Soft
    }

    pub fn is_on_all_jobs(&self) -> bool {
        self.is_on_all_jobs
    }

    /// Whether it is a hard limit on how many of some jobs a scope has.
    pub fn is_crowd(&self) -> bool {
        self.counts_too_many() && !self.is_on_all_jobs && !self.only_moves
    }

    /// Whether it is the switch that an agent's first job turns on.
    pub fn is_opening(&self) -> bool {
        self.kind == Kind::Switch && self.is_on_all_jobs
    }

    /// Whether it only keeps the copies of a job on different agents.
    pub fn parts_copies(&self) -> bool {
        self.origin == Origin::Copies
    }

    /// Whether it is a floor that [`Model::floor`] knows.
    pub fn is_floor_of_row(&self) -> bool {
        self.origin == Origin::Floor
    }

    /// Whether it only decides which agents are open.
    pub fn is_about_opening(&self) -> bool {
        self.is_opening() || self.amount == Amount::Nothing
    }

    /// Whether an agent may have only one of its members.
    pub fn makes_rivals(&self) -> bool {
        self.is_crowd() && self.per == Per::Agent && self.limit == 1
    }

    /// Whether its excess is a number of jobs or agents.
    fn counts_too_many(&self) -> bool {
        let is_count = matches!(self.amount, Amount::Jobs | Amount::Nothing);
        is_count && self.kind == Kind::Hard && self.sign > 0
    }

    /// The limit of every scope, unless they may differ.
    pub fn uniform_limit(&self) -> Option<i64> {
        (self.limit >= 0).then_some(self.limit)
    }

    /// The number of its scopes if it keeps a sum for each, and else 0.
    pub fn dense_scopes(&self) -> usize {
        if self.is_dense { self.slots as usize } else { 0 }
    }

    pub fn slots(&self) -> Range<usize> {
        self.first_slot as usize..(self.first_slot + self.slots) as usize
    }
}

/// A job's part in a counter.
#[derive(Clone, Copy, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Membership {
    pub counter: u32,
    /// The stated job, as a bundle may have several in one counter.
    member: u32,
}

/// The counts that the counters' tables are sized by.
#[derive(Clone, Copy, Default)]
pub(crate) struct CounterSize {
    pub counters: u64,
    pub slots: u64,
    memberships: u64,
    /// The jobs, or 0 if none has a membership.
    members: u64,
    places: u64,
    rows: u64,
}

impl CounterSize {
    /// The most that a problem of these dimensions can come to.
    pub const fn of(dimensions: Dimensions) -> Self {
        let Extent { jobs, places, rows, .. } = Extent::of(dimensions);
        let (sets, members, copies, cells, goals) = match dimensions.rules() {
            Some(it) => (it.sets, it.members, it.copies, it.cells, it.goals),
            None => (0, 0, 0, 0, 0),
        };
        // A floor per row, opening, two budgets, and the goals before the last tie.
        let on_all_jobs = rows + 5 + goals as u64;
        let memberships = members as u64 + copies as u64;
        Self {
            counters: rows + on_all_jobs + sets as u64 + copies as u64,
            slots: on_all_jobs * places + memberships + cells as u64,
            memberships,
            members: jobs,
            places,
            rows,
        }
    }
}

/// The compiled rules. They never change during a search.
#[derive(Default)]
pub(crate) struct Counters<'a> {
    all: &'a mut [Counter],
    /// The counters on all jobs, without the rows.
    on_all_jobs: Range<usize>,
    /// Per job, where its memberships start, and then their end. Empty if there are none.
    starts: &'a mut [u32],
    memberships: &'a mut [Membership],
    zone: &'a [u16],
    /// Per zone, whether it has an agent.
    zones: &'a mut [bool],
    /// The goals before the present one, and then that.
    goals: heapless::Vec<Measure, MOST_GOALS>,
    /// `[resource][agent]`, as stated. An earlier goal may have lowered the model's.
    pub(super) stated_capacity: &'a [i64],
    /// Opening an agent bears on no counter from this one on.
    opening_reach: usize,
    /// Whether some counter counts only moves.
    pub limits_moves: bool,
    /// The number of slots.
    slots: usize,
    /// Whether a pair can lower the charges, or a plan's budget, while nothing is broken.
    rewards_leaving: bool,
    pub has_switches: bool,
    pub has_floors: bool,
    /// Whether some switch adds to another counter, and whether to a row.
    switches_have_effects: bool,
    pub switches_add_to_rows: bool,
    /// The most that switches and soft limits can add to a summed cost, and what they typically
    /// add to a job's.
    pub most_charges: i64,
    pub typical_charge: f32,
}

impl Resident for Counters<'_> {
    const BYTES: u64 = 736;
}

impl<'a> Counters<'a> {
    layout!(|size: CounterSize| {
        all: [Counter; size.counters],
        starts: [u32; size.members + 1],
        memberships: [Membership; size.memberships],
        zones: [bool; size.places],
    });

    /// All counters, the rows' first.
    pub fn all(&self) -> &[Counter] {
        self.all
    }

    /// Those that are no rows, with their numbers.
    pub fn beyond_rows(&self) -> impl Iterator<Item = (usize, &Counter)> {
        self.all.iter().enumerate().skip(self.on_all_jobs.start)
    }

    pub fn slots(&self) -> usize {
        self.slots
    }

    /// How many times the usual work it takes to reach a counter: so many do not fit a cache.
    pub fn remoteness(&self) -> usize {
        1 + self.all.len().min(100_000) / 25_000
    }

    /// The number of slots of the counters on all jobs, which come first.
    pub fn slots_on_all_jobs(&self) -> usize {
        self.all.get(self.on_all_jobs.end).map_or(self.slots, |next| next.first_slot as usize)
    }

    /// The job's part in the counters on some jobs, in their order.
    #[inline]
    pub fn memberships(&self, job: usize) -> &[Membership] {
        match self.starts.get(job..job + 2) {
            Some(&[start, end]) => &self.memberships[start as usize..end as usize],
            _ => &[],
        }
    }

    /// About how many counters the job's pairs add to.
    #[inline]
    pub fn terms_of(&self, job: usize) -> usize {
        self.on_all_jobs.len() + self.memberships(job).len()
    }

    /// The switch that an agent's first job turns on, if that matters.
    pub fn opening(&self) -> Option<&Counter> {
        self.all[self.on_all_jobs.clone()].iter().find(|counter| counter.is_opening())
    }

    /// The goal that is being searched.
    pub fn goal(&self) -> &Measure {
        &self.goals[self.goals.len() - 1]
    }

    /// The rule that a counter comes from, and its position there.
    pub fn rule_of(&self, counter: &Counter, model: &Model) -> (Table, usize) {
        let (rules, source) = (model.problem().rules(), counter.source as usize);
        let table = match counter.origin {
            Origin::Row if source < model.stated_resources() => Table::Capacity,
            Origin::Row => return (Table::MaxJobs, 0),
            Origin::Goal => Table::Goals,
            Origin::Floor if counter.amount == Amount::Jobs => return (Table::MinJobs, 0),
            Origin::Crowd => return (rules.crowd(source).rule, rules.crowd(source).set),
            Origin::Floor => Table::MinUse,
            Origin::MaxMoves => Table::MaxMoves,
            Origin::MaxOpen => Table::MaxOpen,
            Origin::Opening => Table::OpeningCost,
            Origin::Limit => Table::Limits,
            Origin::Setup => Table::Setups,
            Origin::Copies => Table::Copies,
        };
        (table, source)
    }
}
