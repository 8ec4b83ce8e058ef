//! Updates a solver from any problem to any other, in one workspace.

use gapfit_core::{Checkpoint, NEW_JOB, NO_AGENT, Options, Solver, Status};

use crate::algorithms::Family;
use crate::{Choices, Instance, Size, Storage, optimum};

const UPDATES: usize = 4;
const MOST_WORK: i64 = 60_000;

/// Nothing false may carry over, and a plan that is still feasible must. Returns how many did.
pub fn check_updates<A: Family>(choices: &mut Choices) -> usize {
    let algorithm = A::default();
    let mut instances: Vec<Instance> = Vec::new();
    for _ in 0..UPDATES {
        let next = match instances.last().filter(|_| choices.chance(60)) {
            Some(last) => last.with_one_change(choices),
            None => Instance::generate(choices, &Size::SMALL),
        };
        instances.extend(A::refusal(&next).is_none().then_some(next));
    }
    let is_tight = choices.chance(50);
    let size = |instance: &Instance| {
        let size = algorithm.workspace(instance.dimensions());
        if is_tight { size.minimum } else { size.recommended }
    };
    let misalignment = choices.index(8);
    let mut buffer = vec![0xA5; misalignment + instances.iter().map(size).max().unwrap_or(0)];

    let (mut checkpoint, mut plan, mut carried) = (Checkpoint::default(), None::<Vec<u16>>, 0);
    let mut old_jobs = 0;
    for instance in &instances {
        let jobs = instance.planted.len();
        let previous = any_previous_jobs(choices, old_jobs, jobs);
        let mut storage = Storage::default();
        let problem = instance.problem_in(&mut storage).expect("the instance is valid");
        let workspace = &mut buffer[misalignment..];
        let mut solver = Solver::update(
            &problem,
            &algorithm,
            &Options::default(),
            workspace,
            &checkpoint,
            &previous,
        )
        .expect("the update is sound");
        assert_eq!((solver.outcome().bound, solver.infeasibility()), (None, None));

        let old_agent = |plan: &[u16], job| {
            let old = previous.get(job).map_or(job, |&old| old as usize);
            plan.get(old).copied().unwrap_or(NO_AGENT)
        };
        let moved = plan.map(|plan| Vec::from_iter((0..jobs).map(|job| old_agent(&plan, job))));
        let exists = |&agent: &u16| instance.holders().any(|holder| holder == agent);
        if let Some(moved) = moved.filter(|moved| old_jobs > 0 && moved.iter().all(exists))
            && instance.objective_of(&moved).is_some()
        {
            assert!(solver.assignment().is_some_and(|plan| instance.is_same_plan(plan, &moved)));
            carried += 1;
        }
        if choices.chance(80) {
            solver.step(choices.number(1..=MOST_WORK) as u64);
        }
        check_truth(instance, &solver);
        (plan, old_jobs) = (solver.assignment().map(Vec::from), jobs);
        checkpoint = solver.checkpoint();
    }
    carried
}

/// Empty, or any old job or none for each new one.
pub fn any_previous_jobs(choices: &mut Choices, old_jobs: usize, jobs: usize) -> Vec<u32> {
    let (length, changed_share) = (choices.pick(&[0, jobs]), choices.pick(&[0, 20, 100]));
    let previous = |job| {
        let old = if choices.chance(changed_share) { choices.index(old_jobs + 1) } else { job };
        if old < old_jobs { old as u32 } else { NEW_JOB }
    };
    (0..length).map(previous).collect()
}

fn check_truth<A: Family>(instance: &Instance, solver: &Solver<A>) {
    let (outcome, optimum) = (solver.outcome(), optimum(instance));
    assert_eq!(
        outcome.objective,
        solver.assignment().map(|plan| instance.objective_of(plan).expect("it is feasible"))
    );
    match outcome.status {
        Status::Optimal => {
            assert!(instance.is_as_good(outcome.objective.unwrap(), optimum.unwrap()))
        }
        Status::Infeasible => assert_eq!(optimum, None),
        _ => {}
    }
    let sign = instance.sign();
    assert!(outcome.bound.zip(optimum).is_none_or(|(bound, best)| sign * bound <= sign * best));
}

impl Instance {
    /// The same problem with one capacity halved or doubled, if it has any.
    pub fn with_one_change(&self, choices: &mut Choices) -> Self {
        let mut changed = self.clone();
        if let Some(capacity) = changed.capacity.get_mut(choices.index(self.capacity.len().max(1)))
        {
            *capacity = choices.pick(&[*capacity / 2, capacity.saturating_mul(2)]);
        }
        changed
    }
}
