//! Lindley's (1980) expansion of a posterior mean about the maximum likelihood estimate:
//!
//! `E g = g + ½ Σ (g_ij + 2 g_i ρ_j) σ_ij + ½ Σ l_ijk σ_ij σ_kl g_l`,
//!
//! where `l` is the log-likelihood, `ρ` the log prior and `σ` the inverse information. It is the
//! same in all coordinates.

use super::draws::needs_draws;
use super::loss::{Estimate, Loss};
use crate::error::{Error, Result};
use crate::numeric::real::Quadratic;
use nalgebra::{DMatrix, DVector};

pub(super) fn at_end() -> Error {
    Error::Unsupported(
        "Lindley's approximation needs every estimate to lie inside its range, and one lies at \
         its end. Use method = \"exact\"."
            .into(),
    )
}

/// `shift` is the expansion's posterior mean of the coordinates, less their estimate.
pub(super) fn expanded(
    g: &Quadratic,
    shift: &DVector<f64>,
    sigma: &DMatrix<f64>,
    loss: Loss,
) -> Result<Estimate> {
    let bias = g.gradient.dot(shift) + 0.5 * g.hessian.dot(sigma);
    let (mle, variance) = (g.value, g.gradient.dot(&(sigma * &g.gradient)));
    // The expansion of E exp(-a (x - estimate)), given the bias and variance of x.
    let tilted = |a: f64, bias: f64, variance: f64| {
        let cumulant = (0.5 * a * a * variance - a * bias).ln_1p();
        (-cumulant / a, a * bias + cumulant)
    };
    match loss {
        Loss::Squared => Ok(Estimate::finite(mle + bias, variance)),
        Loss::Linex(a) => {
            let (change, risk) = tilted(a, bias, variance);
            Ok(Estimate::finite(mle + change, risk))
        }
        Loss::Entropy(q) => {
            let relative = variance / (mle * mle);
            let (change, risk) = tilted(q, bias / mle - 0.5 * relative, relative);
            Ok(Estimate::finite(mle * change.exp(), risk))
        }
        Loss::Absolute => Err(needs_draws()),
    }
}
