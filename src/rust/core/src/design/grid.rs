//! One quadrature rule that resolves the density of every order statistic.
//!
//! Each group is integrated over its own `w = ln H`, whose density is `exp(w - e^w)`. Its panels
//! end wherever those of any group do, so that the rank changes smoothly within each.

use super::cohort::Cohort;
use super::counts::Counts;
use super::panels::{self, Panel, DEPTH, NODES};

/// A count passes its mean by this many standard deviations, plus the margin, all but never.
const SURE_DEVIATIONS: f64 = 12.0;
const SURE_MARGIN: f64 = 50.0;

/// For [`Span::work`]: the panels that any group has, the standard deviations of a count that are
/// kept, and the multiplications for each of its terms.
const LEAST_PANELS: f64 = 30.0;
const KEPT_DEVIATIONS: f64 = 9.0;
const WORK_PER_TERM: f64 = 20.0;

/// And what a node costs apart from its ranks.
const WORK_PER_NODE: f64 = 3000.0;

/// Below the log of the least positive number.
const LN_UNDERFLOW: f64 = -750.0;

/// Past this `ln H` the density only falls, so the first panel of no weight is the last.
const PAST_THE_BULK: f64 = 2.0;

/// A unit of `group` fails at the transformed time `y`.
#[derive(Debug)]
pub struct Node {
    pub group: usize,
    pub y: f64,
    pub ln_time: f64,
    /// The log of the expected number of such failures, seen or not.
    pub ln_weight: f64,
    /// How many other units have failed by then.
    pub rank: Counts,
}

/// The failures to integrate over: those between two times, with a rank below `ranks`.
#[derive(Debug, Clone, Copy)]
pub struct Span {
    pub from: f64,
    pub to: f64,
    pub ranks: u64,
    /// If not, ranks make no difference, and every failure is given the first.
    pub is_ranked: bool,
    /// Whether to follow unlikely failures for as long as they matter to a mean time.
    pub for_times: bool,
}

/// A count of failures that is all but sure not to be passed, given the expected one.
pub fn beyond(count: f64) -> f64 {
    count + SURE_DEVIATIONS * count.sqrt() + SURE_MARGIN
}

impl Span {
    /// How many ranks have to be resolved.
    pub fn reach(&self, cohort: &Cohort) -> f64 {
        if !self.is_ranked || self.ranks == 0 {
            return 0.0;
        }
        let units = cohort.units() as f64;
        let by_time = if self.to.is_finite() { cohort.expected_by(self.to) } else { units };
        beyond(by_time.min(self.ranks as f64)).min(units)
    }

    /// About how many multiplications [`visit`] takes.
    pub fn work(&self, cohort: &Cohort) -> f64 {
        let (groups, reach) = (cohort.groups.len() as f64, self.reach(cohort));
        if reach == 0.0 {
            return NODES as f64 * groups * LEAST_PANELS * WORK_PER_NODE;
        }
        let width = |count: f64| count.min(KEPT_DEVIATIONS * count.sqrt()) + 1.0;
        let nodes = NODES as f64 * groups * groups * (LEAST_PANELS + (reach / groups).sqrt());
        nodes * width(reach) * (WORK_PER_TERM * groups + (groups - 1.0) * width(reach / groups))
    }
}

pub fn visit(cohort: &Cohort, span: Span, mut each: impl FnMut(&Node)) {
    let Some(most) = span.ranks.checked_sub(1) else { return };
    let ln_first = if span.for_times { cohort.ln_first_time() } else { f64::INFINITY };
    // Where failures are rare, small weights still count.
    let ln_mass = if span.to.is_finite() { cohort.expected_by(span.to).ln().min(0.0) } else { 0.0 };
    for (group, edges) in panels::edges(cohort, span).iter().enumerate() {
        let (law, ln_units) = (cohort.law(group), (cohort.groups[group].units as f64).ln());
        let is_first = |_: &f64| cohort.ln_cumhaz_at(group, span.from) == f64::NEG_INFINITY;
        let threshold_power = law.threshold_power().filter(is_first);
        let least_depth = if threshold_power.is_some() { DEPTH } else { 0.0 };
        // Visits a node, and says whether it has any weight.
        let mut add = |w: f64, y: f64, weight: f64| {
            let (ln_density, ln_time) = (ln_units + w - w.exp(), law.ln_time(y));
            let lateness = (ln_time - ln_first).max(0.0);
            let depth = DEPTH + ln_density + lateness - ln_mass.max(LN_UNDERFLOW);
            let depth = if w < 0.0 { depth.max(least_depth) } else { depth };
            let counts = depth > 0.0 && y.is_finite();
            if counts {
                let rank = if span.is_ranked {
                    rank(cohort, group, (w, y), most, depth)
                } else {
                    Counts::zero()
                };
                each(&Node { group, y, ln_time, ln_weight: ln_density + weight.ln(), rank });
            }
            counts
        };
        if let Some(power) = threshold_power.filter(|_| edges.len() > 1) {
            // All the failures before the first panel, whose information is `∫ exp(power w) dw`.
            add(edges[0], cohort.transformed_time(group, edges[0]), power.recip());
        }
        panels::visit(cohort, group, edges, |Panel { w, y, weight }| {
            let counted = (0..NODES).filter(|&i| add(w[i], y[i], weight[i])).count();
            counted > 0 || w[0] < PAST_THE_BULK
        });
    }
}

fn rank(cohort: &Cohort, group: usize, (w, y): (f64, f64), most: u64, depth: f64) -> Counts {
    let others = cohort.groups.iter().enumerate().map(|(g, start)| {
        if g == group {
            (start.units - 1, w)
        } else {
            (start.units, cohort.ln_cumhaz(g, y))
        }
    });
    Counts::of(others, most, depth)
}
