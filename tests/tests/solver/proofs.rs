//! The algorithms that prove things do prove them, in little work.

use gapfit_core::algorithms::{Auto, Exact};
use gapfit_core::internals::OneStrategy;
use gapfit_core::{FORBIDDEN, Infeasibility, Methods, Objective, Stop};
use gapfit_tests::algorithms::Subject;
use gapfit_tests::{Choices, Instance, Kind, Report, Run, Size, optimum};

use crate::cases::{for_kind, for_problems, for_problems_where};

const PROVERS: [fn() -> Box<dyn Subject>; 2] =
    [|| Box::new(Auto::default()), || Box::new(Exact::default())];

/// Whether both algorithms end proved. Past the oracle, each one's answer tests the other's proof.
fn is_proved(instance: &Instance, seed: u64, work_limit: u64) -> bool {
    let reports = PROVERS.map(|prover| prover().solve(instance, &Run::new(seed, work_limit)));
    if instance.positions().count() <= *Size::BRANCHING.jobs.end() {
        let optimum = optimum(instance);
        reports.iter().for_each(|report| report.audit_against_optimum(instance, optimum));
    }
    Report::audit_against_each_other(&reports, instance);
    reports.iter().all(|report| report.outcome.stop == Some(Stop::Proved))
}

#[test]
fn small_problems_without_rules_end_proved() {
    for (size, count, work_limit) in [
        (Size::TINY, 2000, 10_000_000),
        (Size::SMALL, 4000, 30_000_000),
        (Size::BRANCHING, 400, 200_000_000),
    ] {
        for_problems(&size, count, |instance, seed| assert!(is_proved(instance, seed, work_limit)));
    }
}

#[test]
fn small_problems_under_any_rules_end_proved() {
    for kind in Kind::ALL.into_iter().filter(|&kind| kind != Kind::Plain) {
        for (size, count) in [(Size::TINY, 300), (Size::SMALL, 500), (Size::BRANCHING, 25)] {
            // A dozen jobs under several goals, set-ups and soft limits can outgrow the work.
            let may_stay_open = kind == Kind::Wishes && size.jobs == Size::BRANCHING.jobs;
            let (mut open, mut tried) = (0, 0);
            for_kind(kind, &size, count, |instance, seed| {
                let is_proved = is_proved(instance, seed, 200_000_000);
                assert!(is_proved || may_stay_open);
                (open, tried) = (open + usize::from(!is_proved), tried + 1);
            });
            assert!(open <= tried / 8, "{open} of {tried}");
        }
    }
}

#[test]
fn each_exact_search_is_right_on_its_own() {
    // Only problems that have twin agents or jobs reach the rules that skip mirror images.
    let has_twins = |instance: &Instance| {
        let rows = || instance.cost.chunks(instance.jobs);
        rows().nth(1) == rows().next() || rows().all(|row| row[1] == row[2])
    };
    for (count, wanted) in [(1000, &has_twins as &dyn Fn(&Instance) -> bool), (1000, &|_| true)] {
        let (mut proved, mut tried) = (0, 0);
        for_problems_where(
            &Size { agents: 2..=5, jobs: 6..=10 },
            count,
            wanted,
            |instance, seed| {
                let optimum = optimum(instance);
                for enumerates in [false, true] {
                    let report =
                        OneStrategy { enumerates }.solve(instance, &Run::new(seed, 3_000_000));
                    report.audit_against_optimum(instance, optimum);
                    proved += usize::from(report.outcome.stop == Some(Stop::Proved));
                    tried += 1;
                }
            },
        );
        assert!(proved * 10 >= tried * 8, "{proved} of {tried}");
    }
}

/// The exceptions are mostly problems whose entries are near 2^31 and differ in their last digits.
#[test]
fn nearly_all_problems_of_twenty_jobs_end_proved_in_milliseconds() {
    let (mut proved, mut tried) = (0, 0);
    for_problems(&Size { agents: 2..=5, jobs: 14..=20 }, 200, |instance, seed| {
        proved += usize::from(is_proved(instance, seed, 20_000_000));
        tried += 1;
    });
    assert!(proved * 10 >= tried * 9, "{proved} of {tried}");
}

/// From a poor start, the exact search runs on a graph that has many edges and no demands.
#[test]
fn a_problem_without_resources_is_proved_from_any_start() {
    let has_no_rows = |instance: &Instance| instance.resources == 0 && !instance.is_peak_load();
    for_problems_where(&Size::MEDIUM, 100, has_no_rows, |instance, seed| {
        let run = Run { start: Some(instance.planted.clone()), ..Run::new(seed, 30_000_000) };
        for prover in PROVERS {
            assert_eq!(prover().solve(instance, &run).outcome.stop, Some(Stop::Proved));
        }
    });
}

#[test]
fn identical_agents_are_not_tried_in_every_order() {
    // Sixteen jobs of 10 to 25 on eight agents: the best pairs them off at 35 each, but for the
    // one more that the longest job takes.
    let loads: [i32; 16] = std::array::from_fn(|job| 10 + job as i32 + i32::from(job == 15));
    let instance = Instance::from_costs(Objective::MinMaxLoad, &[loads.map(|load| 1000 * load); 8]);
    for prover in PROVERS {
        let outcome = prover().solve(&instance, &Run::new(1, 20_000_000)).outcome;
        assert_eq!((outcome.stop, outcome.objective), (Some(Stop::Proved), Some(36_000)));
    }
}

#[test]
fn a_shortage_among_some_agents_names_them() {
    // Jobs 0 to 2 need 12 of the 10 that their two agents have. The third agent has plenty.
    let instance = Instance::from_costs(
        Objective::MinCost,
        &[[1; 4], [1; 4], [FORBIDDEN, FORBIDDEN, FORBIDDEN, 1]],
    )
    .with_resource(&[4; 4], &[5, 5, 100]);
    for prover in PROVERS {
        let report = prover().solve(&instance, &Run::new(1, 1_000_000));
        assert_eq!(
            report.infeasibility,
            Some(Infeasibility::Shortage { resource: 0, demand: 12, capacity: 10 })
        );
        assert_eq!((report.short_agents, report.short_jobs), (vec![0, 1], vec![0, 1, 2]));
    }
}

#[test]
fn a_packing_that_fails_with_room_to_spare_exhausts_the_search() {
    let instance =
        Instance::from_costs(Objective::MinCost, &[[1; 3]; 2]).with_resource(&[4; 3], &[7, 7]);
    for prover in PROVERS {
        let report = prover().solve(&instance, &Run::new(1, 1_000_000));
        assert_eq!(report.infeasibility, Some(Infeasibility::SearchExhausted));
        assert_eq!(instance.overload(&report.least_overloaded.unwrap()), 1);
    }
}

#[test]
fn the_default_algorithm_reports_the_methods_that_fit_its_workspace() {
    let instance = Instance::from_seed(1, &Size::MEDIUM);
    let size = Auto::workspace_size(instance.dimensions());
    let methods = |length| {
        let run = Run { workspace: Some(length), ..Run::new(1, 0) };
        let Methods { local_search, prices, message_passing, exact_search, .. } =
            Auto::default().solve(&instance, &run).outcome.methods;
        (local_search, prices, message_passing, exact_search)
    };
    assert!(matches!(methods(size.minimum), (true, _, false, false)));
    assert_eq!(methods(size.recommended), (true, true, true, true));
}

/// The exceptions rest on a limit that rules out a pair on its own, or that carries little.
#[test]
fn the_limits_that_a_conflict_names_mostly_cannot_be_kept_even_alone() {
    let (mut complete, mut conflicts) = (0, 0);
    for_kind(Kind::Wishes, &Size { agents: 2..=4, jobs: 4..=7 }, 1000, |instance, seed| {
        let report = Auto::default().solve(instance, &Run::new(seed, 200_000));
        if report.infeasibility == Some(Infeasibility::Conflict) {
            conflicts += 1;
            complete += usize::from(report.conflict_is_complete(instance));
        }
    });
    assert!(conflicts >= 10 && complete * 3 >= conflicts * 2, "{complete} of {conflicts}");
}

/// Agents that must each be filled to within `width`, by some of `jobs` optional jobs.
fn exact_fills(choices: &mut Choices, agents: usize, jobs: usize, width: i64) -> Instance {
    let mut draw = |count| Vec::from_iter((0..count).map(|_| choices.number(100..=999) as i32));
    let (cost, demand) = (draw(agents * jobs), draw(agents * jobs));
    let mut capacity = vec![0; agents];
    for job in (0..jobs).filter(|job| job % 4 < agents) {
        capacity[job % 4] += i64::from(demand[job % 4 * jobs + job]);
    }
    let mut instance = Instance {
        objective: Objective::MaxProfit,
        agents,
        jobs,
        resources: 1,
        cost,
        demand,
        capacity,
        unassigned_cost: vec![0; jobs],
        ..Default::default()
    };
    instance.rules.min_use = instance.capacity.iter().map(|most| most - width).collect();
    instance
}

#[test]
fn floors_just_under_the_capacities_end_proved() {
    for seed in 0..120 {
        // The oracle judges the small ones.
        let (agents, jobs, width) =
            if seed < 110 { (3, 10, seed as i64 % 4 * 10) } else { (2, 21, 0) };
        let instance = exact_fills(&mut Choices::from_seed(seed), agents, jobs, width);
        assert!(is_proved(&instance, seed, 300_000_000), "{instance:?}");
    }
}

#[test]
fn twin_agents_are_proved_without_their_mirror_images() {
    // Each of six agents gets the same, so without the twins the tree would be 720 times as large.
    let (agents, jobs, choices) = (6, 12, &mut Choices::from_seed(1));
    let loads = Vec::from_iter((0..jobs).map(|_| choices.number(10_000..=99_999) as i32));
    let (objective, cost) = (Objective::MaxMinLoad, loads.repeat(agents));
    let mut instance = Instance { objective, agents, jobs, cost, ..Default::default() };
    instance.rules.apart = vec![vec![0, 1, 2], vec![3, 4]];
    assert!(is_proved(&instance, 1, 100_000_000));
}
