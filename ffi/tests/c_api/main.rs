//! Tests the C ABI from C and C++, as its users see it. Needs `cc`, `c++` and `nm`.

#![cfg(unix)]

mod algorithms;
mod examples;
mod frozen;
mod support;

use std::fs;

use support::{compiler, output_of, repository, run, run_with, scratch};

#[test]
fn the_headers_compile_freestanding_with_any_size_of_enum() {
    for (file, header) in [("alone.c", "gapfit.h"), ("alone.cpp", "gapfit.hpp")] {
        let source = scratch(file);
        fs::write(&source, format!("#include <{header}>\n")).unwrap();
        for enums in ["-fshort-enums", "-fno-short-enums"] {
            output_of(compiler(&source).args(["-ffreestanding", "-fsyntax-only", enums]));
        }
    }
}

#[test]
fn the_cpp_wrapper_refuses_an_old_standard_with_one_error() {
    let source = scratch("old.cpp");
    fs::write(&source, "#include <gapfit.hpp>\n").unwrap();
    let output = compiler(&source).args(["-std=c++14", "-fsyntax-only"]).output().unwrap();
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(messages.contains("needs C++17"), "{messages}");
    assert_eq!(messages.matches("error:").count(), 1, "{messages}");
}

#[test]
fn misuse_gets_an_error_code() {
    run(&repository("ffi/tests/c_api/programs/misuse.c"));
}

#[test]
fn the_c_functions_give_the_right_answers() {
    run(&repository("ffi/tests/c_api/programs/answers.c"));
}

#[test]
fn the_cpp_wrapper_gives_the_right_answers() {
    run(&repository("ffi/tests/c_api/programs/wrapper.cpp"));
}

#[test]
fn a_matching_takes_one_call() {
    run(&repository("ffi/tests/c_api/programs/one_to_one.cpp"));
}

#[test]
fn every_form_of_pairs_and_every_rule_reaches_the_core() {
    run(&repository("ffi/tests/c_api/programs/extended.c"));
}

#[test]
fn limits_setups_and_goals_reach_the_core() {
    run(&repository("ffi/tests/c_api/programs/limits.c"));
}

#[test]
fn updates_stores_and_moves_work() {
    run(&repository("ffi/tests/c_api/programs/changes.c"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_host_may_trap_floating_point_exceptions() {
    run(&repository("ffi/tests/c_api/programs/traps.c"));
}

/// CI also runs this with each feature off.
#[test]
fn a_build_solves_or_refuses_by_its_features() {
    let board = repository("c_examples/firmware/boards").display().to_string();
    let features = [
        ("PAIR_FORMS", cfg!(feature = "pair-forms")),
        ("PEAKS", cfg!(feature = "peaks")),
        ("BUNDLES", cfg!(feature = "bundles")),
        ("LIMITS", cfg!(feature = "limits")),
        ("GOALS", cfg!(feature = "goals")),
        ("LARGE", cfg!(feature = "large")),
        ("DIAGNOSIS", cfg!(feature = "diagnosis")),
    ];
    let mut arguments = vec![format!("-I{board}"), format!("{board}/host.c")];
    arguments.extend(features.iter().filter(|it| it.1).map(|(name, _)| format!("-DHAS_{name}")));
    run_with(&repository("ffi/tests/c_api/programs/features.c"), &arguments);
}
