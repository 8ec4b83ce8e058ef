//! The `gapfit` command.

use std::process::ExitCode;
use std::time::Instant;

use anyhow::{Context, Result, bail};
use clap::Parser;
use gapfit::algorithm::AlgorithmArgs;
use gapfit_core::{FORBIDDEN, NO_AGENT, Objective, Options, Problem, Status};

#[derive(Parser)]
enum Command {
    /// Solve an OR-Library or matrix JSON file of integers
    Solve(Solve),
}

#[derive(clap::Args)]
struct Solve {
    file: String,
    #[arg(long)]
    instance: Option<usize>,
    #[arg(long)]
    objective: Option<String>,
    #[command(flatten)]
    algorithm: AlgorithmArgs,
    #[arg(long)]
    time_limit: Option<f64>,
    #[arg(long)]
    work_limit: Option<u64>,
    #[arg(long, default_value_t = 0)]
    seed: u64,
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=1))]
    threads: u8,
    #[arg(long)]
    workspace: Option<usize>,
    #[arg(long)]
    json: bool,
}

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct Matrix {
    objective: String,
    cost: Vec<Vec<Option<i32>>>,
    demand: Vec<Vec<Vec<i32>>>,
    capacity: Vec<Vec<i64>>,
}

fn read(text: &str) -> Result<Vec<Matrix>> {
    if text.trim_start().starts_with('{') {
        return Ok(vec![serde_json::from_str(text)?]);
    }
    let first_line = text.trim_start().lines().next().context("the file is empty")?;
    let mut numbers = text.split_ascii_whitespace().map(str::parse::<i32>);
    let mut next = || -> Result<i32> { Ok(numbers.next().context("the file ends early")??) };
    let count = if first_line.split_whitespace().count() == 1 { next()? } else { 1 };
    let mut instances = Vec::new();
    for _ in 0..count {
        let (agents, jobs) = (next()?, next()?);
        let mut table = |rows, columns| -> Result<Vec<Vec<i32>>> {
            (0..rows).map(|_| (0..columns).map(|_| next()).collect()).collect()
        };
        let cost = table(agents, jobs)?.into_iter().map(|row| row.into_iter().map(Some).collect());
        instances.push(Matrix {
            objective: "min-cost".into(),
            cost: cost.collect(),
            demand: vec![table(agents, jobs)?],
            capacity: vec![table(1, agents)?.concat().into_iter().map(i64::from).collect()],
        });
    }
    Ok(instances)
}

fn solve(args: &Solve, matrix: &Matrix, start: Instant) -> Result<u8> {
    let objective = match args.objective.as_ref().unwrap_or(&matrix.objective).as_str() {
        "min-cost" => Objective::MinCost,
        "max-profit" => Objective::MaxProfit,
        "min-max-load" => Objective::MinMaxLoad,
        other => bail!("unknown objective `{other}`"),
    };
    let cost: Vec<_> = matrix.cost.iter().flatten().map(|c| c.unwrap_or(FORBIDDEN)).collect();
    let (demand, capacity) = (matrix.demand.concat().concat(), matrix.capacity.concat());
    let jobs = matrix.cost.first().map_or(0, Vec::len);
    let problem = Problem::new(objective, matrix.cost.len(), jobs, &cost)?;
    let problem = problem.with_resources(matrix.capacity.len(), &demand, &capacity)?;
    let mut options = Options::default();
    options.seed = args.seed;
    options.work_limit = args.work_limit.or(args.time_limit.map(|_| Options::NO_WORK_LIMIT));
    let engine = args.algorithm.choose()?;
    let roomy = engine.workspace_size(problem.dimensions()).recommended + (512 << 10);
    let mut workspace = vec![0; args.workspace.unwrap_or(roomy)];
    let mut search = engine.begin(&problem, &options, None, &mut workspace)?;
    let seconds = || start.elapsed().as_secs_f64();
    while search.step(100_000).is_none() && args.time_limit.is_none_or(|limit| seconds() < limit) {}
    let outcome = search.outcome();
    let assignment: Option<Vec<_>> =
        search.assignment().map(|all| all.iter().map(|&a| (a != NO_AGENT).then_some(a)).collect());
    if args.json {
        let line = serde_json::json!({
            "version": 1, "status": format!("{:?}", outcome.status).to_lowercase(),
            "objective": outcome.objective, "bound": outcome.bound, "assignment": assignment,
            "seconds": seconds(), "work": outcome.work,
        });
        println!("{line}");
    } else {
        println!("{outcome:?} in {:.3} s", seconds());
    }
    Ok(match outcome.status {
        Status::Optimal | Status::Feasible => 0,
        Status::Infeasible => 3,
        Status::Unknown => 4,
    })
}

fn run(args: &Solve) -> Result<u8> {
    let mut start = Instant::now();
    let text = match args.file.as_str() {
        "-" => std::io::read_to_string(std::io::stdin())?,
        path => std::fs::read_to_string(path)?,
    };
    let mut worst = None;
    for (index, matrix) in read(&text)?.iter().enumerate() {
        if args.instance.is_none_or(|wanted| wanted == index + 1) {
            worst = worst.max(Some(solve(args, matrix, start)?));
            start = Instant::now();
        }
    }
    worst.context("there is no such instance")
}

fn main() -> ExitCode {
    let Command::Solve(args) = Command::parse();
    ExitCode::from(run(&args).unwrap_or_else(|error| {
        eprintln!("error: {}: {error:#}", args.file);
        2
    }))
}
