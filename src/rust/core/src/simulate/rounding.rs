//! Records a run as someone would who rounds each time that they read.

use super::{Lifetimes, Row};

/// Each exact failure becomes the interval that rounds to its time. Units that left because of it
/// leave at the rounded time.
pub fn round(rows: &mut Vec<Row>, step: f64, laws: &impl Lifetimes) {
    let at = |time: f64, row: Row| Row { y: laws.transformed(time), set_time: time, ..row };
    for i in 0..rows.len() {
        let row = rows[i];
        if !row.set_time.is_nan() {
            continue;
        }
        let steps = (laws.time(row.y) / step).round();
        let recorded = at((steps * step).max(row.entry).max(f64::MIN_POSITIVE), row);
        if !row.failed || !row.since.is_nan() {
            rows[i] = recorded;
            continue;
        }
        let since = ((steps - 0.5) * step).max(row.entry);
        rows[i] = Row { since, withdrawn: 0.0, ..at((steps + 0.5) * step, row) };
        if row.withdrawn > 0.0 {
            rows.push(Row { failed: false, ..recorded });
        }
    }
    rows.sort_by(|a, b| a.set_time.total_cmp(&b.set_time).then(b.failed.cmp(&a.failed)));
}
