//! Problems that change: fixed-capacity tables, updates, and a program's own moves.

use gapfit_core::algorithms::Auto;
use gapfit_core::{Error, Objective, Options, Problem, Solver};
use gapfit_tests::algorithms::Family;
use gapfit_tests::{
    Choices, Instance, Size, check_fixed_problem, check_updates, check_working_assignment,
};

test_every_algorithm!(an_update_carries_over_the_plan_and_nothing_false);

fn an_update_carries_over_the_plan_and_nothing_false<A: Family>() {
    let carried: usize =
        (0..250).map(|seed| check_updates::<A>(&mut Choices::from_seed(seed))).sum();
    assert!(carried >= 5, "only {carried} plans stayed feasible");
}

#[test]
fn a_checkpoint_from_another_workspace_is_refused() {
    let problem = Problem::new(Objective::MinCost, 1, 1, &[1]).unwrap();
    let (auto, options) = (Auto::default(), Options::default());
    let [mut one, mut other] = [(); 2].map(|()| vec![0; 10_000]);
    let checkpoint = Solver::new(&problem, &auto, &options, &mut one).unwrap().checkpoint();
    let refusal = Solver::update(&problem, &auto, &options, &mut other, &checkpoint, &[]).err();
    assert_eq!(refusal, Some(Error::InvalidParameter { name: "checkpoint" }));
}

#[test]
fn a_fixed_problem_holds_its_edits_and_a_refused_one_changes_nothing() {
    let full: usize =
        (0..100).map(|seed| check_fixed_problem(&mut Choices::from_seed(seed), 200)).sum();
    assert!(full >= 100, "it was full only {full} times");
}

#[test]
fn public_moves_change_what_they_say_and_can_be_undone() {
    let mut made = 0;
    for seed in 0..600 {
        let choices = &mut Choices::from_seed(seed);
        let size = if seed % 4 == 0 { Size::TINY } else { Size::SMALL };
        made += check_working_assignment(&Instance::generate(choices, &size), choices, 40);
    }
    assert!(made >= 5000, "only {made} moves were made");
}
