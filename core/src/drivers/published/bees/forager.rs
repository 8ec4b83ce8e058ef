//! One visit to an employed bee: the best shift, the best double shift, then the best of its
//! onlookers' ejection chains (section 3.2).

use super::successors::Successors;
use crate::drivers::published::oscillation::improves;
use crate::memory::layout;
use crate::moves::{Estimates, Move, OpenChain};
use crate::search::{Flow, JobDeck, Search};

/// The first four stages each take the jobs one by one.
#[derive(Clone, Copy, Default)]
enum Stage {
    #[default]
    Shifts,
    SurveyForDoubleShifts,
    DoubleShifts,
    SurveyForChains,
    Onlookers,
}

/// Where a visit stands: it goes on, or has ended with or without a better assignment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Visit {
    Pending,
    Improved,
    Idle,
}

#[derive(Default)]
pub(super) struct Forager<'a> {
    estimates: Estimates<'a>,
    successors: Successors<'a>,
    chain: OpenChain<'a>,
    pub chain_length: usize,
    starts: JobDeck<'a>,
    /// Per job, the other place where it costs least (j*), or its own if it has no other.
    alternative: &'a mut [u16],
    /// Per job, what putting it there adds to the penalised cost.
    arrival: &'a mut [f32],
    /// The jobs of the best improving chain of this stage.
    best_jobs: &'a mut [u32],
    best: Option<Best>,
    stage: Stage,
    job: usize,
    onlookers_left: u32,
    improved: bool,
}

#[derive(Clone, Copy)]
struct Best {
    change: f32,
    length: usize,
    closing_place: usize,
}

impl<'a> Forager<'a> {
    layout!(|size| {
        estimates: (Estimates),
        alternative: [u16; size.jobs],
        arrival: [f32; size.jobs],
        best_jobs: [u32; size.jobs],
        successors: (Successors),
        chain: (OpenChain),
        starts: (JobDeck),
    });

    /// Reads one place's part of the problem. It is `Done` if none was left.
    pub fn prepare(&mut self, search: &mut Search) -> Flow {
        self.estimates.load_next_place(search);
        self.successors.sort_next_place(search)
    }

    /// Begins a visit to the working assignment.
    pub fn begin(&mut self, onlookers: u32) {
        (self.stage, self.job, self.onlookers_left) = (Stage::Shifts, 0, onlookers);
        self.improved = false;
        self.starts.gather();
    }

    /// Does one piece.
    pub fn advance(&mut self, search: &mut Search) -> Visit {
        let job = self.job;
        match self.stage {
            Stage::Onlookers if self.onlookers_left == 0 => {
                let improved = self.apply_best(search) || self.improved;
                return if improved { Visit::Improved } else { Visit::Idle };
            }
            Stage::Onlookers => self.advance_onlooker(search),
            _ if job == search.model.jobs() => self.next_stage(search),
            Stage::Shifts => {
                self.job += 1;
                self.find_alternative(search, job);
                self.chain.begin(search, job);
                self.try_closing(search, self.alternative[job].into());
            }
            Stage::SurveyForDoubleShifts | Stage::SurveyForChains => {
                self.job += 1;
                self.find_alternative(search, job);
                self.successors.survey(search, job);
            }
            Stage::DoubleShifts => {
                self.job += 1;
                self.try_double_shifts(search, job);
            }
        }
        Visit::Pending
    }

    fn next_stage(&mut self, search: &mut Search) {
        let moved = self.apply_best(search);
        self.job = 0;
        self.improved |= moved;
        self.stage = match self.stage {
            Stage::Shifts => Stage::SurveyForDoubleShifts,
            Stage::SurveyForDoubleShifts => Stage::DoubleShifts,
            Stage::DoubleShifts if moved => Stage::SurveyForChains,
            _ => Stage::Onlookers,
        };
    }

    /// Step 3 of Tables 5 and 6.
    fn find_alternative(&mut self, search: &mut Search, job: usize) {
        self.estimates.refresh(search, job);
        let (home, places) = (search.state.place_of(job), search.model.pair_count(job));
        let (mut least, mut alternative) = (f32::INFINITY, (home, f32::INFINITY));
        for place in search.model.stated_places(job).filter(|&place| place != home) {
            // The paper counts all of the place's overload, not only what the job adds.
            let (added, borne) = self.estimates.arrival(search, place, job);
            if added + borne < least {
                (least, alternative) = (added + borne, (place, added));
            }
        }
        (self.alternative[job], self.arrival[job]) = (alternative.0 as u16, alternative.1);
        search.charge_pairs(places / 2);
    }

    /// Any job may replace `first`, which then takes that job's place or its own alternative.
    fn try_double_shifts(&mut self, search: &mut Search, first: usize) {
        if !self.successors.is_ejectable(first) {
            return;
        }
        let jobs = search.model.jobs();
        self.estimates.pair_with(search, first, 0..jobs);
        let (at_alternative, tolerance) =
            (self.arrival[first], Estimates::tolerance(&search.model));
        let mut next = 0;
        loop {
            let to_beat = self.best.map_or(0.0, |best| best.change) + tolerance;
            let is_promising = |&second: &usize| {
                let (here, there) = self.estimates.halves(second);
                here + there < to_beat
                    || here + self.estimates.departure(second) + at_alternative < to_beat
            };
            let Some(second) = (next..jobs).find(is_promising) else { return };
            self.chain.begin(search, first);
            self.extend_and_try(search, second);
            next = second + 1;
        }
    }

    /// Table 6, for one first job. An onlooker ends with its first improvement, or when it has
    /// started from every job.
    fn advance_onlooker(&mut self, search: &mut Search) {
        if self.starts.deal(&mut search.random).is_none_or(|job| self.follow_chain(search, job)) {
            self.onlookers_left -= 1;
            self.starts.gather();
        }
    }

    /// Says whether the chain from `first` comes to an improvement.
    fn follow_chain(&mut self, search: &mut Search, first: usize) -> bool {
        self.chain.begin(search, first);
        search.charge_pairs(4);
        let mut last = first;
        while self.chain.jobs().len() < self.chain_length
            && let Some(job) = self.successors.draw(search, last, &self.chain)
        {
            if self.extend_and_try(search, job) {
                return true;
            }
            last = job;
        }
        false
    }

    /// Step 5 of Table 6. Says whether either trial move improves.
    #[inline(always)]
    fn extend_and_try(&mut self, search: &mut Search, job: usize) -> bool {
        let alternative = self.alternative[self.chain.jobs()[0] as usize].into();
        search.charge_pairs(6);
        self.chain.extend(search, job)
            && (self.try_closing(search, self.chain.vacancy())
                | self.try_closing(search, alternative))
    }

    /// Says whether the closed chain improves, and keeps it if it is the best so far.
    #[inline(always)]
    fn try_closing(&mut self, search: &mut Search, place: usize) -> bool {
        let Some(change) = self.chain.closed_at(place).evaluate(search) else { return false };
        if !improves(&change) {
            return false;
        }
        if self.best.is_none_or(|best| change.penalised() < best.change) {
            let length = self.chain.jobs().len();
            self.best_jobs[..length].copy_from_slice(self.chain.jobs());
            self.best = Some(Best { change: change.penalised(), length, closing_place: place });
        }
        true
    }

    /// Makes the best move of the stage, and says whether there was one.
    fn apply_best(&mut self, search: &mut Search) -> bool {
        let Some(Best { length, closing_place, .. }) = self.best.take() else { return false };
        self.chain.begin(search, self.best_jobs[0] as usize);
        for &job in &self.best_jobs[1..length] {
            self.chain.extend(search, job as usize);
        }
        self.chain.closed_at(closing_place).apply(search);
        search.charge_pairs(8 * length);
        search.keep_if_best();
        true
    }
}
