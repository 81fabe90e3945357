//! The law of the time at which the last unit leaves a test.

use crate::numeric::quadrature::{ordered, Accuracy, Breakpoints};
use crate::numeric::root;

/// The search for a quantile is in log time. It starts with this step, within the first bound, and
/// gives up at the second, where `exp` overflows.
const FIRST_STEP: f64 = 0.25;
const FARTHEST_START: f64 = 700.0;
const FARTHEST_LN_TIME: f64 = 709.0;

/// Just before a set time, as a share of it.
const JUST_BEFORE: f64 = 1.0 - f64::EPSILON;

const ACCURACY: f64 = 1e-10;

pub struct Duration<'a> {
    pub mean: f64,
    /// The probability that the test is still running after a time.
    pub running: Box<dyn Fn(f64) -> f64 + 'a>,
    /// The times that the plan sets, at which that can drop at once.
    pub set_times: Vec<f64>,
    /// A log time at which it may well be running.
    pub ln_start: f64,
}

impl<'a> Duration<'a> {
    /// For a test that ends at one of `times`, given the probability that it reaches each.
    pub fn stepped(times: &'a [f64], reached: Vec<f64>) -> Self {
        let gap = |i: usize| times[i] - if i > 0 { times[i - 1] } else { 0.0 };
        let mean: f64 = reached.iter().enumerate().map(|(i, p)| p * gap(i)).sum();
        let running = move |time| {
            reached.get(times.partition_point(|&step| step <= time)).copied().unwrap_or(0.0)
        };
        Self {
            mean: mean.min(times[times.len() - 1]),
            running: Box::new(running),
            set_times: times.to_vec(),
            ln_start: times[0].ln(),
        }
    }

    /// Of independent tests, of which there is at least one.
    pub fn longest(all: Vec<Self>) -> Self {
        all.into_iter().reduce(Self::longer).expect("a test has at least one part")
    }

    /// `E max(A, B) = E A + E B - ∫ P(A > t) P(B > t) dt`, so far tails are left to the means.
    fn longer(self, other: Self) -> Self {
        let set_times = [&self.set_times[..], &other.set_times].concat();
        let marks =
            [&self, &other].map(|duration| [0.01, 0.5, 0.99].map(|p| duration.quantile(p).ln()));
        let mut ln_both =
            |x: f64| ordered(x + ((self.running)(x.exp()) * (other.running)(x.exp())).ln());
        let mut mean = self.mean + other.mean;
        if mean.is_finite() {
            let range = (-FARTHEST_LN_TIME, FARTHEST_LN_TIME);
            let centre = marks[0][1].min(marks[1][1]).clamp(-FARTHEST_START, FARTHEST_START);
            let edges = Breakpoints::new(centre, FIRST_STEP, range)
                .with(marks.concat().into_iter().chain(set_times.iter().map(|time| time.ln())));
            mean -= edges.bounded(Accuracy::relative(ACCURACY), &mut ln_both).ln_value.exp();
        }
        let (ln_start, first, second) = (self.ln_start, self.running, other.running);
        let running = move |time| {
            let (a, b) = (first(time), second(time));
            a + b - a * b
        };
        // Rounding must not carry the mean past a time by which both have ended.
        let end = set_times.iter().copied().filter(|&time| running(time) == 0.0);
        Self { mean: end.fold(mean, f64::min), running: Box::new(running), set_times, ln_start }
    }

    pub fn quantile(&self, p: f64) -> f64 {
        let (rest, running) = (1.0 - p, &self.running);
        let is_there = |&time: &f64| running(time * JUST_BEFORE) > rest && running(time) <= rest;
        self.set_times.iter().copied().find(is_there).unwrap_or_else(|| {
            let start = self.ln_start.clamp(-FARTHEST_START, FARTHEST_START);
            root::increasing(|x| rest - running(x.exp()), start, FIRST_STEP, FARTHEST_LN_TIME).exp()
        })
    }
}
