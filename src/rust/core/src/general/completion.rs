//! The steps of EM. The complete data have the time and cause of every failure.

mod information;

use super::data::{Data, Record};
use super::law::{pieces, Law, FAR};
use super::model::{Block, Model};
use super::objective::Objective;
use super::sums::Point;
use crate::fit::{Completion, Unseen};
use crate::likelihood::Fit;
use crate::numeric::ascend::newton_step;
use crate::numeric::gauss::{halved_rule, MOST_HALVINGS};
use crate::numeric::random::{categorical, uniform, Rng};
use crate::numeric::special::NEGLIGIBLE;
use crate::numeric::Few;
use std::f64::consts::LN_2;

/// What is known of when a record's units fail. Where some may never fail, the complete data
/// follow each only to a horizon at twice the last time.
struct Remainder<'a> {
    law: Law<'a, f64>,
    /// They fail between these log times, from this cumulative hazard on.
    range: (f64, f64),
    outlived: f64,
    /// The probability of outliving the range, given its start, and of not doing so.
    outlives: f64,
    fails: f64,
}

#[derive(Debug, Clone, Default)]
struct Nodes {
    times: Vec<f64>,
    weights: Vec<f64>,
}

impl<'a> Remainder<'a> {
    fn new(law: Law<'a, f64>, record: &Record, last: f64) -> Self {
        let start = record.x - record.width;
        let outlived = law.ln_cumhaz(start).exp();
        let end = match law.ln_cumhaz(FAR).exp() - outlived {
            _ if record.failed => record.x,
            gain if gain < 2.0 * NEGLIGIBLE => last + LN_2,
            _ => f64::INFINITY,
        };
        Self::within(law, (start, end))
    }

    fn within(law: Law<'a, f64>, (start, end): (f64, f64)) -> Self {
        let outlived = law.ln_cumhaz(start).exp();
        let gain = (law.ln_cumhaz(end).exp() - outlived).max(0.0);
        Self {
            law,
            range: (start, end),
            outlived,
            outlives: (-gain).exp(),
            fails: -(-gain).exp_m1(),
        }
    }

    /// The log times at the quantiles `(p, 1 - p)` among the failures in the range.
    fn quantiles(&self, shares: impl Iterator<Item = (f64, f64)>) -> Vec<f64> {
        let ln_cumhaz = |(p, q): (f64, f64)| {
            let failed = p * self.fails;
            let gain = if failed < 0.5 {
                -(-failed).ln_1p()
            } else {
                -(q * self.fails + self.outlives).ln()
            };
            (self.outlived + gain).ln()
        };
        let mut times: Vec<f64> = shares.map(ln_cumhaz).collect();
        let (start, end) = self.range;
        self.law.invert(&mut times, |_| if start.is_finite() { start } else { end });
        times.iter().map(|x| x.clamp(start.max(-FAR), end.min(FAR).max(start))).collect()
    }

    /// For each cause, log times in the range with weights in proportion to their probabilities.
    /// The rule's step is halved at least so many times in each piece of the range.
    fn nodes(&self, known: Option<usize>, halvings: usize) -> Few<Nodes> {
        let mut all = Few::from_elem(Nodes::default(), self.law.curves.ln_subdensities.len());
        let mut add = |x: f64, weight: f64, shares: &[f64]| {
            for (cause, nodes) in all.iter_mut().enumerate() {
                if known.is_none_or(|known| known == cause) && weight * shares[cause] > 0.0 {
                    nodes.times.push(x);
                    nodes.weights.push(weight * shares[cause]);
                }
            }
        };
        if self.range.0 == self.range.1 {
            add(self.range.0, 1.0, &self.law.shares(self.range.0));
            return all;
        }
        let pieces = pieces(&[&self.law], self.range);
        for piece in &pieces {
            // At the very end of a support the density is zero or infinite.
            let [low, high] = [piece.low, piece.high].map(|end| {
                if end.is_singular {
                    1e-13 * (1.0 + end.x.abs())
                } else {
                    0.0
                }
            });
            let part = Self::within(self.law.clone(), (piece.low.x + low, piece.high.x - high));
            let mass = (self.outlived - part.outlived).exp() * part.fails;
            if pieces.len() == 1 || mass > 0.0 {
                let mass = if pieces.len() == 1 { 1.0 } else { mass };
                part.visit_smooth(halvings, |x, weight, shares| add(x, mass * weight, shares));
            }
        }
        all
    }

    /// Visits the nodes of a range with no break, with their weights and the causes' shares there.
    /// Those shares can change sharply, so the step is halved until every other node would do.
    fn visit_smooth(&self, least: usize, mut each: impl FnMut(f64, f64, &[f64])) {
        for halvings in least..=MOST_HALVINGS {
            let rule = halved_rule(halvings);
            let times = self.quantiles(rule.iter().map(|node| (node.p, node.q)));
            let shares: Vec<_> = times.iter().map(|&x| self.law.shares(x)).collect();
            let is_settled = |cause: usize| {
                let [even, odd] = [0, 1].map(|first| {
                    let half = rule.iter().zip(&shares).skip(first).step_by(2);
                    half.map(|(node, shares)| node.weight * shares[cause]).sum::<f64>()
                });
                (even - odd).abs() <= 2e-5 * (even + odd)
            };
            if halvings == MOST_HALVINGS || (0..shares[0].len()).all(is_settled) {
                return (0..rule.len()).for_each(|k| each(times[k], rule[k].weight, &shares[k]));
            }
        }
    }
}

fn exact(record: &Record, x: f64, cause: usize, count: f64) -> Record {
    Record { x, width: 0.0, count, failed: true, cause: Some(cause as u16), ..*record }
}

impl Model {
    fn is_complete(&self, record: &Record) -> bool {
        record.is_exact() && (record.cause.is_some() || self.causes() == 1)
    }

    /// Copies what is complete into `filled`, and lets `impute` replace each other record.
    fn complete(
        &self,
        data: &Data,
        theta: &[f64],
        filled: &mut Data,
        mut impute: impl FnMut(&Record, &Remainder, &mut dyn FnMut(Record)),
    ) {
        filled.clear();
        filled.covariates.clone_from(&data.covariates);
        for (index, group) in data.groups.iter().enumerate() {
            for record in &group.records {
                if self.is_complete(record) {
                    filled.push(index, *record);
                } else {
                    let law = self.law(theta, index, data.covariates_of(record));
                    let remainder = Remainder::new(law, record, group.summary.last);
                    impute(record, &remainder, &mut |imputed| filled.push(index, imputed));
                }
            }
        }
        filled.finish();
    }

    /// The E-step.
    fn expect(&self, data: &Data, theta: &[f64], filled: &mut Data) {
        self.complete(data, theta, filled, |record, remainder, push| {
            let mut failing = record.count;
            if !record.failed {
                push(Record {
                    x: remainder.range.1,
                    count: record.count * remainder.outlives,
                    ..*record
                });
                failing *= remainder.fails;
            }
            let all = remainder.nodes(record.cause.map(usize::from), 0);
            let total: f64 = all.iter().flat_map(|nodes| &nodes.weights).sum();
            for (cause, Nodes { times, weights }) in all.iter().enumerate() {
                for (&x, weight) in times.iter().zip(weights) {
                    push(exact(record, x, cause, failing * weight / total));
                }
            }
        });
    }

    /// The M-step. Returns whether every block reached a maximum and not a limit.
    fn maximise(&self, filled: &Data, theta: &mut [f64]) -> bool {
        let mut is_interior = true;
        for objective in self.objectives(filled) {
            match objective.climb(&objective.coordinates.locate(theta)) {
                Some(peak) if peak.runaway.is_none() => objective.store(&peak.at, theta),
                _ => is_interior = false,
            }
        }
        is_interior
    }

    /// The expected information of the complete data given the sample, and the sample's own, for
    /// all link values and by columns. The first is the curvature of EM's `Q`.
    pub fn em_information(&self, data: &Data, theta: &[f64]) -> [Vec<f64>; 2] {
        let mut filled = Data::empty(self);
        self.expect(data, theta, &mut filled);
        filled.trials = data.trials;
        [&filled, data].map(|data| {
            let (n, point) = (theta.len(), Point { theta, origin: &[] });
            let mut information = vec![0.0; n * n];
            for block in &self.blocks {
                let hessian = self.sums(block, data, point, true).hessian;
                for (i, &p) in block.free.iter().enumerate() {
                    for (j, &q) in block.free.iter().enumerate() {
                        information[p * n + q] = -hessian[(i, j)];
                    }
                }
            }
            information
        })
    }

    fn lifetime_blocks(&self) -> impl Iterator<Item = &Block> {
        self.blocks.iter().filter(|block| !block.groups.is_empty() && !block.free.is_empty())
    }

    fn objectives<'a>(&'a self, data: &'a Data) -> impl Iterator<Item = Objective<'a>> {
        self.lifetime_blocks().map(move |block| Objective::new(self, block, data))
    }
}

impl Completion for Model {
    fn unseen(&self, data: &Data) -> Unseen {
        let records = || {
            data.groups.iter().flat_map(|group| &group.records).filter(|row| !self.is_complete(row))
        };
        Unseen { rows: records().count(), units: records().map(|record| record.count).sum() }
    }

    fn removal(&self) -> Option<usize> {
        self.removal
    }

    fn given_start(&self) -> Option<&[f64]> {
        self.start.as_deref()
    }

    fn em_start(&self, data: &Data, theta: &mut [f64]) {
        for objective in self.objectives(data) {
            let first = Some(objective.first_start()).filter(|u| objective.value(u).is_finite());
            let other = || objective.candidates(30).into_iter().max_by(|a, b| a.0.total_cmp(&b.0));
            match first.or_else(|| Some(other()?.1)) {
                Some(start) => objective.store(&start, theta),
                None => theta.fill(f64::NAN),
            }
        }
    }

    fn em_step(&self, data: &Data, theta: &mut [f64], filled: &mut Data) -> bool {
        self.expect(data, theta, filled);
        self.maximise(filled, theta)
    }

    fn sem_step(&self, data: &Data, theta: &mut [f64], filled: &mut Data, rng: &mut Rng) -> bool {
        /// A time is drawn again until its cause is the known one, but not for ever.
        const MOST_DRAWS: usize = 1000;
        self.complete(data, theta, filled, |record, remainder, push| {
            let mut left = record.count as usize;
            if !record.failed && remainder.outlives > 0.0 {
                let outliving = (0..left).filter(|_| uniform(rng) < remainder.outlives).count();
                push(Record { x: remainder.range.1, count: outliving as f64, ..*record });
                left -= outliving;
            }
            for round in 1..=MOST_DRAWS {
                let shares: Vec<f64> = (0..left).map(|_| uniform(rng)).collect();
                for x in remainder.quantiles(shares.iter().map(|&p| (p, 1.0 - p))) {
                    let drawn = categorical(rng, &remainder.law.shares(x));
                    let cause = record.cause.map_or(drawn, usize::from);
                    if cause == drawn || round == MOST_DRAWS {
                        push(exact(record, x, cause, 1.0));
                        left -= 1;
                    }
                }
                if left == 0 {
                    break;
                }
            }
        });
        self.maximise(filled, theta)
    }

    fn newton_step(&self, data: &Data, theta: &mut [f64]) {
        for objective in self.objectives(data) {
            if let Some(u) = newton_step(&mut &objective, &objective.coordinates.locate(theta)) {
                objective.store(&u, theta);
            }
        }
    }

    fn em_covariance(&self, data: &Data, fit: &mut Fit) -> bool {
        // At a kink the likelihood has no curvature to recover.
        if fit.is_at_kink {
            return false;
        }
        for block in self.lifetime_blocks() {
            let Some(covariance) = self.louis(block, data, &fit.theta) else { return false };
            for (i, &p) in block.free.iter().enumerate() {
                for (j, &q) in block.free.iter().enumerate() {
                    fit.covariance[p * self.fixed.len() + q] = covariance[(i, j)];
                }
            }
        }
        true
    }
}
