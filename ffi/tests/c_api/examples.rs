//! The host examples do what they say.

use std::fs;

use crate::support::{repository, run};

#[test]
fn the_minimal_program_finds_the_optimum() {
    // Agent 0 has room for one job, and job 1 saves most there.
    let printed = run(&repository("c_examples/host/minimal.c"));
    assert_eq!(printed, "job 0: agent 1\njob 1: agent 0\njob 2: agent 1\n");
}

#[test]
fn the_scheduler_repairs_its_plan_until_too_few_machines_remain() {
    let printed = run(&repository("c_examples/host/scheduler.cpp"));
    let lines: Vec<_> = printed.lines().collect();
    let [first, "machine 0 drops out", repaired, "machine 1 drops out", .., last] = lines[..]
    else {
        panic!("{printed}");
    };
    assert!(first.ends_with(", 0 jobs moved"), "{printed}");
    assert!(repaired.ends_with(" jobs moved") && !repaired.contains(", 0 jobs"), "{printed}");
    assert!(last.starts_with("no plan"), "{printed}");
}

#[test]
fn two_threads_agree_on_a_feasible_plan() {
    let printed = run(&repository("c_examples/host/two_threads.c"));
    assert!(printed.starts_with("feasible plan"), "{printed}");
}

#[test]
fn the_readme_shows_the_minimal_program() {
    let read = |path| fs::read_to_string(repository(path)).unwrap();
    let block = format!("```c\n{}```\n", read("c_examples/host/minimal.c"));
    assert!(read("README.md").contains(&block), "README.md differs from minimal.c");
}
