//! Predictive distributions of future failure times.
//!
//! A [`Future`] failure that needs the cumulative hazard `E` has come by `t` if
//! `ln E <= ln Λ + ln G(t)`.

use super::conditional::Rates;
use super::marginal_posterior::MarginalPosterior;
use super::posterior::Posterior;
use super::slice::Point;
use crate::bayes::{Future, Source};
use crate::error::Result;
use crate::family::{Curve, Family, Shape};
use crate::likelihood::{ln_hazard_of, Quantity};
use crate::numeric::progress;
use crate::numeric::special::ln_one_minus_exp;
use crate::numeric::univariate::Univariate;
use crate::numeric::{interrupt, root};

impl Future {
    /// `ln(G(t) - G(since))`.
    fn ln_gain(self, family: &Family, shape: &Shape<f64>, ln_time: f64) -> f64 {
        let now = family.curve.ln_g(shape, family.transform.at_ln_time(ln_time)[0]);
        let before = family.ln_g(shape, self.since);
        if now > before {
            now + ln_one_minus_exp(now - before)
        } else {
            f64::NEG_INFINITY
        }
    }
}

impl<'a> Posterior<'a> {
    fn of_group(&self, group: usize) -> (&MarginalPosterior<'a>, Rates<'a>) {
        let marginal = self.marginal(Quantity::Theta { group, cause: 0 });
        (marginal, Rates::of_group(marginal.objective, group, None))
    }

    /// The times at which a distribution function of log time reaches some probabilities.
    fn solve<const N: usize>(
        &self,
        group: usize,
        probabilities: [f64; N],
        cdf: impl Fn(f64) -> f64,
    ) -> [f64; N] {
        let summary = self.marginals[0].objective.data.groups[group].summary;
        let start = self.model.family.transform.ln_time(summary.mean_failure());
        let start = if start.is_finite() { start } else { 0.0 };
        let miss = |x: f64, p: f64| {
            progress::pulse();
            cdf(x) - p
        };
        probabilities.map(|p| root::increasing(|x| miss(x, p), start, 0.5, 709.0).exp())
    }

    /// As [`Self::solve`], for the posterior mean of a probability given the point, its shape and
    /// the log gain in `G`.
    fn solve_mean<const N: usize>(
        &self,
        future: Future,
        probabilities: [f64; N],
        given: impl Fn(&Point, &Shape<f64>, f64) -> f64,
    ) -> [f64; N] {
        let (marginal, rates) = self.of_group(future.group);
        self.solve(future.group, probabilities, |x| {
            let ln_given = |point: &Point| {
                let shape = rates.shape(point);
                given(point, &shape, future.ln_gain(&self.model.family, &shape, x)).ln()
            };
            marginal.ln_bounded_mean(&ln_given, None, 0.0).exp()
        })
    }

    /// Posterior quantiles of the time by which a share `p` fails, if the total rate is gamma.
    pub(super) fn life_quantiles<const N: usize>(
        &self,
        group: usize,
        p: f64,
        probabilities: [f64; N],
    ) -> Option<[f64; N]> {
        let (_, rates) = self.of_group(group);
        let gamma = rates.gamma?;
        let law = Univariate::around(0.0, gamma.width(), 1e-12, &mut |v| gamma.ln_density(v));
        let new = Future { group, since: 0.0, units: 1.0, order: 1.0 };
        Some(self.solve_mean(new, probabilities, |point, shape, ln_g| {
            1.0 - law.cdf(ln_hazard_of(p) - rates.ln_mean(point, shape) - ln_g)
        }))
    }

    /// Quantiles of a future failure time; infinite where it may never come.
    pub(super) fn future_quantiles<const N: usize>(
        &self,
        source: Source,
        future: Future,
        probabilities: [f64; N],
    ) -> Result<[f64; N]> {
        let ((_, rates), is_exact) =
            (self.of_group(future.group), matches!(source, Source::Exact(_)));
        if is_exact && future.order == 1.0 {
            return Ok(self.solve_mean(future, probabilities, |point, shape, ln_gain| {
                -rates.ln_survival(point, shape, ln_gain + future.units.ln()).exp_m1()
            }));
        }
        if is_exact && (rates.gamma.is_some() || rates.lambdas.is_empty()) {
            let law = future.law(rates.gamma);
            return Ok(self.solve_mean(future, probabilities, |point, shape, ln_gain| {
                law.cdf(rates.ln_mean(point, shape) + ln_gain)
            }));
        }
        let (draws, law) = (source.draws()?, future.law(None));
        let laws = draws.map(|theta| {
            let law = self.model.law(theta, future.group);
            (law.shape, law.ln_total)
        });
        Ok(self.solve(future.group, probabilities, |x| {
            interrupt::tick(20 * laws.len());
            let given = |(shape, ln_total): &(Shape<f64>, f64)| {
                law.cdf(ln_total + future.ln_gain(&self.model.family, shape, x))
            };
            laws.iter().enumerate().map(|(i, law)| draws.weight(i) * given(law)).sum()
        }))
    }
}
