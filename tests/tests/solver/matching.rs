//! Problems whose rows all count jobs, against brute force and across the method's variants.

use gapfit_core::algorithms::{Auto, Matching};
use gapfit_core::{
    Algorithm, Error, FORBIDDEN, Infeasibility, JobSets, NO_AGENT, Objective, Options, Outcome,
    Problem, Rules, Solver, Status, Table,
};
use gapfit_tests::Choices;

/// A problem with one demand per agent, in any form of pairs.
#[derive(Debug, Default)]
struct Counted {
    objective: Objective,
    agents: usize,
    jobs: usize,
    cost: Vec<i32>,
    listed: Option<(Vec<u32>, Vec<u16>)>,
    demand: Vec<i32>,
    capacity: Vec<i64>,
    unassigned_cost: Vec<i32>,
    pins: Vec<u16>,
    current_plan: Vec<u16>,
    min_jobs: Vec<u32>,
    max_jobs: Vec<u32>,
    min_use: Vec<i64>,
    copies: Vec<u16>,
}

impl Counted {
    fn draw(choices: &mut Choices, agents: usize, jobs: usize) -> Self {
        let objectives = [Objective::MinCost, Objective::MaxProfit, Objective::MinMaxLoad];
        let objective = choices.pick(&objectives);
        let mut drawn = Self { objective, agents, jobs, ..Self::default() };
        let is_peak = objective == Objective::MinMaxLoad;
        // From nothing but ties to the ends of the range, less room for the move cost.
        let most = choices.pick(&[0, 1, 3, 1000, i64::from(i32::MAX) - 2]);
        let forbidden = choices.pick(&[0, 0, 20, 50, if agents > 9 { 88 } else { 10 }]);
        let cost = |choices: &mut Choices| {
            let size = if choices.chance(20) { most } else { choices.number(0..=most) } as i32;
            if is_peak || choices.chance(50) { size } else { -size }
        };
        let form = choices.index(4);
        for _ in 0..if form == 0 { jobs } else { agents * jobs } {
            let is_forbidden = form > 0 && choices.chance(forbidden);
            drawn.cost.push(if is_forbidden { FORBIDDEN } else { cost(choices) });
        }
        if choices.chance(30) {
            drawn.copies = (0..jobs).map(|_| choices.pick(&[1, 1, 2])).collect();
        } else {
            drawn.draw_homes(choices);
            if !is_peak && choices.chance(40) {
                let left_out = |_| if choices.chance(20) { FORBIDDEN } else { cost(choices) };
                drawn.unassigned_cost = (0..jobs).map(left_out).collect();
            }
        }
        drawn.draw_limits(choices, form >= 2);
        if form == 1 {
            drawn.list();
        }
        drawn
    }

    fn draw_homes(&mut self, choices: &mut Choices) {
        let (agents, jobs) = (self.agents, self.jobs);
        let mut homes = |percent| {
            let home = |job| {
                let agent = choices.index(agents);
                let is_allowed = self.cost.get(agent * jobs + job) != Some(&FORBIDDEN);
                if is_allowed && choices.chance(percent) { agent as u16 } else { NO_AGENT }
            };
            (0..jobs).map(home).collect::<Vec<_>>()
        };
        let (pins, plan) = (homes(5), homes(80));
        self.pins = if choices.chance(30) { pins } else { vec![] };
        self.current_plan = if choices.chance(30) { plan } else { vec![] };
    }

    fn draw_limits(&mut self, choices: &mut Choices, is_dense: bool) {
        let positions = self.jobs.max(self.copies.iter().map(|&count| usize::from(count)).sum());
        let is_peak = self.objective == Objective::MinMaxLoad;
        let mut ceilings = vec![u32::from(is_peak); self.agents];
        let spare = choices.pick(&[0, 0, 1, positions / 2]);
        for _ in 0..if is_peak { 0 } else { positions + spare } {
            ceilings[choices.index(self.agents)] += 1;
        }
        let has_floors = !is_peak && choices.chance(50);
        let floors: Vec<u32> =
            ceilings.iter().map(|&most| choices.count(0..=most as usize) as u32).collect();
        if choices.chance(50) {
            (self.min_jobs, self.max_jobs) = (if has_floors { floors } else { vec![] }, ceilings);
            return;
        }
        for (agent, (floor, ceiling)) in floors.into_iter().zip(ceilings).enumerate() {
            let demand = if is_dense { choices.number(1..=3) } else { 2 };
            if is_dense || agent == 0 {
                self.demand.extend(vec![demand as i32; self.jobs]);
            }
            self.capacity.push(i64::from(ceiling) * demand + choices.number(0..=demand - 1));
            self.min_use.extend(has_floors.then(|| (i64::from(floor) * demand - 1).max(0)));
        }
    }

    fn list(&mut self) {
        let (table, mut starts, mut agents) = (std::mem::take(&mut self.cost), vec![0], vec![]);
        for job in 0..self.jobs {
            for agent in (0..self.agents).filter(|at| table[at * self.jobs + job] != FORBIDDEN) {
                agents.push(agent as u16);
                self.cost.push(table[agent * self.jobs + job]);
            }
            starts.push(agents.len() as u32);
        }
        self.listed = Some((starts, agents));
    }

    fn with_problem(&self, check: impl FnOnce(&Problem)) -> Result<(), Error> {
        let Self { objective, agents, jobs, ref cost, .. } = *self;
        let mut problem = match &self.listed {
            Some((starts, agent)) => Problem::listed(objective, agents, jobs, starts, agent, cost),
            None if cost.len() == jobs => Problem::per_job(objective, agents, jobs, cost),
            None => Problem::new(objective, agents, jobs, cost),
        }?;
        problem =
            problem.with_resources(self.capacity.len() / agents, &self.demand, &self.capacity)?;
        if !self.unassigned_cost.is_empty() {
            problem = problem.with_unassigned_cost(&self.unassigned_cost)?;
        }
        if !self.pins.is_empty() {
            problem = problem.with_pins(&self.pins)?;
        }
        if !self.current_plan.is_empty() {
            problem = problem.with_current_plan(&self.current_plan, 1)?;
        }
        let mut rules = Rules::default();
        (rules.min_jobs, rules.max_jobs) = (&self.min_jobs, &self.max_jobs);
        (rules.min_use, rules.copies) = (&self.min_use, &self.copies);
        check(&problem.with_rules(&rules)?);
        Ok(())
    }
}

fn sign(problem: &Problem) -> i64 {
    if problem.objective() == Objective::MaxProfit { -1 } else { 1 }
}

fn value(problem: &Problem, assignment: &[u16]) -> Option<i64> {
    let evaluation = problem.evaluate(assignment).unwrap();
    evaluation.is_feasible().then(|| evaluation.objective())
}

fn brute_force(problem: &Problem) -> Option<i64> {
    let (agents, length) = (problem.dimensions().agents, problem.dimensions().positions() as u32);
    let value_of = |code: usize| {
        let digit = |position| code / (agents + 1).pow(position) % (agents + 1);
        // One below zero is `NO_AGENT`.
        let assignment: Vec<u16> =
            (0..length).map(|at| (digit(at) as u16).wrapping_sub(1)).collect();
        value(problem, &assignment)
    };
    (0..(agents + 1).pow(length)).filter_map(value_of).min_by_key(|value| value * sign(problem))
}

/// Solves in small steps, and returns each outcome on the way.
fn solve<A: Algorithm>(problem: &Problem, is_roomy: bool, portable: bool) -> Vec<Outcome> {
    let size = A::default().workspace(problem.dimensions());
    let mut workspace = vec![7; if is_roomy { size.recommended } else { size.minimum }];
    let mut options = Options::default();
    options.portable = portable;
    let mut solver = Solver::new(problem, &A::default(), &options, &mut workspace).unwrap();
    let mut outcomes = vec![];
    while outcomes.last().is_none_or(|last: &Outcome| last.stop.is_none()) {
        solver.step(20_000);
        let outcome = solver.outcome();
        assert_eq!(
            solver.assignment().map(|best| value(problem, best).unwrap()),
            outcome.objective
        );
        outcomes.push(outcome);
    }
    outcomes
}

fn assert_proves(problem: &Problem, outcomes: &[Outcome], optimum: Option<i64>, seed: u64) {
    let (last, sign) = (outcomes[outcomes.len() - 1], sign(problem));
    let status = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
    assert_eq!((last.status, last.objective), (status, optimum), "seed {seed}");
    for (bound, optimum) in outcomes.iter().filter_map(|outcome| outcome.bound.zip(optimum)) {
        assert!(bound * sign <= optimum * sign, "seed {seed}");
    }
}

#[test]
fn small_problems_agree_with_brute_force() {
    let mut feasible = 0;
    for seed in 0..3000 {
        let choices = &mut Choices::from_seed(seed);
        let (agents, jobs) = (choices.count(1..=4), choices.count(1..=4));
        let check = |problem: &Problem| {
            let optimum = brute_force(problem);
            feasible += usize::from(optimum.is_some());
            assert_proves(problem, &solve::<Matching>(problem, false, false), optimum, seed);
            assert_proves(problem, &solve::<Auto>(problem, true, false), optimum, seed);
        };
        Counted::draw(choices, agents, jobs).with_problem(check).unwrap();
    }
    assert!((1000..2700).contains(&feasible), "{feasible}");
}

/// The minimum workspace has room for plain paths alone, which the test above vouches for.
#[test]
fn bidding_copied_tables_and_vectors_change_no_optimum() {
    let mut feasible = 0;
    for seed in 0..150 {
        let choices = &mut Choices::from_seed(seed);
        let (agents, jobs) = (choices.pick(&[3, 20, 70, 130]), choices.pick(&[50, 70, 130, 250]));
        let check = |problem: &Problem| {
            let plain = solve::<Matching>(problem, false, false);
            let optimum = plain[plain.len() - 1].objective;
            feasible += usize::from(optimum.is_some());
            let fast = solve::<Matching>(problem, true, false);
            assert_proves(problem, &plain, optimum, seed);
            assert_proves(problem, &fast, optimum, seed);
            assert_eq!(fast, solve::<Matching>(problem, true, true), "seed {seed}");
        };
        Counted::draw(choices, agents, jobs).with_problem(check).unwrap();
    }
    assert!(feasible > 60, "{feasible}");
}

#[test]
fn an_answer_and_a_bound_come_long_before_the_proof() {
    // Every job likes the same agents, so paths are long. By the rearrangement inequality the
    // optimum pairs the largest job with the smallest agent, and so on.
    let size = 300;
    let cost: Vec<i32> = (0..size * size).map(|pair| (pair / size) * (pair % size)).collect();
    let optimum = (0..size).map(|job| i64::from(job * (size - 1 - job))).sum();
    let (size, ones) = (size as usize, vec![1; size as usize]);
    let capacity = vec![1; size];
    let problem = Problem::new(Objective::MinCost, size, size, &cost).unwrap();
    let problem = problem.with_resources(1, &ones, &capacity).unwrap();
    let outcomes = solve::<Auto>(&problem, true, false);
    assert_proves(&problem, &outcomes, Some(optimum), 0);
    let early = outcomes[outcomes.len() / 5];
    assert!(early.status == Status::Feasible && early.bound.is_some(), "{early:?}");
}

#[test]
fn a_shortage_names_its_agents_and_jobs() {
    // Jobs 0, 1 and 3 fit only agents 0 and 2, while there is room enough in all.
    let (starts, agents) = ([0, 1, 3, 5, 6], [0, 0, 2, 1, 3, 2]);
    let problem = Problem::listed(Objective::MinCost, 4, 4, &starts, &agents, &[1; 6]).unwrap();
    let problem = problem.with_resources(1, &[2; 4], &[2; 4]).unwrap();
    let mut workspace = vec![0; Matching::workspace_size(problem.dimensions()).minimum];
    let mut solver =
        Solver::new(&problem, &Matching::default(), &Options::default(), &mut workspace).unwrap();
    solver.solve();
    let reason = Infeasibility::Shortage { resource: 0, demand: 6, capacity: 4 };
    assert_eq!(solver.infeasibility(), Some(reason));
    assert_eq!(
        [0, 1, 2, 3].map(|at| solver.shortage_includes_agent(at)),
        [true, false, true, false]
    );
    assert_eq!([0, 1, 2, 3].map(|at| solver.shortage_includes_job(at)), [true, true, false, true]);
}

#[test]
fn other_problems_are_refused_with_their_cause() {
    let refusal = |problem: Result<Problem, Error>| {
        let (problem, options) = (problem.unwrap(), Options::default());
        Solver::new(&problem, &Matching::default(), &options, &mut [0; 8000]).err()
    };
    let of = |objective| Problem::new(objective, 2, 2, &[1, 2, 3, FORBIDDEN]).unwrap();
    let with_demands = |demand| of(Objective::MinCost).with_resources(1, demand, &[4, 4]);
    assert_eq!(refusal(with_demands(&[1, 2, 1, 1])), Some(Error::UnevenDemands { resource: 0 }));
    // The demand of a forbidden pair does not count.
    assert_eq!(refusal(with_demands(&[2, 2, 1, 9])), None);
    let peak = of(Objective::MinMaxLoad).with_resources(1, &[1, 1], &[1, 2]);
    assert_eq!(refusal(peak), Some(Error::PeakLoadOfSeveralJobs { agent: 1 }));
    let mut rules = Rules::default();
    rules.apart = JobSets { starts: &[0, 2], jobs: &[0, 1] };
    let with_rules = |objective| refusal(of(objective).with_rules(&rules));
    assert_eq!(with_rules(Objective::MinCost), Some(Error::UnsupportedRule { rule: Table::Apart }));
    assert_eq!(with_rules(Objective::MaxMinLoad), Some(Error::UnsupportedObjective));
}
