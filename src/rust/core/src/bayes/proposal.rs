//! A multivariate t distribution fitted to a posterior, to propose its coordinates.

use crate::numeric::random::{exponential, normal, Rng};
use crate::numeric::special::ln_gamma;
use crate::numeric::Few;
use nalgebra::{DMatrix, DVector};
use std::f64::consts::TAU;

/// The scale matrix over the posterior's covariance, which suits four degrees of freedom.
const SHRINK: f64 = 0.85;

#[derive(Debug, Clone)]
pub struct Proposal {
    centre: DVector<f64>,
    /// The lower Cholesky factor of the scale matrix.
    factor: DMatrix<f64>,
    /// Half the degrees of freedom.
    order: usize,
}

impl Proposal {
    /// From the lower Cholesky factor of the scale matrix. With four degrees of freedom, its tails
    /// are heavier than those of any posterior with a gamma prior.
    pub fn new(centre: &[f64], factor: DMatrix<f64>) -> Self {
        Self { centre: DVector::from_column_slice(centre), factor, order: 2 }
    }

    pub fn moved(&self, centre: &[f64]) -> Self {
        Self::new(centre, self.factor.clone())
    }

    /// From the moments of weighted points; `None` if they are degenerate.
    pub fn through(points: &[(Few<f64>, f64)]) -> Option<Self> {
        let (d, total) = (points.first()?.0.len(), points.iter().map(|point| point.1).sum::<f64>());
        let mean =
            |f: &dyn Fn(&[f64]) -> f64| points.iter().map(|(u, w)| w * f(u)).sum::<f64>() / total;
        let centre = DVector::from_fn(d, |i, _| mean(&|u| u[i]));
        let scale = DMatrix::from_fn(d, d, |i, j| {
            SHRINK * mean(&|u| (u[i] - centre[i]) * (u[j] - centre[j]))
        });
        let factor = scale.cholesky()?.unpack();
        factor.diagonal().iter().all(|&x| x > 0.0 && x.is_finite()).then_some(Self {
            centre,
            factor,
            order: 2,
        })
    }

    /// The same with 14 degrees of freedom, if the points look about normal. A chain then accepts
    /// more, and it does not depend on the proposal's tails as importance weights do.
    pub fn lightened(self, points: &[(Few<f64>, f64)]) -> Self {
        let (d, n) = (self.centre.len() as f64, points.len() as f64);
        let fourth: f64 = points.iter().map(|(u, _)| (SHRINK * self.distance(u)).powi(2)).sum();
        if fourth / n > 1.25 * d * (d + 2.0) {
            return self;
        }
        Self { factor: self.factor * (0.95 / SHRINK).sqrt(), order: 7, ..self }
    }

    /// `from` plus a normal step with this shape, `size` times as large.
    pub fn step(&self, from: &[f64], size: f64, rng: &mut Rng) -> Few<f64> {
        let mut u = Few::from_slice(from);
        for j in 0..u.len() {
            let z = size * normal(rng);
            (j..u.len()).for_each(|i| u[i] += self.factor[(i, j)] * z);
        }
        u
    }

    pub fn draw(&self, rng: &mut Rng) -> Few<f64> {
        let gamma: f64 = (0..self.order).map(|_| exponential(rng)).sum();
        self.step(self.centre.as_slice(), (self.order as f64 / gamma).sqrt(), rng)
    }

    /// Up to a constant.
    pub fn ln_density(&self, u: &[f64]) -> f64 {
        self.ln_ratio(u, self.centre.as_slice())
    }

    /// With its constant.
    pub fn ln_normalised(&self, u: &[f64]) -> f64 {
        let (half, d) = (self.order as f64, u.len() as f64);
        let ln_volume: f64 = (0..u.len()).map(|i| self.factor[(i, i)].ln()).sum();
        let ln_kernel = -(half + 0.5 * d) * (0.5 * self.distance(u) / half).ln_1p();
        ln_gamma(half + 0.5 * d) - ln_gamma(half) - 0.5 * d * (TAU * half).ln() - ln_volume
            + ln_kernel
    }

    /// The log of the density at `u` over that at `other`.
    pub fn ln_ratio(&self, u: &[f64], other: &[f64]) -> f64 {
        let degrees = 2.0 * self.order as f64;
        let ratio = (degrees + self.distance(u)) / (degrees + self.distance(other));
        -0.5 * (degrees + u.len() as f64) * ratio.ln()
    }

    /// The squared Mahalanobis distance from the centre.
    fn distance(&self, u: &[f64]) -> f64 {
        let mut z: Few<f64> = Few::from_slice(u);
        for i in 0..z.len() {
            let explained: f64 = (0..i).map(|j| self.factor[(i, j)] * z[j]).sum();
            z[i] = (z[i] - self.centre[i] - explained) / self.factor[(i, i)];
        }
        z.iter().map(|z| z * z).sum()
    }
}
