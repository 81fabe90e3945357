//! Posteriors. Each likelihood has its own, in [`profiled`] and [`general`]. The rest is what the
//! two share.

mod conflict;
mod draws;
pub mod ebayes;
mod estimator;
mod future;
pub mod general;
mod hyperprior;
mod lindley;
mod loss;
pub mod profiled;
mod proposal;
mod sampling;
mod tierney_kadane;
mod weighted;

pub use conflict::Conflict;
pub use draws::Draws;
pub use estimator::{Answers, Bayesian, Inference};
pub use future::Future;
pub use loss::{Estimate, Loss, Verdict};
pub use sampling::{Choice, Sampling, Settings, Source};
