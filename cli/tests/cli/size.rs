//! Large problems stay as small as their files, and their output stays short.

use std::process::Stdio;

use gapfit::model::{Instance, Pairs};
use gapfit::translate::Translation;
use serde_json::json;

use crate::support::{Folder, Ran, assert_has, assert_refused, read};

/// As a dense table, these would pass the limit on entries.
const AGENTS: usize = 20_000;
const JOBS: usize = 20_000;

fn entries(instance: &Instance) -> usize {
    Translation::new(instance, Default::default()).unwrap().entries() as usize
}

fn named(job: impl Fn(usize) -> serde_json::Value) -> Instance {
    let agents =
        Vec::from_iter((0..AGENTS).map(|at| json!({"name": format!("a{at}"), "capacity": 9})));
    read(json!({"agents": agents, "jobs": Vec::from_iter((0..JOBS).map(job))}).to_string())
}

#[test]
fn costs_per_job_are_never_expanded() {
    let mut instance = named(|job| json!({"name": job, "cost": 0.5, "demand": 1, "pinned": "a7"}));
    instance.current_plan = vec![Some(0); JOBS].into_iter().collect();
    instance.move_cost = gapfit::model::Number::from(2).into();
    assert_eq!((&instance.pairs, entries(&instance)), (&Pairs::PerJob, 2 * JOBS));
}

#[test]
fn listed_pairs_are_never_expanded() {
    let instance = named(|job| json!({"name": job, "cost": {format!("a{job}"): 1}, "demand": 1}));
    assert_eq!(entries(&instance), 2 * JOBS);
    let rows: String = (0..JOBS).rev().map(|job| format!("j{job},a{job},{job}\n")).collect();
    let table = read(format!("job,agent,cost\n{rows}"));
    assert_eq!(entries(&table), JOBS);
    for text in [gapfit::write::matrix_json(&table), gapfit::write::named_json(&table)] {
        assert_eq!(read(text).cost, table.cost);
    }
}

#[test]
fn each_limit_refuses_what_is_just_past_it() {
    let resources = |count: usize| json!(vec![[0; 0]; count]);
    for (problem, cause) in [
        (json!({"agents": 65_001, "jobs": 1}), "65001 agents, and the limit is 65000"),
        (json!({"agents": 1, "jobs": 1_048_577}), "1048577 jobs, and the limit is 1048576"),
        (
            json!({"agents": 0, "jobs": 0, "demand": resources(1025)}),
            "1025 resources, and the limit",
        ),
        (json!({"agents": 0, "jobs": 1 << 20, "demand": resources(128)}), "the limit is 134217728"),
        (
            json!({"agents": 129, "jobs": 1 << 20, "cost": [[1]]}),
            "agents x jobs x (resources + 1) is",
        ),
    ] {
        assert_refused(problem.to_string(), cause);
    }
    assert_eq!(read(r#"{"agents": 65000, "jobs": 1048576}"#).cost.len(), 1 << 20);
    let copies = json!({"agents": 65_000, "jobs": 17, "copies": vec![61_681; 17]});
    assert_has(&read(copies.to_string()).check().unwrap_err().to_string(), "1048577 copies in all");
    let agents = Vec::from_iter((0..=65_000).map(|agent| json!({"name": agent})));
    assert_refused(json!({"agents": agents, "jobs": []}).to_string(), "this is agent number 65001");
}

#[test]
fn many_agents_are_shown_as_a_distribution_and_the_fullest() {
    let (folder, agents) = (Folder::new(), 500);
    // Agent n holds 20 jobs, and so uses 20 of its 20 + n.
    let plan = Vec::from_iter((0..20 * agents).map(|job| job % agents));
    let capacity = Vec::from_iter((0..agents).map(|agent| 20 + agent));
    let problem = json!({"agents": agents, "jobs": plan.len(), "demand": vec![1; plan.len()],
        "capacity": capacity, "current_plan": plan});
    let summary = folder.write("p.json", &problem.to_string()).solve("p.json --report p.html").out;
    let report = folder.read("p.html");
    assert!(summary.lines().count() < 70 && report.len() < 20_000, "{summary}");
    for text in [&summary, &report] {
        ["Agents by use of resource 0", "0% to 20%", "The 6 fullest of 500 agents", "agent 5"]
            .iter()
            .for_each(|part| assert_has(text, part));
        assert!(!text.contains("agent 6"));
    }
    assert_has(&summary, "0% to 20%  ████████████████████████  419\n");
}

#[test]
fn the_time_limit_cuts_reading_short() {
    let folder = Folder::new();
    let mut command = folder.command("solve - --time-limit 0.01 --json --output plan.json");
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    // The pipe stays open, so the reading never ends by itself.
    let (_input, plan) = (child.stdin.take(), folder.read("plan.json"));
    let ran = Ran::from(child.wait_with_output().unwrap());
    assert_eq!(
        (ran.code, &ran.json()["status"], &ran.json()["stop"]),
        (4, &json!("unknown"), &json!("time-limit"))
    );
    assert_has(&ran.err, "still being read");
    assert_eq!(folder.read("plan.json"), plan);
}
