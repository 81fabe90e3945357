//! The choice among the ways to work with a posterior.

use super::draws::{needs_draws, Draws};
use crate::error::{Error, Result};
use crate::numeric::progress::Count;

#[derive(Debug, Clone, Copy)]
pub enum Sampling {
    Exact { draws: usize },
    Metropolis(Settings),
    Importance { draws: usize, proposal: Choice },
    Lindley,
    TierneyKadane,
}

impl Sampling {
    pub fn source(self, draws: &Draws) -> Source<'_> {
        match self {
            Self::Exact { .. } => Source::Exact(draws),
            Self::Lindley => Source::Lindley,
            Self::TierneyKadane => Source::TierneyKadane,
            _ => Source::Draws(draws),
        }
    }
}

/// The proposal of importance sampling.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    /// A t distribution fitted to the marginal posterior.
    Fitted,
    /// Parviz and Panahi's Gamma(m + a, b - Σ ln t) for a power. Where that rate is not positive,
    /// Bazyar and others' Gamma(m + a, b).
    Gamma,
}

/// The length and number of Metropolis-Hastings chains.
#[derive(Debug, Clone, Copy)]
pub struct Settings {
    /// For each chain, with the burn-in.
    pub iterations: usize,
    pub burnin: usize,
    pub chains: usize,
}

impl Settings {
    /// The iterations of all chains over so many `blocks`, as they stand when a chain begins.
    pub(super) fn count_from(self, chain: usize, blocks: usize) -> Count {
        let each = self.iterations * blocks;
        Count { done: chain * each, ..Count::new(self.chains * each, "iterations") }
    }
}

/// What answers are made from. Whether an answer is finite is always decided from the tails.
#[derive(Debug, Clone, Copy)]
pub enum Source<'d> {
    /// Quadrature, and independent draws for the few quantities that it cannot reach.
    Exact(&'d Draws),
    Draws(&'d Draws),
    Lindley,
    TierneyKadane,
}

impl<'d> Source<'d> {
    pub(super) fn draws(self) -> Result<&'d Draws> {
        match self {
            Self::Exact(draws) | Self::Draws(draws) if draws.count > 0 => Ok(draws),
            Self::Lindley | Self::TierneyKadane => Err(needs_draws()),
            _ => Err(Error::Unsupported(
                "This needs posterior draws, and there are none. Raise `draws`.".into(),
            )),
        }
    }
}
