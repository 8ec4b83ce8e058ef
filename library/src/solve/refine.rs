//! The rounds that make up for rounding.
//!
//! The first searches the problem rounded in its own favour. A plan that fails the exact check is
//! searched for again with tighter limits. A plan that passes shows which costs are too large to
//! matter, so that the others get their digits.

use std::borrow::Cow;

use anyhow::Result;

use super::round::Rounds;
use super::terms::Terms;
use crate::model::{Assessment, Instance, Number, Objective, Violation};
use crate::search::Ending;
use crate::translate::{Focus, Translation, restate};

/// After this many rejected plans, every demand is rounded against the problem.
const MOST_TIGHTENINGS: usize = 3;
/// The most rounds of one kind.
const MOST_ROUNDS: usize = 32;

/// A search that has been made up for any rejected plan.
struct Pass {
    /// How its first round ended.
    ending: Option<Ending>,
    is_blurred: bool,
    unit: Number,
}

impl Rounds<'_> {
    /// Solves `problem`, which has the plans of the user's.
    pub fn solve(&mut self, problem: &Instance) -> Result<()> {
        let translation = Translation::new(problem, Focus::default())?;
        let mut pass = self.pass(problem, &translation, true, false)?;
        let (is_exact, are_costs_exact) = (translation.is_exact(), translation.are_costs_exact());
        drop(translation);
        if is_exact {
            return Ok(());
        }
        self.offer_current_plan();
        let (is_provable, work) = (pass.ending == Some(Ending::Proved), self.known.work);
        if !are_costs_exact {
            pass = self.refocus(problem, pass)?;
            self.polish(problem, pass)?;
        }
        if is_provable {
            self.settle_doubt(problem, work)?;
        }
        Ok(())
    }

    /// Rounding can hide from the core that it is better. What `within` allows, only the core knows.
    fn offer_current_plan(&mut self) {
        let instance = self.instance;
        if !instance.current_plan.is_empty() && instance.goals.iter().all(|it| it.within.is_none())
        {
            self.offer(Assessment::new(instance, instance.current_plan.to_assignment()));
            self.review_proof();
        }
    }

    /// Unless it `is_last`, a blurred search leaves half of its time to sharper ones.
    fn pass(
        &mut self,
        problem: &Instance,
        translation: &Translation,
        is_whole: bool,
        is_last: bool,
    ) -> Result<Pass> {
        let is_blurred = translation.is_blurred();
        let terms = Terms {
            is_whole,
            review_part: (!translation.is_exact()).then_some(2),
            is_provisional: is_blurred && !is_last,
            ..Terms::default()
        };
        let mut round = self.round(translation, terms)?;
        if is_whole {
            self.known.warnings = translation.roundings();
        }
        let ending = round.ending;
        let mut tightened = Cow::Borrowed(problem);
        for attempt in 0..=MOST_TIGHTENINGS {
            let Some(rejected) = round.rejected().filter(|_| !self.is_over()) else { break };
            let is_safe =
                attempt == MOST_TIGHTENINGS || !tighten(tightened.to_mut(), translation, rejected);
            let focus = Focus { is_safe, ..self.focus() };
            let tighter = Translation::new(if is_safe { problem } else { &tightened }, focus)?;
            let terms =
                Terms { is_whole: false, start: Some(rejected), review_part: Some(4), ..terms };
            round = self.round(&tighter, terms)?;
            if is_safe {
                break;
            }
        }
        Ok(Pass { ending, is_blurred, unit: translation.costs.scale.finest_unit().clone() })
    }

    pub(super) fn focus(&self) -> Focus<'_> {
        Focus { plan: self.known.plan.as_ref(), bound: self.known.bound.as_ref(), is_safe: false }
    }

    /// Ties among the stated goals may still hide behind blurred costs.
    fn has_more_to_gain(&mut self, last: &Pass) -> bool {
        let has_ties = last.is_blurred && !self.instance.tie_breakers().is_empty();
        self.known.plan.is_some() && (!self.is_optimal || has_ties) && !self.is_over()
    }

    /// Scales the costs for the best plan, and searches on, for as long as that brings something.
    fn refocus(&mut self, problem: &Instance, mut last: Pass) -> Result<Pass> {
        let mut has_changed = true;
        for _ in 0..MOST_ROUNDS {
            if !self.has_more_to_gain(&last) {
                break;
            }
            let translation = Translation::new(problem, self.focus())?;
            let is_finer = *translation.costs.scale.finest_unit() < last.unit;
            // Rounded against the best plan, a problem that is quick to prove may prove that plan.
            if !(is_finer || (has_changed && last.ending == Some(Ending::Proved))) {
                break;
            }
            let before = self.known.objective().cloned();
            last = self.pass(problem, &translation, true, false)?;
            has_changed = self.known.objective() != before.as_ref();
        }
        Ok(last)
    }

    /// Where the best plan pays the large costs, keeps it to those, and searches among the small.
    fn polish(&mut self, problem: &Instance, mut last: Pass) -> Result<()> {
        let (mut near, was_cut_short) = (Cow::Borrowed(problem), last.ending.is_none());
        for _ in (0..MOST_ROUNDS).take_while(|_| !problem.has_goal(Objective::is_load)) {
            if !last.is_blurred || !self.has_more_to_gain(&last) {
                break;
            }
            let plan = self.known.plan.as_ref().map(|plan| &plan.assignment);
            let Some(nearer) = plan.and_then(|plan| restate::near(&near, plan)) else { break };
            last = self.pass(&nearer, &Translation::new(&nearer, self.focus())?, false, false)?;
            near = Cow::Owned(nearer);
        }
        // What a whole search left to these rounds, and they did not need, is still its own.
        if was_cut_short && self.has_more_to_gain(&last) {
            self.pass(problem, &Translation::new(problem, self.focus())?, true, true)?;
        }
        Ok(())
    }
}

/// Moves the capacities and floors that `rejected` misses beyond what rounding can hide of its
/// jobs. Says whether that was all that it broke.
fn tighten(problem: &mut Instance, translation: &Translation, rejected: &Assessment) -> bool {
    rejected.violations.iter().all(|violation| {
        let (Violation::Overload { agent, resource, .. }
        | Violation::MinUse { agent, resource, .. }) = violation.fact
        else {
            return false;
        };
        let terms = rejected.jobs_of[agent].len() + rejected.setups_of[agent].len();
        let scale = &translation.demands.scales[resource];
        let margin = scale.finest_unit().times(terms as i64 + 1);
        let (used, limits) = (&rejected.used[resource][agent], &mut problem.resources[resource]);
        if matches!(violation.fact, Violation::Overload { .. }) {
            let lowered = (used - &margin).max(Number::ZERO);
            limits.capacity[agent] = limits.capacity[agent].take().min(Some(lowered.clone()));
            lowered != Number::ZERO
        } else {
            limits.min_use[agent] = &(used + &margin) + &scale.uncertainty();
            true
        }
    })
}
