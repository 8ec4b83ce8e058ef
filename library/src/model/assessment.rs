//! The exact value of any plan, from the file's own numbers.

use bigdecimal::BigDecimal;
use num_integer::Integer;

use super::violations::violations;
use super::{Assignment, Finding, Instance, Number, Objective, Violation};

/// A plan seen against a problem.
#[derive(Clone, Debug)]
pub struct Assessment {
    /// Each job's agents.
    pub assignment: Assignment,
    /// The objective. Forbidden pairs and missing compulsory jobs add nothing.
    pub objective: Number,
    /// Per agent, its jobs.
    pub jobs_of: Vec<Vec<usize>>,
    /// The jobs without an agent.
    pub left_out: Vec<usize>,
    /// The jobs that left their agent in the current plan, each with that agent.
    pub moved: Vec<(usize, usize)>,
    /// Per agent, the summed cost, profit or load of its jobs.
    pub load: Vec<Number>,
    /// `[resource][agent]`: how much is in use.
    pub used: Vec<Vec<Number>>,
    /// Every broken rule.
    pub violations: Vec<Finding<Violation>>,
}

impl Assessment {
    /// Assesses `assignment`, which has an entry for every job.
    pub fn new(instance: &Instance, assignment: Assignment) -> Self {
        let agents = instance.agents.len();
        let (mut total, mut load) = (Number::ZERO, vec![Number::ZERO; agents]);
        let mut used = vec![vec![Number::ZERO; agents]; instance.resources.len()];
        let (mut jobs_of, mut left_out, mut moved) = (vec![Vec::new(); agents], vec![], vec![]);
        let move_charge = instance.objective.minimised(&instance.move_cost);
        for (job, place) in assignment.rows() {
            let mut cost = instance.cost(place, job).unwrap_or_default();
            if let Some(from) = instance.leaves(place, job) {
                moved.push((job, from));
                cost += &move_charge;
            }
            total += &cost;
            let Some(agent) = place else {
                left_out.push(job);
                continue;
            };
            jobs_of[agent].push(job);
            load[agent] += &cost;
            for (resource, used) in used.iter_mut().enumerate() {
                used[agent] += &instance.demand(resource, agent, job);
            }
        }

        let mut this = Self {
            assignment,
            objective: total,
            jobs_of,
            left_out,
            moved,
            load,
            used,
            violations: Vec::new(),
        };
        this.objective = this.objective_from_total(instance);
        this.violations = violations(instance, &this);
        this
    }

    fn objective_from_total(&self, instance: &Instance) -> Number {
        match instance.objective {
            Objective::MinCost => &self.objective + &self.opening_costs(instance),
            Objective::MaxProfit => &self.objective - &self.opening_costs(instance),
            Objective::MinMaxLoad => self.load.iter().max().cloned().unwrap_or_default(),
            Objective::MaxMinLoad => self.load.iter().min().cloned().unwrap_or_default(),
            Objective::MinMaxUtilisation => {
                let rows = instance.resources.iter().zip(&self.used);
                let pairs = rows.flat_map(|(resource, used)| used.iter().zip(&resource.capacity));
                let shares = pairs.filter_map(|(used, limit)| utilisation(used, limit.as_ref()?));
                shares.max().unwrap_or_default()
            }
        }
    }

    /// The agents that have any job.
    pub fn open_agents(&self) -> impl Iterator<Item = usize> {
        (0..self.jobs_of.len()).filter(|&agent| !self.jobs_of[agent].is_empty())
    }

    /// The sum of the open agents' opening costs.
    pub fn opening_costs(&self, instance: &Instance) -> Number {
        self.open_agents().filter_map(|agent| instance.opening_cost.get(agent)).sum()
    }

    /// Whether the plan breaks no rule.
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
