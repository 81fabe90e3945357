//! From the coordinates of a search to the link values of the parameters.

use super::{Coordinates, Place};
use crate::distribution::Role;
use crate::expression::{Function, Outputs};
use crate::general::coefficients::Coefficients;
use crate::general::model::{Effect, Inputs};
use crate::numeric::real::{constant, Real};
use crate::numeric::special::ln_sum;

/// The link values at one point of the coordinates, with their derivatives in any direction.
#[derive(Debug)]
pub struct Links<'c, 'a> {
    coordinates: &'c Coordinates<'a>,
    /// The link values outside the block, and those that are fixed.
    base: &'c [f64],
    /// Where the covariates are measured from. It is empty if that is zero.
    origin: &'c [f64],
    /// Each anchor's value and derivatives at the point, which serve every direction.
    expansions: Vec<Outputs>,
}

impl<'c, 'a> Links<'c, 'a> {
    pub fn new(coordinates: &'c Coordinates<'a>, base: &'c [f64], origin: &'c [f64]) -> Self {
        Self { coordinates, base, origin, expansions: Vec::new() }
    }

    /// Every call must be at the same point, though its dual parts may differ.
    pub fn at<T: Real>(&mut self, u: &[T]) -> Inputs<T> {
        let Coordinates { block, places, coefficients, .. } = self.coordinates;
        let mut theta: Inputs<T> = self.base.iter().map(|&link| constant(link)).collect();
        block.free.iter().zip(u).for_each(|(&p, &u)| theta[p] = u);
        let Coefficients { positions, basis, .. } = coefficients;
        for (i, &position) in positions.iter().enumerate() {
            let terms = (i..positions.len()).map(|j| u[positions[j]] * basis[(i, j)]);
            theta[block.free[position]] = terms.fold(constant(0.0), |sum: T, term| sum + term);
        }
        let plain = places.partition_point(|place| place.anchor.is_none());
        for (index, place) in places.iter().enumerate() {
            let evaluate = |anchor: &Function, inputs: &[T]| {
                if T::NDERIV == 0 {
                    return anchor.at(inputs);
                }
                if index - plain == self.expansions.len() {
                    self.expansions.push(anchor.terms_at(inputs));
                }
                anchor.near(&self.expansions[index - plain], inputs)
            };
            theta[block.free[place.position]] =
                self.coordinates.link_by(place, &theta, u[place.position], self.origin, evaluate);
        }
        theta
    }
}

impl Coordinates<'_> {
    /// What the covariates add to each input of a cause, at their centre.
    fn shifts<T: Real>(
        &self,
        (group, cause): (usize, usize),
        theta: &[T],
        origin: &[f64],
    ) -> Inputs<T> {
        let (slots, onset) = (self.model.slots(), self.onset(group, cause));
        let centre = onset.map_or(&self.data.covariation.mean, |onset| &onset.mean_covariates);
        let mut shifts = Inputs::from_elem(constant(0.0), slots);
        let inputs = cause * slots..(cause + 1) * slots;
        for term in self.model.covariate_terms().iter().filter(|term| inputs.contains(&term.input))
        {
            let value = centre[term.column.unwrap_or(0)];
            shifts[term.input - inputs.start] += match term.parameter {
                Some(p) => theta[p] * (value - origin.get(p).copied().unwrap_or(0.0)),
                None => constant(value),
            };
        }
        shifts
    }

    /// Of the effects in the steps of stress, the one that stands for them all at the log time `x`.
    /// Held from the start, it gives a unit the same age then, or else the same hazard.
    fn steady_effect<T: Real>(&self, effects: &[T], x: f64) -> T {
        let changes = self.model.changes();
        let step = changes.partition_point(|change| change.ln() < x);
        if step == 0 || !self.model.scales_time() {
            return effects[step];
        }
        // The share of the time that has passed when each step begins.
        let share = |j: usize| match j {
            0 => 0.0,
            _ if j > step => 1.0,
            _ => (changes[j - 1].ln() - x).exp(),
        };
        -ln_sum((0..=step).map(|j| -effects[j] + (share(j + 1) - share(j)).ln()))
    }

    /// The inputs of all causes for a unit at the centre of the covariates.
    pub fn central_inputs<T: Real>(&self, group: usize, theta: &[T], origin: &[f64]) -> Inputs<T> {
        let mut inputs = Inputs::new();
        for (cause, cell) in self.model.cells[group].iter().enumerate() {
            let mut shifts = self.shifts((group, cause), theta, origin);
            cell.iter().zip(&mut shifts).for_each(|(&p, shift)| *shift += theta[p]);
            inputs.extend(shifts);
        }
        inputs
    }

    pub fn link<T: Real>(&self, place: &Place, theta: &[T], u: T, origin: &[f64]) -> T {
        self.link_by(place, theta, u, origin, Function::at)
    }

    fn link_by<T: Real>(
        &self,
        place: &Place,
        theta: &[T],
        u: T,
        origin: &[f64],
        evaluate: impl FnOnce(&Function, &[T]) -> T,
    ) -> T {
        if place.anchor.is_none() && self.model.regression.is_none() {
            return u;
        }
        let shifts = self.shifts((place.group, place.cause), theta, origin);
        let Some(anchor) = place.anchor else { return u - shifts[place.slot] };
        let cell = &self.model.cells[place.group][place.cause];
        let mut inputs: Inputs<T> =
            cell.iter().zip(&shifts).map(|(&p, &shift)| theta[p] + shift).collect();
        inputs[place.slot] = u;
        let x = self.anchor_time(place);
        let effect = |wanted: Effect| match &self.model.regression {
            Some(regression) if regression.effect == wanted => {
                self.steady_effect(&shifts[cell.len()..], x)
            }
            _ => constant(0.0),
        };
        inputs.extend([effect(Effect::Time), effect(Effect::Hazard), constant(x)]);
        evaluate(&anchor.link, &inputs) - shifts[place.slot]
    }

    /// The log time at which a parameter is anchored. No coordinates put a threshold after it, so
    /// it must be as late as a threshold can be, which the middle of an interval is not.
    fn anchor_time(&self, place: &Place) -> f64 {
        let summary = self.summary(place.group);
        if !self.model.distribution.has_threshold() {
            return summary.centre;
        }
        let onset = self.onset(place.group, place.cause);
        let (first, mean) =
            onset.map_or((summary.last, summary.last), |onset| (onset.first, onset.mean_time));
        if !self.model.reorders_times() && matches!(self.role(place), Role::Threshold(_)) {
            first
        } else if first < mean - 0.01 * summary.spread {
            mean
        } else {
            first + 0.25 * summary.spread
        }
    }
}
