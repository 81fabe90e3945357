//! Metropolis-Hastings that mixes independent proposals from a fitted [`Mixture`] with
//! random-walk steps.
//!
//! The burn-in tunes the length of the steps, the share of each kind of move, and how many moves
//! are made for each draw that is kept. After it nothing changes. Chains that still mix badly are
//! thrown away: the mixture learns from them, and new ones make more moves.

use super::density::Density;
use super::fitted::Mixture;
use super::modes::Mode;
use crate::bayes::Settings;
use crate::numeric::chains::effective_size;
use crate::numeric::progress::Count;
use crate::numeric::random::{exponential, uniform, Rng, Seed};
use crate::numeric::{memory, parallel, Few};

/// The share of random-walk steps that should be accepted.
const WANTED: f64 = 0.3;

const MOST_MOVES: f64 = 40.0;

/// Chains are run again, up to this often, if they need more draws than this for one effective one.
const ATTEMPTS: usize = 3;
const LONGEST_AUTOCORRELATION: f64 = 3.5;

/// The draws that one chain kept.
#[derive(Debug, Clone, Default)]
pub struct Run {
    /// One point after another.
    pub visited: Vec<f64>,
    pub acceptance: f64,
    moves: usize,
}

pub fn sample(
    density: &Density,
    mode: &Mode,
    mut mixture: Mixture,
    settings: Settings,
    seed: Seed,
    threads: usize,
) -> Vec<Run> {
    let (d, kept) = (mode.at.len(), settings.iterations - settings.burnin);
    let (mut runs, mut fewest_moves) = (vec![Run::default(); settings.chains], 1.0);
    for attempt in 0..ATTEMPTS {
        let run = |(): &mut (), index: usize, out: &mut [Run]| {
            let mut rng = seed.branch(attempt).branch(index).rng();
            let count = settings.count_from(index, 1);
            let mut chain = Chain::start(density, mode, &mixture, count, &mut rng);
            chain.tune(settings.burnin, fewest_moves, &mut rng);
            out[0] = chain.run(kept, &mut rng);
        };
        parallel::fill(&mut runs, 1, threads, || (), run);
        let visited: Vec<f64> = runs.iter().flat_map(|run| &run.visited).copied().collect();
        let (autocorrelation_time, moves) =
            (autocorrelation_time(&visited, d, kept), runs.iter().map(|run| run.moves).min());
        let moves = moves.unwrap_or(1) as f64;
        if autocorrelation_time <= LONGEST_AUTOCORRELATION || moves >= MOST_MOVES {
            break;
        }
        fewest_moves = moves * (0.5 * autocorrelation_time).clamp(2.0, 6.0);
        mixture.learn(&visited, d);
    }
    runs
}

/// The draws for each effective one, in the worst coordinate of chains of a length. It is 1 if they
/// are too short to tell.
fn autocorrelation_time(visited: &[f64], d: usize, length: usize) -> f64 {
    if length < 100 {
        return 1.0;
    }
    let of_coordinate = |i: usize| {
        // Each chain is halved, so that a drift counts as autocorrelation.
        let chains = visited.chunks(d * length).map(|chain| &chain[..d * (length & !1)]);
        let values: Vec<f64> =
            chains.flat_map(|chain| chain.iter().skip(i).step_by(d)).copied().collect();
        values.len() as f64 / effective_size(&values, length / 2)
    };
    (0..d).map(of_coordinate).fold(1.0, f64::max)
}

struct Chain<'c, 'a> {
    density: &'c Density<'a>,
    mixture: Mixture,
    u: Few<f64>,
    value: f64,
    step_size: f64,
    independent_share: f64,
    moves: usize,
    count: Count,
}

impl<'c, 'a> Chain<'c, 'a> {
    /// Starts twice as far out as the posterior would put it, so that R-hat means something.
    fn start(
        density: &'c Density<'a>,
        mode: &Mode,
        mixture: &Mixture,
        count: Count,
        rng: &mut Rng,
    ) -> Self {
        let d = mode.at.len() as f64;
        let mut starts =
            [2.0, 1.0, 0.1].into_iter().map(|size| mixture.pick(rng).step(&mode.at, size, rng));
        let usable = starts.find(|u| density.at(u).0 > mode.value - 10.0 - 3.0 * d);
        let u = usable.unwrap_or_else(|| mode.at.clone());
        let (mixture, value, step_size) = (mixture.clone(), density.at(&u).0, 2.4 / d.sqrt());
        Self { density, mixture, u, value, step_size, independent_share: 0.5, moves: 1, count }
    }

    /// True if the proposal was accepted.
    fn propose(&mut self, independent: bool, rng: &mut Rng) -> bool {
        let component = self.mixture.pick(rng);
        let (u, ln_correction) = if independent {
            let u = component.draw(rng);
            let ln_correction = self.mixture.ln_ratio(&self.u, &u);
            (u, ln_correction)
        } else {
            (component.step(&self.u, self.step_size, rng), 0.0)
        };
        let value = self.density.at(&u).0;
        let accepted = value - self.value + ln_correction + exponential(rng) > 0.0;
        if accepted {
            (self.u, self.value) = (u, value);
        }
        accepted
    }

    fn run(&mut self, draws: usize, rng: &mut Rng) -> Run {
        let (mut visited, mut accepted) = (Vec::new(), 0);
        memory::reserve(&mut visited, draws * self.u.len());
        for _ in 0..draws {
            self.count.step();
            for _ in 0..self.moves {
                accepted += usize::from(self.propose(uniform(rng) < self.independent_share, rng));
            }
            visited.extend(&self.u);
        }
        Run {
            visited,
            acceptance: accepted as f64 / (draws * self.moves) as f64,
            moves: self.moves,
        }
    }

    fn tune(&mut self, burnin: usize, fewest_moves: f64, rng: &mut Rng) {
        let (first, mut hits, mut visited) = (burnin / 2, 0, Vec::new());
        for i in 0..first {
            self.count.step();
            let accepted = self.propose(i % 2 == 0, rng);
            if i % 2 == 0 {
                hits += usize::from(accepted);
            } else {
                self.step_size *= ((f64::from(accepted) - WANTED) / (1.0 + i as f64).sqrt()).exp();
            }
            if i > first / 10 && visited.len() < 20_000 {
                visited.push((self.u.clone(), 1.0));
            }
        }
        // Where independent proposals have failed before, the random walk keeps its half.
        if first >= 50 && fewest_moves == 1.0 {
            self.independent_share = (4.0 * hits as f64 / first as f64).clamp(0.3, 0.95);
            if let [only] = &mut self.mixture.components[..] {
                *only = only.clone().lightened(&visited);
            }
        }
        let trial = self.run(burnin - first, rng);
        let autocorrelation_time =
            autocorrelation_time(&trial.visited, self.u.len(), burnin - first);
        self.moves = (0.5 * autocorrelation_time).max(fewest_moves).min(MOST_MOVES) as usize;
    }
}
