//! What the command says of a problem is true, and safe to print.

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use bigdecimal::BigDecimal;
use gapfit::model::{Assessment, Goal, Instance};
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

/// With the default work, a small problem with one goal gets the best plan that there is.
pub fn check_optimum(instance: &Instance) {
    let goals = instance.stated_goals();
    let ([goal], Some(all)) = (&goals[..], rules::all_values(instance)) else { return };
    let never = AtomicBool::new(false);
    match solve(instance, &Auto::default(), &Settings::default(), Instant::now(), &never) {
        Ok(solution) => {
            let best = all.iter().map(|values| values[0].clone()).min();
            let value = solution.objective().map(|it| rules::minimised(goal, it));
            assert_eq!(value.is_some(), best.is_some());
            assert!(
                value <= best.map(|best| allowance(goal, best)),
                "{value:?} is not the optimum"
            );
            check_claims(instance, &solution);
        }
        Err(error) => check_error(error),
    }
}

/// The worst value that counts as equal to `best`.
fn allowance(goal: &Goal, best: BigDecimal) -> BigDecimal {
    let slack = best.abs() * goal.within.clone().unwrap_or_default().to_big();
    goal.enough.iter().map(|it| rules::minimised(goal, it)).fold(best + slack, BigDecimal::max)
}

fn check_claims(instance: &Instance, solution: &Solution) {
    let goals = instance.stated_goals();
    let values = solution.plan.as_ref().and_then(|plan| rules::values(instance, &plan.assignment));
    assert_eq!(values.is_some(), matches!(solution.status, Status::Optimal | Status::Feasible));
    let current =
        (!instance.current_plan.is_empty()).then(|| instance.current_plan.to_assignment());
    if let Some(current) = current.and_then(|plan| rules::values(instance, &plan)) {
        let most = allowance(&goals[0], current[0].clone());
        assert!(values.as_ref().is_some_and(|it| it[0] <= most), "a plan was made worse");
    }
    let Some(mut allowed) = rules::all_values(instance) else { return };
    assert!(allowed.is_empty() || solution.status != Status::Infeasible, "a false proof");
    let mut bounds = [&solution.bound].into_iter().chain(&solution.later_bounds);
    for (index, goal) in goals.iter().enumerate() {
        let Some(best) = allowed.iter().map(|values| values[index].clone()).min() else { return };
        let bound = bounds.next().and_then(Option::as_ref).map(|it| rules::minimised(goal, it));
        assert!(bound.as_ref() <= Some(&best), "the bound {bound:?} of goal {index} passes {best}");
        let (most, Some(values)) = (allowance(goal, best), &values) else { return };
        if values[index] > most {
            return assert_ne!(solution.status, Status::Optimal, "a false proof of goal {index}");
        }
        allowed.retain(|values| values[index] <= most);
    }
}

/// The command's verdict on a plan is right, and the plan reads back equal from CSV.
pub fn check_plan(instance: &Instance, plan: &Assessment) {
    let goals = instance.stated_goals();
    let values = goals.iter().map(|goal| rules::minimised(goal, &plan.value(instance, goal)));
    assert_eq!(
        plan.is_feasible().then(|| values.collect()),
        rules::values(instance, &plan.assignment)
    );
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
