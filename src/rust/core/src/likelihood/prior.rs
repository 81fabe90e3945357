//! Prior distributions, as densities of a parameter's link value.

use crate::numeric::real::{constant, Real};
use crate::numeric::special::{ln_gamma, softplus};

/// What a parameter's prior is the distribution of. A prior on anything but the parameter itself
/// takes the parameter's place, and is independent of the other parameters' priors.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum PriorTarget {
    /// The parameter or, if it gives a factor `λ` of the hazard, that factor under a gamma prior.
    #[default]
    Usual,
    /// The parameter itself, though it gives such a factor.
    Parameter,
    /// That factor, under a prior that is not gamma.
    Rate,
    /// The time by which this share has failed.
    Quantile(f64),
    /// The cumulative hazard at this time, under a gamma prior.
    CumulativeHazard(f64),
    /// The parameter's coordinate in the general likelihood, which has no unit.
    Coordinate,
}

/// A normal prior on a logarithm is the lognormal.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Prior {
    Gamma {
        shape: f64,
        rate: f64,
    },
    InverseGamma {
        shape: f64,
        scale: f64,
    },
    /// Flat if `sd` is infinite.
    Normal {
        mean: f64,
        sd: f64,
    },
    Beta {
        a: f64,
        b: f64,
    },
}

impl Prior {
    /// The log density, less [`Self::ln_constant`].
    #[inline]
    pub fn ln_kernel<T: Real>(self, link: T) -> T {
        let gamma = |x: T, shape: f64, rate: f64| {
            x * shape - if rate > 0.0 { x.exp() * rate } else { constant(0.0) }
        };
        match self {
            Self::Gamma { shape, rate } => gamma(link, shape, rate),
            Self::InverseGamma { shape, scale } => gamma(-link, shape, scale),
            Self::Normal { mean, sd } => -((link - mean) * sd.recip()).powi(2) * 0.5,
            Self::Beta { a, b } => -softplus(-link) * a - softplus(link) * b,
        }
    }

    /// The log normalising constant: not finite if the prior is improper.
    pub fn ln_constant(self) -> f64 {
        match self {
            Self::Gamma { shape, rate } | Self::InverseGamma { shape, scale: rate } => {
                shape * rate.ln() - ln_gamma(shape)
            }
            Self::Normal { sd, .. } => -(sd * std::f64::consts::TAU.sqrt()).ln(),
            Self::Beta { a, b } => ln_gamma(a + b) - ln_gamma(a) - ln_gamma(b),
        }
    }

    /// The link value at which the density peaks, if it does.
    pub fn centre(self) -> Option<f64> {
        let centre = match self {
            Self::Gamma { shape, rate } => (shape / rate).ln(),
            Self::InverseGamma { shape, scale } => (scale / shape).ln(),
            Self::Normal { mean, sd } if sd.is_finite() => mean,
            Self::Normal { .. } => f64::NAN,
            Self::Beta { a, b } => (a / b).ln(),
        };
        centre.is_finite().then_some(centre)
    }

    /// The supremum of [`Self::ln_kernel`].
    pub fn ln_peak(self) -> f64 {
        match (self.centre(), self) {
            (Some(centre), _) => self.ln_kernel(centre),
            (None, Self::Gamma { shape, .. } | Self::InverseGamma { shape, .. }) if shape > 0.0 => {
                f64::INFINITY
            }
            (None, _) => 0.0,
        }
    }

    /// Widens a range of log values to take in the point where the prior cuts off a tail.
    pub fn widen(self, (low, high): (f64, f64)) -> (f64, f64) {
        let cut = |shape: f64, rate: f64| ((shape + 100.0) / rate).ln() + 3.0;
        match self {
            Self::Gamma { shape, rate } if rate > 0.0 => (low, high.max(cut(shape, rate))),
            Self::InverseGamma { shape, scale } if scale > 0.0 => {
                (low.min(-cut(shape, scale)), high)
            }
            Self::Normal { mean, sd } if sd.is_finite() => {
                (low.min(mean - 10.0 * sd), high.max(mean + 10.0 * sd))
            }
            _ => (low, high),
        }
    }
}
