//! Lindley's expansion in the coordinates of [`Local`], where the log-likelihood separates.

use crate::bayes::lindley::{at_end, expanded};
use crate::bayes::{Estimate, Loss};
use crate::error::Result;
use crate::likelihood::{Fit, Quantity};
use crate::numeric::real::{invert, Hyper3, Quadratic};
use crate::numeric::Few;
use crate::profiled::{Local, Objective};
use nalgebra::{DMatrix, DVector};

/// `posterior` is the objective of the quantity's block, with its priors.
pub fn estimate(posterior: Objective, quantity: Quantity, loss: Loss) -> Result<Estimate> {
    let likelihood = Objective { priors: &[], ..posterior };
    let Objective { model, block, data, .. } = likelihood;
    let mut fit = Fit::blank(model);
    fit.refit_block(model, block, data, false)?;
    let local = Local::new(likelihood, &likelihood.coordinates(&fit.theta));
    let z = local.profiled(&local.expansion.at);
    let sigma = invert(&-Quadratic::of(&z, |z| local.loglik(z)).hessian)
        .filter(|_| z.iter().all(|x| x.is_finite()));
    let sigma = sigma.ok_or_else(at_end)?;
    let prior = Quadratic::of(&z, |z| posterior.ln_joint_prior(z, &local.theta(&fit.theta, z)));
    let shift = &sigma * (prior.gradient + 0.5 * skewness(likelihood, &z, &sigma));
    let scale = quantity.scale(model);
    let g = Quadratic::of(&z, |z| scale.natural(quantity.link(model, &local.theta(&fit.theta, z))));
    expanded(&g, &shift, &sigma, loss)
}

/// `Σ_ij l_ijk σ_ij` for each `k`. For a `λ`, `l_vvv = -m` and `σ = 1 / m`.
fn skewness(likelihood: Objective, z: &[f64], sigma: &DMatrix<f64>) -> DVector<f64> {
    let d = likelihood.block.coordinates.len();
    let third = |j: usize, k: usize| {
        let seed = |i| {
            Hyper3::new(
                z[i],
                sigma[(i, j)],
                f64::from(i == j),
                f64::from(i == k),
                0.0,
                0.0,
                0.0,
                0.0,
            )
        };
        let u: Few<Hyper3> = (0..d).map(seed).collect();
        likelihood.value(&u, &likelihood.sums_exact(&u)).eps1eps2eps3
    };
    DVector::from_fn(z.len(), |k, _| if k < d { (0..d).map(|j| third(j, k)).sum() } else { -1.0 })
}
