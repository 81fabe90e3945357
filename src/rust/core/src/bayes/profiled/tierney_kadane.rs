//! Tierney and Kadane's approximation in the coordinates of [`Local`]. They differ from the link
//! values by a shear, which changes no determinant.

use super::marginal_posterior::MarginalPosterior;
use crate::bayes::tierney_kadane::{from_cumulants, no_mode};
use crate::bayes::{Estimate, Loss};
use crate::error::Result;
use crate::likelihood::Quantity;
use crate::numeric::ascend::{ascend, Surface};
use crate::numeric::real::{constant, Hyper, Quadratic};
use crate::numeric::Few;
use crate::profiled::{Local, Objective};

/// The tilted log posterior `L*`, over the coordinates of [`Local`].
struct Tilted<'a, 'f> {
    posterior: Objective<'a>,
    quantity: Quantity,
    /// `ln h`, from the quantity's link value.
    ln_h: &'f dyn Fn(Hyper) -> Hyper,
}

impl Tilted<'_, '_> {
    /// Value and derivatives of a function of the model near `z`, its parameters and `z`.
    fn expand(&self, z: &[f64], f: impl Fn(&Local, &[Hyper], &[Hyper]) -> Hyper) -> Quadratic {
        let Objective { model, block, .. } = self.posterior;
        let likelihood = Objective { priors: &[], ..self.posterior };
        let local = Local::new(likelihood, &z[..block.coordinates.len()]);
        let base: Few<f64> = model.fixed.iter().map(|link| link.unwrap_or(0.0)).collect();
        Quadratic::of(z, |z| f(&local, &local.theta(&base, z), z))
    }

    /// Laplace's log integral, less a constant, and the maximum. `None` if there is no maximum.
    fn laplace(&mut self, start: &[f64]) -> Option<(f64, Few<f64>)> {
        let peak = ascend(self, start).filter(|peak| peak.runaway.is_none())?;
        let Quadratic { value, hessian, .. } = self.quadratic(&peak.at);
        let d = self.posterior.block.coordinates.len();
        let stretch: f64 = (0..d).map(|i| self.posterior.ln_stretch(i, peak.at[i])).sum();
        Some((value - 0.5 * (-hessian).determinant().ln() + stretch, peak.at))
    }
}

impl Surface for Tilted<'_, '_> {
    fn quadratic(&mut self, at: &[f64]) -> Quadratic {
        let posterior = self.posterior;
        self.expand(at, |local, theta, z| {
            // The prior is wanted as a density of the link values, not of a slope's coordinate.
            let coordinates = 0..posterior.block.coordinates.len();
            let prior = coordinates.fold(posterior.ln_joint_prior(z, theta), |sum, i| {
                sum - posterior.ln_stretch(i, z[i])
            });
            local.loglik(z) + prior + (self.ln_h)(self.quantity.link(posterior.model, theta))
        })
    }

    fn bounds(&self, coordinate: usize) -> (f64, f64) {
        if coordinate < self.posterior.block.coordinates.len() {
            self.posterior.bounds(coordinate)
        } else {
            (-700.0, 700.0)
        }
    }

    fn step_scale(&self, at: &[f64], coordinate: usize) -> f64 {
        if coordinate < self.posterior.block.coordinates.len() {
            self.posterior.step_scale(at, coordinate)
        } else {
            1.0
        }
    }
}

/// The marginal mode, with each `λ` at its conditional mode.
fn start(marginal: &MarginalPosterior) -> Few<f64> {
    let (objective, u) = (marginal.objective, &marginal.mode.at);
    let sums = objective.sums(u);
    let v = |lambda: usize| {
        let failures = objective.failures(lambda);
        let count = (failures + objective.lambda_prior(lambda).0) / failures.max(1.0);
        count.ln() + objective.ln_exposure(lambda, &sums)
            - objective.ln_posterior_exposure(lambda, u, &sums)
    };
    u.iter().copied().chain((0..objective.block.lambdas.len()).map(v)).collect()
}

/// An estimate is NaN where its tilted posterior has no maximum.
pub fn estimate(marginal: &MarginalPosterior, quantity: Quantity, loss: Loss) -> Result<Estimate> {
    let (posterior, start) = (marginal.objective, start(marginal));
    let scale = quantity.scale(posterior.model);
    if start.is_empty() {
        let value = scale.natural(quantity.link(posterior.model, &posterior.theta::<f64>(&[])));
        return Ok(Estimate::finite(value, 0.0));
    }
    let mut plain = Tilted { posterior, quantity, ln_h: &|_| constant(0.0) };
    let (ln_total, mode) = plain.laplace(&start).ok_or_else(no_mode)?;
    // `ln E exp(s f)`, for a function `f` of the link value.
    let cumulant = |f: &dyn Fn(Hyper) -> Hyper, s: f64| {
        let found = Tilted { posterior, quantity, ln_h: &|link| f(link) * s }.laplace(&mode);
        found.map_or(f64::NAN, |(ln_integral, _)| ln_integral - ln_total)
    };
    let curvature = -plain.quadratic(&mode).hessian;
    let at_mode = |f: &dyn Fn(Hyper) -> Hyper| {
        plain.expand(&mode, |_, theta, _| f(quantity.link(posterior.model, theta)))
    };
    from_cumulants(scale, loss, &curvature, &cumulant, &at_mode)
}
