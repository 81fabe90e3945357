//! Links between a quantity's own range and the whole line.

use crate::numeric::real::Real;
use crate::numeric::special::softplus;

/// Every link is increasing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scale {
    Identity,
    Log,
    Logit,
    /// `-ln(-ln x)`, for a survival probability.
    LogLog,
}

impl Scale {
    pub fn link(self, x: f64) -> f64 {
        match self {
            Self::Identity => x,
            Self::Log => x.ln(),
            Self::Logit => x.ln() - (-x).ln_1p(),
            Self::LogLog => -(-x.ln()).ln(),
        }
    }

    #[inline]
    pub fn natural<T: Real>(self, link: T) -> T {
        match self {
            Self::Identity => link,
            _ => self.ln_natural(link).exp(),
        }
    }

    #[inline]
    pub fn ln_natural<T: Real>(self, link: T) -> T {
        match self {
            Self::Identity => link.ln(),
            Self::Log => link,
            Self::Logit => -softplus(-link),
            Self::LogLog => -(-link).exp(),
        }
    }

    /// The link value on a side, 1 or -1, beyond which a double cannot tell the quantity from the
    /// end of its range.
    pub fn last_link(self, side: f64) -> f64 {
        let [low, high] = match self {
            Self::Identity => [-1e300, 1e300],
            Self::Log => [-746.0, 710.0],
            Self::Logit => [-746.0, 38.0],
            Self::LogLog => [-6.7, 38.0],
        };
        if side > 0.0 {
            high
        } else {
            low
        }
    }

    /// The log derivative of [`Self::natural`].
    pub fn ln_stretch(self, link: f64) -> f64 {
        match self {
            Self::Identity => 0.0,
            Self::Log => link,
            Self::Logit => -softplus(link) - softplus(-link),
            Self::LogLog => -link - (-link).exp(),
        }
    }
}
