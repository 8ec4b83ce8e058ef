//! Names stay text, and files are replaced whole.

use std::path::Path;
use std::process::Command;

use serde_json::json;

use crate::support::{Folder, assert_has};

const NAMES: [&str; 6] =
    ["=1+1", "'quoted", "<script>x</script>", "red\u{1b}[31m\u{9b}", "two\nlines */ ??/", "-"];

fn with_awkward_names() -> Folder {
    let jobs = NAMES.map(|name| json!({"name": name, "cost": {name: 1}, "demand": {"<i>": 1}}));
    let agents = NAMES.map(|name| json!({"name": name, "capacity": {"<i>": 1}}));
    let folder = Folder::new();
    folder.write("names.json", &json!({"agents": agents, "jobs": jobs}).to_string());
    folder
}

#[test]
fn names_stay_text_in_every_output() {
    let folder = with_awkward_names();
    let summary = folder.solve("names.json --output new.csv --report new.html").out;
    let result = folder.solve("names.json --json --output new.json");
    let (csv, html) = (folder.read("new.csv"), folder.read("new.html"));
    for text in [&summary, &result.out, &csv, &html, &folder.run("convert names.json --to lp").out]
    {
        assert!(
            text.len() > 100 && !text.contains(|c: char| c.is_control() && c != '\n'),
            "{text}"
        );
    }
    assert_has(&csv, "'=1+1,'=1+1,1\n''quoted,");
    assert_has(&html, "&lt;script&gt;");
    assert!(!html.contains("<script") && !html.contains("<i>") && !html.contains("src="));
    assert_eq!(result.json()["plan"][3]["job"], NAMES[3]);
    for plan in ["new.csv", "new.json"] {
        assert_eq!(folder.run(&format!("check names.json {plan}")).code, 0, "{plan}");
    }
}

#[test]
fn the_summary_and_the_report_show_the_plan() {
    let folder = Folder::new();
    let summary = folder.solve("grid.csv --report new.html").out;
    assert_has(&summary, "Objective  37 (total cost)");
    assert_has(
        &summary,
        "Saw: 1 job, cost 8\n  hours  ██████░░░░░░░░░░░░░░░░░░  1 / 4\n  Eyelet\n",
    );
    assert_has(&summary, "Left out: 1 job\n  Drum\n");
    for part in ["width:25.0%", "<li>Drum</li>", "<g class=\"objective\">", "<g class=\"bound\">"] {
        assert_has(&folder.read("new.html"), part);
    }
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_link_and_its_permissions() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new();
    folder.write("out/real.csv", "old");
    fs::set_permissions(folder.path("out/real.csv"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("out/real.csv", folder.path("link.csv")).unwrap();
    let opened_before = fs::File::open(folder.path("link.csv")).unwrap();
    folder.solve("grid.csv --output link.csv");
    assert_eq!(folder.read("out/real.csv"), folder.read("plan.csv"));
    assert_eq!(std::io::read_to_string(opened_before).unwrap(), "old");
    assert_eq!(fs::metadata(folder.path("link.csv")).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(folder.path("out").read_dir().unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn c_tables_compile_as_c_and_cpp_with_each_field_in_its_place() {
    let folder = with_awkward_names();
    folder.run("convert grid.csv --to c --name shop --output shop.h");
    folder.run("convert names.json --to c --output names.h");
    // The kit is one job, the job limit and the apart rule are resources, and costs are quarters.
    let program = r#"
        #include "names.h"
        #include "shop.h"
        static uint8_t workspace[SHOP_WORKSPACE_RECOMMENDED];
        int main(void) {
            return !(shop.struct_size == sizeof shop && shop.agents == 3 && shop.jobs == 5
                && shop.resources == 3 && shop.cost[1] == 11 && shop.cost_length == 15
                && shop.demand[1] == 10 && shop.demand_length == 15 && shop.capacity[0] == 19
                && shop.unassigned_cost[2] == 36 && problem.cost[1] == GAPFIT_FORBIDDEN
                && sizeof workspace >= SHOP_WORKSPACE_MINIMUM && workspace[0] == 0);
        }"#;
    assert_runs_as_c_and_cpp(&folder, program);
}

#[cfg(unix)]
fn assert_runs_as_c_and_cpp(folder: &Folder, program: &str) {
    let include = Path::new(env!("CARGO_MANIFEST_DIR")).join("../include");
    for (compiler, standard, source) in
        [("cc", "-std=c99", "use.c"), ("c++", "-std=c++17", "use.cpp")]
    {
        folder.write(source, program);
        let mut build = Command::new(compiler);
        build.args([
            standard,
            "-Wall",
            "-Wextra",
            "-Werror",
            "-pedantic",
            source,
            "-o",
            "use",
            "-I",
        ]);
        assert!(build.arg(&include).current_dir(folder.path("")).status().unwrap().success());
        assert!(Command::new(folder.path("use")).status().unwrap().success());
    }
}

#[cfg(unix)]
#[test]
fn c_tables_hold_listed_pairs_and_every_rule_in_its_place() {
    let folder = Folder::new();
    let listed = json!({
        "agents": 2, "jobs": 3, "capacity": [9, 8], "min_use": [0, 2], "min_jobs": [1, 0],
        "pairs": {"job": [2, 0, 1, 0], "agent": [1, 1, 0, 0], "cost": [4, 2, 3, 1], "demand": [5, 6, 7, 1]},
        "max_jobs": [null, 2], "opening_cost": [null, 5], "max_open": 2, "zone": [4, 7], "pinned": {"1": 0},
        "together": [[0, 1]], "apart": [[1, 2]], "current_plan": [1, null, 1], "move_cost": 3, "max_moves": 1,
        "spread": [{"jobs": [0, 1, 2], "per": "agent", "max": 2}, {"jobs": [0, 2], "per": "zone", "max": 1}]
    });
    folder
        .write("listed.json", &listed.to_string())
        .run("convert listed.json --to c --name l -o l.h");
    let copies = r#"{"objective": "max-min-load", "agents": 3, "cost": [2, 3], "copies": [1, 2]}"#;
    folder.write("copies.json", copies).run("convert copies.json --to c --name c -o c.h");
    let program = r#"
        #include "c.h"
        #include "l.h"
        static uint8_t workspace[L_WORKSPACE_RECOMMENDED];
        int main(void) {
            const gapfit_rules *r = l.rules;
            return !(l.base.struct_size == sizeof l && l.pairs == GAPFIT_PAIRS_LISTED_WITH_DEMANDS
                && l.pair_starts[1] == 2 && l.pair_agents[3] == 1 && l.base.cost[3] == 4
                && l.base.demand[1] == 6 && l.base.pins[1] == 0 && l.base.move_cost == 3
                && l.base.current_plan[1] == GAPFIT_NO_AGENT && r->struct_size == sizeof *r
                && r->has_max_open && r->max_open == 2 && r->has_max_moves && r->max_moves == 1
                && r->min_jobs[0] == 1 && r->max_jobs[1] == 2 && r->min_use[1] == 2
                && r->opening_cost[1] == 5 && r->zone[1] == 1 && r->apart.jobs[1] == 2
                && r->together.jobs[1] == 1 && r->agent_spread.max[0] == 2
                && r->zone_spread.sets.jobs[1] == 2 && c.pairs == GAPFIT_PAIRS_PER_JOB
                && c.base.objective == GAPFIT_OBJECTIVE_MAX_MIN_LOAD && c.rules->copies[1] == 2
                && sizeof workspace >= L_WORKSPACE_MINIMUM && workspace[0] == 0);
        }"#;
    // The test links no library, and never calls through this field.
    let unlinked = "#include <gapfit.h>\n#define gapfit_rule_code NULL\n";
    assert_has(&folder.read("l.h"), "&l_rules, gapfit_rule_code,");
    assert_runs_as_c_and_cpp(&folder, &format!("{unlinked}{program}"));
}

#[test]
fn c_tables_hold_limits_set_ups_and_goals() {
    let problem = json!({
        "agents": 2, "cost": [1, 2, 3], "demand": [1, 2, 3], "capacity": 9, "move_cost": [1, 0, 7],
        "current_plan": [0, 0, 1], "setups": [{"jobs": [1, 2], "cost": 5, "demand": 2}],
        "limits": [{"jobs": [0, 2], "max": [1, null], "price": 4}, {"of": 0, "per": "plan", "min": 3}],
        "goals": [{"objective": "min-moves", "within": 0.5}, "min-cost"]
    });
    let folder = Folder::new();
    folder.write("p.json", &problem.to_string()).run("convert p.json --to c --name p -o p.h");
    let program = r#"
        #include <gapfit.h>
        #define gapfit_rule_code NULL
        #include "p.h"
        int main(void) {
            const gapfit_extended_rules *r = &p_rules;
            return !(p.rules == &r->base && r->base.struct_size == sizeof *r
                && p.base.objective == GAPFIT_OBJECTIVE_MIN_MOVES && r->limits.each_length == 2
                && r->limits.each[0].price == 4 && r->limits.sets.jobs[1] == 2
                && r->limits.lists[r->limits.each[0].max] == 1 && r->limits.each[1].min == 3
                && r->setups.sets.jobs[0] == 1 && r->setups.cost[0] == 5 && r->setups.demand[0] == 2
                && r->goals[0].within_ppm == 500000 && r->goals_length == 2
                && p.base.move_cost + r->move_cost[2] == 7);
        }"#;
    assert_runs_as_c_and_cpp(&folder, program);
}

#[test]
fn a_plan_reads_back_although_its_names_hold_another_separator() {
    // The cost is blank, so only the semicolons would reveal a number.
    let problem = r#"{"agents": [{"name": "A"}], "jobs": [{"name": "a;4;b", "cost": 1}]}"#;
    let folder = Folder::new();
    folder.write("problem.json", problem).write("plan.csv", "job,agent,cost\na;4;b,A,\n");
    assert_eq!(folder.run("check problem.json plan.csv --json").json()["objective"], 1);
}
