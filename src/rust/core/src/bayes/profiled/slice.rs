//! The marginal posterior along one coordinate, interpolated so that the data are read once.

use crate::family::Sums;
use crate::numeric::chebyshev::{Series, POINTS};
use crate::numeric::progress;
use crate::numeric::quadrature::{ordered, Accuracy, Breakpoints, Integral};
use crate::numeric::special::ln_add;
use crate::numeric::Few;
use crate::profiled::Objective;
use std::cell::RefCell;

/// The posterior at one value of the coordinates.
#[derive(Debug, Clone)]
pub struct Point {
    pub u: Few<f64>,
    /// Up to a constant.
    pub ln_density: f64,
    /// For each `λ`, `ln(b + S)`: its exposure with the prior's, the rate of its gamma posterior.
    pub ln_exposures: Few<f64>,
}

impl Point {
    pub fn new(objective: &Objective, u: &[f64]) -> Self {
        let sums = objective.sums(u);
        let ln_density = ordered(objective.value(u, &sums));
        Self {
            u: Few::from_slice(u),
            ln_density,
            ln_exposures: ln_exposures(objective, u, &sums).collect(),
        }
    }
}

/// Those of a [`Point`], from the data's sums there.
#[inline]
pub fn ln_exposures<'s>(
    objective: &'s Objective,
    u: &'s [f64],
    sums: &'s [Sums<f64>],
) -> impl Iterator<Item = f64> + 's {
    (0..objective.block.lambdas.len())
        .map(|lambda| objective.ln_posterior_exposure(lambda, u, sums))
}

/// The log of a positive function whose posterior mean is wanted.
pub type Integrand<'a> = &'a dyn Fn(&Point) -> f64;

/// A stretch of the slice. Stretches are examined and split only when a point in them is needed.
#[derive(Debug, Clone)]
enum Piece {
    Unseen,
    /// The log density, then each log exposure.
    Smooth(Vec<Series>),
    /// The index of the lower half; the upper half follows it.
    Split(usize),
    /// Too rough or too remote to be worth a polynomial.
    Direct,
}

#[derive(Debug)]
pub struct Slice<'a> {
    objective: Objective<'a>,
    axis: usize,
    pub breakpoints: Breakpoints,
    /// The breakpoints that span the posterior's mass.
    pub bulk: Breakpoints,
    edges: Vec<Point>,
    /// The highest log density of the whole posterior, and the rounding error to expect in it.
    peak: f64,
    noise: f64,
    pieces: RefCell<Vec<Piece>>,
}

impl<'a> Slice<'a> {
    /// The slice through `u` along `axis`.
    pub fn new(
        objective: Objective<'a>,
        u: &[f64],
        axis: usize,
        breakpoints: Breakpoints,
        peak: f64,
        noise: f64,
    ) -> Self {
        progress::pulse();
        let mut u: Few<f64> = Few::from_slice(u);
        let point = |&x: &f64| {
            u[axis] = x;
            Point::new(&objective, &u)
        };
        let edges: Vec<Point> = breakpoints.edges.iter().map(point).collect();
        let bulk =
            breakpoints.trimmed(&edges.iter().map(|point| point.ln_density).collect::<Vec<_>>());
        let pieces = RefCell::new(vec![Piece::Unseen; edges.len() - 1]);
        Self { objective, axis, breakpoints, bulk, edges, peak, noise, pieces }
    }

    fn coordinates(&self, x: f64) -> Few<f64> {
        let mut u = Few::from_slice(&self.edges[0].u);
        u[self.axis] = x;
        u
    }

    /// Calls `read` with the polynomials that cover `x`, if there are any.
    #[inline]
    fn with_series<T>(&self, x: f64, read: impl FnOnce(&[Series]) -> T) -> Option<T> {
        let edges = &self.breakpoints.edges;
        let mut index = edges.partition_point(|&edge| edge < x).max(1) - 1;
        let (mut low, mut high) = (edges[index], *edges.get(index + 1).filter(|_| x >= edges[0])?);
        let mut pieces = self.pieces.borrow_mut();
        for depth in 0.. {
            if matches!(pieces[index], Piece::Unseen) {
                let piece = self.examine(low, high).or((depth >= 10).then_some(Piece::Direct));
                pieces[index] = piece.unwrap_or_else(|| {
                    pieces.extend([Piece::Unseen, Piece::Unseen]);
                    Piece::Split(pieces.len() - 2)
                });
            }
            match &pieces[index] {
                Piece::Smooth(series) => return Some(read(series)),
                Piece::Split(lower) if x < 0.5 * (low + high) => {
                    (index, high) = (*lower, 0.5 * (low + high))
                }
                Piece::Split(lower) => (index, low) = (lower + 1, 0.5 * (low + high)),
                Piece::Unseen | Piece::Direct => break,
            }
        }
        None
    }

    pub fn at(&self, x: f64) -> Point {
        let read = |series: &[Series]| Point {
            u: self.coordinates(x),
            ln_density: series[0].at(x),
            ln_exposures: series[1..].iter().map(|series| series.at(x)).collect(),
        };
        self.with_series(x, read)
            .unwrap_or_else(|| Point::new(&self.objective, &self.coordinates(x)))
    }

    /// `None` if the stretch should be split.
    fn examine(&self, low: f64, high: f64) -> Option<Piece> {
        progress::pulse();
        let points =
            Series::points(low, high).map(|x| Point::new(&self.objective, &self.coordinates(x)));
        let depth =
            points.iter().map(|point| self.peak - point.ln_density).fold(f64::INFINITY, f64::min);
        if depth > 1e4 {
            return Some(Piece::Direct);
        }
        let fit = |values: [f64; POINTS], tolerance: f64| {
            Some(Series::through(low, high, values)).filter(|series| series.error() <= tolerance)
        };
        let density = fit(
            points.each_ref().map(|point| point.ln_density),
            self.noise * (1.0 + depth.max(0.0)),
        );
        let exposure = |lambda: usize| {
            let values = points.each_ref().map(|point| point.ln_exposures[lambda]);
            fit(values, 1e-11 + 1e-14 * values[0].abs().min(values[POINTS - 1].abs()))
        };
        let all = std::iter::once(density).chain((0..points[0].ln_exposures.len()).map(exposure));
        all.collect::<Option<Vec<Series>>>().map(Piece::Smooth)
    }

    fn weighted(ln_h: Integrand, point: &Point) -> f64 {
        if point.ln_density == f64::NEG_INFINITY {
            return f64::NEG_INFINITY;
        }
        ordered(point.ln_density + ln_h(point))
    }

    fn at_edges(&self, ln_h: Integrand) -> Vec<f64> {
        progress::pulse();
        self.edges.iter().map(|point| Self::weighted(ln_h, point)).collect()
    }

    /// The log integral of `h` times the density, to within a factor of ten or so.
    pub fn rough(&self, ln_h: Integrand) -> f64 {
        let values = self.at_edges(ln_h);
        let tails = ln_add(
            self.breakpoints.ln_tail(&values, false),
            self.breakpoints.ln_tail(&values, true),
        );
        ln_add(tails, self.breakpoints.ln_rough(&values))
    }

    /// The integral between the ends, with its rule.
    pub fn integral(&self, ln_h: Integrand, goal: Accuracy) -> Integral {
        self.breakpoints
            .integrate(&self.at_edges(ln_h), goal, &mut |x| Self::weighted(ln_h, &self.at(x)))
    }

    /// The log integral over the whole slice; infinite if it diverges.
    pub fn unbounded(&self, ln_h: Integrand, goal: Accuracy) -> f64 {
        self.breakpoints
            .unbounded(&self.at_edges(ln_h), goal, &mut |x| Self::weighted(ln_h, &self.at(x)))
    }

    /// The log integral over the bulk, for an `h` that cannot make the tails matter. If `h` may
    /// be a spike, `spike` gives the distance from it, as in [`Breakpoints::around_spike`].
    pub fn bounded(&self, ln_h: Integrand, spike: Option<Integrand>, goal: Accuracy) -> f64 {
        let first = self.breakpoints.edges.partition_point(|&edge| edge < self.bulk.edges[0]);
        let edges = &self.edges[first..first + self.bulk.edges.len()];
        let mut ln_f = |x| Self::weighted(ln_h, &self.at(x));
        let finer = spike.and_then(|distance| {
            let at_edges: Vec<f64> = edges.iter().map(distance).collect();
            self.bulk.around_spike(&at_edges, &|x| distance(&self.at(x)))
        });
        if let Some(finer) = finer {
            return finer.bounded(goal, &mut ln_f).ln_value;
        }
        let values: Vec<f64> = edges.iter().map(|point| Self::weighted(ln_h, point)).collect();
        self.bulk.integrate(&values, goal, &mut ln_f).ln_value
    }

    /// The breakpoint with the highest density.
    pub fn top(&self) -> &Point {
        let higher = |a: &&Point, b: &&Point| a.ln_density.total_cmp(&b.ln_density);
        self.edges.iter().max_by(higher).unwrap_or(&self.edges[0])
    }
}
