//! The panels in `w = ln H` of the rule in [`super::grid`].

use super::cohort::Cohort;
use super::grid::Span;
use crate::numeric::gauss::beta_rule;
use crate::numeric::interrupt;
use crate::numeric::progress;
use std::sync::LazyLock;

pub const NODES: usize = 12;

/// Shares below `exp(-DEPTH)` are left out.
pub const DEPTH: f64 = 38.0;

/// Far enough for the mean of a tail whose index is barely above 1.
const LAST_LN_CUMHAZ: f64 = 23.0;

/// Below this, `H` is zero to the machine.
const FIRST_LN_CUMHAZ: f64 = -800.0;

/// Panels are wide until this far below the first failure, where the density is just `exp(w)`.
const EARLY: f64 = 8.0;
const EARLY_WIDTH: f64 = 3.0;

/// They are narrow from about the median on, where `exp(-e^w)` sets in.
const LATE: f64 = -0.5;
const MIDDLE_WIDTH: f64 = 1.0;
const LATE_WIDTH: f64 = 0.5;

/// Within a panel, the group's own count of failures moves by this many standard deviations.
const DEVIATIONS: f64 = 3.0;

/// At least this many ranks are resolved, since it costs little.
const LEAST_REACH: f64 = 1e4;

/// Time runs off to infinity at a ceiling, so each panel covers this share of the way left to it.
const SHARE_TO_CEILING: f64 = 0.7;
const LEAST_WIDTH: f64 = 1e-12;

/// Edges closer than this are one.
const SAME_EDGE: f64 = 1e-14;

/// A panel is halved, at most this many times, until it integrates `dy / dw` to this accuracy.
const MAX_HALVINGS: u32 = 8;
const ACCURACY: f64 = 1e-10;

/// The rounding in a value of `w` or `y`, as a share of its size.
const ROUNDING: f64 = 1e-13;

static RULE: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| beta_rule(NODES, 1.0, 1.0));

/// Nodes, as `ln H` and as transformed times, with their weights.
pub struct Panel {
    pub w: [f64; NODES],
    pub y: [f64; NODES],
    pub weight: [f64; NODES],
}

/// The edges of each group's panels.
pub fn edges(cohort: &Cohort, span: Span) -> Vec<Vec<f64>> {
    let groups = 0..cohort.groups.len();
    let (reach, units) = (span.reach(cohort), cohort.units());
    let reach = if span.is_ranked { reach.max(LEAST_REACH) } else { 0.0 };
    let group_edges: Vec<Vec<f64>> =
        groups.clone().map(|g| edges_of_group(cohort, g, span, reach, units)).collect();
    let transformed = |(group, edges): (usize, &Vec<f64>)| {
        let mut transformed = edges.clone();
        cohort.invert(group, &mut transformed, 0.0);
        transformed
    };
    // Only through the ranks does one group bear on another.
    let is_linked = span.is_ranked && group_edges.len() > 1;
    let theirs: Vec<Vec<f64>> = if is_linked {
        group_edges.iter().enumerate().map(transformed).collect()
    } else {
        Vec::new()
    };
    let with_others = |(group, mut edges): (usize, Vec<f64>)| {
        let (low, high) = (edges[0], edges[edges.len() - 1]);
        let others = theirs.iter().enumerate().filter(|other| other.0 != group);
        let carried = others.flat_map(|other| other.1).map(|&y| cohort.ln_cumhaz(group, y));
        let jumps = cohort.law(group).jumps().iter().map(|&time| cohort.ln_cumhaz_at(group, time));
        edges.extend(carried.chain(jumps).filter(|&w| w > low && w < high));
        edges.sort_unstable_by(f64::total_cmp);
        edges.dedup_by(|a, b| *a - *b < SAME_EDGE);
        edges
    };
    groups.zip(group_edges).map(with_others).collect()
}

fn edges_of_group(
    cohort: &Cohort,
    group: usize,
    span: Span,
    reach: f64,
    all_units: u64,
) -> Vec<f64> {
    let (units, ceiling) = (cohort.groups[group].units as f64, cohort.groups[group].ln_ceiling);
    let end = if span.to.is_finite() { cohort.ln_cumhaz_at(group, span.to) } else { ceiling };
    let (end, first) = (end.min(LAST_LN_CUMHAZ), -(all_units as f64).ln());
    let start = cohort.ln_cumhaz_at(group, span.from).max(end.min(first) - DEPTH);
    let (mut w, mut edges) = (start.max(FIRST_LN_CUMHAZ), Vec::new());
    while w < end {
        edges.push(w);
        let hazard = w.exp();
        let mut step = match w {
            _ if w < first - EARLY => EARLY_WIDTH,
            _ if w < LATE => MIDDLE_WIDTH,
            _ => LATE_WIDTH,
        };
        if -units * (-hazard).exp_m1() < reach {
            step = step.min(DEVIATIONS * (hazard.exp_m1() / units).sqrt() / hazard);
        }
        w += step.min((SHARE_TO_CEILING * (ceiling - w)).max(LEAST_WIDTH));
    }
    edges.push(end);
    edges
}

/// Visits a group's panels in order, for as long as `each` returns true.
pub fn visit(cohort: &Cohort, group: usize, edges: &[f64], mut each: impl FnMut(&Panel) -> bool) {
    let mut waiting: Vec<(f64, f64, u32)> =
        edges.windows(2).rev().map(|ends| (ends[0], ends[1], 0)).collect();
    let mut near = 0.0;
    while let Some((from, to, halvings)) = waiting.pop() {
        interrupt::tick(50 * NODES);
        progress::pulse();
        let w: [f64; NODES] = std::array::from_fn(|i| from + (to - from) * RULE[i].0);
        let mut panel = Panel { w, y: w, weight: std::array::from_fn(|i| (to - from) * RULE[i].1) };
        cohort.invert(group, &mut panel.y, near);
        near = panel.y.into_iter().rfind(|y| y.is_finite()).unwrap_or(near);
        if halvings < MAX_HALVINGS && is_rough(cohort, group, &panel, [from, to], near) {
            let middle = 0.5 * (from + to);
            waiting.extend([(middle, to, halvings + 1), (from, middle, halvings + 1)]);
        } else if !each(&panel) {
            break;
        }
    }
}

/// The scores change quickly only where the hazard does, as when one cause overtakes another.
/// There the rule fails to give `∫ H / h dw`, which is the distance between the ends' transformed
/// times.
fn is_rough(cohort: &Cohort, group: usize, panel: &Panel, mut ends: [f64; 2], near: f64) -> bool {
    let slope = |i: usize| Some((panel.w[i] - cohort.ln_hazard(group, panel.y[i])?).exp());
    let Some(integral) = (0..NODES).map(|i| Some(panel.weight[i] * slope(i)?)).sum::<Option<f64>>()
    else {
        return false;
    };
    let in_w = ROUNDING * (1.0 + ends[1].abs()) / (ends[1] - ends[0]);
    cohort.invert(group, &mut ends, near);
    let (distance, in_y) = (ends[1] - ends[0], ROUNDING * (1.0 + near.abs()));
    (integral - distance).abs() > (ACCURACY + in_w) * distance + in_y
}
