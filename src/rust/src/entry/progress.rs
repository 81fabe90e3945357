//! A line on R's console that follows a slow call.

use burrlife_core::numeric::progress::{self, Count};
use extendr_api::prelude::*;
use std::cell::Cell;
use std::time::{Duration, Instant};

const REFRESH: Duration = Duration::from_millis(200);

/// It is rubbed out when dropped.
struct Line {
    label: String,
    started: Instant,
    next: Instant,
    /// A calibration makes several runs of samples, and chains that mix badly are run again.
    run: usize,
    count: Option<Count>,
    width: usize,
}

impl Line {
    fn update(&mut self, count: Option<Count>) {
        match (self.count, count) {
            (Some(last), Some(new)) if new.unit != last.unit => self.run = 1,
            (Some(last), Some(new)) => self.run += usize::from(new.done < last.done),
            _ => {}
        }
        // A line that is already shown gets its first count at once.
        let is_news = self.width > 0 && self.count.is_none() && count.is_some();
        self.count = count.or(self.count);
        if Instant::now() < self.next && !is_news {
            return;
        }
        self.next = Instant::now() + REFRESH;
        let run = if self.run > 1 { format!(", run {}", self.run) } else { String::new() };
        let counted = |Count { done, total, unit }| format!("{done} of {total} {unit}, ");
        let counted = self.count.map(counted).unwrap_or_default();
        let text = format!("{}{run}: {counted}{} s", self.label, self.started.elapsed().as_secs());
        self.width = self.width.max(text.len());
        reprint!("\r{text:<0$}", self.width);
    }
}

impl Drop for Line {
    fn drop(&mut self) {
        if self.width > 0 {
            reprint!("\r{}\r", " ".repeat(self.width));
        }
    }
}

fn follow(label: &str, delay: f64) {
    let started = Instant::now();
    let next = started + Duration::try_from_secs_f64(delay).unwrap_or_default();
    let mut line = Line { label: label.to_owned(), started, next, run: 1, count: None, width: 0 };
    progress::watch(Some(Box::new(move |count| line.update(count))));
}

/// Shows progress from `delay` seconds on, until it is called with an empty label.
#[extendr]
fn rs_progress(label: &str, delay: f64) {
    if label.is_empty() {
        progress::watch(None);
    } else {
        follow(label, delay);
    }
}

thread_local! {
    static UNASKED_DELAY: Cell<Option<f64>> = const { Cell::new(None) };
}

/// Sets whether a call that [`rs_progress`] does not follow shows progress all the same.
#[extendr]
fn rs_progress_unasked(wanted: bool, delay: f64) {
    UNASKED_DELAY.set(wanted.then_some(delay));
}

/// Runs `work`, which must not unwind, with a line of its own if it is due one.
pub fn followed<T>(work: impl FnOnce() -> T) -> T {
    let Some(delay) = UNASKED_DELAY.get().filter(|_| !progress::is_watched()) else {
        return work();
    };
    follow("Working", delay);
    let result = work();
    progress::watch(None);
    result
}

extendr_module! {
    mod progress;
    fn rs_progress;
    fn rs_progress_unasked;
}
