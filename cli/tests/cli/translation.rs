//! Random problems with every rule and every kind of number, against all of their plans.

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use gapfit::model::{Assessment, Instance, Number, Objective, Place, Resource, Table};
use gapfit::solve::{Settings, Status, solve};
use gapfit::translate::{Repair, Translation};
use gapfit::write::matrix_json;
use gapfit_core::algorithms::Auto;
use rand_core::{RngCore, SeedableRng};
use rand_xoshiro::Xoshiro128PlusPlus;

struct Dice(Xoshiro128PlusPlus);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0.next_u32() as usize % limit
    }

    fn sometimes<T>(&mut self, one_in: usize, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        (self.below(one_in) == 0).then(|| make(self))
    }

    /// A number below `limit`: whole, with cents, with 17 digits, scaled up, or at times huge.
    fn number(&mut self, style: usize, limit: usize) -> Number {
        let whole = self.below(limit);
        let text = match style {
            0 => whole.to_string(),
            1 => format!("{whole}.{}", self.below(100)),
            2 => format!("{whole}.{}", self.0.next_u64() % 10_u64.pow(16)),
            3 => format!("{whole}e12"),
            _ => {
                if self.below(6) == 0 {
                    "1e19".into()
                } else {
                    format!("{whole}.5")
                }
            }
        };
        text.parse().unwrap()
    }

    fn resource(&mut self, agents: usize, jobs: usize) -> Resource {
        let (style, rows) = (self.below(5), [1, agents][self.below(2)]);
        let demand = (0..rows * jobs).map(|_| Some(self.number(style, 9))).collect();
        let mut capacity = |_| (self.below(8) > 0).then(|| self.number(style, 30));
        Resource { demand, capacity: (0..agents).map(&mut capacity).collect() }
    }

    fn problem(&mut self) -> (Instance, Option<Repair>) {
        let objective =
            [Objective::MinCost, Objective::MaxProfit, Objective::MinMaxLoad][self.below(3)];
        let (agents, jobs, style) = (1 + self.below(3), 2 + self.below(3), self.below(5));
        let is_sum = objective != Objective::MinMaxLoad;
        let cost = |dice: &mut Self| {
            let cost = dice.number(style, 20);
            if is_sum && dice.below(4) == 0 { -&cost } else { cost }
        };
        let costs: Table =
            (0..agents * jobs).map(|_| (self.below(8) > 0).then(|| cost(self))).collect();
        let resources = (0..self.below(3)).map(|_| self.resource(agents, jobs)).collect();
        let mut instance = Instance::unnamed(objective, agents, jobs, costs, resources);
        for job in 0..jobs {
            instance.unassigned_cost.set(job, self.sometimes(3, cost).filter(|_| is_sum));
            let pin = self.sometimes(10, |dice| dice.below(agents));
            instance.pinned[job] = pin.filter(|&agent| instance.cost(Some(agent), job).is_some());
        }
        instance.max_jobs.fill_with(|| self.sometimes(4, |dice| dice.below(4)));
        for sets in [&mut instance.together, &mut instance.apart] {
            while let Some(first) = self.sometimes(3, |dice| dice.below(jobs - 1)) {
                sets.push(vec![first, first + 1 + self.below(jobs - 1 - first)]);
            }
        }
        let repair = self.sometimes(3, |dice| Repair {
            current: (0..jobs).map(|_| dice.below(agents + 1).checked_sub(1)).collect(),
            move_cost: dice.number(style, 5),
        });
        (instance, repair)
    }
}

fn problems() -> impl Iterator<Item = (Instance, Option<Repair>)> {
    (0..600).map(|seed| Dice(Xoshiro128PlusPlus::seed_from_u64(seed)).problem())
}

fn all_plans(instance: &Instance, repair: Option<&Repair>) -> Vec<Assessment> {
    let (places, jobs) = (instance.agents.len() + 1, instance.jobs.len() as u32);
    let assess = |code: usize| {
        let place = |job| (code / places.pow(job) % places).checked_sub(1);
        let plan: Vec<Place> = (0..jobs).map(place).collect();
        match repair {
            Some(it) => Assessment::with_moves(instance, plan, &it.current, &it.move_cost),
            None => Assessment::new(instance, plan),
        }
    };
    (0..places.pow(jobs)).map(assess).collect()
}

/// The core's evaluation and the command's own check share no code, so each tests the other.
#[test]
fn the_core_sees_the_same_problem_or_a_safely_rounded_one() {
    let (mut tightened, mut rounded) = (0, 0);
    for (instance, repair) in problems() {
        let translation = Translation::new(&instance, repair.as_ref()).unwrap();
        let (problem, context) = (translation.problem().unwrap(), matrix_json(&instance));
        tightened += usize::from(translation.is_tightened);
        rounded += usize::from(!translation.scale.is_exact);
        for plan in all_plans(&instance, repair.as_ref()) {
            let assignment = translation.to_core(&plan.assignment);
            let evaluation = problem.evaluate(&assignment).unwrap();
            let fits =
                evaluation.is_feasible() && translation.to_plan(&assignment) == plan.assignment;
            assert!(fits == plan.is_feasible() || (translation.is_tightened && !fits), "{context}");
            if fits {
                let seen = translation.scale.to_user(evaluation.objective());
                let hidden = instance.objective.minimised(&(&plan.objective - &seen));
                assert!(!hidden.is_negative(), "{context}");
                assert!(hidden == Number::ZERO || !translation.scale.is_exact, "{context}");
            }
        }
    }
    assert!(tightened > 30 && rounded > 30);
}

#[test]
fn no_answer_bound_or_proof_is_false() {
    let mut seen = [0; 4];
    for (index, (instance, repair)) in problems().enumerate() {
        let signed = |number: &Number| instance.objective.minimised(number);
        let plans = all_plans(&instance, repair.as_ref());
        let best = plans.iter().filter(|it| it.is_feasible()).map(|it| signed(&it.objective)).min();
        let threads = 1 + index % 2;
        let settings =
            Settings { repair, threads, work_limit: Some(200_000), ..Settings::default() };
        let never = AtomicBool::new(false);
        let solution =
            solve(&instance, &Auto::default(), &settings, Instant::now(), &never).unwrap();
        let (objective, context) = (solution.objective().map(signed), matrix_json(&instance));
        seen[solution.status as usize] += 1;
        match solution.status {
            Status::Optimal | Status::Infeasible => assert_eq!(objective, best, "{context}"),
            Status::Feasible => assert!(best.is_some() && objective >= best, "{context}"),
            Status::Unknown => assert_eq!(objective, None),
        }
        assert!(best.is_none() || solution.bound.as_ref().map(signed) <= best, "{context}");
        let is_listed = |plan: &Assessment| {
            plans
                .iter()
                .any(|it| it.assignment == plan.assignment && it.objective == plan.objective)
        };
        assert!(solution.plan.iter().all(is_listed), "{context}");
    }
    assert!(seen[..3].iter().all(|&count| count > 20), "{seen:?}");
}

#[test]
fn any_problem_reads_back_from_json() {
    for (instance, _) in problems() {
        let text = matrix_json(&instance);
        assert_eq!(matrix_json(&crate::support::read(&text)), text);
    }
}
