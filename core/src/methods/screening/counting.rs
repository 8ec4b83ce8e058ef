//! Reasons for infeasibility that come from counting under the side rules.
//!
//! Each test reads the stated pairs about once, and rests on the screening before it: every job
//! fits some place, and no resource is short overall.

use crate::numeric::sort::sort_by_key;
use crate::problem::Infeasibility;
use crate::search::{Flow, Model, RuleState, Search};

use super::shortage::least_demand;

/// Where pairs are stated per job, a test that looks for agents reads at most this many pairs for
/// each job or member of a set, plus the second number. It then gives up.
const READS_PER_JOB: usize = 16;
const SPARE_READS: usize = 1 << 20;

/// What the tests share.
struct Count<'c, 'a> {
    model: &'c Model<'a>,
    rules: &'c RuleState<'a>,
    /// A number per agent or zone, zero at the start of each test.
    tally: &'c mut [i64],
    reads: usize,
    most_reads: usize,
}

/// Runs the test that has number `next`, and moves on to the following one.
pub(crate) fn count_under_rules(search: &mut Search, next: &mut usize) -> Flow {
    let (model, Some(rules)) = (&search.model, &mut search.state.rules) else { return Flow::Done };
    let tally = core::mem::take(&mut rules.tally);
    tally.fill(0);
    let members = model.problem().dimensions().rules().map_or(0, |counts| counts.members);
    let most_reads = match model.is_per_job() {
        true => (model.jobs() + members).saturating_mul(READS_PER_JOB).saturating_add(SPARE_READS),
        false => usize::MAX,
    };
    let mut count = Count { model, rules, tally, reads: model.places(), most_reads };
    let row = (*next).saturating_sub(2) / 3;
    let (reason, is_last) = match *next {
        0 => (count.too_few_agents(), false),
        1 => (count.too_crowded(), false),
        // The row past the resources stands for the limits that need none.
        _ => match (*next - 2) % 3 {
            0 => (count.floors_too_high(row), false),
            1 => (count.too_few_moves(row), false),
            _ => (count.too_few_open(row), row == model.resources()),
        },
    };
    let reads = count.reads;
    rules.tally = tally;
    search.charge_pairs(2 * reads);
    search.record.infeasibility = reason.or(search.record.infeasibility);
    *next += 1;
    if reason.is_some() || is_last { Flow::Done } else { Flow::Continue }
}

impl Count<'_, '_> {
    fn is_compulsory(&self, job: usize) -> bool {
        self.model.pair(self.model.agents(), job).is_none()
    }

    /// Calls `wants_more` with the agents that the job fits, until it says no. `None` if the test
    /// must give up.
    fn for_hosts(
        &mut self,
        job: usize,
        wants_more: &mut dyn FnMut(usize, &mut [i64]) -> bool,
    ) -> Option<()> {
        let model = self.model;
        for rank in 0..model.pair_count(job) {
            self.reads = Some(self.reads + 1).filter(|&reads| reads < self.most_reads)?;
            if let Some(pair) = model.nth_pair(job, rank)
                && pair.place < model.agents()
                && model.fits_alone(pair.place, job)
                && !wants_more(pair.place, self.tally)
            {
                break;
            }
        }
        Some(())
    }

    fn too_few_agents(&mut self) -> Option<Infeasibility> {
        let copies = self.model.problem().rules().copies.iter().map(|&copies| usize::from(copies));
        for (job, copies) in copies.enumerate() {
            let mut agents = 0;
            self.for_hosts(self.model.bundles().first_job(job), &mut |_, _| {
                agents += 1;
                agents < copies
            })?;
            if agents < copies {
                return Some(Infeasibility::TooFewAgents { job, agents });
            }
        }
        None
    }

    /// A stated set's compulsory members, counting each copy.
    fn compulsory_members(&mut self, members: &[u32]) -> i64 {
        let (bundles, rules) = (self.model.bundles(), self.model.problem().rules());
        self.reads += members.len();
        let jobs = members.iter().map(|&job| job as usize);
        let compulsory = jobs.filter(|&job| self.is_compulsory(bundles.first_job(job)));
        compulsory.map(|job| rules.copies_of(job) as i64).sum()
    }

    fn too_crowded(&mut self) -> Option<Infeasibility> {
        let (model, crowds) = (self.model, &self.rules.crowds);
        let rules = model.problem().rules();
        let reason = |index, jobs, room| {
            let crowd = rules.crowd(index);
            Some(Infeasibility::TooCrowded { rule: crowd.rule, set: crowd.set, jobs, room })
        };
        for job in 0..model.jobs() {
            let mut sets = crowds.memberships(job).iter();
            let broken = sets.find(|member| member.weight > crowds.max(member.set as usize));
            if let Some(member) = broken.filter(|_| self.is_compulsory(job)) {
                let set = member.set as usize;
                return reason(set, member.weight.into(), crowds.max(set).into());
            }
        }
        for index in 0..rules.crowd_count() {
            let (crowd, mark) = (rules.crowd(index), index as i64 + 1);
            let (jobs, mut room) = (self.compulsory_members(crowd.jobs), 0);
            for job in crowd.jobs.iter().map(|&job| model.bundles().first_job(job as usize)) {
                if room < jobs && self.is_compulsory(job) {
                    self.for_hosts(job, &mut |agent, marks| {
                        let scope = crowds.scope(index, agent).unwrap_or(0) as usize;
                        room += i64::from(crowd.max) * i64::from(marks[scope] != mark);
                        marks[scope] = mark;
                        room < jobs
                    })?;
                }
            }
            if room < jobs {
                return reason(index, jobs, room);
            }
        }
        None
    }

    /// An agent's floor, unless it may stay empty.
    fn binding_floor(&self, row: usize, agent: usize) -> i64 {
        if self.rules.opening.may_close(agent) { 0 } else { self.model.floor(row, agent) }
    }

    fn floors_too_high(&mut self, row: usize) -> Option<Infeasibility> {
        let model =
            Some(self.model).filter(|model| self.rules.has_floors && row < model.resources())?;
        let mut in_all = 0;
        for job in 0..model.jobs() {
            // An agent takes only one copy of a job.
            let is_first_copy = model.bundles().first_job(model.bundles().lead(job)) == job;
            let mut largest = 0;
            self.reads += model.for_distinct_pairs(job, true, |pair| {
                let demand = i64::from(model.demand_of(row, &pair));
                self.tally[pair.place] += demand * i64::from(is_first_copy);
                largest = largest.max(demand);
            });
            in_all += largest;
        }
        let resource = Some(row).filter(|&row| row < model.stated_resources());
        let mut floors = 0_i64;
        for agent in 0..model.agents() {
            // Where one agent stood for the others, the tally says nothing.
            let supply = if model.is_per_job() { in_all } else { self.tally[agent] };
            let (floor, available) =
                (self.binding_floor(row, agent), supply.min(model.capacity(row, agent)));
            if floor > available {
                return Some(Infeasibility::FloorsTooHigh {
                    resource,
                    agent: Some(agent),
                    floor,
                    available,
                });
            }
            floors = floors.saturating_add(floor);
        }
        let too_high = Infeasibility::FloorsTooHigh {
            resource,
            agent: None,
            floor: floors,
            available: in_all,
        };
        (floors > in_all).then_some(too_high)
    }

    /// The moves of the jobs that cannot stay, and of those that must make room in one row.
    fn too_few_moves(&mut self, row: usize) -> Option<Infeasibility> {
        let model = Some(self.model).filter(|_| self.rules.moves.is_limited())?;
        let (mut needed, mut largest) = (0, 1);
        for job in 0..model.jobs() {
            let mut least = i64::MAX;
            self.reads += model.for_distinct_pairs(job, true, |pair| {
                least = least.min(model.moves(pair.place, job));
            });
            needed += least;
            let home = model
                .bundles()
                .members(job)
                .find_map(|member| model.problem().current_agent(member));
            if let Some(home) =
                home.map(usize::from).filter(|_| least == 0 && row < model.resources())
            {
                let demand = i64::from(model.demand(row, home, job));
                self.tally[home] += demand;
                largest = largest.max(demand);
            }
        }
        for agent in (0..model.agents()).filter(|_| row < model.resources()) {
            let excess = self.tally[agent] - model.capacity(row, agent);
            needed += if excess > 0 { (excess - 1) / largest + 1 } else { 0 };
        }
        (needed > self.rules.moves.limit)
            .then_some(Infeasibility::TooFewMoves { needed: needed as usize })
    }

    fn too_few_open(&mut self, row: usize) -> Option<Infeasibility> {
        let model = Some(self.model).filter(|_| self.rules.open.is_limited())?;
        let needed =
            if row < model.resources() { self.agents_for_row(row) } else { self.agents_for_jobs() };
        (needed as i64 > self.rules.open.limit).then_some(Infeasibility::TooFewOpen { needed })
    }

    /// The agents that have a floor, or as many of the largest as hold all demands.
    fn agents_for_row(&mut self, row: usize) -> usize {
        let (model, agents) = (self.model, self.model.agents());
        let mut unmet = 0;
        for job in 0..model.jobs() {
            let (least, read) = least_demand(model, row, job);
            unmet += i64::from(least);
            self.reads += read;
        }
        let with_floors = (0..agents).filter(|&agent| self.binding_floor(row, agent) > 0).count();
        let capacities = &mut self.tally[..agents];
        capacities
            .iter_mut()
            .enumerate()
            .for_each(|(agent, entry)| *entry = model.capacity(row, agent));
        sort_by_key(capacities, |capacity| capacity);
        self.reads += 8 * agents;
        let mut needed = 0;
        while unmet > 0 && needed < agents {
            needed += 1;
            unmet -= capacities[agents - needed];
        }
        needed.max(with_floors)
    }

    /// The agents that the copies of one job take, or the members of one set.
    fn agents_for_jobs(&mut self) -> usize {
        let (model, rules) = (self.model, self.model.problem().rules());
        let compulsory = (0..model.jobs()).filter(|&job| self.is_compulsory(job));
        let mut needed =
            compulsory.map(|job| rules.copies_of(model.bundles().lead(job))).max().unwrap_or(0);
        for crowd in (0..rules.crowd_count()).map(|index| rules.crowd(index)) {
            let members = self.compulsory_members(crowd.jobs) as usize;
            needed = needed.max(members.div_ceil(crowd.max.max(1) as usize));
        }
        needed
    }
}
