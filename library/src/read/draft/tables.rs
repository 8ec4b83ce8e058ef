//! Turns a draft's facts into tables: per job, listed or dense.

use anyhow::{Context, Result, bail, ensure};

use super::{Draft, Levels};
use crate::model::{Instance, Number, PairList, Pairs, Table, check_dimensions, check_entries};

/// A dense table this small costs nothing, however few of its pairs are allowed.
const SMALL_TABLE: usize = 1024;
/// A listed pair takes about as much memory and time as this many entries of a dense table.
const ENTRIES_PER_LISTED_PAIR: usize = 2;

/// An agent, and the number of its pair with some job if the file mentions that pair.
type Choice = (usize, Option<usize>);

pub fn complete(mut draft: Draft) -> Result<(Instance, Vec<Vec<u32>>)> {
    let mentions = std::mem::take(&mut draft.mentions);
    let (mentioned, numbers) =
        PairList::sorted(draft.instance.jobs.len(), &mentions.job, &mentions.agent)?;
    let mut has_list = vec![false; draft.instance.jobs.len()];
    for (&job, &is_listed) in mentions.job.iter().zip(&draft.is_listed) {
        has_list[job as usize] |= is_listed;
    }
    drop(mentions);
    let facts = Facts { draft: &draft, mentioned, numbers, has_list };
    let pairs = facts.layout()?;
    let cost = facts.table(&pairs, |job, choice| facts.cost(job, choice));
    let mut unstated = vec![Vec::new(); draft.demands.len()];
    let mut demands = Vec::new();
    for (resource, levels) in draft.demands.iter().enumerate() {
        facts.check_demands(resource, &mut unstated[resource])?;
        let is_per_job = levels.per_pair.is_empty();
        let demand = |job, (_, pair)| Some(levels.get(job, pair).flatten().unwrap_or_default());
        let layout = if is_per_job { &Pairs::PerJob } else { &pairs };
        demands.push((facts.table(layout, demand), is_per_job));
    }
    let mut instance = Instance { pairs, cost, ..draft.instance };
    for (resource, table) in instance.resources.iter_mut().zip(demands) {
        (resource.demand, resource.is_per_job) = table;
    }
    Ok((instance, unstated))
}

impl Levels {
    #[inline]
    fn get(&self, job: usize, pair: Option<usize>) -> Option<Option<Number>> {
        pair.and_then(|pair| self.per_pair.get(pair)).or_else(|| self.per_job.get(job))
    }

    #[inline]
    fn has_own(&self, pair: Option<usize>) -> bool {
        pair.is_some_and(|pair| self.per_pair.has(pair))
    }

    #[inline]
    fn forbids(&self, job: usize, pair: Option<usize>) -> bool {
        match pair.filter(|_| self.has_own(pair)) {
            Some(pair) => self.per_pair.forbids(pair),
            None => self.per_job.forbids(job),
        }
    }
}

struct Facts<'a> {
    draft: &'a Draft,
    mentioned: PairList,
    /// The number of each pair in `mentioned`.
    numbers: Vec<u32>,
    /// Per job, whether it has a row in a list of pairs.
    has_list: Vec<bool>,
}

impl Facts<'_> {
    fn mentioned(&self, job: usize) -> impl Iterator<Item = Choice> {
        let choice =
            |at: usize| (self.mentioned.agents()[at].into(), Some(self.numbers[at] as usize));
        self.mentioned.of_job(job).map(choice)
    }

    fn choice(&self, agent: usize, job: usize) -> Choice {
        let pairs = self.mentioned.of_job(job);
        let has_all = pairs.len() == self.draft.instance.agents.len();
        let at = if has_all { Some(pairs.start + agent) } else { self.mentioned.find(agent, job) };
        (agent, at.map(|at| self.numbers[at] as usize))
    }

    fn is_listed(&self, (_, pair): Choice) -> bool {
        pair.is_some_and(|pair| self.draft.is_listed.get(pair) == Some(&true))
    }

    /// Whether the job may go to the agents that the file does not mention beside it.
    fn goes_anywhere(&self, job: usize) -> bool {
        !self.has_list[job] && self.has_cost(job, None)
    }

    /// Whether there is a cost, and no demand forbids the pair.
    #[inline]
    fn has_cost(&self, job: usize, pair: Option<usize>) -> bool {
        let Draft { cost, demands, .. } = self.draft;
        (cost.has_own(pair) || cost.per_job.has(job))
            && !cost.forbids(job, pair)
            && !demands.iter().any(|demand| demand.forbids(job, pair))
    }

    #[inline]
    fn is_allowed(&self, job: usize, choice @ (_, pair): Choice) -> bool {
        let is_open =
            self.is_listed(choice) || self.draft.cost.has_own(pair) || !self.has_list[job];
        is_open && self.has_cost(job, pair)
    }

    #[inline]
    fn cost(&self, job: usize, choice: Choice) -> Option<Number> {
        self.is_allowed(job, choice).then(|| self.draft.cost.get(job, choice.1))??
    }

    fn allowed(&self, job: usize) -> impl Iterator<Item = Choice> {
        let goes_anywhere = self.goes_anywhere(job);
        let all = (0..self.draft.instance.agents.len()).take_while(move |_| goes_anywhere);
        let mentioned = self.mentioned(job).take_while(move |_| !goes_anywhere);
        let choices = all.map(move |agent| self.choice(agent, job)).chain(mentioned);
        choices.filter(move |&choice| self.is_allowed(job, choice))
    }

    fn layout(&self) -> Result<Pairs> {
        let Instance { agents, jobs, resources, .. } = &self.draft.instance;
        if self.numbers.is_empty() {
            return Ok(Pairs::PerJob);
        }
        let mut allowed = 0;
        for job in 0..jobs.len() {
            let lacks_cost = |&it: &Choice| {
                self.is_listed(it)
                    && !self.draft.cost.has_own(it.1)
                    && !self.draft.cost.per_job.has(job)
            };
            if let Some((agent, _)) = self.mentioned(job).find(lacks_cost) {
                let (job, agent) = (jobs.label(job), agents.label(agent));
                bail!("{job} on {agent} is listed as a pair, but has no cost");
            }
            allowed +=
                if self.goes_anywhere(job) { agents.len() } else { self.allowed(job).count() };
        }
        check_entries("pairs", allowed as u64, resources.len())
            .context("where some jobs name agents, each other job counts once for every agent")?;
        let is_full =
            agents.len() * jobs.len() <= SMALL_TABLE.max(ENTRIES_PER_LISTED_PAIR * allowed);
        if is_full && check_dimensions(agents.len(), jobs.len(), resources.len()).is_ok() {
            return Ok(Pairs::Dense);
        }
        let mut list = PairList::default();
        (0..jobs.len()).for_each(|job| list.push_job(self.allowed(job).map(|(agent, _)| agent)));
        Ok(Pairs::Listed(list))
    }

    fn table(&self, layout: &Pairs, entry: impl Fn(usize, Choice) -> Option<Number>) -> Table {
        let (agents, jobs) = (self.draft.instance.agents.len(), self.draft.instance.jobs.len());
        let mut table = Table::absent(if *layout == Pairs::Dense { agents * jobs } else { 0 });
        for job in 0..jobs {
            match layout {
                Pairs::PerJob => table.push(entry(job, (0, None))),
                Pairs::Listed(_) => table.extend(self.allowed(job).map(|it| entry(job, it))),
                Pairs::Dense => (0..agents).for_each(|agent| {
                    table.set(agent * jobs + job, entry(job, self.choice(agent, job)));
                }),
            }
        }
        table
    }

    /// Refuses a demand that a job has on only some of its agents, and notes jobs with none.
    fn check_demands(&self, resource: usize, unstated: &mut Vec<u32>) -> Result<()> {
        let Instance { agents, jobs, resource_names, .. } = &self.draft.instance;
        let (levels, name) = (&self.draft.demands[resource], resource_names.label(resource));
        ensure!(
            !levels.per_pair.is_empty() || !levels.per_job.is_empty() || jobs.is_empty(),
            "the agents have capacities, but no job has a demand for `{name}`: add the demands, or \
             limit the number of jobs with `max jobs`"
        );
        for job in (0..jobs.len()).filter(|&job| !levels.per_job.has(job)) {
            if !self.mentioned(job).any(|(_, pair)| levels.has_own(pair)) {
                unstated.push(job as u32);
            } else if let Some((agent, _)) = self.allowed(job).find(|it| !levels.has_own(it.1)) {
                let (job, agent) = (jobs.label(job), agents.label(agent));
                bail!("{job} may go to {agent}, but has no demand for `{name}` there");
            }
        }
        Ok(())
    }
}
