//! The priors' part of the density: the link value `s` of each one's target, and its Jacobian.
//!
//! Every `s` takes the place of one parameter, so the determinant is a product with one factor for
//! each.

use super::density::Density;
use crate::distribution::Role;
use crate::general::{Block, Inputs, Law, Model, Place};
use crate::likelihood::{ln_hazard_of, PriorTarget};
use crate::numeric::real::{constant, Real};
use crate::numeric::Few;

/// The step in a coordinate over which a cumulative hazard is differenced.
const STEP: f64 = 1e-4;

impl<'a> Density<'a> {
    /// `Σ ln prior(s)` and `ln |det ∂s/∂u|`, each up to a constant.
    pub fn ln_prior<T: Real>(&self, u: &[T], theta: &[T]) -> (T, T) {
        let mut stated: Inputs<T> = self.free().iter().map(|&p| theta[p]).collect();
        let mut ln_jacobian = constant(0.0);
        for (index, place) in self.objective.coordinates.places.iter().enumerate() {
            let (value, slope) = self.prior_target(index, u, theta);
            stated[place.position] = value;
            ln_jacobian += slope.abs().ln();
        }
        let terms = self.priors.iter().zip(stated).map(|(prior, s)| prior.ln_kernel(s));
        (terms.fold(constant(0.0), |sum: T, term| sum + term), ln_jacobian)
    }

    /// The `s` of one of the distribution's parameters, and its derivative in its own coordinate.
    fn prior_target<T: Real>(&self, index: usize, u: &[T], theta: &[T]) -> (T, T) {
        let coordinates = &self.objective.coordinates;
        let place = &coordinates.places[index];
        let (p, prior_target) = (self.free()[place.position], self.prior_targets[place.position]);
        if prior_target == PriorTarget::Coordinate {
            return (u[place.position], constant(1.0));
        }
        let slope = self.slope(place, u[place.position], theta);
        // The other priors' targets stay as they are, so a parameter with a prior on its
        // coordinate moves too.
        let moved = |step: f64| {
            let mut theta = Inputs::from_slice(theta);
            theta[p] += slope * step;
            for later in &coordinates.places[index + 1..] {
                if self.prior_targets[later.position] == PriorTarget::Coordinate {
                    theta[self.free()[later.position]] =
                        coordinates.link(later, &theta, u[later.position], &[]);
                }
            }
            theta
        };
        let model = self.objective.model();
        match (prior_target, &model.distribution.ln_rate) {
            (PriorTarget::Rate, Some(ln_rate)) => {
                let cell = &model.cells[place.group][place.cause];
                let at =
                    |theta: &[T]| ln_rate.at(&cell.iter().map(|&p| theta[p]).collect::<Few<T>>());
                let value = at(theta);
                (value, at(&moved(1.0)) - value)
            }
            (PriorTarget::CumulativeHazard(_) | PriorTarget::Quantile(_), _) => {
                let (law, ln_copies) = self.law(place, theta);
                let x = match prior_target {
                    PriorTarget::Quantile(share) => law.ln_time(ln_hazard_of(share) + ln_copies),
                    PriorTarget::CumulativeHazard(time) => constant(time.ln()),
                    _ => constant(f64::NAN),
                };
                let ln_cumhaz = |theta: &[T]| self.law(place, theta).0.at(&law.curves.ln_cumhaz, x);
                let gain = (ln_cumhaz(&moved(STEP)) - ln_cumhaz(&moved(-STEP))) / (2.0 * STEP);
                match prior_target {
                    PriorTarget::Quantile(_) => {
                        (x, gain * (ln_cumhaz(theta) - law.at(&law.curves.ln_hazard, x)).exp())
                    }
                    _ => (ln_cumhaz(theta) - ln_copies, gain),
                }
            }
            _ => (theta[p], slope),
        }
    }

    /// The derivative of a parameter's link value in its own coordinate.
    fn slope<T: Real>(&self, place: &Place, u: T, theta: &[T]) -> T {
        let coordinates = &self.objective.coordinates;
        let link = |u: T| coordinates.link(place, theta, u, &[]);
        match coordinates.role(place) {
            _ if place.anchor.is_none() => constant(1.0),
            Role::Threshold(_) => {
                (link(constant(1.0)) - link(constant(0.0))) * u.exp() / 1.0_f64.exp_m1()
            }
            _ => link(u + 1.0) - theta[self.free()[place.position]],
        }
    }

    /// The lifetime that a parameter's prior speaks of: that of its cause alone, if it belongs to
    /// one. That cause then stands in for all, and the log of their number comes second.
    fn law<T: Real>(&self, place: &Place, theta: &[T]) -> (Law<'a, T>, f64) {
        let (model, p) = (self.objective.model(), self.free()[place.position]);
        let mut law = model.law(theta, place.group, &self.zeros);
        if model.cells[place.group].iter().all(|cell| cell.contains(&p)) {
            return (law, 0.0);
        }
        let slots = model.slots();
        law.inputs =
            (0..model.inputs()).map(|i| law.inputs[place.cause * slots + i % slots]).collect();
        (law, (model.causes() as f64).ln())
    }
}

/// The target of a parameter's prior, with the usual one spelled out.
pub fn resolved(
    prior_target: PriorTarget,
    model: &Model,
    block: &Block,
    parameter: usize,
) -> PriorTarget {
    match prior_target {
        PriorTarget::Usual if gives_rate(model, block, parameter) => PriorTarget::Rate,
        PriorTarget::Usual => PriorTarget::Parameter,
        other => other,
    }
}

/// Whether a parameter gives the factor `λ` of the hazard. A scale that is shared under different
/// shapes gives no one factor.
fn gives_rate(model: &Model, block: &Block, parameter: usize) -> bool {
    let Some(ln_rate) = &model.distribution.ln_rate else { return false };
    let size = model.distribution.parameters.len();
    let matters = |slot: &usize| {
        let at = |x: f64| {
            ln_rate.at(&(0..size).map(|i| if i == *slot { x } else { 1.0 }).collect::<Few<f64>>())
        };
        at(1.0) != at(2.0)
    };
    let slots: Few<usize> = (0..size).filter(matters).collect();
    let cells = block.groups.iter().flat_map(|&group| &model.cells[group]);
    let mut users = cells.filter(|cell| slots.last().is_some_and(|&slot| cell[slot] == parameter));
    let Some(first) = users.next() else { return false };
    users.all(|cell| slots.iter().all(|&slot| cell[slot] == first[slot]))
}
