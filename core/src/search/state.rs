//! The working assignment, with its cost and slacks kept exact as jobs move.

use super::Model;
use crate::workspace::{Arena, NoRoom};

const UNPLACED: u16 = u16::MAX;
const END: u32 = u32::MAX;

/// A load cap that no assignment reaches.
const NO_LOAD_CAP: i64 = 1 << 52;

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
}

impl<'a> State<'a> {
    pub fn set_up(&mut self, model: &Model, arena: &mut Arena<'a>) -> Result<(), NoRoom> {
        self.rows = model.rows();
        self.place_of = arena.take(model.jobs())?;
        self.first = arena.take(model.places())?;
        self.next = arena.take(model.jobs())?;
        self.previous = arena.take(model.jobs())?;
        self.slack = arena.take(model.places() * self.rows)?;
        self.load_cap = NO_LOAD_CAP;
        self.clear(model);
        Ok(())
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
    }

    /// Copies an assignment in the callers' form. Jobs that it misplaces stay unplaced.
    pub fn load(&mut self, model: &Model, assignment: &[u16]) {
        self.clear(model);
        for (job, &agent) in assignment.iter().enumerate() {
            if let Some(place) = model.allowed_place(agent, job) {
                self.put(model, job, place);
            }
        }
    }

    /// Copies the assignment out in the callers' form.
    pub fn save(&self, model: &Model, assignment: &mut [u16]) {
        for (agent, &place) in assignment.iter_mut().zip(self.place_of.iter()) {
            *agent = model.agent_at(place.into());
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
        self.cost += i64::from(sign * model.cost(place, job).unwrap_or(0));
        for (row, slack) in self.slack[place * self.rows..][..self.rows].iter_mut().enumerate() {
            let before = *slack;
            *slack -= i64::from(sign * model.demand(row, place, job));
            if row < model.resources() {
                self.overload += before.min(0) - (*slack).min(0);
            }
        }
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

    /// A place's capacity less its use, per row.
    pub fn slack(&self, place: usize) -> &[i64] {
        &self.slack[place * self.rows..][..self.rows]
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

    pub fn is_complete(&self) -> bool {
        self.unplaced == 0
    }

    pub fn is_feasible(&self) -> bool {
        self.is_complete() && self.overload == 0
    }

    /// The objective to minimise: the summed cost, or the peak load.
    pub fn value(&self, model: &Model) -> i64 {
        if model.is_peak_load() {
            (0..model.agents()).map(|agent| self.load_of(agent)).max().unwrap_or(0)
        } else {
            self.cost
        }
    }

    /// An agent's load. For the peak-load objective only.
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
        let mut total = 0.0;
        for agent in 0..model.agents() {
            for (row, &slack) in self.slack(agent)[..model.resources()].iter().enumerate() {
                if slack < 0 {
                    total -= slack as f32 / model.typical_demand(row);
                }
            }
        }
        total
    }
}
