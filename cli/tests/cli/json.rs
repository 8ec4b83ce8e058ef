//! JSON and OR-Library text that is wrong, or unusual.

use gapfit::write::{matrix_json, or_library};

use crate::support::{Folder, assert_has, assert_refused, canonical, fixture, read};

#[test]
fn matrix_errors_name_the_place_and_the_cause() {
    for (text, cause) in [
        ("{\n \"cots\": []}", "line 2, column 2: unknown key `cots`: did you mean `cost`?"),
        (r#"{"cost": [[1]], "Cost": [[2]]}"#, "the key is given twice"),
        (r#"{"cost": [[1, 2], [3]]}"#, "column 19, in `cost`: the list has 1 item, but needs 2"),
        (r#"{"cost": [[true]]}"#, "expected a number, but found `true`"),
        (r#"{"cost": [[1e999]]}"#, "`1e999` is out of range"),
        (r#"{"cost": [[NaN]]}"#, "column 12: invalid JSON: JSON has no NaN"),
        (r#"{"cost": [[1],]}"#, "no comma after the last item"),
        (r#"{"cost": [[1]]} {}"#, "trailing characters"),
        (r#"{"cost": [[1]], "version": 4}"#, "not version 4"),
        (r#"{"cost": [[1]], "objective": "min-cots"}"#, "did you mean `min-cost`?"),
        (r#"{"cost": [[1]], "demand": [[[1]]]}"#, "the key `capacity` is missing"),
        (r#"{"cost": [[1]], "demand": [[[-1]]], "capacity": [[1]]}"#, "cannot be negative"),
        (r#"{"cost": [[1]], "demand": [[[null]]], "capacity": [[1]]}"#, "needs a demand"),
        (r#"{"cost": [[null]], "pinned": {"0": 0}}"#, "that pair is forbidden"),
        (r#"{"cost": [[1]], "max_jobs": [1.5]}"#, "a whole number"),
        (r#"{"cost": [[1]], "apart": [[0, 0]]}"#, "in the set twice"),
    ] {
        assert_refused(text, cause);
    }
}

#[test]
fn named_errors_name_the_place_and_the_cause() {
    for (right, wrong, cause) in [
        (
            "max_jobs",
            "maxjobs",
            "line 5, column 51: unknown key `maxjobs`: did you mean `max_jobs`",
        ),
        (r#""name": "Saw""#, r#""name": "LATHE""#, "duplicate agent"),
        (r#""pinned": "Saw""#, r#""pinned": "Sew""#, "unknown agent `Sew`: did you mean `Saw`?"),
        (r#"{"hours": 4}"#, "{}", "Saw has no capacity for `hours`"),
        (r#"{"hours": 3}"#, r#"{"huors": 3}"#, "unknown resource `huors`"),
        (r#"{"hours": 3}"#, r#"{"hours": {"Saw": 3}}"#, "may go to Lathe, but has no demand"),
        (r#""agent": "Fräse""#, r#""agent": "Lathe""#, "the cost of Axle on Lathe is given twice"),
        (r#", "cost": 10"#, "", "is listed as a pair, but has no cost"),
    ] {
        assert_refused(fixture("named.json").replace(right, wrong), cause);
    }
}

#[test]
fn deep_nesting_is_refused_without_recursion() {
    let depth = 1_000_000;
    let text = format!("{{\"cost\": {}{}}}", "[".repeat(depth), "]".repeat(depth));
    assert_refused(text, "expected a number, but found a list");
}

#[test]
fn the_limit_on_nesting_holds_inside_a_description() {
    read(r#"{"cost": [[1]], "description": [{"a": [["]]]"]]}]}"#);
    assert_refused(r#"{"cost": [[1]], "description": [{"a": [[[]]]}]}"#, "6 levels deep");
    assert_refused(r#"{"agents": [{"name": 1, "description": [[[]]]}], "jobs": []}"#, "6 levels");
}

#[test]
fn one_resource_may_be_written_flat() {
    let with = |demand: &str, capacity: &str| {
        read(format!(r#"{{"cost": [[1, 2], [3, 4]], "demand": {demand}, "capacity": {capacity}}}"#))
    };
    for (demand, capacity) in [("[5, 6]", "[7, 8]"), ("[[5, 6]]", "[7, 8]"), ("[5, 6]", "[[7, 8]]")]
    {
        assert_eq!(with(demand, capacity), with("[[5, 6]]", "[[7, 8]]"));
    }
    assert_eq!(with("[[5, 6], [1, 2]]", "[7, 8]"), with("[[[5, 6], [1, 2]]]", "[[7, 8]]"));
    assert_eq!(with("[[5, 6], [1, 2]]", "[[7, 8], [9, 9]]").resources.len(), 2);
}

#[test]
fn listed_pairs_come_in_any_order_and_their_errors_name_them() {
    let with = |columns: &str| {
        format!(r#"{{"agents": 2, "jobs": 2, "pairs": {{{columns}}}, "capacity": [9, 9]}}"#)
    };
    let sorted = r#""job": [0, 0, 1], "agent": [0, 1, 1], "cost": [1, 2, 3], "demand": [4, 5, 6]"#;
    let mixed = r#""job": [0, 1, 0], "agent": [1, 1, 0], "cost": [2, 3, 1], "demand": [5, 6, 4]"#;
    assert_eq!(read(with(mixed)), read(with(sorted)));
    for (right, wrong, cause) in [
        ("[1, 1, 0]", "[1, 1, 1]", "job 0 on agent 1 is listed twice, as pairs 0 and 2"),
        ("[1, 1, 0]", "[1, 2, 0]", "column 67, in `agent`: unknown agent `2`: they are 0 to 1"),
        ("[0, 1, 0]", "[0, -1, 0]", "unknown job `-1`"),
        ("[2, 3, 1]", "[2, 3]", "in `cost`: the list has 2 items, but needs 3: one per pair"),
        ("[5, 6, 4]", "[5, null, 4]", "column 107, in `demand`: an allowed pair needs a demand"),
    ] {
        assert_refused(with(&mixed.replace(right, wrong)), cause);
    }
    assert_refused(r#"{"jobs": 1, "pairs": {}}"#, "the key `agents` is missing");
    assert_refused(r#"{"cost": [1, 2]}"#, "the key `agents` is missing");
    assert_refused(r#"{"cost": [[1]], "pairs": {}}"#, "give only one");
}

#[test]
fn marks_and_quoted_numbers_are_read() {
    let unusual = read(r#"{"COST": [["1.50", "inf", "X", "-", 2e1, 0]]}"#);
    assert_eq!(unusual, read(r#"{"cost": [[1.5, null, null, null, 20, 0]]}"#));
    assert!(unusual.cost.has(5), "zero is a cost, not a mark");
}

#[test]
fn or_library_line_ends_carry_no_meaning() {
    let plain = read("2 1\n4\n5\n1\n2\n3 3\n");
    for text in ["1 2 1 4 5 1 2 3 3", "2\n1\n4\n5\n1\n2\n3\n3", " 1\r2 1\r4 5\r1 2\r3 3\r"] {
        assert_eq!(read(text), plain, "{text}");
    }
}

#[test]
fn or_library_errors_name_the_place_and_the_cause() {
    for (text, cause) in [
        ("1 2\n4 five\n1 1\n3", "line 2, column 3: `five` is not a number"),
        ("1 2\n4 5\n1 -1\n3", "line 3, column 3: a demand cannot be negative"),
        ("1 2\n400 500\n1 1\n", "the file ends before the last capacity"),
        ("1 1\n4\n1\n3\n9", "line 5, column 1: `9` follows the last capacity"),
        ("60 1000000\n1 2 3", "take 120000060 numbers, but the file holds only 3 more"),
        ("70000 1\n", "70000 agents, and the limit is 65000"),
        ("60000 1000000\n", "the limit is 134217728"),
        ("  \n", "the file is empty"),
    ] {
        assert_refused(text, cause);
    }
}

#[test]
fn what_is_written_reads_back() {
    let named = canonical(fixture("grid.csv"));
    assert_eq!(read(&named), read(fixture("grid.csv")));
    let matrix = matrix_json(&read(fixture("matrix.json")));
    assert_eq!(matrix_json(&read(named)), matrix);
    assert_eq!(matrix_json(&read(&matrix)), matrix);
    let plain = [read(fixture("or-library.txt"))];
    assert_eq!(read(or_library(&plain, &mut Vec::new()).unwrap()), plain[0]);
}

#[test]
fn nothing_is_ignored_in_silence() {
    let folder = Folder::new();
    folder.write("moves.json", r#"{"cost": [[1]], "move_cost": 5}"#);
    assert_has(&folder.solve("moves.json").err, "the move cost needs a plan");
    folder.solve("moves.json --decimal comma").assert_refused("--decimal applies to spreadsheets");
}
