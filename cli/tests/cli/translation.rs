//! Random problems with every rule and every kind of number, against all of their plans.

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use gapfit::model::{Assessment, Instance, Number, Objective};
use gapfit::solve::{Settings, Status, solve};
use gapfit::translate::{Groups, Translation, restate};
use gapfit::write::{matrix_json, named_json};
use gapfit_core::algorithms::Auto;
use rand_core::{RngCore, SeedableRng};
use rand_xoshiro::Xoshiro128PlusPlus;

use crate::random_problems::Dice;
use crate::support::read;

fn problems() -> impl Iterator<Item = Instance> {
    let problem = |seed| {
        let mut random = Xoshiro128PlusPlus::seed_from_u64(seed);
        Dice(&mut |limit| random.next_u32() as usize % limit).problem()
    };
    (0..1500).map(problem).filter(|instance| instance.check().is_ok())
}

/// Every assignment of the core, each with the command's verdict on it.
fn all_plans(instance: &Instance) -> Vec<(Vec<u16>, Assessment)> {
    let (agents, jobs) = (instance.agents.len(), instance.jobs.len());
    let places = agents + usize::from(!instance.has_copies());
    let entries: usize = (0..jobs).map(|job| instance.copies_of(job)).sum();
    let assess = |code: usize| {
        let place = |entry| Some(code / places.pow(entry) % places).filter(|&at| at < agents);
        let mut places = (0..entries as u32).map(place);
        let assignment = gapfit::translate::to_core(places.clone());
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
fn the_core_sees_the_same_problem_or_a_safely_rounded_one() {
    let (mut tightened, mut rounded) = (0, 0);
    for instance in problems() {
        let (translation, context) = (Translation::new(&instance).unwrap(), matrix_json(&instance));
        let (rules, scale) = (translation.rules(), &translation.costs.scale);
        let (problem, is_tightened) =
            (translation.problem(rules.as_ref()).unwrap(), translation.is_tightened());
        tightened += usize::from(is_tightened);
        rounded += usize::from(!scale.is_exact);
        for (assignment, plan) in all_plans(&instance) {
            assert_eq!(translation.to_plan(&assignment), plan.assignment);
            let evaluation = problem.evaluate(&assignment).unwrap();
            let fits = evaluation.is_feasible();
            assert!(
                fits == plan.is_feasible() || (is_tightened && !fits),
                "{context}{assignment:?}"
            );
            let is_utilisation = instance.objective == Objective::MinMaxUtilisation;
            if fits && !(is_tightened && is_utilisation) {
                let seen = scale.to_user(evaluation.objective());
                let hidden = instance.objective.minimised(&(&plan.objective - &seen));
                assert!(!hidden.is_negative(), "{context}{assignment:?}");
                // A capacity beyond 52 bits counts as no limit, and so hides a millionth.
                let most = if is_utilisation { scale.unit.clone() } else { Number::ZERO };
                assert!(hidden <= most || !scale.is_exact, "{context}{assignment:?}");
            }
        }
    }
    assert!(tightened > 30 && rounded > 30);
}

#[test]
fn no_answer_bound_or_proof_is_false() {
    let mut seen = [0; 4];
    for (index, instance) in problems().enumerate() {
        let signed = |number: &Number| instance.objective.minimised(number);
        let (best, threads) = (optimum(&instance), 1 + index % 2);
        let settings = Settings { threads, work_limit: Some(200_000), ..Settings::default() };
        let (never, context) = (AtomicBool::new(false), matrix_json(&instance));
        let solution = solve(&instance, &Auto::default(), &settings, Instant::now(), &never)
            .unwrap_or_else(|error| panic!("{error:#} in {context}"));
        let objective = solution.objective().map(signed);
        seen[solution.status as usize] += 1;
        match solution.status {
            Status::Optimal | Status::Infeasible => assert_eq!(objective, best, "{context}"),
            Status::Feasible => assert!(best.is_some() && objective >= best, "{context}"),
            Status::Unknown => assert_eq!(objective, None),
        }
        assert!(best.is_none() || solution.bound.as_ref().map(signed) <= best, "{context}");
    }
    assert!(seen[..3].iter().all(|&count| count > 20), "{seen:?}");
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
        assert!(Translation::new(&tables).unwrap().rules().is_none());
        assert_eq!(optimum(&tables), optimum(&instance), "{}", matrix_json(&instance));
    }
}
