//! The two sums through which a group's rows enter the likelihood.

use super::curve::{Curve, Kind, Shape};
use super::Group;
use crate::numeric::interrupt;
use crate::numeric::real::{constant, Quadratic, Real};
use num_dual::DualNum;

/// With `m` failures, `loglik = m (ln λ + shift) + hazard - exp(ln λ + shift + ln_exposure)`.
///
/// The shift is about `ln G` at the last time. It cancels exactly when `λ` is profiled out, which
/// keeps the profile accurate at shapes where `G` itself overflows.
#[derive(Debug, Clone, Copy, Default)]
pub struct Sums<T> {
    pub shift: T,
    /// `Σ d (ln G' - shift)`.
    pub hazard: T,
    /// `ln Σ w G - shift`.
    pub ln_exposure: T,
}

impl<T: Real> Sums<T> {
    pub fn of(curve: &impl Curve, shape: &Shape<T>, group: &Group) -> Self {
        let shift = curve.ln_g(shape, constant(group.summary.last));
        let (mut hazard, mut exposure) = (constant::<T>(0.0), constant::<T>(0.0));
        for (y, d, w) in group.rows() {
            interrupt::tick(0);
            let below = curve.ln_g(shape, constant(y)) - shift;
            exposure += below.exp() * w;
            if d > 0.0 {
                hazard += (below + curve.ln_slope(shape, constant(y))) * d;
            }
        }
        Self { shift, hazard, ln_exposure: exposure.ln() }
    }
}

impl<T: Copy> Sums<T> {
    #[inline]
    pub fn map<U>(&self, f: impl Fn(&T) -> U) -> Sums<U> {
        Sums { shift: f(&self.shift), hazard: f(&self.hazard), ln_exposure: f(&self.ln_exposure) }
    }
}

impl Sums<Jet> {
    /// The scalar path: derivatives by dual numbers, from the curve's formulas.
    pub fn differentiate(curve: &impl Curve, shape: &Shape<f64>, group: &Group) -> Self {
        let n = curve.kinds().len();
        let is_power = curve.kinds().first() == Some(&Kind::Power);
        let mut passes = Vec::new();
        Quadratic::of(&shape.link[..n], |at| {
            let link = [0, 1].map(|k| at.get(k).copied().unwrap_or(constant(0.0)));
            let power = if is_power { link[0].exp() } else { link[0] };
            passes.push(curve.sums(&Shape { link, power }, group));
            constant(0.0)
        });
        // The passes are for (0, 0), then (1, 0) and (1, 1).
        let mut jets = passes[0].map(|y| Jet::single(y.re, y.eps1, y.eps1eps2));
        if let [_, mixed, second] = passes[..] {
            let parts = [&mut jets.shift, &mut jets.hazard, &mut jets.ln_exposure];
            let mixed = [mixed.shift, mixed.hazard, mixed.ln_exposure];
            let second = [second.shift, second.hazard, second.ln_exposure];
            for (i, jet) in parts.into_iter().enumerate() {
                jet.gradient[1] = second[i].eps1;
                jet.hessian = [jet.hessian[0], mixed[i].eps1eps2, second[i].eps1eps2];
            }
        }
        jets
    }
}

/// A value with two derivatives in two variables.
#[derive(Debug, Clone, Copy, Default)]
pub struct Jet {
    pub value: f64,
    pub gradient: [f64; 2],
    /// The entries (0, 0), (0, 1) and (1, 1).
    pub hessian: [f64; 3],
}

impl Jet {
    /// A function of the first variable alone.
    pub fn single(value: f64, first: f64, second: f64) -> Self {
        Self { value, gradient: [first, 0.0], hessian: [second, 0.0, 0.0] }
    }

    pub fn ln(self) -> Self {
        let [a, b] = self.gradient.map(|g| g / self.value);
        let [aa, ab, bb] = self.hessian.map(|h| h / self.value);
        Self {
            value: self.value.ln(),
            gradient: [a, b],
            hessian: [aa - a * a, ab - a * b, bb - b * b],
        }
    }

    /// The Taylor polynomial at a small `step` in the variables.
    #[inline]
    pub fn at<T: Real>(&self, step: &[T]) -> T {
        let (g, h) = (self.gradient, self.hessian);
        match *step {
            [] => constant(self.value),
            [a] => a * (a * (0.5 * h[0]) + g[0]) + self.value,
            [a, b, ..] => {
                a * (a * (0.5 * h[0]) + b * h[1] + g[0])
                    + b * (b * (0.5 * h[2]) + g[1])
                    + self.value
            }
        }
    }
}
