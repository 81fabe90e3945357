//! The lifetime distribution of one kind of unit, at given parameters.

mod pieces;
mod rule;
mod tails;
#[cfg(test)]
mod tests;

pub use pieces::pieces;
pub use rule::{Rule, RANGE};
pub use tails::EARLY;

use super::model::{Inputs, Model};
use super::programs::Curves;
use crate::expression::{Function, Program, CHUNK};
use crate::numeric::real::{constant, Real};
use crate::numeric::Few;

/// A log time that stands for infinity, and is still within the range of `exp`.
pub const FAR: f64 = 700.0;

/// A root is looked for this far out, where formulas that stay on the log scale still hold.
const HORIZON: f64 = 1e5;

/// Far in a tail, a slope can be all rounding. So if this many steps have not crossed the root,
/// they double.
const TRUSTED_STEPS: u32 = 8;

/// Values of `ln H` from where a cause's failures are negligible to where they are over.
const ONSET: [f64; 7] = [-28.0, -14.0, -6.0, -2.0, 0.5, 2.0, 3.5];

/// A hazard is abrupt if log time gains less than this for each unit of `ln H`, as with a Weibull
/// shape above 20.
const ABRUPT: f64 = 0.05;

#[derive(Debug, Clone)]
pub struct Law<'a, T> {
    pub curves: &'a Curves,
    pub inputs: Inputs<T>,
    /// The times at which the stress steps.
    changes: &'a [f64],
}

impl Model {
    pub fn law<T: Real>(&self, theta: &[T], group: usize, covariates: &[f64]) -> Law<'_, T> {
        self.law_at(self.curves(), self.inputs_at(theta, group, covariates))
    }

    pub fn law_at<'a, T>(&'a self, curves: &'a Curves, inputs: Inputs<T>) -> Law<'a, T> {
        Law { curves, inputs, changes: self.changes() }
    }

    /// The times at which the stress steps.
    pub fn changes(&self) -> &[f64] {
        self.regression.as_ref().map_or(&[], |regression| &regression.changes)
    }
}

impl<'a, T: Real> Law<'a, T> {
    pub fn at(&self, function: &Function, x: T) -> T {
        let mut inputs = self.inputs.clone();
        inputs.push(x);
        function.at(&inputs)
    }

    pub fn plain(&self) -> Law<'a, f64> {
        let inputs = self.inputs.iter().map(|x| x.re()).collect();
        Law { curves: self.curves, inputs, changes: self.changes }
    }

    /// At `x = ∞` this is finite if some units never fail.
    pub fn ln_cumhaz(&self, x: f64) -> T {
        if x.is_finite() {
            self.ln_cumhaz_at(constant(x))
        } else {
            self.stated_ln_cumhaz(x)
        }
    }

    /// The same as the formula gives it, which in a far tail may be short of digits.
    pub fn stated_ln_cumhaz(&self, x: f64) -> T {
        if x.is_finite() {
            return self.at(&self.curves.ln_cumhaz, constant(x));
        }
        // Either the hazard has died away by then, or it goes on.
        let (far, nearer) =
            (self.stated_ln_cumhaz(FAR.copysign(x)), self.stated_ln_cumhaz(0.9 * FAR.copysign(x)));
        if (far.re() - nearer.re()).abs() < 1e-9 {
            nearer
        } else {
            constant(x)
        }
    }

    /// The log time at which `ln H` reaches a value; infinite if it never does.
    pub fn ln_time(&self, ln_cumhaz: f64) -> T {
        let plain = self.plain();
        self.follow_root(ln_cumhaz, plain.refine(ln_cumhaz, plain.stated_ln_time(ln_cumhaz)))
    }

    /// A value of [`Self::ln_time`] that is known, with its derivatives.
    pub fn follow_root(&self, ln_cumhaz: f64, root: f64) -> T {
        if T::NDERIV == 0 || root.is_infinite() {
            return constant(root);
        }
        let slope = (self.plain().ln_hazard(root) - ln_cumhaz).exp();
        // Each step along the tangent makes one more derivative right.
        (0..T::NDERIV).fold(constant(root), |x: T, _| {
            let miss = self.ln_cumhaz_at(x);
            x - (miss - miss.re()) / slope
        })
    }
}

impl Law<'_, f64> {
    /// The inverse of [`Self::stated_ln_cumhaz`].
    pub fn stated_ln_time(&self, ln_cumhaz: f64) -> f64 {
        let mut root = [ln_cumhaz];
        self.invert(&mut root, |_| 0.0);
        root[0]
    }

    /// The probability of each cause, for a failure at `x`.
    pub fn shares(&self, x: f64) -> Few<f64> {
        let ln_densities: Few<f64> = match &self.curves.ln_subdensities[..] {
            [_] => return Few::from_slice(&[1.0]),
            all => all.iter().map(|density| self.at(density, x).max(f64::MIN)).collect(),
        };
        let most = ln_densities.iter().copied().fold(f64::MIN, f64::max);
        let total: f64 = ln_densities.iter().map(|value| (value - most).exp()).sum();
        ln_densities.iter().map(|value| (value - most).exp() / total).collect()
    }

    /// Replaces values of `ln H` by the log times at which they are reached, given a first guess.
    pub fn invert(&self, values: &mut [f64], guess: impl Fn(f64) -> f64) {
        self.invert_by(&self.curves.inversion, values, guess);
    }

    /// Log times across the rise of each cause whose hazard sets in abruptly. Such a cause can have
    /// its failures in a spike that the cumulative hazard of all causes does not point to.
    fn onsets(&self) -> Vec<f64> {
        let onset = |inversion| {
            let mut times = ONSET;
            self.invert_by(inversion, &mut times, |_| 0.0);
            (times[2] - times[1] < ABRUPT * (ONSET[2] - ONSET[1])).then_some(times)
        };
        self.curves.cause_inversions.iter().filter_map(onset).flatten().collect()
    }

    fn invert_by(&self, inversion: &Program, values: &mut [f64], guess: impl Fn(f64) -> f64) {
        let mut inputs = self.inputs.clone();
        inputs.push(0.0);
        let mut machine = inversion.start(&inputs, values.len());
        for values in values.chunks_mut(CHUNK) {
            let n = values.len();
            crate::numeric::interrupt::tick(50 * n);
            let mut roots = [Root::default(); CHUNK];
            for (root, value) in roots.iter_mut().zip(values.iter_mut()) {
                (*root, *value) = Root::start(*value, guess(*value));
            }
            while roots[..n].iter().any(|root| !root.is_done) {
                machine.set(self.inputs.len(), values);
                machine.run(n);
                let found = machine.output(0, n).iter().zip(machine.output(1, n));
                for ((root, x), (&value, &slope)) in
                    roots.iter_mut().zip(values.iter_mut()).zip(found)
                {
                    if !root.is_done {
                        *x = root.advance(*x, value, slope);
                    }
                }
            }
        }
    }
}

/// Newton's method for an increasing function, kept within a bracket.
#[derive(Debug, Clone, Copy, Default)]
struct Root {
    target: f64,
    low: f64,
    high: f64,
    last_step: f64,
    /// The steps taken without a bracket.
    tries: u32,
    is_done: bool,
}

impl Root {
    fn start(target: f64, guess: f64) -> (Self, f64) {
        let (low, high, is_done) = (f64::NEG_INFINITY, f64::INFINITY, !target.is_finite());
        let x = if is_done { target } else { guess.clamp(-FAR, FAR) };
        (
            Self { target, low, high, last_step: 8.0, tries: 0, is_done },
            if x.is_nan() && !is_done { 0.0 } else { x },
        )
    }

    fn advance(&mut self, x: f64, value: f64, slope: f64) -> f64 {
        let miss = value - self.target;
        // A formula breaks down on the far side of whatever is known of the root.
        let is_above = if miss.is_nan() { self.high.is_infinite() } else { miss > 0.0 };
        *(if is_above { &mut self.high } else { &mut self.low }) = x;
        let newton = -miss / slope;
        if miss.abs() < 1e-8 && newton.abs() < 1e-8 {
            self.is_done = true;
            return x + newton;
        }
        let step = if (self.high - self.low).is_finite() {
            let is_good = x + newton > self.low
                && x + newton < self.high
                && newton.abs() < 0.5 * self.last_step;
            if is_good {
                newton
            } else {
                0.5 * (self.low + self.high) - x
            }
        } else {
            // With no bracket yet, steps may grow, and must not dwindle for ever.
            self.tries += 1;
            let most = 4.0 * self.last_step.max(2.0);
            let least = match self.tries {
                TRUSTED_STEPS.. => 2.0 * self.last_step.max(0.1),
                _ if miss.abs() > 1.0 => 2.0 * self.last_step.min(newton.abs()),
                _ => 0.0,
            };
            let size = if newton.is_finite() && newton != 0.0 {
                newton.abs().max(least).min(most)
            } else {
                most
            };
            if is_above {
                -size
            } else {
                size
            }
        };
        self.last_step = step.abs();
        let is_stuck = step.abs() <= 4.0 * f64::EPSILON * x.abs() + 1e-300;
        self.is_done = is_stuck || x.abs() > HORIZON;
        if self.is_done && x.abs() > FAR {
            f64::INFINITY.copysign(x)
        } else {
            x + step
        }
    }
}
