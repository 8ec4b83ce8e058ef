//! The best that is known: an assignment, a bound, or a proof that nothing fits.

use super::{Model, State};
use crate::memory::layout;
use crate::problem::Infeasibility;

/// All values are in the model's terms, so lower is better.
#[derive(Default)]
pub(crate) struct Record<'a> {
    /// The best feasible assignment or, until there is one, the least overloaded.
    assignment: &'a mut [u16],
    value: Option<i64>,
    least_overload: Option<f32>,
    bound: Option<i64>,
    /// Changes with the assignment.
    pub edition: u16,
    pub infeasibility: Option<Infeasibility>,
    /// Per agent, nonzero if it is part of the shortage in `infeasibility`.
    pub short_agents: &'a mut [u8],
}

impl<'a> Record<'a> {
    layout!(|size| { assignment: [u16; size.positions], short_agents: [u8; size.places - 1] });

    /// Records `state` if it is the best so far; says whether it is a new best feasible one.
    pub fn consider(&mut self, model: &Model, state: &State, work: &mut u64) -> bool {
        if state.is_feasible() {
            let value = state.value(model);
            if !self.is_improved_by(value) {
                return false;
            }
            self.value = Some(value);
        } else {
            if self.value.is_some() {
                return false;
            }
            *work += (model.agents() * model.resources()) as u64;
            let overload = state.relative_overload(model);
            if self.least_overload.is_some_and(|least| least <= overload) {
                return false;
            }
            self.least_overload = Some(overload);
        }
        state.save(model, self.assignment);
        self.edition = self.edition.wrapping_add(1);
        *work += model.jobs() as u64 / 4;
        self.value.is_some()
    }

    /// Records `state`, which is feasible and no worse than the best, so that a search can cross plateaus.
    pub fn replace(&mut self, model: &Model, state: &State) {
        self.value = Some(state.value(model));
        self.edition = self.edition.wrapping_add(1);
        state.save(model, self.assignment);
    }

    /// Records a new best feasible assignment, whose entries are `agent(position, old entry)`.
    pub fn adopt(&mut self, value: i64, mut agent: impl FnMut(usize, u16) -> u16) {
        for (position, entry) in self.assignment.iter_mut().enumerate() {
            *entry = agent(position, *entry);
        }
        self.edition = self.edition.wrapping_add(1);
        self.value = Some(value);
    }

    pub fn is_improved_by(&self, value: i64) -> bool {
        self.value.is_none_or(|best| value < best)
    }

    /// The value of the best feasible assignment.
    pub fn value(&self) -> Option<i64> {
        self.value
    }

    /// The recorded assignment, in the callers' form. All zeros until one is recorded.
    pub fn assignment(&self) -> &[u16] {
        self.assignment
    }

    /// The recorded assignment or, if there is none, `state`, however incomplete.
    pub fn last_plan(&mut self, model: &Model, state: &State) -> &[u16] {
        if self.value.is_none() && self.least_overload.is_none() {
            state.save(model, self.assignment);
        }
        self.assignment
    }

    /// Whether the recorded assignment is a least overloaded one, for want of a feasible one.
    pub fn holds_least_overloaded(&self) -> bool {
        self.value.is_none() && self.least_overload.is_some()
    }

    /// No feasible assignment has a lower value than this.
    pub fn bound(&self) -> Option<i64> {
        self.bound
    }

    /// Notes a proof that no assignment better than the best one has a value below `bound`.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn raise_bound(&mut self, bound: i64) {
        self.bound = self.bound.max(Some(bound.min(self.value.unwrap_or(i64::MAX))));
    }

    pub fn is_optimal(&self) -> bool {
        self.value.is_some() && self.bound >= self.value
    }
}
