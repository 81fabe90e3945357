//! Lomax: `G = ln(1 + t / scale)` and `λ = shape`.

use super::burr12::ln_burr_moment;
use super::curve::{Curve, Kind, Shape, Starts};
use super::kernel::{burr_inverse, burr_sums, IN_BOTH, VALUE};
use super::sums::{Jet, Sums};
use super::{Group, Summary};
use crate::error::Limit;
use crate::numeric::real::{constant, Real};
use crate::numeric::special::{ln_expm1_exp, ln_softplus, softplus};

#[derive(Debug, Clone, Copy)]
pub struct Lomax;

/// The profile in a log scale can have several maxima. These starts lie across the sample, at
/// most `most` steps of two step scales, with one more on each side of it.
pub fn scale_starts(summary: &Summary, power: f64, most: u32) -> impl Iterator<Item = f64> {
    let (first, last) = (summary.first_failure, summary.last);
    let steps = ((0.5 * power * (last - first)).ceil() as u32).clamp(1, most);
    let across = (0..=steps).map(move |i| first + (last - first) * f64::from(i) / f64::from(steps));
    across.chain([first - 3.0 / power, last + 8.0 / power])
}

impl Curve for Lomax {
    fn kinds(&self) -> &'static [Kind] {
        &[Kind::Scale]
    }

    fn ln_g<T: Real>(&self, shape: &Shape<T>, y: T) -> T {
        ln_softplus(y - shape.link[0])
    }

    fn ln_dg<T: Real>(&self, shape: &Shape<T>, y: T) -> T {
        -softplus(shape.link[0] - y)
    }

    fn invert<T: Real>(&self, shape: &Shape<T>, ln_g: T) -> T {
        ln_expm1_exp(ln_g) + shape.link[0]
    }

    fn invert_all(&self, shape: &Shape<f64>, ln_rate: f64, hazards: &mut [f64]) {
        burr_inverse(1.0, shape.link[0], ln_rate, hazards);
    }

    fn ln_moment<T: Real>(&self, shape: &Shape<T>, ln_rate: T, order: f64) -> Option<T> {
        Some(ln_burr_moment(ln_rate, constant(order)) + shape.link[0] * order)
    }

    fn starts(&self, summary: &Summary, _: Option<f64>) -> Starts {
        scale_starts(summary, 1.0, 24).map(|scale| [scale, 0.0]).collect()
    }

    fn limit(&self, _: &Shape<f64>, _: &Summary) -> Limit {
        Limit::Exponential
    }

    fn jets(&self, shape: &Shape<f64>, group: &Group, derivatives: bool) -> Sums<Jet> {
        let sums = if derivatives { burr_sums::<IN_BOTH> } else { burr_sums::<VALUE> };
        let in_origin = |jet: &Jet| Jet::single(jet.value, jet.gradient[1], jet.hessian[2]);
        sums(1.0, 0.0, shape.link[0], group).map(in_origin)
    }
}
