//! A problem as C states it: in any form of pairs, with any rules, and now and then with a fault.

use std::ptr::null;

use gapfit_core::Objective;
use gapfit_ffi::*;
use gapfit_tests::{Choices, FlatSets, Form, Instance, OwnedRules};

use crate::call::Call;

pub fn objective_code(objective: Objective) -> u32 {
    match objective {
        Objective::MinCost => GAPFIT_OBJECTIVE_MIN_COST,
        Objective::MaxProfit => GAPFIT_OBJECTIVE_MAX_PROFIT,
        Objective::MinMaxLoad => GAPFIT_OBJECTIVE_MIN_MAX_LOAD,
        Objective::MaxMinLoad => GAPFIT_OBJECTIVE_MAX_MIN_LOAD,
        Objective::MinMoves => GAPFIT_OBJECTIVE_MIN_MOVES,
        Objective::MinPenalty => GAPFIT_OBJECTIVE_MIN_PENALTY,
        _ => GAPFIT_OBJECTIVE_MIN_MAX_UTILISATION,
    }
}

impl Call<'_, '_> {
    pub fn problem(&mut self, instance: &Instance) -> *const gapfit_problem {
        let (mut tables, mut extended) = (instance.clone(), gapfit_extended_problem::default());
        match instance.form {
            Form::Dense => {}
            Form::PerJob => {
                extended.pairs = GAPFIT_PAIRS_PER_JOB;
                tables.cost.truncate(instance.jobs);
            }
            Form::Listed => self.list_pairs(&mut extended, &mut tables),
        }
        extended.base = self.base(tables);
        if instance.dimensions().rules().is_some() {
            extended.rules = self.rules(instance);
            extended.rule_code = Some(gapfit_rule_code);
        } else if instance.form == Form::Dense && self.choices.chance(70) {
            return self.input_struct(extended.base, true);
        }
        if self.wants_fault() {
            extended.pairs += 4 + self.choices.magnitude(30) as u32;
            self.expect_refusal(GAPFIT_ERROR_INVALID_PARAMETER);
        }
        self.input_struct(extended, true).cast()
    }

    fn list_pairs(&mut self, extended: &mut gapfit_extended_problem, tables: &mut Instance) {
        let mut list = tables.list();
        extended.pairs = GAPFIT_PAIRS_LISTED;
        if !tables.has_shared_demands() {
            (extended.pairs, tables.demand) = (GAPFIT_PAIRS_LISTED_WITH_DEMANDS, list.demand);
        }
        tables.cost = list.cost;
        if self.wants_fault() {
            if !replace(&mut list.agents, self.choices, tables.agents as u16)
                || self.choices.chance(50)
            {
                replace(&mut list.starts, self.choices, u32::MAX);
            }
            self.expect_refusal(GAPFIT_ERROR_OUT_OF_RANGE);
        }
        (extended.pair_starts, extended.pair_starts_length) = self.input(&list.starts, None);
        (extended.pair_agents, extended.pair_agents_length) = self.whole(&list.agents);
    }

    fn base(&mut self, mut tables: Instance) -> gapfit_problem {
        let Instance { agents, jobs, resources, .. } = tables;
        let mut problem = gapfit_problem {
            objective: objective_code(tables.objective),
            agents: agents as u32,
            jobs: jobs as u32,
            resources: resources as u32,
            move_cost: tables.move_cost,
            ..Default::default()
        };
        if self.wants_fault() {
            self.spoil(&mut problem, &mut tables);
        }
        let shared = resources * jobs;
        let other_shape = if tables.demand.len() == shared { shared * agents } else { shared };
        let all_free =
            (tables.form == Form::PerJob).then_some(if tables.cost.is_empty() { jobs } else { 0 });
        (problem.cost, problem.cost_length) = self.input(&tables.cost, all_free);
        if problem.cost_length == 0 {
            problem.cost = null();
        }
        (problem.demand, problem.demand_length) = self.input(&tables.demand, Some(other_shape));
        (problem.capacity, problem.capacity_length) = self.input(&tables.capacity, None);
        (problem.unassigned_cost, problem.unassigned_cost_length) =
            self.optional(&tables.unassigned_cost);
        (problem.pins, problem.pins_length) = self.optional(&tables.pins);
        (problem.current_plan, problem.current_plan_length) = self.optional(&tables.current_plan);
        problem
    }

    fn rules(&mut self, instance: &Instance) -> *const gapfit_rules {
        let OwnedRules { max_open, max_moves, .. } = instance.rules;
        let mut rules = gapfit_rules {
            has_max_open: max_open.is_some().into(),
            max_open: max_open.unwrap_or(0),
            has_max_moves: max_moves.is_some().into(),
            max_moves: max_moves.unwrap_or(0),
            ..Default::default()
        };
        (rules.min_jobs, rules.min_jobs_length) = self.optional(&instance.rules.min_jobs);
        (rules.max_jobs, rules.max_jobs_length) = self.optional(&instance.rules.max_jobs);
        (rules.min_use, rules.min_use_length) = self.optional(&instance.rules.min_use);
        (rules.opening_cost, rules.opening_cost_length) =
            self.optional(&instance.rules.opening_cost);
        (rules.zone, rules.zone_length) = self.optional(&instance.rules.zone);
        (rules.copies, rules.copies_length) = self.optional(&instance.rules.copies);
        let [apart, together, by_agent, by_zone] =
            instance.rules.flat_sets().map(|sets| self.any_sets(sets, instance.jobs));
        (rules.apart, rules.together) = (self.job_sets(apart), self.job_sets(together));
        for (spread, sets) in
            [(&mut rules.agent_spread, by_agent), (&mut rules.zone_spread, by_zone)]
        {
            (spread.max, spread.max_length) = self.input(&sets.max, None);
            spread.sets = self.job_sets(sets);
        }
        self.extend(rules, instance)
    }

    /// The sets, or with a fault, the same with a job that does not exist.
    fn any_sets(&mut self, mut sets: FlatSets, jobs: usize) -> FlatSets {
        if self.wants_fault() && replace(&mut sets.jobs, self.choices, jobs as u32) {
            self.expect_refusal(GAPFIT_ERROR_OUT_OF_RANGE);
        }
        sets
    }

    pub fn job_sets(&mut self, sets: FlatSets) -> gapfit_job_sets {
        let ((starts, starts_length), (jobs, jobs_length)) =
            (self.whole(&sets.starts), self.whole(&sets.jobs));
        gapfit_job_sets { starts, starts_length, jobs, jobs_length }
    }

    /// A table whose length nothing else fixes, so that it has no wrong one.
    pub fn whole<T: Copy>(&mut self, table: &[T]) -> (*const T, usize) {
        (self.place(table, false, true), table.len())
    }

    pub fn optional<T: Copy + Default>(&mut self, table: &[T]) -> (*const T, usize) {
        if table.is_empty() { (null(), 0) } else { self.input(table, Some(0)) }
    }

    /// Gives one field or entry a value that is out of range.
    fn spoil(&mut self, problem: &mut gapfit_problem, tables: &mut Instance) {
        let choices = &mut *self.choices;
        let excess = choices.magnitude(30) as u32;
        let (negative, unknown) =
            (-1 - excess as i32, (tables.agents as u32 + excess).min(65_534) as u16);
        let code = match choices.index(9) {
            0 if replace(&mut tables.demand, choices, negative) => GAPFIT_ERROR_NEGATIVE,
            1 if replace(&mut tables.capacity, choices, negative.into()) => GAPFIT_ERROR_NEGATIVE,
            2 if replace(&mut tables.pins, choices, unknown) => GAPFIT_ERROR_UNKNOWN_AGENT,
            3 if replace(&mut tables.current_plan, choices, unknown) => GAPFIT_ERROR_UNKNOWN_AGENT,
            4 => {
                problem.move_cost = negative;
                GAPFIT_ERROR_MOVE_COST_OUT_OF_RANGE
            }
            5 => {
                problem.objective = u32::MAX - excess;
                GAPFIT_ERROR_INVALID_PARAMETER
            }
            _ => {
                match choices.index(3) {
                    0 => problem.agents = GAPFIT_MAX_AGENTS + 1 + 3 * excess,
                    1 => problem.jobs = GAPFIT_MAX_JOBS + 1 + 3 * excess,
                    _ => problem.resources = GAPFIT_MAX_RESOURCES + 1 + 3 * excess,
                }
                GAPFIT_ERROR_TOO_LARGE
            }
        };
        self.expect_refusal(code);
    }
}

/// Overwrites any entry, and says whether there is one.
fn replace<T>(table: &mut [T], choices: &mut Choices, value: T) -> bool {
    let entry = table.get_mut(choices.index(table.len().max(1)));
    entry.map(|entry| *entry = value).is_some()
}
