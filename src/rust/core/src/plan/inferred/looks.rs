//! When units were looked at, as far as the intervals of a sample's failures show it.

use super::assume::Record;
use super::waits::{Observed, Waits};
use crate::error::Result;
use crate::numeric::summary::{quantile, sorted};
use crate::plan::RunningTest;

/// How the units of one test were observed.
#[derive(Debug, Clone)]
pub enum Pattern {
    /// Every failure was seen as it happened.
    Watched,
    /// No failure's interval holds an end of another's, so all units shared these inspections.
    Schedule(Vec<f64>),
    /// Every failure was found at its unit's only inspection.
    Once,
    /// Failures were seen as they happened, unless they came before a first look. The waits are
    /// for that look, with time running backwards.
    FromFirstLook(Waits),
    /// Each unit had its own inspections. These are the median length of the intervals, and the
    /// share of the failures that were seen as they happened.
    Irregular { spacing: f64, watched: f64 },
}

impl Pattern {
    pub fn of(records: &[Record]) -> Self {
        let intervals = || records.iter().filter(|record| record.failed && !record.since.is_nan());
        let failures: f64 =
            records.iter().filter(|record| record.failed).map(|record| record.count).sum();
        let found: f64 = intervals().map(|record| record.count).sum();
        if found == 0.0 {
            return Self::Watched;
        }
        let later_looks =
            || intervals().filter(|record| record.since > record.entry).map(|record| record.since);
        let mut ends = sorted(intervals().map(|record| record.time).chain(later_looks()));
        ends.dedup();
        let is_adjacent =
            |record: &Record| ends[ends.partition_point(|&end| end <= record.since)] == record.time;
        let is_first_look = later_looks().next().is_none();
        if found == failures && intervals().all(is_adjacent) {
            Self::Schedule(ends)
        } else if found == failures && is_first_look {
            Self::Once
        } else if is_first_look {
            let observed = |record: &Record| {
                let seen = if record.since.is_nan() { 0.0 } else { record.count };
                Observed { value: -record.time, seen, lost: record.count - seen }
            };
            Self::FromFirstLook(Waits::new(records.iter().map(observed).collect()))
        } else {
            let spacing =
                quantile(&sorted(intervals().map(|record| record.time - record.since)), 0.5);
            Self::Irregular { spacing, watched: 1.0 - found / failures }
        }
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Watched => "watched",
            Self::Schedule(_) => "schedule",
            Self::Once => "once",
            Self::FromFirstLook(_) => "first_look",
            Self::Irregular { .. } => "irregular",
        }
    }
}

/// How some units are observed in one run. All are looked at when they are withdrawn.
#[derive(Debug, Clone, Copy)]
pub enum Looks<'a> {
    /// Watched from this time on.
    From(f64),
    At(&'a [f64]),
    /// Before and after `anchor`, without end.
    Every {
        spacing: f64,
        anchor: f64,
    },
}

impl Looks<'_> {
    /// Runs a test on from `start`, when its units were seen working, to `end`.
    pub fn follow(self, test: &mut dyn RunningTest, start: f64, end: f64) -> Result<()> {
        match self {
            Self::From(first) => {
                if first > start {
                    test.inspect(start, first.min(end))?;
                }
                test.run_until(end)
            }
            Self::At(times) => {
                let times = &times[times.partition_point(|&time| time <= start)..];
                let count = times.partition_point(|&time| time < end);
                inspect(test, (start, end), count as u64, |k| times[k as usize])
            }
            Self::Every { spacing, anchor } => {
                // A look that falls on either end, but for rounding, is that end's own.
                let steps = |time: f64| (time - anchor) / spacing;
                let (first, past) = ((steps(start) + 1e-6).ceil(), (steps(end) - 1e-6).ceil());
                let look = |k: u64| anchor + (first + k as f64) * spacing;
                inspect(test, (start, end), (past - first) as u64, look)
            }
        }
    }
}

/// Makes `count` looks, and one more at the end. Bisection passes over those that find nothing.
fn inspect(
    test: &mut dyn RunningTest,
    (start, end): (f64, f64),
    count: u64,
    look: impl Fn(u64) -> f64,
) -> Result<()> {
    let time = |k: u64| if k < count { look(k) } else { end };
    let mut low = 0;
    while test.fails_by(end) {
        let mut high = count;
        while low < high {
            let middle = low + (high - low) / 2;
            (low, high) =
                if test.fails_by(time(middle)) { (low, middle) } else { (middle + 1, high) };
        }
        test.inspect(low.checked_sub(1).map_or(start, time), time(low))?;
    }
    test.wait(end);
    Ok(())
}
