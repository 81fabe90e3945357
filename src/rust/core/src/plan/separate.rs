//! Tests that run side by side, each on its own groups: stress levels, or blocks.

use super::{Plan, RunningTest};
use crate::error::Result;
use crate::sample::Trials;
use std::ops::Range;

#[derive(Debug)]
pub struct Separate {
    parts: Vec<(Box<dyn Plan>, Range<usize>)>,
    /// The units of each part, if they are known.
    units: Vec<u64>,
}

impl Separate {
    /// Each plan comes with how many groups it runs on, which follow those of the plan before.
    /// All must have the same size of set.
    pub fn new(plans: impl IntoIterator<Item = (Box<dyn Plan>, usize)>) -> Self {
        let mut end = 0;
        let part = |(plan, groups)| {
            end += groups;
            (plan, end - groups..end)
        };
        Self { parts: plans.into_iter().map(part).collect(), units: Vec::new() }
    }

    /// With the units of each part, the tail of its duration is known.
    pub fn with_units(self, units: Vec<u64>) -> Self {
        Self { units, ..self }
    }
}

impl Plan for Separate {
    fn run(&self, test: &mut dyn RunningTest, p: f64) -> Result<Trials> {
        let mut all = Trials::default();
        for (plan, groups) in &self.parts {
            test.turn_to(groups.clone());
            let trials = plan.run(test, p)?;
            all = Trials {
                removed: all.removed + trials.removed,
                spared: all.spared + trials.spared,
            };
        }
        Ok(all)
    }

    /// The parts are taken to be alike. [`Self::parts`] allows a better count.
    fn failures(&self, by: &dyn Fn(f64) -> f64) -> f64 {
        let share = |time| by(time) / self.parts.len() as f64;
        self.parts.iter().map(|(plan, _)| plan.failures(&share)).sum()
    }

    fn set_size(&self) -> u64 {
        self.parts.first().map_or(1, |(plan, _)| plan.set_size())
    }

    fn suits(&self, sizes: &[u64]) -> bool {
        self.parts.iter().all(|(plan, groups)| plan.suits(&sizes[groups.clone()]))
    }

    fn fewest_awaited(&self, _: u64, p: f64, can_fail_by: &dyn Fn(f64) -> bool) -> Option<u64> {
        let of_part = |(i, (plan, _)): (usize, &(Box<dyn Plan>, _))| match self.units.get(i) {
            Some(units) => plan.fewest_awaited(units / plan.set_size(), p, can_fail_by),
            None => Some(1),
        };
        self.parts.iter().enumerate().filter_map(of_part).min()
    }

    fn parts(&self) -> &[(Box<dyn Plan>, Range<usize>)] {
        &self.parts
    }
}
