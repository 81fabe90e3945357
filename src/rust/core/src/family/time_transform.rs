//! How a family transforms time: an increasing function `y(t)`, computed once for each row.

use super::Table;
use crate::numeric::real::{constant, Real};
use crate::numeric::simd::{map_in_place, Ln};
use crate::numeric::special::softplus;
use std::sync::Arc;

#[derive(Debug, Clone)]
pub enum TimeTransform {
    /// `y = ln t - origin`.
    Log { origin: f64 },
    /// `y = t`.
    Time,
    /// `y = ln t + t`.
    LogPlusTime,
    /// `y = ln g(t)`, for a user's `g`.
    Table(Arc<Table>),
}

impl TimeTransform {
    /// The logarithm, shifted to be exactly zero at `threshold`.
    pub fn from_threshold(threshold: f64) -> Self {
        let mut origin = [threshold];
        map_in_place(Ln, &mut origin);
        Self::Log { origin: origin[0] }
    }

    /// `y` with its first two derivatives in `x = ln t`.
    pub fn at_ln_time(&self, x: f64) -> [f64; 3] {
        match self {
            Self::Log { origin } => [x - origin, 1.0, 0.0],
            Self::Time => [x.exp(); 3],
            Self::LogPlusTime => [x + x.exp(), 1.0 + x.exp(), x.exp()],
            Self::Table(table) => {
                let [y, slope, bend, _] = table.at(x);
                [y, slope, bend]
            }
        }
    }

    /// `y` and `ln dy/dt` at a time. Zero and infinity are taken as times far beyond any others.
    pub fn apply(&self, time: f64) -> (f64, f64) {
        if time == 0.0 && !matches!(self, Self::Time) {
            let [y, slope, _] = self.at_ln_time(-1e5);
            return (y, slope.ln() + 1e5);
        }
        if time == f64::INFINITY {
            let x = if matches!(self, Self::Log { .. } | Self::Table(_)) { 1e5 } else { 300.0 };
            let [y, slope, _] = self.at_ln_time(x);
            return (y, slope.ln() - x);
        }
        let mut y = [time];
        let ln_jacobian = self.apply_all(&mut y, &[1.0]);
        (y[0], ln_jacobian)
    }

    /// Replaces times by their `y`, and returns the weighted sum of `ln dy/dt`.
    pub fn apply_all(&self, times: &mut [f64], weights: &[f64]) -> f64 {
        let mut sum = 0.0;
        match self {
            Self::Time => {}
            Self::Log { origin } => {
                map_in_place(Ln, times);
                for (x, weight) in times.iter_mut().zip(weights) {
                    sum -= weight * *x;
                    *x -= origin;
                }
            }
            Self::LogPlusTime | Self::Table(_) => {
                for (time, weight) in times.iter_mut().zip(weights) {
                    let x = time.ln();
                    let [y, slope, _] = self.at_ln_time(x);
                    sum += weight * (slope.ln() - x);
                    *time = y;
                }
            }
        }
        sum
    }

    pub fn time(&self, y: f64) -> f64 {
        match self {
            Self::Time => y,
            _ => self.ln_time(y).exp(),
        }
    }

    /// `ln dy/dt` at a value of `y`.
    pub fn ln_slope<T: Real>(&self, y: T) -> T {
        let x = self.ln_time(y);
        match self {
            Self::Time => constant(0.0),
            Self::Log { .. } => -x,
            Self::LogPlusTime => softplus(-x),
            Self::Table(table) => {
                let ([_, slope, bend, third], step) = (table.at(x.re()), x - x.re());
                (step * (step * (0.5 * third) + bend) + slope).ln() - x
            }
        }
    }

    pub fn ln_time<T: Real>(&self, y: T) -> T {
        let x = match self {
            Self::Log { origin } => return y + *origin,
            Self::Time => return y.ln(),
            _ if y.re().is_infinite() => return constant(y.re()),
            Self::LogPlusTime => solve_log_plus_time(y.re()),
            Self::Table(table) => table.invert(y.re()),
        };
        if T::NDERIV == 0 {
            return constant(x);
        }
        let [_, first, second] = self.at_ln_time(x);
        let step = (y - y.re()) / first;
        step - step * step * (0.5 * second / first) + x
    }
}

/// Solves `x + e^x = y`. The left side is convex, so Newton's method closes in from above.
fn solve_log_plus_time(y: f64) -> f64 {
    let mut x = if y > 1.0 { y.ln() } else { y };
    for _ in 0..8 {
        x -= (x + x.exp() - y) / (1.0 + x.exp());
    }
    x
}
