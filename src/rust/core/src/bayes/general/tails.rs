//! Whether the posterior, or an integral over it, is finite.
//!
//! From the mode, each coordinate is pushed outwards in growing steps while the others follow the
//! ridge of the density. An integral converges if its integrand is still falling where every ridge
//! ends. A quantity can explode beside a ridge and not on it, as a scale does when its shape nears
//! zero, so paths on either side are examined too.

use super::density::Density;
use super::modes::{Mode, Within};
use crate::bayes::loss::CUTS;
use crate::bayes::Verdict;
use crate::error::{Error, Result};
use crate::general::Inputs;
use crate::numeric::ascend::ascend;
use crate::numeric::real::{invert, Quadratic};
use crate::numeric::Few;
use nalgebra::DMatrix;

/// A ridge ends this far below the peak of the log density.
const DEEPEST: f64 = 200.0;

/// Each step goes this many times as far from the mode as the last.
const GROWTH: f64 = 1.5;

/// With more coordinates than this, ridges are taken to be straight.
const MOST_TO_FOLLOW: usize = 12;

/// Side paths lie this many standard deviations off a ridge, in at most so many coordinates.
const OFFSETS: [f64; 4] = [-6.0, -3.0, 3.0, 6.0];
const MOST_SIDES: usize = 6;

/// An integrand must fall faster than this power of the distance. Exactly 1 would be the limit.
const SLOWEST: f64 = 1.05;

/// A ridge that ends nearer the mode than this has met the edge of the support.
const FAR: f64 = 8.0;

#[derive(Debug)]
pub struct Ridge {
    coordinate: usize,
    pub steps: Vec<Step>,
}

#[derive(Debug)]
pub struct Step {
    pub u: Few<f64>,
    /// Of the log density, below its peak.
    depth: f64,
    /// The covariance of the other coordinates, and half its log determinant.
    across: DMatrix<f64>,
    ln_volume: f64,
}

/// A point on a path, at some distance from the mode.
#[derive(Debug)]
struct Probe {
    distance: f64,
    depth: f64,
    /// The log marginal density of the path's coordinate, up to a constant.
    ln_mass: f64,
    theta: Inputs<f64>,
}

#[derive(Debug)]
pub struct Paths(Vec<Vec<Probe>>);

pub fn ridges(density: &Density, mode: &Mode) -> Vec<Ridge> {
    let ends = (0..mode.at.len()).flat_map(|i| [(i, -1.0), (i, 1.0)]);
    ends.map(|(coordinate, side)| Ridge::follow(density, mode, coordinate, side)).collect()
}

impl Ridge {
    fn follow(density: &Density, mode: &Mode, i: usize, side: f64) -> Self {
        let mut direction = mode.covariance.column(i) / mode.covariance[(i, i)];
        let conditional = &mode.covariance - &direction * mode.covariance.row(i);
        let across = conditional.remove_row(i).remove_column(i);
        let first = Step { u: mode.at.clone(), depth: 0.0, ln_volume: ln_volume(&across), across };
        let (mut steps, mut distance) = (vec![first], (2.0 * mode.width(i)).min(1.0));
        let (low, high) = density.bounds[i];
        while let Some(last) = steps.last().filter(|last| last.depth < DEEPEST) {
            // A last step that is short would say little about the slope.
            let is_last = !(low..high).contains(&(mode.at[i] + 1.2 * side * distance));
            let wanted = if is_last { side * f64::INFINITY } else { mode.at[i] + side * distance };
            let stride = wanted.clamp(low, high) - last.u[i];
            if stride * side < 1e-9 * distance {
                break;
            }
            let ahead = |share: f64| -> Few<f64> {
                let moved =
                    |j: usize| last.u[j] + stride * if j == i { 1.0 } else { share * direction[j] };
                (0..last.u.len())
                    .map(|j| moved(j).clamp(density.bounds[j].0, density.bounds[j].1))
                    .collect()
            };
            let starts = [1.0, 0.0].map(ahead).map(|u| (density.at(&u).0, u));
            let (value, u) = starts[usize::from(starts[1].0 > starts[0].0)].clone();
            if !value.is_finite() {
                break;
            }
            let is_followed = (2..=MOST_TO_FOLLOW).contains(&u.len());
            let found = is_followed.then(|| crest(density, &u, i)).flatten();
            let (value, u, across) = found.unwrap_or((value, u, None));
            let across = across.unwrap_or_else(|| last.across.clone());
            (0..u.len()).for_each(|j| direction[j] = (u[j] - last.u[j]) / stride);
            steps.push(Step {
                u,
                depth: mode.value - value,
                ln_volume: ln_volume(&across),
                across,
            });
            distance *= GROWTH;
        }
        Self { coordinate: i, steps }
    }

    /// Refuses a posterior that does not die away along this ridge, or does so only beyond the
    /// bounds of its coordinate.
    pub fn check(&self, density: &Density) -> Result<()> {
        let [first, .., before, last] = &self.steps[..] else { return Ok(()) };
        let i = self.coordinate;
        let fall = |step: &Step| step.depth + first.ln_volume - step.ln_volume;
        let [near, far] = [before, last].map(|step| (step.u[i] - first.u[i]).abs());
        let power = (fall(last) - fall(before)) / (far / near).ln();
        let is_open = match power < SLOWEST {
            true => last.depth < if density.has_proper_priors() { CUTS[1] } else { DEEPEST },
            false => (-fall(last)).exp() * far / (power - 1.0) > 1e-3,
        };
        match far > FAR && is_open {
            true => Err(Error::Improper { parameter: density.free()[i] }),
            false => Ok(()),
        }
    }
}

fn ln_volume(covariance: &DMatrix<f64>) -> f64 {
    let factor = covariance.clone().cholesky();
    factor.map_or(0.0, |cholesky| cholesky.l_dirty().diagonal().iter().map(|x| x.ln()).sum())
}

/// The highest point with one coordinate held: its value, place and covariance across.
fn crest(
    density: &Density,
    u: &[f64],
    held: usize,
) -> Option<(f64, Few<f64>, Option<DMatrix<f64>>)> {
    let whole = |others: &[f64]| -> Few<f64> {
        others[..held].iter().chain(&u[held..=held]).chain(&others[held..]).copied().collect()
    };
    let f = |others: &[f64]| {
        let Quadratic { value, gradient, hessian } = density.expand(&whole(others));
        let hessian = hessian.remove_row(held).remove_column(held);
        Quadratic { value, gradient: gradient.remove_row(held), hessian }
    };
    let (mut start, mut bounds) = (Few::from_slice(u), density.bounds.clone());
    start.remove(held);
    bounds.remove(held);
    // Mostly one Newton step is enough.
    let here = f(&start);
    if let Some(across) = invert(&-here.hessian) {
        let step = &across * &here.gradient;
        let next = whole(&start.iter().zip(&step).map(|(x, step)| x + step).collect::<Few<f64>>());
        let (value, promised) = (density.at(&next).0, 0.5 * step.dot(&here.gradient));
        if (value - here.value - promised).abs() < 0.02 && promised < 1.0 {
            return Some((value, next, Some(across)));
        }
    }
    let (peak, d) = (ascend(&mut Within { f: &f, bounds: &bounds }, &start)?, start.len());
    let is_curved = peak.covariance.len() == d * d && peak.runaway.is_none();
    let across = is_curved.then(|| DMatrix::from_column_slice(d, d, &peak.covariance));
    Some((peak.value, whole(&peak.at), across))
}

impl Paths {
    pub fn new(density: &Density, mode: &Mode, ridges: &[Ridge]) -> Self {
        let places = &density.objective.coordinates.places;
        let mut paths = Vec::new();
        for Ridge { coordinate: i, steps } in ridges {
            let others = places.iter().map(|place| place.position).filter(|j| j != i);
            let sides =
                others.take(MOST_SIDES).flat_map(|j| OFFSETS.map(|offset| Some((j, offset))));
            for side in [None].into_iter().chain(sides) {
                let probe = |step: &Step| {
                    let mut u = step.u.clone();
                    if let Some((j, offset)) = side {
                        let column = j - usize::from(j > *i);
                        let size = offset / step.across[(column, column)].sqrt();
                        for (row, shift) in step.across.column(column).iter().enumerate() {
                            u[row + usize::from(row >= *i)] += size * shift;
                        }
                    }
                    let (value, theta) = density.at(&u);
                    let (distance, depth) = ((u[*i] - mode.at[*i]).abs(), mode.value - value);
                    let ln_mass = step.ln_volume - steps[0].ln_volume - depth;
                    value.is_finite().then_some(Probe { distance, depth, ln_mass, theta })
                };
                paths.push(steps.iter().filter_map(probe).collect());
            }
        }
        Self(paths)
    }

    /// For each path, a quantity's link value at each point.
    pub fn evaluate(&self, link: impl Fn(&[f64]) -> f64) -> Vec<Vec<f64>> {
        self.0.iter().map(|path| path.iter().map(|probe| link(&probe.theta)).collect()).collect()
    }

    /// The verdict on `E h`, where `ln_h` is a function of the `links` from [`Self::evaluate`].
    pub fn judge(&self, links: &[Vec<f64>], ln_h: &dyn Fn(f64) -> f64) -> Verdict {
        let (mut diverges, mut peak, mut at_cut) = (false, f64::NEG_INFINITY, f64::NEG_INFINITY);
        for (path, links) in self.0.iter().zip(links) {
            let integrand = |(probe, &link): (_, &f64)| (probe, ln_h(link));
            let points =
                path.iter().zip(links).map(integrand).filter(|visited| !visited.1.is_nan());
            let points: Vec<(&Probe, f64)> =
                points.map(|(probe, y)| (probe, y + probe.ln_mass)).collect();
            if let [.., earlier, before, last] = points[..] {
                let is_far = last.0.distance > FAR || last.0.depth > CUTS[1];
                // A side path wavers, so it must be level against two points.
                let is_level = |(probe, y): (&Probe, f64)| {
                    last.1 > y - SLOWEST * (last.0.distance / probe.distance).ln()
                };
                diverges |= is_far && is_level(before) && is_level(earlier);
            }
            diverges |= points.iter().any(|point| point.1 == f64::INFINITY);
            let bulk = points.iter().take_while(|point| point.0.depth < CUTS[1]);
            peak = bulk.clone().fold(peak, |peak, point| peak.max(point.1));
            at_cut = at_cut.max(match &points[..points.len().min(bulk.count() + 1)] {
                [.., (a, before), (b, after)] if b.depth >= CUTS[1] && before.is_finite() => {
                    before + (after - before) * (CUTS[1] - a.depth) / (b.depth - a.depth)
                }
                [.., last] if last.0.distance > FAR && last.0.depth < CUTS[1] => last.1,
                _ => f64::NEG_INFINITY,
            });
        }
        match diverges {
            _ if peak == f64::INFINITY => Verdict::Infinite,
            false => Verdict::Finite,
            true if at_cut < peak - 12.0 => Verdict::Cut,
            true => Verdict::Infinite,
        }
    }
}
