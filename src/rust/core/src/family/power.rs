//! Moore and Bilikam's `G = g(t)^β`, in the transformed time `y = ln g(t)`. Weibull has `g(t) = t`.

use super::curve::{typical_ln_power, Curve, Kind, Shape, Starts};
use super::kernel::{power_inverse, power_sums};
use super::sums::{Jet, Sums};
use super::{Group, Summary};
use crate::numeric::real::{constant, Real};
use crate::numeric::special::ln_gamma_moment;

#[derive(Debug, Clone, Copy)]
pub struct Power;

impl Curve for Power {
    fn kinds(&self) -> &'static [Kind] {
        &[Kind::Power]
    }

    fn ln_g<T: Real>(&self, shape: &Shape<T>, y: T) -> T {
        shape.power * y
    }

    fn ln_dg<T: Real>(&self, shape: &Shape<T>, y: T) -> T {
        shape.link[0] + shape.power * y
    }

    fn ln_slope<T: Real>(&self, shape: &Shape<T>, _: T) -> T {
        shape.link[0]
    }

    fn invert<T: Real>(&self, shape: &Shape<T>, ln_g: T) -> T {
        ln_g / shape.power
    }

    fn invert_all(&self, shape: &Shape<f64>, ln_rate: f64, hazards: &mut [f64]) {
        power_inverse(shape.power, 0.0, ln_rate, hazards);
    }

    fn ln_moment<T: Real>(&self, shape: &Shape<T>, ln_rate: T, order: f64) -> Option<T> {
        let r = shape.power.recip() * order;
        Some(ln_gamma_moment(constant(1.0), r) - r * ln_rate)
    }

    /// The profile is concave in the power.
    fn starts(&self, summary: &Summary, _: Option<f64>) -> Starts {
        Starts::from_slice(&[[typical_ln_power(summary) - 0.15, 0.0]])
    }

    fn jets(&self, shape: &Shape<f64>, group: &Group, _: bool) -> Sums<Jet> {
        power_sums(shape.power, shape.link[0], 0.0, group)
    }
}
