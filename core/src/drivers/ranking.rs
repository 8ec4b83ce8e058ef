//! Ranked goals. Each is a search of its own, in which the earlier ones are counters.
//!
//! A goal that cannot be proved must not starve the later ones, and a deadline may come at any time.
//! So the goals that are still open take turns, in rounds that grow. Each search starts from the one
//! plan that is kept here, which is the best by all goals in their order.

use heapless::Vec;

use crate::memory::{Arena, NoRoom, Renewable, Resident, slice_bytes};
use crate::problem::{Dimensions, Feature, MILLION, Objective, Problem, utilisation};
use crate::search::counters::MOST_GOALS;
use crate::search::{Measure, Model, Search, State, Valuation};

/// A round ends when the work has grown this many times. One ends at this share of the usual work,
/// so that the later goals have their turn on the answer that a default search ends with.
const ROUND_GROWTH: u64 = 3;
const LAST_USUAL_ROUND: f32 = 0.85;
/// While an earlier goal is open, a goal that settles ties gets one of this many parts of the work
/// so far. In all it gets one of so many parts of the usual work.
const TIE_PART: u64 = 8;
const USUAL_TIE_PART: u64 = 4;

/// What the solver asks of the ranking. It sees only this, so a program without rules links none of it.
pub(crate) trait Ranks<'a>: Send {
    /// Takes note of the record and its bound.
    fn observe(&mut self, search: &mut Search);
    /// Says whether another goal's search is due, or none is left. `is_over` if this one has ended,
    /// and `is_on_target` if the first goal is good enough for the caller.
    fn review(&mut self, search: &mut Search, is_over: bool, is_on_target: bool) -> Review;
    /// The problem as it was stated.
    fn problem(&self) -> &Problem<'a>;
    /// The memory of the searches.
    fn memory(&self) -> &Renewable<'a>;
    /// Makes the search let go of the problem and the workspace.
    fn forget(&self, search: &mut Search) {
        let (work, vectors, random) =
            (search.work, search.vectors, core::mem::take(&mut search.random));
        *search = Search::default();
        (search.work, search.began, search.vectors, search.random) = (work, work, vectors, random);
    }
    /// Sets up the search that is due, from the default state. Returns false if that fails.
    fn set_up(&mut self, search: &mut Search<'a>, arena: &mut Arena<'a>) -> bool;
    /// A stated goal's value and bound, as values to minimise.
    fn standing(&self, goal: usize) -> (Option<i64>, Option<i64>);
    /// Whether all stated goals are proved, or have enough.
    fn is_settled(&self) -> bool;
    fn plan(&self) -> Option<&[u16]>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Review {
    GoOn,
    Switch,
    Finished,
}

#[derive(Clone, Copy, Default)]
struct Goal {
    measure: Measure,
    enough: Option<i64>,
    within_ppm: u32,
    /// The best value found, and that of the kept plan, once its search has seen that.
    best: Option<i64>,
    kept: Option<i64>,
    bound: Option<i64>,
    /// Whether its search has come to an end of its own, or has had a turn, since an earlier goal last gained.
    has_ended: bool,
    has_had_turn: bool,
    spent: u64,
    /// What costs can be multiplied by, for the moves to be added below them; 0 if that overflows.
    fold: i32,
}

impl Goal {
    /// The highest value that later goals may bring it to.
    fn allows(&self, best: i64) -> i64 {
        let (size, ppm) = (best.abs(), i64::from(self.within_ppm));
        let slack =
            (size / MILLION).saturating_mul(ppm).saturating_add(size % MILLION * ppm / MILLION);
        best.saturating_add(slack).min(best.max(1 << 60)).max(self.enough.unwrap_or(i64::MIN))
    }

    fn is_settled(&self) -> bool {
        self.best.is_some_and(|best| Some(best) <= self.bound.max(self.enough))
    }

    fn is_open(&self) -> bool {
        !self.is_settled() && !self.has_ended
    }
}

pub(super) struct Ranking<'a> {
    problem: Problem<'a>,
    memory: Renewable<'a>,
    goals: Vec<Goal, MOST_GOALS>,
    plan: &'a mut [u16],
    /// The goal that is being searched, and the factor on the one before it if that is part of its costs.
    current: usize,
    fold: i64,
    /// The edition of the record that was last looked at.
    edition: u16,
    usual_work: u64,
    /// The work when this round began and when its first goal's turn ends; then the same for this turn.
    round: (u64, u64),
    turn: (u64, u64),
}

// Written out and inlined, or a build for size makes a copy of it on the stack.
impl Default for Ranking<'_> {
    #[inline(always)]
    fn default() -> Self {
        Self {
            problem: Problem::default(),
            memory: Renewable::default(),
            goals: const { Vec::new() },
            plan: &mut [],
            current: 0,
            fold: 0,
            edition: 0,
            usual_work: 0,
            round: (0, 0),
            turn: (0, 0),
        }
    }
}

impl Resident for Ranking<'_> {
    const BYTES: u64 = 1920;
}

impl<'a> Ranking<'a> {
    pub const fn bytes(dimensions: Dimensions) -> u64 {
        if dimensions.rules().is_some() {
            Self::BYTES + slice_bytes::<u16>(dimensions.positions() as u64)
        } else {
            0
        }
    }

    /// Takes the whole arena if the problem has more to it than one goal to prove.
    pub fn enlist(
        problem: &Problem<'a>,
        usual_work: u64,
        arena: &mut Arena<'a>,
    ) -> Result<Option<&'a mut dyn Ranks<'a>>, NoRoom> {
        if !Feature::Goals.is_built() {
            return Ok(None);
        }
        let mut ties = problem.tie_goals().map(|tie| Measure::of_tie(problem, tie)).peekable();
        if problem.goal_count() == 1 && problem.goal(0).enough.is_none() && ties.peek().is_none() {
            return Ok(None);
        }
        let ranking = arena.place::<Self>()?;
        for goal in problem.goals() {
            let enough = goal.enough.map(|enough| enough * i64::from(goal.objective.sign()));
            _ = ranking.goals.push(Goal {
                measure: Measure::of(goal),
                enough,
                within_ppm: goal.within_ppm,
                ..Goal::default()
            });
        }
        ties.for_each(|measure| _ = ranking.goals.push(Goal { measure, ..Goal::default() }));
        if let Some(last) = ranking.goals.last_mut() {
            last.within_ppm = 0;
        }
        (ranking.problem, ranking.plan) = (*problem, arena.take(problem.dimensions().positions())?);
        (ranking.usual_work, ranking.memory) = (usual_work, Renewable::new(core::mem::take(arena)));
        // A summed cost or a cap on moves leaves few ties, so the search is seldom stopped for them.
        let has_few_ties = problem.goal_count() == 1
            && (ranking.goals[0].measure.objective.is_sum() || problem.rules().max_moves.is_some());
        let rounds = if has_few_ties { ROUND_GROWTH } else { ROUND_GROWTH.pow(3) };
        ranking.round = (0, (LAST_USUAL_ROUND * usual_work as f32) as u64 / rounds);
        ranking.turn = ranking.round;
        Ok(Some(ranking))
    }

    fn is_tie(&self, goal: usize) -> bool {
        goal >= self.problem.goal_count()
    }

    /// Its values under the goals up to the current one.
    fn values_of_record(&self, search: &mut Search) -> [i64; MOST_GOALS] {
        let (Search { model, state, record, work, .. }, mut values) = (search, [0; MOST_GOALS]);
        if self.current == 0 {
            values[0] = record.value().unwrap_or(0);
            return values;
        }
        *work += 4 * model.jobs() as u64 + 8 * model.extent().cells();
        state.try_out(model, record.assignment(), &mut |state| {
            for (index, (value, goal)) in
                values.iter_mut().zip(&self.goals[..self.current]).enumerate()
            {
                let peak = || self.utilisation(model, state, &goal.measure);
                *value = state.value_of_goal(model, index).unwrap_or_else(peak);
            }
            values[self.current] = state.value(model);
        });
        if self.fold > 0 {
            let total = values[self.current];
            (values[self.current - 1], values[self.current]) =
                (total.div_euclid(self.fold), total.rem_euclid(self.fold));
        }
        values
    }

    /// Against the stated capacities: the model's are lowered to what that goal allows.
    fn utilisation(&self, model: &Model, state: &State, goal: &Measure) -> i64 {
        let counts = |&row: &usize| goal.resource.is_none_or(|only| usize::from(only) == row);
        let mut peak = 0;
        for row in (0..model.stated_resources()).filter(counts) {
            for agent in 0..model.agents() {
                let used = model.capacity(row, agent) - state.slack(agent)[row];
                peak = peak.max(utilisation(used, self.problem.capacity(row, agent)));
            }
        }
        peak
    }

    /// Keeps the record's plan if the first goal that tells the two apart prefers it.
    fn consider(&mut self, search: &mut Search) {
        let values = self.values_of_record(search);
        let mut is_preferred = false;
        for (goal, &value) in self.goals[..=self.current].iter_mut().zip(&values) {
            if is_preferred {
                goal.best = Some(value);
                continue;
            }
            let best = goal.best.map_or(value, |best| best.min(value));
            if value > goal.allows(best) {
                return;
            }
            goal.best = Some(best);
            is_preferred = goal.kept.is_none_or(|kept| kept > goal.allows(best));
        }
        if is_preferred {
            self.plan.copy_from_slice(search.record.assignment());
            for (index, (goal, value)) in self.goals.iter_mut().zip(values).enumerate() {
                goal.kept = (index <= self.current).then_some(value);
                if index > self.current {
                    (goal.best, goal.has_ended, goal.has_had_turn) = (None, false, false);
                }
                // The goal before this one starts anew, and may come to allow more than it did.
                if index > self.current + 1 {
                    goal.bound = None;
                }
            }
        }
    }

    /// Notes whether the moves could be added below the present costs, which keeps a flow a flow.
    fn note_fold(&mut self, search: &mut Search) {
        let (goal, factor) =
            (&mut self.goals[self.current], self.problem.dimensions().positions() as i64 + 1);
        let Measure { objective, valuation, .. } = goal.measure;
        if objective.is_sum()
            && valuation.moves == 0
            && goal.enough.is_none()
            && goal.within_ppm == 0
        {
            let pairs = search.model.measure();
            search.charge_pairs(pairs);
            let fits = (i64::from(search.model.largest_cost()) + 1) * factor <= i32::MAX.into()
                && search.model.highest_value().saturating_mul(factor) < 1 << 52;
            goal.fold = if fits { factor as i32 } else { 0 };
        }
    }

    /// The next goal with work to do, and when its turn ends.
    fn next_turn(&mut self, work: u64) -> Option<(usize, u64)> {
        let first = self.goals.iter().position(Goal::is_open)?;
        let is_due = |&index: &usize| {
            let goal = &self.goals[index];
            goal.is_open() && !(self.is_tie(index) && goal.has_had_turn)
        };
        if let Some(later) = (self.current.max(first) + 1..self.goals.len())
            .find(is_due)
            .filter(|_| first <= self.current)
        {
            let length = if self.is_tie(later) {
                work / TIE_PART
            } else {
                self.round.1.saturating_sub(self.round.0)
            };
            return Some((later, work.saturating_add(length)));
        }
        while self.round.1 <= work + work / TIE_PART {
            self.round.1 = self.round.1.max(1).saturating_mul(ROUND_GROWTH);
        }
        self.round.0 = work;
        Some((first, self.round.1))
    }
}

impl<'a> Ranks<'a> for Ranking<'a> {
    fn observe(&mut self, search: &mut Search) {
        if search.record.value().is_some() && search.record.edition != self.edition {
            self.edition = search.record.edition;
            self.consider(search);
        }
        let earlier = self.goals[self.current.saturating_sub(1)].best.filter(|_| self.fold > 0);
        let bound = search
            .record
            .bound()
            .map(|bound| earlier.map_or(bound, |best| (bound - self.fold * best).max(0)));
        let goal = &mut self.goals[self.current];
        goal.bound = goal.bound.max(bound);
    }

    fn review(&mut self, search: &mut Search, is_over: bool, is_on_target: bool) -> Review {
        let (work, is_tie, is_proved) =
            (search.work, self.is_tie(self.current), search.record.is_optimal());
        self.goals[0].has_ended |= is_on_target;
        let goal = &mut self.goals[self.current];
        let spent = goal.spent + work - self.turn.0;
        goal.has_ended |=
            (is_over && !is_proved) || (is_tie && spent > self.usual_work / USUAL_TIE_PART);
        if self.goals[0].kept.is_none()
            || (self.goals[self.current].is_open() && work < self.turn.1 && !is_proved)
        {
            return Review::GoOn;
        }
        (self.goals[self.current].spent, self.goals[self.current].has_had_turn) = (spent, true);
        let Some((next, end)) = self.next_turn(work) else { return Review::Finished };
        self.turn = (work, end);
        // A proof that leaves its goal open rests on limits that an earlier goal has since passed.
        if next == self.current && !is_proved {
            return Review::GoOn;
        }
        if next == self.current + 1
            && self.goals[next].measure.valuation == Valuation::of(Objective::MinMoves)
        {
            self.note_fold(search);
        }
        self.current = next;
        Review::Switch
    }

    fn problem(&self) -> &Problem<'a> {
        &self.problem
    }

    fn memory(&self) -> &Renewable<'a> {
        &self.memory
    }

    fn set_up(&mut self, search: &mut Search<'a>, arena: &mut Arena<'a>) -> bool {
        let mut measures = Vec::<Measure, MOST_GOALS>::new();
        for goal in &self.goals[..self.current] {
            _ = measures
                .push(Measure { allowed: goal.best.map(|best| goal.allows(best)), ..goal.measure });
        }
        self.fold =
            self.current.checked_sub(1).map_or(0, |earlier| self.goals[earlier].fold.into());
        match measures.last_mut().filter(|_| self.fold > 0) {
            Some(last) => {
                (last.valuation, last.allowed) = (last.valuation.then_moves(self.fold as i32), None)
            }
            None => _ = measures.push(self.goals[self.current].measure),
        }
        if search.set_up(&self.problem, &measures, arena).is_err()
            || search.set_up_record(arena).is_err()
        {
            return false;
        }
        if let Some(value) = search.state.judge(&search.model, self.plan) {
            search.record.adopt(value, |position, _| self.plan[position]);
        }
        if let Some(bound) = self.goals[self.current].bound.filter(|_| self.fold == 0) {
            search.record.raise_bound(bound);
        }
        search.charge_pairs(40 * search.model.jobs());
        self.edition = search.record.edition.wrapping_sub(1);
        self.observe(search);
        true
    }

    fn standing(&self, goal: usize) -> (Option<i64>, Option<i64>) {
        let Goal { kept, bound, .. } = self.goals[goal];
        (kept, bound.map(|bound| bound.min(kept.unwrap_or(bound))))
    }

    fn is_settled(&self) -> bool {
        self.goals[..self.problem.goal_count()].iter().all(Goal::is_settled)
    }

    fn plan(&self) -> Option<&[u16]> {
        self.goals[0].kept.map(|_| &*self.plan)
    }
}
