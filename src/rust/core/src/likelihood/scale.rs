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
