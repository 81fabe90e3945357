//! Limits that are still models of the family: some units have no hazard, or all units can fail.

use super::coordinates::Place;
use super::objective::Objective;
use super::summit::FAR;
use crate::distribution::Role;
use crate::likelihood::Scale;
use crate::numeric::ascend::Peak;
use crate::numeric::real::Quadratic;
use crate::numeric::Few;
use nalgebra::{DMatrix, DVector, DVectorView};

/// Information below this, in a direction of the coordinates, is none.
const FLAT: f64 = 1e-6;

/// A slope of the log-likelihood below this is none, and so is a loss below this.
const LEVEL: f64 = 1e-4;
const NO_LOSS: f64 = 1e-8;

/// Where the coordinate of a group or a cause with no failures is put, if the family can be
/// evaluated there. Its hazard is then nothing, even long after the test.
const SILENT: [f64; 2] = [300.0, 40.0];

/// All are in the coordinates of the search.
#[derive(Debug)]
pub struct Boundary {
    /// A point so far out that it stands for the limit.
    pub at: Few<f64>,
    /// The direction in which the limit lies.
    pub divergence: DVector<f64>,
    /// That of the directions which stay finite.
    pub covariance: DMatrix<f64>,
    /// The coordinates that no longer have any effect, such as the shape of a cause with no hazard.
    pub idle: Few<usize>,
}

/// The principal directions among some coordinates, each with its information, the flattest first.
/// There are none if the expansion is not finite.
fn directions(loglik: &Quadratic, coordinates: &[usize]) -> Vec<(f64, DVector<f64>)> {
    let information = -loglik.hessian.select_rows(coordinates).select_columns(coordinates);
    let eigen =
        (!coordinates.is_empty()).then(|| information.try_symmetric_eigen(f64::EPSILON, 1000));
    let Some(Some(eigen)) = eigen else { return Vec::new() };
    let embed = |(&information, vector): (&f64, DVectorView<f64>)| {
        let mut direction = DVector::zeros(loglik.gradient.len());
        coordinates.iter().zip(vector).for_each(|(&i, &x)| direction[i] = x);
        (information, direction)
    };
    let mut all: Vec<_> =
        eigen.eigenvalues.iter().zip(eigen.eigenvectors.column_iter()).map(embed).collect();
    all.sort_by(|a, b| a.0.abs().total_cmp(&b.0.abs()));
    all
}

impl Objective<'_> {
    /// The limit that a climb was nearing. If that is no model of the family, the error is the
    /// direction in which the climb was running away.
    pub(super) fn boundary(&self, peak: &Peak) -> Result<Boundary, DVector<f64>> {
        let (n, start) = (peak.at.len(), self.first_start());
        let mut limit = Boundary {
            at: peak.at.clone(),
            divergence: DVector::zeros(n),
            covariance: DMatrix::zeros(n, n),
            idle: Few::new(),
        };
        self.silence_empty_cells(&mut limit, &start, peak.value);
        for i in (0..n).filter(|&i| self.is_whole_fraction(i, &peak.at)) {
            let mut whole = limit.at.clone();
            whole[i] = self.coordinates.bounds[i].1;
            if self.value(&whole) > peak.value - NO_LOSS {
                limit.at = whole;
            }
        }
        let expansion = self.expand(&limit.at);
        let travelled = DVector::from_fn(n, |i, _| peak.at[i] - start[i]);
        let along = |directions: &[(f64, DVector<f64>)]| {
            directions.iter().fold(DVector::zeros(n), |sum, (_, v)| sum + v * v.dot(&travelled))
        };
        let count_flat =
            |all: &[(f64, _)]| all.partition_point(|direction| direction.0.abs() < FLAT);

        let live: Few<usize> = (0..n).filter(|i| !limit.idle.contains(i)).collect();
        let all = directions(&expansion, &live);
        let (flat, curved) = all.split_at(count_flat(&all));
        // With the coefficients held, the data must determine the distribution itself.
        let must_settle = |i: &usize| {
            !self.model().is_coefficient(self.block().free[*i])
                && !self.is_whole_fraction(*i, &peak.at)
        };
        let settling: Few<usize> = live.iter().copied().filter(must_settle).collect();
        let family = directions(&expansion, &settling);
        let has_run_off =
            |i: usize| self.coordinates.is_at_bound(i, &peak.at) && travelled[i].abs() > FAR;
        // So far out, rounding can pass for curvature.
        if count_flat(&family) == 0 && settling.iter().copied().any(has_run_off) {
            return Err(travelled.map(|distance| if distance.abs() > FAR { distance } else { 0.0 }));
        }
        // Where units lose their hazard, the gains die away exponentially. If they go as 1 /
        // distance, the slope over the curvature is half the distance, and the other parameters are
        // adrift too.
        let is_adrift = |(information, direction): &(f64, DVector<f64>)| {
            let (slope, distance) = (expansion.gradient.dot(direction), travelled.dot(direction));
            slope * distance > LEVEL && (information * distance).abs() < 3.0 * slope.abs()
        };
        let is_model = expansion.is_finite()
            && !flat.iter().any(is_adrift)
            && expansion.gradient.amax() < LEVEL
            && curved.iter().all(|direction| direction.0 > 0.0)
            && count_flat(&family) == 0
            && flat.len() + limit.idle.len() > 0;
        if !is_model {
            let loose = if count_flat(&family) > 0 { &family } else { &all };
            let away = along(&loose[..count_flat(loose).max(1).min(loose.len())]);
            return Err(if away.amax() > 0.0 { away } else { travelled });
        }
        let onward = along(flat);
        if onward.amax() > 0.0 {
            let onward = &onward / onward.amax();
            self.pass_zero(&mut limit.at, &onward, peak.value);
            limit.divergence += onward;
        }
        let expansion = self.expand(&limit.at);
        for (information, direction) in directions(&expansion, &live).iter().skip(flat.len()) {
            limit.covariance.ger(information.recip(), direction, direction, 1.0);
        }
        // A climb to a limit ends when it gains no more, which can be short of Newton's last step.
        let step = &limit.covariance * expansion.gradient;
        let polished: Few<f64> = limit.at.iter().zip(&step).map(|(u, step)| u + step).collect();
        if self.value(&polished) > expansion.value - NO_LOSS {
            limit.at = polished;
        }
        Ok(limit)
    }

    fn is_whole_fraction(&self, coordinate: usize, at: &[f64]) -> bool {
        let is_fraction = |place: &Place| self.coordinates.role(place) == Role::Fraction;
        let mut places = self.coordinates.places.iter();
        at[coordinate] > 0.0
            && places.any(|place| place.position == coordinate && is_fraction(place))
    }

    /// Takes away all the hazard of each group or cause that has no failures and loses nothing by
    /// it. Its other parameters then have no effect, and go back to their `typical` values.
    fn silence_empty_cells(&self, limit: &mut Boundary, typical: &[f64], peak: f64) {
        let (model, free) = (self.model(), &self.block().free);
        // The groups and causes whose hazards a parameter enters.
        let cells = |p: usize| {
            self.block().groups.iter().flat_map(move |&group| {
                let terms = model.terms[group].iter().filter(move |term| term.parameter == Some(p));
                terms.map(move |term| (group, term.input / model.slots()))
            })
        };
        let is_empty =
            |(group, cause): (usize, usize)| self.coordinates.summary(group).by_cause[cause] == 0.0;
        let mut silent: Vec<(usize, usize)> = Vec::new();
        for place in self.coordinates.places.iter().rev() {
            let (i, p) = (place.position, free[place.position]);
            if !cells(p).all(is_empty) || cells(p).all(|cell| silent.contains(&cell)) {
                continue;
            }
            let (low, high) = self.coordinates.bounds[i];
            let mut plain = limit.at.clone();
            for other in &self.coordinates.places {
                if cells(free[other.position]).all(|cell| cells(p).any(|its| its == cell)) {
                    plain[other.position] = typical[other.position];
                }
            }
            let moved = |&u: &f64| {
                let mut at = plain.clone();
                at[i] = u.clamp(low, high);
                let expansion = self.expand(&at);
                let is_silent = expansion.is_finite() && expansion.hessian.column(i).amax() < FLAT;
                (is_silent && expansion.value > peak - NO_LOSS).then_some((at, u.signum()))
            };
            let side = limit.at[i].signum();
            let trials: Few<f64> =
                SILENT.iter().flat_map(|far| [side * far, -side * far]).collect();
            if let Some((at, side)) = trials.iter().find_map(moved) {
                (limit.at, limit.divergence[i]) = (at, side);
                silent.extend(cells(p));
            }
        }
        let is_idle = |&i: &usize| cells(free[i]).all(|cell| silent.contains(&cell));
        limit.idle = (0..free.len()).filter(is_idle).collect();
    }

    /// Moves on until each real parameter that runs to infinity has the sign of its limit. One that
    /// then still moves towards zero is vanishing.
    fn pass_zero(&self, at: &mut Few<f64>, onward: &DVector<f64>, peak: f64) {
        let ahead = |steps: f64| -> Few<f64> {
            at.iter().zip(onward).map(|(u, e)| u + steps * e).collect()
        };
        let [here, next, after] = [0.0, 1.0, 2.0].map(|steps| self.theta(&ahead(steps)));
        let steps_to_zero = |&p: &usize| {
            let (first, second) = (next[p] - here[p], after[p] - next[p]);
            let is_steady = first.abs() > 1e-3 && (second / first - 1.0).abs() < 1e-4;
            (is_steady && self.model().scales[p] == Scale::Identity).then(|| 1.0 - here[p] / first)
        };
        let beyond = ahead(self.block().free.iter().filter_map(steps_to_zero).fold(0.0, f64::max));
        if self.value(&beyond) > peak - NO_LOSS {
            *at = beyond;
        }
    }
}
