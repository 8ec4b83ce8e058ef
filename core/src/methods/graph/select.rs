//! Chooses which pairs become edges.

use super::build::BARRED;
use super::{Built, Graph, Reach};
use crate::numeric::sort::sort_by_key;
use crate::search::Search;

/// Random noise on reduced costs, as a fraction of the reach, so that ties fall evenly.
const TIE_NOISE: f32 = 0.05;

impl Graph<'_> {
    /// Lists each job's chosen places in `by_job`, and counts each place's edges in its span.
    pub(super) fn select(
        &mut self,
        search: &mut Search,
        reach: Reach,
        least: &[i64],
        ranking: &mut [i64],
    ) -> Built {
        let Search { model, random, .. } = search;
        let (at_least, threshold, noise) = match reach {
            Reach::Exact => (1, self.allowance(), 0.0),
            Reach::Promising { at_least, reduced_cost } => {
                let threshold = reduced_cost * self.scale as f32;
                (at_least, threshold as i64, TIE_NOISE * threshold)
            }
        };
        self.place_span.fill([0, 0]);
        let (mut built, mut edges, mut next_job, mut ranked) = (Built::Complete, 0, 0, 0);
        for index in 0..self.job_count {
            let job = self.jobs[index] as usize;
            self.job_start[next_job..=job].fill(edges as u32);
            next_job = job + 1;
            // Wanted places are gathered at the front, and the others at the back.
            let (mut wanted, mut others) = (0, ranking.len());
            for &place in self.places() {
                let priced = self.priced_cost(model, place.into(), job);
                if priced == BARRED {
                    continue;
                }
                let kept = matches!(reach, Reach::Promising { .. }) && place == self.home[job];
                let reduced = if kept { 0 } else { priced - least[job] };
                if reduced <= threshold {
                    let rank =
                        if kept { 0.0 } else { reduced as f32 + noise * random.unit() + 1.0 };
                    ranking[wanted] = i64::from(rank.to_bits()) << 16 | i64::from(place);
                    wanted += 1;
                } else {
                    others -= 1;
                    ranking[others] =
                        i64::from((reduced as f32).to_bits()) << 16 | i64::from(place);
                }
            }
            while wanted < at_least && others < ranking.len() {
                let best = (others..ranking.len()).min_by_key(|&at| ranking[at]).unwrap_or(others);
                ranking.swap(best, others);
                ranking[wanted] = i64::from(f32::MAX.to_bits()) << 16 | ranking[others] & 0xFFFF;
                (wanted, others) = (wanted + 1, others + 1);
            }
            let quota = self.quota(reach, edges, self.job_count - index);
            if wanted > quota {
                sort_by_key(&mut ranking[..wanted], |rank| rank);
                ranked += wanted;
                (wanted, built) = (quota, Built::Truncated);
            }
            if wanted == 1 {
                self.home[job] = ranking[0] as u16;
                continue;
            }
            for &rank in &ranking[..wanted] {
                self.by_job[edges] = u32::from(rank as u16);
                self.place_span[usize::from(rank as u16)][1] += 1;
                edges += 1;
            }
        }
        self.job_start[next_job..].fill(edges as u32);
        search.charge_pairs(self.job_count * self.place_count + 4 * ranked);
        built
    }

    /// The most edges that the next job may have. An exact graph is all or nothing.
    fn quota(&self, reach: Reach, used: usize, jobs_left: usize) -> usize {
        let free = self.by_job.len() - used;
        match reach {
            Reach::Exact => free.max(1),
            Reach::Promising { .. } => {
                let share = free / jobs_left;
                (share + share / 2).min(free.saturating_sub(2 * (jobs_left - 1))).max(1)
            }
        }
    }
}
