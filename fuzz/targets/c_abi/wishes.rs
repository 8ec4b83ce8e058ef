//! Limits, set-ups and goals as C states them, and the calls that judge a plan by them.
//!
//! In every `unsafe` block here, each pointer is valid for its length or has a fault that the
//! callee can see.

use std::slice;

use gapfit_core::{Goal, Limit, TieGoal};
use gapfit_ffi::*;
use gapfit_tests::{Choices, FlatWishes, Instance};

use crate::call::Call;

impl Call<'_, '_> {
    /// Extends the rules if they need it, and else now and then.
    pub fn extend(&mut self, base: gapfit_rules, instance: &Instance) -> *const gapfit_rules {
        let (mut flat, move_cost) = (instance.rules.flat_wishes(), &instance.rules.move_cost);
        let is_plain = flat.limits.is_empty() && flat.goals.is_empty() && move_cost.is_empty();
        if is_plain && instance.rules.setups.is_empty() && self.choices.chance(70) {
            return self.input_struct(base, false);
        }
        if self.wants_fault() && spoil(&mut flat, instance, self.choices) {
            self.expect_refusal(GAPFIT_ERROR_MALFORMED);
        }
        let mut rules = gapfit_extended_rules { base, ..Default::default() };
        let (limits, setups) = (&mut rules.limits, &mut rules.setups);
        if !flat.limits.is_empty() {
            let each = Vec::from_iter(flat.limits.iter().map(limit_in_c));
            (limits.each, limits.each_length) = self.whole(&each);
        }
        (limits.lists, limits.lists_length) = self.whole(&flat.lists);
        (limits.sets, setups.sets) = (self.job_sets(flat.limit_sets), self.job_sets(flat.families));
        (setups.cost, setups.cost_length) = self.optional(&flat.setup_cost);
        (setups.demand, setups.demand_length) = self.optional(&flat.setup_demand);
        if !flat.goals.is_empty() {
            let goals = Vec::from_iter(flat.goals.iter().map(goal_in_c));
            (rules.goals, rules.goals_length) = self.whole(&goals);
        }
        (rules.move_cost, rules.move_cost_length) = self.optional(move_cost);
        self.input_struct(rules, false).cast()
    }
}

fn limit_in_c(limit: &Limit) -> gapfit_limit {
    let Limit { of, per, flags, set, min, max, price, .. } = *limit;
    gapfit_limit { of, per, flags, set, min, max, price }
}

fn goal_in_c(goal: &Goal) -> gapfit_goal {
    let Goal { objective, flags, resource, within_ppm, enough, .. } = *goal;
    gapfit_goal { objective, flags, resource, within_ppm, enough }
}

/// Gives one field a value that is out of range, and says whether there was such a field.
fn spoil(flat: &mut FlatWishes, instance: &Instance, choices: &mut Choices) -> bool {
    let (excess, field) = (choices.magnitude(30) as u32, choices.index(6));
    let huge = choices.pick(&[(1 << 60) + 1, -(1 << 60) - 1, i64::MAX - 1, i64::MIN + 1]);
    let mut any = |length: usize| choices.index(length.max(1));
    let (limit, goal, member) =
        (any(flat.limits.len()), any(flat.goals.len()), any(flat.families.jobs.len()));
    match (choices.index(3), flat.limits.get_mut(limit), flat.goals.get_mut(goal)) {
        (0, Some(limit), _) => match field {
            0 => limit.of = GAPFIT_OF_RESOURCE + instance.resources as u32 + excess,
            1 => limit.per = GAPFIT_PER_PLAN + 1 + excess,
            2 => limit.flags |= GAPFIT_LIMIT_MOVED << (1 + excess % 25),
            3 => limit.set = u32::MAX - excess,
            4 => limit.max = huge,
            _ => limit.price = -1 - i64::from(excess),
        },
        (1, _, Some(goal)) => match field {
            0 | 1 => goal.objective = GAPFIT_OBJECTIVE_MIN_PENALTY + 1 + excess,
            2 => goal.flags |= GAPFIT_GOAL_RESOURCE << (1 + excess % 30),
            3 => goal.resource = u32::MAX - excess,
            _ => goal.enough = huge,
        },
        _ => match flat.families.jobs.get_mut(member) {
            Some(job) => *job = instance.jobs as u32 + excess,
            None => return false,
        },
    }
    true
}

pub fn evaluate(instance: &Instance, choices: &mut Choices) {
    let mut call = Call::new(choices);
    let problem = call.problem(instance);
    let (plan, given, length) = call.assignment(instance);
    match call.choices.index(3) {
        0 => unsafe {
            let goals = instance.goals();
            let (values, room) = call.output_table(goals.len());
            if call.accepted(gapfit_problem_goals(problem, given, length, values, room)) {
                let signed = goals.iter().zip(instance.rank(&plan)).map(|(it, at)| it.sign() * at);
                assert_eq!(slice::from_raw_parts(values, room), Vec::from_iter(signed));
            }
        },
        1 => unsafe {
            let room = call.choices.count(1..=20);
            let (list, count) = (call.output_list(room), call.output());
            let code = gapfit_problem_soft_violations(problem, given, length, list, room, count);
            if call.accepted(code) {
                let broken = instance.broken_limits(&plan, true);
                assert_eq!(*count, broken.len());
                let first = broken.into_iter().take(room).map(gapfit_violation::from);
                assert_eq!(slice::from_raw_parts(list, room.min(*count)), Vec::from_iter(first));
            }
        },
        _ => unsafe {
            let found = call.output_struct(true);
            if call.accepted(gapfit_problem_tally(problem, given, length, found)) {
                let gapfit_tally { ties, charges, moves, penalty, .. } = *found;
                assert_eq!((moves, penalty), (instance.moved_jobs(&plan), instance.penalty(&plan)));
                let has = |tie| instance.tie_goals().contains(&tie);
                assert_eq!(ties & GAPFIT_TIE_MOVES != 0, has(TieGoal::Moves));
                let expected =
                    has(TieGoal::Charges).then(|| instance.rank(&plan)[instance.goals().len()]);
                assert_eq!((ties & GAPFIT_TIE_CHARGES != 0).then_some(charges), expected);
            }
        },
    }
}
