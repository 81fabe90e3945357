//! Whether the priors contradict the data.
//!
//! The statistic is `2 (max ln likelihood + max ln prior - max (ln likelihood + ln prior))`: what
//! the two must give up in order to agree. For a normal estimate and a normal prior it is
//! `(estimate - prior mean)² / (se² + prior sd²)`. So it is about chi-squared if the parameters
//! came from the priors, with at most one degree of freedom for each proper prior.

#[derive(Debug, Clone, Copy)]
pub struct Conflict {
    /// NaN if the parameter has no proper prior, or if the likelihood has no bound.
    pub statistic: f64,
    pub degrees: f64,
}

impl Conflict {
    pub const NONE: Self = Self { statistic: f64::NAN, degrees: 0.0 };
}
