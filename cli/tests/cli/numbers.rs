//! Decimals stay exact, and no magnitude changes the answer.

use gapfit::model::{Number, Table};
use rand_core::{RngCore, SeedableRng};
use serde_json::{Value, json};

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

/// The result for a problem, with the command's default limits.
fn solved(problem: &str) -> String {
    Folder::new().write("problem.json", problem).run("solve problem.json --json").out
}

#[test]
fn numbers_beyond_32_bits_get_the_optimum_and_its_proof() {
    for (problem, objective) in [
        (r#"{"cost": [[1.02, 1e18], [1.01, 2.5], [1e18, 2.49]]}"#, "3.5"),
        (
            r#"{"objective": "min-max-load", "cost": [[0.12345678901234567, 0.7]]}"#,
            "0.82345678901234567",
        ),
        (
            r#"{"objective": "max-min-load", "cost": [[123456789012345, 3, 4], [2, 98765432109877, 1]]}"#,
            "98765432109878",
        ),
        // Two jobs of 8 GiB fit in 16 GiB, whatever else there is.
        (
            r#"{"cost": [[1, 1, 9], [900, 900, 1]], "demand": [8589934592, 8589934592, 1000001], "capacity": [17179869184, 17179869184]}"#,
            "3",
        ),
        (
            r#"{"cost": [[1, 1, 1], [5, 6, 7]], "demand": [7314159265358, 2718281828459, 1], "capacity": [10032441093817, 1e14]}"#,
            "7",
        ),
        (
            r#"{"cost": [[1, 1], [5, 6]], "demand": [1000.4999999999, 1000.5000000001], "capacity": [2000.999999, 1e4]}"#,
            "6",
        ),
    ] {
        assert_has(&solved(problem), &format!(r#""status":"optimal","objective":{objective},"#));
    }
    let too_large = r#"{"agents": 2, "cost": [1, 1, 1], "demand": [6000000001, 6000000002, 6000000003], "capacity": 12000000002}"#;
    assert_has(&solved(too_large), r#""status":"infeasible""#);
}

/// Sixty jobs in classes of priority, of which five agents have room for `room` each.
fn priorities(penalties: &[&str], room: u32) -> String {
    let mut random = rand_xoshiro::Xoshiro128PlusPlus::seed_from_u64(3);
    let cost = [(); 5].map(|()| Vec::from_iter((0..60).map(|_| 1 + random.next_u32() % 20)));
    let classes = Vec::from_iter((0..60).map(|job| penalties[job % penalties.len()]));
    let problem = json!({"cost": cost, "max_jobs": room, "unassigned_cost": "@"}).to_string();
    problem.replace(r#""@""#, &format!("[{}]", classes.join(",")))
}

#[test]
fn penalties_of_any_size_choose_the_plan_that_modest_ones_do() {
    let ordinary_cost = |penalties: &[&str], room| {
        let (problem, result): (Value, Value) = {
            let problem = priorities(penalties, room);
            (problem.parse().unwrap(), solved(&problem).parse().unwrap())
        };
        let agents = result["assignment"].as_array().unwrap().iter().enumerate();
        let costs =
            agents.filter_map(|(job, at)| problem["cost"][at.as_u64()? as usize][job].as_u64());
        costs.fold((0, 0), |(jobs, total), cost| (jobs + 1, total + cost))
    };
    // One job takes the place of one other, so only the order of the classes matters.
    let modest = ["1000", "2000", "3000", "4000", "5000", "6000"];
    for penalties in [
        ["1e12", "2e12", "3e12", "4e12", "5e12", "6e12"],
        ["1e6", "1e12", "1e18", "1e24", "1e30", "1e300"],
        ["999999999", "9999999999", "999999999999", "99999999999999", "1e15", "1e16"],
    ] {
        for room in [12, 9, 5, 1] {
            assert_eq!(
                ordinary_cost(&penalties, room),
                ordinary_cost(&modest, room),
                "{penalties:?}, {room}"
            );
        }
    }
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

#[test]
fn a_price_on_costs_that_the_solver_cannot_hold_is_refused() {
    let problem = r#"{"cost": [[-1, 4]], "limits": [{"of": "cost", "max": 1, "price": 0.5}]}"#;
    let ran = Folder::new().write("problem.json", problem).solve("problem.json");
    ran.assert_refused("limit 0: beside negative costs, a limit on costs needs a whole price");
}
