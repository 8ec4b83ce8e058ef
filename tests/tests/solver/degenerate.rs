//! Problems at the edge of the model get the right answer from every algorithm.

use gapfit_core::{FORBIDDEN, Infeasibility, NO_AGENT, Objective, Status};
use gapfit_tests::algorithms::{Family, Subject};
use gapfit_tests::{Instance, Report, Run};

test_every_algorithm!(
    no_jobs_cost_nothing,
    one_agent_takes_every_job,
    zero_demands_fit_zero_capacities,
    pins_can_decide_everything,
    sums_pass_32_bits,
    a_job_with_nowhere_to_go_is_named,
    a_shortage_is_measured,
);

/// Solves the problem under each objective that the algorithm supports.
fn solve_each<A: Family>(instance: Instance, check: impl Fn(&Report, Objective)) {
    let objectives = [Objective::MinCost, Objective::MaxProfit, Objective::MinMaxLoad];
    let variants = objectives.map(|objective| Instance { objective, ..instance.clone() });
    let supported = Vec::from_iter(variants.iter().filter(|variant| A::refusal(variant).is_none()));
    assert!(!supported.is_empty());
    for variant in supported {
        check(&A::default().solve(variant, &Run::new(1, 1_000_000)), variant.objective);
    }
}

fn costs<const JOBS: usize>(rows: &[[i32; JOBS]]) -> Instance {
    Instance::from_costs(Objective::MinCost, rows)
}

fn assert_optimal(report: &Report, objective: i64) {
    assert_eq!(
        (report.outcome.status, report.outcome.objective),
        (Status::Optimal, Some(objective))
    );
}

fn no_jobs_cost_nothing<A: Family>() {
    for instance in [costs::<0>(&[]), costs(&[[], []]), costs(&[[]]).with_resource(&[], &[0])] {
        solve_each::<A>(instance, |report, _| assert_optimal(report, 0));
    }
}

fn one_agent_takes_every_job<A: Family>() {
    let instance = costs(&[[3, 4, 5]]).with_resource(&[1, 2, 3], &[6]);
    solve_each::<A>(instance, |report, _| assert_optimal(report, 12));
}

fn zero_demands_fit_zero_capacities<A: Family>() {
    let instance = costs(&[[1, 9], [8, 2]]).with_resource(&[0, 0], &[0, 0]);
    solve_each::<A>(instance, |report, objective| match objective {
        Objective::MinCost => assert_optimal(report, 1 + 2),
        Objective::MaxProfit => assert_optimal(report, 9 + 8),
        _ => assert_optimal(report, 2),
    });
}

fn pins_can_decide_everything<A: Family>() {
    let instance = Instance { pins: vec![1, 0, 1], ..costs(&[[1, 9, 1], [8, 2, 8]]) };
    solve_each::<A>(instance, |report, _| assert_eq!(report.assignment, Some(vec![1, 0, 1])));
}

fn sums_pass_32_bits<A: Family>() {
    let total = 3 * i64::from(i32::MAX);
    let instance = costs(&[[i32::MAX; 3]]).with_resource(&[i32::MAX; 3], &[total]);
    solve_each::<A>(instance, |report, _| assert_optimal(report, total));
}

fn a_job_with_nowhere_to_go_is_named<A: Family>() {
    let forbidden = costs(&[[1, FORBIDDEN], [1, FORBIDDEN]]);
    let too_large = costs(&[[1, 1], [1, 1]]).with_resource(&[1, 6], &[5, 5]);
    let pinned_where_too_large = Instance {
        pins: vec![NO_AGENT, 0],
        ..costs(&[[1, 1], [1, 1]]).with_resource(&[1, 6], &[5, 9])
    };
    let no_agents = costs::<2>(&[]);
    for (instance, job) in
        [(forbidden, 1), (too_large, 1), (pinned_where_too_large, 1), (no_agents, 0)]
    {
        solve_each::<A>(instance, |report, _| {
            assert_eq!(report.infeasibility, Some(Infeasibility::JobFitsNoAgent { job }));
        });
    }
}

fn a_shortage_is_measured<A: Family>() {
    let instance =
        costs(&[[1; 3]; 2]).with_resource(&[1; 3], &[3, 3]).with_resource(&[4, 4, 3], &[7, 3]);
    solve_each::<A>(instance.clone(), |report, _| {
        let Some(Infeasibility::Shortage { resource: 1, demand, capacity }) = report.infeasibility
        else {
            panic!("{report:?}");
        };
        assert_eq!(demand - capacity, 1);
        assert_eq!(instance.overload(report.least_overloaded.as_ref().unwrap()), 1);
    });
}
