//! Draws from a posterior.

use super::weighted::Weighted;
use crate::error::{Error, Result};
use crate::likelihood::{Likelihood, Quantity, Scale};
use crate::numeric::{interrupt, memory, progress};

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
    pub fn blank(model: &impl Likelihood, count: usize) -> Self {
        let mut links = Vec::new();
        memory::reserve(&mut links, count * model.parameters());
        for link in model.fixed() {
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
            progress::pulse();
            theta
                .iter_mut()
                .enumerate()
                .for_each(|(p, link)| *link = self.links[p * self.count + draw]);
            f(&theta)
        };
        memory::collect((0..self.count).map(each))
    }

    /// A quantity's values on its own scale.
    pub fn values(&self, model: &impl Likelihood, quantity: Quantity) -> Weighted {
        let scale = quantity.scale(model);
        match quantity {
            Quantity::Parameter(p) => self.weighted(scale, self.column(p)),
            _ => self.weighted(scale, &self.map(|theta| quantity.link(model, theta))),
        }
    }

    /// The same, from its link value at each draw.
    pub(super) fn weighted(&self, scale: Scale, links: &[f64]) -> Weighted {
        let equal = (self.count as f64).recip();
        Weighted::new(scale, links, |draw| self.weights.get(draw).copied().unwrap_or(equal))
    }
}

pub(super) fn needs_draws() -> Error {
    Error::Unsupported(
        "The approximations of Lindley and of Tierney and Kadane give means and LINEX estimates, \
         but no draws, medians or intervals. Use method = \"exact\"."
            .into(),
    )
}

/// Draws with their importance weights.
pub(super) fn with_weights(mut draws: Draws, ln_weights: Vec<f64>) -> Result<Draws> {
    draws.weights = normalise(ln_weights);
    if draws.weights.iter().any(|weight| weight.is_nan()) {
        return Err(Error::Numeric(
            "Every importance weight is zero. Use method = \"exact\".".into(),
        ));
    }
    Ok(draws)
}

/// Weights that sum to one, from their logarithms.
pub(super) fn normalise(mut ln_weights: Vec<f64>) -> Vec<f64> {
    let most = ln_weights.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    ln_weights.iter_mut().for_each(|w| *w = (*w - most).exp());
    let total: f64 = ln_weights.iter().sum();
    ln_weights.into_iter().map(|w| w / total).collect()
}
