//! Running summaries of one estimator of one quantity, in constant memory.

use super::Outcome;
use crate::numeric::summary::Moments;

#[derive(Debug, Clone, Copy, Default)]
pub struct Tally {
    estimate: Moments,
    squared_error: Moments,
    width: Moments,
    /// Intervals that lay wholly above the truth, and wholly below it.
    too_high: f64,
    too_low: f64,
}

impl Tally {
    pub const FIELDS: usize = 11;

    /// An outcome with no finite estimate is left out, which shows in the count.
    pub fn push(&mut self, [estimate, lower, upper]: Outcome, truth: f64) {
        if !estimate.is_finite() {
            return;
        }
        self.estimate.push(estimate);
        self.squared_error.push((estimate - truth).powi(2));
        if lower <= upper {
            self.width.push(if lower == upper { 0.0 } else { upper - lower });
            self.too_high += f64::from(lower > truth);
            self.too_low += f64::from(upper < truth);
        }
    }

    /// The count, mean and sum of squared deviations of the estimate, of its squared error and of
    /// the width; then the two counts of misses.
    pub fn to_array(self) -> [f64; Self::FIELDS] {
        let Self { estimate: a, squared_error: b, width: c, too_high, too_low } = self;
        [
            a.count, a.mean, a.squares, b.count, b.mean, b.squares, c.count, c.mean, c.squares,
            too_high, too_low,
        ]
    }

    pub fn from_slice(x: &[f64]) -> Self {
        let moments = |i: usize| Moments { count: x[i], mean: x[i + 1], squares: x[i + 2] };
        Self {
            estimate: moments(0),
            squared_error: moments(3),
            width: moments(6),
            too_high: x[9],
            too_low: x[10],
        }
    }
}
