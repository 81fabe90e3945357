//! Maximum likelihood fits and what is computed from them.

use crate::read::{self, Either, Problem};
use crate::reply::{reply, Value};
use crate::{either, record};
use burrlife_core::error::Result as Outcome;
use burrlife_core::fit::{em, sem, Completion};
use burrlife_core::likelihood::{Fit, Likelihood, Quantity};
use burrlife_core::study::Solver;
use extendr_api::prelude::*;

fn natural<'a>(model: &'a impl Likelihood, theta: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
    theta.iter().enumerate().map(|(i, &link)| model.scale(i).natural(link))
}

/// The estimates on their own scales, with `history` from the method.
fn estimates(model: &impl Likelihood, fit: Fit, history: Value) -> Value {
    let n = model.parameters();
    let links: Vec<f64> = (0..n).map(|p| fit.link(model, Quantity::Parameter(p))).collect();
    let stretch = |(i, &link): (usize, &f64)| {
        if link.is_finite() && !fit.lacks_se[i] {
            model.scale(i).ln_stretch(link).exp()
        } else {
            f64::NAN
        }
    };
    let stretch: Vec<f64> = links.iter().enumerate().map(stretch).collect();
    record!(
        coefficients: natural(model, &links).collect::<Value>(),
        se: (0..n).map(|i| stretch[i] * fit.covariance[i * (n + 1)].sqrt()).collect::<Value>(),
        vcov: (0..n * n).map(|k| stretch[k / n] * fit.covariance[k] * stretch[k % n]).collect::<Value>(),
        loglik: fit.loglik,
        iterations: fit.iterations as f64,
        at_end: links.iter().map(|link| f64::from(link.is_infinite())).collect::<Value>(),
        lacks_se: fit.lacks_se.iter().map(|&lacks| f64::from(lacks)).collect::<Value>(),
        at_kink: f64::from(fit.is_at_kink),
        is_local: f64::from(fit.is_local),
        other_peaks: fit.other_peaks.concat(),
        link: fit.theta,
        history: history,
    )
}

/// The fit's own estimate, with its robust covariance if it has one.
pub fn reported_fit<L: Likelihood>(problem: &Problem<L>, maximum: &Fit) -> Outcome<Fit> {
    let mut reported = maximum.clone();
    if !reported.is_at_limit() {
        reported.theta = problem.theta()?.to_vec();
    }
    let robust = problem.fields.numbers("robust")?;
    if robust.len() == reported.covariance.len() {
        reported.covariance = robust.to_vec();
    }
    Ok(reported)
}

fn solve<L: Completion>(
    Problem { fields, model, data, .. }: Problem<L>,
    seed: f64,
) -> Outcome<Value> {
    let (fit, history) = match read::solver(&fields.fields("control")?)? {
        Solver::Newton => (model.fit(&data)?, Vec::new().into()),
        Solver::Em(settings) => {
            let (fit, trace) = em::fit(&model, &data, settings)?;
            let history = record!(
                values: trace.iter().flat_map(|step| natural(&model, &step.theta)).collect::<Value>(),
                loglik: trace.iter().map(|step| step.loglik).collect::<Value>(),
                accelerated: trace.iter().map(|step| f64::from(step.accelerated)).collect::<Value>(),
            );
            (fit, history)
        }
        Solver::Sem(settings) => {
            let (fit, chain) = sem::fit(&model, &data, settings, &mut read::seed(seed).rng())?;
            (
                fit,
                record!(values: chain.values.concat(), errors: chain.errors, skipped: chain.skipped as f64),
            )
        }
    };
    Ok(estimates(&model, fit, history))
}

#[extendr]
fn rs_fit(problem: Robj, seed: f64) -> Robj {
    reply(|| {
        let mut problem = read::problem(&problem)?;
        if let Either::General(general) = &mut problem {
            general.model.threads =
                general.fields.numbers("threads")?.first().map_or(1, |&n| n as usize);
        }
        either!(problem, |problem| solve(problem, seed))
    })
}

/// The estimates of a fit with their sandwich covariance, whose `history` has it for link values.
#[extendr]
fn rs_robust(fit: Robj) -> Robj {
    reply(|| {
        let problem = read::general_problem(&fit)?;
        let (mut maximum, clusters) = (problem.maximum()?, problem.sample.integers("cluster")?);
        maximum.covariance =
            problem.model.robust_covariance(&problem.sample.sample()?, clusters, &maximum);
        let covariance = maximum.covariance.clone().into();
        Ok(estimates(&problem.model, maximum, covariance))
    })
}

/// The covariance of some quantities, by the delta method.
#[extendr]
fn rs_covariance(fit: Robj, quantities: Robj) -> Robj {
    reply(|| {
        either!(read::problem(&fit)?, |problem| {
            let reported = reported_fit(&problem, &problem.maximum()?)?;
            Ok(reported.covariance_of(&problem.model, &read::quantities(&quantities)?).into())
        })
    })
}

/// The `complete` and `observed` information at the maximum, for the parameters on their own
/// scales.
#[extendr]
fn rs_information(fit: Robj) -> Robj {
    reply(|| {
        let problem = read::general_problem(&fit)?;
        let (model, theta) = (&problem.model, problem.maximum()?.theta);
        let (n, stretch) = (theta.len(), |p: usize| model.scale(p).ln_stretch(theta[p]).exp());
        let [complete, observed] = model.em_information(&problem.data, &theta).map(|matrix| {
            (0..n * n).map(|k| matrix[k] / stretch(k / n) / stretch(k % n)).collect::<Value>()
        });
        Ok(record!(complete: complete, observed: observed))
    })
}

/// The log-likelihood at the link values of a fit.
#[extendr]
fn rs_loglik(fit: Robj) -> Robj {
    reply(|| {
        either!(read::problem(&fit)?, |problem| Ok(problem
            .model
            .loglik(&problem.data, problem.theta()?)
            .into()))
    })
}

/// The quantities' values at given link values.
#[extendr]
fn rs_evaluate(model: Robj, link: &[f64], quantities: Robj) -> Robj {
    reply(|| {
        either!(read::model(&model)?, |model| {
            Ok(read::quantities(&quantities)?
                .iter()
                .map(|q| q.scale(&model).natural(q.link(&model, link)))
                .collect())
        })
    })
}

extendr_module! {
    mod fit;
    fn rs_fit;
    fn rs_robust;
    fn rs_information;
    fn rs_loglik;
    fn rs_covariance;
    fn rs_evaluate;
}
