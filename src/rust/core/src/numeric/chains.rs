//! Convergence diagnostics for Markov chains, after Vehtari and others (2021).

use super::interrupt;
use super::special::normal_quantile;
use super::summary::{sum, sum_of, Moments};

/// Split-chain diagnostics on ranks, for chains of one length.
#[derive(Debug)]
pub struct Diagnoser {
    chains: usize,
    /// The normal score of each rank.
    scores: Vec<f64>,
}

#[derive(Debug, Clone, Copy)]
pub struct Diagnosis {
    /// The larger of the bulk and the folded R-hat.
    pub rhat: f64,
    /// The bulk effective sample size.
    pub ess: f64,
}

impl Diagnoser {
    pub fn new(chains: usize, length: usize) -> Self {
        let n = 2 * chains * (length / 2);
        let mut scores = vec![0.0; n];
        for i in 0..n / 2 {
            scores[i] = normal_quantile((i as f64 + 0.625) / (n as f64 + 0.25));
            scores[n - 1 - i] = -scores[i];
        }
        Self { chains, scores }
    }

    /// `draws` holds one chain after another.
    pub fn diagnose(&self, draws: &[f64]) -> Diagnosis {
        let length = draws.len() / self.chains;
        let half = length / 2;
        let halves = draws
            .chunks(length)
            .flat_map(|chain| chain[..half].iter().chain(&chain[length - half..]));
        let mut ranked: Vec<(f64, usize)> = halves.copied().zip(0..).collect();
        ranked.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let bulk = self.normalised(&ranked);
        let median = 0.5 * (ranked[ranked.len() / 2 - 1].0 + ranked[ranked.len() / 2].0);
        ranked.iter_mut().for_each(|draw| draw.0 = (draw.0 - median).abs());
        ranked[..self.scores.len() / 2].reverse();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let rhat = |values: &[f64]| {
            let (within, total) = variances(values, half);
            (total / within).sqrt()
        };
        Diagnosis {
            rhat: rhat(&bulk).max(rhat(&self.normalised(&ranked))),
            ess: effective_size(&bulk, half),
        }
    }

    fn normalised(&self, ranked: &[(f64, usize)]) -> Vec<f64> {
        interrupt::tick(ranked.len());
        let (mut values, mut rank) = (vec![0.0; ranked.len()], 0);
        for ties in ranked.chunk_by(|a, b| a.0 == b.0) {
            let score = 0.5
                * (self.scores[rank + (ties.len() - 1) / 2] + self.scores[rank + ties.len() / 2]);
            ties.iter().for_each(|draw| values[draw.1] = score);
            rank += ties.len();
        }
        values
    }
}

fn mean(values: &[f64]) -> f64 {
    sum(values) / values.len() as f64
}

fn lagged_products(chain: &[f64], mean: f64, lag: usize) -> f64 {
    sum_of(chain, &chain[lag..], |a, b| (a - mean) * (b - mean))
}

/// The variance within chains of the given length, and the estimate of the whole variance.
fn variances(values: &[f64], length: usize) -> (f64, f64) {
    let means: Vec<f64> = values.chunks(length).map(mean).collect();
    let squares: f64 =
        values.chunks(length).zip(&means).map(|(c, &m)| lagged_products(c, m, 0)).sum();
    let between =
        if means.len() > 1 { means.iter().copied().collect::<Moments>().variance() } else { 0.0 };
    (squares / (values.len() - means.len()) as f64, squares / values.len() as f64 + between)
}

/// The effective size of chains of the given length, by Geyer's initial monotone sequence.
pub fn effective_size(values: &[f64], length: usize) -> f64 {
    let (within, total) = variances(values, length);
    let means: Vec<f64> = values.chunks(length).map(mean).collect();
    let correlation = |lag: usize| {
        interrupt::tick(values.len() / 4);
        let products = values.chunks(length).zip(&means).map(|(c, &m)| lagged_products(c, m, lag));
        1.0 - (within - products.sum::<f64>() / values.len() as f64) / total
    };
    let mut pair = 1.0 + correlation(1);
    let mut time = 2.0 * pair - 1.0;
    // Past lag 64 the sum is sampled ever more thinly, so that a stuck chain costs little.
    let mut lag = 2;
    while lag + 3 < length && pair > 0.0 {
        let stride = (lag / 32).max(1);
        pair = (correlation(lag) + correlation(lag + 1)).clamp(0.0, pair);
        time += 2.0 * pair * stride as f64;
        lag += 2 * stride;
    }
    let n = values.len() as f64;
    if total > 0.0 {
        n / time.max(n.log10().recip())
    } else {
        f64::NAN
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::random::{normal, Seed};

    #[test]
    fn an_autoregression_has_its_known_effective_size() {
        let (mut rng, mut x) = (Seed(1).rng(), 0.0);
        let step = |_| {
            x = 0.8 * x + normal(&mut rng);
            x
        };
        let mut draws: Vec<f64> = (0..200_000).map(step).collect();
        let diagnoser = Diagnoser::new(4, 50_000);
        let mixed = diagnoser.diagnose(&draws);
        assert!((mixed.ess / (200_000.0 / 9.0) - 1.0).abs() < 0.1 && mixed.rhat < 1.005);
        draws[..50_000].iter_mut().for_each(|x| *x += 2.0);
        assert!(diagnoser.diagnose(&draws).rhat > 1.05);
    }
}
