//! The observed information of simulated tests, for plans that leave some failures in intervals.

use super::cohort::{Cohort, Totals};
use super::interval::{cumhaz, fates};
use crate::simulate::Row;
use nalgebra::DMatrix;
use std::collections::HashMap;

/// Where the intervals never repeat, no more than this many are kept.
const MAX_KNOWN: usize = 1000;

/// For each group, cause and interval met so far, minus the Hessian of a failure there.
#[derive(Debug, Default)]
pub struct Observed(HashMap<(u32, u16, [u64; 2]), DMatrix<f64>>);

impl Observed {
    /// A row adds `ln h - H` or `ln p - H(since)` for a failure, and `-H` for each withdrawal.
    pub fn add(&mut self, cohort: &Cohort, row: &Row, totals: &mut Totals) {
        let (group, cause) = (row.group as usize, usize::from(row.cause));
        let law = cohort.law(group);
        let time = if row.set_time.is_nan() { law.ln_time(row.y).exp() } else { row.set_time };
        let is_exact = row.failed && row.since.is_nan();
        let leaving = row.withdrawn + f64::from(is_exact);
        if leaving > 0.0 {
            cohort.add_information(group, leaving, &cumhaz(law, time).hessian, totals);
        }
        if is_exact {
            for hazard in law.expand_ln_hazards(row.y).iter().filter(|hazard| hazard.0 == cause) {
                cohort.add_information(group, -1.0, &hazard.2.hessian, totals);
            }
        } else if row.failed {
            if self.0.len() >= MAX_KNOWN {
                self.0.clear();
            }
            let key = (row.group, row.cause, [row.since, time].map(f64::to_bits));
            let information = self.0.entry(key).or_insert_with(|| {
                let all = fates(cohort, group, row.since, time);
                let of_cause = all.iter().filter(|fate| fate.cause == Some(cause));
                of_cause.fold(cumhaz(law, row.since).hessian, |sum, fate| sum - &fate.ln_p.hessian)
            });
            cohort.add_information(group, 1.0, information, totals);
        }
        totals.failures[cohort.cell(group, cause)] += f64::from(row.failed);
    }
}
