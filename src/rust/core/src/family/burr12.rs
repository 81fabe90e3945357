//! Burr XII: `G = ln(1 + t^c)` and `λ = k`.

use super::curve::{typical_ln_power, Curve, Kind, Shape, Starts};
use super::kernel::{burr_inverse, burr_sums, IN_POWER, VALUE};
use super::sums::{Jet, Sums};
use super::{Group, Summary};
use crate::error::Limit;
use crate::numeric::real::{constant, Real};
use crate::numeric::special::{ln_expm1_exp, ln_gamma_moment, ln_softplus, softplus};

#[derive(Debug, Clone, Copy)]
pub struct Burr12;

/// `ln E[T^(r c)] = ln Γ(1 + r) + ln Γ(k - r) - ln Γ(k)`.
pub fn ln_burr_moment<T: Real>(ln_k: T, r: T) -> T {
    let finite_k = if ln_k.re() < 200.0 { ln_gamma_moment(ln_k.exp(), -r) } else { constant(0.0) };
    ln_gamma_moment(constant(1.0), r) + finite_k - r * ln_k
}

impl Curve for Burr12 {
    fn kinds(&self) -> &'static [Kind] {
        &[Kind::Power]
    }

    fn ln_g<T: Real>(&self, shape: &Shape<T>, y: T) -> T {
        ln_softplus(shape.power * y)
    }

    fn ln_dg<T: Real>(&self, shape: &Shape<T>, y: T) -> T {
        shape.link[0] - softplus(-shape.power * y)
    }

    fn invert<T: Real>(&self, shape: &Shape<T>, ln_g: T) -> T {
        ln_expm1_exp(ln_g) / shape.power
    }

    fn invert_all(&self, shape: &Shape<f64>, ln_rate: f64, hazards: &mut [f64]) {
        burr_inverse(shape.power, 0.0, ln_rate, hazards);
    }

    fn ln_moment<T: Real>(&self, shape: &Shape<T>, ln_rate: T, order: f64) -> Option<T> {
        Some(ln_burr_moment(ln_rate, shape.power.recip() * order))
    }

    /// One group's profile has at most one maximum.
    fn starts(&self, summary: &Summary, _: Option<f64>) -> Starts {
        Starts::from_slice(&[[typical_ln_power(summary), 0.0]])
    }

    fn limit(&self, _: &Shape<f64>, summary: &Summary) -> Limit {
        if summary.last > 0.0 && summary.first_failure >= 0.0 {
            Limit::Pareto
        } else {
            Limit::PointMass
        }
    }

    fn jets(&self, shape: &Shape<f64>, group: &Group, derivatives: bool) -> Sums<Jet> {
        let sums = if derivatives { burr_sums::<IN_POWER> } else { burr_sums::<VALUE> };
        sums(shape.power, shape.link[0], 0.0, group)
    }
}
