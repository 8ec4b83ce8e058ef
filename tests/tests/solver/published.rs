//! What makes each published algorithm the one in its paper.

use gapfit_core::algorithms::{
    Annealing, Bees, ChainedShift, Descent, Desirability, IteratedTabu, Mth, Selection, Tabu,
};
use gapfit_core::{Error, FORBIDDEN, Objective, Status, Stop};
use gapfit_tests::algorithms::Subject;
use gapfit_tests::{Choices, Instance, Report, Run};

const AMPLE_WORK: u64 = 2_000_000_000;

/// The defaults with some fields changed.
macro_rules! with {
    ($algorithm:ty { $($field:ident: $value:expr),+ }) => {{
        let mut algorithm = <$algorithm>::default();
        $(algorithm.$field = $value;)+
        algorithm
    }};
}

/// Twelve problems like Osman's, with 4 agents and 20 jobs.
fn problems(objective: Objective) -> Vec<Instance> {
    let problem = |seed| {
        let choices = &mut Choices::from_seed(seed);
        let mut table = |range: [i64; 2]| -> Vec<_> {
            (0..80).map(|_| choices.number(range[0]..=range[1]) as i32).collect()
        };
        let (cost, demand, capacity) = (table([10, 50]), table([5, 25]), vec![70; 4]);
        let sized = Instance { agents: 4, jobs: 20, resources: 1, ..Instance::default() };
        Instance { objective, cost, demand, capacity, ..sized }
    };
    (0..12).map(problem).collect()
}

/// Solves with an algorithm that must end by itself.
fn finish(algorithm: &impl Subject, instance: &Instance) -> Report {
    let report = algorithm.solve(instance, &Run::new(0, AMPLE_WORK));
    assert!(matches!(report.outcome.stop, Some(Stop::Finished | Stop::Proved)), "{algorithm:?}");
    report
}

fn objectives(algorithm: &impl Subject, objective: Objective) -> Vec<i64> {
    let solve = |instance| finish(algorithm, instance).outcome.objective.unwrap();
    problems(objective).iter().map(solve).collect()
}

/// `better` goes on from where `worse` ends, so it never loses, and it sometimes wins.
fn assert_extends(better: &impl Subject, worse: &impl Subject, objective: Objective) {
    let (better, worse) = (objectives(better, objective), objectives(worse, objective));
    assert!(better.iter().zip(&worse).all(|(better, worse)| better <= worse));
    assert_ne!(better, worse);
}

fn total(algorithm: &impl Subject, objective: Objective) -> i64 {
    objectives(algorithm, objective).iter().sum()
}

#[test]
fn mth_serves_the_job_with_the_most_to_lose_first() {
    // In job order, job 0 would take agent 0 and leave job 1 to pay 10.
    let instance = Instance::from_costs(Objective::MinCost, &[[1, 2], [2, 10]])
        .with_resource(&[1, 1], &[1, 1]);
    let mth = with!(Mth { desirability: Desirability::Cost, shift_pass: false });
    assert_eq!(finish(&mth, &instance).assignment.unwrap(), [1, 0]);
}

#[test]
fn each_desirability_has_its_own_favourite_until_the_shift_pass() {
    // Savings per demand are 10/20, 8/4, 1/2 and 2/5; shares are 1, 1, 1 and 0.05.
    let instance = Instance::from_costs(Objective::MinCost, &[[1], [3], [10], [9]])
        .with_resource(&[20, 4, 2, 5], &[20, 4, 2, 100]);
    let favourites = |shift_pass| {
        use Desirability::*;
        [Cost, CostPerDemand, Demand, CapacityShare, All].map(|desirability| {
            let mth = with!(Mth { desirability: desirability, shift_pass: shift_pass });
            finish(&mth, &instance).assignment.unwrap()[0]
        })
    };
    assert_eq!(favourites(false), [0, 1, 2, 3, 0]);
    assert_eq!(favourites(true), [0; 5]);
}

/// Whether two agents can exchange up to `lambda` jobs each, and gain.
fn can_improve(instance: &Instance, assignment: &[u16], lambda: u32) -> bool {
    let problem = instance.problem();
    let cost = problem.evaluate(assignment).unwrap().objective();
    let pairs = (0..instance.agents as u16).flat_map(|one| (0..one).map(move |other| (one, other)));
    for (one, other) in pairs {
        let subsets = |agent| {
            let jobs: Vec<_> = (0..instance.jobs).filter(|&job| assignment[job] == agent).collect();
            let pick = |mask: u32| (0..jobs.len()).filter(move |bit| mask >> bit & 1 == 1);
            let masks = (0..1_u32 << jobs.len()).filter(|mask| mask.count_ones() <= lambda);
            masks.map(|mask| pick(mask).map(|bit| jobs[bit]).collect()).collect::<Vec<Vec<_>>>()
        };
        for going in subsets(one) {
            for coming in subsets(other) {
                let mut changed = assignment.to_vec();
                going.iter().for_each(|&job| changed[job] = other);
                coming.iter().for_each(|&job| changed[job] = one);
                let changed = problem.evaluate(&changed).unwrap();
                if changed.objective() < cost && changed.is_feasible() {
                    return true;
                }
            }
        }
    }
    false
}

#[test]
fn descent_ends_where_no_interchange_of_its_size_improves() {
    let mut improvable_by_pairs = 0;
    for instance in problems(Objective::MinCost) {
        for selection in [Selection::First, Selection::Best] {
            for lambda in [1, 2] {
                let descent =
                    with!(Descent { lambda: lambda, selection: selection, random_start: true });
                let assignment = finish(&descent, &instance).assignment.unwrap();
                assert!(!can_improve(&instance, &assignment, lambda));
                improvable_by_pairs += u32::from(can_improve(&instance, &assignment, 2));
            }
        }
    }
    assert!(improvable_by_pairs > 0);
}

#[test]
fn the_two_selections_take_different_first_moves() {
    // Agent 2 has room for one job. Job 0 comes first and saves 1; job 1 saves 5. Once job 0 is
    // there, job 1 cannot displace it, as job 0 may not go to agent 1.
    let instance =
        Instance::from_costs(Objective::MinCost, &[[9, FORBIDDEN], [FORBIDDEN, 9], [8, 4]])
            .with_resource(&[1, 1], &[1, 1, 1]);
    let run = Run { start: Some(vec![0, 1]), ..Run::new(0, AMPLE_WORK) };
    let ends = [Selection::First, Selection::Best].map(|selection| {
        with!(Descent { selection: selection }).solve(&instance, &run).assignment.unwrap()
    });
    assert_eq!(ends, [[2, 1], [0, 2]]);
}

#[test]
fn each_of_osmans_methods_builds_on_the_one_before() {
    let cost = Objective::MinCost;
    assert_extends(&Descent::default(), &Mth::default(), cost);
    assert!(total(&Annealing::default(), cost) < total(&Descent::default(), cost));
}

/// A restart that the memory did not steer would repeat the first start, and a random one would
/// take its place. So only the memory can give a gain that is the same for every seed.
#[test]
fn the_long_term_memory_leads_to_other_starts_without_random_numbers() {
    let remembering = with!(Descent { long_term_memory: true, restarts: 1 });
    assert_extends(&remembering, &Descent::default(), Objective::MinCost);
    let has_certain_gain = |instance: &&Instance| {
        let outcome = |seed| remembering.solve(instance, &Run::new(seed, AMPLE_WORK)).outcome;
        (1..4).all(|seed| outcome(seed) == outcome(0))
            && outcome(0).objective < finish(&Descent::default(), instance).outcome.objective
    };
    assert!(problems(Objective::MinCost).iter().filter(has_certain_gain).count() >= 2);
}

/// Cooled this fast, a run freezes in a local optimum about 2% above the best. Ten more laps at
/// that temperature gain a tenth of that, and ten resets nearly all of it.
#[test]
fn temperature_resets_free_a_frozen_annealing() {
    let [frozen, reset] = [0, 10].map(|resets| {
        let quench = with!(Annealing { resets: resets, restarts: 0, alpha: 0.3, gamma: 0.0 });
        total(&quench, Objective::MinCost)
    });
    assert!(reset < frozen - frozen / 100, "{frozen} became {reset}");
}

#[test]
fn tabu_search_needs_its_list_to_leave_a_local_optimum() {
    let tabu = |tenure| with!(Tabu { tenure: tenure, long_term_memory: false });
    assert!(total(&tabu(0.25), Objective::MinCost) < total(&tabu(0.0), Objective::MinCost));
}

#[test]
fn only_the_work_limit_ends_a_construction_that_cannot_succeed() {
    // The capacities add up, but no agent holds two jobs.
    let tight = |objective| {
        Instance::from_costs(objective, &[[1, 2, 3], [3, 2, 1]]).with_resource(&[2; 3], &[3, 3])
    };
    let run = Run::new(0, 100_000);
    let stops = [
        Mth::default().solve(&tight(Objective::MinCost), &run),
        Descent::default().solve(&tight(Objective::MinCost), &run),
        IteratedTabu::default().solve(&tight(Objective::MinMaxLoad), &run),
    ]
    .map(|report| {
        assert_eq!(report.outcome.status, Status::Unknown);
        assert!(report.least_overloaded.is_some());
        report.outcome.stop.unwrap()
    });
    assert_eq!(stops, [Stop::Finished, Stop::WorkLimit, Stop::WorkLimit]);
}

/// Eight full agents, whose jobs each save 1 on the next agent, so that all must move at once.
/// Overload is dear on every second agent, which keeps it from travelling round the ring.
/// With two resources, half of the agents are full in each, and have no use for the other.
fn cost_after_ring(algorithm: &impl Subject, resources: usize) -> i64 {
    let cost = std::array::from_fn::<_, 8, _>(|agent| {
        std::array::from_fn::<_, 8, _>(|job| match (agent + 8 - job) % 8 {
            0 => 10,
            1 => 9,
            _ => FORBIDDEN,
        })
    });
    let mut ring = Instance::from_costs(Objective::MinCost, &cost);
    for resource in 0..resources {
        let size =
            |agent: usize| [1, 1000][agent % 2] * i32::from(agent / 2 % resources == resource);
        let demand = Vec::from_iter((0..64).map(|pair| size(pair / 8)));
        ring = ring.with_resource(&demand, &Vec::from_iter((0..8).map(size).map(i64::from)));
    }
    let run = Run { start: Some((0..8).collect()), ..Run::new(0, 100_000) };
    algorithm.solve(&ring, &run).outcome.objective.unwrap()
}

#[test]
fn only_chained_shifts_turn_a_ring() {
    for resources in [1, 2] {
        let costs = [true, false].map(|chains| {
            let search = with!(ChainedShift {
                chained_shifts: chains,
                initial_weight: 1e6,
                weight_decrease: 1e-6
            });
            cost_after_ring(&search, resources)
        });
        assert_eq!(costs, [72, 80]);
    }
}

#[test]
fn only_an_onlooker_with_a_long_enough_chain_turns_a_ring() {
    let mut bee = with!(Bees { scouts: 1, employed: 1, patience: u32::MAX, other_onlookers: 0 });
    (bee.initial_weight, bee.weight_decrease) = (1e6, 1e-6);
    let costs = [(1, 8), (1, 7), (0, 8)].map(|settings| {
        (bee.elite, bee.chain_length) = settings;
        cost_after_ring(&bee, 1)
    });
    assert_eq!(costs, [72, 80, 80]);
}

#[test]
fn weights_grow_until_cheap_overload_no_longer_pays() {
    // Two of the three jobs must pay 1000, and overload starts at 1 a unit.
    let instance = Instance::from_costs(Objective::MinCost, &[[0; 3], [1000, 1001, 1002]])
        .with_resource(&[1; 3], &[1, 3]);
    let run = Run { start: Some(vec![0; 3]), ..Run::new(0, 3_000_000) };
    let found = |increase| {
        let bee = with!(Bees {
            scouts: 1,
            employed: 1,
            elite: 1,
            patience: u32::MAX,
            weight_increase: increase
        });
        let search = with!(ChainedShift { weight_increase: increase });
        [bee.solve(&instance, &run), search.solve(&instance, &run)].map(|it| it.outcome.objective)
    };
    assert_eq!(found(0.01), [Some(2001); 2]);
    assert_eq!(found(1e-6), [None; 2]);
}

#[test]
fn perturbations_and_further_starts_each_help_the_iterated_tabu_search() {
    let search =
        |starts, rounds| with!(IteratedTabu { starts: starts, rounds: rounds, iterations: 5 });
    // Further rounds would help by themselves, so both sides have as many.
    let mut unperturbed = search(1, 30);
    unperturbed.perturbation_length = 0;
    let peak = Objective::MinMaxLoad;
    assert!(total(&search(1, 30), peak) < total(&unperturbed, peak));
    assert_extends(&search(10, 0), &search(1, 0), Objective::MinMaxLoad);
}

#[test]
fn the_plain_baseline_is_one_tabu_search_of_all_the_iterations() {
    let plain = with!(IteratedTabu { iterated: false, starts: 2, rounds: 3, iterations: 50 });
    let single = with!(IteratedTabu { starts: 1, rounds: 0, iterations: 300 });
    for instance in problems(Objective::MinMaxLoad) {
        assert_eq!(finish(&plain, &instance), finish(&single, &instance));
    }
    let mut forgetful = single;
    forgetful.tabu_length = 0;
    assert!(total(&single, Objective::MinMaxLoad) < total(&forgetful, Objective::MinMaxLoad));
}

#[test]
fn a_parameter_out_of_range_is_named() {
    macro_rules! assert_refused {
        ($objective:ident: $($algorithm:ident . $field:ident = $value:expr),+) => {$(
            let instance = Instance::from_costs(Objective::$objective, &[[1]]);
            let refusal = with!($algorithm { $field: $value }).try_solve(&instance, &Run::new(0, 0));
            assert_eq!(refusal.err(), Some(Error::InvalidParameter { name: stringify!($field) }));
        )+};
    }
    assert_refused!(MinCost:
        Descent.lambda = 3, Descent.memory_penalty = -1.0, Annealing.alpha = 0.0,
        Tabu.tenure = f32::NAN, ChainedShift.weight_decrease = 1.0, Bees.employed = u32::MAX,
        Bees.scouts = 9, Bees.elite = 11, Bees.chain_length = 1
    );
    assert_refused!(MinMaxLoad:
        IteratedTabu.starts = 0, IteratedTabu.tabu_length = u32::MAX,
        IteratedTabu.random_start_chance = 1.5, IteratedTabu.threshold_step = 0.0
    );
}
