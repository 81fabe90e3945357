//! Metropolis-Hastings on the coordinates, with a gamma draw of each rate at every iteration.
//!
//! The target has the rates integrated out, so their strong correlation with the shapes does not
//! slow the chain. Each iteration is a random-walk step or an independent proposal from a fitted
//! t distribution. Both are tuned during the burn-in and then left alone.

use super::draws::{draw_rates, record, Draws};
use super::field::Field;
use super::line::Spot;
use super::posterior::Posterior;
use super::proposal::Proposal;
use crate::numeric::random::{exponential, uniform, Rng, Seed};
use crate::numeric::Few;

#[derive(Debug, Clone, Copy)]
pub struct Settings {
    /// For each chain, with the burn-in.
    pub iterations: usize,
    pub burnin: usize,
    pub chains: usize,
}

/// The draws, one chain after another, and each chain's acceptance rate.
pub fn sample(posterior: &Posterior, settings: Settings, seed: Seed) -> (Draws, Vec<f64>) {
    let kept = settings.iterations - settings.burnin;
    let mut draws = Draws::blank(posterior.model, kept * settings.chains);
    let run = |index: usize| {
        let (mut rng, mut accepted) = (seed.branch(index).rng(), 0);
        for field in &posterior.fields {
            let mut chain = Chain::start(field, &mut rng);
            chain.tune(settings.burnin, &mut rng);
            let rows = index * kept..(index + 1) * kept;
            for i in rows.clone() {
                let independent = uniform(&mut rng) < chain.independent_share;
                accepted += usize::from(chain.advance(independent, &mut rng));
                record(&field.objective, &chain.here.u, &chain.here.ln_rates, &mut draws, i);
            }
            draw_rates(&field.objective, &mut draws, rows, &mut rng);
        }
        accepted as f64 / (kept * posterior.fields.len()) as f64
    };
    let acceptance = (0..settings.chains).map(run).collect();
    (draws, acceptance)
}

struct Chain<'f, 'a> {
    field: &'f Field<'a>,
    here: Spot,
    proposal: Proposal,
    step_size: f64,
    independent_share: f64,
}

impl<'f, 'a> Chain<'f, 'a> {
    /// Starts twice as far out as the posterior would put it, so that R-hat means something.
    fn start(field: &'f Field<'a>, rng: &mut Rng) -> Self {
        let proposal = Proposal::at_mode(field);
        let spot = |size| Spot::new(&field.objective, &proposal.step(&field.mode.at, size, rng));
        let usable = [2.0, 1.0, 0.1]
            .into_iter()
            .map(spot)
            .find(|spot| spot.ln_density > field.mode.value - 100.0);
        let here = usable.unwrap_or_else(|| Spot::new(&field.objective, &field.mode.at));
        let step_size = 2.4 / (here.u.len() as f64).sqrt();
        Self { field, here, proposal, step_size, independent_share: 0.5 }
    }

    /// One iteration; true if the proposal was accepted.
    fn advance(&mut self, independent: bool, rng: &mut Rng) -> bool {
        if self.here.u.is_empty() {
            return true;
        }
        let (u, ln_correction) = if independent {
            let u = self.proposal.draw(rng);
            let ln_correction = self.proposal.ln_ratio(&self.here.u, &u);
            (u, ln_correction)
        } else {
            (self.proposal.step(&self.here.u, self.step_size, rng), 0.0)
        };
        let there = Spot::new(&self.field.objective, &u);
        let gain = there.ln_density - self.here.ln_density + ln_correction;
        let accepted = gain.is_finite() && gain + exponential(rng) > 0.0;
        if accepted {
            self.here = there;
        }
        accepted
    }

    fn tune(&mut self, burnin: usize, rng: &mut Rng) {
        let d = self.here.u.len();
        let wanted = if d == 1 { 0.44 } else { 0.3 };
        let mut visited: Vec<(Few<f64>, f64)> = Vec::new();
        let mut hits = 0;
        for i in 0..if d > 0 { burnin } else { 0 } {
            let independent = i % 2 == 0;
            let accepted = self.advance(independent, rng);
            if independent {
                hits += usize::from(accepted && 2 * i > burnin);
            } else {
                self.step_size *= ((f64::from(accepted) - wanted) / (1.0 + i as f64).sqrt()).exp();
            }
            if i > burnin / 10 && visited.len() < 20_000 {
                visited.push((self.here.u.clone(), 1.0));
            }
            if (i == burnin / 2 || i + 1 == burnin) && visited.len() > 100 * d {
                if let Some(fitted) = Proposal::through(&visited) {
                    self.proposal = fitted.lightened(&visited);
                }
            }
        }
        if burnin >= 100 {
            self.independent_share = (4.4 * hits as f64 / burnin as f64).clamp(0.2, 0.96);
        }
    }
}
