//! The working assignment, with its cost and slacks kept exact as jobs move.

use super::counters::Tallies;
use super::{Model, Pair, UNREACHABLE_USE};
use crate::memory::layout;
use crate::numeric::excess::{overload, overload_growth};

const UNPLACED: u16 = u16::MAX;
const END: u32 = u32::MAX;

/// An assignment that may overload agents and, while it is being built, leave jobs unplaced.
/// It never holds a forbidden pair.
#[derive(Default)]
pub(crate) struct State<'a> {
    place_of: &'a mut [u16],
    /// Each place's jobs, as a doubly linked list.
    first: &'a mut [u32],
    next: &'a mut [u32],
    previous: &'a mut [u32],
    /// `[place][row]`: capacity less use, so negative when overloaded.
    slack: &'a mut [i64],
    rows: usize,
    unplaced: usize,
    cost: i64,
    overload: i64,
    load_cap: i64,
    pub tallies: Option<&'a mut Tallies<'a>>,
}

impl<'a> State<'a> {
    layout!(|size| {
        place_of: [u16; size.jobs],
        first: [u32; size.places],
        next: [u32; size.jobs],
        previous: [u32; size.jobs],
        slack: [i64; size.cells()],
    });

    pub(super) fn begin(&mut self, model: &Model) {
        (self.rows, self.load_cap) = (model.rows(), UNREACHABLE_USE);
        self.clear(model);
    }

    /// Takes every job off its place.
    pub fn clear(&mut self, model: &Model) {
        self.place_of.fill(UNPLACED);
        self.first.fill(END);
        for place in 0..model.places() {
            for row in 0..self.rows {
                self.slack[place * self.rows + row] = self.capacity(model, row, place);
            }
        }
        (self.unplaced, self.cost, self.overload) = (model.jobs(), 0, 0);
        if let Some(code) = model.rule_code {
            (code.clear)(self, model);
        }
    }

    /// Copies an assignment in the callers' form. Jobs that it misplaces stay unplaced.
    pub fn load(&mut self, model: &Model, assignment: &[u16]) {
        self.clear(model);
        for position in 0..assignment.len() {
            let agent = model.agent_for(position, |at| assignment[at]);
            let job = model.bundles().job_at(position);
            if let Some(place) = model.allowed_place(agent, job) {
                self.put(model, job, place);
            }
        }
    }

    /// Copies the assignment out in the callers' form.
    pub fn save(&self, model: &Model, assignment: &mut [u16]) {
        for (position, agent) in assignment.iter_mut().enumerate() {
            *agent = model.agent_at(self.place_of[model.bundles().job_at(position)].into());
        }
    }

    /// The value of an assignment in the callers' form, if it is feasible. It borrows the running
    /// totals, and leaves all as it was.
    pub fn judge(&mut self, model: &Model, assignment: &[u16]) -> Option<i64> {
        for position in 0..assignment.len() {
            let agent = model.agent_for(position, |at| assignment[at]);
            let job = model.bundles().job_at(position);
            model
                .allowed_place(agent, job)
                .filter(|&place| place == model.place_in(assignment, job))?;
        }
        let mut value = None;
        self.try_out(model, assignment, &mut |state| {
            value = state.keeps_all_limits().then(|| state.value(model))
        });
        value
    }

    /// Shows `look` the totals of an assignment that holds only allowed pairs, and leaves all as it was.
    pub fn try_out(&mut self, model: &Model, assignment: &[u16], look: &mut dyn FnMut(&Self)) {
        for is_trial in [true, false] {
            for job in 0..model.jobs() {
                let (held, tried) = (self.place_of(job), model.place_in(assignment, job));
                let (from, to) = if is_trial { (held, tried) } else { (tried, held) };
                for (place, sign) in [(from, -1), (to, 1)] {
                    if held != tried && place != UNPLACED.into() {
                        self.account(model, job, place, sign);
                    }
                }
            }
            if is_trial {
                look(self);
            }
        }
    }

    /// Puts a job, placed or not, on a place that it may go to.
    pub fn put(&mut self, model: &Model, job: usize, place: usize) {
        debug_assert!(model.cost(place, job).is_some());
        self.remove(model, job);
        let first = core::mem::replace(&mut self.first[place], job as u32);
        (self.next[job], self.previous[job]) = (first, END);
        if let Some(link) = self.previous.get_mut(first as usize) {
            *link = job as u32;
        }
        self.place_of[job] = place as u16;
        self.unplaced -= 1;
        self.account(model, job, place, 1);
    }

    /// Takes a job off its place, if it has one.
    pub fn remove(&mut self, model: &Model, job: usize) {
        if !self.is_placed(job) {
            return;
        }
        let (place, next, previous) = (self.place_of(job), self.next[job], self.previous[job]);
        *self.next.get_mut(previous as usize).unwrap_or(&mut self.first[place]) = next;
        if let Some(link) = self.previous.get_mut(next as usize) {
            *link = previous;
        }
        self.place_of[job] = UNPLACED;
        self.unplaced += 1;
        self.account(model, job, place, -1);
    }

    fn account(&mut self, model: &Model, job: usize, place: usize, sign: i32) {
        let Some(pair) = model.pair(place, job) else { return };
        self.cost += i64::from(sign * pair.cost);
        self.use_rows(model, &pair, sign);
        if let Some(code) = model.rule_code.filter(|_| self.tallies.is_some()) {
            (code.count)(self, model, &pair, sign.into(), &[]);
        }
    }

    /// Adds a pair's demands to the rows (`sign` is 1), or takes them off (-1).
    #[inline]
    pub fn use_rows(&mut self, model: &Model, pair: &Pair, sign: i32) {
        for row in 0..self.rows {
            self.use_row(model, row, pair.place, (sign * model.demand_of(row, pair)).into());
        }
    }

    #[inline(always)]
    pub(super) fn use_row(&mut self, model: &Model, row: usize, place: usize, added: i64) {
        let slack = &mut self.slack[place * self.rows + row];
        if row < model.resources() {
            self.overload += overload_growth(*slack, added);
        }
        *slack -= added;
    }

    pub fn is_placed(&self, job: usize) -> bool {
        self.place_of[job] != UNPLACED
    }

    /// The place of a placed job.
    pub fn place_of(&self, job: usize) -> usize {
        self.place_of[job].into()
    }

    /// The jobs on a place, the latest arrival first.
    pub fn jobs_on(&self, place: usize) -> impl Iterator<Item = usize> {
        let mut job = self.first[place] as usize;
        core::iter::from_fn(move || {
            let next = *self.next.get(job)? as usize;
            Some(core::mem::replace(&mut job, next))
        })
    }

    /// The job after this one in [`State::jobs_on`]; past all jobs if it is the last.
    pub fn job_after(&self, job: usize) -> u32 {
        self.next[job]
    }

    /// The job that follows this one in [`State::jobs_on`].
    pub fn next_job(&self, job: usize) -> Option<usize> {
        Some(self.next[job] as usize).filter(|&next| next != END as usize)
    }

    /// A place's capacity less its use, per row.
    pub fn slack(&self, place: usize) -> &[i64] {
        &self.slack[place * self.rows..][..self.rows]
    }

    /// Whether a place is past its capacity on any row, the load row included.
    pub fn is_overloaded(&self, place: usize) -> bool {
        self.slack(place).iter().any(|&slack| slack < 0)
    }

    /// The capacity of any row, the load row included.
    pub fn capacity(&self, model: &Model, row: usize, place: usize) -> i64 {
        if row < model.resources() { model.capacity(row, place) } else { self.load_cap }
    }

    /// Whether the job could join the place without overloading a resource.
    pub fn has_room(&self, model: &Model, place: usize, job: usize) -> bool {
        let slack = &self.slack(place)[..model.resources()];
        slack
            .iter()
            .enumerate()
            .all(|(row, &room)| i64::from(model.demand(row, place, job)) <= room)
    }

    /// The summed cost of the placed jobs.
    pub fn cost(&self) -> i64 {
        self.cost
    }

    /// The use beyond capacity, summed over agents and resources. The load row does not count.
    pub fn overload(&self) -> i64 {
        self.overload
    }

    pub fn unplaced(&self) -> usize {
        self.unplaced
    }

    pub fn is_complete(&self) -> bool {
        self.unplaced == 0
    }

    pub fn is_feasible(&self) -> bool {
        self.is_complete() && self.keeps_all_limits()
    }

    pub fn keeps_all_limits(&self) -> bool {
        self.overload == 0 && self.rule_violation() == 0
    }

    /// How far the side rules are from holding, in jobs, agents and moves.
    pub fn rule_violation(&self) -> i64 {
        self.tallies.as_ref().map_or(0, |tallies| tallies.violation)
    }

    /// What switches and soft limits add to the summed cost.
    pub fn charges(&self) -> i64 {
        self.tallies.as_ref().map_or(0, |tallies| tallies.charges)
    }

    /// The slots of the counters that are past a hard limit.
    pub fn broken(&self) -> &[u32] {
        self.tallies.as_ref().map_or(&[], |tallies| tallies.broken.members())
    }

    /// The objective to minimise.
    pub fn value(&self, model: &Model) -> i64 {
        if model.is_peak_load() {
            (0..model.agents()).map(|agent| self.load_of(agent)).max().unwrap_or(0)
        } else {
            model.rule_code.map_or(self.cost, |code| (code.value)(self, model))
        }
    }

    /// An agent's load. Only if the objective is about loads.
    pub fn load_of(&self, agent: usize) -> i64 {
        self.load_cap - self.slack[(agent + 1) * self.rows - 1]
    }

    /// Sets the load row's capacity, so that penalties push every load under it.
    pub fn set_load_cap(&mut self, model: &Model, load_cap: i64) {
        if model.is_peak_load() {
            for agent in 0..model.agents() {
                self.slack[(agent + 1) * self.rows - 1] += load_cap - self.load_cap;
            }
            self.load_cap = load_cap;
        }
    }

    /// The overload in typical jobs, which makes resources with different units comparable.
    pub fn relative_overload(&self, model: &Model) -> f32 {
        // To close an agent, all its jobs must move.
        let surplus =
            self.tallies.as_ref().map_or(0, |tallies| usize::from(tallies.surplus_agents));
        let mut total = self.rule_violation() as f32
            + (surplus * (model.jobs() / model.places().max(1))) as f32;
        for agent in 0..model.agents() {
            for (row, &slack) in self.slack(agent)[..model.resources()].iter().enumerate() {
                total += overload(slack) as f32 / model.typical_demand(row);
            }
        }
        total
    }
}
