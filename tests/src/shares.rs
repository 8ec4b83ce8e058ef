//! What a plan adds up to, holder by holder, and from that its limits and its goals. None of it uses
//! the solver's code.

use gapfit_core::{Amount, FORBIDDEN, NO_AGENT, Objective, Scope, TieGoal, Uncounted, Violation};

use crate::{Instance, OwnedGoal, OwnedLimit};

/// What one holder's jobs add up to. A forbidden pair has no costs.
#[derive(Clone, Debug)]
pub(crate) struct Share {
    pub holder: u16,
    pub jobs: usize,
    pub moves: i64,
    stated: i64,
    moving: i64,
    setting_up: i64,
    opening: i64,
    /// Per resource, in millionths.
    utilisation: Vec<i64>,
    /// Per limit, what the holder adds to it.
    pub sums: Vec<i64>,
}

/// Judges plans, each given as the shares of some holders.
pub(crate) struct Judge<'a> {
    instance: &'a Instance,
    goals: Vec<OwnedGoal>,
    ties: Vec<TieGoal>,
    uncounted: Uncounted,
}

impl Instance {
    /// The stated goals, or else the objective.
    pub fn goals(&self) -> Vec<OwnedGoal> {
        let stated = &self.rules.goals;
        if stated.is_empty() { vec![OwnedGoal::of(self.objective)] } else { stated.clone() }
    }

    /// The kinds of cost that the problem has and no goal counts.
    pub fn uncounted(&self) -> Uncounted {
        let (rules, is_real) = (&self.rules, |&cost: &i32| ![0, FORBIDDEN].contains(&cost));
        let has_move_cost = (0..self.jobs).any(|job| self.cost_of_moving(job) > 0);
        let mut left = Uncounted {
            pairs: self.cost.iter().any(is_real),
            moves: has_move_cost && !self.current_plan.is_empty(),
            opening: rules.opening_cost.iter().any(is_real),
            unassigned: self.unassigned_cost.iter().any(is_real),
            setups: rules.setups.iter().any(|setup| setup.cost > 0),
            penalties: rules.limits.iter().any(|limit| limit.price > Some(0)),
        };
        for goal in self.goals() {
            if goal.is_sum() {
                left = Uncounted::default();
            } else if goal.is_load() {
                (left.pairs, left.moves, left.setups) = (false, false, false);
            } else if goal.objective == Objective::MinPenalty {
                left.penalties = false;
            }
        }
        left
    }

    /// The goals that settle ties.
    pub fn tie_goals(&self) -> Vec<TieGoal> {
        let mut ties = Vec::new();
        if self.uncounted() != Uncounted::default() {
            ties.push(TieGoal::Charges);
        }
        let fewest_moves = OwnedGoal::of(Objective::MinMoves);
        if !self.current_plan.is_empty() && !self.goals().contains(&fewest_moves) {
            ties.push(TieGoal::Moves);
        }
        ties
    }

    /// The value of each stated goal and then of each tie goal, feasible or not, signed so that
    /// lower is better.
    pub fn rank(&self, assignment: &[u16]) -> Vec<i64> {
        let shares = self.shares(assignment);
        Judge::new(self).rank(&Vec::from_iter(&shares)).collect()
    }

    /// Where the assignment breaks the hard limits, or the soft ones.
    pub fn broken_limits(&self, assignment: &[u16], soft: bool) -> Vec<Violation> {
        let (shares, mut found) = (self.shares(assignment), Vec::new());
        self.for_each_breach(&Vec::from_iter(&shares), |limit, violation, _| {
            found.extend((limit.price.is_some() == soft).then_some(violation));
        });
        found
    }

    /// What the soft limits charge.
    pub fn penalty(&self, assignment: &[u16]) -> i64 {
        Judge::new(self).penalty(&Vec::from_iter(&self.shares(assignment)))
    }

    pub(crate) fn shares(&self, assignment: &[u16]) -> Vec<Share> {
        let jobs = |holder: u16| Vec::from_iter(self.jobs_of(assignment, holder.into()));
        self.holders().map(|holder| self.share(holder, &jobs(holder))).collect()
    }

    pub(crate) fn share(&self, holder: u16, jobs: &[usize]) -> Share {
        let (agent, is_agent) = (usize::from(holder), holder != NO_AGENT);
        let allowed =
            || jobs.iter().copied().filter(|&job| self.stated_cost(holder, job).is_some());
        let utilisation = |resource| match self.capacity(resource, agent) {
            0 | i64::MAX => 0,
            capacity => {
                let used = self.use_of(resource, agent, jobs) as u128;
                (used * 1_000_000).div_ceil(capacity as u128).min(i64::MAX as u128) as i64
            }
        };
        let limits = self.rules.limits.iter().filter(|_| is_agent);
        Share {
            holder,
            jobs: jobs.len(),
            moves: jobs.iter().filter(|&&job| self.moves(holder, job)).count() as i64,
            stated: allowed().filter_map(|job| self.stated_cost(holder, job)).sum(),
            moving: allowed()
                .filter(|&job| self.moves(holder, job))
                .map(|job| self.cost_of_moving(job))
                .sum(),
            setting_up: if is_agent { self.setting_up(Amount::Cost, jobs) } else { 0 },
            opening: self.rules.opening_cost_of(agent).filter(|_| !jobs.is_empty()).unwrap_or(0),
            utilisation: (0..self.resources).filter(|_| is_agent).map(utilisation).collect(),
            sums: limits.map(|limit| self.sum_of(limit, holder, jobs)).collect(),
        }
    }

    /// The costs or demands of the set-ups that an agent with these jobs pays.
    pub(crate) fn setting_up(&self, of: Amount, jobs: &[usize]) -> i64 {
        let is_paid = |family: &[u32]| family.iter().any(|&job| jobs.contains(&(job as usize)));
        let paid = self.rules.setups.iter().filter(|setup| is_paid(&setup.jobs));
        paid.map(|setup| match of {
            Amount::Jobs => 0,
            Amount::Cost => i64::from(setup.cost),
            Amount::Resource(resource) => setup.demand[resource].into(),
        })
        .sum()
    }

    pub(crate) fn sum_of(&self, limit: &OwnedLimit, agent: u16, jobs: &[usize]) -> i64 {
        let term = |&job: &usize| {
            let times =
                |set: &Vec<u32>| set.iter().filter(|&&it| it as usize == job).count() as i64;
            let amount = match limit.of {
                _ if limit.moved && !self.moves(agent, job) => 0,
                Amount::Jobs => 1,
                Amount::Cost => self.stated_cost(agent, job).unwrap_or(0),
                Amount::Resource(resource) => self.demand(resource, agent.into(), job),
            };
            amount * limit.jobs.as_ref().map_or(1, times)
        };
        let has_setups = limit.jobs.is_none() && !limit.moved;
        jobs.iter().map(term).sum::<i64>()
            + if has_setups { self.setting_up(limit.of, jobs) } else { 0 }
    }

    pub(crate) fn scope_of(&self, per: Scope, agent: u16) -> usize {
        match per {
            Scope::Agent => agent.into(),
            Scope::Zone => self.rules.zone[usize::from(agent)].into(),
            Scope::Plan => 0,
        }
    }

    /// Visits each limit that is broken in a scope of these holders, with by how much.
    pub(crate) fn for_each_breach(
        &self,
        shares: &[&Share],
        mut visit: impl FnMut(&OwnedLimit, Violation, i64),
    ) {
        let agents = || shares.iter().filter(|share| share.holder != NO_AGENT);
        for (index, limit) in self.rules.limits.iter().enumerate() {
            for scope in 0..if limit.per == Scope::Plan { 1 } else { self.agents } {
                let inside = agents().filter(|it| self.scope_of(limit.per, it.holder) == scope);
                let (count, jobs, sum) = inside.fold((0, 0, 0), |(count, jobs, sum), share| {
                    (count + 1, jobs + share.jobs, sum + share.sums[index])
                });
                if count == 0 && limit.per != Scope::Plan {
                    continue;
                }
                if let Some(excess @ 1..) = limit.max.at(scope).map(|ceiling| sum - ceiling) {
                    visit(limit, Violation::AboveLimit { limit: index, scope, excess }, excess);
                }
                let is_closed = limit.per == Scope::Agent
                    && jobs == 0
                    && self.rules.opening_cost_of(scope).is_some();
                let floor = limit.min.at(scope).filter(|_| !is_closed);
                if let Some(shortfall @ 1..) = floor.map(|floor| floor - sum) {
                    visit(
                        limit,
                        Violation::BelowLimit { limit: index, scope, shortfall },
                        shortfall,
                    );
                }
            }
        }
    }
}

impl<'a> Judge<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let (goals, ties) = (instance.goals(), instance.tie_goals());
        Self { instance, goals, ties, uncounted: instance.uncounted() }
    }

    pub fn keeps_limits(&self, shares: &[&Share]) -> bool {
        let mut keeps = true;
        self.instance.for_each_breach(shares, |limit, _, _| keeps &= limit.price.is_some());
        keeps
    }

    fn penalty(&self, shares: &[&Share]) -> i64 {
        let mut penalty = 0;
        self.instance.for_each_breach(shares, |limit, _, beyond| {
            penalty += limit.price.unwrap_or(0) * beyond;
        });
        penalty
    }

    /// As [`Instance::rank`].
    pub fn rank(&self, shares: &[&Share]) -> impl Iterator<Item = i64> {
        let penalty = self.penalty(shares);
        let stated = self.goals.iter().map(move |goal| value(goal, shares, penalty).unwrap_or(0));
        stated.chain(self.ties.iter().map(move |tie| match tie {
            TieGoal::Charges => self.charges(shares, penalty),
            TieGoal::Moves => shares.iter().map(|share| share.moves).sum(),
        }))
    }

    /// The first entry of the rank; `None` for a peak among no agents.
    pub fn objective(&self, shares: &[&Share]) -> Option<i64> {
        value(&self.goals[0], shares, self.penalty(shares))
    }

    fn charges(&self, shares: &[&Share], penalty: i64) -> i64 {
        let Uncounted { pairs, moves, opening, unassigned, setups, penalties } = self.uncounted;
        let sign = self.goals.iter().find(|goal| goal.is_load()).map_or(1, OwnedGoal::sign);
        let of_share = |share: &&Share| {
            let stated =
                if share.holder == NO_AGENT { sign * i64::from(unassigned) } else { pairs.into() };
            stated * share.stated
                + i64::from(moves) * share.moving
                + i64::from(opening) * share.opening
                + i64::from(setups) * share.setting_up
        };
        shares.iter().map(of_share).sum::<i64>() + i64::from(penalties) * penalty
    }
}

/// Signed so that lower is better.
fn value(goal: &OwnedGoal, shares: &[&Share], penalty: i64) -> Option<i64> {
    let load = |share: &&Share| goal.sign() * share.stated + share.moving + share.setting_up;
    let agents = shares.iter().filter(|share| share.holder != NO_AGENT);
    match goal.objective {
        _ if goal.is_sum() => {
            Some(shares.iter().map(|it| load(it) + it.opening).sum::<i64>() + penalty)
        }
        _ if goal.is_load() => agents.map(load).max(),
        Objective::MinMoves => Some(shares.iter().map(|share| share.moves).sum()),
        Objective::MinPenalty => Some(penalty),
        _ => {
            let cells = agents.flat_map(|share| share.utilisation.iter().enumerate());
            cells
                .filter(|cell| goal.resource.is_none_or(|it| it == cell.0))
                .map(|cell| *cell.1)
                .max()
        }
    }
}
