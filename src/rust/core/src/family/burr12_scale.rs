//! Burr XII with a scale: `G = ln(1 + (t / scale)^c)` and `λ = k`.

use super::burr12::Burr12;
use super::curve::{typical_ln_power, Curve, Kind, Shape, Starts};
use super::kernel::{burr_inverse, burr_sums, IN_BOTH, VALUE};
use super::lomax::scale_starts;
use super::sums::{Jet, Sums};
use super::{Group, Summary};
use crate::error::Limit;
use crate::numeric::real::Real;

#[derive(Debug, Clone, Copy)]
pub struct Burr12Scale;

impl Curve for Burr12Scale {
    fn kinds(&self) -> &'static [Kind] {
        &[Kind::Power, Kind::Scale]
    }

    fn ln_g<T: Real>(&self, shape: &Shape<T>, y: T) -> T {
        Burr12.ln_g(shape, y - shape.link[1])
    }

    fn ln_dg<T: Real>(&self, shape: &Shape<T>, y: T) -> T {
        Burr12.ln_dg(shape, y - shape.link[1])
    }

    fn invert<T: Real>(&self, shape: &Shape<T>, ln_g: T) -> T {
        Burr12.invert(shape, ln_g) + shape.link[1]
    }

    fn invert_all(&self, shape: &Shape<f64>, ln_rate: f64, hazards: &mut [f64]) {
        burr_inverse(shape.power, shape.link[1], ln_rate, hazards);
    }

    fn ln_moment<T: Real>(&self, shape: &Shape<T>, ln_rate: T, order: f64) -> Option<T> {
        Some(Burr12.ln_moment(shape, ln_rate, order)? + shape.link[1] * order)
    }

    fn starts(&self, summary: &Summary, ln_power: Option<f64>) -> Starts {
        if let Some(ln_c) = ln_power {
            return scale_starts(summary, ln_c.exp(), 4).map(|scale| [ln_c, scale]).collect();
        }
        let (first, mean, last) = (summary.first_failure, summary.mean_failure(), summary.last);
        // Each start is a multiple of the typical power, a landmark, and the `z` to have there.
        let interior = [(1.0, mean, 0.0), (1.0, last, -1.0), (3.0, mean, 1.0), (0.5, first, 0.0)];
        let sharp = [(3.0, first, 0.0), (10.0, first, -1.0), (10.0, mean, 0.0), (50.0, first, 1.0)];
        let limits = [(1.0, last, -8.0), (1e9, first, 20.0)];
        let typical = typical_ln_power(summary).exp();
        let start = |(times, landmark, z): (f64, f64, f64)| {
            [(times * typical).ln(), landmark - z / (times * typical)]
        };
        interior.into_iter().chain(sharp).chain(limits).map(start).collect()
    }

    fn limit(&self, shape: &Shape<f64>, summary: &Summary) -> Limit {
        if summary.gap == 0.0 && shape.link[0] > 10.0 {
            Limit::PointMass
        } else if shape.link[1] > summary.last {
            Limit::Weibull
        } else {
            Limit::Pareto
        }
    }

    fn jets(&self, shape: &Shape<f64>, group: &Group, derivatives: bool) -> Sums<Jet> {
        let sums = if derivatives { burr_sums::<IN_BOTH> } else { burr_sums::<VALUE> };
        sums(shape.power, shape.link[0], shape.link[1], group)
    }
}
