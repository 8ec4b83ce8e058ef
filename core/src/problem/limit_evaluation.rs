//! What limits and set-ups add to an [`Evaluation`].

use super::rules::RuleCursor;
use super::{Amount, Evaluation, FORBIDDEN, LimitRule, NO_AGENT, Scope, Violation};

impl<'a> Evaluation<'a> {
    /// Where the soft limits are broken, each time as a [`Violation::AboveLimit`] or a
    /// [`Violation::BelowLimit`]. They leave the assignment feasible.
    pub fn soft_violations(&self) -> impl Iterator<Item = Violation> + use<'a> {
        let (this, mut cursor) = (*self, RuleCursor::default());
        core::iter::from_fn(move || this.next_broken_limit(&mut cursor, true))
    }

    /// What the soft limits charge in all.
    pub fn penalty(&self) -> i64 {
        let limits = self.problem.rules().limits.each;
        let charge = |violation| match violation {
            Violation::AboveLimit { limit, excess: beyond, .. }
            | Violation::BelowLimit { limit, shortfall: beyond, .. } => {
                limits[limit].price * beyond
            }
            _ => 0,
        };
        self.soft_violations().map(charge).sum()
    }

    pub(super) fn next_broken_limit(&self, at: &mut RuleCursor, soft: bool) -> Option<Violation> {
        let rules = self.problem.rules();
        while at.limit < rules.limit_count() {
            let limit = rules.limit(at.limit);
            let zones = if limit.per == Scope::Zone { rules.zone_count() } else { 0 };
            let sides = 2 * self.problem.scope_count(limit.per, zones);
            while limit.price.is_some() == soft {
                let side = self.next_side_at_risk(&limit, at.side, sides);
                if side >= sides {
                    break;
                }
                at.side = side + 1;
                let check = if side.is_multiple_of(2) { Self::above } else { Self::below };
                if let Some(violation) = check(self, at.limit, &limit, side / 2) {
                    return Some(violation);
                }
            }
            (at.limit, at.side) = (at.limit + 1, 0);
        }
        None
    }

    /// A ceiling on a few jobs can be broken only where they are.
    fn next_side_at_risk(&self, limit: &LimitRule, side: usize, sides: usize) -> usize {
        let holds_at_zero = !limit.has_floors() && limit.uniform_ceiling() >= Some(0);
        let Some(jobs) = limit.jobs.filter(|jobs| holds_at_zero && jobs.len() < sides) else {
            return side;
        };
        let mut finder = self.finder();
        let held = jobs.iter().flat_map(|&job| &self.assignment[finder.span(job as usize)]);
        let scopes = held.filter(|&&agent| agent != NO_AGENT);
        let ceilings = scopes.map(|&agent| 2 * self.scope_of(limit.per, agent.into()));
        ceilings.filter(|&ceiling| ceiling >= side).min().unwrap_or(sides)
    }

    fn scope_of(&self, per: Scope, agent: usize) -> usize {
        match per {
            Scope::Agent => agent,
            Scope::Zone => self.problem.rules().zone[agent].into(),
            Scope::Plan => 0,
        }
    }

    fn above(&self, index: usize, limit: &LimitRule, scope: usize) -> Option<Violation> {
        let ceiling = limit.ceiling(scope)?;
        let excess = self.sum(limit, scope) - ceiling;
        (excess > 0 && self.exists(limit.per, scope)).then_some(Violation::AboveLimit {
            limit: index,
            scope,
            excess,
        })
    }

    fn below(&self, index: usize, limit: &LimitRule, scope: usize) -> Option<Violation> {
        let shortfall = limit.floor(scope)? - self.sum(limit, scope);
        let applies = || match limit.per {
            Scope::Agent => self.has_floors(scope),
            per => self.exists(per, scope),
        };
        (shortfall > 0 && applies()).then_some(Violation::BelowLimit {
            limit: index,
            scope,
            shortfall,
        })
    }

    fn exists(&self, per: Scope, scope: usize) -> bool {
        per != Scope::Zone || self.problem.rules().zone.contains(&(scope as u16))
    }

    fn sum(&self, limit: &LimitRule, scope: usize) -> i64 {
        let (problem, rules) = (self.problem, self.problem.rules());
        let is_inside = |agent: usize| self.scope_of(limit.per, agent) == scope;
        let mut sum = 0;
        let mut finder = self.finder();
        let count = limit.jobs.map_or(problem.dimensions().jobs, <[u32]>::len);
        for job in (0..count).map(|at| limit.jobs.map_or(at, |jobs| jobs[at] as usize)) {
            let span = finder.span(job);
            for &agent in &self.assignment[span.clone()] {
                if agent != NO_AGENT
                    && is_inside(agent.into())
                    && (!limit.moved || self.is_move(agent, span.clone()))
                {
                    sum += i64::from(self.amount(limit.of, agent, job));
                }
            }
        }
        if limit.counts_setups() && rules.setup_count() > 0 {
            let inside = (0..problem.dimensions().agents).filter(|&agent| is_inside(agent));
            sum += inside.map(|agent| self.setups_of(agent, limit.of)).sum::<i64>();
        }
        sum
    }

    fn amount(&self, of: Amount, agent: u16, job: usize) -> i32 {
        match of {
            Amount::Jobs => 1,
            Amount::Cost => Some(self.problem.stated_cost(agent, job))
                .filter(|&it| it != FORBIDDEN)
                .unwrap_or(0),
            Amount::Resource(resource) => self.problem.pairs().demand(resource, agent.into(), job),
        }
    }

    /// The costs, or the demands on a resource, of the set-ups that an agent pays.
    pub(crate) fn setups_of(&self, agent: usize, of: Amount) -> i64 {
        let rules = self.problem.rules();
        let mut finder = self.finder();
        let mut is_held =
            |&job: &u32| self.assignment[finder.span(job as usize)].contains(&(agent as u16));
        (0..rules.setup_count())
            .map(|index| rules.setup(index))
            .filter(|setup| setup.amount(of) > 0 && setup.jobs.iter().any(&mut is_held))
            .map(|setup| i64::from(setup.amount(of)))
            .sum()
    }
}
