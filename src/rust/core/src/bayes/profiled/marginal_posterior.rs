//! One block's marginal posterior, and integrals over it.
//!
//! With each `λ` integrated out, the coordinates `u` have the density `p(u) / ∫ p`, where `ln p` is
//! [`Objective::value`]. A posterior mean is then `E h = ∫ h p / ∫ p`. In two dimensions that is
//! an outer integral over the first coordinate, of inner integrals along slices in the second.

use super::slice::{Integrand, Point, Slice};
use super::slice_search::SliceSearch;
use crate::bayes::proposal::Proposal;
use crate::error::{Error, Result};
use crate::family::{Curve, Kind};
use crate::likelihood::Quantity;
use crate::numeric::ascend::{best, Peak};
use crate::numeric::quadrature::{Accuracy, Breakpoints};
use crate::profiled::{Maximiser, Objective};
use nalgebra::DMatrix;
use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

/// The rounding error of a log density: a floor, and a share of the size of its terms.
const NOISE_FLOOR: f64 = 1e-10;
const NOISE_SHARE: f64 = 1e-14;
/// Modes nearer than this are one.
const SAME_MODE: f64 = 1e-6;
/// Rough inner integrals show that a tail decays only if their logs differ by this much.
const CLEAR_DECAY: f64 = 10.0;
/// How far, in logs, an error or a weight lies below the total when it no longer matters.
pub const IGNORABLE: f64 = 30.0;
/// The same for the error of an inner integral, of which many add up.
const IGNORABLE_INNER: f64 = 32.0;
/// The nodes below this log weight, of which there are thousands, hold under 1e-8 together.
const LEAST_LN_WEIGHT: f64 = -26.0;
/// A Kronrod panel resolves a spike if it spans at most this many of the spike's widths.
const WIDTHS_PER_PANEL: f64 = 16.0;
const MAX_HALVINGS: usize = 20;

/// How many coordinates there are, with what is needed to integrate over them.
#[derive(Debug)]
pub enum Dimension<'a> {
    Zero(Point),
    One(Box<Slice<'a>>),
    /// The breakpoints of the first coordinate, and the part of it that holds the mass.
    Two {
        outer: Breakpoints,
        bulk: Breakpoints,
    },
    /// Too many to integrate. Slices through the mode still show what diverges.
    Many(Vec<Slice<'a>>),
}

#[derive(Debug)]
pub struct MarginalPosterior<'a> {
    pub objective: Objective<'a>,
    pub mode: Peak,
    pub dimension: Dimension<'a>,
    /// The log integral of the density; NaN in more than two dimensions.
    pub ln_total: f64,
    /// The rounding error of the log density, which grows with the number of failures.
    pub noise: f64,
    /// In two dimensions, the slices along the second coordinate, by the bits of the first.
    slices: RefCell<HashMap<u64, Rc<Slice<'a>>>>,
    nodes: OnceCell<Vec<Node>>,
}

/// One point of a quadrature rule for the posterior.
#[derive(Debug, Clone)]
pub struct Node {
    pub point: Point,
    pub ln_weight: f64,
    /// Its weight in a rule of about half the degree, over its own. The two rules' difference
    /// shows whether a function is resolved.
    pub coarse: f64,
}

/// The highest mode, and every mode. A posterior may be proper and still have only a plateau.
fn find_modes(objective: Objective) -> Result<(Peak, Vec<Peak>)> {
    let block = objective.block;
    let improper = |parameter| Error::Improper { parameter };
    for (index, lambda) in block.lambdas.iter().enumerate() {
        if objective.failures(index) + objective.lambda_prior(index).0 == 0.0 {
            return Err(improper(lambda.parameter));
        }
    }
    let peaks = Maximiser::new(objective).peaks(None);
    // With too many coordinates to integrate, a limit under an improper prior is the evidence.
    let is_open = |&coordinate: &usize| {
        !objective.priors[block.coordinates[coordinate]].ln_constant().is_finite()
    };
    let mut limits = peaks.iter().filter_map(|peak| peak.runaway);
    if let Some(coordinate) = limits.find(is_open).filter(|_| block.coordinates.len() > 2) {
        return Err(improper(block.coordinates[coordinate]));
    }
    let modes: Vec<Peak> = peaks.iter().filter(|peak| peak.runaway.is_none()).cloned().collect();
    let Some(mode) = best(&modes).or(best(&peaks)).cloned() else {
        let first =
            block.coordinates.first().or(block.lambdas.first().map(|lambda| &lambda.parameter));
        let overflow = || {
            Error::Numeric("The likelihood overflows at the values in `fixed`. Change them.".into())
        };
        return Err(first.map_or_else(overflow, |&parameter| improper(parameter)));
    };
    Ok((mode, modes))
}

impl<'a> MarginalPosterior<'a> {
    pub fn new(objective: Objective<'a>) -> Result<Self> {
        let (mode, modes) = find_modes(objective)?;
        let (d, mut failures) = (mode.at.len(), 0.0);
        for position in 0..objective.block.groups.len() {
            match objective.model.family.curve.kinds().first().filter(|_| d > 0) {
                Some(Kind::Power) => {
                    objective.group(position).condense(objective.shape(position, &mode.at).power)
                }
                Some(Kind::Scale) => objective.group(position).condense(1.0),
                _ => {}
            }
            failures += objective.group(position).summary.failures;
        }
        let noise = NOISE_FLOOR + NOISE_SHARE * (failures + mode.value.abs());
        let dimension = Dimension::Zero(Point::new(&objective, &mode.at));
        let mut marginal = Self {
            objective,
            mode,
            dimension,
            ln_total: 0.0,
            noise,
            slices: RefCell::default(),
            nodes: OnceCell::new(),
        };
        let breakpoints = |axis: usize| {
            let centre = marginal.mode.at[axis];
            let others =
                modes.iter().map(|peak| peak.at[axis]).filter(|x| (x - centre).abs() > SAME_MODE);
            Breakpoints::new(centre, marginal.width(axis), objective.bounds(axis)).with(others)
        };
        let slice = |axis| {
            Slice::new(
                objective,
                &marginal.mode.at,
                axis,
                breakpoints(axis),
                marginal.mode.value,
                noise,
            )
        };
        match d {
            0 => {}
            1 => marginal.dimension = Dimension::One(Box::new(slice(0))),
            2 => {
                let outer = breakpoints(0);
                marginal.dimension = Dimension::Two {
                    bulk: outer.trimmed(&marginal.inner_at_edges(&outer, &|_| 0.0)),
                    outer,
                };
            }
            _ => marginal.dimension = Dimension::Many((0..d).map(slice).collect()),
        }
        marginal.ln_total = marginal.ln_mean(&|_| 0.0);
        if marginal.ln_total.is_infinite() {
            let parameter =
                objective.block.coordinates.get(marginal.divergent_axis()).copied().unwrap_or(0);
            return Err(Error::Improper { parameter });
        }
        Ok(marginal)
    }

    fn divergent_axis(&self) -> usize {
        let diverges = |slice: &Slice| slice.rough(&|_| 0.0) == f64::INFINITY;
        match &self.dimension {
            Dimension::Many(slices) => slices.iter().position(diverges).unwrap_or(0),
            Dimension::Two { .. } => usize::from(diverges(&self.slice_at(self.mode.at[0]))),
            _ => 0,
        }
    }

    /// A proposal for a sampler, from the curvature at the mode.
    pub fn proposal(&self) -> Proposal {
        let (Peak { at, covariance, .. }, d) = (&self.mode, self.mode.at.len());
        let curved = (!covariance.is_empty()).then(|| DMatrix::from_column_slice(d, d, covariance));
        let plain = || DMatrix::from_fn(d, d, |i, j| if i == j { self.width(i) } else { 0.0 });
        Proposal::new(at, curved.and_then(DMatrix::cholesky).map_or_else(plain, |c| c.unpack()))
    }

    /// About a posterior standard deviation of a coordinate, and at most a step scale.
    pub fn width(&self, axis: usize) -> f64 {
        let variance = self.mode.covariance.get(axis * (self.mode.at.len() + 1));
        variance
            .map_or(f64::INFINITY, |v| v.sqrt())
            .min(self.objective.step_scale(&self.mode.at, axis))
    }

    pub fn goal(&self) -> Accuracy {
        Accuracy::relative(3.0 * self.noise)
    }

    /// The slice along the second coordinate at a value of the first.
    pub fn slice_at(&self, outer: f64) -> Rc<Slice<'a>> {
        let make = || {
            Rc::new(SliceSearch { objective: self.objective, outer }.slice(&self.mode, self.noise))
        };
        Rc::clone(self.slices.borrow_mut().entry(outer.to_bits()).or_insert_with(make))
    }

    /// The inner integrals at the outer edges: rough, except where a tail is in doubt.
    fn inner_at_edges(&self, outer: &Breakpoints, ln_h: Integrand) -> Vec<f64> {
        let mut values: Vec<f64> =
            outer.edges.iter().map(|&x| self.slice_at(x).rough(ln_h)).collect();
        for i in [0, values.len() - 2] {
            if (values[i] - values[i + 1]).abs() < CLEAR_DECAY {
                for k in [i, i + 1] {
                    values[k] =
                        self.slice_at(outer.edges[k]).unbounded(ln_h, Accuracy::relative(1e-3));
                }
            }
        }
        values
    }

    /// `ln E[h]`, which is infinite if the integral diverges. In more than two dimensions it is
    /// otherwise NaN.
    pub fn ln_mean(&self, ln_h: Integrand) -> f64 {
        let goal = self.goal();
        let ln_integral = match &self.dimension {
            Dimension::Zero(point) => point.ln_density + ln_h(point),
            Dimension::One(slice) => slice.unbounded(ln_h, goal),
            Dimension::Two { outer, .. } => {
                let values = self.inner_at_edges(outer, ln_h);
                let inner = Accuracy {
                    ln_floor: outer.ln_rough(&values) - self.width(0).ln() - IGNORABLE_INNER,
                    ..goal
                };
                outer.unbounded(&values, goal, &mut |x| self.slice_at(x).unbounded(ln_h, inner))
            }
            Dimension::Many(slices)
                if slices.iter().any(|slice| slice.rough(ln_h) == f64::INFINITY) =>
            {
                return f64::INFINITY;
            }
            Dimension::Many(_) => f64::NAN,
        };
        ln_integral - self.ln_total
    }

    /// `ln E[h]` for an `h` that is cut off. More than two dimensions give the sum over their
    /// slices, which is enough to compare one cut with another.
    pub fn ln_region_mean(&self, ln_h: Integrand) -> f64 {
        match &self.dimension {
            Dimension::Many(slices) => {
                slices.iter().map(|slice| slice.unbounded(ln_h, self.goal())).sum()
            }
            _ => self.ln_mean(ln_h),
        }
    }

    /// `ln E[h]` for an `h` no larger than about `exp(ln_size)`, to about 1e-13 of that size.
    pub fn ln_bounded_mean(&self, ln_h: Integrand, spike: Option<Integrand>, ln_size: f64) -> f64 {
        let goal = Accuracy { ln_floor: self.ln_total + ln_size - IGNORABLE, ..self.goal() };
        let ln_integral = match &self.dimension {
            Dimension::One(slice) => slice.bounded(ln_h, spike, goal),
            Dimension::Two { bulk, .. } => {
                let inner = Accuracy { ln_floor: goal.ln_floor - self.width(0).ln(), ..goal };
                let finer = spike.and_then(|distance| self.halved_towards(bulk, distance));
                let mut ln_f = |x| self.slice_at(x).bounded(ln_h, spike, inner);
                finer.as_ref().unwrap_or(bulk).bounded(goal, &mut ln_f).ln_value
            }
            _ => return self.ln_mean(ln_h),
        };
        ln_integral - self.ln_total
    }

    /// The outer breakpoints, with the stretches that a spike crosses halved until they resolve
    /// it. Halving keeps to points whose slices are already known from other integrals.
    pub fn halved_towards(&self, bulk: &Breakpoints, distance: Integrand) -> Option<Breakpoints> {
        let at = |x: f64| (x, distance(self.slice_at(x).top()));
        let mut pending: Vec<_> = bulk.edges.windows(2).map(|x| (at(x[0]), at(x[1]))).collect();
        let mut extra = Vec::new();
        while let Some((low, high)) = pending.pop() {
            let is_crossed = (low.1 > 0.0) != (high.1 > 0.0);
            let is_too_wide = (high.1 - low.1).abs() > WIDTHS_PER_PANEL;
            if is_crossed && is_too_wide && extra.len() < MAX_HALVINGS {
                let middle = at(0.5 * (low.0 + high.0));
                extra.push(middle.0);
                pending.extend([(low, middle), (middle, high)]);
            }
        }
        (!extra.is_empty()).then(|| bulk.clone().with(extra))
    }

    /// A rule that integrates `h`, and functions like it.
    pub fn rule(&self, ln_h: Integrand, goal: Accuracy) -> Vec<Node> {
        let along = |slice: &Slice, ln_outer: f64, outer_coarse: f64| -> Vec<Node> {
            let integral = slice.integral(ln_h, goal);
            let weigh = |((x, ln_weight), coarse): ((f64, f64), f64)| {
                let point = slice.at(x);
                let ln_weight = ln_outer + ln_weight + point.ln_density - self.ln_total;
                Node { point, ln_weight, coarse: outer_coarse * coarse }
            };
            integral.rule().zip(integral.gauss_ratios()).map(weigh).collect()
        };
        match &self.dimension {
            Dimension::Zero(point) => {
                vec![Node { point: point.clone(), ln_weight: 0.0, coarse: 1.0 }]
            }
            Dimension::One(slice) => along(slice, 0.0, 1.0),
            Dimension::Two { outer, .. } => {
                let integral = outer.integrate(&self.inner_at_edges(outer, ln_h), goal, &mut |x| {
                    self.slice_at(x).unbounded(ln_h, goal)
                });
                let nodes = integral.rule().zip(integral.gauss_ratios());
                nodes
                    .flat_map(|((x, ln_weight), coarse)| {
                        along(&self.slice_at(x), ln_weight, coarse)
                    })
                    .collect()
            }
            Dimension::Many(_) => Vec::new(),
        }
    }

    /// The [`Self::rule`] for the posterior itself, without its negligible points.
    pub fn nodes(&self) -> &[Node] {
        self.nodes.get_or_init(|| {
            let mut nodes = self.rule(&|_| 0.0, Accuracy::relative(self.noise));
            nodes.retain(|node| node.ln_weight > LEAST_LN_WEIGHT);
            nodes
        })
    }

    /// The value of a quantity that every parameter agrees on: survival and the cumulative hazard
    /// at time zero and, unless some units may never fail, at infinity.
    pub fn certain_value(&self, quantity: Quantity) -> Option<f64> {
        let all_fail = self.objective.model.family.curve.kinds() != [Kind::Slope];
        let hazard =
            |time: f64| (time == 0.0 || (time == f64::INFINITY && all_fail)).then_some(time);
        match quantity {
            Quantity::Survival { time, .. } => hazard(time).map(|hazard| (-hazard).exp()),
            Quantity::CumulativeHazard { time, .. } => hazard(time),
            _ => None,
        }
    }

    pub fn is_exact(&self) -> bool {
        !matches!(self.dimension, Dimension::Many(_))
    }
}
