//! The ways in which an analysis can have no answer.

/// The distribution that a family approaches where its likelihood has no maximum.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Limit {
    Weibull,
    Pareto,
    Exponential,
    /// All failures at one time.
    PointMass,
}

/// Groups and parameters are given by index, since only the caller knows their labels.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("{0}")]
    Input(String),
    #[error("the likelihood has no maximum")]
    NoMle { group: usize, limit: Limit },
    /// The likelihood nears `loglik` as each parameter's link value runs in the given direction,
    /// which is zero for a real parameter that runs to zero.
    #[error("the likelihood has no maximum")]
    Runaway { group: usize, moves: Vec<(usize, f64)>, loglik: f64 },
    /// It rises without bound as a threshold nears the first failure, with no peak on the way.
    #[error("the likelihood is unbounded")]
    Unbounded { group: usize },
    /// It stopped at `loglik`, having neither found a maximum nor shown that there is none.
    #[error("the search for a maximum failed")]
    SearchFailed { loglik: f64 },
    #[error("the data cannot separate some parameters")]
    NotIdentified { parameters: Vec<usize> },
    #[error("a group has no failures")]
    NoFailures { group: usize },
    #[error("the posterior is improper")]
    Improper { parameter: usize },
    #[error(
        "The test never ends: under these parameters some units never fail, and the plan waits \
         for them. Use a plan with a time limit."
    )]
    NeverEnds,
    #[error("{0}")]
    Unsupported(String),
    #[error("{0} See ?burrlife_limits.")]
    TooLarge(String),
    #[error("{0}")]
    Numeric(String),
}

pub type Result<T> = std::result::Result<T, Error>;
