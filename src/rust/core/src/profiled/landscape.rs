//! The likelihood as a profile searches it: in the coordinates `(u, v)` of a [`Local`], with each
//! `λ` that the quantity does not depend on left at its best.

use super::{Local, Objective, Role};
use crate::family::{typical_ln_power, Kind};
use crate::likelihood::{Landscape, Quantity};
use crate::numeric::chebyshev::Series;
use crate::numeric::constrained::Bounds;
use crate::numeric::real::{constant, Quadratic, Real};
use crate::numeric::special::NEGLIGIBLE;
use crate::numeric::Few;

/// A power this many logs above the one that suits the data magnifies the rounding of their times
/// to about 1e-9, and stands for an infinite one.
const HIGHEST_LN_POWER: f64 = 15.0;

/// The range of `v`.
const RATE_BOUNDS: Bounds = Bounds { low: -1e4, high: 100.0, is_edge: [false; 2] };

pub struct LocalLandscape<'a> {
    /// At the last shapes that were visited.
    local: Local<'a>,
    is_expanded: bool,
    /// Where the block is one of many groups, the profile of their common shape.
    pooled: Option<&'a Series>,
    /// The `λ`s that move, as positions in the block.
    moving: Few<usize>,
    bounds: Few<Bounds>,
    /// What the profile of the shapes lacks of the log-likelihood.
    ln_jacobian: f64,
}

impl<'a> LocalLandscape<'a> {
    pub fn new(objective: Objective<'a>, pooled: Option<&'a Series>, quantity: Quantity) -> Self {
        let Objective { model, block, .. } = objective;
        let bears = |&lambda: &usize| match (quantity, block.lambdas[lambda].parameter) {
            (Quantity::Parameter(p), rate) => p == rate,
            (_, rate) => quantity.groups().any(|group| model.rates[group].contains(&rate)),
        };
        let bounds = |i: usize| {
            let (low, high) = objective.bounds(i);
            match (pooled, objective.role(i)) {
                (Some(series), _) => {
                    let ends = [series.low, series.high].map(|x| objective.to_coordinate(i, x));
                    Bounds::between(ends[0], ends[1])
                }
                (_, Role::Shape(Kind::Power)) => {
                    let typical = |g: usize| typical_ln_power(&objective.group(g).summary);
                    let typical = objective.users(i).map(typical).fold(0.0, f64::max);
                    Bounds::between(low, high.min(typical + HIGHEST_LN_POWER))
                }
                _ => Bounds::between(low, high),
            }
        };
        Self {
            local: Local { objective, expansion: Default::default() },
            is_expanded: false,
            pooled,
            moving: (0..block.lambdas.len()).filter(bears).collect(),
            bounds: (0..block.coordinates.len()).map(bounds).collect(),
            ln_jacobian: objective.ln_jacobian(),
        }
    }

    /// Makes a pass over the data, unless the last was at these shapes.
    fn visit(&mut self, at: &[f64]) {
        let (Local { objective, expansion }, u) = (&mut self.local, &at[..self.bounds.len()]);
        if !self.is_expanded || expansion.at[..] != *u {
            objective.expand_into(u, expansion);
            self.is_expanded = true;
        }
    }

    /// All the coordinates of the [`Local`].
    fn complete<T: Real>(&self, at: &[T]) -> Few<T> {
        let (u, v) = at.split_at(self.bounds.len());
        let mut z: Few<T> = Few::from_slice(u);
        z.extend(self.local.profiled(&[]).into_iter().map(constant::<T>));
        self.moving.iter().zip(v).for_each(|(&lambda, &v)| z[u.len() + lambda] = v);
        z
    }
}

impl Landscape for LocalLandscape<'_> {
    /// A rate of zero becomes one that is too small to matter, and so with a probability.
    fn locate(&mut self, theta: &[f64]) -> Few<f64> {
        let mut at = self.local.objective.coordinates(theta);
        if !self.moving.is_empty() {
            self.visit(&at);
            let (z, shapes) = (self.local.locate(theta), at.len());
            at.extend(self.moving.iter().map(|&lambda| z[shapes + lambda]));
        }
        at.iter().map(|&x| if x.is_infinite() { NEGLIGIBLE.copysign(x) } else { x }).collect()
    }

    fn store(&mut self, at: &[f64], theta: &mut [f64]) {
        self.visit(at);
        let links = self.local.links(&self.complete(at));
        self.local.parameters().into_iter().zip(links).for_each(|(p, link)| theta[p] = link);
    }

    /// The profile of the shapes, less `m (e^v - v - 1)` for each `λ` that has `m` failures.
    fn loglik(&mut self, at: &[f64]) -> Quadratic {
        self.visit(at);
        let (Local { objective, expansion }, shapes) = (&self.local, self.bounds.len());
        let profile = Quadratic::of(&at[..shapes], |u| match self.pooled {
            Some(series) => series.at(objective.to_link(0, u[0])),
            None => objective.value(u, &objective.sums_near(expansion, u)) + self.ln_jacobian,
        });
        let mut whole = Quadratic::flat(profile.value, at.len());
        whole.gradient.rows_mut(0, shapes).copy_from(&profile.gradient);
        whole.hessian.view_mut((0, 0), (shapes, shapes)).copy_from(&profile.hessian);
        for (i, &lambda) in (shapes..).zip(&self.moving) {
            let (v, failures) = (at[i], objective.failures(lambda));
            let expected = self.local.count(lambda) * v.exp();
            whole.value -= if failures > 0.0 { failures * (v.exp_m1() - v) } else { expected };
            whole.gradient[i] = failures - expected;
            whole.hessian[(i, i)] = -expected;
        }
        whole
    }

    fn quantity(&mut self, quantity: Quantity, at: &[f64]) -> Quadratic {
        self.visit(at);
        let (model, parameters) = (self.local.objective.model, self.local.parameters());
        let mut theta: Few<_> =
            model.fixed.iter().map(|link| constant(link.unwrap_or(f64::NAN))).collect();
        Quadratic::of(at, |at| {
            let links = self.local.links(&self.complete(at));
            parameters.iter().zip(links).for_each(|(&p, link)| theta[p] = link);
            quantity.link(model, &theta)
        })
    }

    fn bounds(&self, coordinate: usize) -> Bounds {
        self.bounds.get(coordinate).copied().unwrap_or(RATE_BOUNDS)
    }

    fn step_scale(&self, at: &[f64], coordinate: usize) -> f64 {
        match self.bounds.len() {
            shapes if coordinate < shapes => {
                self.local.objective.step_scale(&at[..shapes], coordinate)
            }
            // A rate that is all but zero matters by relative changes in its logarithm.
            _ => (0.25 * at[coordinate].abs()).max(1.0),
        }
    }

    fn parameter(&self, coordinate: usize) -> usize {
        let block = self.local.objective.block;
        match coordinate.checked_sub(self.bounds.len()) {
            Some(position) => block.lambdas[self.moving[position]].parameter,
            None => block.coordinates[coordinate],
        }
    }
}
