//! Large-sample precision, from the inverse of the expected information.

use super::cohort::Cohort;
use super::simulation::Errors;
use crate::likelihood::Quantity;
use crate::numeric::real::{along, invert};
use nalgebra::{DMatrix, DVector};

/// A variance inflated more than this by the other parameters is lost to rounding.
const MAX_INFLATION: f64 = 1e11;

impl Cohort<'_> {
    /// The parameters to estimate. One on the edge of its range, such as a rate of zero, is known.
    pub(super) fn free(&self) -> Vec<usize> {
        let is_free = |&i: &usize| self.model.fixed[i].is_none() && self.theta[i].is_finite();
        (0..self.model.len()).filter(is_free).collect()
    }

    /// The gradient of a quantity's link value in the link values of some parameters.
    pub(super) fn gradient(&self, quantity: Quantity, parameters: &[usize]) -> DVector<f64> {
        let slope = |&i: &usize| quantity.link(self.model, &along(self.theta, i)).v1;
        DVector::from_iterator(parameters.len(), parameters.iter().map(slope))
    }

    /// The derivative of a parameter in its link value.
    pub(super) fn stretch(&self, parameter: usize) -> f64 {
        self.model.scale(parameter).ln_stretch(self.theta[parameter]).exp()
    }
}

/// `None` if the information is singular to working accuracy.
pub(super) fn covariance(information: &DMatrix<f64>) -> Option<DMatrix<f64>> {
    invert(information).filter(|inverse| {
        (0..inverse.nrows()).all(|i| inverse[(i, i)] * information[(i, i)] < MAX_INFLATION)
    })
}

#[derive(Debug)]
pub struct Precision<'a> {
    cohort: &'a Cohort<'a>,
    /// The free parameters of which the test says something, and those of which it says nothing.
    informed: Vec<usize>,
    blind: Vec<usize>,
    covariance: Option<DMatrix<f64>>,
}

impl<'a> Precision<'a> {
    pub fn new(cohort: &'a Cohort, information: &DMatrix<f64>) -> Self {
        let (informed, blind): (Vec<usize>, Vec<usize>) =
            cohort.free().into_iter().partition(|&i| information[(i, i)] > 0.0);
        let covariance = covariance(&information.select_rows(&informed).select_columns(&informed));
        Self { cohort, informed, blind, covariance }
    }

    /// The standard error of a quantity's link value, and the Monte Carlo error of that. A quantity
    /// on the edge of its range has none if the edge is finite, and an infinite one otherwise.
    pub fn standard_error(&self, quantity: Quantity, errors: Option<&Errors>) -> (f64, f64) {
        let Cohort { model, theta, .. } = *self.cohort;
        let link = quantity.link(model, theta);
        if link.is_infinite() {
            let is_finite = quantity.scale(model).natural(link).is_finite();
            return (if is_finite { 0.0 } else { f64::INFINITY }, 0.0);
        }
        let is_blind = self.cohort.gradient(quantity, &self.blind).iter().any(|&x| x != 0.0);
        let (Some(covariance), false) = (&self.covariance, is_blind) else {
            return (f64::INFINITY, 0.0);
        };
        let gradient = self.cohort.gradient(quantity, &self.informed);
        let direction = covariance * &gradient;
        let error = direction.dot(&gradient).sqrt();
        // A change `dI` in the information changes the variance by `-direction' dI direction`.
        let change = |batch: &DMatrix<f64>| {
            direction.dot(
                &(batch.select_rows(&self.informed).select_columns(&self.informed) * &direction),
            )
        };
        (error, errors.filter(|_| error > 0.0).map_or(0.0, |e| e.of(change) / (2.0 * error)))
    }
}
