//! The law of the number of units that have failed: a sum of one binomial for each group.

use crate::numeric::interrupt;
use crate::numeric::special::{ln_add, ln_failed, ln_gamma, ln_gamma_moment};

/// The log probabilities of consecutive counts. All others are negligible or were not asked for.
#[derive(Debug, Clone, Default)]
pub struct Counts {
    first: u64,
    ln_p: Vec<f64>,
}

impl Counts {
    /// Each group is its units and their `ln H`. Counts above `most` are left out, and so are those
    /// with a probability below `exp(-depth)`.
    pub fn of(groups: impl Iterator<Item = (u64, f64)>, most: u64, depth: f64) -> Self {
        let binomials =
            groups.map(|(units, ln_hazard)| Self::binomial(units, ln_hazard, most, depth));
        binomials.reduce(|sum, next| sum.plus(&next, most, depth)).unwrap_or_default()
    }

    /// Zero for certain.
    pub fn zero() -> Self {
        Self { first: 0, ln_p: vec![0.0] }
    }

    /// Each count with its log probability.
    pub fn iter(&self) -> impl Iterator<Item = (u64, f64)> + '_ {
        (self.first..).zip(self.ln_p.iter().copied())
    }

    pub fn mean_of(&self, f: impl Fn(u64) -> f64) -> f64 {
        self.iter().map(|(count, ln_p)| ln_p.exp() * f(count)).sum()
    }

    /// Walks outwards from the likeliest count.
    fn binomial(units: u64, ln_hazard: f64, most: u64, depth: f64) -> Self {
        let (n, top) = (units as f64, units.min(most));
        let (ln_fail, ln_survive) = (ln_failed(ln_hazard), -ln_hazard.exp());
        let mode = (((n + 1.0) * ln_fail.exp()) as u64).min(top);
        let times = |count: u64, ln_p: f64| if count > 0 { count as f64 * ln_p } else { 0.0 };
        let peak = ln_choose(units, mode) + times(mode, ln_fail) + times(units - mode, ln_survive);
        if peak < -depth {
            return Self::default();
        }
        let rise = |k: u64| ((n - k as f64) / (k as f64 + 1.0)).ln() + ln_fail - ln_survive;
        let step = |ln_p: &mut f64, change: f64| {
            *ln_p += change;
            (*ln_p >= -depth).then_some(*ln_p)
        };
        let mut ln_p: Vec<f64> = (0..mode).rev().map(|k| -rise(k)).scan(peak, step).collect();
        let first = mode - ln_p.len() as u64;
        ln_p.reverse();
        ln_p.push(peak);
        ln_p.extend((mode..top).map(rise).scan(peak, step));
        interrupt::tick(2 * ln_p.len());
        Self { first, ln_p }
    }

    fn plus(&self, other: &Self, most: u64, depth: f64) -> Self {
        if self.ln_p.is_empty() || other.ln_p.is_empty() {
            return Self::default();
        }
        // Logarithms are slow, and needed only where the probabilities could underflow.
        let ln_p = if depth < 300.0 {
            let plain = |counts: &Self| counts.ln_p.iter().map(|x| x.exp()).collect::<Vec<_>>();
            let sums = convolve(&plain(self), &plain(other), 0.0, |sum, a, b| sum + a * b);
            sums.into_iter().map(f64::ln).collect()
        } else {
            convolve(&self.ln_p, &other.ln_p, f64::NEG_INFINITY, |sum, a, b| ln_add(sum, a + b))
        };
        let all = Self { first: self.first + other.first, ln_p };
        let kept = || all.iter().filter(|&(count, ln_p)| count <= most && ln_p >= -depth);
        let ends = (kept().next(), kept().last());
        match ends {
            (Some((first, _)), Some((last, _))) => {
                let range = (first - all.first) as usize..=(last - all.first) as usize;
                Self { first, ln_p: all.ln_p[range].to_vec() }
            }
            _ => Self::default(),
        }
    }
}

fn convolve(a: &[f64], b: &[f64], zero: f64, add: impl Fn(f64, f64, f64) -> f64) -> Vec<f64> {
    let mut sums = vec![zero; a.len() + b.len() - 1];
    for (i, &a) in a.iter().enumerate() {
        interrupt::tick(b.len() / 4);
        sums[i..].iter_mut().zip(b).for_each(|(sum, &b)| *sum = add(*sum, a, b));
    }
    sums
}

/// Accurate for any `n`, unlike a difference of log gamma functions.
fn ln_choose(n: u64, k: u64) -> f64 {
    let k = k.min(n - k) as f64;
    let rest = n as f64 - k + 1.0;
    ln_gamma_moment(rest, k) + k * rest.ln() - ln_gamma(k + 1.0)
}
