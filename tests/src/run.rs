//! One use of the solver from set-up to result, and everything that it reported.

use gapfit_core::{
    Algorithm, ConflictingLimit, Error, GoalOutcome, Infeasibility, Options, Outcome, Solver,
    internals,
};

use crate::{Instance, Storage};

/// Bytes on each side of the workspace that must stay as they were.
const GUARD: usize = 32;

/// How to drive a solver.
#[derive(Clone, Debug)]
pub struct Run {
    /// The solver's options.
    pub options: Options,
    /// The workspace's length; `None` for the recommended one.
    pub workspace: Option<usize>,
    /// The workspace's address, modulo 64.
    pub misalignment: usize,
    /// What the workspace holds beforehand.
    pub litter: u8,
    /// The work of each step, repeated until the search stops. Some entry must be positive.
    pub slices: Vec<u64>,
    /// The starting assignment.
    pub start: Option<Vec<u16>>,
    /// An assignment to offer after the first step.
    pub offer: Option<Vec<u16>>,
}

/// All that a solver says once it has stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    /// The final outcome.
    pub outcome: Outcome,
    /// The outcome of each stated goal.
    pub goals: Vec<GoalOutcome>,
    /// The best feasible assignment.
    pub assignment: Option<Vec<u16>>,
    /// The least overloaded assignment.
    pub least_overloaded: Option<Vec<u16>>,
    /// Why nothing is feasible.
    pub infeasibility: Option<Infeasibility>,
    /// The agents of a shortage.
    pub short_agents: Vec<usize>,
    /// The jobs of a shortage.
    pub short_jobs: Vec<usize>,
    /// The limits of a conflict.
    pub conflict: Vec<ConflictingLimit>,
    /// The work done, with what the last piece overran.
    pub work_done: u64,
}

impl Run {
    /// One step to the work limit, in the recommended workspace.
    pub fn new(seed: u64, work_limit: u64) -> Self {
        let mut options = Options::default();
        (options.seed, options.work_limit) = (seed, Some(work_limit));
        let slices = vec![u64::MAX];
        Self {
            options,
            workspace: None,
            misalignment: 0,
            litter: 0,
            slices,
            start: None,
            offer: None,
        }
    }

    pub(crate) fn carry_out<A: Algorithm>(
        &self,
        algorithm: &A,
        instance: &Instance,
    ) -> Result<Report, Error> {
        let mut storage = Storage::default();
        let problem = instance.problem_in(&mut storage).expect("the instance is valid");
        let length =
            self.workspace.unwrap_or(algorithm.workspace(problem.dimensions()).recommended);
        let mut buffer = vec![self.litter; length + 2 * GUARD + 64];
        let address = buffer.as_ptr().addr() + GUARD;
        let start = GUARD + self.misalignment.wrapping_sub(address) % 64;
        let workspace = &mut buffer[start..start + length];
        let report = Solver::new(&problem, algorithm, &self.options, workspace)
            .map(|mut solver| self.drive(&mut solver, instance));
        let mut guards = buffer[..start].iter().chain(&buffer[start + length..]);
        assert!(guards.all(|&byte| byte == self.litter), "a write outside the workspace");
        report
    }

    fn drive<A: Algorithm>(&self, solver: &mut Solver<A>, instance: &Instance) -> Report {
        if let Some(start) = &self.start {
            solver.start_from(start).expect("any well-formed start is accepted");
        }
        let (mut offer, mut asked) = (self.offer.as_ref(), 0_u64);
        for &slice in self.slices.iter().cycle() {
            let before = solver.outcome();
            let stop = solver.step(slice);
            let after = solver.outcome();
            asked = asked.saturating_add(slice);
            assert_eq!(stop, after.stop);
            assert!(stop.is_some() || after.work == asked, "a step did other work than asked");
            check_progress(instance, &before, &after);
            if let Some(offer) = offer.take() {
                let offered = instance.objective_of(offer).map(|value| value * instance.sign());
                let best = after.objective.map_or(i64::MAX, |value| value * instance.sign());
                let is_taken = solver.offer(offer).expect("any well-formed offer is looked at");
                if instance.is_ranked() {
                    assert!(!is_taken || offered.is_some());
                } else {
                    assert_eq!(is_taken, offered.is_some_and(|value| value < best));
                }
            } else if stop.is_some() {
                break;
            }
        }
        // One index past the end shows that unknown agents and jobs are in no shortage.
        Report {
            outcome: solver.outcome(),
            goals: (0..).map_while(|index| solver.goal(index)).collect(),
            conflict: (0..).map_while(|rank| solver.conflicting_limit(rank)).collect(),
            assignment: solver.assignment().map(Vec::from),
            least_overloaded: solver.least_overloaded().map(Vec::from),
            infeasibility: solver.infeasibility(),
            short_agents: (0..=instance.agents)
                .filter(|&at| solver.shortage_includes_agent(at))
                .collect(),
            short_jobs: (0..=instance.jobs)
                .filter(|&job| solver.shortage_includes_job(job))
                .collect(),
            work_done: internals::work_done(solver),
        }
    }
}

/// Objective and bound only ever close in, but for what the first goal allows, so
/// an audit of the last outcome covers them all.
fn check_progress(instance: &Instance, before: &Outcome, after: &Outcome) {
    let signed = |value: Option<i64>| value.map(|value| value * instance.sign());
    let is_kept = |before| after.objective.is_some_and(|after| instance.is_as_good(after, before));
    assert!(before.objective.is_none_or(is_kept), "the answer got worse");
    let is_infeasible = after.status == gapfit_core::Status::Infeasible;
    assert!(is_infeasible || signed(after.bound) >= signed(before.bound), "the bound fell back");
    assert!(after.work >= before.work);
}
