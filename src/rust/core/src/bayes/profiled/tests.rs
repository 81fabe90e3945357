//! Posteriors that can be solved by hand.

use super::Posterior;
use crate::bayes::{Answers, Choice, Draws, Loss, Sampling, Settings, Source, Verdict};
use crate::error::Error;
use crate::likelihood::{Prior, Quantity};
use crate::numeric::progress;
use crate::numeric::random::Seed;
use crate::profiled::tests::{complete_sample, simple_model};
use std::sync::mpsc;

const TIMES: [f64; 3] = [1.0, 2.0, 4.0];
const RATE: Quantity = Quantity::Parameter(0);

fn assert_close(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-8, "{found} is not {expected}");
}

/// Three failures in a total time of 7 turn Gamma(2, 1) into Gamma(5, 8).
#[test]
fn the_exponential_has_its_conjugate_answers() {
    let (model, none) = (simple_model("exponential"), Draws::default());
    let (data, priors) =
        (complete_sample(&model, &TIMES), [Prior::Gamma { shape: 2.0, rate: 1.0 }]);
    let posterior = Posterior::new(&model, &data, &priors).unwrap();
    let estimate =
        |quantity, loss| posterior.estimate(Source::Exact(&none), quantity, loss, true).unwrap();
    assert_close(estimate(RATE, Loss::Squared).value, 5.0 / 8.0);
    assert_close(estimate(RATE, Loss::Squared).risk, 5.0 / 64.0);
    assert_close(estimate(RATE, Loss::Linex(2.0)).value, 2.5 * 1.25_f64.ln());
    assert_close(estimate(RATE, Loss::Entropy(1.0)).value, 4.0 / 8.0);
    assert_close(
        estimate(Quantity::Survival { group: 0, time: 2.0 }, Loss::Squared).value,
        0.8_f64.powi(5),
    );
    assert_close(posterior.ln_marginal(), (24.0 / 8.0_f64.powi(5)).ln());
    assert_eq!(estimate(RATE, Loss::Linex(-9.0)).verdict, Verdict::Infinite);
}

/// One failure at 1 leaves the rate standard exponential.
#[test]
fn an_exponential_posterior_has_its_median_and_shortest_interval() {
    let (model, none) = (simple_model("exponential"), Draws::default());
    let (data, priors) =
        (complete_sample(&model, &[1.0]), [Prior::Gamma { shape: 0.0, rate: 0.0 }]);
    let posterior = Posterior::new(&model, &data, &priors).unwrap();
    let [median, lower, upper] = posterior.interval(Source::Exact(&none), RATE, 0.9, true).unwrap();
    assert_close(median, std::f64::consts::LN_2);
    assert_close(upper, std::f64::consts::LN_10);
    assert_eq!(lower, 0.0);
}

/// One Weibull failure has a marginal likelihood in proportion to the shape.
#[test]
fn one_failure_gives_the_weibull_shape_a_gamma_posterior() {
    let (model, none) = (simple_model("weibull"), Draws::default());
    let (data, flat) = (complete_sample(&model, &[3.0]), Prior::Gamma { shape: 0.0, rate: 0.0 });
    // Gamma(2, 4) becomes Gamma(3, 4).
    let priors = [Prior::Gamma { shape: 2.0, rate: 4.0 }, flat];
    let posterior = Posterior::new(&model, &data, &priors).unwrap();
    let shape =
        posterior.estimate(Source::Exact(&none), Quantity::Parameter(0), Loss::Squared, true);
    assert_close(shape.unwrap().value, 0.75);
    assert_eq!(
        Posterior::new(&model, &data, &[flat; 2]).err(),
        Some(Error::Improper { parameter: 0 })
    );
}

#[test]
fn a_sampler_counts_up_to_its_total() {
    let model = simple_model("weibull");
    let (data, priors) =
        (complete_sample(&model, &TIMES), [Prior::Gamma { shape: 2.0, rate: 1.0 }; 2]);
    let posterior = Posterior::new(&model, &data, &priors).unwrap();
    let chains = Settings { iterations: 320, burnin: 100, chains: 2 };
    let weighted = Sampling::Importance { draws: 640, proposal: Choice::Fitted };
    for sampling in [Sampling::Metropolis(chains), weighted] {
        let (sender, counts) = mpsc::channel();
        progress::watch(Some(Box::new(move |count| sender.send(count).unwrap())));
        posterior.sample(sampling, Seed(1), 1).unwrap();
        let seen: Vec<_> =
            counts.try_iter().flatten().map(|counted| (counted.done, counted.total)).collect();
        assert_eq!(seen, (1..=10).map(|report| (64 * report, 640)).collect::<Vec<_>>());
    }
}
