//! Tierney and Kadane's (1986) approximation of the posterior mean of a positive function:
//!
//! `E h = sqrt(det Σ* / det Σ) exp(L*(z*) - L(z))`,
//!
//! where `L` is the log posterior, `L* = L + ln h`, and each has its own maximum and inverse
//! curvature `Σ`. It depends on the coordinates, which are the link values of what the priors are
//! on.

use super::draws::needs_draws;
use super::loss::{Estimate, Loss};
use crate::error::{Error, Result};
use crate::likelihood::Scale;
use crate::numeric::real::{Hyper, Quadratic};
use nalgebra::DMatrix;

/// The step, in posterior standard deviations, at which a cumulant function is differenced.
const STEP: f64 = 2e-3;

pub(super) fn no_mode() -> Error {
    Error::Unsupported(
        "Tierney and Kadane's approximation needs the posterior to have a mode, and this one has \
         none. Use method = \"exact\"."
            .into(),
    )
}

/// A function of a quantity's link value.
type OfLink<'f> = &'f dyn Fn(Hyper) -> Hyper;

/// `cumulant` gives `ln E exp(s f)`, and `at_mode` expands `f` in the coordinates of `curvature`.
pub(super) fn from_cumulants(
    scale: Scale,
    loss: Loss,
    curvature: &DMatrix<f64>,
    cumulant: &dyn Fn(OfLink, f64) -> f64,
    at_mode: &dyn Fn(OfLink) -> Quadratic,
) -> Result<Estimate> {
    // The mean and variance of an `f` of either sign, as the derivatives of its cumulant function.
    let moments = |f: &dyn Fn(Hyper) -> Hyper| {
        let at_mode = at_mode(f);
        let spread = curvature
            .clone()
            .lu()
            .solve(&at_mode.gradient)
            .map_or(f64::NAN, |x| x.dot(&at_mode.gradient));
        if spread == 0.0 {
            return (at_mode.value, 0.0);
        }
        let s = STEP / spread.sqrt();
        let [below, above] = [-s, s].map(|s| cumulant(&|link| f(link) - at_mode.value, s));
        (at_mode.value + (above - below) / (2.0 * s), (above + below) / (s * s))
    };
    let (natural, logarithm) = (|link| scale.natural(link), |link| scale.ln_natural(link));
    let (value, risk) = match loss {
        Loss::Squared if scale == Scale::Identity => moments(&natural),
        Loss::Squared => {
            let [first, second] = [1.0, 2.0].map(|order| cumulant(&logarithm, order));
            (first.exp(), (2.0 * first).exp() * (second - 2.0 * first).exp_m1())
        }
        Loss::Linex(a) => {
            let tilted = cumulant(&natural, -a);
            (-tilted / a, a * moments(&natural).0 + tilted)
        }
        Loss::Entropy(q) => {
            let tilted = cumulant(&logarithm, -q);
            ((-tilted / q).exp(), q * moments(&logarithm).0 + tilted)
        }
        Loss::Absolute => return Err(needs_draws()),
    };
    Ok(Estimate::finite(value, risk))
}
