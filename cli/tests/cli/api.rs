//! The library as a Rust program uses it.

use std::sync::atomic::Ordering;

use gapfit::{Options, Problem, Status};
use serde_json::Value;

use crate::support::{Folder, assert_has, hard_problem};

#[test]
fn a_file_gets_the_answer_of_the_command() {
    let folder = Folder::new();
    let problem = Problem::read(folder.path("named.json")).unwrap();
    let answer = problem.solve(&Options::default()).unwrap();
    let (own, printed) =
        (answer.to_json().parse::<Value>().unwrap(), folder.run("solve named.json --json").json());
    assert_eq!(own["plan"], printed["plan"]);
    assert_eq!(answer.objective(), printed["objective"].as_f64());
    let name = |name: &Value| name.as_str().map(String::from);
    let rows = printed["plan"].as_array().unwrap().iter();
    assert!(answer.plan().eq(rows.map(|row| (name(&row["job"]).unwrap(), name(&row["agent"])))));
}

#[test]
fn a_search_can_be_stopped() {
    let mut options = Options::default();
    options.work_limit = Some(u64::MAX);
    options.stop.store(true, Ordering::Relaxed);
    let answer = Problem::parse(hard_problem()).unwrap().solve(&options).unwrap();
    assert_ne!(answer.status(), Status::Optimal);
    assert_has(&answer.to_json(), r#""stop":"interrupted""#);
}

#[test]
fn an_error_names_the_file_and_the_cause() {
    let folder = Folder::new();
    folder.write("two.txt", "2\n1 1\n7\n1\n1\n1 1\n7\n1\n1\n");
    let error = Problem::read(folder.path("two.txt")).unwrap_err();
    assert_has(&format!("{error:#}"), "two.txt: the file has 2 instances");
}
