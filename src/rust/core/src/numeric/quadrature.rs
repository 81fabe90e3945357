//! Adaptive Gauss-Kronrod quadrature of positive functions, wholly on the log scale.

use super::real::Real;
use super::root;
use super::special::{ln_add, ln_sum, NEGLIGIBLE};

/// Half of the 21-point Kronrod rule: node, Kronrod weight, and weight in the 10-point Gauss rule.
const KRONROD: [(f64, f64, f64); 11] = [
    (0.0, 0.149_445_554_002_916_9, 0.0),
    (0.148_874_338_981_631_2, 0.147_739_104_901_338_5, 0.295_524_224_714_752_87),
    (0.294_392_862_701_460_2, 0.142_775_938_577_060_08, 0.0),
    (0.433_395_394_129_247_2, 0.134_709_217_311_473_33, 0.269_266_719_309_996_35),
    (0.562_757_134_668_604_7, 0.123_491_976_262_065_85, 0.0),
    (0.679_409_568_299_024_4, 0.109_387_158_802_297_64, 0.219_086_362_515_982_04),
    (0.780_817_726_586_416_9, 0.093_125_454_583_697_6, 0.0),
    (0.865_063_366_688_984_5, 0.075_039_674_810_919_95, 0.149_451_349_150_580_6),
    (0.930_157_491_355_708_2, 0.054_755_896_574_352, 0.0),
    (0.973_906_528_517_171_7, 0.032_558_162_307_964_73, 0.066_671_344_308_688_14),
    (0.995_657_163_025_808_1, 0.011_694_638_867_371_874, 0.0),
];

const MOST_PANELS: usize = 300;

/// Once so many halvings have met only the integrand's own rounding, more would gain nothing.
const MOST_FUTILE_HALVINGS: usize = 4;

fn nodes(low: f64, high: f64) -> [(f64, f64, f64); 21] {
    let (middle, half) = (0.5 * (low + high), 0.5 * (high - low));
    std::array::from_fn(|i| {
        let (x, kronrod, gauss) = KRONROD[i.abs_diff(10)];
        (middle + if i < 10 { -half * x } else { half * x }, half * kronrod, half * gauss)
    })
}

/// Edges that spread out geometrically from the bulk of a function to the ends of its range.
/// The function's values on them show which stretches matter and whether its tails decay.
#[derive(Debug, Clone)]
pub struct Breakpoints {
    pub edges: Vec<f64>,
    centre: f64,
}

impl Breakpoints {
    pub fn new(centre: f64, width: f64, (low, high): (f64, f64)) -> Self {
        let centre = centre.max(low).min(high);
        let width = width.max(16.0 * f64::EPSILON * centre.abs()).max(1e-300);
        let mut edges = vec![low, centre, high];
        for (end, side) in [(low, -1.0), (high, 1.0)] {
            let room = (end - centre).abs();
            let mut distance = (2.0 * width).min(0.5 * room);
            while distance > 0.0 && distance < 0.75 * room {
                edges.push(centre + side * distance);
                distance *= if distance < 16.0 * width { 2.0 } else { 4.0 };
            }
        }
        Self { edges, centre }.with([])
    }

    /// The two ends alone.
    pub fn between(low: f64, high: f64) -> Self {
        Self { edges: vec![low, high], centre: high }
    }

    /// Adds edges at further points of interest, such as a second mode.
    pub fn with(mut self, points: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = (self.edges[0], self.edges.iter().copied().fold(f64::MIN, f64::max));
        self.edges.extend(points.into_iter().filter(|&x| x > low && x < high));
        self.edges.sort_unstable_by(f64::total_cmp);
        self.edges.dedup();
        self
    }

    /// Adds edges around a spike that is too narrow for these. `distance` says how far a point is
    /// from the spike, in its widths and with a sign, and `at_edges` has its values at the edges.
    pub fn around_spike(&self, at_edges: &[f64], distance: &dyn Fn(f64) -> f64) -> Option<Self> {
        let mut extra = Vec::new();
        for (x, y) in self.edges.windows(2).zip(at_edges.windows(2)) {
            if (y[0] > 0.0) == (y[1] > 0.0) || (y[1] - y[0]).abs() < 8.0 {
                continue;
            }
            let length = x[1] - x[0];
            let (centre, gap) = root::between(distance, (x[0], y[0]), (x[1], y[1]), 1e-7 * length);
            let width = 1e-6 * length / (distance(centre + 1e-6 * length) - gap).abs();
            if width < length {
                extra.extend(
                    Self::new(centre, 2.0 * width, (centre - length, centre + length)).edges,
                );
            }
        }
        (!extra.is_empty()).then(|| self.clone().with(extra))
    }

    /// The log of a rough integral over each stretch, from the log values at the edges.
    fn masses<'a>(&'a self, values: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        let mass = |(x, y): (&[f64], &[f64])| y[0].max(y[1]) + (x[1] - x[0]).ln();
        self.edges.windows(2).zip(values.windows(2)).map(mass)
    }

    /// The log integral between the ends, to within a factor of ten or so.
    pub fn ln_rough(&self, values: &[f64]) -> f64 {
        self.masses(values).fold(f64::NEG_INFINITY, f64::max)
    }

    /// Drops the outer stretches that hold a negligible share of the integral.
    pub fn trimmed(&self, values: &[f64]) -> Self {
        let masses: Vec<f64> = self.masses(values).collect();
        let least = masses.iter().copied().fold(f64::NEG_INFINITY, f64::max) - NEGLIGIBLE;
        let first = masses.iter().position(|&mass| mass >= least).unwrap_or(0);
        let last = masses.iter().rposition(|&mass| mass >= least).map_or(0, |i| i + 1);
        Self { edges: self.edges[first..=last].to_vec(), centre: self.centre }
    }

    /// The log integral beyond one end, from the power of the distance at which the function
    /// decays there. It is infinite unless the decay is faster than `1 / distance`.
    pub fn ln_tail(&self, values: &[f64], upper: bool) -> f64 {
        let n = self.edges.len();
        let (end, before) = if upper { (n - 1, n.saturating_sub(2)) } else { (0, 1.min(n - 1)) };
        // So far down, rounding makes any tail look flat.
        if values[end] < -1e13 {
            return f64::NEG_INFINITY;
        }
        let distance = |i: usize| (self.edges[i] - self.centre).abs();
        let power = (values[before] - values[end]) / (distance(end) / distance(before)).ln();
        if power > 1.001 {
            values[end] + (distance(end) / (power - 1.0)).ln()
        } else {
            f64::INFINITY
        }
    }

    /// Integrates `exp(ln_f)` between the ends, given `ln_f` at the edges.
    pub fn integrate(
        &self,
        values: &[f64],
        goal: Accuracy,
        ln_f: &mut dyn FnMut(f64) -> f64,
    ) -> Integral {
        self.integrate_columns(values, goal, &mut |nodes| {
            nodes.iter_mut().for_each(|x| *x = ln_f(*x));
        })
    }

    /// The same, where `ln_f` replaces many points at once by its values there.
    pub fn integrate_columns(
        &self,
        values: &[f64],
        goal: Accuracy,
        ln_f: &mut dyn FnMut(&mut [f64]),
    ) -> Integral {
        let most = self.ln_rough(values);
        if most == f64::INFINITY || most < goal.ln_floor - NEGLIGIBLE {
            return Integral { ln_value: most, panels: Vec::new() };
        }
        let stretches = self.edges.windows(2).zip(self.masses(values));
        let relevant = stretches.filter(|&(_, mass)| mass >= most - 32.0);
        let mut panels: Vec<Panel> = relevant.map(|(x, _)| Panel::new(x[0], x[1], ln_f)).collect();
        let mut futile_halvings = 0;
        loop {
            let ln_value = ln_total(panels.iter().map(|panel| panel.ln_value));
            let allowed = (ln_value + goal.relative.ln()).max(goal.ln_floor);
            let by_error =
                |a: &usize, b: &usize| panels[*a].ln_error.total_cmp(&panels[*b].ln_error);
            let worst =
                (0..panels.len()).max_by(by_error).filter(|&i| panels[i].ln_error > allowed);
            let can_gain = panels.len() < MOST_PANELS && futile_halvings < MOST_FUTILE_HALVINGS;
            let Some(worst) = worst.filter(|_| can_gain) else {
                return Integral { ln_value, panels };
            };
            let whole = panels[worst];
            let middle = 0.5 * (whole.low + whole.high);
            let halves =
                [Panel::new(whole.low, middle, ln_f), Panel::new(middle, whole.high, ln_f)];
            futile_halvings += usize::from(whole.is_rounding(&halves));
            panels[worst] = halves[0];
            panels.push(halves[1]);
        }
    }

    /// Integrates `exp(ln_f)` between the ends.
    pub fn bounded(&self, goal: Accuracy, ln_f: &mut dyn FnMut(f64) -> f64) -> Integral {
        let values: Vec<f64> = self.edges.iter().map(|&x| ordered(ln_f(x))).collect();
        self.integrate(&values, goal, ln_f)
    }

    /// The log integral over the whole line, given `ln_f` at the edges: infinite if it diverges.
    pub fn unbounded(
        &self,
        values: &[f64],
        goal: Accuracy,
        ln_f: &mut dyn FnMut(f64) -> f64,
    ) -> f64 {
        let tails = ln_add(self.ln_tail(values, false), self.ln_tail(values, true));
        if tails == f64::INFINITY {
            return tails;
        }
        ln_add(tails, self.integrate(values, goal, ln_f).ln_value)
    }
}

/// A log value that can be compared: overflow far out in a tail counts as zero.
pub fn ordered(ln_value: f64) -> f64 {
    ln_value.max(f64::NEG_INFINITY)
}

fn ln_total(terms: impl Iterator<Item = f64> + Clone) -> f64 {
    let most = terms.clone().fold(f64::NEG_INFINITY, f64::max);
    if most.is_infinite() {
        return most;
    }
    most + terms.map(|x| (x - most).exp()).sum::<f64>().ln()
}

/// An error is acceptable if it is below either bound.
#[derive(Debug, Clone, Copy)]
pub struct Accuracy {
    pub relative: f64,
    pub ln_floor: f64,
}

impl Accuracy {
    pub fn relative(relative: f64) -> Self {
        Self { relative, ln_floor: f64::NEG_INFINITY }
    }
}

#[derive(Debug, Clone, Copy)]
struct Panel {
    low: f64,
    high: f64,
    ln_value: f64,
    ln_error: f64,
}

impl Panel {
    fn new(low: f64, high: f64, ln_f: &mut dyn FnMut(&mut [f64])) -> Self {
        super::interrupt::tick(100);
        super::budget::count_panel();
        let nodes = nodes(low, high);
        let mut values = nodes.map(|(x, ..)| x);
        ln_f(&mut values);
        let values = values.map(ordered);
        let most = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        if most.is_infinite() {
            return Self { low, high, ln_value: most, ln_error: f64::NEG_INFINITY };
        }
        let (mut kronrod, mut gauss) = (0.0, 0.0);
        for ((_, fine, coarse), value) in nodes.into_iter().zip(values) {
            let height = (value - most).exp();
            kronrod += fine * height;
            gauss += coarse * height;
        }
        Self {
            low,
            high,
            ln_value: most + kronrod.ln(),
            ln_error: most + (kronrod - gauss).abs().ln(),
        }
    }

    /// Whether its error is the integrand's rounding. That is small, and is found in both halves
    /// alike, where a corner or a spike would be in one and a smooth error would shrink a
    /// thousandfold.
    fn is_rounding(&self, halves: &[Self; 2]) -> bool {
        let stays = |half: &Self| half.ln_error > self.ln_error - 4.0;
        self.ln_error < self.ln_value - 9.0 && halves.iter().all(stays)
    }
}

#[derive(Debug, Clone)]
pub struct Integral {
    pub ln_value: f64,
    panels: Vec<Panel>,
}

impl Integral {
    /// The nodes that resolved the integrand, with the logs of their weights.
    pub fn rule(&self) -> impl Iterator<Item = (f64, f64)> + '_ {
        let all = self.panels.iter().flat_map(|panel| nodes(panel.low, panel.high));
        all.map(|(x, weight, _)| (x, weight.ln()))
    }

    /// For each node of [`Self::rule`], its weight in the embedded Gauss rule over its own.
    pub fn gauss_ratios(&self) -> impl Iterator<Item = f64> + '_ {
        let all = self.panels.iter().flat_map(|panel| nodes(panel.low, panel.high));
        all.map(|(_, kronrod, gauss)| gauss / kronrod)
    }

    /// The log integral again, of the same function carrying derivatives.
    pub fn repeat<T: Real>(&self, ln_f: impl Fn(f64) -> T) -> T {
        if T::NDERIV == 0 || self.ln_value.is_infinite() {
            return T::from(self.ln_value);
        }
        let terms = self.rule().map(|(x, ln_weight)| ln_f(x) + ln_weight);
        ln_sum(terms.filter(|term| term.re() > self.ln_value - 2.0 * NEGLIGIBLE))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn whole_line(ln_f: fn(f64) -> f64) -> f64 {
        let breakpoints = Breakpoints::new(0.0, 1.0, (-1e9, 1e9));
        let values: Vec<f64> = breakpoints.edges.iter().map(|&x| ln_f(x)).collect();
        breakpoints.unbounded(&values, Accuracy::relative(1e-11), &mut |x| ln_f(x))
    }

    #[test]
    fn the_rules_are_exact_to_their_degrees() {
        let rule = nodes(0.0, 1.0);
        let kronrod: f64 = rule.iter().map(|n| n.1 * n.0.powi(31)).sum();
        let gauss: f64 = rule.iter().map(|n| n.2 * n.0.powi(19)).sum();
        assert!((kronrod * 32.0 - 1.0).abs() < 1e-14 && (gauss * 20.0 - 1.0).abs() < 1e-14);
    }

    #[test]
    fn rounding_in_the_integrand_stops_the_halving_but_a_corner_does_not() {
        let integrate = |ln_f: fn(f64) -> f64| {
            Breakpoints::between(0.0, 1.0).bounded(Accuracy::relative(1e-12), &mut |x| ln_f(x))
        };
        let noisy = integrate(|x| 1e-7 * (1e9 * x).sin());
        assert!(noisy.panels.len() < 20 && noisy.ln_value.abs() < 1e-7);
        let cornered = integrate(|x| (1.0 + (x - 0.3).abs()).ln());
        assert!((cornered.ln_value.exp() - 1.29).abs() < 1e-10);
    }

    #[test]
    fn finds_a_distant_spike_and_judges_tails() {
        let spike = whole_line(|x| 900.0 - 0.5 * ((x - 77.7) / 1e-3).powi(2));
        assert!((spike - 900.0 - (1e-3 * std::f64::consts::TAU.sqrt()).ln()).abs() < 1e-9);
        assert!((whole_line(|x| -(x * x).ln_1p()) - std::f64::consts::PI.ln()).abs() < 1e-11);
        assert_eq!(whole_line(|x| -x.abs().ln_1p()), f64::INFINITY);
    }
}
