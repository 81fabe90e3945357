//! Stochastic EM: each withdrawn unit's lifetime is drawn, and the completed sample is fitted.

use super::completion::{complete, maximise};
use super::Fit;
use crate::error::{Error, Result};
use crate::likelihood::Model;
use crate::numeric::chains::effective_size;
use crate::numeric::random::{categorical, uniform, Rng};
use crate::numeric::summary::Moments;
use crate::sample::Data;

/// The most withdrawn units; each is simulated in every iteration.
const MAX_UNITS: f64 = 1e6;

#[derive(Debug, Clone, Copy)]
pub struct Settings {
    /// With the burn-in.
    pub iterations: usize,
    pub burnin: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self { iterations: 1200, burnin: 200 }
    }
}

#[derive(Debug, Clone)]
pub struct Chain {
    /// For each parameter, its value at every iteration.
    pub values: Vec<Vec<f64>>,
    /// The Monte Carlo standard error of each average.
    pub errors: Vec<f64>,
    /// Iterations whose completed sample had no maximum, and which left the chain where it was.
    pub skipped: usize,
}

/// The average after the burn-in, with the covariance of the maximum likelihood estimate.
pub fn fit(model: &Model, data: &Data, settings: Settings, rng: &mut Rng) -> Result<(Fit, Chain)> {
    let units: f64 = data.groups.iter().flat_map(|group| group.rows()).map(|(_, d, w)| w - d).sum();
    if units > MAX_UNITS {
        return Err(Error::TooLarge(format!(
            "Stochastic EM simulates every withdrawn unit and takes at most {MAX_UNITS}, but this \
             sample has {units}. Use method = \"newton\" or \"em\"."
        )));
    }
    let mut fit = Fit::newton(model, data)?;
    let (mut theta, mut filled) = (fit.theta.clone(), model.empty_data());
    let mut chain = Chain { values: vec![Vec::new(); model.len()], errors: Vec::new(), skipped: 0 };
    for _ in 0..settings.iterations {
        complete(model, data, &theta, &mut filled, |remainder, count, shares, group| {
            for _ in 0..count as u64 {
                let p = uniform(rng);
                if remainder.outlives > 0.0 && uniform(rng) < remainder.outlives {
                    group.push(remainder.horizon, 0.0, 1.0, 0);
                } else {
                    group.push(remainder.quantile(p, 1.0 - p), 1.0, 0.0, categorical(rng, shares));
                }
            }
        });
        chain.skipped += usize::from(!maximise(model, &filled, &mut theta));
        for (i, values) in chain.values.iter_mut().enumerate() {
            values.push(model.scale(i).natural(theta[i]));
        }
    }
    for (i, values) in chain.values.iter().enumerate() {
        let kept = &values[settings.burnin..];
        let moments: Moments = kept.iter().copied().collect();
        let error = (moments.variance() / effective_size(kept, kept.len())).sqrt();
        chain.errors.push(if error > 0.0 { error } else { 0.0 });
        if moments.squares > 0.0 {
            fit.theta[i] = model.scale(i).link(moments.mean);
        }
    }
    (fit.loglik, fit.iterations) = (model.loglik(data, &fit.theta), settings.iterations);
    Ok((fit, chain))
}
