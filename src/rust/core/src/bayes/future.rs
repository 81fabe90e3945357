//! Future failure times.
//!
//! The j-th of n units fails when their common cumulative hazard has risen by `E`, the j-th of n
//! standard exponential order statistics.

use crate::likelihood::ln_hazard_of;
use crate::numeric::quadrature::{Accuracy, Breakpoints};
use crate::numeric::special::{ln_failed, LogGamma};
use crate::numeric::univariate::Univariate;

/// The `order`-th failure among `units` units of a group that are all alive at the time `since`.
#[derive(Debug, Clone, Copy)]
pub struct Future {
    pub group: usize,
    pub since: f64,
    pub units: f64,
    pub order: f64,
}

impl Future {
    /// The law of `ln E - v`, where `v` is the log rate's deviation if it has one.
    pub(super) fn law(self, rate: Option<LogGamma>) -> Univariate {
        let (before, after) = (self.order - 1.0, self.units - self.order + 1.0);
        let ln_density = |w: f64| before * ln_failed(w) - after * w.exp() + w;
        let centre = ln_hazard_of((self.order - 0.3) / (self.units + 0.4));
        let width = ((self.order / (after * (self.units + 1.0))).sqrt() / centre.exp()).min(1.0);
        let tolerance = 1e-10 + 1e-14 * self.order;
        let Some(rate) = rate else {
            return Univariate::around(centre, width, tolerance, &mut |w| ln_density(w));
        };
        Univariate::around(centre, width.hypot(rate.width()), 10.0 * tolerance, &mut |gap| {
            // Integrate around the narrower of the two factors.
            let (middle, width) =
                if width <= rate.width() { (centre - gap, width) } else { (0.0, rate.width()) };
            let breakpoints = Breakpoints::new(middle, width, (middle - 200.0, middle + 200.0));
            breakpoints
                .bounded(Accuracy::relative(tolerance), &mut |v| {
                    ln_density(gap + v) + rate.ln_density(v)
                })
                .ln_value
        })
    }
}
