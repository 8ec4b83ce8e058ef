//! Tables as people and programs really save them.

use std::io::{Cursor, Write};

use gapfit::model::Objective;
use gapfit::read::{DecimalMark, Hints, Reader};
use gapfit::write::named_json;

use crate::support::{Folder, assert_has, assert_refused, canonical, fixture, fixtures, read};

const SMALL: &str = "job,hours,A,B\na,1.5,10,x\nb,2,-3,4\ncapacity,,1200,8\n";

fn warnings(bytes: impl AsRef<[u8]>) -> String {
    let mut reader = Reader::default();
    reader.problems(bytes.as_ref(), None).unwrap();
    reader.warnings.join("\n")
}

#[test]
fn encodings_give_the_same_problem() {
    let text = fixture("grid.csv");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{text}");
    let legacy = encoding_rs::WINDOWS_1252.encode(&text).0.into_owned();
    assert_refused(legacy, "line 3, column 19: this is not UTF-8 text");
    assert_refused(utf16(&text, u16::to_le_bytes) as Vec<u8>, "pass --encoding");
    for bytes in [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        marked.into_bytes(),
        text.replace('ü', "u\u{308}").into_bytes(),
    ] {
        assert_eq!(canonical(bytes), canonical(&text));
    }
}

#[test]
fn a_stated_encoding_is_used() {
    let text = SMALL.replace("a,1.5", "Ось,1.5");
    let hints = Hints { encoding: Some(encoding_rs::KOI8_R), decimal: None };
    let bytes = encoding_rs::KOI8_R.encode(&text).0;
    let problems = Reader { hints, ..Reader::default() }.problems(&bytes, None).unwrap();
    assert_eq!(problems[0].jobs.get(0), "Ось");
}

#[test]
fn ways_of_saving_give_the_same_problem() {
    let european = SMALL.replace(',', ";").replace('.', ",");
    for text in [
        SMALL.replace('\n', "\r"),
        SMALL.replace('\n', ",\r\n,,,\r\n"),
        SMALL.replace(',', "\t"),
        SMALL.replace(',', " , ").replace("10", "\"10\""),
        SMALL.replace("job", "JOB ").replace("capacity", "Capacity (hours)").replace('x', "INF"),
        SMALL.replace("job", ""),
        SMALL.replace("job", "Order"),
        SMALL.replace("hours", "load"),
        SMALL.replace("capacity", "Capacity (h)"),
        "machine,a,b,capacity\nA,10,-3,1200\nB,x,4,8\nhours,1.5,2,".into(),
        SMALL.replace("-3", "(3)").replace("10", "１０").replace("1200", "\"1,200\""),
        SMALL.replace("-3", "−3").replace("10", "€10.00").replace("1200", "1.2E+3"),
        SMALL.replace("B\n", "B,Checked by\n").replace("8\n", "8,someone\n"),
        SMALL.replace("B\n", "B\n,(h),(EUR),(EUR)\n"),
        format!("Jobs\nWeek,12\n\n{SMALL}"),
        format!("Tasks:,2\n,,Machines,\n{SMALL}"),
        format!("{SMALL}Total,3.5,7,4\n"),
        format!("```csv\n{SMALL}```\n"),
        format!("sep=;\n{european}"),
        european.replace("1200", "1.200"),
        european.replace("1200", "1\u{a0}200"),
        "hours,A,B,job\n1.5,10,-,a\n2,-3,4,b\n,1200,8,capacity".into(),
        "job,agent,cost,hours,capacity\na,A,10,1.5,1200\nb,A,-3,2,1200\nb,B,4,2,8".into(),
        "agent,hours\nA,1200\nB,8\n\njob,hours\na,1.5\nb,2\n\ncost,A,B\na,10,\nb,-3,4".into(),
    ] {
        let (expected, found) = (read(SMALL), read(&text));
        assert_eq!(found.cost, expected.cost, "{text}");
        assert_eq!((&found.jobs, &found.agents), (&expected.jobs, &expected.agents), "{text}");
        assert_eq!(found.resources[0].capacity, expected.resources[0].capacity, "{text}");
        assert_eq!(found.demand(0, 0, 0), expected.demand(0, 0, 0), "{text}");
    }
}

#[test]
fn an_ambiguous_number_needs_the_decimal_mark() {
    let text = "job;A\na;1.234\n";
    assert_refused(text, "row 2, column B: `1.234` is ambiguous");
    assert_refused("job,A\na,\"1,234\"\n", "`1,234` is ambiguous");
    for (mark, cost) in [(DecimalMark::Point, "1.234"), (DecimalMark::Comma, "1234")] {
        let hints = Hints { encoding: None, decimal: Some(mark) };
        let problems = Reader { hints, ..Reader::default() }.problems(text.as_bytes(), None);
        assert_eq!(problems.unwrap()[0].cost.get(0).unwrap().to_string(), cost);
    }
}

#[test]
fn errors_name_the_cell_and_the_cause() {
    for (right, wrong, cause) in [
        ("b,2", "\n\nA,2", "row 5, column A: duplicate job"),
        ("10", "#DIV/0!", "row 2, column C: `#DIV/0!` is not a number"),
        ("10", "1.2.2024", "is not a number"),
        ("1.5", "-1.5", "row 2, column B: a demand cannot be negative"),
        ("1.5", "1,5", "row 1, column E: the column has no heading"),
        ("b,2", "\"b,2", "line 3, column 1: a quote in this row is not closed"),
        ("b,2", ",2", "row 3, column A: the job has no name"),
        ("A,B", "A,a", "row 1, column D: duplicate agent"),
        ("B\n", "B,pined\n", "\"pined=ROLE\" with `pinned`"),
        ("B\n", "B,Optional\n", "with `unassigned cost`"),
        ("B\na,1.5,10,x", "B,pinned\na,1.5,10,x,B", "row 2, column E: a is pinned to B, but"),
        ("B\na,1.5,10,x", "B,apart\na,1.5,10,x,u", "no other job has the label `u`"),
        ("capacity", "capacty", "with `job` or `capacity`"),
        ("capacity,,1200,8", "capacity hours,,1200,", "`B` holds numbers"),
        (
            "capacity,,1200,8",
            "capacity,,1200,x",
            "row 1, column D: `B` holds numbers, but has no limit",
        ),
        ("8\n", "8\nTotal,3.5,9,4", "row 5, column A: `Total` is named like a total"),
        ("job", "objective,cheapest\njob", "row 1, column B: unknown objective"),
    ] {
        assert_refused(SMALL.replace(right, wrong), cause);
    }
}

#[test]
fn a_turned_table_reports_the_files_own_cells() {
    assert_refused("agent,a,b,capacity\nA,1,two,9\nhours,1,2,", "row 2, column C: `two` is not");
}

#[test]
fn a_job_can_have_a_keyword_in_its_name() {
    let problem =
        read(SMALL.replace("b,2", "Capacity study,2").replace("a,1.5", "Pinned part,1.5"));
    assert_eq!(Vec::from_iter(problem.jobs.iter()), ["Pinned part", "Capacity study"]);
    let problem = read(SMALL.replace("b,2", "Capacitor,2").replace("A,B", "Max Jones,Pinner"));
    assert_eq!((problem.jobs.len(), problem.agents.len()), (2, 2));
}

#[test]
fn a_no_break_space_is_a_space() {
    assert_eq!(read(SMALL.replace("b,2", "b\u{a0}c,2")).jobs.get(1), "b c");
}

#[test]
fn a_plan_can_have_units_and_totals() {
    let plan = fixture("plan.csv").replace("cost\n", "cost\n,,EUR\n") + "Total,,37\n";
    assert_eq!(Folder::new().write("plan.csv", &plan).run("check grid.csv plan.csv").code, 0);
}

#[test]
fn a_table_past_the_limit_is_refused() {
    let text = format!("job{}\n{}", ",a".repeat(12_000), "b\n".repeat(12_000));
    assert_refused(text.replacen("\nb", "\nb,1", 1), "12001 columns and 12000 rows");
}

#[test]
fn assumptions_are_said_aloud() {
    assert_eq!(warnings(SMALL), "");
    assert_has(&warnings(SMALL.replace("1.5", "")), "is blank, and taken as 0, for a");
    assert_has(&warnings("job,A,B\na,1,2"), "found no `capacity` row");
    assert_has(&warnings(SMALL.replace("B\n", "B,Customer\n")), "`Customer` is skipped");
}

#[test]
fn the_word_for_the_costs_implies_the_objective() {
    let objective = |word| read(format!("agent,max jobs\nA,1\n\njob,{word}\na,1")).objective;
    let expected = [Objective::MinCost, Objective::MaxProfit, Objective::MinMaxLoad];
    assert_eq!(["cost", "Profit", "load"].map(objective), expected);
}

#[test]
fn a_folder_can_hold_a_grid_of_demands_and_its_own_plan() {
    let folder = Folder::new();
    folder.write("week/agents.csv", "name,hours\nA,4\nB,4");
    folder.write("week/cost.csv", "job,A,B\np,1,5\nq,1,2");
    folder.write("week/hours.csv", ",p,q\nA,3,2\nB,1,4");
    for _ in 0..2 {
        assert_eq!(folder.solve("week --json --output week/plan.csv").json()["objective"], 3);
    }
    let problem = &Reader::default().problems_at(&folder.path("week")).unwrap()[0];
    assert_has(&named_json(problem), r#""demand": {"hours": {"A": 2, "B": 4}}"#);
    folder.write("week/hours.csv", ",p,q\nA,3,2\nC,1,4");
    folder.run("solve week").assert_refused("week: hours.csv, row 3, column A: `C` holds numbers");
}

#[test]
fn a_formula_without_a_value_is_not_a_forbidden_pair() {
    let bytes = std::fs::read(fixtures().join("uncalculated.xlsx")).unwrap();
    assert_refused(&bytes, "row 2, column C: `=(a formula that was never calculated)`");
    assert_refused(&bytes[..bytes.len() / 2], "not a readable xlsx workbook");
}

fn archive_of(path: &str, xml: &str) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file(path, zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(xml.as_bytes()).unwrap();
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_workbook_that_promises_too_much_is_refused() {
    let workbook = archive_of("xl/sharedStrings.xml", r#"<sst uniqueCount="99999999999"></sst>"#);
    assert_refused(workbook, "promises more text than it holds");
}

#[test]
fn a_cell_reference_that_would_overflow_is_refused() {
    for (start, reference) in [
        ("dimension ref", "A5:D4"),
        ("f ref", "C2:B2"),
        ("row r", "4294967298"),
        ("c r", "C4294967298"),
        ("c r", "MWLQKWX2"),
    ] {
        let xml = format!("<worksheet><sheetData><{start}='{reference}'/></sheetData></worksheet>");
        let workbook = archive_of("xl/worksheets/sheet1.xml", &xml);
        assert_refused(workbook, &format!("`{reference}` is not a cell"));
    }
}

#[test]
fn a_stray_quote_swallows_no_rows() {
    let stray = SMALL.replace("a,1.5", "\"a,1.5").replace("b,2", "b 3\",2");
    assert_refused(&stray, "line 2, column 1: a quote in this row is not closed");
    let note = SMALL.replace("B\n", "B,note\n").replace("x\n", "x,\"first, 1\nsecond\"\n");
    assert_eq!((canonical(&note), warnings(&note)), (canonical(SMALL), String::new()));
}

#[test]
fn a_long_table_keeps_its_row_numbers_and_loses_its_subtotals() {
    let rows = |from: usize| {
        String::from_iter((from..from + 4000).map(|it| format!("\"Stück\r\n{it}\",1,2,3\r\n")))
    };
    let text = format!(
        "job,hours,A,B\r\n{}Subtotal,4000,8000,12000\r\n\r\n{}job,hours,A,B\r\ncapacity,,9,9\r\n",
        rows(0),
        rows(4000)
    );
    assert_eq!(read(&text).jobs.len(), 8000);
    assert_refused(text + "last,1,2,two", "row 8006, column D: `two` is not a number");
}

#[test]
fn too_many_agents_are_refused() {
    let rows = String::from_iter((0..=65_000).map(|agent| format!("a,m{agent},1\n")));
    let cause = "row 65002, column B: this is agent number 65001, and the limit is 65000";
    assert_refused(format!("job,agent,cost\n{rows}"), cause);
}

#[test]
fn three_decimals_are_a_fraction_only_between_commas() {
    let text = "job,A,B\na,1.250,999\nb,999,2.500\n";
    assert_eq!(read(text).cost.get(0).unwrap().to_string(), "1.25");
    assert_refused(text.replace(',', "\t"), "`1.250` is ambiguous");
}

#[test]
fn thirds_add_up_and_typed_decimals_are_exact() {
    for (third, fits) in [("⅔", true), ("0:40", true), ("0.666666667", false)] {
        let jobs = String::from_iter(["a", "b", "c"].map(|job| format!("{job},{third},1\n")));
        let (folder, text) = (Folder::new(), format!("job,hours,A\n{jobs}capacity,,2\nmin use,,2"));
        folder.write("p.csv", &text).write("plan.csv", "job,agent\na,A\nb,A\nc,A");
        assert_eq!(folder.run("check p.csv plan.csv --json").json()["feasible"], fits, "{third}");
    }
}

#[test]
fn flags_settle_doubts_or_are_refused() {
    let folder = Folder::new();
    folder.write("p.csv", "job,A,B\nIda,1,2\nMax,4,3");
    assert_eq!(folder.solve("p.csv --json --as max=job").json()["objective"], 4);
    folder.solve("p.csv --as Max=job --as Bo=skip").assert_refused("found nothing named `bo`");
    folder.solve("p.csv --as Max=pupil").assert_refused("`pupil` is no role");
    folder.solve("matrix.json --as Max=job").assert_refused("--as applies to spreadsheets");
}

#[test]
fn a_number_of_agents_balances_a_list_of_durations() {
    let folder = Folder::new();
    folder.write("t.json", r#"{"a::x": 5, "a::y": 4.5, "jobs": 3, "cost": 2}"#);
    folder.write("t.csv", "test,seconds\nx,5\ny,4.5\nz,3\nw,2");
    for file in ["t.json", "t.csv"] {
        assert_eq!(folder.solve(&format!("{file} --agents 2 --json")).json()["objective"], 7.5);
        folder.solve(&format!("{file} --agents 0")).assert_refused("from 1 to 65000, not 0");
    }
    folder.solve("matrix.json --agents 2").assert_refused("an object of names and durations");
}

#[test]
fn a_current_agent_counts_without_a_row_about_moves() {
    let folder = Folder::new();
    folder.write("p.csv", "job,A,B,current agent\na,1,5,B\nb,1,3,B\nmax jobs,2,2");
    assert_eq!(folder.solve("p.csv --max-moves 1 --json").json()["objective"], 4);
}
