//! Landmarks of a sample, from which searches start and by which they measure their steps.

use super::data::{Data, Record};
use crate::numeric::Few;
use nalgebra::{DMatrix, DVector};

/// Of one group. All times are logarithms.
#[derive(Debug, Clone, Default)]
pub struct Summary {
    pub units: f64,
    pub failures: f64,
    /// Those of known cause.
    pub by_cause: Few<f64>,
    /// The mean of the failures, or with none the last time.
    pub centre: f64,
    /// The root mean square distance of the failures from the mean of all units; 1 if that is 0.
    pub spread: f64,
    /// About the log cumulative hazard at the centre.
    pub ln_cumhaz: f64,
    pub last: f64,
}

impl Summary {
    pub fn of(records: &[Record], causes: usize) -> Self {
        let last = records
            .iter()
            .map(|record| record.x)
            .reduce(|a, b| if b > a { b } else { a })
            .unwrap_or(0.0);
        let mut summary = Self { by_cause: Few::from_elem(0.0, causes), last, ..Self::default() };
        let (mut units, mut all, mut failures, mut failed, mut squares) = (0.0, 0.0, 0.0, 0.0, 0.0);
        for record in records {
            let (count, back) = (record.count, record.middle() - last);
            (units, all) = (units + count, all + count * back);
            // Multiplying by zero costs less than a branch that cannot be predicted.
            let count = count * f64::from(record.failed);
            (failures, failed) = (failures + count, failed + count * back);
            squares += count * (back * back + record.width.min(1.0).powi(2) * (1.0 / 12.0));
            if causes > 1 {
                record
                    .cause
                    .into_iter()
                    .for_each(|cause| summary.by_cause[cause as usize] += count);
            }
        }
        (summary.units, summary.failures) = (units, failures);
        if causes == 1 {
            summary.by_cause[0] = summary.failures;
        }
        let (middle, failures) = (all / summary.units, summary.failures.max(1e-300));
        let spread = ((squares - 2.0 * middle * failed) / failures + middle * middle).sqrt();
        summary.spread = if spread > 0.0 { spread } else { 1.0 };
        summary.centre = last + failed / failures;
        let at_risk: f64 = records.iter().filter(|r| r.x >= summary.centre).map(|r| r.count).sum();
        let before = 0.5 * summary.failures.max(0.5);
        summary.ln_cumhaz = (before / (0.5 * before + at_risk)).ln();
        summary
    }
}

/// What some failures say of how late a threshold can be. All times are logarithms.
#[derive(Debug, Clone)]
pub struct Onset {
    /// The earliest time by which a unit had failed, and whether one failed just then.
    pub first: f64,
    pub is_first_exact: bool,
    /// The means of the times by which they had failed, and of their covariates. Whatever the
    /// coefficients, some failure is no older than a unit with these, so no threshold is either.
    pub mean_time: f64,
    pub mean_covariates: DVector<f64>,
}

impl Onset {
    /// `None` if there are no failures.
    pub fn of<'a>(failures: impl Iterator<Item = (&'a Record, &'a [f64])> + Clone) -> Option<Self> {
        let earlier =
            |a: &&Record, b: &&Record| a.x.total_cmp(&b.x).then(a.width.total_cmp(&b.width));
        let first = failures.clone().map(|failure| failure.0).min_by(earlier)?;
        let (total, columns) =
            failures.clone().fold((0.0, 0), |(total, _), (record, covariates)| {
                (total + record.count, covariates.len())
            });
        let (mut mean_time, mut mean_covariates) = (0.0, DVector::zeros(columns));
        for (record, covariates) in failures {
            let share = record.count / total;
            mean_time += share * record.x;
            mean_covariates.iter_mut().zip(covariates).for_each(|(mean, x)| *mean += share * x);
        }
        Some(Self { first: first.x, is_first_exact: first.is_exact(), mean_time, mean_covariates })
    }
}

/// The means and covariances of the covariates and, in the last place, the log time less its
/// group's centre.
#[derive(Debug, Clone, Default)]
pub struct Covariation {
    pub mean: DVector<f64>,
    pub covariance: DMatrix<f64>,
}

/// Survivors say less about a covariate than failures do.
const SURVIVOR_WEIGHT: f64 = 0.1;

/// Enough records to measure steps by.
const ENOUGH: usize = 2000;

impl Covariation {
    pub fn of(data: &Data, columns: usize) -> Self {
        let (mut mean, mut squares) =
            (DVector::zeros(columns + 1), DMatrix::zeros(columns + 1, columns + 1));
        let (mut gap, mut total) = (DVector::zeros(columns + 1), 0.0);
        for group in &data.groups {
            for record in group.records.iter().step_by(group.records.len() / ENOUGH + 1) {
                let weight =
                    if record.failed { 1.0 } else { SURVIVOR_WEIGHT } * record.count.min(1.0);
                gap.as_mut_slice()[..columns].copy_from_slice(data.covariates_of(record));
                gap[columns] = record.middle() - group.summary.centre;
                gap -= &mean;
                total += weight;
                mean.axpy(weight / total, &gap, 1.0);
                squares.ger(weight * (1.0 - weight / total), &gap, &gap, 1.0);
            }
        }
        Self { mean, covariance: squares / total }
    }
}
