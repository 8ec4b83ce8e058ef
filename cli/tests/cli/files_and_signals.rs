//! Files keep their owners and links, and signals neither hang nor leave anything behind.

use std::fs;
use std::io::Read;
use std::os::unix::fs::{MetadataExt, chown, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

use crate::support::{Folder, assert_has};

/// Its plan, and its LP model, are far longer than a pipe holds.
const LONG: &str = r#"{"agents": 1, "jobs": 100000}"#;

fn send(signal: i32, child: &Child) {
    Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
}

#[test]
fn a_signal_ends_a_write_to_a_full_pipe() {
    let folder = Folder::new();
    folder.write("long.json", LONG);
    for (signal, words) in [
        (2, "solve long.json --json -o plan.csv"),
        (15, "solve long.json --json"),
        (15, "convert long.json --to lp -o /dev/stdout"),
    ] {
        let mut child = folder.command(words).stdout(Stdio::piped()).spawn().unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        send(signal, &child);
        // A command that outlives the signal ends with success once its reader has gone.
        drop(child.stdout.take());
        assert_eq!(child.wait().unwrap().signal(), Some(signal), "{words}");
    }
    assert_eq!(folder.read("plan.csv").lines().count(), 100_001);
}

#[test]
fn a_signal_leaves_no_temporary_file() {
    let folder = Folder::new();
    folder.write("long.json", LONG).write("out/keep", "");
    let files = || Vec::from_iter(fs::read_dir(folder.path("out")).unwrap().flatten());
    let mut child = folder.command("convert long.json --to lp -o out/long.lp").spawn().unwrap();
    let has_content = |file: &fs::DirEntry| file.metadata().is_ok_and(|it| it.len() > 0);
    while !files().iter().any(has_content) {
        assert!(child.try_wait().unwrap().is_none_or(|status| status.success()));
    }
    send(15, &child);
    child.wait().unwrap();
    assert!(folder.read("out/long.lp").ends_with("End\n"));
    assert_eq!(files().len(), 2);
}

#[test]
fn a_replaced_file_keeps_its_owner() {
    let folder = Folder::new();
    let path = folder.write("out.csv", "old").path("out.csv");
    // Only root can give a file away. For others, the owner to keep is their own.
    chown(&path, Some(1234), Some(4321)).ok();
    let owner = || fs::metadata(&path).map(|it| (it.uid(), it.gid())).unwrap();
    let before = owner();
    assert_eq!(folder.solve("grid.csv -o out.csv").code, 0);
    assert_eq!(owner(), before);
    assert_has(&folder.read("out.csv"), "job,agent");
}

#[test]
fn a_link_to_a_new_file_is_followed() {
    let folder = Folder::new();
    folder.write("plans/keep", "");
    symlink("plans/latest.csv", folder.path("link.csv")).unwrap();
    symlink("week-2.csv", folder.path("plans/latest.csv")).unwrap();
    assert_eq!(folder.solve("grid.csv -o link.csv").code, 0);
    assert!(folder.path("link.csv").is_symlink());
    assert_has(&folder.read("plans/week-2.csv"), "job,agent");
    symlink("loop.csv", folder.path("loop.csv")).unwrap();
    folder.solve("grid.csv -o loop.csv").assert_refused("cannot write loop.csv");
}

#[test]
fn a_plan_too_long_for_a_workbook_is_refused_before_the_search() {
    let folder = Folder::new();
    folder.write("most.json", r#"{"agents": 1, "jobs": 1048576}"#);
    folder.solve("most.json -o plan.xlsx").assert_refused("does not fit in a workbook");
}

#[test]
fn an_lp_model_warns_of_numbers_that_solvers_take_for_zero() {
    let problem = r#"{"cost": [[1, 1], [2, 2]], "demand": [1e-8, 1e-8], "capacity": [1e-8, 1]}"#;
    let ran = Folder::new().write("small.json", problem).run("convert small.json --to lp");
    assert_has(&ran.err, "as small as 1e-8");
}
