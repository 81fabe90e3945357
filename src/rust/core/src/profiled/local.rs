//! All of a block's parameters near one point, in coordinates that keep them apart.
//!
//! The coordinates are `z = (u, v)`, with `v = ln(λ S(u) / m)` for each `λ`. Then
//! `loglik = profile(u) + Σ m (v - e^v + 1)`, however strongly `λ` and the shapes are correlated.

use super::{Expansion, Objective};
use crate::numeric::real::{along, constant, Real};
use crate::numeric::Few;

#[derive(Debug, Clone)]
pub struct Local<'a> {
    pub objective: Objective<'a>,
    pub expansion: Expansion,
}

impl<'a> Local<'a> {
    pub fn new(objective: Objective<'a>, u: &[f64]) -> Self {
        Self { objective, expansion: objective.expand(u) }
    }

    /// The failures `m` of a `λ`; one if it has none, so that `v` still means something.
    pub fn count(&self, lambda: usize) -> f64 {
        let failures = self.objective.failures(lambda);
        if failures > 0.0 {
            failures
        } else {
            1.0
        }
    }

    /// `u`, with each `λ` at its best.
    pub fn profiled(&self, u: &[f64]) -> Few<f64> {
        let best =
            |lambda| if self.objective.failures(lambda) > 0.0 { 0.0 } else { f64::NEG_INFINITY };
        u.iter().copied().chain((0..self.objective.block.lambdas.len()).map(best)).collect()
    }

    /// The coordinates of `theta`, whose shapes must be those of the expansion.
    pub fn locate(&self, theta: &[f64]) -> Few<f64> {
        let Objective { model, block, .. } = self.objective;
        let u = self.objective.coordinates(theta);
        let sums = self.objective.sums_near(&self.expansion, &u);
        let v = |(index, lambda): (usize, &super::model::Lambda)| {
            let shape = self.objective.shape(lambda.cells[0].0, &u);
            let ln_rate = model.family.rate_form.ln_rate(&shape, theta[lambda.parameter]);
            ln_rate + self.objective.ln_exposure(index, &sums) - self.count(index).ln()
        };
        u.iter().copied().chain(block.lambdas.iter().enumerate().map(v)).collect()
    }

    /// The block's free parameters, in the order of `z`.
    pub fn parameters(&self) -> Few<usize> {
        let block = self.objective.block;
        block
            .coordinates
            .iter()
            .copied()
            .chain(block.lambdas.iter().map(|lambda| lambda.parameter))
            .collect()
    }

    /// The link values of [`Self::parameters`].
    pub fn links<T: Real>(&self, z: &[T]) -> Few<T> {
        let Objective { model, block, .. } = self.objective;
        let (u, v) = z.split_at(block.coordinates.len());
        let sums = self.objective.sums_near(&self.expansion, u);
        let mut links: Few<T> =
            block.coordinates.iter().map(|&parameter| self.objective.link(parameter, u)).collect();
        for (index, lambda) in block.lambdas.iter().enumerate() {
            let ln_rate =
                v[index] + self.count(index).ln() - self.objective.ln_exposure(index, &sums);
            links.push(
                model
                    .family
                    .rate_form
                    .ln_reported(&self.objective.shape(lambda.cells[0].0, u), ln_rate),
            );
        }
        links
    }

    /// `base`, with this block's parameters taken from `z`.
    pub fn theta<T: Real>(&self, base: &[f64], z: &[T]) -> Few<T> {
        let mut theta: Few<T> = base.iter().map(|&x| constant(x)).collect();
        for (parameter, link) in self.parameters().into_iter().zip(self.links(z)) {
            theta[parameter] = link;
        }
        theta
    }

    /// Writes the parameters at `u`, with each `λ` at its best, into `theta`.
    pub fn store(&self, u: &[f64], theta: &mut [f64]) {
        for (parameter, link) in self.parameters().into_iter().zip(self.links(&self.profiled(u))) {
            theta[parameter] = link;
        }
    }

    pub fn loglik<T: Real>(&self, z: &[T]) -> T {
        let (u, v) = z.split_at(self.objective.block.coordinates.len());
        let profile = self.objective.value(u, &self.objective.sums_near(&self.expansion, u));
        let live = v.iter().enumerate().filter(|(_, v)| v.re().is_finite());
        live.fold(profile, |sum, (lambda, &v)| {
            sum + (v + 1.0) * self.objective.failures(lambda) - v.exp() * self.count(lambda)
        })
    }

    /// Carries a covariance of `z` over to the link values, into a matrix over all parameters.
    pub fn spread(&self, z: &[f64], covariance: impl Fn(usize, usize) -> f64, out: &mut [f64]) {
        let (parameters, n) = (self.parameters(), self.objective.model.len());
        let (d, size) = (self.objective.block.coordinates.len(), z.len());
        let column = |k| self.links(&along(z, k)).iter().map(|x| x.v1).collect();
        let jacobian: Few<Few<f64>> = (0..size).map(column).collect();
        // A link value depends on `u` and on its own `v` only.
        let inputs = |i: usize| (0..d).chain((i >= d).then_some(i));
        for i in 0..size {
            for j in 0..=i {
                let row = |a| inputs(j).map(|b| covariance(a, b) * jacobian[b][j]).sum::<f64>();
                let entry: f64 = inputs(i).map(|a| jacobian[a][i] * row(a)).sum();
                out[parameters[i] * n + parameters[j]] = entry;
                out[parameters[j] * n + parameters[i]] = entry;
            }
        }
    }
}
