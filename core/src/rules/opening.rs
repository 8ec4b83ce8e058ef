//! Opening: an agent's first job opens it, at a charge. Until then its floors do not apply.

use crate::memory::layout;
use crate::problem::{FORBIDDEN, Problem};

#[derive(Default)]
pub(crate) struct Opening<'a> {
    /// Per place, how many jobs it holds.
    held: &'a mut [u32],
    /// Per agent, or empty.
    cost: &'a [i32],
    /// Whether the costs are part of the objective.
    is_charged: bool,
    /// The summed charges of the open agents.
    charges: i64,
}

impl<'a> Opening<'a> {
    layout!(|size| { held: [u32; size.places] });

    pub fn read(&mut self, problem: &Problem<'a>) {
        (self.cost, self.is_charged) = (problem.rules().opening_cost, problem.objective().is_sum());
    }

    pub fn clear(&mut self) {
        self.held.fill(0);
        self.charges = 0;
    }

    /// Counts a job that arrives (`sign` is 1) or leaves (-1). Returns the change in open places.
    pub fn account(&mut self, place: usize, sign: i32) -> i64 {
        let opened = self.opened_by(place, sign);
        self.held[place] = self.held[place].wrapping_add_signed(sign);
        self.charges += opened * self.charge(place);
        opened
    }

    /// 1 if `added` more jobs would open the place, -1 if they would close it, and else 0.
    #[inline]
    pub fn opened_by(&self, place: usize, added: i32) -> i64 {
        let held = self.held[place];
        i64::from(held.wrapping_add_signed(added) > 0) - i64::from(held > 0)
    }

    pub fn held(&self, place: usize) -> usize {
        self.held[place] as usize
    }

    /// What opening the place adds to the cost.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn charge(&self, place: usize) -> i64 {
        self.cost.get(place).filter(|_| self.is_charged).map_or(0, |&cost| cost.max(0).into())
    }

    pub fn largest_charge(&self) -> i64 {
        (0..self.cost.len()).map(|agent| self.charge(agent)).fold(0, i64::max)
    }

    pub fn charges(&self) -> i64 {
        self.charges
    }

    /// Whether the place may stay empty whatever its floors.
    #[inline]
    pub fn may_close(&self, place: usize) -> bool {
        self.cost.get(place).is_some_and(|&cost| cost != FORBIDDEN)
    }

    /// Whether the place's floors would apply with `added` more jobs.
    #[inline]
    pub fn has_floors(&self, place: usize, added: i32) -> bool {
        self.held[place].wrapping_add_signed(added) > 0 || !self.may_close(place)
    }
}
