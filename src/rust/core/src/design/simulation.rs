//! What a plan buys, by running it many times. This serves any plan.

use super::cohort::{Cohort, Totals};
use super::observed::Observed;
use super::{Plannable, Properties};
use crate::error::{Error, Result};
use crate::numeric::progress;
use crate::numeric::random::Seed;
use crate::numeric::summary::{quantile, sorted, Moments};
use crate::numeric::{interrupt, parallel};
use crate::simulate::{Lifetimes, Simulator, Test};
use nalgebra::DMatrix;

/// Replicates are dealt into this many batches, whatever the number of threads.
const BATCHES: usize = 100;

const MAX_FAILURES_IN_ALL: f64 = 1e9;

/// Monte Carlo standard errors.
#[derive(Debug, Clone)]
pub struct Errors {
    pub failures: f64,
    /// Infinite if the duration has no variance.
    pub duration: f64,
    /// Each batch's own estimate of the information.
    batches: Vec<DMatrix<f64>>,
}

impl Errors {
    /// The standard error of a linear function of the information.
    pub fn of(&self, f: impl Fn(&DMatrix<f64>) -> f64) -> f64 {
        standard_error(self.batches.iter().map(f).collect())
    }
}

fn standard_error(moments: Moments) -> f64 {
    (moments.variance() / moments.count).sqrt()
}

/// Totals over some replicates.
#[derive(Debug, Clone)]
struct Batch {
    totals: Totals,
    failures: Vec<f64>,
    durations: Vec<f64>,
    /// Whether some failure was known only to lie in an interval.
    has_intervals: bool,
}

impl Batch {
    fn empty(cohort: &Cohort) -> Self {
        Self {
            totals: cohort.no_failures(),
            failures: Vec::new(),
            durations: Vec::new(),
            has_intervals: false,
        }
    }

    /// Adds the observed information if there is room for it, and otherwise the failures' scores.
    fn run(
        &mut self,
        cohort: &Cohort,
        observed: &mut Option<Observed>,
        simulator: &mut Simulator<impl Lifetimes>,
        seed: Seed,
    ) -> Result<()> {
        let (rows, trials) = simulator.rows(&mut seed.rng())?;
        self.has_intervals |= rows.iter().any(|row| !row.since.is_nan());
        for row in rows {
            interrupt::tick(0);
            if let Some(observed) = observed {
                observed.add(cohort, row, &mut self.totals);
            } else if row.failed && !self.has_intervals {
                cohort.add_failures(row.group as usize, row.y, 1.0, &mut self.totals);
            }
        }
        if let Some((i, p)) = cohort.removal {
            self.totals.information[(i, i)] += (trials.removed + trials.spared) * p * (1.0 - p);
        }
        self.failures.push(rows.iter().filter(|row| row.failed).count() as f64);
        let last = rows.last().copied();
        self.durations.extend(last.map(|row| {
            if row.set_time.is_nan() {
                simulator.laws().time(row.y)
            } else {
                row.set_time
            }
        }));
        Ok(())
    }
}

/// `probs` are for the duration's quantiles. Whether its mean is finite is decided from the tail,
/// since an average of simulated durations always is.
pub fn by_simulation(
    model: &impl Plannable,
    theta: &[f64],
    test: &Test,
    probs: &[f64],
    reps: usize,
    seed: Seed,
    threads: usize,
) -> Result<Properties> {
    let cohort = &Cohort::new(model, theta, test)?;
    let simulator = model.simulator(test, theta)?;
    check_size(test.failures(simulator.laws()) * reps as f64)?;
    let simulate = |is_observed: bool| {
        let mut batches = vec![Ok(Batch::empty(cohort)); BATCHES.min(reps)];
        parallel::fill(
            &mut batches,
            1,
            threads,
            || (simulator.clone(), is_observed.then(Observed::default)),
            |(simulator, observed), index, slot| {
                let mut batch = Batch::empty(cohort);
                let outcome = (index..reps).step_by(BATCHES).try_for_each(|i| {
                    // The batches before this one, and then its own replicates.
                    progress::report(index * (reps / BATCHES) + i / BATCHES, reps);
                    batch.run(cohort, observed, simulator, seed.branch(i))
                });
                slot[0] = outcome.map(|()| batch);
            },
        );
        batches.into_iter().collect::<Result<Vec<Batch>>>()
    };
    let mut batches = simulate(false)?;
    // The two measures agree only on average, so all replicates must use the same one.
    if batches.iter().any(|batch| batch.has_intervals) {
        batches = simulate(true)?;
    }
    let durations = sorted(batches.iter().flat_map(|batch| batch.durations.iter().copied()));
    let duration: Moments = durations.iter().copied().collect();
    let if_finite = |order: f64, value: f64| {
        if cohort.duration_has_moment(order, &*test.plan) {
            value
        } else {
            f64::INFINITY
        }
    };
    let of_cell = |i| batches.iter().map(|b| b.totals.failures[i]).sum::<f64>() / reps as f64;
    Ok(Properties {
        failures: (0..cohort.groups.len() * cohort.causes).map(of_cell).collect(),
        duration: if_finite(1.0, duration.mean),
        duration_quantiles: probs.iter().map(|&p| quantile(&durations, p)).collect(),
        information: batches.iter().map(|batch| &batch.totals.information).sum::<DMatrix<f64>>()
            / reps as f64,
        errors: Some(Errors {
            failures: standard_error(
                batches.iter().flat_map(|b| b.failures.iter().copied()).collect(),
            ),
            duration: if_finite(2.0, standard_error(duration)),
            batches: batches
                .into_iter()
                .map(|b| b.totals.information / b.durations.len() as f64)
                .collect(),
        }),
    })
}

fn check_size(failures: f64) -> Result<()> {
    if failures > MAX_FAILURES_IN_ALL {
        return Err(Error::TooLarge(format!(
            "The simulation would have about {failures:.1e} failures in all, past the limit of \
             {MAX_FAILURES_IN_ALL:e}. Lower `reps`: a large test needs few."
        )));
    }
    Ok(())
}
