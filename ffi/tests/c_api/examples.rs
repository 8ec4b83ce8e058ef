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

/// The numbers in a line.
fn numbers(line: &str) -> Vec<usize> {
    line.split(|letter: char| !letter.is_ascii_digit())
        .filter_map(|word| word.parse().ok())
        .collect()
}

#[test]
fn the_replicas_stay_in_different_racks_and_few_of_them_move() {
    let printed = run(&repository("c_examples/host/replicas.c"));
    let [first, "machine 0 fails", repaired] = printed.lines().collect::<Vec<_>>()[..] else {
        panic!("{printed}");
    };
    let (first, repaired) = (numbers(first), numbers(repaired));
    let ([_, first @ ..], [peak, moves, repaired @ ..]) = (&first[..], &repaired[..]) else {
        panic!("{printed}");
    };
    let mut moved = 0;
    for (before, after) in first.chunks(2).zip(repaired.chunks(2)) {
        assert!(before[0] / 2 != before[1] / 2 && after[0] / 2 != after[1] / 2, "{printed}");
        moved += after.iter().filter(|machine| !before.contains(machine)).count();
    }
    assert!(repaired.len() == 18 && !repaired.contains(&0), "{printed}");
    assert!(*peak <= 220 && moved == *moves && moved <= 6, "{printed}");
}

#[test]
fn the_live_plan_follows_its_changes() {
    // After node 0 drops out, moving its two tasks costs 12 + 6 + 4; a third move would save 1.
    // Back in service, it takes the task that saves most: 8.
    let expected = "a task and two replicas: energy 16, nodes 0 0 1\n\
        one ends, one starts: energy 12, nodes 0 1 0\nnode 0 drops out: energy 22, nodes 2 1 1\n\
        node 0 returns, and one task may move: energy 14, nodes 0 1 1\n";
    assert_eq!(run(&repository("c_examples/host/live.c")), expected);
}

#[test]
fn the_search_of_ones_own_finds_the_optimum() {
    // The least cost of the feasible ones among all 3^8 assignments.
    let printed = run(&repository("c_examples/host/own_search.c"));
    assert!(printed.starts_with("cost 139, overload 0"), "{printed}");
}

#[test]
fn the_tracks_keep_their_objects_as_they_pass() {
    let printed = run(&repository("c_examples/host/tracker.c"));
    let names = Vec::from_iter(printed.lines().map(|line| numbers(line)[1]));
    assert_eq!(names, [1, 2, 2, 1, 1, 2, 3, 1], "{printed}");
}

#[test]
fn the_readme_shows_the_minimal_program() {
    let read = |path| fs::read_to_string(repository(path)).unwrap();
    let block = format!("```c\n{}```\n", read("c_examples/host/minimal.c"));
    assert!(read("README.md").contains(&block), "README.md differs from minimal.c");
}
