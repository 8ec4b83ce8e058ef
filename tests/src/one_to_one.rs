//! Holds the matching in one call against an exhaustive search in exact arithmetic.

use std::fmt::Debug;

use gapfit_core::FORBIDDEN;
use gapfit_core::one_to_one::{Cost, MatchError, OneToOne, workspace_size};

use crate::Choices;

/// A matching problem in whole numbers, which each type of cost states in its own way.
#[derive(Debug)]
struct Table {
    agents: usize,
    jobs: usize,
    /// `[agent][job]`; `None` is forbidden.
    cost: Vec<Option<i128>>,
    unassigned_cost: Option<i128>,
}

/// Draws a table of any type and shape, and checks its matching. Returns whether there is one.
pub fn check_one_to_one(choices: &mut Choices) -> bool {
    let forbidden = choices.pick(&[f32::INFINITY, f32::NAN]);
    // A power of two, so that it rounds nothing.
    let unit = choices.pick(&[1.0, 0.125, 2_f32.powi(-100)]);
    let single = |cost: Option<i128>| cost.map_or(forbidden, |it| it as f32 * unit);
    let whole = |cost: Option<i128>| cost.map_or(FORBIDDEN, |it| it as i32);
    let most = i64::from(i32::MAX);
    let few = choices.pick(&[1, 3, 1000]);
    let small = |choices: &mut Choices| choices.number(-few..=few).into();
    // Any `f32` up to 2^104.
    let tiered = |choices: &mut Choices| {
        i128::from(choices.magnitude(24)) << choices.pick(&[0, 0, 0, 9, 30, 80])
    };
    match choices.index(6) {
        0 => Table::draw(choices, small).check(choices, whole, 0.0),
        1 => Table::draw(choices, |it| it.number(-most..=most).into()).check(choices, whole, 0.0),
        2 => Table::draw(choices, |it| it.pick(&[-most, 1 - most, 0, most - 1, most]).into())
            .check(choices, whole, 0.0),
        3 => Table::draw(choices, small).check(choices, single, 0.0),
        4 => Table::draw(choices, tiered).check(choices, single, f32::EPSILON.into()),
        _ => Table::draw(choices, tiered).check(choices, |it| f64::from(single(it)), f64::EPSILON),
    }
}

impl Table {
    fn draw(choices: &mut Choices, cost: impl Fn(&mut Choices) -> i128) -> Self {
        let (short, spare) = (choices.count(0..=9), choices.pick(&[0, 2, 20]));
        let long = short + choices.count(0..=spare);
        let (agents, jobs) = choices.pick(&[(short, long), (long, short)]);
        let unassigned_cost = choices.chance(40).then(|| cost(choices));
        let allowed = choices.pick(&[100, 70, 25]);
        let entry = |_| choices.chance(allowed).then(|| cost(choices));
        Self { agents, jobs, cost: (0..agents * jobs).map(entry).collect(), unassigned_cost }
    }

    /// The least total, counting what is left out of the shorter side.
    fn optimum(&self) -> Option<i128> {
        let (short, long) = (self.agents.min(self.jobs), self.agents.max(self.jobs));
        let cost = |member: usize, other: usize| match self.agents <= self.jobs {
            true => self.cost[member * self.jobs + other],
            false => self.cost[other * self.jobs + member],
        };
        // By the set of the shorter side's members that are matched.
        let mut least = vec![None; 1 << short];
        least[0] = Some(0);
        for other in 0..long {
            for set in (0..least.len()).rev() {
                let members = (0..short).filter(|member| set >> member & 1 == 1);
                let ways = members.filter_map(|it| Some(least[set ^ 1 << it]? + cost(it, other)?));
                least[set] = ways.chain(least[set]).min();
            }
        }
        let total = |set: usize| Some(least[set]? + self.charge(set.count_ones() as usize)?);
        (0..least.len()).filter_map(total).min()
    }

    /// What is paid beside so many pairs, if they are enough.
    fn charge(&self, pairs: usize) -> Option<i128> {
        match self.agents.min(self.jobs) - pairs {
            0 => Some(0),
            left_out => Some(self.unassigned_cost? * left_out as i128),
        }
    }

    /// Each pair may add `rounding` times the total to it.
    fn check<C: Cost + Debug>(
        &self,
        choices: &mut Choices,
        state: impl Fn(Option<i128>) -> C,
        rounding: f64,
    ) -> bool {
        let Self { agents, jobs, .. } = *self;
        let row_length = jobs + choices.pick(&[0, 0, 3]);
        let mut entries = vec![state(Some(-1)); agents * row_length];
        for (at, &cost) in self.cost.iter().enumerate() {
            entries[at / jobs * row_length + at % jobs] = state(cost);
        }
        let offset = choices.index(8);
        let mut workspace = vec![choices.index(256) as u8; offset + workspace_size(agents, jobs)];
        let table = OneToOne::new(agents, jobs, &entries).with_row_length(row_length);
        let found = table
            .with_unassigned_cost(state(self.unassigned_cost))
            .solve(&mut workspace[offset..])
            .map(Vec::from_iter);
        let Some(optimum) = self.optimum() else {
            assert_eq!(found, Err(MatchError::NoFullMatching), "{self:?}");
            return false;
        };
        let pairs = found.unwrap_or_else(|error| panic!("{error}: {self:?}"));
        let (mut is_busy, mut is_placed) = (vec![false; agents], vec![false; jobs]);
        let mut total = self.charge(pairs.len()).expect("the matching is full");
        for &(agent, job) in &pairs {
            assert!(!is_busy[agent] && !is_placed[job], "{pairs:?} for {self:?}");
            (is_busy[agent], is_placed[job]) = (true, true);
            total += self.cost[agent * jobs + job].expect("the pair is allowed");
        }
        let allowance = optimum as f64 * rounding * agents.min(jobs) as f64;
        assert!((total - optimum) as f64 <= allowance, "{total} for {optimum}: {self:?}");
        true
    }
}
