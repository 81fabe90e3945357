//! Balanced joint progressive censoring: at each failure, every group loses the same number.

use super::{Plan, RunningTest, Settings};
use crate::error::Result;
use crate::sample::Trials;

#[derive(Debug)]
pub struct Balanced {
    removals: Vec<u64>,
    groups: usize,
}

impl Balanced {
    pub fn new(settings: &Settings) -> Result<Self> {
        Ok(Self { removals: settings.counts("removals")?, groups: settings.numbers("n")?.len() })
    }
}

impl Plan for Balanced {
    fn run(&self, test: &mut dyn RunningTest, _: f64) -> Result<Trials> {
        for &count in &self.removals {
            test.fail()?;
            let failed_group = test.last_group();
            test.withdraw_from(failed_group, count.min(test.left_in(failed_group)));
            for other in (0..self.groups).filter(|&group| group != failed_group) {
                test.withdraw_from(other, (count + 1).min(test.left_in(other)));
            }
        }
        Ok(Trials::default())
    }

    fn failures(&self, _: &dyn Fn(f64) -> f64) -> f64 {
        self.removals.len() as f64
    }

    fn suits(&self, sizes: &[u64]) -> bool {
        sizes.len() == self.groups
    }

    fn fewest_awaited(&self, _: u64, _: f64, _: &dyn Fn(f64) -> bool) -> Option<u64> {
        self.removals.last().map(|count| (count + 1) * self.groups as u64)
    }
}
