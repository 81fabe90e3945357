//! Lifetimes from a model, drawn one failure at a time, so that survivors cost nothing.
//!
//! Among `n` units the cumulative hazard rises by a standard exponential over `n` between
//! failures. A single group runs on that scale and is turned into times at the end, in one
//! vector pass. Several groups need a common scale, which is the model's transformed time.

use super::state::{Row, Units};
use crate::numeric::random::{below, exponential, Rng};
use std::ops::Range;

/// Each group's lifetime distribution. Where units stand or fall in sets, it is that of a set.
/// The *transformed time* `y` is the increasing function of time in which the likelihood is
/// written.
pub trait Lifetimes: Clone + Send + Sync {
    fn cumulative_hazard(&self, group: usize, time: f64) -> f64;
    /// Replaces cumulative hazards by the `y` at which they are reached; infinite for never.
    fn invert(&self, group: usize, hazards: &mut [f64]);
    fn transformed(&self, time: f64) -> f64;
    fn time(&self, y: f64) -> f64;
    /// Draws the cause of a failure at a cumulative hazard.
    fn cause(&self, group: usize, hazard: f64, rng: &mut Rng) -> usize;
    /// For a plan with random removals.
    fn removal_probability(&self) -> f64;
}

#[derive(Debug, Clone, Default)]
struct Population {
    /// The cumulative hazard at the failure that is due.
    due: f64,
    ahead: Ahead,
}

/// How many failures to draw ahead, and how many just after a withdrawal, when more are likely.
const AHEAD: usize = 16;
const AHEAD_AFTER_WITHDRAWAL: usize = 4;

/// A draw of exactly zero would put a failure at time zero.
const LEAST_DRAW: f64 = 1e-200;

/// A group's next failures, drawn together so that one vector pass gives each its `y`. They
/// hold until units are withdrawn; as nothing has looked at them, they can then be thrown away.
#[derive(Debug, Clone, Default)]
struct Ahead {
    hazards: [f64; AHEAD],
    transformed: [f64; AHEAD],
    unused: Range<usize>,
    /// How many units must be left for the next one to hold.
    left: u64,
}

impl Population {
    fn rise(left: u64, rng: &mut Rng) -> f64 {
        exponential(rng).max(LEAST_DRAW) / left as f64
    }

    #[inline(never)]
    fn look_ahead(&mut self, laws: &impl Lifetimes, group: usize, left: u64, rng: &mut Rng) {
        let is_undisturbed = self.ahead.left == left || self.due == 0.0;
        let wanted = if is_undisturbed { AHEAD } else { AHEAD_AFTER_WITHDRAWAL };
        let (count, mut hazard) = (left.min(wanted as u64) as usize, self.due);
        for i in 0..count {
            hazard += Self::rise(left - i as u64, rng);
            self.ahead.hazards[i] = hazard;
        }
        (self.ahead.transformed, self.ahead.unused) = (self.ahead.hazards, 0..count);
        laws.invert(group, &mut self.ahead.transformed[..count]);
    }
}

#[derive(Debug, Clone)]
pub struct Hazards<L> {
    pub laws: L,
    groups: Vec<Population>,
    /// The last time that a plan asked about, and its moment.
    asked: (f64, f64),
}

impl<L: Lifetimes> Hazards<L> {
    pub fn new(laws: L, groups: usize) -> Self {
        Self { laws, groups: vec![Population::default(); groups], asked: (f64::NAN, f64::NAN) }
    }

    #[inline]
    fn advance(&mut self, group: usize, left: u64, rng: &mut Rng) -> f64 {
        if left == 0 {
            return f64::INFINITY;
        }
        let single = self.groups.len() == 1;
        let population = &mut self.groups[group];
        if single {
            population.due += Population::rise(left, rng);
            return population.due;
        }
        if population.ahead.unused.is_empty() || population.ahead.left != left {
            population.look_ahead(&self.laws, group, left, rng);
        }
        let Population { due, ahead, .. } = population;
        let next = ahead.unused.start;
        (*due, ahead.unused.start, ahead.left) = (ahead.hazards[next], next + 1, left - 1);
        ahead.transformed[next]
    }

    /// Gives each row its transformed time.
    pub fn transform_times(&self, rows: &mut [Row], transformed: &mut Vec<f64>) {
        if self.groups.len() > 1 {
            return;
        }
        transformed.clear();
        transformed.extend(rows.iter().map(|row| row.y));
        self.laws.invert(0, transformed);
        for (row, &y) in rows.iter_mut().zip(transformed.iter()) {
            let is_set = !row.set_time.is_nan();
            row.y = if is_set { self.laws.transformed(row.set_time) } else { y };
        }
    }
}

impl<L: Lifetimes> Units for Hazards<L> {
    fn moment(&mut self, time: f64) -> f64 {
        if time != self.asked.0 {
            let single = self.groups.len() == 1;
            let moment = if single {
                self.laws.cumulative_hazard(0, time)
            } else {
                self.laws.transformed(time)
            };
            self.asked = (time, moment);
        }
        self.asked.1
    }

    fn start(&mut self, group: usize, left: u64, rng: &mut Rng) -> f64 {
        self.groups[group].due = 0.0;
        self.groups[group].ahead.unused = 0..0;
        self.advance(group, left, rng)
    }

    #[inline]
    fn fail(&mut self, group: usize, left: u64, rng: &mut Rng) -> (usize, f64) {
        (self.laws.cause(group, self.groups[group].due, rng), self.advance(group, left, rng))
    }

    fn remove(&mut self, group: usize, count: u64, left: u64, rng: &mut Rng) -> Option<f64> {
        self.groups[group].ahead.unused = 0..0;
        // The unit that was due is as likely to go as any; all the others outlive it.
        (below(rng, left + count) < count).then(|| self.advance(group, left, rng))
    }
}
