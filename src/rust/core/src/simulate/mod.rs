//! Runs a plan, on lifetimes drawn from a model or on lifetimes that are given.

mod censor;
mod hazards;
mod resample;
mod rounding;
mod state;

pub use censor::censor;
pub use hazards::Lifetimes;
pub use resample::Resampler;
pub use state::Row;

use crate::error::{Error, Result};
use crate::numeric::memory;
use crate::numeric::random::Rng;
use crate::plan::Plan;
use crate::sample::{Cohort, Trials};
use hazards::Hazards;
use state::TestState;
use std::ops::Range;

/// The most failures that one simulated test may have.
pub const MAX_FAILURES: f64 = 1e7;

/// Room for a failure's row and its columns, in vectors that grow by doubling.
const BYTES_PER_FAILURE: usize = 208;

/// A plan, and how many units each group starts with.
#[derive(Debug)]
pub struct Test {
    pub plan: Box<dyn Plan>,
    pub sizes: Vec<u64>,
    /// The units of each group, if they are a sample's and not the model's own groups or cohorts.
    pub cohorts: Vec<Cohort>,
    /// The step to which the times of failures are rounded.
    pub resolution: Option<f64>,
}

impl Test {
    pub fn new(plan: Box<dyn Plan>, sizes: Vec<u64>) -> Self {
        Self { plan, sizes, cohorts: Vec::new(), resolution: None }
    }

    /// About how many failures a run has.
    pub fn failures(&self, laws: &impl Lifetimes) -> f64 {
        let of_part = |plan: &dyn Plan, groups: Range<usize>| {
            plan.failures(&|time: f64| {
                let share = |group| {
                    if time.is_finite() {
                        -(-laws.cumulative_hazard(group, time)).exp_m1()
                    } else {
                        1.0
                    }
                };
                let sets = |group: usize| (self.sizes[group] / plan.set_size()) as f64;
                groups.clone().map(|group| sets(group) * share(group)).sum()
            })
        };
        match self.plan.parts() {
            [] => of_part(&*self.plan, 0..self.sizes.len()),
            parts => parts.iter().map(|(plan, groups)| of_part(&**plan, groups.clone())).sum(),
        }
    }
}

/// Simulates one test again and again in the same memory.
#[derive(Debug, Clone)]
pub struct Simulator<'a, L> {
    test: &'a Test,
    state: TestState<Hazards<L>>,
    transformed: Vec<f64>,
}

impl<'a, L: Lifetimes> Simulator<'a, L> {
    pub fn new(test: &'a Test, laws: L) -> Result<Self> {
        let expected = test.failures(&laws);
        if expected > MAX_FAILURES {
            return Err(too_many_failures(expected));
        }
        memory::require(expected as usize * BYTES_PER_FAILURE);
        let state = TestState::new(Hazards::new(laws, test.sizes.len()));
        Ok(Self { test, state, transformed: Vec::new() })
    }

    pub fn test(&self) -> &'a Test {
        self.test
    }

    pub fn laws(&self) -> &L {
        &self.state.units.laws
    }

    /// Runs the test. The rows are in order of time.
    pub fn rows(&mut self, rng: &mut Rng) -> Result<(&[Row], Trials)> {
        let trials = self.state.run(self.test, self.laws().removal_probability(), rng)?;
        self.state.units.transform_times(&mut self.state.rows, &mut self.transformed);
        if self.state.rows.iter().any(|row| !row.y.is_finite()) {
            return Err(Error::NeverEnds);
        }
        if let Some(step) = self.test.resolution {
            rounding::round(&mut self.state.rows, step, &self.state.units.laws);
        }
        Ok((&self.state.rows, trials))
    }
}

fn too_many_failures(count: f64) -> Error {
    Error::TooLarge(format!(
        "A simulated test would have about {count:.3e} failures, past the limit of \
         {MAX_FAILURES:e}. Use fewer units or stop the test sooner."
    ))
}
