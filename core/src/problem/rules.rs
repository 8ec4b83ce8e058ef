//! The rules that a problem may have beside its capacities.

use core::any::Any;
use core::panic::RefUnwindSafe;

use super::{
    Error, FORBIDDEN, Feature, Goal, LimitRule, Limits, NO_AGENT, Problem, SetupRule, Setups, Table,
};

/// Sets of jobs, one after another in one table. The default is no set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct JobSets<'a> {
    /// Per set, where its jobs start, and then the length of `jobs`. May be empty for no set.
    pub starts: &'a [u32],
    /// The jobs of every set. A job that is named twice counts twice.
    pub jobs: &'a [u32],
}

impl<'a> JobSets<'a> {
    pub(crate) fn len(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    pub(crate) fn get(&self, set: usize) -> &'a [u32] {
        &self.jobs[self.starts[set] as usize..self.starts[set + 1] as usize]
    }
}

/// Sets of jobs, each with the most of them that one agent or one zone may take.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Spread<'a> {
    /// The sets. Each copy of a job counts.
    pub sets: JobSets<'a>,
    /// Per set, its limit.
    pub max: &'a [u32],
}

/// A problem's rules, for [`Problem::with_rules`](crate::Problem::with_rules). Start from the
/// default, which has none, and set fields. An empty table is no rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rules<'a> {
    /// Per agent, the fewest jobs that it takes.
    pub min_jobs: &'a [u32],
    /// Per agent, the most jobs that it takes; `u32::MAX` is no limit.
    pub max_jobs: &'a [u32],
    /// `[resource][agent]`: the least that the agent's jobs use.
    pub min_use: &'a [i64],
    /// Per agent, what is added to a cost, or taken from a profit, if it has any job;
    /// [`FORBIDDEN`] is none. An agent that has one, even 0, may stay empty whatever its floors.
    /// Under the other objectives, the cost settles ties.
    pub opening_cost: &'a [i32],
    /// The most agents that have any job.
    pub max_open: Option<u32>,
    /// The most jobs, or copies, that move from the current plan.
    pub max_moves: Option<u32>,
    /// Per agent, its rack or site: a number below the number of agents.
    pub zone: &'a [u16],
    /// Sets of jobs of which no agent takes two.
    pub apart: JobSets<'a>,
    /// Sets of jobs that share one agent, or are all left out.
    pub together: JobSets<'a>,
    /// Sets of jobs of which no agent takes more than some number.
    pub agent_spread: Spread<'a>,
    /// Sets of jobs of which no zone takes more than some number.
    pub zone_spread: Spread<'a>,
    /// Per job, how many different agents take it. An assignment then has that many entries for
    /// each job, in job order. So have pins and a current plan, which are then set after the rules.
    pub copies: &'a [u16],
    /// Floors and ceilings on sums, hard or at a price.
    pub limits: Limits<'a>,
    /// What an agent pays once for a family of jobs.
    pub setups: Setups<'a>,
    /// Ranked goals, of which the first is the problem's objective. Soft limits beside a peak
    /// objective need them.
    pub goals: &'a [Goal],
    /// Per job, what each of its moves costs on top of the current plan's move cost. Not negative.
    pub move_cost: &'a [i32],
}

/// One set of `apart`, `agent_spread` or `zone_spread`.
#[derive(Clone, Copy)]
pub(crate) struct CrowdRule<'a> {
    pub rule: Table,
    /// Its position in that rule.
    pub set: usize,
    pub jobs: &'a [u32],
    pub max: u32,
}

impl<'a> Rules<'a> {
    /// The sets of all three crowd rules.
    pub(crate) fn crowd_count(&self) -> usize {
        self.apart.len() + self.agent_spread.sets.len() + self.zone_spread.sets.len()
    }

    /// One of those sets: `apart` comes first, and `zone_spread` last.
    pub(crate) fn crowd(&self, index: usize) -> CrowdRule<'a> {
        let Some(set) = index.checked_sub(self.apart.len()) else {
            return CrowdRule {
                rule: Table::Apart,
                set: index,
                jobs: self.apart.get(index),
                max: 1,
            };
        };
        let (rule, spread, set) = match set.checked_sub(self.agent_spread.sets.len()) {
            None => (Table::AgentSpread, &self.agent_spread, set),
            Some(set) => (Table::ZoneSpread, &self.zone_spread, set),
        };
        CrowdRule { rule, set, jobs: spread.sets.get(set), max: spread.max[set] }
    }

    // These stand for the fields of the same names, and show the optimiser what a build refuses.

    #[inline(always)]
    pub(crate) fn together(&self) -> JobSets<'a> {
        Feature::Bundles.or_default(self.together)
    }

    #[inline(always)]
    pub(crate) fn copies(&self) -> &'a [u16] {
        Feature::Bundles.or_default(self.copies)
    }

    #[inline(always)]
    pub(crate) fn limits(&self) -> Limits<'a> {
        Feature::Limits.or_default(self.limits)
    }

    #[inline(always)]
    pub(crate) fn goals(&self) -> &'a [Goal] {
        Feature::Goals.or_default(self.goals)
    }

    #[inline(always)]
    pub(crate) fn move_cost(&self) -> &'a [i32] {
        Feature::Goals.or_default(self.move_cost)
    }

    pub(crate) fn limit_count(&self) -> usize {
        self.limits().each.len()
    }

    pub(crate) fn limit(&self, index: usize) -> LimitRule<'a> {
        self.limits().get(index)
    }

    pub(crate) fn setup_count(&self) -> usize {
        if Feature::Limits.is_built() { self.setups.sets.len() } else { 0 }
    }

    pub(crate) fn setup(&self, index: usize) -> SetupRule<'a> {
        Feature::Limits.or_default(self.setups).get(index)
    }

    /// One more than the highest zone. Some numbers below it may have no agent.
    pub(crate) fn zone_count(&self) -> usize {
        self.zone.iter().max().map_or(0, |&zone| usize::from(zone) + 1)
    }

    pub(crate) fn copies_of(&self, job: usize) -> usize {
        self.copies().get(job).map_or(1, |&copies| copies.into())
    }

    /// The agent's opening cost, if it has one.
    pub(crate) fn opening_cost_of(&self, agent: usize) -> Option<i32> {
        self.opening_cost.get(agent).copied().filter(|&cost| cost != FORBIDDEN)
    }

    /// The first of limits, set-ups, goals and a move cost per job that has any table.
    pub(super) fn first_extended_rule(&self) -> Option<Table> {
        let (limits, setups) = (self.limits(), Feature::Limits.or_default(self.setups));
        [
            (limits.each.len() + limits.sets.jobs.len(), Table::Limits),
            (
                setups.sets.starts.len()
                    + setups.sets.jobs.len()
                    + setups.cost.len()
                    + setups.demand.len(),
                Table::Setups,
            ),
            (self.goals().len(), Table::Goals),
            (self.move_cost().len(), Table::MoveCost),
        ]
        .into_iter()
        .find_map(|(length, rule)| (length > 0).then_some(rule))
    }

    /// The first rule that is more than a ceiling on a row or a bundle of jobs.
    pub(crate) fn first_side_rule(&self) -> Option<Table> {
        [
            (!self.min_jobs.is_empty(), Table::MinJobs),
            (!self.min_use.is_empty(), Table::MinUse),
            (!self.opening_cost.is_empty(), Table::OpeningCost),
            (self.max_open.is_some(), Table::MaxOpen),
            (self.max_moves.is_some(), Table::MaxMoves),
            (!self.copies().is_empty(), Table::Copies),
            (self.apart.len() > 0, Table::Apart),
            (self.agent_spread.sets.len() > 0, Table::AgentSpread),
            (self.zone_spread.sets.len() > 0, Table::ZoneSpread),
            (self.limit_count() > 0, Table::Limits),
            (self.setup_count() > 0, Table::Setups),
            (!self.goals().is_empty(), Table::Goals),
        ]
        .into_iter()
        .find_map(|(is_stated, rule)| is_stated.then_some(rule))
    }
}

/// Gives an agent by its position.
type Entries<'e> = &'e dyn Fn(usize) -> u16;

/// The agent for one of a job's copies, once the job's agents are reordered so that each pin which
/// is kept has its own copy. A copy that holds another's pin trades with that one.
pub(crate) fn agent_among_pins(pins: &[u16], held: Entries, copy: usize) -> u16 {
    if pins[copy] != NO_AGENT {
        return if (0..pins.len()).any(|other| held(other) == pins[copy]) {
            pins[copy]
        } else {
            held(copy)
        };
    }
    let mut agent = held(copy);
    for _ in pins {
        let Some(owner) = pins.iter().position(|&pin| pin == agent && pin != NO_AGENT) else {
            break;
        };
        agent = held(owner);
    }
    agent
}

/// How far a walk over the violations of the rules has come.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RuleCursor {
    /// Among the checks that come before the limits.
    pub check: usize,
    pub limit: usize,
    /// Twice the limit's scope, and 1 more for its floor.
    pub side: usize,
}

/// The functions that come with rules. Only `Problem::with_rules` names them, so a program that
/// never calls it links none.
#[derive(Debug)]
pub(crate) struct RuleCode {
    /// Checks pins and a current plan that are set after the rules.
    pub check_plans: fn(&Problem) -> Result<(), Error>,
    /// Checks what can be told only once no builder is left to call.
    pub check_complete: fn(&Problem) -> Result<(), Error>,
    /// [`agent_among_pins`].
    pub agent_among_pins: fn(&[u16], Entries, usize) -> u16,
    /// The functions of the layers below, each of which knows the type of its own.
    pub layers: [&'static (dyn Any + Send + Sync); 2],
}

// The tables of functions are immutable, which `dyn Any` hides.
impl RefUnwindSafe for RuleCode {}
