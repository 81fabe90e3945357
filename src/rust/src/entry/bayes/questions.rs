//! Reads a stored posterior. That is plain data, so each question rebuilds it from its sample.

use super::{budget, general_posterior};
use crate::read::{self, Either, Fields, Problem};
use crate::record;
use crate::reply::{reply, Value};
use burrlife_core::bayes::profiled::Posterior;
use burrlife_core::bayes::{Answers, Draws, Estimate, Future, Loss, Source};
use burrlife_core::error::Result as Outcome;
use burrlife_core::likelihood::Quantity;
use burrlife_core::numeric::progress::Count;
use extendr_api::prelude::*;

/// Verdicts are 0 for finite, 1 for cut off and 2 for infinite.
fn estimate_table(estimates: &[Estimate]) -> Value {
    let row = |found: &Estimate| {
        let [verdict, risk_verdict] =
            [found.verdict, found.risk_verdict].map(|verdict| verdict as u8);
        [found.value, found.risk, f64::from(verdict), f64::from(risk_verdict)]
    };
    let rows: Vec<_> = estimates.iter().map(row).collect();
    Value::table(["estimate", "risk", "verdict", "risk_verdict"], &rows)
}

/// The positions of `total` things that are asked for, with progress shown as they are taken.
fn counted(total: usize, unit: &'static str) -> impl Iterator<Item = usize> {
    (0..total).inspect(move |&done| Count { done, total, unit }.report())
}

pub fn estimates(
    posterior: &dyn Answers,
    source: Source,
    quantities: &[Quantity],
    loss: Loss,
    with_risk: bool,
) -> Outcome<Value> {
    let each = counted(quantities.len(), "estimates")
        .map(|i| posterior.estimate(source, quantities[i], loss, with_risk));
    Ok(estimate_table(&each.collect::<Outcome<Vec<_>>>()?))
}

fn ask(stored: &Robj, question: impl FnOnce(&dyn Answers, Source) -> Outcome<Value>) -> Robj {
    reply(|| {
        let fields = Fields::of(stored)?;
        let sampling = read::sampling(&fields.fields("control")?)?;
        let (priors, prior_targets) = read::priors(&fields.get("prior")?)?;
        let (links, weights) =
            (fields.numbers("links")?.to_vec(), fields.numbers("weights")?.to_vec());
        let draws = Draws { count: links.len() / priors.len().max(1), links, weights };
        match read::problem(stored)? {
            Either::Profiled(Problem { model, data, .. }) => {
                let model = model.with_prior_targets(&prior_targets)?;
                question(&Posterior::new(&model, &data, &priors)?, sampling.source(&draws))
            }
            Either::General(problem) => {
                question(&general_posterior(&problem, budget(&problem)?)?, sampling.source(&draws))
            }
        }
    })
}

/// The log marginal likelihood and its Monte Carlo error, where a posterior has not stored it.
#[extendr]
fn rs_marginal_likelihood(posterior: Robj) -> Robj {
    reply(|| {
        let problem = read::general_problem(&posterior)?;
        let (value, error) = general_posterior(&problem, budget(&problem)?)?.ln_marginal()?;
        Ok(record!(value: value, error: error))
    })
}

#[extendr]
fn rs_posterior_estimate(posterior: Robj, quantities: Robj, loss: Robj, with_risk: bool) -> Robj {
    ask(&posterior, |posterior, source| {
        estimates(
            posterior,
            source,
            &read::quantities(&quantities)?,
            read::loss(&Fields::of(&loss)?)?,
            with_risk,
        )
    })
}

/// Given a `loss`, it adds the estimates, which saves building the posterior again.
#[extendr]
fn rs_posterior_interval(
    posterior: Robj,
    quantities: Robj,
    level: f64,
    shortest: bool,
    loss: Robj,
) -> Robj {
    ask(&posterior, |posterior, source| {
        let loss = (!loss.is_null()).then(|| read::loss(&Fields::of(&loss)?)).transpose()?;
        let (mut bounds, mut found) = (Vec::new(), Vec::new());
        let quantities = read::quantities(&quantities)?;
        for quantity in counted(quantities.len(), "intervals").map(|i| quantities[i]) {
            bounds.push(posterior.interval(source, quantity, level, shortest)?);
            if let Some(loss) = loss {
                found.push(posterior.estimate(source, quantity, loss, false)?);
            }
        }
        let bounds = Value::table(["median", "lower", "upper"], &bounds);
        Ok(record!(bounds: bounds, estimates: estimate_table(&found)))
    })
}

/// One row for each of `count` link values of one quantity, or none if quadrature cannot give them.
#[extendr]
fn rs_posterior_density(posterior: Robj, quantities: Robj, tail: f64, count: f64) -> Robj {
    ask(&posterior, |posterior, _| {
        let rows: Vec<_> = read::quantities(&quantities)?
            .into_iter()
            .flat_map(|q| posterior.density(q, tail, count as usize))
            .collect();
        Ok(Value::table(["link", "density"], &rows))
    })
}

/// `futures` has the columns `group`, `since`, `units` and `order`.
#[extendr]
fn rs_posterior_predict(posterior: Robj, futures: Robj, level: f64) -> Robj {
    ask(&posterior, |posterior, source| {
        let fields = Fields::of(&futures)?;
        let [group, since, units, order] =
            ["group", "since", "units", "order"].map(|name| fields.numbers(name));
        let (group, since, units, order) = (group?, since?, units?, order?);
        let row = |i: usize| {
            let future = Future {
                group: group[i] as usize - 1,
                since: since[i],
                units: units[i],
                order: order[i],
            };
            posterior.predict(source, future, [0.5, 0.5 - 0.5 * level, 0.5 + 0.5 * level])
        };
        Ok(Value::table(
            ["median", "lower", "upper"],
            &counted(group.len(), "intervals").map(row).collect::<Outcome<Vec<_>>>()?,
        ))
    })
}

extendr_module! {
    mod questions;
    fn rs_marginal_likelihood;
    fn rs_posterior_estimate;
    fn rs_posterior_interval;
    fn rs_posterior_density;
    fn rs_posterior_predict;
}
