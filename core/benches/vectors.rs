//! Times the hot loops and a whole solve, with and without vector instructions.
//!
//! Run it with `cargo bench -p gapfit-core --features internals`. The variants take turns, and each
//! one's fastest turn counts, which filters out a noisy machine.

use std::hint::black_box;
use std::time::Instant;

use gapfit_core::algorithms::Auto;
use gapfit_core::internals::{blend_rows, price_columns, price_pairs, scan_rows, update_inverse};
use gapfit_core::{Objective, Options, Problem, Solver};
use rand_core::{RngCore, SeedableRng};
use rand_xoshiro::Xoshiro128PlusPlus;

const CELLS: usize = 512;
const SHIFT: usize = 37;
const PASSES: usize = 20_000;

/// The kernel, one cell at a time.
fn blend_scalar(rows: [&mut [f32]; 2], passes: usize) {
    let [mut row, mut next] = rows;
    for _ in 0..passes {
        for (next, (kept, shifted)) in next[SHIFT..].iter_mut().zip(row[SHIFT..].iter().zip(&*row))
        {
            *next = 0.75 * kept + 0.25 * shifted;
            // Emits no instruction, but keeps the compiler from vectorising the loop.
            black_box(());
        }
        std::mem::swap(&mut row, &mut next);
    }
}

/// The fastest time of each variant, in seconds.
fn race<const N: usize>(turns: usize, mut run: impl FnMut(usize)) -> [f64; N] {
    let mut fastest = [f64::INFINITY; N];
    for _ in 0..turns {
        for (variant, fastest) in fastest.iter_mut().enumerate() {
            let start = Instant::now();
            run(variant);
            *fastest = fastest.min(start.elapsed().as_secs_f64());
        }
    }
    fastest
}

fn time_kernel() {
    let (mut row, mut next) = ([1.0; SHIFT + CELLS], [1.0; SHIFT + CELLS]);
    let times: [f64; 3] = race(30, |variant| {
        let rows = black_box([&mut row[..], &mut next[..]]);
        match variant {
            0 => blend_scalar(rows, PASSES),
            _ => blend_rows(rows, SHIFT, 0.25, PASSES, variant == 1),
        }
    });
    report("kernel", "cell", PASSES * CELLS, times);
}

fn report(subject: &str, unit: &str, units: usize, times: [f64; 3]) {
    for (name, time) in ["scalar", "portable", "vector"].into_iter().zip(times) {
        let (each, gain) = (1e9 * time / units as f64, times[0] / time);
        println!("{subject}, {name:8} {each:6.3} ns per {unit}  {gain:5.1} x scalar");
    }
}

/// Runs `body` on a problem of type D, where cheap jobs are large.
fn with_problem(agents: usize, jobs: usize, body: fn(&Problem)) {
    let mut random = Xoshiro128PlusPlus::seed_from_u64(1);
    let mut below = |count: u32| (random.next_u32() % count) as i32;
    let demand: Vec<i32> = (0..agents * jobs).map(|_| 1 + below(100)).collect();
    let cost: Vec<i32> = demand.iter().map(|demand| 101 - demand + below(21)).collect();
    let capacity = |row: &[i32]| i64::from(row.iter().sum::<i32>()) * 4 / 5 / agents as i64;
    let capacity: Vec<i64> = demand.chunks(jobs).map(capacity).collect();
    let problem = Problem::new(Objective::MinCost, agents, jobs, &cost)
        .and_then(|problem| problem.with_resources(1, &demand, &capacity))
        .expect("the problem is valid");
    body(&problem);
}

fn time_pricing(problem: &Problem) {
    const PASSES: usize = 200;
    let size = problem.dimensions();
    let (mut workspace, mut loan) = (vec![0; Auto::workspace_size(size).minimum], vec![0; 1 << 16]);
    let times = race(5, |variant| {
        let loan = if variant == 0 { &mut [] } else { &mut loan[..] };
        price_pairs(problem, &mut workspace, loan, PASSES, variant < 2).expect("there is room");
    });
    report("pricing", "pair", PASSES * size.agents * size.jobs, times);
}

/// The path scan, one place at a time.
fn scan_scalar(costs: &[i32], ranks: &[i64], labels: &mut [i64], via: &mut [u32]) -> usize {
    labels.fill(i64::MAX);
    let scan = |(row, job): (&[i32], u32)| {
        let mut nearest = (i64::MAX, 0);
        for (place, &cost) in row.iter().enumerate() {
            if i64::from(cost) < labels[place] {
                (labels[place], via[place]) = (cost.into(), job);
            }
            nearest = nearest.min((2 * labels[place] + ranks[place], place));
        }
        nearest.1
    };
    costs.chunks(ranks.len()).zip(0..).map(scan).sum()
}

fn time_path_scan() {
    const ROWS: usize = 30;
    let mut random = Xoshiro128PlusPlus::seed_from_u64(1);
    let costs: Vec<i32> = (0..ROWS * CELLS).map(|_| (random.next_u32() >> 12) as i32).collect();
    let (ranks, mut labels, mut via, mut sums) = ([0; CELLS], [0; CELLS], [0; CELLS], [0; 3]);
    let times = race(2000, |variant| {
        sums[variant] = match variant {
            0 => scan_scalar(black_box(&costs), black_box(&ranks), &mut labels, &mut via),
            _ => {
                scan_rows(black_box(&costs), black_box(&ranks), &mut labels, &mut via, variant == 1)
            }
        };
        black_box(&via);
    });
    assert_eq!(sums, [sums[0]; 3]);
    report("path scan", "pair", costs.len(), times);
}

/// A step along a line, one entry at a time.
fn step_scalar(sums: &mut [f64], terms: &[f64]) {
    for (sum, term) in sums.iter_mut().zip(terms) {
        *sum += 0.5 * term;
        black_box(());
    }
}

fn time_pivot() {
    const BASIS: usize = 100;
    const COLUMNS: usize = 2000;
    const PIVOTS: usize = 200;
    let (mut inverse, line) = (vec![1.0; BASIS * BASIS], [1.0; BASIS]);
    let times = race(30, |variant| {
        for _ in 0..PIVOTS {
            let scalar = |other: &mut [f64]| {
                step_scalar(other, &line);
                other.iter().zip(black_box(&line)).map(|(one, other)| one * other).sum::<f64>()
            };
            black_box(match variant {
                0 => inverse.chunks_exact_mut(BASIS).map(scalar).sum(),
                _ => update_inverse(&mut inverse, black_box(&line), variant == 1),
            });
        }
    });
    report("pivot", "entry", PIVOTS * BASIS * BASIS, times);

    let (mut priced, drifts) = (vec![0.0; COLUMNS], vec![1.0; COLUMNS]);
    let times = race(30, |variant| {
        for _ in 0..PIVOTS {
            match variant {
                0 => step_scalar(&mut priced, black_box(&drifts)),
                _ => price_columns(&mut priced, black_box(&drifts), variant == 1),
            }
        }
    });
    report("columns", "column", PIVOTS * COLUMNS, times);
}

fn time_solve(problem: &Problem) {
    let mut workspace = vec![0; Auto::workspace_size(problem.dimensions()).recommended];
    let mut outcomes = [None; 2];
    let times: [f64; 2] = race(5, |variant| {
        let mut options = Options::default();
        (options.portable, options.work_limit) = (variant == 0, Some(200_000_000));
        let solver = Solver::new(problem, &Auto::default(), &options, &mut workspace);
        outcomes[variant] = Some(solver.expect("the workspace is large enough").solve());
    });
    assert_eq!(outcomes[0], outcomes[1]);
    let work = outcomes[0].map_or(0, |outcome| outcome.work) as f64;
    for (name, time) in ["portable", "vector"].into_iter().zip(times) {
        let per_unit = 1e9 * time / work;
        println!("solve,  {name:8} {per_unit:6.3} ns per unit  {:5.1} x portable", times[0] / time);
    }
}

fn main() {
    time_kernel();
    time_path_scan();
    time_pivot();
    with_problem(80, 1600, time_pricing);
    with_problem(20, 200, time_solve);
}
