//! The bootstrap.

use crate::read::{self, Fields};
use crate::reply::{reply, Value};
use crate::{either, record};
use burrlife_core::interval::bootstrap::{Estimate, Replicates, Replication, Source};
use burrlife_core::likelihood::{Likelihood, Quantity};
use burrlife_core::numeric::memory;
use burrlife_core::simulate::Resampler;
use extendr_api::prelude::*;

/// Link values and standard errors, one quantity after another, each starting with the estimate
/// from the sample itself. The `source` is "model", "units", or "plan" for the sample's plan as
/// it stands.
#[extendr]
fn rs_boot(fit: Robj, quantities: Robj, source: &str, reps: f64, seed: f64, threads: f64) -> Robj {
    reply(|| {
        either!(read::problem(&fit)?, |problem| {
            let quantities = read::quantities(&quantities)?;
            let model = &problem.model;
            let fit = problem.maximum()?;
            let (test, resampler);
            let source = if source == "units" {
                resampler = Resampler::new(problem.sample.sample()?)?;
                Source::Units(&resampler)
            } else {
                let stated = || problem.sample.fields("plan")?.test();
                test = if source == "plan" { stated()? } else { problem.test()? };
                Source::Model(&test)
            };
            let replication = Replication {
                reps: reps as usize,
                seed: read::seed(seed),
                threads: threads as usize,
            };
            let unknown = problem.sample.sample()?.unknown_share();
            let obscure = |data: &mut _, rng: &mut _| model.hide_causes(data, unknown, rng);
            let columns =
                replication.obscured_estimates(model, &fit.theta, source, obscure, &quantities)?;
            let (mut link, mut se) = (Vec::new(), Vec::new());
            memory::reserve(&mut link, quantities.len() * (replication.reps + 1));
            memory::reserve(&mut se, quantities.len() * (replication.reps + 1));
            for (column, &quantity) in columns.into_iter().zip(&quantities) {
                for estimate in [fit.estimate(model, quantity)].into_iter().chain(column) {
                    link.push(estimate.0);
                    se.push(estimate.1);
                }
            }
            Ok(record!(link: link, se: se))
        })
    })
}

/// Summarises what [`rs_boot`] gave for the same quantities. The ends are NaN where the
/// replicates cannot be studentised.
#[extendr]
fn rs_boot_summary(
    model: Robj,
    quantities: Robj,
    replicates: Robj,
    level: f64,
    method: &str,
) -> Robj {
    reply(|| {
        let (model, quantities) = (read::model(&model)?, read::quantities(&quantities)?);
        let fields = Fields::of(&replicates)?;
        let (link, se) = (fields.numbers("link")?, fields.numbers("se")?);
        let all: Vec<Estimate> = memory::collect(link.iter().copied().zip(se.iter().copied()));
        let summarise = |(column, &quantity): (&[Estimate], &Quantity)| {
            let scale = either!(&model, |model| quantity.scale(model));
            let replicates = Replicates { quantity, scale, original: column[0], all: &column[1..] };
            let ends = replicates.interval(level, read::bootstrap_method(method));
            let [lower, upper] = ends.unwrap_or([f64::NAN; 2]);
            [scale.natural(column[0].0), replicates.mean(), lower, upper]
        };
        let rows: Vec<_> =
            all.chunks(all.len() / quantities.len()).zip(&quantities).map(summarise).collect();
        Ok(Value::table(["estimate", "mean", "lower", "upper"], &rows))
    })
}

extendr_module! {
    mod boot;
    fn rs_boot;
    fn rs_boot_summary;
}
