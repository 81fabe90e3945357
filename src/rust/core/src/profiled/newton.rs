//! Newton's method on the profile likelihood.

use super::{Block, Data, Local, Maximiser, Model, Objective};
use crate::error::{Error, Limit, Result};
use crate::family::Curve;
use crate::likelihood::Fit;
use crate::numeric::ascend::{best, Peak};
use crate::numeric::Few;
use smallvec::smallvec;

impl Fit {
    /// Fits one block, with its covariance if wanted, and returns its log-likelihood.
    pub fn refit_block(
        &mut self,
        model: &Model,
        block: &Block,
        data: &Data,
        spread: bool,
    ) -> Result<f64> {
        let objective = Objective::new(model, block, data);
        if block.groups.is_empty() {
            return Ok(self.refit_removal(objective));
        }
        check_failures(objective)?;
        let mut maximiser = Maximiser::new(objective);
        let rough = rough_peak(objective);
        let clear = rough.as_ref().filter(|rough| rough.is_clear);
        let mut peaks = match clear.and_then(|rough| maximiser.climb(&rough.at)) {
            Some(peak) if peak.runaway.is_none() => smallvec![peak],
            _ => maximiser.peaks(rough.as_ref().map(|rough| &rough.at[..])),
        };
        if let Some(start) = &model.start {
            peaks.extend(maximiser.climb(&objective.coordinates(start)));
        }
        let Some(peak) = best(&peaks) else {
            // With no exposure at all, a rate can grow for ever.
            let is_unbounded = || objective.value(&[], &objective.sums(&[])) == f64::INFINITY;
            return Err(if block.coordinates.is_empty() && is_unbounded() {
                Error::NoMle { group: block.groups[0], limit: Limit::PointMass }
            } else {
                Error::Numeric(
                    "The likelihood overflows at every start. Rescale the times or change `fixed`."
                        .into(),
                )
            });
        };
        if let Some(coordinate) = peak.runaway {
            let position = objective.users(coordinate).next().unwrap_or(0);
            let (shape, group) = (objective.shape(position, &peak.at), objective.group(position));
            let limit = model.family.curve.limit(&shape, &group.summary);
            return Err(Error::NoMle { group: block.groups[position], limit });
        }
        if peak.value < -1e100 {
            return Err(Error::Numeric(
                "The likelihood underflows at the values in `fixed`. Change them.".into(),
            ));
        }
        self.iterations += peak.iterations;
        let heights = peaks.iter().map(|other| (other.value, &other.at));
        self.note_peaks(peak.value, heights, |at, theta| {
            Local::new(objective, at).store(at, theta)
        });
        let local = maximiser.local(&peak.at);
        local.store(&peak.at, &mut self.theta);
        if spread {
            let d = peak.at.len();
            let covariance = |a: usize, b: usize| match (a < d, b < d) {
                (true, true) => peak.covariance[a * d + b],
                _ if a == b => local.count(a - d).recip(),
                _ => 0.0,
            };
            local.spread(&local.profiled(&peak.at), covariance, &mut self.covariance);
        }
        Ok(peak.value + objective.ln_jacobian())
    }

    fn refit_removal(&mut self, objective: Objective) -> f64 {
        let (logit, variance) = objective.data.trials.estimate();
        for &p in &objective.block.coordinates {
            self.theta[p] = logit;
            self.covariance[p * (objective.model.len() + 1)] = variance;
        }
        objective.value(&[logit], &[])
    }
}

/// For a large sample, the peak of a much smaller one like it: a start that saves most passes.
struct RoughPeak {
    at: Few<f64>,
    /// Whether every other start led to it too, or ended far lower.
    is_clear: bool,
}

/// A lead in log-likelihood that merging neighbouring rows cannot account for.
const CLEAR_LEAD: f64 = 100.0;

fn rough_peak(objective: Objective) -> Option<RoughPeak> {
    let rows = (0..objective.block.groups.len()).map(|g| objective.group(g).y.len()).min()?;
    if rows < 8192 || objective.block.coordinates.is_empty() || objective.model.groups() > 8 {
        return None;
    }
    let data = objective.data.coarsened(64);
    let peaks = Maximiser::new(Objective { data: &data, ..objective }).peaks(None);
    let highest = best(&peaks).filter(|peak| peak.runaway.is_none())?;
    let is_no_rival = |peak: &Peak| {
        let is_same = peak.at.iter().zip(&highest.at).all(|(a, b)| (a - b).abs() < 1e-5);
        is_same || peak.value < highest.value - CLEAR_LEAD
    };
    Some(RoughPeak { at: highest.at.clone(), is_clear: peaks.iter().all(is_no_rival) })
}

/// A group without failures has a rate of zero, provided that its shapes are known: fixed, or
/// shared with a group that has some.
fn check_failures(objective: Objective) -> Result<()> {
    let Objective { model, block, data, .. } = objective;
    let has_failures = |group: usize| data.groups[group].summary.failures > 0.0;
    let is_known = |p: usize| {
        model.fixed[p].is_some()
            || block.groups.iter().any(|&g| has_failures(g) && model.uses(g, p))
    };
    match block
        .groups
        .iter()
        .find(|&&g| !has_failures(g) && !model.shapes[g].iter().all(|&p| is_known(p)))
    {
        Some(&group) => Err(Error::NoFailures { group }),
        None => Ok(()),
    }
}
