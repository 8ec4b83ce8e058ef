//! What only workbooks have: merged cells, formulas, times, several sheets, and older formats.

use std::io::{Cursor, Read, Write};

use gapfit::read::Reader;
use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};

use crate::sheet_cases::workbook;
use crate::support::{Folder, assert_has, assert_refused, canonical, fixtures};

const PLAIN: &str = "job,hours,Ida,Jo\nOak,7.5,10,10\nElm,4,5,12\ncapacity,,8,8";

/// [`PLAIN`] as a workbook, after a change to its sheet.
fn changed(change: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    for (row, line) in (0..).zip(PLAIN.lines()) {
        sheet.write_row(row, 0, line.split(',')).unwrap();
    }
    change(sheet);
    workbook.save_to_buffer().unwrap()
}

fn warnings(bytes: &[u8]) -> String {
    let mut reader = Reader::default();
    reader.problems(bytes, None).unwrap();
    reader.warnings.join("\n")
}

#[test]
fn a_merged_number_counts_in_each_of_its_cells() {
    let bytes = changed(|sheet| {
        for (row, value) in [(1, "10"), (3, "8")] {
            sheet.merge_range(row, 2, row, 3, value, &Format::new()).unwrap();
        }
        sheet.merge_range(5, 0, 5, 3, "Note: a footer across the table", &Format::new()).unwrap();
    });
    assert_eq!(canonical(&bytes), canonical(PLAIN));
}

#[test]
fn a_formula_saved_as_zero_is_no_cost_of_zero() {
    let uncalculated = |sheet: &mut Worksheet| _ = sheet.write_formula(1, 2, "=4+6").unwrap();
    assert_refused(changed(uncalculated), "row 2, column C: `=(a formula that was never");
    let calculated = |sheet: &mut Worksheet| {
        sheet.write_formula(1, 3, Formula::new("=5+5").set_result("10")).unwrap();
    };
    assert_eq!(canonical(changed(calculated)), canonical(PLAIN));
    let both = changed(|sheet| [uncalculated, calculated].iter().for_each(|write| write(sheet)));
    assert_has(&warnings(&both), "row 2, column C: this formula was saved as 0");
}

#[test]
fn a_time_is_a_number_of_hours() {
    let bytes = changed(|sheet| {
        for (row, column, hours, format) in [(1, 1, 7.5, "h:mm"), (3, 2, 8.0, "[h]:mm")] {
            let format = Format::new().set_num_format(format);
            sheet.write_number_with_format(row, column, hours / 24.0, &format).unwrap();
        }
    });
    assert_eq!(canonical(bytes), canonical(PLAIN));
}

#[test]
fn a_duration_keeps_its_fractions_of_a_second() {
    let bytes = changed(|sheet| {
        let format = Format::new().set_num_format("mm:ss.00");
        sheet.write_number_with_format(2, 2, 57.6 / 86_400.0, &format).unwrap();
    });
    assert_eq!(canonical(bytes), canonical(PLAIN.replace(",5,", ",0.016,")));
}

/// A workbook in which each text of one part is replaced.
fn replaced(bytes: &[u8], part: &str, texts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let mut copy = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for name in Vec::from_iter(archive.file_names().map(|name| name.unwrap().into_owned())) {
        let mut xml = String::new();
        archive.by_name(&name).unwrap().read_to_string(&mut xml).unwrap();
        for (old, new) in texts.iter().filter(|_| name.ends_with(part)) {
            xml = xml.replacen(old, new, 1);
        }
        copy.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        copy.write_all(xml.as_bytes()).unwrap();
    }
    copy.finish().unwrap().into_inner()
}

#[test]
fn ods_shows_its_errors_and_hidden_rows() {
    let bytes = std::fs::read(fixtures().join("sheets/merged.ods")).unwrap();
    let with = |old, new| replaced(&bytes, "content.xml", &[(old, new)]);
    let error = r#"office:value="0" table:formula="of:=1/0"><text:p>#DIV/0!"#;
    assert_refused(with(r#"office:value="5"><text:p>5"#, error), "`#DIV/0!` is not a number");
    let hidden = with("<table:table-row", r#"<table:table-row table:visibility="collapse""#);
    assert_has(&warnings(&hidden), "hides rows or columns");
}

#[test]
fn xls_shows_its_uncalculated_formulas_and_hidden_rows() {
    let read = |name| std::fs::read(fixtures().join("sheets").join(name)).unwrap();
    assert_refused(read("uncalculated.xls"), "row 2, column C: `=(a formula that was never");
    assert_has(&warnings(&read("hidden.xls")), "hides rows or columns");
    assert_eq!(warnings(&read("merged.xls")), "");
}

#[test]
fn an_error_value_matters_only_in_a_sheet_that_is_used() {
    let bytes = workbook(&format!("-- Week\n{PLAIN}\n-- Notes\n12"));
    let spill_in = |part| replaced(&bytes, part, &[("><v>12</v>", " t=\"e\"><v>#SPILL!</v>")]);
    assert_eq!(canonical(spill_in("sheet2.xml")), canonical(PLAIN));
    assert_refused(spill_in("sheet1.xml"), "#SPILL!");
}

#[test]
fn ods_and_xls_give_the_same_problem() {
    for name in ["merged.ods", "merged.xls"] {
        let bytes = std::fs::read(fixtures().join("sheets").join(name)).unwrap();
        assert_eq!(canonical(&bytes), canonical(PLAIN), "{name}");
        assert_refused(&bytes[..bytes.len() / 2], "not a readable");
    }
}

#[test]
fn sheet_chooses_among_weeks() {
    let folder = Folder::new();
    let weeks = format!("-- May\n{PLAIN}\n-- June (hidden)\n{}", PLAIN.replace("10,10", "1,1"));
    std::fs::write(folder.path("weeks.xlsx"), workbook(&weeks)).unwrap();
    for (flag, objective) in [("", 15), ("--sheet june", 6)] {
        assert_eq!(
            folder.solve(&format!("weeks.xlsx --json {flag}")).json()["objective"],
            objective
        );
    }
    folder.solve("weeks.xlsx --sheet Juno").assert_refused("did you mean `June`?");
    folder.solve("grid.csv --sheet May").assert_refused("applies to a workbook or a folder");
}

#[test]
fn a_plan_in_a_workbook_keeps_names_as_text_and_reads_back() {
    use calamine::{Data, Reader, Xlsx};
    let folder = Folder::new();
    folder.write("week.csv", &PLAIN.replace("Oak", "007").replace("Elm", "=1+1"));
    folder.solve("week.csv --output plan.xlsx");
    let mut plan: Xlsx<_> = calamine::open_workbook(folder.path("plan.xlsx")).unwrap();
    let mut rows =
        |name| Vec::from_iter(plan.worksheet_range(name).unwrap().rows().map(<[Data]>::to_vec));
    let (text, number) = (|text: &str| Data::String(text.into()), Data::Float);
    assert_eq!(
        rows("plan")[1..],
        [[text("007"), text("Jo"), number(10.0)], [text("=1+1"), text("Ida"), number(5.0)]]
    );
    assert_eq!(rows("loads")[2], [text("Jo"), number(1.0), number(10.0), number(7.5), number(8.0)]);
    assert_eq!(folder.run("check week.csv plan.xlsx --json").json()["objective"], 15);
}

#[test]
fn inspect_shows_each_role_and_the_totals() {
    let folder = Folder::new();
    folder.write(
        "week.csv",
        &format!("Week 14\n{}\nTotal,11.5,15,22", PLAIN.replace("Jo", "Jo,note")),
    );
    let overview = "Problem    2 jobs, 2 agents, 1 resource (hours); min-cost; no rules\n";
    let expected = "  row 1        skipped: `Week 14`, as a title or a note
  row 2        the header of a table of jobs
  column A     the jobs' names
  column B     demand: `hours`
  columns C-D  costs on each agent: `Ida` and `Jo`
  column E     skipped: `note`
  rows 3-4     2 jobs: `Oak` to `Elm`
  row 5        capacity: `capacity`
  row 6        skipped: `Total`, as worked out from other rows
";
    let totals = "Pairs      4 of 4 allowed\nhours      demand 11.5, capacity 16\n";
    assert_eq!(folder.run("inspect week.csv").out, format!("{expected}\n{overview}{totals}"));
    assert!(folder.solve("week.csv").out.starts_with(overview));
}
