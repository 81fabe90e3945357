//! A maximum likelihood estimate.

use super::{Likelihood, Quantity, Scale};
use crate::numeric::real::{along, Dual2};
use crate::numeric::Few;

#[derive(Debug, Clone)]
pub struct Fit {
    /// Link values. One that is infinite lies at the end of its range, as `λ = 0` does.
    pub theta: Vec<f64>,
    /// The covariance of the link values, with zeros for those fixed or infinite.
    pub covariance: Vec<f64>,
    /// Where some units have no hazard, `theta` may be a point so far out that it stands for the
    /// limit. This is then the direction in which it lies, and is otherwise zero.
    pub escape: Vec<f64>,
    /// Whether each parameter is a threshold at a kink or an edge of the likelihood. It then has no
    /// standard error, and the covariance is that of the models which stay on the kink.
    pub is_at_kink: Few<bool>,
    /// Whether the likelihood is higher elsewhere, where it has no peak.
    pub is_local: bool,
    pub loglik: f64,
    pub iterations: usize,
}

impl Fit {
    /// Room for a fit, with the fixed parameters in place.
    pub fn blank(model: &impl Likelihood) -> Self {
        Self {
            theta: model.fixed().iter().map(|link| link.unwrap_or(f64::NAN)).collect(),
            covariance: vec![0.0; model.parameters() * model.parameters()],
            escape: vec![0.0; model.parameters()],
            is_at_kink: Few::from_elem(false, model.parameters()),
            is_local: false,
            loglik: f64::NAN,
            iterations: 0,
        }
    }

    pub fn is_at_limit(&self) -> bool {
        self.escape.iter().any(|&speed| speed != 0.0)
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
    /// threshold at a kink.
    pub fn estimate(&self, model: &impl Likelihood, quantity: Quantity) -> (f64, f64) {
        let (n, value) = (model.parameters(), quantity.link(model, &self.theta));
        if !value.is_finite() {
            return (value, 0.0);
        }
        if matches!(quantity, Quantity::Parameter(p) if self.is_at_kink[p]) {
            return (value, f64::NAN);
        }
        let gradient = self.gradient(model, quantity);
        let row =
            |i: usize| gradient.iter().map(|&(j, b)| self.covariance[i * n + j] * b).sum::<f64>();
        let se = gradient.iter().map(|&(i, a)| a * row(i)).sum::<f64>().max(0.0).sqrt();
        let drift: f64 = gradient.iter().map(|&(i, a)| a * self.escape[i]).sum();
        let is_vanishing = drift * value < 0.0 && quantity.scale(model) == Scale::Identity;
        if drift.abs() > 1e-4 * se && !is_vanishing {
            return (f64::INFINITY.copysign(drift), 0.0);
        }
        (value, se)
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
            self.covariance[p * (model.parameters() + 1)] > 0.0 || self.escape[p] != 0.0
        });
        used.iter()
            .map(|&p| (p, quantity.link::<Dual2>(model, &along(&self.theta, p)).v1))
            .collect()
    }
}
