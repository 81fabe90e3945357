//! Maximises the log-likelihood of the parent module over hazards of zero or more.
//!
//! Each round takes a step of the iterative convex minorant, which finds the intervals that have
//! a hazard and makes convergence sure, and then a Newton step among those, which makes it fast.

use super::{counts_before, covering, Total};
use crate::error::{Error, Result};
use crate::numeric::interrupt;

/// The largest slope at a maximum, as a share of the interval's survivors.
const TOLERANCE: f64 = 1e-10;
/// The same, once rounding leaves no step that gains.
const STALLED_TOLERANCE: f64 = 1e-6;
const MOST_ROUNDS: usize = 5000;
const MOST_HALVINGS: i32 = 50;
/// The share of the gain promised by the slope that a step must deliver.
const SUFFICIENT_GAIN: f64 = 0.1;
/// Conjugate gradients stop when the squared residual has fallen by this factor.
const RESIDUAL_FALL: f64 = 1e-6;
const MOST_CONJUGATE_STEPS: usize = 200;
/// Keeps the curvature positive where a failure is all but certain.
const LEAST_CURVATURE: f64 = 1e-16;

/// `count` failures somewhere in the intervals `start..end`.
#[derive(Debug, Clone, Copy)]
pub struct Span {
    pub start: usize,
    pub end: usize,
    pub count: f64,
}

/// Every interval has survivors, and lies in a span.
pub struct Problem {
    survivors: Vec<f64>,
    spans: Vec<Span>,
}

/// The derivatives of the log-likelihood at one point.
struct Slopes {
    /// For each span, `1 / (exp(x) - 1)`, where `x` is its hazard.
    odds: Vec<f64>,
    /// For each span, minus the second derivative in `x`.
    curvature: Vec<f64>,
    /// For each interval.
    gradient: Vec<f64>,
}

impl Problem {
    /// `position` renumbers the ends of the spans. Those that then coincide are merged.
    pub fn new(survivors: Vec<f64>, mut spans: Vec<Span>, position: &[usize]) -> Self {
        for span in &mut spans {
            (span.start, span.end) = (position[span.start], position[span.end]);
        }
        spans.sort_unstable_by_key(|span| (span.end, span.start));
        spans.dedup_by(|next, kept| {
            let is_same = (next.start, next.end) == (kept.start, kept.end);
            kept.count += if is_same { next.count } else { 0.0 };
            is_same
        });
        Self { survivors, spans }
    }

    pub fn maximise(&self) -> Result<Vec<f64>> {
        let mut hazard = self.start();
        for _ in 0..MOST_ROUNDS {
            let slopes = self.slopes(&hazard);
            if self.is_maximum(&hazard, &slopes, TOLERANCE) {
                return Ok(hazard);
            }
            let step = self.minorant_step(&hazard, &slopes);
            let mut has_moved = self.climb(&mut hazard, &step, &slopes);
            let slopes = self.slopes(&hazard);
            let step = self.newton_step(&hazard, &slopes);
            has_moved |= self.climb(&mut hazard, &step, &slopes);
            if !has_moved {
                break;
            }
        }
        if self.is_maximum(&hazard, &self.slopes(&hazard), STALLED_TOLERANCE) {
            return Ok(hazard);
        }
        Err(Error::Numeric(
            "Turnbull's estimate did not converge. predict() gives the fit without it.".into(),
        ))
    }

    /// Shares each span's failures among the fewest intervals that meet every span. This is the
    /// answer itself if no span has more than one interval.
    fn start(&self) -> Vec<f64> {
        let size = self.survivors.len();
        let (mut is_chosen, mut reached) = (vec![false; size], 0);
        for span in &self.spans {
            if span.start >= reached {
                (is_chosen[span.end - 1], reached) = (true, span.end);
            }
        }
        let before = counts_before(size, |j| is_chosen[j]);
        let share = |span: &Span| span.count / (before[span.end] - before[span.start]) as f64;
        let failed = self.spread(self.spans.iter().map(share));
        let hazard = |j: usize| (failed[j] / self.survivors[j]).ln_1p();
        (0..size).map(|j| if is_chosen[j] { hazard(j) } else { 0.0 }).collect()
    }

    /// For each span, the sum of `values` over its intervals.
    fn gather(&self, values: &[f64]) -> Vec<f64> {
        interrupt::tick(self.spans.len());
        let mut totals = vec![Total::default(); values.len() + 1];
        for (j, &value) in values.iter().enumerate() {
            totals[j + 1] = totals[j];
            totals[j + 1].add(value);
        }
        self.spans.iter().map(|span| totals[span.end].minus(totals[span.start])).collect()
    }

    /// For each interval, the sum of `values` over the spans that hold it.
    fn spread(&self, values: impl Iterator<Item = f64>) -> Vec<f64> {
        let ranges = self.spans.iter().zip(values).map(|(span, x)| (span.start, span.end, x));
        covering(self.survivors.len(), ranges)
    }

    fn slopes(&self, hazard: &[f64]) -> Slopes {
        let odds: Vec<f64> = self.gather(hazard).iter().map(|x| x.exp_m1().recip()).collect();
        let counted = || self.spans.iter().map(|span| span.count).zip(&odds);
        let curvature =
            counted().map(|(count, odds)| count * (odds * (1.0 + odds)).max(LEAST_CURVATURE));
        let pull = self.spread(counted().map(|(count, odds)| count * odds));
        let gradient = pull.iter().zip(&self.survivors).map(|(pull, left)| pull - left).collect();
        Slopes { curvature: curvature.collect(), gradient, odds }
    }

    /// The Kuhn-Tucker conditions: no slope is positive, and it is zero where there is a hazard.
    fn is_maximum(&self, hazard: &[f64], slopes: &Slopes, tolerance: f64) -> bool {
        (0..hazard.len()).all(|j| {
            let slope = slopes.gradient[j] / self.survivors[j];
            slope <= tolerance && (hazard[j] == 0.0 || slope >= -tolerance)
        })
    }

    /// Takes the longest of `step`, its half and so on that gains enough, and says if one did.
    fn climb(&self, hazard: &mut [f64], step: &[f64], slopes: &Slopes) -> bool {
        for halvings in 0..MOST_HALVINGS {
            let length = 0.5_f64.powi(halvings);
            let change: Vec<f64> =
                hazard.iter().zip(step).map(|(h, step)| (length * step).max(-h)).collect();
            let moved: Vec<f64> = hazard.iter().zip(&change).map(|(h, by)| h + by).collect();
            let promised = dot(&slopes.gradient, &change);
            // The gain is found term by term, since two log-likelihoods would cancel.
            let terms = self.spans.iter().zip(self.gather(&change)).zip(&slopes.odds);
            let shortfall: f64 = terms
                .map(|((span, by), odds)| {
                    span.count * (odds * by - (-odds * (-by).exp_m1()).ln_1p())
                })
                .sum();
            let is_enough = promised > 0.0 && promised - shortfall >= SUFFICIENT_GAIN * promised;
            if is_enough && self.gather(&moved).iter().all(|&x| x > 0.0) {
                hazard.copy_from_slice(&moved);
                return true;
            }
        }
        false
    }

    /// A diagonal Newton step in the cumulative hazards, which are kept in order by pooling
    /// adjacent violators.
    fn minorant_step(&self, hazard: &[f64], slopes: &Slopes) -> Vec<f64> {
        /// Cumulative hazards that become equal, from the `first` on. That one moves by `shift`.
        /// Now the last exceeds it by `width`, and `moment` is the weighted sum of all such
        /// excesses. Working with changes keeps small hazards accurate.
        #[derive(Default)]
        struct Block {
            first: usize,
            weight: f64,
            moment: f64,
            width: f64,
            shift: f64,
        }
        let size = hazard.len();
        let mut weights = vec![0.0; size + 1];
        for (span, curvature) in self.spans.iter().zip(&slopes.curvature) {
            weights[span.start] += curvature;
            weights[span.end] += curvature;
        }
        // Block 0 holds the cumulative hazard at the start, which stays at zero.
        let mut blocks = vec![Block { weight: f64::INFINITY, ..Block::default() }];
        let rise = |a: &Block, b: &Block| hazard[b.first - 1] + (b.shift - a.shift + a.width);
        let slope = |j: usize| slopes.gradient.get(j).copied().unwrap_or(0.0);
        for (j, &weight) in weights.iter().enumerate().skip(1) {
            let weight = weight.max(LEAST_CURVATURE * self.survivors[j - 1]);
            let shift = (slope(j - 1) - slope(j)) / weight;
            let mut block = Block { first: j, weight, shift, ..Block::default() };
            while let Some(last) = blocks.last().filter(|last| rise(last, &block) <= 0.0) {
                let (first, gap) = (last.first, last.width + hazard[block.first - 1]);
                let weight = last.weight + block.weight;
                let moment = last.moment + block.moment + block.weight * gap;
                let shift = (slope(first.saturating_sub(1)) - slope(j) + moment) / weight;
                block = Block { first, weight, moment, width: gap + block.width, shift };
                blocks.pop();
            }
            blocks.push(block);
        }
        let mut step: Vec<f64> = hazard.iter().map(|h| -h).collect();
        for pair in blocks.windows(2) {
            step[pair[1].first - 1] = pair[1].shift - pair[0].shift + pair[0].width;
        }
        step
    }

    /// Newton's step in the hazards that are positive.
    fn newton_step(&self, hazard: &[f64], slopes: &Slopes) -> Vec<f64> {
        let support: Vec<usize> = (0..hazard.len()).filter(|&j| hazard[j] > 0.0).collect();
        let among = |values: &[f64]| support.iter().map(|&j| values[j]).collect::<Vec<f64>>();
        let curved = self.spans.iter().zip(&slopes.curvature);
        let information = Self::new(
            among(&self.survivors),
            curved.map(|(span, &count)| Span { count, ..*span }).collect(),
            &counts_before(hazard.len(), |j| hazard[j] > 0.0),
        );
        let mut step = vec![0.0; hazard.len()];
        for (&j, by) in support.iter().zip(information.solve(among(&slopes.gradient))) {
            step[j] = by;
        }
        step
    }

    /// Solves `Σ count · u uᵀ x = residual` by conjugate gradients, where `u` marks a span.
    fn solve(&self, mut residual: Vec<f64>) -> Vec<f64> {
        let band = Tridiagonal::new(residual.len(), &self.spans);
        let mut solution = vec![0.0; residual.len()];
        let mut direction = band.solve(&residual);
        let mut square = dot(&residual, &direction);
        let goal = RESIDUAL_FALL * square;
        for _ in 0..MOST_CONJUGATE_STEPS {
            let sums = self.gather(&direction);
            let image = self.spread(self.spans.iter().zip(sums).map(|(span, x)| span.count * x));
            let length = square / dot(&direction, &image);
            if !(square > goal && length > 0.0 && length.is_finite()) {
                break;
            }
            solution.iter_mut().zip(&direction).for_each(|(x, d)| *x += length * d);
            residual.iter_mut().zip(&image).for_each(|(r, image)| *r -= length * image);
            let smoothed = band.solve(&residual);
            let next = dot(&residual, &smoothed);
            direction.iter_mut().zip(smoothed).for_each(|(d, z)| *d = z + next / square * *d);
            square = next;
        }
        solution
    }
}

/// The preconditioner: the three middle diagonals of the information about the cumulative
/// hazards. It is exact for exact failures, and for units that were inspected once.
struct Tridiagonal {
    /// What ties each cumulative hazard to the one before it.
    links: Vec<f64>,
    /// The pivots of elimination from the last row upwards.
    pivots: Vec<f64>,
}

impl Tridiagonal {
    fn new(size: usize, spans: &[Span]) -> Self {
        let (mut links, mut others) = (vec![0.0; size], vec![0.0; size + 1]);
        for span in spans {
            if span.end == span.start + 1 {
                links[span.start] += span.count;
            } else {
                others[span.start] += span.count;
                others[span.end] += span.count;
            }
        }
        let (mut pivots, mut carried) = (vec![0.0; size], 0.0);
        for j in (0..size).rev() {
            let diagonal = others[j + 1] + carried;
            // With no curvature of its own, a cumulative hazard is left where it is.
            pivots[j] = if diagonal + links[j] > 0.0 { diagonal + links[j] } else { f64::INFINITY };
            carried = diagonal * links[j] / pivots[j];
        }
        Self { links, pivots }
    }

    /// Takes slopes in the hazards, and returns changes in them.
    fn solve(&self, slopes: &[f64]) -> Vec<f64> {
        let (mut values, mut after, mut carried) = (slopes.to_vec(), 0.0, 0.0);
        for j in (0..slopes.len()).rev() {
            values[j] = (slopes[j] - after + carried) / self.pivots[j];
            (after, carried) = (slopes[j], values[j] * self.links[j]);
        }
        let mut before = 0.0;
        for (j, value) in values.iter_mut().enumerate() {
            let cumulative = *value + before * self.links[j] / self.pivots[j];
            (*value, before) = (cumulative - before, cumulative);
        }
        values
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
