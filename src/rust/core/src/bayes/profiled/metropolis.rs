//! Metropolis-Hastings on the coordinates, with a gamma draw of each rate at every iteration.
//!
//! The target has the rates integrated out, so their strong correlation with the shapes does not
//! slow the chain. Each iteration is a random-walk step or an independent proposal from a fitted
//! t distribution. Both are tuned during the burn-in and then left alone.

use super::marginal_posterior::MarginalPosterior;
use super::posterior::Posterior;
use super::rates::{draw_rates, record};
use super::slice::{ln_exposures, Point};
use crate::bayes::proposal::Proposal;
use crate::bayes::{Draws, Settings};
use crate::numeric::ascend::Peak;
use crate::numeric::progress::Count;
use crate::numeric::random::{exponential, uniform, Rng, Seed};
use crate::numeric::{memory, parallel, Few};
use crate::profiled::Objective;

/// The draws, one chain after another, and each chain's acceptance rate.
pub fn sample(
    posterior: &Posterior,
    settings: Settings,
    seed: Seed,
    threads: usize,
) -> (Draws, Vec<f64>) {
    let (model, kept) = (posterior.model, settings.iterations - settings.burnin);
    let targets: Vec<Target> = posterior.marginals.iter().map(Target::of).collect();
    let mut chains = vec![(Draws::default(), 0.0); settings.chains];
    let run = |(): &mut (), index: usize, out: &mut [(Draws, f64)]| {
        let (mut rng, mut draws, mut accepted) =
            (seed.branch(index).rng(), Draws::blank(model, kept), 0);
        let mut count = settings.count_from(index, targets.len());
        for target in &targets {
            let mut chain = Chain::start(target, &mut rng);
            chain.tune(settings.burnin, &mut count, &mut rng);
            for i in 0..kept {
                count.step();
                let independent = uniform(&mut rng) < chain.independent_share;
                accepted += usize::from(chain.advance(independent, &mut rng));
                record(&target.objective, &chain.here.u, &chain.here.ln_exposures, &mut draws, i);
            }
            draw_rates(&target.objective, &mut draws, &mut rng);
        }
        out[0] = (draws, accepted as f64 / (kept * targets.len()) as f64);
    };
    parallel::fill(&mut chains, 1, threads, || (), run);
    let columns: Vec<&[f64]> =
        (0..model.len()).flat_map(|p| chains.iter().map(move |chain| chain.0.column(p))).collect();
    let mut links = Vec::new();
    memory::reserve(&mut links, columns.len() * kept);
    columns.iter().for_each(|column| links.extend_from_slice(column));
    let draws = Draws { links, count: kept * settings.chains, weights: Vec::new() };
    (draws, chains.iter().map(|chain| chain.1).collect())
}

/// What chains need of a [`MarginalPosterior`], whose caches cannot be shared among threads.
struct Target<'a> {
    objective: Objective<'a>,
    mode: Peak,
    proposal: Proposal,
}

impl<'a> Target<'a> {
    fn of(marginal: &MarginalPosterior<'a>) -> Self {
        Self {
            objective: marginal.objective,
            mode: marginal.mode.clone(),
            proposal: marginal.proposal(),
        }
    }
}

struct Chain<'a> {
    objective: Objective<'a>,
    here: Point,
    proposal: Proposal,
    step_size: f64,
    independent_share: f64,
}

impl<'a> Chain<'a> {
    /// Starts twice as far out as the posterior would put it, so that R-hat means something.
    fn start(Target { objective, mode, proposal }: &Target<'a>, rng: &mut Rng) -> Self {
        let point = |size| Point::new(objective, &proposal.step(&mode.at, size, rng));
        let usable = [2.0, 1.0, 0.1]
            .into_iter()
            .map(point)
            .find(|point| point.ln_density > mode.value - 100.0);
        let here = usable.unwrap_or_else(|| Point::new(objective, &mode.at));
        let step_size = 2.4 / (here.u.len() as f64).sqrt();
        Self {
            objective: *objective,
            here,
            proposal: proposal.clone(),
            step_size,
            independent_share: 0.5,
        }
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
        let sums = self.objective.sums(&u);
        let ln_density = self.objective.value(&u, &sums);
        let gain = ln_density - self.here.ln_density + ln_correction;
        let accepted = gain.is_finite() && gain + exponential(rng) > 0.0;
        if accepted {
            let found = ln_exposures(&self.objective, &u, &sums);
            self.here.ln_exposures.iter_mut().zip(found).for_each(|(old, new)| *old = new);
            self.here.u.copy_from_slice(&u);
            self.here.ln_density = ln_density;
        }
        accepted
    }

    fn tune(&mut self, burnin: usize, count: &mut Count, rng: &mut Rng) {
        let d = self.here.u.len();
        let wanted = if d == 1 { 0.44 } else { 0.3 };
        let mut visited: Vec<(Few<f64>, f64)> = Vec::new();
        let mut hits = 0;
        for i in 0..if d > 0 { burnin } else { 0 } {
            count.step();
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
            // A quarter of the burn-in counted hits. Propose independently about as often as it
            // works.
            let acceptance = 4.0 * hits as f64 / burnin as f64;
            self.independent_share = (1.1 * acceptance).clamp(0.2, 0.96);
        }
    }
}
