//! A block's likelihood as a profile searches it.
//!
//! On the way to a limit, coordinates that are no logarithms grow in proportion to a shape, whose
//! own coordinate is one. Such a ridge is narrow and curved, and a search can only crawl along it.
//! So each such coordinate `u` is searched as `w`, with `u = 4 sinh(w / 4)`. That is `u` itself
//! near zero and a logarithm far out, which makes the ridge straight.

use super::coordinates::Place;
use super::objective::Objective;
use crate::distribution::{Role, WHOLE_FRACTION};
use crate::likelihood::{Landscape, Quantity};
use crate::numeric::ascend::{ascend, Surface};
use crate::numeric::constrained::Bounds;
use crate::numeric::real::Quadratic;
use crate::numeric::special::NEGLIGIBLE;
use crate::numeric::Few;

const BEND: f64 = 4.0;

/// The bound of `w`, at which `u` is about 1e5. Beyond it the likelihood runs out of digits.
const BENT_BOUND: f64 = 43.0;

/// Beyond this `w`, a quantity that seems infinite may only have lost its digits.
const REMOTE: f64 = 28.0;

pub struct BlockLandscape<'a> {
    objective: Objective<'a>,
    bounds: Few<Bounds>,
    is_bent: Few<bool>,
}

impl<'a> BlockLandscape<'a> {
    pub fn new(objective: Objective<'a>) -> Self {
        let (coordinates, free) = (&objective.coordinates, &objective.block().free);
        let mut bounds = Few::from_elem(Bounds::between(-BENT_BOUND, BENT_BOUND), free.len());
        let mut is_bent = Few::from_elem(true, free.len());
        for place in &coordinates.places {
            let is_linear = place.anchor.is_some() || coordinates.is_real_shape(place);
            if coordinates.role(place) != Role::Other || !is_linear {
                let (low, high) = coordinates.bounds[place.position];
                let is_edge = [coordinates.is_kept_above_one(place), false];
                bounds[place.position] = Bounds { low, high, is_edge };
                is_bent[place.position] = false;
            }
        }
        Self { objective, bounds, is_bent }
    }

    /// Where a climb from some coordinates `u` ends, in those coordinates.
    pub fn climb(&self, start: &[f64]) -> Option<Few<f64>> {
        ascend(&mut &*self, &self.bend(start)).map(|peak| self.unbent(&peak.at))
    }

    /// A probability that is 0 or 1 becomes one that is as good as that.
    fn bend(&self, u: &[f64]) -> Few<f64> {
        let w = |(&u, &is_bent): (&f64, &bool)| {
            let u = if u.is_infinite() { NEGLIGIBLE.copysign(u) } else { u };
            if is_bent {
                BEND * (u / BEND).asinh()
            } else {
                u
            }
        };
        u.iter().zip(&self.is_bent).map(w).collect()
    }

    fn unbent(&self, at: &[f64]) -> Few<f64> {
        let u = |(&w, &is_bent): (&f64, &bool)| if is_bent { BEND * (w / BEND).sinh() } else { w };
        at.iter().zip(&self.is_bent).map(u).collect()
    }

    /// An expansion in `u` as one in `w`, by the chain rule.
    fn bent(&self, at: &[f64], expand: impl FnOnce(&[f64]) -> Quadratic) -> Quadratic {
        let u = self.unbent(at);
        let mut expansion = expand(&u);
        for i in (0..at.len()).filter(|&i| self.is_bent[i]) {
            let slope = (at[i] / BEND).cosh();
            expansion.hessian.row_mut(i).scale_mut(slope);
            expansion.hessian.column_mut(i).scale_mut(slope);
            expansion.hessian[(i, i)] += expansion.gradient[i] * u[i] / (BEND * BEND);
            expansion.gradient[i] *= slope;
        }
        expansion
    }
}

impl Surface for &BlockLandscape<'_> {
    fn quadratic(&mut self, at: &[f64]) -> Quadratic {
        self.bent(at, |u| self.objective.expand(u))
    }

    fn bounds(&self, coordinate: usize) -> (f64, f64) {
        (self.bounds[coordinate].low, self.bounds[coordinate].high)
    }

    fn step_scale(&self, _: &[f64], _: usize) -> f64 {
        1.0
    }
}

impl Landscape for BlockLandscape<'_> {
    fn locate(&mut self, theta: &[f64]) -> Few<f64> {
        self.bend(&self.objective.coordinates.locate(theta))
    }

    fn store(&mut self, at: &[f64], theta: &mut [f64]) {
        self.objective.store(&self.unbent(at), theta);
        let coordinates = &self.objective.coordinates;
        let is_fraction = |place: &&Place| coordinates.role(place) == Role::Fraction;
        for place in coordinates.places.iter().filter(is_fraction) {
            let logit = &mut theta[self.parameter(place.position)];
            if *logit > WHOLE_FRACTION && !coordinates.model.has_covariate_on(place.slot) {
                *logit = f64::INFINITY;
            }
        }
    }

    fn loglik(&mut self, at: &[f64]) -> Quadratic {
        self.bent(at, |u| self.objective.expand(u))
    }

    fn quantity(&mut self, quantity: Quantity, at: &[f64]) -> Quadratic {
        let mut expansion = self.bent(at, |u| self.objective.expand_quantity(quantity, u));
        let is_remote =
            at.iter().zip(&self.is_bent).any(|(w, &is_bent)| is_bent && w.abs() > REMOTE);
        let is_delicate = quantity.is_integral() || matches!(quantity, Quantity::Hazard { .. });
        if is_remote
            && (expansion.value.is_infinite() || (is_delicate && expansion.value.abs() > 700.0))
        {
            expansion.value = f64::NAN;
        }
        expansion
    }

    fn bounds(&self, coordinate: usize) -> Bounds {
        self.bounds[coordinate]
    }

    fn step_scale(&self, _: &[f64], _: usize) -> f64 {
        1.0
    }

    fn parameter(&self, coordinate: usize) -> usize {
        self.objective.block().free[coordinate]
    }

    fn has_kinks(&self) -> bool {
        self.objective.has_kinks()
    }

    fn makes_kinks(&self, coordinate: usize) -> bool {
        self.objective.makes_kinks(coordinate)
    }

    fn round_kinks(&mut self, width: Option<f64>) {
        self.objective.round_kinks(width);
    }
}
