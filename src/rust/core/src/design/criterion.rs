//! What a design is to make small.

use super::precision::{covariance, free, gradient};
use crate::likelihood::{Likelihood, Quantity};
use nalgebra::{DMatrix, DVector};

/// A function of the covariance matrix of the free parameters, to be made small.
#[derive(Debug, Clone)]
pub enum Criterion {
    /// The determinant, to the power of one over the number of parameters.
    Determinant,
    Trace,
    /// The mean variance of the link values of some quantities.
    Variance(Vec<Quantity>),
}

/// A [`Criterion`] at some planning values.
#[derive(Debug, Clone)]
pub struct Objective {
    pub(super) free: Vec<usize>,
    /// For a criterion that is linear in the covariance, its weights.
    weights: Option<DMatrix<f64>>,
    /// What carries the determinant from link values to the parameters themselves.
    ln_offset: f64,
}

impl Criterion {
    pub fn at(&self, model: &impl Likelihood, theta: &[f64]) -> Objective {
        let free = free(model, theta);
        let ln_stretches = free.iter().map(|&i| model.scale(i).ln_stretch(theta[i]));
        let ln_squares = DVector::from_iterator(free.len(), ln_stretches) * 2.0;
        let weights = match self {
            Self::Determinant => None,
            Self::Trace => Some(DMatrix::from_diagonal(&ln_squares.map(f64::exp))),
            Self::Variance(quantities) => {
                let gradients =
                    quantities.iter().map(|&quantity| gradient(model, theta, quantity, &free));
                let zero = DMatrix::zeros(free.len(), free.len());
                let total = gradients.fold(zero, |sum, g| sum + &g * g.transpose());
                Some(total / quantities.len() as f64)
            }
        };
        Objective { ln_offset: ln_squares.sum() / free.len() as f64, free, weights }
    }
}

impl Objective {
    /// The log of the criterion, given the free parameters' information; infinite if that is
    /// singular.
    pub(super) fn ln_value(&self, information: &DMatrix<f64>) -> f64 {
        let ln_value = |covariance: DMatrix<f64>| match &self.weights {
            Some(weights) => Some(weights.dot(&covariance).ln()),
            None => {
                let ln_determinant = covariance.cholesky()?.ln_determinant();
                Some(ln_determinant / self.free.len() as f64 + self.ln_offset)
            }
        };
        covariance(information).and_then(ln_value).unwrap_or(f64::INFINITY)
    }
}
