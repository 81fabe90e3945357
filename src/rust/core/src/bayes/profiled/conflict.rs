//! The [`Conflict`] between the priors and the data of one block.

use super::marginal_posterior::MarginalPosterior;
use crate::bayes::Conflict;
use crate::error::Limit;
use crate::family::Curve;
use crate::numeric::ascend::best;
use crate::profiled::{Maximiser, Objective};

impl Conflict {
    /// Fills in the parameters of one block that have proper priors.
    pub(super) fn record(marginal: &MarginalPosterior, conflicts: &mut [Self]) {
        let MarginalPosterior { objective, mode, .. } = marginal;
        let Objective { block, priors, .. } = *objective;
        let free = || {
            block
                .lambdas
                .iter()
                .map(|lambda| lambda.parameter)
                .chain(block.coordinates.iter().copied())
        };
        let proper: Vec<usize> = free().filter(|&p| priors[p].ln_constant().is_finite()).collect();
        let highest_prior: f64 = free().map(|p| priors[p].ln_peak()).sum();
        if proper.is_empty() || highest_prior.is_infinite() {
            return;
        }
        let Some(highest_likelihood) = supremum(Objective { priors: &[], ..*objective }) else {
            return;
        };
        let stretch: f64 = (0..mode.at.len()).map(|i| objective.ln_stretch(i, mode.at[i])).sum();
        let statistic = 2.0 * (highest_likelihood + highest_prior - (mode.value - stretch));
        for &parameter in &proper {
            conflicts[parameter] = Self { statistic, degrees: proper.len() as f64 };
        }
    }
}

/// The likelihood at its maximum or at the limit that it runs to, unless that is infinite.
fn supremum(likelihood: Objective) -> Option<f64> {
    let peaks = Maximiser::new(likelihood).peaks(None);
    let peak = best(&peaks)?;
    let is_point_mass = |position: usize| {
        let summary = &likelihood.group(position).summary;
        let limit =
            likelihood.model.family.curve.limit(&likelihood.shape(position, &peak.at), summary);
        summary.failures > 0.0 && limit == Limit::PointMass
    };
    let is_unbounded =
        peak.runaway.is_some() && (0..likelihood.block.groups.len()).any(is_point_mass);
    (!is_unbounded).then_some(peak.value)
}
