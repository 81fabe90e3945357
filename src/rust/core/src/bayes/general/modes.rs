//! The search for the maxima of a posterior density.

use super::density::Density;
use crate::error::{Error, Result};
use crate::general::Effort;
use crate::numeric::ascend::{ascend, Peak, Surface};
use crate::numeric::real::Quadratic;
use crate::numeric::Few;
use nalgebra::DMatrix;

/// The random points looked at for further modes, and how many of them are climbed from.
const CANDIDATES: usize = 60;
const CLIMBS: usize = 4;

/// A climb that ends on a steeper slope than this has met a spike or an edge.
const STEEPEST: f64 = 100.0;

/// A maximum of the density, with a covariance to measure steps by.
#[derive(Debug, Clone)]
pub struct Mode {
    pub at: Few<f64>,
    pub value: f64,
    pub covariance: DMatrix<f64>,
}

impl Density<'_> {
    /// `None` if `f` is not finite at the start.
    pub fn climb(&self, start: &[f64], f: &dyn Fn(&[f64]) -> Quadratic) -> Option<Peak> {
        if start.is_empty() {
            let (value, none) = (f(start).value, Few::new());
            let (at, covariance) = (none.clone(), none);
            let peak = Peak { at, value, covariance, runaway: None, iterations: 0 };
            return value.is_finite().then_some(peak);
        }
        ascend(&mut Within { f, bounds: &self.bounds }, start)
    }

    /// The distinct modes, from the heaviest down. There is at least one.
    pub fn modes(&self) -> Result<Vec<Mode>> {
        let first = self.objective.first_start();
        let climb = |start: &[f64]| self.climb(start, &|u| self.expand(u));
        let mut peaks: Vec<Peak> = climb(&first).into_iter().collect();
        let is_done = self.objective.model().has_one_peak()
            && peaks.iter().any(|peak| peak.runaway.is_none());
        if !is_done && self.dimension() > 0 {
            let mut starts = self.objective.candidates(CANDIDATES);
            starts.iter_mut().for_each(|start| start.0 = self.at(&start.1).0);
            starts.sort_by(|a, b| b.0.total_cmp(&a.0));
            let likeliest = self.objective.highest(None, Effort::Everywhere);
            let starts = starts.iter().take(CLIMBS).map(|start| &start.1);
            peaks.extend(
                starts.chain(likeliest.iter().map(|peak| &peak.at)).filter_map(|u| climb(u)),
            );
        }
        peaks.sort_by(|a, b| b.value.total_cmp(&a.value));
        let Some(best) = peaks.first() else {
            return Err(Error::Numeric(
                "No parameters were found at which both the prior and the likelihood are above \
                 zero. Check the priors, and any values in `fixed`, against the times."
                    .into(),
            ));
        };
        // A climb that stops short at an edge of the support has not run away.
        if let Some(i) = best.runaway.filter(|&i| (best.at[i] - first[i]).abs() > 12.0) {
            return Err(Error::Improper { parameter: self.free()[i] });
        }
        // A threshold can give the density a spike, which is high but holds nothing.
        let is_level = |peak: &&Peak| {
            peak.runaway.is_none() || self.expand(&peak.at).gradient.amax() < STEEPEST
        };
        let mut found: Vec<Mode> = peaks.iter().filter(is_level).map(Mode::of).collect();
        found.sort_by(|a, b| b.ln_mass().total_cmp(&a.ln_mass()));
        let mut modes: Vec<Mode> = Vec::new();
        for mode in found {
            let matters = modes.first().is_none_or(|top| mode.ln_mass() > top.ln_mass() - 10.0);
            if matters && modes.iter().all(|other| !other.is_near(&mode.at)) {
                modes.push(mode);
            }
        }
        if modes.is_empty() {
            let value = self.at(&first).0;
            let start = Peak { at: first, value, covariance: Few::new(), ..best.clone() };
            modes.push(Mode::of(if value.is_finite() { &start } else { best }));
        }
        Ok(modes)
    }
}

impl Mode {
    fn of(peak: &Peak) -> Self {
        let d = peak.at.len();
        let curved = (peak.covariance.len() == d * d)
            .then(|| DMatrix::from_column_slice(d, d, &peak.covariance))
            .filter(|matrix| {
                matrix.iter().all(|x| x.abs() < 1e4) && matrix.clone().cholesky().is_some()
            });
        let covariance = curved.unwrap_or_else(|| DMatrix::identity(d, d) * 0.1);
        Self { at: peak.at.clone(), value: peak.value, covariance }
    }

    pub fn width(&self, coordinate: usize) -> f64 {
        self.covariance[(coordinate, coordinate)].sqrt()
    }

    /// The lower Cholesky factor of the covariance.
    pub fn factor(&self) -> DMatrix<f64> {
        self.covariance.clone().cholesky().map_or_else(|| self.covariance.clone(), |c| c.unpack())
    }

    /// Laplace's approximation, less a constant.
    fn ln_mass(&self) -> f64 {
        self.value + self.factor().diagonal().iter().map(|x| x.ln()).sum::<f64>()
    }

    fn is_near(&self, u: &[f64]) -> bool {
        (0..u.len()).all(|i| (u[i] - self.at[i]).abs() < 0.3 * self.width(i))
    }
}

/// A function of coordinates that stay within their bounds.
pub struct Within<'f> {
    pub f: &'f dyn Fn(&[f64]) -> Quadratic,
    pub bounds: &'f [(f64, f64)],
}

impl Surface for Within<'_> {
    fn quadratic(&mut self, at: &[f64]) -> Quadratic {
        (self.f)(at)
    }

    fn bounds(&self, coordinate: usize) -> (f64, f64) {
        self.bounds[coordinate]
    }

    fn step_scale(&self, _: &[f64], _: usize) -> f64 {
        1.0
    }
}
