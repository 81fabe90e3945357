//! What a family must say about its curve `G`.

use super::burr12::Burr12;
use super::burr12_scale::Burr12Scale;
use super::chen::Chen;
use super::gompertz::Gompertz;
use super::linear::Linear;
use super::lomax::Lomax;
use super::monomial::Monomial;
use super::power::Power;
use super::sums::{Jet, Sums};
use super::{Group, Summary};
use crate::error::Limit;
use crate::numeric::real::{constant, Real};
use crate::numeric::Few;
use enum_dispatch::enum_dispatch;

#[enum_dispatch(Curve)]
#[derive(Debug, Clone, Copy)]
pub enum AnyCurve {
    Burr12,
    Burr12Scale,
    Chen,
    Gompertz,
    Linear,
    Lomax,
    Monomial,
    Power,
}

/// The part that a shape parameter plays. Its *link* value is its logarithm, except for `Slope`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A positive multiplier of the transformed time `y`. It comes first.
    Power,
    /// A unit of time.
    Scale,
    /// A multiplier of `y` that may have either sign.
    Slope,
}

#[derive(Debug, Clone, Copy)]
pub struct Shape<T> {
    pub link: [T; 2],
    /// The value of the first parameter, if it is a `Power` or a `Slope`.
    pub power: T,
}

/// Link values of the shape parameters from which to search.
pub type Starts = Few<[f64; 2]>;

#[enum_dispatch]
pub trait Curve: Sized {
    fn kinds(&self) -> &'static [Kind];

    fn ln_g<T: Real>(&self, shape: &Shape<T>, y: T) -> T;

    /// `ln dG/dy`.
    fn ln_dg<T: Real>(&self, shape: &Shape<T>, y: T) -> T;

    /// `ln(G' / G)`. Worth overriding where both logarithms can be huge.
    fn ln_slope<T: Real>(&self, shape: &Shape<T>, y: T) -> T {
        self.ln_dg(shape, y) - self.ln_g(shape, y)
    }

    /// The `y` at which `ln G` reaches a value; infinite if it never does.
    fn invert<T: Real>(&self, shape: &Shape<T>, ln_g: T) -> T;

    /// Replaces cumulative hazards by the `y` at which they are reached.
    fn invert_all(&self, shape: &Shape<f64>, ln_rate: f64, hazards: &mut [f64]) {
        invert_each(self, shape, ln_rate, hazards);
    }

    /// `ln G(∞)`, which is finite if some units never fail.
    fn ln_ceiling<T: Real>(&self, _shape: &Shape<T>) -> T {
        constant(f64::INFINITY)
    }

    /// `ln E[exp(order Y)]`, where it has a closed form.
    fn ln_moment<T: Real>(&self, _shape: &Shape<T>, _ln_rate: T, _order: f64) -> Option<T> {
        None
    }

    /// Starts from which every local maximum and every limit of one group's likelihood is
    /// reached. `ln_power` is given if the power is held fixed.
    fn starts(&self, _summary: &Summary, _ln_power: Option<f64>) -> Starts {
        Starts::from_slice(&[[0.0; 2]])
    }

    /// The log of the largest power at which the sums can be computed.
    fn max_ln_power(&self, _summary: &Summary) -> f64 {
        200.0
    }

    /// Names the limit towards which a search ran to end at `shape`.
    fn limit(&self, _shape: &Shape<f64>, _summary: &Summary) -> Limit {
        Limit::PointMass
    }

    /// A group's sums, with two derivatives in the link values unless only the value is wanted.
    fn jets(&self, shape: &Shape<f64>, group: &Group, _derivatives: bool) -> Sums<Jet> {
        Sums::differentiate(self, shape, group)
    }

    /// A group's sums straight from the formulas, to any order of derivative.
    fn sums<T: Real>(&self, shape: &Shape<T>, group: &Group) -> Sums<T> {
        Sums::of(self, shape, group)
    }
}

pub fn invert_each(curve: &impl Curve, shape: &Shape<f64>, ln_rate: f64, hazards: &mut [f64]) {
    hazards.iter_mut().for_each(|h| *h = curve.invert(shape, h.ln() - ln_rate));
}

/// The log of a power that suits the spread of a group's failures.
pub fn typical_ln_power(summary: &Summary) -> f64 {
    (1.5 / summary.spread).ln()
}
