//! Pins what compiled programs rely on: exported symbols, constants and struct layouts.
//!
//! `frozen.txt` may gain lines, which `ffi/update-header` writes. A line that changes or goes breaks
//! programs that are already built.

#![cfg(all(target_os = "linux", target_pointer_width = "64"))]

use std::process::Command;
use std::{env, fs};

use crate::support::{
    compiler, header, output_of, repository, run_statements, scratch, shared_library,
};

fn symbols() -> String {
    let table = output_of(Command::new("nm").args(["-D", "--defined-only"]).arg(shared_library()));
    let mut names: Vec<_> = table.lines().filter_map(|line| line.split(' ').next_back()).collect();
    names.sort_unstable();
    names.iter().map(|name| format!("function {name}\n")).collect()
}

/// The version, and the parts of a workspace.
fn may_change(constant: &str) -> bool {
    constant.contains("_VERSION_") || (constant.ends_with("_SIZE") && !constant.contains("_ERROR_"))
}

/// C statements that print each constant, and each struct's size and fields.
fn printing_statements(header: &str) -> String {
    let mut statements = String::new();
    let mut open_struct = None;
    for line in header.lines() {
        match (&line.split_whitespace().collect::<Vec<_>>()[..], open_struct) {
            (["#define", name, _], _) if !name.contains('(') && !may_change(name) => {
                statements += &format!("printf(\"{name} = %lld\\n\", (long long){name});\n");
            }
            (["typedef", "struct", name, "{"], _) => {
                open_struct = Some(*name);
                statements += &format!("printf(\"{name}: %zu bytes\\n\", sizeof({name}));\n");
            }
            (["}", ..], _) => open_struct = None,
            ([first, .., last], Some(name)) if *first != "*" && line.ends_with(';') => {
                let field = last.trim_start_matches('*').split(['[', ';']).next().unwrap();
                let declaration = line.trim().trim_end_matches(';');
                statements += &format!(
                    "printf(\"{name} at %zu: {declaration}\\n\", offsetof({name}, {field}));\n"
                );
            }
            _ => {}
        }
    }
    statements
}

#[test]
fn symbols_constants_and_layouts_are_as_pinned() {
    let found = symbols() + &run_statements("layouts", &printing_statements(&header()));
    let path = repository("ffi/tests/c_api/frozen.txt");
    let pinned = fs::read_to_string(&path).unwrap();
    let only_in = |these: &str, those: &str| -> Vec<String> {
        let is_missing = |line: &&str| !those.lines().any(|other| other == *line);
        these.lines().filter(is_missing).map(String::from).collect()
    };
    assert_eq!(only_in(&pinned, &found), [""; 0], "these have changed or gone");
    if env::var_os("UPDATE_HEADER").is_some() {
        let added: String =
            only_in(&found, &pinned).iter().map(|line| format!("{line}\n")).collect();
        return fs::write(&path, pinned + &added).unwrap();
    }
    assert_eq!(only_in(&found, &pinned), [""; 0], "these are new: pin them with ffi/update-header");
}

#[test]
fn no_struct_has_padding_in_which_a_new_field_could_hide() {
    let source = scratch("padding.c");
    fs::write(&source, "#include <gapfit.h>\n").unwrap();
    output_of(compiler(&source).args(["-fsyntax-only", "-Wpadded"]));
}

#[test]
fn the_header_has_the_version_of_the_library() {
    let statement = r#"printf("%d.%d.%d %s", GAPFIT_VERSION_MAJOR, GAPFIT_VERSION_MINOR,
        GAPFIT_VERSION_PATCH, gapfit_version());"#;
    assert_eq!(run_statements("version", statement), format!("{0} {0}", env!("CARGO_PKG_VERSION")));
}
