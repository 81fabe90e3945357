//! The terms of the objective, given the data's sums.

use super::Objective;
use crate::family::Sums;
use crate::likelihood::{Prior, PriorTarget};
use crate::numeric::real::{constant, Real};
use crate::numeric::special::{ln_add, ln_sum, LogGamma};
use crate::profiled::model::Lambda;

impl Objective<'_> {
    #[inline]
    pub fn failures(&self, lambda: usize) -> f64 {
        self.block.lambdas[lambda]
            .cells
            .iter()
            .map(|&(g, cause)| self.group(g).by_cause[cause])
            .sum()
    }

    /// The shape and rate of a `λ`'s prior.
    pub fn lambda_prior(&self, lambda: usize) -> (f64, f64) {
        match self.priors.get(self.block.lambdas[lambda].parameter) {
            Some(&Prior::Gamma { shape, rate }) => (shape, rate),
            _ => (0.0, 0.0),
        }
    }

    /// The largest shift among the groups of a `λ`, and `ln S` less that shift.
    #[inline]
    fn exposure<T: Real>(&self, lambda: usize, sums: &[Sums<T>]) -> (T, T) {
        let Lambda { cells, .. } = &self.block.lambdas[lambda];
        if let [(g, _)] = cells[..] {
            (sums[g].shift, sums[g].ln_exposure)
        } else {
            let shifts = cells.iter().map(|&(g, _)| sums[g].shift);
            let shift =
                shifts.reduce(|a, b| if a.re() > b.re() { a } else { b }).unwrap_or(constant(0.0));
            (
                shift,
                ln_sum(cells.iter().map(|&(g, _)| sums[g].ln_exposure + (sums[g].shift - shift))),
            )
        }
    }

    /// `ln G₀`, where the gamma prior is on `λ G₀`. It then adds the exposure `b G₀`.
    #[inline]
    pub fn ln_prior_unit<T: Real>(&self, lambda: usize, u: &[T]) -> T {
        let Lambda { parameter, ref cells } = self.block.lambdas[lambda];
        match self.model.prior_target(parameter) {
            PriorTarget::CumulativeHazard(time) => {
                self.model.family.ln_g(&self.shape(cells[0].0, u), time)
            }
            _ => constant(0.0),
        }
    }

    /// The shift of [`Self::exposure`], with `ln(b G₀ + S)` and `ln G₀`, each less that shift.
    #[inline]
    fn posterior_exposure<T: Real>(&self, lambda: usize, u: &[T], sums: &[Sums<T>]) -> [T; 3] {
        let (shift, ln_exposure) = self.exposure(lambda, sums);
        let ((_, rate), ln_unit) =
            (self.lambda_prior(lambda), self.ln_prior_unit(lambda, u) - shift);
        [
            shift,
            if rate > 0.0 { ln_add(ln_exposure, ln_unit + rate.ln()) } else { ln_exposure },
            ln_unit,
        ]
    }

    /// `ln(b G₀ + S)`: the log rate of the gamma posterior of a `λ`.
    #[inline]
    pub fn ln_posterior_exposure(&self, lambda: usize, u: &[f64], sums: &[Sums<f64>]) -> f64 {
        let [shift, rest, _] = self.posterior_exposure(lambda, u, sums);
        shift + rest
    }

    /// `ln S`.
    #[inline]
    pub fn ln_exposure<T: Real>(&self, lambda: usize, sums: &[Sums<T>]) -> T {
        let (shift, rest) = self.exposure(lambda, sums);
        shift + rest
    }

    /// The profile log-likelihood less the Jacobian of the time transform or, given priors, the log
    /// marginal posterior of `u` less [`Self::ln_constant`]:
    ///
    /// `Σ ln G'(tᵢ) + Σ (a term for each λ) + ln prior(u)`.
    ///
    /// So that nothing overflows, a group's sums are those of `G / exp(shift)`. Each term below
    /// puts its shift back.
    pub fn value<T: Real>(&self, u: &[T], sums: &[Sums<T>]) -> T {
        let mut total = sums.iter().fold(constant::<T>(0.0), |sum, group| sum + group.hazard);
        for index in 0..self.block.lambdas.len() {
            if self.failures(index) + self.lambda_prior(index).0 == 0.0 {
                continue;
            }
            total += self.free_rate_term(index, u, sums);
        }
        for &(g, cause) in &self.block.others {
            let link = self.link(self.model.rates[self.block.groups[g]][cause], u);
            let ln_rate = self.model.family.rate_form.ln_rate(&self.shape(g, u), link);
            total += self.known_rate_term((g, cause), ln_rate, sums);
        }
        if let (true, Some(p)) = (self.block.groups.is_empty(), self.model.removal) {
            total += self.data.trials.loglik(self.link(p, u));
        }
        total + self.ln_prior(u)
    }

    /// `m ln λ - λ S`, for one group and cause whose `λ` is known.
    #[inline]
    fn known_rate_term<T: Real>(
        &self,
        (g, cause): (usize, usize),
        ln_rate: T,
        sums: &[Sums<T>],
    ) -> T {
        let (failures, ln_rate) = (self.group(g).by_cause[cause], ln_rate + sums[g].shift);
        ln_rate * failures - expected(ln_rate + sums[g].ln_exposure)
    }

    /// `n (ln n - 1 - ln(b G₀ + S)) + a ln G₀` with `n = m + a`: the maximum over `λ` of
    /// `m ln λ - λ S` plus the prior's `a ln(λ G₀) - b λ G₀`.
    #[inline]
    fn free_rate_term<T: Real>(&self, lambda: usize, u: &[T], sums: &[Sums<T>]) -> T {
        let (prior_shape, _) = self.lambda_prior(lambda);
        let count = self.failures(lambda) + prior_shape;
        let [shift, ln_exposure, ln_unit] = self.posterior_exposure(lambda, u, sums);
        let mut term = ln_unit * prior_shape - (ln_exposure + (1.0 - count.ln())) * count;
        let cells = &self.block.lambdas[lambda].cells;
        for &(g, cause) in cells.iter().filter(|_| cells.len() > 1) {
            term += (sums[g].shift - shift) * self.group(g).by_cause[cause];
        }
        term
    }

    /// The log prior density of the coordinates and each `ln λ`, up to a constant.
    pub fn ln_joint_prior<T: Real>(&self, u: &[T], theta: &[T]) -> T {
        let lambdas = self.block.lambdas.iter().enumerate().map(|(index, lambda)| {
            let (position, cause) = lambda.cells[0];
            let ln_rate = self.model.law(theta, self.block.groups[position]).ln_rates[cause];
            self.priors[lambda.parameter].ln_kernel(ln_rate + self.ln_prior_unit(index, u))
        });
        lambdas.fold(self.ln_prior(u), |sum, term| sum + term)
    }

    /// The log prior density of the coordinates, up to a constant.
    pub fn ln_prior<T: Real>(&self, u: &[T]) -> T {
        let mut total = constant::<T>(0.0);
        for (i, &parameter) in self.block.coordinates.iter().enumerate() {
            if let Some(prior) = self.priors.get(parameter) {
                total += prior.ln_kernel(self.to_link(i, u[i])) + self.ln_stretch(i, u[i]);
            }
        }
        total
    }

    pub fn ln_jacobian(&self) -> f64 {
        (0..self.block.groups.len()).map(|g| self.group(g).ln_jacobian).sum()
    }

    /// What [`Self::value`] lacks of prior times likelihood. Not finite if a prior is improper.
    pub fn ln_constant(&self) -> f64 {
        let lambdas = self.block.lambdas.iter().map(|lambda| lambda.parameter);
        let priors = lambdas.chain(self.block.coordinates.iter().copied());
        let gamma = |lambda| {
            -LogGamma::new(self.failures(lambda) + self.lambda_prior(lambda).0).ln_density(0.0)
        };
        priors.map(|parameter| self.priors[parameter].ln_constant()).sum::<f64>()
            + (0..self.block.lambdas.len()).map(gamma).sum::<f64>()
            + self.ln_jacobian()
    }
}

/// `e^x`, continued as a parabola where it would overflow, so that a search can find its way back.
fn expected<T: Real>(x: T) -> T {
    const FAR: f64 = 300.0;
    match x.re() {
        f64::NEG_INFINITY => constant(0.0),
        re if re > FAR => ((x - FAR + 1.0).powi(2) + 1.0) * (0.5 * FAR.exp()),
        _ => x.exp(),
    }
}
