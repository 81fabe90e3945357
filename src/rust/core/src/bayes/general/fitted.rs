//! A mixture of t distributions that is fitted to a posterior, by rounds of importance sampling.
//!
//! It starts with the curvature at each mode. Each round draws from it and moves every component
//! to the weighted moments of its own draws. If one component cannot follow a curved posterior,
//! more are added where the weights are large.

use super::density::Density;
use super::modes::Mode;
use crate::bayes::draws::normalise;
use crate::bayes::proposal::Proposal;
use crate::general::Inputs;
use crate::numeric::random::{categorical, Rng};
use crate::numeric::special::ln_sum;
use crate::numeric::Few;

const ROUNDS: usize = 7;

/// An effective share of the draws that needs no improving.
const GOOD: f64 = 0.6;

/// Components are added in at most this many dimensions, and up to this number.
const MOST_DIMENSIONS: usize = 10;
const MOST_COMPONENTS: usize = 6;

#[derive(Debug, Clone)]
pub struct Mixture {
    pub components: Vec<Proposal>,
    /// They sum to one.
    pub shares: Vec<f64>,
}

impl Mixture {
    pub fn fitted(density: &Density, modes: &[Mode], rng: &mut Rng) -> Self {
        let d = density.dimension();
        let components = modes.iter().map(|mode| Proposal::new(&mode.at, mode.factor())).collect();
        let mut mixture =
            Self { components, shares: vec![(modes.len() as f64).recip(); modes.len()] };
        let mut best = (0.0, mixture.clone());
        for round in 0..if d > 0 { ROUNDS } else { 0 } {
            let count = (200 * d * mixture.shares.len().min(3)).min(6000);
            let pilot = (0..count).map(|_| mixture.weighted_draw(density, rng));
            let (places, ln_weights): (Vec<_>, Vec<_>) = pilot.map(|(u, _, w)| (u, w)).unzip();
            let points: Vec<(Few<f64>, f64)> =
                places.into_iter().zip(normalise(ln_weights)).collect();
            let share = effective_size(&points) / count as f64;
            // Early rounds can miss a tail altogether, and so look better than they are.
            if share > 0.7 * best.0 {
                best = (share, mixture.clone());
            }
            if round > 0 && share > GOOD {
                break;
            }
            if round > 0 && d <= MOST_DIMENSIONS {
                mixture.extend(&points);
            }
            for _ in 0..if mixture.shares.len() > 1 { 3 } else { 1 } {
                mixture.refit(&points);
            }
        }
        best.1
    }

    /// Fits it again to the points of some chains, with new components where it covers them least.
    pub fn learn(&mut self, visited: &[f64], d: usize) {
        let thinned = visited.chunks(d).step_by(visited.len() / d / 4000 + 1);
        let mut points: Vec<(Few<f64>, f64)> =
            thinned.map(|u| (Few::from_slice(u), -self.ln_density(u))).collect();
        if d <= MOST_DIMENSIONS {
            self.extend(&points);
        }
        let weight = (points.len() as f64).recip();
        points.iter_mut().for_each(|point| point.1 = weight);
        (0..3).for_each(|_| self.refit(&points));
    }

    /// Adds components at the heaviest draws.
    fn extend(&mut self, points: &[(Few<f64>, f64)]) {
        let mut heaviest: Vec<_> = points.iter().collect();
        heaviest.sort_by(|a, b| b.1.total_cmp(&a.1));
        heaviest.dedup_by(|a, b| a.0 == b.0);
        let room = MOST_COMPONENTS.saturating_sub(self.shares.len()).min(2);
        for (u, _) in heaviest.into_iter().take(room) {
            self.components.push(self.components[0].moved(u));
            self.shares.iter_mut().for_each(|share| *share *= 0.85);
            self.shares.push(0.15);
        }
    }

    /// One step of EM. A component with too few draws of its own stays as it is.
    fn refit(&mut self, points: &[(Few<f64>, f64)]) {
        let totals: Vec<f64> = points.iter().map(|(u, _)| self.ln_density(u)).collect();
        for (component, share) in self.components.iter_mut().zip(&mut self.shares) {
            let owned = |((u, weight), total): (&(Few<f64>, f64), &f64)| {
                (u.clone(), weight * *share * (component.ln_normalised(u) - total).exp())
            };
            let members: Vec<_> = points.iter().zip(&totals).map(owned).collect();
            let d = members[0].0.len() as f64;
            if effective_size(&members) > d * (4.0 + 0.5 * d) {
                *component = Proposal::through(&members).unwrap_or_else(|| component.clone());
            }
            *share = members.iter().map(|point| point.1).sum::<f64>().max(0.03);
        }
        let total: f64 = self.shares.iter().sum();
        self.shares.iter_mut().for_each(|share| *share /= total);
    }

    pub fn pick(&self, rng: &mut Rng) -> &Proposal {
        match &self.components[..] {
            [only] => only,
            all => &all[categorical(rng, &self.shares)],
        }
    }

    pub fn ln_density(&self, u: &[f64]) -> f64 {
        match &self.components[..] {
            [only] => only.ln_normalised(u),
            all => ln_sum(
                all.iter()
                    .zip(&self.shares)
                    .map(|(component, w)| w.ln() + component.ln_normalised(u)),
            ),
        }
    }

    /// The log of the density at `u` over that at `other`.
    pub fn ln_ratio(&self, u: &[f64], other: &[f64]) -> f64 {
        match &self.components[..] {
            [only] => only.ln_ratio(u, other),
            _ => self.ln_density(u) - self.ln_density(other),
        }
    }

    /// A draw, its link values and its log importance weight.
    pub fn weighted_draw(&self, density: &Density, rng: &mut Rng) -> (Few<f64>, Inputs<f64>, f64) {
        let u = self.pick(rng).draw(rng);
        let (value, theta) = density.at(&u);
        let ln_weight = value - self.ln_density(&u);
        (u, theta, ln_weight)
    }
}

fn effective_size(points: &[(Few<f64>, f64)]) -> f64 {
    let sum = |power: i32| points.iter().map(|point| point.1.powi(power)).sum::<f64>();
    sum(1).powi(2) / sum(2)
}
