//! Loss functions, and the Bayes estimate under one.

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Loss {
    Squared,
    Absolute,
    /// `exp(a e) - a e - 1` in the error `e`.
    Linex(f64),
    /// General entropy: LINEX in the logarithm.
    Entropy(f64),
}

/// Whether the integral behind a number converges. The order is from best to worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Finite,
    /// It diverges only where there is under 1e-10 of the posterior, and has the same value
    /// wherever that region is cut off.
    Cut,
    Infinite,
}

#[derive(Debug, Clone, Copy)]
pub struct Estimate {
    pub value: f64,
    /// The posterior expected loss: for squared error, the variance.
    pub risk: f64,
    pub verdict: Verdict,
    pub risk_verdict: Verdict,
}

impl Estimate {
    pub fn finite(value: f64, risk: f64) -> Self {
        Self { value, risk, verdict: Verdict::Finite, risk_verdict: Verdict::Finite }
    }
}

/// Depths below the peak of the log density at which a divergent integral is cut off. A normal
/// tail holds 6e-12 beyond the first and 4e-14 beyond the second.
pub const CUTS: [f64; 2] = [23.0, 28.0];
