//! What the command says of a problem is true, and safe to print.

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use gapfit::model::{Assessment, Instance, Number};
use gapfit::read::{Reader, Strictness};
use gapfit::search::Workspace;
use gapfit::solve::{Settings, Solution, Status, solve};
use gapfit::write;
use gapfit_core::algorithms::Auto;

use crate::{check_error, rules};

const WORK_LIMIT: u64 = 150_000;

pub fn check_solution(instance: &Instance) {
    let workspace = "recommended".parse::<Workspace>().unwrap();
    let settings = Settings { work_limit: Some(WORK_LIMIT), workspace, ..Settings::default() };
    let solved =
        solve(instance, &Auto::default(), &settings, Instant::now(), &AtomicBool::new(false));
    let solution = match solved {
        Ok(solution) => solution,
        Err(error) => return check_error(error),
    };
    check_claims(instance, &solution);
    for plan in solution.plan.iter().chain(&solution.least_overloaded) {
        assert_eq!(plan.is_feasible(), solution.plan.is_some());
        check_plan(instance, plan);
    }

    let json = write::result_json(instance, &solution, &Default::default(), &solution.warnings);
    if let Some(plan) = &solution.plan {
        assert_reads_back(instance, &json, plan);
    }
    assert_inert(&json);
    assert_inert(&write::summary(instance, &solution));
    // No element of the page has this name, so a match is a name that became markup.
    assert!(!write::report("<x>", instance, &solution, &solution.warnings).contains("<x"));
}

fn check_claims(instance: &Instance, solution: &Solution) {
    let minimised = |amount: &Number| rules::minimised(instance, amount.to_big());
    let (value, bound) =
        (solution.objective().map(minimised), solution.bound.as_ref().map(minimised));
    assert_eq!(value.is_some(), matches!(solution.status, Status::Optimal | Status::Feasible));
    assert!(value.is_none() || bound <= value);
    let current =
        (!instance.current_plan.is_empty()).then(|| instance.current_plan.to_assignment());
    if let Some(current) = current.and_then(|plan| rules::value(instance, &plan)) {
        assert!(value.as_ref().is_some_and(|value| *value <= current), "a plan was made worse");
    }
    let Some(optimum) = rules::optimum(instance) else { return };
    assert!(optimum.is_none() || bound <= optimum, "the bound {bound:?} passes {optimum:?}");
    if matches!(solution.status, Status::Optimal | Status::Infeasible) {
        assert_eq!(value, optimum, "a false proof");
    }
}

/// The command's verdict on a plan is right, and the plan reads back equal from CSV.
pub fn check_plan(instance: &Instance, plan: &Assessment) {
    let claimed = plan.is_feasible().then(|| rules::minimised(instance, plan.objective.to_big()));
    assert_eq!(claimed, rules::value(instance, &plan.assignment));
    assert_inert(&write::check_summary(instance, plan));
    assert_inert(&write::check_json(instance, plan, &[]));
    assert_reads_back(instance, &write::plan_csv(instance, plan).unwrap(), plan);
}

fn assert_reads_back(instance: &Instance, text: &str, plan: &Assessment) {
    match Reader::default().plan(text.as_bytes(), instance, Strictness::SameProblem) {
        Ok(read) => assert_eq!(read, plan.assignment, "from:\n{text}"),
        Err(error) => panic!("{error:#} in:\n{text}"),
    }
}

fn assert_inert(text: &str) {
    assert!(!text.contains(|c: char| c.is_control() && c != '\n'), "{text:?} can steer a terminal");
}
