//! The search for the peak of a two-dimensional posterior with its first coordinate held.

use super::slice::{Point, Slice};
use crate::family::{Curve, Kind};
use crate::numeric::ascend::{ascend, Peak, Surface};
use crate::numeric::quadrature::Breakpoints;
use crate::numeric::real::{along, Dual2, Quadratic};
use crate::profiled::{Objective, Role};

pub struct SliceSearch<'a> {
    pub objective: Objective<'a>,
    pub outer: f64,
}

impl<'a> SliceSearch<'a> {
    /// The slice along the second coordinate, centred on its own peak. `mode` is the joint one.
    pub fn slice(mut self, mode: &Peak, noise: f64) -> Slice<'a> {
        let Self { objective, outer } = self;
        let slope =
            if mode.covariance.is_empty() { 0.0 } else { mode.covariance[1] / mode.covariance[0] };
        let mut starts = vec![mode.at[1], mode.at[1] + slope * (outer - mode.at[0])];
        // At a large power the density falls off a cliff once the scale passes the first failure.
        let mut cliffs = Vec::new();
        let parameter = objective.block.coordinates[1];
        if objective.model.has_stated_level(parameter) {
            starts.extend(objective.priors[parameter].centre());
            for g in objective.users(1) {
                let shape = objective.shape(g, &[outer, mode.at[1]]);
                let start = objective.prior_target_at(
                    parameter,
                    &shape,
                    objective.likely_ln_rate(g, &shape),
                );
                starts.extend(start.is_finite().then_some(start));
            }
        } else if objective.role(1) == Role::Shape(Kind::Scale) {
            let curve = objective.model.family.curve;
            for g in objective.users(1) {
                let (summary, link) =
                    (&objective.group(g).summary, objective.shape(g, &[outer, 0.0]).link);
                starts.extend(
                    curve
                        .starts(summary, Some(link[0]))
                        .iter()
                        .map(|start| start[curve.kinds().len() - 1]),
                );
                cliffs.push(summary.first_failure);
            }
        }
        let height = |&x: &f64| (x, Point::new(&objective, &[outer, x]).ln_density);
        let start =
            starts.iter().map(height).max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0.0, |best| best.0);
        let peak = ascend(&mut self, &[start]).filter(|peak| peak.runaway.is_none());
        let (centre, sd) =
            peak.map_or((start, f64::INFINITY), |peak| (peak.at[0], peak.covariance[0].sqrt()));
        let breakpoints =
            Breakpoints::new(centre, sd.min(self.step_scale(&[centre], 0)), self.bounds(0));
        Slice::new(objective, &[outer, centre], 1, breakpoints.with(cliffs), mode.value, noise)
    }
}

impl Surface for SliceSearch<'_> {
    fn curve(&mut self, at: f64) -> Dual2 {
        let point = [self.outer, at];
        let u = along(&point, 1);
        self.objective.value(&u, &self.objective.sums_near(&self.objective.expand(&point), &u))
    }

    fn quadratic(&mut self, at: &[f64]) -> Quadratic {
        self.curve(at[0]).into()
    }

    fn bounds(&self, _: usize) -> (f64, f64) {
        let ((low, high), stretch) =
            (self.objective.bounds(1), self.step_scale(&[0.0], 0).max(1.0));
        (low * stretch, high * stretch)
    }

    fn step_scale(&self, at: &[f64], _: usize) -> f64 {
        self.objective.step_scale(&[self.outer, at[0]], 1)
    }
}
