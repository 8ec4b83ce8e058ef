//! The rules of version 2, in results, plans, checks and reasons.

use serde_json::{Value, json};

use crate::support::{Folder, assert_has, assert_refused};

/// Four machines in two racks, and two jobs.
fn racks() -> Value {
    let machine =
        |name: &str, zone: &str| json!({"name": name, "zone": zone, "capacity": {"cpu": 8}});
    json!({
        "agents": [machine("a1", "A"), machine("a2", "A"), machine("b1", "B"), machine("b2", "B")],
        "jobs": [
            {"name": "db", "demand": 4, "cost": {"a1": 1, "a2": 2, "b1": 5, "b2": 7}},
            {"name": "web", "demand": 3, "cost": {"a1": 1, "a2": 3, "b1": 3, "b2": 2}}
        ]
    })
}

fn with(edit: impl FnOnce(&mut Value)) -> Folder {
    let (mut problem, folder) = (racks(), Folder::new());
    edit(&mut problem);
    folder.write("racks.json", &problem.to_string());
    folder
}

fn replicate(problem: &mut Value, copies: usize) {
    problem["jobs"][0]["copies"] = json!(copies);
    problem["spread"] = json!([{"jobs": ["db"], "per": "zone", "max": 1}]);
}

#[test]
fn copies_are_lists_in_results_and_rows_in_plans() {
    let folder = with(|problem| replicate(problem, 2));
    let result = folder.solve("racks.json --json --output new.csv").json();
    assert_eq!((&result["version"], &result["objective"]), (&json!(2), &json!(1 + 5 + 1)));
    assert_eq!(result["assignment"], json!([[0, 2], [0]]));
    assert_eq!(folder.read("new.csv"), "job,agent,cost\ndb,a1,1\ndb,b1,5\nweb,a1,1\n");
    folder.write("rows.json", &result.to_string());
    folder.write("lists.json", &json!({"assignment": result["assignment"]}).to_string());
    for plan in ["new.csv", "rows.json", "lists.json"] {
        let ran = folder.run(&format!("check racks.json {plan} --json"));
        assert_eq!((ran.code, &ran.json()["objective"]), (0, &json!(7)), "{plan}");
    }
    let kept = folder.run("check racks.json new.csv --from new.csv --max-moves 0");
    assert_eq!(kept.code, 0, "{}", kept.out);
}

#[test]
fn version_2_is_written_only_where_it_is_needed() {
    let versions = |folder: Folder| {
        let converted =
            ["json", "matrix-json"].map(|to| folder.run(&format!("convert racks.json --to {to}")));
        let [named, matrix] = converted.map(|ran| ran.json()["version"].clone());
        json!([named, matrix, folder.solve("racks.json --json").json()["version"]])
    };
    assert_eq!(versions(with(|_| ())), json!([2, 2, 1]));
    let without_zones = |problem: &mut Value| {
        (0..4).for_each(|agent| problem["agents"][agent]["zone"] = Value::Null);
    };
    assert_eq!(versions(with(without_zones)), json!([1, 1, 1]));
}

#[test]
fn check_names_each_broken_rule() {
    let folder = with(|problem| {
        replicate(problem, 3);
        problem["agents"][1]["min_use"] = json!(4.5);
        problem["agents"][2]["min_jobs"] = json!(1);
        problem["agents"][3]["min_jobs"] = json!(1);
        problem["agents"][3]["opening_cost"] = json!(0);
        problem["max_open"] = json!(1);
    });
    let ran = folder
        .write("bad.csv", "job,agent\ndb,a1\ndb,a2\nweb,a1")
        .run("check racks.json bad.csv --json");
    let expected = json!([
        {"kind": "copies", "job": 0, "agents": [0, 1], "message": "db is on a1 and a2, but needs 3 different agents"},
        {"kind": "min-use", "agent": 1, "resource": 0, "shortfall": 0.5, "message": "a2 is 0.5 under on cpu: 4 of at least 4.5"},
        {"kind": "min-jobs", "agent": 2, "shortfall": 1, "message": "b1 has 0 jobs, but needs at least 1"},
        {"kind": "spread", "per": "zone", "agents": [0, 1], "jobs": [0], "excess": 1,
         "message": "zone A has 2 copies of db, but takes at most 1 of them"},
        {"kind": "max-open", "excess": 1, "message": "the plan uses 2 agents, but at most 1 may open"}
    ]);
    assert_eq!((ran.code, &ran.json()["violations"]), (3, &expected));
}

#[test]
fn moves_are_capped_by_the_file_or_by_the_flag() {
    let folder = with(|problem| {
        problem["current_plan"] = json!({"db": "b2", "web": "b1"});
        problem["max_moves"] = json!(0);
    });
    let objective = |flags: &str| {
        folder.solve(&format!("racks.json --json {flags}")).json()["objective"].clone()
    };
    let flags = ["", "--max-moves 1", "--max-moves 2", "--max-moves 2 --move-cost 2.5"];
    assert_eq!(json!(flags.map(objective)), json!([7 + 3, 1 + 3, 1 + 1, 6.5]));
    folder.write("new.csv", "job,agent\ndb,a1\nweb,a1");
    assert_has(&folder.run("check racks.json new.csv").out, "moves 2 jobs, but at most 0 may move");
    assert_eq!(folder.run("check racks.json new.csv --from new.csv").code, 0);
    for flag in ["--max-moves 1", "--move-cost 1"] {
        with(|_| ()).solve(&format!("racks.json {flag}")).assert_refused("pass --from");
    }
}

#[track_caller]
fn assert_reason(kind: &str, message: &str, edit: impl FnOnce(&mut Value)) {
    let ran = with(edit).solve("racks.json --json");
    let reason = &ran.json()["infeasibility"];
    assert_eq!((ran.code, &reason["kind"]), (3, &json!(kind)), "{reason}");
    assert_has(reason["message"].as_str().unwrap(), message);
}

#[test]
fn counting_gives_reasons_in_the_users_names() {
    let zones = "copies of db cannot be spread with at most 1 per zone: 3 must be placed, and there \
                 is room for 2 in the 2 zones";
    assert_reason("spread", zones, |problem| replicate(problem, 3));
    assert_reason(
        "copies",
        "db needs 5 different agents, but fits only 4 agents: a1, a2",
        |problem| {
            problem["jobs"][0]["copies"] = json!(5);
        },
    );
    assert_reason(
        "min-jobs",
        "a1, a2 and b1 together need at least 3 jobs, but at most 2",
        |problem| {
            (0..3).for_each(|agent| problem["agents"][agent]["min_jobs"] = json!(1));
        },
    );
    assert_reason("min-use", "a1 needs at least 7.5 of cpu, but at most 7", |problem| {
        problem["agents"][0]["min_use"] = json!(7.5);
    });
    assert_reason(
        "max-moves",
        "2 jobs must move, but `max_moves` allows 1: some no longer fit b1",
        |problem| {
            problem["agents"][2]["max_jobs"] = json!(0);
            problem["current_plan"] = json!(["b1", "b1"]);
            problem["max_moves"] = json!(1);
        },
    );
    assert_reason("max-open", "2 agents must be open, but `max_open` allows 1", |problem| {
        problem["jobs"][1]["demand"] = json!(5);
        problem["max_open"] = json!(1);
    });
}

#[test]
fn a_published_algorithm_keeps_jobs_apart_and_refuses_newer_rules_by_name() {
    let folder = with(|problem| problem["apart"] = json!([["db", "web"]]));
    assert_eq!(folder.solve("racks.json --json --algorithm tabu").json()["objective"], 3);
    let folder = with(|problem| {
        problem["apart"] = json!([["db", "web"]]);
        problem["agents"][0]["min_jobs"] = json!(1);
    });
    folder.solve("racks.json --algorithm tabu").assert_refused("min_jobs");
}

#[test]
fn rules_that_cannot_hold_are_refused() {
    let folder = with(|problem| {
        replicate(problem, 2);
        problem["agents"][1]["zone"] = Value::Null;
    });
    folder.solve("racks.json").assert_refused("a2 has no zone");
    with(|_| ()).run("convert racks.json --to orlib").assert_refused("cannot hold `zone`");
    let folder = Folder::new();
    let ran = folder
        .write("p.json", r#"{"cost": [[1]]}"#)
        .solve("p.json --objective min-max-utilization");
    ran.assert_refused("no agent has one");
    for (rule, cause) in [
        (r#""copies": [0]"#, "a job has 1 to 65000 copies, not 0"),
        (r#""opening_cost": [-1]"#, "an opening cost cannot be negative"),
        (r#""min_use": [[1]]"#, "has 1 row, but needs 0"),
        (r#""max_open": 1.5"#, "a limit on open agents is a whole number"),
        (r#""current_plan": [1]"#, "unknown agent `1`"),
        (
            r#""spread": [{"jobs": [0], "per": "rack", "max": 1}]"#,
            "the choices are `agent` and `zone`",
        ),
        (r#""spread": [{"jobs": [0], "per": "zone"}]"#, "the key `max` is missing"),
    ] {
        assert_refused(format!(r#"{{"cost": [[1]], {rule}}}"#), cause);
    }
}

#[test]
fn an_lp_model_warns_of_numbers_that_solvers_do_not_take() {
    let problem = r#"{"cost": [[2e15, 0.5]], "demand": [2e-10, 1], "capacity": [1e300]}"#;
    let ran = Folder::new().write("p.json", problem).run("convert p.json --to lp");
    ["+ 2e15 x_0_0 + 0.5 x_0_1", "+ 2e-10 x_0_0 + 1 x_0_1 <= 1e300"]
        .iter()
        .for_each(|it| assert_has(&ran.out, it));
    ["as large as 2e15", "as small as 2e-10"].iter().for_each(|it| assert_has(&ran.err, it));
    assert_eq!(Folder::new().run("convert grid.csv --to lp").err, "");
}
