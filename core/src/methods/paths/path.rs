//! Dijkstra's search, over places, for the best way to make room for one more job.
//!
//! A path starts with the new job, goes from each full place through one of its jobs to another
//! place, and ends where there is room. A place's label is the cost of the best path to it, and
//! its distance is that plus its price. No step shortens the distance, as the plan is optimal.

use super::plan::{FLOOR_PRICE, PASSED_OVER, Plan, holds_copy, places_of_copies};
use super::queue::Queue;
use super::scan::{self, UNREACHED};
use crate::memory::layout;
use crate::search::Search;

const WORK_PER_LABEL: usize = 10;
const WORK_PER_QUEUED_PLACE: usize = 40;

/// Which path is best.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Aim {
    /// The cheapest. Prices rise so that the plan stays optimal.
    #[default]
    LeastCost,
    /// The one whose dearest pair is cheapest.
    LeastPeak,
    /// The first that is found.
    Any,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Progress {
    Searching,
    Placed,
    /// The places that were reached are full, and none of their jobs can leave them.
    Blocked,
}

#[derive(Default)]
pub(super) struct Path<'a> {
    label: &'a mut [i64],
    /// Per labelled place, the job that would move there.
    pub via: &'a mut [u32],
    /// The places whose labels and prices are to be put right afterwards.
    reached: &'a mut [u16],
    reached_count: usize,
    /// How many places the last path took the first price of a floor from.
    lifted: usize,
    queue: Queue<'a>,
    aim: Aim,
    is_vectorised: bool,
    /// The distance of the place in hand. Under [`Aim::LeastPeak`], no plan has a lower peak.
    pub radius: i64,
    /// The best end so far: its distance, and its place.
    end: (i64, usize),
}

impl<'a> Path<'a> {
    layout!(|size| {
        label: [i64; size.places],
        via: [u32; size.places],
        reached: [u16; size.places],
        queue: (Queue),
    });

    pub fn clear(&mut self) {
        self.label.fill(UNREACHED);
    }

    /// Whether the last path took the first price off most places with floors.
    pub fn has_lifted_floors(&self) -> bool {
        2 * self.lifted > self.label.len()
    }

    pub fn has_reached(&self, place: usize) -> bool {
        self.label[place] < UNREACHED
    }

    /// Starts from a job that has no place. No plan's peak is below `least_peak`.
    pub fn begin(
        &mut self,
        search: &mut Search,
        plan: &Plan,
        job: usize,
        aim: Aim,
        least_peak: i64,
    ) {
        (self.aim, self.end, self.reached_count) = (aim, (UNREACHED, 0), 0);
        self.radius = if aim == Aim::LeastPeak { least_peak } else { -UNREACHED };
        self.is_vectorised = plan.is_vectorised() && aim == Aim::LeastCost;
        self.queue.clear();
        self.scan(search, plan, job, 0);
    }

    /// Scans the jobs of the nearest place, or moves the jobs along a path that none can beat.
    pub fn advance(&mut self, search: &mut Search, plan: &mut Plan) -> Progress {
        if let Some(place) = self.take_nearest(search, plan) {
            let mut next = search.state.jobs_on(place).next();
            while let Some(job) = next.filter(|_| self.radius < self.end.0) {
                self.scan(search, plan, job, self.label[place] - i64::from(plan.cost[job]));
                next = search.state.next_job(job);
            }
            Progress::Searching
        } else if self.end.0 < UNREACHED {
            self.augment(search, plan);
            Progress::Placed
        } else {
            Progress::Blocked
        }
    }

    fn take_nearest(&mut self, search: &mut Search, plan: &mut Plan) -> Option<usize> {
        let place = if self.radius >= self.end.0 {
            return None;
        } else if self.is_vectorised {
            let (place, key) = search.vectors.run(
                #[inline(always)]
                || scan::nearest(self.label, plan.rank),
            );
            search.charge(20 + self.label.len() / 4);
            (key < UNREACHED).then_some(place)?
        } else {
            search.charge(WORK_PER_QUEUED_PLACE);
            self.queue.pop(|place| self.label[place] + plan.price[place])?
        };
        self.radius = self.label[place] + plan.price[place];
        if self.is_vectorised {
            plan.rank[place] = PASSED_OVER;
            self.note_reached(place);
            self.note_end(plan, place);
        }
        (self.radius < self.end.0).then_some(place)
    }

    /// Labels the places that a job can go to. Its leaving has brought the path's cost to `offset`.
    fn scan(&mut self, search: &mut Search, plan: &Plan, job: usize, offset: i64) {
        if self.is_vectorised && plan.columns.has_rows() {
            let row = plan.columns.row(&search.model, job);
            // For a moment, the places of its copies get labels that no path can beat.
            places_of_copies(search, job).for_each(|place| self.label[place] -= PASSED_OVER);
            search.vectors.run(
                #[inline(always)]
                || scan::relax(row, offset, job as u32, self.label, self.via),
            );
            places_of_copies(search, job).for_each(|place| self.label[place] += PASSED_OVER);
            search.charge(10 + row.len() / 3);
            return;
        }
        let (offset, least) = match self.aim {
            Aim::LeastCost => (offset, i64::MIN),
            Aim::LeastPeak => (0, self.radius),
            Aim::Any => (-UNREACHED, 0),
        };
        let mut labelled = 0;
        let work = plan.columns.visit(
            &search.model,
            job,
            #[inline(always)]
            |place, cost| {
                let label = (offset + i64::from(cost)).max(least);
                // The first test fails for most pairs once there is an end, and the second before.
                if (label + plan.price[place] < self.end.0) & (label < self.label[place]) {
                    labelled += usize::from(self.set_label(search, plan, place, label, job));
                }
            },
        );
        search.charge(work + WORK_PER_LABEL * labelled);
    }

    /// Returns whether the job may go there: no copy of it is in the way.
    #[cfg_attr(target_os = "none", inline(never))]
    fn set_label(
        &mut self,
        search: &Search,
        plan: &Plan,
        place: usize,
        label: i64,
        job: usize,
    ) -> bool {
        if holds_copy(search, job, place) {
            return false;
        }
        if !self.has_reached(place) {
            self.note_reached(place);
        }
        (self.label[place], self.via[place]) = (label, job as u32);
        self.note_end(plan, place);
        if label + plan.price[place] < self.end.0 {
            self.queue.promote(place, |place| self.label[place] + plan.price[place]);
        }
        true
    }

    fn note_reached(&mut self, place: usize) {
        self.reached[self.reached_count] = place as u16;
        self.reached_count += 1;
    }

    fn note_end(&mut self, plan: &Plan, place: usize) {
        let Some(price) = plan.entry_price(place) else { return };
        let distance = if self.aim == Aim::Any { -UNREACHED } else { self.label[place] + price };
        if distance < self.end.0 {
            self.end = (distance, place);
        }
    }

    fn augment(&mut self, search: &mut Search, plan: &mut Plan) {
        let (distance, mut place) = self.end;
        self.lifted = 0;
        for place in self.reached[..self.reached_count].iter().map(|&place| usize::from(place)) {
            if self.aim == Aim::LeastCost {
                let price = plan.price[place].max(distance - self.label[place]);
                self.lifted += usize::from(price - plan.price[place] > -FLOOR_PRICE / 2);
                plan.price[place] = price;
            }
            plan.update_rank(place);
            self.label[place] = UNREACHED;
        }
        if self.is_vectorised {
            self.clear();
        }
        search.charge(4 * self.reached_count);
        self.radius = distance;
        while let Some(&job) = self.via.get(place) {
            let from = search.state.place_of(job as usize);
            plan.put(search, job as usize, place);
            place = from;
        }
    }
}
