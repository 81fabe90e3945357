//! Roots of functions of one variable that may be infinite away from the root.

use super::answer::Answer;
use super::real::Dual2;

/// A point and the function's value there.
pub type Point = (f64, f64);

/// Narrows a sign change to `tolerance` by Chandrupatla's method, which interpolates where the
/// function is smooth and bisects elsewhere.
pub fn between(mut f: impl FnMut(f64) -> f64, mut a: Point, mut b: Point, tolerance: f64) -> Point {
    let secant = a.1 / (a.1 - b.1);
    let mut share = if secant > 0.0 && secant < 1.0 { secant.clamp(0.01, 0.99) } else { 0.5 };
    for _ in 0..200 {
        let x = a.0 + share * (b.0 - a.0);
        let new = (x, f(x));
        let old = if (new.1 > 0.0) == (a.1 > 0.0) { a } else { std::mem::replace(&mut b, a) };
        a = new;
        let least = (tolerance + 4.0 * f64::EPSILON * x.abs()) / (b.0 - a.0).abs();
        if least > 0.5 || a.1 == 0.0 {
            break;
        }
        let position = (a.0 - b.0) / (old.0 - b.0);
        let height = (a.1 - b.1) / (old.1 - b.1);
        let smooth = height * height < position && (1.0 - height).powi(2) < 1.0 - position;
        share = if smooth {
            a.1 / (b.1 - a.1) * old.1 / (b.1 - old.1)
                + (old.0 - a.0) / (b.0 - a.0) * a.1 / (old.1 - a.1) * b.1 / (old.1 - b.1)
        } else {
            0.5
        };
        share = share.clamp(least, 1.0 - least);
    }
    if a.1.abs() < b.1.abs() {
        a
    } else {
        b
    }
}

/// Walks from `from` towards `end` in doubling steps and returns the first root on the way. It
/// is a limit if the function keeps its sign to the end, and fails where the function is NaN.
pub fn toward(
    mut f: impl FnMut(f64) -> f64,
    mut from: Point,
    mut step: f64,
    end: f64,
    tolerance: f64,
) -> Answer<Point> {
    step = step.max(1e-300);
    while from.0 != end && from.1 != 0.0 {
        let gap = end - from.0;
        let x = if step < gap.abs() { from.0 + step.copysign(gap) } else { end };
        let next = (x, f(x));
        if next.1.is_nan() || x.is_nan() {
            return Answer::Failed;
        }
        if (next.1 > 0.0) != (from.1 > 0.0) {
            let root = between(f, from, next, tolerance);
            return if root.1.is_nan() { Answer::Failed } else { Answer::Found(root) };
        }
        (from, step) = (next, 2.0 * step);
    }
    if from.1 == 0.0 {
        Answer::Found(from)
    } else {
        Answer::Limit(from)
    }
}

impl Answer<Point> {
    /// The root; an infinity if it lies beyond the end, and NaN if the search failed.
    pub fn root(self) -> f64 {
        match self {
            Self::Found((x, _)) => x,
            Self::Limit((end, _)) => end * f64::INFINITY,
            Self::Failed => f64::NAN,
        }
    }
}

/// The [root](Answer::root) of an increasing function, which is sought within `±reach`.
pub fn increasing(mut f: impl FnMut(f64) -> f64, start: f64, step: f64, reach: f64) -> f64 {
    let from = (start, f(start));
    let end = if from.1 > 0.0 { -reach } else { reach };
    toward(f, from, step, end, 1e-12 * step).root()
}

/// A root near `start` of a function that carries its derivative, by Newton steps that are
/// shortened until they help. It ends with a step below `tolerance`, whose error is about its
/// square.
pub fn by_newton(f: impl Fn(Dual2) -> Dual2, start: f64, tolerance: f64) -> Option<f64> {
    let at = |x: f64| f(Dual2::new(x, 1.0, 0.0));
    let (mut x, mut here) = (start, at(start));
    for _ in 0..100 {
        let full = -here.re / here.v1;
        if !full.is_finite() || !here.v1.is_finite() {
            return None;
        }
        if full.abs() < tolerance {
            return Some(x + full);
        }
        let first = full.clamp(-1e3, 1e3);
        let mut trials =
            (0..24).map(|shortened| x + first * 0.3_f64.powi(shortened)).map(|x| (x, at(x)));
        (x, here) = trials.find(|(_, there)| there.re.abs() < here.re.abs())?;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_roots_beside_infinite_values_and_reports_none() {
        let pole = |x: f64| if x < 1.0 { -(1.0 - x).ln() - 5.0 } else { f64::INFINITY };
        assert!((increasing(pole, -3.0, 1.0, 1e3) - (1.0 - (-5.0_f64).exp())).abs() < 1e-11);
        assert_eq!(increasing(|x| x.atan() - 2.0, 0.0, 1.0, 1e3), f64::INFINITY);
    }
}
