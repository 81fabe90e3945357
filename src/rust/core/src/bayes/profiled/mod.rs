//! Posteriors under the profiled likelihood. With each `λ` integrated out they have few dimensions,
//! and yield to quadrature.

mod conditional;
mod conflict;
mod ebayes;
mod estimates;
mod importance;
mod independent;
mod lindley;
mod marginal_posterior;
mod metropolis;
mod mixture;
mod monotone;
mod posterior;
mod prediction;
mod quantity_posterior;
mod rates;
mod reweight;
mod slice;
mod slice_search;
#[cfg(test)]
mod tests;
mod tierney_kadane;

pub use posterior::Posterior;

use super::ebayes::{Answer, Hyper};
use super::{Answers, Bayesian, Draws, Inference, Sampling};
use crate::error::Result;
use crate::likelihood::Quantity;
use crate::numeric::random::Seed;
use crate::profiled::{Data, Model};

impl Posterior<'_> {
    /// The draws, with each chain's acceptance rate if there are chains.
    pub fn sample(
        &self,
        sampling: Sampling,
        seed: Seed,
        threads: usize,
    ) -> Result<(Draws, Vec<f64>)> {
        let draws = match sampling {
            Sampling::Exact { draws } => self.independent_draws(draws, &mut seed.rng())?,
            Sampling::Metropolis(settings) => {
                return Ok(metropolis::sample(self, settings, seed, threads))
            }
            Sampling::Importance { draws, proposal } => {
                importance::sample(self, draws, proposal, &mut seed.rng())?
            }
            Sampling::Lindley | Sampling::TierneyKadane => Draws::default(),
        };
        Ok((draws, Vec::new()))
    }
}

impl Bayesian for Model {
    fn check_exact(&self) -> Result<()> {
        Posterior::check_exact(self)
    }

    fn summarise(
        &self,
        data: &Data,
        inference: &Inference,
        quantities: &[Quantity],
        level: f64,
        seed: Seed,
        out: &mut [[f64; 3]],
    ) -> Result<()> {
        let model = self.with_prior_targets(&inference.prior_targets)?;
        if let Sampling::Exact { .. } = inference.sampling {
            Posterior::check_exact(&model)?;
        }
        let posterior = Posterior::new(&model, data, &inference.priors)?;
        let sample = || Ok(posterior.sample(inference.sampling, seed, 1)?.0);
        posterior.summarise(inference, quantities, level, sample, out)
    }

    fn ebayes(
        &self,
        data: &Data,
        hypers: &[Hyper],
        quantities: &[Quantity],
        with_error: bool,
    ) -> Result<Vec<Answer>> {
        ebayes::estimates(self, data, hypers, quantities, with_error)
    }
}
