//! One quadrature rule that serves every gamma prior in a range.
//!
//! A change of prior only reweights the rule's nodes, by one factor for each parameter. When a
//! Gamma(a₀, b₀) prior becomes Gamma(a, b) that factor is, up to a constant,
//!
//! * `x^(a - a₀) exp(-(b - b₀) x)` for a coordinate with the value `x`;
//! * `(b₀ + S)^(m + a₀) / (b + S)^(m + a)` for a `λ` with `m` failures and the exposure `S`,
//!   measured in the prior's unit `G₀`.
//!
//! A `λ`'s prior also changes the conditional mean of each quantity that depends on it.

use super::conditional::Estimand;
use super::marginal_posterior::MarginalPosterior;
use super::slice::Point;
use crate::bayes::hyperprior::Hyperprior;
use crate::bayes::loss::CUTS;
use crate::error::{Error, Result};
use crate::likelihood::{Prior, Quantity, Scale};
use crate::numeric::interrupt;
use crate::numeric::progress;
use crate::numeric::quadrature::Accuracy;
use crate::numeric::simd::{map_in_place, ExpBelow};
use crate::numeric::special::{ln_gamma_moment, ln_sum, softplus};
use crate::numeric::summary::{sum, sum_of};
use crate::profiled::Objective;

/// The relative accuracy of the rule, and the log weight below which a node is dropped.
const RULE_ACCURACY: f64 = 1e-7;
const LEAST_LN_WEIGHT: f64 = -32.0;
/// The multiplications allowed for a fine average over the priors, and for any at all.
const FINE_BUDGET: f64 = 5e8;
const UTMOST_BUDGET: f64 = 2e10;
/// The priors that pull hardest: whether the coordinates are pulled up, and whether each `λ` is.
const CORNERS: [(bool, bool); 4] = [(false, false), (true, false), (false, true), (true, true)];

/// A parameter whose prior can change: a coordinate or a `λ`, by its index in the block.
#[derive(Debug, Clone, Copy)]
enum Factor {
    Coordinate(usize),
    Lambda(usize),
}

pub struct Reweighting<'g, 'a> {
    objective: Objective<'a>,
    estimands: &'g [Estimand<'g, 'a>],
    factors: Vec<(Factor, Hyperprior)>,
    nodes: Vec<(Point, f64)>,
}

impl<'g, 'a> Reweighting<'g, 'a> {
    pub fn new(
        marginal: &MarginalPosterior<'a>,
        hypers: &[Hyperprior],
        estimands: &'g [Estimand<'g, 'a>],
        is_cut: bool,
    ) -> Self {
        let (objective, block) = (marginal.objective, marginal.objective.block);
        let coordinates =
            block.coordinates.iter().enumerate().map(|(i, &p)| (Factor::Coordinate(i), hypers[p]));
        let lambdas = block
            .lambdas
            .iter()
            .enumerate()
            .map(|(i, lambda)| (Factor::Lambda(i), hypers[lambda.parameter]));
        let factors = coordinates
            .chain(lambdas)
            .filter(|factor| matches!(factor.1, Hyperprior::Gamma { .. }))
            .collect();
        let mut reweighting = Self { objective, estimands, factors, nodes: Vec::new() };
        // The rule must resolve the posteriors of the priors that pull hardest each way.
        let corner = |index: usize, point: &Point| -> f64 {
            let ratio = |&(factor, hyper): &(Factor, Hyperprior)| {
                let Hyperprior::Gamma { shape, rate } = hyper else { return 0.0 };
                let (coordinates_up, lambdas_up) = CORNERS[index];
                let up =
                    if matches!(factor, Factor::Lambda(_)) { lambdas_up } else { coordinates_up };
                reweighting.ln_ratio(factor, point, shape.extreme(up), rate.extreme(!up))
            };
            reweighting.factors.iter().map(ratio).sum()
        };
        let ln_totals = [0, 1, 2, 3].map(|index| marginal.ln_mean(&|point| corner(index, point)));
        let mixture = |point: &Point| {
            if is_cut && point.ln_density < marginal.mode.value - CUTS[1] {
                return f64::NEG_INFINITY;
            }
            ln_sum((0..4).map(|index| corner(index, point) - ln_totals[index]).chain([0.0]))
        };
        let rule = marginal.rule(&mixture, Accuracy::relative(RULE_ACCURACY));
        let mut nodes: Vec<_> = rule.into_iter().map(|node| (node.point, node.ln_weight)).collect();
        nodes.retain(|(point, ln_weight)| ln_weight + mixture(point) > LEAST_LN_WEIGHT);
        reweighting.nodes = nodes;
        reweighting
    }

    /// A `λ`'s posterior shape `m + a` and log exposure `ln(b + S)` under a Gamma(a, b) prior.
    fn gamma(&self, lambda: usize, point: &Point, a: f64, b: f64) -> (f64, f64) {
        let (ln_exposure, change) =
            (point.ln_exposures[lambda], b - self.objective.lambda_prior(lambda).1);
        let share = || (self.objective.ln_prior_unit(lambda, &point.u) - ln_exposure).exp();
        let ln_change = if change == 0.0 { 0.0 } else { (change * share()).ln_1p() };
        (self.objective.failures(lambda) + a, ln_exposure + ln_change)
    }

    /// The log change in a point's weight when one prior becomes Gamma(a, b).
    fn ln_ratio(&self, factor: Factor, point: &Point, a: f64, b: f64) -> f64 {
        match factor {
            Factor::Coordinate(i) => {
                let central = self.objective.priors[self.objective.block.coordinates[i]];
                Prior::Gamma { shape: a, rate: b }.ln_kernel(point.u[i])
                    - central.ln_kernel(point.u[i])
            }
            Factor::Lambda(lambda) => {
                let (count, ln_exposure) = self.gamma(lambda, point, a, b);
                let central = self.objective.lambda_prior(lambda).0;
                let (before, ln_unit) =
                    (point.ln_exposures[lambda], self.objective.ln_prior_unit(lambda, &point.u));
                -count * (ln_exposure - before) - (a - central) * (before - ln_unit)
            }
        }
    }

    /// The log of one `λ`'s factor in a quantity's conditional mean, as a function of the `λ`'s
    /// posterior shape and log exposure.
    fn ln_part(
        &self,
        estimand: &Estimand,
        lambda: usize,
        point: &Point,
    ) -> impl Fn((f64, f64)) -> f64 {
        let rates = estimand
            .rates
            .as_ref()
            .filter(|rates| rates.lambdas.iter().any(|term| term.0 == lambda));
        let (ln_g, slope) = match (rates, estimand.quantity) {
            (None, _) => (f64::NEG_INFINITY, None),
            (Some(rates), Quantity::Survival { time, .. }) => {
                (self.objective.model.family.ln_g(&rates.shape(point), time), None)
            }
            _ => (0.0, Some(estimand.conditional(point).slope)),
        };
        move |(count, ln_exposure): (f64, f64)| match slope {
            None => -count * softplus(ln_g - ln_exposure),
            Some(1.0) => count.ln() - ln_exposure,
            Some(slope) => slope * (count.ln() - ln_exposure) + ln_gamma_moment(count, slope),
        }
    }

    /// Rows of node values: the log weights, then each quantity's conditional mean.
    fn central_rows(&self) -> Vec<f64> {
        let mut rows: Vec<f64> = self.nodes.iter().map(|node| node.1).collect();
        for estimand in self.estimands {
            rows.extend(self.nodes.iter().map(|(point, _)| match estimand.scale {
                Scale::Identity => estimand.conditional(point).offset,
                _ => estimand.ln_mean(point).exp(),
            }));
        }
        rows
    }

    /// For each of a factor's priors, its weight and its change to the central rows: a term for
    /// the log weights, and a factor for each mean.
    fn table(&self, factor: Factor, priors: &[(f64, f64, f64)]) -> Vec<(f64, Vec<f64>)> {
        let n = self.nodes.len();
        let weights = |&(a, b, weight): &(f64, f64, f64)| {
            interrupt::tick(20 * n);
            let mut rows: Vec<f64> =
                self.nodes.iter().map(|node| self.ln_ratio(factor, &node.0, a, b)).collect();
            rows.resize(n * (self.estimands.len() + 1), 1.0);
            (weight, rows)
        };
        let mut table: Vec<(f64, Vec<f64>)> = priors.iter().map(weights).collect();
        let Factor::Lambda(lambda) = factor else { return table };
        let (a0, b0) = self.objective.lambda_prior(lambda);
        for (i, (point, _)) in self.nodes.iter().enumerate() {
            interrupt::tick(20 * priors.len());
            progress::pulse();
            let gammas: Vec<(f64, f64)> =
                priors.iter().map(|&(a, b, _)| self.gamma(lambda, point, a, b)).collect();
            for (k, estimand) in self.estimands.iter().enumerate() {
                let ln_part = self.ln_part(estimand, lambda, point);
                let central = ln_part(self.gamma(lambda, point, a0, b0));
                for ((_, rows), &gamma) in table.iter_mut().zip(&gammas) {
                    rows[(k + 1) * n + i] *= (ln_part(gamma) - central).exp();
                }
            }
        }
        table
    }

    /// The most nodes for a rate, with half as many for a shape, that a fixed budget allows.
    pub fn affordable_nodes(&self) -> Result<usize> {
        let work = |nodes: usize| {
            let priors: f64 =
                self.factors.iter().map(|factor| factor.1.rule(nodes).len() as f64).product();
            priors * (self.nodes.len() * (self.estimands.len() + 1)) as f64
        };
        let fine = [12, 10, 8, 6].into_iter().find(|&nodes| work(nodes) < FINE_BUDGET);
        let rough = || [4, 3].into_iter().find(|&nodes| work(nodes) < UTMOST_BUDGET);
        fine.or_else(rough).ok_or_else(|| {
            Error::Unsupported(
                "There are too many hyperpriors to average over. Give some parameters a single \
                 prior in `hyper`."
                    .into(),
            )
        })
    }

    pub fn average(&self, nodes: usize) -> Vec<f64> {
        let tables: Vec<_> = self
            .factors
            .iter()
            .map(|&(factor, hyper)| self.table(factor, &hyper.rule(nodes)))
            .collect();
        let mut totals = vec![0.0; self.estimands.len()];
        accumulate(&tables, &mut self.central_rows(), 1.0, &mut totals);
        totals
    }
}

/// Adds the posterior means under every combination of the priors in `tables`. Weights stay
/// logarithms to the end, since one prior can favour nodes that another all but rules out.
fn accumulate(tables: &[Vec<(f64, Vec<f64>)>], rows: &mut [f64], weight: f64, totals: &mut [f64]) {
    let n = (rows.len() / (totals.len() + 1)).max(1);
    let Some((table, rest)) = tables.split_first() else {
        let (weights, means) = rows.split_at_mut(n.min(rows.len()));
        let most = weights.iter().fold(f64::MIN, |most, &w| if w > most { w } else { most });
        map_in_place(ExpBelow(most), weights);
        let share = weight / sum(weights);
        for (total, means) in totals.iter_mut().zip(means.chunks(n)) {
            *total += share * sum_of(weights, means, |w, mean| w * mean);
        }
        return;
    };
    let mut changed = rows.to_vec();
    for (share, change) in table {
        interrupt::tick(rows.len() / 2);
        progress::pulse();
        let mut cells = changed.iter_mut().zip(rows.iter().zip(change));
        cells.by_ref().take(n).for_each(|(out, (x, y))| *out = x + y);
        cells.for_each(|(out, (x, y))| *out = x * y);
        accumulate(rest, &mut changed, weight * share, totals);
    }
}
