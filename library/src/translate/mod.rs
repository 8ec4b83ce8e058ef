//! From the user's names and decimals to the core's 32-bit tables, and from its answers back.

mod costs;
mod demands;
mod explain;
mod goals;
mod groups;
mod limits;
mod prices;
pub mod restate;
mod rules;
mod scaling;
mod sets;

use anyhow::{Result, ensure};
use gapfit_core::{NO_AGENT, Problem, Rules};

pub use costs::Costs;
pub use demands::Demands;
pub use explain::{Reason, explain};
pub use goals::GoalScale;
pub use groups::Groups;
pub use scaling::Scale;

use crate::model::{Assessment, Assignment, Instance, Measure, Number, Pairs};
use demands::Rounding;
use prices::Prices;
use rules::RuleTables;

/// Demands of this size leave the price of one of their units some digits beside the costs.
const PRICED_ROOM: i64 = 1 << 20;

/// A problem in the core's form. Its tables are as [`Problem`] describes them.
///
/// Numbers that do not fit are rounded in the problem's favour. The core's bounds and proofs of
/// infeasibility then hold for the user's numbers, but its plans need the exact check.
pub struct Translation<'a> {
    instance: &'a Instance,
    rules: RuleTables,
    /// All that adds to a goal.
    pub costs: Costs<'a>,
    /// The resources.
    pub demands: Demands<'a>,
    /// Per stated goal.
    pub goals: Vec<GoalScale>,
    /// Per copy of a job; empty without pins.
    pub pins: Vec<u16>,
    /// Per copy of a job; empty without a current plan.
    pub current_plan: Vec<u16>,
    /// Whether costs that only worse plans pay may have been lowered.
    pub is_focused: bool,
}

/// What is known already, by which a translation spends its digits better.
#[derive(Clone, Copy, Default)]
pub struct Focus<'a> {
    /// A plan that others have to match.
    pub plan: Option<&'a Assessment>,
    /// A bound on the objective.
    pub bound: Option<&'a Number>,
    /// Whether to round demands against the problem: plans then fit, but bounds do not hold.
    pub is_safe: bool,
}

impl<'a> Translation<'a> {
    /// Checks and translates `instance`.
    pub fn new(instance: &'a Instance, focus: Focus) -> Result<Self> {
        instance.check()?;
        let scale = |priced_room| {
            let demands = Demands::new(instance, Rounding { is_safe: focus.is_safe, priced_room });
            (Costs::new(instance, Prices::new(instance, &demands), focus), demands)
        };
        let (mut costs, mut demands) = scale(scaling::FULL_ROOM);
        if costs.are_prices_blurred {
            (costs, demands) = scale(PRICED_ROOM);
        }
        let of_goal = |objective| GoalScale::new(instance, objective, &costs, demands.is_exact());
        let goals = Vec::from_iter(instance.stated_goals().iter().map(|it| of_goal(it.objective)));
        let pins =
            (!instance.pinned.is_empty()).then(|| to_core(instance, |job| instance.pinned.of(job)));
        Ok(Self {
            instance,
            rules: RuleTables::new(instance, &costs, &demands, &goals, focus.is_safe)?,
            costs,
            demands,
            goals,
            pins: pins.unwrap_or_default(),
            current_plan: current_plan(instance)?,
            is_focused: focus.plan.is_some(),
        })
    }

    /// The core's view of the tables, with what [`Translation::rules`] gives.
    pub fn problem<'b>(&'b self, rules: Option<&'b Rules<'b>>) -> Result<Problem<'b>> {
        let Self { instance, costs, demands, .. } = self;
        let (objective, resources) = (instance.objective.into(), demands.scales.len());
        let (agents, jobs) = (instance.agents.len(), instance.jobs.len());
        let mut problem = match &instance.pairs {
            Pairs::Dense => Problem::new(objective, agents, jobs, &costs.pairs),
            Pairs::PerJob => Problem::per_job(objective, agents, jobs, &costs.pairs),
            Pairs::Listed(list) => {
                Problem::listed(objective, agents, jobs, list.starts(), list.agents(), &costs.pairs)
            }
        }?;
        problem = if matches!(instance.pairs, Pairs::Listed(_)) && !demands.is_per_job {
            problem.with_listed_resources(resources, &demands.demand, &demands.capacity)?
        } else {
            problem.with_resources(resources, &demands.demand, &demands.capacity)?
        };
        if !costs.unassigned.is_empty() {
            problem = problem.with_unassigned_cost(&costs.unassigned)?;
        }
        problem = rules.map_or(Ok(problem), |rules| problem.with_rules(rules))?;
        if !self.pins.is_empty() {
            problem = problem.with_pins(&self.pins)?;
        }
        if instance.has_current_plan() {
            problem = problem.with_current_plan(&self.current_plan, costs.move_cost)?;
        }
        Ok(problem)
    }

    /// How many costs and demands the tables hold.
    pub fn entries(&self) -> u64 {
        (self.costs.pairs.len() + self.demands.demand.len()) as u64
    }

    /// Whether the core's problem has the same plans as the user's, in the same order.
    pub fn is_exact(&self) -> bool {
        self.costs.is_exact && self.demands.is_exact()
    }

    /// Whether every goal that counts costs has its plans in the user's order.
    pub fn are_costs_exact(&self) -> bool {
        self.costs.is_exact
    }

    /// Whether large costs have left the others hardly a digit.
    pub fn is_blurred(&self) -> bool {
        self.costs.is_blurred
    }

    /// What had to be rounded.
    pub fn roundings(&self) -> Vec<String> {
        let instance = self.instance;
        let costs = (format!("the {}s", instance.cost_objective().noun()), &self.costs.scale);
        let demands = (0..instance.resources.len()).map(|at| {
            let name = instance.resource_names.label(at);
            (format!("the demands for `{name}`"), &self.demands.scales[at])
        });
        let describe = |(what, scale): (String, &Scale)| {
            let unit = scale.finest_unit();
            (scale.uncertainty() != Number::ZERO).then(|| {
                format!("{what} have more digits than the solver's 32 bits, and are rounded to steps of {unit}")
            })
        };
        [costs].into_iter().chain(demands).filter_map(describe).collect()
    }

    /// The user's plan for an assignment of the core.
    pub fn to_plan(&self, mut assignment: &[u16]) -> Assignment {
        let agents = |job| {
            let copies = assignment.split_off(..self.instance.copies_of(job)).unwrap_or_default();
            copies.iter().filter(|&&agent| agent != NO_AGENT).map(|&agent| usize::from(agent))
        };
        (0..self.instance.jobs.len()).map(agents).collect()
    }
}

/// Each job's agents as the core writes them, with an entry for every copy.
pub fn to_core<A: Iterator<Item = usize>>(
    instance: &Instance,
    agents: impl Fn(usize) -> A,
) -> Vec<u16> {
    let padded = |job| agents(job).map(|agent| agent as u16).chain(std::iter::repeat(NO_AGENT));
    (0..instance.jobs.len()).flat_map(|job| padded(job).take(instance.copies_of(job))).collect()
}

fn current_plan(instance: &Instance) -> Result<Vec<u16>> {
    let plan = &instance.current_plan;
    for job in 0..instance.jobs.len() {
        let (had, copies) = (plan.of(job).len(), instance.copies_of(job));
        ensure!(
            had <= copies,
            "{} has {had} agents in the current plan, and needs only {copies}",
            instance.jobs.label(job)
        );
    }
    Ok(if plan.is_empty() { Vec::new() } else { to_core(instance, |job| plan.of(job)) })
}

/// A limit on costs sums a resource that holds them, with a scale of its own. But no demand is
/// negative, so beside such costs it sums the core's costs themselves.
fn has_limit_on_stated_costs(instance: &Instance) -> bool {
    instance.limits.iter().any(|it| it.of == Measure::Cost)
        && instance.cost.first_negative().is_some()
}
