//! The lifetimes of each kind of unit, for simulation. Their transformed time is `ln t`.

use super::data::{Data, Record};
use super::law::Law;
use super::model::{Condition, Model};
use crate::expression::CHUNK;
use crate::numeric::random::{categorical, Rng};
use crate::sample::Trials;
use crate::simulate::{Lifetimes, Row, Test};
use std::borrow::Cow;
use std::sync::OnceLock;

#[derive(Debug, Clone)]
struct Cohort<'a> {
    law: Law<'a, f64>,
    /// The cumulative hazard that its units have outlived when the test begins.
    outlived: f64,
    /// A line through `x` against `ln H`, as its intercept and slope, from which inversions start.
    line: (f64, f64),
    /// Values of `x` on a grid of `ln H`, for better starts where there are many.
    grid: OnceLock<Vec<f64>>,
}

/// The grid covers all but about one lifetime in 3,000.
const GRID_START: f64 = -8.0;
const GRID_STEP: f64 = 1.0 / 6.0;

/// Fewer values than this at once do not repay the grid.
const MANY: usize = 12;

impl Cohort<'_> {
    fn on_line(&self, ln_cumhaz: f64) -> f64 {
        self.line.0 + self.line.1 * ln_cumhaz
    }

    /// By the cubic through the four nearest points.
    fn on_grid(&self, ln_cumhaz: f64) -> f64 {
        let grid = self.grid.get_or_init(|| {
            let mut grid: Vec<f64> =
                (0..CHUNK).map(|i| GRID_START + GRID_STEP * i as f64).collect();
            self.law.invert(&mut grid, |ln_cumhaz| self.on_line(ln_cumhaz));
            grid
        });
        let position = (ln_cumhaz - GRID_START) / GRID_STEP;
        let first = (position as usize).saturating_sub(1).min(CHUNK - 4);
        let (s, [a, b, c, d]) = (position - first as f64, [0, 1, 2, 3].map(|k| grid[first + k]));
        let third = (d - a + 3.0 * (b - c)) / 6.0;
        let x = a + s * (b - a + (s - 1.0) * (0.5 * (c - 2.0 * b + a) + (s - 2.0) * third));
        if (0.0..=3.0).contains(&s) && x.is_finite() {
            x
        } else {
            self.on_line(ln_cumhaz)
        }
    }
}

#[derive(Debug, Clone)]
pub struct Cohorts<'a> {
    cohorts: Vec<Cohort<'a>>,
    set_size: f64,
    removal_probability: f64,
}

impl<'a> Cohorts<'a> {
    pub fn new(model: &'a Model, conditions: &[Condition], theta: &[f64], set_size: u64) -> Self {
        let cohort = |condition: &Condition| {
            let law = model.law(theta, condition.group, &condition.covariates);
            let high = law.ln_cumhaz(f64::INFINITY).min(1.0) - 1.0;
            let mut ends = [high - 2.0, high];
            law.invert(&mut ends, |_| 0.0);
            let slope = 0.5 * (ends[1] - ends[0]);
            // A negative threshold gives some lifetimes below zero, which no test would see.
            let outlived = law.ln_cumhaz(f64::NEG_INFINITY).exp();
            Cohort { law, outlived, line: (ends[1] - slope * high, slope), grid: OnceLock::new() }
        };
        Self {
            cohorts: conditions.iter().map(cohort).collect(),
            set_size: set_size as f64,
            removal_probability: model.removal.map_or(0.0, |p| model.scales[p].natural(theta[p])),
        }
    }

    pub fn of_test(model: &'a Model, test: &Test, theta: &[f64]) -> Self {
        let mut all = Self::new(model, &model.cohorts_in(test), theta, test.plan.set_size());
        for (cohort, planned) in all.cohorts.iter_mut().zip(&test.cohorts) {
            if planned.entry > 0.0 {
                cohort.outlived = cohort.law.ln_cumhaz(planned.entry.ln()).exp();
            }
        }
        all
    }
}

impl Lifetimes for Cohorts<'_> {
    fn cumulative_hazard(&self, group: usize, time: f64) -> f64 {
        let Cohort { law, outlived, .. } = &self.cohorts[group];
        self.set_size * (law.ln_cumhaz(time.ln()).exp() - outlived).max(0.0)
    }

    fn invert(&self, group: usize, hazards: &mut [f64]) {
        let cohort @ Cohort { law, outlived, .. } = &self.cohorts[group];
        hazards.iter_mut().for_each(|hazard| *hazard = (*hazard / self.set_size + outlived).ln());
        let guess = if hazards.len() < MANY { Cohort::on_line } else { Cohort::on_grid };
        law.invert(hazards, |ln_cumhaz| guess(cohort, ln_cumhaz));
    }

    fn transformed(&self, time: f64) -> f64 {
        time.ln()
    }

    fn time(&self, y: f64) -> f64 {
        y.exp()
    }

    fn cause(&self, group: usize, hazard: f64, rng: &mut Rng) -> usize {
        let law = &self.cohorts[group].law;
        if law.curves.ln_subdensities.len() == 1 {
            return 0;
        }
        let mut x = [hazard];
        self.invert(group, &mut x);
        categorical(rng, &law.shares(x[0]))
    }

    fn removal_probability(&self) -> f64 {
        self.removal_probability
    }
}

/// The length in log time of the interval that a row's failure lies in.
fn width(row: &Row) -> f64 {
    let time = if row.set_time.is_nan() { row.y.exp() } else { row.set_time };
    ((time - row.since) / row.since).ln_1p()
}

impl Model {
    /// What the groups of a test are: its own cohorts if it has any, and otherwise the model's.
    pub fn cohorts_in(&self, test: &Test) -> Cow<'_, [Condition]> {
        if test.cohorts.is_empty() {
            return Cow::Borrowed(&self.cohorts);
        }
        let constants =
            self.regression.as_ref().map_or(&[][..], |regression| &regression.constants);
        let conditions = test.cohorts.iter().map(|cohort| Condition {
            group: cohort.group,
            covariates: [&cohort.covariates[..self.columns() - constants.len()], constants]
                .concat(),
        });
        conditions.collect()
    }

    /// Replaces `data` by a run of a test, whose groups are the cohorts.
    pub(super) fn load_run(&self, test: &Test, rows: &[Row], trials: Trials, data: &mut Data) {
        data.clear();
        data.trials = trials;
        data.covariates.clear();
        let cohorts = self.cohorts_in(test);
        data.covariates.extend(cohorts.iter().flat_map(|cohort| &cohort.covariates));
        for row in rows {
            let failure = Record {
                x: row.y,
                width: if row.since.is_nan() { 0.0 } else { width(row) },
                entry: if row.entry > 0.0 { row.entry.ln() } else { f64::NEG_INFINITY },
                count: f64::from(row.failed),
                failed: true,
                cause: Some(row.cause),
                row: row.group,
            };
            data.push_row(cohorts[row.group as usize].group, failure, row.withdrawn);
        }
        data.finish();
    }
}
