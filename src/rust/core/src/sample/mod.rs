//! The one form that every censoring scheme leaves behind.

mod cohorts;
pub mod nonparametric;
mod recorded;

pub use cohorts::{Cohort, Partition};
pub use recorded::{Sample, Selection};

use crate::numeric::real::{constant, Real};
use crate::numeric::special::softplus;

/// Units that chance could have removed, under a plan with random removals.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Trials {
    pub removed: f64,
    pub spared: f64,
}

impl Trials {
    /// The log-likelihood of the removals, given the logit of their probability.
    pub fn loglik<T: Real>(self, logit: T) -> T {
        let term =
            |count: f64, x: T| if count > 0.0 { -softplus(x) * count } else { constant(0.0) };
        term(self.removed, -logit) + term(self.spared, logit)
    }

    /// The logit of the share removed, and its variance. With no unit ever to spare the share is
    /// taken to be zero.
    pub fn estimate(self) -> (f64, f64) {
        let Self { removed, spared } = self;
        let logit = if removed > 0.0 { (removed / spared).ln() } else { f64::NEG_INFINITY };
        (logit, if logit.is_finite() { removed.recip() + spared.recip() } else { 0.0 })
    }
}
