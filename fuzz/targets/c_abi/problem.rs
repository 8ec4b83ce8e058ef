//! Problems and assignments as arguments, and the calls that need no solver.

use std::ffi::CStr;
use std::ptr::{null, null_mut};
use std::slice;

use gapfit_core::Objective;
use gapfit_ffi::*;
use gapfit_tests::{Choices, Instance};

use crate::call::Call;

impl Call<'_, '_> {
    /// The instance as C states it.
    pub fn problem(&mut self, instance: &Instance) -> *const gapfit_problem {
        let mut tables = instance.clone();
        let mut problem = gapfit_problem {
            objective: match instance.objective {
                Objective::MinCost => GAPFIT_OBJECTIVE_MIN_COST,
                Objective::MaxProfit => GAPFIT_OBJECTIVE_MAX_PROFIT,
                _ => GAPFIT_OBJECTIVE_MIN_MAX_LOAD,
            },
            agents: instance.agents as u32,
            jobs: instance.jobs as u32,
            resources: instance.resources as u32,
            move_cost: instance.move_cost,
            ..Default::default()
        };
        if self.wants_fault() {
            self.spoil(&mut problem, &mut tables);
        }
        let shared = instance.resources * instance.jobs;
        let other_shape =
            if tables.demand.len() == shared { shared * instance.agents } else { shared };
        (problem.cost, problem.cost_length) = self.input(&tables.cost, None);
        (problem.demand, problem.demand_length) = self.input(&tables.demand, Some(other_shape));
        (problem.capacity, problem.capacity_length) = self.input(&tables.capacity, None);
        (problem.unassigned_cost, problem.unassigned_cost_length) =
            self.optional(&tables.unassigned_cost);
        (problem.pins, problem.pins_length) = self.optional(&tables.pins);
        (problem.current_plan, problem.current_plan_length) = self.optional(&tables.current_plan);
        self.input_struct(problem, true)
    }

    fn optional<T: Copy + Default>(&mut self, table: &[T]) -> (*const T, usize) {
        if table.is_empty() { (null(), 0) } else { self.input(table, Some(0)) }
    }

    /// Gives one field or entry a value that is out of range.
    fn spoil(&mut self, problem: &mut gapfit_problem, tables: &mut Instance) {
        fn replace<T>(table: &mut [T], choices: &mut Choices, value: T) -> bool {
            let entry = table.get_mut(choices.index(table.len().max(1)));
            entry.map(|entry| *entry = value).is_some()
        }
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

    /// Any assignment, with its pointer and length.
    pub fn assignment(&mut self, instance: &Instance) -> (Vec<u16>, *const u16, usize) {
        let mut assignment = instance.any_assignment(self.choices);
        if instance.jobs > 0 && self.wants_fault() {
            assignment[self.choices.index(instance.jobs)] =
                self.choices.pick(&[instance.agents as u16, GAPFIT_NO_AGENT - 1]);
            self.expect_refusal(GAPFIT_ERROR_UNKNOWN_AGENT);
        }
        let (pointer, length) = self.input(&assignment, None);
        (assignment, pointer, length)
    }

    /// A place for the cause of an error, or null.
    pub fn detail(&mut self) -> *mut gapfit_error_detail {
        if self.choices.chance(30) {
            return null_mut();
        }
        let detail = self.output_struct(false);
        self.written_on_refusal(detail);
        detail
    }
}

pub fn check(instance: &Instance, choices: &mut Choices) {
    let mut call = Call::new(choices);
    let (problem, detail) = (call.problem(instance), call.detail());
    // SAFETY: here and below, every pointer is valid for its length or has a fault that can be seen.
    let code = unsafe { gapfit_problem_check(problem, detail) };
    call.accepted(code);
    if !detail.is_null() && ![GAPFIT_ERROR_STRUCT_SIZE, GAPFIT_ERROR_MISALIGNED].contains(&code) {
        let field = unsafe { *detail }.field.map(|letter| letter as u8);
        let field = CStr::from_bytes_until_nul(&field).expect("the field's name ends");
        assert_eq!(field.is_empty(), code == GAPFIT_OK, "a refusal names its field");
    }
}

pub fn evaluate(instance: &Instance, choices: &mut Choices) {
    let mut call = Call::new(choices);
    let problem = call.problem(instance);
    let (assignment, given, length) = call.assignment(instance);
    let Instance { agents, resources, .. } = *instance;
    match call.choices.index(4) {
        0 => unsafe {
            let found = call.output_struct(true);
            if call.accepted(gapfit_problem_evaluate(problem, given, length, found)) {
                let objective = ((*found).is_feasible == 1).then_some((*found).objective);
                assert_eq!(objective, instance.objective_of(&assignment));
            }
        },
        1 => unsafe {
            let room = call.choices.count(0..=20);
            let (list, count) = (call.output_list(room), call.output());
            if call.accepted(gapfit_problem_violations(problem, given, length, list, room, count)) {
                assert_eq!(*count == 0, instance.objective_of(&assignment).is_some());
                if *count <= room {
                    let excess = slice::from_raw_parts(list, *count).iter().map(|it| it.excess);
                    assert_eq!(instance.overload(&assignment), excess.sum());
                }
            }
        },
        2 => unsafe {
            let (loads, room) = call.output_table(agents);
            if call.accepted(gapfit_problem_loads(problem, given, length, loads, room)) {
                // A job that is off its pin still adds to a load.
                let unpinned = Instance { pins: Vec::new(), ..instance.clone() };
                (0..agents).for_each(|agent| {
                    assert_eq!(*loads.add(agent), unpinned.load(&assignment, agent))
                });
            }
        },
        _ => unsafe {
            let (used, room) = call.output_table(resources * agents);
            if call.accepted(gapfit_problem_used(problem, given, length, used, room)) {
                for at in 0..room {
                    assert_eq!(*used.add(at), instance.used(&assignment, at / agents, at % agents));
                }
            }
        },
    }
}
