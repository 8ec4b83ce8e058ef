//! The life cycle of a search: set up, step, read the outcome.

mod attach;
mod goals;
mod options;
mod outcome;
mod relief;
mod update;
mod working;
mod working_move;

pub use options::Options;
pub use outcome::{GoalOutcome, Outcome, Status, Stop};
pub use update::{Checkpoint, Stash};
pub use working::{Totals, WorkingAssignment};
pub use working_move::Move;

use core::mem::MaybeUninit;

use crate::drivers::{Algorithm, Driver, Flow, Methods, Ranks, driver_code, rule_table};
use crate::memory::Arena;
use crate::methods::screening::{self, Screening};
use crate::numeric::vectors::Vectors;
use crate::problem::{ConflictingLimit, Dimensions, Error, Feature, Infeasibility, Problem, Table};
use crate::search::{Random, Search};
use relief::Relief;

/// The work between two calls of a stop callback: a tenth of a millisecond on a desktop core.
const CALLBACK_INTERVAL: u64 = 100_000;

/// One search of one problem with the algorithm `A`, in a workspace that the caller owns.
///
/// The same problem, options, workspace size and total work give the same result on every
/// target, however the work is sliced.
pub struct Solver<'a, A: Algorithm> {
    base: SolverBase<'a>,
    driver: A::Driver<'a>,
}

/// All of a solver that does not depend on the algorithm.
#[derive(Default)]
pub struct SolverBase<'a> {
    search: Search<'a>,
    /// With several goals, it has the answer, and the search is about one of them.
    ranking: Option<&'a mut dyn Ranks<'a>>,
    options: Options,
    work_limit: u64,
    /// The default work limit while it is stretched for want of an answer, and otherwise 0.
    usual_limit: u64,
    /// The work that steps have asked for. The search runs ahead of it by less than one advance.
    granted: u64,
    phase: Phase,
    methods: Methods,
    interrupted: bool,
}

#[derive(Default)]
enum Phase {
    Unscreened,
    Screening(Screening),
    /// Under side rules, the number of the next test by counting.
    Counting(usize),
    Searching,
    Relieving(Relief),
    #[default]
    Ended,
    /// No goal has work left.
    Ranked,
}

/// An idle solver, to be filled by [`Solver::set_up`]. It has no problem and does no work.
impl<A: Algorithm> Default for Solver<'_, A> {
    #[inline(always)]
    fn default() -> Self {
        Self { base: SolverBase::default(), driver: Default::default() }
    }
}

impl<'a, A: Algorithm> Solver<'a, A> {
    /// Prepares a search. It reads no table yet, but for those of rules: that work is charged to the first steps.
    ///
    /// # Errors
    /// If the workspace is too small, a parameter is out of range, or the algorithm does not
    /// support the problem.
    #[inline(always)]
    pub fn new(
        problem: &Problem<'a>,
        algorithm: &A,
        options: &Options,
        workspace: &'a mut [u8],
    ) -> Result<Self, Error> {
        let mut solver = Self::default();
        solver.set_up(problem, algorithm, options, workspace)?;
        Ok(solver)
    }

    /// Does what [`Solver::new`] does, in place, which spares a small stack the copy.
    ///
    /// # Errors
    /// As [`Solver::new`]. The solver is then idle.
    pub fn set_up(
        &mut self,
        problem: &Problem<'a>,
        algorithm: &A,
        options: &Options,
        workspace: &'a mut [u8],
    ) -> Result<(), Error> {
        self.reset();
        self.set_up_idle(problem, algorithm, options, workspace, None).inspect_err(|_| self.reset())
    }

    /// For the C ABI: an idle solver, built part by part, as a small stack has no room for a copy.
    #[doc(hidden)]
    #[allow(unsafe_code)]
    #[inline(always)]
    pub fn idle_in(place: &mut MaybeUninit<Self>) -> &mut Self {
        let solver = place.as_mut_ptr();
        // SAFETY: both fields lie in the place, and are written before it is read.
        unsafe {
            write_default(&mut *(&raw mut (*solver).base).cast::<MaybeUninit<SolverBase<'a>>>());
            write_default(&mut *(&raw mut (*solver).driver).cast::<MaybeUninit<A::Driver<'a>>>());
            place.assume_init_mut()
        }
    }

    /// For the C ABI, which resets the solver itself: it must be idle, and an error spoils it.
    #[doc(hidden)]
    pub fn set_up_idle(
        &mut self,
        problem: &Problem<'a>,
        algorithm: &A,
        options: &Options,
        workspace: &'a mut [u8],
        stash: Option<&Stash>,
    ) -> Result<(), Error> {
        algorithm.workspace(problem.dimensions()).admit(workspace)?;
        let arena = &mut Arena::new(workspace);
        if let Some(code) =
            rule_table(problem).filter(|_| A::RANKS_GOALS && Feature::Goals.is_built())
        {
            self.base.ranking =
                (code.rank)(problem, Options::default_work_limit(problem.dimensions()), arena)?;
            if let Some(ranking) = &self.base.ranking {
                // SAFETY: this is the first call.
                #[allow(unsafe_code)]
                let memory = unsafe { ranking.memory().renew() };
                *arena = memory;
            }
        }
        let search = &mut self.base.search;
        search.set_up(problem, &[], arena)?;
        if let Some(stash) = stash {
            (stash.restore)(stash, search, arena);
        }
        search.set_up_record(arena)?;
        let methods = self.driver.set_up(algorithm, &search.model, arena)?;
        if let Some(stash) = stash {
            (stash.resume)(search, &mut |prices| self.driver.resume(prices));
        }
        self.base.begin(options, methods);
        Ok(())
    }

    #[inline(never)]
    fn reset(&mut self) {
        *self = Self::default();
    }

    /// Starts the search from `assignment`. If it is feasible, the result is at least as good.
    /// If not, it is repaired: it may overload agents, use forbidden pairs and leave jobs out.
    ///
    /// # Errors
    /// If it has the wrong length or names an unknown agent, or a step has been taken.
    pub fn start_from(&mut self, assignment: &[u16]) -> Result<(), Error> {
        self.base.start_from(assignment)
    }

    /// Hands over an assignment found elsewhere, such as by another thread, at any time. Says
    /// whether it was taken, which it is if it is feasible and better than the best so far.
    /// Among many agents, the default algorithm keeps the parts of its own answer that are better.
    ///
    /// # Errors
    /// If it has the wrong length or names an unknown agent.
    pub fn offer(&mut self, assignment: &[u16]) -> Result<bool, Error> {
        self.base.offer(assignment)
    }

    /// Does about `work` units of work. Returns why the search stopped, or `None` if it goes on.
    ///
    /// The search advances in small pieces, none much longer than a pass over the problem's
    /// tables. What the last piece overruns is taken from the next steps, so a very small step
    /// may do nothing.
    pub fn step(&mut self, work: u64) -> Option<Stop> {
        self.base.interrupted = false;
        self.base.granted = self.base.granted.saturating_add(work).min(self.base.work_limit);
        while self.base.has_work_left() && self.base.conclusion().is_none() {
            // No piece is free, so that every step ends.
            self.base.search.work += 8;
            if !(A::RANKS_GOALS && self.base.ranking().is_some() && self.switch_goals()) {
                self.advance();
            }
        }
        self.base.stop()
    }

    fn advance(&mut self) {
        let base = &mut self.base;
        if matches!(base.phase, Phase::Unscreened) {
            if self.driver.advance_unscreened(&mut base.search) == Flow::Done {
                base.phase = Phase::Screening(Screening::default());
            }
        } else if !base.advance_shared_phase()
            && self.driver.advance(&mut base.search) == Flow::Done
        {
            base.end_search();
        }
        base.search.charge_counters();
        base.observe_goals();
    }

    /// Runs until the search stops.
    pub fn solve(&mut self) -> Outcome {
        self.step(u64::MAX);
        self.outcome()
    }

    /// Runs until the search stops or `should_stop`, which is asked every 100,000 work units,
    /// returns true. A deadline goes there.
    pub fn solve_until(&mut self, mut should_stop: impl FnMut(&Outcome) -> bool) -> Outcome {
        while self.step(CALLBACK_INTERVAL).is_none() {
            if should_stop(&self.outcome()) {
                self.base.interrupted = true;
                break;
            }
        }
        self.outcome()
    }

    /// The result so far.
    pub fn outcome(&self) -> Outcome {
        self.base.outcome()
    }

    /// The result so far for one of the stated goals, of which the first is the objective; `None`
    /// if there is no such goal.
    pub fn goal(&self, index: usize) -> Option<GoalOutcome> {
        self.base.goal(index)
    }

    /// The best feasible assignment: per job its agent, or [`NO_AGENT`](crate::NO_AGENT).
    pub fn assignment(&self) -> Option<&[u16]> {
        self.base.assignment()
    }

    /// While nothing feasible is known, the assignment with the least overload seen. It is **not
    /// feasible**: [`Problem::evaluate`] lists its violations.
    pub fn least_overloaded(&self) -> Option<&[u16]> {
        self.base.least_overloaded()
    }

    /// Why the problem is infeasible, once that is proved.
    pub fn infeasibility(&self) -> Option<Infeasibility> {
        self.base.infeasibility()
    }

    /// Whether `agent` is one of those that an [`Infeasibility::Shortage`] is about.
    pub fn shortage_includes_agent(&self, agent: usize) -> bool {
        self.base.shortage_includes_agent(agent)
    }

    /// Whether `job` is one of those that an [`Infeasibility::Shortage`] is about.
    pub fn shortage_includes_job(&self, job: usize) -> bool {
        self.base.shortage_includes_job(job)
    }

    /// One of the limits that an [`Infeasibility::Conflict`] is about; `None` past the last.
    pub fn conflicting_limit(&self, rank: usize) -> Option<ConflictingLimit> {
        self.base.conflicting_limit(rank)
    }

    #[cfg(feature = "internals")]
    pub(crate) fn search(&self) -> &Search<'a> {
        &self.base.search
    }

    /// For the C ABI, which calls these methods directly so that the linker can drop unused ones.
    #[doc(hidden)]
    pub fn base(&mut self) -> &mut SolverBase<'a> {
        &mut self.base
    }
}

// The public methods are documented on `Solver`.
#[allow(missing_docs)]
impl SolverBase<'_> {
    pub fn start_from(&mut self, assignment: &[u16]) -> Result<(), Error> {
        let search = &mut self.search;
        search.model.problem().check_agents(Table::Assignment, assignment)?;
        if self.granted > 0 {
            return Err(Error::AlreadyStarted);
        }
        search.state.load(&search.model, assignment);
        self.offer(assignment).map(|_| ())
    }

    pub fn offer(&mut self, assignment: &[u16]) -> Result<bool, Error> {
        let Search { model, state, record, .. } = &mut self.search;
        model.problem().check_agents(Table::Assignment, assignment)?;
        let value = state.judge(model, assignment).filter(|&value| record.is_improved_by(value));
        let is_taken = value.map(|value| self.search.adopt(assignment, value)).is_some();
        self.observe_goals();
        Ok(is_taken)
    }

    pub fn assignment(&self) -> Option<&[u16]> {
        let record = &self.search.record;
        self.ranking().map_or(record.value().map(|_| record.assignment()), |ranking| ranking.plan())
    }

    pub fn least_overloaded(&self) -> Option<&[u16]> {
        let record = &self.search.record;
        record.holds_least_overloaded().then(|| record.assignment())
    }

    pub fn infeasibility(&self) -> Option<Infeasibility> {
        self.search.record.infeasibility
    }

    pub fn shortage_includes_agent(&self, agent: usize) -> bool {
        let marks = &self.search.record.short_agents;
        self.has_shortage() && marks.get(agent).is_some_and(|&mark| mark != 0)
    }

    pub fn shortage_includes_job(&self, job: usize) -> bool {
        let Search { model, record, .. } = &self.search;
        self.has_shortage()
            && job < self.dimensions().jobs
            && screening::is_confined(model, record.short_agents, model.bundles().first_job(job))
    }

    pub fn conflicting_limit(&self, rank: usize) -> Option<ConflictingLimit> {
        let Search { model, state, record, .. } = &self.search;
        let counters =
            model.counters().filter(|_| record.infeasibility == Some(Infeasibility::Conflict))?;
        let (counter, scope) = state.tallies.as_ref()?.surcharges?.carrier(model, rank)?;
        let (rule, index) = counters.rule_of(&counters.all()[counter], model);
        Some(ConflictingLimit { rule, index, scope })
    }

    fn has_shortage(&self) -> bool {
        matches!(
            self.infeasibility(),
            Some(Infeasibility::Shortage { .. } | Infeasibility::TooManyJobs { .. })
        )
    }

    pub fn dimensions(&self) -> Dimensions {
        self.search.model.problem().dimensions()
    }

    fn begin(&mut self, options: &Options, methods: Methods) {
        let dimensions = self.dimensions();
        self.options = *options;
        (self.work_limit, self.usual_limit) = match options.work_limit {
            Some(limit) => (limit, 0),
            None => {
                let usual = Options::default_work_limit(dimensions);
                (usual * Options::PATIENCE, usual)
            }
        };
        self.methods = methods;
        self.phase = Phase::Unscreened;
        self.observe_goals();
        self.search.random = Random::new(options.seed);
        if !options.portable {
            self.search.vectors = Vectors::detect();
        }
    }

    /// Whether the step goes on. The first answer, or a proof that there is none, ends any patience.
    fn has_work_left(&mut self) -> bool {
        let Search { record, work, .. } = &self.search;
        if self.usual_limit > 0 && (record.value().is_some() || record.infeasibility.is_some()) {
            self.work_limit = self.work_limit.min(self.usual_limit.max(2 * work));
            (self.granted, self.usual_limit) = (self.granted.min(self.work_limit), 0);
        }
        *work < self.granted
    }

    /// Advances what comes before or after the driver. Returns false if it is the driver's turn.
    fn advance_shared_phase(&mut self) -> bool {
        match &mut self.phase {
            Phase::Screening(screening) => {
                if screening.advance(&mut self.search) == Flow::Done {
                    self.phase = Phase::Counting(0);
                }
            }
            Phase::Counting(next) => {
                let search = &mut self.search;
                let lacks_reason = matches!(
                    search.record.infeasibility,
                    None | Some(Infeasibility::SearchExhausted)
                );
                let code = driver_code(&search.model)
                    .filter(|_| lacks_reason && search.record.value().is_none());
                if code.is_none_or(|code| (code.count)(search, next) == Flow::Done) {
                    self.phase = Phase::Searching;
                }
            }
            Phase::Searching if self.search.record.infeasibility.is_none() => return false,
            Phase::Searching => self.end_search(),
            Phase::Relieving(relief) => {
                if !Feature::Diagnosis.is_built() || relief.advance(&mut self.search) == Flow::Done
                {
                    self.phase = Phase::Ended;
                }
            }
            Phase::Unscreened | Phase::Ended | Phase::Ranked => {}
        }
        true
    }

    fn end_search(&mut self) {
        let infeasible = self.search.record.infeasibility.is_some();
        self.phase = if infeasible { Phase::Relieving(Relief::default()) } else { Phase::Ended };
    }

    /// A reason to stop other than running out of work.
    fn conclusion(&self) -> Option<Stop> {
        let (record, ended) =
            (&self.search.record, matches!(self.phase, Phase::Ended | Phase::Ranked));
        let has_goals_left = self.ranking().is_some()
            && self.standing(0).0.is_some()
            && !matches!(self.phase, Phase::Ranked);
        if has_goals_left {
            None
        } else if self.is_optimal() || (ended && record.infeasibility.is_some()) {
            Some(Stop::Proved)
        } else {
            self.target_reached().or(ended.then_some(Stop::Finished))
        }
    }

    fn is_optimal(&self) -> bool {
        self.ranking().map_or(self.search.record.is_optimal(), |ranking| ranking.is_settled())
    }

    fn target_reached(&self) -> Option<Stop> {
        let (Some(value), bound) = self.standing(0) else { return None };
        let is_profit = self.search.model.problem().sign() < 0;
        if self
            .options
            .target_objective
            .is_some_and(|target| if is_profit { -value >= target } else { value <= target })
        {
            return Some(Stop::TargetObjective);
        }
        let allowed =
            u128::from(value.unsigned_abs().max(1)) * u128::from(self.options.target_gap_ppm?);
        (u128::from(value.abs_diff(bound?)) * 1_000_000 <= allowed).then_some(Stop::TargetGap)
    }

    fn stop(&self) -> Option<Stop> {
        let out_of_work = (self.granted >= self.work_limit).then_some(Stop::WorkLimit);
        self.conclusion().or(out_of_work).or(self.interrupted.then_some(Stop::Interrupted))
    }

    pub fn outcome(&self) -> Outcome {
        let Search { model, record, work, .. } = &self.search;
        let (value, bound) = self.standing(0);
        let status = match (value, record.infeasibility) {
            (Some(_), _) if self.is_optimal() => Status::Optimal,
            (Some(_), _) => Status::Feasible,
            (None, Some(_)) => Status::Infeasible,
            (None, None) => Status::Unknown,
        };
        let signed = |value: i64| value * i64::from(model.problem().sign());
        // A search that ended by itself counts all of its last piece, wherever the step cut it.
        let counted = if self.conclusion().is_some() { self.work_limit } else { self.granted };
        Outcome {
            status,
            stop: self.stop(),
            objective: value.map(signed),
            bound: bound.filter(|_| status != Status::Infeasible).map(signed),
            work: counted.min(*work),
            methods: self.methods,
        }
    }
}

/// Kept apart, so that a temporary copy, should the compiler make one, is on the stack alone.
#[inline(never)]
fn write_default<T: Default>(place: &mut MaybeUninit<T>) {
    place.write(T::default());
}
