//! The marginal posterior of one quantity, for its quantiles and intervals.

use super::conditional::Estimand;
use super::marginal_posterior::{Dimension, MarginalPosterior, IGNORABLE};
use super::{mixture, monotone};
use crate::likelihood::{Quantity, Scale};
use crate::numeric::quadrature::Accuracy;
use crate::numeric::univariate::Univariate;
use crate::profiled::Objective;

impl MarginalPosterior<'_> {
    /// The law of one coordinate.
    pub fn coordinate_law(&self, axis: usize) -> Option<Univariate> {
        let (goal, tolerance) = (self.goal(), self.noise);
        match &self.dimension {
            Dimension::One(slice) => {
                Some(Univariate::new(&slice.bulk, tolerance, &mut |x| slice.at(x).ln_density))
            }
            Dimension::Two { bulk, .. } => {
                let goal = Accuracy {
                    ln_floor: self.ln_total - self.width(axis).ln() - IGNORABLE,
                    ..goal
                };
                Some(if axis == 0 {
                    Univariate::new(bulk, 10.0 * tolerance, &mut |x| {
                        self.slice_at(x).unbounded(&|_| 0.0, goal)
                    })
                } else {
                    // On a thin ridge, few values of the first coordinate go with this one.
                    let across = match self.mode.covariance[..] {
                        [first, both, _, second] => (second - both * both / first).sqrt(),
                        _ => self.width(1),
                    };
                    let mut ln_density = |y: f64| {
                        let finer = self.halved_towards(bulk, &|top| (y - top.u[1]) / across);
                        let mut ln_f = |x| self.slice_at(x).at(y).ln_density;
                        finer.as_ref().unwrap_or(bulk).bounded(goal, &mut ln_f).ln_value
                    };
                    Univariate::around(
                        self.mode.at[1],
                        self.width(1),
                        10.0 * tolerance,
                        &mut ln_density,
                    )
                })
            }
            _ => None,
        }
    }
}

/// A quantity's law, tabulated in a coordinate or in its own link value.
#[derive(Debug)]
pub struct QuantityPosterior<'a> {
    objective: Objective<'a>,
    scale: Scale,
    law: Univariate,
    axis: Option<usize>,
}

impl<'a> QuantityPosterior<'a> {
    /// `None` where quadrature does not reach the quantity's law.
    pub fn new(marginal: &MarginalPosterior<'a>, quantity: Quantity) -> Option<Self> {
        let objective = marginal.objective;
        let is_coordinate =
            |&p: &usize| quantity == Quantity::Parameter(p) && !objective.model.is_solved(p);
        let axis = objective.block.coordinates.iter().position(is_coordinate);
        let law = match axis {
            Some(axis) => marginal.coordinate_law(axis)?,
            // At the end of time a quantity may have an atom at the end of its range.
            None if is_at_infinity(quantity) => return None,
            None => monotone::law(marginal, quantity)
                .or_else(|| mixture::law(&Estimand::new(marginal, quantity)?))?,
        };
        law.is_valid().then_some(Self {
            objective,
            scale: quantity.scale(objective.model),
            law,
            axis,
        })
    }

    /// Link values between two quantiles, each with its density.
    pub fn density(&self, tail: f64, count: usize) -> Vec<[f64; 2]> {
        let (low, high) = (self.law.quantile(tail), self.law.quantile(1.0 - tail));
        let row = |i: usize| {
            let x = low + (high - low) * i as f64 / (count - 1) as f64;
            let ln_stretch = self.axis.map_or(0.0, |axis| self.objective.ln_stretch(axis, x));
            [self.link(x), self.law.density(x) / ln_stretch.exp()]
        };
        (0..count).map(row).collect()
    }

    fn link(&self, x: f64) -> f64 {
        self.axis.map_or(x, |axis| self.objective.to_link(axis, x))
    }

    fn natural(&self, x: f64) -> f64 {
        self.scale.natural(self.link(x))
    }

    pub fn quantile(&self, p: f64) -> f64 {
        self.natural(self.law.quantile(p))
    }

    /// The shortest interval on the quantity's own scale.
    pub fn hpd(&self, level: f64) -> [f64; 2] {
        let ln_stretch = |x| {
            self.scale.ln_stretch(self.link(x))
                + self.axis.map_or(0.0, |i| self.objective.ln_stretch(i, x))
        };
        <[f64; 2]>::from(self.law.shortest(level, |x| self.natural(x), ln_stretch))
            .map(|x| self.natural(x))
    }
}

fn is_at_infinity(quantity: Quantity) -> bool {
    match quantity {
        Quantity::Survival { time, .. }
        | Quantity::CumulativeHazard { time, .. }
        | Quantity::Hazard { time, .. } => time == f64::INFINITY,
        _ => false,
    }
}
