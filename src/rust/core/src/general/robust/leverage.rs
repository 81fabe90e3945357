//! Bell and McCaffrey's (2002) correction of the sandwich for few clusters.
//!
//! A fit leans towards each cluster, which shrinks that cluster's score. In coordinates in which
//! the information is the identity, let `H` be a cluster's part of it. The score is then multiplied
//! by
//! `(I - H)^-½`, and a quantity's variance is given Satterthwaite's degrees of freedom.
//!
//! The information that is shared out is `Σ g g'` over the failures, with `g` the gradient of the
//! log hazard. Unlike a cluster's own curvature it is never negative, and does not depend on how
//! the parameters are written.

use crate::general::data::Data;
use crate::general::model::Model;
use crate::general::programs::Outcome;
use crate::likelihood::{Fit, Quantity};
use crate::numeric::interrupt;
use crate::numeric::real::along;
use crate::sample::Sample;
use nalgebra::{DMatrix, DVector};

/// Clusters with less leverage than this in all need no correction, and are pooled.
const SLIGHT: f64 = 1e-3;

/// A cluster with this much alone decides some direction, and leaves no residual in it.
const WHOLE: f64 = 1.0 - 1e-6;

/// What the correction does to the interval of one quantity.
#[derive(Debug, Clone, Copy)]
pub struct Correction {
    /// The corrected standard error over the sandwich's own, but no less than 1.
    pub inflation: f64,
    pub degrees_of_freedom: f64,
    /// The share of its variance that rests on single clusters, and so cannot be estimated.
    pub unseen: f64,
    /// The share of its variance, for independent units, that some parameters explain.
    pub explained: f64,
}

#[derive(Debug)]
struct Cluster {
    /// The eigenvalues and eigenvectors of `H`.
    leverages: DVector<f64>,
    directions: DMatrix<f64>,
}

#[derive(Debug)]
pub struct Leverages<'a> {
    model: &'a Model,
    theta: &'a [f64],
    /// Takes a gradient to the coordinates in which the information is the identity.
    whitening: DMatrix<f64>,
    clusters: Vec<Cluster>,
    count: usize,
    /// The sum of `H` over the clusters that are pooled.
    pooled: DMatrix<f64>,
    /// The sandwich of the link values, without the correction and with it.
    sandwiches: [DMatrix<f64>; 2],
}

/// `W` with `W information W' = I`, without the directions that have no information.
fn whitening(information: &DMatrix<f64>) -> DMatrix<f64> {
    let scale = information.diagonal().map(|d| if d > 0.0 { d.sqrt().recip() } else { 0.0 });
    let eigen = information.component_mul(&(&scale * scale.transpose())).symmetric_eigen();
    let size =
        |k: usize| Some(eigen.eigenvalues[k]).filter(|&x| x > 1e-12).map_or(0.0, |x| x.powf(-0.5));
    DMatrix::from_fn(scale.len(), scale.len(), |k, p| {
        size(k) * eigen.eigenvectors[(p, k)] * scale[p]
    })
}

fn stretch(leverage: f64) -> f64 {
    if leverage < WHOLE {
        (1.0 - leverage).powf(-0.5)
    } else {
        1.0
    }
}

impl Model {
    /// `Σ g g'`, in the parameters that have a variance.
    fn hazard_information(&self, data: &Data, fit: &Fit) -> DMatrix<f64> {
        let n = fit.theta.len();
        let mut total = DMatrix::zeros(n, n);
        for (index, group) in data.groups.iter().enumerate() {
            for record in group.records.iter().filter(|record| record.failed) {
                interrupt::tick(100);
                let covariates = data.covariates_of(record);
                let inputs = self.inputs_at(&fit.theta, index, covariates);
                let gradient = |x: f64| {
                    let cause = record.cause.map(usize::from).filter(|_| self.causes() > 1);
                    let [failed, survived] =
                        [Outcome::Failed(cause), Outcome::Survived].map(|outcome| {
                            self.outcome(outcome).terms_at(&[&inputs[..], &[x, 0.0]].concat())
                        });
                    let mut gradient = DVector::<f64>::zeros(n);
                    for (i, p, slope) in self.slopes(index, covariates) {
                        if fit.covariance[p * (n + 1)] > 0.0 {
                            gradient[p] += slope * (failed[1 + i] - survived[1 + i]);
                        }
                    }
                    (failed[0].is_finite() && gradient.norm_squared().is_finite())
                        .then_some(gradient)
                };
                // The middle of an interval may come before a threshold.
                if let Some(gradient) = gradient(record.middle()).or_else(|| gradient(record.x)) {
                    total.ger(record.count, &gradient, &gradient, 1.0);
                }
            }
        }
        total
    }

    /// `fit` is the maximum with its usual covariance, and `clusters` as for the sandwich.
    pub fn leverages<'a>(
        &'a self,
        sample: &Sample,
        clusters: &[i32],
        fit: &'a Fit,
    ) -> Leverages<'a> {
        let n = fit.theta.len();
        let information = self.hazard_information(&Data::of(self, sample), fit);
        let (whitening, zero) = (whitening(&information), DMatrix::zeros(n, n));
        let (colouring, covariance) = (
            information * whitening.transpose(),
            DMatrix::from_column_slice(n, n, &fit.covariance),
        );
        let (mut all, mut count, mut pooled) = (Vec::new(), 0, zero.clone());
        let mut sandwiches = [zero.clone(), zero];
        self.visit_clusters(sample, clusters, fit, |data, score| {
            let leverage = &whitening * self.hazard_information(data, fit) * whitening.transpose();
            let mut corrected = score.clone();
            if leverage.trace() > SLIGHT {
                let eigen = leverage.symmetric_eigen();
                let (leverages, directions) = (eigen.eigenvalues, eigen.eigenvectors);
                let parts = directions.tr_mul(&(&whitening * &score));
                let added = parts.zip_map(&leverages, |part, h| part * (stretch(h) - 1.0));
                corrected += &colouring * (&directions * added);
                all.push(Cluster { leverages, directions });
            } else {
                pooled += leverage;
            }
            for (sandwich, score) in sandwiches.iter_mut().zip([score, corrected]) {
                let influence = &covariance * score;
                sandwich.ger(1.0, &influence, &influence, 1.0);
            }
            count += 1;
        });
        let theta = &fit.theta;
        Leverages { model: self, theta, whitening, clusters: all, count, pooled, sandwiches }
    }
}

impl Leverages<'_> {
    /// With `a` the quantity's gradient and `b = (I - H)^-½ a`, its variance is a sum of squares
    /// whose terms have the covariance `Ω = diag(b' H b) - (H b)' (H b)`, if each score has the
    /// variance `H`. The degrees of freedom are `tr(Ω)² / tr(Ω²)`.
    pub fn correction(&self, quantity: Quantity, parameters: &[usize]) -> Correction {
        let slope = |p: usize, _| match self.sandwiches[0][(p, p)] > 0.0 {
            true => self.model.quantity(quantity, &along(self.theta, p)).v1,
            false => 0.0,
        };
        let gradient = DVector::from_fn(self.theta.len(), slope);
        let [plain, corrected] = self.sandwiches.each_ref().map(|v| gradient.dot(&(v * &gradient)));
        let a = (&self.whitening * gradient).normalize();
        let (mut trace, mut squares, mut unseen) = (a.dot(&(&self.pooled * &a)), 0.0, 0.0);
        let mut products = DMatrix::zeros(a.len(), a.len());
        for Cluster { leverages, directions } in &self.clusters {
            interrupt::tick(a.len() * a.len());
            let parts = directions.tr_mul(&a);
            unseen += parts.zip_map(leverages, |part, h| part * part * f64::from(h >= WHOLE)).sum();
            let b = parts.zip_map(leverages, |part, h| part * stretch(h) * f64::from(h < WHOLE));
            let pulled = b.component_mul(leverages);
            let (diagonal, overlap) = (b.dot(&pulled), pulled.norm_squared());
            trace += diagonal - overlap;
            squares += diagonal * (diagonal - 2.0 * overlap);
            let pulled = directions * pulled;
            products.ger(1.0, &pulled, &pulled, 1.0);
        }
        let columns = self.whitening.select_columns(parameters);
        let explained = match parameters {
            [] => 0.0,
            _ => (whitening(&columns.tr_mul(&columns)) * columns.tr_mul(&a)).norm_squared(),
        };
        // A quantity that is fixed, or at the end of its range, has no direction.
        let or = |value: f64, otherwise: f64| if value.is_finite() { value } else { otherwise };
        let most = (self.count as f64 - 1.0).max(1.0);
        Correction {
            inflation: or((corrected / plain).sqrt(), 1.0).max(1.0),
            degrees_of_freedom: or(trace * trace / (squares + products.norm_squared()), most)
                .clamp(1.0, most),
            unseen: or(unseen, 0.0),
            explained: or(explained, 0.0),
        }
    }
}
