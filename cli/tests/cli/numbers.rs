//! Decimals stay exact, and rounding is safe and said aloud.

use gapfit::model::{Number, Table};

use crate::support::{Folder, assert_has};

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

#[test]
fn arithmetic_is_exact_at_any_size() {
    for (one, other, sum) in [
        ("0.1", "0.2", "0.3"),
        ("9223372036854775807", "1", "9223372036854775808"),
        ("1e20", "-1e-20", "99999999999999999999.99999999999999999999"),
        ("999999999999999999", ".5", "999999999999999999.5"),
        ("-0.50", "0.5", "0"),
    ] {
        assert_eq!((&number(one) + &number(other)).to_string(), sum);
    }
    for text in ["", ".", "-", "1e", "1_000", "0x10", "1.2.3", "--1", "1e400"] {
        assert!(text.parse::<Number>().is_err(), "{text}");
    }
}

#[test]
fn a_table_keeps_its_numbers_as_it_outgrows_32_bits() {
    let numbers = ["7", "0.25", "-3000000", "0.001", "-2147483648", "1e-30"].map(number);
    for length in 0..=numbers.len() {
        let entries: Vec<_> =
            [None].into_iter().chain(numbers[..length].iter().cloned().map(Some)).collect();
        let table: Table = entries.iter().cloned().collect();
        assert_eq!(table.iter().collect::<Vec<_>>(), entries);
        assert_eq!(table.as_counts().is_some(), length <= 3);
    }
}

#[test]
fn numbers_that_scale_exactly_get_no_warning() {
    for (problem, objective) in [
        // In floats, 1.1 + 2.2 is more than 3.3.
        (
            r#"{"cost": [[0.1, 0.2], [5, 5]], "demand": [[1.1, 2.2]], "capacity": [[3.3, 9]]}"#,
            "0.3",
        ),
        // Gibibytes in bytes share a factor.
        (
            r#"{"cost": [[1, 1], [5, 6]], "demand": [[8589934592, 12884901888]], "capacity": [[17179869184, 1e11]]}"#,
            "6",
        ),
        // Only the differences within a job have to fit.
        (
            r#"{"cost": [[7000000000000000003, 1], [7000000000000000002, 2]]}"#,
            "7000000000000000003",
        ),
        // A demand past every capacity needs no digits.
        (
            r#"{"cost": [[1, 1], [5, 6]], "demand": [[[1e30, 1], [1, 1]]], "capacity": [[2, 2]]}"#,
            "6",
        ),
    ] {
        let ran = Folder::new().write("problem.json", problem).solve("problem.json --json");
        assert_has(&ran.out, &format!("\"objective\":{objective},"));
        assert_eq!(ran.err, "");
    }
}

#[test]
fn a_huge_penalty_does_not_blur_the_cents() {
    let problem = r#"{"cost": [[1.02, 1e18], [1.01, 2.5], [1e18, 2.49]]}"#;
    let ran = Folder::new().write("problem.json", problem).solve("problem.json --json");
    assert_has(&ran.out, "\"objective\":3.5,\"bound\":3.5,");
    assert_has(&ran.err, "dwarf all others");
}

#[test]
fn rounded_costs_give_the_exact_objective_and_no_proof() {
    let problem = r#"{"objective": "min-max-load", "cost": [[0.12345678901234567, 0.7]]}"#;
    let ran = Folder::new().write("problem.json", problem).solve("problem.json --json");
    assert_has(&ran.out, "\"status\":\"feasible\",\"objective\":0.82345678901234567,");
    assert_has(&ran.err, "searched in steps of 0.000000001");
}

#[test]
fn a_forbidden_pair_in_or_library_text_reads_back_at_any_capacity() {
    let folder = Folder::new();
    let convert = |capacity: &str| {
        let problem =
            format!(r#"{{"cost": [[null], [7]], "demand": [[0]], "capacity": [[{capacity}, 1]]}}"#);
        folder.write("problem.json", &problem).run("convert problem.json --to orlib -o problem.txt")
    };
    for capacity in ["0", "9e300", "1e-300"] {
        assert_eq!(convert(capacity).code, 0);
        assert_eq!(folder.solve("problem.txt --json").json()["objective"], 7);
    }
    convert("9e330").assert_refused("cannot hold a forbidden pair");
}
