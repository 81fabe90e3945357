//! The rows of a sample, straight from the two columns of an ordinary `Surv()`.

use crate::record;
use crate::reply::{reply, Value};
use burrlife_core::numeric::order::order;
use extendr_api::prelude::*;

/// `since` is asked of each row only if it is given.
fn sorted(time: &[f64], is_failure: impl Fn(usize) -> bool, since: Option<&[f64]>) -> Value {
    if !time.iter().all(|&t| t > 0.0 && t < f64::INFINITY) {
        return Vec::new().into();
    }
    let order = order(time, &is_failure);
    let rows = || order.iter().map(|&row| row as usize);
    let failed: Vec<f64> = rows().map(|row| f64::from(is_failure(row))).collect();
    record!(
        time: rows().map(|row| time[row]).collect::<Value>(),
        withdrawn: failed.iter().map(|failed| 1.0 - failed).collect::<Value>(),
        failed: failed,
        since: since.map_or(Vec::new().into(), |since| rows().map(|row| since[row]).collect::<Value>()),
        row: rows().map(|row| row as f64 + 1.0).collect::<Value>(),
    )
}

/// From times and a status of 0 and 1. Anything else gives an empty result.
#[extendr]
fn rs_right_rows(time: &[f64], status: &[f64]) -> Robj {
    reply(|| {
        // Only 0 and 1 give zero here, and no branch has to guess which.
        let is_coded = status.iter().all(|&code| code * (1.0 - code) == 0.0);
        let is_plain = time.len() == status.len() && is_coded;
        Ok(if is_plain { sorted(time, |row| status[row] == 1.0, None) } else { Vec::new().into() })
    })
}

/// From the two ends of each lifetime, either of which may be missing. Ends that are out of order
/// or negative give an empty result.
#[extendr]
fn rs_interval_rows(lower: &[f64], upper: &[f64]) -> Robj {
    reply(|| {
        let ends = || lower.iter().zip(upper).map(|(&lower, &upper)| (lower, upper));
        if lower.len() != upper.len() || ends().any(|(a, b)| a > b || a < 0.0 || b < 0.0) {
            return Ok(Vec::new().into());
        }
        let time: Vec<f64> = ends().map(|(a, b)| if b.is_finite() { b } else { a }).collect();
        let since =
            |(a, b): (f64, f64)| if b.is_finite() && a != b { a.max(0.0) } else { f64::na() };
        let since: Vec<f64> = ends().map(since).collect();
        Ok(sorted(&time, |row| upper[row].is_finite(), Some(&since)))
    })
}

extendr_module! {
    mod rows;
    fn rs_right_rows;
    fn rs_interval_rows;
}
