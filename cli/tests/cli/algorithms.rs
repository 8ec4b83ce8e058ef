//! `--param`, `gapfit algorithms`, `gapfit generate` and `gapfit bench`.

use gapfit::model::{Instance, Number, Objective};
use gapfit::parameters::{Parameters, describe};
use gapfit_core::algorithms::*;
use serde_json::{Value, json};

use crate::support::{Folder, WORK, assert_has, read};

#[test]
fn every_field_is_a_parameter() {
    fn check<A: Parameters + std::fmt::Debug>() {
        let debug = format!("{:#?}", A::default());
        let fields: Vec<_> =
            debug.lines().filter_map(|line| Some(line.split_once(':')?.0.trim())).collect();
        assert_eq!(Vec::from_iter(describe(&A::default()).iter().map(|it| it.name)), fields);
    }
    check::<Mth>();
    check::<Descent>();
    check::<Annealing>();
    check::<Tabu>();
    check::<ChainedShift>();
    check::<Bees>();
    check::<IteratedTabu>();
}

#[test]
fn the_listed_defaults_can_be_passed_back_and_change_nothing() {
    let folder = Folder::new();
    folder.run("generate c --agents 3 --jobs 12 --capacity-factor 1 --output c.json");
    folder.write("pairs.json", r#"{"cost": [[1, 2], [3, 5]], "max_jobs": [1, 1]}"#);
    let listing = folder.run("algorithms").out;
    assert_eq!(listing.split("\n\n").count(), 12);
    for block in listing.split("\n\n") {
        let name = block.split_once(':').unwrap().0;
        let objective = if name == "iterated-tabu" { "min-max-load" } else { "min-cost" };
        let file = if name == "matching" { "pairs.json" } else { "c.json" };
        let plain = format!("{file} --json --algorithm {name} --objective {objective}");
        let settings = block.lines().skip(1).filter_map(|line| line.split_whitespace().next());
        let explicit = settings.fold(plain.clone(), |words, it| format!("{words} --param {it}"));
        let [plain, explicit] = [plain, explicit].map(|words| folder.solve(&words).json());
        assert!(plain["objective"].is_number(), "{name}");
        assert_eq!(
            (&plain["assignment"], &plain["work"]),
            (&explicit["assignment"], &explicit["work"])
        );
    }
}

#[test]
fn a_parameter_reaches_the_search() {
    let folder = Folder::new();
    folder.write("two.txt", "2 1  1 9  5 2  5 5");
    let cost = |words| folder.solve(&format!("two.txt --json --algorithm mth {words}")).json();
    assert_eq!(cost("--param desirability=demand")["objective"], 1);
    assert_eq!(cost("--param desirability=Demand --param shift-pass=false")["objective"], 9);
}

#[test]
fn a_bad_parameter_or_objective_is_refused_with_its_cause() {
    let folder = Folder::new();
    folder.write("two.txt", "2 1  1 9  5 2  5 5");
    for (words, cause) in [
        ("tabu --param tenure", "NAME=VALUE"),
        ("tabu --param tenur=1", "tenure"),
        ("tabu --param restriction=r3", "one of r1, r2"),
        ("tabu --param restarts=-1", "a whole number"),
        ("descent --param lambda=3", "1 or 2"),
        ("iterated-tabu --param starts=0", "at least 1"),
        ("exact --param depth=1", "has no parameters"),
        ("iterated-tabu", "objective"),
        ("bees --objective min-max-load", "objective"),
    ] {
        folder.solve(&format!("two.txt --algorithm {words}")).assert_refused(cause);
    }
}

fn generate(words: &str) -> Instance {
    read(Folder::new().run(&format!("generate {words} --agents 4 --jobs 200")).out)
}

/// Each allowed pair's cost, and its demand on a resource.
fn pairs(instance: &Instance, resource: usize) -> Vec<(i64, i64)> {
    let whole = |number: Number| number.to_integer().unwrap();
    let pair = |at| {
        Some((whole(instance.cost.get(at)?), whole(instance.demand(resource, at / 200, at % 200))))
    };
    (0..800).filter_map(pair).collect()
}

fn extremes(values: impl Iterator<Item = i64>) -> (i64, i64) {
    values.fold((i64::MAX, i64::MIN), |(least, most), value| (least.min(value), most.max(value)))
}

fn capacity(instance: &Instance) -> i64 {
    instance.resources[0].capacity[0].as_ref().and_then(Number::to_integer).unwrap()
}

#[test]
fn each_family_follows_its_recipe() {
    for (family, costs) in [("osman", (15, 25)), ("c", (10, 50))] {
        let instance = generate(family);
        let pairs = pairs(&instance, 0);
        assert_eq!(extremes(pairs.iter().map(|pair| pair.0)), costs);
        assert_eq!(extremes(pairs.iter().map(|pair| pair.1)), (5, 25));
        assert_eq!(capacity(&instance), pairs[..200].iter().map(|pair| pair.1).sum::<i64>() / 5);
    }
    assert_eq!(
        extremes(pairs(&generate("d"), 0).iter().map(|(cost, demand)| cost + demand)),
        (101, 121)
    );
    assert!(
        pairs(&generate("e"), 0)
            .iter()
            .all(|(cost, demand)| (0..=10).contains(&(1000 / demand - cost)))
    );
    // 0.6 × 15 × 50, plus 0.4 times the fullest agent's use, which is a little over 15 × 50.
    let (a, b) = (capacity(&generate("a")), capacity(&generate("b")));
    assert!((740..850).contains(&a) && (b - 7 * a / 10).abs() <= 1, "{a} {b}");
}

#[test]
fn a_peak_load_is_the_sum_of_demands_near_the_first() {
    let instance = generate("peak-load --resources 2 --demands 15-25 --qualified 0.5");
    assert_eq!(instance.objective, Objective::MinMaxLoad);
    let (first, second) = (pairs(&instance, 0), pairs(&instance, 1));
    assert_eq!(extremes(first.iter().map(|pair| pair.1)), (1500, 2500));
    for ((load, first), (_, second)) in first.iter().zip(&second) {
        assert!(*load == first + second && 4 * (first - second).abs() <= *first);
    }
    // One agent in four is sure, and half of the others qualify.
    assert!((450..550).contains(&first.len()));
    assert!((0..200).all(|job| (0..4).any(|agent| instance.cost(Some(agent), job).is_some())));
}

#[test]
fn the_seed_alone_decides_and_bad_recipes_are_refused() {
    assert_eq!(generate("e --seed 1"), generate("e --seed 1"));
    assert_ne!(generate("e --seed 1"), generate("e --seed 2"));
    for (words, cause) in [
        ("c --agents 0 --jobs 1", "needs an agent"),
        ("c --agents 60000 --jobs 1000000", "the limit is"),
        ("c --agents 1 --jobs 1 --demands 1-2", "only to peak-load"),
        ("a --agents 1 --jobs 1 --capacity-factor 1", "rule of their own"),
        ("c --agents 1 --jobs 1 --qualified 2", "from 0 to 1"),
    ] {
        Folder::new().run(&format!("generate {words}")).assert_refused(cause);
    }
}

/// One job on two agents: the instances cost 10 or 30, and 20 or 60.
fn benchmark() -> Folder {
    let folder = Folder::new();
    folder.write("set/pair.txt", "2\n2 1  10 30  1 1  1 1\n2 1  20 60  1 1  1 1").write(
        "best.csv",
        "source,file,instance,objective,best_known\nx,a/pair.txt,1,min-cost,8\n\
         x,pair.txt,2,min-cost,20\nx,pair.txt,1,max-profit,40\nx,pair.txt,2,max-profit,48\n",
    );
    folder
}

fn bench_lines(folder: &Folder, words: &str) -> Vec<Value> {
    let out = folder.run(&format!("bench set --json {WORK} {words}")).out;
    out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn bench_gives_signed_gaps_to_the_table_for_the_objective() {
    let folder = benchmark();
    folder.write("set/notes.md", "not a problem");
    let lines = bench_lines(&folder, "--best-known best.csv --objective max-profit");
    assert_eq!([&lines[0]["gap"], &lines[1]["gap"]], [&json!(0.25), &json!(-0.25)]);
    assert_eq!(
        (&lines[2]["kind"], &lines[2]["reached_best_known"]),
        (&json!("summary"), &json!(1))
    );
    let ran = folder.run("bench set --best-known best.csv --algorithm mth,tabu");
    assert_has(
        &ran.out,
        "tabu: solved 2 of 2, 1 at the best known value; mean gap 12.500%, worst 25.000%",
    );
    assert_has(&ran.err, "notes.md: skipped");
}

#[test]
fn without_a_table_bench_compares_the_algorithms_with_each_other() {
    let folder = Folder::new();
    folder.run("generate d --agents 4 --jobs 20 --output d.json");
    folder.write("set/d.json", &folder.read("d.json"));
    let lines = bench_lines(&folder, "--algorithm mth --algorithm tabu");
    assert_eq!(lines[0]["best_known"], lines[1]["objective"]);
    assert!(lines[0]["gap"].as_f64() > Some(0.0) && lines[1]["gap"] == 0.0);
}

#[test]
fn bench_refuses_a_bad_table_before_it_runs() {
    for (table, cause) in [
        ("name,value\npair.txt,1", "`file` and `best_known`"),
        ("file,best_known\npair.txt,ten", "line 2"),
        ("file,best_known\npair.txt,1\npair.txt,2", "an earlier row"),
        ("file,best_known\nother.txt,1", "no instance to solve"),
    ] {
        benchmark()
            .write("bad.csv", table)
            .run("bench set --best-known bad.csv")
            .assert_refused(cause);
    }
}
