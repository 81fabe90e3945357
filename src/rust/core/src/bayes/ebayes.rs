//! E-Bayes: the posterior mean, averaged over a distribution of gamma priors.
//!
//! One quadrature rule over the coordinates serves every prior in range. A change of prior then
//! only reweights its nodes, by a product with one factor for each parameter.

use super::conditional::Reader;
use super::field::Field;
use super::line::Spot;
use super::loss::{Verdict, CUTS};
use super::posterior::Posterior;
use crate::error::{Error, Result};
use crate::likelihood::{Model, Objective, Prior, Quantity, Scale};
use crate::numeric::gauss::beta_rule;
use crate::numeric::interrupt;
use crate::numeric::special::{ln_gamma_moment, ln_sum, softplus};
use crate::sample::Data;

/// A Beta(a, b) distribution stretched over `[low, high]`; a point if the two are equal.
#[derive(Debug, Clone, Copy)]
pub struct Spread {
    pub low: f64,
    pub high: f64,
    pub a: f64,
    pub b: f64,
}

impl Spread {
    fn at(self, share: f64) -> f64 {
        self.low + (self.high - self.low) * share
    }

    fn rule(self, nodes: usize) -> Vec<(f64, f64)> {
        let rule = beta_rule(if self.low < self.high { nodes } else { 1 }, self.a, self.b);
        rule.into_iter().map(|(x, weight)| (self.at(x), weight)).collect()
    }

    /// A value near the low end or at the high end.
    fn extreme(self, high: bool) -> f64 {
        self.at(if high { 1.0 } else { 0.002 })
    }
}

#[derive(Debug, Clone, Copy)]
pub enum Hyper {
    /// A gamma prior whose shape and rate are uncertain.
    Gamma {
        shape: Spread,
        rate: Spread,
    },
    Known(Prior),
}

impl Hyper {
    /// Priors as `(shape, rate, weight)`.
    fn rule(self, nodes: usize) -> Vec<(f64, f64, f64)> {
        let Self::Gamma { shape, rate } = self else { return Vec::new() };
        let rates = rate.rule(nodes);
        let row = |(a, v): (f64, f64)| rates.iter().map(move |&(b, w)| (a, b, v * w));
        shape.rule(nodes.div_ceil(2)).into_iter().flat_map(row).collect()
    }

    fn central(self) -> Prior {
        let mean = |spread: Spread| spread.at(spread.a / (spread.a + spread.b));
        match self {
            Self::Gamma { shape, rate } => Prior::Gamma { shape: mean(shape), rate: mean(rate) },
            Self::Known(prior) => prior,
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Answer {
    pub value: f64,
    /// The change from a coarser rule over the priors; NaN unless asked for.
    pub error: f64,
    pub verdict: Verdict,
}

/// For parameters, `θ` and survival probabilities.
pub fn estimates(
    model: &Model,
    data: &Data,
    hypers: &[Hyper],
    quantities: &[Quantity],
    with_error: bool,
) -> Result<Vec<Answer>> {
    Posterior::check_exact(model)?;
    let priors: Vec<Prior> = hypers.iter().map(|hyper| hyper.central()).collect();
    let posterior = Posterior::new(model, data, &priors)?;
    let mut answers =
        vec![Answer { value: f64::NAN, error: 0.0, verdict: Verdict::Finite }; quantities.len()];
    for field in &posterior.fields {
        let (mut readers, mut places) = (Vec::new(), Vec::new());
        for (i, &quantity) in quantities.iter().enumerate() {
            if let Some(reader) = Reader::new(field, quantity)
                .filter(|_| quantity.depends_on(model, field.objective.block))
            {
                (answers[i].value, answers[i].verdict) = reader.mean();
                if answers[i].verdict != Verdict::Infinite {
                    readers.push(reader);
                    places.push(i);
                }
            }
        }
        let is_cut = places.iter().any(|&i| answers[i].verdict == Verdict::Cut);
        let grid = Grid::new(field, hypers, &readers, is_cut);
        let nodes = grid.affordable_nodes()?;
        let fine = grid.average(nodes);
        let coarse = with_error.then(|| grid.average(nodes * 3 / 4));
        for (k, &i) in places.iter().enumerate() {
            answers[i].value = fine[k];
            answers[i].error =
                coarse.as_ref().map_or(f64::NAN, |coarse| (fine[k] - coarse[k]).abs());
            if !fine[k].is_finite() {
                answers[i] =
                    Answer { value: f64::INFINITY, error: 0.0, verdict: Verdict::Infinite };
            }
        }
    }
    Ok(answers)
}

/// A parameter whose prior can change: a coordinate or a pool, by its index in the block.
#[derive(Debug, Clone, Copy)]
enum Factor {
    Coordinate(usize),
    Pool(usize),
}

struct Grid<'g, 'a> {
    objective: Objective<'a>,
    readers: &'g [Reader<'g, 'a>],
    factors: Vec<(Factor, Hyper)>,
    nodes: Vec<(Spot, f64)>,
}

impl<'g, 'a> Grid<'g, 'a> {
    fn new(
        field: &Field<'a>,
        hypers: &[Hyper],
        readers: &'g [Reader<'g, 'a>],
        is_cut: bool,
    ) -> Self {
        let (objective, block) = (field.objective, field.objective.block);
        let coordinates =
            block.coordinates.iter().enumerate().map(|(i, &p)| (Factor::Coordinate(i), hypers[p]));
        let pools = block
            .pools
            .iter()
            .enumerate()
            .map(|(i, pool)| (Factor::Pool(i), hypers[pool.parameter]));
        let factors = coordinates
            .chain(pools)
            .filter(|factor| matches!(factor.1, Hyper::Gamma { .. }))
            .collect();
        let mut grid = Self { objective, readers, factors, nodes: Vec::new() };
        // The rule must resolve the posteriors of the priors that pull hardest each way.
        let corner = |index: usize, spot: &Spot| -> f64 {
            let ratio = |&(factor, hyper): &(Factor, Hyper)| {
                let Hyper::Gamma { shape, rate } = hyper else { return 0.0 };
                let up =
                    if matches!(factor, Factor::Pool(_)) { index >= 2 } else { index % 2 == 1 };
                grid.ln_ratio(factor, spot, shape.extreme(up), rate.extreme(!up))
            };
            grid.factors.iter().map(ratio).sum()
        };
        let ln_totals = [0, 1, 2, 3].map(|index| field.ln_mean(&|spot| corner(index, spot)));
        let mixture = |spot: &Spot| {
            if is_cut && spot.ln_density < field.mode.value - CUTS[1] {
                return f64::NEG_INFINITY;
            }
            ln_sum((0..4).map(|index| corner(index, spot) - ln_totals[index]).chain([0.0]))
        };
        let mut nodes = field.rule(&mixture);
        nodes.retain(|(spot, ln_weight)| ln_weight + mixture(spot) > -32.0);
        grid.nodes = nodes;
        grid
    }

    /// A pool's posterior shape and log rate under a Gamma(a, b) prior.
    fn gamma(&self, pool: usize, spot: &Spot, a: f64, b: f64) -> (f64, f64) {
        let (ln_rate, change) = (spot.ln_rates[pool], b - self.objective.pool_prior(pool).1);
        let ln_change = if change == 0.0 { 0.0 } else { (change * (-ln_rate).exp()).ln_1p() };
        (self.objective.failures(pool) + a, ln_rate + ln_change)
    }

    /// The log change in a spot's weight when one prior becomes Gamma(a, b).
    fn ln_ratio(&self, factor: Factor, spot: &Spot, a: f64, b: f64) -> f64 {
        match factor {
            Factor::Coordinate(i) => {
                let central = self.objective.priors[self.objective.block.coordinates[i]];
                Prior::Gamma { shape: a, rate: b }.ln_kernel(spot.u[i])
                    - central.ln_kernel(spot.u[i])
            }
            Factor::Pool(pool) => {
                let (count, ln_rate) = self.gamma(pool, spot, a, b);
                let central = self.objective.pool_prior(pool).0;
                -count * (ln_rate - spot.ln_rates[pool]) - (a - central) * spot.ln_rates[pool]
            }
        }
    }

    /// The log of one pool's factor in a quantity's conditional mean, as a function of the pool's
    /// posterior shape and log rate.
    fn ln_part(&self, reader: &Reader, pool: usize, spot: &Spot) -> impl Fn((f64, f64)) -> f64 {
        let rates =
            reader.rates.as_ref().filter(|rates| rates.pools.iter().any(|own| own.0 == pool));
        let (ln_g, slope) = match (rates, reader.quantity) {
            (None, _) => (f64::NEG_INFINITY, None),
            (Some(rates), Quantity::Survival { time, .. }) => {
                (self.objective.model.family.ln_g(&rates.shape(spot), time), None)
            }
            _ => (0.0, Some(reader.given(spot).slope)),
        };
        move |(count, ln_rate): (f64, f64)| match slope {
            None => -count * softplus(ln_g - ln_rate),
            Some(1.0) => count.ln() - ln_rate,
            Some(slope) => slope * (count.ln() - ln_rate) + ln_gamma_moment(count, slope),
        }
    }

    /// Rows of node values: the weights, then the weights times each quantity's conditional mean.
    fn central_rows(&self) -> Vec<f64> {
        let mut rows: Vec<f64> = self.nodes.iter().map(|node| node.1.exp()).collect();
        for reader in self.readers {
            rows.extend(self.nodes.iter().map(|(spot, ln_weight)| match reader.scale {
                Scale::Identity => ln_weight.exp() * reader.given(spot).offset,
                _ => (ln_weight + reader.ln_mean(spot)).exp(),
            }));
        }
        rows
    }

    /// For each of a factor's priors, its weight and what it multiplies the central rows by.
    fn table(&self, factor: Factor, priors: &[(f64, f64, f64)]) -> Vec<(f64, Vec<f64>)> {
        let n = self.nodes.len();
        let weights = |&(a, b, weight): &(f64, f64, f64)| {
            interrupt::tick(20 * n);
            let ratios: Vec<f64> =
                self.nodes.iter().map(|node| self.ln_ratio(factor, &node.0, a, b)).collect();
            let most = ratios
                .iter()
                .zip(&self.nodes)
                .fold(f64::NEG_INFINITY, |most, (r, node)| most.max(r + node.1));
            let row: Vec<f64> = ratios.iter().map(|ratio| (ratio - most).exp()).collect();
            (weight, row.repeat(self.readers.len() + 1))
        };
        let mut table: Vec<(f64, Vec<f64>)> = priors.iter().map(weights).collect();
        let Factor::Pool(pool) = factor else { return table };
        let (a0, b0) = self.objective.pool_prior(pool);
        for (i, (spot, _)) in self.nodes.iter().enumerate() {
            interrupt::tick(20 * priors.len());
            let gammas: Vec<(f64, f64)> =
                priors.iter().map(|&(a, b, _)| self.gamma(pool, spot, a, b)).collect();
            for (k, reader) in self.readers.iter().enumerate() {
                let ln_part = self.ln_part(reader, pool, spot);
                let central = ln_part(self.gamma(pool, spot, a0, b0));
                for ((_, rows), &gamma) in table.iter_mut().zip(&gammas) {
                    rows[(k + 1) * n + i] *= (ln_part(gamma) - central).exp();
                }
            }
        }
        table
    }

    /// The most nodes for a rate, with half as many for a shape, that a fixed budget allows.
    fn affordable_nodes(&self) -> Result<usize> {
        let work = |nodes: usize| {
            let priors: f64 =
                self.factors.iter().map(|factor| factor.1.rule(nodes).len() as f64).product();
            priors * (self.nodes.len() * (self.readers.len() + 1)) as f64
        };
        let found = [12, 10, 8, 6].into_iter().find(|&nodes| work(nodes) < 5e8);
        found.or_else(|| [4, 3].into_iter().find(|&nodes| work(nodes) < 2e10)).ok_or_else(|| {
            Error::Unsupported(
                "There are too many hyperpriors to average over. Give some parameters a single \
                 prior in `hyper`."
                    .into(),
            )
        })
    }

    fn average(&self, nodes: usize) -> Vec<f64> {
        let tables: Vec<_> = self
            .factors
            .iter()
            .map(|&(factor, hyper)| self.table(factor, &hyper.rule(nodes)))
            .collect();
        let mut totals = vec![0.0; self.readers.len()];
        accumulate(&tables, &self.central_rows(), 1.0, &mut totals);
        totals
    }
}

/// Adds the posterior means under every combination of the priors in `tables`.
fn accumulate(tables: &[Vec<(f64, Vec<f64>)>], rows: &[f64], weight: f64, totals: &mut [f64]) {
    let Some((table, rest)) = tables.split_first() else {
        let length = (rows.len() / (totals.len() + 1)).max(1);
        let mut sums = rows.chunks(length).map(crate::numeric::summary::sum);
        let mass = sums.next().unwrap_or(f64::NAN);
        totals.iter_mut().zip(sums).for_each(|(total, sum)| *total += weight * sum / mass);
        return;
    };
    let mut product = rows.to_vec();
    for (share, multipliers) in table {
        interrupt::tick(rows.len() / 4);
        product.iter_mut().zip(rows).zip(multipliers).for_each(|((out, x), y)| *out = x * y);
        accumulate(rest, &product, weight * share, totals);
    }
}
