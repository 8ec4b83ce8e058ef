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
