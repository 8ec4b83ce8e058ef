//! Infeasibility and violations come in the user's names and rules.

use serde_json::{Value, json};

use crate::support::{Folder, assert_has};

#[track_caller]
fn reason(problem: &str, kind: &str, message: &str) -> Value {
    let folder = Folder::new();
    let ran = folder.write("problem.csv", problem).solve("problem.csv --json");
    let result = ran.json();
    assert_eq!((ran.code, &result["status"]), (3, &json!("infeasible")));
    assert_eq!((&result["assignment"], &result["bound"]), (&Value::Null, &Value::Null));
    assert_eq!(result["infeasibility"]["kind"], kind);
    assert_has(result["infeasibility"]["message"].as_str().unwrap(), message);
    assert_has(&folder.solve("problem.csv").out, message);
    result
}

#[test]
fn a_job_that_fits_no_agent_says_why_for_each() {
    reason(
        "job,kg,Van,Bike\nPiano,250.5,1,x\ncapacity,,200,300",
        "job-fits-no-agent",
        "Piano fits no agent: Van is short of kg (250.5 needed, 200 there) and Bike is forbidden",
    );
}

#[test]
fn rules_that_contradict_each_other_are_named() {
    let pins = "job,A,B,pinned,together\na,1,1,A,t\nb,1,1,B,t";
    let message = "a and b, which must be together, fit no agent: b is pinned to B and a is pinned";
    reason(pins, "job-fits-no-agent", message);
    let both = "job,A,B,together,apart\na,1,1,t,u\nb,1,1,t,u";
    reason(both, "job-fits-no-agent", "fit no agent: a and b must be apart");
}

#[test]
fn a_shortage_comes_with_its_size_and_the_least_overloaded_plan() {
    let problem = "job,hours,A,B\na,2.5,1,1\nb,2.5,1,1\nc,2.25,1,1\ncapacity,,3.1,4";
    let result =
        reason(problem, "shortage", "need at least 7.25, and the capacity is 7.1, which is 0.15");
    let least = &result["least_overloaded"];
    assert_eq!(
        (&least["feasible"], &least["violations"][0]["excess"]),
        (&json!(false), &json!(0.75))
    );

    let folder = Folder::new();
    let ran =
        folder.write("short.csv", problem).solve("short.csv --output new.csv --report new.html");
    assert_has(&ran.out, "NOT FEASIBLE");
    assert_has(&folder.read("new.html"), "NOT FEASIBLE");
    assert!(!folder.path("new.csv").exists());
}

#[test]
fn capacity_that_no_job_can_use_does_not_count() {
    let problem = "job,hours,A,B\na,2,1,1\nb,2,1,1\nc,2,1,1\ncapacity,,3,3";
    reason(problem, "shortage", "the capacity in whole steps of 2 is 4");
}

#[test]
fn job_limits_and_jobs_kept_apart_are_not_called_resources() {
    reason(
        "job,A,B\na,1,1\nb,1,1\nc,1,1\nmax jobs,1,1",
        "max-jobs",
        "number 3, and there is room for 2",
    );
    let apart = "job,A,B,apart\na,1,1,u\nb,1,1,u\nc,1,1,u\nd,1,1,";
    reason(apart, "apart", "a, b and c must be apart, but fit only 2 agents: A and B");
}

#[test]
fn a_shortage_is_proved_on_the_original_numbers_despite_rounding() {
    let problem = "job,bytes,A\na,50000000001,1\nb,50000000002,1\ncapacity,,100000000002";
    reason(problem, "shortage", "which is 1 too little");
    // One byte more is enough.
    let folder = Folder::new();
    let ran = folder.write("fits.csv", &problem.replace(",,100000000002", ",,100000000003"));
    let result = ran.solve("fits.csv --json").json();
    assert_eq!((&result["status"], &result["bound"]), (&json!("optimal"), &json!(2)));
}

#[test]
fn check_lists_every_kind_of_violation() {
    let folder = Folder::new();
    folder
        .write("bad.csv", "Agent;Job\nsaw;axle\n;Brücke\nLathe;Cover\nLathe;Eyelet\nLathe;Flange");
    let ran = folder.run("check grid.csv bad.csv --json");
    let violations = ran.json()["violations"].as_array().unwrap().clone();
    let kinds: Vec<_> = violations.iter().map(|violation| &violation["kind"]).collect();
    let all =
        ["forbidden", "unassigned", "pin-broken", "max-jobs", "overload", "together", "apart"];
    assert_eq!((ran.code, json!(kinds)), (3, json!(all)));
    assert_has(&folder.run("check grid.csv bad.csv").out, "Saw is 0.5 over on hours: 4.5 of 4");
}

#[test]
fn check_refuses_a_plan_for_another_problem() {
    let folder = Folder::new();
    for (plan, cause) in [
        ("job,agent\nAxel,Lathe", "row 2, column A: unknown job `Axel`: did you mean `Axle`?"),
        ("job,agent\nAxle,Lathe\naxle,Saw", "row 3, column A: Axle is in the plan twice"),
        (r#"{"assignment": [0]}"#, "has 1 item, but needs 6"),
        (r#"{"assignment": [0, 0, 0, 0, 0, 3]}"#, "unknown agent `3`"),
        (r#"{"assignment": null}"#, "holds no plan"),
    ] {
        folder.write("other", plan).run("check grid.csv other").assert_refused(cause);
    }
}

#[test]
fn limits_that_conflict_are_named_together() {
    // There is room enough in all, but each job needs a copy in the small zone.
    let spread = Vec::from_iter((0..30).map(|job| json!({"jobs": [job], "per": "zone", "max": 1})));
    let problem = json!({
        "agents": 4, "jobs": 30, "copies": 2, "zone": [0, 0, 1, 1], "spread": spread,
        "demand": [Vec::from_iter(10..40)], "capacity": [[900, 900, 300, 300]],
    });
    let folder = Folder::new();
    let result =
        folder.write("racks.json", &problem.to_string()).run("solve racks.json --json").json();
    let reason = &result["infeasibility"];
    assert_eq!(reason["rules"][0], json!({"rule": "capacity", "indices": [0], "agents": [2, 3]}));
    assert_has(reason["message"].as_str().unwrap(), "the spread of 30 sets");
}
