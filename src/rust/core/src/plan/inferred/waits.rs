//! The Kaplan-Meier estimate of when units would have been withdrawn, and draws from it.

use crate::numeric::random::{exponential, Rng};

/// Values that differ by less than this share are one, reached by different arithmetic.
const SAME: f64 = 1e-9;

/// Stands for the infinite hazard of a value that none outlasts, and keeps later ones apart.
const CERTAIN: f64 = 50.0;

/// At `value`, the wait of some units was `seen` to end, and others were `lost` while still
/// waiting. Units that start to wait there are lost in negative numbers.
#[derive(Debug, Clone, Copy)]
pub struct Observed {
    pub value: f64,
    pub seen: f64,
    pub lost: f64,
}

#[derive(Debug, Clone, Default)]
pub struct Waits {
    /// Where waits ended, in order.
    pub values: Vec<f64>,
    /// `-ln P(wait > value)`.
    hazards: Vec<f64>,
}

fn just_before(value: f64) -> f64 {
    value - SAME * value.abs()
}

impl Waits {
    pub fn new(mut all: Vec<Observed>) -> Self {
        all.sort_by(|a, b| a.value.total_cmp(&b.value));
        let mut at_risk: f64 = all.iter().map(|wait| wait.seen + wait.lost).sum();
        let (mut waits, mut hazard) = (Self::default(), 0.0);
        for ties in all.chunk_by(|a, b| just_before(b.value) <= a.value) {
            let total = |count: fn(&Observed) -> f64| ties.iter().map(count).sum::<f64>();
            let seen = total(|wait| wait.seen);
            // Among ties, units are lost first, and start last.
            at_risk -= total(|wait| wait.lost.max(0.0));
            if seen > 0.0 {
                hazard += (-(-seen / at_risk).ln_1p()).min(CERTAIN);
                waits.values.push(ties[0].value);
                waits.hazards.push(hazard);
            }
            at_risk -= seen + total(|wait| wait.lost.min(0.0));
        }
        waits
    }

    /// A wait that is at least `least`; `None` if it outlasts all that were seen to end.
    pub fn draw(&self, least: f64, rng: &mut Rng) -> Option<f64> {
        let first = self.values.partition_point(|&value| value < just_before(least));
        let outlasted = first.checked_sub(1).map_or(0.0, |i| self.hazards[i]);
        let reached = outlasted + exponential(rng);
        self.values.get(self.hazards.partition_point(|&hazard| hazard <= reached)).copied()
    }
}
