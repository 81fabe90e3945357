//! Coordinates that are not parameters. Where a prior is on a quantile or a rate, the logarithm of
//! that is the coordinate, and the parameter is solved from it. The prior then needs no Jacobian.

use super::Objective;
use crate::family::{Curve, Shape, TimeTransform};
use crate::likelihood::{ln_hazard_of, PriorTarget};
use crate::numeric::real::{constant, Real};
use crate::numeric::special::ln_sum;
use crate::numeric::Few;
use crate::profiled::Role;

/// The transformed time at a log time that carries derivatives.
fn transformed_time<T: Real>(transform: &TimeTransform, x: T) -> T {
    match transform {
        TimeTransform::Time => x.exp(),
        TimeTransform::LogPlusTime => x + x.exp(),
        _ => {
            let ([y, first, second], step) = (transform.at_ln_time(x.re()), x - x.re());
            step * (step * (0.5 * second) + first) + y
        }
    }
}

impl Objective<'_> {
    /// The link value of the parameter whose place a coordinate takes.
    pub(super) fn solved_link<T: Real>(&self, coordinate: usize, u: &[T]) -> T {
        let (model, family) = (self.model, &self.model.family);
        let parameter = self.block.coordinates[coordinate];
        let position = self.users(coordinate).next().unwrap_or(0);
        let group = self.block.groups[position];
        let PriorTarget::Quantile(share) = model.prior_target(parameter) else {
            return family.rate_form.ln_reported(&self.shape(position, u), u[coordinate]);
        };
        if self.role(coordinate) == Role::Rate {
            // λ G(t) = -ln(1 - share).
            let shape = self.shape(position, u);
            let ln_g =
                family.curve.ln_g(&shape, transformed_time(&family.transform, u[coordinate]));
            return family.rate_form.ln_reported(&shape, -ln_g + ln_hazard_of(share));
        }
        // A scale is the quantile over what that would be at a scale of one.
        let shape =
            model.shape_from(
                group,
                |p| if p == parameter { constant(0.0) } else { self.link(p, u) },
            );
        let ln_rates =
            model.rates[group].iter().map(|&p| family.rate_form.ln_rate(&shape, self.link(p, u)));
        u[coordinate] - family.ln_time(&shape, -ln_sum(ln_rates) + ln_hazard_of(share))
    }

    /// The link value of what a parameter's prior is on.
    pub(super) fn prior_target_link(&self, parameter: usize, theta: &[f64]) -> f64 {
        let model = self.model;
        if !model.has_stated_level(parameter) {
            return theta[parameter];
        }
        let group = self.block.groups.iter().find(|&&g| model.uses(g, parameter));
        let law = model.law(theta, group.copied().unwrap_or(0));
        let ln_rate = match model.roles[parameter] {
            Role::Rate => model.family.rate_form.ln_rate(&law.shape, theta[parameter]),
            _ => law.ln_total,
        };
        self.prior_target_at(parameter, &law.shape, ln_rate)
    }

    /// The same for a scale or a rate, given the shape and `ln λ`.
    pub fn prior_target_at(&self, parameter: usize, shape: &Shape<f64>, ln_rate: f64) -> f64 {
        let family = &self.model.family;
        match self.model.prior_target(parameter) {
            PriorTarget::Quantile(share) => family.ln_time(shape, ln_hazard_of(share) - ln_rate),
            PriorTarget::Rate => ln_rate,
            _ => family.rate_form.ln_reported(shape, ln_rate),
        }
    }

    /// `ln(m / S)` for a group at a shape, with half a failure if it has none: where to start.
    pub fn likely_ln_rate(&self, position: usize, shape: &Shape<f64>) -> f64 {
        let group = self.group(position);
        let sums = self.model.family.curve.jets(shape, group, false);
        group.summary.failures.max(0.5).ln() - sums.shift.value - sums.ln_exposure.value
    }

    /// The link values of the parameters that are fixed or coordinates; NaN for the rest.
    pub fn theta<T: Real>(&self, u: &[T]) -> Few<T> {
        (0..self.model.len()).map(|parameter| self.link(parameter, u)).collect()
    }
}
