//! Makes a posterior, or E-Bayes estimates.

mod questions;

use self::questions::estimates;
use crate::read::{self, Either, Fields, Problem};
use crate::record;
use crate::reply::{reply, Value};
use burrlife_core::bayes::general::{Posterior as General, MOST_POINTS};
use burrlife_core::bayes::profiled::Posterior;
use burrlife_core::bayes::{ebayes, Answers, Bayesian, Conflict, Draws, Loss, Sampling};
use burrlife_core::error::Result as Outcome;
use burrlife_core::general;
use burrlife_core::likelihood::{Likelihood, Quantity, Scale};
use burrlife_core::numeric::chains::Diagnoser;
use burrlife_core::numeric::parallel;
use extendr_api::prelude::*;

/// The draws as a user gets them, since folding about the median depends on the scale. Draws that
/// would overflow or underflow stay as link values.
fn exported(scale: Scale, links: &[f64]) -> Vec<f64> {
    let values: Vec<f64> = links.iter().map(|&link| scale.natural(link)).collect();
    if values.iter().all(|value| value.is_normal()) {
        values
    } else {
        links.to_vec()
    }
}

/// What a new posterior stores, besides its problem.
struct Made {
    draws: Draws,
    acceptance: Vec<f64>,
    conflicts: Vec<Conflict>,
    /// NaN if it is left until it is asked for.
    ln_marginal: f64,
}

impl Made {
    fn stored(
        self,
        model: &impl Likelihood,
        posterior: &dyn Answers,
        sampling: Sampling,
        threads: usize,
    ) -> Outcome<Value> {
        let Self { draws, acceptance, conflicts, ln_marginal } = self;
        let parameters: Vec<Quantity> = (0..model.parameters()).map(Quantity::Parameter).collect();
        let mut diagnoses = Vec::new();
        if let Sampling::Metropolis(settings) = sampling {
            let diagnoser = Diagnoser::new(settings.chains, settings.iterations - settings.burnin);
            diagnoses.resize(parameters.len(), [f64::NAN; 3]);
            let diagnose = |(): &mut (), p: usize, out: &mut [[f64; 3]]| {
                let found = diagnoser.diagnose(&exported(model.scale(p), draws.column(p)));
                out[0] = [found.rhat, found.ess, found.ess_tail];
            };
            parallel::fill(&mut diagnoses, 1, threads, || (), diagnose);
        }
        let conflicts: Vec<_> = conflicts.iter().map(|c| [c.statistic, c.degrees]).collect();
        let moments =
            estimates(posterior, sampling.source(&draws), &parameters, Loss::Squared, true)?;
        Ok(record!(
            conflict: Value::table(["statistic", "df"], &conflicts),
            moments: moments,
            log_marginal: ln_marginal,
            diagnostics: Value::table(["rhat", "ess", "ess_tail"], &diagnoses),
            acceptance: acceptance,
            links: draws.links,
            weights: draws.weights,
        ))
    }
}

/// A lattice is worth so many points when the package chose quadrature, and the user did not.
/// Each point costs a pass over the rows, and every later question builds it again.
fn chosen_budget(data: &general::Data) -> usize {
    let rows: usize = data.groups.iter().map(|group| group.records.len()).sum();
    (20_000_000 / rows.max(1)).min(150_000)
}

fn general_posterior<'a>(
    problem: &'a Problem<general::Model>,
    budget: usize,
) -> Outcome<General<'a>> {
    let (priors, prior_targets) = read::priors(&problem.fields.get("prior")?)?;
    if priors.len() != problem.model.parameters() {
        return Err(read::damaged("prior"));
    }
    Ok(General::new(&problem.model, &problem.data, (&priors, &prior_targets), budget))
}

/// The budget under which a posterior was made, or would have been.
fn budget(problem: &Problem<general::Model>) -> Outcome<usize> {
    let control = problem.fields.fields("control")?;
    let is_insisted = control.text("method")? == "exact" && !control.has("chosen");
    Ok(if is_insisted { MOST_POINTS } else { chosen_budget(&problem.data) })
}

#[extendr]
fn rs_bayes(problem: Robj, seed: f64, threads: f64) -> Robj {
    reply(|| {
        let sampling = read::sampling(&Fields::of(&problem)?.fields("control")?)?;
        let (seed, threads) = (read::seed(seed), threads as usize);
        let is_exact = matches!(sampling, Sampling::Exact { .. });
        match read::problem(&problem)? {
            Either::Profiled(Problem { fields, model, data, .. }) => {
                let (priors, prior_targets) = read::priors(&fields.get("prior")?)?;
                let model = model.with_prior_targets(&prior_targets)?;
                if is_exact {
                    Posterior::check_exact(&model)?;
                }
                let posterior = Posterior::new(&model, &data, &priors)?;
                let (draws, acceptance) = posterior.sample(sampling, seed, threads)?;
                let (conflicts, ln_marginal) = (posterior.conflicts(), posterior.ln_marginal());
                let made = Made { draws, acceptance, conflicts, ln_marginal };
                made.stored(&model, &posterior, sampling, threads)
            }
            Either::General(problem) => {
                if is_exact {
                    problem.model.check_exact()?;
                }
                let posterior = general_posterior(&problem, budget(&problem)?)?;
                posterior.check_proper()?;
                let (draws, acceptance) = posterior.sample(sampling, seed, threads)?;
                let ln_marginal = if is_exact { posterior.ln_marginal()?.0 } else { f64::NAN };
                let made =
                    Made { draws, acceptance, conflicts: posterior.conflicts()?, ln_marginal };
                made.stored(&problem.model, &posterior, sampling, threads)
            }
        }
    })
}

/// For each of a family's parameters, 1 if it has an anchor, as one that carries a unit does.
#[extendr]
fn rs_anchored(model: Robj) -> Robj {
    reply(|| {
        let distribution = read::general_model(&Fields::of(&model)?)?.distribution;
        let anchors = distribution.anchors();
        let is_anchored = |p: usize| f64::from(anchors.iter().any(|anchor| anchor.parameter == p));
        Ok((0..distribution.parameters.len()).map(is_anchored).collect())
    })
}

/// Refuses a model that quadrature cannot handle under these priors or hyperpriors, and otherwise
/// gives the most dimensions that it needs.
#[extendr]
fn rs_check_quadrature(model: Robj, priors: Robj) -> Robj {
    reply(|| {
        let prior_targets: Vec<_> =
            read::hypers(&priors)?.iter().map(|hyper| hyper.prior_target).collect();
        let dimensions = match read::model(&model)? {
            Either::Profiled(model) => {
                let model = model.with_prior_targets(&prior_targets)?;
                Posterior::check_exact(&model)?;
                model.blocks.iter().map(|block| block.coordinates.len()).max()
            }
            Either::General(model) => {
                model.check_exact()?;
                model.blocks.iter().map(|block| block.free.len()).max()
            }
        };
        Ok((dimensions.unwrap_or(0) as f64).into())
    })
}

#[extendr]
fn rs_ebayes(problem: Robj, quantities: Robj) -> Robj {
    reply(|| {
        let Either::Profiled(Problem { fields, model, data, .. }) = read::problem(&problem)? else {
            return Err(ebayes::not_conjugate());
        };
        let (hypers, quantities) =
            (read::hypers(&fields.get("hyper")?)?, read::quantities(&quantities)?);
        let answers = model.ebayes(&data, &hypers, &quantities, true)?;
        let rows: Vec<_> =
            answers.iter().map(|a| [a.value, a.error, f64::from(a.verdict as u8)]).collect();
        Ok(Value::table(["estimate", "error", "verdict"], &rows))
    })
}

extendr_module! {
    mod bayes;
    use questions;
    fn rs_bayes;
    fn rs_anchored;
    fn rs_check_quadrature;
    fn rs_ebayes;
}
