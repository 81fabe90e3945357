//! A maximum likelihood estimate.

use super::{Likelihood, Quantity};
use crate::numeric::real::{along, Dual2};
use crate::numeric::Few;

/// The most other peaks of a block that are kept, and how much lower they may be.
const MOST_PEAKS: usize = 6;
const FAR_BELOW: f64 = 20.0;

/// At a point that stands for a limit, a link value with a finite limit is at least this near it.
const SLIGHT_DRIFT: f64 = 0.01;

#[derive(Debug, Clone)]
pub struct Fit {
    /// Link values. One that is infinite lies at the end of its range, as `λ = 0` does.
    pub theta: Vec<f64>,
    /// The covariance of the link values, with zeros for those fixed or infinite.
    pub covariance: Vec<f64>,
    /// Where some units have no hazard, `theta` may be a point so far out that it stands for the
    /// limit. This is then the direction in which it lies, and is otherwise zero.
    pub divergence: Vec<f64>,
    /// Whether each parameter has a finite estimate but no standard error: it lies at a kink, or
    /// has no effect at a limit.
    pub lacks_se: Few<bool>,
    /// Whether the maximum is at a kink or an edge of the likelihood. The covariance is then that
    /// of the models which stay on it.
    pub is_at_kink: bool,
    /// Whether the likelihood is higher elsewhere, where it has no peak.
    pub is_local: bool,
    /// Other peaks and limits that the search met, not far below. Each has the link values of one
    /// block's free parameters, and NaN for the rest.
    pub other_peaks: Vec<Vec<f64>>,
    pub loglik: f64,
    pub iterations: usize,
}

impl Fit {
    /// Room for a fit, with the fixed parameters in place.
    pub fn blank(model: &impl Likelihood) -> Self {
        Self {
            theta: model.fixed().iter().map(|link| link.unwrap_or(f64::NAN)).collect(),
            covariance: vec![0.0; model.parameters() * model.parameters()],
            divergence: vec![0.0; model.parameters()],
            lacks_se: Few::from_elem(false, model.parameters()),
            is_at_kink: false,
            other_peaks: Vec::new(),
            is_local: false,
            loglik: f64::NAN,
            iterations: 0,
        }
    }

    /// Forgets what the blocks of the last search added up.
    pub fn clear(&mut self) {
        (self.loglik, self.iterations, self.is_at_kink, self.is_local) = (0.0, 0, false, false);
        self.other_peaks.clear();
    }

    /// Keeps those of a block's `peaks` that differ in height from its maximum, and from each
    /// other. One of the same height is that maximum, perhaps with its parameters' roles swapped.
    pub fn note_peaks<P>(
        &mut self,
        maximum: f64,
        peaks: impl Iterator<Item = (f64, P)>,
        store: impl Fn(P, &mut [f64]),
    ) {
        let same = 1e-6 + 1e-12 * maximum.abs();
        let mut peaks: Vec<(f64, P)> = peaks
            .filter(|peak| (peak.0 - maximum).abs() > same && peak.0 > maximum - FAR_BELOW)
            .collect();
        peaks.sort_by(|a, b| b.0.total_cmp(&a.0));
        peaks.dedup_by(|lower, higher| higher.0 - lower.0 < 1e-2);
        for (_, peak) in peaks.into_iter().take(MOST_PEAKS) {
            let mut theta = vec![f64::NAN; self.theta.len()];
            store(peak, &mut theta);
            self.other_peaks.push(theta);
        }
    }

    pub fn is_at_limit(&self) -> bool {
        self.divergence.iter().any(|&speed| speed != 0.0)
    }

    /// A quantity's link value.
    pub fn link(&self, model: &impl Likelihood, quantity: Quantity) -> f64 {
        if self.is_at_limit() {
            self.estimate(model, quantity).0
        } else {
            quantity.link(model, &self.theta)
        }
    }

    /// A quantity's link value with its standard error, by the delta method. That is NaN for a
    /// parameter that lacks one.
    pub fn estimate(&self, model: &impl Likelihood, quantity: Quantity) -> (f64, f64) {
        let (n, value) = (model.parameters(), quantity.link(model, &self.theta));
        if !value.is_finite() {
            return (value, 0.0);
        }
        if matches!(quantity, Quantity::Parameter(p) if self.lacks_se[p]) {
            return (value, f64::NAN);
        }
        let gradient = self.gradient(model, quantity);
        let row =
            |i: usize| gradient.iter().map(|&(j, b)| self.covariance[i * n + j] * b).sum::<f64>();
        let variance: f64 = gradient.iter().map(|&(i, a)| a * row(i)).sum();
        let se = if variance < 0.0 { 0.0 } else { variance.sqrt() };
        let drift: f64 = gradient.iter().map(|&(i, a)| a * self.divergence[i]).sum();
        let has_unit = quantity.has_unit(model);
        let is_vanishing = has_unit && drift * value < 0.0;
        let least = 1e-4 * se.max(0.0) + 1e-7 * if has_unit { value.abs() } else { 1.0 };
        if drift.abs() <= least || is_vanishing || drift.is_nan() {
            return (value, se);
        }
        // A drift that dies away exponentially has `-drift² / bend` still to go.
        let diverging: Few<Dual2> =
            (0..n).map(|p| Dual2::new(self.theta[p], self.divergence[p], 0.0)).collect();
        let rest = -drift * drift / quantity.link(model, &diverging).v2;
        if rest * drift > 0.0 && rest.abs() < SLIGHT_DRIFT {
            (value + rest, se)
        } else {
            (f64::INFINITY.copysign(drift), 0.0)
        }
    }

    /// The likeliest model whose quantity is `z` standard errors from its estimate, if the
    /// log-likelihood is a quadratic.
    pub fn moved_along(&self, model: &impl Likelihood, quantity: Quantity, z: f64) -> Vec<f64> {
        let (gradient, n) = (self.gradient(model, quantity), model.parameters());
        let se = self.estimate(model, quantity).1.max(f64::MIN_POSITIVE);
        let shift = |i: usize| {
            gradient.iter().map(|&(j, slope)| self.covariance[i * n + j] * slope).sum::<f64>() / se
        };
        (0..n).map(|i| self.theta[i] + z * shift(i)).collect()
    }

    /// The covariance of some quantities on their own scales; NaN for one that is infinite.
    pub fn covariance_of(&self, model: &impl Likelihood, quantities: &[Quantity]) -> Vec<f64> {
        let slopes = |&quantity: &Quantity| {
            let link = self.link(model, quantity);
            let stretch = if link.is_finite() {
                quantity.scale(model).ln_stretch(link).exp()
            } else {
                f64::NAN
            };
            (stretch, self.gradient(model, quantity))
        };
        let (all, n): (Vec<_>, _) = (quantities.iter().map(slopes).collect(), model.parameters());
        let entry = |a: &(f64, Few<(usize, f64)>), b: &(f64, Few<(usize, f64)>)| {
            let terms = a.1.iter().flat_map(|&(i, x)| {
                b.1.iter().map(move |&(j, y)| x * self.covariance[i * n + j] * y)
            });
            a.0 * terms.sum::<f64>() * b.0
        };
        all.iter().flat_map(|a| all.iter().map(move |b| entry(a, b))).collect()
    }

    /// The derivatives in the parameters that are uncertain.
    fn gradient(&self, model: &impl Likelihood, quantity: Quantity) -> Few<(usize, f64)> {
        if let Quantity::Parameter(p) = quantity {
            return Few::from_slice(&[(p, 1.0)]);
        }
        let mut used = model.parameters_behind(quantity);
        used.retain(|&mut p| {
            self.covariance[p * (model.parameters() + 1)] > 0.0 || self.divergence[p] != 0.0
        });
        used.iter()
            .map(|&p| (p, quantity.link::<Dual2>(model, &along(&self.theta, p)).v1))
            .collect()
    }
}
