//! A block's log-likelihood as a function of its [`Coordinates`].

use super::coordinates::{Coordinates, Links};
use super::data::Data;
use super::model::{Block, Inputs, Model};
use super::sums::Point;
use crate::likelihood::Quantity;
use crate::numeric::ascend::Surface;
use crate::numeric::real::{across, along, Quadratic, Real};
use nalgebra::DMatrix;

#[derive(Debug, Clone)]
pub struct Objective<'a> {
    pub coordinates: Coordinates<'a>,
    pub data: &'a Data,
    /// The link values outside the block, and those that are fixed.
    base: Inputs<f64>,
    /// The log of the width over which kinks are rounded off, if they are.
    ln_rounding: Option<f64>,
}

impl<'a> Objective<'a> {
    pub fn new(model: &'a Model, block: &'a Block, data: &'a Data) -> Self {
        let base = model.fixed.iter().map(|link| link.unwrap_or(0.0)).collect();
        Self { coordinates: Coordinates::new(model, block, data), data, base, ln_rounding: None }
    }

    pub fn model(&self) -> &'a Model {
        self.coordinates.model
    }

    pub fn block(&self) -> &'a Block {
        self.coordinates.block
    }

    fn links<'c>(&'c self, origin: &'c [f64]) -> Links<'c, 'a> {
        Links::new(&self.coordinates, &self.base, origin)
    }

    /// The link values at `u`. Those of other blocks mean nothing.
    pub fn theta<T: Real>(&self, u: &[T]) -> Inputs<T> {
        self.links(&[]).at(u)
    }

    /// The link values for covariates measured from the coordinates' origin.
    pub fn centred<T: Real>(&self, u: &[T]) -> Inputs<T> {
        self.links(&self.coordinates.origin).at(u)
    }

    /// Writes the block's parameters at `u` into `theta`.
    pub fn store(&self, u: &[f64], theta: &mut [f64]) {
        let links = self.theta(u);
        self.block().free.iter().for_each(|&p| theta[p] = links[p]);
    }

    /// The derivatives of the block's free parameters, one column for each coordinate.
    pub fn jacobian(&self, u: &[f64]) -> DMatrix<f64> {
        let (free, mut links) = (&self.block().free, self.links(&[]));
        let columns = (0..u.len()).flat_map(|i| {
            let theta = links.at(&along(u, i));
            free.iter().map(move |&p| theta[p].v1)
        });
        DMatrix::from_iterator(u.len(), u.len(), columns)
    }

    /// Whether a coordinate moves a threshold across the sample's times. If the thresholds are
    /// known, coefficients that scale time do so.
    pub fn makes_kinks(&self, coordinate: usize) -> bool {
        let (model, parameter) = (self.model(), self.block().free[coordinate]);
        if self.coordinates.thresholds().next().is_some() {
            return model.is_threshold(parameter);
        }
        model.scales_time() && model.distribution.has_threshold() && model.is_coefficient(parameter)
    }

    pub fn has_kinks(&self) -> bool {
        self.model().distribution.has_threshold()
            && (0..self.block().free.len()).any(|i| self.makes_kinks(i))
    }

    /// As [`crate::likelihood::Landscape::round_kinks`].
    pub fn round_kinks(&mut self, width: Option<f64>) {
        self.ln_rounding = width.filter(|_| self.has_kinks()).map(f64::ln);
    }

    fn sums(&self, theta: &[f64], derivatives: bool) -> Quadratic {
        let sums = |model: &Model, theta: &[f64]| {
            let point = Point { theta, origin: &self.coordinates.origin };
            model.sums(self.block(), self.data, point, derivatives)
        };
        match self.ln_rounding.and_then(|ln_width| Some((self.model().rounded()?, ln_width))) {
            Some((rounded, ln_width)) => sums(rounded, &[theta, &[ln_width]].concat()),
            None => sums(self.model(), theta),
        }
    }

    /// A quantity's link value, with its derivatives.
    pub fn expand_quantity(&self, quantity: Quantity, u: &[f64]) -> Quadratic {
        let mut links = self.links(&[]);
        Quadratic::by_blocks(u, |u| self.model().quantity(quantity, &links.at(u)))
    }

    /// `-∞` where the likelihood cannot be computed.
    pub fn value(&self, u: &[f64]) -> f64 {
        self.sums(&self.centred(u), false).value.max(f64::NEG_INFINITY)
    }

    /// By the chain rule: the gradient is `J' g`, and the Hessian `J' H J + Σ g θ''`.
    pub fn expand(&self, u: &[f64]) -> Quadratic {
        let (free, n) = (&self.block().free, u.len());
        let mut links = self.links(&self.coordinates.origin);
        let mut outer = self.sums(&links.at(u), true);
        let (mut jacobian, mut bend) = (DMatrix::zeros(n, n), DMatrix::zeros(n, n));
        for (i, j) in (0..n).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            let theta = links.at(&across(u, i, j));
            for (k, &p) in free.iter().enumerate() {
                jacobian[(k, i)] = theta[p].eps1;
                bend[(i, j)] += outer.gradient[k] * theta[p].eps1eps2;
            }
        }
        bend.fill_upper_triangle_with_lower_triangle();
        outer.hessian *= &jacobian;
        bend.gemm_tr(1.0, &jacobian, &outer.hessian, 1.0);
        Quadratic { value: outer.value, gradient: jacobian.tr_mul(&outer.gradient), hessian: bend }
    }
}

impl Surface for &Objective<'_> {
    fn quadratic(&mut self, at: &[f64]) -> Quadratic {
        self.expand(at)
    }

    fn bounds(&self, coordinate: usize) -> (f64, f64) {
        self.coordinates.bounds[coordinate]
    }

    fn step_scale(&self, _: &[f64], _: usize) -> f64 {
        1.0
    }
}
