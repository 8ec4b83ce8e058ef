//! Programs that were written for release 0.1.0 still work, whether or not they are compiled again.

use std::fs;
use std::process::Command;

use crate::support::{algorithms_in, build_and_run, compiler_with_headers, repository, scratch};

const RELEASED_HEADERS: &str = "c_examples/released/include";

/// What a released example prints, compiled with today's headers and with the released ones.
fn outputs(example: &str, add_arguments: impl Fn(&mut Command)) -> [String; 2] {
    let source = repository("c_examples/released").join(example);
    [("today", "include"), ("then", RELEASED_HEADERS)].map(|(age, headers)| {
        let mut build = compiler_with_headers(&source, headers);
        add_arguments(&mut build);
        build_and_run(&mut build, &format!("released-{age}-{}", example.replace(['/', '.'], "-")))
    })
}

#[test]
fn the_host_examples_work() {
    for (example, expected) in [
        ("host/minimal.c", "job 0: agent 1\njob 1: agent 0\njob 2: agent 1\n"),
        ("host/scheduler.cpp", " jobs moved\nmachine 1 drops out\n"),
        ("host/two_threads.c", "feasible plan"),
    ] {
        for printed in outputs(example, |_| {}) {
            assert!(printed.contains(expected), "{example}: {printed}");
        }
    }
}

/// Its tables were written by `gapfit convert`, and name every field of `gapfit_problem` by position.
#[test]
fn the_firmware_works() {
    let board = repository("c_examples/firmware/boards");
    let add_board = |build: &mut Command| {
        build.arg("-I").args([&board, &board.join("host.c"), &board.join("number.c")]);
    };
    for printed in outputs("firmware/main.c", add_board) {
        assert!(printed.starts_with("optimal") || printed.starts_with("feasible"), "{printed}");
    }
}

#[test]
fn no_minimum_workspace_has_grown() {
    let header = fs::read_to_string(repository(RELEASED_HEADERS).join("gapfit.h")).unwrap();
    let checks: Vec<_> = algorithms_in(&header)
        .iter()
        .map(|name| format!("CHECK({name}, {});", name.to_uppercase()))
        .collect();
    assert_eq!(checks.len(), 10);
    let source = repository("ffi/tests/c_api/programs/released_sizes.c");
    fs::write(scratch("each_algorithm.inc"), checks.join("\n")).unwrap();
    let mut build = compiler_with_headers(&source, RELEASED_HEADERS);
    assert_eq!(build_and_run(build.arg("-I").arg(scratch("")), "released_sizes"), "");
}
