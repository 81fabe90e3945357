//! Tests that are only inspected. Each interval is a multinomial trial of the units at risk, so the
//! expectations need only the mean number of those.

use super::cohort::Cohort;
use super::counts::Counts;
use super::interval::{fates, Fate};
use crate::numeric::progress;
use crate::plan::Inspection;
use std::collections::BTreeMap;

/// Numbers of survivors less likely than `exp(-DEPTH)` are dropped.
const DEPTH: f64 = 40.0;

/// For each unit and inspection, the multiplications in following the number of survivors.
const WORK_PER_UNIT: f64 = 4000.0;

/// And for each group and inspection, those in finding the fates: in closed form for one cause,
/// and by quadrature for more.
const WORK_FOR_ONE_CAUSE: f64 = 1e4;
const WORK_FOR_CAUSES: f64 = 1e6;

pub(super) struct Inspections<'a> {
    plan: &'a Inspection,
    /// At first the plan's own. A design moves them.
    pub times: Vec<f64>,
    /// Whether any unit can be withdrawn before the last inspection.
    has_removals: bool,
}

/// At the start of each interval.
pub(super) struct AtRisk {
    /// The expected units of each group.
    units: Vec<Vec<f64>>,
    /// The probability that there are any.
    pub running: Vec<f64>,
}

impl<'a> Inspections<'a> {
    /// `None` if the plan withdraws from several groups.
    pub fn new(cohort: &Cohort, plan: &'a Inspection) -> Option<Self> {
        let (times, units) = (plan.times().to_vec(), cohort.units() as f64);
        let has_removals = (0..times.len() - 1).any(|i| plan.removal(i, units) > 0.0);
        (!has_removals || cohort.groups.len() == 1).then_some(Self { plan, times, has_removals })
    }

    /// About how many multiplications [`Self::visit`] takes.
    pub fn work(&self, cohort: &Cohort) -> f64 {
        let chain = if self.has_removals { WORK_PER_UNIT * cohort.units() as f64 } else { 0.0 };
        let fates = if cohort.causes == 1 { WORK_FOR_ONE_CAUSE } else { WORK_FOR_CAUSES };
        self.times.len() as f64 * (chain + fates * cohort.groups.len() as f64)
    }

    /// Each interval's ends.
    pub fn intervals(&self) -> impl Iterator<Item = (f64, f64)> + '_ {
        [0.0].into_iter().chain(self.times.iter().copied()).zip(self.times.iter().copied())
    }

    pub fn at_risk(&self, cohort: &Cohort) -> AtRisk {
        if self.has_removals {
            return self.follow_survivors(cohort);
        }
        let (mut units, mut running) = (Vec::new(), Vec::new());
        for (from, _) in self.intervals() {
            let groups = cohort.groups.iter().enumerate();
            let running_by_group = groups.map(|(g, running_by_group)| {
                (running_by_group.units as f64, (-cumhaz(cohort, g, from)).exp())
            });
            let ln_all_failed: f64 =
                running_by_group.clone().map(|(n, survival)| n * (-survival).ln_1p()).sum();
            running.push(-ln_all_failed.exp_m1());
            units.push(running_by_group.map(|(n, survival)| n * survival).collect());
        }
        AtRisk { units, running }
    }

    /// What is withdrawn depends on what is left, so the whole law of that number is carried along.
    fn follow_survivors(&self, cohort: &Cohort) -> AtRisk {
        let mut at_risk = AtRisk { units: Vec::new(), running: Vec::new() };
        let mut chances = BTreeMap::from([(cohort.units(), 1.0)]);
        for (i, (from, to)) in self.intervals().enumerate() {
            at_risk.units.push(vec![chances.iter().map(|(&left, p)| left as f64 * p).sum()]);
            at_risk.running.push(chances.values().sum());
            let ln_gain = (cumhaz(cohort, 0, to) - cumhaz(cohort, 0, from)).max(0.0).ln();
            let mut survivors = BTreeMap::new();
            for (&left, &p) in &chances {
                let failed = Counts::of([(left, ln_gain)].into_iter(), left - 1, DEPTH + p.ln());
                for (count, ln_p) in failed.iter() {
                    *survivors.entry(left - count).or_insert(0.0) += p * ln_p.exp();
                }
            }
            chances.clear();
            for (left, p) in survivors {
                let removed = self.plan.removal(i, left as f64) as u64;
                *chances.entry(left - removed).or_insert(0.0) += p;
            }
            chances.remove(&0);
        }
        at_risk
    }

    /// Visits each fate in each interval, with its group and the units expected to meet it.
    pub fn visit(&self, cohort: &Cohort, mut each: impl FnMut(usize, f64, &Fate)) {
        for ((from, to), units) in self.intervals().zip(self.at_risk(cohort).units) {
            progress::pulse();
            for (group, units) in units.into_iter().enumerate().filter(|entry| entry.1 > 0.0) {
                for fate in fates(cohort, group, from, to) {
                    each(group, units * fate.ln_p.value.exp(), &fate);
                }
            }
        }
    }
}

fn cumhaz(cohort: &Cohort, group: usize, time: f64) -> f64 {
    if time > 0.0 {
        cohort.ln_cumhaz_at(group, time).exp()
    } else {
        0.0
    }
}
