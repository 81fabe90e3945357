//! Fits that can be solved by hand.

use super::{Data, Layout, Model};
use crate::distribution::Distribution;
use crate::interval::{Fitted, Method, RemoteStarts};
use crate::likelihood::{Fit, Likelihood, Quantity};
use crate::sample::Sample;

/// One group and one cause. `fixed` has the natural value of each parameter that is held.
pub fn simple_model(name: &str, fixed: &[Option<f64>]) -> Model {
    let cells = vec![vec![(0..fixed.len()).collect()]];
    let layout = Layout { cells, removal: None, fixed: fixed.to_vec(), regression: None };
    Model::new(Distribution::named(name, None).unwrap(), layout).unwrap()
}

pub fn complete_sample(model: &Model, time: &[f64]) -> Data {
    let (failed, withdrawn) = (vec![1.0; time.len()], vec![0.0; time.len()]);
    model.prepare(&Sample { time, failed: &failed, withdrawn: &withdrawn, ..Sample::default() })
}

/// Three failures in a total time at risk of 1 + 2 + 1 + 2 · 3 = 10.
pub fn left_truncated_sample(model: &Model) -> Data {
    model.prepare(&Sample {
        time: &[1.0, 3.0, 4.0, 5.0],
        failed: &[1.0, 1.0, 1.0, 0.0],
        withdrawn: &[0.0, 0.0, 0.0, 2.0],
        entry: &[0.0, 1.0, 3.0, 2.0],
        ..Sample::default()
    })
}

fn assert_close(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-7, "{found} is not {expected}");
}

fn estimate(model: &Model, fit: &Fit, parameter: usize) -> f64 {
    model.scale(parameter).natural(fit.theta[parameter])
}

#[test]
fn an_exponential_rate_is_the_failures_over_the_time_at_risk() {
    let model = simple_model("exponential", &[None]);
    let fit = model.fit(&left_truncated_sample(&model)).unwrap();
    assert_close(estimate(&model, &fit, 0), 0.3);
    assert_close(fit.covariance[0], 1.0 / 3.0);
    assert_close(fit.loglik, 3.0 * 0.3_f64.ln() - 3.0);
}

/// With `m` failures, a rate of `r` times the estimate has the deviance `2 m (r - 1 - ln r)`.
#[test]
fn its_profile_bounds_have_the_deviance_of_the_cut() {
    let model = &simple_model("exponential", &[None]);
    let data = &left_truncated_sample(model);
    let (fit, remote_starts) = (&model.fit(data).unwrap(), &RemoteStarts::default());
    let fitted = Fitted { model, data, fit, remote_starts };
    let interval = fitted.interval(Quantity::Parameter(0), 0.95, Method::Profile).unwrap();
    let ratios = interval.ends.map(|end| end.or_nan() / 0.3);
    assert!(ratios[0] < 1.0 && ratios[1] > 1.0);
    for ratio in ratios {
        assert_close(6.0 * (ratio - 1.0 - ratio.ln()), 3.841_458_820_694_124);
    }
}

#[test]
fn a_complete_lognormal_sample_has_the_moments_of_its_logarithms() {
    let model = simple_model("lognormal", &[None, None]);
    let fit = model.fit(&complete_sample(&model, &[1.0, 2.0, 6.0].map(f64::exp))).unwrap();
    assert_close(estimate(&model, &fit, 0), 3.0);
    assert_close(estimate(&model, &fit, 1), (14.0_f64 / 3.0).sqrt());
    assert_close(fit.covariance[0], 14.0 / 9.0);
    assert_close(fit.covariance[3], 1.0 / 6.0);
}

/// Two inspections fix two probabilities, so a Weibull passes through both.
#[test]
fn two_inspections_give_the_shares_that_were_found_failed() {
    let model = simple_model("weibull", &[None, None]);
    let data = model.prepare(&Sample {
        time: &[10.0, 30.0, 30.0],
        failed: &[2.0, 5.0, 0.0],
        withdrawn: &[0.0, 0.0, 3.0],
        since: &[0.0, 10.0, f64::NAN],
        ..Sample::default()
    });
    let fit = model.fit(&data).unwrap();
    for (time, survival) in [(10.0, 0.8_f64), (30.0, 0.3)] {
        let cumhaz = fit.link(&model, Quantity::CumulativeHazard { group: 0, time }).exp();
        assert_close(cumhaz, -survival.ln());
    }
}

#[test]
fn a_two_parameter_exponential_begins_at_the_first_failure() {
    let model = simple_model("weibull3", &[Some(1.0), None, None]);
    let fit = model.fit(&complete_sample(&model, &[12.0, 15.0, 19.0, 26.0, 40.0])).unwrap();
    assert!(fit.is_at_kink);
    assert_close(estimate(&model, &fit, 1), 10.4);
    assert_close(estimate(&model, &fit, 2), 12.0);
}
