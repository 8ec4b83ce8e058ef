//! Chooses which pairs become edges.

use super::{Built, Graph, Reach};
use crate::numeric::sort::sort_by_key;
use crate::search::Search;

/// Random noise on reduced costs, as a fraction of the reach, so that ties fall evenly.
const TIE_NOISE: f32 = 0.05;

/// A [`Reach`] in fixed point.
struct Filter {
    at_least: usize,
    threshold: i64,
    noise: f32,
    keeps_home: bool,
}

/// A place with its rank, as one number that sorts by rank. Ranks are not negative.
fn ranked(rank: f32, place: u16) -> i64 {
    i64::from(rank.to_bits()) << 16 | i64::from(place)
}

fn place_in(ranked: i64) -> u16 {
    ranked as u16
}

impl Graph<'_> {
    /// Lists each job's chosen places in `by_job`, and counts each place's edges in its span. A job
    /// with one chosen place gets no edge, and has that place as its home.
    pub(super) fn select(
        &mut self,
        search: &mut Search,
        least: &[i64],
        ranking: &mut [i64],
    ) -> Built {
        let filter = self.filter();
        self.place_span.fill([0, 0]);
        let (mut built, mut edges, mut next_job, mut sorted) = (Built::Complete, 0, 0, 0);
        for index in 0..self.job_count {
            let job = self.jobs[index] as usize;
            self.job_start[next_job..=job].fill(edges as u32);
            next_job = job + 1;
            let mut wanted = self.rank_places(search, &filter, job, least[job], ranking);
            let quota = self.quota(edges, self.job_count - index);
            if wanted.len() > quota {
                sort_by_key(wanted, |rank| rank);
                sorted += wanted.len();
                (wanted, built) = (&mut wanted[..quota], Built::Truncated);
            }
            if let [only] = *wanted {
                self.home[job] = place_in(only);
                continue;
            }
            for &entry in &*wanted {
                self.by_job[edges] = place_in(entry).into();
                self.place_span[usize::from(place_in(entry))][1] += 1;
                edges += 1;
            }
        }
        self.job_start[next_job..].fill(edges as u32);
        search.charge_pairs(4 * sorted);
        built
    }

    fn filter(&self) -> Filter {
        match self.reach {
            Reach::Exact => {
                Filter { at_least: 1, threshold: self.allowance(), noise: 0.0, keeps_home: false }
            }
            Reach::Promising { at_least, reduced_cost } => {
                let threshold = (reduced_cost * self.scale as f32).min(1e18);
                let noise = TIE_NOISE * threshold;
                Filter { at_least, threshold: threshold as i64, noise, keeps_home: true }
            }
        }
    }

    /// The places that pass the filter for a job whose least priced cost is `least`.
    fn rank_places<'r>(
        &self,
        search: &mut Search,
        filter: &Filter,
        job: usize,
        least: i64,
        ranking: &'r mut [i64],
    ) -> &'r mut [i64] {
        // Wanted places are gathered at the front, and the others at the back.
        let (mut wanted, mut others) = (0, ranking.len());
        let count = self.choice_count(&search.model, job);
        search.charge_pairs(count);
        for rank in 0..count {
            let Some((place, priced)) = self.nth_choice(search, job, rank) else { continue };
            let (reduced, is_kept) = (priced - least, filter.keeps_home && place == self.home[job]);
            if is_kept || reduced <= filter.threshold {
                let mut noisy = || reduced as f32 + filter.noise * search.random.unit() + 1.0;
                ranking[wanted] = ranked(if is_kept { 0.0 } else { noisy() }, place);
                wanted += 1;
            } else {
                others -= 1;
                ranking[others] = ranked(reduced as f32, place);
            }
        }
        // The best of the others make up the number, and rank last.
        while wanted < filter.at_least && others < ranking.len() {
            let best = (others..ranking.len()).min_by_key(|&at| ranking[at]).unwrap_or(others);
            ranking.swap(best, others);
            ranking[wanted] = ranked(f32::MAX, place_in(ranking[others]));
            (wanted, others) = (wanted + 1, others + 1);
        }
        &mut ranking[..wanted]
    }

    /// The most edges that the next job may have. An exact graph is all or nothing. In any
    /// other, a job may take half more than its share, while two edges remain for each later job.
    fn quota(&self, used: usize, jobs_left: usize) -> usize {
        let free = self.by_job.len() - used;
        match self.reach {
            Reach::Exact => free.max(1),
            Reach::Promising { .. } => {
                let share = free / jobs_left;
                (share + share / 2).min(free.saturating_sub(2 * (jobs_left - 1))).max(1)
            }
        }
    }
}
