//! `G = t^n` for a set `n`: exponential for 1 and Rayleigh for 2.

use super::curve::{Curve, Kind, Shape};
use super::power::Power;
use super::sums::{Jet, Sums};
use super::Group;
use crate::numeric::real::{constant, Real};

#[derive(Debug, Clone, Copy)]
pub struct Monomial(pub f64);

impl Monomial {
    fn shape<T: Real>(self) -> Shape<T> {
        Shape { link: [constant(self.0.ln()); 2], power: constant(self.0) }
    }
}

impl Curve for Monomial {
    fn kinds(&self) -> &'static [Kind] {
        &[]
    }

    fn ln_g<T: Real>(&self, _: &Shape<T>, y: T) -> T {
        y * self.0
    }

    fn ln_dg<T: Real>(&self, _: &Shape<T>, y: T) -> T {
        y * self.0 + self.0.ln()
    }

    fn invert<T: Real>(&self, _: &Shape<T>, ln_g: T) -> T {
        ln_g / self.0
    }

    fn invert_all(&self, _: &Shape<f64>, ln_rate: f64, hazards: &mut [f64]) {
        Power.invert_all(&self.shape(), ln_rate, hazards);
    }

    fn ln_moment<T: Real>(&self, _: &Shape<T>, ln_rate: T, order: f64) -> Option<T> {
        Power.ln_moment(&self.shape(), ln_rate, order)
    }

    fn jets(&self, _: &Shape<f64>, group: &Group, _: bool) -> Sums<Jet> {
        Power.jets(&self.shape(), group, false)
    }
}
