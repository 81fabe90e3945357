//! Calibrated p-values, and what simulations assume of a sample with no plan.

use crate::read::{self, Fields};
use crate::reply::{reply, Value};
use crate::{either, record};
use burrlife_core::interval::{Calibration, Fitted, RemoteStarts};
use burrlife_core::plan::Inferred;
use extendr_api::prelude::*;

/// What is assumed of a sample with no plan. `kinds` has the censoring of each test, with spaces
/// between.
#[extendr]
fn rs_assumed(sample: Robj) -> Robj {
    reply(|| {
        let sample = Fields::of(&sample)?;
        let assumed =
            Inferred::assume(&sample.sample()?, sample.numbers("resolution")?.first().copied())?
                .reading;
        let kinds: Vec<_> = assumed.kinds.iter().map(|kind| kind.name()).collect();
        Ok(record!(
            kinds: Value::Text(kinds.join(" ")),
            looks: Value::Text(assumed.looks.join(" ")),
            by_level: f64::from(assumed.is_by_level),
            from_entry: f64::from(assumed.is_from_entry),
        ))
    })
}

/// For each quantity, the signed root and the one-sided p-value of one of `values`.
#[extendr]
fn rs_calibrated_p(fit: Robj, quantities: Robj, values: &[f64], settings: Robj) -> Robj {
    reply(|| {
        either!(read::problem(&fit)?, |problem| {
            let (settings, test) = (Fields::of(&settings)?, problem.test()?);
            let (reps, seed) = (settings.count("reps")?, read::seed(settings.number("seed")?));
            let (model, calibration) =
                (&problem.model, Calibration { test: &test, reps, seed, threads: 1 });
            let shortcuts = (settings.number("least_root")?, settings.number("enough")?);
            let maximum = problem.maximum()?;
            let remote_starts = &RemoteStarts::default();
            let fitted = Fitted { model, data: &problem.data, fit: &maximum, remote_starts };
            let mut rows = Vec::new();
            for (quantity, &value) in read::quantities(&quantities)?.into_iter().zip(values) {
                let profile = fitted.profile(quantity);
                let link = quantity.scale(model).link(value);
                rows.push(calibration.p_value(&profile, link, shortcuts)?.into());
            }
            Ok(Value::table(["root", "p_value"], &rows))
        })
    })
}

extendr_module! {
    mod calibrate;
    fn rs_assumed;
    fn rs_calibrated_p;
}
