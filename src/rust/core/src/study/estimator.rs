//! The built-in estimators of a study.

use super::{Outcome, Study};
use crate::bayes::{ebayes, Bayesian, Inference, Sampling};
use crate::design::{cox_snell, Plannable};
use crate::error::Result;
use crate::fit::{em, sem, Completion};
use crate::interval::bootstrap::{self, Replicates, Replication, Source};
use crate::interval::{Calibration, Fitted, Interval, Method, RemoteStarts};
use crate::likelihood::{Fit, Quantity, Scale};
use crate::numeric::answer::Answer;
use crate::numeric::random::Seed;
use crate::numeric::special::two_sided;

#[derive(Debug, Clone, Copy)]
pub enum Solver {
    Newton,
    Em(em::Settings),
    Sem(sem::Settings),
}

/// The confidence interval to go with a maximum likelihood estimate.
#[derive(Debug, Clone, Copy)]
pub enum Bounds {
    None,
    Wald,
    Link,
    Profile,
    Calibrated { reps: usize },
}

#[derive(Debug, Clone)]
pub enum Estimator {
    Likelihood {
        solver: Solver,
        bounds: Bounds,
    },
    /// The parameters of a maximum likelihood estimator, less their first-order bias. `reps` tests
    /// are simulated for that if the plan has no quadrature.
    CoxSnell {
        plain: Box<Estimator>,
        reps: usize,
    },
    /// The estimate is corrected for bias, or else is the mean of the replicates.
    Bootstrap {
        reps: usize,
        method: bootstrap::Method,
        corrected: bool,
    },
    Bayes(Inference),
    EBayes(Vec<ebayes::Hyper>),
}

impl Estimator {
    pub fn needs_quadrature(&self) -> bool {
        matches!(
            self,
            Self::EBayes(_) | Self::Bayes(Inference { sampling: Sampling::Exact { .. }, .. })
        )
    }

    /// Fills `out` for one sample. `fit` is scratch space.
    pub fn apply<L: Completion + Bayesian + Plannable>(
        &self,
        study: &Study<L>,
        data: &L::Data,
        fit: &mut Fit,
        seed: Seed,
        out: &mut [Outcome],
    ) -> Result<()> {
        let Study { model, quantities, .. } = *study;
        match *self {
            Self::Likelihood { solver, bounds } => {
                likelihood(study, data, fit, (solver, bounds), seed, out)?
            }
            Self::CoxSnell { ref plain, reps } => {
                plain.apply(study, data, fit, seed, out)?;
                let bias = cox_snell(model, study.test, fit, reps)?;
                for (out, &quantity) in out.iter_mut().zip(quantities) {
                    if is_parameter(quantity) {
                        out[0] = bias.corrected(model, quantity);
                    }
                }
            }
            Self::Bootstrap { reps, method, corrected } => {
                model.refit(data, Some(study.theta), fit)?;
                let all = Replication { reps, seed, threads: 1 }.estimates(
                    model,
                    &fit.theta,
                    Source::Model(study.test),
                    quantities,
                )?;
                let fitted = Fitted { model, data, fit, remote_starts: &RemoteStarts::default() };
                for ((out, &quantity), all) in out.iter_mut().zip(quantities).zip(&all) {
                    let (scale, original) = (quantity.scale(model), fit.estimate(model, quantity));
                    let replicates = Replicates { quantity, scale, original, all };
                    let [lower, upper] =
                        replicates.interval(study.level, method).unwrap_or_else(|| {
                            ends(fitted.interval(quantity, study.level, Method::Profile))
                        });
                    let (estimate, mean) = (scale.natural(original.0), replicates.mean());
                    // An infinite estimate has no bias to take away.
                    let unbiased =
                        if estimate.is_finite() { 2.0 * estimate - mean } else { estimate };
                    *out = [if corrected { unbiased } else { mean }, lower, upper];
                }
            }
            Self::Bayes(ref inference) => {
                model.summarise(data, inference, quantities, study.level, seed, out)?
            }
            Self::EBayes(ref hypers) => {
                let answers = model.ebayes(data, hypers, quantities, false)?;
                out.iter_mut().zip(answers).for_each(|(out, answer)| out[0] = answer.value);
            }
        }
        Ok(())
    }
}

fn likelihood<L: Completion>(
    study: &Study<L>,
    data: &L::Data,
    fit: &mut Fit,
    (solver, bounds): (Solver, Bounds),
    seed: Seed,
    out: &mut [Outcome],
) -> Result<()> {
    let model = study.model;
    model.refit(data, Some(study.theta), fit)?;
    let solved = match solver {
        Solver::Newton => None,
        Solver::Em(settings) => Some(em::fit(model, data, settings)?.0),
        Solver::Sem(settings) => Some(sem::fit(model, data, settings, &mut seed.rng())?.0),
    };
    let estimate = solved.as_ref().unwrap_or(fit);
    let method = match bounds {
        Bounds::None => None,
        Bounds::Wald => Some((Method::Wald(two_sided(study.level)), estimate)),
        Bounds::Link => Some((Method::Link(two_sided(study.level)), estimate)),
        Bounds::Profile => Some((Method::Profile, &*fit)),
        Bounds::Calibrated { reps } => Some((
            Method::Calibrated(Calibration { test: study.test, reps, seed, threads: 1 }),
            &*fit,
        )),
    };
    let remote_starts = &RemoteStarts::default();
    for (out, &quantity) in out.iter_mut().zip(study.quantities) {
        out[0] = quantity.scale(model).natural(estimate.link(model, quantity));
        if let Some((method, fit)) = method {
            let found = ends(Fitted { model, data, fit, remote_starts }.interval(
                quantity,
                study.level,
                method,
            ));
            [out[1], out[2]] = within_range(found, quantity, quantity.scale(model));
        }
    }
    Ok(())
}

/// An interval that cannot be found costs neither its estimate nor the other quantities.
fn ends(found: Result<Interval>) -> [f64; 2] {
    found.map_or([f64::NAN; 2], |found| found.ends.map(Answer::or_nan))
}

fn is_parameter(quantity: Quantity) -> bool {
    matches!(quantity, Quantity::Parameter(_) | Quantity::Theta { .. })
}

/// Cuts a prediction's Wald bounds off as `predict()` does. `confint()` leaves a parameter's alone.
fn within_range(ends: [f64; 2], quantity: Quantity, scale: Scale) -> [f64; 2] {
    if is_parameter(quantity) {
        return ends;
    }
    ends.map(|end| end.clamp(scale.natural(f64::NEG_INFINITY), scale.natural(f64::INFINITY)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_predictions_are_cut_off_at_their_range() {
        let survival = Quantity::Survival { group: 0, time: 1.0 };
        assert_eq!(within_range([-0.1, 1.2], survival, Scale::LogLog), [0.0, 1.0]);
        assert_eq!(within_range([-0.1, 1.2], Quantity::Parameter(0), Scale::Log), [-0.1, 1.2]);
    }
}
