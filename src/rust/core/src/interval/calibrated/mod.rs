//! Intervals that compare the signed likelihood root with its simulated distribution.
//!
//! At a trial value of the quantity, samples are simulated under the same plan from the best
//! model with that value. An end of the interval is where the observed root equals the simulated
//! quantile. That quantile changes slowly with the trial value, as the same random numbers are
//! used each time, so alternating the two steps settles in a few rounds.

mod trial;

use super::profile::{End, Profile};
use crate::error::{Error, Result};
use crate::likelihood::{Likelihood, Profiler};
use crate::numeric::answer::Answer;
use crate::numeric::random::Seed;
use crate::numeric::special::two_sided;
use crate::numeric::summary::quantile;
use crate::simulate::Test;
pub use trial::Trial;

/// How closely an end matches its signed root.
const ROOT_TOLERANCE: f64 = 1e-5;

const MAX_ROUNDS: usize = 8;

/// Later rounds take half steps, in case discrete outcomes make the quantile jump.
const FULL_STEPS: usize = 3;

/// A change below `SETTLED / √reps` ends the search. The quantile's own Monte Carlo error is near
/// `2.7 / √reps`.
const SETTLED: f64 = 0.5;

/// The share of samples with no estimate past which one that has it is itself a rarity.
const HARDLY_EVER: f64 = 0.5;

/// The most samples that a p-value simulates for each one with an estimate.
const MOST_TRIES: usize = 10;

/// A tail must reach the first rank, allowing for rounding.
const FIRST_RANK: f64 = 1.0 - 5e-7;

#[derive(Debug, Clone, Copy)]
pub struct Calibration<'a> {
    pub test: &'a Test,
    pub reps: usize,
    pub seed: Seed,
    pub threads: usize,
}

impl Calibration<'_> {
    /// Both ends, and the largest share of simulated samples with no estimate.
    pub fn ends<L: Likelihood>(
        &self,
        profile: &Profile<L, impl Profiler<L::Data>>,
        level: f64,
    ) -> Result<([Answer<End>; 2], f64)> {
        let (lower, upper) = (self.end(profile, level, -1.0)?, self.end(profile, level, 1.0)?);
        Ok(([lower.0, upper.0], lower.1.max(upper.1)))
    }

    fn end<L: Likelihood>(
        &self,
        profile: &Profile<L, impl Profiler<L::Data>>,
        level: f64,
        side: f64,
    ) -> Result<(Answer<End>, f64)> {
        let (mut z, mut failed) = (side * two_sided(level), 0.0);
        let mut end = profile.end(z, ROOT_TOLERANCE);
        if end.as_ref().known().is_some_and(|end| end.link == profile.estimate) {
            return Ok((end, failed));
        }
        let mut witnesses = Vec::new();
        for round in 0..MAX_ROUNDS {
            if round == 0 && matches!(end, Answer::Limit(_)) && profile.estimate.is_finite() {
                end = profile.at_estimate();
            }
            let Answer::Found(truth) = end.clone() else { break };
            let trial = Trial::new(self, profile, &truth, side)?;
            // Where the root is a pivot, another round would find the same quantile.
            if round <= FULL_STEPS && trial.repeats(&witnesses) {
                break;
            }
            let roots;
            (roots, witnesses) = trial.roots(0.5 - 0.5 * level);
            failed = (1.0 - roots.len() as f64 / self.reps as f64).max(failed);
            if (roots.len() + 1) as f64 * 0.5 * (1.0 - level) < FIRST_RANK {
                // The search has rejected nothing out to where samples hardly ever have an
                // estimate, and can go no further.
                if round > 0 && failed > HARDLY_EVER {
                    return Ok((Answer::Failed, failed));
                }
                return Err(Error::Numeric(format!(
                    "Only {} of {} simulated samples had an estimate, too few to calibrate at this \
                     level. Raise `reps` or use method = \"profile\".",
                    roots.len(),
                    self.reps
                )));
            }
            let change = side * quantile(&roots, 0.5 + 0.5 * level) - z;
            z += if round < FULL_STEPS { change } else { 0.5 * change };
            end = profile.end(z, ROOT_TOLERANCE);
            if change.abs() < SETTLED / (self.reps as f64).sqrt() {
                break;
            }
        }
        Ok((end, failed))
    }

    /// The sample's signed root at a link value, and the one-sided p-value of that value: an
    /// interval misses it if this is at most the interval's tail. The simulations stop once the
    /// p-value is sure to exceed `enough`, and it is then only some number that does. It is 1 if
    /// the root is smaller than `least_root`. Samples with no estimate are made up for, so that a
    /// tail which is a whole number of ranks stays so.
    pub fn p_value<L: Likelihood>(
        &self,
        profile: &Profile<L, impl Profiler<L::Data>>,
        link: f64,
        (least_root, enough): (f64, f64),
    ) -> Result<(f64, f64)> {
        let Some((deviance, theta)) = profile.deviance(link).known() else {
            return Ok((f64::NAN, f64::NAN));
        };
        let (truth, root) = (End { link, theta, is_on_other_peak: false }, deviance.sqrt());
        let side = (link - profile.estimate).signum();
        if root < least_root || root.is_infinite() {
            return Ok((side * root, f64::from(root.is_finite())));
        }
        let trial = Trial::new(self, profile, &truth, side)?;
        let mut workspace = trial.workspace();
        // The sample itself is one of the ranks.
        let (mut beyond, mut all, ranks) = (1.0, 1.0, (self.reps + 1) as f64);
        for index in 0..MOST_TRIES * self.reps {
            let Some(best) = trial.refit(&mut workspace, index) else { continue };
            let simulated = match trial.bound(&workspace) {
                bound if bound < root => bound,
                _ => trial.root(&workspace, best),
            };
            if simulated.is_nan() {
                continue;
            }
            (beyond, all) = (beyond + f64::from(simulated >= root), all + 1.0);
            if beyond > enough * ranks || all == ranks {
                break;
            }
        }
        Ok((side * root, beyond / all))
    }
}
