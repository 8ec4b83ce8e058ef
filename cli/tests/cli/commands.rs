//! Flags, exit codes, limits and threads.

use std::fs::File;
use std::path::Path;

use serde_json::{Value, json};

use crate::support::{Folder, Ran, WORK, assert_has, hard_problem};

fn without_time(ran: &Ran) -> Value {
    let mut result = ran.json();
    result["seconds"].take();
    result["search_seconds"].take();
    result
}

#[test]
fn every_example_solves_without_a_warning_and_checks() {
    let folder = Folder::new();
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples");
    let examples: Vec<_> = examples.read_dir().unwrap().flatten().map(|it| it.path()).collect();
    assert!(examples.len() >= 5);
    for example in examples {
        let mut solve = folder.command(&format!("solve {WORK} --output found.csv"));
        let ran = Ran::from(solve.arg(&example).output().unwrap());
        assert_eq!((ran.code, ran.err.as_str()), (0, ""), "{example:?}");
        let check = folder.command("check").arg(&example).arg("found.csv").output().unwrap();
        assert!(check.status.success(), "{example:?}");
    }
}

#[test]
fn templates_agree_and_replace_nothing() {
    let folder = Folder::new();
    assert_eq!((folder.run("init").code, folder.run("init new.json").code), (0, 0));
    assert_eq!(folder.run("convert problem.csv --to json").out, folder.read("new.json"));
    assert_eq!(folder.solve("problem.csv").code, 0);
    folder.run("init grid.csv").assert_refused("grid.csv exists");
}

#[test]
fn standard_input_is_read() {
    let folder = Folder::new();
    let mut command = folder.command(&format!("solve - --json {WORK}"));
    let output = command.stdin(File::open(folder.path("workbook.xlsx")).unwrap()).output();
    assert_eq!(Ran::from(output.unwrap()).json()["objective"], 37);
}

#[test]
fn no_work_finds_nothing() {
    let ran = Folder::new().run("solve grid.csv --json --work-limit 0");
    assert_eq!((ran.code, &ran.json()["status"]), (4, &json!("unknown")));
    assert_eq!(ran.json()["assignment"], Value::Null);
}

#[test]
fn bad_usage_names_its_cause() {
    let folder = Folder::new();
    for (words, cause) in [
        ("solve missing.csv", "missing.csv: "),
        ("solve grid.csv --instance 2", "no instance 2: the file has 1 instance"),
        ("solve grid.csv --instance 0", "--instance"),
        ("solve grid.csv --time-limit -1", "a number of seconds"),
        ("solve grid.csv --target-gap 5", "did you mean 5%"),
        ("solve grid.csv --threads 0", "--threads"),
        ("solve grid.csv --workspace 16", "needs at least"),
        ("solve grid.csv --move-cost 1", "--from"),
        ("solve grid.csv --from plan.csv --move-cost -1", "cannot be negative"),
        ("solve grid.csv --objective min-max-load", "Drum has an unassigned cost"),
        ("solve grid.csv --output grid.csv", "this command needs that file"),
        ("solve grid.csv --output nowhere/plan.csv", "there is no folder nowhere"),
        ("solve grid.csv --output plan.txt", ".csv or .json"),
        ("solve or-library.txt --output new.csv", "pass --instance"),
        ("convert grid.csv --to orlib", "cannot hold optional jobs"),
        ("convert grid.csv --to c --name 1st", "not a C identifier"),
    ] {
        folder.run(words).assert_refused(cause);
    }
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let folder = Folder::new();
    File::create(folder.path("huge.csv")).unwrap().set_len(513 << 20).unwrap();
    folder.run("solve huge.csv").assert_refused("the limit of 512 MiB");
}

#[test]
fn work_limits_repeat_on_any_number_of_threads() {
    let folder = Folder::new();
    folder.write("hard.json", &hard_problem());
    for threads in [1, 3] {
        let words = format!("solve hard.json --json --work-limit 2e7 --threads {threads}");
        let first = without_time(&folder.run(&words));
        assert_eq!((&first["status"], &first["stop"]), (&json!("feasible"), &json!("work-limit")));
        assert_eq!(first, without_time(&folder.run(&words)));
    }
}

#[test]
fn targets_and_the_clock_end_a_search() {
    let folder = Folder::new();
    folder.write("hard.json", &hard_problem());
    for (flags, stop) in [
        ("--work-limit 1e9 --target-objective 20000.5", "target-objective"),
        ("--work-limit 1e9 --target-objective 1 --objective max-min-load", "target-objective"),
        ("--work-limit 1e9 --target-gap 90% --threads 2", "target-gap"),
        ("--time-limit 0.01 --threads 2", "time-limit"),
    ] {
        assert_eq!(folder.run(&format!("solve hard.json --json {flags}")).json()["stop"], stop);
    }
}

#[test]
fn the_workspace_is_reported_and_repeats_a_result() {
    let folder = Folder::new();
    let small = without_time(&folder.solve("grid.csv --json --workspace minimum"));
    let flags = format!("grid.csv --json --workspace {}", small["workspace"]);
    assert_eq!(small, without_time(&folder.solve(&flags)));
    let roomy = folder.solve("grid.csv --json").json();
    assert!(roomy["workspace"].as_u64() > small["workspace"].as_u64());
}

#[test]
fn a_repair_moves_only_what_pays() {
    let folder = Folder::new();
    folder.write("now.csv", "job,A,B\na,1,4\nb,1,9\nc,2,1\nnew,3,5\nmax jobs,4,4\n");
    folder.write("old.csv", "job,agent\na,B\nb,B\nc,Gone\ndone,A\n");
    // Moving saves 3 for a and 8 for b; c has lost its agent, and is placed free of charge.
    let ran = folder.solve("now.csv --from old.csv --move-cost 3.5 --output old.csv");
    assert_has(&ran.out, "12.5 (total cost, with move costs of 3.5)");
    assert_has(&ran.out, "Moved: 1 job\n  b: B -> A");
    assert_has(&ran.err, "`done`");
    assert_has(&ran.err, "`Gone`");
    let plan = "job,agent,cost,moved from\na,B,4,\nb,A,1,B\nc,B,1,\nnew,A,3,\n";
    assert_eq!(folder.read("old.csv"), plan);
}

#[cfg(unix)]
#[test]
fn ctrl_c_and_sigterm_print_the_best_plan_so_far() {
    ["INT", "TERM"].into_iter().for_each(check_signal_ends_search);
}

#[cfg(unix)]
fn check_signal_ends_search(signal: &str) {
    use std::io::{BufRead, BufReader, Read};
    use std::process::{Command, Stdio};

    // The first instance's line shows that the handler is in place; the second runs on.
    let folder = Folder::new();
    let hard = folder.write("hard.json", &hard_problem()).run("convert hard.json --to orlib").out;
    folder.write("two.txt", &format!("2\n1 1\n7\n1\n1\n{hard}"));
    let mut command = folder.command("solve two.txt --json --time-limit 600");
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let (mut out, mut rest) = (BufReader::new(child.stdout.take().unwrap()), String::new());
    out.read_line(&mut String::new()).unwrap();
    std::thread::sleep(std::time::Duration::from_secs(2));
    Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
    out.read_to_string(&mut rest).unwrap();
    assert!(child.wait().unwrap().success());
    let result: Value = rest.parse().unwrap();
    assert_eq!((&result["stop"], &result["status"]), (&json!("interrupted"), &json!("feasible")));
}

#[test]
fn help_has_examples_and_shells_have_completions() {
    let folder = Folder::new();
    for command in ["", "solve", "check", "convert", "init"] {
        assert_has(&folder.run(&format!("{command} --help")).out, "Examples:\n  gapfit ");
    }
    for shell in ["bash", "zsh", "fish"] {
        assert_has(&folder.run(&format!("completions {shell}")).out, "move-cost");
    }
}
