//! Compiles and runs C and C++ programs against this crate's shared library.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A path in the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// A path for a test's own files.
pub fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

pub fn header() -> String {
    fs::read_to_string(repository("include/gapfit.h")).unwrap()
}

/// The names of a header's algorithms, such as `local_search`.
pub fn algorithms_in(header: &str) -> Vec<String> {
    let name = |line: &str| {
        Some(line.strip_prefix("gapfit_error gapfit_")?.split_once("_defaults(")?.0.to_owned())
    };
    let names: Vec<_> = header.lines().filter_map(name).collect();
    assert!(names.iter().any(|name| name == "auto"));
    names
}

/// Cargo leaves the library beside the test's executable.
pub fn shared_library() -> PathBuf {
    let name = format!("{}gapfit_ffi{}", env::consts::DLL_PREFIX, env::consts::DLL_SUFFIX);
    env::current_exe().unwrap().with_file_name(name)
}

/// Runs a command that must succeed, and returns what it prints.
pub fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let (stdout, stderr) = (output.stdout, String::from_utf8_lossy(&output.stderr));
    let stdout = String::from_utf8(stdout).unwrap();
    assert!(output.status.success(), "{command:?}: {}\n{stdout}\n{stderr}", output.status);
    stdout
}

/// The compiler for `source`, in the oldest dialect that is supported, with warnings as errors.
pub fn compiler(source: &Path) -> Command {
    let is_cpp = source.extension().is_some_and(|extension| extension == "cpp");
    let mut command = Command::new(if is_cpp { "c++" } else { "cc" });
    let dialect: &[_] =
        if is_cpp { &["-std=c++17", "-fno-exceptions", "-fno-rtti"] } else { &["-std=c99"] };
    command.args(dialect);
    command.args(["-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wshadow", "-Werror"]);
    command.arg("-I").arg(repository("include")).arg(source);
    command
}

/// Builds and runs a program under AddressSanitizer and UBSan, and returns what it prints.
pub fn run(source: &Path) -> String {
    run_with(source, &[])
}

/// As [`run`], with further arguments for the compiler.
pub fn run_with(source: &Path, arguments: &[String]) -> String {
    let (mut build, program) =
        (compiler(source), scratch(source.file_stem().unwrap().to_str().unwrap()));
    build.args(arguments);
    let sanitizers = ["-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"];
    output_of(
        build.args(sanitizers).arg(shared_library()).args(["-pthread", "-lm", "-o"]).arg(&program),
    );
    output_of(&mut Command::new(program))
}

/// As [`run`], for the body of a C `main`.
pub fn run_statements(name: &str, statements: &str) -> String {
    let source = scratch(name).with_extension("c");
    let program =
        format!("#include <gapfit.h>\n#include <stdio.h>\nint main(void) {{\n{statements}}}\n");
    fs::write(&source, program).unwrap();
    run(&source)
}
