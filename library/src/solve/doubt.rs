//! Settles by branching what rounding leaves in doubt: a plan that misses a capacity by less than
//! the core can see, or one that is better by less.

use anyhow::Result;

use super::ranking::{is_settled, minimised};
use super::round::Rounds;
use super::terms::Terms;
use crate::model::{Assessment, Goal, Instance, Number, Objective, Place, Violation};
use crate::translate::{Reason, Translation, restate};

/// The work that branching may take in all: a fraction of a second.
const MOST_WORK: u64 = 200_000_000;
/// It does not begin unless that pays for this many searches.
const FEWEST_NODES: u64 = 8;
/// What it costs to translate and set up a node, beside the search.
const WORK_PER_NODE: u64 = 20_000;
const WORK_PER_PAIR: u64 = 500;

impl Rounds<'_> {
    /// `proof_work` is what it took to prove the rounded problem.
    pub(super) fn settle_doubt(&mut self, problem: &Instance, proof_work: u64) -> Result<()> {
        let (instance, pairs) = (self.instance, problem.agents.len() * problem.jobs.len());
        let overhead = WORK_PER_NODE + WORK_PER_PAIR * pairs as u64;
        let goals = instance.stated_goals();
        // What one goal allows the next, or the ties, depends on the best value in all nodes.
        let is_one_order = goals[..goals.len() - 1].iter().all(Goal::is_strict)
            && goals.iter().all(|goal| goal.within.is_none());
        if self.is_optimal || !is_one_order || (proof_work + overhead) * FEWEST_NODES > MOST_WORK {
            return Ok(());
        }
        let (mut nodes, mut work_left) = (vec![restate::with_pairs(problem.clone())], MOST_WORK);
        while let Some(node) = nodes.pop() {
            if self.is_optimal || work_left == 0 || self.is_over() {
                return Ok(());
            }
            let terms = Terms { most_work: Some(work_left), ..Terms::default() };
            let round = self.round(&Translation::new(&node, self.focus())?, terms)?;
            work_left = work_left.saturating_sub(round.work + overhead);
            if !round.is_proved() {
                self.is_over();
                return Ok(());
            }
            let best = self.known.plan.as_ref();
            if let Some(plan) = &round.plan
                && !best.is_some_and(|best| rules_out_better(instance, best, &round.bounds))
                && let Some(job) = doubtful_job(&node, plan)
            {
                nodes.extend(branches(&node, plan, job));
            }
        }
        self.is_optimal = self.known.plan.is_some();
        self.raise_bound(self.known.objective().filter(|_| goals[0].enough.is_none()).cloned());
        let value = |goal| self.known.plan.as_ref().map(|plan| plan.value(instance, goal));
        self.known.later_bounds =
            goals[1..].iter().map(|it| value(it).filter(|_| it.enough.is_none())).collect();
        self.known.infeasibility = self.known.plan.is_none().then(Reason::search_exhausted);
        self.review_proof();
        Ok(())
    }
}

/// Whether a node with these bounds holds no plan that is better than `best`.
fn rules_out_better(instance: &Instance, best: &Assessment, bounds: &[Option<Number>]) -> bool {
    for (goal, bound) in instance.stated_goals().iter().zip(bounds) {
        if !is_settled(instance, best, goal, bound.as_ref()) {
            return false;
        }
        let value = minimised(instance, best, goal);
        if bound.as_ref().is_some_and(|bound| value < goal.objective.minimised(bound)) {
            break;
        }
    }
    true
}

/// The places that a job may take, with their costs.
fn places(node: &Instance, job: usize) -> impl Iterator<Item = (Place, Number)> {
    let all = node.candidates(job).map(Some).chain([None]);
    all.filter_map(move |place| Some((place, node.allowed_cost(place, job)?)))
}

/// The job with a choice whose costs differ most. `None` if the node has no better plan.
fn doubtful_job(node: &Instance, plan: &Assessment) -> Option<usize> {
    let overloaded = plan.violations.iter().find_map(|violation| match violation.fact {
        Violation::Overload { agent, .. } => Some(agent),
        _ => None,
    });
    let is_peak = |&agent: &usize| {
        node.objective == Objective::MinMaxLoad
            && node.goals.len() <= 1
            && plan.load[agent] == plan.objective
    };
    // No plan is better while such an agent keeps its jobs.
    let culprit =
        overloaded.or((0..node.agents.len()).find(is_peak).filter(|_| plan.is_feasible()));
    let jobs =
        culprit.map_or_else(|| (0..node.jobs.len()).collect(), |at| plan.jobs_of[at].clone());
    let costs = |job| places(node, job).map(|(_, cost)| cost);
    let free = jobs.into_iter().filter(|&job| costs(job).count() > node.copies_of(job));
    free.max_by_key(|&job| {
        costs(job).max().zip(costs(job).min()).map(|(most, least)| &most - &least)
    })
}

/// The job loses one of its places in the plan, or else keeps them all.
fn branches(node: &Instance, plan: &Assessment, job: usize) -> Vec<Instance> {
    let without = |lost: &[Place]| {
        let mut child = node.clone();
        lost.iter().for_each(|&place| restate::forbid(&mut child, place, job));
        child
    };
    let is_own = |place: &Place| plan.assignment.places_of(job).any(|own| own == *place);
    let (own, others): (Vec<_>, Vec<_>) =
        places(node, job).map(|(place, _)| place).partition(is_own);
    let losable = own.into_iter().filter(|place| !place.is_some_and(|at| node.pinned.has(job, at)));
    losable.map(|place| without(&[place])).chain([without(&others)]).collect()
}
