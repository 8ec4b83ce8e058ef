//! The non-monotonic cooling schedule of section 3.2.

/// The factors on the four figures that calibrate the schedule.
#[derive(Clone, Copy)]
pub(super) struct Factors {
    pub initial_temperature: f32,
    pub final_temperature: f32,
    pub alpha: f32,
    pub gamma: f32,
}

/// What the start's neighbourhood says about the problem.
#[derive(Clone, Copy, Default)]
pub(super) struct Survey {
    /// The paper's Nfeas, δmin and δmax. The smallest change leaves zero aside.
    feasible_moves: u64,
    smallest_change: Option<u64>,
    largest_change: u64,
}

impl Survey {
    pub fn note(&mut self, change: i64) {
        let size = change.unsigned_abs();
        self.feasible_moves += 1;
        self.largest_change = self.largest_change.max(size);
        if size > 0 {
            self.smallest_change = Some(self.smallest_change.map_or(size, |least| least.min(size)));
        }
    }
}

/// Temperatures are `f64`, as one step of cooling can be below the precision of an `f32`.
#[derive(Clone, Copy, Default)]
pub(super) struct Cooling {
    temperature: f64,
    /// (Ts - Tf) / (Ts Tf).
    span: f64,
    alpha: f64,
    gamma: f64,
    iteration: u64,
    reset_temperature: f64,
    found_temperature: f64,
}

impl Cooling {
    pub fn new(factors: Factors, survey: &Survey, jobs: usize) -> Self {
        let first = survey.largest_change.max(1) as f64 * f64::from(factors.initial_temperature);
        let last =
            survey.smallest_change.unwrap_or(1) as f64 * f64::from(factors.final_temperature);
        // Where all changes are of one size, the paper's schedule would never cool.
        let last = if last < first { last } else { first / 2.0 };
        Self {
            temperature: first,
            span: (first - last) / (first * last),
            alpha: f64::from(factors.alpha) * jobs as f64 * survey.feasible_moves.max(1) as f64,
            gamma: f64::from(factors.gamma) * jobs as f64,
            iteration: 0,
            reset_temperature: first,
            found_temperature: first,
        }
    }

    /// The chance that a move which adds `change` to the cost is accepted.
    pub fn chance(&self, change: i64) -> f32 {
        libm::expf(-(change as f32) / self.temperature as f32)
    }

    /// The decrement rule.
    pub fn cool(&mut self) {
        self.iteration += 1;
        let root = f64::from(libm::sqrtf(self.iteration as f32));
        let beta = self.span / (self.alpha + self.gamma * root);
        self.temperature /= 1.0 + beta * self.temperature;
    }

    pub fn note_best(&mut self) {
        self.found_temperature = self.temperature;
    }

    /// The increment rule.
    pub fn reset(&mut self) {
        self.reset_temperature = (self.reset_temperature / 2.0).max(self.found_temperature);
        self.temperature = self.reset_temperature;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PUBLISHED: Factors =
        Factors { initial_temperature: 1.0, final_temperature: 1.0, alpha: 1.0, gamma: 1.0 };

    /// Ts = 16, Tf = 2, α = 10 × 4 and γ = 10.
    fn cooling() -> Cooling {
        let mut survey = Survey::default();
        [5, 0, -16, 2].into_iter().for_each(|change| survey.note(change));
        Cooling::new(PUBLISHED, &survey, 10)
    }

    #[test]
    fn the_first_step_follows_the_papers_formula() {
        let mut cooling = cooling();
        assert!((cooling.chance(16) - 1.0 / core::f32::consts::E).abs() < 1e-6);
        cooling.cool();
        // β = 14 / (50 × 32), so T = 16 / (1 + 0.14).
        assert!((cooling.temperature - 16.0 / 1.14).abs() < 1e-9);
    }

    #[test]
    fn resets_halve_the_temperature_down_to_that_of_the_best_find() {
        let mut cooling = cooling();
        while cooling.temperature > 3.0 {
            cooling.cool();
        }
        cooling.note_best();
        let found = cooling.temperature;
        let resets = [(); 4].map(|()| {
            cooling.cool();
            cooling.reset();
            cooling.temperature
        });
        assert_eq!(resets, [8.0, 4.0, found, found]);
    }

    #[test]
    fn a_neighbourhood_with_one_size_of_change_still_cools() {
        let mut survey = Survey::default();
        survey.note(3);
        let mut cooling = Cooling::new(PUBLISHED, &survey, 1);
        cooling.cool();
        assert!(cooling.temperature < 3.0);
    }
}
