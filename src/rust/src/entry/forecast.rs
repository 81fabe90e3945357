//! Forecasts for units that are still running.

use crate::read::{self, Fields, Problem};
use crate::reply::{reply, Value};
use burrlife_core::error::Result as Outcome;
use burrlife_core::forecast::{Forecast, Knowledge};
use burrlife_core::general::{Fleet, Members, Model};
use burrlife_core::interval::{Calibration, RemoteStarts};
use burrlife_core::numeric::progress::Count;
use extendr_api::prelude::*;

/// A member has a `condition`, as a position among the model's, an `age` and a `count`. `cause` may
/// be absent.
fn fleet(fields: &Fields, model: &Model) -> Outcome<Fleet> {
    let condition = |&position: &f64| {
        let found = model.conditions.get((position as usize).wrapping_sub(1));
        found.cloned().ok_or_else(|| read::damaged("condition"))
    };
    let conditions =
        fields.numbers("condition")?.iter().map(condition).collect::<Outcome<Vec<_>>>()?;
    let sizes = fields.numbers("age")?.iter().zip(fields.numbers("count")?);
    let members = |(condition, (&age, &count))| Members { condition, age, count };
    Ok(Fleet {
        members: conditions.into_iter().zip(sizes).map(members).collect(),
        cause: fields.numbers("cause")?.first().map(|&cause| cause as usize - 1),
    })
}

/// For each fleet, a row for each of its `horizon`s or else for its `order`. `settings` has `miss`,
/// and either a posterior's `links` and `weights`, or perhaps those of a calibration.
#[extendr]
fn rs_forecast(object: Robj, fleets: Robj, settings: Robj) -> Robj {
    reply(|| {
        let (problem, settings) = (read::general_problem(&object)?, Fields::of(&settings)?);
        let test = settings.has("reps").then(|| problem.test()).transpose()?;
        let (fit, remote_starts);
        let knowledge = if settings.has("links") {
            Knowledge::Draws {
                links: settings.numbers("links")?,
                weights: settings.numbers("weights")?,
            }
        } else {
            fit = problem.maximum()?;
            let calibration = |test| -> Outcome<Calibration> {
                let (reps, threads) = (settings.count("reps")?, settings.count("threads")?);
                Ok(Calibration { test, reps, threads, seed: read::seed(settings.number("seed")?) })
            };
            let calibration = test.as_ref().map(calibration).transpose()?;
            remote_starts = RemoteStarts::default();
            Knowledge::Fit {
                data: &problem.data,
                fit: &fit,
                remote_starts: &remote_starts,
                calibration,
            }
        };
        let Problem { mut model, .. } = problem;
        let (fleets, mut total) = (Fields::each(&fleets)?, 0);
        for fields in &fleets {
            total += fields.numbers("horizon")?.len() + fields.numbers("order")?.len();
        }
        let (miss, counts_samples) = (settings.number("miss")?, total == 1);
        let mut forecast = Forecast { model: &mut model, knowledge, miss, counts_samples };
        let mut rows = Vec::new();
        let mut add = |row| {
            rows.push(row);
            Count { done: rows.len(), total, unit: "rows" }.report();
        };
        for fields in &fleets {
            let fleet = fleet(fields, forecast.model)?;
            for &horizon in fields.numbers("horizon")? {
                add(forecast.count(&fleet, horizon)?);
            }
            for &order in fields.numbers("order")? {
                add(forecast.age(&fleet, order)?);
            }
        }
        Ok(Value::table(["centre", "lower", "upper"], &rows))
    })
}

extendr_module! {
    mod forecast;
    fn rs_forecast;
}
