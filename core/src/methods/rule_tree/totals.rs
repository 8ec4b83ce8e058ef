//! What the free jobs of a node need and can give at least and at most, against what is left.

use bytemuck::{Pod, Zeroable};

use crate::memory::layout;
use crate::search::{Limits, Model, Pair, Search};

/// One row of one agent.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Cell {
    /// The ceiling and the floor, each less the use.
    room: i64,
    shortfall: i64,
    /// The sum, the least and the largest of the demands of the free jobs that could come here.
    supply: i64,
    least: i32,
    largest: i32,
}

impl Cell {
    const EMPTY: Self = Self { room: 0, shortfall: 0, supply: 0, least: i32::MAX, largest: 0 };

    fn most_jobs(&self) -> Option<i64> {
        (self.least > 0).then(|| self.room.max(0) / i64::from(self.least))
    }
}

/// One row of all agents.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Demand {
    /// The sums of each free job's least and largest demand.
    least: i64,
    largest: i64,
    /// The same of the job in hand.
    of_job: [i32; 2],
}

/// The least that some free jobs add.
#[derive(Clone, Copy, Default)]
struct Least {
    cost: i64,
    moves: i64,
    /// Opening charges, and dearer pairs that avoid them. Jobs can share these, so of several jobs
    /// only the largest counts.
    opening: i64,
}

#[derive(Default)]
pub(super) struct Totals<'a> {
    cells: &'a mut [Cell],
    demands: &'a mut [Demand],
    /// The highest value that is still wanted.
    aim: i64,
    all: Least,
    /// Of the job in hand; `opening` includes the cost.
    job: Least,
    /// The second lowest cost of the job in hand.
    second_cost: i64,
    free_jobs: i64,
    /// Those of them that cannot be left out, and whether the job in hand can.
    compulsory_jobs: i64,
    is_optional: bool,
}

pub(super) fn is_empty(search: &Search, place: usize) -> bool {
    search.state.jobs_on(place).next().is_none()
}

impl<'a> Totals<'a> {
    layout!(|size| { cells: [Cell; size.cells()], demands: [Demand; size.rows] });

    /// Measures every agent, under the limits of a value.
    pub fn aim_at(&mut self, search: &mut Search, aim: i64) {
        self.aim = aim;
        (0..search.model.agents()).for_each(|agent| self.measure(search, agent));
        search.charge_pairs(4 * search.model.agents());
    }

    /// Takes note of a change at one place, and of any better answer.
    pub fn update(&mut self, search: &mut Search, place: usize) {
        if self.aim != search.wanted_value() {
            self.aim_at(search, search.wanted_value());
        } else if place < search.model.agents() {
            self.measure(search, place);
        }
    }

    fn measure(&mut self, search: &Search, agent: usize) {
        let Search { model, state, .. } = search;
        let may_stay_closed =
            state.rules.as_ref().is_some_and(|rules| !rules.opening.has_floors(agent, 0));
        for (row, &slack) in state.slack(agent).iter().enumerate() {
            let Limits { floor, ceiling } = search.limits(row, agent, self.aim);
            let used = state.capacity(model, row, agent) - slack;
            // The least load is asked of every agent, open or not.
            let shortfall =
                if may_stay_closed && row < model.resources() { 0 } else { floor - used };
            self.cells[agent * model.rows() + row] =
                Cell { room: ceiling - used, shortfall, ..Cell::EMPTY };
        }
    }

    /// Forgets the free jobs.
    pub fn clear(&mut self, search: &mut Search) {
        self.cells.iter_mut().for_each(|cell| {
            *cell = Cell { room: cell.room, shortfall: cell.shortfall, ..Cell::EMPTY }
        });
        self.demands.fill(Demand::zeroed());
        (self.all, self.free_jobs, self.compulsory_jobs) = (Least::default(), 0, 0);
        search.charge(20 + self.cells.len());
    }

    /// Whether a free job could take the pair without breaking a ceiling, a set or a budget.
    pub fn admits(&self, search: &Search, pair: &Pair) -> bool {
        let (model, Some(rules)) = (&search.model, &search.state.rules) else { return false };
        let is_agent = pair.place < model.agents();
        let cells = &self.cells[pair.place * model.rows()..][..model.rows()];
        let fits = |(row, cell): (usize, &Cell)| i64::from(model.demand_of(row, pair)) <= cell.room;
        (!is_agent
            || (cells.iter().enumerate().all(fits)
                && rules.open.growth(rules.opening.opened_by(pair.place, 1)) == 0))
            && (!rules.moves.is_limited()
                || rules.moves.growth(model.moves(pair.place, pair.job)) == 0)
            && rules.crowds.admits(pair.job, pair.place)
    }

    pub fn begin_job(&mut self) {
        self.job = Least { cost: i64::MAX, moves: i64::MAX, opening: i64::MAX };
        (self.second_cost, self.is_optional) = (i64::MAX, false);
        self.demands.iter_mut().for_each(|demand| demand.of_job = [i32::MAX, 0]);
    }

    /// Counts a pair that the job in hand could take.
    pub fn add_choice(&mut self, search: &Search, pair: &Pair) {
        let (model, Some(rules)) = (&search.model, &search.state.rules) else { return };
        let (cost, place) = (i64::from(pair.cost), pair.place);
        let charge = rules.opening.opened_by(place, 1) * rules.opening.charge(place);
        let moves = if rules.moves.is_limited() { model.moves(place, pair.job) } else { 0 };
        self.is_optional |= place == model.agents();
        self.second_cost = self.second_cost.min(self.job.cost.max(cost));
        self.job = Least {
            cost: self.job.cost.min(cost),
            moves: self.job.moves.min(moves),
            opening: self.job.opening.min(cost + charge),
        };
        for (row, demand) in self.demands.iter_mut().enumerate() {
            let (amount, [least, largest]) = (model.demand_of(row, pair), demand.of_job);
            demand.of_job = [least.min(amount), largest.max(amount)];
            let cell = &mut self.cells[place * model.rows() + row];
            cell.supply += i64::from(amount.max(0));
            (cell.least, cell.largest) = (cell.least.min(amount), cell.largest.max(amount));
        }
    }

    /// Adds so many copies of the job in hand, which has a choice for each. Returns how much its
    /// place matters: its demands and its regret, each in those of a typical job.
    pub fn end_job(&mut self, search: &Search, copies: usize) -> f32 {
        let (model, copies, job) = (&search.model, copies as i64, self.job);
        let regret = if self.second_cost == i64::MAX { 0 } else { self.second_cost - job.cost };
        self.all.cost += copies * job.cost + (copies - 1) * regret;
        self.all.moves += job.moves;
        self.all.opening =
            self.all.opening.max(job.opening - job.cost - if copies > 1 { regret } else { 0 });
        self.free_jobs += copies;
        self.compulsory_jobs += if self.is_optional { 0 } else { copies };
        let mut size = regret as f32 / model.typical_cost_spread();
        for (row, demand) in self.demands.iter_mut().enumerate() {
            let [least, largest] = demand.of_job.map(i64::from);
            demand.least += copies * least;
            demand.largest += copies * largest;
            size += least.max(0) as f32 / model.typical_demand(row);
        }
        size
    }

    /// Once every free job is counted: whether they cannot be placed within the limits and the aim.
    pub fn break_a_limit(&mut self, search: &mut Search) -> bool {
        search.charge(30 + 20 * self.cells.len());
        let (model, Some(rules)) = (&search.model, &search.state.rules) else { return true };
        if self.cap_supplies(model) < self.compulsory_jobs {
            return true;
        }
        let mut to_open = 0;
        for row in 0..model.rows() {
            let Some(agents) = self.agents_to_open(search, row) else { return true };
            to_open = to_open.max(agents);
        }
        let closed = (0..model.agents()).filter(|&agent| is_empty(search, agent));
        let least_charge = closed.map(|agent| rules.opening.charge(agent)).min().unwrap_or(0);
        let charges = rules.opening.charges() + self.all.opening.max(to_open * least_charge);
        rules.open.growth(to_open) > 0
            || rules.moves.growth(self.all.moves) > 0
            || (model.objective().is_sum()
                && search.state.cost() + self.all.cost + charges > self.aim)
    }

    /// An agent takes only as many jobs as its tightest row has room for, which limits what its other
    /// rows can get. Returns how many all agents can take.
    fn cap_supplies(&mut self, model: &Model) -> i64 {
        let mut in_all = 0;
        for agent in 0..model.agents() {
            let cells = &mut self.cells[agent * model.rows()..][..model.rows()];
            let jobs = cells.iter().filter_map(Cell::most_jobs).fold(self.free_jobs, i64::min);
            cells
                .iter_mut()
                .for_each(|cell| cell.supply = cell.supply.min(jobs * i64::from(cell.largest)));
            in_all += jobs;
        }
        in_all
    }

    /// The fewest empty agents that must get a job for the sake of one row, or `None` if even all
    /// of them cannot keep its floors and ceilings.
    fn agents_to_open(&self, search: &Search, row: usize) -> Option<i64> {
        let (model, demand) = (&search.model, self.demands[row]);
        let (mut unmet, mut lacking, mut short_agents) = (demand.least, 0_i64, 0);
        let (mut closed_room, mut largest_room, mut short_and_empty) = (0_i64, 0, 0);
        for agent in 0..model.agents() {
            let Cell { room, shortfall, supply, .. } = self.cells[agent * model.rows() + row];
            let usable = room.min(supply);
            if usable < shortfall.max(0) {
                return None;
            }
            lacking = lacking.saturating_add(shortfall.max(0));
            short_agents += i64::from(shortfall > 0);
            if is_empty(search, agent) {
                (closed_room, largest_room) =
                    (closed_room.saturating_add(usable), largest_room.max(usable));
                short_and_empty += i64::from(shortfall > 0);
            } else {
                unmet = (unmet - usable).max(0);
            }
        }
        let is_possible =
            unmet <= closed_room && lacking <= demand.largest && short_agents <= self.free_jobs;
        is_possible.then(|| {
            short_and_empty.max(if unmet > 0 { (unmet - 1) / largest_room + 1 } else { 0 })
        })
    }
}
