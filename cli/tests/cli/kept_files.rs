//! No output replaces the problem, and no failure replaces a plan.

use std::fs::{self, File};
use std::io::Write;
use std::process::Stdio;

use crate::support::{Folder, Ran, assert_has, fixture};

const CAUSE: &str = "the problem was read from that file";
const COMMANDS: [&str; 3] = ["solve {} --output", "solve {} --report", "convert {} --to lp -o"];

#[test]
fn no_output_replaces_a_file_of_the_folder() {
    let folder = Folder::new();
    folder.write("week/jobs.csv", &fixture("grid.csv")).write("week/notes.csv", "Ask Ann");
    fs::hard_link(folder.path("week/jobs.csv"), folder.path("twin.csv")).unwrap();
    for command in COMMANDS.map(|command| command.replace("{}", "week")) {
        for name in ["week/jobs.csv", "week/../week/jobs.csv", "twin.csv", "week/notes.csv"] {
            folder.run(&format!("{command} {name}")).assert_refused(CAUSE);
        }
    }
    assert_eq!(folder.read("week/jobs.csv"), fixture("grid.csv"));
}

#[test]
fn no_output_replaces_the_file_behind_standard_input() {
    let folder = Folder::new();
    for words in COMMANDS.map(|command| command.replace("{}", "-") + " grid.csv") {
        let file = File::open(folder.path("grid.csv")).unwrap();
        Ran::from(folder.command(&words).stdin(file).output().unwrap()).assert_refused(CAUSE);

        let mut command = folder.command(&words);
        let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(fixture("grid.csv").as_bytes()).unwrap();
        Ran::from(child.wait_with_output().unwrap()).assert_refused(CAUSE);
    }
    assert_eq!(folder.read("grid.csv"), fixture("grid.csv"));
}

#[test]
fn a_run_without_a_plan_replaces_none() {
    let folder = Folder::new();
    folder.write("tight.csv", "job,hours,Lathe\nAxle,9,1\ncapacity,,8");
    for name in ["plan.json", "plan.csv"] {
        let ran = folder.solve(&format!("tight.csv --output {name}"));
        assert_has(&ran.err, "there is no feasible plan");
        assert_eq!((ran.code, folder.read(name)), (3, fixture(name)));
    }
    // A result without a plan is still written where it takes no plan's place.
    for seed in [1, 2] {
        folder.solve(&format!("tight.csv --output result.json --seed {seed}"));
        assert_has(&folder.read("result.json"), &format!("\"seed\":{seed}"));
    }
}
