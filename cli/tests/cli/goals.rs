//! Limits, set-ups and goals: how they are read, valued, refused and written.

use gapfit::write::{matrix_json, named_json};
use serde_json::{Value, json};

use crate::support::{Folder, assert_has, assert_refused, read};

/// Every addition of version 3 but copies. [`PLAN`] moves `log` and `web`.
fn cluster() -> Value {
    json!({
        "capacity": {"cpu": 10, "disk": 100},
        "agents": [
            {"name": "a1", "zone": "A"}, {"name": "a2", "zone": "A"},
            {"name": "b1", "zone": "B", "opening_cost": 7}
        ],
        "jobs": [
            {"name": "db", "cost": 5, "demand": {"cpu": 4, "disk": 60}, "move_cost": 9},
            {"name": "log", "cost": 3, "demand": {"cpu": 3, "disk": 30}, "move_cost": 0.5},
            {"name": "web", "cost": 2, "demand": {"cpu": 2, "disk": 5}}
        ],
        "move_cost": 2,
        "current_plan": ["a1", "a1", "a1"],
        "setups": [{"name": "image", "jobs": ["log", "web"], "cost": 1.5, "demand": {"disk": 10}}],
        "limits": [
            {"name": "power", "of": "cpu", "per": "zone", "max": {"A": 6.5}, "price": 10},
            {"of": "disk", "per": "plan", "moved": true, "max": 35},
            {"jobs": ["db", "log"], "min": 1, "price": 4}
        ],
        "goals": [
            {"objective": "min-max-utilisation", "resource": "cpu", "within": "1%"},
            "min-cost", "max-profit", "min-max-load", "max-min-load", "min-penalty", "min-moves"
        ]
    })
}

const PLAN: &str = "job,agent\ndb,a1\nlog,a2\nweb,b1\n";

fn checked(problem: &Value, plan: &str, flags: &str) -> crate::support::Ran {
    let folder = Folder::new();
    folder.write("p.json", &problem.to_string()).write("new.csv", plan);
    folder.run(&format!("check p.json new.csv {flags}"))
}

fn values(goals: &Value) -> Value {
    goals.as_array().unwrap().iter().map(|goal| goal["value"].clone()).collect()
}

#[test]
fn a_plan_gets_the_value_of_each_goal_and_the_price_of_each_soft_limit() {
    let result = checked(&cluster(), PLAN, "--json").json();
    // Pairs 10; moves 2.5, set-ups 3, opening 7 and penalties 9. The loads are 5, 3 ± 2 and 2 ± 3.5.
    assert_eq!(values(&result["goals"]), json!([0.4, 31.5, -11.5, 5.5, -1.5, 9, 2]));
    assert_eq!((&result["feasible"], &result["used"][1]), (&json!(true), &json!([60, 40, 15])));
    let broken = json!([
        {"limit": 0, "zone": "A", "total": 7, "excess": 0.5, "price": 10, "charge": 5,
         "message": "limit `power`: zone A is 0.5 over on cpu: 7 of at most 6.5; charged 5, at 10 each"},
        {"limit": 2, "agent": 2, "total": 0, "shortfall": 1, "price": 4, "charge": 4,
         "message": "limit 2: b1 is 1 under on jobs among db and log: 0 of at least 1; charged 4, at 4 each"}
    ]);
    assert_eq!(result["broken_limits"], broken);
}

#[test]
fn a_hard_limit_is_a_violation_and_a_closed_agent_is_free_of_its_floor() {
    let ran = checked(&cluster(), "job,agent\ndb,a2\nlog,a1\nweb,a1\n", "--json");
    let (violations, broken) = (&ran.json()["violations"], &ran.json()["broken_limits"]);
    assert_eq!((ran.code, violations.as_array().unwrap().len()), (3, 1));
    assert_eq!((&violations[0]["kind"], &violations[0]["excess"]), (&json!("limit"), &json!(25)));
    assert_eq!(broken.as_array().unwrap().len(), 1, "{broken}");
}

#[test]
fn the_summary_shows_goals_broken_limits_zones_and_the_peak() {
    let out = checked(&cluster(), PLAN, "--then min-penalty").out;
    for line in [
        "Objective  0.4 (peak utilisation of cpu, within 1%)\nThen       9 (penalty)\n",
        "Tie-break  22.5 (least costs, move costs, opening costs and set-up costs)\n",
        "Tie-break  2 (fewest moves)\n",
        "Soft limits broken: 2, for a penalty of 9\n",
        "4 / 10, was 9  (40.0%, peak)\n",
        "zone A: 2 agents, 2 jobs\n",
        "! 7 / 6.5, over by 0.5",
        "Moved: 2 jobs\n  log: a1 -> a2\n  web: a1 -> b1\n",
    ] {
        assert_has(&out, line);
    }
}

#[test]
fn both_forms_hold_everything_and_say_version_3() {
    let instance = read(cluster().to_string());
    assert_eq!(read(named_json(&instance)), instance);
    let matrix: Value = matrix_json(&instance).parse().unwrap();
    let by_index = checked(&matrix, "job,agent\n0,0\n1,1\n2,2\n", "--json").json();
    assert_eq!(by_index["goals"], checked(&cluster(), PLAN, "--json").json()["goals"]);
    assert_eq!(matrix["version"], 3);
}

#[test]
fn a_list_of_zones_goes_by_their_numbers_and_not_by_their_order() {
    let limit = json!({"per": "zone", "max": [2, null, 0], "price": 1});
    let problem = json!({"agents": 2, "jobs": 2, "zone": [2, 0], "limits": [limit]});
    let written = matrix_json(&read(problem.to_string())).parse().unwrap();
    for problem in [problem, written] {
        let cost = |plan| checked(&problem, plan, "--json").json()["objective"].clone();
        assert_eq!([cost("job,agent\n0,0\n1,0\n"), cost("job,agent\n0,1\n1,1\n")], [2, 0]);
    }
}

#[test]
fn copies_that_trade_places_have_not_moved_and_keep_their_pins() {
    let problem = json!({"agents": 4, "jobs": 2, "copies": 2, "move_cost": [3, 5],
        "pinned": {"0": [1]}, "current_plan": [[1, 0], [2]]});
    let result = |plan| checked(&problem, plan, "--json").json();
    let kept = result("job,agent\n0,0\n0,1\n1,3\n1,2\n");
    assert_eq!((&kept["feasible"], &kept["objective"]), (&json!(true), &json!(5)));
    let unpinned = result("job,agent\n0,0\n0,2\n1,0\n1,1\n");
    assert_eq!(unpinned["objective"], 3 + 5 + 5);
    assert_eq!(values(&unpinned["tie_breakers"]), json!([3]));
    assert_eq!(unpinned["violations"][0]["kind"], "pin-broken");
    assert_eq!(read(matrix_json(&read(problem.to_string()))), read(problem.to_string()));
}

#[test]
fn one_number_stands_for_all() {
    let same =
        |short: Value, long: Value| assert_eq!(read(short.to_string()), read(long.to_string()));
    same(
        json!({"agents": 2, "jobs": 3, "cost": 1, "demand": 2, "capacity": 40, "min_use": 1,
            "max_jobs": 3, "min_jobs": 1, "copies": 2, "opening_cost": 5}),
        json!({"agents": 2, "jobs": 3, "cost": [1, 1, 1], "demand": [2, 2, 2], "capacity": [40, 40],
            "min_use": [1, 1], "max_jobs": [3, 3], "min_jobs": [1, 1], "copies": [2, 2, 2],
            "opening_cost": [5, 5]}),
    );
    same(
        json!({"agents": 3, "jobs": 1, "demand": [[1], [2]], "capacity": [4, 9], "unassigned_cost": 7}),
        json!({"agents": 3, "jobs": 1, "demand": [[1], [2]], "capacity": [[4, 4, 4], [9, 9, 9]],
            "unassigned_cost": [7]}),
    );
    same(
        json!({"max_jobs": 1, "copies": 2, "jobs": [{"name": "j"}],
            "agents": [{"name": "a"}, {"name": "b", "max_jobs": null}]}),
        json!({"jobs": [{"name": "j", "copies": 2}], "agents": [{"name": "a", "max_jobs": 1}, {"name": "b"}]}),
    );
}

#[test]
fn a_malformed_limit_set_up_or_goal_is_named() {
    for (keys, name, cause) in [
        (r#""limits": [{"max": 1}, {"per": "plan"}]"#, "limit 1", "needs a `min` or a `max`"),
        (r#""limits": [{"name": "cap", "max": [1]}]"#, "limit `cap`", "has 1 item, but needs 2"),
        (r#""limits": [{"min": 2, "max": [3, 1]}]"#, "limit 0", "above its `max` of 1 for agent 1"),
        (r#""limits": [{"max": 1.5}]"#, "limit 0", "is a whole number"),
        (r#""limits": [{"max": 1, "price": -1}]"#, "limit 0", "price cannot be negative"),
        (r#""limits": [{"max": 1, "of": 0}]"#, "limit 0", "unknown value `0`"),
        (r#""limits": [{"max": 1, "per": "zone"}]"#, "limit 0", "agent 0 has no zone"),
        (r#""limits": [{"max": 1, "jobs": [2]}]"#, "limit 0", "unknown job `2`"),
        (r#""limits": [{"max": 1, "moved": 1}]"#, "limit 0", "expected true or false"),
        (r#""limits": [{"max": 1, "prise": 1}]"#, "limit 0", "did you mean `price`?"),
        (r#""setups": [{"jobs": [0], "cost": -1}]"#, "set-up 0", "cannot be negative"),
        (r#""setups": [{"jobs": [0], "demand": 1}]"#, "set-up 0", "the problem has no resource"),
        (r#""goals": ["min-cost", "min-move"]"#, "goal 2", "did you mean `min-moves`?"),
        (r#""goals": [{"objective": "min-cost", "enough": "1%"}]"#, "goal 1", "is not a number"),
        (r#""goals": []"#, "`goals`", "has no goal"),
        (r#""goals": ["min-cost"], "objective": "max-profit""#, "`goals`", "give only one"),
    ] {
        let problem = format!(r#"{{"agents": 2, "jobs": 2, {keys}}}"#);
        [name, cause].iter().for_each(|expected| assert_refused(&problem, expected));
    }
}

#[test]
fn goals_and_flags_that_do_not_suit_the_problem_are_refused() {
    let soft = json!({"agents": 2, "jobs": 1, "limits": [{"max": 0, "price": 1}]});
    for (flags, expected) in [
        ("--objective min-max-load", "limit 0 has a price, which min-max-load does not count"),
        ("--then min-moves", "the goal min-moves needs a plan"),
        ("--then min-max-utilisation", "goal 2 (min-max-utilisation)"),
        ("--within 1% --within 2%", "--within is given 2 times, for 1 goal"),
        ("--within 5", "did you mean 5%?"),
    ] {
        checked(&soft, "job,agent\n0,0\n", flags).assert_refused(expected);
    }
}

#[test]
fn the_flags_qualify_the_goals_in_turn() {
    let flags = "--objective min-max-utilisation --then min-penalty --within 2.5% --then min-moves \
                 --enough none --enough 3";
    let folder = Folder::new();
    let ran = folder
        .write("p.json", &cluster().to_string())
        .run(&format!("convert p.json --to json {flags}"));
    let goals = json!([
        {"objective": "min-max-utilisation", "within": 0.025},
        {"objective": "min-penalty", "enough": 3},
        "min-moves"
    ]);
    assert_eq!(ran.json()["goals"], goals);
}

#[test]
fn the_report_of_a_repair_opens_with_the_moves_and_draws_both_plans() {
    let problem = json!({
        "objective": "min-max-utilisation", "capacity": 10, "current_plan": ["a", "a"], "max_moves": 1,
        "agents": [{"name": "a", "zone": "<z>"}, {"name": "b", "zone": "<z>"}],
        "jobs": [{"name": "big", "demand": 8, "pinned": "a"}, {"name": "<i>", "demand": 4}]
    });
    let folder = Folder::new();
    folder.write("p.json", &problem.to_string()).solve("p.json --report p.html");
    let page = folder.read("p.html");
    let positions = [
        "goes from 120% to 80%",
        "<td>&lt;i&gt;</td><td>a</td><td>b</td><td>4</td>",
        "<dt>Status</dt>",
        "zone &lt;z&gt;",
        "<b>60.0%</b> 12 / 20",
        "<mark>peak</mark></span><div><div class=\"bar before over\">",
        "<b>80.0%</b> 8 / 10 <small>was 12</small>",
        "<li class=\"new\">&lt;i&gt;</li>",
    ]
    .map(|text| page.find(text).unwrap_or_else(|| panic!("no `{text}` in {page}")));
    assert!(positions.is_sorted(), "{positions:?}");
}

#[test]
fn a_result_gives_each_goal_its_bound_and_settles_ties_by_the_fewest_moves() {
    let problem = json!({"agents": 3, "jobs": 4, "demand": [6, 2, 2, 2], "capacity": 10,
        "current_plan": [0, 0, 1, 1], "opening_cost": [0, 0, 3],
        "goals": ["min-max-utilisation", "min-cost"]});
    let folder = Folder::new();
    let result = folder.write("p.json", &problem.to_string()).solve("p.json --json").json();
    let goals = json!([
        {"objective": "min-max-utilisation", "value": 0.6, "bound": 0.6},
        {"objective": "min-cost", "value": 0, "bound": 0}
    ]);
    assert_eq!((&result["status"], &result["goals"]), (&json!("optimal"), &goals));
    assert_eq!(values(&result["tie_breakers"]), json!([1]));
    assert_eq!(result["moved"], json!([1]));
}
