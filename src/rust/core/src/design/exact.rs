//! Expectations over the runs of a test, without simulation. Separate tests add up.

use super::cohort::{Cohort, Totals};
use super::criterion::Objective;
use super::duration::Duration;
use super::inspection::Inspections;
use super::quadrature::Stages;
use super::Properties;
use crate::numeric::real::Quadratic;
use crate::plan::Plan;
use crate::simulate::Test;
use nalgebra::DMatrix;
use std::ops::Range;

/// Multiplications: some seconds of work.
const MAX_WORK: f64 = 2e10;

enum Schedule<'a> {
    Watched(Stages<'a>),
    Inspected(Inspections<'a>),
}

struct Part<'a> {
    plan: &'a dyn Plan,
    groups: Range<usize>,
    schedule: Schedule<'a>,
}

/// What depends on the plan alone, so that it serves at any values but the probability of removal.
pub struct Expectations<'a>(Vec<Part<'a>>);

impl<'a> Expectations<'a> {
    /// `None` if the test has to be simulated, or `passes` over it would take too long.
    pub fn new(cohort: &Cohort, test: &'a Test, passes: usize) -> Option<Self> {
        if test.resolution.is_some() || test.cohorts.iter().any(|cohort| cohort.entry > 0.0) {
            return None;
        }
        let part = |plan: &'a dyn Plan, groups: Range<usize>| {
            let members = cohort.part(groups.clone());
            let schedule = match plan.outline() {
                Some(outline) => Schedule::Watched(Stages::new(&members, outline)?),
                None => Schedule::Inspected(Inspections::new(&members, plan.inspection()?)?),
            };
            Some(Part { plan, groups, schedule })
        };
        let all = Self(match test.plan.parts() {
            [] => vec![part(&*test.plan, 0..test.sizes.len())?],
            parts => {
                parts.iter().map(|entry| part(&*entry.0, entry.1.clone())).collect::<Option<_>>()?
            }
        });
        (passes as f64 * all.work(cohort, false) <= MAX_WORK).then_some(all)
    }

    fn parts<'c>(&self, cohort: &Cohort<'c>) -> Vec<(Cohort<'c>, &Part<'a>)> {
        self.0.iter().map(|part| (cohort.part(part.groups.clone()), part)).collect()
    }

    fn work(&self, cohort: &Cohort, with_times: bool) -> f64 {
        let work = |(members, part): &(Cohort, &Part)| match &part.schedule {
            Schedule::Watched(stages) => stages.work(members, with_times),
            Schedule::Inspected(inspections) => inspections.work(members),
        };
        self.parts(cohort).iter().map(work).sum()
    }

    /// For the link values of all parameters.
    pub fn information(&self, cohort: &Cohort) -> DMatrix<f64> {
        let mut totals = cohort.no_failures();
        for (members, part) in self.parts(cohort) {
            part.add(&members, false, &mut totals);
        }
        totals.information
    }

    /// The log of a criterion.
    pub fn ln_value(&self, cohort: &Cohort, objective: &Objective) -> f64 {
        let free = &objective.free;
        objective.ln_value(&self.information(cohort).select_rows(free).select_columns(free))
    }

    /// Moves the inspections of a test that has as many.
    pub fn inspect_at(&mut self, times: &[f64]) {
        for part in &mut self.0 {
            if let Schedule::Inspected(inspections) = &mut part.schedule {
                inspections.times.iter_mut().zip(times).for_each(|(old, new)| *old = *new);
            }
        }
    }

    /// Visits each event with the parameters of its group, how often it is expected, and its log
    /// hazard or, between inspections, its log probability.
    pub(super) fn visit(&self, cohort: &Cohort, mut each: impl FnMut(&[usize], f64, &Quadratic)) {
        for (members, part) in self.parts(cohort) {
            match &part.schedule {
                Schedule::Watched(stages) => {
                    stages.visit(&members, false, |node, count| {
                        let law = members.law(node.group);
                        for (_, share, ln_hazard) in law.expand_ln_hazards(node.y) {
                            each(law.parameters(), count * share, &ln_hazard);
                        }
                    });
                }
                Schedule::Inspected(inspections) => {
                    inspections.visit(&members, |group, count, fate| {
                        each(members.law(group).parameters(), count, &fate.ln_p);
                    })
                }
            }
        }
    }
}

impl Part<'_> {
    /// With `for_times`, returns the mean duration of a test that is watched.
    fn add(&self, cohort: &Cohort, for_times: bool, totals: &mut Totals) -> f64 {
        match &self.schedule {
            Schedule::Watched(stages) => stages.add(cohort, for_times, totals),
            Schedule::Inspected(inspections) => {
                inspections.visit(cohort, |group, count, fate| {
                    let score = &fate.ln_p.gradient;
                    cohort.add_information(group, count, &(score * score.transpose()), totals);
                    if let Some(cause) = fate.cause {
                        totals.failures[cohort.cell(group, cause)] += count;
                    }
                });
                f64::NAN
            }
        }
    }
}

/// `None` if the test has to be simulated. `probs` are for the duration's quantiles.
pub fn by_quadrature(cohort: &Cohort, test: &Test, probs: &[f64]) -> Option<Properties> {
    let all =
        Expectations::new(cohort, test, 1).filter(|all| all.work(cohort, true) <= MAX_WORK)?;
    let (parts, mut totals, mut durations) = (all.parts(cohort), cohort.no_failures(), Vec::new());
    for (members, part) in &parts {
        let mean = part.add(members, members.duration_has_moment(1.0, part.plan), &mut totals);
        durations.push(match &part.schedule {
            Schedule::Watched(stages) => stages.duration(members, mean),
            Schedule::Inspected(inspections) => {
                Duration::stepped(&inspections.times, inspections.at_risk(members).running)
            }
        });
    }
    let duration = Duration::longest(durations);
    Some(Properties {
        failures: totals.failures,
        duration: duration.mean,
        duration_quantiles: probs.iter().map(|&p| duration.quantile(p)).collect(),
        information: totals.information,
        errors: None,
    })
}
