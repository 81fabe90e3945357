//! The missing-information principle (Louis 1982): the observed information is that of the
//! complete data less the variance of their score, both given what was seen. So only the
//! likelihood of complete data is differentiated here.

use super::{Nodes, Remainder};
use crate::general::data::{Data, Record};
use crate::general::law::pieces;
use crate::general::model::{Block, Model};
use crate::general::programs::Outcome;
use crate::general::sums::Mixture;
use crate::numeric::gauss::MOST_HALVINGS;
use crate::numeric::interrupt;
use crate::numeric::real::{along, invert};
use nalgebra::DMatrix;

impl Model {
    /// The covariance of a block's free parameters. The subtraction magnifies the error of the
    /// quadrature by the share of information that is missing, so the rule is refined until the
    /// answer settles. `None` if it never does, or if the principle does not hold.
    pub(super) fn louis(&self, block: &Block, data: &Data, theta: &[f64]) -> Option<DMatrix<f64>> {
        let mut previous: Option<DMatrix<f64>> = None;
        for halvings in 0..=MOST_HALVINGS {
            let next = invert(&self.information(block, data, theta, halvings)?);
            if let (Some(next), Some(previous)) = (&next, &previous) {
                let change = next.diagonal().component_div(&previous.diagonal()).add_scalar(-1.0);
                if change.iter().all(|x| x.abs() < 3e-7) {
                    return Some(next.clone());
                }
            }
            previous = next;
        }
        None
    }

    fn information(
        &self,
        block: &Block,
        data: &Data,
        theta: &[f64],
        halvings: usize,
    ) -> Option<DMatrix<f64>> {
        let mut total = DMatrix::zeros(theta.len(), theta.len());
        let survived = self.outcome(Outcome::Survived);
        for &group in &block.groups {
            for record in &data.groups[group].records {
                interrupt::tick(200 << halvings);
                let covariates = data.covariates_of(record);
                let law = self.law(theta, group, covariates);
                let inputs = [&law.inputs[..], &[record.entry, 0.0]].concat();
                let mut mixture = Mixture::new(self.inputs());
                if self.is_complete(record) {
                    let cause = record.cause.filter(|_| self.causes() > 1).map_or(0, usize::from);
                    let failed = self.outcome(Outcome::Failed(Some(cause)));
                    mixture.add(failed, &inputs, &[record.x], |_, _| 1.0);
                } else {
                    let remainder = Remainder::new(law, record, data.groups[group].summary.last);
                    if self.has_moving_support(block, theta, (group, covariates), &remainder) {
                        return None;
                    }
                    self.add_completions(record, &remainder, halvings, &inputs, &mut mixture);
                }
                let terms = mixture.expansion(0.0);
                let at_entry = record.entry.is_finite().then(|| survived.terms_at(&inputs));
                for (i, p, a) in self.slopes(group, covariates) {
                    for (j, q, b) in self.slopes(group, covariates) {
                        let at = survived.second(i, j);
                        let bend = terms[at] - at_entry.as_ref().map_or(0.0, |terms| terms[at]);
                        total[(p, q)] -= record.count * a * b * bend;
                    }
                }
            }
        }
        Some(total.select_rows(&block.free).select_columns(&block.free))
    }

    /// Adds each way to complete a record, with its probability.
    fn add_completions(
        &self,
        record: &Record,
        remainder: &Remainder,
        halvings: usize,
        inputs: &[f64],
        mixture: &mut Mixture,
    ) {
        let all = remainder.nodes(record.cause.map(usize::from), halvings);
        let total: f64 = all.iter().flat_map(|nodes| &nodes.weights).sum();
        let failing = if record.failed { 1.0 } else { remainder.fails };
        for (cause, Nodes { times, weights }) in all.iter().enumerate() {
            let failed = self.outcome(Outcome::Failed(Some(cause)));
            mixture.add(failed, inputs, times, |k, _| failing * weights[k] / total);
        }
        if !record.failed && remainder.outlives > 0.0 {
            let survived = self.outcome(Outcome::Survived);
            mixture.add(survived, inputs, &[remainder.range.1], |_, _| remainder.outlives);
        }
    }

    /// The principle differentiates under an integral, whose ends must therefore stay where they
    /// are.
    fn has_moving_support(
        &self,
        block: &Block,
        theta: &[f64],
        (group, covariates): (usize, &[f64]),
        remainder: &Remainder,
    ) -> bool {
        let all = pieces(&[&remainder.law], remainder.range);
        all.iter().map(|piece| piece.low).filter(|end| end.is_singular).any(|end| {
            let speed =
                |&p: &usize| end.follow(&[&self.law(&along(theta, p), group, covariates)]).v1;
            block.free.iter().map(speed).any(|speed| speed != 0.0)
        })
    }
}
