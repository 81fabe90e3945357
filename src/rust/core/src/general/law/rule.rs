//! Adaptive quadrature over log time, piece by piece, with exact derivatives.
//!
//! A piece between fixed ends is integrated in `x` itself. One that meets the end of a support is
//! integrated in `u`, where `t = t₀ + e^u` or `t = t₀ + (t₁ - t₀) / (1 + e^-u)`. Its nodes then
//! move with its ends, which is Leibniz's rule, and a power of the distance from an end becomes
//! a straight line in `u`.

mod expansion;

use super::pieces::{pieces, Piece};
use super::{Law, FAR};
use crate::numeric::quadrature::{ordered, Accuracy, Breakpoints, Integral};
use crate::numeric::real::{constant, Real};
use crate::numeric::special::{ln_add, ln_one_minus_exp, ln_sum, softplus, NEGLIGIBLE};
use crate::numeric::Few;

const GOAL: f64 = 1e-11;

/// The widest range of the variable of integration.
pub const RANGE: f64 = 1e5;

/// Nearer than this share to the end of a support, `x` has too few digits left for the distance,
/// and the integrand is continued along its line in `u`. This also limits the accuracy.
const NEAREST: f64 = 1e-9;

/// A second derivative cancels as the inverse square of that distance, so for derivatives the line
/// begins this far in `u` from the bulk.
const DERIVATIVE_DEPTH: f64 = 14.0;

/// The line is drawn through two points this far apart.
const CHORD: f64 = 0.5;

/// A line with a smaller slope does not fall away.
const LEAST_FALL: f64 = 1e-3;

/// `ln(e^b - e^a)`.
fn ln_gap<T: Real>(a: T, b: T) -> T {
    if a.re() == f64::NEG_INFINITY || b.re() == f64::INFINITY {
        b
    } else {
        b + ln_one_minus_exp(b - a)
    }
}

/// The log time at `u` between two ends, and the log of its slope.
fn place<T: Real>(u: f64, [low, high]: [T; 2]) -> (T, T) {
    if high.re() == f64::INFINITY {
        let x = ln_add(low, constant(u));
        return (x, -x + u);
    }
    let (ln_before, ln_after) = (-softplus(-u), -softplus(u));
    let x = ln_add(low + ln_after, high + ln_before);
    (x, ln_gap(low, high) - x + (ln_before + ln_after))
}

/// `f` at each `u`, continued as a straight line beyond a range. If `decays`, the line is the
/// log of an integrand, and one that would not fall away is given the slope of a finite density.
fn continued<T: Real>(
    f: impl Fn(f64) -> T,
    (first, last): (f64, f64),
    decays: bool,
) -> impl Fn(f64) -> T {
    let line = |end: f64, inwards: f64| {
        let value = if end.is_finite() { f(end) } else { return [constant(f64::NAN); 2] };
        let fall = (f(end + inwards) - value) / CHORD;
        [value, if decays && fall.re() < LEAST_FALL { constant(1.0) } else { fall }]
    };
    let (before, after) = (line(first, CHORD), line(last, -CHORD));
    move |u| match u {
        u if u < first => before[0] - before[1] * (first - u),
        u if u > last => after[0] - after[1] * (u - last),
        u => f(u),
    }
}

impl Piece<'_> {
    /// The variable of integration at a log time.
    fn variable(&self, x: f64) -> f64 {
        match self.high.x {
            _ if !self.is_singular() => x,
            f64::INFINITY => ln_gap(self.low.x, x),
            high => ln_gap(self.low.x, x) - ln_gap(x, high),
        }
    }

    /// The range of `u` in which the distance from each singular end is known.
    fn resolved(&self) -> (f64, f64) {
        let Piece { low, high } = self;
        let nearest = |x: f64| (NEAREST * (1.0 + x.abs())).min((high.x - low.x).min(1.0) / 8.0);
        (
            if low.is_singular { self.variable(low.x + nearest(low.x)) } else { -f64::INFINITY },
            if high.is_singular { self.variable(high.x - nearest(high.x)) } else { f64::INFINITY },
        )
    }

    /// Edges that find the bulk of the piece's own failures, and the centre of that bulk.
    fn breakpoints(&self, law: &Law<f64>) -> (Breakpoints, f64) {
        let (low, high) = (self.low.x, self.high.x);
        let outlived = law.stated_ln_cumhaz(low);
        let ln_gain = ln_gap(outlived, law.stated_ln_cumhaz(high));
        if !self.is_singular() && (high - low).is_finite() && ln_gain < 1.0 {
            return (Breakpoints::between(low, high), high);
        }
        let near = [low, high].into_iter().find(|x| x.is_finite()).unwrap_or(0.0);
        // The variable where the piece's hazard is so many logs below that of the bulk.
        let marks_at = |depths: &[f64]| -> Few<f64> {
            let mut marks: Few<f64> =
                depths.iter().map(|below| ln_add(outlived, ln_gain.min(1.0) - below)).collect();
            law.invert(&mut marks, |_| near);
            marks
                .iter()
                .map(|&x| if x > low && x < high { self.variable(x) } else { f64::NAN })
                .collect()
        };
        let mut marks = marks_at(&[30.5, 1.5, 0.5]);
        // A density that sets in abruptly, as near a Pareto limit, has a corner that nodes can
        // miss.
        if marks[1] - marks[0] < 3.0 * (marks[2] - marks[1]) {
            marks.extend(marks_at(&[20.0, 16.0, 12.5, 9.5, 6.5, 4.0]));
        }
        let (range, usual) = match self.is_singular() {
            true => ((-RANGE, RANGE), if high.is_finite() { 0.0 } else { low }),
            false => ((low.max(-RANGE), high.min(RANGE)), near),
        };
        let centre = if marks[2].is_finite() { marks[2] } else { usual };
        let width = marks[2] - marks[1];
        let width = if width > 0.0 { width.clamp(1e-13, 10.0) } else { 1.0 };
        (Breakpoints::new(centre, width, range).with(marks), centre)
    }
}

#[derive(Debug)]
struct Part<'a> {
    piece: Piece<'a>,
    integral: Integral,
    /// Where the bulk is, in the variable of integration.
    centre: f64,
}

impl Part<'_> {
    /// The range of `u` that is resolved, and no deeper than `depth` towards a singular end.
    fn trusted(&self, depth: f64) -> (f64, f64) {
        let (Self { piece, centre, .. }, (first, last)) = (self, self.piece.resolved());
        // The bulk may lie far from an end, but the integrand is a line only close to it.
        let near_low = piece.variable(piece.low.x + 0.5 * (piece.high.x - piece.low.x).min(1.0));
        (
            if piece.low.is_singular { first.max(centre.min(near_low) - depth) } else { first },
            if piece.high.is_singular { last.min(centre.max(0.0) + depth) } else { last },
        )
    }

    /// Visits each node with the log of its term, and `g` there.
    fn visit<T: Real>(
        &self,
        laws: &[&Law<T>],
        (ln_f, g): (&impl Fn(T) -> T, &impl Fn(T) -> T),
        (least, depth): (f64, f64),
        each: &mut impl FnMut(T, T),
    ) {
        let Self { piece, integral, .. } = self;
        let mut add = |ln_f: &dyn Fn(f64) -> T, g: &dyn Fn(f64) -> T| {
            for (u, ln_weight) in integral.rule() {
                let term = ln_f(u) + ln_weight;
                if term.re() > least {
                    each(term, g(u));
                }
            }
        };
        if !piece.is_singular() {
            return add(&|x| ln_f(constant(x)), &|x| g(constant(x)));
        }
        let (ends, trusted) =
            ([piece.low, piece.high].map(|end| end.follow(laws)), self.trusted(depth));
        let ln_term = |u: f64| {
            let (x, ln_slope) = place(u, ends);
            ln_f(x) + ln_slope
        };
        let factor = |u: f64| g(place(u, ends).0);
        add(&continued(ln_term, trusted, true), &continued(factor, trusted, false));
    }
}

/// The nodes that resolve one integrand `exp(ln_f)` of `x`.
#[derive(Debug)]
pub struct Rule<'a> {
    parts: Few<Part<'a>>,
    pub ln_value: f64,
}

impl<'a> Rule<'a> {
    /// The integrand is smooth where all the `laws` are, and has its bulk about where the first
    /// has, or else at the log times in `marks`. `ln_f` replaces log times by its values there.
    pub fn new(
        laws: &[&Law<'a, f64>],
        range: (f64, f64),
        marks: &[f64],
        ln_f: &dyn Fn(&mut [f64]),
    ) -> Self {
        let part = |piece: Piece<'a>| {
            let (breakpoints, centre) = piece.breakpoints(laws[0]);
            let breakpoints = breakpoints.with(marks.iter().map(|&x| piece.variable(x)));
            if !piece.is_singular() {
                return Some(Part {
                    piece,
                    integral: integrate(&breakpoints, GOAL, ln_f)?,
                    centre,
                });
            }
            let (ends, (first, last)) = ([piece.low.x, piece.high.x], piece.resolved());
            let ln_terms = |nodes: &mut [f64]| {
                let (mut x, ln_slopes): (Vec<f64>, Vec<f64>) =
                    nodes.iter().map(|&u| place(u, ends)).unzip();
                ln_f(&mut x);
                (0..nodes.len()).for_each(|i| nodes[i] = x[i] + ln_slopes[i]);
            };
            let ln_term = |u: f64| {
                let mut node = [u];
                ln_terms(&mut node);
                node[0]
            };
            let line = continued(ln_term, (first, last), true);
            let ln_f = |nodes: &mut [f64]| match nodes.iter().all(|u| (first..=last).contains(u)) {
                true => ln_terms(nodes),
                false => nodes.iter_mut().for_each(|u| *u = line(*u)),
            };
            let integral = integrate(&breakpoints.with([first, last]), NEAREST, &ln_f)?;
            Some(Part { piece, integral, centre })
        };
        let mut parts: Few<Part> = pieces(laws, range).into_iter().filter_map(part).collect();
        let ln_value = ln_sum(parts.iter().map(|part| part.integral.ln_value));
        parts.retain(|part| part.integral.ln_value > ln_value - 2.0 * NEGLIGIBLE);
        Self { parts, ln_value }
    }

    /// The log times with their log weights, in the pieces that are not singular.
    pub fn fixed_nodes(&self) -> impl Iterator<Item = (f64, f64)> + '_ {
        let fixed = self.parts.iter().filter(|part| !part.piece.is_singular());
        fixed.flat_map(|part| part.integral.rule())
    }

    /// The integral over `exp(ln_value)`, and the same with the factor `g`.
    fn sums<T: Real>(
        &self,
        laws: &[&Law<T>],
        functions: (&impl Fn(T) -> T, &impl Fn(T) -> T),
        depth: f64,
    ) -> [T; 2] {
        let (mut mass, mut moment) = (constant::<T>(0.0), constant::<T>(0.0));
        let limits = (self.ln_value - 2.0 * NEGLIGIBLE, depth);
        for part in &self.parts {
            part.visit(laws, functions, limits, &mut |ln_term, factor| {
                let share = (ln_term - self.ln_value).exp();
                mass += share;
                moment += share * factor;
            });
        }
        [mass, moment]
    }

    /// The log integral again, of the same laws and function carrying derivatives.
    pub fn ln_integral<T: Real>(&self, laws: &[&Law<T>], ln_f: impl Fn(T) -> T) -> T {
        if T::NDERIV == 0 || !self.ln_value.is_finite() {
            return constant(self.ln_value);
        }
        let [mass, _] = self.sums(laws, (&ln_f, &|_| constant(0.0)), DERIVATIVE_DEPTH);
        (mass / mass.re()).ln() + self.ln_value
    }

    /// The mean of `g`, with the integrand as its weight.
    pub fn mean<T: Real>(&self, laws: &[&Law<T>], ln_f: impl Fn(T) -> T, g: impl Fn(T) -> T) -> T {
        let mean = |depth: f64| {
            let [mass, moment] = self.sums(laws, (&ln_f, &g), depth);
            moment / mass
        };
        let value = mean(f64::INFINITY);
        if T::NDERIV == 0 || !self.parts.iter().any(|part| part.piece.is_singular()) {
            return value;
        }
        let moving = mean(DERIVATIVE_DEPTH);
        moving - moving.re() + value.re()
    }
}

/// `None` if the integrand is zero at every edge.
fn integrate(breakpoints: &Breakpoints, goal: f64, ln_f: &dyn Fn(&mut [f64])) -> Option<Integral> {
    let mut values = breakpoints.edges.clone();
    ln_f(&mut values);
    values.iter_mut().for_each(|value| *value = ordered(*value));
    let rough = breakpoints.ln_rough(&values);
    // A logarithm far from zero has fewer digits after its point.
    let goal = Accuracy::relative(goal.max(16.0 * f64::EPSILON * rough.abs()).min(0.1));
    (rough > f64::NEG_INFINITY)
        .then(|| breakpoints.integrate_columns(&values, goal, &mut |nodes| ln_f(nodes)))
}

impl<'a, T: Real> Law<'a, T> {
    /// The rule for an integrand of this law alone.
    pub fn rule(&self, range: (f64, f64), ln_f: impl Fn(&Law<f64>, f64) -> f64) -> Rule<'a> {
        let plain = self.plain();
        Rule::new(&[&plain], range, &plain.onsets(), &|nodes| {
            nodes.iter_mut().for_each(|x| *x = ln_f(&plain, *x));
        })
    }

    /// The log probability of failing from a cause after the log time `from`, but before the range
    /// of a rule. A negative threshold puts failures there, and so does a shape near zero.
    pub fn ln_early_failures(&self, cause: usize, from: f64) -> T {
        let early = &self.curves.ln_early_failures[cause];
        if from == f64::NEG_INFINITY && self.plain().at(early, -RANGE) > -FAR {
            self.at(early, constant(-RANGE))
        } else {
            constant(f64::NEG_INFINITY)
        }
    }

    /// The log of each cause's share of the failures in a range of log times.
    pub fn ln_shares(&self, range: (f64, f64)) -> Few<T> {
        let ln_mass = |(cause, density)| {
            let rule = self.rule(range, |law, x| law.at(density, x));
            // A cause that has no hazard to speak of may have derivatives that overflow.
            let ln_later = match rule.ln_value < -1e4 {
                true => constant(rule.ln_value),
                false => rule.ln_integral(&[self], |x| self.at(density, x)),
            };
            ln_add(ln_later, self.ln_early_failures(cause, range.0))
        };
        let ln_masses: Few<T> =
            self.curves.ln_subdensities.iter().enumerate().map(ln_mass).collect();
        let ln_total = ln_sum(ln_masses.iter().copied());
        ln_masses.iter().map(|&ln_mass| ln_mass - ln_total).collect()
    }
}
