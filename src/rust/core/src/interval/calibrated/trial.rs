//! The signed roots of the samples that are simulated at one trial value.
//!
//! Only one tail of the roots is needed. The true model has the trial value, so the fall in
//! likelihood to it bounds a sample's root, and most samples need no constrained maximum.

use super::{Calibration, ROOT_TOLERANCE};
use crate::error::Result;
use crate::interval::profile::{End, Profile};
use crate::likelihood::{Fit, Likelihood, Profiler};
use crate::numeric::progress;
use crate::numeric::summary::sorted;
use crate::numeric::{memory, parallel};
use crate::simulate::Simulator;

/// Added to the bound on a root, as the true model has the trial value only to a tolerance.
const SLACK: f64 = 0.01;

/// Roots are found for this share of the samples at a time.
const BATCHES: usize = 100;

/// This many samples must keep their roots from one trial value to the next to show a pivot.
const WITNESSES: usize = 10;

/// Each of the two models is off its trial value by a few times the tolerance.
const SAME_ROOT: f64 = 20.0 * ROOT_TOLERANCE;

/// The samples from one model. Their roots are signed so that the tail on `side` is the upper one.
pub struct Trial<'a, L: Likelihood, P> {
    settings: &'a Calibration<'a>,
    profile: &'a Profile<'a, L, P>,
    truth: &'a End,
    side: f64,
    simulator: Simulator<'a, L::Lifetimes<'a>>,
    /// Whether the model has the trial value. At the edge of the models it may only be near.
    is_on_target: bool,
}

/// One simulated sample and its fit.
pub struct Workspace<'a, L: Likelihood + 'a> {
    simulator: Simulator<'a, L::Lifetimes<'a>>,
    data: L::Data,
    fit: Fit,
}

impl<'a, L: Likelihood, P: Profiler<L::Data>> Trial<'a, L, P> {
    pub fn new(
        settings: &'a Calibration<'a>,
        profile: &'a Profile<'a, L, P>,
        truth: &'a End,
        side: f64,
    ) -> Result<Self> {
        let simulator = profile.fitted.model.simulator(settings.test, &truth.theta)?;
        let miss = profile.quantity.link(profile.fitted.model, &truth.theta) - truth.link;
        let is_on_target = miss.abs() <= 1e-3 * SLACK * profile.scale;
        Ok(Self { settings, profile, truth, side, simulator, is_on_target })
    }

    pub fn workspace(&self) -> Workspace<'a, L> {
        Workspace {
            simulator: self.simulator.clone(),
            data: self.profile.fitted.model.empty_data(),
            fit: self.profile.fitted.fit.clone(),
        }
    }

    /// Simulates and fits one sample. Returns its log-likelihood, if it has an estimate.
    pub fn refit(&self, workspace: &mut Workspace<'a, L>, index: usize) -> Option<f64> {
        let rng = &mut self.settings.seed.branch(index).rng();
        self.profile
            .fitted
            .model
            .simulate(&mut workspace.simulator, &mut workspace.data, rng)
            .ok()?;
        self.profile.profiler.refit(&workspace.data, &self.truth.theta, &mut workspace.fit).ok()
    }

    /// Positive if the sample's estimate lies on the side that gives a root in the tail.
    fn direction(&self, fit: &Fit) -> f64 {
        self.side
            * (self.truth.link - self.profile.quantity.link(self.profile.fitted.model, &fit.theta))
    }

    /// The root can be no larger than this.
    pub fn bound(&self, Workspace { data, fit, .. }: &Workspace<'a, L>) -> f64 {
        if self.direction(fit) < 0.0 {
            return 0.0;
        }
        let model = self.profile.fitted.model;
        let fall = model.loglik(data, &fit.theta) - model.loglik(data, &self.truth.theta);
        if self.is_on_target && fall >= 0.0 {
            (2.0 * fall).sqrt() + SLACK
        } else {
            f64::INFINITY
        }
    }

    /// `best` is from [`Self::refit`]. NaN if the search for the constrained maximum fails.
    pub fn root(&self, Workspace { data, fit, .. }: &Workspace<'a, L>, best: f64) -> f64 {
        let direction = self.direction(fit);
        let held = self.profile.held_loglik(data, fit, self.side * direction.signum(), self.truth);
        let deviance = if held > best { 0.0 } else { 2.0 * (best - held) };
        deviance.sqrt().copysign(direction)
    }

    /// Every sample's exact root, or NaN. `report` is told the index of each.
    pub fn all_roots(&self, report: impl Fn(usize) + Sync) -> Vec<f64> {
        let Calibration { reps, threads, .. } = *self.settings;
        let mut roots = memory::filled(f64::NAN, reps);
        parallel::fill(
            &mut roots,
            1,
            threads,
            || self.workspace(),
            |workspace, index, out| {
                report(index);
                out[0] = self
                    .refit(workspace, index)
                    .map_or(f64::NAN, |best| self.root(workspace, best));
            },
        );
        roots
    }

    /// Whether these samples have the roots that they had under another model.
    pub fn repeats(&self, earlier: &[(usize, f64)]) -> bool {
        let mut workspace = self.workspace();
        let is_same = |&(index, root): &(usize, f64)| {
            let found = self.refit(&mut workspace, index).map(|best| self.root(&workspace, best));
            found.is_some_and(|found| (found - root).abs() < SAME_ROOT)
        };
        earlier.len() == WITNESSES && earlier.iter().all(is_same)
    }

    /// The roots in order, of the samples that have an estimate. Those in the upper `tail` and the
    /// next are exact; a bound may stand in for one below them. Also a few samples by their
    /// index, with their exact roots.
    pub fn roots(&self, tail: f64) -> (Vec<f64>, Vec<(usize, f64)>) {
        let Calibration { reps, threads, .. } = *self.settings;
        let mut roots = memory::filled(f64::NAN, reps);
        let workspace = || self.workspace();
        parallel::fill(&mut roots, 1, threads, workspace, |scratch, index, out| {
            progress::report(index, reps);
            if self.refit(scratch, index).is_some() {
                out[0] = self.bound(scratch);
            }
        });
        let mut order = memory::collect((0..reps).filter(|&index| !roots[index].is_nan()));
        order.sort_by(|&a, &b| roots[b].total_cmp(&roots[a]));
        let wanted = ((order.len() + 1) as f64 * tail) as usize + 1;
        let mut exact = Vec::new();
        for batch in order.chunks(reps.div_ceil(BATCHES)) {
            if exact.len() >= wanted && exact[exact.len() - wanted] >= roots[batch[0]] {
                break;
            }
            let mut found = vec![f64::NAN; batch.len()];
            parallel::fill(&mut found, 1, threads, workspace, |scratch, position, out| {
                progress::report(reps - 1, reps);
                if let Some(best) = self.refit(scratch, batch[position]) {
                    out[0] = self.root(scratch, best);
                }
            });
            batch.iter().zip(&found).for_each(|(&index, &root)| roots[index] = root);
            exact = sorted(exact.into_iter().chain(found));
        }
        let witnesses = order.iter().take(WITNESSES.min(exact.len()));
        let witnesses = witnesses.map(|&index| (index, roots[index])).collect();
        (sorted(roots), witnesses)
    }
}
