//! Random streams that depend on a seed and a path alone, and the draws made from them.

use super::simd::{map_in_place, Ln};
use rand::{RngExt, SeedableRng};
use rand_distr::{Binomial, Distribution, Exp1, Gamma, Open01, StandardNormal};

pub type Rng = rand_xoshiro::Xoshiro256PlusPlus;

/// A node in a tree of seeds: each replicate and chain takes its own branch.
#[derive(Debug, Clone, Copy)]
pub struct Seed(pub u64);

impl Seed {
    pub fn branch(self, index: usize) -> Self {
        let scramble = |x| rand_xoshiro::SplitMix64::seed_from_u64(x).random::<u64>();
        Self(scramble(scramble(self.0).wrapping_add(index as u64)))
    }

    pub fn rng(self) -> Rng {
        Rng::seed_from_u64(self.0)
    }
}

/// Uniform on the open interval (0, 1).
#[inline]
pub fn uniform(rng: &mut Rng) -> f64 {
    rng.sample(Open01)
}

/// Uniform on `0..n`.
#[inline]
pub fn below(rng: &mut Rng, n: u64) -> u64 {
    rng.random_range(0..n)
}

#[inline]
pub fn exponential(rng: &mut Rng) -> f64 {
    Exp1.sample(rng)
}

#[inline]
pub fn normal(rng: &mut Rng) -> f64 {
    StandardNormal.sample(rng)
}

pub fn binomial(rng: &mut Rng, n: u64, p: f64) -> u64 {
    Binomial::new(n, p.clamp(0.0, 1.0)).map_or(0, |law| law.sample(rng))
}

/// An index drawn with the given probabilities.
#[inline]
pub fn categorical(rng: &mut Rng, shares: &[f64]) -> usize {
    if shares.len() == 1 {
        return 0;
    }
    let mut left = uniform(rng);
    let reached = |share: &f64| {
        left -= share;
        left < 0.0
    };
    let last = || shares.iter().rposition(|&share| share > 0.0).unwrap_or(0);
    shares.iter().position(reached).unwrap_or_else(last)
}

/// How many of `draws` units, taken without replacement, are among the `marked`.
pub fn hypergeometric(rng: &mut Rng, mut marked: u64, mut other: u64, mut draws: u64) -> u64 {
    let mut taken = 0;
    // Give every unit a uniform key and take the smallest. Splitting the keys at the expected
    // cut leaves about the square root of the draws to settle, so a billion units cost little.
    while draws > 16 && marked > 0 && other > 0 {
        let cut = draws as f64 / (marked + other) as f64;
        let (a, b) = (binomial(rng, marked, cut), binomial(rng, other, cut));
        if a + b <= draws {
            (taken, draws) = (taken + a, draws - a - b);
            (marked, other) = (marked - a, other - b);
        } else {
            (marked, other) = (a, b);
        }
    }
    while draws > 0 && marked > 0 && other > 0 {
        let hit = u64::from(below(rng, marked + other) < marked);
        (taken, draws) = (taken + hit, draws - 1);
        (marked, other) = (marked - hit, other + hit - 1);
    }
    taken + draws.min(marked)
}

/// Draws the logarithm of a Gamma(shape, 1) variate, which for small shapes underflows itself.
#[derive(Debug, Clone, Copy)]
pub struct LnGamma {
    shape: f64,
    law: Option<Gamma<f64>>,
}

impl LnGamma {
    pub fn new(shape: f64) -> Self {
        let law = Gamma::new(shape + f64::from(shape < 1.0), 1.0).ok();
        Self { shape, law }
    }

    pub fn fill(&self, out: &mut [f64], rng: &mut Rng) {
        let Some(law) = self.law else { return out.fill(f64::NAN) };
        out.iter_mut().for_each(|x| *x = law.sample(rng));
        map_in_place(Ln, out);
        if self.shape < 1.0 {
            out.iter_mut().for_each(|x| *x -= exponential(rng) / self.shape);
        }
    }

    pub fn draw(&self, rng: &mut Rng) -> f64 {
        let mut one = [0.0];
        self.fill(&mut one, rng);
        one[0]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::summary::Moments;

    #[test]
    fn hypergeometric_has_the_textbook_mean_and_variance() {
        let mut rng = Seed(1).rng();
        let huge = (2_000_000_000, 1_000_000_000, 2_500_000_000);
        for (marked, other, draws) in [(5, 9, 6), (40, 60, 70), huge] {
            let n = (marked + other) as f64;
            let (p, k) = (marked as f64 / n, draws as f64);
            let variance = k * p * (1.0 - p) * (n - k) / (n - 1.0);
            let draw = |_| hypergeometric(&mut rng, marked, other, draws) as f64;
            let seen: Moments = (0..20_000).map(draw).collect();
            assert!((seen.mean - k * p).abs() < 4.0 * (variance / 2e4).sqrt());
            assert!((seen.variance() / variance - 1.0).abs() < 0.04);
        }
    }
}
