//! Random problems with every rule and every kind of number, against all of their plans.

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use gapfit::model::{Assessment, Goal, Instance, Number};
use gapfit::solve::{Settings, Solution, Status, solve};
use gapfit::translate::{Focus, Groups, Translation, restate};
use gapfit::write::{matrix_json, named_json};
use gapfit_core::NO_AGENT;
use gapfit_core::algorithms::Auto;
use rand_core::{RngCore, SeedableRng};
use rand_xoshiro::Xoshiro128PlusPlus;

use crate::random_problems::Dice;
use crate::support::read;

fn drawn(draw: fn(&mut Dice) -> Instance) -> impl Iterator<Item = Instance> {
    let problem = move |seed| {
        let mut random = Xoshiro128PlusPlus::seed_from_u64(seed);
        draw(&mut Dice(&mut |limit| random.next_u32() as usize % limit))
    };
    (0..1500).map(problem).filter(|instance| instance.check().is_ok())
}

fn problems() -> impl Iterator<Item = Instance> {
    drawn(|dice| dice.problem())
}

fn wishes() -> impl Iterator<Item = Instance> {
    drawn(|dice| dice.problem_with_wishes())
}

/// Every assignment of the core, each with the command's verdict on it.
fn all_plans(instance: &Instance) -> Vec<(Vec<u16>, Assessment)> {
    let (agents, jobs) = (instance.agents.len(), instance.jobs.len());
    let places = agents + usize::from(!instance.has_copies());
    let entries: usize = (0..jobs).map(|job| instance.copies_of(job)).sum();
    let assess = |code: usize| {
        let place = |entry| Some(code / places.pow(entry) % places).filter(|&at| at < agents);
        let mut places = (0..entries as u32).map(place);
        let assignment = places.clone().map(|at| at.map_or(NO_AGENT, |at| at as u16)).collect();
        let of_job = |job| Vec::from_iter(places.by_ref().take(instance.copies_of(job)).flatten());
        (assignment, Assessment::new(instance, (0..jobs).map(of_job).collect()))
    };
    (0..places.pow(entries as u32)).map(assess).collect()
}

/// The best objective, to be minimised.
fn optimum(instance: &Instance) -> Option<Number> {
    let plans = all_plans(instance).into_iter().filter(|(_, plan)| plan.is_feasible());
    plans.map(|(_, plan)| instance.objective.minimised(&plan.objective)).min()
}

/// The core's evaluation and the command's own check share no code, so each tests the other.
#[test]
fn the_core_sees_the_same_problem_or_one_rounded_in_its_favour() {
    let (mut rounded, mut tiered) = (0, 0);
    for instance in wishes() {
        let translation = Translation::new(&instance, Focus::default()).unwrap();
        let (rules, context) = (translation.rules(), matrix_json(&instance));
        let problem =
            translation.problem(rules.as_ref()).unwrap_or_else(|it| panic!("{it}{context}"));
        rounded += usize::from(!translation.is_exact());
        tiered += usize::from(translation.costs.scale.unit().is_none());
        for (assignment, plan) in all_plans(&instance) {
            assert_eq!(translation.to_plan(&assignment), plan.assignment);
            let evaluation = problem.evaluate(&assignment).unwrap();
            let (fits, context) = (evaluation.is_feasible(), format!("{context}{assignment:?}"));
            assert!(fits == plan.is_feasible() || (fits && !translation.is_exact()), "{context}");
            for (index, goal) in
                instance.stated_goals().iter().enumerate().filter(|_| plan.is_feasible())
            {
                let scale = &translation.goals[index];
                let Some(seen) = scale.to_user(evaluation.goal(index).unwrap()) else { continue };
                let hidden = goal.objective.minimised(&(&plan.value(&instance, goal) - &seen));
                assert!(!hidden.is_negative(), "{context}");
                assert!(hidden == Number::ZERO || !scale.is_exact, "{context}");
            }
        }
    }
    assert!(rounded > 100 && tiered > 30, "{rounded} and {tiered}");
}

#[test]
fn a_plan_for_the_safe_translation_fits_the_original_numbers() {
    for instance in wishes() {
        let translation =
            Translation::new(&instance, Focus { is_safe: true, ..Focus::default() }).unwrap();
        let rules = translation.rules();
        let problem = translation.problem(rules.as_ref()).unwrap();
        for (assignment, _) in all_plans(&instance).iter().filter(|(_, plan)| !plan.is_feasible()) {
            let fits = problem.evaluate(assignment).unwrap().is_feasible();
            assert!(!fits, "{}{assignment:?}", matrix_json(&instance));
        }
    }
}

fn solved(instance: &Instance, threads: usize) -> Solution {
    let settings = Settings { threads, ..Settings::default() };
    solve(instance, &Auto::default(), &settings, Instant::now(), &AtomicBool::new(false))
        .unwrap_or_else(|error| panic!("{error:#} in {}", matrix_json(instance)))
}

#[test]
fn every_small_problem_gets_its_true_optimum_and_a_proof() {
    for (index, instance) in problems().enumerate() {
        let (best, context) = (optimum(&instance), matrix_json(&instance));
        let solution = solved(&instance, 1 + index % 2);
        let signed = |number: &Number| instance.objective.minimised(number);
        assert_eq!(solution.objective().map(signed), best, "{context}");
        assert_eq!(solution.bound.as_ref().map(signed), best, "{context}");
        let status = if best.is_some() { Status::Optimal } else { Status::Infeasible };
        assert_eq!((solution.status, solution.warnings.len()), (status, 0), "{context}");
    }
}

#[test]
fn any_problem_reads_back_from_json() {
    for instance in problems() {
        let text = matrix_json(&instance);
        assert_eq!(matrix_json(&read(&text)), text);
        assert_eq!(optimum(&read(&text)), optimum(&instance), "{text}");
        let named = named_json(&instance);
        assert_eq!(optimum(&read(&named)), optimum(&instance), "{named}");
    }
}

#[test]
fn a_problem_of_version_1_has_the_same_optimum_as_tables_alone() {
    let old: Vec<_> = problems().filter(Instance::has_version_1_rules_only).collect();
    assert!(old.len() > 50);
    for instance in old {
        let tables = restate::tables_only(&instance, &Groups::new(&instance)).unwrap();
        assert!(Translation::new(&tables, Focus::default()).unwrap().rules().is_none());
        assert_eq!(optimum(&tables), optimum(&instance), "{}", matrix_json(&instance));
    }
}

/// Without allowances, the goals and those that settle ties put all plans in one order.
#[test]
fn ranked_goals_get_their_optimum_and_true_bounds() {
    let mut proved = 0;
    let is_strict = |it: &Instance| it.goals.iter().all(Goal::is_strict);
    for (index, instance) in wishes().filter(is_strict).enumerate() {
        let (goals, context) = (instance.stated_goals(), matrix_json(&instance));
        let values = |plan: &Assessment| {
            let stated = goals.iter().map(|it| it.objective.minimised(&plan.value(&instance, it)));
            let ties = instance.tie_breakers().into_iter().map(|it| plan.tie_value(&instance, &it));
            Vec::from_iter(stated.chain(ties))
        };
        let plans = all_plans(&instance).into_iter().filter(|(_, plan)| plan.is_feasible());
        let (best, solution) =
            (plans.map(|(_, plan)| values(&plan)).min(), solved(&instance, 1 + index % 2));
        let (Some(best), Some(found)) = (&best, solution.plan.as_ref().map(values)) else {
            assert_eq!((best, solution.status), (None, Status::Infeasible), "{context}");
            continue;
        };
        let settled = match solution.status {
            _ if Translation::new(&instance, Focus::default()).unwrap().is_exact() => best.len(),
            Status::Optimal => goals.len(),
            _ => 1,
        };
        assert_eq!(found[..settled], best[..settled], "{context}");
        let bounds = [&solution.bound].into_iter().chain(&solution.later_bounds);
        for ((bound, goal), best) in bounds.zip(goals.iter()).zip(best) {
            assert!(
                bound.as_ref().is_none_or(|it| goal.objective.minimised(it) <= *best),
                "{context}"
            );
        }
        proved += usize::from(goals.len() > 1 && solution.status == Status::Optimal);
    }
    assert!(proved > 30);
}

#[test]
fn ties_that_spend_what_a_goal_allows_leave_its_bound_true() {
    // The limit has too many digits for the core. The best peak is 4/23, and one move gives 3/17.
    let problem = r#"{
        "goals": [{"objective": "min-max-utilisation", "within": 0.25}], "agents": 3, "jobs": 3,
        "demand": [[[0, 2.000000014e-10, 3.000000021e-10],
                    [8.000000056e-10, 2.000000014e-10, 4.000000028e-10],
                    [1.000000007e-10, 2.000000014e-10, 6.000000042e-10]]],
        "capacity": [[17.000000119e-10, 23.000000161e-10, 21.000000147e-10]],
        "apart": [[1, 2], [0, 2]], "current_plan": [1, 1, null],
        "limits": [{"of": 0, "moved": true, "max": 11.87935504, "price": 2.03975525}]
    }"#;
    let bound = solved(&read(problem), 1).bound.unwrap();
    assert_eq!(bound.to_string(), "0.173914");
}
