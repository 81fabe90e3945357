//! Checking, censoring and simulating samples.

use crate::either;
use crate::read::{self, Fields};
use crate::reply::{reply, Value};
use burrlife_core::error::Result as Outcome;
use burrlife_core::likelihood::Likelihood;
use burrlife_core::numeric::progress::Count;
use burrlife_core::numeric::summary::sum_of;
use burrlife_core::sample::Trials;
use burrlife_core::simulate::{censor, Lifetimes, Row, Test};
use burrlife_core::study::sample_stream;
use extendr_api::prelude::*;

/// Without branches, which lets the compiler use vector instructions.
fn all(x: &[f64], is_good: impl Fn(f64) -> bool) -> bool {
    sum_of(x, x, |x, _| if is_good(x) { 0.0 } else { 1.0 }) == 0.0
}

#[extendr]
fn rs_all_positive(x: &[f64]) -> bool {
    all(x, |x| (x > 0.0) & (x < f64::INFINITY))
}

#[extendr]
fn rs_all_counts(x: &[f64]) -> bool {
    // Adding 2^52 rounds to a whole number, without a call into the maths library.
    const ROUNDER: f64 = (1_u64 << 52) as f64;
    all(x, |x| {
        (0.0..f64::INFINITY).contains(&x) & ((x >= ROUNDER) | ((x + ROUNDER) - ROUNDER == x))
    })
}

/// `group` is a group of the test. If those are a sample's cohorts, `like` has a row of each.
fn columns(rows: &[Row], test: &Test, trials: Trials, time: impl Fn(f64) -> f64) -> Value {
    let column = |f: &dyn Fn(&Row) -> f64| rows.iter().map(f).collect::<Value>();
    crate::record!(
        time: column(&|row| if row.set_time.is_nan() { time(row.y) } else { row.set_time }),
        failed: column(&|row| f64::from(row.failed)),
        withdrawn: column(&|row| row.withdrawn),
        group: column(&|row| f64::from(row.group) + 1.0),
        cause: column(&|row| f64::from(row.cause) + 1.0),
        since: column(&|row| row.since),
        entry: column(&|row| row.entry),
        like: test.cohorts.iter().map(|cohort| cohort.row as f64 + 1.0).collect::<Value>(),
        trials: vec![trials.removed, trials.spared],
    )
}

fn simulate(
    model: &impl Likelihood,
    theta: &[f64],
    test: &Test,
    seed: f64,
    replicate: f64,
) -> Outcome<Value> {
    let mut simulator = model.simulator(test, theta)?;
    let laws = simulator.laws().clone();
    let (rows, trials) =
        simulator.rows(&mut sample_stream(read::seed(seed), replicate as usize - 1))?;
    Ok(columns(rows, test, trials, |y| laws.time(y)))
}

/// The sample of one replicate of a study with this seed.
#[extendr]
fn rs_simulate(model: Robj, link: &[f64], plan: Robj, seed: f64, replicate: f64) -> Robj {
    reply(|| {
        either!(read::model(&model)?, |model| {
            simulate(&model, link, &Fields::of(&plan)?.test()?, seed, replicate)
        })
    })
}

/// A sample from a fit, under the plan of its own sample.
#[extendr]
fn rs_simulate_fit(fit: Robj, seed: f64, replicate: f64) -> Robj {
    reply(|| {
        either!(read::problem(&fit)?, |problem| {
            simulate(&problem.model, problem.theta()?, &problem.test()?, seed, replicate)
        })
    })
}

#[extendr]
fn rs_censor(lifetimes: Robj, plan: Robj, p: f64, seed: f64) -> Robj {
    reply(|| {
        let (lifetimes, test) = (Fields::of(&lifetimes)?, Fields::of(&plan)?.test()?);
        let (rows, trials) = censor(&lifetimes.sample()?, &test, p, &mut read::seed(seed).rng())?;
        Ok(columns(&rows, &test, trials, |time| time))
    })
}

/// The progress of a loop in R, over "samples" or else over searches.
#[extendr]
fn rs_count(done: f64, total: f64, unit: &str) {
    let unit = if unit == "samples" { "samples" } else { "searches" };
    Count { done: done as usize, total: total as usize, unit }.report();
}

extendr_module! {
    mod sample;
    fn rs_all_positive;
    fn rs_all_counts;
    fn rs_simulate;
    fn rs_simulate_fit;
    fn rs_censor;
    fn rs_count;
}
