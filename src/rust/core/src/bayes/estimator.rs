//! What the posteriors of both likelihoods offer, and their estimates in one call for a study.

use super::{ebayes, Draws, Estimate, Future, Loss, Sampling, Source};
use crate::error::Result;
use crate::likelihood::{Likelihood, Prior, PriorTarget, Quantity, Scale};
use crate::numeric::random::Seed;

#[derive(Debug, Clone)]
pub struct Inference {
    pub priors: Vec<Prior>,
    pub prior_targets: Vec<PriorTarget>,
    pub sampling: Sampling,
    pub loss: Loss,
    /// Whether the interval is the shortest or has equal tails; `None` for no interval.
    pub shortest: Option<bool>,
}

/// The questions that can be put to a posterior under either likelihood.
pub trait Answers {
    fn scale(&self, quantity: Quantity) -> Scale;

    /// The value of a quantity that the posterior leaves in no doubt, such as a fixed parameter.
    fn certain_value(&self, quantity: Quantity) -> Option<f64>;

    /// [`Self::estimate`], for a quantity that is not certain and whose loss is defined.
    fn uncertain_estimate(
        &self,
        source: Source,
        quantity: Quantity,
        loss: Loss,
        with_risk: bool,
    ) -> Result<Estimate>;

    /// [`Self::interval`], for a quantity that is not certain.
    fn uncertain_interval(
        &self,
        source: Source,
        quantity: Quantity,
        level: f64,
        shortest: bool,
    ) -> Result<[f64; 3]>;

    /// The estimate of a quantity that may be negative is NaN under an entropy loss.
    fn estimate(
        &self,
        source: Source,
        quantity: Quantity,
        loss: Loss,
        with_risk: bool,
    ) -> Result<Estimate> {
        if let Some(value) = self.certain_value(quantity) {
            return Ok(Estimate::finite(value, 0.0));
        }
        if matches!(loss, Loss::Entropy(_)) && self.scale(quantity) == Scale::Identity {
            return Ok(Estimate::finite(f64::NAN, f64::NAN));
        }
        self.uncertain_estimate(source, quantity, loss, with_risk)
    }

    /// The median, then the ends of the shortest interval or of the one with equal tails.
    fn interval(
        &self,
        source: Source,
        quantity: Quantity,
        level: f64,
        shortest: bool,
    ) -> Result<[f64; 3]> {
        match self.certain_value(quantity) {
            Some(value) => Ok([value; 3]),
            None => self.uncertain_interval(source, quantity, level, shortest),
        }
    }

    /// `count` link values that span all but `tail` of each end of a quantity's posterior, each
    /// with its density. It is empty where quadrature does not reach.
    fn density(&self, quantity: Quantity, tail: f64, count: usize) -> Vec<[f64; 2]>;

    /// Quantiles of a future failure time; infinite where it may never come.
    fn predict(&self, source: Source, future: Future, probabilities: [f64; 3]) -> Result<[f64; 3]>;

    /// As [`Bayesian::summarise`]. `sample` is called only if draws are needed.
    fn summarise(
        &self,
        inference: &Inference,
        quantities: &[Quantity],
        level: f64,
        sample: impl FnOnce() -> Result<Draws>,
        out: &mut [[f64; 3]],
    ) -> Result<()>
    where
        Self: Sized,
    {
        let Inference { sampling, loss, shortest, .. } = *inference;
        let mut answer = |draws: &Draws| -> Result<()> {
            let source = sampling.source(draws);
            for (out, &quantity) in out.iter_mut().zip(quantities) {
                out[0] = self.estimate(source, quantity, loss, false)?.value;
                if let Some(shortest) = shortest {
                    [_, out[1], out[2]] = self.interval(source, quantity, level, shortest)?;
                }
            }
            Ok(())
        };
        // Quadrature seldom needs its draws.
        if matches!(sampling, Sampling::Exact { .. }) && answer(&Draws::default()).is_ok() {
            return Ok(());
        }
        answer(&sample()?)
    }
}

pub trait Bayesian: Likelihood {
    /// Refuses a model that quadrature cannot handle.
    fn check_exact(&self) -> Result<()>;

    /// Fills in each quantity's estimate and, if it is wanted, the two ends of its interval.
    fn summarise(
        &self,
        data: &Self::Data,
        inference: &Inference,
        quantities: &[Quantity],
        level: f64,
        seed: Seed,
        out: &mut [[f64; 3]],
    ) -> Result<()>;

    fn ebayes(
        &self,
        data: &Self::Data,
        hypers: &[ebayes::Hyper],
        quantities: &[Quantity],
        with_error: bool,
    ) -> Result<Vec<ebayes::Answer>>;
}
