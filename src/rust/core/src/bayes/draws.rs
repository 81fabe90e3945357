//! Draws from a posterior.

use super::weighted::Weighted;
use crate::family::Level;
use crate::likelihood::{Model, Objective, Quantity};
use crate::numeric::interrupt;
use crate::numeric::random::{LnGamma, Rng};
use crate::numeric::Few;

#[derive(Debug, Clone, Default)]
pub struct Draws {
    /// Link values: all draws of the first parameter, then of the second, and so on.
    pub links: Vec<f64>,
    pub count: usize,
    /// Weights that sum to one, or none if they are equal.
    pub weights: Vec<f64>,
}

impl Draws {
    /// Room for `count` draws, with the fixed parameters in place.
    pub fn blank(model: &Model, count: usize) -> Self {
        let mut links = Vec::with_capacity(count * model.len());
        for link in &model.fixed {
            links.resize(links.len() + count, link.unwrap_or(0.0));
        }
        Self { links, count, weights: Vec::new() }
    }

    pub fn column(&self, parameter: usize) -> &[f64] {
        &self.links[parameter * self.count..][..self.count]
    }

    pub fn weight(&self, draw: usize) -> f64 {
        self.weights.get(draw).copied().unwrap_or((self.count as f64).recip())
    }

    /// Applies `f` to each draw of all the parameters.
    pub fn map<T>(&self, mut f: impl FnMut(&[f64]) -> T) -> Vec<T> {
        let mut theta = vec![0.0; self.links.len() / self.count];
        let each = |draw: usize| {
            interrupt::tick(50);
            theta
                .iter_mut()
                .enumerate()
                .for_each(|(p, link)| *link = self.links[p * self.count + draw]);
            f(&theta)
        };
        (0..self.count).map(each).collect()
    }

    /// A quantity's values on its own scale.
    pub fn values(&self, model: &Model, quantity: Quantity) -> Weighted {
        let scale = quantity.scale(model);
        let values = self.map(|theta| scale.natural(quantity.link(model, theta)));
        let pairs = values.into_iter().enumerate().map(|(draw, value)| (value, self.weight(draw)));
        Weighted(pairs.filter(|pair| pair.1 > 0.0).collect())
    }
}

/// Completes draws of a block's coordinates with gamma draws of its rates.
#[derive(Debug)]
pub struct Recorder<'a> {
    objective: Objective<'a>,
    gammas: Few<LnGamma>,
}

impl<'a> Recorder<'a> {
    pub fn new(objective: Objective<'a>) -> Self {
        let gamma = |pool| LnGamma::new(objective.failures(pool) + objective.pool_prior(pool).0);
        Self { objective, gammas: (0..objective.block.pools.len()).map(gamma).collect() }
    }

    #[inline]
    pub fn record(
        &self,
        u: &[f64],
        ln_rates: &[f64],
        draws: &mut Draws,
        index: usize,
        rng: &mut Rng,
    ) {
        let Objective { model, block, .. } = self.objective;
        for (i, &parameter) in block.coordinates.iter().enumerate() {
            draws.links[parameter * draws.count + index] = self.objective.to_link(i, u[i]);
        }
        for ((pool, gamma), ln_rate) in block.pools.iter().zip(&self.gammas).zip(ln_rates) {
            let ln_rate = gamma.draw(rng) - ln_rate;
            draws.links[pool.parameter * draws.count + index] = match model.family.level {
                Level::Rate => ln_rate,
                level => level.ln_reported(&self.objective.shape(pool.cells[0].0, u), ln_rate),
            };
        }
    }
}
