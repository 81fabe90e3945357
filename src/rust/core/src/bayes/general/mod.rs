//! Posteriors under the general likelihood. Its blocks are independent, and each is integrated on a
//! lattice or sampled.

mod answers;
mod approximate;
mod chain;
mod density;
mod fitted;
mod lattice;
mod marginal;
mod modes;
mod prior_targets;
mod tails;
#[cfg(test)]
mod tests;

use self::approximate::Expansion;
use self::density::Density;
use self::fitted::Mixture;
use self::lattice::{Lattice, MOST_DIMENSIONS};
use self::modes::Mode;
use self::tails::{Paths, Ridge};
use super::draws::{normalise, with_weights};
use super::{ebayes, Answers, Bayesian, Choice, Conflict, Draws, Inference, Sampling, Settings};
use crate::error::{Error, Result};
use crate::general::{Data, Model};
use crate::likelihood::{Fit, Likelihood, Prior, PriorTarget, Quantity};
use crate::numeric::progress::Count;
use crate::numeric::random::{Rng, Seed};
use crate::numeric::special::ln_sum;
use crate::numeric::{interrupt, memory};
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

/// The most points that a lattice may have.
pub const MOST_POINTS: usize = 600_000;

/// The importance draws behind a marginal likelihood that quadrature cannot give.
const MARGINAL_DRAWS: usize = 100_000;

#[derive(Debug)]
pub struct Posterior<'a> {
    model: &'a Model,
    data: &'a Data,
    parts: Vec<Part<'a>>,
    fit: OnceCell<Result<Fit>>,
    latest: RefCell<Option<Evaluated>>,
}

/// The quantity that was last asked for, whether on its lattice or at the draws, and its link
/// values there.
type Evaluated = (Quantity, bool, Rc<[f64]>);

/// The posterior of one block. Each thing about it is worked out when it is first needed.
#[derive(Debug)]
struct Part<'a> {
    density: Density<'a>,
    budget: usize,
    modes: OnceCell<Result<Vec<Mode>>>,
    ridges: OnceCell<Vec<Ridge>>,
    paths: OnceCell<Paths>,
    lattice: OnceCell<Option<Lattice>>,
    expansion: OnceCell<Result<Expansion>>,
}

impl Part<'_> {
    fn modes(&self) -> Result<&[Mode]> {
        self.modes.get_or_init(|| self.density.modes()).as_deref().map_err(Error::clone)
    }

    fn ridges(&self) -> Result<&[Ridge]> {
        let mode = &self.modes()?[0];
        Ok(self.ridges.get_or_init(|| tails::ridges(&self.density, mode)))
    }

    fn paths(&self) -> Result<&Paths> {
        let (mode, ridges) = (&self.modes()?[0], self.ridges()?);
        Ok(self.paths.get_or_init(|| Paths::new(&self.density, mode, ridges)))
    }

    /// `None` where quadrature is not practical.
    fn lattice(&self) -> Option<&Lattice> {
        let build = || {
            (self.density.dimension() <= MOST_DIMENSIONS).then_some(())?;
            let (modes, ridges) = (self.modes().ok()?, self.ridges().ok()?);
            let steps = ridges.iter().flat_map(|ridge| &ridge.steps).map(|step| &step.u[..]);
            let starts: Vec<&[f64]> = modes.iter().map(|mode| &mode.at[..]).chain(steps).collect();
            Lattice::new(&self.density, &modes[0], &starts, self.budget)
        };
        self.lattice.get_or_init(build).as_ref()
    }

    fn mixture(&self, rng: &mut Rng) -> Result<Mixture> {
        Ok(Mixture::fitted(&self.density, self.modes()?, rng))
    }
}

fn store(density: &Density, theta: &[f64], draws: &mut Draws, index: usize) {
    density.free().iter().for_each(|&p| draws.links[p * draws.count + index] = theta[p]);
}

impl<'a> Posterior<'a> {
    /// No lattice will have more than `budget` points.
    pub fn new(
        model: &'a Model,
        data: &'a Data,
        (priors, prior_targets): (&[Prior], &[PriorTarget]),
        budget: usize,
    ) -> Self {
        let part = |block| Part {
            density: Density::new((model, block), data, priors, prior_targets),
            budget,
            modes: OnceCell::new(),
            ridges: OnceCell::new(),
            paths: OnceCell::new(),
            lattice: OnceCell::new(),
            expansion: OnceCell::new(),
        };
        let parts = model.blocks.iter().map(part).collect();
        Self { model, data, parts, fit: OnceCell::new(), latest: RefCell::new(None) }
    }

    pub fn check_proper(&self) -> Result<()> {
        let check =
            |part: &Part| part.ridges()?.iter().try_for_each(|ridge| ridge.check(&part.density));
        self.parts.iter().try_for_each(check)
    }

    /// For each parameter, how far the priors of its block lie from the data.
    pub fn conflicts(&self) -> Result<Vec<Conflict>> {
        let mut conflicts = vec![Conflict::NONE; self.model.parameters()];
        for part in &self.parts {
            part.density.record_conflict(&part.modes()?[0], &mut conflicts);
        }
        Ok(conflicts)
    }

    /// The log marginal likelihood, which is not finite unless every prior is proper, and its
    /// Monte Carlo error. Where there is no lattice it comes from importance sampling, on a fixed
    /// stream, so that a posterior always has one answer.
    pub fn ln_marginal(&self) -> Result<(f64, f64)> {
        let (mut total, mut variance, mut rng) = (0.0, 0.0, Seed(0).rng());
        for part in &self.parts {
            total += part.density.ln_constant();
            if let Some(lattice) = part.lattice() {
                total += lattice.ln_integral();
                continue;
            }
            let (mixture, count) = (part.mixture(&mut rng)?, MARGINAL_DRAWS as f64);
            let draws =
                (0..MARGINAL_DRAWS).map(|_| mixture.weighted_draw(&part.density, &mut rng).2);
            let ln_weights: Vec<f64> = draws.filter(|w| w.is_finite()).collect();
            total += ln_sum(ln_weights.iter().copied()) - count.ln();
            variance += normalise(ln_weights).iter().map(|w| w * w).sum::<f64>() - count.recip();
        }
        Ok((total, variance.max(0.0).sqrt()))
    }

    /// The draws, with each chain's acceptance rate if there are chains.
    pub fn sample(
        &self,
        sampling: Sampling,
        seed: Seed,
        threads: usize,
    ) -> Result<(Draws, Vec<f64>)> {
        let draws = match sampling {
            Sampling::Exact { draws } => self.independent_draws(draws, &mut seed.rng())?,
            Sampling::Metropolis(settings) => return self.chains(settings, seed, threads),
            Sampling::Importance { proposal: Choice::Gamma, .. } => {
                return Err(Error::Unsupported(
                    "The gamma proposal is for the cumulative hazard lambda G(t), with exact and \
                     right-censored times. Use proposal = \"fitted\"."
                        .into(),
                ))
            }
            Sampling::Importance { draws, .. } => self.weighted_draws(draws, &mut seed.rng())?,
            Sampling::Lindley | Sampling::TierneyKadane => Draws::default(),
        };
        Ok((draws, Vec::new()))
    }

    fn independent_draws(&self, count: usize, rng: &mut Rng) -> Result<Draws> {
        self.model.check_exact()?;
        let mut draws = Draws::blank(self.model, count);
        let mut made = Count::new(count * self.parts.len(), "draws");
        for part in &self.parts {
            let lattice = part.lattice().ok_or_else(|| {
                Error::Unsupported(
                    "This posterior is too curved or too sharp-edged for quadrature. Use \
                     method = \"mh\"."
                        .into(),
                )
            })?;
            lattice.draw(&part.density, count, rng, |i, theta| {
                made.step();
                store(&part.density, theta, &mut draws, i);
            });
        }
        Ok(draws)
    }

    fn weighted_draws(&self, count: usize, rng: &mut Rng) -> Result<Draws> {
        let (mut draws, mut ln_weights) =
            (Draws::blank(self.model, count), memory::filled(0.0, count));
        let mut made = Count::new(count * self.parts.len(), "draws");
        for part in &self.parts {
            let mixture = part.mixture(rng)?;
            // A draw with no weight may have overflowed, and is stored as the mode.
            let at_mode = part.density.at(&part.modes()?[0].at).1;
            for (i, ln_weight) in ln_weights.iter_mut().enumerate() {
                made.step();
                let (_, theta, ln_ratio) = mixture.weighted_draw(&part.density, rng);
                *ln_weight += ln_ratio;
                store(
                    &part.density,
                    if ln_ratio.is_finite() { &theta } else { &at_mode },
                    &mut draws,
                    i,
                );
            }
        }
        with_weights(draws, ln_weights)
    }

    fn chains(&self, settings: Settings, seed: Seed, threads: usize) -> Result<(Draws, Vec<f64>)> {
        let count = settings.chains * (settings.iterations - settings.burnin);
        let (mut draws, mut acceptance) =
            (Draws::blank(self.model, count), vec![0.0; settings.chains]);
        let free: Vec<&Part> =
            self.parts.iter().filter(|part| part.density.dimension() > 0).collect();
        for (index, part) in free.iter().enumerate() {
            let (seed, mode) = (seed.branch(index), &part.modes()?[0]);
            let mixture = part.mixture(&mut seed.rng())?;
            let runs = chain::sample(&part.density, mode, mixture, settings, seed, threads);
            let visited = runs.iter().flat_map(|run| run.visited.chunks(mode.at.len()));
            for (i, u) in visited.enumerate() {
                interrupt::tick(50);
                store(&part.density, &part.density.objective.theta(u), &mut draws, i);
            }
            acceptance.iter_mut().zip(&runs).for_each(|(sum, run)| *sum += run.acceptance);
        }
        let mean = |sum: f64| if free.is_empty() { 1.0 } else { sum / free.len() as f64 };
        Ok((draws, acceptance.into_iter().map(mean).collect()))
    }
}

impl Bayesian for Model {
    fn check_exact(&self) -> Result<()> {
        match self.blocks.iter().map(|block| block.free.len()).max() {
            Some(d) if d > MOST_DIMENSIONS => Err(Error::Unsupported(format!(
                "This model estimates {d} parameters together, and quadrature handles at most \
                 {MOST_DIMENSIONS}. Use method = \"mh\"."
            ))),
            _ => Ok(()),
        }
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
        let stated = (&inference.priors[..], &inference.prior_targets[..]);
        let posterior = Posterior::new(self, data, stated, MOST_POINTS);
        posterior.check_proper()?;
        let sample = || Ok(posterior.sample(inference.sampling, seed, 1)?.0);
        posterior.summarise(inference, quantities, level, sample, out)
    }

    fn ebayes(
        &self,
        _: &Data,
        _: &[ebayes::Hyper],
        _: &[Quantity],
        _: bool,
    ) -> Result<Vec<ebayes::Answer>> {
        Err(ebayes::not_conjugate())
    }
}
