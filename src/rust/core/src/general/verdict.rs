//! Turns the end of a search into a fit, or into the reason why there is none.

use super::boundary::Boundary;
use super::coordinates::Place;
use super::data::Data;
use super::model::{Block, Model};
use super::objective::Objective;
use super::search::Effort;
use super::summit::{Kind, Summit, FAR};
use crate::error::{Error, Result};
use crate::likelihood::{Fit, Scale};
use crate::numeric::real::{along, constant, Dual2};
use crate::numeric::Few;
use nalgebra::{DMatrix, DVector};

/// A variance for one failure above this may be that of a ridge.
const LOOSE: f64 = 1e4;

impl Model {
    pub(super) fn fit_blocks(
        &self,
        data: &Data,
        search: (Option<&[f64]>, Effort),
        fit: &mut Fit,
    ) -> Result<()> {
        fit.clear();
        for block in &self.blocks {
            fit.loglik += self.fit_block(block, data, search, fit)?;
        }
        Ok(())
    }

    /// Fits one block and returns its log-likelihood. Only a
    /// search with no start to go by asks whether the parameters are identified.
    pub(super) fn fit_block(
        &self,
        block: &Block,
        data: &Data,
        (near, effort): (Option<&[f64]>, Effort),
        fit: &mut Fit,
    ) -> Result<f64> {
        if block.groups.is_empty() {
            let (logit, variance) = data.trials.estimate();
            for &p in &block.free {
                (fit.theta[p], fit.covariance[p * (self.fixed.len() + 1)]) = (logit, variance);
            }
            return Ok(self.removal.map_or(0.0, |p| data.trials.loglik(fit.theta[p])));
        }
        let objective = Objective::new(self, block, data);
        objective.check_failures()?;
        let summits = objective.summits(near, effort);
        let Some((summit, is_local)) = objective.choose(&summits) else {
            return Err(Error::Numeric(
                "The likelihood is zero or cannot be computed wherever the search began. Check \
                 `fixed`, and that the family allows these times."
                    .into(),
            ));
        };
        let mut summit = objective.confirmed(summit);
        let on_kinks = objective.settle_on_kinks(&mut summit);
        let (peak, n) = (&summit.peak, block.free.len());
        let failures: f64 = block.groups.iter().map(|&g| data.groups[g].summary.failures).sum();
        let is_loose =
            peak.runaway.is_some() || peak.covariance.iter().any(|v| v * failures > LOOSE);
        if is_loose && near.is_none() {
            objective.check_identified()?;
        }
        let Boundary { at, divergence, covariance, idle } = match summit.kind {
            Kind::Regular | Kind::Kink => Boundary {
                at: peak.at.clone(),
                divergence: DVector::zeros(n),
                covariance: DMatrix::from_column_slice(n, n, &peak.covariance),
                idle: Few::new(),
            },
            Kind::Limit | Kind::Unbounded => {
                objective.boundary(peak).map_err(|away| objective.runaway(&summit, &away))?
            }
            Kind::Stalled => return Err(Error::SearchFailed { loglik: peak.value }),
        };
        objective.store(&at, &mut fit.theta);
        let jacobian = objective.jacobian(&at);
        let (covariance, divergence) =
            (&jacobian * covariance * jacobian.transpose(), jacobian * divergence);
        for (i, &p) in block.free.iter().enumerate() {
            fit.divergence[p] = divergence[i];
            fit.lacks_se[p] = on_kinks.contains(&i) || (idle.contains(&i) && divergence[i] == 0.0);
            for (j, &q) in block.free.iter().enumerate() {
                fit.covariance[p * self.fixed.len() + q] = covariance[(i, j)];
            }
        }
        fit.iterations += peak.iterations;
        fit.is_at_kink |= summit.kind == Kind::Kink;
        fit.is_local |= is_local;
        let others = summits.iter().filter(|other| other.kind != Kind::Unbounded);
        let others = others.map(|other| (other.peak.value, &other.peak.at));
        fit.note_peaks(peak.value, others, |at, theta| objective.store(at, theta));
        Ok(peak.value)
    }
}

impl Objective<'_> {
    /// Without failures of its own, a group can have a bound on one parameter and no more.
    fn check_failures(&self) -> Result<()> {
        let (model, groups) = (self.model(), &self.block().groups);
        let has_failures = |group: usize| self.data.groups[group].summary.failures > 0.0;
        let is_open = |p: &usize| {
            model.fixed[*p].is_none()
                && !groups.iter().any(|&g| has_failures(g) && model.uses(g, *p))
        };
        let is_lost = |&&group: &&usize| {
            let is_many = |cell: &Vec<usize>| cell.iter().filter(|p| is_open(p)).count() > 1;
            model.cells[group].iter().any(is_many)
                || model.parameters_of(group).any(|p| is_open(&p) && model.is_coefficient(p))
        };
        groups.iter().find(is_lost).map_or(Ok(()), |&group| Err(Error::NoFailures { group }))
    }

    /// Parameters are not identified if, from every start, some change in them alters nothing that
    /// the sample could have shown.
    fn check_identified(&self) -> Result<()> {
        let mut starts = self.candidates(6);
        starts.push((0.0, self.first_start()));
        let mut blind = None;
        for (_, u) in &starts {
            match self.blind_direction(u) {
                Ok(Some(direction)) => blind = Some((u, direction)),
                Ok(None) => return Ok(()),
                Err(()) => {}
            }
        }
        let Some((u, direction)) = blind else { return Ok(()) };
        Err(Error::NotIdentified {
            parameters: self.moves(u, &direction, 1e-5).iter().map(|moved| moved.0).collect(),
        })
    }

    /// The sample sees `ln H` at its times, and the density of each cause at its failures.
    fn blind_direction(&self, u: &[f64]) -> std::result::Result<Option<DVector<f64>>, ()> {
        const ENOUGH: usize = 2000;
        let (model, n) = (self.model(), u.len());
        let (curves, thetas): (_, Vec<_>) =
            (model.curves(), (0..n).map(|i| self.theta(&along(u, i))).collect());
        let mut slopes = vec![0.0; n * n];
        for &group in &self.block().groups {
            let records = &self.data.groups[group].records;
            let stride = if model.regression.is_some() { 1 } else { records.len() / ENOUGH + 1 };
            for record in records.iter().step_by(stride) {
                crate::numeric::interrupt::tick(200 * n);
                let ends = [record.x, record.x - record.width, record.entry]
                    .map(|x| (&curves.ln_cumhaz, x));
                let is_seen = record.is_exact() || (record.failed && model.causes() > 1);
                let densities = curves
                    .ln_subdensities
                    .iter()
                    .filter(|_| is_seen)
                    .map(|density| (density, record.x));
                for (function, x) in
                    ends.into_iter().filter(|end| end.1.is_finite()).chain(densities)
                {
                    slopes.extend(thetas.iter().map(|theta| {
                        let mut inputs =
                            model.inputs_at(theta, group, self.data.covariates_of(record));
                        inputs.push(constant::<Dual2>(x));
                        function.at(&inputs).v1
                    }));
                }
            }
        }
        if slopes.iter().any(|slope| !slope.is_finite()) {
            return Err(());
        }
        // Each row counts alike, or one far in a tail would hide the rest.
        for row in slopes.chunks_mut(n) {
            let size = row.iter().fold(1.0_f64, |size, slope| size.max(slope.abs()));
            row.iter_mut().for_each(|slope| *slope /= size);
        }
        let triangle = DMatrix::from_row_slice(slopes.len() / n, n, &slopes).qr().r();
        let svd = triangle.try_svd(false, true, f64::EPSILON, 1000).ok_or(())?;
        let (least, size) = svd.singular_values.argmin();
        let is_blind = size <= 1e-9 * svd.singular_values.max();
        Ok(svd.v_t.filter(|_| is_blind).map(|v_t| v_t.row(least).transpose()))
    }

    /// The parameters that a direction of the coordinates changes by more than `least`, each with
    /// that change. One with a unit is measured against its own size.
    fn moves(&self, u: &[f64], direction: &DVector<f64>, least: f64) -> Few<(usize, f64)> {
        let (jacobian, theta) = (self.jacobian(u), self.theta(u));
        let changes = &jacobian * (direction / direction.amax());
        let relative = |(i, &p): (usize, &usize)| {
            let is_real = self.model().scales[p] == Scale::Identity;
            let size =
                if is_real { jacobian.row(i).amax().max(1e-3 * theta[p].abs()) } else { 1.0 };
            (p, changes[i] / size)
        };
        let mut moves: Few<(usize, f64)> =
            self.block().free.iter().enumerate().map(relative).collect();
        let largest = moves.iter().map(|moved| moved.1.abs()).fold(0.0, f64::max);
        moves.retain(|moved| moved.1.abs() > least * largest.min(1.0));
        moves
    }

    fn runaway(&self, Summit { peak, kind }: &Summit, away: &DVector<f64>) -> Error {
        let mut moves = self.moves(&peak.at, away, 0.02);
        let (coordinates, groups) = (&self.coordinates, &self.block().groups);
        let at_one = coordinates
            .places
            .iter()
            .find(|place| coordinates.is_kept_above_one(place) && peak.at[place.position] < 0.05);
        let is_at_failure =
            |place: &&Place| peak.at[place.position] < coordinates.typical(place) - FAR;
        let spike =
            coordinates.thresholds().find(is_at_failure).filter(|_| *kind == Kind::Unbounded);
        if let Some(place) = at_one.or(spike) {
            return Error::Unbounded { group: place.group };
        }
        // A threshold can rise only as far as the first failure.
        moves.retain(|&mut (p, change)| change < 0.0 || !self.model().is_threshold(p));
        let theta = self.theta(&peak.at);
        let goal = |&(p, change): &(usize, f64)| {
            let is_vanishing = self.model().scales[p] == Scale::Identity && change * theta[p] < 0.0;
            (p, if is_vanishing { 0.0 } else { change.signum() })
        };
        let uses =
            |&&group: &&usize| moves.first().is_some_and(|moved| self.model().uses(group, moved.0));
        Error::Runaway {
            group: *groups.iter().find(uses).unwrap_or(&groups[0]),
            moves: moves.iter().map(goal).collect(),
            loglik: peak.value,
        }
    }
}
