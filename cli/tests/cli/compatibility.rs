//! Files in `fixtures/version-*` are frozen: every release must read them with these results.

use serde_json::{Value, json};

use crate::support::{Folder, fixtures};

const PROBLEMS: [&str; 5] = ["grid.csv", "pairs.csv", "workbook.xlsx", "named.json", "matrix.json"];

/// Axle needs the Lathe (10), Eyelet is pinned (8) and Drum stays out (9). The job limit and the
/// apart rule then leave the kit on Fräse (7) and Flange on the Lathe (3).
const OPTIMUM: i64 = 37;

#[test]
fn every_form_of_the_problem_has_the_same_plan() {
    let folder = Folder::new();
    for problem in PROBLEMS {
        let result = folder.solve(&format!("{problem} --json")).json();
        assert_eq!(result["objective"], OPTIMUM, "{problem}");
        assert_eq!(result["assignment"], json!([0, 1, 1, null, 2, 0]), "{problem}");
        assert_eq!(result["warnings"], json!([]), "{problem}");
    }
}

#[test]
fn old_plans_still_check() {
    let folder = Folder::new();
    for files in ["grid.csv plan.csv", "named.json plan.json", "matrix.json plan.json"] {
        let ran = folder.run(&format!("check {files} --json"));
        assert_eq!((ran.code, &ran.json()["objective"]), (0, &json!(OPTIMUM)), "{files}");
    }
}

#[test]
fn plans_keep_their_columns_and_results_their_fields() {
    let folder = Folder::new();
    let new = folder.solve("grid.csv --json --output new.csv").json();
    assert_eq!(folder.read("new.csv"), folder.read("plan.csv"));
    let old: Value = serde_json::from_str(&folder.read("plan.json")).unwrap();
    for (key, value) in old.as_object().unwrap() {
        let kind = new.get(key).map(std::mem::discriminant);
        assert_eq!(kind, Some(std::mem::discriminant(value)), "{key}");
    }
    assert_eq!((&new["version"], &new["plan"]), (&old["version"], &old["plan"]));
}

#[test]
fn each_instance_of_an_or_library_file_gets_a_line() {
    let folder = Folder::new();
    let objectives = |flags: &str| -> Vec<Value> {
        let out = folder.solve(&format!("or-library.txt --json {flags}")).out;
        out.lines().map(|line| line.parse::<Value>().unwrap()["objective"].clone()).collect()
    };
    assert_eq!(objectives(""), [7, 7]);
    assert_eq!(objectives("--instance 1 --objective max-profit"), [13]);
}

/// The release that brought version 2 wrote these.
#[test]
fn problems_and_plans_of_version_2_open_whole() {
    let stored =
        |name: &str| std::fs::read_to_string(fixtures().join("version-2").join(name)).unwrap();
    for (problem, plans, optimum) in [
        // Two depots, four towns and two moves: 210 + 84.25 + 2 x 1.5.
        ("depots.json", &["depots-plan.json", "depots-plan.csv"][..], json!(297.25)),
        ("depots-matrix.json", &["depots-plan.json"], json!(297.25)),
        ("replicas.json", &["replicas-plan.json", "replicas-plan.csv"], json!(0.625)),
        ("replicas-matrix.json", &["replicas-plan.json"], json!(0.625)),
        ("listed.json", &["listed-plan.json"], json!(5)),
    ] {
        let folder = Folder::new();
        folder.write(problem, &stored(problem));
        assert_eq!(folder.run(&format!("convert {problem} --to json")).out, stored(problem));
        assert_eq!(folder.solve(&format!("{problem} --json")).json()["objective"], optimum);
        for plan in plans {
            let ran =
                folder.write(plan, &stored(plan)).run(&format!("check {problem} {plan} --json"));
            assert_eq!((ran.code, &ran.json()["objective"]), (0, &optimum), "{problem} {plan}");
        }
    }
}
