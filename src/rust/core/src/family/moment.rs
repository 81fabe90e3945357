//! Moments of a lifetime, as integrals over its cumulative hazard, which is standard exponential.

use super::{Curve, Family, Shape, TimeTransform};
use crate::numeric::quadrature::{ordered, Accuracy, Breakpoints};
use crate::numeric::real::{constant, Real};
use crate::numeric::special::ln_add;

/// A log cumulative hazard that no unit outlives.
const CERTAIN: f64 = 16.0;

/// A set of breakpoints for integrals over `w = ln H`, whose density is `exp(w - e^w)`, up to
/// `upper`.
pub fn hazard_breakpoints(upper: f64) -> Breakpoints {
    let upper = upper.min(CERTAIN);
    Breakpoints::new((upper - 1.0).min(0.0), 0.5, (upper - 1e7, upper))
}

impl Family {
    /// `ln E[T^order; T <= upper]` when the total rate is `exp(ln_rate)`.
    pub fn ln_moment<T: Real>(&self, shape: &Shape<T>, ln_rate: T, order: f64, upper: f64) -> T {
        if ln_rate.re() == f64::NEG_INFINITY {
            let is_endless = order > 0.0 && upper == f64::INFINITY;
            return constant(if is_endless { f64::INFINITY } else { f64::NEG_INFINITY });
        }
        if upper == f64::INFINITY {
            if order > 0.0 && (ln_rate + self.ln_tail_index(shape)).re() <= order.ln() {
                return constant(f64::INFINITY);
            }
            if let (TimeTransform::Log { origin }, Some(moment)) =
                (&self.transform, self.curve.ln_moment(shape, ln_rate, order))
            {
                return moment + origin * order;
            }
        }
        let plain = self.shape(shape.link.map(|x| x.re()));
        let ln_g =
            if upper.is_finite() { self.ln_g(shape, upper) } else { self.curve.ln_ceiling(shape) };
        let end = ln_rate.re() + ln_g.re();
        if end == f64::NEG_INFINITY {
            return constant(end);
        }
        let breakpoints = hazard_breakpoints(end);
        let mut ln_f = |w| self.ln_integrand(&plain, ln_rate.re(), order, w);
        let values: Vec<f64> = breakpoints.edges.iter().map(|&w| ordered(ln_f(w))).collect();
        let integral = breakpoints.integrate(&values, Accuracy::relative(1e-12), &mut ln_f);
        // The upper limit moves with the parameters, and the nodes must move with it.
        let drift = if end < CERTAIN { ln_rate + ln_g - end } else { constant(0.0) };
        let body = integral.repeat(|w| self.ln_integrand(shape, ln_rate, order, drift + w));
        ln_add(body, constant(breakpoints.ln_tail(&values, false)))
    }

    fn ln_integrand<T: Real>(&self, shape: &Shape<T>, ln_rate: T, order: f64, w: T) -> T {
        let ln_g = -ln_rate + w;
        // So early on, a `y` that is the time itself underflows, and G is that time.
        let early = matches!(self.transform, TimeTransform::Time) && ln_g.re() < -600.0;
        let ln_time = if early { ln_g } else { self.ln_time(shape, ln_g) };
        let power = if order == 0.0 { constant(0.0) } else { ln_time * order };
        power + (w - w.exp())
    }
}
