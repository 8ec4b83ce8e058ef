//! The goals, and the rows that define a peak.

use super::text::Term;
use super::{Model, one, open, setup_on};
use crate::model::{Goal, Number, Objective, Place};

impl Model<'_> {
    /// The objective and, under `Subject To`, what defines it. The format has room for one, so
    /// with several goals each gets a variable, and the first is optimised.
    pub(super) fn goals(&mut self) {
        let goals = self.instance.stated_goals();
        let is_ranked = goals.len() > 1;
        let variable = |rank: usize| if is_ranked { format!("goal_{rank}") } else { "peak".into() };
        self.text.line(if goals[0].objective.is_maximised() { "Maximize" } else { "Minimize" });
        let is_variable = is_ranked || goals[0].objective.is_peak();
        let first = if is_variable { vec![(1.into(), variable(1))] } else { self.sum(&goals[0]) };
        self.text.objective(first);
        self.text.line("Subject To");
        for (rank, goal) in (1..).zip(goals.iter()).filter(|_| is_variable) {
            let name = variable(rank);
            if goal.objective.is_peak() {
                (0..self.instance.agents.len()).for_each(|agent| self.peak(goal, &name, agent));
            } else {
                let terms = less(self.sum(goal), &1.into(), &name);
                self.text.row(&format!("value_of_{name}"), terms, "=", &Number::ZERO);
            }
            // Move costs and set-ups can take a least load below 0.
            match goal.objective {
                Objective::MaxMinLoad if self.instance.agents.is_empty() => {
                    self.bounds.push(format!(" {name} = 0"))
                }
                Objective::MaxMinLoad | Objective::MinCost | Objective::MaxProfit => {
                    self.bounds.push(format!(" {name} free"))
                }
                _ => {}
            }
        }
    }

    /// The terms of a goal that is not a peak.
    fn sum(&self, goal: &Goal) -> Vec<Term> {
        let (instance, objective) = (self.instance, goal.objective);
        let agents = 0..instance.agents.len();
        match objective {
            Objective::MinMoves => self.moves(),
            Objective::MinPenalty => self.penalties(),
            _ => {
                let opening = |agent| Some((instance.opening_cost.get(agent)?, open(agent)));
                let setups = agents.clone().flat_map(|agent| self.setup_costs(agent));
                let charges = agents.filter_map(opening).chain(setups).chain(self.penalties());
                let charges =
                    charges.map(|(cost, variable)| (objective.minimised(&cost), variable));
                self.pairs().map(|(at, job)| self.cost(objective, at, job)).chain(charges).collect()
            }
        }
    }

    pub(super) fn moves(&self) -> Vec<Term> {
        let moves = self.pairs().filter(|&(place, job)| self.instance.is_move(place, job));
        moves.map(|(place, job)| one(place, job)).collect()
    }

    fn cost(&self, objective: Objective, place: Place, job: usize) -> Term {
        let instance = self.instance;
        let mut cost = instance.cost(place, job).unwrap_or_default();
        if instance.is_move(place, job) {
            cost += &objective.minimised(&instance.move_cost_of(job));
        }
        (cost, super::variable(place, job))
    }

    pub(super) fn setup_costs(&self, agent: usize) -> impl Iterator<Item = Term> {
        let cost = move |&at: &usize| (self.instance.setups[at].cost.clone(), setup_on(at, agent));
        self.setups_of[agent].iter().map(cost)
    }

    /// Keeps the variable `peak` at or beyond what one agent has.
    fn peak(&mut self, goal: &Goal, peak: &str, agent: usize) {
        let (instance, objective) = (self.instance, goal.objective);
        if objective.is_load() {
            let jobs =
                self.jobs_of[agent].iter().map(|&job| self.cost(objective, Some(agent), job));
            let setups = self.setup_costs(agent).map(|(cost, it)| (objective.minimised(&cost), it));
            let terms = less(jobs.chain(setups).collect(), &1.into(), peak);
            let sense = if objective.is_maximised() { ">=" } else { "<=" };
            return self.text.row(&format!("{peak}_load_{agent}"), terms, sense, &Number::ZERO);
        }
        for resource in goal.resources(instance) {
            let capacity = instance.resources[resource].capacity[agent].as_ref();
            if let Some(capacity) = capacity.filter(|&it| *it != Number::ZERO) {
                let terms = less(self.uses(resource, agent), capacity, peak);
                self.text.row(
                    &format!("{peak}_use_{resource}_{agent}"),
                    terms,
                    "<=",
                    &Number::ZERO,
                );
            }
        }
    }
}

fn less(mut terms: Vec<Term>, times: &Number, variable: &str) -> Vec<Term> {
    terms.push((-times, variable.into()));
    terms
}
