//! The exact and right-censored rows of one group, as the curves `G` sum over them.

use super::binned::BinnedRows;
use crate::numeric::summary::{sum, sum_of};
use std::sync::OnceLock;

/// One group's rows, in any order.
#[derive(Debug, Clone, Default)]
pub struct Group {
    /// The transformed times.
    pub y: Vec<f64>,
    /// `d`: failures.
    pub failed: Vec<f64>,
    /// `w`: all units that leave, failed or withdrawn.
    pub leaving: Vec<f64>,
    pub by_cause: Vec<f64>,
    /// `Σ d ln(dy/dt)`, which turns a density in `y` into one in time.
    pub ln_jacobian: f64,
    pub summary: Summary,
    binned: OnceLock<BinnedRows>,
}

impl Group {
    pub fn empty(causes: usize) -> Self {
        Self { by_cause: vec![0.0; causes], ..Self::default() }
    }

    /// Empties the rows and keeps their memory.
    pub fn clear(&mut self) {
        self.y.clear();
        self.failed.clear();
        self.leaving.clear();
        self.by_cause.fill(0.0);
        self.ln_jacobian = 0.0;
        self.binned.take();
    }

    #[inline]
    pub fn push(&mut self, y: f64, failed: f64, withdrawn: f64, cause: usize) {
        self.y.push(y);
        self.failed.push(failed);
        self.leaving.push(failed + withdrawn);
        self.by_cause[cause] += failed;
    }

    /// To be called once all rows are in.
    pub fn finish(&mut self) {
        self.summary = Summary::of(self);
    }

    /// The same units with every `size` neighbouring rows merged at their mean `y`.
    pub fn coarsened(&self, size: usize) -> Self {
        let mut coarse =
            Self { by_cause: self.by_cause.clone(), summary: self.summary, ..Self::default() };
        let [y, d, w] = self.columns().map(|column| column.chunks(size));
        for ((y, d), w) in y.zip(d).zip(w) {
            let leaving = sum(w);
            coarse.y.push(sum_of(y, w, |y, w| y * w) / leaving);
            coarse.failed.push(sum(d));
            coarse.leaving.push(leaving);
        }
        coarse
    }

    /// Each row as `(y, d, w)`.
    pub fn rows(&self) -> impl Iterator<Item = (f64, f64, f64)> + Clone + '_ {
        let counts = self.failed.iter().zip(&self.leaving);
        self.y.iter().zip(counts).map(|(&y, (&d, &w))| (y, d, w))
    }

    pub fn columns(&self) -> [&[f64]; 3] {
        [&self.y, &self.failed, &self.leaving]
    }

    /// Prepares a large group for many sums of functions of `power * y`.
    pub fn condense(&self, power: f64) {
        if self.binned.get().is_none() {
            if let Some(binned) = BinnedRows::new(self, power) {
                self.binned.get_or_init(|| binned);
            }
        }
    }

    /// The fewest rows that give the same sum of a smooth function of `power * y`.
    pub fn columns_for(&self, power: f64) -> [&[f64]; 3] {
        self.binned.get().and_then(|binned| binned.columns(power)).unwrap_or(self.columns())
    }
}

/// Summaries of a group's transformed times, from which searches start.
#[derive(Debug, Clone, Copy, Default)]
pub struct Summary {
    pub failures: f64,
    pub first_failure: f64,
    pub last: f64,
    /// `Σ d (y - last)`: exactly zero when every failure falls at the last time.
    pub gap: f64,
    /// The root mean square distance of the failures from the mean of all units; 1 if that is 0.
    pub spread: f64,
}

impl Summary {
    fn of(group: &Group) -> Self {
        let last = group.y.iter().fold(f64::NEG_INFINITY, |a, &y| if y > a { y } else { a });
        let (mut failures, mut gap, mut squares, mut units, mut all) = (0.0, 0.0, 0.0, 0.0, 0.0);
        let mut first_failure = last;
        for (y, d, w) in group.rows() {
            let back = y - last;
            (failures, gap, squares) = (failures + d, gap + d * back, squares + d * back * back);
            (units, all) = (units + w, all + w * back);
            let failure = if d > 0.0 { y } else { last };
            first_failure = if failure < first_failure { failure } else { first_failure };
        }
        let centre = all / units;
        let spread = ((squares - 2.0 * centre * gap) / failures + centre * centre).sqrt();
        let last = if units > 0.0 { last } else { 0.0 };
        let first_failure = if units > 0.0 { first_failure } else { 0.0 };
        Self { failures, first_failure, last, gap, spread: if spread > 0.0 { spread } else { 1.0 } }
    }

    pub fn mean_failure(&self) -> f64 {
        self.last + self.gap / self.failures.max(1.0)
    }
}
