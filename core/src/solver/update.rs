//! Solving a changed problem from the last plan and its prices, in the same workspace.
//!
//! Setting up anew drops all that may no longer hold, and needs no code of its own in any method.
//! Only the plan and the prices are carried over, and both only guide. They wait at the end of the
//! workspace until the new tables have room for them.

use core::ops::Range;

use super::{Options, Solver, SolverBase};
use crate::drivers::{Algorithm, Driver};
use crate::memory::Arena;
use crate::problem::{
    Dimensions, Error, NEW_JOB, NO_AGENT, Problem, Table, check_length, check_range,
};
use crate::search::Search;

/// Where a solver has left its plan and its prices in its workspace, for [`Solver::update`]. It
/// borrows nothing, so the tables can change. The default holds no plan.
#[derive(Clone, Debug, Default)]
pub struct Checkpoint {
    /// Both are ranges of addresses.
    plan: Range<usize>,
    prices: Range<usize>,
    rows: usize,
}

/// The old prices, and then the plan in the new jobs' order, at the end of the arena.
#[doc(hidden)]
pub struct Stash {
    price_bytes: usize,
    plan_bytes: usize,
    rows: usize,
    // Set-up calls these through pointers, so a program that never updates does not link them.
    pub(super) restore: fn(&Stash, &mut Search, &mut Arena),
    pub(super) resume: fn(&mut Search, TakePrices),
}

type TakePrices<'a> = &'a mut dyn FnMut(&[f32]);

impl<'a, A: Algorithm> Solver<'a, A> {
    /// Notes the best plan and the prices, for an update. Call it last before the tables change,
    /// and leave the workspace where it is and as it is until the update.
    pub fn checkpoint(&mut self) -> Checkpoint {
        self.base.checkpoint(self.price_addresses())
    }

    /// As [`Solver::new`], but resumes from `checkpoint`, which was taken in the same workspace.
    /// Bounds and proofs start anew, and so does the count of work. If the old plan is still
    /// feasible, it is the answer at once.
    ///
    /// Per job or copy, `previous_jobs` holds the index that it had, or [`NEW_JOB`]. If it is empty,
    /// jobs keep their indices, and any further ones are new. Agents keep theirs.
    ///
    /// ```
    /// use gapfit_core::algorithms::Auto;
    /// use gapfit_core::{Checkpoint, FixedProblem, Objective, Options, Solver};
    ///
    /// type Shop = FixedProblem<2, 8, 1>;
    /// let mut shop = Shop::new(Objective::MinCost);
    /// shop.set_capacity(0, 0, 2)?;
    /// shop.set_capacity(0, 1, 4)?;
    ///
    /// let mut workspace = [0; Auto::workspace_size(Shop::DIMENSIONS).recommended];
    /// let (auto, options, mut last) = (Auto::default(), Options::default(), Checkpoint::default());
    /// for (costs, optimum) in [([4, 2], 2), ([1, 5], 3), ([3, 4], 7)] {
    ///     shop.add_job(&costs, &[2])?;
    ///     let (problem, previous) = shop.revise();
    ///     let mut solver = Solver::update(&problem, &auto, &options, &mut workspace, &last, previous)?;
    ///     assert_eq!(solver.solve().objective, Some(optimum));
    ///     last = solver.checkpoint();
    /// }
    /// # Ok::<(), gapfit_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Solver::new`], or if the checkpoint is from elsewhere, or `previous_jobs` has the wrong
    /// length or names no old job.
    #[inline(always)]
    pub fn update(
        problem: &Problem<'a>,
        algorithm: &A,
        options: &Options,
        workspace: &'a mut [u8],
        checkpoint: &Checkpoint,
        previous_jobs: &[u32],
    ) -> Result<Self, Error> {
        algorithm.workspace(problem.dimensions()).admit(workspace)?;
        let stash = checkpoint.stash(workspace, problem.dimensions(), previous_jobs)?;
        let mut solver = Self::default();
        solver.set_up_idle(problem, algorithm, options, workspace, stash.as_ref())?;
        Ok(solver)
    }

    #[doc(hidden)]
    pub fn price_addresses(&self) -> Range<usize> {
        addresses(self.driver.prices())
    }
}

impl SolverBase<'_> {
    /// It reads none of the problem's tables, which in C have changed by now.
    #[doc(hidden)]
    pub fn checkpoint(&mut self, prices: Range<usize>) -> Checkpoint {
        let Search { model, state, record, .. } = &mut self.search;
        let ranked = self.ranking.as_ref().and_then(|ranking| ranking.plan());
        Checkpoint {
            plan: addresses(ranked.unwrap_or_else(|| record.last_plan(model, state))),
            prices,
            rows: model.rows(),
        }
    }

    #[doc(hidden)]
    pub fn options(&self) -> Options {
        self.options
    }
}

impl Checkpoint {
    /// Moves what is carried over to the end of the workspace; `None` if there is nothing.
    #[doc(hidden)]
    pub fn stash(
        &self,
        workspace: &mut [u8],
        dimensions: Dimensions,
        previous_jobs: &[u32],
    ) -> Result<Option<Stash>, Error> {
        let (old_jobs, jobs) = (self.plan.len() / size_of::<u16>(), dimensions.positions());
        if !previous_jobs.is_empty() {
            check_length(Table::PreviousJobs, previous_jobs.len(), jobs)?;
        }
        check_range(Table::PreviousJobs, previous_jobs, |&old| {
            old != NEW_JOB && old as usize >= old_jobs
        })?;
        if old_jobs == 0 {
            return Ok(None);
        }
        let elsewhere = Error::InvalidParameter { name: "checkpoint" };
        let mut arena = Arena::new(workspace);
        let bytes = arena.tail(arena.free()).unwrap_or_default();
        let [plan, prices] = [&self.plan, &self.prices].map(|part| offsets_in(bytes, part));
        let (plan, prices) = plan.zip(prices).ok_or(elsewhere)?;

        // A workspace is several times the size of these, so they fit at its two ends.
        let (price_bytes, plan_bytes) = (prices.len(), jobs * size_of::<u16>());
        let end =
            bytes.len().checked_sub(price_bytes + plan_bytes).filter(|&end| end >= plan.len());
        let end = end.ok_or(elsewhere)?;
        bytes.copy_within(plan.clone(), 0);
        bytes.copy_within(prices, end);
        let (old_plan, new_plan) = bytes.split_at_mut(end + price_bytes);
        let old_plan = old_plan[..plan.len()].as_chunks().0;
        for (job, agent) in new_plan.as_chunks_mut().0.iter_mut().enumerate() {
            let old = previous_jobs.get(job).map_or(job, |&old| old as usize);
            *agent = old_plan.get(old).copied().unwrap_or(NO_AGENT.to_ne_bytes());
        }
        Ok(Some(Stash { price_bytes, plan_bytes, rows: self.rows, restore, resume }))
    }
}

fn addresses<T>(slice: &[T]) -> Range<usize> {
    slice.as_ptr().addr()..slice.as_ptr().addr() + size_of_val(slice)
}

fn offsets_in(bytes: &[u8], addresses: &Range<usize>) -> Option<Range<usize>> {
    if addresses.is_empty() {
        return Some(0..0);
    }
    let start = addresses.start.checked_sub(bytes.as_ptr().addr())?;
    Some(start..start + addresses.len()).filter(|offsets| offsets.end <= bytes.len())
}

/// The record is not carved yet, so at least the plan is still there.
fn restore(stash: &Stash, search: &mut Search, arena: &mut Arena) {
    let Search { model, state, penalty, .. } = search;
    let plan = arena.tail(stash.plan_bytes).unwrap_or_default().as_chunks().0;
    for position in 0..plan.len() {
        let agent = model.agent_for(position, |at| u16::from_ne_bytes(plan[at]));
        let job = model.bundles().job_at(position);
        let exists = agent == NO_AGENT || usize::from(agent) < model.agents();
        if let Some(place) = model.allowed_place(agent, job).filter(|_| exists) {
            state.put(model, job, place);
        }
    }
    let both =
        arena.tail(stash.price_bytes + stash.plan_bytes).filter(|_| stash.rows == model.rows());
    let prices = both.map_or(&[][..], |both| both[..stash.price_bytes].as_chunks().0);
    for (price, &bytes) in penalty.as_scratch().iter_mut().zip(prices) {
        // Compared as bits, since a comparison with not-a-number would raise an exception.
        let bits = u32::from_ne_bytes(bytes);
        *price = if bits <= HIGHEST_PRICE.to_bits() { f32::from_bits(bits) } else { 0.0 };
    }
}

/// No true price comes near this: a cost has 32 bits, and a demand is at least 1.
const HIGHEST_PRICE: f32 = 1e15;

fn resume(search: &mut Search, take_prices: TakePrices) {
    take_prices(search.penalty.as_scratch());
    search.penalty.as_scratch().fill(0.0);
    if search.state.is_feasible() {
        search.keep_if_best();
    }
}
