//! Censoring schemes. A plan drives a [`RunningTest`] and never learns where the lifetimes come
//! from.

mod adaptive;
mod balanced;
mod binomial;
mod general_progressive;
mod gphcs;
mod hybrid;
mod improved_adaptive;
mod inferred;
mod inspection;
mod progressive;
mod progressive_type1;
mod separate;
mod unified;

pub use inferred::{Inferred, Kind};
pub use inspection::Inspection;
pub use separate::Separate;

use crate::error::{Error, Result};
use crate::numeric::random::Rng;
use crate::sample::Trials;
use std::ops::Range;

/// A test in progress.
pub trait RunningTest {
    /// Whether some unit will fail at or before `time`.
    fn fails_by(&mut self, time: f64) -> bool;
    /// Whether none of the units that are left will ever fail.
    fn never_fails(&mut self) -> bool;
    /// Waits for the next failure.
    fn fail(&mut self) -> Result<()>;
    /// Waits for the next failure, which nobody sees until [`Self::discover`].
    fn fail_unseen(&mut self) -> Result<()>;
    /// Finds the unseen failures now. Those units were last seen working at `since`.
    fn discover(&mut self, since: f64);
    /// Withdraws the units in hand, and starts again at time zero on other groups. These are then
    /// all that the other methods see, and are numbered from 0.
    fn turn_to(&mut self, groups: Range<usize>);
    /// The group in which a unit last left the test.
    fn last_group(&self) -> usize;
    /// Waits until `time`, unless it has passed. No unit may fail before it.
    fn wait(&mut self, time: f64);
    /// Whether the present is later than `time`.
    fn is_past(&mut self, time: f64) -> bool;
    /// Withdraws units at random from all groups, or as many as are left.
    fn withdraw(&mut self, count: u64);
    fn withdraw_from(&mut self, group: usize, count: u64);
    fn left(&self) -> u64;
    fn left_in(&self, group: usize) -> u64;
    fn rng(&mut self) -> &mut Rng;

    /// Watches every failure up to `time`, and waits until then.
    fn run_until(&mut self, time: f64) -> Result<()> {
        while self.fails_by(time) {
            self.fail()?;
        }
        self.wait(time);
        Ok(())
    }

    /// Looks at `time`, for the first time after `since`, and counts the failures.
    fn inspect(&mut self, since: f64, time: f64) -> Result<()> {
        while self.fails_by(time) {
            self.fail_unseen()?;
        }
        self.wait(time);
        self.discover(since);
        Ok(())
    }
}

pub trait Plan: Sync + std::fmt::Debug {
    /// Runs the test up to its end, at which the caller withdraws whatever is left.
    /// `p` is the probability of removal, for a plan that has one.
    fn run(&self, test: &mut dyn RunningTest, p: f64) -> Result<Trials>;

    /// About how many failures to expect, given how many `by` a time if none is withdrawn.
    fn failures(&self, by: &dyn Fn(f64) -> f64) -> f64;

    /// How many units stand or fall together. The running test counts such sets.
    fn set_size(&self) -> u64 {
        1
    }

    /// Whether it can run on groups of these sizes.
    fn suits(&self, sizes: &[u64]) -> bool {
        sizes.iter().all(|size| size % self.set_size() == 0)
    }

    /// If it is made of separate tests, each one's plan and groups.
    fn parts(&self) -> &[(Box<dyn Plan>, Range<usize>)] {
        &[]
    }

    /// The plan as an [`Outline`], if it has one. What it buys is then found without simulation.
    fn outline(&self) -> Option<Outline<'_>> {
        None
    }

    /// The plan as an [`Inspection`], if it is one. That too needs no simulation.
    fn inspection(&self) -> Option<&Inspection> {
        None
    }

    /// The fewest of `units` that can be on test while it waits, with no time limit, for a failure:
    /// they set the tail of its duration. `None` if it never waits so. `can_fail_by` says whether
    /// any unit can fail by a time.
    fn fewest_awaited(
        &self,
        units: u64,
        _p: f64,
        _can_fail_by: &dyn Fn(f64) -> bool,
    ) -> Option<u64> {
        self.outline().map_or(Some(1), |outline| outline.fewest_awaited(units))
    }
}

/// A test that withdraws set numbers at its failures, and stops at `limit`, but not before `least`
/// failures and not after `most`.
#[derive(Debug, Clone, Copy)]
pub struct Outline<'a> {
    /// Empty if nothing is withdrawn before the end.
    pub removals: &'a [u64],
    /// Whether the removals are binomial instead.
    pub is_binomial: bool,
    pub least: u64,
    pub most: u64,
    pub limit: f64,
}

impl<'a> Outline<'a> {
    pub fn progressive(removals: &'a [u64]) -> Self {
        let failures = removals.len() as u64;
        Self { removals, is_binomial: false, least: failures, most: failures, limit: 0.0 }
    }

    pub fn fewest_awaited(&self, units: u64) -> Option<u64> {
        let earlier = self.least.checked_sub(1)?;
        Some(units - earlier - self.removals.iter().take(earlier as usize).sum::<u64>())
    }
}

/// A plan's numeric settings, by name.
#[derive(Debug, Default)]
pub struct Settings(pub Vec<(String, Vec<f64>)>);

impl Settings {
    fn lost(name: &str) -> Error {
        Error::Input(format!("The plan has lost its `{name}`. Make it again."))
    }

    fn numbers(&self, name: &str) -> Result<&[f64]> {
        let found = self.0.iter().find(|(key, values)| key == name && !values.is_empty());
        found.map(|(_, values)| values.as_slice()).ok_or_else(|| Self::lost(name))
    }

    fn number(&self, name: &str) -> Result<f64> {
        Ok(self.numbers(name)?[0])
    }

    fn pair(&self, name: &str) -> Result<[f64; 2]> {
        let values = self.numbers(name)?;
        Ok([values[0], values[values.len() - 1]])
    }

    fn count(&self, name: &str) -> Result<u64> {
        Ok(self.number(name)? as u64)
    }

    fn counts(&self, name: &str) -> Result<Vec<u64>> {
        Ok(self.numbers(name)?.iter().map(|&x| x as u64).collect())
    }
}

/// The plan that R calls `plan_<kind>()`.
pub fn named(kind: &str, settings: &Settings) -> Result<Box<dyn Plan>> {
    Ok(match kind {
        "type1" => Box::new(hybrid::Hybrid::type1(settings)?),
        "type2" => Box::new(hybrid::Hybrid::type2(settings)?),
        "hybrid1" => Box::new(hybrid::Hybrid::whichever_first(settings)?),
        "hybrid2" => Box::new(hybrid::Hybrid::whichever_last(settings)?),
        "progressive" | "joint" => Box::new(progressive::Progressive::new(settings, 1)?),
        "first_failure" => {
            Box::new(progressive::Progressive::new(settings, settings.count("set_size")?)?)
        }
        "gphcs" | "progressive_hybrid" => Box::new(gphcs::Gphcs::new(settings)?),
        "adaptive" => Box::new(adaptive::Adaptive::new(settings)?),
        "binomial" => Box::new(binomial::Binomial::new(settings)?),
        "progressive_type1" => Box::new(progressive_type1::ProgressiveType1::new(settings)?),
        "inspection" => Box::new(Inspection::new(settings)?),
        "improved_adaptive" => Box::new(improved_adaptive::ImprovedAdaptive::new(settings)?),
        "unified_hybrid" | "unified_progressive" => Box::new(unified::Unified::new(settings)?),
        "general_progressive" => Box::new(general_progressive::GeneralProgressive::new(settings)?),
        "balanced_joint" => Box::new(balanced::Balanced::new(settings)?),
        _ => return Err(Error::Input(format!("There is no plan called \"{kind}\"."))),
    })
}
