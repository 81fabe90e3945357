//! Completes draws of the shapes with a draw of each rate, which is gamma given them.

use crate::bayes::Draws;
use crate::family::RateForm;
use crate::numeric::interrupt;
use crate::numeric::random::{LnGamma, Rng};
use crate::profiled::Objective;

/// Stores a draw of a block's coordinates. Each `λ` gets its log exposure, until
/// [`draw_rates`] puts a draw in its place.
#[inline]
pub fn record(
    objective: &Objective,
    u: &[f64],
    ln_exposures: &[f64],
    draws: &mut Draws,
    index: usize,
) {
    let block = objective.block;
    for &parameter in &block.coordinates {
        draws.links[parameter * draws.count + index] = objective.link(parameter, u);
    }
    for (lambda, &ln_rate) in block.lambdas.iter().zip(ln_exposures) {
        draws.links[lambda.parameter * draws.count + index] = ln_rate;
    }
}

/// Completes the draws that [`record`] stored with a gamma draw of each rate.
pub fn draw_rates(objective: &Objective, draws: &mut Draws, rng: &mut Rng) {
    const BATCH: usize = 256;
    let (Objective { model, block, .. }, count) = (*objective, draws.count);
    for (index, lambda) in block.lambdas.iter().enumerate() {
        let gamma = LnGamma::new(objective.failures(index) + objective.lambda_prior(index).0);
        for start in (0..count).step_by(BATCH) {
            interrupt::tick(4 * BATCH);
            let ln_gammas = &mut [0.0; BATCH][..BATCH.min(count - start)];
            gamma.fill(ln_gammas, rng);
            for (row, ln_gamma) in (start..).zip(ln_gammas) {
                let place = lambda.parameter * count + row;
                let ln_rate = *ln_gamma - draws.links[place];
                draws.links[place] = match model.family.rate_form {
                    RateForm::Rate => ln_rate,
                    form => {
                        let group = block.groups[lambda.cells[0].0];
                        let shape = model.shape_from(group, |p| draws.links[p * count + row]);
                        form.ln_reported(&shape, ln_rate)
                    }
                };
            }
        }
    }
}
