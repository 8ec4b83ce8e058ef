//! Tests the C ABI from C and C++, as its users see it. Needs `cc`, `c++` and `nm`.

#![cfg(unix)]

mod algorithms;
mod examples;
mod frozen;
mod support;

use std::fs;

use support::{compiler, output_of, repository, run, scratch};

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
