//! The bookkeeping of a running test: who is left, who fails next, and the record.

use super::{too_many_failures, Test, MAX_FAILURES};
use crate::error::{Error, Result};
use crate::numeric::interrupt;
use crate::numeric::random::{hypergeometric, Rng, Seed};
use crate::plan::RunningTest;
use crate::sample::Trials;
use std::ops::Range;

/// The rows between checks on a long test.
const CHECK_EVERY: usize = 1024;

/// Drawing a failure costs about as much as reading this many rows.
const WORK_PER_FAILURE: usize = 20;

/// A test is refused beforehand by its expected failures. This stops one that far exceeds them.
const MAX_ROWS: f64 = 4.0 * MAX_FAILURES;

/// What happened to one group at one moment.
#[derive(Debug, Clone, Copy)]
pub struct Row {
    /// The moment, as a transformed time.
    pub y: f64,
    /// The time, if the plan set it; NaN at a failure that was seen.
    pub set_time: f64,
    /// The time at which a failed unit was last seen working; NaN if it was seen to fail.
    pub since: f64,
    /// The age at which the units came under observation.
    pub entry: f64,
    pub withdrawn: f64,
    pub group: u32,
    pub cause: u16,
    pub failed: bool,
}

/// A supply of lifetimes. *Moments* are times on any increasing scale that it likes.
pub trait Units {
    fn moment(&mut self, time: f64) -> f64;
    /// Starts a group with `left` units, and returns the moment of its first failure.
    fn start(&mut self, group: usize, left: u64, rng: &mut Rng) -> f64;
    /// Takes the failure that is due: its cause, and the moment of the next among those `left`.
    fn fail(&mut self, group: usize, left: u64, rng: &mut Rng) -> (usize, f64);
    /// Removes `count` units at random so that `left` remain. Returns the moment of the next
    /// failure, if the unit that was due has gone.
    fn remove(&mut self, group: usize, count: u64, left: u64, rng: &mut Rng) -> Option<f64>;
}

#[derive(Debug, Clone)]
pub struct TestState<U> {
    pub units: U,
    pub rows: Vec<Row>,
    rng: Rng,
    left: Vec<u64>,
    due: Vec<f64>,
    /// The groups in hand, and their units.
    active: Range<usize>,
    total: u64,
    /// The rows of failures that have not been found yet.
    unseen: Vec<usize>,
    set_size: u64,
    now: f64,
    /// The present time, if the plan set it.
    set_time: f64,
}

impl<U: Units> TestState<U> {
    pub fn new(units: U) -> Self {
        let (rows, left, due, rng) = (Vec::new(), Vec::new(), Vec::new(), Seed(0).rng());
        let (active, unseen, now, set_time) = (0..0, Vec::new(), 0.0, 0.0);
        Self { units, rows, rng, left, due, active, total: 0, unseen, set_size: 1, now, set_time }
    }

    pub fn run(&mut self, test: &Test, p: f64, rng: &mut Rng) -> Result<Trials> {
        self.rng.clone_from(rng);
        self.set_size = test.plan.set_size();
        self.rows.clear();
        self.left.clear();
        self.due.clear();
        for (group, size) in test.sizes.iter().enumerate() {
            self.left.push(size / self.set_size);
            self.due.push(self.units.start(group, self.left[group], &mut self.rng));
        }
        self.unseen.clear();
        self.begin(0..self.left.len());
        let trials = test.plan.run(self, p);
        self.withdraw(self.total);
        rng.clone_from(&self.rng);
        if self.active.len() < self.left.len() {
            self.rows.sort_by(|a, b| a.y.total_cmp(&b.y));
        }
        if test.cohorts.iter().any(|cohort| cohort.entry > 0.0) {
            for row in &mut self.rows {
                row.entry = test.cohorts[row.group as usize].entry;
                row.since = if row.since < row.entry { row.entry } else { row.since };
            }
        }
        trials
    }

    fn begin(&mut self, groups: Range<usize>) {
        self.total = self.left[groups.clone()].iter().sum();
        (self.active, self.now) = (groups, f64::NEG_INFINITY);
    }

    fn earliest(&self) -> usize {
        let due = &self.due[self.active.clone()];
        self.active.start
            + match *due {
                // No branch, which could not be predicted.
                [first, second] => usize::from(second < first),
                _ => (1..due.len()).fold(0, |best, g| if due[g] < due[best] { g } else { best }),
            }
    }

    #[inline]
    fn record(&mut self, group: usize, cause: Option<usize>, withdrawn: u64) {
        self.rows.push(Row {
            y: self.now,
            set_time: self.set_time,
            since: f64::NAN,
            entry: 0.0,
            withdrawn: withdrawn as f64,
            group: group as u32,
            cause: cause.unwrap_or(0) as u16,
            failed: cause.is_some(),
        });
    }
}

impl<U: Units> RunningTest for TestState<U> {
    fn fails_by(&mut self, time: f64) -> bool {
        self.total > 0 && self.due[self.earliest()] <= self.units.moment(time)
    }

    fn never_fails(&mut self) -> bool {
        let due = self.due[self.earliest()];
        due == f64::INFINITY || due > self.units.moment(f64::MAX)
    }

    fn last_group(&self) -> usize {
        self.rows.last().map_or(0, |row| (row.group as usize).saturating_sub(self.active.start))
    }

    fn fail(&mut self) -> Result<()> {
        let group = self.earliest();
        if self.due[group] == f64::INFINITY {
            return Err(Error::NeverEnds);
        }
        if self.rows.len() % CHECK_EVERY == CHECK_EVERY - 1 {
            interrupt::tick(CHECK_EVERY * WORK_PER_FAILURE);
            if self.rows.len() as f64 > MAX_ROWS {
                return Err(too_many_failures(self.rows.len() as f64));
            }
        }
        (self.now, self.set_time) = (self.due[group], f64::NAN);
        self.left[group] -= 1;
        self.total -= 1;
        let (cause, due) = self.units.fail(group, self.left[group], &mut self.rng);
        self.due[group] = due;
        self.record(group, Some(cause), self.set_size - 1);
        Ok(())
    }

    fn fail_unseen(&mut self) -> Result<()> {
        self.unseen.push(self.rows.len());
        self.fail()
    }

    fn discover(&mut self, since: f64) {
        for row in self.unseen.drain(..) {
            self.rows[row] = Row { y: self.now, set_time: self.set_time, since, ..self.rows[row] };
        }
    }

    fn turn_to(&mut self, groups: Range<usize>) {
        // At first all groups are in hand, and none has begun.
        if self.active.len() < self.left.len() {
            self.withdraw(self.total);
        }
        self.begin(groups);
    }

    fn wait(&mut self, time: f64) {
        if !self.is_past(time) {
            (self.now, self.set_time) = (self.units.moment(time), time);
        }
    }

    fn is_past(&mut self, time: f64) -> bool {
        self.now > self.units.moment(time)
    }

    fn withdraw(&mut self, count: u64) {
        if count == 0 {
            return;
        }
        let (mut count, mut others) = (count.min(self.total), self.total);
        for group in 0..self.active.len() {
            if count == 0 {
                break;
            }
            let left = self.left_in(group);
            others -= left;
            let all = count == left + others;
            let taken = if all { left } else { hypergeometric(&mut self.rng, left, others, count) };
            self.withdraw_from(group, taken);
            count -= taken;
        }
    }

    fn withdraw_from(&mut self, group: usize, count: u64) {
        if count == 0 {
            return;
        }
        let group = self.active.start + group;
        self.left[group] -= count;
        self.total -= count;
        if let Some(due) = self.units.remove(group, count, self.left[group], &mut self.rng) {
            self.due[group] = due;
        }
        let units = count * self.set_size;
        match self.rows.last_mut() {
            Some(row) if row.group as usize == group && row.failed && self.set_time.is_nan() => {
                row.withdrawn += units as f64;
            }
            _ => self.record(group, None, units),
        }
    }

    fn left(&self) -> u64 {
        self.total
    }

    fn left_in(&self, group: usize) -> u64 {
        self.left[self.active.start + group]
    }

    fn rng(&mut self) -> &mut Rng {
        &mut self.rng
    }
}
