//! E-Bayes: the posterior mean, averaged over a distribution of gamma priors.

pub use super::hyperprior::{Hyperprior, ScaledBeta};
use super::loss::Verdict;
use crate::error::Error;
use crate::likelihood::PriorTarget;

/// What is assumed of one parameter.
#[derive(Debug, Clone, Copy)]
pub struct Hyper {
    pub prior: Hyperprior,
    pub prior_target: PriorTarget,
}

#[derive(Debug, Clone, Copy)]
pub struct Answer {
    pub value: f64,
    /// The change from a coarser rule over the priors; NaN unless asked for.
    pub error: f64,
    pub verdict: Verdict,
}

pub fn not_conjugate() -> Error {
    Error::Unsupported(
        "E-Bayes estimates need a conjugate rate: the cumulative hazard lambda G(t), with exact \
         and right-censored times and no covariates. Use life_bayes() or est_bayes()."
            .into(),
    )
}
