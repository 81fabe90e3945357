//! Posteriors that are conjugate, although the lattice does not know it.

use super::{Posterior, MOST_POINTS};
use crate::bayes::{Answers, Draws, Loss, Source};
use crate::general::tests::{complete_sample, left_truncated_sample, simple_model};
use crate::likelihood::{Prior, PriorTarget, Quantity};

const FIRST: Quantity = Quantity::Parameter(0);

/// The help promises about five digits.
fn assert_close(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-5, "{found} is not {expected}");
}

/// Three failures in a time at risk of 10 turn Gamma(2, 1) into Gamma(5, 11).
#[test]
fn a_left_truncated_exponential_has_a_gamma_posterior() {
    let (model, none) = (simple_model("exponential", &[None]), Draws::default());
    let (data, priors) = (left_truncated_sample(&model), [Prior::Gamma { shape: 2.0, rate: 1.0 }]);
    let posterior = Posterior::new(&model, &data, (&priors, &[PriorTarget::Usual]), MOST_POINTS);
    let estimate =
        |quantity, loss| posterior.estimate(Source::Exact(&none), quantity, loss, true).unwrap();
    assert_close(estimate(FIRST, Loss::Squared).value, 5.0 / 11.0);
    assert_close(estimate(FIRST, Loss::Squared).risk, 5.0 / 121.0);
    assert_close(estimate(FIRST, Loss::Entropy(1.0)).value, 4.0 / 11.0);
    let survival = Quantity::Survival { group: 0, time: 1.0 };
    assert_close(estimate(survival, Loss::Squared).value, (11.0_f64 / 12.0).powi(5));
    assert_close(posterior.ln_marginal().unwrap().0, (24.0 / 11.0_f64.powi(5)).ln());
}

/// Three log times with a sum of 9 and a known spread of 1 turn N(1, 1) into N(2.5, 1 / 4).
#[test]
fn a_lognormal_of_known_spread_has_a_normal_posterior() {
    let (model, none) = (simple_model("lognormal", &[None, Some(1.0)]), Draws::default());
    let data = complete_sample(&model, &[1.0, 2.0, 6.0].map(f64::exp));
    let (priors, targets) = ([Prior::Normal { mean: 1.0, sd: 1.0 }; 2], [PriorTarget::Usual; 2]);
    let posterior = Posterior::new(&model, &data, (&priors, &targets), MOST_POINTS);
    let found = posterior.interval(Source::Exact(&none), FIRST, 0.95, false).unwrap();
    for (found, z) in found.into_iter().zip([0.0, -1.959_963_984_540_054, 1.959_963_984_540_054]) {
        assert_close(found, 2.5 + 0.5 * z);
    }
}
