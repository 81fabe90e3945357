//! The log posterior density of one block, in the coordinates `u` of its likelihood:
//!
//! `ln p(u) = loglik(u) + Σ ln prior(s) + ln |det ∂s/∂u|`,
//!
//! where each `s` is the link value of the target of a prior: what it is on.

use super::modes::Mode;
use super::prior_targets::resolved;
use crate::bayes::Conflict;
use crate::distribution::Role;
use crate::general::{Block, Data, Effort, Inputs, Model, Objective};
use crate::likelihood::{Prior, PriorTarget};
use crate::numeric::ascend::Peak;
use crate::numeric::progress;
use crate::numeric::real::{Hyper, Quadratic};
use crate::numeric::{interrupt, Few};

/// A logit's likelihood stays exact this far out, where a beta prior may still have weight.
const LOGIT_BOUND: f64 = 200.0;

#[derive(Debug)]
pub struct Density<'a> {
    pub objective: Objective<'a>,
    /// Both are for the block's free parameters.
    pub(super) priors: Few<Prior>,
    pub(super) prior_targets: Few<PriorTarget>,
    pub bounds: Few<(f64, f64)>,
    /// The covariates of the units that a prior on a quantile or a cumulative hazard speaks of.
    pub(super) zeros: Vec<f64>,
}

impl<'a> Density<'a> {
    pub fn new(
        (model, block): (&'a Model, &'a Block),
        data: &'a Data,
        priors: &[Prior],
        prior_targets: &[PriorTarget],
    ) -> Self {
        let objective = Objective::new(model, block, data);
        let coordinates = &objective.coordinates;
        let mut bounds = coordinates.bounds.clone();
        for place in &coordinates.places {
            if coordinates.role(place) == Role::Fraction {
                bounds[place.position] = (-LOGIT_BOUND, LOGIT_BOUND);
            } else if coordinates.is_kept_above_one(place) {
                // The likelihood is unbounded below a shape of 1, but can still be integrated.
                bounds[place.position].0 =
                    2.0 * coordinates.typical(place) - bounds[place.position].1;
            }
        }
        Self {
            priors: block.free.iter().map(|&p| priors[p]).collect(),
            prior_targets: block
                .free
                .iter()
                .map(|&p| resolved(prior_targets[p], model, block, p))
                .collect(),
            zeros: vec![0.0; model.columns()],
            objective,
            bounds,
        }
    }

    pub fn dimension(&self) -> usize {
        self.priors.len()
    }

    pub fn free(&self) -> &'a [usize] {
        &self.objective.block().free
    }

    pub fn has_proper_priors(&self) -> bool {
        self.priors.iter().all(|prior| prior.ln_constant().is_finite())
    }

    /// What [`Self::at`] leaves out; not finite if a prior is improper.
    pub fn ln_constant(&self) -> f64 {
        let basis = &self.objective.coordinates.coefficients.basis;
        self.priors.iter().map(|prior| prior.ln_constant()).sum::<f64>()
            + basis.diagonal().iter().map(|x| x.abs().ln()).sum::<f64>()
    }

    /// The log density, `-∞` where it cannot be computed, and the link values.
    pub fn at(&self, u: &[f64]) -> (f64, Inputs<f64>) {
        interrupt::tick(100);
        progress::pulse();
        let theta = self.objective.theta(u);
        let is_within =
            u.iter().zip(&self.bounds).all(|(u, &(low, high))| (low..=high).contains(u));
        let (kernel, ln_jacobian) = self.ln_prior(u, &theta);
        let value = match is_within && kernel.is_finite() {
            true => self.objective.value(u) + kernel + ln_jacobian,
            false => f64::NAN,
        };
        (if value.is_finite() { value } else { f64::NEG_INFINITY }, theta)
    }

    /// The log-likelihood plus a function of the link values, the priors' kernel and its Jacobian.
    pub fn expand_with(&self, u: &[f64], f: impl Fn(&[Hyper], Hyper, Hyper) -> Hyper) -> Quadratic {
        progress::pulse();
        let loglik = self.objective.expand(u);
        let added = self.expand_prior(u, f);
        Quadratic {
            value: loglik.value + added.value,
            gradient: loglik.gradient + added.gradient,
            hessian: loglik.hessian + added.hessian,
        }
    }

    /// That function alone.
    pub fn expand_prior(
        &self,
        u: &[f64],
        f: impl Fn(&[Hyper], Hyper, Hyper) -> Hyper,
    ) -> Quadratic {
        Quadratic::of(u, |u| {
            interrupt::tick(50 * u.len());
            let theta = self.objective.theta(u);
            let (kernel, ln_jacobian) = self.ln_prior(u, &theta);
            f(&theta, kernel, ln_jacobian)
        })
    }

    pub fn expand(&self, u: &[f64]) -> Quadratic {
        self.expand_with(u, |_, kernel, ln_jacobian| kernel + ln_jacobian)
    }

    /// Fills in the block's parameters that have proper priors.
    pub fn record_conflict(&self, mode: &Mode, conflicts: &mut [Conflict]) {
        let is_proper = |i: &usize| self.priors[*i].ln_constant().is_finite();
        let proper: Vec<usize> = (0..self.dimension()).filter(is_proper).collect();
        let highest_prior: f64 = self.priors.iter().map(|prior| prior.ln_peak()).sum();
        if proper.is_empty() || highest_prior.is_infinite() {
            return;
        }
        // A likelihood that is still steep where its search ends has no bound.
        let is_bounded = |peak: &Peak| self.objective.expand(&peak.at).gradient.amax() < 1e-2;
        let near = self.objective.theta(&mode.at);
        let likeliest = self.objective.highest(Some(&near), Effort::Nearby).filter(is_bounded);
        let agreed = self.climb(&mode.at, &|u| self.expand_with(u, |_, kernel, _| kernel));
        if let (Some(likeliest), Some(agreed)) = (likeliest, agreed) {
            let statistic = 2.0 * (likeliest.value + highest_prior - agreed.value);
            for &i in &proper {
                conflicts[self.free()[i]] = Conflict { statistic, degrees: proper.len() as f64 };
            }
        }
    }
}
