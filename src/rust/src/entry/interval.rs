//! Confidence intervals and profiles for the quantities of a fit.

use super::fit::reported_fit;
use crate::read::{self, Fields, Problem};
use crate::reply::{reply, Value};
use crate::{either, record};
use burrlife_core::error::Result as Outcome;
use burrlife_core::interval::{Calibration, End, Fitted, Method, RemoteStarts};
use burrlife_core::likelihood::Likelihood;
use burrlife_core::numeric::answer::Answer;
use burrlife_core::numeric::special::two_sided;
use extendr_api::prelude::*;

const COLUMNS: [&str; 6] = ["estimate", "se", "lower", "upper", "failed", "on_other_peak"];

fn intervals<L: Likelihood>(
    mut problem: Problem<L>,
    quantities: &Robj,
    settings: &Fields,
) -> Outcome<Value> {
    let (maximum, level) = (problem.maximum()?, settings.number("level")?);
    if settings.text("method")? == "profile" {
        problem.model.expect_profiles(&mut problem.data, &maximum.theta);
    }
    let (Problem { model, data, .. }, reported) = (&problem, reported_fit(&problem, &maximum)?);
    let (criticals, normal) = (settings.numbers("critical")?, two_sided(level));
    let test;
    let method = match settings.text("method")? {
        "wald" => Some((Method::Wald(normal), &reported)),
        "log" => Some((Method::Link(normal), &reported)),
        "profile" => Some((Method::Profile, &maximum)),
        "calibrated" => {
            test = problem.test()?;
            let (reps, threads) = (settings.count("reps")?, settings.count("threads")?);
            let seed = read::seed(settings.number("seed")?);
            Some((Method::Calibrated(Calibration { test: &test, reps, seed, threads }), &maximum))
        }
        _ => None,
    };
    let (mut rows, remote_starts) = (Vec::new(), &RemoteStarts::default());
    for (index, quantity) in read::quantities(quantities)?.into_iter().enumerate() {
        let ((link, se), scale) = (reported.estimate(model, quantity), quantity.scale(model));
        let (estimate, se) = (scale.natural(link), se * scale.ln_stretch(link).exp());
        let Some((method, fit)) = method else {
            rows.push([estimate, se, f64::NAN, f64::NAN, 0.0, 0.0]);
            continue;
        };
        let method = match (method, criticals.get(index)) {
            (Method::Wald(_), Some(&critical)) => Method::Wald(critical),
            (Method::Link(_), Some(&critical)) => Method::Link(critical),
            _ => method,
        };
        let found = Fitted { model, data, fit, remote_starts }.interval(quantity, level, method)?;
        let [lower, upper] = found.ends.map(Answer::or_nan);
        let is_on_other_peak = found.models.iter().flatten().any(|end| end.is_on_other_peak);
        rows.push([estimate, se, lower, upper, found.failed, f64::from(is_on_other_peak)]);
    }
    Ok(Value::table(COLUMNS, &rows))
}

/// Estimates with standard errors and, unless the method is `"none"`, intervals. An end whose
/// search failed is NaN. `settings` may have each quantity's `critical` value, for the
/// normal methods.
#[extendr]
fn rs_interval(fit: Robj, quantities: Robj, settings: Robj) -> Robj {
    reply(|| {
        let settings = Fields::of(&settings)?;
        either!(read::problem(&fit)?, |problem| intervals(problem, &quantities, &settings))
    })
}

/// The ends of profile intervals, lower and upper in turn, and the `links` of the model behind
/// each.
#[extendr]
fn rs_profile_models(fit: Robj, quantities: Robj, level: f64) -> Robj {
    reply(|| {
        either!(read::problem(&fit)?, |problem| {
            let (Problem { model, data, .. }, fit) = (&problem, &problem.maximum()?);
            let fitted = Fitted { model, data, fit, remote_starts: &RemoteStarts::default() };
            let (mut ends, mut links) = (Vec::new(), Vec::new());
            let unknown = || vec![f64::NAN; model.parameters()];
            for quantity in read::quantities(&quantities)? {
                let found = fitted.interval(quantity, level, Method::Profile)?;
                ends.extend(found.ends.map(Answer::or_nan));
                links.extend(
                    found.models.map(|end| end.map_or_else(unknown, |End { theta, .. }| theta)),
                );
            }
            Ok(record!(ends: ends, links: links.concat()))
        })
    })
}

/// The profile deviance of one quantity at each of `values`; NaN where the search failed.
#[extendr]
fn rs_deviance(fit: Robj, quantity: Robj, values: &[f64]) -> Robj {
    reply(|| {
        either!(read::problem(&fit)?, |problem| {
            let (Problem { model, data, .. }, fit) = (&problem, &problem.maximum()?);
            let (quantity, remote_starts) =
                (read::quantities(&quantity)?[0], &RemoteStarts::default());
            let profile = Fitted { model, data, fit, remote_starts }.profile(quantity);
            let deviance = |&value: &f64| {
                profile.deviance(quantity.scale(model).link(value)).map(|found| found.0).or_nan()
            };
            Ok(values.iter().map(deviance).collect())
        })
    })
}

extendr_module! {
    mod interval;
    fn rs_interval;
    fn rs_profile_models;
    fn rs_deviance;
}
