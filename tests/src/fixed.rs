//! Edits a fixed-capacity problem, beside a plain list of its jobs.

use std::collections::BTreeSet;

use gapfit_core::{
    Error, FORBIDDEN, FixedProblem, JobSets, NEW_JOB, NO_AGENT, Objective, Rules, Table,
};

use crate::{Choices, Instance};

/// The agents of the problem that [`Edit`]s are drawn for.
pub const AGENTS: usize = 3;
/// The jobs that it has room for.
pub const JOBS: usize = 5;
/// Its resources.
pub const RESOURCES: usize = 2;
/// The sets that it has room for.
pub const SETS: usize = 6;
/// The members of those sets that it has room for.
pub const MEMBERS: usize = 7;
/// The rules that have sets.
pub const SET_RULES: [Table; 6] = [
    Table::Apart,
    Table::Together,
    Table::AgentSpread,
    Table::ZoneSpread,
    Table::Limits,
    Table::Setups,
];

type Fixed = FixedProblem<AGENTS, JOBS, RESOURCES, SETS, MEMBERS>;

/// One call that changes the problem, with the arguments of its method. A `rule` is a position in
/// [`SET_RULES`].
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
    Pin { job: usize, agent: u16 },
    CountMoves { move_cost: i32 },
    CurrentPlan { plan: Vec<u16> },
    Join { rule: usize, set: usize, job: usize },
    Leave { rule: usize, set: usize, job: usize },
    SpreadMax { rule: usize, set: usize, max: u32 },
}

impl Edit {
    /// An edit that is now and then out of range.
    pub fn any(choices: &mut Choices) -> Self {
        let mut index = |count: usize| if choices.chance(4) { count } else { choices.index(count) };
        let (resource, agent, job) = (index(RESOURCES), index(AGENTS), index(JOBS));
        let lengths = (choices.pick(&[AGENTS, AGENTS, AGENTS, 2]), choices.pick(&[2, 6, 6, 2, 3]));
        let (kind, is_in_service) = (choices.index(19), choices.chance(50));
        let (rule, set) = (choices.index(SET_RULES.len()), choices.pick(&[0, 0, 0, 1, 1, 2, SETS]));
        let holders = [0, 1, 2, 0, 1, 2, NO_AGENT, NO_AGENT, AGENTS as u16];
        let plan = Vec::from_iter((0..=job).map(|_| choices.pick(&holders)));
        let mut number = || match choices.index(60) {
            0 => FORBIDDEN,
            1 => -1,
            2 => i32::MAX,
            3 => -i32::MAX,
            _ => choices.number(0..=99) as i32,
        };
        match kind {
            0 => Self::RemoveJob { job },
            1 => Self::Cost { agent, job, cost: number() },
            2 => Self::Demand { resource, agent, job, demand: number() },
            3 => Self::Capacity { resource, agent, capacity: number().into() },
            4 => Self::UnassignedCost { job, cost: number() },
            5 => Self::InService { agent, is_in_service },
            6 => Self::Pin { job, agent: plan[0] },
            7 => Self::CountMoves { move_cost: number() },
            8 => Self::CurrentPlan { plan },
            9 => Self::Leave { rule, set, job },
            10 => Self::SpreadMax { rule, set, max: agent as u32 },
            11..=15 => Self::Join { rule, set, job },
            _ => Self::AddJob {
                costs: (0..lengths.0).map(|_| number()).collect(),
                demands: (0..lengths.1).map(|_| number()).collect(),
            },
        }
    }

    fn apply(&self, fixed: &mut Fixed) -> Result<(), Error> {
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
            Self::Pin { job, agent } => fixed.set_pin(job, agent),
            Self::CountMoves { move_cost } => fixed.count_moves(move_cost),
            Self::CurrentPlan { ref plan } => fixed.set_current_plan(plan),
            Self::Join { rule, set, job } => fixed.join(SET_RULES[rule], set, job),
            Self::Leave { rule, set, job } => fixed.leave(SET_RULES[rule], set, job),
            Self::SpreadMax { rule, set, max } => fixed.set_spread_max(SET_RULES[rule], set, max),
        }
    }
}

#[derive(Clone)]
struct Job {
    costs: [i32; AGENTS],
    demands: [[i32; AGENTS]; RESOURCES],
    unassigned_cost: i32,
    previous: u32,
    pin: u16,
    current_agent: u16,
    /// The rule and the number of each set that it is in.
    sets: BTreeSet<(usize, usize)>,
}

/// What the edits so far should have made.
#[derive(Clone, Default)]
pub struct Ledger {
    objective: Objective,
    jobs: Vec<Job>,
    capacity: [[i64; AGENTS]; RESOURCES],
    is_out_of_service: [bool; AGENTS],
    move_cost: Option<i32>,
    /// Per rule and set, its limit.
    set_max: [Vec<u32>; SET_RULES.len()],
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
                    pin: NO_AGENT,
                    current_agent: NO_AGENT,
                    sets: BTreeSet::new(),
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
            Edit::Pin { job, agent } => self.jobs.get_mut(job)?.pin = agent,
            Edit::CountMoves { move_cost } => self.move_cost = Some(move_cost),
            Edit::CurrentPlan { ref plan } => {
                (plan.len() == self.jobs.len()).then_some(())?;
                self.jobs.iter_mut().zip(plan).for_each(|(job, &agent)| job.current_agent = agent);
                self.move_cost.get_or_insert(0);
            }
            Edit::Join { rule, set, job } => {
                self.jobs.get_mut(job)?.sets.insert((rule, set));
                self.max_of(rule, set);
            }
            Edit::Leave { rule, set, job } => _ = self.jobs.get_mut(job)?.sets.remove(&(rule, set)),
            Edit::SpreadMax { rule, set, max } => {
                *self.max_of(rule, set) = (2..4).contains(&rule).then_some(max)?
            }
        }
        Some(())
    }

    fn max_of(&mut self, rule: usize, set: usize) -> &mut u32 {
        let limits = &mut self.set_max[rule];
        limits.resize(limits.len().max(set + 1), 1);
        &mut limits[set]
    }

    /// An agent may return at any time, and a pin may go, so all stated costs must be valid.
    fn is_valid(&self) -> bool {
        let mut free = Self { is_out_of_service: [false; AGENTS], ..self.clone() };
        free.jobs.iter_mut().for_each(|job| job.pin = NO_AGENT);
        self.jobs.len() <= JOBS
            && self.set_max.concat().len() <= SETS
            && self.jobs.iter().map(|job| job.sets.len()).sum::<usize>() <= MEMBERS
            && self.jobs.iter().all(|job| job.pin != AGENTS as u16)
            && self.move_cost.is_none_or(|cost| cost >= 0)
            && free.instance().problem_in(&mut Default::default()).is_ok()
    }

    /// Checks the sets of `rules`, whose members may come in any order.
    pub fn assert_sets(&self, rules: &Rules) {
        let Rules { apart, together, agent_spread, zone_spread, .. } = *rules;
        assert_eq!([agent_spread.max, zone_spread.max], self.set_max[2..4]);
        let all = [
            apart,
            together,
            agent_spread.sets,
            zone_spread.sets,
            rules.limits.sets,
            rules.setups.sets,
        ];
        for (rule, JobSets { starts, jobs }) in all.into_iter().enumerate() {
            assert_eq!(starts.len().saturating_sub(1), self.set_max[rule].len());
            let ends = [starts.first(), starts.last()].map(|end| *end.unwrap_or(&0) as usize);
            assert_eq!(ends, [0, jobs.len()]);
            for (set, ends) in starts.windows(2).enumerate() {
                let mut found = jobs[ends[0] as usize..ends[1] as usize].to_vec();
                found.sort_unstable();
                let is_in = |&job: &u32| self.jobs[job as usize].sets.contains(&(rule, set));
                assert_eq!(found, Vec::from_iter((0..self.jobs.len() as u32).filter(is_in)));
            }
        }
    }

    /// The problem as it stands, without its sets.
    pub fn instance(&self) -> Instance {
        let row = |entry: &dyn Fn(&Job) -> i32| Vec::from_iter(self.jobs.iter().map(entry));
        let costs = |at: usize| {
            let is_allowed =
                |job: &Job| !self.is_out_of_service[at] && [NO_AGENT, at as u16].contains(&job.pin);
            row(&|job| if is_allowed(job) { job.costs[at] } else { FORBIDDEN })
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
            unassigned_cost: row(&|job| {
                if job.pin == NO_AGENT { job.unassigned_cost } else { FORBIDDEN }
            }),
            move_cost: self.move_cost.unwrap_or(0),
            current_plan: self
                .jobs
                .iter()
                .filter_map(|job| self.move_cost.map(|_| job.current_agent))
                .collect(),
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
    let (mut fixed, mut ledger, mut full) = (Fixed::new(objective), Ledger::new(objective), 0);
    for _ in 0..count {
        let edit = Edit::any(choices);
        let result = edit.apply(&mut fixed);
        assert_eq!(result.is_ok(), ledger.accepts(&edit), "{edit:?} gave {result:?}");
        full += usize::from(result == Err(Error::Full));
        if choices.chance(25) {
            assert_eq!(fixed.revise_with_rules().2, ledger.revise());
        }
        let (instance, mut storage) = (ledger.instance(), Default::default());
        let expected = instance.problem_in(&mut storage).expect("the ledger is valid");
        let (problem, rules) = fixed.problem_and_rules();
        // Without a job, the instance has no plan and so no move cost.
        assert!(
            instance.jobs == 0 || format!("{problem:?}") == format!("{expected:?}"),
            "{edit:?}"
        );
        assert_eq!(problem.dimensions(), expected.dimensions());
        ledger.assert_sets(&rules);
    }
    full
}
