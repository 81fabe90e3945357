//! The approximations of Lindley and of Tierney and Kadane, whose formulas are in their own
//! modules.

use super::density::Density;
use super::modes::Mode;
use crate::bayes::{lindley, tierney_kadane, Estimate, Loss};
use crate::error::Result;
use crate::likelihood::{Fit, Quantity};
use crate::numeric::real::{constant, invert, Hyper, Quadratic};
use crate::numeric::Few;
use nalgebra::{DMatrix, DVector};

/// The step, in standard errors, over which exact Hessians are differenced for third derivatives.
const STEP: f64 = 1e-3;

/// What Lindley's expansion needs of a block, whatever the quantity.
#[derive(Debug)]
pub struct Expansion {
    at: Few<f64>,
    sigma: DMatrix<f64>,
    shift: DVector<f64>,
}

impl Expansion {
    pub fn new(density: &Density, fit: &Fit) -> Result<Self> {
        let objective = &density.objective;
        let at = objective.coordinates.locate(&fit.theta);
        let is_inside = |&p: &usize| fit.theta[p].is_finite() && fit.divergence[p] == 0.0;
        let sigma =
            density.free().iter().all(is_inside).then(|| invert(&-objective.expand(&at).hessian));
        let sigma = sigma.flatten().ok_or_else(lindley::at_end)?;
        // `Σ_ij l_ijk σ_ij`.
        let skewness = DVector::from_fn(at.len(), |k, _| {
            let step = STEP * sigma[(k, k)].sqrt().min(1.0);
            let [below, above] = [-step, step].map(|step| {
                let mut u = at.clone();
                u[k] += step;
                objective.expand(&u).hessian.dot(&sigma)
            });
            (above - below) / (2.0 * step)
        });
        let prior = density.expand_prior(&at, |_, kernel, ln_jacobian| kernel + ln_jacobian);
        Ok(Self { shift: &sigma * (prior.gradient + 0.5 * skewness), at, sigma })
    }

    pub fn estimate(&self, density: &Density, quantity: Quantity, loss: Loss) -> Result<Estimate> {
        let (objective, model) = (&density.objective, density.objective.model());
        let scale = quantity.scale(model);
        let g =
            Quadratic::of(&self.at, |u| scale.natural(quantity.link(model, &objective.theta(u))));
        lindley::expanded(&g, &self.shift, &self.sigma, loss)
    }
}

pub fn tierney_kadane(
    density: &Density,
    mode: &Mode,
    quantity: Quantity,
    loss: Loss,
) -> Result<Estimate> {
    let (objective, model) = (&density.objective, density.objective.model());
    // The maximum is that of the density of the priors' targets, so the Jacobian comes in only
    // to carry the curvature over to them.
    let laplace = |start: &[f64], ln_h: &dyn Fn(&[Hyper]) -> Hyper| {
        let f = |u: &[f64]| density.expand_with(u, |theta, kernel, _| kernel + ln_h(theta));
        let peak = density.climb(start, &f).filter(|peak| peak.runaway.is_none())?;
        let Quadratic { value, hessian, .. } = f(&peak.at);
        let ln_jacobian = density.ln_prior(&peak.at, &objective.theta(&peak.at)).1;
        Some((value - 0.5 * (-&hessian).determinant().ln() + ln_jacobian, peak.at, -hessian))
    };
    let (ln_total, at, curvature) =
        laplace(&mode.at, &|_| constant(0.0)).ok_or_else(tierney_kadane::no_mode)?;
    let cumulant = |f: &dyn Fn(Hyper) -> Hyper, s: f64| {
        laplace(&at, &|theta| f(quantity.link(model, theta)) * s)
            .map_or(f64::NAN, |found| found.0 - ln_total)
    };
    let at_mode = |f: &dyn Fn(Hyper) -> Hyper| {
        Quadratic::of(&at, |u| f(quantity.link(model, &objective.theta(u))))
    };
    tierney_kadane::from_cumulants(quantity.scale(model), loss, &curvature, &cumulant, &at_mode)
}
