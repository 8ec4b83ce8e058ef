//! Large neighbourhood search: takes some jobs out of the best answer, and has the tree put them back.
//!
//! While there is no answer, a patch mends one broken limit of the least overloaded assignment, and
//! makes no other worse. Each kind of patch grows while the tree searches it to its end, and shrinks when it does not.

use super::copies_from;
use crate::bounds::{Book, Finding, Full, Program, Room, Tree};
use crate::memory::{Arena, Extent, Resident, layout};
use crate::methods::prices::Prices;
use crate::methods::{Method, Turn};
use crate::numeric::{heap, sort::sort_by_key};
use crate::search::counters::Mend;
use crate::search::{Model, Pair, Search};

const SHARE: f32 = 0.5;
const CUT_ROUNDS: u32 = 3;
/// The work of a patch at first. It grows by the second number with each patch that gains nothing.
const FIRST_EFFORT: u64 = 500_000;
const EFFORT_STEP: u64 = 2000;
const MOST_EFFORT: u64 = 20_000_000;
const GROWTH: f32 = 1.08;
const SHRINK: f32 = 0.88;
/// The share of patches that accept an answer as good as the best, to cross plateaus.
const LEVEL_SHARE: f32 = 0.3;
/// A job looks at no more of its pairs than this, and for a next agent at the second number.
const MOST_PAIRS: usize = 96;
const SAMPLED_PAIRS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// All the jobs of a few agents, among those agents.
    Agents,
    /// The same for more agents, with few choices each.
    ManyAgents,
    /// Jobs along an ejection chain.
    Chain,
    /// Jobs that are not where the prices would put them.
    Misplaced,
}

/// Each kind, with its first size and the further pairs that a job gets.
const KINDS: [(Kind, f32, usize); 4] = [
    (Kind::Agents, 3.0, MOST_PAIRS),
    (Kind::ManyAgents, 5.0, 2),
    (Kind::Chain, 15.0, 4),
    (Kind::Misplaced, 15.0, 4),
];

#[derive(Default)]
pub(super) struct Patches<'a> {
    tree: Tree<'a>,
    book: Option<&'a Book<'a>>,
    /// The jobs that are taken out, and per job whether it is.
    jobs: &'a mut [u32],
    count: usize,
    is_free: &'a mut [bool],
    /// The places that take part, and per place whether it does.
    places: &'a mut [u16],
    place_count: usize,
    takes_part: &'a mut [bool],
    /// Per place, whether it is at the peak and may stay there.
    may_stay: &'a mut [bool],
    ranking: &'a mut [u64],
    sizes: [f32; KINDS.len()],
    effort: u64,
    /// When the patch in hand is given up, and when the turn ends.
    deadline: Option<u64>,
    turn_ends: Option<u64>,
}

impl Resident for Patches<'_> {
    const BYTES: u64 = 1376;
}

impl<'a> Patches<'a> {
    layout!(|size: (Extent, u64)| {
        jobs: [u32; size.1],
        is_free: [bool; size.0.jobs],
        places: [u16; size.0.places],
        takes_part: [bool; size.0.places],
        may_stay: [bool; size.0.places],
        ranking: [u64; MOST_PAIRS as u64],
    });

    /// What it takes beside its tree and its list of jobs.
    pub const fn own_bytes(size: Extent) -> u64 {
        Self::BYTES + Self::bytes((size, 0))
    }

    pub fn enlist(
        model: &Model,
        book: &'a Book<'a>,
        room: Room,
        arena: &mut Arena<'a>,
    ) -> Option<&'a mut dyn Method<'a>> {
        let bytes = Self::own_bytes(model.extent())
            + Program::bytes(room)
            + Tree::bytes(room)
            + 2 * room.columns;
        let patches = (room.columns > 0 && bytes <= arena.free() as u64)
            .then(|| arena.place::<Self>())?
            .ok()?;
        patches.carve((model.extent(), room.columns / 2), arena).ok()?;
        patches.tree.program.carve(room, arena).ok()?;
        patches.tree.carve(room, arena).ok()?;
        (patches.book, patches.sizes, patches.effort) =
            (Some(book), KINDS.map(|kind| kind.1), FIRST_EFFORT);
        Some(patches)
    }

    fn begin(&mut self, search: &mut Search, kind: usize) -> Result<(), Full> {
        let fault = search.record.value().is_none().then(|| self.first_fault(search));
        let first = fault.map_or_else(|| self.first_place(search), |(place, _)| place);
        let size = (self.sizes[kind] + search.random.unit()) as usize;
        match KINDS[kind].0 {
            Kind::Agents | Kind::ManyAgents => self.choose_places(search, first, size),
            kind => self.choose_jobs(search, first, size, kind),
        }
        sort_by_key(&mut self.jobs[..self.count], |job| job);
        for &job in &self.jobs[..self.count] {
            search.state.remove(&search.model, job as usize);
        }
        search.charge_pairs(10 * self.count);
        let is_level = search.model.objective().is_sum() && search.random.unit() < LEVEL_SHARE;
        self.tree.program.begin(search, search.wanted_value() + i64::from(is_level));
        let mut next = 0;
        while let Some(&job) = self.jobs[..self.count].get(next) {
            let need = copies_from(&search.model, job as usize, |copy| self.is_free[copy]);
            self.add_job(search, job as usize, need, KINDS[kind].2)?;
            next += need;
        }
        self.tree.program.finish(search, &|place| self.may_stay[place])?;
        if let Some((_, limit)) = fault {
            self.put_back(search);
            self.tree.program.tolerate(search, limit);
        }
        self.tree.begin(search, CUT_ROUNDS);
        Ok(())
    }

    /// While there is no answer: a place to start from, and a broken limit that the patch must mend.
    fn first_fault(&mut self, search: &mut Search) -> (usize, (Option<usize>, usize)) {
        let (state, agents) = (&search.state, 0..search.model.agents());
        let mut overloaded = agents.filter(|&agent| state.is_overloaded(agent));
        let (count, any) =
            (overloaded.clone().count(), state.place_of(search.random.below(search.model.jobs())));
        let rank = search.random.below(count + state.broken().len());
        search.work += 2 * search.model.extent().cells();
        if let Some(agent) = overloaded.nth(rank) {
            return (agent, (None, agent));
        }
        let limit = search
            .broken_limit(rank - count)
            .map_or((None, 0), |(_, counter, scope)| (Some(counter), scope));
        let place = match search.suggest_mend(rank - count) {
            Some(Mend::Evict(job)) => {
                self.add_free(job);
                search.state.place_of(job)
            }
            Some(Mend::Take(pair)) => pair.place,
            Some(Mend::Unload(place)) => place,
            Some(Mend::Close) | None => any,
        };
        (place, limit)
    }

    /// Under a peak objective, one of the agents at the peak. The patch must get it off that.
    fn first_place(&mut self, search: &mut Search) -> usize {
        let Search { model, state, record, random, .. } = search;
        let (mut first, mut found) = (state.place_of(random.below(model.jobs())), 0);
        for agent in (0..model.agents()).filter(|_| !model.objective().is_sum()) {
            self.may_stay[agent] = Some(state.peak_of(model, agent)) == record.value();
            found += usize::from(self.may_stay[agent]);
            first = if self.may_stay[agent] && random.below(found) == 0 { agent } else { first };
        }
        self.may_stay[first] = false;
        search.charge_pairs(if found > 0 { 3 * search.model.agents() } else { 0 });
        first
    }

    /// Adds places that the jobs of those so far would like, and frees all their jobs.
    fn choose_places(&mut self, search: &mut Search, first: usize, size: usize) {
        let mut next = first;
        for _ in 0..8 * size {
            if self.place_count < size && self.add_place(next) {
                search.state.jobs_on(next).for_each(|job| self.add_free(job));
            }
            let job = self.jobs[..self.count].get(search.random.below(self.count));
            let job = job.filter(|_| self.place_count < size && search.random.below(6) > 0);
            let liked = job.and_then(|&job| self.good_pair(search, job as usize));
            next = liked.map_or(search.random.below(search.model.agents()), |liked| liked.1.place);
        }
    }

    fn choose_jobs(&mut self, search: &mut Search, mut place: usize, size: usize, kind: Kind) {
        // A peak or a fault is mended only by the first place's jobs, or by jobs that go there.
        let of_first = if search.model.objective().is_sum() && search.record.value().is_some() {
            0
        } else {
            1 + size / 6
        };
        for draw in 0..8 * size {
            if self.count >= size {
                break;
            }
            let follows = draw < of_first || (kind == Kind::Chain && search.random.below(8) > 0);
            let held = if follows { search.state.jobs_on(place).count() } else { 0 };
            let job = search.state.jobs_on(place).take(held).nth(search.random.below(held));
            let job = job.unwrap_or_else(|| search.random.below(search.model.jobs()));
            search.charge(10 + 3 * held);
            let Some((extra, liked)) = self.good_pair(search, job) else { continue };
            let is_misplaced =
                extra < 0.0 || search.model.moves(search.state.place_of(job), job) > 0;
            if is_misplaced
                || draw < of_first
                || search.random.below(if kind == Kind::Chain { 2 } else { 6 }) == 0
            {
                self.add_free(job);
                place = if draw >= of_first && search.random.below(2) == 0 {
                    liked.place
                } else {
                    place
                };
            }
        }
    }

    fn add_place(&mut self, place: usize) -> bool {
        let is_new = !core::mem::replace(&mut self.takes_part[place], true);
        if is_new {
            self.places[self.place_count] = place as u16;
            self.place_count += 1;
        }
        is_new
    }

    fn add_free(&mut self, job: usize) {
        if self.count < self.jobs.len() && !core::mem::replace(&mut self.is_free[job], true) {
            self.jobs[self.count] = job as u32;
            self.count += 1;
        }
    }

    /// The best of some other pairs of a placed job, and how much dearer it is at the prices.
    fn good_pair(&self, search: &mut Search, job: usize) -> Option<(f32, Pair)> {
        let (book, count, own) =
            (self.book?, search.model.pair_count(job), search.state.place_of(job));
        let mut best: Option<(f32, Pair)> = None;
        for _ in 0..(count / 2 + 1).min(SAMPLED_PAIRS) {
            if let Some(pair) = search
                .model
                .nth_pair(job, search.random.below(count))
                .filter(|pair| pair.place != own)
            {
                let priced = book.priced(search, &pair);
                best = if best.is_none_or(|best| priced < best.0) {
                    Some((priced, pair))
                } else {
                    best
                };
            }
        }
        let current = book.priced(search, &search.model.pair(own, job)?);
        best.map(|(priced, pair)| (priced - current, pair))
    }

    /// Gives a job and its copies the pairs that they had, and up to `width` more each.
    fn add_job(
        &mut self,
        search: &mut Search,
        job: usize,
        need: usize,
        width: usize,
    ) -> Result<(), Full> {
        let book = self.book.ok_or(Full)?;
        self.tree.program.add_group(job, need)?;
        let had = |search: &Search, copy| search.model.place_in(search.record.assignment(), copy);
        let (mut least, mut count) = (f32::MAX, 0);
        for copy in job..job + need {
            let pair = search.model.pair(had(search, copy), job).ok_or(Full)?;
            self.tree.program.add_pair(search, &pair)?;
        }
        // Being left out, and the job's home, take part in every patch.
        let extras = [search.model.home(job), Some(search.model.agents())];
        let pairs =
            if self.place_count > 0 { self.place_count } else { search.model.pair_count(job) };
        let first = search.random.below(pairs);
        for step in 0..(pairs + extras.len()).min(MOST_PAIRS) {
            let (model, rank) = (&search.model, (first + step) % pairs);
            let pair = match extras.get(step) {
                Some(place) => place.and_then(|place| model.pair(place, job)),
                None if self.place_count > 0 => model.pair(self.places[rank].into(), job),
                None => model.nth_pair(job, rank),
            };
            let is_new = |pair: &Pair| {
                (step < extras.len() || !extras.contains(&Some(pair.place)))
                    && (job..job + need).all(|copy| had(search, copy) != pair.place)
            };
            if let Some(pair) =
                pair.filter(is_new).filter(|pair| search.state.has_room(model, pair.place, job))
            {
                let priced = book.priced(search, &pair);
                (self.ranking[count], least, count) =
                    (heap::key(priced, pair.place), least.min(priced), count + 1);
            }
        }
        // Noise lets every pair have its turn.
        let scale = 1e-3 * least.abs().max(1.0);
        for key in &mut self.ranking[..count] {
            *key = heap::key(
                (heap::value(*key) - least + scale) * search.random.between(0.5, 1.5),
                heap::index(*key),
            );
        }
        heap::build(&mut self.ranking[..count]);
        search.charge(12 * pairs.min(MOST_PAIRS));
        for taken in 0..count.min(width + need - 1) {
            let place = heap::pop(&mut self.ranking[..count - taken]).map_or(0, heap::index);
            let pair = search.model.pair(place, job).ok_or(Full)?;
            self.tree.program.add_pair(search, &pair)?;
        }
        Ok(())
    }

    /// Returns whether the patch is over, and if so whether it was searched to its end.
    fn search(&mut self, search: &mut Search) -> Option<bool> {
        match self.tree.advance(search) {
            Finding::Exhausted => Some(true),
            Finding::Answer if search.record.value().is_none() => {
                let edition = search.record.edition;
                search.keep_if_best();
                (search.record.edition != edition || Some(search.work) > self.deadline)
                    .then_some(true)
            }
            Finding::Answer if search.state.is_feasible() => {
                let (value, is_sum) =
                    (search.state.value(&search.model), search.model.objective().is_sum());
                let own = if is_sum { value } else { self.tree.program.peak(search) };
                if own <= self.tree.program.aim() && Some(value) <= search.record.value() {
                    self.effort -= if search.record.is_improved_by(value) {
                        (self.effort - FIRST_EFFORT) / 16
                    } else {
                        0
                    };
                    search.record.replace(&search.model, &search.state);
                    self.tree.lower_aim(search, own - 1);
                }
                (Some(search.work) > self.deadline).then_some(false)
            }
            _ => (Some(search.work) > self.deadline).then_some(false),
        }
    }

    /// Makes the working assignment the recorded one again.
    fn put_back(&self, Search { model, state, record, .. }: &mut Search) {
        for job in self.jobs[..self.count].iter().map(|&job| job as usize) {
            state.put(model, job, model.place_in(record.assignment(), job));
        }
    }

    fn end(&mut self, search: &mut Search, kind: usize, is_finished: bool) {
        self.put_back(search);
        let model = &search.model;
        self.jobs[..self.count].iter().for_each(|&job| self.is_free[job as usize] = false);
        self.places[..self.place_count]
            .iter()
            .for_each(|&place| self.takes_part[usize::from(place)] = false);
        let most = if self.place_count > 0 { model.places() } else { model.jobs() };
        self.sizes[kind] = (self.sizes[kind] * if is_finished { GROWTH } else { SHRINK })
            .min(most as f32)
            .max(2.0);
        search.charge_pairs(10 * self.count);
        (self.count, self.place_count, self.deadline) = (0, 0, None);
        self.effort = (self.effort + EFFORT_STEP).min(MOST_EFFORT);
    }
}

impl<'a> Method<'a> for Patches<'a> {
    fn activities(&self) -> usize {
        KINDS.len()
    }

    fn share(&self, search: &Search<'a>, _: &Prices, _: usize) -> f32 {
        if search.record.value().is_some() || search.record.holds_least_overloaded() {
            SHARE
        } else {
            0.0
        }
    }

    fn advance(&mut self, search: &mut Search<'a>, _: &Prices, kind: usize) -> Turn {
        if self.turn_ends.is_none() {
            self.turn_ends = Some(search.work + search.turn_length() / 4);
            search.restore_best();
        }
        let outcome = if self.deadline.is_some() {
            self.search(search)
        } else {
            let outcome = self.begin(search, kind).err().map(|Full| false);
            self.deadline = Some(search.work + self.effort);
            outcome
        };
        let Some(is_finished) = outcome else { return Turn::Continue };

        self.end(search, kind, is_finished);
        self.turn_ends = self.turn_ends.filter(|&end| search.work < end);
        if self.turn_ends.is_some() { Turn::Continue } else { Turn::Over }
    }
}
