//! Edits a fixed-capacity problem, beside a plain list of its jobs.

use gapfit_core::{Error, FORBIDDEN, FixedProblem, NEW_JOB, Objective};

use crate::{Choices, Instance};

/// The agents of the problem that [`Edit`]s are drawn for.
pub const AGENTS: usize = 3;
/// The jobs that it has room for.
pub const JOBS: usize = 5;
/// Its resources.
pub const RESOURCES: usize = 2;

/// One call that changes the problem, with the arguments of its method.
#[allow(missing_docs)]
#[derive(Clone, Debug)]
pub enum Edit {
    AddJob { costs: Vec<i32>, demands: Vec<i32> },
    RemoveJob { job: usize },
    Cost { agent: usize, job: usize, cost: i32 },
    Demand { resource: usize, agent: usize, job: usize, demand: i32 },
    Capacity { resource: usize, agent: usize, capacity: i64 },
    UnassignedCost { job: usize, cost: i32 },
    InService { agent: usize, is_in_service: bool },
}

impl Edit {
    /// An edit that is now and then out of range.
    pub fn any(choices: &mut Choices) -> Self {
        let mut index = |count: usize| if choices.chance(4) { count } else { choices.index(count) };
        let (resource, agent, job) = (index(RESOURCES), index(AGENTS), index(JOBS));
        let lengths = (choices.pick(&[AGENTS, AGENTS, AGENTS, 2]), choices.pick(&[2, 6, 6, 2, 3]));
        let (kind, is_in_service) = (choices.index(9), choices.chance(50));
        let mut number = || match choices.index(60) {
            0 => FORBIDDEN,
            1 => -1,
            _ => choices.number(0..=99) as i32,
        };
        match kind {
            0 => Self::RemoveJob { job },
            1 => Self::Cost { agent, job, cost: number() },
            2 => Self::Demand { resource, agent, job, demand: number() },
            3 => Self::Capacity { resource, agent, capacity: number().into() },
            4 => Self::UnassignedCost { job, cost: number() },
            5 => Self::InService { agent, is_in_service },
            _ => Self::AddJob {
                costs: (0..lengths.0).map(|_| number()).collect(),
                demands: (0..lengths.1).map(|_| number()).collect(),
            },
        }
    }

    fn apply(&self, fixed: &mut FixedProblem<AGENTS, JOBS, RESOURCES>) -> Result<(), Error> {
        match *self {
            Self::AddJob { ref costs, ref demands } => {
                fixed.add_job(costs, demands).map(|job| assert_eq!(job + 1, fixed.jobs()))
            }
            Self::RemoveJob { job } => fixed.remove_job(job),
            Self::Cost { agent, job, cost } => fixed.set_cost(agent, job, cost),
            Self::Demand { resource, agent, job, demand } => {
                fixed.set_demand(resource, agent, job, demand)
            }
            Self::Capacity { resource, agent, capacity } => {
                fixed.set_capacity(resource, agent, capacity)
            }
            Self::UnassignedCost { job, cost } => fixed.set_unassigned_cost(job, cost),
            Self::InService { agent, is_in_service } => fixed.set_in_service(agent, is_in_service),
        }
    }
}

#[derive(Clone)]
struct Job {
    costs: [i32; AGENTS],
    demands: [[i32; AGENTS]; RESOURCES],
    unassigned_cost: i32,
    previous: u32,
}

/// What the edits so far should have made.
#[derive(Clone, Default)]
pub struct Ledger {
    objective: Objective,
    jobs: Vec<Job>,
    capacity: [[i64; AGENTS]; RESOURCES],
    is_out_of_service: [bool; AGENTS],
}

impl Ledger {
    /// A problem without jobs.
    pub fn new(objective: Objective) -> Self {
        Self { objective, ..Self::default() }
    }

    /// Makes the edit if it leaves a valid problem, and says whether it does.
    pub fn accepts(&mut self, edit: &Edit) -> bool {
        let mut edited = self.clone();
        let is_sound = edited.apply(edit).is_some() && edited.is_valid();
        if is_sound {
            *self = edited;
        }
        is_sound
    }

    fn apply(&mut self, edit: &Edit) -> Option<()> {
        match *edit {
            Edit::AddJob { ref costs, ref demands } => {
                let stride =
                    [1, AGENTS].into_iter().find(|stride| stride * RESOURCES == demands.len())?;
                let row = |resource| {
                    std::array::from_fn(|agent| demands[resource * stride + agent % stride])
                };
                let (costs, demands) = (costs[..].try_into().ok()?, std::array::from_fn(row));
                self.jobs.push(Job {
                    costs,
                    demands,
                    unassigned_cost: FORBIDDEN,
                    previous: NEW_JOB,
                });
            }
            Edit::RemoveJob { job } => {
                _ = (job < self.jobs.len()).then(|| self.jobs.remove(job))?
            }
            Edit::Cost { agent, job, cost } => {
                *self.jobs.get_mut(job)?.costs.get_mut(agent)? = cost
            }
            Edit::Demand { resource, agent, job, demand } => {
                *self.jobs.get_mut(job)?.demands.get_mut(resource)?.get_mut(agent)? = demand;
            }
            Edit::Capacity { resource, agent, capacity } => {
                *self.capacity.get_mut(resource)?.get_mut(agent)? = capacity;
            }
            Edit::UnassignedCost { job, cost } => self.jobs.get_mut(job)?.unassigned_cost = cost,
            Edit::InService { agent, is_in_service } => {
                *self.is_out_of_service.get_mut(agent)? = !is_in_service;
            }
        }
        Some(())
    }

    /// An agent may return at any time, so its costs must be valid too.
    fn is_valid(&self) -> bool {
        let all_in_service = Self { is_out_of_service: [false; AGENTS], ..self.clone() };
        self.jobs.len() <= JOBS
            && all_in_service.instance().problem_in(&mut Default::default()).is_ok()
    }

    /// The problem as it stands.
    pub fn instance(&self) -> Instance {
        let row = |entry: &dyn Fn(&Job) -> i32| Vec::from_iter(self.jobs.iter().map(entry));
        let costs = |at: usize| {
            row(&|job| if self.is_out_of_service[at] { FORBIDDEN } else { job.costs[at] })
        };
        let demands = |at: usize| row(&|job| job.demands[at / AGENTS][at % AGENTS]);
        Instance {
            objective: self.objective,
            agents: AGENTS,
            jobs: self.jobs.len(),
            resources: RESOURCES,
            cost: (0..AGENTS).flat_map(costs).collect(),
            demand: (0..RESOURCES * AGENTS).flat_map(demands).collect(),
            capacity: self.capacity.concat(),
            unassigned_cost: row(&|job| job.unassigned_cost),
            ..Instance::default()
        }
    }

    /// Per job, its index at the last call of this.
    pub fn revise(&mut self) -> Vec<u32> {
        self.jobs
            .iter_mut()
            .zip(0..)
            .map(|(job, now)| std::mem::replace(&mut job.previous, now))
            .collect()
    }
}

/// Makes `count` edits. Returns how many were refused because the problem was full.
pub fn check_fixed_problem(choices: &mut Choices, count: usize) -> usize {
    let objective =
        choices.pick(&[Objective::MinCost, Objective::MaxProfit, Objective::MinMaxLoad]);
    let (mut fixed, mut ledger, mut full) =
        (FixedProblem::new(objective), Ledger::new(objective), 0);
    for _ in 0..count {
        let edit = Edit::any(choices);
        let result = edit.apply(&mut fixed);
        assert_eq!(result.is_ok(), ledger.accepts(&edit), "{edit:?} gave {result:?}");
        full += usize::from(result == Err(Error::Full));
        if choices.chance(25) {
            assert_eq!(fixed.revise().1, ledger.revise());
        }
        let (instance, mut storage) = (ledger.instance(), Default::default());
        let expected = instance.problem_in(&mut storage).expect("the ledger is valid");
        assert_eq!(format!("{:?}", fixed.problem()), format!("{expected:?}"));
    }
    full
}
