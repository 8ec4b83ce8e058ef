//! Makes any sequence of moves, and holds the incremental state against a fresh evaluation.

use gapfit_core::internals::{AnyMove, Workbench};
use gapfit_core::{NO_AGENT, Objective, Violation};

use crate::{Choices, Instance, Storage};

/// The most links in a chain that the solver must accept.
const CHAIN_LINKS: usize = 6;

/// Makes `steps` changes to a working assignment, and checks the state and each move's predicted
/// change after every one. Returns how many moves were made.
pub fn check_moves(instance: &Instance, choices: &mut Choices, steps: usize) -> usize {
    let (mut storage, bundles) = (Storage::default(), instance.bundles());
    let problem = instance.problem_in(&mut storage).expect("the instance is valid");
    let mut workspace = vec![0xA5; Workbench::workspace_size(problem.dimensions())];
    let bench = Workbench::new(&problem, &mut workspace).expect("the workspace suffices");
    let places = vec![None; bundles.len()];
    let mut pair = Pair { instance, bundles, bench, places, load_cap: 0, moves: 0 };
    pair.bench.set_load_cap(0);
    pair.draw_weights(choices);
    pair.load(&instance.planted);
    for _ in 0..steps {
        pair.change(choices);
        pair.compare();
    }
    pair.moves
}

/// The solver's working assignment, beside a plain copy of what it should hold.
struct Pair<'a> {
    instance: &'a Instance,
    /// The stated jobs behind each of the solver's.
    bundles: Vec<Vec<usize>>,
    bench: Workbench<'a>,
    places: Vec<Option<usize>>,
    load_cap: i64,
    moves: usize,
}

impl Pair<'_> {
    fn change(&mut self, choices: &mut Choices) {
        let placed =
            Vec::from_iter((0..self.bundles.len()).filter(|&job| self.places[job].is_some()));
        match choices.index(16) {
            0 => self.load(&self.instance.any_assignment(choices)),
            1 => self.draw_weights(choices),
            2 => self.bench.adapt_weights(choices.pick(&[0.0, 0.1, 1.0])),
            3 => {
                self.load_cap = choices.magnitude(36) as i64;
                self.bench.set_load_cap(self.load_cap);
            }
            4..=6 if !self.bundles.is_empty() => {
                let (job, place) =
                    (choices.index(self.bundles.len()), choices.count(0..=self.place_count()));
                self.places[job] = (place < self.place_count())
                    .then_some(place)
                    .filter(|&place| self.cost(place, job).is_some());
                match self.places[job] {
                    Some(place) => self.bench.put(job, place),
                    None => self.bench.remove(job),
                }
            }
            _ if placed.is_empty() => {}
            7..=9 => {
                let (job, to) = (choices.pick(&placed), choices.index(self.place_count()));
                self.make(AnyMove::Shift(job, to), &[(job, to)]);
            }
            10..=12 => {
                let (job, other) = (choices.pick(&placed), choices.pick(&placed));
                let place_of = |job: usize| self.places[job].expect("the job is placed");
                self.make(
                    AnyMove::Swap(job, other),
                    &[(job, place_of(other)), (other, place_of(job))],
                );
            }
            _ => {
                let length = choices.count(0..=CHAIN_LINKS);
                let link = |_| (choices.pick(&placed), choices.index(self.place_count()));
                let links = Vec::from_iter((0..length).map(link));
                let repeats = |&at: &usize| links[..at].iter().any(|link| link.0 == links[at].0);
                self.make(
                    AnyMove::Chain(&links),
                    &links[..(0..length).find(repeats).unwrap_or(length)],
                );
            }
        }
    }

    fn load(&mut self, assignment: &[u16]) {
        self.bench.load(assignment);
        self.places.fill(None);
        // The solver reorders a job's copies to suit its pins.
        if self.instance.has_pinned_copies() {
            self.places = (0..self.bundles.len()).map(|job| self.bench.place_of(job)).collect();
            let is_whole = self.instance.is_same_plan(&self.assignment(), assignment);
            return assert!(is_whole || self.instance.objective_of(assignment).is_none());
        }
        for (position, &holder) in assignment.iter().enumerate() {
            let (job, place) =
                (self.job_at(position), usize::from(holder).min(self.instance.agents));
            self.places[job] = self.cost(place, job).map(|_| place).or(self.places[job]);
        }
    }

    fn draw_weights(&mut self, choices: &mut Choices) {
        self.bench.set_weights(|_, _| choices.pick(&[1.0, 0.5, 3.0, 100.0, 1e-6]));
    }

    /// Makes a move that should take each job in `shifts` to its place.
    fn make(&mut self, wanted: AnyMove, shifts: &[(usize, usize)]) {
        let (before, excess_before) = (self.bench.totals(), self.weighted_excesses());
        let predicted = self.bench.make(wanted);
        let is_allowed = shifts.iter().all(|&(job, to)| self.cost(to, job).is_some());
        assert_eq!(predicted.is_some(), is_allowed, "{wanted:?}");
        let Some(predicted) = predicted else { return };
        shifts.iter().for_each(|&(job, to)| self.places[job] = Some(to));
        self.moves += 1;

        let after = self.bench.totals();
        assert_eq!(predicted.cost, after.cost - before.cost, "{wanted:?}");
        // These moves are those of the published algorithms, which know no set-ups.
        if !self.instance.rules.setups.is_empty() {
            return;
        }
        assert_eq!(predicted.overload, after.overload - before.overload, "{wanted:?}");
        let growths = self.weighted_excesses().into_iter().zip(excess_before);
        assert_sums_to(predicted.penalty, growths.map(|(after, before)| after - before));
    }

    fn compare(&self) {
        let (instance, assignment) = (self.instance, self.assignment());
        for (job, &place) in self.places.iter().enumerate() {
            assert_eq!(self.bench.place_of(job), place);
        }
        for place in 0..self.place_count() {
            let mut listed = Vec::from_iter(self.bench.jobs_on(place).take(self.bundles.len() + 1));
            listed.sort_unstable();
            assert!(
                listed
                    .into_iter()
                    .eq((0..self.bundles.len()).filter(|&job| self.places[job] == Some(place)))
            );
        }
        for agent in 0..instance.agents {
            let slack = self.slack(&assignment, agent);
            assert_eq!(self.bench.slack(agent)[..slack.len()], slack);
        }
        let totals = self.bench.totals();
        let costs = (0..self.bundles.len()).filter_map(|job| self.cost(self.places[job]?, job));
        assert_eq!(totals.cost, costs.sum());
        let violations = instance.violations(&assignment);
        let excess = |violation: &Violation| match *violation {
            Violation::Overload { excess, .. } | Violation::TooManyJobs { excess, .. } => excess,
            _ => 0,
        };
        assert_eq!(totals.overload, violations.iter().map(excess).sum());
        if !self.places.contains(&None) {
            let breaks_side_rule = violations.iter().any(|violation| excess(violation) == 0);
            assert_eq!(self.bench.breaks_side_rule(), breaks_side_rule, "{violations:?}");
        }
        assert_sums_to(totals.penalty, self.weighted_excesses().into_iter());
        let objective = instance.objective_of(&assignment).filter(|_| !self.places.contains(&None));
        assert_eq!(self.bench.feasible_value(), objective.map(|value| value * instance.sign()));
    }

    fn place_count(&self) -> usize {
        self.instance.agents + usize::from(self.instance.has_optional_jobs())
    }

    fn holder(&self, place: usize) -> u16 {
        if place < self.instance.agents { place as u16 } else { NO_AGENT }
    }

    fn cost(&self, place: usize, job: usize) -> Option<i64> {
        let (instance, holder) = (self.instance, self.holder(place));
        let cost = |&member: &usize| {
            let position = if instance.rules.copies.is_empty() { member } else { job };
            instance.may_place(holder, position, member).then(|| match instance.objective {
                Objective::MinMaxUtilisation | Objective::MinPenalty => 0,
                Objective::MinMoves => instance.moves(holder, member).into(),
                _ => instance.sign() * instance.charge(holder, member).unwrap_or(0),
            })
        };
        self.bundles[job].iter().map(cost).sum()
    }

    /// The solver's job for an entry of an assignment.
    fn job_at(&self, position: usize) -> usize {
        let bundle = self.bundles.iter().position(|jobs| jobs.contains(&position));
        bundle.filter(|_| self.instance.rules.copies.is_empty()).unwrap_or(position)
    }

    fn assignment(&self) -> Vec<u16> {
        let holder = |at| self.places[self.job_at(at)].map_or(NO_AGENT, |place| self.holder(place));
        (0..self.instance.positions().count()).map(holder).collect()
    }

    fn slack(&self, assignment: &[u16], agent: usize) -> Vec<i64> {
        let instance = self.instance;
        let unused = |resource| {
            instance.capacity(resource, agent) - instance.used(assignment, resource, agent)
        };
        let below_cap =
            instance.is_peak_load().then(|| self.load_cap - instance.load(assignment, agent));
        let rules = &instance.rules;
        let jobs_to_spare = (!rules.min_jobs.is_empty() || !rules.max_jobs.is_empty()).then(|| {
            let most = rules.most_jobs(agent).min(assignment.len() as i64);
            most - instance.jobs_of(assignment, agent).count() as i64
        });
        (0..instance.resources).map(unused).chain(jobs_to_spare).chain(below_cap).collect()
    }

    /// The penalty's terms, per agent and row.
    fn weighted_excesses(&self) -> Vec<f64> {
        let assignment = self.assignment();
        let rows =
            |agent| self.slack(&assignment, agent).into_iter().zip(self.bench.weights(agent));
        let term = |(slack, &weight): (i64, &f32)| f64::from(weight) * -slack.min(0) as f64;
        (0..self.instance.agents).flat_map(rows).map(term).collect()
    }
}

/// Allows for the rounding of a sum in single precision, and no more.
fn assert_sums_to(sum: f32, terms: impl Iterator<Item = f64>) {
    let (exact, size) =
        terms.fold((0.0, 0.0), |(exact, size), term| (exact + term, size + term.abs()));
    assert!((f64::from(sum) - exact).abs() <= 1e-4 * size, "a penalty of {sum} should be {exact}");
}
