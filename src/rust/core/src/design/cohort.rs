//! The units that start a test, under the planning values.

use super::counts::Counts;
use super::law::{Plannable, UnitLaw};
use crate::error::{Error, Result};
use crate::plan::Plan;
use crate::simulate::Test;
use nalgebra::DMatrix;
use std::ops::Range;
use std::sync::Arc;

const MAX_PARAMETERS: usize = 200;

/// A tail index this close to a moment's order is taken to equal it, as when `c k = 1` is rounded.
const INDEX_ROUNDING: f64 = 1e-8;

/// Counts of failures less likely than `exp(-COUNT_DEPTH)` are left out.
const COUNT_DEPTH: f64 = 45.0;

#[derive(Clone)]
pub(super) struct GroupAtStart<'a> {
    /// Its place among all the test's groups.
    index: usize,
    pub units: u64,
    pub law: Arc<dyn UnitLaw + 'a>,
    /// `ln H(∞)`, which is finite if some units never fail.
    pub ln_ceiling: f64,
}

/// Where units are tested in sets, a set counts as one unit with the hazard of all its members.
pub struct Cohort<'a> {
    pub(super) groups: Vec<GroupAtStart<'a>>,
    pub(super) parameters: usize,
    pub(super) causes: usize,
    /// The parameter that is the probability of removal, and its value.
    pub(super) removal: Option<(usize, f64)>,
    set_size: f64,
}

/// Totals over the failures of a test.
#[derive(Debug, Clone)]
pub(super) struct Totals {
    /// By cause, within group.
    pub failures: Vec<f64>,
    pub information: DMatrix<f64>,
}

impl<'a> Cohort<'a> {
    pub fn new(model: &'a impl Plannable, theta: &[f64], test: &Test) -> Result<Self> {
        if model.parameters() > MAX_PARAMETERS {
            return Err(Error::TooLarge(format!(
                "A test can be planned for at most {MAX_PARAMETERS} parameters. Use fewer groups \
                 or causes, or share parameters."
            )));
        }
        let set_size = test.plan.set_size();
        let at_start = |(index, (law, size)): (usize, (Arc<dyn UnitLaw + 'a>, &u64))| {
            let ln_ceiling = law.ln_cumhaz_at(f64::INFINITY) + (set_size as f64).ln();
            GroupAtStart { index, units: size / set_size, law, ln_ceiling }
        };
        let laws = model.unit_laws(test, theta)?.into_iter();
        let cohort = Self {
            groups: laws.zip(&test.sizes).enumerate().map(at_start).collect(),
            parameters: model.parameters(),
            causes: model.causes(),
            removal: model.removal().map(|i| (i, model.scale(i).natural(theta[i]))),
            set_size: set_size as f64,
        };
        if !(0..cohort.groups.len()).all(|group| cohort.is_resolved(group)) {
            return Err(Error::Numeric(
                "At these planning values the lifetimes are too close together, or too extreme, to \
                 compute with. Use less extreme values."
                    .into(),
            ));
        }
        Ok(cohort)
    }

    /// Whether the transformed time has the digits to tell a group's lifetimes apart.
    fn is_resolved(&self, group: usize) -> bool {
        [0.7, 1.3, 2.9].iter().all(|below| {
            let w = self.groups[group].ln_ceiling.min(1.0) - below;
            (self.ln_cumhaz(group, self.transformed_time(group, w)) - w).abs() < 1e-8
        })
    }

    /// Some of the groups, numbered from 0. They add to the totals of the whole.
    pub(super) fn part(&self, groups: Range<usize>) -> Self {
        Self { groups: self.groups[groups].to_vec(), ..*self }
    }

    /// The place of a group's cause in [`Totals::failures`].
    pub(super) fn cell(&self, group: usize, cause: usize) -> usize {
        self.groups[group].index * self.causes + cause
    }

    pub(super) fn units(&self) -> u64 {
        self.groups.iter().map(|group| group.units).sum()
    }

    pub(super) fn law(&self, group: usize) -> &dyn UnitLaw {
        &*self.groups[group].law
    }

    /// `ln H` of a group at a transformed time.
    pub(super) fn ln_cumhaz(&self, group: usize, y: f64) -> f64 {
        self.law(group).ln_cumhaz(y) + self.set_size.ln()
    }

    pub(super) fn ln_cumhaz_at(&self, group: usize, time: f64) -> f64 {
        self.law(group).ln_cumhaz_at(time) + self.set_size.ln()
    }

    /// `ln(dH / dy)`, for a law that gives it.
    pub(super) fn ln_hazard(&self, group: usize, y: f64) -> Option<f64> {
        Some(self.law(group).ln_hazard(y)? + self.set_size.ln())
    }

    /// The inverse of [`Self::ln_cumhaz`], in place. The results are about `near`.
    pub(super) fn invert(&self, group: usize, values: &mut [f64], near: f64) {
        let ln_size = self.set_size.ln();
        values.iter_mut().for_each(|value| *value -= ln_size);
        self.law(group).invert(values, near);
    }

    pub(super) fn transformed_time(&self, group: usize, ln_cumhaz: f64) -> f64 {
        let mut value = [ln_cumhaz];
        self.invert(group, &mut value, 0.0);
        value[0]
    }

    /// About the log time of the first failure.
    pub(super) fn ln_first_time(&self) -> f64 {
        let first = |(group, start): (usize, &GroupAtStart)| {
            let ln_cumhaz = (-(start.units as f64).ln()).min(start.ln_ceiling - 1.0);
            start.law.ln_time(self.transformed_time(group, ln_cumhaz))
        };
        self.groups.iter().enumerate().map(first).fold(f64::INFINITY, f64::min)
    }

    /// How many units are expected to fail by a time, if none is withdrawn.
    pub(super) fn expected_by(&self, time: f64) -> f64 {
        let share = |group| -(-self.ln_cumhaz_at(group, time).exp()).exp_m1();
        self.groups.iter().enumerate().map(|(g, start)| start.units as f64 * share(g)).sum()
    }

    /// The law of that number, up to `most`.
    pub(super) fn failed_by(&self, time: f64, most: u64) -> Counts {
        let binomials = self.groups.iter().enumerate();
        let binomials = binomials.map(|(g, group)| (group.units, self.ln_cumhaz_at(g, time)));
        Counts::of(binomials, most, COUNT_DEPTH)
    }

    /// The tail index and the size of each group, from the heaviest tail to the lightest.
    pub(super) fn tails(&self) -> Tails {
        let tail = |group: &GroupAtStart| (group.law.tail_index() * self.set_size, group.units);
        let mut tails: Vec<(f64, u64)> = self.groups.iter().map(tail).collect();
        tails.sort_by(|a, b| a.0.total_cmp(&b.0));
        Tails(tails)
    }

    /// Whether a plan's duration has a finite moment.
    pub(super) fn duration_has_moment(&self, order: f64, plan: &dyn Plan) -> bool {
        if !plan.parts().is_empty() {
            let mut parts = plan.parts().iter();
            return parts
                .all(|part| self.part(part.1.clone()).duration_has_moment(order, &*part.0));
        }
        let can_fail_by =
            |time| (0..self.groups.len()).any(|g| self.ln_cumhaz_at(g, time) > f64::NEG_INFINITY);
        plan.fewest_awaited(self.units(), self.removal_probability(), &can_fail_by)
            .is_none_or(|awaited| self.tails().has_moment(order, awaited))
    }

    pub(super) fn removal_probability(&self) -> f64 {
        self.removal.map_or(0.0, |removal| removal.1)
    }

    pub(super) fn no_failures(&self) -> Totals {
        Totals {
            failures: vec![0.0; self.groups.len() * self.causes],
            information: DMatrix::zeros(self.parameters, self.parameters),
        }
    }

    /// Adds `count` failures at the transformed time `y`. Each brings `s s'`, where `s` is the
    /// gradient of its cause's log hazard, and the causes are averaged over.
    pub(super) fn add_failures(&self, group: usize, y: f64, count: f64, totals: &mut Totals) {
        let information = totals.information.as_mut_slice();
        self.law(group).scores(y, &mut |cause, share, score| {
            totals.failures[self.cell(group, cause)] += count * share;
            for &(i, a) in score {
                for &(j, b) in score {
                    information[i * self.parameters + j] += count * share * (a * b);
                }
            }
        });
    }

    /// Adds `count` times a matrix over the parameters of a group's law.
    pub(super) fn add_information(
        &self,
        group: usize,
        count: f64,
        information: &DMatrix<f64>,
        totals: &mut Totals,
    ) {
        let parameters = self.law(group).parameters();
        for (i, &p) in parameters.iter().enumerate() {
            for (j, &q) in parameters.iter().enumerate() {
                totals.information[(p, q)] += count * information[(i, j)];
            }
        }
    }
}

pub(super) struct Tails(Vec<(f64, u64)>);

impl Tails {
    /// Whether the wait for the first failure among `awaited` units has a finite moment. At worst
    /// they are the units with the heaviest tails, and their indices add up.
    pub fn has_moment(&self, order: f64, mut awaited: u64) -> bool {
        let mut index = 0.0;
        for &(tail_index, units) in &self.0 {
            if awaited > 0 {
                index += tail_index * units.min(awaited) as f64;
                awaited -= units.min(awaited);
            }
        }
        index > order + INDEX_ROUNDING
    }
}
