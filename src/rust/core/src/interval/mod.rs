//! Confidence intervals for any quantity of a fit.

pub mod bootstrap;
mod calibrated;
mod highest;
mod profile;
mod region;
mod remote_starts;

pub use calibrated::{Calibration, Trial};
pub use profile::{End, Profile};
pub use remote_starts::RemoteStarts;

use crate::error::Result;
use crate::likelihood::{Fit, Likelihood, Quantity};
use crate::numeric::answer::Answer;
use crate::numeric::special::two_sided;

#[derive(Debug, Clone, Copy)]
pub enum Method<'a> {
    /// So many standard errors each way, on the quantity's own scale.
    Wald(f64),
    /// The same on its link scale.
    Link(f64),
    Profile,
    Calibrated(Calibration<'a>),
}

#[derive(Debug, Clone)]
pub struct Interval {
    /// The lower and the upper, on the quantity's own scale.
    pub ends: [Answer<f64>; 2],
    /// The models behind them, if they come from the likelihood.
    pub models: [Option<End>; 2],
    /// The largest share of simulated samples that had no estimate, in a calibration.
    pub failed: f64,
}

/// A model with its sample and its fit, and what has been learnt of their likelihood regions.
#[derive(Debug)]
pub struct Fitted<'a, L: Likelihood> {
    pub model: &'a L,
    pub data: &'a L::Data,
    pub fit: &'a Fit,
    pub remote_starts: &'a RemoteStarts,
}

impl<L: Likelihood> Clone for Fitted<'_, L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L: Likelihood> Copy for Fitted<'_, L> {}

impl<L: Likelihood> Fitted<'_, L> {
    /// An estimate with no standard error, as at the end of its range, gets a profile interval
    /// from the normal methods too. The fit must be the maximum for the profile methods.
    pub fn interval(self, quantity: Quantity, level: f64, method: Method) -> Result<Interval> {
        let (scale, z) = (quantity.scale(self.model), two_sided(level));
        let (link, se) = self.fit.estimate(self.model, quantity);
        let has_se = link.is_finite() && !se.is_nan();
        let normal = |ends: [f64; 2]| {
            let ends =
                ends.map(|end| if end.is_nan() { Answer::Failed } else { Answer::Found(end) });
            Ok(Interval { ends, models: [None, None], failed: 0.0 })
        };
        let (ends, failed) = match method {
            Method::Wald(z) if has_se => {
                let (value, margin) = (scale.natural(link), z * se * scale.ln_stretch(link).exp());
                return normal([value - margin, value + margin]);
            }
            Method::Link(z) if has_se => {
                return normal([link - z * se, link + z * se].map(|end| scale.natural(end)))
            }
            _ => {
                let profile = self.profile(quantity);
                match method {
                    // The bound from no failures is exact as it is.
                    Method::Calibrated(calibration) if profile.critical_root(z) == z => {
                        calibration.ends(&profile, level)?
                    }
                    _ => ([-z, z].map(|z| profile.end(profile.critical_root(z), 1e-9)), 0.0),
                }
            }
        };
        Ok(Interval {
            ends: ends.each_ref().map(|end| end.as_ref().map(|end| scale.natural(end.link))),
            models: ends.map(Answer::known),
            failed,
        })
    }
}
