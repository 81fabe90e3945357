//! Pareto: `G = y` with `y = ln(t / threshold)`, and zero below the threshold.

use super::curve::{Curve, Kind, Shape};
use super::sums::Sums;
use super::Group;
use crate::numeric::real::{constant, Real};

#[derive(Debug, Clone, Copy)]
pub struct Linear;

impl Curve for Linear {
    fn kinds(&self) -> &'static [Kind] {
        &[]
    }

    fn ln_g<T: Real>(&self, _: &Shape<T>, y: T) -> T {
        if y.re() > 0.0 {
            y.ln()
        } else {
            constant(f64::NEG_INFINITY)
        }
    }

    fn ln_dg<T: Real>(&self, _: &Shape<T>, y: T) -> T {
        constant(if y.re() >= 0.0 { 0.0 } else { f64::NEG_INFINITY })
    }

    fn invert<T: Real>(&self, _: &Shape<T>, ln_g: T) -> T {
        ln_g.exp()
    }

    fn ln_moment<T: Real>(&self, _: &Shape<T>, ln_rate: T, order: f64) -> Option<T> {
        let share = (-ln_rate).exp() * order;
        Some(if share.re() < 1.0 { -(-share).ln_1p() } else { constant(f64::INFINITY) })
    }

    fn sums<T: Real>(&self, _: &Shape<T>, group: &Group) -> Sums<T> {
        let exposure: f64 = group.rows().map(|(y, _, w)| w * y.max(0.0)).sum();
        Sums { shift: 0.0, hazard: 0.0, ln_exposure: exposure.ln() }.map(|&x| constant(x))
    }
}
