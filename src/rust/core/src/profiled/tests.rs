//! Fits are checked against searches that share nothing with them but the likelihood.

use super::{Data, Layout, Model, Objective};
use crate::error::Error;
use crate::family::tests::NAMES;
use crate::family::{Curve, Family, Kind};
use crate::fit::em;
use crate::likelihood::Likelihood;
use crate::numeric::random::{below, normal, uniform, Rng, Seed};
use crate::plan::{self, Settings};
use crate::sample::Sample;
use crate::simulate::Test;

/// One group with one cause.
pub fn simple_model(name: &str) -> Model {
    let family = Family::named(name, None).unwrap();
    let n = family.curve.kinds().len();
    let (shapes, rates) = (vec![(0..n).collect()], vec![vec![n]]);
    Model::new(family, Layout { shapes, rates, removal: None, fixed: vec![None; n + 1] }).unwrap()
}

pub fn progressive(removals: Vec<f64>) -> Test {
    let sizes = vec![removals.iter().map(|&r| r as u64 + 1).sum()];
    Test::new(
        plan::named("progressive", &Settings(vec![("removals".into(), removals)])).unwrap(),
        sizes,
    )
}

pub fn complete_sample(model: &Model, time: &[f64]) -> Data {
    let (failed, withdrawn) = (vec![1.0; time.len()], vec![0.0; time.len()]);
    Data::of(
        &model.family,
        &Sample { time, failed: &failed, withdrawn: &withdrawn, ..Sample::default() },
        1,
        1,
    )
}

/// A sample from any family, at any shape, in any unit, under light or very heavy censoring.
fn awkward_sample(model: &Model, rng: &mut Rng) -> Option<Data> {
    let source = simple_model(["burr12_scale", "weibull", "lomax"][below(rng, 3) as usize]);
    let theta: Vec<f64> = (0..source.len()).map(|_| 0.3 + 1.6 * normal(rng)).collect();
    let mut removals: Vec<f64> = (0..2 + below(rng, 30)).map(|_| below(rng, 3) as f64).collect();
    *removals.last_mut()? *= [0.0, 1.0, 10.0, 3000.0][below(rng, 4) as usize];
    let test = progressive(removals.clone());
    let mut simulator = source.simulator(&test, &theta).ok()?;
    let unit = if uniform(rng) < 0.5 { 1.0 } else { (8.0 * normal(rng)).exp() };
    let time: Vec<f64> = simulator.rows(rng).ok()?.0.iter().map(|row| unit * row.y.exp()).collect();
    let failed = vec![1.0; time.len()];
    let sample = Sample { time: &time, failed: &failed, withdrawn: &removals, ..Sample::default() };
    time.iter().all(|t| (1e-40..1e40).contains(t)).then(|| Data::of(&model.family, &sample, 1, 1))
}

/// The highest profile likelihood that pattern searches from many random starts can find, and
/// the highest on the edge of a box so large that its edge stands for the limits.
fn pattern_search(model: &Model, data: &Data, rng: &mut Rng) -> f64 {
    let objective = Objective::new(model, &model.blocks[0], data);
    let (summary, kinds) = (data.groups[0].summary, model.family.curve.kinds());
    let value = |u: &[f64]| {
        let inside = (0..u.len())
            .all(|i| (objective.bounds(i).0..objective.bounds(i).1 - 12.0).contains(&u[i]));
        let value = objective.value(u, &objective.sums(u)) + objective.ln_jacobian();
        if inside || kinds == [Kind::Power] && u[0] < objective.bounds(0).1 {
            value
        } else {
            f64::NAN
        }
    };
    let mut highest = f64::NEG_INFINITY;
    for _ in 0..10 * kinds.len() {
        let mut start = |kind: &Kind| match kind {
            Kind::Power => -summary.spread.ln() + 2.5 * normal(rng),
            Kind::Scale => summary.mean_failure() + 2.5 * summary.spread * normal(rng),
            Kind::Slope => 4.0 * normal(rng),
        };
        let mut u: Vec<f64> = kinds.iter().map(&mut start).collect();
        let (mut here, mut step) = (value(&u).max(f64::NEG_INFINITY), 1.0);
        for _ in 0..60 * kinds.len().pow(2) {
            let next: Vec<f64> = (0..u.len())
                .map(|i| u[i] + step * normal(rng) * objective.step_scale(&u, i))
                .collect();
            let there = value(&next);
            step *= if there > here { 2.0 } else { 0.8 };
            if there > here {
                (u, here) = (next, there);
            }
        }
        highest = highest.max(here);
    }
    highest
}

/// The likelihood of the limits that a family with a scale can run to, in closed form or as
/// another family's fit.
fn limit_loglik(name: &str, data: &Data) -> f64 {
    let other = |name| simple_model(name).fit(data).map_or(f64::INFINITY, |fit| fit.loglik);
    let group = &data.groups[0];
    let (m, first) = (group.summary.failures, group.summary.first_failure);
    let pareto = |threshold: f64| {
        let exposure: f64 = group.rows().map(|(y, _, w)| w * (y - threshold).max(0.0)).sum();
        m * (m / exposure).ln() - m + group.ln_jacobian
    };
    match name {
        "lomax" => other("exponential"),
        "burr12_scale" => other("weibull").max(pareto(first)),
        "burr12" if first > 0.0 => pareto(0.0),
        _ => f64::NEG_INFINITY,
    }
}

/// `BURRLIFE_SAMPLES` raises the number of samples for a longer run.
#[test]
fn no_search_beats_a_fit_or_the_limit_that_it_names() {
    let samples = std::env::var("BURRLIFE_SAMPLES").map_or(2000, |n| n.parse().unwrap());
    for name in
        ["burr12", "burr12_scale", "weibull", "lomax", "gompertz", "chen", "modified_weibull"]
    {
        let model = simple_model(name);
        let mut fitted = 0;
        for index in 0..samples {
            let mut rng = Seed(7).branch(index).rng();
            let Some(data) = awkward_sample(&model, &mut rng) else { continue };
            let (found, limit) =
                (pattern_search(&model, &data, &mut rng), limit_loglik(name, &data));
            let (claimed, rival) = match model.fit(&data) {
                Ok(fit) => (fit.loglik, found.max(limit)),
                Err(Error::NoMle { .. }) => (limit, found),
                Err(error) => panic!("{name}, sample {index}: {error}"),
            };
            fitted += usize::from(claimed > limit);
            assert!(
                rival <= claimed + 1e-7 * (1.0 + claimed.abs()),
                "{name}, sample {index}: {claimed} < {rival}"
            );
        }
        assert!(fitted > samples / 10, "{name}: only {fitted} fits");
    }
}

#[test]
fn the_profile_is_the_likelihood_at_the_estimate() {
    for name in NAMES {
        let model = simple_model(name);
        let data = complete_sample(&model, &[1.01, 1.1, 1.2, 1.3, 1.4, 1.7, 2.5, 9.0, 30.0]);
        if let Ok(fit) = model.fit(&data) {
            assert!((fit.loglik - model.loglik(&data, &fit.theta)).abs() < 1e-11, "{name}");
        } else {
            assert!(name.starts_with("burr12"), "{name}");
        }
    }
}

#[test]
fn em_reaches_newtons_fit_without_ever_falling() {
    for name in NAMES.into_iter().filter(|&name| name != "pareto") {
        let model = simple_model(name);
        for index in 0..150 {
            let Some(data) = awkward_sample(&model, &mut Seed(8).branch(index).rng()) else {
                continue;
            };
            let Ok(newton) = model.fit(&data) else { continue };
            let outcome = em::fit(&model, &data, em::Settings::default());
            let (fit, trace) =
                outcome.unwrap_or_else(|error| panic!("{name}, sample {index}: {error}"));
            for i in 0..model.len() {
                let k = i * (model.len() + 1);
                let se = newton.covariance[k].sqrt();
                assert!(
                    (fit.theta[i] - newton.theta[i]).abs() < 1e-6 * se,
                    "{name}, sample {index}"
                );
                assert!(
                    (fit.covariance[k] / newton.covariance[k] - 1.0).abs() < 1e-6,
                    "{name}, sample {index}"
                );
            }
            assert!(trace
                .windows(2)
                .all(|s| s[1].loglik >= s[0].loglik - 1e-13 * (1.0 + s[0].loglik.abs())));
        }
    }
}
