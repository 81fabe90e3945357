//! Repeats the censoring that a sample showed.
//!
//! Censoring by age is repeated conditionally (Davison and Hinkley, 1997, section 3.5). A unit that
//! was withdrawn keeps its age. One that failed is given a later age, from the Kaplan-Meier
//! estimate of the censoring distribution.

use super::{Age, Inferred};
use crate::error::Result;
use crate::numeric::random::{binomial, hypergeometric, Rng};
use crate::numeric::Few;
use crate::plan::{Plan, RunningTest};
use crate::sample::Trials;

/// How far one of the sample's tests has been repeated.
#[derive(Debug, Clone, Copy, Default)]
struct Progress {
    failures: u64,
    removals_made: usize,
    /// How many of the sample's failed units have been given an age that has now passed.
    imputed: u64,
}

impl Age {
    /// How many of the `left` units on test are due to leave at this age.
    fn draw(&self, left: u64, progress: &mut Progress, rng: &mut Rng) -> u64 {
        if self.withdrawn == self.at_risk {
            return left;
        }
        let undecided = self.failures - progress.imputed;
        let imputed = binomial(rng, undecided, self.withdrawn as f64 / self.at_risk as f64);
        progress.imputed += imputed;
        // Of the units due now or later, those still on test are a random choice.
        let due_now_or_later = self.at_risk + undecided;
        hypergeometric(rng, left, due_now_or_later - left, self.withdrawn + imputed)
    }
}

impl Inferred {
    /// Waits for a failure, and makes the removal that goes with it.
    fn fail(&self, test: &mut dyn RunningTest, progress: &mut [Progress]) -> Result<()> {
        test.fail()?;
        let schedule = if self.is_joint() { 0 } else { test.last_group() };
        let Progress { failures, removals_made, .. } = &mut progress[schedule];
        *failures += 1;
        let due =
            self.removals[schedule].get(*removals_made).filter(|next| next.failure == *failures);
        if let Some(removal) = due {
            *removals_made += 1;
            if self.is_joint() {
                test.withdraw(removal.count);
            } else {
                test.withdraw_from(schedule, removal.count.min(test.left_in(schedule)));
            }
        }
        Ok(())
    }
}

impl Plan for Inferred {
    fn run(&self, test: &mut dyn RunningTest, _: f64) -> Result<Trials> {
        let mut progress: Few<Progress> = self.kinds.iter().map(|_| Progress::default()).collect();
        for age in &self.ages {
            while test.fails_by(age.time) {
                self.fail(test, &mut progress)?;
            }
            test.wait(age.time);
            let count = age.draw(test.left_in(age.group), &mut progress[age.group], test.rng());
            test.withdraw_from(age.group, count);
        }
        while test.left() > 0 {
            // Under some models units never fail. They are followed as long as the sample's were.
            if test.never_fails() {
                test.wait(self.last_time);
                break;
            }
            self.fail(test, &mut progress)?;
        }
        Ok(Trials::default())
    }

    fn failures(&self, _: &dyn Fn(f64) -> f64) -> f64 {
        self.failures
    }
}
