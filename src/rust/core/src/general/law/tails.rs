//! The far tails of a formula that takes them as a difference, as `1 - cos(π G / 2)` does.
//!
//! There the probability has few digits or none, but its derivative has them all. So the
//! probability is found again as the integral of the density.

use super::{Law, Root};
use crate::numeric::real::{constant, Real};
use crate::numeric::special::NEGLIGIBLE;

/// Values of `ln H` at which either tail holds about 2e-9, and has lost half its digits.
pub const EARLY: f64 = -20.0;
const LATE: f64 = 3.0;

/// Beyond these a difference would be all rounding, so a value there is not one.
const EARLIEST: f64 = -NEGLIGIBLE;
const LATEST: f64 = 3.7;

impl<T: Real> Law<'_, T> {
    /// `ln H` from the density, if the formula's own value of it may be mostly rounding.
    pub(super) fn ln_cumhaz_from_density(&self, x: T, stated: f64) -> Option<T> {
        let is_doubtful = stated.is_infinite()
            || (EARLIEST..EARLY).contains(&stated)
            || (LATE..LATEST).contains(&stated);
        if !is_doubtful || !self.curves.ln_cumhaz.can_cancel() {
            return None;
        }
        let (plain, density, end) = (self.plain(), &self.curves.ln_density, stated * f64::INFINITY);
        if !plain.at(density, x.re()).is_finite() || plain.stated_ln_cumhaz(end) != end {
            return None;
        }
        let rule = self.rule((x.re().min(end), x.re().max(end)), |law, x| law.at(density, x));
        let ln_mass = rule.ln_integral(&[self], |node| self.at(density, node + (x - x.re())));
        let ln_cumhaz = if end > 0.0 { (-ln_mass).ln() } else { ln_mass + ln_mass.exp() * 0.5 };
        (ln_mass.re().is_finite() && ln_mass.re() < 0.5 * EARLY).then_some(ln_cumhaz)
    }

    /// `ln H` at a finite log time.
    pub(super) fn ln_cumhaz_at(&self, x: T) -> T {
        let stated = self.at(&self.curves.ln_cumhaz, x);
        self.ln_cumhaz_from_density(x, stated.re()).unwrap_or(stated)
    }

    /// The log of the hazard of `x`.
    pub fn ln_hazard(&self, x: f64) -> T {
        let from_density = || {
            let stated = self.plain().stated_ln_cumhaz(x);
            let ln_cumhaz = self.ln_cumhaz_from_density(constant(x), stated)?;
            Some(self.at(&self.curves.ln_density, constant(x)) + ln_cumhaz.exp())
        };
        let found = self.curves.ln_cumhaz.can_cancel().then(from_density).flatten();
        found.unwrap_or_else(|| self.at(&self.curves.ln_hazard, constant(x)))
    }
}

impl Law<'_, f64> {
    /// Takes a root of the formula's own `ln H` on to that of [`Self::ln_cumhaz`].
    pub(super) fn refine(&self, target: f64, root: f64) -> f64 {
        if (EARLY..LATE).contains(&target)
            || !root.is_finite()
            || !self.curves.ln_cumhaz.can_cancel()
        {
            return root;
        }
        let (mut search, mut x) = Root::start(target, root);
        while !search.is_done {
            let value = self.ln_cumhaz_at(x);
            x = search.advance(x, value, (self.ln_hazard(x) - value).exp());
        }
        x
    }
}
