//! The probability of failing from one cause within an interval, `∫ h_j S dx`.

use super::Mixture;
use crate::expression::Outputs;
use crate::general::law::{Law, Rule};
use crate::general::model::{Inputs, Model};
use crate::general::programs::Outcome;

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
        let law = self.law_at(self.curves(), Inputs::from_slice(&inputs[..self.inputs()]));
        let integral = |cause| self.ln_mass(&law, cause, inputs, (x - width, x), derivatives);
        let mut terms = integral(Some(cause));
        let has_threshold =
            || !law.curves.ln_cumhaz.bounds().is_empty() || law.ln_cumhaz(-width).is_finite();
        if width < f64::INFINITY || !has_threshold() {
            return terms;
        }
        // A negative threshold puts failures before any log time, which go by the shares after it.
        let (all, failed) = (integral(None), self.outcome(Outcome::FailedBy));
        let mut at = Inputs::from_slice(inputs);
        at[self.inputs()] = x;
        let program = if derivatives { failed.expansion() } else { failed.value() };
        let is_share = terms[0] <= all[0] + 1e-6;
        for ((term, all), failed) in terms.iter_mut().zip(all).zip(program.template().at(&at)) {
            *term = if is_share { *term - all + failed } else { f64::NEG_INFINITY };
        }
        terms
    }

    fn ln_mass(
        &self,
        law: &Law<f64>,
        cause: Option<usize>,
        inputs: &[f64],
        range: (f64, f64),
        derivatives: bool,
    ) -> Outputs {
        let (outcome, size) = (self.outcome(Outcome::Failed(cause)), self.inputs());
        let rule = Rule::new(&[law], range, &[], &|nodes| {
            let times = smallvec::SmallVec::<[f64; 32]>::from_slice(nodes);
            outcome.value().over(inputs, size, &times, |machine, rows| {
                nodes[rows.clone()].copy_from_slice(machine.output(0, rows.len()));
            });
        });
        if !derivatives {
            return Outputs::from_slice(&[rule.ln_value]);
        }
        let (times, ln_weights): (Vec<f64>, Vec<f64>) = rule.fixed_nodes().unzip();
        let mut mixture = Mixture::new(size);
        mixture.add(outcome, inputs, &times, |k, l| (l + ln_weights[k] - rule.ln_value).exp());
        let curves = law.curves;
        let density = cause.map_or(&curves.ln_density, |cause| &curves.ln_subdensities[cause]);
        rule.visit_moving(law, density, |share, terms| mixture.push(share, terms));
        mixture.expansion(rule.ln_value)
    }
}
