//! The exact value of any plan, from the file's own numbers.

use bigdecimal::BigDecimal;
use num_integer::Integer;

use super::breaches::breaches;
use super::violations::violations;
use super::{
    Assignment, Breach, Charge, Finding, Goal, Instance, Number, Objective, Place, Violation,
};

/// A job, or a copy of one, that is somewhere new.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    /// The job.
    pub job: usize,
    /// The agent that it left; `None` for a copy that the current plan lacks.
    pub from: Place,
    /// Where it is now.
    pub to: Place,
}

/// What one agent's jobs come to.
#[derive(Clone, Debug, Default)]
pub struct Spending {
    /// Their stated costs, profits or loads.
    pub pairs: Number,
    /// The move costs of those that arrive.
    pub moves: Number,
    /// The costs of their set-ups.
    pub setups: Number,
}

impl Spending {
    /// The agent's load, as an objective sees it.
    pub fn load(&self, objective: Objective) -> Number {
        &self.pairs + &objective.minimised(&(&self.moves + &self.setups))
    }
}

/// A plan seen against a problem.
#[derive(Clone, Debug)]
pub struct Assessment {
    /// Each job's agents.
    pub assignment: Assignment,
    /// The first goal's value. Forbidden pairs and missing compulsory jobs add nothing.
    pub objective: Number,
    /// Per agent, its jobs.
    pub jobs_of: Vec<Vec<usize>>,
    /// Per agent, the set-ups that it pays.
    pub setups_of: Vec<Vec<usize>>,
    /// The jobs without an agent.
    pub left_out: Vec<usize>,
    /// What differs from the current plan, by job.
    pub moved: Vec<Move>,
    /// Per agent, the parts of its load.
    pub spending: Vec<Spending>,
    /// Per agent, the summed cost, profit or load of its jobs, with moves and set-ups.
    pub load: Vec<Number>,
    /// `[resource][agent]`: how much is in use, set-ups included.
    pub used: Vec<Vec<Number>>,
    /// Every soft limit that is not kept.
    pub breaches: Vec<Finding<Breach>>,
    /// What those are charged in all.
    pub penalty: Number,
    /// Every broken rule.
    pub violations: Vec<Finding<Violation>>,
}

impl Assessment {
    /// Assesses `assignment`, which has an entry for every job.
    pub fn new(instance: &Instance, assignment: Assignment) -> Self {
        let agents = instance.agents.len();
        let mut this = Self {
            assignment,
            objective: Number::ZERO,
            jobs_of: vec![Vec::new(); agents],
            setups_of: vec![Vec::new(); agents],
            left_out: Vec::new(),
            moved: Vec::new(),
            spending: vec![Spending::default(); agents],
            load: Vec::new(),
            used: vec![vec![Number::ZERO; agents]; instance.resources.len()],
            breaches: Vec::new(),
            penalty: Number::ZERO,
            violations: Vec::new(),
        };
        this.add_jobs(instance);
        this.add_moves(instance);
        this.add_setups(instance);
        let objective = instance.cost_objective();
        this.load = this.spending.iter().map(|spending| spending.load(objective)).collect();
        let is_soft = |breach: &Finding<Breach>| breach.fact.price.is_some();
        let (soft, hard): (Vec<_>, _) = breaches(instance, &this).into_iter().partition(is_soft);
        this.penalty = soft.iter().filter_map(|breach| breach.fact.charge.clone()).sum();
        this.breaches = soft;
        this.violations = violations(instance, &this, hard);
        this.objective = this.value(instance, &instance.stated_goals()[0]);
        this
    }

    fn add_jobs(&mut self, instance: &Instance) {
        for (job, place) in self.assignment.rows() {
            let Some(agent) = place else {
                self.left_out.push(job);
                continue;
            };
            self.jobs_of[agent].push(job);
            self.spending[agent].pairs += &instance.cost(place, job).unwrap_or_default();
            for (resource, used) in self.used.iter_mut().enumerate() {
                used[agent] += &instance.demand(resource, agent, job);
            }
        }
    }

    fn add_moves(&mut self, instance: &Instance) {
        let plan = &self.assignment;
        for job in (0..plan.jobs()).take_while(|_| !instance.current_plan.is_empty()) {
            let is_left = |&from: &usize| plan.agents_of(job).all(|agent| agent != from);
            let mut left = instance.current_plan.of(job).filter(is_left);
            for to in plan.places_of(job).filter(|&place| instance.is_move(place, job)) {
                self.moved.push(Move { job, from: left.next(), to });
                if let Some(agent) = to {
                    self.spending[agent].moves += &instance.move_cost_of(job);
                }
            }
        }
    }

    fn add_setups(&mut self, instance: &Instance) {
        for (index, setup) in instance.setups.iter().enumerate() {
            for agent in setup.jobs.iter().flat_map(|&job| self.assignment.agents_of(job)) {
                if self.setups_of[agent].last() != Some(&index) {
                    self.setups_of[agent].push(index);
                    self.spending[agent].setups += &setup.cost;
                    self.used.iter_mut().zip(&setup.demand).for_each(|(row, it)| row[agent] += it);
                }
            }
        }
    }

    /// The plan's value under any goal.
    pub fn value(&self, instance: &Instance, goal: &Goal) -> Number {
        let objective = goal.objective;
        let loads = self.spending.iter().map(|spending| spending.load(objective));
        match objective {
            Objective::MinCost | Objective::MaxProfit => {
                let total =
                    |kinds: &[Charge]| kinds.iter().map(|&it| self.charge(instance, it)).sum();
                let charges =
                    total(&[Charge::Moves, Charge::Opening, Charge::Setups, Charge::Penalties]);
                &total(&[Charge::Pairs, Charge::Unassigned]) + &objective.minimised(&charges)
            }
            Objective::MinMaxLoad => loads.max().unwrap_or_default(),
            Objective::MaxMinLoad => loads.min().unwrap_or_default(),
            Objective::MinMaxUtilisation => {
                let shares = |resource| {
                    (0..instance.agents.len())
                        .filter_map(move |at| self.utilisation(instance, resource, at))
                };
                goal.resources(instance).flat_map(shares).max().unwrap_or_default()
            }
            Objective::MinMoves => (self.moved.len() as i64).into(),
            Objective::MinPenalty => self.penalty.clone(),
        }
    }

    /// The share of a capacity that is in use, rounded up; `None` without a limit or with 0.
    pub fn utilisation(
        &self,
        instance: &Instance,
        resource: usize,
        agent: usize,
    ) -> Option<Number> {
        let capacity = instance.resources[resource].capacity[agent].as_ref()?;
        utilisation(&self.used[resource][agent], capacity)
    }

    /// The agents that have any job.
    pub fn open_agents(&self) -> impl Iterator<Item = usize> {
        (0..self.jobs_of.len()).filter(|&agent| !self.jobs_of[agent].is_empty())
    }

    /// Whether an agent has an opening cost and no job, which frees it of its floors.
    pub fn is_closed(&self, instance: &Instance, agent: usize) -> bool {
        self.jobs_of[agent].is_empty() && instance.opening_cost.has(agent)
    }

    /// Whether the plan breaks no rule. Soft limits are not rules.
    pub fn is_feasible(&self) -> bool {
        self.violations.is_empty()
    }

    /// How far the plan is from feasible: each overload as a share of its use, and 1 for each
    /// other violation.
    pub fn strain(&self) -> f64 {
        let weight = |violation: &Finding<Violation>| match &violation.fact {
            Violation::Overload { agent, resource, excess } => {
                excess.share_of(&self.used[*resource][*agent])
            }
            _ => 1.0,
        };
        self.violations.iter().map(weight).sum()
    }
}

/// `used` ÷ `capacity`, rounded up; `None` for a capacity of 0.
fn utilisation(used: &Number, capacity: &Number) -> Option<Number> {
    let decimals = i64::from(Objective::UTILISATION_DECIMALS);
    (*capacity != Number::ZERO).then(|| {
        let (used, capacity) = (used.to_big(), capacity.to_big());
        let common = used.fractional_digit_count().max(capacity.fractional_digit_count());
        let whole = |number: BigDecimal, scale| number.with_scale(scale).into_bigint_and_scale().0;
        let steps = whole(used, common + decimals).div_ceil(&whole(capacity, common));
        BigDecimal::new(steps, decimals).into()
    })
}
