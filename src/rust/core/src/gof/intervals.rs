//! The count of failures less the count expected, where some are known only within intervals.
//!
//! `N - A` is replaced by its mean given the data, which is still zero on average. Take a unit
//! that failed while the cumulative hazard rose by `w`. Its part of that mean rises in a straight
//! line over the interval, by `w / (e^w - 1)` in all. So its one failure is spread evenly over the
//! interval, and so is its exposure there, `1 - w / (e^w - 1)`.

use super::{Distances, Exit};

/// A narrower interval counts as an exact time. Its steep slope would swamp the others' digits.
const NARROWEST: f64 = 1e-7;

/// No unit outlives a wider one.
const WIDEST: f64 = 40.0;

/// A gap of fewer standard deviations is only the tolerance of the fit.
const NO_GAP: f64 = 1e-5;

/// What changes at one value of the cumulative hazard `H`.
#[derive(Debug, Clone, Copy)]
struct Knot {
    hazard: f64,
    /// A step in `N`.
    failed: f64,
    /// The change in `dN/dH`.
    failing: f64,
    /// The change in `dA/dH`.
    at_risk: f64,
}

fn knots(exits: &[Exit]) -> Vec<Knot> {
    let mut knots = Vec::with_capacity(2 * exits.len());
    for &Exit { ln_hazard, failed, leaving, width } in exits {
        let (hazard, width) = (ln_hazard.exp(), width.min(WIDEST));
        if width < NARROWEST {
            knots.push(Knot { hazard, failed, failing: 0.0, at_risk: -leaving });
            continue;
        }
        let failing = failed / width;
        let exposed = failing - failed / width.exp_m1();
        knots.extend([
            Knot { hazard, failed: 0.0, failing, at_risk: exposed - leaving },
            Knot { hazard: hazard + width, failed: 0.0, failing: -failing, at_risk: -exposed },
        ]);
    }
    knots.sort_by(|a, b| a.hazard.total_cmp(&b.hazard));
    knots
}

/// The statistics are those of exact times: with `T = A(∞) + 1` and `u = A / T`, they are
/// `sup |N - A| / √T`, `∫ (N - A)² du / T`, and that integral weighted by `1 / (u (1 - u))`.
pub fn distances(exits: &[Exit]) -> Distances {
    let mut at_risk: f64 = exits.iter().map(|exit| exit.leaving).sum();
    let (mut hazard, mut failing, mut seen, mut expected) = (0.0, 0.0, 0.0, 0.0);
    // Points `(A, N - A)`, between which both are linear.
    let mut path = vec![(0.0, 0.0)];
    for knot in knots(exits) {
        let rise = knot.hazard - hazard;
        (seen, expected) = (seen + failing * rise, expected + at_risk.max(0.0) * rise);
        path.push((expected, seen - expected));
        if knot.failed > 0.0 {
            seen += knot.failed;
            path.push((expected, seen - expected));
        }
        (hazard, failing, at_risk) = (knot.hazard, failing + knot.failing, at_risk + knot.at_risk);
    }
    let span = expected + 1.0;
    if !span.is_finite() {
        return Distances::INFINITE;
    }
    let mut total = Distances::default();
    for (&(from, first), &(to, last)) in path.iter().zip(&path[1..]) {
        let (a, b) = ((from / span, first / span.sqrt()), (to / span, last / span.sqrt()));
        total = total.join(segment(a, b));
    }
    if total.ks < NO_GAP {
        Distances::default()
    } else {
        total
    }
}

/// Over a straight line between two points `(u, gap)`, by Gauss's rule with three nodes.
fn segment(a: (f64, f64), b: (f64, f64)) -> Distances {
    let mut distances = Distances { ks: b.1.abs(), ..Distances::default() };
    if b.0 > a.0 {
        let side = 0.15_f64.sqrt();
        for (share, weight) in [(0.5 - side, 5.0), (0.5, 8.0), (0.5 + side, 5.0)] {
            let (u, gap) = (a.0 + share * (b.0 - a.0), a.1 + share * (b.1 - a.1));
            let term = weight / 18.0 * (b.0 - a.0) * gap * gap;
            (distances.cvm, distances.ad) =
                (distances.cvm + term, distances.ad + term / (u * (1.0 - u)));
        }
    }
    distances
}
