//! Chen: `G = exp(t^shape) - 1`.

use super::curve::{typical_ln_power, Curve, Kind, Shape, Starts};
use super::sums::{Jet, Sums};
use super::{Group, Summary};
use crate::numeric::real::Real;
use crate::numeric::simd::{sum_rows, Lanes, RowSum};
use crate::numeric::special::{ln_expm1_exp, ln_failed, ln_softplus};
use pulp::Simd;

#[derive(Debug, Clone, Copy)]
pub struct Chen;

impl Curve for Chen {
    fn kinds(&self) -> &'static [Kind] {
        &[Kind::Power]
    }

    fn ln_g<T: Real>(&self, shape: &Shape<T>, y: T) -> T {
        ln_expm1_exp(shape.power * y)
    }

    fn ln_dg<T: Real>(&self, shape: &Shape<T>, y: T) -> T {
        let z = shape.power * y;
        shape.link[0] + z + z.exp()
    }

    fn ln_slope<T: Real>(&self, shape: &Shape<T>, y: T) -> T {
        let z = shape.power * y;
        shape.link[0] + (z - ln_failed(z))
    }

    fn invert<T: Real>(&self, shape: &Shape<T>, ln_g: T) -> T {
        ln_softplus(ln_g) / shape.power
    }

    /// Where times exceed 1, the start keeps `t^shape` moderate.
    fn starts(&self, summary: &Summary, _: Option<f64>) -> Starts {
        let moderate = (1.5 / summary.last.max(1e-300)).ln();
        Starts::from_slice(&[[(typical_ln_power(summary) - 0.3).min(moderate), 0.0]])
    }

    fn max_ln_power(&self, summary: &Summary) -> f64 {
        (100.0 / summary.last.max(1e-80)).ln()
    }

    fn jets(&self, shape: &Shape<f64>, group: &Group, _: bool) -> Sums<Jet> {
        let Summary { failures, last, gap, .. } = group.summary;
        let top = shape.power * last;
        if !(-300.0..5.5).contains(&top) {
            return Sums::differentiate(self, shape, group);
        }
        let sums = sum_rows(Nested { power: shape.power, top }, group.columns());
        let z = shape.power * (gap + failures * last);
        let value = failures * shape.link[0] + z + sums[3];
        Sums {
            shift: Jet::default(),
            hazard: Jet::single(value, failures + z + sums[4], z + sums[5]),
            ln_exposure: Jet::single(sums[0], sums[1], sums[2]).ln(),
        }
    }
}

/// Sums `w G` and `d t^shape`, each with two derivatives in the log of the shape.
#[derive(Clone, Copy)]
struct Nested {
    power: f64,
    top: f64,
}

impl RowSum<6> for Nested {
    #[inline(always)]
    fn add<S: Simd>(self, [y, d, w]: [Lanes<S>; 3], sums: &mut [Lanes<S>; 6]) {
        let z = (y * self.power).at_most(self.top);
        let inner = z.exp();
        let first = inner * z;
        let second = first.fma(z, first);
        let (outer, g) = inner.exp_and_m1();
        let terms = [g, outer * first, outer * first.fma(first, second), inner, first, second];
        for i in 0..6 {
            sums[i] = if i < 3 { w } else { d }.fma(terms[i], sums[i]);
        }
    }
}
