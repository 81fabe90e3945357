//! The probability of failing from one cause within an interval, `∫ h_j S dx`.

use super::Mixture;
use crate::expression::Outputs;
use crate::general::law::{Rule, RANGE};
use crate::general::model::{Inputs, Model};
use crate::general::programs::Outcome;
use crate::numeric::special::ln_add;
use crate::numeric::Few;

/// A rounded corner that is just inside an interval would fall between its start and the first
/// node. So the rule has edges at these multiples of the rounding's width from that start.
const CORNER_EDGES: [f64; 4] = [1.0, 10.0, 100.0, 1000.0];

impl Model {
    /// Its log, and then if wanted its derivatives in the inputs, as an outcome's expansion has
    /// them. `inputs` has room at its end for the time and the width.
    pub(super) fn failed_from(
        &self,
        cause: usize,
        inputs: &[f64],
        (x, width): (f64, f64),
        derivatives: bool,
    ) -> Outputs {
        let (outcome, size) = (self.outcome(Outcome::Failed(Some(cause))), self.inputs());
        let law = self.law_at(self.curves(), Inputs::from_slice(&inputs[..size]));
        let rounding = self.distribution.rounding(inputs).into_iter();
        let edges: Few<f64> =
            rounding.flat_map(|r| CORNER_EDGES.map(|k| x - width + k * r)).collect();
        let rule = Rule::new(&[&law], (x - width, x), &edges, &|nodes| {
            let times = smallvec::SmallVec::<[f64; 32]>::from_slice(nodes);
            outcome.value().over(inputs, size, &times, |machine, rows| {
                nodes[rows.clone()].copy_from_slice(machine.output(0, rows.len()));
            });
        });
        let ln_early = law.ln_early_failures(cause, x - width);
        let ln_value = ln_add(rule.ln_value, ln_early);
        if !derivatives {
            return Outputs::from_slice(&[ln_value]);
        }
        let (times, ln_weights): (Vec<f64>, Vec<f64>) = rule.fixed_nodes().unzip();
        let (mut mixture, later) = (Mixture::new(size), (rule.ln_value - ln_value).exp());
        mixture.add(outcome, inputs, &times, |k, l| (l + ln_weights[k] - ln_value).exp());
        let density = &law.curves.ln_subdensities[cause];
        rule.visit_moving(&law, density, |share, terms| mixture.push(later * share, terms));
        if ln_early > f64::NEG_INFINITY {
            let (early, share) =
                (&law.curves.ln_early_failures[cause], (ln_early - ln_value).exp());
            mixture.add(early, &inputs[..=size], &[-RANGE], |_, _| share);
        }
        mixture.expansion(ln_value)
    }
}
